"""The line panel's timers, under the manual's names."""

from typing import Annotated

from promsmith.air.conditions import Stage
from promsmith.families.mrs3000.settings.rows import Row
from promsmith.families.mrs3000.settings.time_codes import HUNDRED_MS, MS, SECOND, TEN_MS, Timer
from promsmith.kit.bearing import NO_BEARING, READ, Harmless
from promsmith.source.sections import Section
from promsmith.units import Duration, minutes, ms, seconds

# The manual gives only defaults for these timers. So the limits are the model's own, and are wide
# enough that only a likely mistake falls outside them.
SHORTEST_SCAN_STOP = ms(35)
_TALKING = (Stage.TALKING_AT_A_DESK, Stage.DIALLING)
_SILENCE = Harmless(
    *_TALKING, Stage.REPEATING, least=seconds(2), why="any pause in speech starts to end the call"
)
_CONVERSATION = Harmless(*_TALKING, least=seconds(10), why="nobody has time to talk")
_TALK_KEY = Harmless(
    Stage.TALKING_AT_A_DESK, least=seconds(5), why="an operator has no time to talk"
)
_RINGING = Harmless(Stage.RINGING_A_DESK, least=seconds(5), why="an operator has no time to answer")
_REPEATING = Harmless(Stage.REPEATING, least=seconds(10), why="the mobiles have no time to talk")
_SETTLING = Harmless(
    Stage.SCANNING,
    least=SHORTEST_SCAN_STOP,
    why="the radio has no time to settle on a channel: the decoder alone needs 25 ms",
)
_DTMF = Harmless(Stage.DIALLING_DTMF, least=ms(40), why="an exchange may not decode the digits")
_ALARM_CENTRE = Harmless(
    Stage.DIALLING_THE_ALARM_CENTRE, least=seconds(5), why="the alarm centre has no time to answer"
)
_DIAL_TONE = Harmless(
    Stage.DIALLING,
    least=ms(100),
    why="the base may take a click for the dial tone, and dial too early",
    even_unknown=True,  # `can_dial` reports an unknown value
)
_TONE_LEAST = Harmless(
    Stage.DIALLING, least=ms(10), why="the base may take speech for a tone, and hang up"
)
_TONE_RANGE = Harmless(
    Stage.DIALLING, least=ms(10), why="the base may miss the tone, and keep the line occupied"
)
_SPEECH = Harmless(Stage.DIALLING, least=seconds(2), why="speech is cut off almost at once")
_SPEECH_START = Harmless(Stage.DIALLING, most=seconds(1), why="speech may not be noticed")


def _pulses(least: Duration, most: Duration | None) -> Harmless:
    why = "an exchange may miscount the pulses"
    return Harmless(Stage.DIALLING_PULSES, least=least, most=most, why=why)


