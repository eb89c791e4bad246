"""The CommandPLUS behind the family protocol."""

from __future__ import annotations

from promsmith.devices import paging
from promsmith.devices.commandplus import report, sheet
from promsmith.devices.commandplus.settings import Console
from promsmith.devices.commandplus.sheet import Sheet
from promsmith.devices.entries import Entry, unstored
from promsmith.devices.family import Device, Family, Reprogramming, Unit
from promsmith.devices.report import Chapter
from promsmith.devices.scope import Assumption, Scope
from promsmith.devices.station import Call, Channel, Station
from promsmith.diagnostics import rules_in
from promsmith.signals.tones import in_words
from promsmith.signals.transmission import Transmission
from promsmith.source.scalars import spell

Compiled = Device[Console, Sheet]

SAME_TONE_PAGE = Assumption(
    "unknown",
    "what the console sends for a capcode that gives one tone twice. The air model sends what "
    "'same_tone' says, and a group call for the length of both tones.",
)
OTHER_PLANS = Assumption(
    "inferred",
    "the console has the two-tone plan that a page names, numbers it as the published charts do, "
    "and offers the tone lengths of its Plectron pages for it.",
)


class CommandPlus(Family[Console, Sheet]):
    title = "CommandPLUS console"
    settings = Console
    rules = rules_in(paging)
    assumptions = (paging.DOUBTFUL_CELLS, SAME_TONE_PAGE, OTHER_PLANS)

    def compile(self, source: Console, scope: Scope) -> tuple[Console, Sheet]:
        paging.check_chart(source.chart, scope)
        scope.assume(SAME_TONE_PAGE, any(page.same_tone for page in source.pages.values()))
        scope.assume(OTHER_PLANS, any(page.plan != "plectron" for page in source.pages.values()))
        return sheet.with_own_values(source), sheet.encode(source, scope)

    def decode(self, memory: Sheet, source: Console, /) -> Console:
        return sheet.decode(memory, source)

    def entries(self, device: Compiled) -> list[Entry]:
        found = unstored(device.held, (), ("comment", "frequency"))
        for name, entered in device.memory.items():
            path, page = ("pages", name), device.held.pages[name]
            for key in ("plan", "capcode", "keyed_digits", "durations"):
                found.append(Entry((*path, key), spell(getattr(page, key)), f"page {name}"))
            tones = spell(list(entered.pitches))
            found.append(Entry((*path, "tones"), tones, written_at=(*path, "capcode")))
            found += unstored(page, path, ("frequency", "comment", "same_tone"))
        return found

    def report(self, device: Compiled) -> list[Chapter]:
        return report.chapters(device.held, device.memory)

    def station(self, device: Compiled) -> Station:
        calls, channels = [], {}
        for name, entered in device.memory.items():
            frequency = device.held.pages[name].frequency or device.held.frequency
            sent = Transmission(frequency, in_words(entered.tones), entered.tones)
            calls.append(Call(device.name, "page", name, "", ("pages", name), [sent]))
            if device.held.pages[name].same_tone:
                calls[-1].unverified = {"": "what the console sends for one tone twice is unknown"}
            if frequency:
                channels[frequency] = Channel("paging", frequency, None)
        return Station(calls, channels=list(channels.values()))

    def units(self, device: Compiled) -> dict[str, Unit]:
        return {f"page {name}": Unit(str(entered)) for name, entered in device.memory.items()}

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming:
        if old is None:
            return Reprogramming(f"enter the pages from the sheet in {new.name}.prt")
        before, after = self.units(old), self.units(new)
        steps = [f"{page}: {unit}" for page, unit in after.items() if before.get(page) != unit]
        steps += (f"{page}: remove it" for page in before if page not in after)
        return Reprogramming("enter these pages at the console", steps)


COMMANDPLUS = CommandPlus()
