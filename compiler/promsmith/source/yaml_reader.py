"""Reads YAML into a tree of text with locations.

The tree is built from the parser's events. PyYAML's composer recurses in C, and would overflow its
stack before any limit could be applied.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import yaml

from promsmith import limits
from promsmith.diagnostics import InputError, Location, Log, Rule, SourceFile
from promsmith.prose import quoted
from promsmith.source.nodes import EnvReference, Items, Node, Null, Table, Text, Unreadable

SYNTAX = Rule("syntax", "A file is not well-formed YAML or CSV.", allowable=False)
EMPTY_VALUE = Rule("empty-value", "A key has nothing after it.", allowable=False)
DECIMAL_COMMA = Rule(
    "decimal-comma", "YAML split a number at its comma, inside brackets.", allowable=False
)

CUT_AT_HASH = Rule(
    "cut-at-hash", "YAML reads `#2` after a text as a comment.", "warning", allowable=False
)

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
NULLS = ("null", "Null", "NULL", "~")
_ENV_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_NUMBER_SIGN = re.compile(r" #[0-9]")
_WHOLE_PART = re.compile(r"[-+\u2212\u2013]? ?[0-9]+")
_FRACTION_AND_UNIT = re.compile(r",[0-9]+ *(?:[kM]?Hz|m?s|sec|min|h|dB|%)(?=\W|$)", re.IGNORECASE)

Expander = Callable[[Text, Node], Node]
"""Returns the node to store for a key and its value: a `TableFile`, or the value itself."""


class Budget:
    """How much of each limit the files of one site have used."""

    def __init__(self) -> None:
        self.values = self.aliased = self.expanded = self.merged = 0

    def spend(self, values: int, at: Location) -> None:
        self.values += values
        limits.VALUES.enforce(self.values, at)

    def count_merge(self, table: Table) -> None:
        self.merged += len(table)
        limits.MERGES.enforce(self.merged, table.at)


@dataclass
class _Open:
    """A mapping or list that is still being read."""

    node: Table | Items
    anchor: str | None
    in_brackets: bool
    size: int = 1
    height: int = 1
    key: Text | None = None
    merged: Node | None = None


def read_yaml(file: SourceFile, log: Log, budget: Budget, expand: Expander) -> Node:
    """Read a YAML file, and log its faults. Raise `InputError` if reading cannot continue."""
    findings = Log()
    try:
        return _Builder(file, findings, budget, expand).build()
    except yaml.MarkedYAMLError as error:
        findings = Log()  # a syntax error also makes earlier lines look wrong
        mark = error.problem_mark
        at = Location(file, mark.line + 1, mark.column + 1) if mark else Location(file)
        # libyaml reads ahead inside brackets, so it may reach its own nesting limit before ours.
        read = "".join(file.lines[: at.line])[
            : sum(map(len, file.lines[: at.line - 1])) + at.column
        ]
        limits.NESTING.enforce(sum(map(read.count, "[{")) - sum(map(read.count, "]}")), at)
        from promsmith.source.yaml_faults import explain  # only a faulty file needs it

        at, message, help = explain(error, file, _LOADER)
        raise InputError(SYNTAX, message, help, at) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError(
            SYNTAX, "this character is not allowed in YAML", "remove it", _first_control(file)
        ) from None
    finally:
        for finding in findings:
            log.add(finding)


def _first_control(file: SourceFile) -> Location:
    for number, line in enumerate(file.lines, 1):
        for column, character in enumerate(line, 1):
            if not character.isprintable() and character != "\t":
                return Location(file, number, column)
    return Location(file)


class _Builder:
    def __init__(self, file: SourceFile, log: Log, budget: Budget, expand: Expander) -> None:
        self.file, self.log, self.budget, self.expand = file, log, budget, expand
        self.stack: list[_Open] = []
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.root: Node | None = None
        self.fraction_at: tuple[int, int] | None = None

    def build(self) -> Node:
        handlers: dict[type, Callable[[Any], None]] = {
            yaml.ScalarEvent: self._scalar,
            yaml.MappingStartEvent: self._open,
            yaml.SequenceStartEvent: self._open,
            yaml.MappingEndEvent: self._close,
            yaml.SequenceEndEvent: self._close,
            yaml.AliasEvent: self._alias,
        }
        for event in yaml.parse("\n".join(self.file.lines), _LOADER):
            if handler := handlers.get(type(event)):
                handler(event)
        return Null(Location(self.file)) if self.root is None else self.root

    def _at(self, event: Any) -> Location:
        start, end = event.start_mark, event.end_mark
        length = end.column - start.column if end.line == start.line else 1
        return Location(self.file, start.line + 1, start.column + 1, length or 1)

    def _open(self, event: Any) -> None:
        at = self._at(event)
        limits.NESTING.enforce(len(self.stack) + 1, at)
        self.budget.spend(1, at)
        if event.tag:
            self._unknown_tag(event.tag, at)
        node = Table(at) if isinstance(event, yaml.MappingStartEvent) else Items(at)
        self.stack.append(_Open(node, event.anchor, bool(event.flow_style)))

    def _close(self, _: Any) -> None:
        done = self.stack.pop()
        if isinstance(done.node, Table) and done.merged is not None:
            self._merge_key(done.node, done.merged)
        self._place(done.node, done.anchor, done.size, done.height)

    def _merge_key(self, table: Table, merged: Node) -> None:
        for other in merged if isinstance(merged, Items) else [merged]:
            if not isinstance(other, Table):
                raise InputError(
                    SYNTAX, "'<<' needs a mapping", "give a mapping, or use 'extends'", other.at
                )
            for key, value in other.items():
                if table.key(key) is None:
                    table.add(key, value, self.log)

    def _alias(self, event: Any) -> None:
        at = self._at(event)
        if event.anchor not in self.anchors:
            message = (
                f"no anchor named {quoted(event.anchor)} is completely defined before this point"
            )
            raise InputError(SYNTAX, message, "put quotes around a text that starts with *", at)
        node, size, height = self.anchors[event.anchor]
        self.budget.aliased += size
        limits.ALIASES.enforce(self.budget.aliased, at)
        limits.NESTING.enforce(len(self.stack) + height, at)
        self._place(node, None, size, height)

    def _scalar(self, event: Any) -> None:
        at = self._at(event)
        self.budget.spend(1, at)
        limits.VALUE_LENGTH.enforce(len(event.value), at)
        parent = self.stack[-1] if self.stack else None
        if parent and self.fraction_at == (at.line, at.column):
            # Already reported. If the fraction is read as a key, its empty value is skipped too.
            parent.key = Text("", at) if isinstance(parent.node, Table) else None
        elif parent and parent.key == "":
            parent.key = None
        else:
            self._place(self._value(event, at, parent), event.anchor, 1, 0)

    def _value(self, event: Any, at: Location, parent: _Open | None) -> Node:
        text = event.value.strip()
        if event.tag == "!env" and _ENV_NAME.fullmatch(text):
            return EnvReference(text, at)
        if event.tag and event.tag != "tag:yaml.org,2002:str":
            self._unknown_tag(event.tag, at)
            return Unreadable(at)
        if event.style:  # quoted, so used exactly as written
            return Text(event.value.rstrip("\n"), at)
        if parent and parent.in_brackets and self._split_at_comma(text, at):
            return Unreadable(at)
        if text and _NUMBER_SIGN.match(at.source_line, at.column - 1 + at.length):
            help = "put the whole text in quotes, or a space after the # of a comment"
            self.log.report(CUT_AT_HASH, at, f"this value ends before the #: {quoted(text)}", help)
        if not text and parent and len(self.stack) > 1:
            key = parent.key
            message = f"{quoted(key)} has no value" if key else "this item has no value"
            help = "give a value, or write null to remove a value that a template sets"
            if key and ":" in key:
                help = "put a space after the colon"
            elif key and not parent.in_brackets:
                help += "; if the next line belongs under it, check the indentation of both"
            self.log.report(EMPTY_VALUE, key.at if key else at, message, help)
            return Unreadable(at)
        return Null(at) if text in NULLS or not text else Text(text, at)

    def _split_at_comma(self, text: str, at: Location) -> bool:
        end = at.column - 1 + at.length
        rest = _WHOLE_PART.fullmatch(text) and _FRACTION_AND_UNIT.match(at.source_line, end)
        if not rest:
            return False
        written = text + rest[0]
        self.log.report(
            DECIMAL_COMMA,
            replace(at, length=len(written)),
            f"inside brackets, YAML splits {quoted(written)} in two at its decimal comma",
            f"write {written.replace(',', '.')}, or put it in quotes",
        )
        self.fraction_at = (at.line, end + 2)
        return True

    def _unknown_tag(self, tag: str, at: Location) -> None:
        help = "the only tag is '!env NAME', for a secret; quote a text that starts with !"
        self.log.report(SYNTAX, at, f"the tag {quoted(tag)} is not understood here", help)

    def _place(self, node: Node, anchor: str | None, size: int, height: int) -> None:
        if anchor:
            self.anchors[anchor] = (node, size, height)
        if not self.stack:
            if self.root is not None and not isinstance(node, Null):
                message = "a second YAML document starts here"
                raise InputError(SYNTAX, message, "remove the '---', or use 'include'", node.at)
            self.root = node if self.root is None else self.root
            return
        parent = self.stack[-1]
        parent.size += size
        parent.height = max(parent.height, height + 1)
        if isinstance(parent.node, Items):
            parent.node.append(node)
        elif parent.key is None:
            if not (isinstance(node, Text) and node):
                raise InputError(
                    SYNTAX, "a key must be a word or a number", "write a key here", node.at
                )
            parent.key = node
        else:
            key, parent.key = parent.key, None
            self._pair(parent, parent.node, key, node)

    def _pair(self, parent: _Open, table: Table, key: Text, value: Node) -> None:
        if key == "<<" and parent.merged is None:
            parent.merged = value
        else:
            table.add(key, self.expand(key, value), self.log)
