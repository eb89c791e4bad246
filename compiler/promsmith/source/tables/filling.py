"""Fills a device's tree with the rows of its tables, read by the device's declarations."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, cast

from promsmith import limits
from promsmith.diagnostics import MISSING_KEY, InputError, KeyPath, Log, Rule, diagnose
from promsmith.prose import listed
from promsmith.source.nodes import (
    Items,
    Layers,
    Node,
    Table,
    TableFile,
    Text,
    Unreadable,
    layers_of,
    merge,
)
from promsmith.source.sections import Declaration, Section, Shape, declarations
from promsmith.source.tables.markers import Needed, RowRemark

if TYPE_CHECKING:
    from promsmith.source.tables.options import TableOptions
    from promsmith.source.tables.reader import OpenTable
    from promsmith.source.tables.records import TableContents

NOT_IN_TABLE = Rule(
    "not-in-table",
    "A table adds details to the site's records, but has no row for one of them.",
    "note",
    False,
)


def takes_table(shape: Shape) -> bool:
    """Tell whether a table's file can fill a setting: a mapping or list of sections."""
    return shape.item is not None and shape.item.kind == "section"


@cache
def _settings_with_tables(section: type[Section]) -> dict[str, Shape]:
    """Return the settings that accept a table or contain one that does. Only these are walked."""
    return {
        key: setting.shape
        for key, setting in declarations(section).items()
        if takes_table(setting.shape)
        or (setting.shape.kind == "section" and _settings_with_tables(setting.shape.type))
    }


