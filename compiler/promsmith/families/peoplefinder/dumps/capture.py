"""Reads a database as a terminal program captured it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from promsmith.diagnostics import BAD_DUMP, InputError, Location, SourceFile, whole_file
from promsmith.families.peoplefinder.encoding.parsing import parse_record
from promsmith.families.peoplefinder.settings.records import NUMBERED, ORDER, Record
from promsmith.kit.paging.serial_port import END, START
from promsmith.source.encodings import decode
from promsmith.source.files import File

_FLOW_CONTROL = re.compile(r"[\x11\x13]|\x1b\[[0-9;]*[A-Za-z]")
# Removed only around a record. Inside a record, a NUL may replace a digit with a parity error.
_PROMPTS = ("OK>", "ER>", "ID=", "\x1bSDB", "\x1b", "\x04", "\x00")
_BEFORE = re.compile(f"(?: *(?:{'|'.join(_PROMPTS)}))*")
# Matched against the reversed line, because searching for the end would take quadratic time.
_AFTER = re.compile(f"(?: *(?:{'|'.join(prompt[::-1] for prompt in _PROMPTS)}))*")
_PASSWORD = re.compile(r"PASSWORD[ ,]*[^,]*", re.IGNORECASE)
_HIDDEN = "PASSWORD,..."
_KNOWN = {*ORDER, START, END, "PASSWORD"}
_END_WITH_PARITY = b"D\xcfN\xc5"


@dataclass(frozen=True)
class Dump:
    records: list[Record]
    """In the terminal's order."""
    findings: list[str]


Excuse = Callable[[Record, InputError], bool]
"""Tells whether an unreadable record may be left out. It gets only the record's name and number."""


def read_database(file: File, excuse: Excuse | None = None) -> Dump:
    """Read a captured database without its PASSWORD line, or raise `InputError`."""
    source = SourceFile(file.name, [_cleaned(line) for line in _text(file).split("\n")])
    words = [line.strip(" \t,").upper() for line in source.lines]
    start, end = _extent(source, words)
    records: dict[str, Record] = {}
    findings, key_presses = [], []
    for at in (_line(source, index) for index in range(start + 1, end) if words[index]):
        if at.source_line.strip(" \t,") == _HIDDEN:
            findings.append(f"{at}: the PASSWORD line is left out")
            continue
        try:
            record = parse_record(at)
        except InputError as fault:
            if excuse and excuse(_stub(at.source_line), fault):
                continue
            raise
        if record.name == "KEY":
            key_presses.append(record)
            continue
        if record.name.startswith("ERASE"):
            _check_comes_first(record, records.values(), at)
        if earlier := records.get(record.key):
            how = "unchanged" if earlier == record else f"and replaces {earlier}"
            findings.append(f"{at}: {record.key} appears again, {how}")
        records[record.key] = record
    if "ERASEDATABASE" in records:
        records.pop("ERASEGROUPS", None)  # ERASEDATABASE also erases the groups
    findings += (
        f"{_line(source, index)}: this record is not between {START} and {END}, and is left out"
        for index, word in enumerate(words)
        if not start <= index <= end and word.partition(",")[0] in ORDER
    )
    return Dump(key_presses + sorted(records.values(), key=lambda record: record.rank), findings)


def _stub(line: str) -> Record:
    """Return the name and number with which an unreadable record begins."""
    name, _, rest = line.partition(",")
    name = name.strip().upper()
    return Record(name, (rest.partition(",")[0].strip(),) if name in NUMBERED else ())


def _text(file: File) -> str:
    if _END_WITH_PARITY in file.data:
        message = "this capture has the parity bit in its characters"
        help = (
            "set the terminal program to 7 data bits and even parity, and capture the database "
            "again"
        )
        raise InputError(BAD_DUMP, message, help, whole_file(file.name))
    try:
        return decode(*file)
    except InputError:  # line noise at the start; a record with noise is refused later
        return decode(file.name, file.data.decode("latin-1").encode())


def _cleaned(line: str) -> str:
    """Remove prompts from a line. Also remove the password, so that no message can show it."""
    line = _FLOW_CONTROL.sub("", line)
    before = _BEFORE.match(line)
    after = _AFTER.match(line[::-1])
    assert before and after
    line = _PASSWORD.sub(_HIDDEN, line[before.end() : len(line) - after.end()])
    name, comma, _ = line.partition(",")
    is_garbled = comma and name.strip().upper() not in _KNOWN  # perhaps a PASSWORD line
    return f"{name},..." if is_garbled else line


def _line(source: SourceFile, index: int) -> Location:
    return Location(source, index + 1, 1, len(source.lines[index]))


def _extent(source: SourceFile, words: list[str]) -> tuple[int, int]:
    """Return the indexes of the DB1 and DONE lines."""
    starts = [n for n, word in enumerate(words) if word.removeprefix("SDB").strip() == START]
    if not starts:
        message = f"this is not a paging database: it has no {START} line"
        help = "capture the terminal's whole answer to ESC SDB, or use 'promsmith download'"
        raise InputError(BAD_DUMP, message, help, whole_file(source.name))
    start, *others = starts
    if others:
        at = _line(source, others[0])
        raise InputError(
            BAD_DUMP, "a second database starts here", "keep only one database in each file", at
        )
    if END not in words[start:]:
        last = max(index for index, word in enumerate(words) if word)
        message = f"the dump is incomplete: it ends here, with no {END} line"
        raise InputError(BAD_DUMP, message, "capture the database again", _line(source, last))
    return start, words.index(END, start)


def _check_comes_first(erase: Record, earlier: Iterable[Record], at: Location) -> None:
    for record in earlier:
        if record.is_erased_by(erase.name):
            message = f"it is unknown whether this line erases {record.key}, which comes before it"
            raise InputError(BAD_DUMP, message, "move this line above the first PAGER line", at)
