"""How a setting reads its text. `spell` writes any such value in a form that can be read back."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import filterfalse
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator
from pydantic_core import CoreSchema

from promsmith.diagnostics import BAD_CHARACTER, BAD_VALUE, OUT_OF_RANGE, TOO_LONG, InputError, Rule
from promsmith.prose import listed, quoted
from promsmith.source.dates import looks_like_date
from promsmith.source.nodes import Cell, Items, Text
from promsmith.units import Choice, Quantity, Schema, plain_dashes, text_schema

SPREADSHEET_DAMAGE = Rule(
    "spreadsheet-damage", "A number looks changed by a spreadsheet.", allowable=False
)

_WHOLE = re.compile(r"-?[0-9]{1,20}|0[xX][0-9A-Fa-f]{1,16}")
_SCIENTIFIC = re.compile(r"[0-9]+(?:[.,][0-9]+[eE][-+]?|[eE][-+])[0-9]+")
RETYPE_AS_TEXT = "format the column as text, and type the value again"
_ZERO_FRACTION = re.compile(r"([0-9]+)\.00?")
_THOUSANDS = re.compile(r"[0-9]{1,3}([,.' ])[0-9]{3}(?:\1[0-9]{3})*")
_UNIT = r" *(?:[kM]?Hz|m?s|sec|min)(?=[\s;/,]|$)"
_LIST_ITEM = re.compile(rf"[-+]?[0-9]+,[0-9]+{_UNIT}|[^\s;/,]+(?:{_UNIT})?", re.IGNORECASE)
_NUMBERS = re.compile(r"(?:(?:0[xX][0-9A-Fa-f]+|[0-9]+)(?:[\s/]+|$))+")


class Scalar(ABC):
    """Reads a setting's text. It is used as a marker in `Annotated[...]`."""

    @abstractmethod
    def parse(self, text: str) -> Any:
        """Read the text as a value, or raise `InputError`."""

    @abstractmethod
    def describe(self) -> str:
        """Return what may be written, for the reference."""

    def __get_pydantic_core_schema__(self, *_: object) -> CoreSchema:
        return text_schema(self.parse)

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        """Return the values that an editor should accept. The default is anything."""
        return {}

    def __init_subclass__(cls) -> None:
        # A reader with a `parse` of its own may accept what its parent's schema rejects.
        super().__init_subclass__()
        hook = "__get_pydantic_json_schema__"
        if "parse" in vars(cls) and hook not in vars(cls):
            setattr(cls, hook, getattr(Scalar, hook))


def text_like(form: str) -> Schema:
    """Describe a text by a regular expression in lower case. Any letter case will match."""
    return {"x-form": form}


