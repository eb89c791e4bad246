"""Gives each column its meaning, and tells the user what to write for an unknown column."""

from collections.abc import Collection, Iterable, Mapping
from typing import Self

from promsmith import limits
from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    MISSING_KEY,
    UNDEFINED,
    Diagnostic,
    Log,
    Rule,
    diagnose,
)
from promsmith.prose import listed, misspelling_of, quoted, squashed
from promsmith.source.nodes import REPEATED_KEY, UNKNOWN_KEY, Cell, Text
from promsmith.source.tables.column_units import QuantityColumn, check_units
from promsmith.source.tables.grid import GridRow, UnusableCell
from promsmith.source.tables.headers import name_by_place
from promsmith.source.tables.options import OTHERS, TableOptions
from promsmith.source.tables.suspicion import Suspicion, core_of
from promsmith.source.tables.values import ValueReader, split_factor
from promsmith.source.tables.vocabulary import Meaning, Vocabulary, as_key, split_unit
from promsmith.units import WRONG_UNIT, Quantity

IGNORED_COLUMN = Rule(
    "ignored-column",
    "A column is left out, although it looks as if it affects the device.",
    "warning",
    allowable=False,
)

_LEFT_OUT = Meaning(())
_NUMBER_THEM = (
    "add a column 'number', or use 'columns' to name the column that has the numbers. If the "
    "rows have no numbers yet, this numbers them in order (adding or sorting rows then changes "
    "the numbers):"
)


class ColumnKey(Text):
    """A row's key that remembers its column, for the message if the key is not a setting."""

    __slots__ = ("heading", "options")
    heading: Cell
    options: TableOptions

    @classmethod
    def under(cls, heading: Cell, key: str, options: TableOptions) -> Self:
        self = cls(key, heading.at)
        self.heading, self.options = heading, options
        return self


def unknown_columns(
    headings: list[Cell],
    known: Collection[str],
    options: TableOptions,
    suspected: Mapping[Cell, str],
) -> Diagnostic:
    """Return one message for all the columns of a table that are not settings.

    `suspected` gives the columns that may be settings, each with a reason. The message never offers
    to ignore them.
    """
    meant = {key: heading for heading in headings if (key := _likely_meant(heading, known))}
    others = [heading for heading in headings if heading not in meant.values()]
    doubted = [heading for heading in others if heading in suspected]
    harmless = [heading for heading in others if heading not in suspected]
    helps = [f"for {quoted(heading)}, did you mean '{key}'?" for key, heading in meant.items()]
    changes: dict[str, object] = {"columns": meant} if meant else {}
    notes = [
        f"{quoted(heading)} may affect the device: {suspected[heading]}" for heading in doubted
    ]
    if others:
        notes.append(f"under 'columns', you can use a column as {listed(known, 'or', 14)}")
    if doubted:
        helps.append(
            f"use 'columns' to say which setting is in {listed(map(quoted, doubted), 'or', 4)}. "
            "If the device has no such setting, make sure that every row works without the "
            "column before you leave it out" + (";" if changes or harmless else "")
        )
    if harmless:
        changes["ignore"] = harmless
        helps.append(f"to leave out {listed(map(quoted, harmless), most=4)}, write this:")
    elif meant:
        helps.append("Then rename the column, or write this:")
    names = listed(map(quoted, headings))
    subject = f"the column {names} is" if len(headings) == 1 else f"the columns {names} are"
    at, paste = headings[0].at, options.lines_with(**changes) if changes else ()
    return diagnose(UNKNOWN_KEY, at, f"{subject} not known", " ".join(helps), notes, paste)


def _likely_meant(heading: str, known: Iterable[str]) -> str:
    return misspelling_of(as_key(split_unit(heading)[0]), known)


