"""The CommandPLUS behind the family protocol."""

from __future__ import annotations

from promsmith.devices import paging
from promsmith.devices.commandplus import sheet
from promsmith.devices.commandplus.settings import Console
from promsmith.devices.commandplus.sheet import Sheet
from promsmith.devices.entries import Entry, unstored
from promsmith.devices.family import Device, Family, Reprogramming, Unit
from promsmith.devices.report import Chapter, grid, paragraph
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


class CommandPlus(Family[Console, Sheet]):
    title = "CommandPLUS console"
    settings = Console
    rules = rules_in(paging)
    assumptions = (paging.DOUBTFUL_CELLS, SAME_TONE_PAGE)

    def compile(self, source: Console, scope: Scope) -> tuple[Console, Sheet]:
        paging.check_chart(source.chart, scope)
        scope.assume(SAME_TONE_PAGE, any(page.same_tone for page in source.pages.values()))
        return sheet.with_own_values(source), sheet.encode(source, scope)

    def decode(self, memory: Sheet, source: Console, /) -> Console:
        return sheet.decode(memory, source)

    def entries(self, device: Compiled) -> list[Entry]:
        found = unstored(device.held, (), ("comment", "frequency"))
        for name, entered in device.memory.items():
            path, page = ("pages", name), device.held.pages[name]
            for key in ("plan", "capcode", "keyed_digits", "durations"):
                found.append(Entry((*path, key), spell(getattr(page, key)), f"page {name}"))
            found.append(Entry((*path, "tones"), spell(list(entered.pitches))))
            found += unstored(page, path, ("frequency", "comment", "same_tone"))
        return found

    def report(self, device: Compiled) -> list[Chapter]:
        console = device.held
        entered = [
            (
                name,
                it.plan,
                it.preset + it.keyed,
                it.preset or "none",
                str(len(it.keyed)),
                it.keyed,
                *map(str, it.durations),
            )
            for name, it in device.memory.items()
        ]
        header = ("Page", "Plan", "Capcode", "Preset", "Keyed digits", "Key in", "A", "B")
        sent = [
            (
                name,
                in_words(it.tones),
                page.same_tone or "",
                str(page.frequency or console.frequency or ""),
                page.comment,
            )
            for name, it in device.memory.items()
            for page in [console.pages[name]]
        ]
        how = (
            "For each page, program the preset digits as the prefix, the number of keypad digits "
            "that the console accepts, and the durations of tone A and tone B."
        )
        radio = f"The console's radio sends on {console.frequency}." if console.frequency else ""
        chart = ((group, spell(pitches)) for group, pitches in console.chart.items())
        return [
            Chapter("Programming sheet", [paragraph(how), grid(header, entered)]),
            Chapter(
                "Tones", [grid(("Page", "Sends", "As", "On", "Comment"), sent), paragraph(radio)]
            ),
            Chapter("This console's chart", [grid(("Group", "Digits 0 to 9"), chart)]),
        ]

    def station(self, device: Compiled) -> Station:
        calls, channels = [], {}
        for name, entered in device.memory.items():
            frequency = device.held.pages[name].frequency or device.held.frequency
            sent = Transmission(frequency, in_words(entered.tones), entered.tones)
            calls.append(Call(device.name, "page", name, "", ("pages", name), [sent]))
            if frequency:
                channels[frequency] = Channel("paging", frequency, None)
        return Station(calls, channels=list(channels.values()))

    def units(self, device: Compiled) -> dict[str, Unit]:
        return {
            f"page {name}": Unit(f"{it.plan} {it.preset}+{it.keyed}, {spell(it.durations)}")
            for name, it in device.memory.items()
        }

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming:
        return Reprogramming(f"enter the pages from the sheet in {new.name}.prt")


COMMANDPLUS = CommandPlus()
