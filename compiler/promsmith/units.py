"""Quantities, stored as exact integers that print the way a site file writes them."""

from __future__ import annotations

import re
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from typing import Any, ClassVar, Self

from pydantic_core import CoreSchema, core_schema

from promsmith.diagnostics import BAD_VALUE, BETWEEN_CODES, InputError, Rule
from promsmith.prose import listed, misspelling_of, quoted
from promsmith.sharing import shared

MISSING_UNIT = Rule("missing-unit", "A quantity is written without its unit.", allowable=False)
WRONG_UNIT = Rule("wrong-unit", "A quantity's unit is unknown or implausible.", allowable=False)
AMBIGUOUS_NUMBER = Rule(
    "ambiguous-number",
    "A comma could be a decimal comma or a thousands separator.",
    allowable=False,
)

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?) ?(?P<whole>[0-9]{1,15})(?:(?P<mark>[.,])(?P<fraction>[0-9]{1,15}))?"
    r" ?(?P<unit>[^\W\d]+|%)?"
)
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
UNIT_SYNONYMS = {"sec": "s", "msec": "ms", "mins": "min"}

Schema = dict[str, Any]
"""What a value may be, in JSON Schema. `repository/value_schema.py` lists the keywords."""


def plain_dashes(text: str) -> str:
    """Replace the dashes that word processors insert with a plain minus sign."""
    return text if text.isascii() else text.translate(_DASHES)


def without_leading_zeros(word: str) -> str:
    """Return `7` for `007`. A word that is not a number is returned unchanged."""
    return (word.lstrip("0") or "0") if word.isdigit() else word


def text_schema(parse: Callable[[str], object]) -> CoreSchema:
    """Tell pydantic that a setting is one text, and how to read it."""
    reading = core_schema.no_info_plain_validator_function(parse)
    return core_schema.chain_schema([core_schema.is_instance_schema(str), reading])


def _has_own_parse(reader: type, base: type) -> bool:
    """Tell whether a reader may accept what the schema of its base class rejects."""
    return next(parent for parent in reader.__mro__ if "parse" in vars(parent)) is not base


def _run_together(words: str) -> str:
    """Remove separators next to letters. A separator between digits, as in `1-2`, is kept."""
    return re.sub(r"(?<=[a-z])[ _-]+(?=[a-z0-9])|(?<=[0-9])[ _-]+(?=[a-z])", "", words)


class Choice(StrEnum):
    """One of a few names, in any letter case, with or without separators between its words."""

    @classmethod
    def parse(cls, text: str) -> Self:
        word = plain_dashes(text).strip().lower()
        try:
            return cls(word)
        except ValueError:
            matches = [choice for choice in cls if _run_together(choice) == _run_together(word)]
        if len(matches) == 1:
            return matches[0]
        meant = misspelling_of(word, cls)
        help = f"did you mean '{meant}'?" if meant else f"choose from {listed(cls, 'or', 12)}"
        raise InputError(BAD_VALUE, f"{quoted(text)} is not {listed(cls, 'or', 12)}", help)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> CoreSchema:
        return text_schema(partial(_parsed, cls))

    @classmethod
    def __get_pydantic_json_schema__(cls, *_: object) -> Schema:
        if _has_own_parse(cls, Choice):
            return {}
        names = [str(choice) for choice in cls]
        with_gaps = ("[ _-]*".join(map(re.escape, _run_together(name))) for name in names)
        return {"enum": names, "x-form": "|".join(with_gaps)}


