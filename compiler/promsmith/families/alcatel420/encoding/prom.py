"""Encodes a radio into its 4,096 bytes, decodes them, and lists their contents."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from promsmith.diagnostics import KeyPath
from promsmith.families.alcatel420.encoding.boards import BOARDS, lowest_of
from promsmith.families.alcatel420.encoding.firmware import REAL_VALUES, follows_real_prom
from promsmith.families.alcatel420.encoding.frequencies import (
    Synthesisers,
    channel_group,
    tuning_of,
    used_channels,
)
from promsmith.families.alcatel420.encoding.relays import read_relays, relay_entries, write_relays
from promsmith.families.alcatel420.settings.channels import RadioChannel
from promsmith.families.alcatel420.settings.codecs import LowDigitFirst, ReceptionTable
from promsmith.families.alcatel420.settings.lines import (
    LINES,
    MINI_GAP,
    Line,
    LineKind,
    LineLayout,
    line_group,
)
from promsmith.families.alcatel420.settings.options import FIXED_BITS
from promsmith.families.alcatel420.settings.radio import PROM_SIZE, Radio
from promsmith.kit.entries import Entry
from promsmith.kit.image.bindings import Slot, bind, slots
from promsmith.kit.image.placed import UNDOCUMENTED, Reader, Writer
from promsmith.kit.image.raw import raw_place, write_raw
from promsmith.kit.image.storage import with_unstored
from promsmith.kit.scope import Scope
from promsmith.memory.codecs import DIGITS, Lookup
from promsmith.memory.image import Image
from promsmith.memory.places import Place, bits
from promsmith.sharing import CacheKey, shared
from promsmith.source.common import common_part, shared_if_possible
from promsmith.units import Duration

R = TypeVar("R")

ID_START = Slot(("id",), Place(0x470, 2), LowDigitFirst())
ID_END = Slot(("id",), bits(0x472, 3, 0), Lookup(DIGITS))
_P, _Q, _G, _R, _U, _ANY = 0x0B, 0x0D, 0x0A, 0x0E, 0x0C, 0x0F
RECEPTION = tuple(
    Slot(
        ("timers", "longest_received_tone"),
        Place(0x500 + 0x10 * index, 2 * len(tones) + 2),
        ReceptionTable(tones, 1 << index),
    )
    for index, tones in enumerate([(_P, _Q), (_G, _R), (_U, *[_ANY] * 3), (_ANY,) * 5])
)


class _WriterOverBase(Writer):
    """Lets `raw` override the settings that came from the dump, as it overrides defaults."""

    def slot(self, slot: Slot, value: Any, stated: bool = True) -> None:
        super().slot(slot, value, stated and self.scope.origin.states(slot.path))


def _writer(image: Image, radio: Radio, scope: Scope) -> Writer:
    return (_WriterOverBase if radio.base and radio.raw else Writer)(image, scope)


def encode(radio: Radio, scope: Scope) -> Image:
    """Encode a derived radio."""
    return with_id(encode_without_id(radio, scope), radio, scope)


def with_id(common: Image, radio: Radio, scope: Scope) -> Image:
    """Return a copy of an image, with this radio's own number written into it."""
    writer = _writer(common.copy(), radio, scope)
    if radio.id:
        writer.slot(ID_START, radio.id[:4])
        writer.slot(ID_END, radio.id[4])
    return writer.image


def encode_without_id(
    radio: Radio, scope: Scope, kept: Iterable[tuple[Place, bytes]] = ()
) -> Image:
    """Encode everything except `id`. `kept` has a base dump's bytes that no setting covers."""
    image = Image(PROM_SIZE)
    for place, data in kept:
        image.underlay(place, data)
    write_raw(radio.raw, image, partial(raw_place, PROM_SIZE), scope)
    writer = _writer(image, radio, scope)
    writer.section(bind(Radio), radio)
    for place, value in FIXED_BITS:
        writer.default(place, bytes([value]))
    if follows_real_prom(radio, scope.site_format):
        for place, value in REAL_VALUES.items():
            writer.default(place, bytes([value]))
    for slot in RECEPTION:
        stated = radio.timers.states("longest_received_tone")
        writer.slot(slot, radio.timers.longest_received_tone, stated)
    if tuning := tuning_of(radio):
        _write_channels(radio.channels, tuning, writer)
    write_relays(radio.relays, writer)
    _write_lines(radio, writer)
    return image


def _write_channels(
    channels: dict[int, RadioChannel], tuning: Synthesisers, writer: Writer
) -> None:
    log, made_from = writer.scope.log, writer.scope.origin.made_from
    faulty: set[KeyPath] = set()  # report a series once, at its first channel that does not fit
    for number, channel in channels.items():
        group, errors = channel_group(number, tuning), log.errors
        row = made_from.get(group.path, group.path)
        if row not in faulty:
            writer.section(group, channel)
        if log.errors > errors:
            faulty.add(row)


def _write_lines(radio: Radio, writer: Writer) -> None:
    layout = radio.layout
    unused = Line.from_values().with_defaults(kind=LineKind.FORBIDDEN)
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
        if layout is LineLayout.MINI and line.kind is not LineKind.FORBIDDEN:
            writer.default(MINI_GAP.moved(number * layout.stride), bytes(MINI_GAP.length))


def _without_id(image: Image) -> CacheKey[Image]:
    """Return a radio's own bytes, with its own number erased."""
    common = image.copy()
    for place in (ID_START.place, ID_END.place):
        common.erase(place)
    return CacheKey(common, bytes(common.data), *common.raw_claims)


