"""Opens each table that a site names, once, from any kind of file."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING

from promsmith.diagnostics import (
    BAD_FILE,
    MISSING_KEY,
    UNDEFINED,
    InputError,
    Log,
    diagnose,
    whole_file,
)
from promsmith.prose import listed, quoted, squashed
from promsmith.source.encodings import source_file
from promsmith.source.files import File
from promsmith.source.nodes import WORKBOOK_SUFFIXES, Table, TableFile, Text, Unreadable
from promsmith.source.nulls import NullRemover
from promsmith.source.sections import Shape
from promsmith.source.tables.csv_reader import read_csv
from promsmith.source.tables.grid import GridRow
from promsmith.source.tables.likeness import POSSIBLE_ROW
from promsmith.source.tables.options import read_options
from promsmith.source.tables.records import TableContents, read_records
from promsmith.source.tables.sorting import contains_table, continues_table, has_similar_rows
from promsmith.source.tables.vocabulary import Vocabulary
from promsmith.source.yaml_reader import Budget

if TYPE_CHECKING:
    from promsmith.source.tables.workbook import Workbook

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


class OpenTable(TableFile):
    """A table's file, with the reader of the site that names it."""

    __slots__ = ("reader",)
    reader: TableReader


class TableReader:
    def __init__(
        self,
        open_file: Callable[[Text], File],
        budget: Budget,
        nulls: NullRemover,
        site_format: Callable[[], int],
    ) -> None:
        self._open_file, self.budget, self.nulls = open_file, budget, nulls
        self._read: dict[object, tuple[TableContents, Log]] = {}
        self._workbooks: dict[str, Workbook] = {}
        self._site_format = site_format
        self._sheets_in_use: set[tuple[str, str]] = set()
        """The (file name, sheet) pairs that some setting of the site may read."""

    def table_at(self, setting: Text, path: Text, options: Table) -> OpenTable:
        table = OpenTable(path, path.at)
        table.setting, table.options, table.reader, table.rows = setting, options, self, None
        self._sheets_in_use.add(_sheet_key(path, str(options.find("sheet") or setting)))
        return table

    def read(
        self, table: TableFile, shape: Shape | None, log: Log, device: str = ""
    ) -> TableContents:
        """Return a table's contents for a setting of this shape. Faults go to the log."""
        identity = (
            table.at.file.name,
            str(table.setting),
            str(table),
            repr(table.options),
            id(shape),
        )
        if identity not in self._read:
            own = Log()
            self._read[identity] = self._records(table, shape, own), own
        records, findings = self._read[identity]
        for finding in findings:
            log.add(finding, device)
        table.rows = records.tree
        return records

    def _records(self, table: TableFile, shape: Shape | None, log: Log) -> TableContents:
        try:
            if options := read_options(table, log):
                vocabulary, file = Vocabulary(shape, options), self._open_file(table)
                rows = self._rows(file, vocabulary, log)
                return read_records(
                    rows, vocabulary, whole_file(file.name), log, self.budget, self._site_format()
                )
        except InputError as error:
            log.add(error.diagnostic(table.at))
        return TableContents(Unreadable(table.at))

    def _rows(self, file: File, vocabulary: Vocabulary, log: Log) -> list[GridRow]:
        """Read a workbook or a text file. A workbook is recognised even under another suffix."""
        is_named_workbook = file.name.lower().endswith(WORKBOOK_SUFFIXES)
        if is_named_workbook or file.data.startswith((_ZIP, _COMPOUND_FILE)):
            book = self._workbook(file)
            rows = book.rows(title := _sheet(book, vocabulary))
            if not vocabulary.options.sheet:
                _check_other_sheets(book, title, vocabulary, self._sheets_in_use, log)
            return rows
        if sheet := vocabulary.options.sheet:
            message = f"{file.name} is a text file, which has no sheets"
            raise InputError(BAD_FILE, message, "remove 'sheet', or name the workbook", sheet.at)
        text = replace(source_file(*file), is_table=True)
        return read_csv(text, vocabulary.header_rank)

    def _workbook(self, file: File) -> Workbook:
        from promsmith.source.tables import workbook  # openpyxl is slow to import

        if file.data.startswith(_COMPOUND_FILE):
            what = "an Excel 97-2003 workbook (.xls), or one with a password"
            raise workbook.other_format(file.name, what)
        if file.name.lower().endswith((".xls", ".ods")) and not file.data.startswith(_ZIP):
            raise workbook.other_format(file.name, f"an {file.name[-4:].lower()} file")
        if file.name not in self._workbooks:
            self._workbooks[file.name] = workbook.Workbook(file)
        return self._workbooks[file.name]


def _sheet(book: Workbook, vocabulary: Vocabulary) -> str:
    """Return the sheet to read.

    That is the sheet that the site names, or the one named after the setting, or the only one with
    a table.
    """
    options = vocabulary.options
    wanted = options.sheet or vocabulary.table
    titles = book.titles if options.sheet else book.visible_titles
    named = [title for title in titles if title == wanted]
    named = named or [title for title in titles if squashed(title) == squashed(wanted)]
    if len(named) == 1:
        return named[0]
    if options.sheet:
        message = f"{book.name} has no sheet {quoted(wanted)}"
        help = f"choose from {listed(map(quoted, titles), 'or', 20)}"
        raise InputError(UNDEFINED, message, help, options.sheet.at)
    filled = [title for title in titles if book.rows(title)] or titles
    tables = [title for title in filled if contains_table(book.rows(title), vocabulary)] or filled
    if len(tables) == 1:
        return tables[0]
    if not tables:
        raise InputError(BAD_FILE, f"{book.name} has no visible worksheet", "name another file")
    message = f"{book.name} has several sheets: {listed(map(quoted, tables), most=20)}"
    paste = options.lines_with(sheet=tables[0])
    raise InputError(MISSING_KEY, message, "name the sheet to read, like this:", paste=paste)


def _sheet_key(path: str, title: str) -> tuple[str, str]:
    return PureWindowsPath(path).name, squashed(title)


def _check_other_sheets(
    book: Workbook, title: str, vocabulary: Vocabulary, in_use: set[tuple[str, str]], log: Log
) -> None:
    """Warn about other sheets, including hidden ones, that may contain more rows of the table."""

    def may_continue(other: str) -> bool:
        try:
            rows, own = book.rows(other), book.rows(title)
            return continues_table(rows, own, vocabulary) or (
                _sheet_key(book.name, other) not in in_use
                and has_similar_rows(rows, own, vocabulary)
            )
        except InputError:
            return True  # an unreadable sheet may contain rows

    if others := [sheet for sheet in book.titles if sheet != title and may_continue(sheet)]:
        message = (
            f"only the sheet {quoted(title)} of {book.name} is read, although "
            f"{listed(map(quoted, others), most=6)} may contain more rows of the table"
        )
        help = (
            "move the rows to the sheet that is read; or, to leave them out, name the sheet like "
            "this:"
        )
        options = vocabulary.options
        paste = options.lines_with(sheet=title)
        log.add(diagnose(POSSIBLE_ROW, options.file.at, message, help, paste=paste))
