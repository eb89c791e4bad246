"""Removes a dump's settings that a site drops with `null` or `selective_call: no`."""

from collections.abc import Iterator
from typing import Any

from promsmith.diagnostics import InputError, KeyPath, dotted
from promsmith.families.alcatel420.dumps.importing import DumpReading
from promsmith.families.alcatel420.encoding.derive import derive
from promsmith.families.alcatel420.encoding.frequencies import word_place
from promsmith.families.alcatel420.rules.checks import (
    NEEDS_SELECTIVE_CALL,
    SELECTIVE_SETTINGS,
    needing_selective_call,
)
from promsmith.families.alcatel420.settings.lines import LINES, LineKind, line_group
from promsmith.families.alcatel420.settings.options import Sync
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.kit.image.bindings import bind, slots
from promsmith.kit.minimise import without
from promsmith.kit.scope import Scope
from promsmith.memory.image import runs_of
from promsmith.memory.places import Place
from promsmith.source.nulls import idle_nulls
from promsmith.source.scalars import Number
from promsmith.source.sections import Section

_DROPPABLE = ("channels", "lines", "relays")
_SELECTIVE_IN_LINES = ("call", "relay", "prefix", "telephone")
_RALLY_SETTINGS = ("rally_length", "rally_tone", "first_timer", "call_wait")


def after_drops(reading: DumpReading, source: Radio, scope: Scope) -> DumpReading:
    """Return a dump's reading without the dropped settings and their bytes."""
    named, rest = reading
    paths = list(_nulled(named, scope))
    if named.selective_call and not source.selective_call:
        paths += _selective(named, source, scope)
    if not paths:
        return reading
    places = _places_of(paths, named)
    if derive(named, scope.site_format).diva.enabled:  # keep DIVA on if its settings are dropped
        named = named.replace(diva=named.diva.replace(enabled=True))
    for path in paths:
        if _is_stated(named, path):
            named = without(named, path)
    return DumpReading(named, tuple(_outside(places, rest)))


def _nulled(named: Radio, scope: Scope) -> Iterator[KeyPath]:
    for written, null in idle_nulls(scope.origin.tree):
        path = tuple(_typed(str(key)) for key in written)
        if path[0] not in _DROPPABLE or not _is_stated(named, path):
            continue
        if scope.site_format == 1:  # in format 1, null removes nothing
            scope.upgrades.append(f"let null drop {dotted(path)} from the base")
        else:
            null.is_used = True
            yield path


def _typed(key: str) -> str | int:
    try:
        return Number().parse(key)
    except InputError:
        return key


def _is_stated(value: Any, path: KeyPath) -> bool:
    for step in path:
        if isinstance(value, Section) and value.states(str(step)):
            value = getattr(value, str(step))
        elif isinstance(value, dict) and step in value:
            value = value[step]
        else:
            return False
    return True


def _selective(named: Radio, source: Radio, scope: Scope) -> list[KeyPath]:
    """Return the selective call settings to drop, or none if the site handles each one itself."""
    found = needing_selective_call(derive(source.merged_over(named), scope.site_format))
    found = [path for path in found if not scope.origin.states(path)]
    if all(scope.allows(NEEDS_SELECTIVE_CALL, path) for path in found):
        return []
    paths = [*SELECTIVE_SETTINGS, *found]
    for number, line in named.lines.items():
        paths += (("lines", number, name) for name in _SELECTIVE_IN_LINES)
        if line.kind is not LineKind.FORBIDDEN:
            paths.append(("lines", number, "kind"))
    if named.diva.sync is Sync.RALLY_TONE:
        paths += (("diva", name) for name in _RALLY_SETTINGS)
    return [path for path in paths if not scope.allows(NEEDS_SELECTIVE_CALL, path)]


def _places_of(paths: list[KeyPath], named: Radio) -> list[Place]:
    groups = (bind(Radio), *(line_group(number, named.layout) for number in LINES))
    places = {slot.path: slot.place for group in groups for slot in slots(group)}
    places |= {("channels", n, way): word_place(n, way) for n in range(256) for way in ("tx", "rx")}
    dropped = set(paths)
    return [place for path, place in places.items() if {path[:1], path[:2], path} & dropped]


def _outside(
    places: list[Place], rest: tuple[tuple[Place, bytes], ...]
) -> Iterator[tuple[Place, bytes]]:
    """Return the dump's unnamed bits that are outside these places."""
    for place, data in rest:
        for address, byte in zip(place.addresses, data, strict=True):
            mask = place.mask
            for dropped in places:
                mask &= ~dropped.mask if address in dropped.addresses else 0xFF
            for part in (Place(address, 1, run) for run in runs_of(mask)):
                yield part, bytes([(byte << place.shift & part.mask) >> part.shift])
