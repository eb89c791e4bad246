"""A group's two records, both ways: its GROUP, and the PAGER that gives it a number to key in."""

from __future__ import annotations

from promsmith.devices.peoplefinder.columns import differing, field_count, oddities
from promsmith.devices.peoplefinder.pagers import ACTIVE, FUNCTION, pager_record
from promsmith.devices.peoplefinder.records import Dialect, Record
from promsmith.devices.peoplefinder.settings import Function, Group
from promsmith.devices.scope import Scope
from promsmith.diagnostics import CONFLICTING_KEYS, MISSING_KEY

_COLUMNS = {"function": FUNCTION, "active": ACTIVE}
_OF_PAGER_RECORD = (*_COLUMNS, "raw", "field_count")


def encode_group(number: int, group: Group, dialect: Dialect, scope: Scope) -> list[Record]:
    path = ("groups", number)
    head = (number, group.pager, len(group.members), group.spare)
    members = Record("GROUP", tuple(map(str, (*head, *group.members))), path)
    if not group.pager_record:
        for key in filter(group.states, _OF_PAGER_RECORD):
            message = f"'{key}' stands in the PAGER record, which 'pager_record' leaves out"
            scope.report(CONFLICTING_KEYS, (*path, key), message, "remove one of the two")
        return [members]
    if group.function is None:
        help = "add alpha, numeric or tone"
        scope.report(MISSING_KEY, (*path, "function"), "'function' is missing", help)
    fields = _fields(number, group, dialect)[: field_count(group, "PAGER", dialect, path, scope)]
    return [members, pager_record(fields, group, _COLUMNS, path, scope)]


def _fields(number: int, group: Group, dialect: Dialect) -> list[str]:
    kind, *lengths = dialect.group_line
    function, active = (group.function or "").upper(), "Y" if group.active else "N"
    return [str(group.pager), function, str(number - 1), kind, "Y", active, *lengths]


def decode_group(record: Record, own_pager: Record | None, dialect: Dialect) -> Group:
    number, pager, _, spare, *members = record.fields
    group = Group.of(pager=int(pager), members=[int(member) for member in members], spare=spare)
    if own_pager is None:
        return group.but(pager_record=False)
    function = Function(own_pager.field(FUNCTION).lower())
    group = group.but(function=function, active=own_pager.field(ACTIVE) == "Y")
    raw = differing(_fields(int(number), group, dialect), own_pager)
    return group.but(**oddities(own_pager, raw, dialect))
