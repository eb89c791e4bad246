"""Lists the contents of a terminal's records, setting by setting."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from promsmith.diagnostics import KeyPath
from promsmith.families.peoplefinder.encoding.database import SINGLE_RECORDS, Records
from promsmith.families.peoplefinder.settings.columns import Column, Fields
from promsmith.families.peoplefinder.settings.records import (
    MOST_FIELDS,
    GroupField,
    PagerField,
    Record,
)
from promsmith.families.peoplefinder.settings.terminal import Database, Group, Pager
from promsmith.kit.entries import Entry, unstored
from promsmith.kit.paging.inventory import inventory_entries
from promsmith.source.scalars import spell
from promsmith.source.sections import declarations

KEYPAD = "keypad"

_EVERY_FIELD = range(1, MOST_FIELDS + 1)
_PACKED = {
    "plan_bits": (PagerField.CAPCODE,),
    "durations": (PagerField.CAPCODE, PagerField.DUR_A, PagerField.DUR_B),
}
"""The fields of the settings that have no column of their own."""


def name_of(number: int, decoded: Database) -> str:
    """Return the name of the pager or group that this number pages."""
    if pager := decoded.pagers.get(number):
        return pager.name
    return next((group.name for group in decoded.groups.values() if group.pager == number), "")


class EntryLister:
    def __init__(self, records: Records, decoded: Database) -> None:
        self.decoded = decoded
        self.records = {record.key: record for record in records}

    def entries(self) -> list[Entry]:
        found = list(self.setup())
        for number, pager in self.decoded.pagers.items():
            found += (replace(entry, subject=pager.name) for entry in self._pager(number, pager))
        for number, group in self.decoded.groups.items():
            title = group.name or f"Group {number}"
            found += (replace(entry, subject=title) for entry in self._group(number, group))
        for number, alarm in self.decoded.alarms.items():
            texts = unstored(alarm, ("alarms", number))
            found += (replace(entry, where=KEYPAD) for entry in texts)
        names = {number: pager.name for number, pager in self.decoded.pagers.items()}
        return found + list(inventory_entries(self.decoded.inventory, names))

    def setup(self) -> Iterator[Entry]:
        decoded = self.decoded
        yield from unstored(decoded)
        if decoded.password:
            yield Entry(("password",), str(decoded.password), secret=decoded.password)
        yield self._entry(("erase",), decoded.erase, f"ERASE{decoded.erase.upper()}")
        sections: list[tuple[KeyPath, Fields | None, str]] = [
            *(((key,), getattr(decoded, key), key.upper()) for key in SINGLE_RECORDS),
            *(
                (("serial", port), serial, f"SERIAL {port - 1}")
                for port, serial in decoded.serial.items()
            ),
        ]
        for path, section, key in sections:
            if section:
                names = (
                    name
                    for name in declarations(type(section))
                    if section.states(name) and name != "raw"
                )
                yield from self._section(path, section, key, names)
        for memory, number in decoded.autodial.items():
            yield self._entry(("autodial", memory), number, f"AUTODIAL {memory}")
        for index, codes in enumerate(decoded.key_presses):
            yield self._entry(("key_presses", index), codes, Record("KEY", (*map(str, codes),)).key)
        if decoded.call_sign is not None:
            yield self._entry(("call_sign",), decoded.call_sign, "ID")

    def _entry(
        self, path: KeyPath, value: object, key: str, fields: Collection[int] = _EVERY_FIELD
    ) -> Entry:
        if key not in self.records:
            return Entry(path, spell(value))
        return Entry(path, spell(value), key, str(self.records[key]), fields=fields)

    def _section(
        self, path: KeyPath, section: Fields, key: str, names: Iterable[str]
    ) -> Iterator[Entry]:
        for name in names:
            if (value := getattr(section, name)) not in (None, "", []):
                yield self._entry((*path, name), value, key, self._fields(section, name, key))
        for column, text in section.raw.items():
            yield self._entry((*path, "raw", column), text, key, (column,))

    def _fields(self, section: Fields, name: str, key: str) -> Collection[int]:
        if name == "pager":  # a group's number, in the group's PAGER record
            return (PagerField.NUMBER,)
        length = len(self.records[key].fields) if key in self.records else 0
        if name == "field_count":
            return _EVERY_FIELD[length:]
        column = declarations(type(section))[name].shape.marker(Column)
        return (column.among(length),) if column else _PACKED.get(name, ())

    def _pager(self, number: int, pager: Pager) -> Iterator[Entry]:
        names = ["format", "function", "tones", "durations", "active", "field_count"]
        names += (name for name in ("plan_bits", "alert_time") if getattr(pager, name))
        if not pager.plan:  # a plan's capcode is not stored; its tones are
            names.insert(2, "capcode")
        path = ("pagers", number)
        yield from unstored(pager, path)
        for entry in self._section(path, pager, f"PAGER {number}", names):
            is_planned = pager.plan and entry.path[-1] == "tones"
            yield replace(entry, written_at=(*path, "capcode")) if is_planned else entry

    def _group(self, number: int, group: Group) -> Iterator[Entry]:
        path, key = ("groups", number), f"GROUP {number}"
        names = ("pager", "function", "active", "field_count")
        yield from unstored(group, path)
        yield from self._section(path, group, f"PAGER {group.pager}", names)
        if group.spare:
            yield self._entry((*path, "spare"), group.spare, key, (GroupField.SPARE,))
        listing = range(GroupField.MEMBERS, GroupField.MEMBERS + len(group.members))
        fields = frozenset((GroupField.COUNT, *listing))
        for index, member in enumerate(group.members):
            pager, name = f"pager {member}", name_of(member, self.decoded)
            title = f"{pager}, {name}" if name else pager
            entry = self._entry((*path, "members", pager), title, key, fields)
            written_at = (*path, "members", index)
            yield replace(entry, member=True, written_at=written_at, refers_to=("pagers", member))
