"""Applies a family's `ExtraColumns` to each row, and warns if ignoring them changes a row."""

from collections.abc import Mapping

from promsmith.diagnostics import InputError, Log, Rule, diagnose
from promsmith.prose import listed, quoted, squashed
from promsmith.source.nodes import Cell, Table, Text, Unreadable
from promsmith.source.tables.columns import IGNORED_COLUMN, Columns
from promsmith.source.tables.common_words import NOTE_HEADINGS
from promsmith.source.tables.grid import GridRow
from promsmith.source.tables.markers import ExtraColumns
from promsmith.source.tables.options import OTHERS
from promsmith.source.tables.values import ValueReader
from promsmith.source.tables.vocabulary import Vocabulary

SETTING_IN_NOTE = Rule(
    "setting-in-note",
    "A row's note, such as 'RX only', asks for something that the row does not set.",
    "note",
    allowable=False,
)


class RowCombiner:
    def __init__(
        self,
        extra: ExtraColumns,
        header: GridRow,
        columns: Columns,
        vocabulary: Vocabulary,
        log: Log,
    ) -> None:
        self._extra, self._options, self._log = extra, vocabulary.options, log
        self._headings = {key: header.cells[indexes[0]] for key, indexes in columns.filled.items()}
        self._is_in_use = any(
            index in columns.cells for key in extra.columns for index in columns.filled.get(key, ())
        ) or any(map(self._options.defaults.key, extra.columns))
        self._notes = [
            index
            for index, heading in header.cells.items()
            if squashed(heading) in NOTE_HEADINGS and not self._options.names_as_ignored(heading)
        ]
        self._ignored: dict[str, tuple[int, Cell, ValueReader]] = {}
        for index, heading in header.cells.items():
            meaning = vocabulary.extra_meaning(heading)
            is_on_purpose = self._options.ignores_others and self._options.names_as_ignored(heading)
            if meaning and not columns.meanings[index].keys and not is_on_purpose:
                reader = ValueReader(vocabulary.shape_of(meaning.keys[0]), meaning.unit)
                self._ignored[meaning.keys[0]] = index, heading, reader

    def combined(self, record: Table, row: GridRow) -> Table | Unreadable:
        """Return the record with its extra columns replaced by the settings that they give."""
        if not (self._is_in_use or self._ignored or self._notes):
            return record
        keys = (*self._extra.columns, *self._extra.replaces)
        nodes = {key: record.find(key) for key in keys}
        if any(isinstance(node, Unreadable) for node in nodes.values()):
            return Unreadable(record.at) if self._is_in_use or self._ignored else record
        cells = {key: node for key, node in nodes.items() if isinstance(node, Text)}
        self._check_ignored(cells, row)
        self._check_notes(cells, row)
        if not self._is_in_use:
            return record
        try:
            settings = self._extra.combine(cells, self._headings)
        except InputError as error:
            self._log.add(error.diagnostic(record.at))
            return Unreadable(record.at)
        record = record.without(*keys)
        for key, value in settings.items():
            record.add(Text(key, value.at), value, self._log)
        return record

    def _check_ignored(self, cells: Mapping[str, Text], row: GridRow) -> None:
        ignored = {
            key: reader.normalised(row.cells[index])
            for key, (index, _, reader) in self._ignored.items()
            if index in row.cells
        }
        if not ignored:
            return
        headings = {key: heading for key, (_, heading, _) in self._ignored.items()}
        as_built = self._settings(cells, self._headings)
        if as_built == self._settings(ignored | dict(cells), headings | self._headings):
            return
        names = listed(map(quoted, headings.values()))
        message = f"leaving out {names} changes what row {row.at.line} means"
        help = (
            f"to leave a column out on purpose, list it next to '{OTHERS}' under 'ignore'; "
            "to use it, "
        )
        paste = self._options.lines_with(columns=headings) if self._options.ignores_others else ()
        help += "write this:" if paste else "remove it from 'ignore'"
        at = next(iter(headings.values())).at
        self._log.add(diagnose(IGNORED_COLUMN, at, message, help, paste=paste))
        self._ignored = {}  # one message for the table

    def _check_notes(self, cells: Mapping[str, Text], row: GridRow) -> None:
        for note in filter(None, map(row.cells.get, self._notes)):
            implied = self._extra.implied_by(note)
            if implied and self._settings(cells, self._headings) != self._settings(
                {**cells, **implied}, self._headings
            ):
                message = f"the note {quoted(note)} has no effect on the device"
                wanted = listed(f"'{value}' in a column '{key}'" for key, value in implied.items())
                self._log.report(SETTING_IN_NOTE, note.at, message, f"to apply it, write {wanted}")

    def _settings(self, cells: Mapping[str, Text], headings: Mapping[str, str]) -> object:
        """Return the settings that these cells give, or else what is wrong with them."""
        try:
            return self._extra.combine(cells, headings)
        except InputError as error:
            return error.message
