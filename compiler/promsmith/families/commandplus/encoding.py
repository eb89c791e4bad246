"""The programming sheet: what a technician enters at the console for each page."""

from dataclasses import dataclass

from promsmith.diagnostics import MISSING_KEY, OUT_OF_RANGE, KeyPath
from promsmith.families.commandplus.settings import (
    TONE_LENGTH,
    ConsolePage,
    ConsoleSettings,
    OnSheet,
)
from promsmith.kit.entries import Entry, unstored
from promsmith.kit.paging.inventory import inventory_entries
from promsmith.kit.paging.two_tone import SettingError, planned_tones
from promsmith.kit.scope import Scope
from promsmith.prose import counted
from promsmith.signals.tones import Tone, Tones
from promsmith.source.scalars import spell
from promsmith.source.sections import declarations
from promsmith.units import Duration, Pitch


@dataclass(frozen=True)
class SheetLine:
    plan: str
    preset: str
    keyed: str
    """The capcode's last digits, which the operator keys in."""
    steps: tuple[int, ...]
    """The two lengths, in half seconds."""
    pitches: tuple[Pitch, ...]
    """The tones for the digits, from the console's chart. A group call has only one."""

    @property
    def durations(self) -> list[Duration]:
        return [Duration(TONE_LENGTH.from_code(step)) for step in self.steps]

    @property
    def tones(self) -> Tones:
        lengths = self.durations if len(self.pitches) == 2 else [sum(self.durations)]
        return tuple(map(Tone, self.pitches, lengths))

    def __str__(self) -> str:
        """Describe what is programmed. The pitches are derived from these values."""
        digits = f"preset {self.preset or 'none'}, {counted(len(self.keyed), 'keyed digit')}"
        return f"{self.plan}, {digits}, A {self.durations[0]}, B {self.durations[1]}"


Sheet = dict[str, SheetLine]


def encode(console: ConsoleSettings, scope: Scope) -> Sheet:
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
            sheet[name] = SheetLine(
                page.plan, *_preset_and_keyed(page, console), steps, (*pitches,)
            )
        except SettingError as error:
            error.report(path, scope)
    return sheet


def _preset_and_keyed(page: ConsolePage, console: ConsoleSettings) -> tuple[str, str]:
    keyed = console.keyed_digits if page.keyed_digits is None else page.keyed_digits
    preset = len(page.capcode) - keyed
    if preset < 0:
        message = f"{keyed} digits are keyed in, but this capcode has only {len(page.capcode)}"
        raise SettingError("capcode", OUT_OF_RANGE, message, "lower 'keyed_digits'")
    return page.capcode[:preset], page.capcode[preset:]


def _steps(durations: list[Duration], owner: KeyPath, scope: Scope) -> tuple[int, ...]:
    path, steps = (*owner, "durations"), []
    if len(durations) not in (0, 2):
        message = f"a page has 2 durations, not {len(durations)}"
        scope.report(MISSING_KEY, path, message, "give the lengths of tone A and tone B")
    for index, duration in enumerate(durations):
        with scope.blaming(*path, index):
            steps.append(TONE_LENGTH.to_code(duration))
    return tuple(steps)


def with_own_values(console: ConsoleSettings) -> ConsoleSettings:
    """Return the console with its default values filled in on each page."""
    pages = {
        name: page.with_defaults(durations=console.durations, keyed_digits=console.keyed_digits)
        for name, page in console.pages.items()
    }
    return console.replace(pages=pages)


def decode(sheet: Sheet, source: ConsoleSettings) -> ConsoleSettings:
    pages = {
        name: source.pages.get(name, ConsolePage.from_values()).replace(
            plan=entered.plan,
            capcode=entered.preset + entered.keyed,
            keyed_digits=len(entered.keyed),
            durations=entered.durations,
        )
        for name, entered in sheet.items()
    }
    return source.replace(pages=pages)


def entries(sheet: Sheet, console: ConsoleSettings) -> list[Entry]:
    keys = [
        key for key, setting in declarations(ConsolePage).items() if setting.shape.marker(OnSheet)
    ]
    found = unstored(console)
    for name, line in sheet.items():
        path, page = ("pages", name), console.pages[name]
        found += (Entry((*path, key), spell(getattr(page, key)), f"page {name}") for key in keys)
        tones = spell(list(line.pitches))
        found.append(Entry((*path, "tones"), tones, written_at=(*path, "capcode")))
        found += unstored(page, path)
        if page.same_tone:
            found.append(Entry((*path, "same_tone"), str(page.same_tone)))
    return found + list(inventory_entries(console.inventory, {}))
