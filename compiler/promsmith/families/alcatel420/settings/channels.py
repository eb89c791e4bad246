"""A channel in a site file: two frequencies, a frequency and a shift, or the start of a series."""

from typing import Annotated

from promsmith.diagnostics import InputError
from promsmith.families.alcatel420.settings.chirp import ChirpList
from promsmith.kit import column_words as words
from promsmith.kit.bearing import NO_BEARING, READ
from promsmith.kit.image.storage import BY_FAMILY, DIRECTIVE, NOT_STORED
from promsmith.kit.repeater_columns import FORBIDDEN as FORBIDDEN
from promsmith.kit.repeater_columns import RepeaterColumns
from promsmith.source.scalars import Name, Number, OrWord, Scalar, Words, any_of
from promsmith.source.sections import Section, Shorthand
from promsmith.source.tables.markers import Synonyms
from promsmith.units import Frequency, Offset, Schema, Spacing

LAST_CHANNEL = 255
_OnAir = Annotated[Frequency | str | None, OrWord(FORBIDDEN, Frequency), BY_FAMILY]


class RadioChannel(Section):
    name: Annotated[Name | None, NOT_STORED, NO_BEARING] = None
    """The channel's name in lines and reports. The radio does not store or show the name."""
    tx: Annotated[_OnAir, words.TX, READ] = None
    """The transmit frequency (Fe, at 4 x channel). If omitted, the channel is receive only."""
    rx: Annotated[_OnAir, words.RX, READ] = None
    """The receive frequency at the antenna (Fr, at 4 x channel + 2)."""
    frequency: Annotated[
        Frequency | str | None, OrWord(FORBIDDEN, Frequency), DIRECTIVE, words.FREQUENCY, READ
    ] = None
    """Sets both `tx` and `rx`. Together with `shift`, sets only `rx`."""
    shift: Annotated[Offset | None, DIRECTIVE, READ] = None
    """`tx` minus `rx`, such as -600 kHz for a repeater. The omitted frequency is calculated from
    the shift."""
    count: Annotated[int | None, Number(1, LAST_CHANNEL + 1), DIRECTIVE, READ] = None
    """Creates a series of this many channels, starting with this one."""
    every: Annotated[Spacing | None, DIRECTIVE, READ] = None
    """The spacing between the channels of a series."""


Channels = Annotated[
    dict[
        Annotated[int, Number(0, LAST_CHANNEL), words.CHANNEL],
        Annotated[
            RadioChannel,
            Shorthand("tx", "rx", or_else=[("frequency",), ("rx", "shift"), ("tx", "shift")]),
            Synonyms("frequency", "freq"),
        ],
    ],
    ChirpList(),
    RepeaterColumns(),
]


class ChannelChoice(Scalar):
    """A channel's number or name."""

    def parse(self, text: str) -> int | str:
        try:
            return Number().parse(text)
        except InputError:
            return Words().parse(text)

    def describe(self) -> str:
        return f"0 to {LAST_CHANNEL}, or a channel's name"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return any_of({"type": "integer"}, Words().__get_pydantic_json_schema__())
