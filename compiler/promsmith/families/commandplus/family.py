"""The family interface for the CommandPLUS console."""

from promsmith.air.station import Station
from promsmith.families.commandplus import air, encoding, report, rules
from promsmith.families.commandplus.encoding import Sheet
from promsmith.families.commandplus.settings import ConsoleSettings
from promsmith.kit.entries import Entry
from promsmith.kit.family import Device, Family, Piece, Reprogramming
from promsmith.kit.report import Chapter
from promsmith.kit.scope import Scope

Compiled = Device[ConsoleSettings, Sheet]


class CommandPlus(Family[ConsoleSettings, Sheet]):
    title = "CommandPLUS console"
    settings = ConsoleSettings

    def compile(self, source: ConsoleSettings, scope: Scope) -> tuple[ConsoleSettings, Sheet]:
        rules.check(source, scope)
        sheet = encoding.encode(source, scope)
        rules.check_lengths(source, sheet, scope)
        return encoding.with_own_values(source), sheet

    def decode(self, memory: Sheet, source: ConsoleSettings, /) -> ConsoleSettings:
        return encoding.decode(memory, source)

    def entries(self, device: Compiled) -> list[Entry]:
        return encoding.entries(device.memory, device.decoded)

    def report(self, device: Compiled) -> list[Chapter]:
        return report.chapters(device.decoded, device.memory)

    def station(self, device: Compiled) -> Station:
        return air.station(device.decoded, device.memory, device.scope.muted())

    def pieces(self, device: Compiled) -> dict[str, Piece]:
        return {f"page {name}": Piece(str(entered)) for name, entered in device.memory.items()}

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming:
        if old is None:
            return Reprogramming(f"enter the pages from the sheet in {new.name}.prt")
        before, after = self.pieces(old), self.pieces(new)
        steps = [f"{page}: {piece}" for page, piece in after.items() if before.get(page) != piece]
        steps += (f"{page}: remove this page" for page in before if page not in after)
        return Reprogramming("enter these pages at the console", steps)


COMMANDPLUS = CommandPlus()
