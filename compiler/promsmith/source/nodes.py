"""The tree that YAML files and tables are read into: text with locations, but no types yet."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self, TypeAlias, TypeVar

from promsmith.diagnostics import BAD_VALUE, InputError, KeyPath, Location, Log, Rule
from promsmith.prose import did_you_mean, quoted
from promsmith.sharing import shared
from promsmith.units import without_leading_zeros

UNKNOWN_KEY = Rule("unknown-key", "A key is not a setting of its section.", allowable=False)
REPEATED_KEY = Rule("repeated-key", "A key appears twice in one mapping or table.", allowable=False)
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)

_N = TypeVar("_N")


class Text(str):
    __slots__ = ("at",)
    at: Location

    def __new__(cls, text: str, at: Location) -> Self:
        self = str.__new__(cls, text)
        self.at = at
        return self


class Cell(Text):
    """Text from a table, where a list is one cell and a spreadsheet may have changed numbers."""

    __slots__ = ()


class TableFile(Text):
    """The path of a table's file. Its rows are read once the setting that they fill is known."""

    __slots__ = ("options", "rows", "setting")
    setting: Text
    """The key whose value is this path, such as `pagers`."""
    options: Table
    """The options that the site gives next to `from`."""
    rows: Node | None
    """The rows from the last time that the file was read."""


@dataclass(frozen=True)
class Layers:
    """Mappings to merge, lowest first. Some of them are table files that are not read yet."""

    layers: tuple[Node, ...]
    at: Location


@dataclass(frozen=True)
class EnvReference:
    """A value written `!env NAME`, which comes from the environment."""

    name: str
    at: Location


@dataclass(frozen=True)
class Null:
    """`null`, which removes a value that a template sets."""

    at: Location
    removes: bool = False
    """Whether there was a value to remove."""


@dataclass(eq=False)
class IdleNull:
    """A `null` that removed no template value. It may still remove a value that a dump gives."""

    at: Location
    is_used: bool = False


@dataclass(frozen=True)
class Unreadable:
    """Replaces a value whose fault is already reported, so that it is not reported again."""

    at: Location


class Items(list["Node"]):
    __slots__ = ("at",)

    def __init__(self, at: Location, items: Iterable[Node] = ()) -> None:
        super().__init__(items)
        self.at = at


class Table(dict[Text, "Node"]):
    """A mapping in which `2` and `02`, or `van` and `Van`, are the same key."""

    __slots__ = ("_keys", "at", "empty_file", "idle_nulls", "replaces")

    def __init__(self, at: Location, pairs: Iterable[tuple[Text, Node]] = ()) -> None:
        super().__init__(pairs)
        self.at = at
        self.replaces: Text | None = None
        """The template's single value that this mapping replaces."""
        self.empty_file: Location | None = None
        """A table file with no rows that should have filled this mapping, or a part of it."""
        self.idle_nulls: tuple[tuple[Text, IdleNull], ...] = ()
        """The keys that were dropped because they are `null`, but that removed nothing."""
        self._keys = {_identity(key): key for key in self} if self else {}

    def key(self, like: str | int) -> Text | None:
        """Return the key as this table writes it."""
        return self._keys.get(_identity(str(like)))

    def find(self, like: str | int) -> Node | None:
        key = self.key(like)
        return None if key is None else self[key]

    def get_as(self, key: str, kind: type[_N], wanted: str, log: Log) -> _N | None:
        """Return a key's value if it is of this kind. Report a value of any other kind."""
        node = self.find(key)
        if isinstance(node, kind):
            return node
        if not isinstance(node, Null | Unreadable | None):
            log.add(wrong_shape(node, wanted).diagnostic())
        return None

    def add(self, key: Text, value: Node, log: Log) -> None:
        first = self._keys.setdefault(_identity(key), key)
        if first is key and key not in self:
            self[key] = value
        else:
            spelling = "" if first == key else f" as {quoted(first)}"
            message = f"{quoted(key)} is already given{spelling} at {first.at}"
            if spelling and first.lower() == key.lower():
                message += "; the two differ only in case"
            log.report(REPEATED_KEY, key.at, message, "remove or rename one of the two")

    def add_dotted(self, path: Text, value: Node, log: Log) -> None:
        """Add a value at a path such as `lines.0.call`, which reaches into nested mappings."""
        *parents, last = (Text(part, path.at) for part in path.split("."))
        table = self
        for part in parents:
            inner = table.find(part)
            if not isinstance(inner, Table):
                inner = Table(value.at)
                table.add(part, inner, log)
            table = inner
        table.add(last, value, log)

    def without(self, *names: str | int) -> Table:
        copy = Table(self.at)
        copy.update(self)
        copy._keys, copy.idle_nulls = self._keys.copy(), self.idle_nulls
        for name in names:
            copy.take(name)
        return copy

    def take(self, like: str | int) -> Node | None:
        """Remove a key, and return its value. Use this only on a table that is not shared yet."""
        key = self._keys.pop(_identity(str(like)), None)
        return None if key is None else self.pop(key)


