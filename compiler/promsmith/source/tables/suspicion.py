"""Decides whether an unknown column looks as if it affects the device."""

import re
from collections.abc import Mapping, Sequence

from promsmith.prose import quoted, squashed
from promsmith.source.nodes import Cell
from promsmith.source.tables import common_words
from promsmith.source.tables.likeness import NUMERIC
from promsmith.source.tables.markers import RowWords
from promsmith.source.tables.values import ValueReader
from promsmith.source.tables.vocabulary import Vocabulary
from promsmith.units import Frequency

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|#")
_IN_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_ON_A_RASTER = re.compile(r"[1-9][0-9]{1,2}[.,][0-9]{3}(?:[05]|[27]5)?0*(?: ?MHz)?|.*[0-9] ?MHz")
_SWITCHED_OFF = ("off", "none", "no", "n", "false", "0", "00", "-", "csq")
_FREE_TEXT = ("name", "comment")


def core_of(heading: str) -> str:
    """Return `bleep` for `Bleep ID`, and `ric` for `Second RIC (dec)`."""
    words = map(str.lower, _WORD.findall(_IN_BRACKETS.sub("", heading)))
    return " ".join(word for word in words if word not in common_words.QUALIFIERS)


class Suspicion:
    """Checks a table's unknown columns. `filled` has the cells of each setting with a column."""

    def __init__(self, vocabulary: Vocabulary, filled: Mapping[str, Sequence[Cell]]) -> None:
        self._vocabulary, self._filled = vocabulary, filled
        key_shape = vocabulary.shape.key if vocabulary.shape else None
        words = key_shape.marker(RowWords) if key_shape else None
        self._telltales: Mapping[str, str] = words.telltales if words else {}

    def reason(self, heading: str, cells: Sequence[Cell]) -> str:
        """Return why the column may affect the device, or an empty string."""
        if not cells or any(list(cells) == list(used) for used in self._filled.values()):
            return ""
        if key := self._setting_by_heading(heading, cells) or self._setting_by_values(cells):
            return f"it may give each row its '{key}'"
        return self._telltale(heading, cells)

    def _setting_by_heading(self, heading: str, cells: Sequence[Cell]) -> str:
        vocabulary, core = self._vocabulary, core_of(heading)
        meaning = vocabulary.meaning(core) if core else None
        keys = meaning.keys if meaning else ()
        if not core and re.search(r"\bid\b", heading.lower()) and self._key_only_counts():
            keys = (vocabulary.key,)
        stated = set(map(vocabulary.canonical, vocabulary.options.columns))
        for key in keys:
            if key not in (*stated, *_FREE_TEXT) and self._mostly_fit(key, cells):
                return key
        return ""

    def _key_only_counts(self) -> bool:
        keys = list(self._filled.get(self._vocabulary.key, ()))
        return keys == [str(number + 1) for number in range(len(keys))]

    def _mostly_fit(self, key: str, cells: Sequence[Cell]) -> bool:
        shape = self._vocabulary.shape_of(key)
        if shape and shape.quantity:
            return _mostly([bool(NUMERIC.fullmatch(cell)) for cell in cells])
        reader = ValueReader(shape)
        return _mostly([reader.fits(cell) for cell in cells])

    def _setting_by_values(self, cells: Sequence[Cell]) -> str:
        """Return a setting that has no column and that accepts these values."""
        defaults = self._vocabulary.options.defaults
        for key, setting in self._vocabulary.settings.items():
            if key in self._filled:
                continue
            if setting.shape.innermost.is_choice and self._mostly_fit(key, cells):
                reader, default = ValueReader(setting.shape), squashed(str(defaults.find(key)))
                if any(squashed(reader.normalised(cell)) != default for cell in cells):
                    return key
            elif setting.shape.quantity is Frequency and all(map(_ON_A_RASTER.fullmatch, cells)):
                return key
        return ""

    def _telltale(self, heading: str, cells: Sequence[Cell]) -> str:
        words = " ".join(_WORD.findall(heading))
        is_in_effect = any(squashed(cell) not in _SWITCHED_OFF for cell in cells)
        for key, pattern in self._telltales.items():
            if key in self._filled:
                continue
            if (is_in_effect or key) and (found := re.search(rf"(?i)\b(?:{pattern})\b", words)):
                return f"its heading has the word {quoted(found[0])}"
            if cell := next((cell for cell in cells if re.fullmatch(pattern, cell, re.I)), None):
                return f"it has the value {quoted(cell)}"
        return ""


def _mostly(answers: list[bool]) -> bool:
    return 2 * sum(answers) > len(answers)
