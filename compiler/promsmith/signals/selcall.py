"""Five-tone selective calling. A symbol is 0 to 15, written as one hex digit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from promsmith.signals.tones import USUAL_TOLERANCE, Tone, Tones

GROUP = 0xA
REPEAT = 0xE
LAST_TONE_EXTRA = 100
"""The last tone of a received sequence may be this many milliseconds longer than the others."""


@dataclass(frozen=True, eq=False)
class System:
    name: str
    hertz: tuple[int, ...]
    """By symbol."""
    tone_length: int
    long_tone_length: int
    preamble: int

    def pitches(self, symbols: Iterable[int]) -> tuple[int, ...]:
        return tuple([self.hertz[symbol] * 10 for symbol in with_repeats(symbols)])

    def tones(self, symbols: Iterable[int]) -> Tones:
        return tuple([Tone(pitch, self.tone_length) for pitch in self.pitches(symbols)])

    def symbol(self, pitch: float, tolerance: int = USUAL_TOLERANCE) -> int | None:
        """Return the symbol within `tolerance` hundredths of a percent of a pitch."""
        nearest = min(self.hertz, key=lambda hertz: abs(hertz * 10 - pitch))
        in_reach = abs(nearest * 10 - pitch) * 1000 <= nearest * tolerance
        return self.hertz.index(nearest) if in_reach else None


def _zvei(name: str, *hertz: int) -> System:
    return System(name, hertz, tone_length=70, long_tone_length=500, preamble=140)


# The figures, and the names ZVEI2, ZVEI3 and ZVEIS, are those of the MRS3000 manual. Other makers
# give the same names to other columns.
_ZVEI_DIGITS = (2400, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200)
_CCIR_DIGITS = (1981, 1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860)
CCIR = System("CCIR", (*_CCIR_DIGITS, 2400, 930, 2247, 991, 2110, 1055), 100, 700, 200)
ZVEI1 = _zvei("ZVEI1", *_ZVEI_DIGITS, 2800, 810, 970, 885, 2600, 680)
ZVEI2 = _zvei("ZVEI2", *_ZVEI_DIGITS, 885, 810, 2800, 2600, 970, 680)
ZVEI3 = _zvei("ZVEI3", 2200, 970, *_ZVEI_DIGITS[1:9], 885, 2800, 810, 2600, 2400, 680)
ZVEIS = _zvei("ZVEIS", *_ZVEI_DIGITS, 885, 810, 740, 680, 970)
SYSTEMS = {system.name.lower(): system for system in (CCIR, ZVEI1, ZVEI2, ZVEI3, ZVEIS)}


def with_repeats(symbols: Iterable[int]) -> list[int]:
    """Put the repeat tone in place of each symbol that equals the tone just sent."""
    sent: list[int] = []
    for symbol in symbols:
        sent.append(REPEAT if sent and sent[-1] == symbol else symbol)
    return sent


def without_repeats(heard: Sequence[int | None]) -> list[int | None]:
    """Resolve the repeat tones, as a decoder does. None is a pause or an unknown tone."""
    meant = list(heard)
    for index in range(1, len(meant)):
        if meant[index] == REPEAT and meant[index - 1] is not None:
            meant[index] = meant[index - 1]
    return meant


def text_of(symbols: Iterable[int | None]) -> str:
    return "".join("?" if symbol is None else f"{symbol:X}" for symbol in symbols)
