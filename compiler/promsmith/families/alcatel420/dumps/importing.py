"""Turns a PROM's contents into the settings that a person would write."""

from collections.abc import Iterator
from typing import NamedTuple

from promsmith.diagnostics import BAD_DUMP, MISSING_KEY, InputError, KeyPath, dotted, whole_file
from promsmith.families.alcatel420.encoding import prom
from promsmith.families.alcatel420.encoding.boards import (
    BOARDS,
    step_of,
    usual_lowest,
    usual_offset,
    usual_on,
    with_board,
)
from promsmith.families.alcatel420.encoding.derive import derive
from promsmith.families.alcatel420.encoding.frequencies import CHANNEL_PLAN
from promsmith.families.alcatel420.encoding.relays import with_slots
from promsmith.families.alcatel420.settings.lines import LineKind
from promsmith.families.alcatel420.settings.radio import (
    PROM_SIZE,
    TALONS,
    Band,
    Radio,
    Relay,
    Standard,
)
from promsmith.kit.family import Draft
from promsmith.kit.image.bindings import bind
from promsmith.kit.image.placed import Reader
from promsmith.kit.image.raw import RawBytes, differing_places, raw_key
from promsmith.kit.minimise import without, without_defaults
from promsmith.kit.scope import Scope
from promsmith.memory.hex_reader import read_chip
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.prose import listed
from promsmith.sharing import shared
from promsmith.source.files import File
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.sections import value_at
from promsmith.units import Frequency, Offset, Spacing

_ALWAYS_STATED = ("head", "tone_system", "band", "step", "rx_offset")
_DERIVED_IN_LINES = ("kind", "prefix", "telephone", "relay", "call")
_DERIVED = {
    "options": ("line_names", "copy_lines_to_ram"),
    "timers": (
        "tone_length_code",
        "carrier_before_call",
        "carrier_between_sequences",
        "longest_received_tone",
    ),
    # `enabled` comes last, because it is derived from the other settings in the section.
    "diva": (
        "multi_cell",
        "rally_length",
        "first_timer",
        "call_wait",
        "rally_tone",
        "scanned_lines",
        "enabled",
    ),
}


class DumpReading(NamedTuple):
    named: Radio
    """Only the settings that cannot be derived."""
    rest: tuple[tuple[Place, bytes], ...]
    """The places where the dump differs from the compiled `named`."""


@shared
def read_prom(dump: File) -> bytes:
    data = read_chip(*dump, PROM_SIZE)
    if fault := _why_no_personality(data):
        help = "read the personality PROM, a 2732; the firmware is in another chip"
        message = f"this is not an Alcatel 420 personality: {fault}"
        raise InputError(BAD_DUMP, message, help, whole_file(dump.name))
    return data


def _why_no_personality(data: bytes) -> str:
    words = [data[start : start + 2].hex() for start in CHANNEL_PLAN.addresses[::2]]
    invalid = sum(not word.isdigit() and word != "ffff" for word in words)
    if invalid > len(words) // 4:
        return f"{invalid} of its {len(words)} channel words are neither BCD nor erased"
    reader = Reader(Image.holding(data))
    talons = reader.section(bind(Radio)).talons.values()
    sequences = [reader.read(slot) for slot in prom.RECEPTION]
    if not any(map(step_of, talons)) and not any(sequences):
        return "it has neither a known talon at 4A0H nor a reception sequence at 500H"
    return ""


def board_of(data: bytes, given: Radio) -> tuple[Spacing | None, Offset]:
    """Return the given step and offset. Take an omitted value from the dump's talon."""
    found = Reader(Image.holding(data)).section(bind(Radio))
    usual = usual_offset(BOARDS[found.talon_slot].band)
    step = given.step or step_of(found.talons[found.talon_slot])
    return step, usual if given.rx_offset is None else given.rx_offset


@shared
def reading_of(data: bytes, step: Spacing, offset: Offset, site_format: int) -> DumpReading:
    """Read a dump as the settings of a site in this format. Keep the stored slot and talons."""
    named, dump = _named(data, step, offset, site_format), Image.holding(data)
    trial = Scope.detached(site_format)
    places = differing_places(prom.encode(derive(named, site_format), trial), dump, Place(0))
    return DumpReading(named, tuple((place, dump.read(place)) for place in places))


