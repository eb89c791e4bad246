"""Writes schemas/, docs/reference/ and the README's picture. A test fails when they are stale."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from promsmith import limits
from promsmith.diagnostics import Rule, dotted
from promsmith.families.alcatel420.encoding import published as alcatel420
from promsmith.families.mrs3000.encoding import published as mrs3000
from promsmith.families.peoplefinder.encoding import published as peoplefinder
from promsmith.families.peoplefinder.settings.records import PAGE_CENTER, PEOPLE_FINDER
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.image.storage import Elsewhere, When
from promsmith.kit.published import LAYOUT_FORMAT
from promsmith.kit.scope import Assumption
from promsmith.memory.places import Place
from promsmith.repository.json_text import json_text
from promsmith.repository.schema import schemas
from promsmith.repository.values import default_of, values_of
from promsmith.review.render.overview import picture
from promsmith.site import api
from promsmith.site.rulebook import COMMON, declared_in, own_rules, package_of
from promsmith.site.settings import DEVICE_STRUCTURE, STRUCTURE, SiteSettings
from promsmith.source.sections import Declaration, Section, every_setting

ROOT = Path(__file__).parent.parent
_ON_THE_AIR = ("promsmith.air", "promsmith.site")
_NOTICE = "<!-- Written by `make generated` from the declarations. Edit those, not this file. -->\n"


def generated() -> dict[str, str]:
    """Return the text of each generated file, by its path."""
    pages = {name: _family_page(name) for name in TYPES}
    pages |= {"site": _site_page(), "rules": _rules_page(), "limits": _limits_page()}
    return {
        "docs/overview.svg": picture(api.site_for_review(ROOT / "sites" / "hospital")),
        **{f"schemas/{name}": text for name, text in schemas().items()},
        **{f"schemas/layouts/{name}.json": text for name, text in layouts().items()},
        **{
            f"docs/reference/{name}.md": _NOTICE + "\n\n".join(blocks) + "\n"
            for name, blocks in pages.items()
        },
    }


def layouts() -> dict[str, str]:
    """Return the published layouts, by device type."""
    described = {
        "alcatel420": alcatel420.published_layout(),
        "mrs3000": mrs3000.published_layout(),
        "people-finder": peoplefinder.published_layout(PEOPLE_FINDER),
        "page-center": peoplefinder.published_layout(PAGE_CENTER),
    }
    return {
        name: json_text(
            {"format": LAYOUT_FORMAT, "type": name, "title": family_of(name).title, **layout}
        )
        for name, layout in described.items()
    }


def common_rules() -> dict[str, list[Rule]]:
    """Return the rules that belong to no family, by subject."""
    subjects = {
        "Reading and compiling": [name for name in COMMON if name not in _ON_THE_AIR],
        "On the air": ["promsmith.air", "promsmith.site.checks"],
        "The whole site": ["promsmith.site", "promsmith.review", "promsmith.service"],
        "Audio and the bench": ["promsmith.audio", "promsmith.bench"],
    }
    found: dict[str, list[Rule]] = {}
    for subject, packages in subjects.items():
        earlier = {rule for rules in found.values() for rule in rules}
        found[subject] = [rule for rule in declared_in(Rule, *packages) if rule not in earlier]
    return found


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines)


def _cell(text: str) -> str:
    """Escape the text outside code spans, so that a display's alphabet is not read as markup."""
    parts = text.split("`")
    parts[::2] = (re.sub(r"[*<>]", r"\\\g<0>", part) for part in parts[::2])
    return "`".join(parts).replace("|", "\\|")


def _place(setting: Declaration) -> str:
    places = []
    for marker in setting.shape.innermost.markers:
        if isinstance(marker, Place):
            places.append(str(marker))
        elif isinstance(marker, When):
            places.append(f"{marker.place} ({', '.join(map(str, marker.layouts))})")
        elif isinstance(marker, Elsewhere):
            places.append(f"{marker.place_of(1)} for N = 1")
        elif isinstance(number := getattr(marker, "number", None), int):
            places.append(f"field {number}" if number > 0 else "last field")
    return "; ".join(places)


def _settings(section: type[Section]) -> Iterator[str]:
    """Return a table for the plain keys, and one for each key that has settings below it."""
    tables: dict[str, list[tuple[str, ...]]] = {"": []}
    for path, setting in every_setting(section):
        is_parent = setting.shape.innermost.kind == "section"
        title = str(path[0]) if is_parent or path[1:] else ""
        row = (f"`{dotted(path)}`", values_of(setting.shape), default_of(setting), _place(setting))
        tables.setdefault(title, []).append((*row, setting.description))
    for title, rows in tables.items():
        if title:
            yield f"### `{title}`"
        yield _table(("Key", "Takes", "Default", "Place", "Meaning"), rows)


def _rules(rules: Iterable[Rule]) -> str:
    rows = (
        (f"`{rule.name}`", rule.severity, "yes" if rule.allowable else "no", rule.summary)
        for rule in sorted(rules, key=lambda rule: (rule.severity, rule.name))
    )
    return _table(("Rule", "Severity", "Can be allowed", "When"), rows)


def _family_page(name: str) -> list[str]:
    family = family_of(name)
    return [
        f"# Reference: {family.title}",
        f"`type: {name}`. `N` means a table's key. In a table, the place shown is that of the "
        "first item.",
        "## Settings",
        *_settings(family.settings),
        "## Rules",
        "The [common rules](rules.md) also apply.",
        _rules(own_rules(family)),
        *_assumptions(package_of(family)),
    ]


def _site_page() -> list[str]:
    def keys(described: dict[str, str]) -> str:
        return _table(("Key", "Meaning"), ((f"`{key}`", text) for key, text in described.items()))

    links = ", ".join(f"[{name}]({name}.md)" for name in TYPES)
    return [
        "# Reference: the top of a site file",
        keys(STRUCTURE),
        *_settings(SiteSettings),
        "## Each device and template",
        keys(DEVICE_STRUCTURE),
        f"The other keys depend on the type: {links}.",
    ]


def _rules_page() -> list[str]:
    blocks = ["# Reference: common rules", "Each family's reference lists its own rules."]
    for title, rules in common_rules().items():
        blocks += [f"## {title}", _rules(rules)]
    return [*blocks, *_assumptions(*COMMON)]


def _assumptions(*packages: str) -> list[str]:
    return [
        "## What no real device has confirmed",
        "A build's report lists the assumptions below that the build depends on.",
        "\n".join(
            f"- {_cell(str(assumption))}" for assumption in declared_in(Assumption, *packages)
        ),
    ]


def _limits_page() -> list[str]:
    declared = (value for value in vars(limits).values() if isinstance(value, limits.Limit))
    return [
        "# Reference: limits",
        "Input that exceeds a limit is refused. The error has the rule `limit` and names the "
        "limit.",
        _table(("Limit", "At most"), ((limit.name, str(limit)) for limit in declared)),
    ]


if __name__ == "__main__":
    for path, text in generated().items():
        (ROOT / path).parent.mkdir(parents=True, exist_ok=True)
        (ROOT / path).write_text(text, "utf-8")
