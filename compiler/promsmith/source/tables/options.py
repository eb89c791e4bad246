"""What a site says about a table's file, and the lines that a message offers to paste there."""

from dataclasses import dataclass

from promsmith.diagnostics import Log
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
from promsmith.source.yaml_writer import on_one_line

OPTIONS = {
    "from": "The table's file: .csv, .tsv or .xlsx, relative to this one.",
    "sheet": "The workbook's sheet, where several hold a table.",
    "columns": "For a setting, the heading of its column. A list may have several columns.",
    "ignore": "The headings of the columns to leave out, or `others` for all that are not known.",
    "defaults": "Settings for the rows that leave them empty, or have no column for them.",
}
OTHERS = "others"


@dataclass(frozen=True)
class TableOptions:
    file: TableFile
    sheet: Text | None
    columns: dict[Text, list[Text]]
    ignore: list[Text]
    defaults: Table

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
    """Return a table's options, or None after a fault, which is in the log."""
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
    is_sound = log.errors == errors and not any(
        isinstance(node, Unreadable) for node in (*written.values(), *columns.values())
    )
    return TableOptions(file, sheet, headings, ignore, defaults) if is_sound else None


def _headings(node: Node | None, log: Log) -> list[Text]:
    items = node if isinstance(node, Items) else [node]
    for item in items:
        if not isinstance(item, Text | Unreadable | None):
            log.add(wrong_shape(item, "a column's heading").diagnostic())
    return [item for item in items if isinstance(item, Text)]
