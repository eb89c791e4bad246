"""Turns a cell, as people usually write it, into the text that its setting reads."""

import re
from collections.abc import Mapping
from decimal import Decimal

from promsmith.diagnostics import InputError, Log
from promsmith.prose import squashed
from promsmith.source.nodes import Cell, EnvReference, Node, Null, Text, Unreadable
from promsmith.source.scalars import without_zero_fraction
from promsmith.source.sections import Shape
from promsmith.source.tables import common_words
from promsmith.source.tables.grid import UnusableCell, error_value
from promsmith.source.tables.markers import Spellings
from promsmith.source.yaml_reader import NULLS
from promsmith.units import plain_dashes

_ENV = re.compile(r"!env +(\w+)")
_ERROR_VALUE = re.compile(r"#(?:N/A|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL)!|NAME\?)|Err:[0-9]{3}")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_BARE_NUMBERS = re.compile(r"[-+]?[0-9][0-9.,;/\s]*")
_SCALED_UNIT = re.compile(r"(0\.0{0,5}1|10{0,6}) ?(\D+)")
_FLAGS = "yes no y n true false on off".split()


def _squashed(spellings: Mapping[str, str]) -> dict[str, str]:
    return {squashed(word): meant for word, meant in spellings.items()}


_SPELLINGS = _squashed(
    {word: meant for meant, words in common_words.VALUES.items() for word in words}
)


def split_factor(unit: str) -> tuple[Decimal | None, str]:
    """Return 0.1 and `Hz` for `0.1 Hz`, and no factor for a plain unit."""
    found = _SCALED_UNIT.fullmatch(unit)
    return (Decimal(found[1]), found[2]) if found else (None, unit)


class ValueReader:
    """Reads the cells of one column. Without a shape, it makes only safe changes."""

    def __init__(self, shape: Shape | None, unit: str = "") -> None:
        self._factor, self._unit = split_factor(unit)
        self._shape = shape.innermost if shape else None
        self._is_text = bool(shape and shape.is_free_text)
        self.takes_any_words = not self._shape or (
            not self._shape.is_choice and (self._shape.is_free_text or self._accepts("A name"))
        )
        own = shape.marker(Spellings) if shape else None
        self._spellings = _SPELLINGS | _squashed(own.words if own else {})
        self._is_quantity = bool(self._shape and self._shape.quantity)
        self._plain_texts: set[str] = set()

    def read(self, cell: Cell, log: Log) -> Node:
        # Most cells are numbers, or repeat an earlier cell, and need no further work.
        is_plain = cell in self._plain_texts or (cell.isdigit() and not self._unit)
        if is_plain and not isinstance(cell, UnusableCell):
            return cell
        if cell[0] in "#E" and self._shape and not self._is_text and _ERROR_VALUE.fullmatch(cell):
            cell = error_value(cell)
        if isinstance(cell, UnusableCell):
            log.add(cell.error().diagnostic())
            return Unreadable(cell.at)
        if cell in NULLS:
            return Null(cell.at)
        if cell[0] == "!" and (reference := _ENV.fullmatch(cell)):
            return EnvReference(reference[1], cell.at)
        if (text := self.normalised(cell)) is cell:
            self._plain_texts.add(cell)
        return text

    def normalised(self, text: Text) -> Text:
        plain = self._plain(text)
        return text if plain == text else type(text)(plain, text.at)

    def _plain(self, text: str) -> str:
        if self._is_text:
            return " ".join(text.split()) if "\n" in text else text
        if self._unit and _BARE_NUMBERS.fullmatch(plain_dashes(text)):
            return _NUMBER.sub(self._with_unit, text)
        if self._shape is None or text.isdigit():
            return text
        if text[:1].isalpha() or text[-1:].isalpha():
            meant = self._spellings.get(squashed(text))
            return meant if meant and self._accepts(meant) and not self._accepts(text) else text
        # People type an apostrophe before digits to stop a spreadsheet from changing them.
        return text if self._is_quantity else without_zero_fraction(text.removeprefix("'"))

    def _with_unit(self, number: re.Match[str]) -> str:
        if self._factor is None:
            return f"{number[0]} {self._unit}"
        return f"{Decimal(number[0].replace(',', '.')) * self._factor:f} {self._unit}"

    def _accepts(self, text: str) -> bool:
        """Tell whether the setting accepts this text unchanged. Always False for free text."""
        if self._shape is None or self._is_text:
            return False
        if self._shape.type is bool:
            return text.lower() in _FLAGS
        try:
            return self._shape.reader is not None and self._shape.reader.parse(text) is not None
        except InputError:
            return False

    def fits(self, text: str) -> bool:
        """Tell whether this text is a valid value, in a column that does not accept every text."""
        return not self.takes_any_words and self._accepts(self._plain(text))
