"""Turns the tree of text into typed sections, and reports every fault at its line."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pydantic import TypeAdapter, ValidationError

from promsmith.diagnostics import (
    BAD_VALUE,
    MISSING_KEY,
    Diagnostic,
    InputError,
    KeyPath,
    Location,
    Log,
)
from promsmith.prose import did_you_mean, nearest_word, quoted
from promsmith.sharing import CacheKey, shared
from promsmith.source import nodes
from promsmith.source.common import content_of
from promsmith.source.nodes import UNKNOWN_KEY, Node, Table, Text, Unreadable
from promsmith.source.secrets import Environment
from promsmith.source.sections import Declaration, Section, declaration_at, declarations
from promsmith.source.tables.filling import TableFiller
from promsmith.source.tables.markers import RowRemark
from promsmith.units import without_leading_zeros

if TYPE_CHECKING:
    from promsmith.source.tables.records import TableContents

S = TypeVar("S", bound=Section)

_WANTED = {"model_type": "a mapping of settings", "dict_type": "a mapping", "list_type": "a list"}


@dataclass
class Origin:
    """Where each setting of a section is written, including settings from templates."""

    tree: Node
    at: Location
    damaged: list[KeyPath] = field(default_factory=list)
    """The settings that were left out because they have errors."""
    remarks: list[RowRemark] = field(default_factory=list)
    """What an `Export` has found in its rows, for the family to report."""
    tables: list["TableContents"] = field(default_factory=list)
    """The tables that have filled its settings."""
    made_from: dict[KeyPath, KeyPath] = field(default_factory=dict)
    """For a generated row, such as one in a numbered series, the written row that it comes from."""
    content: Hashable = None
    """A key that is equal for devices that differ only in their own values. None if unknown."""

    def locate(self, path: KeyPath) -> Location:
        path = self.made_from.get(path[:2], path)
        node, key_at, depth = nodes.follow(self.tree, path)
        return self.at if depth == 0 else key_at if isinstance(node, Table) else node.at

    def states(self, path: KeyPath) -> bool:
        node, _, depth = nodes.follow(self.tree, path)
        return depth == len(path) or (isinstance(node, Text) and depth > 0)

    def is_damaged(self, path: KeyPath) -> bool:
        """Tell whether a finding about `path` may come from an error that is already reported."""
        steps = tuple(map(str, path))
        return any(steps[: len(lost)] == lost[: len(steps)] for lost in self.damaged)


@dataclass
class Validated(Generic[S]):
    settings: S | None
    """The settings without their faulty parts, so that the rest can be checked.

    None if too little is left.
    """
    origin: Origin


@dataclass(frozen=True)
class _Context:
    """The context that pydantic passes to readers that need more than their text."""

    environment: Environment
    warnings: list[Diagnostic]


def validate(
    section: type[S], origin: Origin, log: Log, environment: Environment, device: str = ""
) -> Validated[S]:
    _read_tables(section, origin, log, device)
    if section.own_keys and (settings := _as_one_of_a_fleet(section, origin, environment)):
        return Validated(settings, origin)
    reporting = True
    while True:
        context = _Context(environment, [])
        try:
            settings = section.model_validate(origin.tree, context=context)
            return Validated(settings, origin)
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        finally:
            for warning in context.warnings if reporting else ():
                log.add(warning, device)
        faults = [_Fault(section, origin, error) for error in errors]
        if reporting:
            misspelt = {fault.meant for fault in faults}
            bad_keys = {fault.path for fault in faults if fault.of_key}
            for fault in faults:
                if any(fault.path[:depth] in bad_keys for depth in range(len(fault.path))):
                    continue  # the value under a wrong key may not be a row at all
                if fault.error and not (fault.missing and fault.path in misspelt):
                    log.add(fault.error.diagnostic(), device, fault.error.at is origin.at)
        reporting = False  # later rounds only find what the pruning has removed
        if any(not fault.present for fault in faults):
            return Validated(None, origin)
        lost = [path for fault in faults for path in (fault.present, fault.meant) if path]
        origin.damaged += [_as_damage(origin.tree, path) for path in lost]
        origin.tree = nodes.prune(origin.tree, [fault.present for fault in faults])


def _as_one_of_a_fleet(section: type[S], origin: Origin, environment: Environment) -> S | None:
    """Validate a device's own keys, and the other keys once for the whole fleet.

    Return None if there is any error or warning.
    """
    tree = origin.tree
    if not isinstance(tree, Table):
        return None
    own = {key: tree[key] for key in section.own_keys if key in tree}  # type: ignore[index]
    rest = [(key, content_of(node)) for key, node in tree.items() if key not in own]
    written = CacheKey((tree, environment), id(environment), tree.idle_nulls, *own, *rest)
    content, common = _common_settings(section, written)
    if common is None:
        return None
    try:
        values = {key: _setting_reader(section, key).validate_python(own[key]) for key in own}
    except ValidationError:
        return None
    origin.content = content
    return common.replace(**values)


@cache
def _setting_reader(section: type[Section], name: str) -> TypeAdapter[Any]:
    return TypeAdapter(section.model_fields[name].rebuild_annotation())


@shared
def _common_settings(
    section: type[S], written: CacheKey[tuple[Table, Environment]]
) -> tuple[Hashable, S | None]:
    """Return the cached key, which is quick to compare by identity, and the settings."""
    tree, environment = written.value
    rest = {key: node for key, node in tree.items() if key not in section.own_keys}
    context = _Context(environment, [])
    try:
        settings = section.model_validate(rest, context=context)
    except ValidationError:
        return written, None
    return written, None if context.warnings else settings


def _read_tables(section: type[Section], origin: Origin, log: Log, device: str) -> None:
    """Put the tables' rows into the tree, and remove a device's columns that are not settings."""
    if isinstance(origin.tree, Table) and any(key.at.file.is_table for key in origin.tree):
        from promsmith.source.tables.columns import unknown_device_columns  # loaded with a table

        errors = log.errors
        if unknown := unknown_device_columns(origin.tree, declarations(section), log):
            origin.tree = origin.tree.without(*unknown)
        if log.errors > errors:
            meant = (nearest_word(key, declarations(section)) for key in unknown)
            origin.damaged += [(key,) for key in (*unknown, *meant) if key]
    filler = TableFiller(log, device)
    origin.tree = filler.section(origin.tree, section)
    origin.remarks, origin.tables = filler.remarks, filler.tables


def _as_damage(tree: Node, path: KeyPath) -> KeyPath:
    """Return a removed setting's path as a rule would write it.

    A removed list item has no index, because the later items move up.
    """
    parent, _, _ = nodes.follow(tree, path[:-1])
    steps = [without_leading_zeros(str(step)) for step in path]
    return (*steps[:-1], "lost") if isinstance(parent, nodes.Items) else tuple(steps)


class _Fault:
    """One of pydantic's errors, turned into a promsmith message."""

    def __init__(self, section: type[Section], origin: Origin, error: Any) -> None:
        self.section, self.origin = section, origin
        self.of_key = of_key = error["loc"][-1:] == ("[key]",)
        self.path: KeyPath = error["loc"][:-1] if of_key else error["loc"]
        self.node, self.key_at, depth = nodes.follow(origin.tree, self.path)
        self.present = self.path[:depth]
        self.missing = error["type"] == "missing"
        self.meant: KeyPath = ()
        self.error: InputError | None = None
        if error["type"] == "extra_forbidden":
            self.error = self._unknown_key()
        elif self.missing:
            self.error = self._missing_key()
        elif of_key or not isinstance(self.node, Unreadable):
            self.error = self._bad_value(error)
            self.error.at = self.key_at if of_key else self.error.at or origin.locate(self.path)
            row = declaration_at(section, self.path)[0]
            if of_key and row.kind == "section" and self.path[-1] in declarations(row.type):
                self.error.help = "this is a setting of the entry above, so indent it further"

    def _unknown_key(self) -> InputError | None:
        key = str(self.path[-1])
        if ":" in key and isinstance(self.node, Unreadable):  # reported as having no value
            self.meant = (*self.path[:-1], key.partition(":")[0])
            return None
        known = declarations(declaration_at(self.section, self.path[:-1])[0].type)
        help = did_you_mean(key, known)
        if home := self._block_above(key, known):
            help = f"indent it further if it belongs under '{home}'"
            self.meant = (*self.path[:-1], home)
        elif self._belongs_outside(key):
            help = f"this setting belongs at the same level as '{self.path[-2]}', so indent it less"
        elif meant := nearest_word(key, known):
            self.meant = (*self.path[:-1], meant)
        return InputError(UNKNOWN_KEY, f"{quoted(key)} is not a setting here", help, self.key_at)

    def _block_above(self, key: str, known: dict[str, Declaration]) -> str:
        """Return the setting just above an unknown key, if the key would fit under it."""
        block, _, _ = nodes.follow(self.origin.tree, self.path[:-1])
        siblings = block if isinstance(block, Table) else ()
        above = [
            sibling
            for sibling in siblings
            if sibling.at.file is self.key_at.file and sibling.at.line < self.key_at.line
        ]
        last = max(above, key=lambda sibling: sibling.at.line, default="")
        if last not in known:
            return ""
        shape = known[last].shape
        if shape.kind == "section":
            return last if key in declarations(shape.type) else ""
        is_row = key.isdigit() or (isinstance(self.node, Table) and not nearest_word(key, known))
        return last if shape.key and is_row else ""

    def _belongs_outside(self, key: str) -> bool:
        if len(self.path) < 2 or self.key_at.source_line[: self.key_at.column - 1].strip():
            return False
        outer = declaration_at(self.section, self.path[:-2])[0]
        return outer.kind == "section" and key in declarations(outer.type)

    def _missing_key(self) -> InputError:
        _, setting = declaration_at(self.section, self.path)
        assert setting
        help = f"add it. {setting.description}"
        at = self.origin.locate(self.path)
        return InputError(MISSING_KEY, f"'{setting.key}' is missing", help, at)

    def _bad_value(self, error: Any) -> InputError:
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            return cause
        if error["type"] == "bool_parsing":
            return InputError(
                BAD_VALUE, f"{quoted(error['input'])} is not yes or no", "write yes or no"
            )
        return nodes.wrong_shape(self.node, _WANTED.get(error["type"], "a single value"))
