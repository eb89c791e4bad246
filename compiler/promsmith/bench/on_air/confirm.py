"""Decides whether a recording contains a call exactly as its device would send it."""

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
"""In seconds. A signal that follows sooner than this is from the same sender."""
_MOST_REMEMBERED = 2000


@dataclass
class Confirmation:
    """The verdict on one part of a recording."""

    call: Call
    is_guessed: bool
    """Whether what the device sends is only a guess, so that a difference proves nothing."""
    sent: Sequence[Transmission] = ()
    """What the recording was compared with. An alarm sends another text at each level."""
    heard: list[Heard] = field(default_factory=list)
    """The sounds that were matched with the call."""
    differences: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    agreeing: int = 0
    """How many of the call's signals were heard correctly."""
    distance: float = 0

    @property
    def result(self) -> Literal["confirmed", "not verified", "failed"]:
        if self.differences and not self.is_guessed:
            return "failed"
        is_sure = self.heard and not (self.differences or self.doubts)
        return "confirmed" if is_sure else "not verified"

    @property
    def start(self) -> float | None:
        return min((sound.start for sound in self.heard), default=None)

    @property
    def rank(self) -> tuple[float, ...]:
        """Order verdicts so that the part that is most like the call comes first."""
        similarity = -self.agreeing, not self.heard, self.distance, bool(self.differences)
        return self.result != "confirmed", *similarity


class ExpectedCall:
    """Collects what is heard, and keeps the verdict on the best match with one call."""

    def __init__(self, site: Site, call: Call, message: str) -> None:
        """Raise `InputError` for a message that the call cannot carry."""
        ways = [call.saying(message)]
        for text in filter(None, () if message or not call.texts else call.texts.values()):
            with suppress(InputError):  # a rule has already reported this text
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
        """Return the verdict on the best match with the call so far."""
        if not self._is_judged:
            verdicts = (judge.verdict(self._recent) for judge in self._judges)
            self._latest, self._is_judged = min(verdicts, key=lambda verdict: verdict.rank), True
        return min(self._best, self._latest, key=lambda verdict: verdict.rank)

    def is_confirmed_by(self, time: float) -> bool:
        """Tell whether the call is confirmed, and nothing after this time can change that."""
        verdict, reach = self.verdict(), self._judges[0].pause + _ADJOINING
        return verdict.result == "confirmed" and all(
            sound.end + reach < time for sound in verdict.heard
        )


class _Judge:
    """Compares part of a recording with a call that has one particular message."""

    def __init__(self, site: Site, call: Call, sent: Sequence[Transmission]) -> None:
        self._site, self._call, self._sent = site, call, sent
        self._is_several = len(sent) > 1
        """Whether the call has several transmissions, as a group call does."""
        usable = site.coverage.tolerance / 10_000 - PITCH_ERROR
        self._tolerance = min(max(usable, PITCH_ERROR), _MOST_TOLERANCE)
        self._signals = self._signals_of(sent)
        pauses = (
            tone.length for transmission in sent for tone in transmission.tones if not tone.pitch
        )
        fills = (transmission.page.length for transmission in sent if transmission.page)
        self.pause = (max(pauses, default=0) + max(fills, default=0)) / 1000
        """The longest pause between the call's own signals, in seconds."""
        answers = (turn.is_sure for turn in call.turns if turn.is_modelled)
        guesses = [answer.why for answer in answers if isinstance(answer, Unknown)]
        self._unknowns = in_sentences(call.unverified)
        self._unknowns += (guess for guess in guesses if guess not in call.unverified.values())
        self._is_guessed = bool(guesses) or EVERYONE in call.unverified

    def _signals_of(self, sent: Iterable[Transmission]) -> list[tuple[Transmission, Signal]]:
        return [
            (transmission, signal)
            for transmission in sent
            for signal in signals_of(transmission, self._tolerance)
        ]

    def verdict(self, heard: Sequence[Heard]) -> Confirmation:
        verdict = Confirmation(
            self._call, self._is_guessed, self._sent, doubts=list(self._unknowns)
        )
        verdict.notes += (f"not sent: {why}" for why in in_sentences(self._call.withheld))
        if not self._signals and not verdict.doubts:
            verdict.differences.append("the device sends nothing for this call")
        signals = [signal for _, signal in self._signals]
        matches = (in_turn(signals, heard) if self._is_several else []) or matched(signals, heard)
        if self._is_several and sum(bool(match and match.distance >= 1) for match in matches) > 1:
            # With several unexpected pages, we cannot tell which one replaced which member's page.
            matches = [match if match and match.distance < 1 else None for match in matches]
        unread = [sound for sound in heard if isinstance(sound, UndecodedData)]
        for (sent, _), match in zip(self._signals, matches, strict=True):
            if match:
                self._add(verdict, sent, match)
            elif data := next((sound for sound in unread if self._may_be(sound, sent)), None):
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
            lines += (
                f"{self._title(sent)}: {line}" if self._is_several else line for line in found
            )

    def _may_be(self, data: UndecodedData, sent: Transmission) -> bool:
        pitches = (tone.pitch / 10 for tone in sent.tones if tone.pitch)
        return bool(sent.page) or any(
            abs(data.or_tone / pitch - 1) <= self._tolerance for pitch in pitches
        )

    def _compare_members(
        self, verdict: Confirmation, matches: Sequence[SignalMatch | None]
    ) -> None:
        """Check that a group's pages come in the right order, and all have the same text."""
        sent = [transmission for transmission, _ in self._signals]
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
        """Check the signals next to the call. Most do not matter, since the channel is shared."""
        reach = self.pause + _ADJOINING
        others = [
            sound
            for sound in heard
            if sound not in verdict.heard and not isinstance(sound, LooseTone)
        ]
        adjoining = [
            sound for sound in others if any(sound.overlap(own) > -reach for own in verdict.heard)
        ]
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
            end = max(sound.end for sound in verdict.heard)
            for other in adjoining:
                if isinstance(other, DtmfCall) and 0 < other.start - end < _SAME_KEYING:
                    verdict.differences.append(f"extra: the call is followed by DTMF {other.keys}")

    def _is_extra_member(self, heard: Heard) -> bool:
        if not self._call.is_page or heard.kind not in ("pocsag", "two-tone", "one-tone"):
            return False
        repeats = (signal.best_match([heard]) for _, signal in self._signals)
        return all(match is None or match.differences for match in repeats)

    def _larger_calls(self, heard: Sequence[Heard]) -> Iterator[str]:
        """Name a larger call of the same device, such as a group call, that contains this one."""
        own = [signal for _, signal in self._signals]
        for call in self._site.device(self._call.device).station.calls:
            if _size(call.transmissions) > _size(self._sent):
                signals = [signal for _, signal in self._signals_of(call.transmissions)]
                taken = agreeing(signals, heard)
                if taken and not agreeing(own, [sound for sound in heard if sound not in taken]):
                    yield f"the call was sent as part of {call}"
                    return


def _size(sent: Sequence[Transmission]) -> int:
    return sum(bool(part.page) + sum(bool(tone.pitch) for tone in part.tones) for part in sent)
