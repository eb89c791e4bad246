"""DB1 records, their two dialects, and their text as the terminal writes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from promsmith.diagnostics import KeyPath
from promsmith.kit.paging.serial_port import END, START

SETUP = ("KEY", "SERIAL", "MODE", "RADIO", "AUTODIAL")
"""The records that the terminal ignores without a PASSWORD line."""
READ_ONLY = ("VERSION", "ID")
ORDER = (
    *("KEY", "ERASEDATABASE", "ERASEGROUPS", "VERSION", "SERIAL", "MODE", "RADIO", "AUTODIAL"),
    *("ID", "PAGER", "GROUP"),
)
NUMBERED = {"SERIAL": range(2), "AUTODIAL": range(10), "PAGER": range(1000), "GROUP": range(1, 17)}
"""The records whose first field is their number."""
MOST_FIELDS = 40
"""The limit for all records except GROUP and KEY, far above what any known firmware writes."""


YES_NO = {True: "Y", False: "N"}


class PagerField(IntEnum):
    """The fields of a PAGER record. A Page Center has no DUR-C."""

    NUMBER, FUNCTION, CAPCODE, FORMAT, IS_GROUP, ACTIVE, DUR_A, DUR_B, DUR_C = range(1, 10)


class GroupField(IntEnum):
    """The fields of a GROUP record. The members fill the record from MEMBERS to the end."""

    NUMBER, PAGER, COUNT, SPARE, MEMBERS = range(1, 6)


@dataclass(frozen=True)
class Dialect:
    title: str
    lengths: dict[str, int]
    """How many fields each record has."""
    formats: tuple[str, ...]
    functions: tuple[str, ...]
    group_line: dict[PagerField, str]
    """FORMAT and the durations, in a group's PAGER line."""


_GROUP_LINE = (PagerField.FORMAT, PagerField.DUR_A, PagerField.DUR_B, PagerField.DUR_C)
_FORMATS = ("POC512", "POC1200", "POC2400", "TWO-TONE")
_FUNCTIONS = ("ALPHA", "NUMERIC", "TONE", "ALERT", "VOICE")
PEOPLE_FINDER = Dialect(
    "People Finder II",
    {"VERSION": 3, "SERIAL": 10, "MODE": 8, "RADIO": 13, "PAGER": 9, "ID": 1},
    (*_FORMATS, "ONE-TONE"),
    (*_FUNCTIONS, "PATCH"),
    dict(zip(_GROUP_LINE, ("POC512", "255", "255", "31"), strict=True)),
)
PAGE_CENTER = Dialect(
    "Page Center",
    {"VERSION": 2, "SERIAL": 10, "MODE": 7, "RADIO": 10, "PAGER": 8},
    (*_FORMATS, "GROUP-TONE"),
    _FUNCTIONS,
    dict(zip(_GROUP_LINE, ("", "0", "0"), strict=False)),
)


@dataclass(frozen=True)
class Record:
    name: str
    fields: tuple[str, ...] = ()
    path: KeyPath = ()
    """The setting that the record comes from."""

    @property
    def key(self) -> str:
        """Identify the record. In the terminal, a later record with the same key replaces it."""
        if self.name == "KEY":
            return str(self)
        return f"{self.name} {self.fields[0]}" if self.name in NUMBERED else self.name

    @property
    def rank(self) -> tuple[int, int]:
        return ORDER.index(self.name), int(self.fields[0]) if self.name in NUMBERED else 0

    @property
    def is_of_group(self) -> bool:
        """Tell whether this is a GROUP, or the PAGER record that belongs to one."""
        return self.name == "GROUP" or (
            self.name == "PAGER" and self.field(PagerField.IS_GROUP) == "Y"
        )

    def is_erased_by(self, command: str) -> bool:
        """Tell whether the erase line of this name removes the record."""
        if command == "ERASEGROUPS":
            return self.is_of_group
        return command == "ERASEDATABASE" and self.name in ("PAGER", "GROUP")

    def field(self, column: int) -> str:
        """Return a field by its number, from 1 after the name."""
        return self.fields[column - 1] if column <= len(self.fields) else ""

    def __str__(self) -> str:
        ending = "," if self.fields and self.name != "GROUP" else ""
        return ",".join((self.name, *self.fields)) + ending


def write_database(records: Iterable[Record]) -> bytes:
    return "".join(f"{line}\r" for line in (START, *records, END)).encode("ascii")
