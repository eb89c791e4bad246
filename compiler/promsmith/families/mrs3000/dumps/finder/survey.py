"""The evidence about one chip, and what has been placed in it so far."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from promsmith.families.mrs3000.dumps.finder.tables import Packing, Pattern
from promsmith.families.mrs3000.encoding.layout import Bits, Calls, Checksum, Tables, row_bits
from promsmith.families.mrs3000.encoding.packing import mismatch
from promsmith.families.mrs3000.settings.rows import Row, name_of, rows_in, runs

ChipBytes = Mapping[int, int]
LayoutItem = Tables | Calls | Checksum

TELLING = 7
"""The weight of a byte that matches, roughly in bits of evidence."""
CONVINCING = 30
"""A weight that no match reaches by chance, anywhere in a chip."""
FILLERS = (0x00, 0xFF)


@dataclass(frozen=True)
class Spot:
    """Where some TABs of a table may lie."""

    packing: Packing
    start: int
    """The table's first byte, whether or not that is among `tabs`."""
    tabs: range

    @property
    def extent(self) -> range:
        return self.packing.extent(self.start, self.tabs)

    @property
    def rows(self) -> dict[int, Bits]:
        entries = self.packing.entries(self.start, self.tabs)
        return {row: bits for entry in entries for row, bits in row_bits(entry)}

    def only(self, first: int, last: int) -> Spot:
        return replace(self, tabs=range(first, last + 1))

    def shared_bytes(self, other: Spot) -> int:
        own, others = self.extent, other.extent
        return max(0, min(own.stop, others.stop) - max(own.start, others.start))


class Survey:
    def __init__(self, dumps: Sequence[ChipBytes], size: int, read: Mapping[int, int]) -> None:
        self.dumps, self.data, self.size = dumps, dumps[-1], size
        self.read = read
        """The rows that were read off the display, at the time of the last dump."""
        self.rows: dict[int, Bits] = {}
        self.areas: dict[int, int] = {}
        """By address, the area of each byte that is placed."""
        self.items: list[tuple[LayoutItem, str]] = []
        """The layout's entries, each with its evidence."""
        self.doubts: list[str] = []

    @cached_property
    def changes(self) -> dict[int, int]:
        """Return, by address, the bits that are not the same in all dumps."""
        changes: dict[int, int] = {}
        for dump in self.dumps[:-1]:
            for at, byte in self.data.items():
                if flipped := byte ^ dump.get(at, byte):
                    changes[at] = changes.get(at, 0) | flipped
        return changes

    @cached_property
    def addresses(self) -> list[list[int]]:
        """Return, for each byte value, its addresses in the last dump."""
        addresses: list[list[int]] = [[] for _ in range(256)]
        for at, byte in self.data.items():
            addresses[byte].append(at)
        return addresses

    def unexplained(self) -> list[int]:
        return sorted(self.changes.keys() - self.areas.keys())

    def starts(self, pattern: Pattern, slack: int = 0) -> list[int]:
        """Return where a table may begin if at most `slack` bytes differ from the pattern."""
        get = self.data.get
        ordered = sorted(pattern.items(), key=lambda pair: pair[1][1] in FILLERS)
        # At least one of the first few bytes must match, and the index says where they do.
        hopeful = {
            address - at
            for at, (mask, value) in ordered[: slack + 1]
            for byte in range(256)
            if byte & mask == value
            for address in self.addresses[byte]
        }
        inside = range(-min(pattern), self.size - max(pattern))
        misses = dict.fromkeys(sorted(filter(inside.__contains__, hopeful)), 0)
        for at, (mask, value) in ordered:
            misses = {
                start: total
                for start, count in misses.items()
                if (total := count + ((byte := get(start + at)) is None or byte & mask != value))
                <= slack
            }
        return list(misses)

    def is_within_limits(self, spot: Spot, even_if_off: bool = False) -> bool:
        get, start = self.data.get, spot.start

        def is_off(switch: Bits | None) -> bool:
            return switch is not None and not any(get(start + at, 0) & bit for at, bit in switch)

        return all(
            get(start + guard.offset) in guard.passing or (not even_if_off and is_off(guard.switch))
            for guard in spot.packing.guards
            if guard.tab in spot.tabs
        )

    def is_free(self, spot: Spot) -> bool:
        """Tell whether a spot lies in the chip, and agrees with all that is placed."""
        extent = spot.extent
        if extent.start < 0 or extent.stop > self.size:
            return False
        if self.rows.keys().isdisjoint(spot.packing.rows):
            return self.areas.keys().isdisjoint(extent)
        return all(
            self.rows[row] == bits if row in self.rows else bits[0][0] not in self.areas
            for row, bits in spot.rows.items()
        )

    def adjoins(self, spot: Spot) -> bool:
        """Tell whether a spot touches the TAB before or after it, in the manual's order."""
        area, before = spot.packing.table.area, spot.tabs[0] - 1
        last = before and self.rows.get(Row(area, before, rows_in(area, before)).address)
        following = self.rows.get(Row(area, spot.tabs[-1] + 1).address)
        return bool(
            (last and last[0][0] + 1 == spot.extent.start)
            or (following and following[0][0] == spot.extent.stop)
        )

    def place(self, spot: Spot, evidence: str) -> None:
        """Place the TABs that are not placed yet, or raise `InputError` if one lies elsewhere."""
        fresh = []
        for tab in spot.tabs:
            one = spot.only(tab, tab)
            rows = one.rows
            if moved := [row for row, bits in rows.items() if self.rows.get(row, bits) != bits]:
                raise mismatch(f"row {name_of(moved[0])} is not where the earlier result has it")
            if self.rows.keys().isdisjoint(rows) and self.areas.keys().isdisjoint(one.extent):
                fresh.append(tab)
        for tabs in runs(fresh):
            part = spot.only(tabs[0], tabs[-1])
            what = f"{spot.packing.table.name}, TAB {span(tabs)}, at 0x{part.extent.start:04X}"
            for entry in part.packing.entries(part.start, part.tabs):
                self.add(entry, f"{what}: {evidence}")

    def add(self, item: LayoutItem, evidence: str) -> None:
        self.items.append((item, evidence))
        if isinstance(item, Tables):
            self.rows.update(row_bits(item))
        self.areas.update(dict.fromkeys(bytes_of(item), area_of(item)))


def span(numbers: Sequence[int]) -> str:
    return f"{numbers[0]}-{numbers[-1]}" if len(numbers) > 1 else str(numbers[0])


def area_of(item: LayoutItem) -> int:
    return 4 if isinstance(item, Calls) else item.area


def bytes_of(item: LayoutItem) -> Iterator[int]:
    if isinstance(item, Tables):
        yield from (at for _, bits in row_bits(item) for at, _ in bits)
    elif isinstance(item, Checksum):
        yield from range(item.address, item.address + item.method.length)
    else:
        yield from range(item.address, item.address + item.length)
        yield from () if item.sizes is None else (item.sizes, item.sizes + 1)


def weights(pattern: Pattern) -> dict[int, int]:
    """Weigh each byte of a pattern. Fillers and repeats are everywhere, so they count little."""
    return {
        at: 1
        if value in FILLERS or pattern.get(at - 1) == (mask, value)
        else min(TELLING, mask.bit_count())
        for at, (mask, value) in pattern.items()
    }
