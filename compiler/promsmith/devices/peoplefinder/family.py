"""Both terminals behind the family protocol."""

from __future__ import annotations

from collections.abc import Sequence

from promsmith.devices import paging
from promsmith.devices.entries import Entry
from promsmith.devices.family import Device, Draft, Output, Reprogramming, Unit
from promsmith.devices.peoplefinder import (
    air,
    assumptions,
    columns,
    database,
    importing,
    records,
    report,
    reprogramming,
    rules,
)
from promsmith.devices.peoplefinder.capture import Dump, read_database
from promsmith.devices.peoplefinder.database import Records
from promsmith.devices.peoplefinder.listing import Listing
from promsmith.devices.peoplefinder.records import Dialect
from promsmith.devices.peoplefinder.settings import Database
from promsmith.devices.peoplefinder.upload import Uploading
from promsmith.devices.report import Chapter
from promsmith.devices.scope import Scope, assumptions_in
from promsmith.devices.station import Station
from promsmith.diagnostics import InputError, rules_in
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
        return reprogramming.units(device)

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming | None:
        return reprogramming.reprogramming(old, new)

    def outputs(self, device: Compiled) -> list[Output]:
        return [Output(".db1", records.write_database(device.memory))]

    def load(self, dumps: Sequence[File], like: Compiled) -> Records:
        return _read(dumps).records

    def draft(self, dumps: Sequence[File], given: Database, scope: Scope) -> Draft:
        return importing.draft(_read(dumps), self.dialect)


def _read(dumps: Sequence[File]) -> Dump:
    if len(dumps) != 1:
        raise InputError(BAD_DUMP, "a terminal has one database", "give one file")
    return read_database(dumps[0])


PEOPLE_FINDER = PagingTerminal(records.PEOPLE_FINDER)
PAGE_CENTER = PagingTerminal(records.PAGE_CENTER)