class Columns:
    """The meaning of each column that has a heading, by column index. Faults go to the log."""

    def __init__(
        self, header: GridRow, data: list[GridRow], vocabulary: Vocabulary, log: Log
    ) -> None:
        self._header, self._vocabulary, self._log = header, vocabulary, log
        self._options = vocabulary.options
        self.meanings = dict.fromkeys(header.cells, _LEFT_OUT)
        self.filled: dict[str, list[int]] = {}
        """The columns that fill each setting."""
        self.cells = cells_by_column(data)
        self._unknown: dict[int, Cell] = {}
        errors = log.errors
        self._check_options()
        in_use = self.cells
        # Columns that the site names are assigned first, and empty columns last.
        for index in sorted(
            header.cells,
            key=lambda column: (not self._is_named_by_site(column), column not in in_use),
        ):
            self._assign(index, index in in_use)
        if vocabulary.key and log.errors == errors:
            self._check_key(len(data))
        self.are_usable = log.errors == errors and all(
            (self._report_unknown(), self._check_units())
        )
        """Whether the rows can be read without errors that only follow from one in the header."""

    def _is_named_by_site(self, index: int) -> bool:
        return self._vocabulary.is_named_by_site(self._header.cells[index])

    def _check_options(self) -> None:
        cells = self._header.cells.values()
        present = {squashed(name) for cell in cells for name in (cell, split_unit(cell)[0])}
        for key, headings in self._options.columns.items():
            if not self._vocabulary.is_setting(self._vocabulary.canonical(key)):
                help = f"write setting: heading, with {listed(self._vocabulary.keys, 'or', 14)}"
                self._log.report(UNKNOWN_KEY, key.at, f"{quoted(key)} is not a setting here", help)
                continue
            for heading in (name for name in headings if squashed(name) not in present):
                message = f"the header at {self._header.at} has no column {quoted(heading)}"
                help = f"choose from {listed(map(quoted, cells), 'or', 20)}"
                self._log.report(UNDEFINED, heading.at, message, help)

    def _assign(self, index: int, is_in_use: bool) -> None:
        heading, is_named_by_site = self._header.cells[index], self._is_named_by_site(index)
        if not is_named_by_site and self._options.names_as_ignored(heading):
            return
        if isinstance(heading, UnusableCell) and heading[0] in "=#" and is_in_use:
            self._log.add(heading.error().diagnostic())
            return
        meaning = self._vocabulary.meaning(heading) or self._device_setting(heading)
        rival = self._rival(meaning) if meaning else None
        if meaning and rival is None:
            self.meanings[index] = meaning
            for key in meaning.keys:
                limits.NESTING.enforce(key.count(".") + 1, heading.at)
                self.filled.setdefault(key, []).append(index)
        elif (
            rival is not None
            and is_in_use
            and (is_named_by_site or not self._is_named_by_site(rival))
        ):
            other = self._header.cells[rival]
            message = (
                f"the setting in the column {quoted(heading)} is already given by {quoted(other)}"
            )
            help = "rename or remove one of the two, or list one under 'ignore'"
            self._log.report(REPEATED_KEY, heading.at, message, help)
        elif is_in_use:
            self._unknown[index] = heading

    def _device_setting(self, heading: Cell) -> Meaning | None:
        """In a table of devices, treat any heading as a key. The device's type checks it later."""
        if self._vocabulary.shape:
            return None
        name, unit = split_unit(heading)
        return self._vocabulary.with_site_unit(Meaning((as_key(name).strip("."),), unit), heading)

    def _rival(self, meaning: Meaning) -> int | None:
        """Return the column that already fills the same setting, if there is one."""
        for index in (index for key in meaning.keys for index in self.filled.get(key, ())):
            part = self.meanings[index].part
            if part is None or meaning.part is None or part == meaning.part:
                return index
        return None

    def _check_key(self, row_count: int) -> None:
        key, is_counted = self._vocabulary.key, self._options.first_number is not None
        own = [self._header.cells[index] for index in self.filled.get(key, ())]
        if is_counted and (own or key != "number"):
            message = f"'first_number' numbers the rows, but each row already has a {key}"
            help = "remove 'first_number', or leave that column out with 'ignore'"
            self._log.report(CONFLICTING_KEYS, own[0].at if own else self._header.at, message, help)
        elif not own and not is_counted:
            self._report_no_key(row_count)
        elif own and key == "number":
            self._check_numbers(own[0], self.cells.get(self.filled[key][0], []))

    def _check_numbers(self, heading: Cell, cells: list[Cell]) -> None:
        """Report a column such as `Channel` that has names where the numbers belong."""
        reader = ValueReader(self._vocabulary.shape_of(self._vocabulary.key))
        if len(cells) > 1 and all(cell[0].isalpha() and not reader.fits(cell) for cell in cells):
            message = f"the column {quoted(heading)} has names, but each row needs a number"
            is_free = "name" in self._vocabulary.settings and "name" not in self.filled
            change = {"columns": {"name": heading}} if is_free else {"ignore": [heading]}
            paste = self._options.lines_with(**change, first_number="1")
            self._log.add(diagnose(MISSING_KEY, heading.at, message, _NUMBER_THEM, paste=paste))

    def _report_no_key(self, row_count: int) -> None:
        """Suggest a column whose values could be the keys, or else suggest numbering the rows."""
        key = self._vocabulary.key
        reader = ValueReader(self._vocabulary.shape_of(key))
        candidates = [
            heading
            for index, cells in sorted(self.cells.items())
            if index in self._unknown or index not in self._header.cells
            if key != "number" or 2 * sum(map(reader.fits, set(cells))) > row_count
            if (heading := self._unknown.get(index) or name_by_place(index))
        ]
        if candidates or key != "number":
            help = (
                f"give that column the heading '{key}', or write this in the site file, with the "
                "column's present heading:"
            )
            paste = self._options.lines_with(columns={key: (*candidates, "HEADING")[0]})
        else:
            help = _NUMBER_THEM
            paste = self._options.lines_with(first_number="1")
        message = f"no column gives each row its {key}"
        self._log.add(diagnose(MISSING_KEY, self._header.at, message, help, paste=paste))

    def _report_unknown(self) -> bool:
        """Report the unknown columns. Return False if a misspelt heading must be fixed first."""
        if not self._unknown:
            return True
        vocabulary = self._vocabulary
        known = [
            key for key in (*vocabulary.keys, *vocabulary.extra_shapes) if key not in self.filled
        ]
        filled = {key: self.cells.get(indexes[0], []) for key, indexes in self.filled.items()}
        suspicion, suspected = Suspicion(vocabulary, filled), {}
        for index, heading in self._unknown.items():
            # The effect of a family's extra column is known, and is checked row by row.
            if not vocabulary.extra_meaning(heading) and (
                reason := _misspelt(heading, known) or suspicion.reason(heading, self.cells[index])
            ):
                suspected[heading] = reason
        if self._options.ignores_others:
            for heading, reason in suspected.items():
                warn_of_ignored(heading, reason, self._log)
            return True
        headings = list(self._unknown.values())
        self._log.add(unknown_columns(headings, known, self._options, suspected))
        return not any(_likely_meant(heading, known) for heading in headings)

    def _check_units(self) -> bool:
        """Report the columns whose unit is wrong or missing. Return True if there is no error."""
        errors, unused, without_unit = self._log.errors, dict(self._options.units), []
        for key, indexes in self.filled.items():
            shape = self._vocabulary.shape_of(key)
            kind = shape.quantity if shape else None
            for index in indexes:
                heading, meaning = self._header.cells[index], self.meanings[index]
                stated = self._vocabulary.unit_key(meaning, heading)
                if stated is None and kind:
                    cells = self.cells.get(index, [])
                    without_unit.append(QuantityColumn(heading, key, kind, meaning.unit, cells))
                elif stated in unused and shape:
                    self._check_site_unit(unused.pop(stated), key, kind)
                elif stated in unused:
                    del unused[stated]  # the device's type checks the unit later
        for key in unused:
            help = f"write a column's heading, or one of {listed(self.filled, 'or', 14)}"
            self._log.report(UNDEFINED, key.at, f"there is no column for {quoted(key)}", help)
        if self._log.errors == errors:
            check_units(without_unit, self._options, self._log)
        return self._log.errors == errors

    def _check_site_unit(self, unit: Text, key: str, kind: type[Quantity] | None) -> None:
        if not (kind and kind.scale_of(split_factor(unit)[1])):
            help = f"write {listed(kind.units, 'or')}" if kind else "remove it"
            self._log.report(WRONG_UNIT, unit.at, f"{quoted(unit)} is not a unit of '{key}'", help)


