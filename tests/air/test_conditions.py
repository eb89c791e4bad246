"""A doubt affects only the calls that it concerns."""

from pathlib import Path

import pytest

from promsmith.site.api import site_for_review
from tests.air.proof_sites import (
    ALTERNATIVE_C,
    AWAITS,
    BY_GROUP_NUMBER,
    CALL_IN,
    CALL_OUT,
    DIRECT,
    FAILED,
    GROUP_PAGE,
    PAGE,
    PROVED,
    RELAY,
    RETURNED,
    RETURNS,
    SECOND_CHANNEL,
    SQUELCH,
    TELEPHONE,
    THROUGH_BASE,
    TONE_PAGE,
    UNSURE,
    merged,
    text_of,
    with_changes,
)

TO_GROUP_ADDRESS = with_changes(
    CALL_OUT,
    "van: {group_call: {places: [5], tone: 9}}, "
    "base: {control_units: {1: {short_numbers: {1: {address: 32109}}}}}",
)
RADIO_RECORD = (
    "tx_reference: 6.25 kHz, tx: 462.85 MHz, bandwidth: narrow, rx_reference: 6.25 kHz, "
    "rx: 462.85 MHz, invert_carrier_detect: no, invert_data: no, cpu_wait_states: 2"
)

IDLE_PAGER = "paging: {pagers: {2: {capcode: 2007664}}, allow: [reserved-capcode]}"
WRONG_FUNCTION = "paging: {pagers: {2: {function: voice}}, allow: [wrong-function]}"
REPEATER = "hill: {type: repeater, rx: 456 MHz, tx: 466 MHz"


def with_second_base(site):
    return merged(site, {"devices": {"other": site["devices"]["base"]}})


def acknowledging(setting):
    telegram = f"{{tones: B1 B2 B3 B4 B5, {setting}}}"
    return f"{AWAITS}, base: {{transmit_telegrams: {{rcptcall_ack: {telegram}}}}}"


def dialling(number, kind="telephone"):
    return f"base: {{calls: [{{address: 98701, kind: {kind}, dial: {number}}}]}}"


BOTH_DESKS = with_changes(with_second_base(CALL_IN), expect="reaches: [base/cu1, other/cu1]")


