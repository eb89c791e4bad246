"""Markers that let a declaration say how its setting is written in people's own tables."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from promsmith.diagnostics import KeyPath, Rule
from promsmith.source.nodes import Text


class Synonyms:
    """Other headings for a setting's column.

    On a table's key, they are nouns for one row. Next to a `Shorthand`, they are headings for the
    single column that fills all its keys.
    """

    def __init__(self, *words: str) -> None:
        self.words = words


class RowWords(Synonyms):
    """On a table's key: the nouns for one row, and the signs of a column that affects a row.

    `telltales` maps a setting's key to a pattern for a word in a heading, or for a whole cell. The
    pattern is used only if that setting has no column. A pattern under an empty key is always used.
    """

    def __init__(self, *words: str, telltales: Mapping[str, str]) -> None:
        super().__init__(*words)
        self.telltales = telltales


class Spellings:
    """Common words for a setting's values, each with the word that a site file uses."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self.words = words


class Needed:
    """A row needs this optional setting, unless the row has one of the settings in `unless`."""

    def __init__(self, *, unless: Collection[str] = ()) -> None:
        self.unless = unless


class ExtraColumns(ABC):
    """On a table's declaration: columns that are not settings, but together give some settings."""

    columns: ClassVar[Mapping[str, object]]
    """Each column's annotation with its `Synonyms`, by the key that a site's `columns` uses."""
    replaces: ClassVar[tuple[str, ...]]
    """The settings that `combine` reads, and that its result replaces."""

    @abstractmethod
    def combine(self, row: Mapping[str, Text], headings: Mapping[str, str]) -> Mapping[str, Text]:
        """Return the settings that a row's cells give, or raise `InputError`.

        `headings` has the heading of each of the table's columns, by its key.
        """

    def implied_by(self, note: Text) -> Mapping[str, Text]:
        """Return the cells of the extra columns that a row's note seems to ask for."""
        return {}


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
    """The filled cells, by their heading in lower case and without spaces or punctuation."""
    remarks: list[RowRemark] = field(default_factory=list)

    def remark(self, rule: Rule, message: str, help: str) -> None:
        """Keep a finding for the family, which reports each of `scope.origin.remarks`."""
        self.remarks.append(RowRemark(rule, (), message, help))


class Export(ABC):
    """On a table's declaration, converts the rows of a table that another program writes."""

    headings: ClassVar[Collection[str]] = ()
    """All headings that the program writes. Any other column that may matter gets a warning."""
    key_heading: ClassVar[str] = ""
    """The heading of the rows' numbers, if other lists use it for something else."""

    @abstractmethod
    def recognises(self, headings: Collection[str]) -> bool:
        """Tell whether this is the export's header. Headings are given as in `ExportRow.cells`."""

    @abstractmethod
    def convert(self, row: ExportRow) -> Mapping[str, str]:
        """Return the row's settings as text, with its key as `number` or `name`.

        Raise `InputError` for a row that cannot be used. No row can be skipped.
        """
