"""The top of a site file."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from promsmith.source.scalars import WORDS, Name, Number
from promsmith.source.sections import Section
from promsmith.units import Percentage

STRUCTURE = {
    "format": "The version of the file format: 1.",
    "include": "Further YAML files, relative to this one. They add templates, devices, `expect`.",
    "templates": "Settings that devices and other templates take over with `extends`.",
    "devices": "The devices, by the name that their files get.",
}
"""The keys that are read before anything has a type."""
DEVICE_STRUCTURE = {
    "type": "The kind of device.",
    "extends": "A template, or a list of them. Mappings merge, the rest replaces, null removes.",
}
CALL_KEYS = ("line", "page", "short_number", "group_number", "alarm")


class Expectation(Section):
    sender: Annotated[Name, Field(alias="from")]
    """The device that calls, or a base's control unit, as in `base/cu1`."""
    line: Name | None = None
    """A radio's line, by number or name."""
    page: Name | None = None
    """A terminal's pager or group by the number that is keyed in, or a console's page."""
    short_number: Name | None = None
    """A control unit's short number."""
    group_number: Name | None = None
    """A control unit's group number."""
    alarm: Annotated[int | None, Number(1, 8)] = None
    """A terminal's alarm input."""
    reaches: Annotated[list[Name], WORDS]
    """Everyone who must be reached; nobody else may be. A radio is `van-1`, a pager `paging/3`,
    and a base has `base/cu1`, `base/telephone` and `base/lac`."""
    comment: Name = ""
    """Why this call matters, for the report."""


class SiteSettings(Section):
    name: Name = ""
    """The site's name, for the reports."""
    tone_tolerance: Percentage = Percentage(150)
    """How far a tone may be from a pager's own and still alert it."""
    expect: list[Expectation] = []
    """The calls that the air model must prove."""
