"""The settings of a paging terminal."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.peoplefinder.settings.codecs import ALERT, PITCH, SINGLE_LENGTH
from promsmith.families.peoplefinder.settings.columns import FIELD_TEXT, Column, Fields, FieldText
from promsmith.families.peoplefinder.settings.records import YES_NO, GroupField, PagerField
from promsmith.families.peoplefinder.settings.references import PAGER_NUMBER, NumberOrName
from promsmith.families.peoplefinder.settings.setup import Mode, RadioSetup, Serial, Version
from promsmith.kit import column_words as words
from promsmith.kit.bearing import ANY_VALUE, NO_BEARING, PER_ITEM, READ, Harmless, Read
from promsmith.kit.family import DeviceSettings
from promsmith.kit.image.storage import BY_FAMILY, DIRECTIVE, NOT_STORED, Label
from promsmith.kit.paging.inventory import Format, Inventory
from promsmith.kit.paging.two_tone import Capcode, Chart, Planned
from promsmith.source.scalars import NAMES, Hex, Many, Number, OrWord, Words
from promsmith.source.secrets import Confidential, Secret
from promsmith.source.sections import Section
from promsmith.source.tables.markers import Needed, Synonyms
from promsmith.units import Choice, Duration, Frequency, Pitch, seconds

NONE = "none"
PagerNumber = Annotated[int, PAGER_NUMBER]
_NumberOrName = Annotated[int, NumberOrName()]
PHONE_NUMBER = Words(27, "0123456789 -#*F", "digits, space and - # * F")
CALL_SIGN = Words(19, FIELD_TEXT.alphabet, FIELD_TEXT.alphabet_name)


class Function(Choice):
    ALPHA = "alpha"
    NUMERIC = "numeric"
    TONE = "tone"
    ALERT = "alert"
    VOICE = "voice"
    PATCH = "patch"


POCSAG_FUNCTIONS = (Function.ALPHA, Function.NUMERIC, Function.TONE)
TONE_FUNCTIONS = (Function.TONE, Function.ALERT, Function.VOICE, Function.PATCH)


class Erase(Choice):
    DATABASE = "database"
    GROUPS = "groups"
    NONE = "none"


_FUNCTION = Column(PagerField.FUNCTION, words={function: function.upper() for function in Function})
_Active = Annotated[
    bool, Column(PagerField.ACTIVE, words=YES_NO), Synonyms("enabled", "in use", "in service")
]
_SIGNAL = Column(PagerField.CAPCODE, is_shared=True)
_IN_VOICE_BAND = Harmless(
    least=Pitch(2000), most=Pitch(40_000), why="a voice channel may not carry the page", warns=False
)
"""No published tone plan goes below 200 Hz or above 4000 Hz."""


class Pager(Planned, Fields):
    name: Label = ""
    """Who carries the pager. The terminal does not store the name."""
    format: Annotated[
        Format | None,
        Column(PagerField.FORMAT),
        Needed(unless=["raw"]),
        words.FORMAT,
        words.FORMAT_NAMES,
        READ,
    ] = None
    """The paging format. Required unless the pager has a `raw` CAPCODE. A Page Center has no
    `one-tone`."""
    function: Annotated[Function, _FUNCTION, words.CONTENT_NAMES, READ]
    """For POCSAG: `alpha`, `numeric` or `tone`. For the tone formats: `tone` alone, or tones
    followed by an `alert`, a `voice` message or a telephone `patch`. A Page Center has no
    `patch`."""
    capcode: Annotated[
        str | None, Capcode(), _SIGNAL, Needed(unless=["tones", "raw"]), words.CAPCODE, READ
    ] = None
    """For POCSAG: 0 to 2097151. For two-tone: the capcode in `plan`. Without a plan, this is the
    terminal's own code from 0 to 999, and only the terminal knows the tones."""
    plan_bits: Annotated[Hex, Number(0, 0xFFFF, Hex), BY_FAMILY, READ] = Hex(0)
    """Bits 16 to 31 of CAPCODE, copied from a dump, for the terminal's own code or a group tone.
    Their meaning is unknown."""
    tones: Annotated[Many[Annotated[Pitch, PITCH]], _SIGNAL, _IN_VOICE_BAND] = []
    """Instead of a capcode: two tones for `two-tone`, one for `group-tone` and `one-tone`. Up to
    6553.5 Hz, in steps of 0.1 Hz."""
    durations: Annotated[Many[Annotated[Duration, SINGLE_LENGTH]], BY_FAMILY, READ] = []
    """The length of each tone. With a plan, the default is the plan's lengths. DUR-A and DUR-B
    count steps of 50 ms, up to 12.75 s (the limit of 255 steps is inferred). A `one-tone` counts
    steps of 1 ms, up to 65.535 s."""
    alert_time: Annotated[Duration, Column(PagerField.DUR_C), ALERT, READ] = seconds(0)
    """DUR-C, up to 31 s. With 0 s, an alert lasts half a second and a voice message 15 s. Not
    for POCSAG, and not on a Page Center."""
    active: Annotated[_Active, READ] = True
    """Whether the terminal pages this pager. An inactive pager still receives other calls."""
    frequency: Annotated[Frequency | None, NOT_STORED, words.FREQUENCY, READ] = None
    """The pager's frequency, if different from the terminal's `frequency`. It is not stored."""


