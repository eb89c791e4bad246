"""Proves that a compiled device holds what its site asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from promsmith.devices.bindings import Repeated
from promsmith.diagnostics import KeyPath, Rule
from promsmith.source.sections import Section, declarations

ROUND_TRIP = Rule(
    "round-trip", "The compiled bytes do not decode to what the site says.", allowable=False
)

Difference = tuple[KeyPath, Any, Any]


def differences(wanted: Section, held: Section) -> Iterator[Difference]:
    return _in_section(wanted, held, (), lax=False)


def _in_section(wanted: Section, held: Section, path: KeyPath, lax: bool) -> Iterator[Difference]:
    found = held.__dict__
    # `raw` and `base` replace defaults, so under them only what is stated must hold.
    lax = lax or bool(wanted.__dict__.get("raw") or wanted.__dict__.get("base"))
    for name, value in wanted.__dict__.items():
        if (
            value is None
            or value is found[name]
            or name == "raw"
            or (lax and not wanted.states(name))
        ):
            continue
        if isinstance(value, dict):
            # A table with a place for every item decodes those that are switched off as well.
            if not lax and not declarations(type(wanted))[name].shape.marker(Repeated):
                unasked = found[name].keys() - value.keys()
                yield from (((*path, name, key), None, found[name][key]) for key in unasked)
            for key, item in value.items():
                yield from _in_value(item, found[name].get(key), (*path, name, key), lax)
        elif isinstance(value, Section | list) or value != found[name]:
            yield from _in_value(value, found[name], (*path, name), lax)


def _in_value(wanted: Any, held: Any, path: KeyPath, lax: bool) -> Iterator[Difference]:
    if isinstance(wanted, Section):
        yield from _in_section(wanted, wanted.of() if held is None else held, path, lax)
    elif isinstance(wanted, list) and isinstance(held, list) and len(wanted) == len(held):
        for index, pair in enumerate(zip(wanted, held, strict=True)):
            yield from _in_value(*pair, (*path, index), lax)
    elif wanted != held:
        yield path, wanted, held
