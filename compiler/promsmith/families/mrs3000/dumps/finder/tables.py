"""The manual's tables: how each may be packed, and what it is known to contain."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from promsmith.families.mrs3000.encoding.layout import BitOrder, Bits, Tables, row_bits, value_in
from promsmith.families.mrs3000.settings.codecs import PulseTable
from promsmith.families.mrs3000.settings.rows import Row, parts_of, rows_in
from promsmith.families.mrs3000.settings.telegram_tones import HEARD, SENT
from promsmith.source.scalars import Hex

RowValues = range | frozenset[int]
Pattern = dict[int, tuple[int, int]]
"""By offset, the mask of the bits that are known, and their value."""
_MOST_SPARE = 16
"""The most bytes that are tried between the TABs of a table with no signature."""


@dataclass(frozen=True)
class TabPart:
    """Some rows of each TAB, as one entry of a layout places them."""

    bits: tuple[int, ...]
    order: BitOrder = BitOrder.HIGH_FIRST
    rows: range | None = None
    offset: int = 0


@dataclass(frozen=True)
class Guard:
    """A byte of a table that can have only some values."""

    tab: int
    offset: int
    passing: frozenset[int]
    switch: Bits | None
    """A row that removes the limit while it is 0."""


@dataclass(frozen=True, eq=False)
class KnownTable:
    name: str
    area: int
    tabs: range
    forms: Sequence[Sequence[TabPart]] = ((TabPart((8,)),),)
    """The ways in which a TAB may be packed."""
    limits: Mapping[int, RowValues] = field(default_factory=dict)
    """By ROW, the values that it can have in any TAB."""
    paddings: Sequence[int] = (0,)
    """How many spare bytes may follow each TAB."""
    can_be_off: bool = False
    """Whether a TAB may contain anything while its ROW 1 is 0."""

    @cached_property
    def packings(self) -> list[Packing]:
        return [Packing(self, form, spare) for form in self.forms for spare in self.paddings]

    def rows(self, tabs: Sequence[int] = ()) -> Iterator[int]:
        for tab in tabs or self.tabs:
            yield from Row(self.area, tab, 1, rows_in(self.area, tab)).addresses


class Packing:
    """One way to store a table. Its offsets count from the table's first byte."""

    def __init__(self, table: KnownTable, parts: Sequence[TabPart], spare: int) -> None:
        self.table, self.parts, self.stride = table, parts, 0
        first = self._placed(table.tabs[:1])
        self.width = 1 + max(at for bits in first.values() for at, _ in bits)
        self.stride = self.width + spare
        self.rows = self._placed(table.tabs)

    @cached_property
    def spacings(self) -> list[Packing]:
        """Return this packing of a TAB, at each distance from the next that is tried."""
        if len(self.table.tabs) == 1 or rows_in(self.table.area, self.table.tabs[0]) == 1:
            return [self]
        return [Packing(self.table, self.parts, spare) for spare in range(_MOST_SPARE + 1)]

    def _placed(self, tabs: range) -> dict[int, Bits]:
        return {row: bits for entry in self.entries(0, tabs) for row, bits in row_bits(entry)}

    def offset(self, tab: int) -> int:
        return (tab - self.table.tabs[0]) * self.stride

    def extent(self, start: int, tabs: range) -> range:
        """Return the bytes of these TABs, if the table begins at `start`."""
        return range(start + self.offset(tabs[0]), start + self.offset(tabs[-1]) + self.width)

    def entries(self, start: int, tabs: range) -> Iterator[Tables]:
        """Return the layout's entries for these TABs, if the table begins at `start`."""
        for part in self.parts:
            address = Hex(start + self.offset(tabs[0]) + part.offset)
            entry = Tables.from_values(area=self.table.area, tabs=tabs, address=address)
            entry = entry.replace(rows=part.rows, bits=list(part.bits), order=part.order)
            is_spaced = len(tabs) > 1 and (len(self.parts) > 1 or self.stride > self.width)
            yield entry.replace(stride=self.stride) if is_spaced else entry

    def pattern(self, values: Mapping[int, int]) -> Pattern | None:
        """Pack the rows that belong to this table, or return None if one is too wide."""
        pattern: Pattern = {}
        for row in sorted(values.keys() & self.rows.keys()):
            if values[row] >> len(self.rows[row]):
                return None
            for weight, (at, bit) in enumerate(reversed(self.rows[row])):
                mask, value = pattern.get(at, (0, 0))
                pattern[at] = mask | bit, value | bit * (values[row] >> weight & 1)
        return pattern

    @cached_property
    def guards(self) -> list[Guard]:
        """Return the bytes in which the table's limits rule some values out."""
        guards = []
        for row, bits in self.rows.items():
            area, tab, number = parts_of(row)
            if (limit := self.table.limits.get(number)) is not None:
                passing = _passing(limit, tuple(bit for _, bit in bits))
                switch = self.rows.get(Row(area, tab).address) if self.table.can_be_off else None
                guards.append(Guard(tab, bits[0][0], passing, switch if number > 1 else None))
        return [guard for guard in guards if len(guard.passing) < 256]


