"""What is assumed where the manual is silent or illegible, and which builds depend on it."""

from promsmith.air.conditions import Stage
from promsmith.families.alcatel420.encoding import firmware
from promsmith.families.alcatel420.settings.codecs import NONE
from promsmith.families.alcatel420.settings.options import UNLIMITED
from promsmith.families.alcatel420.settings.radio import Band, Radio, Standard
from promsmith.kit.scope import Assumption, Scope, presuming
from promsmith.memory.image import Image

LOW_BAND_OFFSET = Assumption(
    "inferred",
    "on the low band, the synthesiser runs 21.4 MHz above the antenna, as on VHF.",
    presuming("a low-band radio's synthesiser runs 21.4 MHz above the antenna"),
)
ZVEI1_CODE = Assumption(
    "inferred",
    "ZVEI1 is 010 at 464H.3-1. The manual prints CCIR's 001 for both standards.",
    presuming("promsmith has inferred the right code for a radio's ZVEI1 tones"),
)
ZVEI_RECEPTION = Assumption(
    "inferred",
    "the reception sequences accept ZVEI tones of up to 80 ms, following the rule printed for "
    "CCIR.",
    presuming("the manual's rule for CCIR tone lengths also applies to ZVEI", Stage.HEARING),
)
ZVEI_GROUP_TONE = Assumption(
    "inferred",
    "a ZVEI radio reads its group tone from 47DH.3-0.",
    presuming(
        "a ZVEI radio reads its group tone where a CCIR radio does",
        Stage.CALLING_A_GROUP,
        Stage.HEARING_A_GROUP,
    ),
)
NO_CALL_LIMIT = Assumption("inferred", "FF at 478H means that a conversation has no time limit.")
GROUP_PLACES = Assumption(
    "inferred",
    "466H.0 refers to the last of the five tones.",
    presuming(
        "a radio reads its group call setting as promsmith has inferred", Stage.HEARING_A_GROUP
    ),
)
DIVA_COUNTS = Assumption(
    "inferred",
    "the formulas for 47AH and 487H give decimal counts of 10 ms.",
    presuming("a scanning (DIVA) radio counts its timers in steps of 10 ms"),
)
HANDWRITTEN_BITS = Assumption(
    "inferred", "468H.4, 46AH.5, 46BH.6 and 47EH mean what handwritten notes say."
)
KEY_NOT_ENABLED = Assumption(
    "unknown", "whether the access key works while options.access_key_enabled (46BH.6) is off."
)
SECOND_STANDARD = Assumption(
    "inferred",
    "the second standard's bytes are where handwritten notes put them, and the reception "
    "sequences keep CCIR's lengths.",
    presuming("a radio with two tone standards hears both", Stage.HEARING),
)
HYPHEN = Assumption("inferred", "the display has a '-'. The manual's alphabet prints an 'r' there.")
SHORT_NUMBER = Assumption("inferred", "a short prefix or telephone number is padded with 0B.")
LINE_GAP = Assumption(
    "inferred", "472H counts all lines up to the highest, including unused lines."
)
FILLER_CALL = Assumption(
    "inferred",
    "without selective call, zeros are used as the call number of a line that must be complete.",
)
REAL_OPTIONS = Assumption(
    "inferred",
    "F0 is a safe value for 469H. The manual skips that byte, the firmware reads options from it, "
    "and a real PROM contains F0.",
)
REAL_SCAN_BYTE = Assumption(
    "inferred",
    "01 is a safe value for 8AAH. The manual skips that byte, the firmware's scan loads it, and a "
    "real PROM contains 01.",
)
ERASED_OPTIONS = Assumption(
    "unknown",
    "what FF in 469H and 8AAH does. The firmware reads both bytes, and FF switches on options in "
    "469H. In format 1, the model assumes that these bytes do not affect calls.",
    presuming("the two undocumented bytes that format 1 leaves erased do not affect calls"),
)
LINES_IN_RAM = Assumption(
    "inferred",
    "if the user may modify a channel or relay code, the radio reads it from RAM, with the number "
    "of digits given at 473H. Lines 1 to 9 are copied into RAM only if 47EH.6 is on.",
    presuming("no user has changed the channel or the repeater code of a stored call"),
)

