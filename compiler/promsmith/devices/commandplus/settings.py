"""A CommandPLUS console as a site describes it."""

from __future__ import annotations

from typing import Annotated

from promsmith.devices.family import DeviceSettings
from promsmith.devices.paging import Capcode, Chart, PlanName, Planned
from promsmith.source.scalars import Many, Name, Number
from promsmith.units import Duration, Frequency

_KeyedDigits = Annotated[int, Number(0, 4)]


class Page(Planned):
    plan: Annotated[str, PlanName()] = "plectron"
    """The tone plan that turns `capcode` into tones. That the console numbers the plans other
    than `plectron` as the published charts do is inferred."""
    capcode: Annotated[str, Capcode()]
    """In the Plectron plan, 0000 to 3599."""
    durations: Many[Duration] = []
    """The lengths of tone A and tone B, if not the console's."""
    keyed_digits: _KeyedDigits | None = None
    """How many of the last digits the operator keys in, if not the console's number."""
    frequency: Frequency | None = None
    """The frequency of the page's channel, if not the console's."""
    comment: Name = ""
    """For the programming sheet."""


class Console(DeviceSettings):
    pages: dict[Name, Page] = {}
    """The pages that operators send, by name."""
    durations: Many[Duration] = []
    """The lengths of tone A and tone B: 0.5 s to 4.5 s, in steps of 0.5 s. Needed unless every
    page has its own."""
    keyed_digits: _KeyedDigits = 0
    """How many of a capcode's last digits the operator keys in. The others are preset."""
    frequency: Frequency | None = None
    """What the console's radio sends on. Without it, every pager hears the pages."""
    chart: Chart = {}
    """Tone groups of the `plectron` plan as your console has them, for the digits 0 to 9. They
    replace the built-in chart, which is inferred."""
