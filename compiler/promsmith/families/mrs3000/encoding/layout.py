"""A layout file: the address of each row in a chip. The maker never published these."""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import cycle
from pathlib import Path
from typing import Annotated

from promsmith.diagnostics import BAD_VALUE, InputError, KeyPath, Log, Rule, dotted, whole_file
from promsmith.families.mrs3000.settings.rows import existing, name_of, rows_in
from promsmith.kit.scope import Scope
from promsmith.prose import quoted
from promsmith.source.document import read_data_file
from promsmith.source.files import File
from promsmith.source.scalars import Hex, Many, Number, Scalar, Words
from promsmith.source.secrets import Environment
from promsmith.source.sections import Section
from promsmith.source.validation import Origin, validate
from promsmith.units import Choice

BAD_LAYOUT = Rule(
    "bad-layout", "A layout's parts overlap or do not fit in the chip.", allowable=False
)
PROVISIONAL = "provisional"

_ByteAddress = Annotated[Hex, Number(0, 0xFFFF, Hex)]
_Length = Annotated[int, Number(1, 0x10000)]


class NumberRange(Scalar):
    def parse(self, text: str) -> range:
        match = re.fullmatch(r"([0-9]{1,2})(?: *- *([0-9]{1,2}))?", text.strip())
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(
                BAD_VALUE, f"{quoted(text)} is not a range", f"write {self.describe()}"
            )
        return range(int(match[1]), int(match[2] or match[1]) + 1)

    def describe(self) -> str:
        return "a number, or a range such as 9-23"


class BitOrder(Choice):
    HIGH_FIRST = "high-first"
    LOW_FIRST = "low-first"


class Method(Choice):
    SUM8 = "sum8"
    NEGATED_SUM8 = "negated-sum8"
    INVERTED_SUM8 = "inverted-sum8"
    XOR8 = "xor8"
    SUM16_HIGH_FIRST = "sum16-high-first"
    SUM16_LOW_FIRST = "sum16-low-first"

    @property
    def length(self) -> int:
        return 2 if "16" in self else 1


class Tables(Section):
    area: Annotated[int, Number(1, 3)]
    """The area of these tables."""
    tabs: Annotated[range, NumberRange()]
    """The TABs."""
    rows: Annotated[range | None, NumberRange()] = None
    """The ROWs of each TAB. The default is all ROWs."""
    address: _ByteAddress
    """The first byte of the first TAB."""
    stride: _Length | None = None
    """Bytes from one TAB to the next. By default, each TAB starts at the next free byte."""
    bits: Many[Annotated[int, Number(1, 8)]] = [8]
    """The width of each row. A list repeats."""
    order: BitOrder = BitOrder.HIGH_FIRST
    """The end of the byte at which the first of several rows is stored."""


class Calls(Section):
    address: _ByteAddress
    """The address of the first entry. An entry is the function, address and field, with two digits
    in each byte, padded with F to whole bytes. A free entry is all FF."""
    length: _Length
    """Bytes for all entries."""
    sizes: _ByteAddress | None = None
    """The address of two bytes that give the number of digits in an address and in a field."""


class Checksum(Section):
    area: Annotated[int, Number(1, 4)]
    """The area that the checksum protects. It is used in messages."""
    first: _ByteAddress
    """The first byte that is summed."""
    last: _ByteAddress
    """The last byte that is summed."""
    address: _ByteAddress
    """The address of the checksum itself."""
    method: Method
    """How the checksum is computed."""


class ChipLayout(Section):
    size: _Length
    """Bytes in the chip."""
    tables: list[Tables] = []
    """Where the rows are stored."""
    calls: Calls | None = None
    """Where area 4 is stored."""
    checksums: list[Checksum] = []
    """The checksums, which are computed in this order."""


class LayoutFile(Section):
    name: Annotated[str, Words(24, "abcdefghijklmnopqrstuvwxyz0123456789-", "a-z, 0-9 and -")]
    """The name in the S0 header. Keep `provisional` in it until a unit has confirmed the layout."""
    panel: ChipLayout
    """The line panel's EEPROM: areas 2 to 4."""
    unit: ChipLayout
    """Each control unit's EEPROM: area 1."""


Bits = list[tuple[int, int]]
"""The address and mask of each bit of a row, the most significant first."""


def value_in(data: Sequence[int] | Mapping[int, int], bits: Bits) -> int:
    """Read a row's value from the bytes that hold its bits."""
    return sum(bool(data[at] & bit) << weight for weight, (at, bit) in enumerate(reversed(bits)))


