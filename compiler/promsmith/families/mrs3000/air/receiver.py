"""The base's tone receiver: it runs the receiver telegrams on a sequence of tones."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from promsmith.air.answers import Answer, Unknown
from promsmith.families.mrs3000.air.call_index import CallIndex, Listed
from promsmith.families.mrs3000.air.call_types import NO_ACTION, rings_nobody
from promsmith.families.mrs3000.air.standby import Telegram, listened_for, window_of
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import FUNCTIONS, CallEntry, Kind
from promsmith.families.mrs3000.settings.telegram_tones import (
    ANY_DIGIT,
    CALLED,
    DATA_TONE,
    ECHOED,
    PAUSE_RX,
    S_TONE,
    T_TONE,
    Step,
)
from promsmith.families.mrs3000.settings.telegrams import CALL_TYPE
from promsmith.reasons import Reason
from promsmith.signals import selcall
from promsmith.signals.tones import Tones
from promsmith.units import ms

_SILENCE = 60_000
_MARKERS = (T_TONE, DATA_TONE, S_TONE)
_HEX = "0123456789ABCDE "


@dataclass(frozen=True)
class ReceivedTone:
    symbol: int
    """A repeat tone gets the digit that it repeats. 0F is a pause or a tone outside the system."""
    length: int
    is_repeat: bool = False


class Stop(NamedTuple):
    """A tone at which a telegram may end."""

    end: int
    accept: int
    address: str


@dataclass(frozen=True)
class Accepted:
    end: int
    priority: int
    number: int
    address: str
    entries: Sequence[Listed]
    call_type: int
    first_tone: int
    """How long the telegram's first tone lasts."""
    fits_table: Answer = True
    """Whether the telegram's address is as long as those of the call table."""
    beats: Sequence[CallEntry] = ()
    """The calls of other telegrams that these tones match too."""

    def is_same_call(self, other: "Accepted") -> bool:
        return (self.number, self.address) == (other.number, other.address)


@dataclass
class Reception:
    heard: str
    accepted: Accepted | None = None
    misses: dict[Reason, None] = field(default_factory=dict)
    """Why the nearest telegrams did not match."""

    def miss(self, why: Reason) -> None:
        self.misses[why] = None


class ToneReceiver:
    def __init__(self, base: Base) -> None:
        self.system = selcall.SYSTEMS[base.tone_system]
        self.calls = CallIndex(base)
        self._double_check = base.double_check_calls
        self._windows = [window_of(base, code) for code in range(16)]
        self._symbol = cache(self.system.symbol)
        # Most telegrams have the same tones as others, so each sequence is matched only once.
        by_steps: dict[tuple[Step, ...], list[Telegram]] = defaultdict(list)
        for telegram in listened_for(base):
            by_steps[telegram.steps].append(telegram)
        self._shapes = list(by_steps.items())
        self._fewest_tones = min(
            (place for steps in by_steps for place, step in enumerate(steps, 1) if step.accept),
            default=1,
        )

    def receive(self, tones: Tones) -> Reception:
        """Return the first call that is accepted. After that, the base is busy with the call."""
        heard = self._hear(tones)
        reception = Reception(" ".join("".join([_HEX[tone.symbol] for tone in heard]).split()))
        start = 1
        while start + self._fewest_tones <= len(heard) and not reception.accepted:
            found: list[Accepted] = []
            busy_until = start + 1
            for steps, telegrams in self._shapes:
                stops, end = self._match(steps, heard, start, reception, {})
                for stop in stops:
                    found += self._accepting(telegrams, stop, heard[start - 1 :], reception)
                busy_until = max(busy_until, end)
            if found:
                reception.accepted = _winner(found, reception)
            start = start + 1 if self._double_check else busy_until
        return reception

    def accept_codes(self, steps: Sequence[Step], answer: Tones, called: list[int]) -> list[int]:
        """Return the call types, from 0, as which a handshake telegram accepts an answer."""
        echoed = dict(zip(ECHOED, called, strict=False))
        stops, _ = self._match(steps, self._hear(answer), 1, Reception(""), echoed)
        return [stop.accept for stop in stops]

    def _hear(self, tones: Tones) -> list[ReceivedTone]:
        heard, last = [ReceivedTone(PAUSE_RX, _SILENCE)], PAUSE_RX
        for pitch, length, partner in (*tones, (0, _SILENCE, 0)):
            symbol = self._symbol(pitch) if pitch and not partner else None
            symbol = PAUSE_RX if symbol is None else symbol
            before = heard[-1]
            if symbol == last:
                heard[-1] = ReceivedTone(before.symbol, before.length + length, before.is_repeat)
            elif symbol == selcall.REPEAT:
                heard.append(
                    ReceivedTone(symbol if last == PAUSE_RX else before.symbol, length, True)
                )
            else:
                heard.append(ReceivedTone(symbol, length))
            last = symbol
        return heard

    def _match(
        self,
        steps: Sequence[Step],
        heard: list[ReceivedTone],
        start: int,
        reception: Reception,
        saved: dict[int, int],
    ) -> tuple[list[Stop], int]:
        """Return where these steps may end, and where they ran out or failed."""
        stops: list[Stop] = []
        end = start
        for (accept, length, wanted), tone in zip(steps, heard[start:], strict=False):
            if not _is_wanted(wanted, tone, saved):
                break
            window = self._windows[length]
            if not window.admits(tone.length):
                lasting = ms(tone.length)
                reception.miss(
                    Reason(
                        "wrong-length",
                        "a tone of {} is outside tone length {}, {}",
                        lasting,
                        f"{length:X}",
                        window,
                    )
                )
                break
            end += 1
            if accept:
                digits = [_HEX[saved[code]] for code in sorted(saved) if code in CALLED]
                stops.append(Stop(end, accept - 1, "".join(digits)))
        return stops, end

    def _accepting(
        self, telegrams: list[Telegram], stop: Stop, heard: list[ReceivedTone], reception: Reception
    ) -> list[Accepted]:
        """Return the telegrams that accept at a stop. `heard` begins before their first tone."""
        (end, accept, address), (before, first, *_) = stop, heard
        matching, digits = self.calls.matching(address), self.calls.digits
        fits = not address or len(address) == digits
        if address and fits and not matching:
            if not address.strip("0123456789A"):  # a marker tone among them is not a near miss
                reception.miss(Reason("unlisted-address", "{} is not in the call table", address))
            return []
        found, barred = [], False
        for telegram in telegrams:
            call_type = telegram.call_types[accept]
            entries = [entry for entry in matching if entry.function == telegram.function]
            may_match = entries if fits else telegram.function in self.calls.functions
            if (address and not may_match) or call_type in NO_ACTION:
                continue
            if _may_follow(telegram.starts[accept], before):
                fits_table = fits or _length_mismatch(telegram, len(address), digits)
                rank = (end, telegram.priority, telegram.number)
                found.append(Accepted(*rank, address, entries, call_type, first.length, fits_table))
            else:
                barred = True
        if barred:
            what = address or Reason("the-call", "the call")
            reception.miss(
                Reason(
                    "barred-start",
                    "{} comes after a tone that the start condition does not allow",
                    what,
                )
            )
        elif not found and matching and (call := matching[0].call):
            reception.miss(
                Reason(
                    "wrong-kind",
                    "{} is listed as {}, but no telegram of that kind matches",
                    address,
                    call.kind,
                )
            )
        return found

    def may_be_alarm_transmitter(self, reception: Reception) -> bool:
        """Tell whether the tones contain the address of an alarm transmitter."""
        function, digits = FUNCTIONS[Kind.ALARM_TRANSMITTER], self.calls.digits
        return function in self.calls.functions and any(
            entry.function == function
            for word in reception.heard.split()
            for start in range(len(word))
            for entry in self.calls.matching(word[start : start + digits])
        )