class Quantity(int):
    """A whole number of some smallest unit."""

    __slots__ = ()
    noun: ClassVar[str]
    units: ClassVar[dict[str, int]]
    """The size of each unit, counted in the smallest unit. The largest unit comes first."""
    plausible: ClassVar[range]
    """A size outside this range is treated as a mistake in the unit."""
    signed: ClassVar[bool] = False
    example: ClassVar[str]

    @classmethod
    def parse(cls, text: str) -> Self:
        match = _QUANTITY.fullmatch(" ".join(plain_dashes(text).split()))
        if not match or (match["sign"] == "-" and not cls.signed):
            help = f"write a number and a unit, such as {cls.example}"
            raise InputError(BAD_VALUE, f"{quoted(text)} is not {cls.noun}", help)
        sign, whole, mark, fraction, unit = match.groups("")
        digits, divisor = int(whole + fraction), 10 ** len(fraction)
        number = sign + whole + (f".{fraction}" if fraction else "")
        scale = cls.scale_of(unit)
        if scale is None:
            raise cls._unit_error(number, unit, digits / divisor)
        could_be_thousands = mark == "," and len(fraction) == 3 and not whole.startswith("0")
        if could_be_thousands and digits * scale in cls.plausible:
            help = f"write {number} {unit} or {sign}{digits} {unit}"
            raise InputError(AMBIGUOUS_NUMBER, f"{quoted(text)} can be read in two ways", help)
        value, remainder = divmod(digits * scale, divisor)
        if value not in cls.plausible and not (cls.signed and digits == 0):
            raise cls._unit_error(number, unit, digits / divisor)
        if remainder:
            direction = -1 if sign == "-" else 1
            help = f"the nearest are {cls(direction * value)} and {cls(direction * (value + 1))}"
            raise InputError(
                BETWEEN_CODES, f"{number} {unit} is more precise than can be stored", help
            )
        return cls(-value if sign == "-" else value)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> CoreSchema:
        return text_schema(partial(_parsed, cls))

    @classmethod
    def __get_pydantic_json_schema__(cls, *_: object) -> Schema:
        if _has_own_parse(cls, Quantity):
            return {}
        synonyms = {word: size for word in UNIT_SYNONYMS if (size := cls.scale_of(word))}
        limits = {"minimum": cls.plausible[0], "maximum": cls.plausible[-1]}
        return {"x-units": cls.units | synonyms, "x-signed": cls.signed, **limits}

    @classmethod
    def scale_of(cls, unit: str) -> int | None:
        """Return a unit's size in smallest units, or None if this quantity has no such unit."""
        unit = unit.lower()
        unit = UNIT_SYNONYMS.get(unit, unit)
        return next((scale for name, scale in cls.units.items() if name.lower() == unit), None)

    @classmethod
    def _unit_error(cls, number: str, unit: str, size: float) -> InputError:
        likely = [name for name, scale in cls.units.items() if int(size * scale) in cls.plausible]
        spellings = listed((f"{number} {name}" for name in reversed(likely)), "or")
        help = f"write {spellings}" if likely else f"write {cls.noun} such as {cls.example}"
        if not unit:
            return InputError(MISSING_UNIT, f"{number} needs a unit", help)
        return InputError(WRONG_UNIT, f"{number} {unit} is not plausible as {cls.noun}", help)

    def in_unit(self, unit: str) -> str:
        scale = self.units[unit]
        whole, rest = divmod(abs(self), scale)
        fraction = f".{rest:0{len(str(scale)) - 1}d}".rstrip("0") if rest else ""
        return f"{'-' if self < 0 else ''}{whole}{fraction} {unit}"

    @shared
    def __str__(self) -> str:
        fitting = (unit for unit, scale in self.units.items() if abs(self) >= scale)
        return self.in_unit(next(fitting, next(reversed(self.units))))

    __repr__ = __str__


class Frequency(Quantity):
    """A radio frequency, in hertz."""

    __slots__ = ()
    noun, example = "a radio frequency", "456.0125 MHz"
    units = {"MHz": 10**6, "kHz": 10**3, "Hz": 1}
    plausible = range(10**7, 2 * 10**9)


class Spacing(Quantity):
    """A channel step, in hertz."""

    __slots__ = ()
    noun, example = "a channel step", "12.5 kHz"
    units = Frequency.units
    plausible = range(10**3, 2 * 10**5)


class Offset(Quantity):
    """The difference between two radio frequencies, in hertz."""

    __slots__ = ()
    noun, example = "a frequency offset", "-21.4 MHz"
    units = Frequency.units
    plausible = range(10**5, 2 * 10**8)
    signed = True


class Pitch(Quantity):
    """An audio frequency, in tenths of a hertz."""

    __slots__ = ()
    noun, example = "a tone", "669.9 Hz"
    units = {"kHz": 10_000, "Hz": 10}
    plausible = range(300, 200_001)

    def __str__(self) -> str:
        return self.in_unit("Hz")


class Duration(Quantity):
    """A time, in milliseconds."""

    __slots__ = ()
    noun, example = "a time", "650 ms"
    units = {"h": 3_600_000, "min": 60_000, "s": 1000, "ms": 1}
    plausible = range(7 * 24 * 3_600_000)

    def __str__(self) -> str:
        if self and self % self.units["min"] == 0:
            return f"{self // self.units['min']} min"
        return self.in_unit("ms" if 0 < self < 1000 else "s")


class Level(Quantity):
    """A gain, in decibels."""

    __slots__ = ()
    noun, example = "a level", "12 dB"
    units = {"dB": 1}
    plausible = range(200)


class Percentage(Quantity):
    """A percentage, in hundredths of a percent."""

    __slots__ = ()
    noun, example = "a percentage", "1.5 %"
    units = {"%": 100}
    plausible = range(10_001)


def ms(count: int) -> Duration:
    return Duration(count)


def seconds(count: int) -> Duration:
    return Duration(count * 1000)


def minutes(count: int) -> Duration:
    return seconds(count * 60)


@shared
def _parsed(kind: type[Choice | Quantity], text: str) -> Choice | Quantity:
    return kind.parse(text)