class Personality(NamedTuple):
    """What the radios of a fleet have in common: everything except their numbers and comments."""

    decoded: Radio
    image: Image


def for_personality(work: Callable[[CacheKey[Personality]], R], image: Image, decoded: Radio) -> R:
    """Run `work` on a radio's personality, so that its cached steps are shared within a fleet."""
    data = _without_id(image)

    def with_settings(settings: CacheKey[Radio]) -> R:
        return work(CacheKey(Personality(settings.value, data.value), settings, data))

    return shared_if_possible(with_settings, decoded)


def decode(image: Image, source: Radio) -> Radio:
    common = _decode_without_id(_without_id(image), common_part(source))
    radio = common.replace(comment=source.comment)
    reader = Reader(image)
    if (start := reader.read(ID_START)) and (end := reader.read(ID_END)):
        return radio.replace(id=start + end)
    return radio


@shared
def _decode_without_id(stored_image: CacheKey[Image], stated: CacheKey[Radio]) -> Radio:
    image, source = stored_image.value, stated.value.replace(comment="")
    reader = Reader(image)
    radio: Radio = with_unstored(reader.section(bind(Radio)), source)
    joined: dict[str, Any] = {}
    lengths = {reader.read(slot) for slot in RECEPTION}
    if len(lengths) == 1 and None not in lengths:
        joined["timers"] = radio.timers.replace(longest_received_tone=lengths.pop())
    assert radio.talon_slot is not None  # all eight codes are documented
    if radio.step:
        joined["lowest_frequency"] = lowest_of(radio.talons[radio.talon_slot], radio.step)
    board = BOARDS[radio.talon_slot]
    radio = radio.replace(**joined, band=board.band, prescaler=board.prescaler)
    return radio.replace(
        channels=_with_names(_read_channels(radio, reader), source.channels),
        relays=read_relays(image),
        lines=_read_lines(radio.layout, reader),
    )


def longest_call_tone(image: Image) -> Duration | None:
    """Read the longest tone from the five-digit reception sequence only."""
    length: Duration | None = Reader(image).read(RECEPTION[-1])
    return length


def odd_reception_tables(image: Image) -> list[Place]:
    """Return the reception sequences that do not have the form shown in the manual."""
    return [slot.place for slot in RECEPTION if Reader(image).read(slot) is None]


def odd_fixed_bits(image: Image) -> list[Place]:
    """Return the bits that differ from the fixed values in the manual."""
    return [place for place, value in FIXED_BITS if image.read(place) != bytes([value])]


def _read_channels(radio: Radio, reader: Reader) -> dict[int, RadioChannel]:
    tuning = tuning_of(radio)
    if tuning is None:
        return {}
    found = ((n, reader.read(channel_group(n, tuning))) for n in used_channels(reader.image.data))
    return {number: channel for number, channel in found if channel}


def _with_names(
    decoded: dict[int, RadioChannel], source: dict[int, RadioChannel]
) -> dict[int, RadioChannel]:
    names = {n: channel.name for n, channel in source.items() if channel.name and n in decoded}
    return decoded | {n: decoded[n].replace(name=name) for n, name in names.items()}


def _read_lines(layout: LineLayout, reader: Reader) -> dict[int, Line]:
    found = ((number, reader.section(line_group(number, layout))) for number in LINES)
    return {number: line for number, line in found if not line.is_void}


def id_entries(image: Image, decoded: Radio) -> list[Entry]:
    if not decoded.id:
        return []
    data = image.data[0x470:0x473].hex(" ").upper()
    return [Entry(("id",), decoded.id, "470H-472H", data, (ID_START.place, ID_END.place))]


@shared
def common_entries(personality: CacheKey[Personality]) -> tuple[list[Entry], list[Entry]]:
    """List the entries that come before the own number's, and those that come after it."""
    decoded, image = personality.value
    declared = _declared_entries(image, decoded)
    return [*_implied(decoded, declared), *declared], _table_entries(image, decoded)


def _declared_entries(image: Image, decoded: Radio) -> list[Entry]:
    return Reader(image).entries(slots(bind(Radio)), decoded)


def _implied(decoded: Radio, entries: list[Entry]) -> list[Entry]:
    """List the settings that are derived from the talon slot and the talon in use."""
    slot, talon = (
        next(entry for entry in entries if entry.path == path)
        for path in (("talon_slot",), ("talons", decoded.talon_slot))
    )
    return [
        Entry(("band",), str(decoded.band)),
        replace(slot, path=("prescaler",), value=str(decoded.prescaler)),
        replace(talon, path=("lowest_frequency",), value=str(decoded.lowest_frequency)),
    ]


def _table_entries(image: Image, decoded: Radio) -> list[Entry]:
    """List the reception sequences, channels, relays and lines."""
    reader = Reader(image)
    length = decoded.timers.longest_received_tone
    places = tuple(slot.place for slot in RECEPTION)
    found = [Entry(RECEPTION[0].path, str(length or "irregular"), "500H-53BH", "", places)]
    if tuning := tuning_of(decoded):
        for number in used_channels(image.data):
            found += reader.entries(slots(channel_group(number, tuning)), decoded)
    found += (
        Entry(("channels", n, "name"), channel.name)
        for n, channel in decoded.channels.items()
        if channel.name
    )
    found += relay_entries(decoded.relays, image)
    for number in decoded.lines:
        found += reader.entries(slots(line_group(number, decoded.layout)), decoded)
    return found


def undocumented(image: Image, decoded: Radio) -> list[Entry]:
    entries = (*_declared_entries(image, decoded), *_table_entries(image, decoded))
    return [entry for entry in entries if entry.value is UNDOCUMENTED]
