"""The rows of an .xlsx workbook's sheets. Only a site that names a workbook imports this."""

import io
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from promsmith import limits
from promsmith.diagnostics import BAD_FILE, InputError, Location, SourceFile, whole_file
from promsmith.prose import quoted
from promsmith.source.encodings import plain_text
from promsmith.source.files import File
from promsmith.source.nodes import Cell
from promsmith.source.scalars import RETYPE_AS_TEXT
from promsmith.source.tables.grid import GridRow, OverlongCell, UnusableCell, error_value

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14
_CHANGING_WARNINGS = threading.Lock()
"""Without this lock, one thread could restore warning filters that another has changed."""
_KEPT_DIGITS = 15
"""A spreadsheet keeps and shows this many digits of a number. Any further ones are float noise."""
_BETWEEN_CELLS = " | "
_UNIT_IN_FORMAT = re.compile(r'[#0.,]+[\\ ]*" ?([kM]?Hz|m?s|min|dB)"')
_PICTURE = re.compile(r"(?:^|/)(?:media|embeddings)/|\.(?:svg|png|jpe?g|emf|wmf)$", re.IGNORECASE)
_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode(),
}
"""Excel's "Strict Open XML" stores cells in the same way, but openpyxl does not know its
namespaces.
"""
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument spreadsheet (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
}


class _Stored(NamedTuple):
    """A cell's content, as text."""

    text: str
    kind: str = "value"
    """`value`, or why the cell cannot be used: `error`, `formula`, `date` or `long number`."""


class _SheetParser(WorkSheetParser):
    """Tells a formula with no stored result from an empty cell, in one pass.

    openpyxl's public readers fill in every cell of a gap or a merged range, so that a tiny file
    could take gigabytes. This parser, which they are built on, yields only what the file stores.
    """

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        is_blank = cell["value"] is None and cell["data_type"] != "str"
        if is_blank and (formula := element.find(FORMULA_TAG)) is not None:
            cell.update(value=f"={formula.text or ''}", data_type="f")
        return cell


class Workbook:
    def __init__(self, file: File) -> None:
        self.name = file.name
        with self._reading():
            book = openpyxl.load_workbook(_plain_archive(file), read_only=True, keep_links=False)
            self._sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
        self.titles = list(self._sheets)
        self.visible_titles = [
            title for title in self.titles if self._sheets[title].sheet_state == "visible"
        ]
        self._rows: dict[str, list[GridRow]] = {}
        self._cell_count = 0

    def rows(self, title: str) -> list[GridRow]:
        """Return a sheet's rows that are not empty, including hidden and filtered rows."""
        if title not in self._rows:
            with self._reading():
                self._rows[title] = _located(self.name, title, self._stored(self._sheets[title]))
        return self._rows[title]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with _CHANGING_WARNINGS, warnings.catch_warnings():
                # openpyxl warns about features that it could not save again.
                warnings.filterwarnings("ignore", module="openpyxl")
                yield
        except InputError:
            raise
        except Exception:  # zipfile and openpyxl raise many types of error for a damaged file
            message = "this file is damaged, or is not an .xlsx workbook"
            help = "open it in a spreadsheet program, and save it as .xlsx or .csv"
            raise InputError(BAD_FILE, message, help, whole_file(self.name)) from None

    def _stored(self, sheet: Any) -> dict[tuple[int, int], _Stored]:
        """Return the filled cells by row and column. A merged cell counts in each of its rows."""
        book, cells = sheet.parent, {}
        with sheet._get_source() as source:
            parser = _SheetParser(
                source, sheet._shared_strings, True, book.epoch, book._date_formats
            )
            for _, row in parser.parse():
                for cell in (
                    ReadOnlyCell(sheet, **fields) for fields in row if fields["value"] is not None
                ):
                    if (stored := _as_text(cell)).text:
                        self._count(1)
                        cells[cell.row, cell.column] = stored
        merges: Any = parser.merged_cells
        for merged in merges.mergeCell if merges else ():
            if first := cells.get((merged.min_row, merged.min_col)):
                self._count(merged.max_row - merged.min_row)
                for number in range(merged.min_row, merged.max_row + 1):
                    cells[number, merged.min_col] = first
        return cells

    def _count(self, cells: int) -> None:
        self._cell_count += cells
        limits.CELLS.enforce(self._cell_count, whole_file(self.name))


