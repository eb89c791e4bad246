"""Records whose fields are declared settings, each with a `Column`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Any, NamedTuple, TypeVar

from promsmith.devices.peoplefinder.records import MOST_FIELDS, PAGE_CENTER, Dialect, Record
from promsmith.devices.scope import OVERLAP, Scope
from promsmith.diagnostics import CONFLICTING_KEYS, MISSING_KEY, OUT_OF_RANGE, KeyPath, Rule
from promsmith.memory.codecs import Code, UndocumentedError
from promsmith.source.scalars import Number, Words
from promsmith.source.sections import Section, declarations

NOT_IN_DIALECT = Rule("not-in-dialect", "The other of the two terminals has this, not this one.")

FIELD_TEXT = Words(
    alphabet="".join(map(chr, range(0x20, 0x7F))).replace(",", ""),
    alphabet_name="ASCII without commas",
)
FieldText = Annotated[str, FIELD_TEXT]
_ColumnNumber = Annotated[int, Number(1, MOST_FIELDS)]


class Column(NamedTuple):
    number: int
    """From 1, after the record's name. -1 is the last."""
    optional: bool = False
    """Whether only some firmware has it."""
    only_in: Dialect | None = None

    def of(self, length: int) -> int:
        return self.number if self.number > 0 else length


class Fields(Section):
    raw: dict[_ColumnNumber, FieldText] = {}
    """Fields by their number, from 1: those that other firmware adds, and undocumented values."""
    field_count: _ColumnNumber | None = None
    """How many fields the record has, where the firmware has fewer than the manual."""


F = TypeVar("F", bound=Fields)


def _columns(section: type[Fields], name: str, dialect: Dialect) -> Iterator[tuple[str, int, Any]]:
    """Each setting with its column, which is 0 where the dialect lacks it, and its codec."""
    length = dialect.lengths[name]
    for key, setting in declarations(section).items():
        if column := setting.shape.marker(Column):
            number = column.of(length)
            lacking = column.only_in not in (dialect, None) or (
                number > length and not column.optional
            )
            yield key, 0 if lacking else number, setting.shape.marker(Code)


def lacks(dialect: Dialect, what: str, path: KeyPath, scope: Scope) -> None:
    help = "remove it, or check the device's 'type'"
    scope.report(NOT_IN_DIALECT, path, f"a {dialect.title} has no {what}", help)


def field_count(section: Fields, name: str, dialect: Dialect, path: KeyPath, scope: Scope) -> int:
    usual = dialect.lengths[name]
    if section.field_count is None:
        return usual
    fewest = 1 if name == "VERSION" else PAGE_CENTER.lengths[name]
    if fewest <= section.field_count < usual:
        return section.field_count
    message = f"a {dialect.title}'s {name} record cannot be cut to {section.field_count} fields"
    help = f"remove it: the record has {usual}, and further fields go under 'raw'"
    scope.report(OUT_OF_RANGE, (*path, "field_count"), message, help)
    return usual


def encode_fields(section: Fields, start: Record, dialect: Dialect, scope: Scope) -> Record:
    """`start` has the record's name and path, and any fields that no setting gives."""
    path, fields = start.path, dict(enumerate(start.fields, 1))
    owners = dict.fromkeys(fields, "its number")
    length = field_count(section, start.name, dialect, path, scope)
    for key, number, codec in _columns(type(section), start.name, dialect):
        value, stated = getattr(section, key), section.states(key)
        if stated and not number:
            lacks(dialect, f"'{key}'", (*path, key), scope)
        elif stated and section.field_count and number > length:
            message = f"'{key}' is field {number}, and 'field_count' is {length}"
            scope.report(CONFLICTING_KEYS, (*path, key), message, "remove one of the two")
        elif value is None and 0 < number <= length and number not in section.raw:
            help = "add it; 'promsmith download' and 'import' tell what the unit has now"
            scope.report(MISSING_KEY, (*path, key), f"'{key}' is missing", help)
        elif number and value is not None and (stated or number <= length):
            with scope.blaming(*path, key):
                fields[number] = str(codec.to_code(value)) if codec else value
            if stated:
                owners[number] = f"'{key}'"
    return with_raw(start._replace(fields=()), fields, owners, section.raw, scope)


def with_raw(
    record: Record,
    fields: dict[int, str],
    owners: Mapping[int, str],
    raw: Mapping[int, str],
    scope: Scope,
) -> Record:
    """`owners` names the stated setting behind each field."""
    for number in raw.keys() & owners.keys():
        message = f"raw and {owners[number]} both write field {number}"
        scope.report(OVERLAP, (*record.path, "raw", number), message, "remove one of the two")
    merged = fields | {number: text for number, text in raw.items() if number not in owners}
    return record._replace(
        fields=tuple(merged.get(n, "") for n in range(1, max(merged, default=0) + 1))
    )


def decode_fields(section: type[F], record: Record, dialect: Dialect, skip: int = 0) -> F:
    """What has no documented meaning goes under `raw`. The first `skip` fields are the key's."""
    values: dict[str, Any] = {}
    raw = dict(list(enumerate(record.fields, 1))[skip:])
    for key, number, codec in _columns(section, record.name, dialect):
        if number in raw:
            with suppress(UndocumentedError, ValueError):
                values[key] = codec.from_code(int(raw[number])) if codec else raw[number]
                del raw[number]
    return section.of(**values, **oddities(record, raw, dialect))


def oddities(record: Record, raw: Mapping[int, str], dialect: Dialect) -> dict[str, Any]:
    """The settings of `Fields` that a decoded record has to state."""
    found: dict[str, Any] = {"raw": raw} if raw else {}
    if len(record.fields) < dialect.lengths[record.name]:
        found["field_count"] = len(record.fields)
    return found


def differing(built: Sequence[str], record: Record) -> dict[int, str]:
    """The record's fields that `built` does not account for, by their number."""
    return {n: it for n, it in enumerate(record.fields, 1) if n > len(built) or built[n - 1] != it}
