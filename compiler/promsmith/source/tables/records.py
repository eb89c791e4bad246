"""Turns a table's rows into the tree that the same settings would make in YAML."""

from dataclasses import dataclass, field

from promsmith.diagnostics import InputError, Location, Log, Rule
from promsmith.prose import counted, in_lines, quoted, squashed
from promsmith.source.nodes import Cell, Items, Node, Table, Text, Unreadable, merge
from promsmith.source.tables.bands import OTHER_BAND, hertz_in
from promsmith.source.tables.columns import ColumnKey, Columns, cells_by_column, warn_of_ignored
from promsmith.source.tables.extra_columns import RowCombiner
from promsmith.source.tables.grid import GridRow, UnusableCell
from promsmith.source.tables.headers import with_named_columns, with_one_header_row
from promsmith.source.tables.likeness import POSSIBLE_ROW, ValueSpotter
from promsmith.source.tables.markers import Export, ExportRow, RowRemark
from promsmith.source.tables.sorting import RowSorter, find_header
from promsmith.source.tables.suspicion import Suspicion
from promsmith.source.tables.values import ValueReader
from promsmith.source.tables.vocabulary import Vocabulary
from promsmith.source.yaml_reader import SYNTAX, Budget
from promsmith.units import Frequency

EMPTY_TABLE = Rule("empty-table", "A table has a header and no rows.", "warning", allowable=False)


@dataclass
class TableContents:
    """The contents of a table's file."""

    tree: Node
    vocabulary: Vocabulary | None = None
    columns: frozenset[str] = frozenset()
    """The settings that have a column."""
    remarks: list[RowRemark] = field(default_factory=list)
    frequencies: dict[int, list[int]] = field(default_factory=dict)
    """The radio frequencies of the rows that are kept, by line."""


def read_records(
    rows: list[GridRow],
    vocabulary: Vocabulary,
    file_at: Location,
    log: Log,
    budget: Budget,
    site_format: int,
) -> TableContents:
    """Return the rows as a mapping by their key column, or as a list where there is none."""
    header = find_header(rows, vocabulary)
    if header is None:
        help = f"name the columns in the first row, such as {', '.join(vocabulary.keys[:4])}"
        at = rows[0].at if rows else file_at
        raise InputError(SYNTAX, "this table has no header row", help, at)
    rows, header = with_one_header_row(rows, header, vocabulary)
    ignored = {index for index, cell in header.cells.items() if vocabulary.is_ignored(cell)}
    budget.spend(sum(len(row.cells.keys() - ignored) for row in rows), file_at)
    errors = log.errors
    data = RowSorter(header, vocabulary, site_format).data_rows(rows, log)
    if log.errors > errors:
        return TableContents(Unreadable(header.at))
    header = with_named_columns(header, vocabulary)
    reader = _RecordReader(header, vocabulary, log)
    export = vocabulary.export_of(header.cells.values())
    if export and _is_numbered_as(export, header, data):
        reader.add_exported(data, export)
    else:
        columns = Columns(header, data, vocabulary, log)
        if not columns.are_usable:
            return TableContents(Unreadable(header.at))
        reader.add_rows(data, columns)
    if not data:
        nothing = f"{vocabulary.table}: {'{}' if vocabulary.key else '[]'}"
        help = (
            "check that the file and sheet are right; if there should be no rows, write "
            f"'{nothing}'"
        )
        log.report(EMPTY_TABLE, header.at, "this table has a header and no rows", help)
    if reader.other_bands:
        _report_other_bands(reader, vocabulary, log)
    filled = frozenset(reader.columns)
    return TableContents(reader.tree, vocabulary, filled, reader.remarks, reader.frequencies)


def _is_numbered_as(export: Export, header: GridRow, data: list[GridRow]) -> bool:
    """Tell a real export from a list with the same headings but place names instead of numbers."""
    indexes = [i for i, cell in header.cells.items() if squashed(cell) == export.key_heading]
    keys = [row.cells[index] for row in data for index in indexes if index in row.cells]
    return not keys or any(key[0].isdigit() for key in keys)


