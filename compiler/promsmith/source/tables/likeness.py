"""Estimates how much a text that is not split into columns looks like a row of the table."""

import re
from collections.abc import Iterable
from enum import IntEnum

from promsmith.diagnostics import Rule
from promsmith.source.dates import looks_like_date
from promsmith.source.tables.values import ValueReader
from promsmith.source.tables.vocabulary import Vocabulary

POSSIBLE_ROW = Rule(
    "possible-row",
    "A line, cell or sheet is left out, although it may contain a row of the table.",
    "warning",
    allowable=False,
)
NUMERIC = re.compile(r"[-+#']?[0-9][0-9.,/ ]*(?:[kM]?Hz|m?s)?", re.IGNORECASE)

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_NUMBERS_IN_PROSE = (
    rf"(?:\d\d?[ .-]*{_MONTH}|{_MONTH}\.? \d\d?),?[ .-]*(?:19|20)\d\d",
    r"\d{1,4}(?P<mark>[-/.])\d\d?(?P=mark)\d{2,4}",
    r"(?<![\d.])(?:19|20)\d\d(?:[-/]\d{2,4})?(?!\.\d)",
    r"(?:ext|extension|tel|phone|ring|call|dial)\b[.:]? ?(?:on )?\d[\d -]*",
    r"\d+ baud",
    r"(?<=[a-z]s )\d{1,3}(?:(?: ?[,/&-] ?| and | to )\d{1,3})+",
    r"(?<=[a-z] )\d\d?(?:(?:, | and | to )\d\d?)+",
)
"""Dates, years, telephone numbers, rates, and lists such as `wards 3, 4, 5`."""
_IN_PROSE = rf"(?i)\b(?:{'|'.join(_NUMBERS_IN_PROSE)})\b"  # compiled only if a table has prose
_BETWEEN_WORDS = re.compile(r"""[\s,;:|/()"'*#=-]+|\.(?!\d)""")
_SHORTEST_CODE = 4
"""A capcode or a frequency has at least this many digits. A row or ward number has fewer."""


class Likeness(IntEnum):
    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


def without_prose_numbers(text: str) -> str:
    return re.sub(_IN_PROSE, "~", text)


def parts_of(text: str) -> list[str]:
    """Split a text at every character that could be a table's delimiter."""
    return [part.strip(' "') for part in re.split("[,;\t|]", text)]


class ValueSpotter:
    """Recognises a table's values in any column: numbers, and the words of its settings."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        shapes = (setting.shape.innermost for setting in vocabulary.settings.values())
        self._choices = [ValueReader(shape) for shape in shapes if shape.is_choice]

    def count(self, texts: Iterable[str]) -> int:
        return sum(
            (bool(NUMERIC.fullmatch(text)) and not looks_like_date(text)) or self._is_choice(text)
            for text in texts
        )

    def likeness(self, text: str) -> Likeness:
        """Look for signs of a row: a number at the start, a long number, and a setting's word."""
        plain = without_prose_numbers(text)
        words = self._words(plain)
        choices = sum(map(self._is_choice, words))
        digits = [sum(map(str.isdigit, word)) for word in words if NUMERIC.fullmatch(word)]
        has_code = max(digits, default=0) >= _SHORTEST_CODE
        is_numbered = bool(words) and words[0].isdigit() and len(words[0]) < _SHORTEST_CODE
        if is_numbered + has_code + (choices > 1) > 1:
            return Likeness.SURE
        has_more = len(digits) > 1
        if (is_numbered and has_more) or (has_code and (has_more or choices)):
            return Likeness.LIKELY
        is_delimited = self.count(parts_of(plain)) > 1 and any(map(str.isdigit, plain))
        return Likeness.POSSIBLE if is_numbered or has_code or is_delimited else Likeness.NONE

    def _words(self, text: str) -> list[str]:
        """Return the words, with a value such as `POCSAG 1200` as one."""
        words: list[str] = []
        for word in filter(None, _BETWEEN_WORDS.split(text)):
            if words and self._is_choice(pair := f"{words[-1]} {word}"):
                words[-1] = pair
            else:
                words.append(word)
        return words

    def _is_choice(self, text: str) -> bool:
        return any(choice.fits(text) for choice in self._choices)
