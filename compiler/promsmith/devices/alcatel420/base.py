"""`base`: the dump is read into settings and the site laid over them, so derived bytes follow."""

from __future__ import annotations

from promsmith.devices.alcatel420 import prom
from promsmith.devices.alcatel420.dumps import Reading, board_of, read_prom, reading_of
from promsmith.devices.alcatel420.frequencies import word_place
from promsmith.devices.alcatel420.relays import with_slots
from promsmith.devices.alcatel420.settings import FORBIDDEN, Radio, Relay
from promsmith.devices.raw import write_raw
from promsmith.devices.scope import Scope
from promsmith.memory.image import Image


def over_base(source: Radio, base: str, scope: Scope) -> Reading:
    data = _patched(read_prom([scope.read(base, "base")]), source, scope)
    step, offset = board_of(data, source)
    if step is None:
        return Reading(source, ())  # which is then found to lack its step
    named, rest = reading_of(data, step, offset)
    named = named.but(relays=_in_their_slots(named.relays, source.relays))
    # The offset that served to read the dump is a guess, so the site still has to state one.
    return Reading(source.over(named).but(rx_offset=source.rx_offset), rest)


def _patched(data: bytes, source: Radio, scope: Scope) -> bytes:
    """With the site's raw bytes and forbidden channels, so that the dump's do not come back."""
    image = Image.holding(data)
    for number, channel in source.channels.items():
        for way in (way for way, frequency in channel if frequency == FORBIDDEN):
            image.underlay(word_place(number, way), b"\xff\xff")
    write_raw(source.raw, image, prom.raw_place, scope.muted())
    return bytes(image.data)


def _in_their_slots(relays: dict[int, Relay], restated: dict[int, Relay]) -> dict[int, Relay]:
    """Pinned, so that a new relay moves no other. One that changes leaves a slot that it shares."""
    allotted = with_slots(relays)
    slots = [relay.slot for relay in allotted.values()]
    return {
        code: Relay.of(tones=relay.tones)
        if code in restated and slots.count(relay.slot) > 1
        else relay.but(slot=relay.slot)
        for code, relay in allotted.items()
    }
