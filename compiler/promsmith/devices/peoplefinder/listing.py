"""Lists what a terminal's records hold, setting by setting."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from promsmith.devices.entries import Entry, unstored
from promsmith.devices.peoplefinder.columns import Fields
from promsmith.devices.peoplefinder.database import SINGLE_RECORDS, Records
from promsmith.devices.peoplefinder.records import Record
from promsmith.devices.peoplefinder.settings import Database, Group, Pager
from promsmith.diagnostics import KeyPath
from promsmith.source.scalars import spell

KEYPAD = "keypad"


def name_of(number: int, held: Database) -> str:
    """Of the pager or group that this number pages."""
    if pager := held.pagers.get(number):
        return pager.name
    return next((group.name for group in held.groups.values() if group.pager == number), "")


class Listing:
    def __init__(self, records: Records, held: Database) -> None:
        self.held = held
        self.records = {record.key: str(record) for record in records}

    def entries(self) -> list[Entry]:
        found = list(self.setup())
        for number, pager in self.held.pagers.items():
            found += (entry._replace(subject=pager.name) for entry in self._pager(number, pager))
        for number, group in self.held.groups.items():
            title = group.name or f"Group {number}"
            found += (entry._replace(subject=title) for entry in self._group(number, group))
        for number, alarm in self.held.alarms.items():
            texts = unstored(alarm, ("alarms", number), ("pager", "low", "high"))
            found += (entry._replace(where=KEYPAD) for entry in texts)
        return found

    def setup(self) -> Iterator[Entry]:
        held = self.held
        yield from unstored(held, (), ("comment", "frequency"))
        if held.password:
            yield Entry(("password",), str(held.password), secret=held.password)
        yield self._entry(("erase",), held.erase, f"ERASE{held.erase.upper()}")
        sections: list[tuple[KeyPath, Fields | None, str]] = [
            *(((key,), getattr(held, key), key.upper()) for key in SINGLE_RECORDS),
            *((("serial", port), it, f"SERIAL {port - 1}") for port, it in held.serial.items()),
        ]
        for path, section, key in sections:
            if section:
                names = (name for name, _ in section if section.states(name) and name != "raw")
                yield from self._section(path, section, key, names)
        for memory, number in held.autodial.items():
            yield self._entry(("autodial", memory), number, f"AUTODIAL {memory}")
        for index, codes in enumerate(held.key_presses):
            yield self._entry(("key_presses", index), codes, Record("KEY", (*map(str, codes),)).key)
        if held.call_sign is not None:
            yield self._entry(("call_sign",), held.call_sign, "ID")

    def _entry(self, path: KeyPath, value: object, key: str) -> Entry:
        if key not in self.records:
            return Entry(path, spell(value))
        return Entry(path, spell(value), key, self.records[key])

    def _section(
        self, path: KeyPath, section: Fields, key: str, names: Iterable[str]
    ) -> Iterator[Entry]:
        for name in names:
            if (value := getattr(section, name)) not in (None, "", []):
                yield self._entry((*path, name), value, key)
        for column, text in section.raw.items():
            yield self._entry((*path, "raw", column), text, key)

    def _pager(self, number: int, pager: Pager) -> Iterator[Entry]:
        names = ["format", "function", "tones", "durations", "active", "field_count"]
        names += (name for name in ("plan_bits", "alert_time") if getattr(pager, name))
        if not pager.plan:  # which is only a way to spell tones
            names.insert(2, "capcode")
        path = ("pagers", number)
        yield from unstored(pager, path, ("name", "frequency"))
        for entry in self._section(path, pager, f"PAGER {number}", names):
            is_planned = pager.plan and entry.path[-1] == "tones"
            yield entry._replace(written_at=(*path, "capcode")) if is_planned else entry

    def _group(self, number: int, group: Group) -> Iterator[Entry]:
        path, key = ("groups", number), f"GROUP {number}"
        names = ("pager", "function", "active", "field_count")
        yield from unstored(group, path, ("name",))
        yield from self._section(path, group, f"PAGER {group.pager}", names)
        if group.spare:
            yield self._entry((*path, "spare"), group.spare, key)
        for index, member in enumerate(group.members):
            pager, name = f"pager {member}", name_of(member, self.held)
            title = f"{pager}, {name}" if name else pager
            entry = self._entry((*path, "members", pager), title, key)
            yield entry._replace(member=True, written_at=(*path, "members", index))
