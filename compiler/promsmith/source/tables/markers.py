"""Markers by which a declaration says how the tables that people keep write its setting."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from promsmith.diagnostics import KeyPath, Rule


class Synonyms:
    """Further headings of a setting's column.

    On a table's key, they are words for one row. Beside a `Shorthand`, they head its one column.
    """

    def __init__(self, *words: str) -> None:
        self.words = words


class Spellings:
    """The trade's words for a setting's values, each with the word that a site file writes."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self.words = words


class Needed:
    """A row needs this setting although its type is optional, unless it has one of the others."""

    def __init__(self, *, unless: Collection[str] = ()) -> None:
        self.unless = unless


class RowRemark(NamedTuple):
    """A finding about an export's row, in the order of `Scope.report`'s arguments."""

    rule: Rule
    path: KeyPath
    message: str
    help: str


@dataclass
class ExportRow:
    """One row of another program's export."""

    cells: Mapping[str, str]
    """The filled cells, by their heading in small letters and without spaces or punctuation."""
    remarks: list[RowRemark] = field(default_factory=list)

    def remark(self, rule: Rule, message: str, help: str) -> None:
        """Keep a finding for the family, which reports each of `scope.origin.remarks`."""
        self.remarks.append(RowRemark(rule, (), message, help))


class Export(ABC):
    """On a table's declaration, converts the rows of a table that another program writes."""

    @abstractmethod
    def recognises(self, headings: Collection[str]) -> bool:
        """Tell whether this is the export's header. Headings are spelt as in `ExportRow.cells`."""

    @abstractmethod
    def convert(self, row: ExportRow) -> Mapping[str, str]:
        """Return the row's settings as text, with its key as `number` or `name`.

        Raise `InputError` for a row that cannot be used. No row can be skipped.
        """