# Assumptions of the air model.
FIRST_LINE_CHANNEL = Assumption(
    "unknown",
    "which channel a line uses if it has no channel of its own. The model shows the channel of "
    "line 0, and does not verify the call.",
)
LISTENING = Assumption(
    "inferred",
    "the radio listens on line 0 (the preferred line), or on the scanned lines with DIVA. The "
    "radio answers even if more tones follow the fifth.",
    presuming(
        "a called radio is on its usual channel (line 0), or is scanning its lines", Stage.HEARING
    )
    + presuming("a radio answers although more tones follow its number", Stage.HEARING_MORE_TONES),
)
GROUP_READINGS = Assumption(
    "unknown",
    "whether the radio accepts the group tone in the places given at 466H (as the manual "
    "suggests), or in any of places 2 to 5 when 469H.6 is on (as the firmware seems to do). The "
    "model verifies a call only if both agree.",
)
FIRST_LINE_RELAY = Assumption(
    "inferred",
    "a line whose relay is erased opens no relay, even if line 0 has one.",
    presuming("a stored call with no repeater code opens no repeater", Stage.CALLING),
)
ANY_TONE_LENGTH = Assumption(
    "unknown",
    "how the radio handles irregular reception sequences. The model uses the lengths at 530H. If "
    "a sequence does not have the form shown in the manual, calls to the radio are not verified.",
)
DIVA_CALL = Assumption(
    "inferred",
    "after the relay's sequence, a DIVA radio sends plain carrier for TEMPO 1, then the rally "
    "tone if there is one. To stop the radio's scan, a call needs as much carrier or rally tone "
    "as the manual gives for a radio with the same scan.",
    presuming("a scanning (DIVA) radio starts a call and stops its scan as the manual suggests"),
)
DIALLING = Assumption(
    "unknown",
    "when and how a telephone line dials. The model sends DTMF after the last sequence, and does "
    "not send GX tones.",
)
SENDS_CCIR = Assumption(
    "inferred",
    "a line with no standard_code calls in CCIR.",
    presuming("a line with no standard_code calls in CCIR", Stage.CALLING),
)


def note_assumptions(radio: Radio, image: Image, scope: Scope) -> None:
    """Note the assumptions that this decoded radio relies on."""
    options, lines = radio.options, radio.lines.values()
    zvei, calls = radio.is_zvei, radio.selective_call
    both = radio.tone_system is Standard.CCIR_ZVEI2
    calls_group = any("G" in (line.call or "") for line in lines)
    numbers = [(line.prefix, 7) for line in lines] + [(line.telephone, 8) for line in lines]
    first_relay = radio.lines[0].relay if 0 in radio.lines else None
    handwritten = (
        not options.call_indicator
        or options.access_key_enabled
        or options.copy_lines_to_ram
        or options.send_id_both_ways
        or radio.diva.shortened
    )
    stored = {place: image.data[place.address] for place in firmware.REAL_VALUES}
    is_real = {place: stored[place] == value for place, value in firmware.REAL_VALUES.items()}
    relied_on = {
        REAL_OPTIONS: is_real[firmware.OPTIONS],
        REAL_SCAN_BYTE: is_real[firmware.SCAN_BYTE],
        ERASED_OPTIONS: 0xFF in stored.values(),
        LINES_IN_RAM: any(firmware.keyed_fields(radio)),
        LOW_BAND_OFFSET: radio.band is Band.LOW,
        ZVEI1_CODE: radio.tone_system is Standard.ZVEI1,
        ZVEI_RECEPTION: zvei,
        ZVEI_GROUP_TONE: zvei and (radio.group_call.places or calls_group),
        NO_CALL_LIMIT: radio.timers.max_call_time == UNLIMITED,
        GROUP_PLACES: radio.group_call.places,
        DIVA_COUNTS: radio.diva.enabled,
        HANDWRITTEN_BITS: handwritten,
        KEY_NOT_ENABLED: radio.access_key and not options.access_key_enabled,
        SECOND_STANDARD: both,
        HYPHEN: any("-" in (line.name or "") for line in lines),
        SHORT_NUMBER: any(
            number not in (None, NONE) and len(number or "") < full for number, full in numbers
        ),
        LINE_GAP: len(lines) < (radio.line_count or 0),
        FILLER_CALL: not calls,
        FIRST_LINE_CHANNEL: calls and any(line.channel is None for line in lines),
        FIRST_LINE_RELAY: first_relay not in (None, NONE) and any(not line.relay for line in lines),
        LISTENING: calls,
        GROUP_READINGS: calls,
        ANY_TONE_LENGTH: calls and radio.timers.longest_received_tone is None,
        DIVA_CALL: calls and radio.diva.enabled,
        DIALLING: any(line.dialled for line in lines),
        SENDS_CCIR: both and any(line.standard_code is None for line in lines),
    }
    for assumption, relied in relied_on.items():
        scope.assume(assumption, relied)
