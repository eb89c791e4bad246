"""A site's files, joined into one tree: `format`, `include`, and the names of tables."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING

from promsmith import limits
from promsmith.diagnostics import BAD_VALUE, InputError, Log, Rule
from promsmith.source.encodings import source_file
from promsmith.source.files import File, Files
from promsmith.source.formats import (
    DATA_FORMAT,
    MIXED_FORMATS,
    SITE_FORMAT,
    stated_format,
    with_format,
)
from promsmith.source.nodes import (
    TABLE_SUFFIXES,
    Cell,
    Items,
    Node,
    Null,
    Table,
    TableFile,
    Text,
    Unreadable,
)
from promsmith.source.nulls import NullRemover
from promsmith.source.yaml_reader import Budget, read_yaml

if TYPE_CHECKING:
    from promsmith.source.tables.reader import TableReader

LOOP = Rule("loop", "Files include each other, or templates extend each other.", allowable=False)

_TEXT_KEYS = ("name", "comment", "include")
_DEVICE_TABLES = ("devices", "templates")
_FILE_NAME = re.compile(r".+\.[A-Za-z]+")


def read_site(
    name: str, files: Files, log: Log, nulls: NullRemover, file_keys: Collection[str] = ()
) -> Table:
    """Return the site's tree, or raise `InputError` if reading cannot continue.

    `file_keys` are the settings whose file is never a table, whatever its suffix.
    """
    reader = _SiteReader(files, log, nulls, {*_TEXT_KEYS, *file_keys})
    return reader.read(File(name, files.read(name)), including=())


def read_data_file(file: File, log: Log) -> Table:
    """Read a YAML file that a site uses, such as a memory layout. It has its own `format`."""
    tree = read_yaml(source_file(*file), log, Budget(), lambda _, value: value)
    return with_format(tree, DATA_FORMAT).without("format")


def names_in(node: Node | None, what: str, log: Log) -> list[Text]:
    """Return the names in a value that is one name or a list, like `include` and `extends`."""
    if isinstance(node, Cell):
        return [Text(name, node.at) for name in re.findall(r"[^\s;/,]+", node)]
    names = []
    for item in node if isinstance(node, Items) else [node]:
        if isinstance(item, Text):
            names.append(item)
        elif not isinstance(item, Null | Unreadable | None):
            log.report(
                BAD_VALUE, item.at, f"this is not {what}", "write one name, or a list of names"
            )
    return names


class _SiteReader:
    def __init__(
        self, files: Files, log: Log, nulls: NullRemover, text_keys: Collection[str]
    ) -> None:
        self.files, self.log, self.nulls, self.text_keys = files, log, nulls, text_keys
        self.budget = Budget()
        self.format = SITE_FORMAT
        self.included: set[str] = set()
        self.opened: set[tuple[str, str]] = set()

    @cached_property
    def tables(self) -> TableReader:
        from promsmith.source.tables.reader import TableReader  # slow to import, so loaded late

        return TableReader(self._open, self.budget, self.nulls, lambda: self.format)

    def read(self, file: File, including: tuple[str, ...]) -> Table:
        self.included.add(file.name)
        tree = read_yaml(source_file(*file), self.log, self.budget, self._table_or_value)
        own = self._included(tree) if including else self._main(tree)
        joined = own.without("include")
        for key, value in own.items():
            if key in _DEVICE_TABLES and isinstance(value, TableFile):
                joined[key] = self.tables.read(value, None, self.log).tree
        for path in names_in(own.find("include"), "a file's path", self.log):
            other = self._open(path)
            chain = (*including, file.name)
            if other.name in chain:
                loop = " -> ".join((*chain[chain.index(other.name) :], other.name))
                raise InputError(
                    LOOP, f"the includes loop: {loop}", "remove one 'include'", path.at
                )
            limits.INCLUDE_DEPTH.enforce(len(chain), path.at)
            if other.name not in self.included:  # two files may include the same file
                self._join(joined, self.read(other, chain))
        return joined

    def _main(self, tree: Node) -> Table:
        own = with_format(tree, SITE_FORMAT)
        self.format = int(stated_format(own))
        return own

    def _included(self, tree: Node) -> Table:
        """Check an included file's format.

        A device's settings may come from several files, so the site's format applies to all files.
        """
        if isinstance(tree, Null):
            return Table(tree.at)
        own = with_format(tree, SITE_FORMAT, required=False)
        if own.key("format") and int(stated := stated_format(own)) != self.format:
            message = (
                f"this file says format {stated}, but is read in the site's format, {self.format}"
            )
            help = "write the same format in both files, or remove 'format' from the included file"
            self.log.report(MIXED_FORMATS, stated.at, message, help)
        return own.without("format")

    def _open(self, path: Text) -> File:
        self.opened.add((path.at.file.name, str(path)))
        limits.FILES.enforce(len(self.opened) + 1, path.at)
        return self.files.beside(path, path.at)

    def _join(self, site: Table, other: Table) -> None:
        """Add an included file's templates, devices and expectations. It overrides nothing."""
        for key, value in other.items():
            present = site.find(key)
            if isinstance(present, Table) and isinstance(value, Table):
                site[key] = joined = present.without()
                for name, item in value.items():
                    joined.add(name, item, self.log)
            elif isinstance(present, Items | TableFile) and isinstance(value, Items | TableFile):
                site[key] = Items(present.at, (*_items(present), *_items(value)))
            elif isinstance(present, Null):
                site[key] = value
            elif not isinstance(value, Null):
                site.add(key, value, self.log)

    def _table_or_value(self, key: Text, value: Node) -> Node:
        """Mark a path that names a table, alone or as `from` among the table's options."""
        if key in self.text_keys and isinstance(value, Text):
            return value
        if isinstance(value, Text) and value.lower().endswith(TABLE_SUFFIXES):
            path, options = value, Table(value.at)
        elif isinstance(value, Table) and isinstance(named := value.find("from"), Text):
            if not _FILE_NAME.fullmatch(named):
                return value
            path, options = named, value.without("from")
        else:
            return value
        return self.tables.table_at(key, path, options)


def _items(node: Items | TableFile) -> list[Node]:
    """Return a list's items. A table's file is one item until it is read."""
    return node if isinstance(node, Items) else [node]