def row_bits(tables: Tables) -> Iterator[tuple[int, Bits]]:
    """Place the rows of one entry, or raise `InputError` for a row that does not exist."""
    start = int(tables.address)
    for tab in tables.tabs:
        first = 8 * start
        rows = tables.rows or range(1, rows_in(tables.area, tab) + 1)
        for row, width in zip(rows, cycle(tables.bits or [8]), strict=False):
            span = range(first, first + width)
            if tables.order is BitOrder.HIGH_FIRST:
                bits = [(bit // 8, 0x80 >> bit % 8) for bit in span]
            else:
                bits = [(bit // 8, 1 << bit % 8) for bit in reversed(span)]
            yield existing(tables.area, tab, row).address, bits
            first += width
        start = start + tables.stride if tables.stride else (first + 7) // 8


@dataclass(frozen=True)
class Placement:
    chip: ChipLayout
    rows: dict[int, Bits]
    addresses: frozenset[int]
    """Every byte that the layout explains."""

    @property
    def fingerprint(self) -> str:
        """Tell apart two layouts of one name, such as a copy and its corrected version."""
        calls = self.chip.calls
        area_4 = calls and [
            int(number or 0) for number in (calls.address, calls.length, calls.sizes)
        ]
        return f"{zlib.crc32(repr((sorted(self.rows.items()), area_4)).encode()):08X}"


@dataclass(frozen=True)
class Layout:
    name: str
    panel: Placement
    unit: Placement

    @property
    def provisional(self) -> bool:
        return PROVISIONAL in self.name


def layout_of(path: str | None, scope: Scope) -> Layout:
    """Read the layout at this path or else the built-in one, or raise `InputError`."""
    return read_layout(scope.read(path, "layout"), scope.log) if path else built_in()


@cache
def built_in() -> Layout:
    path = Path(__file__).with_name(f"{PROVISIONAL}.yaml")
    return read_layout(File(path.name, path.read_bytes()), Log())


def read_layout(file: File, log: Log) -> Layout:
    """Read a layout file, or raise `InputError`. Its faults go into the log."""
    tree = read_data_file(file, log)
    errors, origin = log.errors, Origin(tree, tree.at)
    written = validate(LayoutFile, origin, log, Environment()).settings
    if written is None or log.errors > errors:
        message, help = "this layout cannot be used", "fix the layout's errors first"
        raise InputError(BAD_LAYOUT, message, help, whole_file(file.name))
    panel, unit = (_Placer(getattr(written, key), key, origin).place() for key in ("panel", "unit"))
    return Layout(written.name, panel, unit)


class _Placer:
    def __init__(self, chip: ChipLayout, key: str, origin: Origin) -> None:
        self.chip, self.key, self.origin = chip, key, origin
        self.rows: dict[int, Bits] = {}
        self.taken: dict[int, list[tuple[int, KeyPath]]] = {}
        self.path: KeyPath = ()

    def place(self) -> Placement:
        try:
            self._place_all()
        except InputError as error:
            error.at = self.origin.locate(self.path)
            raise
        return Placement(self.chip, self.rows, frozenset(self.taken))

    def _place_all(self) -> None:
        for index, tables in enumerate(self.chip.tables):
            self.path = (self.key, "tables", index)
            self._tables(tables)
        if calls := self.chip.calls:
            self.path = (self.key, "calls")
            self._check_area(4)
            self._take_bytes(calls.address, calls.length)
            if calls.sizes is not None:
                self._take_bytes(calls.sizes, 2)
        for index, checksum in enumerate(self.chip.checksums):
            self.path = (self.key, "checksums", index)
            self._take_bytes(checksum.address, checksum.method.length)
            inside = checksum.first - checksum.method.length < checksum.address <= checksum.last
            if inside or not checksum.first <= checksum.last < self.chip.size:
                help = (
                    "'first' to 'last' must be a range inside the chip, and 'address' must be "
                    "outside that range"
                )
                raise InputError(BAD_LAYOUT, "this checksum's range is not valid", help)
            if any(
                earlier.first <= checksum.address <= earlier.last
                for earlier in self.chip.checksums[:index]
            ):
                message = (
                    "an earlier checksum includes this checksum's address, so it would be out of "
                    "date"
                )
                raise InputError(BAD_LAYOUT, message, "list this checksum first")

    def _check_area(self, area: int) -> None:
        if (area == 1) != (self.key == "unit"):
            message = f"area {area} is not in the {self.key}"
            raise InputError(
                BAD_LAYOUT, message, "a unit stores area 1, and the panel stores the others"
            )

    def _tables(self, tables: Tables) -> None:
        self._check_area(tables.area)
        for row, bits in row_bits(tables):
            if row in self.rows:
                raise InputError(
                    BAD_LAYOUT, f"row {name_of(row)} is placed twice", "remove one of the entries"
                )
            self.rows[row] = bits
            for address in {bits[0][0], bits[-1][0]}:
                self._take(address, sum(mask for at, mask in bits if at == address))

    def _take_bytes(self, start: int, length: int) -> None:
        for address in range(start, start + length):
            self._take(address, 0xFF)

    def _take(self, address: int, mask: int) -> None:
        if address >= self.chip.size:
            raise InputError(
                BAD_LAYOUT,
                "this entry runs past the end of the chip",
                "correct its address, or the chip's 'size'",
            )
        owners = self.taken.setdefault(address, [])
        for other_mask, other in owners:
            if other_mask & mask:
                where = f"{dotted(other)} ({self.origin.locate(other)})"
                raise InputError(
                    BAD_LAYOUT,
                    f"this overlaps {where} at 0x{address:04X}",
                    "move one of the two entries",
                )
        owners.append((mask, self.path))
