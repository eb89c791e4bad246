"""What a console sends for each page, and the pagers in its inventory."""

from promsmith.air.conditions import Stage, using
from promsmith.air.station import EVERYONE, Call, Channel, Station, Turn
from promsmith.air.tuning import Unstated
from promsmith.families.commandplus.encoding import Sheet
from promsmith.families.commandplus.settings import ConsoleSettings
from promsmith.kit.paging.inventory import Fallback, listener
from promsmith.kit.paging.two_tone import tones_are_sure
from promsmith.kit.scope import Scope
from promsmith.reasons import Reason
from promsmith.signals.tones import in_words
from promsmith.signals.transmission import Transmission


def station(console: ConsoleSettings, sheet: Sheet, scope: Scope) -> Station:
    calls, channels = [], {}
    for name, line in sheet.items():
        page = console.pages[name]
        frequency = page.frequency or console.frequency
        sent = Transmission(frequency, in_words(line.tones), line.tones)
        call = Call(scope.device, "page", name, "", ("pages", name), [sent], is_page=True)
        call.sends_on = frequency or Unstated(scope.device)
        call.turns = [Turn("", "tone", True, tones_are_sure(page, page.capcode, console.chart))]
        stages = [] if page.plan == "plectron" else [Stage.SENDING_A_PUBLISHED_PLAN]
        call.uses = using(call.path, *stages)
        if page.same_tone:
            call.unverified[EVERYONE] = Reason(
                "same-tone-page",
                "what the console sends for a capcode with two equal tones is unknown",
            )
        calls.append(call)
        if frequency:
            channels[frequency] = Channel("paging", frequency, None)
    fallback = Fallback(frequency=console.frequency)
    pagers = [
        listener(number, pager, fallback, console.chart, scope)
        for number, pager in console.inventory.items()
    ]
    return Station(calls, pagers, channels=list(channels.values()))