def cells_by_column(rows: list[GridRow]) -> dict[int, list[Cell]]:
    columns: dict[int, list[Cell]] = {}
    for row in rows:
        for index, cell in row.cells.items():
            columns.setdefault(index, []).append(cell)
    return columns


def _misspelt(heading: str, known: Iterable[str]) -> str:
    key = _likely_meant(heading, known)
    return key and f"its heading is close to '{key}'"


def warn_of_ignored(heading: Cell, reason: str, log: Log) -> None:
    message = f"the column {quoted(heading)} is left out, although {reason}"
    help = f"name the column under 'columns', or list it next to '{OTHERS}' under 'ignore'"
    log.report(IGNORED_COLUMN, heading.at, message, help)


def unknown_device_columns(keys: Collection[Text], known: Collection[str], log: Log) -> list[Text]:
    """Report and return a device's keys that come from columns but are not settings."""
    unknown = [key for key in keys if isinstance(key, ColumnKey) and key not in known]
    suspected = {}
    for key in unknown:
        # `Radio ID` and `Channel no.` are a setting's name with a word before or after it.
        names = (as_key(core_of(key.heading)), key.removeprefix("radio_"))
        omitted = [name for name in names if name in known and name not in keys]
        reason = f"it may give each device its '{omitted[0]}'" if omitted else ""
        if reason := _misspelt(key.heading, known) or reason:
            suspected[key.heading] = reason
    if refused := [key for key in unknown if not key.options.ignores_others]:
        log.add(
            unknown_columns([key.heading for key in refused], known, refused[0].options, suspected)
        )
    for key in unknown:
        if key.options.ignores_others and key.heading in suspected:
            warn_of_ignored(key.heading, suspected[key.heading], log)
    return list(unknown)
