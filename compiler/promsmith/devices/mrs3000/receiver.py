"""The base's tone receiver: it runs the receiver telegrams on a sequence of tones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from promsmith.devices.mrs3000.calls import FUNCTIONS, Call, Kind, overlap
from promsmith.devices.mrs3000.sequences import (
    ANY_DIGIT,
    DATA_TONE,
    HEARD,
    PAUSE_RX,
    S_TONE,
    T_TONE,
    Step,
)
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.mrs3000.telegrams import (
    CALL_TYPE,
    FUNCTION,
    START,
    TONE_LENGTHS,
    ReceiveTelegram,
    ToneLength,
)
from promsmith.signals import selcall
from promsmith.signals.tones import Tones
from promsmith.units import ms

_NO_ACTION = (0x00, 0x1F)
_SILENCE = 60_000
_CALL_SHAPED = {
    1: Kind.TELEPHONE,
    3: Kind.FREE_DIALLING,
    5: Kind.NORMAL,
    6: Kind.MULTILINE,
    11: Kind.TELEPHONE_ALARM,
}
_STATUS_SHAPED = {2: Kind.LAC_ALARM, 7: Kind.STATUS, 8: Kind.PRIORITY_STATUS, 10: Kind.ALARM}
ALARM_TRANSMITTER_TELEGRAM = 9


class Window(NamedTuple):
    shortest: int
    longest: int
    accept_early: bool

    def admits(self, length: int) -> bool:
        return self.shortest <= length and (self.accept_early or length <= self.longest)

    def __str__(self) -> str:
        if self.accept_early:
            return f"at least {ms(self.shortest)}"
        return f"{ms(self.shortest)} to {ms(self.longest)}"


def window_of(base: Base, code: int) -> Window:
    length = base.tone_lengths.get(code, ToneLength.of()).over(TONE_LENGTHS[code])
    return Window(length.min or 0, length.max or 0, bool(length.accept_early))


class Telegram(NamedTuple):
    number: int
    steps: Sequence[Step]
    call_types: Sequence[int]
    starts: Sequence[int]
    function: int
    priority: int
    presumed: bool
    """Whether its tones are left as the unit has them, and so taken from the manual."""


def listened_for(base: Base) -> list[Telegram]:
    """The telegrams that are always decoded."""
    telegrams = []
    for number in range(1, base.last_init_call + 1):
        held = base.receive_telegrams.get(number, ReceiveTelegram.of())
        telegram = held.over(_presumed(number, base.call_table.address_digits))
        if telegram.tones:
            types = [*map(CALL_TYPE.to_code, telegram.call_types), 0, 0, 0]
            starts = [*map(START.to_code, telegram.preceded_by), 0, 0, 0]
            steps, function = HEARD.steps(telegram.tones), FUNCTION.to_code(telegram.function)
            telegrams.append(
                Telegram(number, steps, types, starts, function, telegram.priority, not held.tones)
            )
    return telegrams


def _presumed(number: int, digits: int) -> ReceiveTelegram:
    """The manual prints telegram 5. Other calls take its shape, or that of the STATREQ sent."""
    address = " ".join(["B1:2", *(f"B{place}" for place in range(2, digits + 1))])
    if kind := _CALL_SHAPED.get(number):
        return ReceiveTelegram.of(
            call_types=["icallindb", "icallinda"],
            preceded_by=["no-marker"],
            function=kind,
            tones=f"{address}=1 T A1 A2 A3 A4 A5=2",
        )
    if kind := _STATUS_SHAPED.get(number):
        tones = f"{address} S A1 A2 A3 A4 A5=1"
        return ReceiveTelegram.of(call_types=["statreq"], function=kind, tones=tones)
    return ReceiveTelegram.of()


class Heard(NamedTuple):
    symbol: int
    """With a repeat tone resolved; 0F for a pause or a tone outside the system."""
    length: int
    repeats: bool = False


class Accepted(NamedTuple):
    end: int
    priority: int
    number: int
    address: str
    calls: Sequence[Call]


@dataclass
class Reception:
    heard: str
    accepted: Accepted | None = None
    misses: dict[str, None] = field(default_factory=dict)
    """How near the telegrams came, in words."""


class ToneReceiver:
    def __init__(self, base: Base) -> None:
        self.system = selcall.SYSTEMS[base.tone_system]
        self.telegrams = listened_for(base)
        self._double_check = base.double_check_calls
        self._windows = [window_of(base, code) for code in range(16)]
        self._exact: dict[str, list[Call]] = defaultdict(list)
        self._wild: list[Call] = []
        for call in base.calls:
            (self._wild if "x" in call.address else self._exact[call.address]).append(call)
        self.calls_for = lru_cache(maxsize=1024)(self._calls_for)
        self._symbol = lru_cache(maxsize=None)(self.system.symbol)

    def _calls_for(self, address: str) -> list[Call]:
        return self._exact.get(address, []) + [c for c in self._wild if overlap(c.address, address)]

    def receive(self, tones: Tones) -> Reception:
        """The first call that is accepted; the base is busy with it from then on."""
        heard = self._hear(tones)
        spelt = "".join(" " if tone.symbol == PAUSE_RX else f"{tone.symbol:X}" for tone in heard)
        reception = Reception(" ".join(spelt.split()))
        start = 1
        while start < len(heard) and not reception.accepted:
            attempts = [self._run(it, heard, start, reception) for it in self.telegrams]
            accepted = (found for found, _ in attempts if found)
            reception.accepted = max(accepted, key=lambda found: found[:3], default=None)
            reached = max((end for _, end in attempts), default=start)
            start = start + 1 if self._double_check else max(reached, start + 1)
        return reception

    def _hear(self, tones: Tones) -> list[Heard]:
        heard, last = [Heard(PAUSE_RX, _SILENCE)], 0
        for pitch, length, partner in (*tones, (0, _SILENCE, 0)):
            symbol = self._symbol(pitch) if pitch and not partner else None
            before = heard[-1]
            if pitch == last or (symbol is None and before.symbol == PAUSE_RX):
                heard[-1] = before._replace(length=before.length + length)
            elif symbol == selcall.REPEAT and before.symbol != PAUSE_RX:
                heard.append(Heard(before.symbol, length, repeats=True))
            else:
                heard.append(Heard(PAUSE_RX if symbol is None else symbol, length))
            last = pitch
        return heard

    def _run(
        self, telegram: Telegram, heard: list[Heard], start: int, reception: Reception
    ) -> tuple[Accepted | None, int]:
        """The longest acceptance from `start`, and where the telegram ended or failed."""
        accepted, address, end = None, "", start
        for end, step in self._fitting(telegram, heard, start, reception):
            if step.tone >> 4 == 0xB:
                address += str(heard[end - 1].symbol)
            if not step.accept or telegram.call_types[step.accept - 1] in _NO_ACTION:
                continue
            if not _may_follow(telegram.starts[step.accept - 1], heard[start - 1]):
                reception.misses[f"{address} comes after a tone that its start condition bars"] = (
                    None
                )
                continue
            calls = [c for c in self.calls_for(address) if FUNCTIONS[c.kind] == telegram.function]
            if calls or not address:
                accepted = Accepted(end, telegram.priority, telegram.number, address, calls)
            else:
                reception.misses[self._not_listed(address)] = None
        return accepted, end

    def _fitting(
        self, telegram: Telegram, heard: list[Heard], start: int, reception: Reception
    ) -> Iterator[tuple[int, Step]]:
        saved: dict[int, int] = {}
        for end, (step, tone) in enumerate(
            zip(telegram.steps, heard[start:], strict=False), start + 1
        ):
            if not _is_wanted(step.tone, tone, saved):
                return
            window = self._windows[step.length]
            if not window.admits(tone.length):
                miss = (
                    f"a tone of {ms(tone.length)} is outside tone length {step.length:X}, {window}"
                )
                reception.misses[miss] = None
                return
            yield end, step

    def _not_listed(self, address: str) -> str:
        if others := self.calls_for(address):
            return f"{address} is listed as {others[0].kind}, and no telegram of that kind fits"
        return f"{address} is not in the call table"


def _is_wanted(wanted: int, tone: Heard, saved: dict[int, int]) -> bool:
    if wanted <= PAUSE_RX:
        return tone.symbol == wanted or (wanted == selcall.REPEAT and tone.repeats)
    if wanted >> 4 == 0x1:
        return tone.symbol <= (wanted - ANY_DIGIT or 9)
    if wanted >> 4 == 0xC:
        return False  # it echoes a call that the base has sent, and an idle base has sent none
    return tone.symbol <= 9 and saved.setdefault(wanted, tone.symbol) == tone.symbol


def _may_follow(condition: int, before: Heard) -> bool:
    paused = before.symbol == PAUSE_RX
    unmarked = before.symbol not in (T_TONE, DATA_TONE, S_TONE)
    return (True, unmarked, paused or before.repeats, paused)[condition]
