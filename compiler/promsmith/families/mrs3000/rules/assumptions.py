"""What the manual does not say, and which builds depend on each assumption."""

from promsmith.air.conditions import Stage
from promsmith.diagnostics import Rule
from promsmith.families.mrs3000.air.readiness import awaits_answer
from promsmith.families.mrs3000.air.scanning import Round, round_of
from promsmith.families.mrs3000.air.standby import listened_for
from promsmith.families.mrs3000.air.transmitter import presumed_telegrams
from promsmith.families.mrs3000.encoding.memory import Memory
from promsmith.families.mrs3000.settings.base import Base, LinePanel
from promsmith.families.mrs3000.settings.calls import CallTable
from promsmith.families.mrs3000.settings.rows import spans
from promsmith.families.mrs3000.settings.timers import Timers
from promsmith.kit.scope import Assumption, Scope, presuming
from promsmith.prose import listed

PROVISIONAL_LAYOUT = Rule(
    "provisional-layout", "The S-records use a layout that no unit has confirmed.", "note"
)
NOT_IN_S_RECORDS = Rule(
    "not-in-s-records", "The layout has no space for a row's value or for the calls.", "warning"
)
NO_CHECKSUM = Rule("no-checksum", "A checksum would include bytes that are unknown.", "warning")

BYTE_ADDRESSES = Assumption(
    "unknown",
    "the byte address of any row, and the checksums. The S-records use a provisional layout that "
    "no unit has confirmed. The rows and the keypad procedure follow the manual.",
)
CAPACITY = Assumption(
    "inferred",
    "area 4 has 6,490 bytes and stores two digits in each byte, which fits 590 calls of 5 + 16 "
    "digits.",
)
RECEIVER_TELEGRAMS = Assumption(
    "inferred",
    "receiver telegrams that the site does not define have their factory settings. The air model "
    "uses the manual's telegram 5. Telegrams 1, 3, 6 and 11 get the same form, and telegrams 2, "
    "7, 8 and 10 get the form of STATREQ. Telegram 9 is unknown.",
)
TRANSMITTER_TELEGRAMS = Assumption(
    "inferred",
    "transmitter telegrams that the site does not define have their factory settings. The air "
    "model sends the manual's OCALLINDc. OCALLINDb, which is also used for group calls, has five "
    "tones with a long first tone, as on the PC tool's screens. The model omits a two-tone "
    "repeater start that the site does not define.",
)
FIRST_CALL = Assumption(
    "inferred",
    "if one transmission has several sequences, the base acts on the first one that it accepts. "
    "If several start at the same tone, the base acts on the longest. The base sends and decodes "
    "the repeat tone automatically.",
    presuming("the base acts on the first sequence that it accepts", Stage.CHOOSING_A_SEQUENCE),
)
SCANNING = Assumption(
    "inferred",
    "the scan stays on a channel from the first tone that it hears until the next pause. The "
    "scan may reach the channel a whole round late. A round includes as many open-traffic "
    "channels as operators may monitor.",
    presuming(
        "the base's scan stays on a channel from the first tone that it hears", Stage.SCANNING
    ),
)
UNLISTED_UNITS = Assumption(
    "inferred", "a control unit exists if a dump or 'raw' gives its address. Its model is unknown."
)
ANY_FREQUENCY = Assumption(
    "unknown",
    "the frequencies of a channel without 'rx' or 'tx'. An omitted frequency is assumed to match "
    "the other device's.",
)
OPERATORS = Assumption(
    "unknown",
    "what operators switch later. The air model assumes that the keypad procedure has just been "
    "completed: the repeater and the routes are as at power on, and unit 0 is in automatic "
    "telephone connection if it has no other use.",
    presuming("no operator has switched off the repeater", Stage.REPEATING),
)
ACKNOWLEDGEMENT = Assumption(
    "inferred",
    "a mobile's call return counts as the acknowledgement that a channel needs, unless a "
    "handshake telegram from the manual or from the site rejects it.",
    presuming(
        "the base takes the radio's call return as its acknowledgement", Stage.AWAITING_AN_ANSWER
    ),
)
ISOLATED = Assumption(
    "inferred",
    "a base with no control unit is isolated, and repeats any carrier on the channels that are "
    "set to do so.",
    presuming(
        "no control unit is connected to the base, so it repeats any carrier",
        Stage.REPEATING_A_CARRIER,
    ),
)
DECODER_CHIP = Assumption(
    "unknown",
    "which decoder IC the LP200 has. Each group of tone systems needs a different IC.",
    presuming(
        "the LP200 has the decoder IC for its tone system", Stage.HEARING, Stage.AWAITING_AN_ANSWER
    ),
)
STRAPS = Assumption(
    "unknown",
    "how the panel's straps are set. They must agree with 'four_wire'.",
    presuming("the base's straps are set for four wires", Stage.TALKING_AT_A_DESK, Stage.DIALLING),
)
SETTLING = Assumption(
    "unknown",
    "how long the radio takes to settle on a channel. scan_tone_time is shorter than its factory "
    "default.",
    presuming(
        "the base's radio changes channel fast enough for its scan_tone_time", Stage.SCANNING
    ),
)
EXCHANGE = Assumption(
    "unknown",
    "how the telephone exchange counts pulses.",
    presuming("the exchange counts pulses as the base's pulse_table says", Stage.DIALLING_PULSES),
)
KEPT_ROWS = Assumption(
    "unknown",
    "the rows that 'unlisted: keep' does not write. A call that depends on such a row is not "
    "verified.",
)


