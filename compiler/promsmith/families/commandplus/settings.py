"""The settings of a CommandPLUS console."""

from dataclasses import dataclass
from typing import Annotated

from promsmith.kit import column_words as words
from promsmith.kit.bearing import ANY_VALUE, PER_ITEM, READ
from promsmith.kit.family import DeviceSettings
from promsmith.kit.image.storage import BY_FAMILY, NOT_STORED, Label, Storage
from promsmith.kit.paging.inventory import Inventory
from promsmith.kit.paging.two_tone import Capcode, Chart, PlanName, Planned
from promsmith.memory.codecs import Steps
from promsmith.source.scalars import Many, Name, Number
from promsmith.units import Duration, Frequency, ms

TONE_LENGTH = Steps(ms(500), most=9, least=1)
_Lengths = Many[Annotated[Duration, TONE_LENGTH]]
_KeyedDigits = Annotated[int, Number(0, 4)]


@dataclass(frozen=True)
class OnSheet(Storage):
    """The setting is entered at the console, from this column of the programming sheet."""

    column: str


class ConsolePage(Planned):
    plan: Annotated[str, PlanName(), OnSheet("Plan"), words.PLAN, words.PLAN_NAMES, READ] = (
        "plectron"
    )
    """The tone plan that turns `capcode` into tones. For plans other than `plectron`, it is
    inferred that the console numbers the tones as the published charts do."""
    capcode: Annotated[str, Capcode(), OnSheet("Capcode"), words.CAPCODE, READ]
    """The page's capcode. The Plectron plan has 0000 to 3599."""
    durations: Annotated[_Lengths, OnSheet("A and B"), READ] = []
    """The lengths of tone A and tone B. The default is the console's `durations`."""
    keyed_digits: Annotated[_KeyedDigits | None, OnSheet("Digits"), ANY_VALUE] = None
    """How many of the last digits the operator keys in. The default is the console's
    `keyed_digits`."""
    frequency: Annotated[Frequency | None, NOT_STORED, words.FREQUENCY, READ] = None
    """The frequency of the page's channel. The default is the console's `frequency`."""
    comment: Label = ""
    """A remark to print on the programming sheet."""


class ConsoleSettings(DeviceSettings):
    pages: Annotated[dict[Name, ConsolePage], PER_ITEM] = {}
    """The pages that operators send, by name."""
    inventory: Inventory = {}
    """The pagers' real settings, from their labels or the supplier's sheet. List a pager here only
    if no terminal lists it."""
    durations: Annotated[_Lengths, BY_FAMILY, READ] = []
    """The lengths of tone A and tone B: 0.5 s to 4.5 s, in steps of 0.5 s. Required unless every
    page has its own `durations`."""
    keyed_digits: Annotated[_KeyedDigits, BY_FAMILY, ANY_VALUE] = 0
    """How many of a capcode's last digits the operator keys in. The others are preset."""
    frequency: Annotated[Frequency | None, NOT_STORED, READ] = None
    """The transmit frequency of the console's radio. An omitted frequency is assumed to match the
    other device's."""
    chart: Chart = {}
    """Your console's tone groups for the `plectron` plan, for the digits 0 to 9. They replace the
    built-in chart, which is inferred."""
