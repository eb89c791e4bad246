"""Judges whether a recording holds a call as its device would send it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from promsmith.air.answers import Unknown
from promsmith.air.station import EVERYONE, Call, in_sentences
from promsmith.audio.heard import DtmfCall, Heard, LooseTone, PocsagCall, UndecodedData
from promsmith.bench.on_air.compare_signals import Signal, SignalMatch, signals_of
from promsmith.bench.on_air.group_members import (
    agreeing,
    in_turn,
    matched,
    other_texts,
    out_of_turn,
)
from promsmith.bench.on_air.identify import PITCH_ERROR, deliver
from promsmith.diagnostics import InputError
from promsmith.prose import listed
from promsmith.signals.transmission import Transmission
from promsmith.site.pipeline import Site

_MOST_TOLERANCE = 0.012
# Both in seconds, beyond the pauses that the call itself has.
_BETWEEN_MEMBERS = 6
_ADJOINING = 2
_SAME_KEYING = 0.4
"""In seconds. What follows sooner than this is from the same sender."""
_MOST_REMEMBERED = 2000


@dataclass
class Confirmation:
    """The verdict on one stretch of a recording."""

    call: Call
    is_guessed: bool
    """Whether what the device sends is only a guess, so that a difference proves nothing."""
    heard: list[Heard] = field(default_factory=list)
    """What was taken for the call."""
    differences: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    agreeing: int = 0
    """How many of its signals were heard as they should be."""
    distance: float = 0

    @property
    def result(self) -> Literal["confirmed", "not verified", "failed"]:
        if self.differences and not self.is_guessed:
            return "failed"
        is_sure = self.heard and not (self.differences or self.doubts)
        return "confirmed" if is_sure else "not verified"

    @property
    def start(self) -> float | None:
        return min((it.start for it in self.heard), default=None)

    @property
    def rank(self) -> tuple[float, ...]:
        """Order verdicts so that the stretch that is most like the call comes first."""
        likeness = -self.agreeing, not self.heard, self.distance, bool(self.differences)
        return self.result != "confirmed", *likeness


class ExpectedCall:
    """Follows what is heard, and keeps the verdict on what is most like one call."""

    def __init__(self, site: Site, call: Call, message: str) -> None:
        """Raise `InputError` for a message that the call cannot carry."""
        ways = [call.saying(message)]
        for text in filter(None, () if message or not call.texts else call.texts.values()):
            with suppress(InputError):  # a rule has said so
                ways.append(call.saying(text))
        self._judges = [_Judge(site, call, sent) for sent in ways]
        self._recent: list[Heard] = []
        """What has been heard since the last long silence."""
        self._best = self._latest = self._judges[0].verdict([])
        self._is_judged = True

    def note(self, heard: Heard) -> None:
        gap = heard.start - self._recent[-1].end if self._recent else 0
        if gap > self._judges[0].pause + _BETWEEN_MEMBERS:
            self._best, self._recent = self.verdict(), []
        elif len(self._recent) == _MOST_REMEMBERED:
            self._best, self._recent = self.verdict(), self._recent[_MOST_REMEMBERED // 2 :]
        self._recent.append(heard)
        self._is_judged = False

    def verdict(self) -> Confirmation:
        """Return the verdict on the stretch that is most like the call so far."""
        if not self._is_judged:
            verdicts = (judge.verdict(self._recent) for judge in self._judges)
            self._latest, self._is_judged = min(verdicts, key=lambda it: it.rank), True
        return min(self._best, self._latest, key=lambda it: it.rank)

    def is_confirmed_by(self, time: float) -> bool:
        """Tell whether the call is confirmed, and nothing after this time can change that."""
        verdict, reach = self.verdict(), self._judges[0].pause + _ADJOINING
        return verdict.result == "confirmed" and all(it.end + reach < time for it in verdict.heard)


class _Judge:
    """Holds a stretch of a recording against a call with one message."""

    def __init__(self, site: Site, call: Call, sent: Sequence[Transmission]) -> None:
        self._site, self._call, self._sent = site, call, sent
        self._is_several = len(sent) > 1
        """Whether the call is several transmissions, as that of a group is."""
        usable = site.coverage.tolerance / 10_000 - PITCH_ERROR
        self._tolerance = min(max(usable, PITCH_ERROR), _MOST_TOLERANCE)
        self._signals = self._signals_of(sent)
        pauses = (tone.length for it in sent for tone in it.tones if not tone.pitch)
        fills = (it.page.length for it in sent if it.page)
        self.pause = (max(pauses, default=0) + max(fills, default=0)) / 1000
        """How many seconds the call itself may leave between its signals."""
        sureness = (turn.is_sure for turn in call.turns if turn.is_modelled)
        guesses = [it.why for it in sureness if isinstance(it, Unknown)]
        self._unknowns = in_sentences(call.unverified)
        self._unknowns += (it for it in guesses if it not in call.unverified.values())
        self._is_guessed = bool(guesses) or EVERYONE in call.unverified

    def _signals_of(self, sent: Iterable[Transmission]) -> list[tuple[Transmission, Signal]]:
        return [(it, signal) for it in sent for signal in signals_of(it, self._tolerance)]

    def verdict(self, heard: Sequence[Heard]) -> Confirmation:
        verdict = Confirmation(self._call, self._is_guessed, doubts=list(self._unknowns))
        verdict.notes += (f"not sent: {why}" for why in in_sentences(self._call.withheld))
        if not self._signals and not verdict.doubts:
            verdict.differences.append("the device sends nothing for this call")
        signals = [signal for _, signal in self._signals]
        matches = (in_turn(signals, heard) if self._is_several else []) or matched(signals, heard)
        if self._is_several and sum(bool(it and it.distance >= 1) for it in matches) > 1:
            # Which of several strangers took which member's turn would be a guess.
            matches = [it if it and it.distance < 1 else None for it in matches]
        unread = [it for it in heard if isinstance(it, UndecodedData)]
        for (sent, _), match in zip(self._signals, matches, strict=True):
            if match:
                self._add(verdict, sent, match)
            elif data := next((it for it in unread if self._may_be(it, sent)), None):
                where = f"the data at {data.start:.2f} s"
                verdict.doubts.append(f"{self._title(sent)} was not heard, but may be in {where}")
            else:
                verdict.differences.append(f"missing: {self._title(sent)}")
        if self._is_several:
            self._compare_members(verdict, matches)
        if verdict.heard and not self._call.unverified:
            self._add_neighbours(verdict, heard)
        if self._is_guessed and verdict.heard and not verdict.differences:
            verdict.notes.append("what was heard agrees with promsmith's guess")
        for lines in (verdict.differences, verdict.doubts, verdict.notes):
            lines[:] = dict.fromkeys(lines)
        return verdict

    def _add(self, verdict: Confirmation, sent: Transmission, match: SignalMatch) -> None:
        verdict.heard += match.heard
        verdict.agreeing += not match.differences
        verdict.distance += match.distance
        verdict.notes += match.notes
        for lines, found in (
            (verdict.differences, match.differences),
            (verdict.doubts, match.doubts),
        ):
            lines += (f"{self._title(sent)}: {it}" if self._is_several else it for it in found)

    def _may_be(self, data: UndecodedData, sent: Transmission) -> bool:
        pitches = (tone.pitch / 10 for tone in sent.tones if tone.pitch)
        return bool(sent.page) or any(
            abs(data.or_tone / it - 1) <= self._tolerance for it in pitches
        )

    def _compare_members(
        self, verdict: Confirmation, matches: Sequence[SignalMatch | None]
    ) -> None:
        """Judge what makes several pages one call: their order, and one text for all."""
        sent = [it for it, _ in self._signals]
        for early, due in out_of_turn(matches):
            if sent[early] is not sent[due]:
                first, second = self._title(sent[early]), self._title(sent[due])
                verdict.differences.append(f"the order differs: {first} came before {second}")
        for index, difference in other_texts(matches):
            verdict.differences.append(f"{self._title(sent[index])}: {difference}")

    def _title(self, sent: Transmission) -> str:
        """Name a transmission and, in a group, its member."""
        model = self._site.coverage.model
        names = deliver(sent, model).reached if self._is_several else []
        members = listed((model.receivers[name] for name in names), most=3)
        return f"{sent.summary}, for {members}" if members else sent.summary

    def _add_neighbours(self, verdict: Confirmation, heard: Sequence[Heard]) -> None:
        """Judge what went out with the call. A channel is shared, so most of it does not matter."""
        reach = self.pause + _ADJOINING
        others = [it for it in heard if it not in verdict.heard and not isinstance(it, LooseTone)]
        adjoining = [it for it in others if any(it.overlap(own) > -reach for own in verdict.heard)]
        if self._call.is_group or self._is_several:
            for other in adjoining:
                if isinstance(other, UndecodedData):
                    doubt = f"the data at {other.start:.2f} s may be a page to someone else"
                    verdict.doubts.append(doubt)
                elif self._is_extra_member(other):
                    to = f" to {other.message.capcode}" if isinstance(other, PocsagCall) else ""
                    verdict.differences.append(f"extra: the page{to} at {other.start:.2f} s")
        elif adjoining and not verdict.differences:
            verdict.differences += self._larger_calls(heard)
            end = max(it.end for it in verdict.heard)
            for other in adjoining:
                if isinstance(other, DtmfCall) and 0 < other.start - end < _SAME_KEYING:
                    verdict.differences.append(f"extra: it goes on with DTMF {other.keys}")

    def _is_extra_member(self, heard: Heard) -> bool:
        if not self._call.is_page or heard.kind not in ("pocsag", "two-tone", "one-tone"):
            return False
        repeats = (signal.best_match([heard]) for _, signal in self._signals)
        return all(match is None or match.differences for match in repeats)

    def _larger_calls(self, heard: Sequence[Heard]) -> Iterator[str]:
        """Name a call of the same device of which this is only a part, such as a group call."""
        own = [signal for _, signal in self._signals]
        for call in self._site.device(self._call.device).station.calls:
            if _size(call.transmissions) > _size(self._sent):
                signals = [signal for _, signal in self._signals_of(call.transmissions)]
                taken = agreeing(signals, heard)
                if taken and not agreeing(own, [it for it in heard if it not in taken]):
                    yield f"it went out as a part of {call}"
                    return


def _size(sent: Sequence[Transmission]) -> int:
    return sum(bool(it.page) + sum(bool(tone.pitch) for tone in it.tones) for it in sent)