class TableFiller:
    """Fills one device. Nodes are copied before a change, since devices share template nodes."""

    def __init__(self, log: Log, device: str) -> None:
        self._log, self._device = log, device
        self.remarks: list[RowRemark] = []
        self.tables: list[TableContents] = []

    def section(self, node: Node, section: type[Section], path: KeyPath = ()) -> Node:
        if not isinstance(node, Table):
            return node
        filled = node
        for key, shape in _settings_with_tables(section).items():
            if (written := node.key(key)) is None:
                continue
            if shape.kind == "section":
                value = self.section(node[written], shape.type, (*path, key))
            else:
                value = self._rows(node[written], shape, (*path, key))
            if value is not node[written]:
                filled = node.without() if filled is node else filled
                filled[written] = value
        return filled

    def _rows(self, node: Node, shape: Shape, path: KeyPath) -> Node:
        assert shape.item
        if isinstance(node, TableFile | Layers):
            node = self._from_files(node, shape, path)
        elif isinstance(node, Items) and any(isinstance(item, TableFile) for item in node):
            parts = [
                self._rows(item, shape, path) if isinstance(item, TableFile) else item
                for item in node
            ]
            rows = (row for part in parts for row in (part if isinstance(part, Items) else [part]))
            return Items(node.at, rows)
        if not isinstance(node, Table) or not _settings_with_tables(shape.item.type):
            return node
        inner = shape.item.type
        return Table(node.at, ((k, self.section(v, inner, (*path, k))) for k, v in node.items()))

    def _from_files(self, node: TableFile | Layers, shape: Shape, path: KeyPath) -> Node:
        """Read the files, merge the templates' rows with the device's, and check the result."""
        layers = layers_of(node)
        first_file = next(layer for layer in layers if isinstance(layer, TableFile))
        reader = cast("OpenTable", first_file).reader
        budget, nulls = reader.budget, reader.nulls
        read: list[TableContents] = []
        merged: Node | None = None
        try:
            limits.EXPANSION.enforce(budget.expanded, node.at)
            for layer in layers:
                if isinstance(layer, TableFile):
                    read.append(reader.read(layer, shape, self._log, self._device))
                    layer = read[-1].tree
                if isinstance(layer, Unreadable):
                    return layer
                merged = merge(merged, layer, budget.count_merge)
            assert merged is not None
            merged, size = nulls.remove(merged)
            budget.expanded += size
        except InputError as error:
            self._log.add(error.diagnostic(node.at), self._device, omission=True)
            return Unreadable(node.at)
        self.tables += read
        for records in read:
            merged = self._with_needed_columns(merged, records)
            kept = (remark for remark in records.remarks if _has_row(merged, remark.path[0]))
            self.remarks += (remark._replace(path=(*path, *remark.path)) for remark in kept)
        empty = next((records.tree for records in read if not records.tree), None)
        if empty is not None and isinstance(merged, Table):
            merged = merged.without()
            merged.empty_file = empty.at
        return merged

    def _with_needed_columns(self, tree: Node, records: TableContents) -> Node:
        """Report each required column that the file lacks, once, and mark the affected rows."""
        vocabulary = records.vocabulary
        if vocabulary is None or not isinstance(tree, Table | Items):
            return tree
        absent = [pair for pair in vocabulary.needed() if pair[0].key not in records.columns]
        missing: dict[str, Declaration] = {}
        incomplete: list[str | int] = []

        def marked(step: str | int, row: Node) -> Node:
            if not isinstance(row, Table) or not _has_row(records.tree, step):
                return row
            for setting, needed in absent:
                if _lacks(row, setting.key, needed):
                    missing[setting.key] = setting
                    incomplete.append(step)
                    row = row.without()
                    row.add(Text(setting.key, row.at), Unreadable(row.at), self._log)
            return row

        if absent and isinstance(tree, Table):
            tree = Table(tree.at, ((key, marked(key, row)) for key, row in tree.items()))
        elif absent and isinstance(tree, Items):
            tree = Items(tree.at, (marked(*pair) for pair in enumerate(tree)))
        if absent and isinstance(tree, Table) and _adds_to_records(records, tree, absent):
            self._report_unmatched(tree, records, list(dict.fromkeys(incomplete)), list(missing))
        else:
            self._report_missing(list(missing.values()), records, vocabulary.options)
        return tree

    def _report_unmatched(
        self, merged: Table, records: TableContents, rows: list[str | int], missing: list[str]
    ) -> None:
        """Report the rows of a roster that have no record, and the records that have no row."""
        assert records.vocabulary and isinstance(records.tree, Table)
        file, noun = records.vocabulary.options.file, records.vocabulary.table.removesuffix("s")
        for row in filter(None, map(records.tree.key, rows)):
            message = f"{noun} {row} is in this table, but the site has no record for it"
            help = (
                f"correct the number, add a record with its {listed(missing)}, or leave the row "
                f"out with '{row}: null' under the device's '{file.setting}'"
            )
            self._log.add(diagnose(MISSING_KEY, row.at, message, help), self._device)
        for key, record in merged.items():
            is_filled = isinstance(record, Table) and any(map(record.key, records.columns))
            if not is_filled and records.tree.key(key) is None:
                message = f"{noun} {key} has no row in {file}"
                help = f"add the row, or remove the record if the {noun} is no longer used"
                self._log.add(diagnose(NOT_IN_TABLE, key.at, message, help), self._device)

    def _report_missing(
        self, missing: list[Declaration], records: TableContents, options: TableOptions
    ) -> None:
        examples = {
            setting.key: example for setting in missing if (example := _example(setting.shape))
        }
        for setting in missing:
            if setting.key in examples:
                shape = setting.shape.innermost
                value = f"one of {listed(shape.type, 'or')}" if shape.is_choice else "one value"
                help = f"add the column, or give all rows {value}, like this:"
                paste = options.lines_with(defaults=examples)
            else:
                help = "add the column, or write this in the site file, with the column's heading:"
                paste = options.lines_with(columns={setting.key: "HEADING"})
            message = f"this table has no column '{setting.key}'"
            found = diagnose(MISSING_KEY, records.tree.at, message, help, paste=paste)
            self._log.add(found, self._device)


def _adds_to_records(
    records: TableContents, merged: Table, absent: list[tuple[Declaration, Needed]]
) -> bool:
    """Tell whether a table is a roster: no row is complete, and the site has complete records."""

    def is_complete(row: Node) -> bool:
        if not isinstance(row, Table):
            return False
        return not any(
            _lacks(row, setting.key, needed) or isinstance(row.find(setting.key), Unreadable)
            for setting, needed in absent
        )

    rows = records.tree
    if not isinstance(rows, Table) or any(map(is_complete, rows.values())):
        return False
    return any(is_complete(record) for key, record in merged.items() if rows.key(key))


def _has_row(tree: Node, step: str | int) -> bool:
    return tree.key(step) is not None if isinstance(tree, Table) else isinstance(tree, Items)


def _lacks(row: Table, key: str, needed: Needed) -> bool:
    return all(row.key(name) is None for name in (key, *needed.unless))


def _example(shape: Shape) -> str:
    """Return an example value if many rows may share the setting, or else an empty string."""
    if shape.innermost.is_choice:
        return str(next(iter(shape.innermost.type)))
    if quantity := shape.quantity:
        return str(quantity.example)
    return "yes" if shape.type is bool else ""
