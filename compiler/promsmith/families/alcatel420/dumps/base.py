"""Applies a site's settings on top of its `base` dump, so that derived bytes are updated too."""

from functools import partial

from promsmith.families.alcatel420.dumps.dropping import after_drops
from promsmith.families.alcatel420.dumps.importing import (
    DumpReading,
    board_of,
    read_prom,
    reading_of,
)
from promsmith.families.alcatel420.encoding.boards import BOARDS, with_board
from promsmith.families.alcatel420.encoding.frequencies import word_place
from promsmith.families.alcatel420.encoding.plan import expand_plan
from promsmith.families.alcatel420.encoding.relays import with_slots
from promsmith.families.alcatel420.settings.channels import FORBIDDEN
from promsmith.families.alcatel420.settings.radio import PROM_SIZE, TALONS, Radio, Relay
from promsmith.kit.image.raw import raw_place, write_raw
from promsmith.kit.minimise import without
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image


def over_base(source: Radio, base: str, scope: Scope) -> DumpReading:
    data = _patched(read_prom(scope.read(base, "base")), source, scope)
    step, offset = board_of(data, source)
    if step is None:
        channels = expand_plan(source.channels, {}, scope)
        return DumpReading(source.replace(channels=channels), ())  # the step is reported later
    # Read the dump as format 1, which adds no bytes for the firmware. A `base` never gets them.
    named, rest = reading_of(data, step, offset, site_format=1)
    named = _with_dump_board(named, source).replace(
        relays=_in_their_slots(named.relays, source.relays)
    )
    named, rest = after_drops(DumpReading(named, rest), source, scope)
    source = source.replace(channels=expand_plan(source.channels, named.channels, scope))
    # The offset used to read the dump is a guess, so the site must still give one.
    return DumpReading(source.merged_over(named).replace(rx_offset=source.rx_offset), rest)


def _with_dump_board(named: Radio, source: Radio) -> Radio:
    """Keep the dump's slot and talon, unless the site gives a different prescaler."""
    slot = with_board(named).talon_slot
    if source.prescaler is None or slot is None:
        return named
    if source.prescaler is not BOARDS[slot].prescaler:
        return without(named, ("talon_slot",))
    return named.replace(talon_slot=slot, talons={slot: TALONS[slot]} | named.talons)


def _patched(data: bytes, source: Radio, scope: Scope) -> bytes:
    """Overwrite a dump with the site's raw bytes and forbidden channels."""
    image = Image.holding(data)
    for number, channel in source.channels.items():
        for way in ("tx", "rx"):
            if FORBIDDEN in (getattr(channel, way), channel.frequency):
                image.underlay(word_place(number, way), b"\xff\xff")
    write_raw(source.raw, image, partial(raw_place, PROM_SIZE), scope.muted())
    return bytes(image.data)


def _in_their_slots(relays: dict[int, Relay], restated: dict[int, Relay]) -> dict[int, Relay]:
    """Keep each relay in its slot, so that adding a relay does not move the others.

    A changed relay gets a new slot if it shared its slot with another relay.
    """
    allotted = with_slots(relays)
    slots = [relay.slot for relay in allotted.values()]
    return {
        code: Relay.from_values(tones=relay.tones)
        if code in restated and slots.count(relay.slot) > 1
        else relay.replace(slot=relay.slot)
        for code, relay in allotted.items()
    }
