"""Area, TAB and ROW: the only addresses that the manual gives, and what an operator keys in."""

import re
from collections.abc import Iterable, Iterator

from promsmith.diagnostics import OUT_OF_RANGE, InputError
from promsmith.memory.image import Image
from promsmith.memory.places import Place

TAB = 100
"""The distance from one TAB to the next, in an image of rows."""
_AREA = 100 * TAB
_ROW = re.compile(r"([0-9]{1,2})[ ./:-]+([0-9]{1,3})(?:[ ./:-]+([0-9]{1,3}))?")

# For each area, the last TAB of each run of equally long tables, and their number of rows.
_LENGTHS = {
    1: {9: 7, 19: 5, 20: 2, 21: 8, 22: 1, 28: 6, 29: 2, 30: 1},
    2: {1: 8, 4: 1, 5: 99, 6: 1, 8: 15, 23: 16, 75: 1, 77: 12, 81: 1, 82: 5, 93: 8, 94: 10, 95: 2},
    3: {1: 1, 8: 5, 12: 6, 27: 16, 28: 1, 44: 3, 46: 1, 78: 56, 79: 1},
}


class Row(Place):
    """`count` rows of one TAB."""

    __slots__ = ()

    def __init__(self, area: int, tab: int, row: int = 1, count: int = 1) -> None:
        Place.__init__(self, area * _AREA + tab * TAB + row, count)

    def __str__(self) -> str:
        last = f"-{self.address % TAB + self.length - 1:02d}" if self.length > 1 else ""
        return name_of(self.address) + last


def parts_of(address: int) -> tuple[int, int, int]:
    return address // _AREA, address // TAB % TAB, address % TAB


def name_of(address: int) -> str:
    return "{} {:02d} {:02d}".format(*parts_of(address))


def rows_in(area: int, tab: int) -> int:
    """Count a table's rows, or raise `InputError` for one that does not exist."""
    if area not in _LENGTHS:
        raise InputError(OUT_OF_RANGE, f"area {area} has no TABs", "the areas with rows are 1 to 3")
    lengths = _LENGTHS[area]
    if not 1 <= tab <= max(lengths):
        raise InputError(
            OUT_OF_RANGE, f"area {area} has no TAB {tab}", f"its TABs are 1 to {max(lengths)}"
        )
    return lengths[min(last for last in lengths if last >= tab)]


def existing(area: int, tab: int, row: int, count: int = 1) -> Row:
    last = rows_in(area, tab)
    if not 1 <= row <= row + count - 1 <= last:
        missing = row if not 1 <= row <= last else last + 1
        message = f"area {area} TAB {tab} has no ROW {missing}"
        raise InputError(OUT_OF_RANGE, message, f"its rows are 1 to {last}, in decimal")
    return Row(area, tab, row, count)


def row_named(text: str, count: int = 1) -> Row | None:
    """Read a row such as `2 05 17`. `2 05` is the whole TAB."""
    match = _ROW.fullmatch(text.strip())
    if not match:
        return None
    area, tab = int(match[1]), int(match[2])
    if match[3] is None:
        return Row(area, tab, 1, rows_in(area, tab))
    return existing(area, tab, int(match[3]), count)


def rows_of(image: Image) -> dict[int, int]:
    return {address: image.data[address] for address in image.addresses()}


def image_of(rows: dict[int, int]) -> Image:
    image = Image(4 * _AREA)
    for address, byte in rows.items():
        image.underlay(Place(address), bytes([byte]))
    return image


def runs(addresses: Iterable[int], longest: int = TAB) -> Iterator[list[int]]:
    """Sort addresses into runs of consecutive addresses."""
    run: list[int] = []
    for address in sorted(addresses):
        if run and (address != run[-1] + 1 or len(run) == longest):
            yield run
            run = []
        run.append(address)
    if run:
        yield run


def spans(addresses: Iterable[int]) -> list[str]:
    """Name the runs of these rows, such as `2 10 02-08`."""
    return [str(Row(*parts_of(run[0]), len(run))) for run in runs(addresses)]
