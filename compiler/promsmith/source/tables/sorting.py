"""Sorts a table's rows into header, data, titles and notes. Any other row is an error."""

import re
from itertools import pairwise

from promsmith.diagnostics import Log
from promsmith.prose import quoted, squashed
from promsmith.source.dates import looks_like_date
from promsmith.source.tables import common_words
from promsmith.source.tables.grid import Fold, GridRow, UnusableCell
from promsmith.source.tables.likeness import (
    NUMERIC,
    POSSIBLE_ROW,
    Likeness,
    ValueSpotter,
    parts_of,
    without_prose_numbers,
)
from promsmith.source.tables.values import ValueReader
from promsmith.source.tables.vocabulary import Vocabulary
from promsmith.source.yaml_reader import SYNTAX

_PROSE = re.compile(r"[^\W\d_]{3}")
_LONG_NUMBER = re.compile(r"(?P<whole>[0-9]{5,7})|(?P<before>[0-9]{2,4})[.,][0-9]+(?: ?[kM]?Hz)?")
_SHORT_WORDS = re.compile(r"[^\W\d_][\D]*[^\W\d_]\W*")
_MARKED_AS_NOTE = re.compile(
    r"(?:#(?!\w)|//|\*|(?:notes?|nb|n\.b\.)\s*:).*", re.IGNORECASE | re.DOTALL
)


def find_header(rows: list[GridRow], vocabulary: Vocabulary) -> GridRow | None:
    """Return the first of the rows that read best as a header, if any could be one."""
    best: tuple[tuple[int, ...], GridRow | None] = ((), None)
    for row in rows:
        if best[0] > (2,) and any(map(NUMERIC.fullmatch, row.cells.values())):
            continue  # saves looking up each cell of a long table
        cells: list[str] = list(row.cells.values())
        numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
        if numbers and sum(bool(vocabulary.meaning(cell)) for cell in cells) <= numbers:
            continue
        if (rank := vocabulary.header_rank(cells)) > best[0]:
            best = rank, row
    return best[1]


def contains_table(rows: list[GridRow], vocabulary: Vocabulary) -> bool:
    """Tell whether a sheet may contain part of the table, and is not just a cover or notes."""
    header = find_header(rows, vocabulary)
    if header and vocabulary.header_rank(list(header.cells.values()))[0] > 1:
        return True
    return any(
        sum(bool(NUMERIC.fullmatch(cell)) for cell in row.cells.values()) > 1 for row in rows
    )


def continues_table(rows: list[GridRow], table: list[GridRow], vocabulary: Vocabulary) -> bool:
    """Tell whether a sheet has rows under the table's headings, or under all required ones."""
    header, own = find_header(rows, vocabulary), find_header(table, vocabulary)
    if header is None or own is None or len(rows) == 1:
        return False
    if set(_headings(header).values()) >= set(_headings(own).values()):
        return True
    keys, own_keys = (_settings_in(row, vocabulary) for row in (header, own))
    needed = [
        (setting.key, *marker.unless)
        for setting, marker in vocabulary.needed()
        if setting.key in own_keys
    ]
    has_needed = all(keys.intersection(any_of) for any_of in needed)
    return bool(needed) and has_needed and vocabulary.key in {"", *keys}


def has_similar_rows(rows: list[GridRow], table: list[GridRow], vocabulary: Vocabulary) -> bool:
    """Tell whether a sheet has a row with values like the table's, under any headings."""
    header = find_header(table, vocabulary)
    used = [
        index
        for index, cell in (header.cells if header else {}).items()
        if vocabulary.meaning(cell)
    ]
    forms = {_form(row.cells[index]) for row in table for index in used if index in row.cells}
    forms.discard(None)
    values = ValueSpotter(vocabulary)
    for row in rows:
        cells = list(row.cells.values())
        numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
        choices = values.count(cell for cell in cells if not NUMERIC.fullmatch(cell))
        has_code = any(_form(cell) in forms for cell in cells)
        if (has_code and numbers + choices > 1) or (numbers and choices > 1):
            return True
    return False


def _form(cell: str) -> str | None:
    """Return the form of a long number. For example, all capcodes have the same form."""
    found = _LONG_NUMBER.fullmatch(cell)
    return found and ("whole" if found["whole"] else f"{len(found['before'])} digits and decimals")


def _settings_in(header: GridRow, vocabulary: Vocabulary) -> set[str]:
    meanings = filter(None, map(vocabulary.meaning, header.cells.values()))
    return {key for meaning in meanings for key in meaning.keys}


