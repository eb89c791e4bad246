"""Writes sections as the short YAML that a person would have typed."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from promsmith.diagnostics import KeyPath
from promsmith.prose import printable
from promsmith.source.nodes import EnvReference, Null, Unreadable
from promsmith.source.scalars import spell
from promsmith.source.secrets import Secret
from promsmith.source.sections import Section, Shape, Shorthand, declarations
from promsmith.source.yaml_reader import NULLS

_WIDTH = 100
_PLAIN = re.compile(r"(?:-?\w|\()(?:[\w .()/+*=<>-]*[\w.()/+*=<>-])?", re.ASCII)


def plain(section: Section) -> dict[str, Any]:
    """Return the settings that a section sets, as mappings, lists and typed values."""
    return {
        key: _plain(value, setting.shape)
        for key, setting in declarations(type(section)).items()
        if section.states(setting.name) and (value := getattr(section, setting.name)) is not None
    }


def _plain(value: Any, shape: Shape) -> Any:
    if isinstance(value, Section):
        stated = plain(value)
        shorthand = shape.marker(Shorthand)
        if shorthand and tuple(stated) == shorthand.keys and len(set(stated.values())) == 1:
            return stated[shorthand.keys[0]]
        return stated
    if shape.item and isinstance(value, dict):
        return {key: _plain(item, shape.item) for key, item in value.items()}
    if shape.item and isinstance(value, list):
        return [_plain(item, shape.item) for item in value]
    return value


def to_yaml(tree: Mapping[Any, Any], comments: Mapping[KeyPath, str] | None = None) -> str:
    """Write a tree as YAML, with each comment above the key at its path."""
    return "".join(f"{line}\n" for line in _block(tree, (), "", comments or {}))


def _block(
    tree: Mapping[Any, Any], path: KeyPath, indent: str, comments: Mapping[KeyPath, str]
) -> Iterator[str]:
    for key, value in tree.items():
        here = (*path, key)
        for line in textwrap.wrap(printable(comments.get(here, "")), _WIDTH - len(indent) - 2):
            yield f"{indent}# {line}"
        head = f"{indent}{on_one_line(key)}:"
        one_line = f"{head} {on_one_line(value)}"
        if isinstance(value, list) and (len(one_line) > _WIDTH or _has_mappings(value)):
            yield head
            yield from (f"{indent}  - {on_one_line(item)}" for item in value)
        elif isinstance(value, dict) and value and _needs_block(value, here, one_line, comments):
            yield head
            yield from _block(value, here, indent + "  ", comments)
        else:
            yield one_line


def _has_mappings(items: Any) -> bool:
    return any(isinstance(item, dict) for item in items)


def _needs_block(
    value: dict[Any, Any], path: KeyPath, one_line: str, comments: Mapping[KeyPath, str]
) -> bool:
    """Tell whether a mapping needs several lines. A row stays on one line, to suit a diff."""
    if any((*path, key) in comments for key in value):
        return True
    if path[0] == "devices" and len(path) == 2 and "extends" in value:
        return len(one_line) > _WIDTH
    if _has_mappings(value.values()):
        return True
    if isinstance(path[-1], int):
        return len(one_line) > _WIDTH * 3 // 2
    return len(path) < 3 or len(one_line) > _WIDTH or isinstance(next(iter(value)), int)


def on_one_line(value: Any) -> str:
    """Write a typed value, or a node of the text tree, as one line of YAML."""
    if isinstance(value, Null | Unreadable):
        return "null"
    if isinstance(value, EnvReference):
        return f"!env {value.name}"
    if isinstance(value, dict):
        pairs = (f"{on_one_line(key)}: {on_one_line(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(on_one_line, value)) + "]"
    if isinstance(value, Secret):
        return str(value) if value.reference else on_one_line(value.value)
    text = spell(value)
    if _PLAIN.fullmatch(text) and text not in NULLS:
        return text
    return printable(json.dumps(text, ensure_ascii=False))  # YAML has no surrogate pairs