def _winner(found: list[Accepted], reception: Reception) -> Accepted | None:
    """Return the telegram that the base acts on, unless it is one that leaves the base idle."""
    winner = max(found, key=lambda match: (match.end, match.priority, match.number))
    if winner.fits_table is True and rings_nobody(winner.call_type):
        call_type = CALL_TYPE.from_code(winner.call_type)
        what = winner.address or Reason("the-tones", "the tones")
        reception.misses.clear()  # no other telegram came as near
        reception.miss(
            Reason(
                "rings-nobody",
                "telegram {} accepts {} as {}, which rings nobody",
                winner.number,
                what,
                call_type,
            )
        )
        return None
    beaten = (entry for match in found if match.end == winner.end for entry in match.entries)
    return replace(
        winner, beats=[entry.call for entry in beaten if entry.call and entry not in winner.entries]
    )


def _length_mismatch(telegram: Telegram, tones: int, digits: int) -> Unknown:
    whose = (
        Reason("factory-telegram", "the manual's telegram")
        if telegram.presumed
        else Reason("own-telegram", "telegram")
    )
    return Unknown(
        Reason(
            "address-length",
            "{} {} has {} address tones but the call table has {} digits, and it is not known "
            "how the base compares them; define receive_telegrams.{} with {} address tones",
            whose,
            telegram.number,
            tones,
            digits,
            telegram.number,
            digits,
        )
    )


def _is_wanted(wanted: int, tone: ReceivedTone, saved: dict[int, int]) -> bool:
    symbol = tone.symbol
    if wanted in CALLED:
        return symbol < selcall.REPEAT and saved.setdefault(wanted, symbol) == symbol
    if wanted <= PAUSE_RX:
        return tone.is_repeat if wanted == selcall.REPEAT else symbol == wanted
    if wanted - ANY_DIGIT < 16:
        return symbol <= (wanted - ANY_DIGIT or 9)
    if wanted in ECHOED:
        return saved.get(wanted) == symbol  # an idle base has sent no call, and saved nothing
    return symbol <= 9 and saved.setdefault(wanted, symbol) == symbol


def _may_follow(condition: int, before: ReceivedTone) -> bool:
    paused = before.symbol == PAUSE_RX
    return (True, before.symbol not in _MARKERS, paused or before.is_repeat, paused)[condition]