def any_of(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


class Hex(int):
    """A number that is clearest in hexadecimal."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"0x{self:02X}"


@dataclass(frozen=True)
class Number(Scalar):
    """A whole number, decimal or `0x` hexadecimal. Leading zeros are ignored."""

    low: int | None = None
    high: int | None = None
    kind: type[int] = int

    def parse(self, text: str) -> int:
        written = text if text.isdigit() else plain_dashes(_as_typed(text)).strip()
        if not _WHOLE.fullmatch(written):
            _refuse_scientific(text)
            _refuse_thousands(text)
            raise InputError(BAD_VALUE, f"{quoted(text)} is not a whole number", self._help())
        value = self.kind(written, 16 if "x" in written.lower() else 10)
        if self.low is not None and self.high is not None and not self.low <= value <= self.high:
            raise InputError(OUT_OF_RANGE, f"{written} is out of range", self._help())
        return value

    def describe(self) -> str:
        if self.low is None or self.high is None:
            return "a whole number"
        return f"{self.kind(self.low)} to {self.kind(self.high)}"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        if self.low is None or self.high is None:
            return {"type": "integer"}
        return {"type": "integer", "minimum": self.low, "maximum": self.high}

    def values(self) -> list[int]:
        assert self.low is not None and self.high is not None
        return [self.kind(number) for number in range(self.low, self.high + 1)]

    def _help(self) -> str:
        return f"write {self.describe()}" + ("" if self.kind is int else ", with 0x for hex")


Whole = Annotated[int, Number()]
"""A whole number whose range comes from its codec."""
Byte = Annotated[Hex, Number(0, 255, Hex)]


@dataclass(frozen=True)
class Digits(Scalar):
    """Digits whose leading zeros matter, such as a five-tone address."""

    shortest: int
    longest: int | None = None
    letters: str = ""
    """Capital letters that are allowed among the digits."""
    wildcard: bool = False
    """Whether `x` (or `E`, as some manuals write it) means any digit."""

    def parse(self, text: str) -> str:
        _refuse_scientific(text)
        _refuse_thousands(text)
        value = _as_typed(text).strip().upper()
        if self.wildcard:
            value = re.sub("[XE]", "x", value)
        if value.strip("0123456789x" + self.letters) == "":
            if self.shortest <= len(value) <= (self.longest or self.shortest):
                return value
            if isinstance(text, Cell) and len(value) < self.shortest:
                message = (
                    f"{text} is not {self.describe()}: a spreadsheet has probably dropped zeros"
                )
                raise InputError(SPREADSHEET_DAMAGE, message, RETYPE_AS_TEXT)
        help = "write every digit, including leading zeros"
        if re.fullmatch("[0-9]+[ -]?[A-Z]", value) and not self.letters:
            message = f"{quoted(text)} ends in a letter, but must be {self.describe()}"
            help = "check that the letter is not a mistyped digit, and then write only the digits"
            raise InputError(BAD_VALUE, message, help)
        raise InputError(BAD_VALUE, f"{quoted(text)} is not {self.describe()}", help)

    def describe(self) -> str:
        count = f"{self.shortest} to {self.longest}" if self.longest else str(self.shortest)
        others = self.letters + ("x" if self.wildcard else "")
        noun = "digit" if count == "1" else "digits"
        return f"{count} {noun}" + (f" or {listed(others, 'or')}" if others else "")

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        longest = self.longest or self.shortest
        letters = re.escape(self.letters.lower()) + ("xe" if self.wildcard else "")
        digits = text_like(f"[0-9{letters}]{{{self.shortest},{longest}}}")
        # YAML reads 12E45 as a huge number, so digits with an E among them have no upper limit.
        return digits if "e" in letters else digits | {"maximum": 10**longest - 1}


def without_zero_fraction(text: str) -> str:
    """Return `29111` for `29111.0`, which some programs export. `29.000` is not changed."""
    found = _ZERO_FRACTION.fullmatch(text)
    return found[1] if found else text


def _as_typed(text: str) -> str:
    return without_zero_fraction(text) if isinstance(text, Cell) else text


def _refuse_thousands(text: str) -> None:
    if _THOUSANDS.fullmatch(text.strip()):
        digits = re.sub("[^0-9]", "", text)
        message = f"{quoted(text)} has thousands separators, or is several numbers"
        if isinstance(text, Cell):
            help = f"if you mean {digits}, write {digits}, and format the column as text"
            raise InputError(SPREADSHEET_DAMAGE, message, help)
        raise InputError(BAD_VALUE, message, f"if you mean {digits}, write {digits}")


def _refuse_scientific(text: str) -> None:
    if _SCIENTIFIC.fullmatch(text.strip()):
        message = f"{text} is in scientific notation: a spreadsheet has probably changed the number"
        raise InputError(SPREADSHEET_DAMAGE, message, RETYPE_AS_TEXT)


@dataclass(frozen=True)
class Words(Scalar):
    """Free text on one line."""

    longest: int | None = None
    alphabet: str = ""
    alphabet_name: str = ""

    def parse(self, text: str) -> str:
        value = str(text)
        if self.alphabet.isupper() and value.isascii():
            value = value.upper()  # the display has only capital letters
        fits = self.alphabet.__contains__ if self.alphabet else str.isprintable
        if character := next(filterfalse(fits, value), ""):
            help = f"use only {self.alphabet_name}" if self.alphabet else "remove it"
            message = f"{quoted(text)} has the character {quoted(character)}, which is not allowed"
            raise InputError(BAD_CHARACTER, message, help)
        if self.longest and len(value) > self.longest:
            message = f"{quoted(text)} has {len(value)} characters, but only {self.longest} fit"
            raise InputError(TOO_LONG, message, "shorten it")
        return value

    def describe(self) -> str:
        length = f" of up to {self.longest} characters" if self.longest else ""
        return f"text{length}" + (f": {self.alphabet_name}" if self.alphabet else "")

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        alphabet = self.alphabet + (self.alphabet.lower() if self.alphabet.isupper() else "")
        return {"x-alphabet": alphabet, "maxLength": self.longest}


Name = Annotated[str, Words()]


@dataclass(frozen=True)
class OrWord(Scalar):
    """A number or quantity, or else a word such as `unlimited`."""

    word: str
    usual: Any
    """A `Scalar`, or a `Choice` or `Quantity` class."""

    def parse(self, text: str) -> Any:
        if text.strip().lower() == self.word:
            return self.word
        try:
            return self.usual.parse(text)
        except InputError as error:
            raise InputError(
                error.rule, error.message, f"{error.help}, or the word '{self.word}'"
            ) from None

    def describe(self) -> str:
        return f"{described(self.usual)}, or {self.word}"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return any_of({"enum": [self.word]}, self.usual.__get_pydantic_json_schema__())


def described(reader: Any) -> str:
    """Describe what a `Scalar`, or a `Choice` or `Quantity` class, accepts."""
    if isinstance(reader, Scalar):
        return reader.describe()
    return listed(reader, "or") if issubclass(reader, Choice) else str(reader.noun)


def _splitter(items_in: Callable[[str], list[str]]) -> BeforeValidator:
    """Let a list be written as one text, as it must be in a table's cell."""

    def split(value: object) -> object:
        if not isinstance(value, Text):
            return value
        if isinstance(value, Cell) and looks_like_date(value):
            message = f"{quoted(value)} looks like a list that a spreadsheet has turned into a date"
            help = "format the column as text, and type the list again with semicolons: 2; 3; 4"
            raise InputError(SPREADSHEET_DAMAGE, message, help)
        return Items(value.at, (type(value)(item, value.at) for item in items_in(value)))

    return BeforeValidator(split)


def numbers_and_names(text: str) -> list[str]:
    parts = filter(None, (part.strip() for part in re.split(r"[,;\n]", text)))
    return [
        item
        for part in parts
        for item in (part.replace("/", " ").split() if _NUMBERS.fullmatch(part) else [part])
    ]


def _join(value: object) -> object:
    if isinstance(value, Items) and all(isinstance(item, Text) for item in value):
        return Text(" ".join(map(str, value)), value.at)
    return value


JOINED = BeforeValidator(_join)
"""Lets a text of several words be written as a list of words."""

_T = TypeVar("_T")
SPLIT = _splitter(_LIST_ITEM.findall)
"""`2; 3`, `2,3`, `2/3` and `1 s 3 s` are lists. The comma in `1,5 s` is a decimal comma."""
WORDS = _splitter(re.compile(r"[^\s;,]+").findall)
"""Like `SPLIT`, for items that may contain a slash."""
NAMES = _splitter(numbers_and_names)
"""Names are separated by commas or semicolons, and may contain spaces. Numbers follow `SPLIT`."""
SPLITTERS = (SPLIT, WORDS, NAMES)
Many = Annotated[list[_T], SPLIT]


def spell(value: object) -> str:
    """Return a value as a site file writes it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(spell, value))
    return str(value)


def is_unbounded(reader: Any) -> bool:
    """Tell whether a reader accepts any number or quantity, so that a codec must set the range."""
    if isinstance(reader, OrWord):
        return is_unbounded(reader.usual)
    if isinstance(reader, Number):
        return reader.low is None
    return isinstance(reader, type) and issubclass(reader, Quantity)
