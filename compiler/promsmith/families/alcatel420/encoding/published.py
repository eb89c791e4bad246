"""The PROM's layout as data, for schemas/layouts/alcatel420.json."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from promsmith.families.alcatel420.encoding import relays
from promsmith.families.alcatel420.encoding.firmware import REAL_VALUES
from promsmith.families.alcatel420.encoding.frequencies import word_place
from promsmith.families.alcatel420.encoding.prom import ID_START, RECEPTION
from promsmith.families.alcatel420.settings.channels import FORBIDDEN, LAST_CHANNEL
from promsmith.families.alcatel420.settings.codecs import (
    NONE,
    TEN_MS,
    ReceptionTable,
    RelayCode,
    Word,
)
from promsmith.families.alcatel420.settings.lines import LINES, MINI_GAP, LineLayout, line_group
from promsmith.families.alcatel420.settings.options import FIXED_BITS
from promsmith.families.alcatel420.settings.radio import PROM_SIZE, Head, Radio
from promsmith.kit.image.bindings import Slot, bind, slots
from promsmith.kit.published import (
    Field,
    Json,
    byte_place,
    byte_step,
    coding_of,
    condition,
    fields_of,
    fixed,
    layout,
    symbols,
    with_special,
)
from promsmith.memory.codecs import DIGITS
from promsmith.memory.places import Place, bits
from promsmith.source.scalars import Number
from promsmith.source.sections import declaration_at

_ERASED = 0xFF
_DIGIT_TEXT = symbols("text", DIGITS)


def published_layout() -> Json:
    fields = [
        *_fields(slots(bind(Radio))),
        _own_number(),
        *_channels(),
        *_relays(),
        *_reception(),
        *_lines(),
        *_constants(),
    ]
    fields.sort(key=lambda field: (field.place["address"], -field.place["bits"][0]))
    return layout(Radio, {"kind": "bytes", "size": PROM_SIZE, "erased": _ERASED}, fields)


def _fields(stored: Iterable[Slot]) -> list[Field]:
    return fields_of(Radio, stored, byte_place, byte_step)


@coding_of.register
def _word(codec: Word, place: Place) -> Json:
    return {"kind": "number", "lowest": 0, "highest": 0xFFFF, "base": 256}


@coding_of.register
def _relay_code(codec: RelayCode, place: Place) -> Json:
    return with_special(coding_of(codec.number, place), codec.encode(NONE), NONE)


def _own_number() -> Field:
    place = byte_place(bits(ID_START.place.address, 3, 0)) | {"length": 5, "spacing": 4}
    return Field("id", place, with_special(_DIGIT_TEXT, [0xF] * 5, None))


def _channels() -> Iterator[Field]:
    every = byte_step(word_place(0, "tx"), word_place(1, "tx"))
    repeat = [{"keys": list(range(LAST_CHANNEL + 1)), **every}]
    word: Json = {"kind": "synthesiser", "talons": "talons", "slot": "talon_slot", "step": "step"}
    word = with_special(word, [_ERASED] * 2, FORBIDDEN)
    yield Field("channels.N.tx", byte_place(word_place(0, "tx")), word, repeat)
    doubt = "Inferred: the word is the synthesiser's frequency. The manual does not say so."
    place, coding = byte_place(word_place(0, "rx")), word | {"offset": "rx_offset"}
    yield Field("channels.N.rx", place, coding, repeat, description=doubt)


def _relays() -> Iterator[Field]:
    numbers = declaration_at(Radio, ("relays",))[0].key
    assert numbers and isinstance(numbers.reader, Number)
    codes = numbers.reader.values()
    repeat: Json = {"keys": codes, "by": "address", "step": 1}
    place = Place(relays.SLOT_TABLE + codes[0])
    coding = with_special(coding_of(relays.SLOT_NUMBER, place), [_ERASED], None)
    yield Field("relays.N.slot", byte_place(place), coding, [repeat])
    tones = byte_place(Place(relays.TONE_TABLE, 5)) | {"spacing": 8 * relays.SLOT_COUNT}
    yield Field("relays.N.tones", tones, _DIGIT_TEXT, [repeat | {"position": "relays.N.slot"}])


def _reception() -> Iterator[Field]:
    """Describe each sequence byte by byte: a count, each tone and its length, and a code."""
    for path, place, codec in RECEPTION:
        assert isinstance(codec, ReceptionTable)
        shortest = codec.encode(TEN_MS)
        for offset, code in enumerate(shortest):
            byte = Place(place.address + offset)
            if offset % 2 or not offset:
                part = "number of tones" if not offset else "code for a tone"
                part = "sequence code" if offset == len(shortest) - 1 else part
                description = f"The {part} in the reception sequence at {place}."
                yield Field(None, byte_place(byte), fixed(code), description=description)
            else:
                coding = coding_of(codec.length, byte)
                if extra := code - 1:
                    limits = {key: coding[key] + extra for key in ("lowest", "highest")}
                    coding |= limits | {"add": -extra}
                yield Field(".".join(map(str, path)), byte_place(byte), coding)


def _lines() -> Iterator[Field]:
    """Describe the lines in each of their layouts. A field that never moves is listed once."""
    by_layout = {
        kind: _fields(slot for line in LINES for slot in slots(line_group(line, kind)))
        for kind in LineLayout
    }
    common = [
        field
        for field in by_layout[LineLayout.MINI]
        if all(field in fields for fields in by_layout.values())
    ]
    yield from common
    for kind, fields in by_layout.items():
        yield from (replace(field, when=_in_use(kind)) for field in fields if field not in common)
    repeat = [{"keys": list(LINES), "by": "address", "step": LineLayout.MINI.stride}]
    zeros, when = fixed(*bytes(MINI_GAP.length)), _in_use(LineLayout.MINI)
    description = "Unused bytes in a MINI 10's line. They stay erased in a forbidden line."
    yield Field(None, byte_place(MINI_GAP), zeros | {"or_erased": True}, repeat, when, description)


def _in_use(kind: LineLayout) -> list[Json]:
    """Return the conditions under which a PROM has this layout of lines."""
    stored = {slot.path: slot for slot in slots(bind(Radio))}

    def has_value(value: object, *path: str) -> Json:
        _, place, codec = stored[path]
        return condition(byte_place(place), *codec.encode(value))

    if kind is LineLayout.MINI:
        return [has_value(Head.MINI10, "head")]
    has_relay_tones = kind is LineLayout.RELAY_IN_LINES
    return [has_value(Head.KEYPAD, "head"), has_value(has_relay_tones, "options", "relay_in_lines")]


def _constants() -> Iterator[Field]:
    for place, value in FIXED_BITS:
        description = "The manual prints these bits as fixed."
        yield Field(None, byte_place(place), fixed(value), description=description)
    for place, value in REAL_VALUES.items():
        description = (
            "The manual skips this byte, and one radio's firmware reads it. Inferred: the value in "
            "that radio's PROM is safe. A site in format 1 leaves the byte erased."
        )
        coding = fixed(value) | {"or_erased": True}
        yield Field(None, byte_place(place), coding, description=description)