def _report_other_bands(reader: "_RecordReader", vocabulary: Vocabulary, log: Log) -> None:
    options, lines = vocabulary.options, reader.other_bands
    message = (
        f"'band' leaves out {counted(len(lines), 'row')} of {options.file}, in {in_lines(lines)}"
    )
    rule = OTHER_BAND if reader.tree else EMPTY_TABLE
    help = f"only the rows from {options.band} are used"
    log.report(rule, options.file.at, message, help)


class _RecordReader:
    def __init__(self, header: GridRow, vocabulary: Vocabulary, log: Log) -> None:
        self._header, self._vocabulary, self._log = header, vocabulary, log
        self.tree = Table(header.at) if vocabulary.key else Items(header.at)
        self.columns: set[str] = set()
        self.remarks: list[RowRemark] = []
        self.frequencies: dict[int, list[int]] = {}
        self.other_bands: list[int] = []
        """The lines of the rows that `band` leaves out."""
        shapes = {key: setting.shape for key, setting in vocabulary.settings.items()}
        shapes |= vocabulary.extra_shapes
        self._frequency_keys = [key for key, shape in shapes.items() if shape.quantity is Frequency]
        self._values = ValueSpotter(vocabulary)
        self._doubted: set[int] = set()
        """The columns without a heading that already have a warning."""
        self._defaults = vocabulary.options.defaults.without()
        for key, value in self._defaults.items():
            if isinstance(value, Text):
                self._defaults[key] = ValueReader(vocabulary.shape_of(key)).normalised(value)

    def add_rows(self, rows: list[GridRow], columns: Columns) -> None:
        self.columns = {key.partition(".")[0] for key in columns.filled}
        settings = [self._setting(key, indexes, columns) for key, indexes in columns.filled.items()]
        extra = self._vocabulary.extra
        combiner = extra and RowCombiner(extra, self._header, columns, self._vocabulary, self._log)
        for row in rows:
            record, cells, log = self._new_record(row), row.cells, self._log
            for key, has_item_columns, readers in settings:
                values = []
                for index, reader in readers:
                    if index in cells:
                        values.append(reader.read(cells[index], log))
                if values:
                    value = Items(values[0].at, values) if has_item_columns else values[0]
                    (record.add_dotted if "." in key else record.add)(key, value, log)
            if self._is_in_band(record):
                row_key, merged = self._key_of(record), self._over_defaults(record)
                self._add(row_key, combiner.combined(merged, row) if combiner else merged)

    def _setting(
        self, key: str, indexes: list[int], columns: Columns
    ) -> tuple[Text, bool, list[tuple[int, ValueReader]]]:
        """Return a setting's key, whether each item has a column, and its columns in order."""
        meanings, shape = columns.meanings, self._vocabulary.shape_of(key)
        ordered = sorted(indexes, key=lambda index: meanings[index].part or 0)
        readers = [(index, ValueReader(shape, meanings[index].unit)) for index in ordered]
        located = ColumnKey.under(self._header.cells[ordered[0]], key, self._vocabulary.options)
        return located, meanings[ordered[0]].part is not None, readers

    def add_exported(self, rows: list[GridRow], export: Export) -> None:
        self.columns = set(self._vocabulary.keys)
        headings = {index: squashed(cell) for index, cell in self._header.cells.items()}
        self._check_foreign_columns(rows, export)
        for row in rows:
            record = self._new_record(row)
            exported = ExportRow(
                {headings[i]: cell for i, cell in row.cells.items() if i in headings}
            )
            try:
                for cell in row.cells.values():
                    if isinstance(cell, UnusableCell):
                        raise cell.error()
                settings = export.convert(exported)
            except InputError as error:
                self._log.add(error.diagnostic(row.at))
                continue
            for key, text in settings.items():
                value = text if isinstance(text, Cell) else Cell(text, row.at)
                record.add_dotted(Text(key, value.at), value, self._log)
            if not self._is_in_band(record):
                continue
            step = self._add(self._key_of(record), self._over_defaults(record))
            if step is not None:
                self.remarks += (remark._replace(path=(step,)) for remark in exported.remarks)

    def _check_foreign_columns(self, rows: list[GridRow], export: Export) -> None:
        """Warn about columns that someone has added to an export, if they may affect the device."""
        vocabulary = self._vocabulary
        for index, cells in cells_by_column(rows).items():
            heading = self._header.cells.get(index)
            if heading is None or squashed(heading) in export.headings:
                continue
            reason = Suspicion(vocabulary, {}).reason(heading, cells)
            if reason and not vocabulary.options.names_as_ignored(heading):
                warn_of_ignored(heading, reason, self._log)

    def _is_in_band(self, record: Table) -> bool:
        """Note a row's frequencies, and tell whether the table's `band` keeps the row."""
        cells = map(record.find, self._frequency_keys)
        found = [hertz for cell in cells if isinstance(cell, Text) and (hertz := hertz_in(cell))]
        band = self._vocabulary.options.band
        if band and band.excludes(found):
            self.other_bands.append(record.at.line)
            return False
        if found:
            self.frequencies[record.at.line] = found
        return True

    def _new_record(self, row: GridRow) -> Table:
        """Start a row's record, and report any cells that have no heading."""
        if not row.cells.keys() <= self._header.cells.keys():
            self._check_unheaded(row)
        return Table(row.at)

    def _check_unheaded(self, row: GridRow) -> None:
        may_ignore = self._header.width if self._vocabulary.options.ignores_others else 0
        unheaded = {i: cell for i, cell in row.cells.items() if i not in self._header.cells}
        self._check_left_out({i: cell for i, cell in unheaded.items() if i < may_ignore})
        for index, cell in unheaded.items():
            if index >= may_ignore:
                message = f"{quoted(cell)} is in a column with no header"
                help = "give the column a heading"
                if not cell.at.cell:
                    help += ", or put quotes around a cell that contains the separator"
                self._log.report(SYNTAX, cell.at, message, help)

    def _check_left_out(self, cells: dict[int, Cell]) -> None:
        """Report values under no heading, which may be a second block of rows beside the first."""
        values = [index for index, cell in cells.items() if self._values.count([cell])]
        if not values:
            return
        at, text = cells[values[0]].at, quoted(", ".join(cells.values()))
        help = "move these rows below the others; or, to ignore them, give their columns headings"
        if len(values) > 1:
            self._log.report(SYNTAX, at, f"{text} has no header, and looks like a row", help)
        elif values[0] not in self._doubted:
            self._doubted.add(values[0])
            message = f"{text} has no header and is left out, although it may be a row"
            self._log.report(POSSIBLE_ROW, at, message, help)

    def _key_of(self, record: Table) -> Node | None:
        """Remove the key from a row's record and return it, or count from `first_number`."""
        first = self._vocabulary.options.first_number
        if first is None:
            return record.take(self._vocabulary.key)
        return Cell(str(first + len(self.tree)), record.at)

    def _over_defaults(self, record: Table) -> Table:
        merged = merge(self._defaults, record, lambda _: None) if self._defaults else record
        assert isinstance(merged, Table)
        return merged

    def _add(self, key: Node | None, settings: Node) -> str | int | None:
        """Add a row, and return its key or index, or None after a fault."""
        if isinstance(self.tree, Items):
            self.tree.append(settings)
            return len(self.tree) - 1
        if isinstance(key, Text):
            self.tree.add(key, settings, self._log)
            return key
        if not isinstance(key, Unreadable):
            help = "fill in the cell, or remove the row; start a note with '# '"
            self._log.report(SYNTAX, settings.at, f"this row has no {self._vocabulary.key}", help)
        return None