class RowSorter:
    def __init__(self, header: GridRow, vocabulary: Vocabulary, site_format: int) -> None:
        self._header, self._vocabulary, self._site_format = header, vocabulary, site_format
        self._headings = _headings(header)
        self._key_index = min(header.cells)
        """The column of the rows' keys. For a list, the first column."""
        self._readers: dict[int, ValueReader] = {}
        self._free_text: set[int] = set()
        self._lists: set[int] = set()
        for index, heading in header.cells.items():
            meaning = vocabulary.meaning(heading)
            if meaning and meaning.keys:
                shape = vocabulary.shape_of(meaning.keys[0])
                self._readers[index] = ValueReader(shape, meaning.unit)
                if vocabulary.key in meaning.keys:
                    self._key_index = index
                if self._readers[index].takes_any_words:
                    self._free_text.add(index)
                if shape and shape.kind == "list":
                    self._lists.add(index)
        self._values = ValueSpotter(vocabulary)

    def data_rows(self, rows: list[GridRow], log: Log) -> list[GridRow]:
        """Return the data rows. Report any row that is not data, a header, a title or a note."""
        data = []
        last: GridRow | None = None  # the last header above the row
        for row in rows:
            for fold in row.folds:
                self._check_fold(fold, row, log)
            if self._is_the_header(row):
                last = self._header  # a printed list repeats its header on each page
            elif self._is_another_header(row):
                last = row
                self._report(row, "is another header", log)
            elif last is self._header and self._is_total(row):
                continue
            elif last is self._header and self._is_note(row):
                self._check_remark(row, Likeness.LIKELY, log)
            elif last is self._header and self._is_stray_word(row):
                message = f"{quoted(str(row))} is not a row number, and is not clearly a subheading"
                help = "start a subheading with '# ', or give the row its number and values"
                log.report(SYNTAX, row.at, message, help)
            elif last is self._header:
                data.append(row)
            elif last is None and self._is_title(row):
                # a title may have more numbers than a note
                self._check_remark(row, Likeness.SURE, log)
            else:
                is_above = row.at.line < self._header.at.line
                where = "above the header" if is_above else "under another header"
                self._report(row, f"is {where}, but looks like a row of the table", log)
        return data

    def _check_remark(self, row: GridRow, refused_from: Likeness, log: Log) -> None:
        """Report a title or a note that may be a row whose values are not in their columns."""
        first = next(iter(row.cells.values()))
        is_marked = _MARKED_AS_NOTE.fullmatch(first) and not first.startswith("*")
        if is_marked or (len(row.cells) > 1 and first.endswith(":")):
            return
        likeness = self._values.likeness(str(row))
        help = "put each value in its own column; or, if this is a note, start it with '# '"
        is_below_header = row.at.line > self._header.at.line
        # The first release accepted a street address as a title, and its sites must still build.
        is_old_title = self._site_format == 1 and not is_below_header
        if likeness >= refused_from and not (is_old_title and self._is_plain_text(row)):
            message = f"{quoted(str(row))} looks like a row whose values are not in their columns"
            log.report(SYNTAX, row.at, message, help)
        elif likeness or (is_below_header and self._vocabulary.options.first_number is not None):
            message = f"{quoted(str(row))} is left out as a note, although it may be a row"
            log.report(POSSIBLE_ROW, row.at, message, help)

    def _is_plain_text(self, row: GridRow) -> bool:
        """Tell whether a row is text, like an address: several words, and no setting's value."""
        text = str(row)
        words = [word for word in text.split() if not any(map(str.isdigit, word))]
        pairs = [" ".join(pair) for pair in pairwise(text.split()) if pair[0].isalpha()]
        return len(parts_of(text)) == 1 < len(words) and not self._values.count(words + pairs)

    def _is_total(self, row: GridRow) -> bool:
        """Tell whether a row only counts the others, as `Total, 4` does."""
        label, *others = row.cells.values()
        if not others or label.isdigit() or squashed(label.split()[0]) not in common_words.TOTALS:
            return False
        if self._vocabulary.key != "number" or self._has_key(row):
            return False
        return all(cell.isdigit() and len(cell) < 5 for cell in others)

    def _is_stray_word(self, row: GridRow) -> bool:
        if len(row.cells) > 1 or self._vocabulary.key != "number":
            return False
        key = row.cells.get(self._key_index)
        if self._vocabulary.options.first_number is not None or isinstance(
            key, UnusableCell | None
        ):
            return False
        return not NUMERIC.fullmatch(key) and not self._has_key(row)

    def _check_fold(self, fold: Fold, row: GridRow, log: Log) -> None:
        """Report a line within quotes that would be a row without them."""
        if fold.column in self._lists and not fold.is_bare:
            return  # a wrapped list has its own delimiters, and a row in it would be an error
        line, key = fold.line, self._key_of(fold.line)
        has_key = self._has_key(line) or self._is_name(key)
        values = self._values.count(cell for cell in line.cells.values() if cell is not key)
        is_whole = (line.width > fold.column or values > 1) and (fold.is_bare or fold.ends_a_row)
        message = f"a quote in line {row.at.line} makes this line part of one cell"
        help = 'remove the stray ", or write it as "" within a quoted cell'
        if has_key and is_whole and (values or fold.is_bare):
            log.report(SYNTAX, line.at, f"{message}, although it is a row", help)
        elif fold.is_bare or (values and has_key) or (values > 1 and is_whole):
            help += "; if the cell is correct, put its text on one line"
            log.report(POSSIBLE_ROW, line.at, f"{message}, although it may be a row", help)

    def _report(self, row: GridRow, fault: str, log: Log) -> None:
        help = (
            f"keep one header (it is in row {self._header.at.line}) with all rows below it, and "
            "do not include the header when you sort; put a title in one cell"
        )
        log.report(SYNTAX, row.at, f"the row {quoted(str(row))} {fault}", help)

    def _is_the_header(self, row: GridRow) -> bool:
        for index, cell in row.cells.items():
            if squashed(cell) != self._headings.get(index):
                return False
        return len(row.cells) == len(self._headings)

    def _is_another_header(self, row: GridRow) -> bool:
        if any(map(NUMERIC.fullmatch, row.cells.values())):
            return False
        count, has_key, *_ = self._vocabulary.header_rank(list(row.cells.values()))
        return (
            count > 1 and (bool(has_key) or not self._vocabulary.key) and not self._values_in(row)
        )

    def _is_title(self, row: GridRow) -> bool:
        """Tell whether a row above the header cannot be one of the table's, even a faulty one."""
        if self._could_be_data(row):
            return False
        cells, key = row.cells, self._key_of(row)
        if len(cells) == 1:
            is_enough = self._vocabulary.options.defaults or len(self._headings) == 1
            return not (is_enough and self._is_name(key)) and not self._values_in(row)
        index, first = next(iter(cells.items()))
        is_labelled = first.endswith(":") or _MARKED_AS_NOTE.fullmatch(first)
        if is_labelled and (index == self._key_index or not self._is_name(key)):
            return True
        could_be_key = self._key_index in self._free_text or not _is_phrase(key)
        if self._is_name(key) or (could_be_key and self._values_in(row)):
            return False
        return 2 * len(cells) <= len(self._headings) or all(map(_is_caption, cells.values()))

    def _is_note(self, row: GridRow) -> bool:
        """Tell whether a row below the header is clearly a subheading or a footnote."""
        index, first = next(iter(row.cells.items()))
        if isinstance(first, UnusableCell):
            return False
        if _MARKED_AS_NOTE.fullmatch(first):
            # More cells belong to the note only if it starts in a column that has no free text.
            is_whole = len(row.cells) == 1 or (
                index in self._readers and index not in self._free_text
            )
            return is_whole and not self._could_be_data(row) and not self._values_in(row)
        is_short = self._vocabulary.key == "number" and _SHORT_WORDS.fullmatch(first)  # as `A&E`
        if len(row.cells) > 1 or index in self._free_text or not (is_short or _PROSE.search(first)):
            return False
        is_in_margin = index <= min(self._headings) or index == self._key_index
        is_in_place = is_in_margin or index not in self._readers
        return is_in_place and not self._could_be_data(row) and not self._values_in(row)

    def _could_be_data(self, row: GridRow) -> bool:
        """Tell whether a row has a key, or several values in any columns and with any delimiter."""
        if self._has_key(row):
            return True
        if len(row.cells) == 1:
            return False  # `_check_remark` handles a single cell
        key, text = self._key_of(row), str(row)
        if NUMERIC.fullmatch(key) and not looks_like_date(key):
            return True
        parts = parts_of(without_prose_numbers(text) if _is_phrase(key) else text)
        unusable = sum(
            isinstance(cell, UnusableCell) and cell[0] in "=#" for cell in row.cells.values()
        )
        return self._values.count(parts) + unusable > 1

    def _has_key(self, row: GridRow) -> bool:
        reader = self._readers.get(self._key_index)
        return reader is not None and reader.fits(self._key_of(row))

    def _values_in(self, row: GridRow) -> bool:
        """Tell whether any cell is a valid value for its column."""
        return any(
            index in self._readers and self._readers[index].fits(cell)
            for index, cell in row.cells.items()
        ) or (self._vocabulary.shape is None and self._values.count(row.cells.values()) > 0)

    def _key_of(self, row: GridRow) -> str:
        return row.cells.get(self._key_index, "")

    def _is_name(self, key: str) -> bool:
        return self._key_index in self._free_text and len(key.split()) == 1


def _headings(row: GridRow) -> dict[int, str]:
    return {index: squashed(cell) for index, cell in row.cells.items()}


def _is_phrase(text: str) -> bool:
    return len(text.split()) > 1 and bool(_PROSE.search(text))


def _is_caption(text: str) -> bool:
    return _is_phrase(text) or looks_like_date(text)
