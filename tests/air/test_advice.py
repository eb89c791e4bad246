"""A doubt comes with advice, and pasting the advice settles it."""

import re

import pytest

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
    load,
    merged,
    text_of,
    with_changes,
)

RETURNS_SIX = "options: {send_call_return: yes, six_tone_return: yes}"
PULSES = "control_units: {0: {dtmf_out: no}}"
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
