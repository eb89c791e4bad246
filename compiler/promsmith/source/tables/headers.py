"""Completes a header that takes two rows, or that leaves a column without a heading."""

from dataclasses import replace

from promsmith.prose import squashed
from promsmith.source.nodes import Cell
from promsmith.source.tables.grid import GridRow
from promsmith.source.tables.likeness import NUMERIC
from promsmith.source.tables.vocabulary import Meaning, Vocabulary, split_unit


def with_one_header_row(
    rows: list[GridRow], header: GridRow, vocabulary: Vocabulary
) -> tuple[list[GridRow], GridRow]:
    """Return the rows and their header, after joining it with a second row of headings."""
    place = next(place for place, row in enumerate(rows) if row is header)
    for start in (place, place - 1):
        is_pair = 0 <= start < len(rows) - 1
        if is_pair and (joined := _joined(rows[start], rows[start + 1], vocabulary)):
            return [*rows[:start], joined, *rows[start + 2 :]], joined
    return rows, header


def _joined(upper: GridRow, lower: GridRow, vocabulary: Vocabulary) -> GridRow | None:
    """Join two rows if the lower row has units, or the headings under group headings."""
    both = (*upper.cells.values(), *lower.cells.values())
    if any(map(NUMERIC.fullmatch, both)) or lower.at.line != upper.at.line + 1:
        return None
    count, has_key, *_ = vocabulary.header_rank(list(upper.cells.values()))
    if count < 2 or not has_key:
        return None
    key_column = Meaning((vocabulary.key,))
    with_units = {
        index: Cell(f"{upper.cells[index]} ({cell.strip('()[]')})", upper.cells[index].at)
        for index, cell in lower.cells.items()
        if index in upper.cells and vocabulary.meaning(upper.cells[index]) != key_column
    }
    if len(with_units) == len(lower.cells) and all(split_unit(h)[1] for h in with_units.values()):
        return replace(upper, cells=upper.cells | with_units)
    is_group = not lower.cells.keys() <= upper.cells.keys()
    if is_group and vocabulary.header_rank(list(lower.cells.values()))[0] > 1:
        return replace(lower, cells=dict(sorted((upper.cells | lower.cells).items())))
    return None


def name_by_place(index: int) -> str:
    """Return the name for a column that has no heading: `column A` for the first."""
    return f"column {chr(ord('A') + index)}" if index < 26 else ""


def with_named_columns(header: GridRow, vocabulary: Vocabulary) -> GridRow:
    """Add a heading to each column that has none, if the site names it, as in `column A`."""
    options = vocabulary.options
    names = [*options.ignore, *(name for names in options.columns.values() for name in names)]
    named = set(map(squashed, names))
    added = {
        index: Cell(name_by_place(index), header.at)
        for index in range(26)
        if squashed(name_by_place(index)) in named
    }
    return replace(header, cells=dict(sorted((added | header.cells).items()))) if added else header
