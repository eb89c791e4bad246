"""The programming sheet: what a technician enters at the console for each page."""

from __future__ import annotations

from typing import NamedTuple

from promsmith.devices.commandplus.settings import Console, Page
from promsmith.devices.paging import planned_tones
from promsmith.devices.scope import Scope
from promsmith.diagnostics import MISSING_KEY, OUT_OF_RANGE, InputError, KeyPath
from promsmith.memory.codecs import Steps
from promsmith.signals.tones import Tone, Tones
from promsmith.units import Duration, Pitch, ms

_LENGTH = Steps(ms(500), most=9, least=1)


class Entered(NamedTuple):
    plan: str
    preset: str
    keyed: str
    steps: tuple[int, ...]
    """The two lengths, in half seconds."""
    pitches: tuple[Pitch, ...]
    """What the console's chart makes of the digits; one for a group call."""

    @property
    def durations(self) -> list[Duration]:
        return [Duration(_LENGTH.from_code(step)) for step in self.steps]

    @property
    def tones(self) -> Tones:
        lengths = self.durations if len(self.pitches) == 2 else [sum(self.durations)]
        return tuple(map(Tone, self.pitches, lengths))


Sheet = dict[str, Entered]


def encode(console: Console, scope: Scope) -> Sheet:
    sheet = {}
    usual = _steps(console.durations, (), scope)
    for name, page in console.pages.items():
        path = ("pages", name)
        steps = _steps(page.durations, path, scope) if page.durations else usual
        if not page.durations and not console.durations:
            help = "add the lengths of tone A and tone B, as in [1 s, 2 s]"
            scope.report(MISSING_KEY, ("durations",), "'durations' is missing", help, [path])
        with scope.blaming(*path, "capcode"):
            _, pitches = planned_tones(page, page.capcode, console.chart, path, scope)
            keyed = console.keyed_digits if page.keyed_digits is None else page.keyed_digits
            if keyed > len(page.capcode):
                message = f"{keyed} digits are keyed in, and this capcode has {len(page.capcode)}"
                raise InputError(OUT_OF_RANGE, message, "lower 'keyed_digits'")
            cut = len(page.capcode) - keyed
            sheet[name] = Entered(
                page.plan, page.capcode[:cut], page.capcode[cut:], steps, (*pitches,)
            )
    return sheet


def _steps(durations: list[Duration], owner: KeyPath, scope: Scope) -> tuple[int, ...]:
    path, steps = (*owner, "durations"), []
    if len(durations) not in (0, 2):
        message = f"a page has 2 durations, not {len(durations)}"
        scope.report(MISSING_KEY, path, message, "give the lengths of tone A and tone B")
    for index, duration in enumerate(durations):
        with scope.blaming(*path, index):
            steps.append(_LENGTH.to_code(duration))
    return tuple(steps)


def with_own_values(console: Console) -> Console:
    """Each page with what it takes from the console."""
    pages = {
        name: page.assuming(durations=console.durations, keyed_digits=console.keyed_digits)
        for name, page in console.pages.items()
    }
    return console.but(pages=pages)


def decode(sheet: Sheet, source: Console) -> Console:
    pages = {
        name: source.pages.get(name, Page.of()).but(
            plan=entered.plan,
            capcode=entered.preset + entered.keyed,
            keyed_digits=len(entered.keyed),
            durations=entered.durations,
        )
        for name, entered in sheet.items()
    }
    return source.but(pages=pages)
