"""The settings of an MRS3000."""

from typing import Annotated

from pydantic import AfterValidator

from promsmith.air.conditions import Stage
from promsmith.families.mrs3000.settings.calls import CallEntry, CallTable, RawCall
from promsmith.families.mrs3000.settings.codecs import EQUALIZER, GAIN, OFF, AlarmText
from promsmith.families.mrs3000.settings.control_unit import UNITS, ControlUnit, Unlisted
from promsmith.families.mrs3000.settings.rows import TAB, Row
from promsmith.families.mrs3000.settings.telegrams import (
    TONE_LENGTHS,
    TONE_SYSTEMS,
    HexDigit,
    Nibble,
    ReceiveTelegram,
    Sent,
    ToneLength,
    ToneSystem,
    TransmitTelegram,
)
from promsmith.families.mrs3000.settings.telephone import Telephone
from promsmith.families.mrs3000.settings.timers import Timers
from promsmith.kit import column_words as words
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, PER_ITEM, READ, Read
from promsmith.kit.family import DeviceSettings
from promsmith.kit.image.raw import Raw
from promsmith.kit.image.storage import BY_FAMILY, DIRECTIVE, NOT_STORED, Elsewhere, Repeated
from promsmith.memory.codecs import FLAG, Code, Count, UndocumentedError, in_order
from promsmith.source.scalars import Byte, Hex, Name, Number, OrWord, Whole, Words
from promsmith.source.sections import Section, Shorthand
from promsmith.units import Choice, Frequency, Level


class LinePanel(Choice):
    LP200 = "lp200"
    LP210 = "lp210"


class RadioType(Choice):
    F600 = "f600"
    F700 = "f700"


class Route(Section):
    channel: Annotated[int | str, OrWord(OFF, Number(1, 15)), words.CHANNEL, READ]
    """The channel that the route uses."""
    repeater_start: Annotated[int, Number(0, 9), READ] = 0
    """The digit that is sent first to start a repeater station; 0 for none."""

    def __str__(self) -> str:
        channel = OFF if self.channel == OFF else f"channel {self.channel}"
        return channel + (f", repeater start {self.repeater_start}" if self.repeater_start else "")


class RouteCode(Code):
    def to_code(self, value: Route) -> int:
        return value.repeater_start << 4 | (value.channel if isinstance(value.channel, int) else 0)

    def from_code(self, code: int) -> Route:
        start, channel = divmod(code, 16)
        if start > 9:
            raise UndocumentedError
        route = Route.from_values(channel=channel or OFF)
        return route.replace(repeater_start=start) if start else route


CHANNELS = range(1, 16)
_PATTERN = Count(0, 255, kind=Hex)


