"""The things that can be heard in a recording. Times are in seconds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

from promsmith.signals import morse, pocsag, selcall
from promsmith.units import Pitch

_CHANNEL_DELAY = 0.1
"""One audio channel may be this much later than another."""


@dataclass(frozen=True, kw_only=True)
class Span:
    start: float
    end: float

    @property
    def seconds(self) -> float:
        return self.end - self.start

    def overlap(self, other: Span) -> float:
        """Return how many seconds two spans share; a gap is negative."""
        return min(self.end, other.end) - max(self.start, other.start)

    def coincides_with(self, other: Span) -> bool:
        """Tell whether two spans share half of the shorter one."""
        return self.overlap(other) >= min(self.seconds, other.seconds) / 2

    def later(self, seconds: float) -> Self:
        return replace(self, start=self.start + seconds, end=self.end + seconds)


Timed = TypeVar("Timed", bound=Span)


def chains(spans: Iterable[Timed], longest_gap: float) -> list[list[Timed]]:
    """Split spans, which are in order of time, wherever a gap is longer than this."""
    found: list[list[Timed]] = []
    for span in spans:
        if not found or span.start - found[-1][-1].end > longest_gap:
            found.append([])
        found[-1].append(span)
    return found


def apart_from(taken: Iterable[Span], spans: Iterable[Timed]) -> list[Timed]:
    """Return the spans that coincide with none of the taken spans."""
    others = list(taken)
    return [span for span in spans if not any(map(span.coincides_with, others))]


@dataclass(frozen=True, kw_only=True)
class HeardTone(Span):
    hertz: float
    amplitude: float
    clarity: float
    """The tone's power divided by the power of the next strongest line in the band."""
    partner: float = 0
    """The higher pitch of a DTMF key."""

    def has_pitch_of(self, other: HeardTone) -> bool:
        """Tell whether the other has this tone's pitch, or both pitches of this DTMF key."""
        pairs = ((self.hertz, other.hertz), (self.partner, other.partner))
        return all(abs(own - theirs) < 0.007 * own for own, theirs in pairs if own)

    def lies_within(self, other: HeardTone) -> bool:
        """Tell whether this is the same tone as the other, or a piece of it."""
        least = max(self.seconds / 2 - _CHANNEL_DELAY, 0)
        return self.overlap(other) > least and self.has_pitch_of(other)


def joined(first: HeardTone, second: HeardTone) -> HeardTone:
    """Join two parts of one tone. The measurements come from the longer part."""
    longer = max(first, second, key=lambda tone: tone.seconds)
    return replace(longer, start=first.start, end=max(first.end, second.end))


@dataclass(frozen=True)
class Ctcss:
    standard: Pitch
    hertz: float
    """As measured."""


@dataclass(frozen=True, kw_only=True)
class Heard(Span):
    """A call, or another sound that is worth reporting."""

    tones: tuple[HeardTone, ...] = ()
    channel: int = 1
    ctcss: Ctcss | None = None
    is_cut_off: bool = False
    """Whether the sound is at the start or end of the recording."""

    @property
    def kind(self) -> str:
        raise NotImplementedError

    def later(self, seconds: float) -> Self:
        tones = tuple(tone.later(seconds) for tone in self.tones)
        return replace(super().later(seconds), tones=tones)

    def is_part_of(self, other: Heard) -> bool:
        """Tell whether this is the other sound, or part of it, heard on another audio channel."""
        is_contained = (any(map(tone.lies_within, other.tones)) for tone in self.tones)
        return self.coincides_with(other) and all(is_contained)


class SelcallReading(NamedTuple):
    system: selcall.System
    digits: str
    """With repeat tones resolved, and a space for each pause."""


@dataclass(frozen=True, kw_only=True)
class ToneCall(Heard):
    readings: tuple[SelcallReading, ...] = ()
    """For a five-tone call, a reading in each system that has its tones, likeliest first."""

    @property
    def kind(self) -> str:
        if self.readings:
            return "five-tone"
        return "two-tone" if len(self.tones) == 2 else "one-tone"


@dataclass(frozen=True, kw_only=True)
class LooseTone(Heard):
    """A clear tone that is not a call by itself, such as the one that opens a relay."""

    kind = "tone"


@dataclass(frozen=True, kw_only=True)
class DtmfCall(Heard):
    kind = "dtmf"
    keys: str


@dataclass(frozen=True, kw_only=True)
class MorseCall(Heard):
    kind = "morse"
    text: str
    dot: float

    @property
    def words_a_minute(self) -> float:
        return 1.2 / self.dot

    def is_part_of(self, other: Heard) -> bool:
        # Two call signs at one pitch can have marks that all overlap.
        if isinstance(other, MorseCall) and morse.UNREADABLE not in self.text + other.text:
            return self.text in other.text and super().is_part_of(other)
        return super().is_part_of(other)


@dataclass(frozen=True, kw_only=True)
class PocsagCall(Heard):
    """One address with its message."""

    kind = "pocsag"
    baud: int
    measured_baud: float
    is_inverted: bool | None
    """Whether a 1 is a positive sample; None where filters hide that."""
    message: pocsag.Message
    corrected_bits: int

    def is_part_of(self, other: Heard) -> bool:
        is_same = isinstance(other, PocsagCall) and self.message.agrees_with(other.message)
        return is_same and self.coincides_with(other)


@dataclass(frozen=True, kw_only=True)
class UndecodedData(Heard):
    kind = "data"
    baud: float
    is_pocsag: bool = False
    """Whether a sync word of POCSAG was found in the data."""
    or_tone: float = 0
    """The pitch in hertz, if the sound could be either a preamble or a one-tone call."""

    def is_part_of(self, other: Heard) -> bool:
        return not other.tones and self.coincides_with(other)
