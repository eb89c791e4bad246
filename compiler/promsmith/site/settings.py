"""The top-level settings of a site file."""

import re
from typing import Annotated

from pydantic import BeforeValidator, Field

from promsmith.diagnostics import BAD_VALUE, InputError
from promsmith.families.registry import CallKeys
from promsmith.prose import quoted
from promsmith.signals.tones import USUAL_TOLERANCE
from promsmith.source.nodes import Text
from promsmith.source.scalars import WORDS, Name, Scalar, text_like
from promsmith.source.sections import Section
from promsmith.units import Choice, Duration, Percentage, Schema, plain_dashes

STRUCTURE = {
    "format": "The version of the file format: 2, or 1 for a site that must keep its old bytes.",
    "include": "More YAML files, relative to this one, with templates, devices or `expect`.",
    "templates": "Settings that devices and other templates inherit with `extends`.",
    "devices": "The devices, by name. A device's output files get its name.",
}
"""The keys that are read before anything has a type."""
DEVICE_STRUCTURE = {
    "type": "The kind of device.",
    "extends": "One or more templates to inherit from. Mappings are merged, other values are "
    "replaced, and null removes a setting.",
}


def _without_gaps_at_slashes(value: object) -> object:
    """Keep `base / cu1` as one name, although other spaces separate the names in a list."""
    if not isinstance(value, Text):
        return value
    return type(value)("/".join(part.strip() for part in value.split("/")), value.at)


class _Sender(Section):
    senders: Annotated[
        list[Name], WORDS, BeforeValidator(_without_gaps_at_slashes), Field(alias="from")
    ]
    """The device that calls, or a base's control unit such as `base/cu1`. With a template or a
    list, each of those devices makes the call."""


class InputLevel(Choice):
    LOW = "low"
    HIGH = "high"


class NumberToDial(Scalar):
    def parse(self, text: str) -> str:
        number = " ".join(plain_dashes(text).lower().split())
        if not re.fullmatch(r"(?:[0-9*# -]|wait|pause\([0-9]\))+", number):
            message = f"{quoted(text)} is not a telephone number"
            raise InputError(BAD_VALUE, message, f"write {self.describe()}")
        return number

    def describe(self) -> str:
        return "digits, * and #, with any `wait` and `pause(N)`"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return text_like(r"(?:[0-9*#\s-]|wait|pause\([0-9]\))+")


class Expectation(CallKeys, _Sender):
    reaches: Annotated[list[Name], WORDS]
    """All receivers that the call must reach. It must reach no others. Examples: the radio `van-1`,
    the pager `paging/3` or `paging/Porter`, and `base/cu1`, `base/telephone` or `base/lac` at a
    base. A template means all its devices except the sender."""
    shows: Name | None = None
    """A text that every receiver must get and display in full. For an alarm, the text it sends."""
    level: InputLevel | None = None
    """Which of an alarm's two texts is checked. The default is `low`."""
    within: Duration | None = None
    """The longest time on the air until the last receiver has received its whole page."""
    dials: Annotated[str | None, NumberToDial()] = None
    """The telephone number that a base must dial. Waits and pauses are compared only if given."""
    comment: Name = ""
    """Why this call matters, for the report."""

    @property
    def demands(self) -> list[str]:
        """Return what the entry requires in addition to `reaches`, in words."""
        shows = None if self.shows is None else f'"{self.shows}"'
        asked = {"level": self.level, "shows": shows, "within": self.within, "dials": self.dials}
        return [f"{key} {value}" for key, value in asked.items() if value is not None]


class SiteSettings(Section):
    name: Name = ""
    """The site's name, for the reports."""
    tone_tolerance: Percentage = USUAL_TOLERANCE
    """How much a tone may differ from a pager's own tone and still alert the pager."""
    expect: list[Expectation] = []
    """The calls that the air model must prove."""
    expect_all: bool = False
    """Warn about each line, group, alarm, console page, short number and group number that `expect`
    does not cover, and each inventory pager that its own page does not ring."""