class BaseChannel(Section):
    exists: Annotated[bool, Row(2, 9, 1), FLAG, READ] = True
    """A listed channel exists unless this is `no`. With `unlisted: keep`, the row is written only
    if the site sets it."""
    tone_scanned: Annotated[bool, Row(2, 9, 2), FLAG, READ] = False
    """The base listens for calls on this channel."""
    duplex: Annotated[bool, Row(2, 9, 3), FLAG, READ] = False
    """The radio transmits and receives at the same time."""
    repeater_traffic: Annotated[bool, Row(2, 9, 4), FLAG, READ] = False
    """Mobiles may call each other through the base."""
    open_traffic: Annotated[bool, Row(2, 9, 5), FLAG, READ] = False
    """Operators may monitor this channel for any carrier."""
    signal_system_a: Annotated[bool, Row(2, 9, 6), FLAG, READ] = False
    """Outgoing calls use Alternative A (`ocallindb`) instead of Alternative C (`ocallindc`)."""
    short_ack_accepted: Annotated[bool, Row(2, 9, 7), FLAG, READ] = False
    """In Alternative C, the base accepts RCPTCALL_ACK in place of TSTAT_2."""
    ack_required: Annotated[bool, Row(2, 9, 8), FLAG, READ] = False
    """In Alternative A, the mobile must answer with RCPTCALL_ACK."""
    receive_discon: Annotated[bool, Row(2, 9, 9), FLAG, NO_BEARING] = False
    """A calling mobile may clear the call."""
    group_repeater: Annotated[bool, Row(2, 9, 10), FLAG, NO_BEARING] = False
    """An outgoing group call starts the repeater."""
    auto_select: Annotated[bool, Row(2, 9, 11), FLAG, READ] = False
    """The base may pick this channel for a call that has no route."""
    squelch_controlled_repeater: Annotated[bool, Row(2, 9, 12), FLAG, READ] = False
    """With `open_traffic`, the base repeats any carrier while it is cut off from its units."""
    five_tone_repeater: Annotated[bool, Row(2, 9, 13), FLAG, READ] = False
    """Starts repeater stations with `relb` rather than `rela`."""
    bfs: Annotated[bool, Row(2, 9, 14), FLAG, ANY_VALUE] = False
    """This is a BFS channel."""
    xtal_frequency_skew: Annotated[bool, Row(2, 9, 15), FLAG, NO_BEARING] = False
    """Shifts the processor's clock frequency, if the clock interferes with this channel."""
    rx_pattern: Annotated[Byte | None, Elsewhere(lambda n: Row(2, 7, n), _PATTERN), READ] = None
    """The eight control lines that tune the radio to receive on this channel (RADIO RX)."""
    tx_pattern: Annotated[Byte | None, Elsewhere(lambda n: Row(2, 8, n), _PATTERN), READ] = None
    """The eight control lines that tune the radio to transmit on this channel (RADIO TX)."""
    rx: Annotated[Frequency | None, NOT_STORED, words.RX, READ] = None
    """The radio's receive frequency. It is not stored. The air model compares it with the mobiles'
    frequencies."""
    tx: Annotated[Frequency | None, NOT_STORED, words.TX, READ] = None
    """The radio's transmit frequency. It is not stored."""


CHANNEL_SPARE_ROW = Row(2, 9, 16)


class PanelLineLevel(Section):
    gain: Annotated[Level | None, Row(2, 95, 1), GAIN] = None
    """Compensates for the line's loss at 1000 Hz."""
    equalizer: Annotated[Level | None, Row(2, 95, 2), EQUALIZER] = None
    """Extra gain at 3000 Hz."""


_InputText = Annotated[
    str,
    Words(5, AlarmText.ALPHABET, "ASCII"),
    AfterValidator(str.rstrip),
    Row(3, 9, 1, 6),
    AlarmText(),
]


