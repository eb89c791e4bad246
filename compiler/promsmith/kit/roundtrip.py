"""Checks that a compiled device contains what the site file asks for."""

from collections.abc import Iterator
from typing import Any

from promsmith.diagnostics import KeyPath, Rule
from promsmith.kit.image.storage import Repeated
from promsmith.sharing import CacheKey, shared
from promsmith.source.common import common_part
from promsmith.source.sections import Section, declarations

ROUND_TRIP = Rule(
    "round-trip", "The compiled bytes do not decode to what the site says.", allowable=False
)

Difference = tuple[KeyPath, Any, Any]


def differences(wanted: Section, decoded: Section) -> Iterator[Difference]:
    is_lax = _is_lax(wanted)
    for name in wanted.own_keys:
        value, found = getattr(wanted, name), getattr(decoded, name)
        if value is not None and value != found and (wanted.states(name) or not is_lax):
            yield (name,), value, found
    yield from _in_common_part(common_part(wanted), common_part(decoded))


@shared
def _in_common_part(
    wanted: CacheKey[Section], decoded: CacheKey[Section]
) -> tuple[Difference, ...]:
    return tuple(_in_section(wanted.value, decoded.value, (), lax=False))


def _is_lax(wanted: Section) -> bool:
    """Tell whether only the given settings must match, because `raw` and `base` replace
    defaults."""
    return bool(wanted.__dict__.get("raw") or wanted.__dict__.get("base"))


def _in_section(
    wanted: Section, decoded: Section, path: KeyPath, lax: bool
) -> Iterator[Difference]:
    found = decoded.__dict__
    lax = lax or _is_lax(wanted)
    for name, value in wanted.__dict__.items():
        if (
            value is None
            or name in wanted.own_keys
            or value is found[name]
            or name == "raw"
            or (lax and not wanted.states(name))
        ):
            continue
        if isinstance(value, list | dict) and not value and value == found[name]:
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


def _in_value(wanted: Any, decoded: Any, path: KeyPath, lax: bool) -> Iterator[Difference]:
    if isinstance(wanted, Section):
        yield from _in_section(
            wanted, wanted.from_values() if decoded is None else decoded, path, lax
        )
    elif isinstance(wanted, list) and isinstance(decoded, list) and len(wanted) == len(decoded):
        for index, pair in enumerate(zip(wanted, decoded, strict=True)):
            yield from _in_value(*pair, (*path, index), lax)
    elif wanted != decoded:
        yield path, wanted, decoded