class Timers(Section):
    lf_lost_to_warn_time: Annotated[Duration, Row(2, 24), Timer(SECOND), _SILENCE] = seconds(20)
    """Silence after which the ten warning beeps start."""
    max_conv_time: Annotated[Duration, Row(2, 25), Timer(SECOND), _CONVERSATION] = minutes(5)
    """Longest conversation before the base clears the call."""
    max_tx_time: Annotated[Duration, Row(2, 26), Timer(SECOND), _TALK_KEY] = minutes(2)
    """Longest time that an operator may hold down the talk key."""
    inc_call_wait_time: Annotated[Duration, Row(2, 27), Timer(SECOND), _RINGING] = seconds(30)
    """How long an incoming call rings before it is cleared."""
    max_listen_ch_time: Annotated[
        Duration | str, Row(2, 28), Timer(SECOND, word="unlimited", word_code=0xFF), NO_BEARING
    ] = "unlimited"
    """Longest time that a control unit may occupy a channel with the Listen key."""
    max_repeat_time: Annotated[Duration, Row(2, 29), Timer(SECOND), _REPEATING] = minutes(5)
    """Longest conversation between mobiles through the repeater."""
    sq_hang_time: Annotated[Duration, Row(2, 30), Timer(SECOND), NO_BEARING] = seconds(5)
    """How long a squelch-controlled repeater stays up after the carrier has gone."""
    scan_tone_time: Annotated[Duration, Row(2, 31), Timer(MS, shortest=25), _SETTLING] = ms(80)
    """Time on each channel while scanning for tones: the radio's settling time plus 25 ms."""
    ot_scan_debounce_time: Annotated[Duration, Row(2, 32), Timer(MS), READ] = ms(50)
    """Time on each open-traffic channel while scanning for a carrier."""
    sq_debounce_on: Annotated[Duration, Row(2, 33), Timer(MS), READ] = ms(5)
    """How long a carrier must last before open traffic starts."""
    sq_debounce_off: Annotated[Duration, Row(2, 34), Timer(MS), NO_BEARING] = ms(5)
    """Time from the loss of the carrier until tone scanning continues."""
    ot_sq_hang_time: Annotated[Duration, Row(2, 35), Timer(HUNDRED_MS), NO_BEARING] = seconds(4)
    """Time from the loss of the carrier until open traffic ends."""
    dtmf_on_time: Annotated[Duration, Row(2, 36), Timer(MS), _DTMF] = ms(100)
    """Length of a dialled DTMF digit."""
    dtmf_off_time: Annotated[Duration, Row(2, 37), Timer(MS), _DTMF] = ms(100)
    """Pause between dialled DTMF digits."""
    pulse_oc_time: Annotated[Duration, Row(2, 38), Timer(MS), _pulses(ms(30), ms(120))] = ms(60)
    """Break time of a dial pulse (line open)."""
    pulse_sc_time: Annotated[Duration, Row(2, 39), Timer(MS), _pulses(ms(20), ms(80))] = ms(40)
    """Make time of a dial pulse (line closed)."""
    pulse_pause_time: Annotated[Duration, Row(2, 40), Timer(MS), _pulses(ms(325), None)] = ms(650)
    """Pause between pulse-dialled digits."""
    ring_tone_min_time: Annotated[Duration, Row(2, 42), Timer(TEN_MS), _TONE_LEAST] = ms(800)
    """Shortest ringing tone that is recognised."""
    ring_tone_extra_time: Annotated[Duration, Row(2, 43), Timer(TEN_MS), _TONE_RANGE] = seconds(2)
    """How much longer a ringing tone may be."""
    ring_tone_off_min_time: Annotated[Duration, Row(2, 44), Timer(TEN_MS), _TONE_LEAST] = seconds(4)
    """Shortest pause between ringing tones."""
    ring_tone_off_extra: Annotated[Duration, Row(2, 45), Timer(TEN_MS), _TONE_RANGE] = seconds(10)
    """How much longer the pause between ringing tones may be."""
    busy_tone_min_time: Annotated[Duration, Row(2, 46), Timer(TEN_MS), _TONE_LEAST] = ms(80)
    """Shortest busy tone that is recognised."""
    busy_tone_extra_time: Annotated[Duration, Row(2, 47), Timer(TEN_MS), _TONE_RANGE] = ms(320)
    """How much longer a busy tone may be."""
    busy_tone_off_min_time: Annotated[Duration, Row(2, 48), Timer(TEN_MS), _TONE_LEAST] = ms(80)
    """Shortest pause between busy tones."""
    busy_tone_off_extra: Annotated[Duration, Row(2, 49), Timer(TEN_MS), _TONE_RANGE] = ms(400)
    """How much longer the pause between busy tones may be."""
    ring_detect_min_time: Annotated[Duration, Row(2, 51), Timer(TEN_MS), NO_BEARING] = ms(280)
    """Shortest incoming ring that is recognised."""
    ring_detect_extra_time: Annotated[Duration, Row(2, 52), Timer(TEN_MS), NO_BEARING] = seconds(2)
    """How much longer an incoming ring may be."""
    ring_detect_off_min: Annotated[Duration, Row(2, 53), Timer(TEN_MS), NO_BEARING] = seconds(3)
    """Shortest pause between incoming rings."""
    ring_detect_off_extra: Annotated[Duration, Row(2, 54), Timer(TEN_MS), NO_BEARING] = seconds(7)
    """How much longer the pause between incoming rings may be."""
    dial_tone_min_time: Annotated[Duration, Row(2, 55), Timer(TEN_MS), _DIAL_TONE] = seconds(2)
    """Shortest dial tone that is recognised."""
    dial_tone_deb_off_time: Annotated[Duration, Row(2, 56), Timer(MS), NO_BEARING] = ms(80)
    """Longest break within a dial tone."""
    line_voice_deb_on_time: Annotated[Duration, Row(2, 57), Timer(TEN_MS), _SPEECH_START] = ms(20)
    """How long sound from the radio must last before the CU210 treats it as speech."""
    line_voice_deb_off_time: Annotated[Duration, Row(2, 58), Timer(TEN_MS), NO_BEARING] = seconds(1)
    """How long the radio must be quiet before the CU210 treats it as silence."""
    tph_voice_deb_on_time: Annotated[Duration, Row(2, 59), Timer(TEN_MS), _SPEECH_START] = ms(20)
    """How long sound from the telephone must last before the CU210 treats it as speech."""
    tph_voice_deb_off_time: Annotated[Duration, Row(2, 60), Timer(TEN_MS), NO_BEARING] = seconds(1)
    """How long the telephone must be quiet before the CU210 treats it as silence."""
    rx_max_time: Annotated[Duration, Row(2, 61), Timer(HUNDRED_MS), _SPEECH] = seconds(20)
    """Longest time that the radio side may talk in a simplex telephone call."""
    tx_max_time: Annotated[Duration, Row(2, 62), Timer(HUNDRED_MS), _SPEECH] = seconds(20)
    """Longest time that the telephone side may talk in a simplex call."""
    rx_shut_off_time: Annotated[Duration, Row(2, 63), Timer(HUNDRED_MS), NO_BEARING] = ms(300)
    """How long the radio side is muted after `rx_max_time`."""
    tx_shut_off_time: Annotated[Duration, Row(2, 64), Timer(HUNDRED_MS), NO_BEARING] = ms(300)
    """How long the telephone side is muted after `tx_max_time`."""
    rx_deb_off_time: Annotated[Duration, Row(2, 65), Timer(HUNDRED_MS), NO_BEARING] = ms(200)
    """How long the radio must be quiet before the VOX releases."""
    tx_deb_off_time: Annotated[Duration, Row(2, 66), Timer(HUNDRED_MS), NO_BEARING] = ms(400)
    """How long the telephone must be quiet before the VOX releases, including the CU210's 256 ms
    delay."""
    max_dial_tone_wait_time: Annotated[Duration, Row(2, 67), Timer(HUNDRED_MS), READ] = seconds(5)
    """Longest wait for a dial tone."""
    block_tone_on_time: Annotated[Duration, Row(2, 68), Timer(TEN_MS), NO_BEARING] = ms(250)
    """Length of each of the five tones that tell a caller that the call is refused."""
    block_tone_off_time: Annotated[Duration, Row(2, 69), Timer(TEN_MS), NO_BEARING] = ms(750)
    """Pause between the five tones of a refused call."""
    error_tone_on_time: Annotated[Duration, Row(2, 70), Timer(TEN_MS), NO_BEARING] = ms(300)
    """Length of the tone for a wrongly dialled digit."""
    answer_tone_on_time: Annotated[Duration, Row(2, 71), Timer(TEN_MS), NO_BEARING] = seconds(1)
    """Length of the tone that answers a telephone caller."""
    lac_1_time: Annotated[Duration, Row(2, 78), Timer(HUNDRED_MS), _ALARM_CENTRE] = seconds(30)
    """Longest time from dialling the alarm centre (LAC) until it rings or answers."""
    lac_2_time: Annotated[Duration, Row(2, 79), Timer(HUNDRED_MS), _ALARM_CENTRE] = seconds(30)
    """Longest time from the first ring until the alarm centre answers."""
    lac_3_time: Annotated[Duration, Row(2, 80), Timer(HUNDRED_MS), _ALARM_CENTRE] = seconds(30)
    """Longest time from the alarm centre's two DTMF B tones until its first A."""
    dial_max_time: Annotated[Duration, Row(2, 81), Timer(HUNDRED_MS), NO_BEARING] = seconds(5)
    """Longest pause between the digits that a telephone caller dials."""
    wait_ack_time: Annotated[Duration, Row(3, 79), Timer(SECOND), READ] = seconds(4)
    """Longest wait for a mobile's acknowledgement."""
