"""The family interface for both types of paging terminal."""

from collections.abc import Sequence

from promsmith.air.station import Station
from promsmith.families.peoplefinder.air import calls
from promsmith.families.peoplefinder.dumps.capture import read_database
from promsmith.families.peoplefinder.dumps.upload import Uploading
from promsmith.families.peoplefinder.encoding import database
from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.encoding.entries import EntryLister
from promsmith.families.peoplefinder.encoding.names import with_numbers
from promsmith.families.peoplefinder.report import contents, loading, reprogramming
from promsmith.families.peoplefinder.rules import assumptions, checks
from promsmith.families.peoplefinder.settings import records
from promsmith.families.peoplefinder.settings.records import Dialect
from promsmith.families.peoplefinder.settings.terminal import Database
from promsmith.kit.entries import Entry
from promsmith.kit.family import Device, Draft, Output, Piece, Reprogramming
from promsmith.kit.paging import two_tone
from promsmith.kit.paging.inventory import check_inventory
from promsmith.kit.report import Chapter
from promsmith.kit.scope import Scope
from promsmith.source.files import File

Compiled = Device[Database, Records]


class PagingTerminal(Uploading):
    settings = Database

    def __init__(self, dialect: Dialect) -> None:
        super().__init__()
        self.dialect = dialect
        self.title = f"{dialect.title} paging terminal"

    def compile(self, source: Database, scope: Scope) -> tuple[Database, Records]:
        two_tone.check_chart(source.chart, scope)
        check_inventory(source.inventory, source.chart, scope)
        resolved, compiled = database.encode(with_numbers(source, scope), self.dialect, scope)
        checks.check(resolved, scope)
        return resolved, compiled

    def decode(self, memory: Records, source: Database, /) -> Database:
        return database.decode(memory, self.dialect, source)

    def inspect(self, device: Compiled) -> None:
        assumptions.note_assumptions(device.decoded, self.dialect, device.scope)
        checks.check_not_empty(device.decoded, device.scope)

    def entries(self, device: Compiled) -> list[Entry]:
        return EntryLister(device.memory, device.decoded).entries()

    def report(self, device: Compiled) -> list[Chapter]:
        return contents.chapters(device.decoded, device.memory)

    def loading(self, device: Compiled) -> list[Chapter]:
        ports = {number: self.port(device, number) for number in (1, 2)}
        return loading.chapters(device.name, device.decoded, device.memory, ports)

    def station(self, device: Compiled) -> Station:
        return calls.station(device.decoded, device.scope.muted())

    def pieces(self, device: Compiled) -> dict[str, Piece]:
        return reprogramming.pieces(device)

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming | None:
        return reprogramming.reprogramming(old, new)

    def outputs(self, device: Compiled) -> list[Output]:
        return [Output(".db1", records.write_database(device.memory))]

    def load(self, dumps: Sequence[File], like: Compiled) -> Records:
        return self.read_dump(self.only_dump(dumps))

    def draft(self, dumps: Sequence[File], given: Database, scope: Scope) -> Draft:
        from promsmith.families.peoplefinder.dumps.importing import draft

        return draft(read_database(self.only_dump(dumps)), self.dialect)


PEOPLE_FINDER = PagingTerminal(records.PEOPLE_FINDER)
PAGE_CENTER = PagingTerminal(records.PAGE_CENTER)
