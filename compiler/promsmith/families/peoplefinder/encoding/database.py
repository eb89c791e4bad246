"""Encodes a whole terminal into its records, and decodes them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from promsmith.diagnostics import BAD_VALUE, MISSING_KEY, InputError
from promsmith.families.peoplefinder.encoding.fields import decode_fields, encode_fields, lacks
from promsmith.families.peoplefinder.encoding.groups import decode_group, encode_group
from promsmith.families.peoplefinder.encoding.pagers import decode_pager, encode_pager
from promsmith.families.peoplefinder.encoding.parsing import read_line
from promsmith.families.peoplefinder.settings.columns import Fields
from promsmith.families.peoplefinder.settings.records import Dialect, GroupField, PagerField, Record
from promsmith.families.peoplefinder.settings.setup import Mode, RadioSetup, Serial, Version
from promsmith.families.peoplefinder.settings.terminal import NONE, Database, Erase, Pager
from promsmith.kit.image.storage import with_unstored
from promsmith.kit.paging.two_tone import Planned
from promsmith.kit.scope import Scope
from promsmith.source.sections import declarations, value_at

Records = list[Record]

SINGLE_RECORDS: dict[str, type[Fields]] = {"version": Version, "mode": Mode, "radio": RadioSetup}


def encode(source: Database, dialect: Dialect, scope: Scope) -> tuple[Database, Records]:
    earlier_errors = scope.log.errors
    records = list(_setup(source, dialect, scope))
    pagers = dict(source.pagers)
    for number, pager in source.pagers.items():
        if encoded := encode_pager(number, pager, source.chart, dialect, scope):
            pagers[number], record = encoded
            records.append(record)
    for number, group in source.groups.items():
        records += encode_group(number, group, dialect, scope)
    # After an error, a field may be empty. Do not blame `raw` for that.
    if scope.log.errors == earlier_errors and not scope.origin.damaged:
        _check_raw(source, records, scope)
    return source.replace(pagers=pagers), sorted(records, key=lambda record: record.rank)


def _check_raw(source: Database, records: Records, scope: Scope) -> None:
    """Report `raw` values that make a record invalid."""
    for record in records:
        section = value_at(source, record.path)
        if isinstance(section, Fields) and section.raw and (fault := _format_error(record)):
            message = f"'raw' gives the record {record}"
            help = "write each field as it appears in a dump of the terminal"
            scope.report(BAD_VALUE, (*record.path, "raw"), message, help, notes=[fault])


def _format_error(record: Record) -> str | None:
    try:
        read = read_line(str(record))
    except InputError as error:
        return error.message
    return None if read.fields == record.fields else f"the terminal would write {read}"


def _setup(source: Database, dialect: Dialect, scope: Scope) -> Iterator[Record]:
    if source.erase is not Erase.NONE:
        yield Record(f"ERASE{source.erase.upper()}", (), ("erase",))
    for index, codes in enumerate(source.key_presses):
        if not codes:
            help = "add a key code, or remove the record"
            scope.report(MISSING_KEY, ("key_presses", index), "this KEY record has no keys", help)
        yield Record("KEY", tuple(map(str, codes)), ("key_presses", index))
    for key in SINGLE_RECORDS:
        if section := getattr(source, key):
            yield encode_fields(section, Record(key.upper(), (), (key,)), dialect, scope)
    for port, serial in source.serial.items():
        start = Record("SERIAL", (str(port - 1),), ("serial", port))
        yield encode_fields(serial, start, dialect, scope)
    for memory, number in source.autodial.items():
        digits = "" if number == NONE else number
        yield Record("AUTODIAL", (str(memory), digits), ("autodial", memory))
    if source.call_sign is not None:
        if "ID" not in dialect.lengths:
            lacks(dialect, "call sign (ID)", ("call_sign",), scope)
        yield Record("ID", (source.call_sign,), ("call_sign",))


def decode(records: Records, dialect: Dialect, source: Database) -> Database:
    named: dict[str, Records] = defaultdict(list)
    for record in records:
        named[record.name].append(record)
    values: dict[str, Any] = {}
    for key, section in SINGLE_RECORDS.items():
        for record in named[key.upper()]:
            values[key] = decode_fields(section, record, dialect)
    for record in named["ID"]:
        values["call_sign"] = record.field(1)
    pagers = {int(record.field(1)): record for record in named["PAGER"]}
    groups = {}
    # If two groups share a number, the PAGER record's capcode shows which group it belongs to.
    for record in sorted(named["GROUP"], key=lambda record: not _owns_pager_record(record, pagers)):
        number, pager = (
            int(record.field(column)) for column in (GroupField.NUMBER, GroupField.PAGER)
        )
        own_pager = pagers.pop(pager) if pager in pagers and pagers[pager].is_of_group else None
        groups[number] = decode_group(record, own_pager, dialect)
    decoded = Database.from_values(
        **values,
        erase=next((erase for erase in Erase if named[f"ERASE{erase.upper()}"]), Erase.NONE),
        key_presses=[list(map(int, record.fields)) for record in named["KEY"]],
        serial={
            int(record.field(1)) + 1: decode_fields(Serial, record, dialect, 1)
            for record in named["SERIAL"]
        },
        autodial={int(record.field(1)): record.field(2) or NONE for record in named["AUTODIAL"]},
        pagers={
            n: _with_plan(decode_pager(record, dialect), source.pagers.get(n))
            for n, record in pagers.items()
        },
        groups=dict(sorted(groups.items())),
    )
    return with_unstored(decoded, source)


def _owns_pager_record(group: Record, pagers: dict[int, Record]) -> bool:
    pager = pagers.get(int(group.field(GroupField.PAGER)))
    capcode = str(int(group.field(GroupField.NUMBER)) - 1)
    return pager is not None and pager.field(PagerField.CAPCODE) == capcode


def _with_plan(pager: Pager, known: Pager | None) -> Pager:
    """Restore the plan and capcode that the site uses for this record's tones."""
    if known is None or not known.plan or known.tones != pager.tones:
        return pager
    return pager.replace(
        **{key: getattr(known, key) for key in (*declarations(Planned), "capcode")}
    )
