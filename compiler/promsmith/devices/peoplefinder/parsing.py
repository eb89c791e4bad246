"""From one line of a dump to its record, spelt as the unit spells it."""

from __future__ import annotations

import re
from collections.abc import Callable

from promsmith.devices.peoplefinder.records import (
    END,
    MOST_FIELDS,
    NUMBERED,
    ORDER,
    PAGE_CENTER,
    PEOPLE_FINDER,
    START,
    Record,
)
from promsmith.devices.peoplefinder.settings import CALL_SIGN, PHONE_NUMBER
from promsmith.diagnostics import InputError, Location, counted, quoted
from promsmith.memory.hex_reader import BAD_DUMP

_INTEGER = re.compile(r"-?[0-9]{1,12}")
_NAMES = {*ORDER, START, END}
_FORMATS = {*PEOPLE_FINDER.formats, *PAGE_CENTER.formats}
_YES_NO = ("Y", "N")


def parse_record(at: Location) -> Record:
    """Raises `InputError`."""
    try:
        return read_line(at.source_line)
    except InputError as error:
        help = "capture the database again, or mend the line"
        raise InputError(BAD_DUMP, error.message, help, at) from None


def read_line(line: str) -> Record:
    """Raises an `InputError` that has no place."""
    name, *fields = (field.lstrip(" ") for field in line.split(","))
    return _record(name.strip().upper(), fields)


def _fault(message: str) -> InputError:
    return InputError(BAD_DUMP, message)


def _record(name: str, fields: list[str]) -> Record:
    if _runs_on(name, fields):
        raise _fault("two records run together here: a line end is lost")
    if name not in ORDER:
        raise _fault("this is no DB1 record")
    if fields and not fields[-1].strip(" \t"):
        fields.pop()
    text = "".join(fields)
    if not (text.isascii() and text.isprintable()):
        raise _fault(f"this {name} record has a character that a terminal does not send")
    if name not in ("ID", "AUTODIAL"):
        fields = [field.rstrip() for field in fields]
    if len(fields) > MOST_FIELDS and name not in ("GROUP", "KEY"):
        raise _fault(f"this {name} record has {len(fields)} fields")
    if name in NUMBERED:
        fields[:1] = [_number(name, "".join(fields[:1]), NUMBERED[name])]
    return Record(name, tuple(_FIELD_READERS[name](name, fields)))


def _runs_on(name: str, fields: list[str]) -> bool:
    """Taken for the extra fields of another firmware, a second record would be lost unseen."""
    words = [field.strip().upper() for field in fields]
    if name == "PASSWORD" or any("PASSWORD" in word for word in words):
        return True  # `capture` has taken out those that stand alone
    return name != "ID" and not (_NAMES.isdisjoint(words) and _FORMATS.isdisjoint(words[4:]))


def _number(name: str, text: str, allowed: range) -> str:
    if not _INTEGER.fullmatch(text.strip()) or int(text) not in allowed:
        span = f"{allowed[0]} to {allowed[-1]}"
        raise _fault(f"{quoted(text)} stands in this {name} record where {span} belongs")
    return str(int(text))


def _at_least(count: int, name: str, fields: list[str]) -> list[str]:
    if len(fields) < count:
        raise _fault(f"this {name} record has only {counted(len(fields), 'field')}")
    return fields


def _at_most(count: int, name: str, fields: list[str]) -> list[str]:
    """Filled up with empty fields."""
    if len(fields) > count:
        raise _fault(f"this {name} record has {counted(len(fields), 'field')}, not {count}")
    return fields + [""] * (count - len(fields))


def _integers(name: str, fields: list[str]) -> list[str]:
    """Fields past those of the manuals may be anything."""
    known = _at_least(PAGE_CENTER.lengths[name], name, fields)[: PEOPLE_FINDER.lengths[name]]
    if wrong := [field for field in known if not _INTEGER.fullmatch(field)]:
        raise _fault(f"{quoted(wrong[0])} stands in this {name} record where a number belongs")
    return [str(int(field)) for field in known] + fields[len(known) :]


def _pager(name: str, fields: list[str]) -> list[str]:
    _at_least(PAGE_CENTER.lengths[name], name, fields)
    known = [field.upper() for field in fields[: PEOPLE_FINDER.lengths[name]]]
    formats = _FORMATS | {""} if known[4] == "Y" else _FORMATS
    words = {2: PEOPLE_FINDER.functions, 4: formats, 5: _YES_NO, 6: _YES_NO}
    for column, field in enumerate(known, 1):
        if column not in words and _INTEGER.fullmatch(field):
            known[column - 1] = str(int(field))
        elif field not in words.get(column, ()):
            raise _fault(f"{quoted(field)} cannot be field {column} of a PAGER record")
    return known + fields[len(known) :]


def _group(name: str, fields: list[str]) -> list[str]:
    number, pager, count, *rest = _at_least(3, name, fields)
    spare, *members = rest or [""]
    if int(_number(name, count, range(1001))) != len(members):
        raise _fault(f"this GROUP record counts {count} members and lists {len(members)}")
    pager, *members = (_number(name, it, NUMBERED["PAGER"]) for it in (pager, *members))
    return [number, pager, str(len(members)), spare, *members]


def _autodial(name: str, fields: list[str]) -> list[str]:
    memory, number = _at_most(2, name, fields)
    return [memory, PHONE_NUMBER.parse(number)]


def _key_codes(name: str, fields: list[str]) -> list[str]:
    return [_number(name, code, range(256)) for code in _at_least(1, name, fields)]


_FIELD_READERS: dict[str, Callable[[str, list[str]], list[str]]] = {
    **dict.fromkeys(("SERIAL", "MODE", "RADIO"), _integers),
    **dict.fromkeys(("ERASEDATABASE", "ERASEGROUPS"), lambda name, it: _at_most(0, name, it)),
    "VERSION": lambda name, fields: _at_least(1, name, fields),
    "ID": lambda name, fields: [CALL_SIGN.parse(*_at_most(1, name, fields))],
    "AUTODIAL": _autodial,
    "KEY": _key_codes,
    "PAGER": _pager,
    "GROUP": _group,
}