def note_assumptions(base: Base, memory: Memory, scope: Scope) -> None:
    """Note the assumptions that this decoded base relies on."""
    units = base.control_units.values()
    channels = [channel for channel in base.channels.values() if channel.exists]
    relied_on = {
        BYTE_ADDRESSES: memory.layout.provisional,
        CAPACITY: memory.sizes.entry_bytes != CallTable.from_values().entry_bytes,
        RECEIVER_TELEGRAMS: any(telegram.presumed for telegram in listened_for(base)),
        TRANSMITTER_TELEGRAMS: presumed_telegrams(base),
        FIRST_CALL: base.calls,
        ANY_FREQUENCY: any(not (channel.rx and channel.tx) for channel in channels),
        OPERATORS: any(not call.to or any(to.is_mobile for to in call.to) for call in base.calls)
        or any(unit.group_numbers or unit.default_route for unit in units),
        SCANNING: isinstance(round_of(base), Round),
        UNLISTED_UNITS: any(not unit.states("model") for unit in units),
        ACKNOWLEDGEMENT: any(awaits_answer(channel, False) for channel in channels),
        ISOLATED: not units and any(channel.squelch_controlled_repeater for channel in channels),
        DECODER_CHIP: base.line_panel is LinePanel.LP200,
        STRAPS: base.four_wire,
        SETTLING: round_of(base) is not None
        and base.timers.scan_tone_time < Timers.from_values().scan_tone_time,
        EXCHANGE: 0 in base.control_units and not base.control_units[0].dtmf_out,
        KEPT_ROWS: base.keeps(),
    }
    for assumption, relied in relied_on.items():
        scope.assume(assumption, relied)


def report_packing(memory: Memory, scope: Scope) -> None:
    path, key_it_in = ("layout",), "key in the .rows file, which has every row"
    if memory.layout.provisional:
        message = "the chip images (.s19) use a provisional layout, which no unit has confirmed"
        scope.note_for_build(
            PROVISIONAL_LAYOUT,
            path,
            message,
            "program the base from its keypad, as its .prt report describes",
        )
    for name, packed in memory.packed.items():
        if packed.unplaced:
            rows = listed(spans(packed.unplaced), most=5)
            message = f"the layout cannot store {rows}, so the {name} S-records have holes there"
            scope.report(NOT_IN_S_RECORDS, path, message, key_it_in)
        if not packed.calls_fit:
            message = "the layout has no space for the calls, so the S-records leave out area 4"
            scope.report(NOT_IN_S_RECORDS, path, message, key_it_in)
        for area in packed.unsummed:
            message = f"the {name} S-records have no checksum for area {area}, which has holes"
            scope.report(NO_CHECKSUM, path, message, "give a complete dump as 'base'")
