"""Checks the unit of each column as a whole, so that a missing or wrong unit is one message."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from promsmith.diagnostics import Log, Rule, diagnose
from promsmith.prose import listed, quoted
from promsmith.source.nodes import Cell
from promsmith.source.tables.options import TableOptions
from promsmith.units import MISSING_UNIT, Pitch, Quantity, plain_dashes

DOUBTFUL_UNIT = Rule(
    "doubtful-unit", "A column of tones looks like tenths of a hertz.", "warning", allowable=False
)

_BARE_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(?:[.,][0-9]{1,15})?")
_BETWEEN_ITEMS = re.compile(r"[;/\s]+")
_TENTHS = "0.1 Hz"
_PAGING_TONES = range(200, 4000)
"""In hertz. The tones of every plan in `signals` lie well within this."""


@dataclass(frozen=True)
class QuantityColumn:
    heading: Cell
    key: str
    kind: type[Quantity]
    unit: str
    """The unit that the heading gives."""
    cells: Sequence[Cell]

    @property
    def bare_numbers(self) -> list[str]:
        """Return the column's numbers except zeros. Return none if any cell has its own unit."""
        texts = [plain_dashes(cell) for cell in self.cells if re.search("[0-9]", cell)]
        items = [item for text in texts for item in _BETWEEN_ITEMS.split(text) if item]
        if not all(map(_BARE_NUMBER.fullmatch, items)):
            return []
        return [item for item in items if item.strip("+-0.,")]

    @property
    def in_tenths(self) -> list[str]:
        """Return the numbers that make sense as paging tones only in tenths of a hertz.

        Return none unless every number in the column could be in tenths.
        """
        numbers = self.bare_numbers if self.kind is Pitch else []
        if not all(number.isdigit() and int(number) // 10 in _PAGING_TONES for number in numbers):
            return []
        return [
            number for number in numbers if number[0] == "0" or int(number) not in _PAGING_TONES
        ]

    def likely_units(self) -> list[str]:
        """Return the units in which the most numbers are plausible."""
        if self.in_tenths:
            return [_TENTHS]
        sizes = [abs(float(number.replace(",", "."))) for number in self.bare_numbers]
        counts = {
            unit: sum(int(size * scale) in self.kind.plausible for size in sizes)
            for unit, scale in self.kind.units.items()
        }
        return [unit for unit, count in counts.items() if count == max(counts.values())]


def check_units(columns: list[QuantityColumn], options: TableOptions, log: Log) -> None:
    """Check the columns for which the site gives no unit."""
    if bare := [column for column in columns if not column.unit and column.bare_numbers]:
        _report_missing(bare, options, log)
    tenths = [column for column in columns if column.unit.lower() == "hz" and column.in_tenths]
    if tenths:
        number = tenths[0].in_tenths[0]
        at = next(cell.at for cell in tenths[0].cells if number in cell)
        message = f"{number} is read as {int(number)} Hz, but is probably {Pitch(int(number))}"
        help = (
            "if these tones are in hertz, set the unit to Hz under 'units'; if they are in "
            "tenths of a hertz, write this:"
        )
        paste = options.lines_with(units={column.key: _TENTHS for column in tenths})
        log.add(diagnose(DOUBTFUL_UNIT, at, message, help, paste=paste))


def _report_missing(columns: list[QuantityColumn], options: TableOptions, log: Log) -> None:
    choices = {column.key: column.likely_units() for column in columns}
    units = {key: likely[0] if len(likely) == 1 else "UNIT" for key, likely in choices.items()}
    notes = [
        f"'{key}' may be in {listed(likely, 'or')}" for key, likely in choices.items() if likely[1:]
    ]
    message = (
        f"the numbers under {listed(quoted(column.heading) for column in columns)} have no unit"
    )
    help = "add the unit to the heading, or leave the file as it is and write this:"
    paste = options.lines_with(units=units)
    log.add(diagnose(MISSING_UNIT, columns[0].heading.at, message, help, notes, paste))
