"""What a line sends and what a radio answers. Pitches are in tenths of a hertz."""

import pytest

from promsmith.air.station import EVERYONE
from tests.families.alcatel420.radios import (
    NO_SELECTIVE_CALL,
    RELAY_IN_LINES,
    compiled,
    lines,
    site,
)

CCIR = dict(
    zip(
        "0123456789GR",
        (1981, 1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 2400, 2110),
        strict=True,
    )
)
ZVEI1 = {"0": 2400, "1": 1060, "R": 2600}
ZVEI2 = {"0": 2400, "1": 1060, "R": 970}
RELAY = "relays: {20: 45678}\nlines: {0: {relay: 20}}\n"


def tones(symbols, hertz=CCIR, length=100):
    return [(hertz[symbol] * 10, length) for symbol in symbols]


def carrier(length):
    return [(0, length)]


def call(folder, changes, line=0):
    return compiled(folder, changes).station.calls[line]


def sent(folder, changes, line=0):
    [transmission] = call(folder, changes, line).transmissions
    return [(tone.pitch, tone.length) for tone in transmission.tones]


def test_a_call_follows_the_carrier_and_repeats_with_r(folder):
    assert sent(folder, "") == carrier(240) + tones("1R0R1")


@pytest.mark.parametrize(("system", "hertz"), [("zvei1", ZVEI1), ("zvei2", ZVEI2)])
def test_zvei_tones_last_70_ms(folder, system, hertz):
    assert sent(folder, f"tone_system: {system}") == carrier(240) + tones("1R0R1", hertz, 70)


def test_the_order_is_relay_own_called(folder):
    assert sent(folder, RELAY + "options: {send_id: yes}") == [
        *(carrier(240) + tones("45678")),
        *(carrier(350) + tones("32101")),
        *(carrier(350) + tones("1R0R1")),
    ]


def test_the_called_number_may_come_first_and_the_gaps_be_set(folder):
    radio = """
        options: {send_id: yes, called_number_first: yes, relay_in_lines: yes}
        timers: {carrier_before_call: 0 ms, carrier_between_sequences: 50 ms}
        lines: {0: {relay: 45678}}
    """
    assert sent(folder, radio) == (
        tones("45678") + carrier(50) + tones("1R0R1") + carrier(50) + tones("32101")
    )


def test_a_relay_of_five_zeros_is_still_sent(folder):
    assert sent(folder, RELAY_IN_LINES + "lines: {0: {relay: 00000}}")[1:6] == tones("0R0R0")


@pytest.mark.parametrize(("tone", "symbols"), [("G", "120GR"), ("9", "1209R"), ("0", "120R0")])
def test_g_goes_out_as_the_group_tone(folder, tone, symbols):
    radio = f"group_call: {{tone: {tone}}}\nlines: {{0: {{call: 120GG}}}}"
    assert sent(folder, radio)[1:] == tones(symbols)


def test_diva_sends_its_timer_and_rally_tone_after_the_relay(folder):
    assert sent(folder, RELAY + "diva: {sync: rally-tone}") == [
        *(carrier(240) + tones("45678")),
        *(carrier(350) + carrier(1800) + tones("9", length=200)),
        *(carrier(350) + tones("1R0R1")),
    ]


def test_diva_with_a_carrier_sends_no_rally_tone(folder):
    assert sent(folder, "diva: {enabled: yes}") == carrier(240) + carrier(2400) + tones("1R0R1")


def test_a_telephone_line_dials_prefix_and_number(folder):
    radio = "options: {dtmf: yes}\nlines: {0: {prefix: 0, telephone: 112}}"
    assert call(folder, radio).transmissions[0].summary == "CCIR 11001, then DTMF 0112"


def test_a_line_calls_on_its_channel_or_else_on_that_of_line_0(folder):
    radio = """
        channels: {1: {tx: 456 MHz, rx: 466 MHz}}
        modifiable: {channel_length: 1}
        lines: {1: {call: 11002, channel: 1}, 2: {call: 11003}}
    """
    calls = compiled(folder, radio).station.calls
    assert [
        (call.transmissions[0].frequency, call.transmissions[0].answer_on) for call in calls
    ] == [
        (406_000_000, 406_000_000),
        (456_000_000, 466_000_000),
        (406_000_000, 406_000_000),
    ]


def test_a_receive_only_channel_sends_nothing(folder):
    silent = call(folder, "channels: {0: {rx: 406 MHz}}\nallow: unheard-line")
    assert not silent.transmissions
    assert "no transmit frequency" in silent.withheld[EVERYONE]


def test_forbidden_and_uncounted_lines_make_no_call(folder):
    radio = (
        lines(4).replace("11001,", "11001, kind: forbidden,") + "line_count: 3\nallow: line-count"
    )
    assert [call.key for call in compiled(folder, radio).station.calls] == ["0", "2"]


def test_a_radio_without_selective_call_neither_calls_nor_answers(folder):
    station = compiled(folder, NO_SELECTIVE_CALL).station
    assert (len(station.calls), len(station.receivers), len(station.channels)) == (0, 0, 1)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ("timers: {tone_length_code: 7}", "tone_length_code"),
        ("raw: {0x479: 0xFF}", "tone_length_code"),
        ("tone_system: ccir-zvei2\nlines: {0: {standard_code: 1}}", "standard_code"),
        ("lines: {0: {relay: 20}}\nallow: undefined-reference", "relay 20"),
        ("raw: {0x464.3-1: 7}", "tone_system"),
        ("raw: {0x564: 0C 0C}", "lines.0.relay"),
        ("raw: {0x47D: 0x0F}\nlines: {0: {call: 1100G}}", "group_call.tone"),
        ("raw: {0x488: 0xFF}\ndiva: {sync: rally-tone}", "rally tone"),
    ],
)
def test_what_cannot_be_known_is_not_verified(folder, changes, why):
    unknown = call(folder, changes)
    assert not unknown.transmissions
    assert why in unknown.unverified[EVERYONE]


@pytest.mark.parametrize(
    ("number", "callee", "answers"),
    [
        ("45001", "", True),
        ("45002", "", False),
        ("4500G", "", False),
        ("4500G", "group_call: {places: [4, 5]}", True),
        ("450GG", "group_call: {places: [4, 5]}", True),
        ("45GGG", "group_call: {places: [4, 5]}", False),
        ("4500G", "group_call: {places: [5], tone: 9}", False),
        ("45009", "group_call: {places: [5], tone: 9}", True),
        ("45001", "tone_system: zvei1", False),
        ("45001", "tone_system: ccir-zvei2", True),
        ("45001", "channels: {0: 407 MHz}", False),
        ("45001", "timers: {longest_received_tone: 90 ms}", False),
        ("45001", "raw: {0x530: 05 0F 09 0F 09 0F 09 0F 09 0F 13 08}", False),
        ("45001", "raw: {0x464.3-1: 7}", False),
    ],
)
def test_who_answers(folder, number, callee, answers):
    other = f"  other: {{extends: plain, id: 45001, {callee}}}\n"
    coverage = folder.compile(site(f"lines: {{0: {{call: {number}}}}}") + other).coverage
    [delivery] = [delivery for delivery in coverage.deliveries if delivery.call.sender == "unit"]
    assert delivery.is_heard == answers