@pytest.mark.parametrize(
    ("site", "change", "verdict"),
    [
        # An allowed error casts its doubt on the calls that use its setting.
        (PAGE, IDLE_PAGER, UNSURE),
        (TONE_PAGE, IDLE_PAGER, PROVED),
        (GROUP_PAGE, WRONG_FUNCTION, UNSURE),
        (PAGE, WRONG_FUNCTION, PROVED),
        (
            with_changes(DIRECT, expect="reaches: []"),
            "van: {tone_system: zvei1, options: {ptt_tones: yes}, allow: [ccir-only]}",
            UNSURE,
        ),
        (PAGE, "paging: {call_sign: A_B, allow: [no-morse]}", PROVED),
        (CALL_IN, "base: {control_units: {1: {bfs: yes}}, allow: [bfs-mismatch]}", UNSURE),
        (CALL_IN, "base: {control_units: {2: {bfs: yes}}, allow: [bfs-mismatch]}", PROVED),
        (
            DIRECT,
            "van: {head: mini10, options: {show_channel: yes}, allow: [mini10-cannot]}",
            PROVED,
        ),
        (DIRECT, "van: {id: 32102, allow: [same-identity]}", UNSURE),
        (DIRECT, "van: {id: 32102}, car: {allow: [same-identity]}", UNSURE),
        # So do a value that is out of range, an unwritten row, and an undocumented `raw`.
        (CALL_IN, "base: {timers: {dtmf_on_time: 1 ms, scan_tone_time: 25 ms}}", PROVED),
        (CALL_IN, f"base: {{{SECOND_CHANNEL}, timers: {{scan_tone_time: 25 ms}}}}", UNSURE),
        (CALL_IN, f"base: {{{SECOND_CHANNEL}, timers: {{scan_tone_time: 35 ms}}}}", PROVED),
        (CALL_IN, "base: {control_units: {2: {unlisted: keep}}}", PROVED),
        (CALL_IN, "base: {control_units: {1: {raw: {1 22 01: 0x09}}}}", UNSURE),
        (CALL_IN, "base: {control_units: {1: {raw: {1 21 06: 0x05}}}}", UNSURE),
        (CALL_IN, "base: {raw: {2 09 14: 0x05}}", UNSURE),
        (CALL_IN, "base: {raw: {2 25 01: 0x03}}", UNSURE),
        (CALL_IN, "base: {raw: {2 25 01: 0x3C}}", PROVED),
        (BY_GROUP_NUMBER, "base: {control_units: {1: {default_route: none}}}", PROVED),
        (PAGE, f"paging: {{radio: {{{RADIO_RECORD}, raw: {{10: 9}}}}}}", UNSURE),
        (PAGE, f"paging: {{radio: {{{RADIO_RECORD}, transceiver: uhf, raw: {{7: 999}}}}}}", PROVED),
        (PAGE, "paging: {mode: {autopatch_time: 0 s}}", PROVED),
        (TONE_PAGE, "paging: {pagers: {3: {tones: [6000 Hz, 2000 Hz]}}}", UNSURE),
        (CALL_IN, "van: {options: {send_id_both_ways: yes}}", PROVED),
        # Handshakes.
        (RETURNED, "", PROVED),
        (RETURNED, "van: {raw: {0x510: 0x00}}", UNSURE),
        (CALL_IN, acknowledging("tone_system: ccir"), PROVED),
        (CALL_IN, acknowledging("tone_system: zvei1"), UNSURE),
        (CALL_IN, acknowledging("prolonged_tone: 1"), UNSURE),
        (CALL_IN, acknowledging("preamble: 0 s"), UNSURE),
        (DIRECT, f"car: {{{RETURNS}, timers: {{tone_length_code: 3}}}}", PROVED),
        (TO_GROUP_ADDRESS, "", PROVED),
        (TO_GROUP_ADDRESS, f"{ALTERNATIVE_C}, van: {{{RETURNS}}}", UNSURE),
        (CALL_OUT, f"{ALTERNATIVE_C}, van: {{{RETURNS}}}", PROVED),
        (
            CALL_OUT,
            f"van: {{{RETURNS}}}, "
            "base: {channels: {1: {signal_system_a: no}}, last_disc_call: 17}",
            UNSURE,
        ),
        (
            CALL_IN,
            f"{AWAITS}, base: {{transmit_telegrams: {{rcptcall_ack: B1 B2 B3 B4 B5}}}}",
            PROVED,
        ),
        (
            DIRECT,
            "van: {options: {decode_call_return: yes}, lines: {0: {call: 3210G}}}, "
            "car: {group_call: {places: [5]}}",
            PROVED,
        ),
        # Repeaters.
        (SQUELCH, "", PROVED),
        (with_changes(SQUELCH, expect="reaches: []"), "", FAILED),
        (SQUELCH, "base: {channels: {1: {open_traffic: no}}}", FAILED),
        (SQUELCH, "base: {control_units: {1: {model: cu200}}}", FAILED),
        (SQUELCH, "base: {timers: {sq_debounce_on: 500 ms}}", UNSURE),
        (RELAY, REPEATER + "}", PROVED),
        (RELAY, REPEATER + "}, other: {type: repeater, rx: 456 MHz, tx: 466 MHz}", UNSURE),
        (RELAY, REPEATER + "}, back: {type: repeater, rx: 466 MHz, tx: 456 MHz}", UNSURE),
        (THROUGH_BASE, REPEATER + "}", UNSURE),
        (RELAY, REPEATER + ", opens_with: 45679}", FAILED),
        (RELAY, REPEATER + "}, car: {channels: {1: 466 MHz}}", UNSURE),
        (RELAY, REPEATER + "}, van: {channels: {1: 466 MHz}}", UNSURE),
        (RELAY, REPEATER + "}, car: {channels: {1: {tx: 457 MHz}}}", FAILED),
        # Two bases on one frequency.
        (with_second_base(THROUGH_BASE), "", UNSURE),
        (BOTH_DESKS, "", UNSURE),
        (BOTH_DESKS, "other: {channels: {1: {tx: null}}}", UNSURE),
        (with_second_base(CALL_IN), "", FAILED),
        (with_second_base(CALL_IN), "other: {calls: null}", PROVED),
        # The base clears a call in which it waits in vain for a dial tone.
        (TELEPHONE, dialling("wait"), UNSURE),
        (TELEPHONE, dialling("112 wait pause(2)"), UNSURE),
        (TELEPHONE, dialling("0 wait 112 pause(2)"), PROVED),
        (TELEPHONE, dialling("0 wait", "free-dialling"), PROVED),
    ],
)
def test_a_doubt_touches_just_its_calls(folder, site, change, verdict):
    assert folder.verdicts(text_of(with_changes(site, change))) == [verdict]