class Base(DeviceSettings):
    line_panel: Annotated[LinePanel, NOT_STORED, READ] = LinePanel.LP210
    """The model of the line panel in the radio. It is not stored."""
    tone_system: Annotated[ToneSystem, Row(3, 1), TONE_SYSTEMS, READ] = ToneSystem.CCIR
    """The tone system that the base receives. The base also sends it, unless a telegram has its
    own. `tone_lengths` does not change with this setting, and an LP200 needs the matching decoder
    IC."""
    repeater_at_start: Annotated[bool, Row(2, 1, 1), FLAG, READ] = False
    """Repeater traffic is enabled at power on. Operators can switch it at any time."""
    bfs: Annotated[bool, Row(2, 1, 2), FLAG, READ] = False
    """The panel is part of a BFS system. Only LP210."""
    four_wire: Annotated[bool, Row(2, 2), FLAG, READ] = False
    """The line to the units has four wires. The panel's straps must agree."""
    max_cu_ot_channels: Annotated[Whole, Row(2, 3), Count(0, 15), NO_BEARING] = 2
    """How many channels one unit may monitor for open traffic."""
    max_tot_ot_channels: Annotated[Whole, Row(2, 4), Count(0, 15), READ] = 3
    """How many channels all units together may monitor."""
    radio: Annotated[RadioType, Row(2, 6), in_order(*RadioType, first=6), ANY_VALUE] = (
        RadioType.F600
    )
    """The type of radio interface. The two types work in the same way."""
    channels: Annotated[
        dict[Annotated[int, Number(1, 15), words.CHANNEL], BaseChannel],
        Repeated(TAB, off=(Row(2, 9), b"\0")),
        PER_ITEM,
    ] = {}
    """The channels (CHANNEL INFO). A channel that is not listed is switched off."""
    routes: Annotated[
        dict[
            Annotated[int, Number(1, 99)],
            Annotated[Route, Shorthand("channel"), Row(2, 5), RouteCode()],
        ],
        Repeated(1, off=(Row(2, 5), b"\0")),
        PER_ITEM,
    ] = {}
    """The numbers that operators dial to pick a channel (REAL CHANNEL). A route that is not listed
    is switched off."""
    timers: Timers = Timers.from_values()
    """The panel's timers. If two codes give the same time, the code with the smaller steps is used.
    To get the other code, write it after the time: `1.1 s (0x8B)`."""
    telephone: Telephone = Telephone.from_values()
    """The telephone interface."""
    line_level: Annotated[PanelLineLevel, NO_BEARING] = PanelLineLevel.from_values()
    """Gain on the line from the units (LP LINE LEVEL)."""
    alarm_texts: Annotated[
        dict[Annotated[int, Number(1, 4)], _InputText], Repeated(TAB), NO_BEARING
    ] = {}
    """What the units display for each alarm input. An LP210 has two inputs."""
    transmit_telegrams: Annotated[
        dict[Sent, Annotated[TransmitTelegram, Shorthand("tones")]], Repeated(TAB), PER_ITEM
    ] = {}
    """The tone sequences that the base sends (TAB 13-27). A telegram that is not listed is not
    changed in the unit."""
    double_check_calls: Annotated[bool, Row(3, 28), FLAG, Read(Stage.HEARING)] = True
    """The receiver tries each tone as the first tone of a call. Most systems need this."""
    tone_lengths: Annotated[
        dict[Annotated[int, HexDigit(0, 15, Nibble)], ToneLength], Repeated(TAB, TONE_LENGTHS)
    ] = {}
    """The lengths that received tones may have (TONLEN TAB). The defaults are made for CCIR."""
    last_init_call: Annotated[Whole, Row(3, 45), Count(10, 20), Read(Stage.HEARING)] = 11
    """The number of the last receiver telegram that the base always listens for."""
    last_disc_call: Annotated[Whole, Row(3, 46), Count(15, 25), Read(Stage.AWAITING_AN_ANSWER)] = 16
    """The number of the last receiver telegram that clears a call. Later ones are handshakes."""
    receive_telegrams: Annotated[
        dict[Annotated[int, Number(1, 32)], ReceiveTelegram], Repeated(TAB)
    ] = {}
    """The tone sequences that the base accepts (TAB 47-78). A telegram that is not listed is not
    changed in the unit."""
    control_units: Annotated[
        dict[Annotated[int, Number(UNITS[0], UNITS[-1])], ControlUnit], PER_ITEM
    ] = {}
    """The operators' desks. Unit 0 is the CU210 that serves the telephone line."""
    call_table: Annotated[CallTable, BY_FAMILY] = CallTable.from_values()
    """The field sizes of area 4, which decide how many calls fit: 590 at 5 + 16. Inferred: how
    many fit at other sizes."""
    calls: Annotated[list[CallEntry], BY_FAMILY, PER_ITEM] = []
    """The calls that the base answers (area 4). An address that is not listed is not answered."""
    raw_calls: Annotated[list[Annotated[str, RawCall()]], BY_FAMILY, Read(Stage.HEARING)] = []
    """Entries of area 4 that the manual does not describe."""
    unlisted: Annotated[Unlisted, NOT_STORED, READ] = Unlisted.RESET
    """With `keep`, only the settings in the site are written. No default is written, and nothing is
    switched off."""
    layout: Annotated[Name | None, NOT_STORED, NO_BEARING] = None
    """A layout file that gives the rows' addresses in the S-records. It replaces the provisional
    layout."""
    raw: Raw = {}
    """Rows of areas 2 and 3 by address, such as `2 01 03: 0x01` or `3 17 13: FF FF`."""
    base: Annotated[Name | None, DIRECTIVE, READ] = None
    """A `.rows` file or a dump that supplies what the site omits in areas 2-4."""

    def keeps(self, unit: ControlUnit | None = None) -> bool:
        return ((unit and unit.unlisted) or self.unlisted) is Unlisted.KEEP
