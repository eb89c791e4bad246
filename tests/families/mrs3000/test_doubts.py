"""Calls that the base accepts, and then may not dial, repeat or handle as the manual says."""

import json

import pytest

from tests.families.mrs3000.test_proofs import (
    CAR,
    IN,
    OUT,
    PROVED,
    UNSURE,
    site,
    with_calls,
    with_channels,
    with_unit_0,
)
from tests.samples import BASE, changed

SWEDISH = "telephone: {pulse_table: swedish}\n"
NO_PERMUTATION = "telephone: {pulse_table: [1, 1, 3, 4, 5, 6, 7, 8, 9, 10]}"


@pytest.mark.parametrize(
    ("dtmf", "number", "settings", "rule", "verdict"),
    [
        ("yes", "*21#", "", "", PROVED),
        ("no", "112", "", "", UNSURE),
        ("no", "112", SWEDISH, "", PROVED),
        ("no", "*21#", "", "cannot-dial", UNSURE),
        ("no", "112", NO_PERMUTATION, "cannot-dial", UNSURE),
        ("yes", "112", NO_PERMUTATION, "", PROVED),
        ("no", "112", "telephone: {pulse_table: [10, 9, 8, 7, 6, 5, 4, 3, 2, 1]}", "", PROVED),
        ("yes", "112", "timers: {dtmf_on_time: 0 s}", "no-time", UNSURE),
        ("yes", "112", "timers: {dtmf_off_time: 0 s}", "no-time", UNSURE),
        ("no", "112", SWEDISH + "timers: {dtmf_on_time: 0 s}", "no-time", PROVED),
        ("no", "112", "timers: {pulse_oc_time: 0 s}", "no-time", UNSURE),
        ("no", "112", "timers: {pulse_pause_time: 0 s}", "no-time", UNSURE),
        ("yes", "112", "timers: {max_dial_tone_wait_time: 0 s}", "no-time", UNSURE),
        ("yes", "112", "timers: {max_dial_tone_wait_time: 1 s}", "cannot-dial", UNSURE),
        ("yes", "*21#", "raw: {2 36 01: 0x00}", "no-time", UNSURE),
    ],
)
def test_a_number_must_be_one_that_can_be_dialled(folder, dtmf, number, settings, rule, verdict):
    call = f"{{address: 98701, kind: telephone, dial: '{number}'}}"
    base = with_calls(call, base=with_unit_0(f"dtmf_out: {dtmf}")) + settings
    text = site(base, f"van, line: 0, reaches: base/telephone, dials: '{number}'", call="98701")
    assert folder.verdicts(text) == [verdict]
    assert set(folder.rules(text)) - {"not-verified"} == {rule} - {""}


@pytest.mark.parametrize("to", ["mobile", "mobile-group"])
@pytest.mark.parametrize(
    ("duplex", "verdict", "rules"),
    [("yes", PROVED, set()), ("no", UNSURE, {"simplex-repeater", "not-verified"})],
)
def test_mobiles_talk_only_through_a_duplex_channel(folder, to, duplex, verdict, rules):
    base = changed(with_channels("repeater_traffic: yes"), "duplex: yes", f"duplex: {duplex}")
    base = with_calls(f"{{address: 32102, kind: normal, to: {to}}}", base=base)
    claims = ("van, line: 0, reaches: car", IN.replace("van", "car"))
    text = site(base + "repeater_at_start: yes", *claims, call="32102", car=CAR)
    assert (folder.verdicts(text), set(folder.rules(text))) == ([verdict, PROVED], rules)


@pytest.mark.parametrize(
    ("raw", "verdict"),
    [
        ("2 01 05: 0x01", UNSURE),
        ("2 09 16: 0x01", UNSURE),
        ("2 06 01: 0x33", UNSURE),
        ("2 02 01: 0x05", UNSURE),
        ("2 01 05: 0x00", PROVED),
        ("2 01 03: FF FF FF FF FF FF, 2 09 16: 0xFF", PROVED),
        ("2 10 16: 0x55", PROVED),  # channel 2 does not exist
        ("2 06 01: 0x07", PROVED),
    ],
)
def test_a_row_that_the_manual_does_not_explain_leaves_calls_in_doubt(folder, raw, verdict):
    assert folder.verdicts(site(f"{BASE}raw: {{{raw}}}", IN, OUT)) == [verdict] * 2


def test_a_bfs_base_takes_calls_only_outside_bfs_mode_and_the_proof_says_so(folder):
    base = with_channels("bfs: yes").replace("model:", "bfs: yes, model:") + "bfs: yes"
    text = site(base, IN)
    assert folder.verdicts(text) == [PROVED]
    manifest = json.loads(folder.build(text)["manifest.json"])
    assert manifest["expected"][0]["needs"] == ["base outside BFS mode"]
