"""The four areas as data, for schemas/layouts/mrs3000.json."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from promsmith.families.mrs3000.encoding.layout import Placement, built_in
from promsmith.families.mrs3000.encoding.memory import PANEL
from promsmith.families.mrs3000.settings.base import CHANNEL_SPARE_ROW, CHANNELS, Base
from promsmith.families.mrs3000.settings.calls import DIALLING_KINDS, FUNCTIONS, Destination, Kind
from promsmith.families.mrs3000.settings.codecs import (
    ADDRESS,
    END,
    NONE,
    OFF,
    AddressOrOff,
    AlarmText,
    FillAddress,
    PulseTable,
    TelephoneNumber,
    Terminated,
    digits_of,
)
from promsmith.families.mrs3000.settings.control_unit import UNITS, unit_bindings, unit_name
from promsmith.families.mrs3000.settings.rows import TAB, parts_of
from promsmith.families.mrs3000.settings.telegram_tones import USUAL_LENGTH, HeardTones, SentTones
from promsmith.families.mrs3000.settings.telegrams import Three
from promsmith.families.mrs3000.settings.telephone import LAC_SLOTS
from promsmith.families.mrs3000.settings.time_codes import Timer
from promsmith.kit.image.bindings import Slot, bind, slots
from promsmith.kit.published import (
    Field,
    Json,
    coding_of,
    condition,
    fields_of,
    fixed,
    layout,
    symbols,
    table,
    with_special,
)
from promsmith.memory.codecs import DIGITS, Codec
from promsmith.memory.places import Place

_DIALLED = {
    word: bytes(int(digit, 16) for digit in digits_of(word))
    for word in (*DIGITS, "*", "#", "wait", *(f"pause({seconds})" for seconds in DIGITS))
}
_WITH_WILDCARD = DIGITS | {"x": 0xE}
_listed_by_code = coding_of.dispatch(Codec)


def published_layout() -> Json:
    panel = [*slots(bind(Base)), *LAC_SLOTS, *(unit_bindings(unit)[1] for unit in UNITS)]
    every_unit = {"keys": list(UNITS), "by": "chip", "chips": list(map(unit_name, UNITS))}
    in_units = _fields(slots(unit_bindings(UNITS[0])[0]))
    spare = [{"keys": list(CHANNELS), "by": "tab", "step": 1}]
    rows = [
        *(replace(field, repeat=[every_unit, *field.repeat]) for field in in_units),
        *_fields(panel),
        Field(
            None, _place(CHANNEL_SPARE_ROW), fixed(0), spare, description="A channel's spare row."
        ),
    ]
    rows.sort(key=lambda field: [field.place[part] for part in ("area", "tab", "row")])
    provisional = built_in()
    chips = [
        _chip([PANEL], provisional.panel),
        _chip(list(map(unit_name, UNITS)), provisional.unit),
    ]
    return layout(Base, {"kind": "rows", "chips": chips}, [*rows, *_calls()])


def _fields(stored: Iterable[Slot]) -> list[Field]:
    return fields_of(Base, stored, _place, _step)


def _place(place: Place) -> Json:
    area, tab, row = parts_of(place.address)
    return {"area": area, "tab": tab, "row": row, "length": place.length}


def _step(first: Place, second: Place) -> Json:
    tabs, rows = divmod(second.address - first.address, TAB)
    return {"by": "tab", "step": tabs} if tabs else {"by": "row", "step": rows}


def _calls() -> Iterator[Field]:
    """Describe area 4, whose entries have a function digit, an address and a field."""
    function, address, content = ({"area": 4, "field": number} for number in (1, 2, 3))
    field = partial(Field, repeat=[{"by": "entry"}])

    def of_kind(*kinds: Kind) -> list[Json]:
        return [condition(function, *(FUNCTIONS[kind] for kind in kinds))]

    yield field("calls.N.kind", function, table({code: kind for kind, code in FUNCTIONS.items()}))
    yield field("calls.N.address", address, symbols("text", _WITH_WILDCARD))
    to_units = (kind for kind in Kind if kind not in (*DIALLING_KINDS, Kind.LAC_ALARM))
    destinations = symbols("list", {str(name): code for code, name in enumerate(Destination)})
    yield field("calls.N.to", content, destinations, when=of_kind(*to_units))
    dialled = with_special(symbols("text", _DIALLED), [0xE], NONE)
    yield field("calls.N.dial", content, dialled, when=of_kind(*DIALLING_KINDS))
    code = symbols("text", _WITH_WILDCARD)
    yield field("calls.N.code", content, code, when=of_kind(Kind.LAC_ALARM))
    for key, label, highest in (("address_digits", "Adr", 9), ("field_digits", "Phone", 29)):
        number = {"kind": "number", "lowest": 1, "highest": highest}
        yield Field(f"call_table.{key}", {"area": 4, "size": label}, number)


def _chip(names: list[str], placement: Placement) -> Json:
    """Say where the provisional layout puts each row in the S-records."""
    tables = []
    for (area, tab), rows in groupby(sorted(placement.rows), lambda row: parts_of(row)[:2]):
        # A row's bits follow each other, from the highest bit of one byte to the lowest.
        spans = [(placement.rows[row][0], len(placement.rows[row])) for row in rows]
        places = [[address, mask.bit_length() - 1, width] for (address, mask), width in spans]
        tables.append({"area": area, "tab": tab, "rows": places})
    chip = {
        "names": names,
        "evidence": "provisional",
        "doubts": ["The maker never published a byte address, and no unit has confirmed these."],
        "size": placement.chip.size,
        "tables": tables,
    }
    if calls := placement.chip.calls:
        chip["calls"] = {"address": calls.address, "length": calls.length, "sizes": calls.sizes}
    return chip


@coding_of.register
def _timer(codec: Timer, place: Place) -> Json:
    return _listed_by_code(codec, place) | {"name": codec.describe()}


@coding_of.register
def _address_or_off(codec: AddressOrOff, place: Place) -> Json:
    return with_special(coding_of(ADDRESS, place), codec.encode(OFF), OFF)


@coding_of.register
def _fill_address(codec: FillAddress, place: Place) -> Json:
    digits = symbols("text", DIGITS | {"x": END}, start=codec.encode("00000")[0])
    return with_special(digits, codec.encode(OFF), OFF)


@coding_of.register
def _terminated(codec: Terminated, place: Place) -> Json:
    digits = symbols("text", _DIALLED if isinstance(codec, TelephoneNumber) else DIGITS, end=END)
    return with_special(digits, codec.encode(NONE), NONE)


@coding_of.register
def _pulse_table(codec: PulseTable, place: Place) -> Json:
    coding = symbols("text", {str(count): count for count in range(1, 11)}, separator=" ")
    for name in codec.NAMED:
        coding = with_special(coding, codec.encode(name), name)
    return coding


@coding_of.register
def _alarm_text(codec: AlarmText, place: Place) -> Json:
    count, space, *_ = codec.encode("")
    return symbols(
        "text", {character: ord(character) for character in codec.ALPHABET}, start=count, pad=space
    )


@coding_of.register
def _three(codec: Three, place: Place) -> Json:
    codes = range(codec.code.highest + 1)
    return symbols("list", {codec.code.from_code(code): code for code in codes}, pad=0)


@coding_of.register
def _sent_tones(codec: SentTones, place: Place) -> Json:
    (end,) = codec.encode(NONE)
    return with_special(symbols("text", codec.tones.codes, end=end, separator=" "), [end], NONE)


@coding_of.register
def _heard_tones(codec: HeardTones, place: Place) -> Json:
    end = codec.encode(NONE)[-1]
    return symbols("telegram", codec.tones.codes, end=end, usual_length=USUAL_LENGTH)
