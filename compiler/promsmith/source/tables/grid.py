"""A table's cells before they have a meaning, from any kind of file."""

from dataclasses import dataclass
from typing import Self

from promsmith import limits
from promsmith.diagnostics import InputError, Location
from promsmith.source.nodes import Cell
from promsmith.source.scalars import SPREADSHEET_DAMAGE


class UnusableCell(Cell):
    """A date, an error value or a formula with no result. It is an error only if it is used."""

    __slots__ = ("cause", "help")
    cause: str
    help: str

    @classmethod
    def because(cls, cell: Cell, cause: str, help: str) -> Self:
        self = cls(cell, cell.at)
        self.cause, self.help = cause, help
        return self

    def error(self) -> InputError:
        return InputError(
            SPREADSHEET_DAMAGE, f"this cell contains {self.cause}", self.help, self.at
        )


class OverlongCell(UnusableCell):
    """The start of a text that exceeds the length limit. It is allowed in an ignored column."""

    __slots__ = ()

    @classmethod
    def of(cls, text: str, at: Location) -> Self:
        return cls(text[: limits.VALUE_LENGTH.most], at)

    def error(self) -> InputError:
        return limits.VALUE_LENGTH.exceeded(self.at)


def error_value(cell: Cell) -> UnusableCell:
    return UnusableCell.because(cell, f"the error {cell}", "fix its formula, or type the value")


@dataclass(frozen=True)
class GridRow:
    """A row that is not empty."""

    cells: dict[int, Cell]
    """The filled cells from left to right, by their column's index."""
    width: int
    """The number of cells, including empty ones."""
    folds: tuple["Fold", ...] = ()

    @property
    def at(self) -> Location:
        return next(iter(self.cells.values())).at

    def __str__(self) -> str:
        return ", ".join(self.cells.values())


@dataclass(frozen=True)
class Fold:
    """A continuation line of a quoted cell. It may be a row that stray quotes have swallowed."""

    column: int
    """The index of the cell."""
    line: GridRow
    """The line as it would read without quotes."""
    is_bare: bool
    """Whether the opening quote is alone in its cell, like a ditto mark."""
    ends_a_row: bool
    """Whether the line with the opening quote has as many cells as this one."""
