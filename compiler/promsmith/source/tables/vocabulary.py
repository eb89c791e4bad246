"""What a table's headings may mean, derived from the declarations of the setting that it fills."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from promsmith.prose import squashed
from promsmith.source.nodes import Text
from promsmith.source.sections import (
    Declaration,
    Shape,
    Shorthand,
    declaration_at,
    declarations,
    shape_of,
)
from promsmith.source.tables import common_words
from promsmith.source.tables.markers import Export, ExtraColumns, Needed, Synonyms
from promsmith.source.tables.options import TableOptions

_UNIT = r"[kM]?Hz|m?s|m?sec|seconds|mins?|h|dB|%"
_WITH_UNIT = re.compile(
    rf"(?P<name>.*?\S)(?: ?[(\[](?:in )?(?P<bracketed>{_UNIT})[)\]]"
    rf"|(?: in |[ _/,]{{1,3}})(?P<bare>{_UNIT}))",
    re.IGNORECASE,
)
_HINT = re.compile(r" ?[(\[]?\b(?:y/n|yes/no)[)\]]?$", re.IGNORECASE)
_PART = re.compile(r"(?P<stem>.+?)(?P<last>[a-d]|[0-9]{1,2})")
_WORD = re.compile(r"[a-z][a-z0-9_.]*")
_DOTTED = re.compile(r"\w+(?:\.[^\W_]\w*)+")
_DEVICE_KEYS = ("type", "extends", "comment")


@dataclass(frozen=True)
class Meaning:
    """What a column contains."""

    keys: tuple[str, ...]
    """The settings that it fills. A column of notes fills none."""
    unit: str = ""
    part: int | None = None
    """The position in a list that has one column per item, such as `Tone A` and `Tone B`."""


def as_key(heading: str) -> str:
    """Write a heading the way a site file writes a key."""
    return re.sub(r"[\s-]+", "_", heading.lower())


def split_unit(heading: str) -> tuple[str, str]:
    """Return `TX` and `MHz` for `TX (MHz)`, and no unit for a heading that has none."""
    found = _WITH_UNIT.fullmatch(" ".join(heading.split()))
    if not found:
        return heading, ""
    unit = found["bracketed"] or found["bare"]
    return found["name"], "s" if unit.lower() == "seconds" else unit


class Vocabulary:
    """The headings that one table may have.

    A table of devices has no shape, since each device's settings depend on its type.
    """

    def __init__(self, shape: Shape | None, options: TableOptions) -> None:
        self.shape, self.options = shape, options
        self.table = str(options.file.setting)
        self.item = shape.item if shape else None
        self.settings: dict[str, Declaration] = declarations(self.item.type) if self.item else {}
        markers = shape.markers if shape else ()
        self.exports = [marker for marker in markers if isinstance(marker, Export)]
        self.extra = shape.marker(ExtraColumns) if shape else None
        extra_columns: Mapping[str, object] = self.extra.columns if self.extra else {}
        self.extra_shapes = {key: shape_of(kind) for key, kind in extra_columns.items()}
        self._extra_words = {
            squashed(word): key
            for key, extra in self.extra_shapes.items()
            for word in (key, *_synonyms(extra))
        }
        self.key = _key_column(shape)
        """The column that identifies each row. A list has none."""
        self._named_by_site: dict[str, Meaning] = {}
        for key, headings in options.columns.items():
            for place, heading in enumerate(headings):
                keys = self._named_by_site.get(squashed(heading), Meaning(())).keys
                part = place if len(headings) > 1 else None
                self._named_by_site[squashed(heading)] = Meaning(
                    (*keys, self.canonical(key)), "", part
                )
        self._words = self._plain_words()
        self._meanings: dict[str, Meaning | None] = {}

    @property
    def keys(self) -> list[str]:
        return [*([self.key] if self.key else []), *(self.settings if self.shape else _DEVICE_KEYS)]

    def canonical(self, key: str) -> str:
        """Return the setting for a key of `columns`. In `pagers`, `pager` means the key column."""
        is_singular = key == self.table.removesuffix("s") and key not in self.settings
        return self.key if is_singular and self.key else str(key)

    def is_setting(self, key: str) -> bool:
        return (
            not self.shape
            or key in (self.key, *self.extra_shapes)
            or key.partition(".")[0] in self.settings
        )

    def is_named_by_site(self, heading: str) -> bool:
        return squashed(heading) in self._named_by_site

    def shape_of(self, key: str) -> Shape | None:
        if not self.shape or not self.item:
            return None
        if key in self.extra_shapes:
            return self.extra_shapes[key]
        return (
            self.shape.key
            if key == self.key
            else declaration_at(self.item.type, (*key.split("."),))[0]
        )

    def needed(self) -> Iterator[tuple[Declaration, Needed]]:
        """Return the settings that every row needs."""
        for setting in self.settings.values():
            marker = setting.shape.marker(Needed)
            if setting.required or marker:
                yield setting, marker if marker and not setting.required else Needed()

    def export_of(self, headings: Iterable[str]) -> Export | None:
        options = self.options
        if not self.exports or options.columns or options.units or options.first_number is not None:
            return None
        words = set(map(squashed, headings))
        return next((export for export in self.exports if export.recognises(words)), None)

    def header_rank(self, cells: list[str]) -> tuple[int, ...]:
        """Rank a row as the header, first by how many of its cells are known headings."""
        known = {meaning for cell in cells if (meaning := self.meaning(cell))}
        has_key = any(self.key in meaning.keys for meaning in known)
        count = len(cells) if self.export_of(cells) else len(known)
        words = sum(bool(_WORD.fullmatch(as_key(cell))) for cell in cells)
        return count, has_key, words, len(cells) if count == 0 else 0

    def meaning(self, heading: str) -> Meaning | None:
        """Return what a column with this heading contains, or None if that is not known."""
        if heading not in self._meanings:
            meaning = self._look_up(heading)
            # An ignored extra column stays ignored until the site names it, so that existing sites
            # keep their bytes.
            if not (meaning or self.is_ignored_if_unknown(heading)):
                meaning = self.extra_meaning(heading)
            self._meanings[str(heading)] = meaning and self.with_site_unit(meaning, heading)
        return self._meanings[heading]

    def is_ignored_if_unknown(self, heading: str) -> bool:
        return self.options.ignores_others or self.options.names_as_ignored(heading)

    def is_ignored(self, heading: str) -> bool:
        if self.options.names_as_ignored(heading):
            return not self.is_named_by_site(heading)
        return self.options.ignores_others and bool(self.shape) and not self.meaning(heading)

    def extra_meaning(self, heading: str) -> Meaning | None:
        name, unit = split_unit(_HINT.sub("", heading))
        key = self._extra_words.get(squashed(name))
        return Meaning((key,), unit) if key else None

    def unit_key(self, meaning: Meaning, heading: str) -> Text | None:
        """Return this column's key in the site's `units`, if there is one."""
        names = set(map(squashed, (heading, *meaning.keys)))
        return next((key for key in self.options.units if squashed(key) in names), None)

    def with_site_unit(self, meaning: Meaning, heading: str) -> Meaning:
        key = self.unit_key(meaning, heading)
        return meaning if key is None else replace(meaning, unit=self.options.units[key])

    def _look_up(self, heading: str) -> Meaning | None:
        name, unit = split_unit(heading)
        if stated := self._named_by_site.get(squashed(heading)) or self._named_by_site.get(
            squashed(name)
        ):
            return replace(stated, unit=unit if self._takes(stated, unit) else "")
        key = as_key(heading)
        outer = self.settings.get(key.partition(".")[0]) if _DOTTED.fullmatch(key) else None
        if key in self.keys or (outer and outer.shape.kind != "value"):
            return Meaning((key,))
        if unit and (meaning := self._by_word(name)) and self._takes(meaning, unit):
            return replace(meaning, unit=unit)
        return self._by_word(_HINT.sub("", heading))

    def _takes(self, meaning: Meaning, unit: str) -> bool:
        shape = self.shape_of(meaning.keys[0]) if meaning.keys else None
        if shape is None:
            return not self.shape
        return bool(shape.quantity and shape.quantity.scale_of(unit))

    def _by_word(self, heading: str) -> Meaning | None:
        word = squashed(heading)
        if word in self._words:
            return Meaning(self._words[word])
        for spelling in (word, word[1:] + word[:1]):  # `Tone A`, and `A Tone`
            if found := _PART.fullmatch(spelling):
                stem, last = found.groups()
                keys = self._words.get(f"{stem}s") or self._words.get(stem)
                if keys and (shape := self.shape_of(keys[0])) and shape.kind == "list":
                    place = int(last) if last.isdigit() else "abcd".index(last) + 1
                    return Meaning(keys, part=place)
        return None

    def _plain_words(self) -> dict[str, tuple[str, ...]]:
        """Return the settings that each known heading fills. A later entry overrides an earlier."""
        words: dict[str, tuple[str, ...]] = dict.fromkeys(common_words.NOTE_HEADINGS, ())
        nouns = [self.table.removesuffix("s"), *_synonyms(self.shape.key if self.shape else None)]
        if shorthand := self.item and self.item.marker(Shorthand):
            words |= dict.fromkeys(_synonyms(self.item), shorthand.keys)
        keys = [key for key in self.keys if key != self.key]
        for key in keys:
            names = [key, key.removesuffix("s"), f"{key}s", *common_words.HEADINGS.get(key, ())]
            names += _synonyms(self.shape_of(key))
            longer = [name + word for name in names for word in common_words.NUMBER_WORDS]
            longer += [noun + name for noun in nouns for name in names]
            words = dict.fromkeys(longer, (key,)) | words | dict.fromkeys(names, (key,))
        if self.key:
            own = common_words.NUMBER_WORDS if self.key == "number" else ("name",)
            numbered = [noun + word for noun in nouns for word in own]
            words |= dict.fromkeys([*own, *nouns, *numbered], (self.key,))
        words |= {key: (key,) for key in keys}
        return {squashed(word): filled for word, filled in words.items()}


def _key_column(shape: Shape | None) -> str:
    if shape is None:
        return "name"
    if shape.key is None:
        return ""
    return "name" if shape.key.is_free_text else "number"


def _synonyms(shape: Shape | None) -> tuple[str, ...]:
    marker = shape.marker(Synonyms) if shape else None
    return marker.words if marker else ()
