"""Encodes and decodes a group's two records: GROUP, and the PAGER record with its number."""

from promsmith.diagnostics import CONFLICTING_KEYS, MISSING_KEY
from promsmith.families.peoplefinder.encoding.fields import (
    differing,
    field_count,
    oddities,
    pager_fields,
    pager_record,
    worded_values,
)
from promsmith.families.peoplefinder.settings.columns import pager_columns
from promsmith.families.peoplefinder.settings.records import (
    YES_NO,
    Dialect,
    GroupField,
    PagerField,
    Record,
)
from promsmith.families.peoplefinder.settings.terminal import Group
from promsmith.kit.scope import Scope

_OF_PAGER_RECORD = (*pager_columns(Group), "raw", "field_count")


def encode_group(number: int, group: Group, dialect: Dialect, scope: Scope) -> list[Record]:
    path = ("groups", number)
    head = {GroupField.NUMBER: number, GroupField.COUNT: len(group.members)}
    fixed = head | {GroupField.PAGER: group.pager, GroupField.SPARE: group.spare}
    members = Record(
        "GROUP", tuple(map(str, (*map(fixed.get, sorted(fixed)), *group.members))), path
    )
    if not group.pager_record:
        for key in filter(group.states, _OF_PAGER_RECORD):
            message = f"'{key}' is stored in the PAGER record, but 'pager_record' is off"
            scope.report(CONFLICTING_KEYS, (*path, key), message, "remove one of the two")
        return [members]
    if group.function is None:
        help = "add alpha, numeric or tone"
        scope.report(MISSING_KEY, (*path, "function"), "'function' is missing", help)
    fields = _fields(number, group, dialect)[: field_count(group, "PAGER", dialect, path, scope)]
    return [members, pager_record(fields, group, path, scope)]


def _fields(number: int, group: Group, dialect: Dialect) -> list[str]:
    own = {PagerField.CAPCODE: str(number - 1), PagerField.IS_GROUP: YES_NO[True]}
    return pager_fields(group.pager, group, dialect.group_line | own)


def decode_group(record: Record, own_pager: Record | None, dialect: Dialect) -> Group:
    number, pager = (int(record.field(column)) for column in (GroupField.NUMBER, GroupField.PAGER))
    members = [int(member) for member in record.fields[GroupField.MEMBERS - 1 :]]
    group = Group.from_values(pager=pager, members=members, spare=record.field(GroupField.SPARE))
    if own_pager is None:
        return group.replace(pager_record=False)
    group = group.replace(**worded_values(Group, own_pager))
    raw = differing(_fields(number, group, dialect), own_pager)
    return group.replace(**oddities(own_pager, raw, dialect))