Node: TypeAlias = Text | Table | Items | Layers | EnvReference | Null | Unreadable


def refuse_unknown_keys(table: Table, known: list[str], log: Log) -> None:
    """Report the unknown keys of a mapping that no section describes."""
    for key in table:
        if key not in known:
            message = f"{quoted(key)} is not a setting here"
            is_block = isinstance(table[key], Table) and key.at.column == 1
            otherwise = "if it belongs to the block above, indent it" if is_block else ""
            log.report(UNKNOWN_KEY, key.at, message, did_you_mean(key, known, otherwise))


def wrong_shape(node: Node, wanted: str) -> InputError:
    """Return the error for a value of the wrong shape, such as a list instead of a mapping."""
    help = f"write {wanted}"
    if isinstance(node, EnvReference):
        found, help = "'!env'", f"{help}; only a secret may come from the environment"
    elif isinstance(node, TableFile | Layers):
        found, help = (
            "a table's file",
            f"{help}; a table can be used only for a list of entries with settings",
        )
    elif isinstance(node, Text):
        found = quoted(node)
        if node.lower().endswith((".txt", ".numbers")):
            help = "save the table as a .csv or .xlsx file, and give that file's name"
    else:
        found = {"Table": "a mapping", "Items": "a list"}.get(type(node).__name__, "null")
    return InputError(BAD_VALUE, f"expected {wanted} here, not {found}", help, node.at)


@shared
def _identity(key: str) -> str:
    if key[:2] in ("0x", "0X"):
        try:
            return str(int(key, 16))
        except ValueError:
            pass
    return without_leading_zeros(key.lower())


def merge(under: Node | None, over: Node, on_merge: Callable[[Table], None]) -> Node:
    """Merge `over` into `under`. Mappings merge; any other value, even `null`, replaces."""
    if isinstance(over, Null) and under is not None:
        return Null(over.at, removes=True)
    if isinstance(under, TableFile | Layers) or isinstance(over, TableFile | Layers):
        if isinstance(under, Table | TableFile | Layers) and isinstance(
            over, Table | TableFile | Layers
        ):
            # Keep only the last copy of a repeated layer, so that the stack stays small.
            layers = (*layers_of(under), *layers_of(over))
            last = {id(layer): layer for layer in reversed(layers)}
            return Layers(tuple(reversed(last.values())), over.at)
        return over
    if isinstance(under, Text) and isinstance(over, Table):
        merged = Table(over.at, ((key, merge(under, over[key], on_merge)) for key in over))
        merged.replaces = under
        return merged
    if not (isinstance(under, Table) and isinstance(over, Table)):
        return over
    inherited = [(key, value) for key, value in under.items() if over.key(key) is None]
    own = [(key, merge(under.find(key), value, on_merge)) for key, value in over.items()]
    merged = Table(over.at, inherited + own)
    merged.replaces = under.replaces
    on_merge(merged)
    return merged


def layers_of(node: Node) -> tuple[Node, ...]:
    return node.layers if isinstance(node, Layers) else (node,)


def follow(node: Node, path: KeyPath) -> tuple[Node, Location, int]:
    """Follow a path as far as possible. Return the node, its key's location and the depth."""
    key_at = node.at
    for depth, step in enumerate(path):
        if isinstance(node, TableFile) and node.rows is not None:
            node = node.rows
        if isinstance(node, Table) and (key := node.key(step)) is not None:
            node, key_at = node[key], key.at
        elif isinstance(node, Items) and isinstance(step, int) and step < len(node):
            node = node[step]
            key_at = node.at
        else:
            return node, key_at, depth
    return node, key_at, len(path)


def prune(node: Node, paths: Iterable[KeyPath]) -> Node:
    """Return a copy of the tree without the nodes at these paths. No path may be empty."""
    below: dict[str, list[KeyPath]] = {}
    for step, *rest in paths:
        below.setdefault(_identity(str(step)), []).append(tuple(rest))

    def kept(step: str | int, child: Node) -> list[Node]:
        rests = below.get(_identity(str(step)))
        return [child] if rests is None else [] if () in rests else [prune(child, rests)]

    if isinstance(node, Items):
        return Items(node.at, (new for pair in enumerate(node) for new in kept(*pair)))
    assert isinstance(node, Table)
    pruned = Table(node.at, ((key, new) for key, child in node.items() for new in kept(key, child)))
    pruned.idle_nulls = node.idle_nulls
    return pruned
