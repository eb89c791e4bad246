"""The set-up records. A record that the site omits stays unchanged in the terminal."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.peoplefinder.settings.columns import Column, Fields, FieldText
from promsmith.families.peoplefinder.settings.records import PEOPLE_FINDER
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, READ, Harmless, Read
from promsmith.kit.paging.serial_port import RATES, Flow, Parity, Protocol
from promsmith.memory.codecs import FLAG, Count, Special, Steps, in_order
from promsmith.source.scalars import Number, OrWord, Whole
from promsmith.units import Choice, Duration, Frequency, Spacing, minutes, ms, seconds

OFF = "off"

_TIMEOUT = Steps(seconds(1), most=65_535)
_MILLISECONDS = Steps(ms(1), most=65_535)
_FREQUENCY = Steps(Frequency(1), Frequency.plausible[-1], Frequency.plausible[0])
_REFERENCE = Steps(Spacing(1), Spacing.plausible[-1], Spacing.plausible[0])
_CTCSS = Special(OFF, -1, Count(0, 255))
_CtcssCode = Annotated[int | str, OrWord(OFF, Number())]


class Version(Fields):
    firmware: Annotated[FieldText | None, Column(1)] = None
    """The firmware's version."""
    language: Annotated[FieldText | None, Column(2, only_in=PEOPLE_FINDER)] = None
    """The language of the voice prompts. Not on a Page Center."""
    options: Annotated[FieldText | None, Column(-1)] = None
    """The firmware's options."""


class Serial(Fields):
    data_bits: Annotated[Whole, Column(2), in_order(7, 8)] = 7
    """BITS: the data bits of a character."""
    stop_bits: Annotated[Whole, Column(3), in_order(1, 2)] = 1
    """STOP: the stop bits of a character."""
    parity: Annotated[Parity, Column(4), in_order(*Parity)] = Parity.EVEN
    """PARITY: the check bit of a character."""
    flow: Annotated[Flow, Column(5), in_order(*Flow)] = Flow.NONE
    """FLOW: the type of flow control."""
    baud: Annotated[Whole, Column(6), in_order(*RATES)] = 9600
    """BAUD: the port's baud rate."""
    tap_timeout: Annotated[Duration, Column(7), _TIMEOUT] = seconds(30)
    """TAP-TO: how long a TAP session may be idle. 0 s means no limit."""
    comp_timeout: Annotated[Duration, Column(8), _TIMEOUT] = seconds(60)
    """COMP-TO: how long a COMP entry may take. 0 s means no limit."""
    manual_timeout: Annotated[Duration, Column(9), _TIMEOUT] = seconds(90)
    """MAN-TO: how long a manual entry may take. 0 s means no limit."""
    protocol: Annotated[Protocol, Column(10), in_order(*Protocol)] = Protocol.TAP
    """The port's protocol. Only a TAP port accepts an upload. COMP1 sends every line to pager 0."""


class Mode(Fields):
    speaker: Annotated[bool, Column(1), FLAG, NO_BEARING] = True
    """The loudspeaker is on."""
    busy_lockout: Annotated[bool, Column(2), FLAG, ANY_VALUE] = False
    """Pages wait while the channel is busy."""
    remote_paging: Annotated[bool, Column(3), FLAG, NO_BEARING] = True
    """Telephone callers may page."""
    call_forwarding: Annotated[bool, Column(4), FLAG, NO_BEARING] = True
    """Telephone callers may ring the two-way radios."""
    autopatch_time: Annotated[
        Duration,
        Column(5),
        Steps(minutes(1)),
        Harmless(Stage.PATCHING, least=minutes(1), why="the pager beeps, and there is no patch"),
    ] = minutes(10)
    """The maximum length of a telephone patch. 0 s switches patches off. It is inferred that the
    field counts minutes, as the menu does; the manual's table says seconds."""
    voice_prompts: Annotated[bool, Column(6), FLAG, NO_BEARING] = True
    """Callers hear speech rather than beeps."""
    warmup: Annotated[bool, Column(7), FLAG, ANY_VALUE] = True
    """Each page starts with a warm-up signal, which some pagers need."""
    rings: Annotated[Whole, Column(8), Count(0, 255), NO_BEARING] = 1
    """The number of rings before the telephone is answered. Not on a Page Center."""


class Bandwidth(Choice):
    WIDE = "wide"
    NARROW = "narrow"


class Transceiver(Choice):
    NONE = "none"
    VHF_204 = "vhf-204"
    UHF = "uhf"
    VHF_3464 = "vhf-3464"


class RadioSetup(Fields):
    """The factory's transceiver settings have no defaults, because a wrong value stops all
    pages."""

    tx_reference: Annotated[Spacing | None, Column(1), _REFERENCE, READ] = None
    """The transmit synthesiser's reference frequency."""
    tx: Annotated[Frequency | None, Column(2), _FREQUENCY, READ] = None
    """The frequency that pages are sent on."""
    tx_ctcss_code: Annotated[_CtcssCode, Column(3), _CTCSS, NO_BEARING] = OFF
    """The terminal's own number for the CTCSS tone. The tone for each number is unknown."""
    bandwidth: Annotated[Bandwidth | None, Column(4), in_order(*Bandwidth), ANY_VALUE] = None
    """BW: the transmitter's bandwidth, as the factory set it."""
    rx_reference: Annotated[Spacing | None, Column(5), _REFERENCE, NO_BEARING] = None
    """The receive synthesiser's reference frequency."""
    rx: Annotated[Frequency | None, Column(6), _FREQUENCY, READ] = None
    """The frequency that two-way radios are received on."""
    rx_ctcss_code: Annotated[_CtcssCode, Column(7), _CTCSS, NO_BEARING] = OFF
    """The same as `tx_ctcss_code`, for receiving. The tone for each number is unknown."""
    invert_carrier_detect: Annotated[bool | None, Column(8), FLAG, ANY_VALUE] = None
    """CD: whether carrier detect is inverted, as the factory set it."""
    invert_data: Annotated[bool | None, Column(9), FLAG, ANY_VALUE] = None
    """DATA: whether POCSAG data is inverted, as the factory set it. With the wrong value, no pager
    decodes the data."""
    transceiver: Annotated[
        Transceiver | None,
        Column(10),
        in_order(*Transceiver),
        Harmless(
            only=(Transceiver.VHF_204, Transceiver.UHF, Transceiver.VHF_3464),
            why="the terminal may not tune any transmitter",
        ),
    ] = None
    """TYPE: the built-in transceiver, as the factory set it. Other codes go under `raw`."""
    switch_time: Annotated[Duration, Column(11), _MILLISECONDS, NO_BEARING] = ms(50)
    """How long a telephone patch listens for the radio user. Not on a Page Center."""
    cpu_wait_states: Annotated[Whole | None, Column(12), Count(0, 255), NO_BEARING] = None
    """Moves the processor's noise off the receive channel. Not on a Page Center."""
    data_delay: Annotated[Duration, Column(13), _MILLISECONDS, Read(Stage.SENDING_DATA)] = ms(20)
    """The time from the start of the carrier to the POCSAG preamble. Not on a Page Center."""
    power_word: Annotated[
        Whole | None,
        Column(14, optional=True, only_in=PEOPLE_FINDER),
        Count(0, 2**32 - 1),
        ANY_VALUE,
    ] = None
    """PWR: the transmitter's power word. Only some firmware has this field, and an upload never
    changes it."""
