"""Records whose fields are declared settings, each with a `Column`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from promsmith.diagnostics import CONFLICTING_KEYS, MISSING_KEY, OUT_OF_RANGE, KeyPath, Rule
from promsmith.families.peoplefinder.settings.columns import Column, Fields, pager_columns
from promsmith.families.peoplefinder.settings.records import (
    PAGE_CENTER,
    YES_NO,
    Dialect,
    PagerField,
    Record,
)
from promsmith.kit.scope import OVERLAP, Scope
from promsmith.memory.codecs import Code, UndocumentedError
from promsmith.source.sections import declarations

NOT_IN_DIALECT = Rule("not-in-dialect", "A setting exists only on the other type of terminal.")


F = TypeVar("F", bound=Fields)


def columns_of(
    section: type[Fields], name: str, dialect: Dialect
) -> Iterator[tuple[str, int, Any]]:
    """Return each setting with its column and codec. The column is 0 if the dialect lacks it."""
    length = dialect.lengths[name]
    for key, setting in declarations(section).items():
        if column := setting.shape.marker(Column):
            number = column.among(length)
            lacking = column.only_in not in (dialect, None) or (
                number > length and not column.optional
            )
            yield key, 0 if lacking else number, setting.shape.marker(Code)


def lacks(dialect: Dialect, what: str, path: KeyPath, scope: Scope) -> None:
    help = "remove this setting, or check the device's 'type'"
    scope.report(NOT_IN_DIALECT, path, f"a {dialect.title} has no {what}", help)


def field_count(section: Fields, name: str, dialect: Dialect, path: KeyPath, scope: Scope) -> int:
    usual = dialect.lengths[name]
    if section.field_count is None:
        return usual
    fewest = 1 if name == "VERSION" else PAGE_CENTER.lengths[name]
    if fewest <= section.field_count < usual:
        return section.field_count
    message = f"a {dialect.title}'s {name} record cannot be cut to {section.field_count} fields"
    help = f"remove 'field_count': the record has {usual} fields, and extra fields go under 'raw'"
    scope.report(OUT_OF_RANGE, (*path, "field_count"), message, help)
    return usual


def encode_fields(section: Fields, start: Record, dialect: Dialect, scope: Scope) -> Record:
    """Encode a section's record.

    `start` has the record's name and path, and the fields that no setting gives.
    """
    path, fields = start.path, dict(enumerate(start.fields, 1))
    owners = dict.fromkeys(fields, "the record's number")
    length = field_count(section, start.name, dialect, path, scope)
    for key, number, codec in columns_of(type(section), start.name, dialect):
        value, stated = getattr(section, key), section.states(key)
        if stated and not number:
            lacks(dialect, f"'{key}'", (*path, key), scope)
        elif stated and section.field_count and number > length:
            message = f"'{key}' is field {number}, and 'field_count' is {length}"
            scope.report(CONFLICTING_KEYS, (*path, key), message, "remove one of the two")
        elif value is None and 0 < number <= length and number not in section.raw:
            help = (
                "add this setting; 'promsmith download' and 'import' show the terminal's current "
                "value"
            )
            scope.report(MISSING_KEY, (*path, key), f"'{key}' is missing", help)
        elif number and value is not None and (stated or number <= length):
            with scope.blaming(*path, key):
                fields[number] = str(codec.to_code(value)) if codec else value
            if stated:
                owners[number] = f"'{key}'"
    return with_raw(replace(start, fields=()), fields, owners, section.raw, scope)


def with_raw(
    record: Record,
    fields: dict[int, str],
    owners: Mapping[int, str],
    raw: Mapping[int, str],
    scope: Scope,
) -> Record:
    """Apply `raw` to the fields. `owners` names the setting that the site gave for each field."""
    for number in raw.keys() & owners.keys():
        message = f"raw and {owners[number]} both write field {number}"
        scope.report(OVERLAP, (*record.path, "raw", number), message, "remove one of the two")
    merged = fields | {number: text for number, text in raw.items() if number not in owners}
    return replace(
        record, fields=tuple(merged.get(n, "") for n in range(1, max(merged, default=0) + 1))
    )


def decode_fields(section: type[F], record: Record, dialect: Dialect, skip: int = 0) -> F:
    """Decode a record after its first `skip` fields. Undocumented values go under `raw`."""
    values: dict[str, Any] = {}
    raw = dict(list(enumerate(record.fields, 1))[skip:])
    for key, number, codec in columns_of(section, record.name, dialect):
        if number in raw:
            with suppress(UndocumentedError, ValueError):
                values[key] = codec.from_code(int(raw[number])) if codec else raw[number]
                del raw[number]
    return section.from_values(**values, **oddities(record, raw, dialect))


def oddities(record: Record, raw: Mapping[int, str], dialect: Dialect) -> dict[str, Any]:
    """Return the settings of `Fields` that a decoded record needs."""
    found: dict[str, Any] = {"raw": raw} if raw else {}
    if len(record.fields) < dialect.lengths[record.name]:
        found["field_count"] = len(record.fields)
    return found


def differing(built: Sequence[str], record: Record) -> dict[int, str]:
    """Return the record's fields that `built` does not account for, by their number."""
    if tuple(built) == record.fields:
        return {}
    return {
        n: text for n, text in enumerate(record.fields, 1) if n > len(built) or built[n - 1] != text
    }


def pager_fields(number: int, section: Fields, others: Mapping[PagerField, object]) -> list[str]:
    """Build a PAGER record from the settings that are stored as words, and from `others`."""
    fields: dict[int, object] = {PagerField.NUMBER: number, PagerField.IS_GROUP: YES_NO[False]}
    for key, column, words, _ in _worded(type(section)):
        fields[column] = words.get(getattr(section, key), "")
    fields.update(others.items())
    return [str(fields[number]) for number in sorted(fields)]


def worded_values(section: type[Fields], record: Record) -> dict[str, Any]:
    """Read the settings that a PAGER record stores as words."""
    return {
        key: values[word]
        for key, column, _, values in _worded(section)
        if (word := record.field(column)) in values
    }


@cache
def _worded(section: type[Fields]) -> list[tuple[str, int, Mapping[Any, str], Mapping[str, Any]]]:
    """Return each setting stored as a word: key, column, words by value, and values by word."""
    return [
        (key, column.number, column.words, {word: value for value, word in column.words.items()})
        for key, column in pager_columns(section).items()
        if column.words
    ]


def pager_record(fields: Sequence[str], section: Fields, path: KeyPath, scope: Scope) -> Record:
    """Make a PAGER record with the section's `raw`, which must not overwrite a given setting."""
    record = Record("PAGER", tuple(fields), path)
    if not section.raw:
        return record
    columns = reversed(pager_columns(type(section)).items())
    owners = {column.number: f"'{key}'" for key, column in columns if section.states(key)}
    owners[PagerField.NUMBER] = "the record's number"
    return with_raw(record, dict(enumerate(fields, 1)), owners, section.raw, scope)
