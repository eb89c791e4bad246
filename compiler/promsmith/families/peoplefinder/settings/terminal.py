"""A paging terminal as a site describes it."""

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


_FUNCTION = Column(PagerField.FUNCTION, words={it: it.upper() for it in Function})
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
    """Who carries it. It is not stored."""
    format: Annotated[
        Format | None,
        Column(PagerField.FORMAT),
        Needed(unless=["raw"]),
        words.FORMAT,
        words.FORMAT_NAMES,
        READ,
    ] = None
    """How it is paged. Only a pager with a `raw` CAPCODE goes without. A Page Center has no
    `one-tone`."""
    function: Annotated[Function, _FUNCTION, words.CONTENT_NAMES, READ]
    """POCSAG: `alpha`, `numeric` or `tone`. The tone formats: `tone`, or an `alert`, a `voice`
    message or a telephone `patch` after the tones. A Page Center has no `patch`."""
    capcode: Annotated[
        str | None, Capcode(), _SIGNAL, Needed(unless=["tones", "raw"]), words.CAPCODE, READ
    ] = None
    """POCSAG: 0 to 2097151. Two-tone: the capcode in `plan`; with no plan, the unit's own code
    from 0 to 999, whose tones only the unit knows."""
    plan_bits: Annotated[Hex, Number(0, 0xFFFF, Hex), BY_FAMILY, READ] = Hex(0)
    """Bits 16 to 31 of CAPCODE above the unit's own code or a group tone, as a dump has them.
    Their meaning is unknown."""
    tones: Annotated[Many[Annotated[Pitch, PITCH]], _SIGNAL, _IN_VOICE_BAND] = []
    """Instead of a capcode: two tones for `two-tone`, one for `group-tone` and `one-tone`. Up to
    6553.5 Hz, in steps of 0.1 Hz."""
    durations: Annotated[Many[Annotated[Duration, SINGLE_LENGTH]], BY_FAMILY, READ] = []
    """One for each tone; a plan has its own unless stated. DUR-A and DUR-B count 50 ms, up to
    12.75 s (that they hold 255 is inferred). A `one-tone` counts 1 ms, up to 65.535 s."""
    alert_time: Annotated[Duration, Column(PagerField.DUR_C), ALERT, READ] = seconds(0)
    """DUR-C, up to 31 s. With 0 s, an alert lasts half a second and a voice message 15 s. Not
    for POCSAG, and not on a Page Center."""
    active: Annotated[_Active, READ] = True
    """Whether the terminal pages it. An inactive pager still hears."""
    frequency: Annotated[Frequency | None, NOT_STORED, words.FREQUENCY, READ] = None
    """What it listens on, if not the terminal's `frequency`. It is not stored."""


class Group(Fields):
    name: Label = ""
    """What people call it. It is not stored."""
    pager: Annotated[PagerNumber, Column(GroupField.PAGER), READ]
    """The number that is keyed in to page it. No pager may have it."""
    function: Annotated[
        Function | None, _FUNCTION, words.CONTENT_NAMES, Needed(unless=["pager_record"]), READ
    ] = None
    """The message that the operator is asked for: `alpha`, `numeric` or `tone`. Needed unless
    `pager_record` is off."""
    members: Annotated[list[_NumberOrName], NAMES, Column(GroupField.MEMBERS), READ]
    """Up to 75 pagers, by number or name, which are paged one after the other."""
    active: Annotated[_Active, READ] = True
    """Whether it can be paged."""
    pager_record: Annotated[bool, BY_FAMILY, READ] = True
    """A group also has a PAGER record, which `raw` and `field_count` are about. Some dumps lack
    it; whether such a group can be paged is unknown."""
    spare: Annotated[FieldText, Column(GroupField.SPARE), NO_BEARING] = ""
    """The GROUP record's spare field."""


_AlarmText = Annotated[str, Words(40), NOT_STORED]


class AlarmInput(Section):
    pager: Annotated[_NumberOrName, NOT_STORED, READ]
    """The pager or group that it pages, by number or name."""
    low: Annotated[_AlarmText, READ] = ""
    """The message when the input is pulled to ground."""
    high: Annotated[_AlarmText, READ] = ""
    """The message when the input is released."""


class Database(DeviceSettings):
    erase: Annotated[Erase, BY_FAMILY, ANY_VALUE] = Erase.DATABASE
    """What an upload erases first. It only adds, so with `none` a removed pager stays."""
    frequency: Annotated[Frequency | None, NOT_STORED, READ] = None
    """What the pagers listen on, and without `radio` what the terminal sends on. It is not
    stored. Unless stated it is `radio.tx`; with neither, it is taken for whichever one it meets."""
    pagers: Annotated[dict[Annotated[PagerNumber, words.PAGER], Pager], PER_ITEM] = {}
    """The PAGER records, by the number that is keyed in."""
    inventory: Inventory = {}
    """What each pager is really set to, from its label or the supplier's sheet, by the same
    numbers. It is not stored. A pager with no entry is presumed to be set as its record says."""
    groups: Annotated[dict[Annotated[int, Number(1, 16)], Group], PER_ITEM] = {}
    """The GROUP records."""
    chart: Chart = {}
    """Tone groups of the `plectron` plan as your equipment has them, for the digits 0 to 9.
    They replace the built-in chart, which is inferred."""
    version: Annotated[Version | None, NO_BEARING] = None
    """The VERSION record of a dump. The unit ignores it."""
    serial: Annotated[dict[Annotated[int, Number(1, 2)], Serial], NO_BEARING] = {}
    """The SERIAL records, by the number on the rear panel. Each is sent whole."""
    mode: Mode | None = None
    """The MODE record. It is sent whole; its defaults are those of the manual's example dump."""
    radio: RadioSetup | None = None
    """The RADIO record. Take its values from a download."""
    autodial: Annotated[
        dict[Annotated[int, Number(0, 9)], Annotated[str, OrWord(NONE, PHONE_NUMBER)]],
        BY_FAMILY,
        NO_BEARING,
    ] = {}
    """The AUTODIAL memories. `-` pauses and F flashes the hook. `none` empties one; one that is
    not listed stays as it is."""
    call_sign: Annotated[str | None, CALL_SIGN, BY_FAMILY, Read(Stage.SENDING_THE_CALL_SIGN)] = None
    """The Morse identification. An upload cannot set it, so the report has the keypad steps."""
    alarms: Annotated[dict[Annotated[int, Number(1, 8)], AlarmInput], DIRECTIVE, PER_ITEM] = {}
    """The alarm inputs. An upload cannot set them, so the report has the keypad steps."""
    key_presses: Annotated[
        list[Many[Annotated[int, Number(0, 255)]]],
        BY_FAMILY,
        Harmless(only=([],), why="the upload presses keys, which may change any setting"),
    ] = []
    """KEY records: decimal key codes that an upload with the password presses, before anything
    else."""
    password: Annotated[
        Secret | None, Confidential(FIELD_TEXT, "0", at_build=False), DIRECTIVE, NO_BEARING
    ] = None
    """The configuration password, which `upload` adds. No built file holds it."""

    def groups_by_pager(self) -> dict[int, Group]:
        """Index the groups by the number that pages them. Of two, the one with the record wins."""
        ranked = sorted(self.groups.values(), key=lambda group: not group.pager_record)
        return {group.pager: group for group in reversed(ranked)}