@cache
def _passing(limit: RowValues, masks: tuple[int, ...]) -> frozenset[int]:
    bits = [(0, mask) for mask in masks]
    return frozenset(byte for byte in range(256) if value_in([byte], bits) in limit)


def _tabs(first: int, last: int = 0) -> range:
    return range(first, (last or first) + 1)


def _forms(*widths: int) -> list[list[TabPart]]:
    """Return the forms with one byte per row, and with these narrower widths in either order."""
    return [
        [TabPart((8,))],
        *([TabPart((width,), order)] for width in widths for order in BitOrder),
    ]


def _each(rows: int, limit: RowValues) -> dict[int, RowValues]:
    return dict.fromkeys(range(1, rows + 1), limit)


_DIGITS, _FLAGS, _LOW = _forms(4), _forms(4, 1), BitOrder.LOW_FIRST
_AS_ON_THE_SCREENS = [
    *(TabPart((5,), _LOW, _tabs(1 + index), index) for index in range(3)),
    *(TabPart((3,), rows=_tabs(4 + index), offset=index) for index in range(3)),
    TabPart((4,), _LOW, _tabs(7, 8), 3),
    TabPart((4, 4, 8), rows=_tabs(9, 56), offset=4),
]
_AS_BUILT_IN = [
    TabPart((6, 6, 6, 2, 2, 2, 4, 4), rows=_tabs(1, 8)),
    TabPart((2, 4, 8), rows=_tabs(9, 56), offset=4),
]
_CHANNEL_FORMS = [*_FLAGS, [TabPart((1,), rows=_tabs(2, 16))]]
_CHANNEL_LIMITS = _each(15, range(2)) | {16: range(1)}
_CHARACTERS = frozenset((*range(10), *range(0x20, 0x7F)))

ROUTES = KnownTable("routes", 2, _tabs(5), limits=_each(99, range(0xA0)))
CHANNELS = KnownTable("channels", 2, _tabs(9, 23), _CHANNEL_FORMS, _CHANNEL_LIMITS, can_be_off=True)
TIMERS = KnownTable("timers", 2, _tabs(24, 75), paddings=(0, 1))
LAC_TIMERS = KnownTable("LAC timers", 2, _tabs(78, 81))
TEL_DIGITS = KnownTable("TEL DIGITS", 2, _tabs(84, 93), _DIGITS, paddings=(0, 1, 2))
PULSES = KnownTable("pulse table", 2, _tabs(94), _DIGITS, _each(10, range(1, 11)))
ALARM_TEXTS = KnownTable(
    "alarm texts",
    3,
    _tabs(9, 12),
    limits=_each(6, _CHARACTERS) | {1: range(5, 6)},
    paddings=(0, 1, 2),
)
TRANSMITTERS = KnownTable("transmitter telegrams", 3, _tabs(13, 27), paddings=(0, 1, 2))
TONE_LENGTHS = KnownTable("tone lengths", 3, _tabs(29, 44), paddings=(0, 1))
LAST_CALLS = KnownTable("last calls", 3, _tabs(45, 46))
RECEIVERS = KnownTable(
    "receiver telegrams", 3, _tabs(47, 78), [_AS_ON_THE_SCREENS, _AS_BUILT_IN, *_forms()]
)

