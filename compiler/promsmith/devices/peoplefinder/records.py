"""DB1 records as text: written as the unit writes them, and read as a terminal captured them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from promsmith.diagnostics import InputError, KeyPath, Location, SourceFile, quoted, whole_file
from promsmith.memory.hex_reader import BAD_DUMP
from promsmith.source.encodings import decode
from promsmith.source.files import File

START, END = "DB1", "DONE"
SETUP = ("KEY", "SERIAL", "MODE", "RADIO", "AUTODIAL")
"""Ignored without a PASSWORD line."""
READ_ONLY = ("VERSION", "ID")
ORDER = (
    *("KEY", "ERASEDATABASE", "ERASEGROUPS", "VERSION", "SERIAL", "MODE", "RADIO", "AUTODIAL"),
    *("ID", "PAGER", "GROUP"),
)
_NUMBERED = {"SERIAL": range(2), "AUTODIAL": range(10), "PAGER": range(1000), "GROUP": range(1, 17)}
_INTEGER = re.compile(r"-?[0-9]{1,12}")
_NOISE = re.compile(r"[\x00\x11\x13]|\x1b\[[0-9;]*[A-Za-z]|\x1b(?:SDB|\x04)?")
_PROMPTS = re.compile(r"^(?: *(?:OK>|ER>|ID=))+|(?:(?:OK>|ER>) *)+$")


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
    ("", "0", "0", "0"),
)


class Record(NamedTuple):
    name: str
    fields: tuple[str, ...] = ()
    path: KeyPath = ()

    @property
    def key(self) -> str:
        """A later record with the same key replaces this one in the unit."""
        if self.name == "KEY":
            return str(self)
        return f"{self.name} {self.fields[0]}" if self.name in _NUMBERED else self.name

    @property
    def rank(self) -> tuple[int, int]:
        return ORDER.index(self.name), int(self.fields[0]) if self.name in _NUMBERED else 0

    def field(self, column: int) -> str:
        """Columns count from 1, after the name."""
        return self.fields[column - 1] if column <= len(self.fields) else ""

    def __str__(self) -> str:
        ending = "," if self.fields and self.name != "GROUP" else ""
        return ",".join((self.name, *self.fields)) + ending


def write_database(records: Iterable[Record]) -> bytes:
    return "".join(f"{line}\r" for line in (START, *records, END)).encode("ascii")


class Dump(NamedTuple):
    records: list[Record]
    findings: list[str]


def read_database(file: File) -> Dump:
    """A PASSWORD line is dropped. Raises `InputError`."""
    records: dict[str, Record] = {}
    findings, keys = [], []
    for at, line in _database_lines(file):
        name, *fields = (field.lstrip(" ") for field in line.split(","))
        name = name.rstrip().upper()
        if name == "PASSWORD":
            findings.append(f"{at}: the PASSWORD line is left out")
            continue
        try:
            record = _checked(name, fields)
        except InputError as error:
            raise InputError(BAD_DUMP, error.message, "capture the database again", at) from None
        if name == "KEY":
            keys.append(record)
        elif earlier := records.get(record.key):
            same = "the same" if earlier == record else f"other fields than {earlier}"
            findings.append(f"{at}: {record.key} comes again, with {same}; the last one is kept")
        if name != "KEY":
            records[record.key] = record
    if "ERASEDATABASE" in records:
        records.pop("ERASEGROUPS", None)  # which adds nothing to it
    return Dump(keys + sorted(records.values(), key=lambda record: record.rank), findings)


def _database_lines(file: File) -> Iterator[tuple[Location, str]]:
    lines = [_PROMPTS.sub("", _NOISE.sub("", line)) for line in decode(*file).split("\n")]
    # A message shows the line at fault, so none may show the password.
    source = SourceFile(file.name, [re.sub(r"(?i)(PASSWORD).*", r"\1,...", line) for line in lines])
    words = [line.strip(" \t,").upper() for line in lines]
    start = next(
        (n for n, word in enumerate(words) if word.removeprefix("SDB").strip() == START), None
    )
    if start is None:
        message = f"this is no paging database: it has no {START} line"
        raise InputError(BAD_DUMP, message, "capture the answer to ESC SDB", whole_file(file.name))
    if END not in words[start:]:
        last = max(number for number, word in enumerate(words, 1) if word)
        message = f"the dump is cut short: it ends here, with no {END} line"
        raise InputError(BAD_DUMP, message, "capture it again", Location(source, last))
    end = words.index(END, start)
    if START in words[end:]:
        at = Location(source, words.index(START, end) + 1)
        raise InputError(BAD_DUMP, "a second database starts here", "keep one to a file", at)
    for index in range(start + 1, end):
        if words[index]:
            yield Location(source, index + 1, 1, len(source.lines[index])), lines[index]


def _fault(message: str) -> InputError:
    return InputError(BAD_DUMP, message)


def _checked(name: str, fields: list[str]) -> Record:
    if name not in ORDER:
        raise _fault("this is no DB1 record")
    if not all(field.isascii() and field.isprintable() for field in fields):
        raise _fault(f"this {name} record has a character that a terminal does not send")
    if fields and not fields[-1].strip():
        fields.pop()
    if name not in ("ID", "AUTODIAL"):
        fields = [field.rstrip() for field in fields]
    if name in _NUMBERED:
        fields[:1] = [str(_number(name, "".join(fields[:1]), _NUMBERED[name]))]
    return Record(name, tuple(_FIELD_CHECKS.get(name, _integers)(name, fields)))


def _number(name: str, text: str, allowed: range) -> int:
    if not _INTEGER.fullmatch(text.strip()) or int(text) not in allowed:
        span = f"{allowed[0]} to {allowed[-1]}"
        raise _fault(f"{quoted(text)} stands in this {name} record where {span} belongs")
    return int(text)


def _integers(name: str, fields: list[str], known: int = 0) -> list[str]:
    """Fields past the `known` ones may be anything."""
    known = known or PEOPLE_FINDER.lengths[name]
    if len(fields) < min(known, PAGE_CENTER.lengths[name]):
        raise _fault(f"this {name} record has only {len(fields)} fields")
    if wrong := [field for field in fields[:known] if not _INTEGER.fullmatch(field)]:
        raise _fault(f"{quoted(wrong[0])} stands in this {name} record where a number belongs")
    return [str(int(field)) for field in fields[:known]] + fields[known:]


def _pager(name: str, fields: list[str]) -> list[str]:
    if len(fields) < PAGE_CENTER.lengths[name]:
        raise _fault(f"this PAGER record has only {len(fields)} fields")
    fields = [field.upper() for field in fields[:6]] + fields[6:]
    formats = {*PEOPLE_FINDER.formats, *PAGE_CENTER.formats, *[""] * (fields[4] == "Y")}
    words = {1: PEOPLE_FINDER.functions, 3: formats, 4: ("Y", "N"), 5: ("Y", "N")}
    for index, field in enumerate(fields[:9]):
        if field not in words[index] if index in words else not _INTEGER.fullmatch(field):
            raise _fault(f"{quoted(field)} cannot be field {index + 1} of a PAGER record")
        fields[index] = field if index in words else str(int(field))
    return fields


def _group(name: str, fields: list[str]) -> list[str]:
    number, pager, count, spare, *members = fields + [""] * (4 - len(fields))
    if _number(name, count, range(1001)) != len(members):
        raise _fault(f"this GROUP record counts {count} members and lists {len(members)}")
    pager, *members = (str(_number(name, it, _NUMBERED["PAGER"])) for it in (pager, *members))
    return [number, pager, str(len(members)), spare, *members]


def _exactly(count: int, name: str, fields: list[str]) -> list[str]:
    if len(fields) > count:
        raise _fault(f"this {name} record has {len(fields)} fields, not {count}")
    return fields + [""] * (count - len(fields))


_FIELD_CHECKS: dict[str, Callable[[str, list[str]], list[str]]] = {
    "PAGER": _pager,
    "GROUP": _group,
    "KEY": lambda name, fields: [str(_number(name, code, range(256))) for code in fields or [""]],
    "VERSION": lambda name, fields: fields or [""],
    "AUTODIAL": lambda name, fields: _exactly(2, name, fields),
    "ID": lambda name, fields: _exactly(1, name, fields),
    "ERASEDATABASE": lambda name, fields: _exactly(0, name, fields),
    "ERASEGROUPS": lambda name, fields: _exactly(0, name, fields),
}
