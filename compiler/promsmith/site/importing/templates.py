"""Moves what devices share into templates, as a person would.

A device or template is always written as its exact difference from the template that it extends.
So the choice of templates changes how the site reads, and never what it means.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from promsmith.diagnostics import KeyPath, whole_file
from promsmith.site.importing.naming import template_name
from promsmith.source.nodes import Null
from promsmith.source.yaml_writer import on_one_line

Settings = dict[Any, Any]
"""A device's settings, as nested mappings."""
_Fact = tuple[KeyPath, str]
"""One setting, or one numbered row such as a channel, with its value as text."""

_REMOVED = Null(whole_file(""))
_FEW_DIFFERENCES = 3
"""Up to this many differences go on the device's own line, instead of in a new template."""


@dataclass(eq=False)
class Part:
    """A device or a template."""

    settings: Settings
    """All its settings, including inherited ones."""
    devices: list[str]
    """The devices that have these settings, or extend them."""
    name: str = ""
    parent: "Part | None" = field(default=None, repr=False)

    @cached_property
    def values(self) -> dict[_Fact, Any]:
        return {(path, on_one_line(value)): value for path, value in _leaves(self.settings)}

    def written(self) -> Settings:
        if self.parent is None:
            return self.settings
        return {"extends": self.parent.name, **_changes(self.parent.settings, self.settings)}


def share(
    devices: Mapping[str, Settings],
    own_keys: Collection[str],
    existing: Mapping[str, Settings],
) -> tuple[list[Part], list[Part]]:
    """Return the new templates and the devices. `existing` has the site's own templates.

    A device that extends a template already is left as it is.
    """
    parts = [
        Part({key: value for key, value in settings.items() if key not in own_keys}, [name], name)
        for name, settings in devices.items()
    ]
    offered = [Part(settings, [], name) for name, settings in existing.items()]
    unsettled = [part for part in parts if "extends" not in part.settings]
    for part in unsettled:
        part.parent = _nearest(part, offered)
    templates: list[Part] = []
    # First each kind of device gets a template, then related kinds, and then all of them.
    for belong_together in (_differ_little, _share_most, _share_anything):
        roots = [part for part in (*unsettled, *templates) if part.parent is None]
        for group in _groups(roots, belong_together):
            templates += _add_template(group, templates, belong_together is _differ_little)
    taken = list(existing)
    for template in templates:
        is_parent = any(other.parent is template for other in templates)
        template.name = template_name(template.devices, is_parent, taken)
        taken.append(template.name)
    for part in parts:
        part.settings = devices[part.name]
    return sorted(templates, key=_depth), parts


def _depth(part: Part) -> int:
    return 1 + _depth(part.parent) if part.parent else 0


def _leaves(settings: Settings, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Return each setting with its path. A numbered row counts as one setting."""
    for key, value in settings.items():
        if isinstance(value, dict) and value and not isinstance(key, int):
            yield from _leaves(value, (*path, key))
        else:
            yield (*path, key), value


def _changes(inherited: Settings, wanted: Settings) -> Settings:
    """Return what turns the inherited settings into the wanted ones."""
    changes = {}
    for key, value in wanted.items():
        if isinstance(value, dict) and isinstance(inherited.get(key), dict):
            if inner := _changes(inherited[key], value):
                changes[key] = inner
        elif key not in inherited or on_one_line(inherited[key]) != on_one_line(value):
            changes[key] = value
    return changes | {key: _REMOVED for key in inherited if key not in wanted}


def _differences(one: Part, other: Part) -> int:
    return len({path for path, _ in one.values.keys() ^ other.values.keys()})


def _differ_little(one: Part, other: Part) -> bool:
    return _differences(one, other) <= _FEW_DIFFERENCES


def _share_most(one: Part, other: Part) -> bool:
    shared = len(one.values.keys() & other.values.keys())
    return shared * 2 >= max(len(one.values), len(other.values))


def _share_anything(one: Part, other: Part) -> bool:
    return not one.values.keys().isdisjoint(other.values)


def _nearest(part: Part, templates: list[Part]) -> Part | None:
    """Return the template that saves the most, if one saves half of the device's settings."""
    nearest = min(templates, key=lambda template: _differences(part, template), default=None)
    return nearest if nearest and _differences(part, nearest) * 2 <= len(part.values) else None


def _groups(parts: list[Part], belong_together: Callable[[Part, Part], bool]) -> list[list[Part]]:
    """Gather the parts around the most common ones. A part that stays alone is left out."""
    times = Counter(frozenset(part.values) for part in parts)
    groups: list[list[Part]] = []
    for part in sorted(parts, key=lambda part: -times[frozenset(part.values)]):
        if group := next((group for group in groups if belong_together(group[0], part)), None):
            group.append(part)
        else:
            groups.append([part])
    return [group for group in groups if len(group) > 1]


def _add_template(group: list[Part], templates: list[Part], may_remove: bool) -> list[Part]:
    """Make a group extend the settings that most members have. Return the template if it is new.

    Without `may_remove`, the template has no setting that a part would have to remove with null.
    """
    facts = Counter(fact for part in group for fact in part.values)
    paths = Counter(path for part in group for path, _ in part.values)
    shared: Settings = {}
    values = {fact: value for part in group for fact, value in part.values.items()}
    for fact, times in facts.items():
        if times * 2 > len(group) and (may_remove or paths[fact[0]] == len(group)):
            *parents, key = fact[0]
            section = shared
            for parent in parents:
                section = section.setdefault(parent, {})
            section[key] = values[fact]
    new = Part(shared, [])
    if len(new.values) <= _FEW_DIFFERENCES:
        return []
    same = (part for part in group if part in templates and not _differences(part, new))
    template = next(same, new)
    for part in group:
        if part is not template:
            part.parent = template
            template.devices += part.devices
    return [new] if template is new else []
