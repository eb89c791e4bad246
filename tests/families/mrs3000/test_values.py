"""Timers, and the other values that are refused rather than rounded or cut."""

import pytest

from promsmith.families.mrs3000.settings.time_codes import HUNDRED_MS, MS, SECOND, TEN_MS, Timer
from tests.families.mrs3000.support import base, built
from tests.support import marked


def timer(name, time):
    return f"timers: {{{name}: {time}}}"


def sent(setting):
    return f"transmit_telegrams: {{rela: {{tones: 1, {setting}}}}}"


def heard(tones):
    return f"receive_telegrams: {{4: {{call_types: discon, tones: {tones}}}}}"


@pytest.mark.parametrize(
    ("setting", "row"),
    [
        (timer("dtmf_on_time", "70 ms"), "2 36 01 46"),  # the manual's three examples
        (timer("lac_1_time", "45 s"), "2 78 01 AD"),
        (timer("dtmf_on_time", "1.2 s"), "2 36 01 F8"),
        (timer("dtmf_on_time", "127 ms"), "2 36 01 7F"),
        (timer("dtmf_on_time", "130 ms"), "2 36 01 8D"),
        (timer("dial_tone_min_time", "1.1 s"), "2 55 01 6E"),
        (timer("dial_tone_min_time", "1.1 s (0x8B)"), "2 55 01 8B"),
        (timer("max_conv_time", "1270 s"), "2 25 01 FF"),
        (timer("max_listen_ch_time", "1260 s"), "2 28 01 FE"),
        (timer("scan_tone_time", "25 ms"), "2 31 01 19"),
        (sent("prolonged_length: 2.5 s"), "3 14 04 99"),
        (sent("prolonged_length: default"), "3 14 04 00"),
        (sent("preamble: 0 ms"), "3 14 05 00"),
        (sent("preamble: default"), "3 14 05 FF"),
        ("tone_lengths: {4: {max: 12.7 s}}", "3 33 03 FF"),
        ("transmit_telegrams: {spare: none}", "3 19 06 FF"),
        ("transmit_telegrams: {rela: F REPEATER PAUSE(15) DATA}", "3 14 08 7F"),
        (heard("none"), "3 50 11 FF"),
        (heard("ANY(3)"), "3 50 11 13"),
    ],
)
def test_codes(folder, setting, row):
    assert row in built(folder, setting)


@pytest.mark.parametrize(
    ("setting", "rule", "at", "help"),
    [
        (timer("dtmf_on_time", "128 ms"), "between-codes", "128 ms", "127 ms and 130 ms"),
        (timer("max_conv_time", "135 s"), "between-codes", "135 s", "130 s and 140 s"),
        (timer("lac_1_time", "150 ms"), "between-codes", "150 ms", "100 ms and 200 ms"),
        (timer("max_conv_time", "22 min"), "out-of-range", "22 min", "1270 s"),
        (timer("max_listen_ch_time", "1270 s"), "out-of-range", "1270 s", "unlimited"),
        (timer("scan_tone_time", "24 ms"), "out-of-range", "24 ms", "25 ms"),
        (timer("max_conv_time", "unlimited"), "bad-value", "unlimited", ""),
        (timer("max_tx_time", "9 s (0x8B)"), "conflicting-keys", "9 s (0x8B)", "brackets"),
        (sent("prolonged_length: 0 ms"), "out-of-range", "0 ms", "default"),
        (sent("preamble: 2.6 s"), "out-of-range", "2.6 s", "2.5 s"),
        ("line_level: {gain: 4 dB}", "between-codes", "4 dB", "3 dB and 6 dB"),
        ("alarm_texts: {1: OXYGEN}", "too-long", "OXYGEN", ""),
        ("telephone: {lac_numbers: [0 wait 12345678901]}", "too-long", "0 wait 12345678901", ""),
        ("telephone: {lac_numbers: [1, 2, 3]}", "too-long", "3", ""),
        ("telephone: {lac_numbers: [0 pause(10)]}", "bad-value", "0 pause(10)", "up to 9"),
        ("transmit_telegrams: {rela: PAUSE 1}", "bad-value", "PAUSE 1", "preamble"),
        ("transmit_telegrams: {rela: 1 D}", "bad-value", "1 D", "DATA"),
        ("transmit_telegrams: {rela: 1 2 3 4 5 6 7 8 9 0 1 2}", "too-long", "1 2 3", ""),
        (heard("1 E"), "bad-value", "1 E", "digit again"),
        (heard("1=4"), "bad-value", "1=4", "=1 to =3"),
        ("calls: [{address: 1100, kind: normal, to: mobile}]", "bad-value", "1100", "spreadsheet"),
        ("calls: [{address: 11000, kind: normal, dial: 1}]", "conflicting-keys", "", "'dial'"),
        ("calls: [{address: 11000, kind: normal}]", "missing-key", "", ""),
        (f"raw_calls: [3 11000 {'1' * 17}]", "too-long", "3 11000", "field_digits"),
        ("raw: {1 21 08: 0x01}", "bad-value", "0x01", "control unit"),
        ("raw: {2 01 09: 0x01}", "out-of-range", "0x01", "1 to 8"),
        ("raw: {2 02 01: 0x01}\nfour_wire: yes", "overlap", "yes", ""),
    ],
)
def test_refusals(folder, setting, rule, at, help):
    finding = folder.only_finding(base(setting))
    assert finding.rule == rule
    assert marked(finding).startswith(at)
    assert help in finding.help


@pytest.mark.parametrize("timebase", [MS, TEN_MS, HUNDRED_MS, SECOND])
def test_every_timer_code_survives_a_round_trip_through_text(timebase):
    codec = Timer(timebase)
    spelt = [str(codec.from_code(code)) for code in range(256)]
    assert [codec.to_code(codec.parse(text)) for text in spelt] == list(range(256))
