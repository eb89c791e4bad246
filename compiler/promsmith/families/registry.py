"""The device types. A family is imported when a site first uses it."""

from functools import cache
from importlib import import_module
from typing import Annotated

from promsmith.kit.family import AnyFamily
from promsmith.source.scalars import Digits, Name, Number
from promsmith.source.sections import Section

_FAMILIES = {
    "alcatel420": ("alcatel420", "ALCATEL_420"),
    "mrs3000": ("mrs3000", "MRS_3000"),
    "people-finder": ("peoplefinder", "PEOPLE_FINDER"),
    "page-center": ("peoplefinder", "PAGE_CENTER"),
    "commandplus": ("commandplus", "COMMANDPLUS"),
    "repeater": ("repeater", "REPEATER"),
}
TYPES = tuple(_FAMILIES)
FILE_KEYS = ("base", "layout")
"""The settings that name a dump or a layout. They are needed before any family is imported."""
KEYED_DIGITS = Digits(1, 5)


class CallKeys(Section):
    """The keys that name a call in an `expect` entry. Each key is a family's `Call.kind`."""

    line: Name | None = None
    """A radio's line, by number or name."""
    page: Name | None = None
    """A terminal's pager or group by the number that is keyed in, or a console's page."""
    short_number: Name | None = None
    """A control unit's short number."""
    group_number: Name | None = None
    """A control unit's group number."""
    keyed: Annotated[str | None, KEYED_DIGITS] = None
    """The digits that a control unit's operator keys in before `#`. The unit's `fill_addresses`
    complete the digits to an address."""
    alarm: Annotated[int | None, Number(1, 8)] = None
    """A terminal's alarm input."""


@cache
def family_of(device_type: str) -> AnyFamily:
    folder, name = _FAMILIES[device_type]
    family: AnyFamily = getattr(import_module(f"promsmith.families.{folder}.family"), name)
    return family
