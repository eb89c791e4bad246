"""Both terminals behind the family protocol."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from promsmith.devices import paging
from promsmith.devices.brevity import without_defaults
from promsmith.devices.entries import Entry
from promsmith.devices.family import Device, Draft, Output, Reprogramming, Unit
from promsmith.devices.peoplefinder import (
    air,
    assumptions,
    columns,
    database,
    records,
    report,
    rules,
)
from promsmith.devices.peoplefinder.database import SINGLE_RECORDS, Records
from promsmith.devices.peoplefinder.listing import KEYPAD, Listing
from promsmith.devices.peoplefinder.pagers import CAPCODE
from promsmith.devices.peoplefinder.records import READ_ONLY, SETUP, Dialect, Dump
from promsmith.devices.peoplefinder.settings import Database
from promsmith.devices.peoplefinder.upload import Uploading
from promsmith.devices.report import Chapter
from promsmith.devices.scope import Scope, assumptions_in
from promsmith.devices.station import Station
from promsmith.diagnostics import InputError, KeyPath, rules_in
from promsmith.memory.hex_reader import BAD_DUMP
from promsmith.source.files import File

Compiled = Device[Database, Records]


class PagingTerminal(Uploading):
    settings = Database
    rules = rules_in(rules, columns, paging)
    assumptions = assumptions_in(assumptions)

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.title = f"{dialect.title} paging terminal"

    def compile(self, source: Database, scope: Scope) -> tuple[Database, Records]:
        paging.check_chart(source.chart, scope)
        resolved, compiled = database.encode(source, self.dialect, scope)
        rules.check(resolved, scope)
        return resolved, compiled

    def decode(self, memory: Records, source: Database, /) -> Database:
        return database.decode(memory, self.dialect, source)

    def inspect(self, device: Compiled) -> None:
        assumptions.note_assumptions(device.held, self.dialect, device.scope)

    def entries(self, device: Compiled) -> list[Entry]:
        return Listing(device.memory, device.held).entries()

    def report(self, device: Compiled) -> list[Chapter]:
        return report.chapters(device.held, device.memory)

    def station(self, device: Compiled) -> Station:
        return air.station(device.name, device.held)

    def units(self, device: Compiled) -> dict[str, Unit]:
        found = {record.key: Unit(str(record)) for record in device.memory}
        for number, alarm in device.held.alarms.items():
            found[f"{KEYPAD} alarm {number}"] = Unit(f"{alarm.pager}: {alarm.low} / {alarm.high}")
        return found

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming | None:
        before, after = self.units(old) if old else {}, self.units(new)
        changed = {key.split()[0] for key in before | after if before.get(key) != after.get(key)}
        keyed = ["the call sign"] * ("ID" in changed) + ["the alarms"] * (KEYPAD in changed)
        actions = [f"key in {' and '.join(keyed)}"] * bool(keyed)
        if changed - {KEYPAD, *READ_ONLY}:
            guarded = any(key.startswith(SETUP) for key in changed)
            actions.insert(0, "upload the database" + ", with the password" * guarded)
        stay = sorted(key for key in before.keys() - after.keys() if self._stays(key, new.memory))
        steps = [f"{key} stays in the unit, since the upload does not erase it" for key in stay]
        return Reprogramming(", and ".join(actions), steps) if actions else None

    def _stays(self, key: str, upload: Records) -> bool:
        erasers = {"PAGER": ["ERASEDATABASE"], "GROUP": ["ERASEDATABASE", "ERASEGROUPS"]}
        name = key.split()[0]
        return name in (*erasers, *SETUP) and not any(
            it.name in erasers.get(name, ()) for it in upload
        )

    def outputs(self, device: Compiled) -> list[Output]:
        return [Output(".db1", records.write_database(device.memory))]

    def load(self, dumps: Sequence[File], like: Compiled) -> Records:
        return _read(dumps).records

    def draft(self, dumps: Sequence[File], given: Database, scope: Scope) -> Draft:
        dump = _read(dumps)
        held = self.decode(dump.records, Database.of())
        # A record is sent whole, so it is named even if it holds only defaults.
        whole = {key: without_defaults(it) for key in SINGLE_RECORDS if (it := getattr(held, key))}
        comments: dict[KeyPath, str] = {
            ("pagers",): "The unit stores no names. Add a 'name' to each."
        }
        if held.erase == "none":
            comments["erase",] = "Once this file lists every pager, remove this line."
        settings = without_defaults(held).but(**whole)
        return Draft(settings, comments, dump.findings + list(_group_findings(held)))


def _read(dumps: Sequence[File]) -> Dump:
    if len(dumps) != 1:
        raise InputError(BAD_DUMP, "a terminal has one database", "give one file")
    return records.read_database(dumps[0])


def _group_findings(held: Database) -> Iterator[str]:
    for number, group in held.groups.items():
        if CAPCODE in group.raw:
            yield f"group {number} has the capcode {group.raw[CAPCODE]}, not {number - 1}; it is kept"
        if not group.pager_record:
            yield f"group {number} has no PAGER record of its own"


PEOPLE_FINDER = PagingTerminal(records.PEOPLE_FINDER)
PAGE_CENTER = PagingTerminal(records.PAGE_CENTER)
