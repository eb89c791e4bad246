"""A doubt touches just the calls that it concerns, and its advice settles it."""

import re
from pathlib import Path

import pytest

from promsmith.site.api import site_for_review
from tests.air.proof_sites import (
    CALL_IN,
    CALL_OUT,
    DIRECT,
    GROUP_PAGE,
    PAGE,
    SQUELCH,
    TELEPHONE,
    THROUGH_BASE,
    TONE_PAGE,
    load,
    merged,
    text_of,
    with_changes,
)

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
ALTERNATIVE_C = "base: {channels: {1: {signal_system_a: no}}}"
RETURNS = "options: {send_call_return: yes}"
RETURNS_SIX = "options: {send_call_return: yes, six_tone_return: yes}"
AWAITS = "van: {options: {decode_call_return: yes}}"
PULSES = "control_units: {0: {dtmf_out: no}}"
SECOND_CHANNEL = "channels: {2: {tone_scanned: yes, rx: 457 MHz}}"
RELAY = with_changes(
    THROUGH_BASE, "base: null, van: {relays: {20: 45678}, lines: {0: {relay: 20}}}"
)
BY_GROUP_NUMBER = with_changes(
    merged(CALL_OUT, {"expect": [load("{from: base/cu1, group_number: 1, reaches: [van]}")]}),
    "base: {channels: {1: {auto_select: yes}}}",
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
RETURNED = with_changes(DIRECT, f"{AWAITS}, car: {{{RETURNS}}}")
GROUP_CALL = "van: {lines: {0: {call: 3210G}}}"

CAN_BE_PASTED = [
    (CALL_OUT, "base: {transmit_telegrams: null}", "first tone probably lasts 700 ms"),
    (
        CALL_OUT,
        "base: {transmit_telegrams: {ocallindb: {tones: B1 B2 B3 B4 B5, prolonged_tone: 1}}}",
        "allows 110 ms",
    ),
    (CALL_OUT, "base: {transmit_telegrams: null, channels: {1: {signal_system_a: no}}}", "700 ms"),
    (CALL_OUT, ALTERNATIVE_C, "needs an acknowledgement"),
    (CALL_OUT, "base: {channels: {1: {ack_required: yes}}}", "needs an acknowledgement"),
    (CALL_OUT, f"{ALTERNATIVE_C}, van: {{{RETURNS_SIX}}}", "answers with 6 tones"),
    (
        CALL_OUT,
        "base: {transmit_telegrams: {ocallindb: {tones: B1 B2 B3 B4 B5, preamble: 0 s}}}",
        "preamble is 0 s",
    ),
    (THROUGH_BASE, ALTERNATIVE_C, "needs an acknowledgement"),
    (THROUGH_BASE, "base: {repeater_at_start: no}", "repeater is off"),
    (THROUGH_BASE, "base: {channels: {1: {duplex: no}}}", "simplex"),
    (THROUGH_BASE, "base: {timers: {max_repeat_time: 2 s}}", "no time to talk"),
    (SQUELCH, "base: {repeater_at_start: no}", "repeater is off"),
    (BY_GROUP_NUMBER, "", "does not write the unit's default_route"),
    (CALL_IN, "base: {control_units: {1: {unlisted: keep}}}", "control_units.1.id"),
    (CALL_IN, "base: {timers: {max_conv_time: 3 s}}", "nobody has time to talk"),
    (CALL_IN, "base: {timers: {max_tx_time: 0 s}}", "max_tx_time is 0 s"),
    (CALL_IN, "base: {timers: {inc_call_wait_time: 1 s}}", "no time to answer"),
    (CALL_IN, f"base: {{{SECOND_CHANNEL}}}", "may miss a first tone"),
    (
        CALL_IN,
        f"base: {{{SECOND_CHANNEL}, timers: {{scan_tone_time: 25 ms}}}}",
        "no time to settle",
    ),
    (
        CALL_IN,
        "base: {timers: {scan_tone_time: 25 ms}, "
        "channels: {2: {tone_scanned: yes, rx: 457 MHz}, 3: {tone_scanned: yes, rx: 458 MHz}}}",
        "scan_tone_time is 25 ms",
    ),
    (CALL_IN, "van: {channels: {1: 456 MHz}}, base: {channels: {1: {tx: 456 MHz}}}", "is duplex"),
    (TELEPHONE, "base: {timers: {dial_tone_min_time: 0 s}}", "dial too early"),
    (TELEPHONE, "base: {timers: {busy_tone_min_time: 0 s}}", "take speech for a tone"),
    (TELEPHONE, "base: {timers: {busy_tone_off_extra: 0 s}}", "may miss the tone"),
    (CALL_IN, AWAITS, "waits for a call return"),
    (CALL_IN, "van: {rx_offset: 21.4 MHz}", "may receive nothing"),
    (CALL_IN, "van: {timers: {carrier_before_call: 0 s}}", "before the transmitter is up"),
    (
        CALL_IN,
        "van: {timers: {tone_length_code: 1}}",
        "the length of the tones with this tone_length_code",
    ),
    (
        CALL_IN,
        "van: {options: {send_id_both_ways: yes}}, base: {calls: ["
        "{address: 11001, kind: normal, to: [cu1]}, {address: 321xx, kind: normal, to: [cu2]}]}",
        "may also send its own number",
    ),
    (TELEPHONE, f"base: {{{PULSES}}}", "Swedish pulse table"),
    (TELEPHONE, f"base: {{{PULSES}, timers: {{pulse_oc_time: 5 ms}}}}", "miscount"),
    (TELEPHONE, "base: {timers: {dtmf_on_time: 1 ms}}", "may not decode"),
    (TELEPHONE, "base: {timers: {max_dial_tone_wait_time: 1 s}}", "for a dial tone"),
    (TELEPHONE, "base: {telephone: {max_ring_busy_tones: 1}}", "may hang up"),
    (DIRECT, AWAITS, "none is sent"),
    (
        DIRECT,
        "van: {timers: {carrier_before_call: 0 s}}, car: {timers: {carrier_before_call: 0 s}}",
        "carrier_before_call is 0 s",
    ),
    (DIRECT, f"{AWAITS}, car: {{{RETURNS_SIX}}}", "6 are sent"),
    (RETURNED, "car: {timers: {tone_length_code: 3}}", "tones in the radio's call return"),
    (RETURNED, "car: {timers: {carrier_before_call: 0 s}}", "before the transmitter is up"),
    (RETURNED, "van: {timers: {longest_received_tone: 50 ms}}", "tones of up to 50 ms"),
    (
        with_changes(CALL_OUT, f"{ALTERNATIVE_C}, van: {{{RETURNS}}}"),
        "base: {timers: {wait_ack_time: 1 s}}, van: {timers: {carrier_before_call: 600 ms}}",
        "over 1 s to acknowledge",
    ),
    (DIRECT, GROUP_CALL, "the firmware seems to answer"),
    (with_changes(DIRECT, expect="reaches: []"), GROUP_CALL, "the firmware seems to answer"),
    (
        DIRECT,
        "car: {channels: {2: 457 MHz}, lines: {0: {channel: 2}, 1: {call: 32101, channel: 1}}}",
        "switched to line 1",
    ),
    (
        DIRECT,
        "car: {lines: {1: {call: 32101, channel: 1}}, diva: {enabled: yes}}",
        "the radio scans",
    ),
    (RELAY, "", "describes no repeater from 456 MHz to 466 MHz"),
    (RELAY, "van: {tone_system: zvei1}, car: {tone_system: zvei1}", "opens relay 45678"),
    (PAGE, "paging: {key_presses: [[1]]}", "presses keys"),
    (
        TONE_PAGE,
        "paging: {pagers: {3: {function: patch}}, mode: {autopatch_time: 0 s}}",
        "no patch",
    ),
]


def warning_of(folder, site):
    (warning,) = (
        finding for finding in folder.findings(text_of(site)) if finding.rule == "not-verified"
    )
    return warning


def pasted(site, lines):
    """Put each line into the mapping that the comment above it names, over the same key."""
    site = merged(site, {})
    for line in lines:
        if place := re.fullmatch(r"# in ([^ :]+).*", line):
            mapping = site
            for key in place[1].split("."):
                mapping = mapping[key]
        else:
            mapping.update(load(line))
    return site


@pytest.mark.parametrize(
    ("site", "change", "doubt"), CAN_BE_PASTED, ids=[row[2] for row in CAN_BE_PASTED]
)
def test_the_pasted_advice_settles_the_doubt(folder, site, change, doubt):
    site = with_changes(site, change)
    warning = warning_of(folder, site)
    assert doubt in " ".join(warning.notes)
    assert folder.verdicts(text_of(pasted(site, warning.paste))) == [PROVED]


@pytest.mark.parametrize(
    ("change", "reaches"),
    [
        (AWAITS, "base/cu1"),
        ("van: {timers: {carrier_before_call: 0 s}}", "base/cu1"),
        ("van: {channels: {1: 457 MHz}, lines: {0: {call: 3210G}}}", "fleet"),
    ],
)
@pytest.mark.parametrize("is_inherited", [False, True])
def test_the_pasted_advice_settles_a_doubt_for_every_sender(folder, change, reaches, is_inherited):
    site = with_changes(CALL_IN, change, f"from: fleet, reaches: [{reaches}]")
    van = site["devices"].pop("van")
    site["templates"] = {"fleet": van if is_inherited else {"type": van["type"]}}
    own = {} if is_inherited else van
    for digit in range(10):
        site["devices"][f"van-{digit}"] = merged(own, {"extends": "fleet", "id": f"3210{digit}"})
    lines = warning_of(folder, site).paste
    assert set(folder.verdicts(text_of(pasted(site, lines)))) == {PROVED}


@pytest.mark.parametrize(("digits", "verdict"), [(0, "not verified"), (10, PROVED)])
def test_a_dump_settles_the_pulse_table_only_if_it_contains_it(folder, digits, verdict):
    pulses = "".join(f"2 94 {row} {row:02X}\n" for row in range(1, digits + 1))
    folder.write("unit.rows", f"2 25 01 9E\n{pulses}")
    site = with_changes(TELEPHONE, f"base: {{base: unit.rows, {PULSES}}}")
    assert folder.verdicts(text_of(site)) == [verdict]


def test_the_telephone_connection_cannot_key_a_call(folder):
    site = with_changes(
        merged(CALL_OUT, {"expect": [load("{from: base/cu0, keyed: 32101, reaches: [van]}")]}),
        "base: {control_units: {0: {default_route: 1, fill_addresses: {5: xxxxx}}}}",
    )
    assert "its keys do not work" in warning_of(folder, site).notes[0]


def test_pasting_into_a_shorthand_keeps_its_value(folder):
    site = with_changes(
        CALL_OUT, "base: {control_units: {1: {unlisted: keep, id: 1, short_numbers: {1: 32101}}}}"
    )
    assert "1: {address: 32101, route: none}" in warning_of(folder, site).paste


def test_a_doubt_that_no_setting_settles_says_so(folder):
    # Each page is 576 bits of preamble and 544 of one batch, which take 2.19 s at 512 baud.
    warning = warning_of(folder, with_changes(GROUP_PAGE, expect="within: 4 s"))
    assert warning.help.startswith("no setting can remove this doubt, so test the call")
    assert not warning.paste
    assert folder.verdicts(text_of(with_changes(GROUP_PAGE, expect="within: 2 s"))) == [FAILED]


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