class Group(Fields):
    name: Label = ""
    """The group's name. The terminal does not store the name."""
    pager: Annotated[PagerNumber, Column(GroupField.PAGER), READ]
    """The number that is keyed in to page the group. No pager may have the same number."""
    function: Annotated[
        Function | None, _FUNCTION, words.CONTENT_NAMES, Needed(unless=["pager_record"]), READ
    ] = None
    """The type of message that the operator is asked for: `alpha`, `numeric` or `tone`. Required
    unless `pager_record` is off."""
    members: Annotated[list[_NumberOrName], NAMES, Column(GroupField.MEMBERS), READ]
    """Up to 75 pagers, by number or name, which are paged one after the other."""
    active: Annotated[_Active, READ] = True
    """Whether the group can be paged."""
    pager_record: Annotated[bool, BY_FAMILY, READ] = True
    """Whether the group also has a PAGER record. `raw` and `field_count` apply to that record. Some
    dumps lack the record; whether such a group can be paged is unknown."""
    spare: Annotated[FieldText, Column(GroupField.SPARE), NO_BEARING] = ""
    """The GROUP record's spare field."""


_AlarmText = Annotated[str, Words(40), NOT_STORED]


class AlarmInput(Section):
    pager: Annotated[_NumberOrName, NOT_STORED, READ]
    """The pager or group that the alarm pages, by number or name."""
    low: Annotated[_AlarmText, READ] = ""
    """The message when the input is pulled to ground."""
    high: Annotated[_AlarmText, READ] = ""
    """The message when the input is released."""


class Database(DeviceSettings):
    erase: Annotated[Erase, BY_FAMILY, ANY_VALUE] = Erase.DATABASE
    """What an upload erases first. With `none`, a pager that you remove from the site stays in the
    terminal."""
    frequency: Annotated[Frequency | None, NOT_STORED, READ] = None
    """The pagers' frequency. Without `radio`, this is also the terminal's transmit frequency. It is
    not stored. The default is `radio.tx`. If both are omitted, the frequency is assumed to match
    the other device's."""
    pagers: Annotated[dict[Annotated[PagerNumber, words.PAGER], Pager], PER_ITEM] = {}
    """The PAGER records, by the number that is keyed in."""
    inventory: Inventory = {}
    """The real settings of each pager, from its label or the supplier's sheet, under the same
    numbers as in `pagers`. They are not stored. A pager with no entry is assumed to match its
    record."""
    groups: Annotated[dict[Annotated[int, Number(1, 16)], Group], PER_ITEM] = {}
    """The GROUP records."""
    chart: Chart = {}
    """Your equipment's tone groups for the `plectron` plan, for the digits 0 to 9. They replace the
    built-in chart, which is inferred."""
    version: Annotated[Version | None, NO_BEARING] = None
    """The VERSION record of a dump. The terminal ignores it."""
    serial: Annotated[dict[Annotated[int, Number(1, 2)], Serial], NO_BEARING] = {}
    """The SERIAL records, by the number on the rear panel. All fields of each record are sent."""
    mode: Mode | None = None
    """The MODE record. All its fields are sent. The defaults come from the manual's example
    dump."""
    radio: RadioSetup | None = None
    """The RADIO record. Take its values from a download."""
    autodial: Annotated[
        dict[Annotated[int, Number(0, 9)], Annotated[str, OrWord(NONE, PHONE_NUMBER)]],
        BY_FAMILY,
        NO_BEARING,
    ] = {}
    """The AUTODIAL memories. `-` is a pause and F is a hook flash. `none` clears a memory. An
    omitted memory stays unchanged."""
    call_sign: Annotated[str | None, CALL_SIGN, BY_FAMILY, Read(Stage.SENDING_THE_CALL_SIGN)] = None
    """The Morse identification. An upload cannot set it, so the report has the keypad steps."""
    alarms: Annotated[dict[Annotated[int, Number(1, 8)], AlarmInput], DIRECTIVE, PER_ITEM] = {}
    """The alarm inputs. An upload cannot set them, so the report has the keypad steps."""
    key_presses: Annotated[
        list[Many[Annotated[int, Number(0, 255)]]],
        BY_FAMILY,
        Harmless(only=([],), why="the upload presses keys, which may change any setting"),
    ] = []
    """KEY records: decimal codes of keys that are pressed at the start of an upload with the
    password."""
    password: Annotated[
        Secret | None, Confidential(FIELD_TEXT, "0", at_build=False), DIRECTIVE, NO_BEARING
    ] = None
    """The configuration password, which `upload` adds. No built file contains the password."""

    def groups_by_pager(self) -> dict[int, Group]:
        """Index the groups by pager number. If two share it, use the one with a PAGER record."""
        ranked = sorted(self.groups.values(), key=lambda group: not group.pager_record)
        return {group.pager: group for group in reversed(ranked)}