def other_format(name: str, what: str) -> InputError:
    help = (
        "open the file, choose Save As, and pick Excel workbook (.xlsx) or CSV; then name the "
        "new file in the site"
    )
    return InputError(BAD_FILE, f"this is {what}, which cannot be read", help, whole_file(name))


def _plain_archive(file: File) -> io.BytesIO:
    """Return a checked copy without the pictures, in the usual form of .xlsx."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive, zipfile.ZipFile(copy, "w") as plain:
        parts = [part for part in archive.infolist() if not _PICTURE.search(part.filename)]
        # zipfile never unpacks more than a part's declared size.
        limits.UNPACKED_SIZE.enforce(sum(part.file_size for part in parts), whole_file(file.name))
        for part in parts:
            if part.filename in _OTHER_FORMATS:
                raise other_format(file.name, _OTHER_FORMATS[part.filename])
            data = archive.read(part)
            if b"<!ENTITY" in data.replace(b"\0", b""):
                raise ValueError("entities would unpack past the limit")
            for strict, usual in _STRICT_NAMESPACES.items():
                data = data.replace(strict, usual)
            plain.writestr(part.filename, data)
    return copy


def _as_text(cell: Any) -> _Stored:
    value = cell.value
    if cell.data_type in ("e", "f"):
        return _Stored(str(value), "error" if cell.data_type == "e" else "formula")
    if isinstance(value, datetime | date | time | timedelta):
        return _Stored(str(value).removesuffix(" 00:00:00"), "date")
    if isinstance(value, bool):
        return _Stored(str(value).upper())
    if isinstance(value, int | float):
        if abs(value) >= 10**_KEPT_DIGITS:
            return _Stored(str(value), "long number")
        return _Stored(_number(Decimal(f"{value:.{_KEPT_DIGITS}g}"), cell.number_format))
    return _Stored(plain_text(unescape(str(value))).strip())


def _number(value: Decimal, number_format: str) -> str:
    """Write a number in full, with the leading zeros or the unit that its format shows."""
    if number_format.endswith("0%"):
        return f"{value.scaleb(2):f} %"
    if unit := _UNIT_IN_FORMAT.fullmatch(number_format):
        return f"{value:f} {unit[1]}"
    return f"{value:f}".zfill(0 if number_format.strip("0") else len(number_format))


def _located(name: str, title: str, stored: dict[tuple[int, int], _Stored]) -> list[GridRow]:
    """Give each cell its place, and each row a line of text for messages to show."""
    file = SourceFile(name, is_table=True, sheet=title)
    rows: dict[int, dict[int, Cell]] = {}
    start = 1
    for (number, column), (text, kind) in sorted(stored.items()):
        if not 0 < number <= _MOST_ROWS:
            raise ValueError("no sheet has this row")
        start = start if number in rows else 1
        at = Location(file, number, start, len(text), f"{get_column_letter(column)}{number}")
        is_overlong = len(text) > limits.VALUE_LENGTH.most
        cell = OverlongCell.of(text, at) if is_overlong else _cell(Cell(text, at), kind)
        rows.setdefault(number, {})[column - 1] = cell
        start += len(cell) + len(_BETWEEN_CELLS)
    file.lines.extend([""] * max(rows, default=0))
    for number, cells in rows.items():
        file.lines[number - 1] = _BETWEEN_CELLS.join(cells.values()).replace("\n", " ")
    return [GridRow(cells, _MOST_COLUMNS) for cells in rows.values()]


def _cell(cell: Cell, kind: str) -> Cell:
    match kind:
        case "error":
            return error_value(cell)
        case "formula":
            help = "open the workbook in a spreadsheet program and save it, or type the value"
            return UnusableCell.because(
                cell, f"a formula with no stored result, {quoted(cell)}", help
            )
        case "date":
            return UnusableCell.because(cell, f"a date or a time of day, {cell}", RETYPE_AS_TEXT)
        case "long number":
            cause = f"a long number, of which a spreadsheet keeps only {_KEPT_DIGITS} digits"
            return UnusableCell.because(cell, cause, RETYPE_AS_TEXT)
    return cell
