"""A table's options in the site file, and the lines that a message offers to paste there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from promsmith.diagnostics import InputError, Log
from promsmith.prose import squashed
from promsmith.source.nodes import (
    Items,
    Node,
    Table,
    TableFile,
    Text,
    Unreadable,
    refuse_unknown_keys,
    wrong_shape,
)
from promsmith.source.scalars import Number
from promsmith.source.tables.bands import FrequencyRange
from promsmith.source.yaml_writer import on_one_line

OPTIONS = {
    "from": "The table's file: .csv, .tsv or .xlsx, relative to this YAML file.",
    "sheet": "The sheet to read, if the workbook has several with a table.",
    "columns": "The heading of each setting's column. A list may have several columns.",
    "ignore": "The headings of the columns to leave out, or `others` for all unknown columns.",
    "defaults": "Values for the settings that have an empty cell or no column.",
    "units": "The unit for cells that have none, by setting or heading, such as MHz or 0.1 Hz.",
    "band": "The frequencies to keep, such as 144 MHz to 146 MHz. Other rows are left out.",
    "first_number": (
        "Numbers the rows in order from this number, if the table has no column of numbers."
    ),
}
OTHERS = "others"

_T = TypeVar("_T")


@dataclass(frozen=True)
class TableOptions:
    file: TableFile
    sheet: Text | None
    columns: dict[Text, list[Text]]
    ignore: list[Text]
    defaults: Table
    units: dict[Text, Text]
    band: FrequencyRange | None
    first_number: int | None

    def names_as_ignored(self, heading: str) -> bool:
        return any(squashed(heading) == squashed(name) for name in self.ignore if name != OTHERS)

    @property
    def ignores_others(self) -> bool:
        return OTHERS in self.ignore

    def lines_with(self, **changes: object) -> tuple[str, ...]:
        """Return the table as the site would write it with these options added."""
        options: dict[str, object] = {"from": self.file}
        options |= {str(key): value for key, value in self.file.options.items()}
        for key, change in changes.items():
            present = options.get(key)
            if isinstance(change, dict) and isinstance(present, dict):
                change = {**present, **change}
            options[key] = [*self.ignore, *change] if isinstance(change, list) else change
        lines = (f"  {key}: {on_one_line(value)}" for key, value in options.items())
        return (f"{self.file.setting}:", *lines)


def read_options(file: TableFile, log: Log) -> TableOptions | None:
    """Return a table's options, or None after logging a fault."""
    errors, written = log.errors, file.options
    refuse_unknown_keys(written, list(OPTIONS), log)
    sheet = written.get_as("sheet", Text, "a sheet's name", log)
    columns = written.get_as("columns", Table, "a mapping of settings to headings", log)
    columns = columns or Table(file.at)
    headings = {key: _headings(node, log) for key, node in columns.items()}
    ignore = _headings(written.find("ignore"), log)
    defaults = Table(file.at)
    for key, value in (
        written.get_as("defaults", Table, "a mapping of settings", log) or {}
    ).items():
        defaults.add_dotted(key, value, log)
    stated_units = written.get_as("units", Table, "a mapping of settings to units", log)
    units = {
        key: unit
        for key in stated_units or ()
        if stated_units and (unit := stated_units.get_as(key, Text, "a unit", log))
    }
    band = _parsed(written.get_as("band", Text, "a band", log), FrequencyRange.parse, log)
    first = written.get_as("first_number", Text, "a number", log)
    first_number = _parsed(first, Number(0, 9999).parse, log)
    is_valid = log.errors == errors and not any(
        isinstance(node, Unreadable) for node in (*written.values(), *columns.values())
    )
    options = TableOptions(file, sheet, headings, ignore, defaults, units, band, first_number)
    return options if is_valid else None


def _parsed(text: Text | None, parse: Callable[[Text], _T], log: Log) -> _T | None:
    try:
        return None if text is None else parse(text)
    except InputError as error:
        log.add(error.diagnostic(text.at if text is not None else None))
        return None


def _headings(node: Node | None, log: Log) -> list[Text]:
    items = node if isinstance(node, Items) else [node]
    for item in items:
        if not isinstance(item, Text | Unreadable | None):
            log.add(wrong_shape(item, "a column's heading").diagnostic())
    return [item for item in items if isinstance(item, Text)]