@pytest.mark.parametrize(
    ("site", "change", "rules"),
    [
        (TELEPHONE, "base: {timers: {dtmf_on_time: 1 ms}}", ["risky-value", "not-verified"]),
        (CALL_IN, "base: {timers: {dtmf_on_time: 1 ms}}", []),
        (
            CALL_IN,
            "base: {control_units: {1: {address: 11001}, 2: {address: 11001}}}",
            ["same-address"],
        ),
        (
            with_changes(CALL_IN, expect="reaches: [base/cu1, base/cu2]"),
            "base: {control_units: {1: {address: 11001}, 2: {address: 11001}}, "
            "calls: [{address: 11001, kind: multiline, to: [cu1, cu2]}]}",
            [],
        ),
    ],
)
def test_a_likely_mistake_gets_a_warning_of_its_own(folder, site, change, rules):
    assert folder.rules(text_of(with_changes(site, change))) == rules


ZVEI = (
    "van: {tone_system: zvei1}, "
    "base: {tone_system: zvei1, line_panel: lp200, tone_lengths: {4: {min: 60 ms, max: 80 ms}}}"
)
CLOSE_PAGER = (
    "paging: {pagers: {4: {format: two-tone, function: tone, tones: [1016 Hz, 2000 Hz], "
    "durations: [1 s, 3 s]}}}"
)


@pytest.mark.parametrize(
    ("words", "deciding", "other"),
    [
        ("decoder IC", with_changes(CALL_IN, ZVEI), CALL_IN),
        ("also applies to ZVEI", with_changes(CALL_OUT, ZVEI), with_changes(CALL_IN, ZVEI)),
        ("tolerance is 1.5 %", with_changes(TONE_PAGE, CLOSE_PAGER), TONE_PAGE),
        ("the channel is free", with_changes(PAGE, expect="within: 5 s"), PAGE),
        (
            "as its acknowledgement",
            with_changes(CALL_OUT, f"{ALTERNATIVE_C}, van: {{{RETURNS}}}"),
            CALL_OUT,
        ),
        (
            "does not change its stored numbers",
            with_changes(CALL_OUT, "base: {control_units: {1: {fill_addresses: {5: 4xxxx}}}}"),
            with_changes(CALL_OUT, "base: {control_units: {1: {fill_addresses: {5: 3xxxx}}}}"),
        ),
        ("no control unit is connected", SQUELCH, THROUGH_BASE),
    ],
)
def test_a_proof_names_what_decides_it(folder, words, deciding, other):
    for site, is_named in ((deciding, True), (other, False)):
        folder.write("site.yaml", text_of(site))
        (verdict,) = site_for_review(Path("site.yaml")).coverage.verdicts
        assert verdict.result == PROVED
        assert (words in " ".join(verdict.judgement.presumed)) == is_named
