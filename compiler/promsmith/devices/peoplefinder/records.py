"""DB1 records, their two dialects, and their text as the unit writes it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from promsmith.diagnostics import KeyPath

START, END = "DB1", "DONE"
SETUP = ("KEY", "SERIAL", "MODE", "RADIO", "AUTODIAL")
"""Ignored without a PASSWORD line."""
READ_ONLY = ("VERSION", "ID")
ORDER = (
    *("KEY", "ERASEDATABASE", "ERASEGROUPS", "VERSION", "SERIAL", "MODE", "RADIO", "AUTODIAL"),
    *("ID", "PAGER", "GROUP"),
)
NUMBERED = {"SERIAL": range(2), "AUTODIAL": range(10), "PAGER": range(1000), "GROUP": range(1, 17)}
"""The records whose first field says which one they are."""
MOST_FIELDS = 40
"""Of any record but GROUP and KEY: far more than any known firmware writes."""


@dataclass(frozen=True)
class Dialect:
    title: str
    lengths: dict[str, int]
    """How many fields each record has."""
    formats: tuple[str, ...]
    functions: tuple[str, ...]
    group_line: tuple[str, ...]
    """FORMAT and the durations, in a group's PAGER line."""


_FORMATS = ("POC512", "POC1200", "POC2400", "TWO-TONE")
_FUNCTIONS = ("ALPHA", "NUMERIC", "TONE", "ALERT", "VOICE")
PEOPLE_FINDER = Dialect(
    "People Finder II",
    {"VERSION": 3, "SERIAL": 10, "MODE": 8, "RADIO": 13, "PAGER": 9, "ID": 1},
    (*_FORMATS, "ONE-TONE"),
    (*_FUNCTIONS, "PATCH"),
    ("POC512", "255", "255", "31"),
)
PAGE_CENTER = Dialect(
    "Page Center",
    {"VERSION": 2, "SERIAL": 10, "MODE": 7, "RADIO": 10, "PAGER": 8},
    (*_FORMATS, "GROUP-TONE"),
    _FUNCTIONS,
    ("", "0", "0"),
)


class Record(NamedTuple):
    name: str
    fields: tuple[str, ...] = ()
    path: KeyPath = ()
    """The setting that it comes from."""

    @property
    def key(self) -> str:
        """A later record with the same key replaces this one in the unit."""
        if self.name == "KEY":
            return str(self)
        return f"{self.name} {self.fields[0]}" if self.name in NUMBERED else self.name

    @property
    def rank(self) -> tuple[int, int]:
        return ORDER.index(self.name), int(self.fields[0]) if self.name in NUMBERED else 0

    @property
    def is_of_group(self) -> bool:
        """A group is two records: its GROUP, and a PAGER that is marked as a group."""
        return self.name == "GROUP" or (self.name == "PAGER" and self.field(5) == "Y")

    def is_erased_by(self, command: str) -> bool:
        """`command` is the name of an erase line."""
        if command == "ERASEGROUPS":
            return self.is_of_group
        return command == "ERASEDATABASE" and self.name in ("PAGER", "GROUP")

    def field(self, column: int) -> str:
        """Columns count from 1, after the name."""
        return self.fields[column - 1] if column <= len(self.fields) else ""

    def __str__(self) -> str:
        ending = "," if self.fields and self.name != "GROUP" else ""
        return ",".join((self.name, *self.fields)) + ending


def write_database(records: Iterable[Record]) -> bytes:
    return "".join(f"{line}\r" for line in (START, *records, END)).encode("ascii")
