"""The programming sheet: what a technician enters at the console for each page."""

from __future__ import annotations

from typing import NamedTuple

from promsmith.devices.commandplus.settings import Console, Page
from promsmith.devices.paging import SettingError, planned_tones
from promsmith.devices.scope import Scope
from promsmith.diagnostics import MISSING_KEY, OUT_OF_RANGE, KeyPath, counted
from promsmith.memory.codecs import Steps
from promsmith.signals.tones import Tone, Tones
from promsmith.units import Duration, Pitch, ms

_LENGTH = Steps(ms(500), most=9, least=1)


class Entered(NamedTuple):
    plan: str
    preset: str
    keyed: str
    """The capcode's last digits, which the operator keys in."""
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

    def __str__(self) -> str:
        """What is programmed. The pitches follow from it."""
        digits = f"preset {self.preset or 'none'}, {counted(len(self.keyed), 'keyed digit')}"
        return f"{self.plan}, {digits}, A {self.durations[0]}, B {self.durations[1]}"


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
        try:
            _, pitches = planned_tones(page, page.capcode, console.chart, path, scope)
            sheet[name] = Entered(page.plan, *_preset_and_keyed(page, console), steps, (*pitches,))
        except SettingError as error:
            error.report(path, scope)
    return sheet


def _preset_and_keyed(page: Page, console: Console) -> tuple[str, str]:
    keyed = console.keyed_digits if page.keyed_digits is None else page.keyed_digits
    preset = len(page.capcode) - keyed
    if preset < 0:
        message = f"{keyed} digits are keyed in, and this capcode has {len(page.capcode)}"
        raise SettingError("capcode", OUT_OF_RANGE, message, "lower 'keyed_digits'")
    return page.capcode[:preset], page.capcode[preset:]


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
