"""What is assumed where the manuals are silent, and which builds depend on it."""

from promsmith.air.conditions import Stage
from promsmith.families.peoplefinder.air.signals import own_code
from promsmith.families.peoplefinder.settings.records import PAGE_CENTER, Dialect
from promsmith.families.peoplefinder.settings.setup import OFF
from promsmith.families.peoplefinder.settings.terminal import Database
from promsmith.kit.paging.inventory import Format
from promsmith.kit.scope import Assumption, Scope, presuming

FUNCTION_BITS = Assumption(
    "unknown",
    "which POCSAG function bits the terminal sends. The air model sends the usual 0 for numeric "
    "and 3 for alpha, and 1 for tone. A modelled pager accepts all four values.",
)
OWN_CODE = Assumption(
    "unknown",
    "the tones for the terminal's own two-tone codes, and the meaning of the bits above such a "
    "code.",
)
GROUP_TONE_RECORD = Assumption(
    "inferred",
    "with DUR-B at 0, as for a group tone, the terminal ignores CAPCODE's second tone.",
    presuming("the terminal sends one tone for a group-tone record", Stage.SENDING_A_GROUP_TONE),
)
AUTOPATCH_MINUTES = Assumption(
    "inferred", "MODE's AP-TIMER counts minutes, as the menu does. The manual's table says seconds."
)
LIKE_PEOPLE_FINDER = Assumption(
    "inferred",
    "a Page Center erases, packs tones and limits its groups as a People Finder II does. Only the "
    "record layouts of its own manual were available.",
    presuming("a Page Center pages as a People Finder II does"),
)
PAGE_CENTER_GROUP_TONE = Assumption(
    "inferred",
    "a Page Center's GROUP-TONE record stores the tone in 0.1 Hz and its length in DUR-A. With no "
    "length, the air model sends 8 s.",
    presuming(
        "a Page Center's GROUP-TONE record holds the tone in 0.1 Hz", Stage.SENDING_A_GROUP_TONE
    ),
)
PAGE_CENTER_KEYPAD = Assumption(
    "unknown",
    "a Page Center's alarm inputs and menus. The keypad steps are those of the People Finder.",
)
CTCSS = Assumption(
    "unknown", "the tone for each CTCSS code. The air model and 'play' leave the tone out."
)
FACTORY_RADIO = Assumption(
    "unknown",
    "whether the RADIO record's polarities and bandwidth match the terminal's transceiver.",
    presuming("the terminal's polarities and bandwidth are as the factory set them"),
)
MORSE = Assumption("unknown", "the call sign's pitch and speed. 'play' uses 800 Hz and 20 wpm.")


def note_assumptions(database: Database, dialect: Dialect, scope: Scope) -> None:
    """Note the assumptions that this decoded terminal relies on."""
    pagers, radio = database.pagers.values(), database.radio
    formats = {pager.format for pager in pagers if pager.format}
    scope.assume(LIKE_PEOPLE_FINDER, dialect is PAGE_CENTER)
    scope.assume(AUTOPATCH_MINUTES, database.mode)
    scope.assume(FUNCTION_BITS, any(kind.baud for kind in formats))
    scope.assume(OWN_CODE, any(map(own_code, pagers)))
    group_tone = PAGE_CENTER_GROUP_TONE if dialect is PAGE_CENTER else GROUP_TONE_RECORD
    scope.assume(group_tone, Format.GROUP_TONE in formats)
    scope.assume(PAGE_CENTER_KEYPAD, dialect is PAGE_CENTER and database.alarms)
    scope.assume(CTCSS, radio and (radio.tx_ctcss_code, radio.rx_ctcss_code) != (OFF, OFF))
    scope.assume(FACTORY_RADIO, radio)
    scope.assume(MORSE, database.call_sign)