UNIT_TABLES = (
    KnownTable("short numbers", 1, _tabs(1, 9), _DIGITS, {1: range(16)}),
    KnownTable("group numbers", 1, _tabs(10, 19), _DIGITS, _each(5, range(16))),
    KnownTable("default route", 1, _tabs(20), _DIGITS),
    KnownTable("unit flags", 1, _tabs(21), _FLAGS),
    KnownTable("unit number", 1, _tabs(22)),
    KnownTable("fill addresses", 1, _tabs(23, 28), _DIGITS, {1: range(2)}),
    KnownTable("unit line level", 1, _tabs(29), _DIGITS),
    KnownTable("unit four-wire", 1, _tabs(30)),
)
PANEL_TABLES = (
    KnownTable("general flags", 2, _tabs(1), _FLAGS),
    KnownTable("four-wire", 2, _tabs(2)),
    KnownTable("open channels of a unit", 2, _tabs(3)),
    KnownTable("open channels in all", 2, _tabs(4)),
    ROUTES,
    KnownTable("radio type", 2, _tabs(6)),
    KnownTable("RX patterns", 2, _tabs(7)),
    KnownTable("TX patterns", 2, _tabs(8)),
    CHANNELS,
    TIMERS,
    KnownTable("LAC numbers", 2, _tabs(76, 77), _DIGITS),
    LAC_TIMERS,
    KnownTable("access code", 2, _tabs(82), _DIGITS),
    KnownTable("automatic call", 2, _tabs(83), _DIGITS),
    TEL_DIGITS,
    PULSES,
    KnownTable("line level", 2, _tabs(95), _DIGITS),
    KnownTable("tone system", 3, _tabs(1)),
    KnownTable("unit addresses", 3, _tabs(2, 8), _DIGITS, _each(5, range(16))),
    ALARM_TEXTS,
    TRANSMITTERS,
    KnownTable("double check", 3, _tabs(28)),
    TONE_LENGTHS,
    LAST_CALLS,
    RECEIVERS,
    KnownTable("acknowledgement timer", 3, _tabs(79)),
)


def _from_row(area: int, tab: int, data: bytes, row: int = 1) -> dict[int, int]:
    return dict(enumerate(data, Row(area, tab, row).address))


def _sent(tab: int, header: str, tones: str) -> dict[int, int]:
    return _from_row(3, tab, bytes.fromhex(header) + SENT.encode(tones))


def _heard(number: int, header: str, tones: str) -> dict[int, int]:
    rows = _from_row(3, 46 + number, bytes.fromhex(header) + HEARD.encode(tones))
    last = max(rows)
    del rows[last - 1], rows[last - 2]  # the two rows before the closing FF do not matter
    return rows


_CALL = "B1:2 B2 B3 B4 B5=1 T A1 A2 A3 A4 A5=2"
_STATUS = "0A 00 00 01 00 00 0F 00"
EXAMPLES = {
    **{k: v for n in range(1, 5) for k, v in _from_row(3, 8 + n, b"\x05LARM%d" % n).items()},
    **_from_row(3, 13, bytes.fromhex("00 01 01 00 FF B1")),
    **_sent(16, "00 00 00 00 FF", "B1 B2 B3 B4 B5 S A1 A2 A3 A4 A5"),
    **_sent(17, "00 01 01 00 FF", "B1 B2 B3 B4 B5 T"),
    **_heard(1, "02 01 00 01 00 00 00 00", _CALL),
    **_heard(5, "02 01 00 01 00 00 04 00", _CALL),
    **_heard(17, "09 00 00 00 00 00 0F 00", "C1 C2 C3 C4 C5 PAUSE:E=1"),
    **_heard(21, _STATUS, "S1:2 S2 S=1 S1=1 S2=1"),
    **_heard(22, _STATUS, "S2:2 S S1=1 S2=1"),
    **_heard(23, _STATUS, "S:2 S1 S2=1"),
}
"""The manual's examples and the PC tool's screens. Telegram 1 is inferred from telegram 5."""
INTERNATIONAL_PULSES = _from_row(2, 94, PulseTable().encode("international"))
