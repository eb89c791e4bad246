"""What an idle base listens for: its receiver telegrams and their tone lengths."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from promsmith.families.mrs3000.air.call_types import NO_ACTION
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import Kind
from promsmith.families.mrs3000.settings.telegram_tones import HEARD, Step
from promsmith.families.mrs3000.settings.telegrams import (
    CALL_TYPE,
    FUNCTION,
    START,
    TONE_LENGTHS,
    ReceiveTelegram,
    ToneLength,
    is_fully_known,
)
from promsmith.reasons import Reason
from promsmith.units import ms

ALARM_TRANSMITTER_TELEGRAM = 9
_CALL_SHAPED = {
    1: Kind.TELEPHONE,
    3: Kind.FREE_DIALLING,
    5: Kind.NORMAL,
    6: Kind.MULTILINE,
    11: Kind.TELEPHONE_ALARM,
}
_STATUS_SHAPED = {2: Kind.LAC_ALARM, 7: Kind.STATUS, 8: Kind.PRIORITY_STATUS, 10: Kind.ALARM}


@dataclass(frozen=True)
class LengthWindow:
    shortest: int
    longest: int
    accept_early: bool
    known: bool
    """If False, the unknown values are the factory defaults."""

    def admits(self, length: int) -> bool:
        return self.shortest <= length and (self.accept_early or length <= self.longest)

    def includes(self, other: "LengthWindow") -> bool:
        """Tell whether this window accepts every length that the other accepts."""
        is_as_long = self.accept_early or (not other.accept_early and other.longest <= self.longest)
        return self.shortest <= other.shortest and is_as_long

    def __str__(self) -> str:
        if self.accept_early:
            return Reason("at-least", "at least {}", ms(self.shortest))
        return Reason("from-to", "{} to {}", ms(self.shortest), ms(self.longest))


def window_of(base: Base, code: int) -> LengthWindow:
    decoded = base.tone_lengths.get(code, ToneLength.from_values())
    length = decoded.merged_over(TONE_LENGTHS[code])
    return LengthWindow(
        length.min or 0, length.max or 0, bool(length.accept_early), is_fully_known(decoded)
    )


@dataclass(frozen=True)
class Telegram:
    number: int
    steps: tuple[Step, ...]
    call_types: Sequence[int]
    starts: Sequence[int]
    function: int
    priority: int
    presumed: bool
    """Whether the site does not define the telegram, so that it is taken from the manual."""


def listened_for(base: Base) -> list[Telegram]:
    """Return the telegrams that are always decoded. `base` is as decoded."""
    telegrams = []
    for number in range(1, base.last_init_call + 1):
        decoded = base.receive_telegrams.get(number)
        telegram = decoded or _presumed(number)
        if steps := tuple(HEARD.steps(telegram.tones or "")):
            types = [*map(CALL_TYPE.to_code, telegram.call_types), 0, 0, 0]
            starts = [*map(START.to_code, telegram.preceded_by), 0, 0, 0]
            function = FUNCTION.to_code(telegram.function)
            telegrams.append(
                Telegram(number, steps, types, starts, function, telegram.priority, not decoded)
            )
    return telegrams


def _presumed(number: int) -> ReceiveTelegram:
    """Return a factory telegram. The manual prints 5; the others get its form or STATREQ's."""
    address = "B1:2 B2 B3 B4 B5"
    if kind := _CALL_SHAPED.get(number):
        return ReceiveTelegram.from_values(
            call_types=["icallindb", "icallinda"],
            preceded_by=["no-marker"],
            function=kind,
            tones=f"{address}=1 T A1 A2 A3 A4 A5=2",
        )
    if kind := _STATUS_SHAPED.get(number):
        tones = f"{address} S A1 A2 A3 A4 A5=1"
        return ReceiveTelegram.from_values(call_types=["statreq"], function=kind, tones=tones)
    return ReceiveTelegram.from_values()


def unknown_settings(base: Base) -> Iterator[str]:
    """Name the settings that the receiver depends on and whose rows are unknown."""
    for name in ("tone_system", "double_check_calls", "last_init_call"):
        if not base.states(name):
            yield name
    for code in sorted({step.length for telegram in listened_for(base) for step in telegram.steps}):
        if not window_of(base, code).known:
            yield f"tone_lengths.{code:X}"
    for number, telegram in base.receive_telegrams.items():
        acts = any(CALL_TYPE.to_code(name) not in NO_ACTION for name in telegram.call_types)
        may_act = acts or not telegram.states("call_types")
        if number <= base.last_init_call and may_act and not is_fully_known(telegram):
            yield f"receive_telegrams.{number}"
