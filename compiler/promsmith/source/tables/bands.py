"""The `band` of a table, which leaves out the rows that are for other radios."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from promsmith.diagnostics import BAD_VALUE, InputError, Rule
from promsmith.prose import quoted
from promsmith.source.nodes import Text
from promsmith.units import Frequency, plain_dashes

OTHER_BAND = Rule("other-band", "A table's `band` leaves out some of its rows.", "note", False)

_MEGAHERTZ = 10**6
FREQUENCY_TEXT = re.compile(r"([0-9]{1,12}(?:[.,][0-9]{1,12})?) ?([kM]?Hz)", re.IGNORECASE)
_RANGE = re.compile(r"([0-9.,]+) ?([kM]?Hz)? ?(?:to|-) ?([0-9.,]+) ?([kM]?Hz)", re.IGNORECASE)


@dataclass(frozen=True)
class FrequencyRange:
    lowest: Frequency
    highest: Frequency

    @classmethod
    def parse(cls, text: Text) -> Self:
        if found := _RANGE.fullmatch(plain_dashes(text)):
            low, low_unit, high, unit = found.groups()
            lowest, highest = hertz_in(low + (low_unit or unit)), hertz_in(high + unit)
            if lowest and highest and lowest <= highest:
                return cls(Frequency(lowest), Frequency(highest))
        help = "write the lowest and the highest frequency, as in 144 MHz to 146 MHz"
        raise InputError(BAD_VALUE, f"{quoted(text)} is not a band", help, text.at)

    @classmethod
    def around(cls, frequencies: Collection[int]) -> Self:
        """Return the narrowest range of whole megahertz that contains these frequencies."""
        lowest, highest = min(frequencies) // _MEGAHERTZ, max(frequencies) // _MEGAHERTZ + 1
        return cls(Frequency(lowest * _MEGAHERTZ), Frequency(highest * _MEGAHERTZ))

    def excludes(self, frequencies: Collection[int]) -> bool:
        """A row with one frequency in the band stays, so that a typo in the other is reported."""
        return bool(frequencies) and not any(
            self.lowest <= frequency <= self.highest for frequency in frequencies
        )

    def __str__(self) -> str:
        return f"{self.lowest} to {self.highest}"


def hertz_in(text: str) -> int | None:
    """Read a frequency in any band, even a band that no supported device can use."""
    found = FREQUENCY_TEXT.fullmatch(text)
    scale = found and Frequency.scale_of(found[2])
    return int(Fraction(found[1].replace(",", ".")) * scale) if found and scale else None
