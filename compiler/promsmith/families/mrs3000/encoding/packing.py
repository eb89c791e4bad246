"""Converts rows and calls to the bytes of a chip and back, using a layout."""

import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

from promsmith.diagnostics import InputError, Rule
from promsmith.families.mrs3000.encoding.layout import Calls, Checksum, Method, Placement, value_in
from promsmith.families.mrs3000.settings.calls import CallRecord, CallTable
from promsmith.families.mrs3000.settings.rows import runs

LAYOUT_MISMATCH = Rule(
    "layout-mismatch", "A chip's bytes do not match this layout.", allowable=False
)


@dataclass
class Packed:
    data: dict[int, int]
    zeroed: list[int] = field(default_factory=list)
    """Unknown rows that share a byte with known ones, and so are written as 0."""
    unplaced: list[int] = field(default_factory=list)
    """Rows that the layout omits, or gives too few bits."""
    calls_fit: bool = True
    unsummed: list[int] = field(default_factory=list)
    """The areas whose checksum includes a hole."""

    def segments(self) -> list[tuple[int, bytes]]:
        data = self.data
        return [(run[0], bytes(data[at] for at in run)) for run in runs(data, longest=len(data))]


@dataclass
class Contents:
    """One chip's contents. `calls` is None if the complete table is not known."""

    rows: dict[int, int]
    calls: list[CallRecord] | None = None
    sizes: CallTable | None = None
    chip: Mapping[int, int] = field(default_factory=dict)
    """The bytes that were read, including those that the layout does not explain."""


def pack(placement: Placement, contents: Contents) -> Packed:
    """Pack a chip's rows and calls, over the bytes that they were read from, if any."""
    packed = Packed(dict(contents.chip))
    data, rows = packed.data, contents.rows
    for row, value in rows.items():
        bits = placement.rows.get(row, [])
        if not bits or value >> len(bits):
            packed.unplaced.append(row)
            continue
        for weight, (address, mask) in enumerate(reversed(bits)):
            data[address] = data.get(address, 0) & ~mask | mask * (value >> weight & 1)
    # A byte with a value that does not fit is left out whole, rather than written wrong.
    for row in packed.unplaced:
        _erase(data, (address for address, _ in placement.rows.get(row, [])))
    fresh = data.keys() - contents.chip.keys()
    packed.zeroed = [
        row
        for row, bits in placement.rows.items()
        if row not in rows and (bits[0][0] in fresh or bits[-1][0] in fresh)
    ]
    if contents.calls is not None and contents.sizes:
        packed.calls_fit = _pack_calls(placement.chip.calls, contents.calls, contents.sizes, data)
    for checksum in placement.chip.checksums:
        result = checksum_of(checksum, data)
        if result is None:
            packed.unsummed.append(checksum.area)
            _erase(data, range(checksum.address, checksum.address + checksum.method.length))
        else:
            data.update(enumerate(result, checksum.address))
    return packed


def _erase(data: dict[int, int], addresses: Iterable[int]) -> None:
    for address in addresses:
        data.pop(address, None)


def _pack_calls(
    place: Calls | None, calls: Sequence[CallRecord], sizes: CallTable, data: dict[int, int]
) -> bool:
    if place is None:
        return not calls
    table = bytes.fromhex("".join(sorted(entry_of(call, sizes) for call in calls)))
    if len(table) > place.length:
        _erase(data, range(place.address, place.address + place.length))  # a dump's calls are stale
        return False
    data.update(enumerate(table.ljust(place.length, b"\xff"), place.address))
    if place.sizes is not None:
        data.update(enumerate((sizes.address_digits, sizes.field_digits), place.sizes))
    return True


def checksum_of(checksum: Checksum, data: Mapping[int, int]) -> bytes | None:
    """Compute a checksum, or return None if it includes a hole."""
    addresses = range(checksum.first, checksum.last + 1)
    if not all(address in data for address in addresses):
        return None
    values = [data[address] for address in addresses]
    total = sum(values)
    return {
        Method.SUM8: bytes([total % 256]),
        Method.NEGATED_SUM8: bytes([-total % 256]),
        Method.INVERTED_SUM8: bytes([~total % 256]),
        Method.XOR8: bytes([reduce(operator.xor, values)]),
        Method.SUM16_HIGH_FIRST: (total % 65536).to_bytes(2, "big"),
        Method.SUM16_LOW_FIRST: (total % 65536).to_bytes(2, "little"),
    }[checksum.method]


def mismatch(reason: str) -> InputError:
    help = (
        "give the layout that the dump was made with; 'promsmith layout' finds the layout of a "
        "real chip"
    )
    return InputError(LAYOUT_MISMATCH, f"these bytes do not fit the layout: {reason}", help)


def unpack(placement: Placement, data: Mapping[int, int], sizes: CallTable) -> Contents:
    """Unpack a chip, or raise `InputError`. `sizes` is used if the layout stores none."""
    if max(data, default=0) >= placement.chip.size:
        raise mismatch(f"they reach 0x{max(data):04X}, past the end of the chip")
    for checksum in placement.chip.checksums:
        result = checksum_of(checksum, data) or b""
        stored = [data.get(at, byte) for at, byte in enumerate(result, checksum.address)]
        if bytes(stored) != result:
            raise mismatch(f"the checksum of area {checksum.area} is wrong")
    rows = {
        row: value_in(data, bits)
        for row, bits in placement.rows.items()
        if all(address in data for address, _ in bits)
    }
    contents = Contents(rows, chip=data)
    place = placement.chip.calls
    if place and any(0 <= address - place.address < place.length for address in data):
        contents.sizes = sizes if place.sizes is None else _sizes(place.sizes, data)
        contents.calls = _unpack_calls(place, contents.sizes, data)
    return contents


def _sizes(address: int, data: Mapping[int, int]) -> CallTable:
    digits, field_digits = data.get(address, 0), data.get(address + 1, 0)
    if not (1 <= digits <= 9 and 1 <= field_digits <= 29):
        raise mismatch(f"0x{address:04X} does not contain the field sizes of area 4")
    return CallTable.from_values(address_digits=digits, field_digits=field_digits)


def entry_of(call: CallRecord, sizes: CallTable) -> str:
    """Return a call as the hex digits of its entry in area 4."""
    return (call.function + call.address + call.field).ljust(2 * sizes.entry_bytes, "F")


def call_in(entry: str, sizes: CallTable) -> CallRecord | None:
    """Read the hex digits of an entry in area 4, or return None if they are not a call."""
    match = re.fullmatch(f"([0-9A-E])([0-9A-E]{{{sizes.address_digits}}})([0-9A-E]+)F*", entry)
    return CallRecord(match[1], match[2], match[3]) if match else None


def _unpack_calls(place: Calls, sizes: CallTable, data: Mapping[int, int]) -> list[CallRecord]:
    step = sizes.entry_bytes
    calls = []
    for start in range(place.address, place.address + place.length - step + 1, step):
        digits = "".join(
            f"{data[at]:02X}" if at in data else "--" for at in range(start, start + step)
        )
        if call := call_in(digits, sizes):
            calls.append(call)
        elif digits.strip("F"):
            raise mismatch(f"0x{start:04X} contains neither a call nor a free entry")
    if len({call.key for call in calls}) < len(calls):
        raise mismatch("area 4 would contain the same address twice")
    return calls
