"""A table's cells before any has a meaning, whichever kind of file they come from."""

from dataclasses import dataclass
from typing import Self

from promsmith import limits
from promsmith.diagnostics import InputError, Location
from promsmith.source.nodes import Cell
from promsmith.source.scalars import SPREADSHEET_DAMAGE


class SpoiltCell(Cell):
    """A date, an error value or a formula with no result: a fault only where it is used."""

    __slots__ = ("cause", "help")
    cause: str
    help: str

    @classmethod
    def because(cls, cell: Cell, cause: str, help: str) -> Self:
        self = cls(cell, cell.at)
        self.cause, self.help = cause, help
        return self

    def error(self) -> InputError:
        return InputError(SPREADSHEET_DAMAGE, f"this cell holds {self.cause}", self.help, self.at)


class OverlongCell(SpoiltCell):
    """The start of a text that is past the limit, which an ignored column may hold."""

    __slots__ = ()

    @classmethod
    def of(cls, text: str, at: Location) -> Self:
        return cls(text[: limits.VALUE_LENGTH.most], at)

    def error(self) -> InputError:
        return limits.VALUE_LENGTH.exceeded(self.at)


def error_value(cell: Cell) -> SpoiltCell:
    return SpoiltCell.because(cell, f"the error {cell}", "mend its formula, or type the value")


@dataclass(frozen=True)
class GridRow:
    """A row that holds something."""

    cells: dict[int, Cell]
    """The filled cells from left to right, by their column's index."""
    width: int
    """How many cells it has, empty ones included."""
    folds: tuple["Fold", ...] = ()

    @property
    def at(self) -> Location:
        return next(iter(self.cells.values())).at

    def __str__(self) -> str:
        return ", ".join(self.cells.values())


@dataclass(frozen=True)
class Fold:
    """A further line of a quoted cell, which stray quotes may have made of a row."""

    column: int
    """The index of the cell."""
    line: GridRow
    """The line as it would read without quotes."""
    is_bare: bool
    """Whether the opening quote stands by itself, as a ditto mark does."""
    ends_a_row: bool
    """Whether the line with the opening quote has as many cells as this one."""
