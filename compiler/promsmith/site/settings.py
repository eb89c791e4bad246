"""The top of a site file."""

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
    "format": "The version of the file format: 2, or 1 for a site that keeps its earlier bytes.",
    "include": "Further YAML files, relative to this one. They add templates, devices, `expect`.",
    "templates": "Settings that devices and other templates take over with `extends`.",
    "devices": "The devices, by the name that their files get.",
}
"""The keys that are read before anything has a type."""
DEVICE_STRUCTURE = {
    "type": "The kind of device.",
    "extends": "A template, or a list of them. Mappings merge, the rest replaces, null removes.",
}


def _without_gaps_at_slashes(value: object) -> object:
    """Keep `base / cu1` one name, although other spaces separate the names of a list."""
    if not isinstance(value, Text):
        return value
    return type(value)("/".join(part.strip() for part in value.split("/")), value.at)


class _Sender(Section):
    senders: Annotated[
        list[Name], WORDS, BeforeValidator(_without_gaps_at_slashes), Field(alias="from")
    ]
    """The device that calls, or a base's control unit, as in `base/cu1`. A template or a list
    means each such device."""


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
    """Everyone who must be reached; nobody else may be. A radio is `van-1`, a pager `paging/3` or
    `paging/Porter`, and a base has `base/cu1`, `base/telephone` and `base/lac`. A template means
    all its devices except the sender."""
    shows: Name | None = None
    """A text that every receiver gets and can display whole. For an alarm, it is the text sent."""
    level: InputLevel | None = None
    """Which of an alarm's two texts is meant; `low` unless stated."""
    within: Duration | None = None
    """The time on the air by which the last receiver has had its whole page."""
    dials: Annotated[str | None, NumberToDial()] = None
    """The telephone number that a base dials. Waits and pauses count only if this has some."""
    comment: Name = ""
    """Why this call matters, for the report."""

    @property
    def demands(self) -> list[str]:
        """Return what it asks besides `reaches`, in words."""
        shows = None if self.shows is None else f'"{self.shows}"'
        asked = {"level": self.level, "shows": shows, "within": self.within, "dials": self.dials}
        return [f"{key} {value}" for key, value in asked.items() if value is not None]


class SiteSettings(Section):
    name: Name = ""
    """The site's name, for the reports."""
    tone_tolerance: Percentage = USUAL_TOLERANCE
    """How far a tone may be from a pager's own and still alert it."""
    expect: list[Expectation] = []
    """The calls that the air model must prove."""
    expect_all: bool = False
    """Warns of each line, group, alarm, console page and short or group number that `expect` does
    not cover, and of each inventory pager that its own page does not ring."""
