"""The rows of a CSV file, in the forms that spreadsheets save."""

import csv
import re
from collections.abc import Callable, Iterator

from promsmith import limits
from promsmith.diagnostics import InputError, Location, SourceFile
from promsmith.source.nodes import Cell
from promsmith.source.tables.grid import Fold, GridRow, OverlongCell
from promsmith.source.yaml_reader import SYNTAX

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SAMPLED_LINES = 30

HeaderRank = Callable[[list[str]], tuple[int, ...]]


def read_csv(file: SourceFile, header_rank: HeaderRank) -> list[GridRow]:
    """Return the rows that are not empty, split at the delimiter that gives the best header."""
    if declared := _SEP_LINE.fullmatch(file.lines[0]):
        return list(_rows(file, declared[1], 1))
    sample = [line for line in file.lines if line.strip(_DELIMITERS + ' "')][:_SAMPLED_LINES]

    def fit(delimiter: str) -> tuple[int, ...]:
        rows = ([cell.strip(' "') for cell in line.split(delimiter)] for line in sample)
        return max((header_rank([cell for cell in row if cell]) for row in rows), default=())

    return list(_rows(file, max(_DELIMITERS, key=fit), 0))


def _rows(file: SourceFile, delimiter: str, skip: int) -> Iterator[GridRow]:
    lines = (line.rstrip(" ") + "\n" for line in file.lines[skip:])
    number, row_count, cell_count = skip + 1, 0, 0
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        for fields in reader:
            if cells := _filled_cells(fields, file, number):
                row_count, cell_count = row_count + 1, cell_count + len(cells)
                limits.VALUES.enforce(row_count, at := Location(file, number))
                limits.CELLS.enforce(cell_count, at)
                is_folded = skip + reader.line_num > number
                folds = tuple(_folds(fields, file, number, delimiter)) if is_folded else ()
                yield GridRow(cells, len(fields), folds)
            number = skip + reader.line_num + 1
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        help = 'close each quoted cell, and write a " inside a cell as ""'
        at = Location(file, number)
        raise InputError(SYNTAX, f"this is not valid CSV: {error}", help, at) from None


def _folds(fields: list[str], file: SourceFile, number: int, delimiter: str) -> Iterator[Fold]:
    """Return the continuation lines of a row's quoted cells, where they contain a delimiter."""
    for column, field in enumerate(fields):
        first, *further = field.split("\n")
        is_bare = first.lstrip(" ")[:1] in ("", delimiter)
        opening_width = column + 1 + first.count(delimiter)
        for part in further:
            number += 1
            plain = file.lines[number - 1].replace('"', "").split(delimiter)
            if delimiter in part and (cells := _filled_cells(plain, file, number)):
                yield Fold(column, GridRow(cells, len(plain)), is_bare, opening_width > max(cells))


def _filled_cells(fields: list[str], file: SourceFile, number: int) -> dict[int, Cell]:
    line, position, cells = file.lines[number - 1], 0, {}
    for index, field in enumerate(fields):
        text = field.strip()
        if "=" in text and (formula := _TEXT_FORMULA.fullmatch(text)):
            text = formula[1].strip()  # exports write ="007" to keep leading zeros
        found = line.find(text, position)
        start = found if found >= 0 else min(position, len(line))
        if text:
            cells[index] = Cell(text, at := Location(file, number, start + 1, len(text)))
            if len(text) > limits.VALUE_LENGTH.most:
                cells[index] = OverlongCell.of(text, at)
        position = start + len(text) + 1
    return cells
