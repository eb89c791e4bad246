"""Encodes a radio into its 4,096 bytes, decodes them, and lists what they hold."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from promsmith.devices.alcatel420.codecs import LowDigitFirst, ReceptionTable
from promsmith.devices.alcatel420.frequencies import (
    band_of,
    channel_group,
    tuning_of,
    used_channels,
)
from promsmith.devices.alcatel420.lines import LINES, MINI_GAP, Layout, Line, LineKind, line_group
from promsmith.devices.alcatel420.options import FIXED_BITS
from promsmith.devices.alcatel420.relays import read_relays, relay_entries, write_relays
from promsmith.devices.alcatel420.settings import PROM_SIZE, Channel, Radio
from promsmith.devices.bindings import Slot, bind, slots
from promsmith.devices.entries import Entry, unstored
from promsmith.devices.placed import UNDOCUMENTED, Reader, Writer
from promsmith.devices.raw import unnamed_entries, write_raw
from promsmith.devices.scope import Scope
from promsmith.diagnostics import BAD_VALUE, OUT_OF_RANGE, InputError, quoted
from promsmith.memory.codecs import DIGITS, Lookup
from promsmith.memory.image import Image
from promsmith.memory.places import Place, bits
from promsmith.source.secrets import Secret
from promsmith.units import Duration

_ADDRESS = re.compile(r"(?:0x([0-9a-f]{1,8})|([0-9a-f]{1,8})h)(?:\.([0-7])(?:-([0-7]))?)?")
_ID_START = Slot(("id",), Place(0x470, 2), LowDigitFirst())
_ID_END = Slot(("id",), bits(0x472, 3, 0), Lookup(DIGITS))
_P, _Q, _G, _R, _U, _ANY = 0x0B, 0x0D, 0x0A, 0x0E, 0x0C, 0x0F
RECEPTION = tuple(
    Slot(
        ("timers", "longest_received_tone"),
        Place(0x500 + 0x10 * index, 2 * len(tones) + 2),
        ReceptionTable(tones, 1 << index),
    )
    for index, tones in enumerate([(_P, _Q), (_G, _R), (_U, *[_ANY] * 3), (_ANY,) * 5])
)
_UNSTORED = ("step", "rx_offset", "comment")


def place_named(text: str, length: int = 1) -> Place | None:
    """From `0x464`, `464H`, or `0x464.3-1` for some of its bits."""
    match = _ADDRESS.fullmatch(text.strip().lower())
    if not match:
        return None
    address = int(match[1] or match[2], 16)
    if address + length > PROM_SIZE:
        raise InputError(OUT_OF_RANGE, f"{text} is past the PROM's end", "its last byte is 0xFFF")
    ends = [int(bit) for bit in match.groups()[2:] if bit]
    return bits(address, max(ends), min(ends)) if ends else Place(address, length)


def raw_place(key: str, length: int) -> Place:
    if place := place_named(key, length):
        return place
    raise InputError(BAD_VALUE, f"{quoted(key)} is no address", "write 0x469, or 0x467.5-1")


def spelt(place: Place) -> str:
    return "0x" + str(place.at(place.address, 1, place.mask)).replace("H", "")


class _WriterOverBase(Writer):
    """The settings that came from the dump give way to `raw`, as defaults do."""

    def slot(self, slot: Slot, value: Any, stated: bool = True) -> None:
        super().slot(slot, value, stated and self.scope.origin.states(slot.path))


def encode(radio: Radio, scope: Scope, kept: Iterable[tuple[Place, bytes]] = ()) -> Image:
    """`radio` is derived already. `kept` is what a base dump holds besides named settings."""
    image = Image(PROM_SIZE)
    for place, data in kept:
        image.underlay(place, data)
    write_raw(radio.raw, image, raw_place, scope)
    writer = (_WriterOverBase if radio.base and radio.raw else Writer)(image, scope)
    writer.section(bind(Radio), radio)
    for place, value in FIXED_BITS:
        writer.default(place, bytes([value]))
    if radio.id:
        writer.slot(_ID_START, radio.id[:4])
        writer.slot(_ID_END, radio.id[4])
    for slot in RECEPTION:
        stated = radio.timers.states("longest_received_tone")
        writer.slot(slot, radio.timers.longest_received_tone, stated)
    if tuning := tuning_of(radio):
        for number, channel in radio.channels.items():
            writer.section(channel_group(number, tuning), channel)
    write_relays(radio.relays, writer)
    _write_lines(radio, writer)
    return image


def _write_lines(radio: Radio, writer: Writer) -> None:
    layout = radio.layout
    unused = Line.of().assuming(kind=LineKind.FORBIDDEN)
    # A table that is in use has an entry for every line, even for one without a name or cell.
    blanks = {}
    if radio.options.line_names or any(line.name for line in radio.lines.values()):
        blanks["name"] = b" " * 8
    if radio.diva.multi_cell:
        blanks["cell"] = b"\0"
    for number in LINES:
        line, group = radio.lines.get(number, unused), line_group(number, layout)
        writer.section(group, line)
        for name, blank in blanks.items():
            if getattr(line, name) is None:
                path, place, _ = slots(group.members[name])[0]
                writer.default(place, blank, path)
        if layout is Layout.MINI and line.kind is not LineKind.FORBIDDEN:
            writer.default(MINI_GAP.moved(number * layout.stride), bytes(MINI_GAP.length))


def decode(image: Image, source: Radio) -> Radio:
    reader = Reader(image)
    radio = reader.section(bind(Radio))
    assert isinstance(radio, Radio)
    joined = {name: getattr(source, name) for name in (*_UNSTORED, "allow", "raw", "base")}
    if radio.access_key and source.access_key:
        joined["access_key"] = Secret(radio.access_key.value, source.access_key.reference)
    if (start := reader.read(_ID_START)) and (end := reader.read(_ID_END)):
        joined["id"] = start + end
    lengths = {reader.read(slot) for slot in RECEPTION}
    if len(lengths) == 1 and None not in lengths:
        joined["timers"] = radio.timers.but(longest_received_tone=lengths.pop())
    assert radio.talon_slot is not None  # all eight codes are documented
    radio = radio.but(**joined, band=band_of(radio.talon_slot))
    return radio.but(
        channels=_read_channels(radio, reader),
        relays=read_relays(image),
        lines=_read_lines(radio.layout, reader),
    )


def longest_call_tone(image: Image) -> Duration | None:
    """From the reception sequence of five digits, whatever the other three say."""
    length: Duration | None = Reader(image).read(RECEPTION[-1])
    return length


def _read_channels(radio: Radio, reader: Reader) -> dict[int, Channel]:
    tuning = tuning_of(radio)
    if tuning is None:
        return {}
    found = ((n, reader.read(channel_group(n, tuning))) for n in used_channels(reader.image.data))
    return {number: channel for number, channel in found if channel}


def _read_lines(layout: Layout, reader: Reader) -> dict[int, Line]:
    found = ((number, reader.section(line_group(number, layout))) for number in LINES)
    return {number: line for number, line in found if not line.is_void}


def entries(image: Image, held: Radio) -> list[Entry]:
    reader = Reader(image)
    found = [*unstored(held, (), ("band", *_UNSTORED)), *reader.entries(slots(bind(Radio)), held)]
    if held.id:
        data = image.data[0x470:0x473].hex(" ").upper()
        found.append(Entry(("id",), held.id, "470H-472H", data, (_ID_START.place, _ID_END.place)))
    length = held.timers.longest_received_tone
    places = tuple(slot.place for slot in RECEPTION)
    found.append(Entry(RECEPTION[0].path, str(length or "irregular"), "500H-53BH", "", places))
    if tuning := tuning_of(held):
        for number in used_channels(image.data):
            found += reader.entries(slots(channel_group(number, tuning)), held)
    found += relay_entries(held.relays, image)
    for number in held.lines:
        found += reader.entries(slots(line_group(number, held.layout)), held)
    return found + unnamed_entries(image, spelt)


def undocumented(image: Image, held: Radio) -> list[Entry]:
    return [entry for entry in entries(image, held) if entry.value is UNDOCUMENTED]
