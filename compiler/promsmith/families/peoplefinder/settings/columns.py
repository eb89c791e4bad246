"""Declares which field of a record stores a setting."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from promsmith.families.peoplefinder.settings.records import MOST_FIELDS, Dialect, PagerField
from promsmith.kit.bearing import ANY_VALUE, READ
from promsmith.kit.image.storage import BY_FAMILY, Storage
from promsmith.source.scalars import Number, Words
from promsmith.source.sections import Section, declarations

FIELD_TEXT = Words(
    alphabet="".join(map(chr, range(0x20, 0x7F))).replace(",", ""),
    alphabet_name="ASCII without commas",
)

FieldText = Annotated[str, FIELD_TEXT]

_ColumnNumber = Annotated[int, Number(1, MOST_FIELDS)]


@dataclass(frozen=True, eq=False)
class Column(Storage):
    number: int
    """The field number, from 1 after the record's name. -1 is the last field."""
    optional: bool = False
    """Whether only some firmware has the field."""
    only_in: Dialect | None = None
    words: Mapping[Any, str] | None = None
    """The word for each value, if the field contains a word instead of a code."""
    is_shared: bool = False
    """Whether another setting can give this field instead."""

    def among(self, length: int) -> int:
        return self.number if self.number > 0 else length


class Fields(Section):
    raw: Annotated[dict[_ColumnNumber, FieldText], BY_FAMILY, READ] = {}
    """Field values by field number, from 1. Use this for undocumented values and for fields that
    other firmware adds."""
    field_count: Annotated[_ColumnNumber | None, BY_FAMILY, ANY_VALUE] = None
    """How many fields the record has, if the firmware has fewer than the manual."""


@cache
def pager_columns(section: type[Fields]) -> dict[str, Column]:
    """Return the settings that are fields of a PAGER record, by key."""
    return {
        key: column
        for key, setting in declarations(section).items()
        for column in setting.shape.markers
        if isinstance(column, Column) and isinstance(column.number, PagerField)
    }
