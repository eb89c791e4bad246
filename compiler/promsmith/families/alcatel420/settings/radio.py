"""The settings of an Alcatel 420."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.alcatel420.settings.channels import Channels
from promsmith.families.alcatel420.settings.codecs import Word
from promsmith.families.alcatel420.settings.lines import LINES, Line, LineLayout, LineNumber
from promsmith.families.alcatel420.settings.options import (
    CallTimers,
    DedicatedChannel,
    DistressAlarm,
    Diva,
    GroupCall,
    Modifiable,
    Options,
    SecondStandard,
)
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, PER_ITEM, READ, Read
from promsmith.kit.image.family import ImageSettings
from promsmith.kit.image.storage import BY_FAMILY, DIRECTIVE, NOT_STORED, Repeated
from promsmith.memory.codecs import (
    ACTIVE_LOW,
    DIGITS,
    Characters,
    Concealed,
    Count,
    Lookup,
    erasable,
)
from promsmith.memory.places import Place, bits
from promsmith.source.scalars import Digits, Hex, Name, Number, Whole
from promsmith.source.secrets import Confidential, Secret
from promsmith.source.sections import Section, Shorthand
from promsmith.units import Choice, Frequency, Offset, Spacing

PROM_SIZE = 4096
ACCESS_KEY = Place(0x489, 3)
TALONS = dict(enumerate(map(Hex, (0x782F, 0x4B1D, 0x2D9F, 0x1C83, 0x2A7F, 0x351F, 0x5B3F, 0x720F))))


class Head(Choice):
    KEYPAD = "keypad"
    MINI10 = "mini10"


class Standard(Choice):
    CCIR = "ccir"
    ZVEI1 = "zvei1"
    ZVEI2 = "zvei2"
    CCIR_ZVEI2 = "ccir-zvei2"


class Band(Choice):
    UHF = "uhf"
    VHF = "vhf"
    LOW = "low"


class Prescaler(Choice):
    BY_20 = "20"
    BY_40 = "40"
    BY_64 = "64"


_HEADS = Lookup({Head.KEYPAD: 4, Head.MINI10: 1})
_SYSTEMS = Lookup(dict(zip(Standard, (0b001, 0b010, 0b100, 0b101), strict=True)))
_KEY_DIGITS = erasable(Concealed(Secret, Characters(3, DIGITS)), 3)


class Relay(Section):
    tones: Annotated[str, Digits(5), BY_FAMILY, READ]
    """The five tones that open the relay (TABLE RELAIS 2, 4B0H-4FFH)."""
    slot: Annotated[int | None, Number(0, 15), BY_FAMILY, ANY_VALUE] = None
    """The relay's position in the table of tones (TABLE RELAIS 1, at 400H + code). The default is
    the lowest free slot."""


class Radio(ImageSettings):
    own_keys = ("id", "comment")

    id: Annotated[str | None, Digits(5), BY_FAMILY, Read(Stage.HEARING_OWN_NUMBER)] = None
    """The radio's own number N1, at 470H-472H."""
    head: Annotated[Head, bits(0x464, 7, 4), _HEADS, ANY_VALUE] = Head.KEYPAD
    """The control head (TYPE O.E). A MINI 20 is a `keypad`."""
    tone_system: Annotated[Standard, bits(0x464, 3, 1), _SYSTEMS, READ] = Standard.CCIR
    """The five-tone standard (TYPE DE STANDARD). Inferred: the code for `zvei1`."""
    selective_call: Annotated[bool, bits(0x464, 0), ACTIVE_LOW, READ] = True
    """Whether the radio has selective calling at all (AS)."""
    band: Annotated[Band | None, BY_FAMILY, READ] = None
    """The radio board: `uhf` (470 MHz), `vhf` (150 MHz) or `low` (80 MHz). The band and `step`
    select the talon."""
    step: Annotated[Spacing | None, NOT_STORED, ANY_VALUE] = None
    """The synthesiser's step (Pas). The step depends on the board and is not stored in the PROM."""
    rx_offset: Annotated[Offset | None, NOT_STORED, READ] = None
    """The receiver's synthesiser frequency minus the antenna frequency. The site must give this
    value, because the PROM does not store it and the radio receives nothing if it is wrong. The
    usual value is -21.4 MHz on `uhf` and 21.4 MHz on `vhf`. Inferred: 21.4 MHz on `low`."""
    prescaler: Annotated[Prescaler | None, BY_FAMILY, READ] = None
    """The division ratio of the board's prescaler chip. The ratio selects the talon slot and, with
    `step`, the talon. Always give it for a `vhf` board at 12.5 kHz, which may have 20 or 40."""
    lowest_frequency: Annotated[Frequency | None, BY_FAMILY, ANY_VALUE] = None
    """The lowest frequency that the synthesiser can be tuned to. The talon in use is calculated
    from this value. The default is 384.6 MHz on `uhf`, 146 MHz on `vhf` and 68 MHz on `low`."""
    talon_slot: Annotated[Whole | None, bits(0x465, 6, 4), Count(0, 7), ANY_VALUE] = None
    """Selects the talon and the prescaler ratio (TALON). Derived from `band`, `step` and
    `prescaler`."""
    talons: Annotated[
        dict[
            Annotated[int, Number(0, 7)],
            Annotated[Hex, Number(0, 0xFFFF, Hex), Place(0x4A0, 2), Word()],
        ],
        Repeated(2, TALONS),
        ANY_VALUE,
    ] = {}
    """Talons that differ from the manual's, by slot (TABLE DES TALONS). A channel is stored as
    frequency / step - talon."""
    channels: Annotated[Channels, PER_ITEM] = {}
    """The frequency plan (PLAN DE FREQUENCE, 000H-3FFH). A channel with one frequency is simplex.
    An omitted channel is `forbidden`. You can also give a CHIRP CSV file here."""
    relays: Annotated[
        dict[Annotated[int, Number(1, 99)], Annotated[Relay, Shorthand("tones")]], PER_ITEM
    ] = {}
    """The relays, listed by the code that a line or the user gives (TABLE RELAIS 1, 400H-463H)."""
    lines: Annotated[dict[Annotated[int, LineNumber(LINES[0], LINES[-1])], Line], PER_ITEM] = {}
    """The preprogrammed lines (LIGNES PREPROGRAMMEES, from 550H). Line 0 is the preferred line."""
    line_count: Annotated[Whole | None, bits(0x472, 7, 4), Count(1, 10), READ] = None
    """How many lines are in use (N. LIGNES UTILISES). Derived from the highest line listed.
    Inferred: unused lines below that line are also counted."""
    dedicated_channel: Annotated[DedicatedChannel, NO_BEARING] = None
    """The channel for forwarded calls (CANAL DEDIE)."""
    access_key: Annotated[
        Secret | None, Confidential(Digits(3), "000"), ACCESS_KEY, _KEY_DIGITS, NO_BEARING
    ] = None
    """The key for changing the radio's own number and the lines, and for unlocking DIVA (CLE DE
    N1)."""
    options: Options = Options.from_values()
    """The radio's options."""
    group_call: GroupCall = GroupCall.from_values()
    """The group calls that the radio answers."""
    modifiable: Modifiable = Modifiable.from_values()
    """What the user may change on the control head."""
    timers: CallTimers = CallTimers.from_values()
    """The timing of calls."""
    alarm: Annotated[DistressAlarm, NO_BEARING] = DistressAlarm.from_values()
    """Distress calls."""
    diva: Diva = Diva.from_values()
    """Scanning of the lines' channels."""
    second_standard: SecondStandard = SecondStandard.from_values()
    """The ZVEI2 settings of a `ccir-zvei2` radio."""
    base: Annotated[Name | None, DIRECTIVE, READ] = None
    """A PROM dump that supplies every value that the site omits."""

    @property
    def has_id(self) -> bool:
        """Tell whether the radio has an `id`. Reading `id` would stop a fleet from sharing work."""
        return vars(self).get("id", True) is not None

    @property
    def is_zvei(self) -> bool:
        return self.tone_system in (Standard.ZVEI1, Standard.ZVEI2)

    @property
    def layout(self) -> LineLayout:
        if self.head is Head.MINI10:
            return LineLayout.MINI
        return LineLayout.RELAY_IN_LINES if self.options.relay_in_lines else LineLayout.KEYPAD
