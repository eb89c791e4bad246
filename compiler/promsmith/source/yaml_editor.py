"""Adds lines to a YAML file, and keeps every existing line, byte for byte."""

import re
from collections.abc import Mapping
from contextlib import suppress

import yaml

from promsmith.diagnostics import BAD_FILE, InputError, whole_file
from promsmith.source.encodings import decode, plain_text

_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_DOS_END_OF_FILE = "\x1a"
_ENCODINGS = ("utf-8", "cp1252", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


class YamlEditor:
    """Edits a file that `read_yaml` has read as a mapping, and checked against the limits."""

    def __init__(self, name: str, data: bytes) -> None:
        text = decode(name, data)
        self._encoding, exact = _exact_text(data, text)
        body = exact.rstrip(_DOS_END_OF_FILE)
        self._lines, self._tail = _LINE.findall(body), exact[len(body) :]
        self._plain_lines = text.split("\n")
        self._line_end = self._lines[0][len(self._lines[0].rstrip("\r\n")) :] or "\n"
        root = yaml.compose(text, yaml.BaseLoader)
        assert isinstance(root, yaml.MappingNode)
        self._root = root
        if self._root.flow_style:
            message = "cannot add lines to a file whose whole content is inside braces"
            raise InputError(BAD_FILE, message, "write each key on its own line", whole_file(name))
        self._keys = {key.value: (key, value) for key, value in self._root.value}

    def can_add_under(self, key: str) -> bool:
        """Tell whether a top-level key is missing, is empty, or has one item on each line."""
        if key not in self._keys:
            return True
        name, value = self._keys[key]
        if isinstance(value, yaml.ScalarNode):
            return not (value.value or value.style)
        is_alias = value.start_mark.index < name.start_mark.index
        names_a_table = any(
            isinstance(item, tuple) and item[0].value == "from" for item in value.value
        )
        return not (value.flow_style or is_alias or names_a_table)

    def with_lines_under(self, blocks: Mapping[str, str]) -> bytes:
        """Return the file with more items under these keys.

        Each block is the key's line, and then the items, indented by two spaces.
        """
        added: dict[int, list[str]] = {}
        margin = self._root.start_mark.column
        # Items for an existing key must come before a new key that is added at the same place.
        for key in sorted(blocks, key=lambda key: key not in self._keys):
            lines = blocks[key].splitlines()
            if key in self._keys:
                indent = " " * self._indent_under(key, margin)
                lines = [indent + line[2:] for line in lines[1:]]
            else:
                lines = ["", *(" " * margin + line for line in lines)]
            added.setdefault(self._end_of(key, margin), []).extend(lines)
        edited = list(self._lines)
        for position, lines in added.items():
            start = "" if edited[position - 1].endswith(("\r", "\n")) else self._line_end
            edited[position - 1] += start + "".join(line + self._line_end for line in lines)
        # Only a comment with a dump's file name can have a letter that the encoding lacks.
        return ("".join(edited) + self._tail).encode(self._encoding, "replace")

    def _indent_under(self, key: str, margin: int) -> int:
        _, value = self._keys[key]
        if isinstance(value, yaml.ScalarNode):
            return margin + 2
        first = value.value[0][0] if isinstance(value, yaml.MappingNode) else value
        return _indent_of(self._plain_lines[first.start_mark.line])

    def _end_of(self, key: str, margin: int) -> int:
        """Return the number of lines before the place for a key's new items.

        Comments that are not indented stay with the next key. A new key goes at the end.
        """
        start = self._keys[key][0].start_mark.line if key in self._keys else len(self._lines)
        following = (name.start_mark.line for name, _ in self._keys.values())
        last = self._root.end_mark.line + bool(self._root.end_mark.column)
        end = min((line for line in following if line > start), default=min(last, len(self._lines)))
        while True:
            line = self._plain_lines[end - 1]
            is_comment = line.lstrip().startswith("#") and _indent_of(line) <= margin
            if line.strip() and not (is_comment and key in self._keys):
                return int(end)
            end -= 1


def _indent_of(line: str) -> int:
    return len(line) - len(line.lstrip())


def _exact_text(data: bytes, text: str) -> tuple[str, str]:
    """Return the file's encoding, and its text with the original byte order mark and line ends."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeDecodeError):
            exact = data.decode(encoding)
            if plain_text(exact).rstrip(_DOS_END_OF_FILE) == text:
                return encoding, exact
    raise AssertionError("`decode` has used an encoding that is not listed here")
