"""Parses one line of a dump into a record, in the form that the terminal writes."""

import re
from collections.abc import Callable, Iterable

from promsmith.diagnostics import BAD_DUMP, InputError, Location
from promsmith.families.peoplefinder.settings.records import (
    MOST_FIELDS,
    NUMBERED,
    ORDER,
    PAGE_CENTER,
    PEOPLE_FINDER,
    YES_NO,
    GroupField,
    PagerField,
    Record,
)
from promsmith.families.peoplefinder.settings.terminal import CALL_SIGN, PHONE_NUMBER
from promsmith.kit.paging.serial_port import END, START
from promsmith.prose import counted, quoted

_INTEGER = re.compile(r"-?[0-9]{1,12}")
_NAMES = {*ORDER, START, END}
_FORMATS = {*PEOPLE_FINDER.formats, *PAGE_CENTER.formats}


def parse_record(at: Location) -> Record:
    """Read the record at a line of a dump, or raise `InputError` there."""
    try:
        return read_line(at.source_line)
    except InputError as error:
        help = "capture the database again, or fix the line"
        raise InputError(BAD_DUMP, error.message, help, at) from None


def read_line(line: str) -> Record:
    """Read a line as a record, or raise an `InputError` that has no location."""
    name, *fields = (field.lstrip(" ") for field in line.split(","))
    return _record(name.strip().upper(), fields)


def _fault(message: str) -> InputError:
    return InputError(BAD_DUMP, message)


def _record(name: str, fields: list[str]) -> Record:
    if _has_second_record(name, fields):
        raise _fault("two records run together here: a line break is missing")
    if name not in ORDER:
        raise _fault("this is not a DB1 record")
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


def _has_second_record(name: str, fields: list[str]) -> bool:
    """Tell whether a second record follows, which could be mistaken for extra fields."""
    words = [field.strip().upper() for field in fields]
    if name == "PASSWORD" or any("PASSWORD" in word for word in words):
        return True  # `capture` has removed each PASSWORD on a line of its own
    return name != "ID" and not (
        _NAMES.isdisjoint(words) and _FORMATS.isdisjoint(words[PagerField.FORMAT :])
    )


def _number(name: str, text: str, allowed: range) -> str:
    if not _INTEGER.fullmatch(text.strip()) or int(text) not in allowed:
        span = f"{allowed[0]} to {allowed[-1]}"
        raise _fault(
            f"this {name} record has {quoted(text)} where a number from {span} is expected"
        )
    return str(int(text))


def _at_least(count: int, name: str, fields: list[str]) -> list[str]:
    if len(fields) < count:
        raise _fault(f"this {name} record has only {counted(len(fields), 'field')}")
    return fields


def _at_most(count: int, name: str, fields: list[str]) -> list[str]:
    """Refuse too many fields. Add empty fields if there are too few."""
    if len(fields) > count:
        raise _fault(f"this {name} record has {counted(len(fields), 'field')}, not {count}")
    return fields + [""] * (count - len(fields))


def _integers(name: str, fields: list[str]) -> list[str]:
    """Check that the fields are numbers. Extra fields, beyond the manuals, may be anything."""
    known = _at_least(PAGE_CENTER.lengths[name], name, fields)[: PEOPLE_FINDER.lengths[name]]
    if wrong := [field for field in known if not _INTEGER.fullmatch(field)]:
        raise _fault(f"this {name} record has {quoted(wrong[0])} where a number is expected")
    return [str(int(field)) for field in known] + fields[len(known) :]


def _pager(name: str, fields: list[str]) -> list[str]:
    _at_least(PAGE_CENTER.lengths[name], name, fields)
    known = [field.upper() for field in fields[: PEOPLE_FINDER.lengths[name]]]
    formats = _FORMATS | {""} if known[PagerField.IS_GROUP - 1] == YES_NO[True] else _FORMATS
    words: dict[int, Iterable[str]] = {PagerField.FUNCTION: PEOPLE_FINDER.functions}
    words |= {PagerField.FORMAT: formats}
    words |= dict.fromkeys((PagerField.IS_GROUP, PagerField.ACTIVE), YES_NO.values())
    for column, field in enumerate(known, 1):
        if column not in words and _INTEGER.fullmatch(field):
            known[column - 1] = str(int(field))
        elif field not in words.get(column, ()):
            raise _fault(f"{quoted(field)} cannot be field {column} of a PAGER record")
    return known + fields[len(known) :]


def _group(name: str, fields: list[str]) -> list[str]:
    fields = _at_least(GroupField.COUNT, name, fields) + [""] * (GroupField.SPARE - len(fields))
    count, members = fields[GroupField.COUNT - 1], range(GroupField.MEMBERS - 1, len(fields))
    if int(_number(name, count, range(1001))) != len(members):
        raise _fault(f"this GROUP record gives a count of {count} members but lists {len(members)}")
    fields[GroupField.COUNT - 1] = str(len(members))
    for index in (GroupField.PAGER - 1, *members):
        fields[index] = _number(name, fields[index], NUMBERED["PAGER"])
    return fields


def _autodial(name: str, fields: list[str]) -> list[str]:
    memory, number = _at_most(2, name, fields)
    return [memory, PHONE_NUMBER.parse(number)]


def _key_codes(name: str, fields: list[str]) -> list[str]:
    return [_number(name, code, range(256)) for code in _at_least(1, name, fields)]


_FIELD_READERS: dict[str, Callable[[str, list[str]], list[str]]] = {
    **dict.fromkeys(("SERIAL", "MODE", "RADIO"), _integers),
    **dict.fromkeys(
        ("ERASEDATABASE", "ERASEGROUPS"), lambda name, fields: _at_most(0, name, fields)
    ),
    "VERSION": lambda name, fields: _at_least(1, name, fields),
    "ID": lambda name, fields: [CALL_SIGN.parse(*_at_most(1, name, fields))],
    "AUTODIAL": _autodial,
    "KEY": _key_codes,
    "PAGER": _pager,
    "GROUP": _group,
}
