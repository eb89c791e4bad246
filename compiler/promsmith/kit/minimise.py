"""Reduces decoded settings to those that a site file must give."""

from collections.abc import Mapping
from typing import Any, TypeVar

from promsmith.diagnostics import KeyPath
from promsmith.kit.image.storage import Repeated
from promsmith.source.sections import Section, declarations

S = TypeVar("S", bound=Section)


def table_defaults(section: Section, name: str) -> Mapping[Any, Any]:
    table = declarations(type(section))[name].shape.marker(Repeated)
    return table.defaults if table else {}


def without_defaults(section: S, defaults: S | None = None) -> S:
    """Keep only what differs from `defaults`, or from the declared defaults if none are given."""
    kept: dict[str, Any] = {}
    for name in section.model_fields_set:
        value, default = getattr(section, name), getattr(defaults or section.from_values(), name)
        if isinstance(value, Section):
            value = without_defaults(value, default)
            if value.model_fields_set:
                kept[name] = value
        elif isinstance(value, dict):
            if items := _changed_items(value, table_defaults(section, name)):
                kept[name] = items
        elif not _same(value, default):
            kept[name] = value
    return section.from_values(**kept)


def _changed_items(items: dict[Any, Any], defaults: Mapping[Any, Any]) -> dict[Any, Any]:
    changed = {}
    for key, item in items.items():
        if isinstance(item, Section):
            item = without_defaults(item, defaults.get(key))
            if item.model_fields_set or key not in defaults:
                changed[key] = item
        elif not _same(item, defaults.get(key)):
            changed[key] = item
    return changed


def _same(value: Any, default: Any) -> bool:
    """Compare the text of values too, because equal times may be stored differently."""
    return bool(value == default) and str(value) == str(default)


def without(section: S, *paths: KeyPath) -> S:
    """Return a copy of a section without the settings at these paths."""
    for path in paths:
        section = _without(section, path)
    return section


def _without(value: Any, path: KeyPath) -> Any:
    step, rest = path[0], path[1:]
    if isinstance(value, Section):
        name = str(step)
        if rest:
            return value.replace(**{name: _without(getattr(value, name), rest)})
        return value.from_values(
            **{key: getattr(value, key) for key in value.model_fields_set - {name}}
        )
    if isinstance(value, list):
        return value[: int(step)]  # the later items would move up
    if rest:
        return value | {step: _without(value[step], rest)}
    return {key: item for key, item in value.items() if key != step}