def _named(data: bytes, step: Spacing, offset: Offset, site_format: int) -> Radio:
    found = prom.decode(Image.holding(data), Radio.from_values(step=step, rx_offset=offset))
    stated = {name: getattr(found, name) for name in _ALWAYS_STATED if found.states(name)}
    found = without(found, ("prescaler",), ("lowest_frequency",))
    radio = without_defaults(found).replace(**stated)
    for path in _derived_paths(radio):
        shorter = without(radio, path)
        if value_at(derive(shorter, site_format), path) == value_at(radio, path):
            radio = shorter
    unpinned = {code: Relay.from_values(tones=relay.tones) for code, relay in radio.relays.items()}
    if radio.relays and with_slots(unpinned) == with_slots(radio.relays):
        radio = radio.replace(relays=unpinned)
    return without_defaults(radio).replace(**stated)


def _derived_paths(radio: Radio) -> Iterator[KeyPath]:
    yield from (("talon_slot",), ("line_count",))
    for number, line in radio.lines.items():
        if line.kind is not LineKind.FORBIDDEN:
            yield from (("lines", number, name) for name in _DERIVED_IN_LINES if line.states(name))
    yield from ((section, name) for section, names in _DERIVED.items() for name in names)


def draft(dump: File, given: Radio, site_format: int = SITE_FORMAT) -> Draft:
    data = read_prom(dump)
    step, offset = board_of(data, given)
    decoded = prom.decode(Image.holding(data), Radio.from_values(step=step, rx_offset=offset))
    if step is None:
        talon = f"{decoded.talons[decoded.talon_slot or 0]} in slot {decoded.talon_slot}"
        message = f"the talon in use, {talon}, is not a known talon, so the step cannot be derived"
        help = "give the board's step, as in --set 'step=12.5 kHz'"
        raise InputError(MISSING_KEY, message, help, whole_file(dump.name))
    named, rest = reading_of(data, step, offset, site_format)
    named = _with_board_settings(named, decoded)
    comments = _comments(named, given)
    unread = prom.undocumented(Image.holding(data), decoded)
    for place, _ in rest:
        if hit := [
            dotted(entry.path) for entry in unread if any(map(place.overlaps, entry.places))
        ]:
            comments["raw", raw_key(place)] = f"No documented value of {listed(hit, most=4)}."
    raw = {raw_key(place): RawBytes(content) for place, content in rest}
    return Draft(named.replace(raw=raw) if raw else named, comments)


def _with_board_settings(named: Radio, decoded: Radio) -> Radio:
    """Replace the slot and its talon by the prescaler and the lowest frequency."""
    slot, lowest = decoded.talon_slot, decoded.lowest_frequency
    assert slot is not None and lowest is not None
    if int(lowest) not in Frequency.plausible:
        return named.replace(talon_slot=slot)
    plain = without(named, ("talon_slot",), ("talons", slot))
    plain = plain if plain.talons else without(plain, ("talons",))
    if decoded.band is Band.VHF or decoded.step != BOARDS[slot].step:
        plain = plain.replace(prescaler=decoded.prescaler)
    if lowest != usual_lowest(slot):
        plain = plain.replace(lowest_frequency=lowest)
    return plain if with_board(plain).talon_slot == slot else plain.replace(talon_slot=slot)


def _comments(named: Radio, given: Radio) -> dict[KeyPath, str]:
    comments: dict[KeyPath, str] = {
        ("raw",): "Bytes and bits that no setting above gives, kept as found.",
        ("access_key",): "To keep this out of git, write !env NAME and set that variable.",
    }
    if given.step is None:
        comments["step",] = "Not stored in the PROM; taken from the value of the talon in use."
    if given.rx_offset is None and named.band:
        comments["rx_offset",] = (
            f"Not stored in the PROM; assumed, because it is {usual_on(named.band)}. If it is "
            "wrong, every rx frequency below is wrong too: import again with "
            "--set 'rx_offset=...'."
        )
    if named.tone_system is Standard.ZVEI1:
        comments["tone_system",] = "Inferred: the manual misprints the code for zvei1."
    if named.prescaler:
        comments["prescaler",] = "A chip on the board, known from the talon slot. Do not change it."
    if named.talon_slot is not None:
        comments["talon_slot",] = f"The manual uses this slot for {BOARDS[named.talon_slot]}."
    if named.talons:
        manual = ", ".join(f"{TALONS[slot]} in slot {slot}" for slot in named.talons)
        comments["talons",] = f"The manual has {manual}."
    if any(line.channel is None for line in named.lines.values()):
        comments["lines",] = "Where a line has no channel, the user enters one on the keypad."
    return comments
