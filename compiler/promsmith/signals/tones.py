"""A tone: the basic part of every audible signal."""

from collections.abc import Iterable
from typing import NamedTuple

from promsmith.units import Duration, Percentage, Pitch

USUAL_TOLERANCE = Percentage(150)
"""How far a tone may be from a decoder's frequency, unless a site sets another tolerance."""


class Tone(NamedTuple):
    pitch: int
    """In tenths of a hertz; 0 is an unmodulated carrier."""
    length: int
    """In milliseconds."""
    partner: int = 0
    """A second pitch that sounds at the same time, as in DTMF."""

    def __str__(self) -> str:
        return f"{Pitch(self.pitch) if self.pitch else 'pause'} for {Duration(self.length)}"


Tones = tuple[Tone, ...]


def pause(length: int) -> Tone:
    return Tone(0, length)


def in_words(tones: Iterable[Tone]) -> str:
    return ", then ".join(map(str, tones))


def within(pitch: float, wanted: float, tolerance: int) -> bool:
    """Tell whether a pitch is within `tolerance` hundredths of a percent of `wanted`."""
    return abs(pitch - wanted) * 10_000 <= wanted * tolerance
