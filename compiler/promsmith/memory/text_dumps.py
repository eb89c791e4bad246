"""Reads hex listings, and recognises the text formats that promsmith does not read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

_ADDRESS = re.compile(r"(?:0X|\$)?([0-9A-F]{2,8})H?(?:(?P<colon> ?:)\s*|\s+|$)")
_GROUP = re.compile(r"(?:0X|\$)?((?:[0-9A-F]{2})+)")
_GAP = re.compile(r"\s{2,}|\t|\s[|>;#]")
_ROW_START = re.compile(r"(?:0X|\$)?[0-9A-F]{3,8}H?[:\s]+\w{1,4}(?:[\s,]+\w{1,4}){3}")
_FORMS = {
    "a Tektronix hex file": re.compile(r"/[0-9A-F]{8,}"),
    "an extended Tektronix hex file": re.compile(r"%[0-9A-F]{2}[368][0-9A-F]{2}\S+"),
    "a MOS Technology hex file": re.compile(r";[0-9A-F]{10,}"),
    "a TI-TXT file": re.compile(r"@[0-9A-F]{4,8}"),
    "an ASCII-Hex file": re.compile(r"\W*\$A[0-9A-F]{4,8}[,.].*"),
}


class ListingError(Exception):
    """A line of a hex listing cannot be read reliably."""

    def __init__(self, line: int, fault: str) -> None:
        super().__init__(line, fault)
        self.line, self.fault = line, fault


@dataclass(frozen=True)
class _ListingRow:
    line: int
    address: str
    """As written, since only the nearby rows show its base. Empty if there is none."""
    groups: list[str]
    has_colon: bool = False
    follows_repeat: bool = False

    @property
    def data(self) -> bytes:
        return bytes.fromhex("".join(self.groups))


def form_of(lines: Sequence[str]) -> str:
    """Name the format of these upper-case lines, if it is a known but unsupported one."""
    return next((name for name, row in _FORMS.items() if any(map(row.fullmatch, lines))), "")


def read_listing(lines: Sequence[str]) -> Iterator[tuple[int, int, bytes]]:
    """Return a listing's rows as line number, address and bytes. Other text has no rows.

    The lines are in upper case. Raises `ListingError`.
    """
    rows = _rows(lines)
    base = max((16, 8, 10), key=lambda base: _consecutive_rows(rows, base))
    address, last = 0, b""
    for row in rows:
        start = _number(row.address, base) if row.address else address
        if start is None:
            raise ListingError(row.line, "has an address that does not follow from the others")
        if row.follows_repeat:
            count, rest = divmod(start - address, len(last) or 1)
            if rest or count < 1 or not last:
                raise ListingError(row.line, "does not follow from the '*' above it")
            yield from ((row.line, at, last) for at in range(address, start, len(last)))
        address, last = start + len(row.data), row.data
        yield row.line, start, last


def _rows(lines: Sequence[str]) -> list[_ListingRow]:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line]
    bare = [_ListingRow(number, "", _groups(line) or []) for number, line in filled]
    widths = {len(group) for row in bare[:-1] for group in row.groups}
    is_bare = len(widths) <= 1 and not widths & {4, 6, 8}  # which could be addresses
    parsed = bare if is_bare and _is_most(bare) else [_addressed(*pair) for pair in filled]
    if not _is_most(parsed):
        return []
    numbers = [row.line for row in parsed if row.groups]
    rows: list[_ListingRow] = []
    repeat = 0
    for row in parsed:
        text = lines[row.line - 1]
        # Any other words above or below the rows are a title or a sum.
        must_be_row = numbers[0] < row.line < numbers[-1] or _ROW_START.match(text)
        if text == "*":
            repeat = row.line
        elif row.groups or (row.address and row is parsed[-1]):  # the last may give the length
            _check_byte_order(row)
            rows.append(replace(row, follows_repeat=bool(repeat)))
            repeat = 0
        elif must_be_row and not text.startswith((";", "#")):
            raise ListingError(row.line, "is not a complete row")
    if repeat:
        raise ListingError(repeat, "does not say how often the row above is repeated")
    return rows


def _is_most(rows: list[_ListingRow]) -> bool:
    return sum(bool(row.groups) for row in rows) * 3 > len(rows)


def _addressed(number: int, line: str) -> _ListingRow:
    found = _ADDRESS.match(line)
    if not found or (len(found[1]) < 3 and not found["colon"]):
        return _ListingRow(number, "", [])
    rest = line[found.end() :]
    for gap in _GAP.finditer(rest):
        groups = _groups(rest[: gap.start()])
        if groups and _is_margin(rest[gap.start() :].strip(), bytes.fromhex("".join(groups))):
            return _ListingRow(number, found[1], groups, bool(found["colon"]))
    groups = _groups(rest)
    return (
        _ListingRow(number, "", [])
        if groups is None
        else _ListingRow(number, found[1], groups, bool(found["colon"]))
    )


def _groups(text: str) -> list[str] | None:
    """Return a text's runs of hex digits, or None if it contains anything else."""
    found = [_GROUP.fullmatch(word) for word in re.findall(r"[^\s,-]+", text)]
    groups = [match[1] for match in found if match]
    return groups if len(groups) == len(found) and len(set(map(len, groups[:-1]))) <= 1 else None


def _is_margin(text: str, data: bytes) -> bool:
    """Tell whether the end of a row is a comment, or shows its bytes again as characters."""
    shown = "".join(chr(byte) for byte in data if 0x20 < byte < 0x7F).upper()
    if _groups(text):
        return text.replace(" ", "") == shown and len(shown) + data.count(b" ") == len(data)
    remaining = iter(text)
    fits = sum(map(str.isascii, text)) <= len(data) + 2  # with a bar at either end
    return text.startswith((";", "#")) or (
        fits and all(character in remaining for character in shown)
    )


def _check_byte_order(row: _ListingRow) -> None:
    """`hexdump`, `od` and `xxd -e` print words with their bytes swapped, and do not say so."""
    width = len(row.groups[0]) if len(row.groups) > 1 else 2
    if row.address and width > (4 if row.has_colon else 2):
        raise ListingError(row.line, f"has words of {width} digits, in an unknown byte order")


def _number(digits: str, base: int) -> int | None:
    try:
        return int(digits, base)
    except ValueError:
        return None


def _consecutive_rows(rows: list[_ListingRow], base: int) -> int:
    """Count the rows that start where the last one ends, if addresses are in this base."""
    starts = ((_number(row.address, base), row) for row in rows)
    return sum(
        start is not None and start + len(row.data) == following
        for (start, row), (following, _) in pairwise(starts)
    )
