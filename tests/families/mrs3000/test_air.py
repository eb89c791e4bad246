"""The tone receiver and the tone transmitter. Pitches and lengths are the manual's."""

import pytest

from promsmith.air.station import EVERYONE
from promsmith.signals.tones import Tone
from promsmith.signals.transmission import Transmission
from promsmith.units import Frequency
from tests.families.mrs3000.support import base

CCIR = dict(
    zip(
        "0123456789ABCDEF",
        map(
            int,
            "1981 1124 1197 1275 1358 1446 1540 1640 1747 1860 2400 930 2247 991 2110 1055".split(),
        ),
        strict=True,
    )
) | {"_": 0}
ZVEI1 = {"1": 1060, "2": 1160, "3": 1270, "4": 1400, "5": 1530}
RX, TX, OTHER = (Frequency.parse(f"{mhz} MHz") for mhz in (456, 466, 450))
UNITS = "control_units: {0: {model: cu210}, 1: {model: cu200}, 2: {model: cu200}}"
UNVERIFIED = "not verified"


def tones(symbols, length=100, system=CCIR):
    """B is the T tone, D the S tone, E the repeat tone and _ a pause."""
    return tuple(Tone(system[symbol] * 10, length) for symbol in symbols)


def long_first(symbols):
    return tones(symbols[0], 700) + tones(symbols[1:])


def channel(more=""):
    return f"channels: {{1: {{rx: 456 MHz, tx: 466 MHz, tone_scanned: yes, {more}}}}}"


def calls(*entries):
    """Each is `ADDRESS KIND TO...`."""
    split = (entry.split(maxsplit=2) for entry in entries)
    return "calls:" + "".join(f"\n  - {{address: {a}, kind: {k}, to: {to}}}" for a, k, to in split)


def telegrams(*entries):
    return "receive_telegrams:" + "".join(
        f"\n  {number}: {{call_types: icallindb, {settings}}}" for number, settings in entries
    )


def station(folder, *settings):
    return folder.compile(base(*settings)).devices["base"].station


def listening(folder, *settings):
    """A function from tones to who is reached."""
    decoder = station(folder, *settings).decoder

    def reached(sent, on=RX, answer_on=TX):
        sent = tones(sent) if isinstance(sent, str) else sent
        outcome = reached.outcome = decoder.hear(Transmission(on, "", sent, None, answer_on))
        names = " ".join(name.removeprefix("base/") for name in outcome.reached)
        return f"{names} {UNVERIFIED if outcome.has_no_other_effect is not True else ''}".strip()

    return reached


def why(reached):
    return " ".join([*reached.outcome.steps, str(reached.outcome.has_no_other_effect)])


@pytest.fixture
def desk(folder):
    return listening(folder, channel(), UNITS, calls("12345 normal cu1", "11001 normal cu2"))


def test_five_and_eleven_tone_calls_are_answered(desk):
    assert [desk(digits) for digits in ("12345", "12345B67890", "12346", "1234")] == [
        "cu1",
        "cu1",
        "",
        "",
    ]
    assert desk("12346") == ""
    assert "12346 is not in the call table" in why(desk)


def test_a_doubled_digit_needs_the_repeat_tone(desk):
    assert (desk("1E0E1"), desk("11001")) == ("cu2", "")


def test_tones_must_lie_within_their_windows(desk):
    assert [desk(tones("12345", length)) for length in (79, 80, 120, 121)] == ["", "cu1", "cu1", ""]
    assert "121 ms is outside tone length 4, 80 ms to 120 ms" in why(desk)
    firsts = [desk(tones("1", length) + tones("2345")) for length in (9, 10, 1500, 1510)]
    assert firsts == ["", "cu1", "cu1", ""]


def test_a_window_that_accepts_early_has_no_upper_end(folder):
    early = "tone_lengths: {4: {accept_early: yes}}"
    reached = listening(folder, channel(), UNITS, calls("12345 normal cu1"), early)
    assert (reached(tones("12345", 900)), reached(tones("12345", 70))) == ("cu1", "")


def test_windows_do_not_follow_the_tone_system(folder, desk):
    zvei = (channel(), UNITS, calls("12345 normal cu1"), "tone_system: zvei1")
    sent = tones("12345", 70, ZVEI1)
    assert (desk(sent), listening(folder, *zvei)(sent)) == ("", "")
    assert listening(folder, *zvei, "tone_lengths: {4: {min: 50 ms}}")(sent) == "cu1"


def test_the_channel_must_fit_the_caller(folder, desk):
    assert desk("12345", on=OTHER) == ""
    assert "channel 1 receives on 456 MHz" in why(desk)
    desk("12345", answer_on=OTHER)
    assert (desk.outcome.heard_on, desk.outcome.answers_on) == (RX, TX)
    unscanned = listening(folder, "channels: {1: {}}", UNITS, calls("12345 normal cu1"))
    assert unscanned("12345") == ""
    assert "not tone scanned" in why(unscanned)


@pytest.mark.parametrize(
    ("condition", "allowed"),
    [
        ("any", "_ 9 9E B C D"),
        ("no-marker", "_ 9 9E"),
        ("repeat-or-pause", "_ 9E"),
        ("pause", "_"),
    ],
)
def test_start_conditions(folder, condition, allowed):
    own = telegrams((5, f"preceded_by: {condition}, function: normal, tones: B1 B2 B3 B4 B5"))
    reached = listening(folder, channel(), UNITS, calls("12345 normal cu1"), own)
    assert [
        before for before in "_ 9 9E B C D".split() if reached(f"{before}12345")
    ] == allowed.split()


def test_the_callers_own_number_after_t_is_no_call(desk):
    assert desk("67890B12345") == ""
    assert "start condition" in why(desk)


def test_of_two_telegrams_the_higher_priority_wins_and_then_the_higher_number(folder):
    both = (channel(), UNITS, calls("12345 normal cu1", "12345 multiline cu2"))
    assert listening(folder, *both)("12345") == "cu2"
    raised = telegrams((5, "priority: 1, function: normal, tones: B1 B2 B3 B4 B5"))
    assert listening(folder, *both, raised)("12345") == "cu1"


def test_a_status_call_is_distinguished_from_a_normal_one_by_its_s_tone(folder):
    listed = calls("12345 normal cu1", "12345 status cu2", "54321 alarm cu0")
    reached = listening(folder, channel(), UNITS, listed)
    assert [reached(digits) for digits in ("12345", "12345D67890", "54321D67890")] == [
        "cu1",
        "cu2",
        "cu0",
    ]
    assert reached("54321") == ""


def test_wildcards(folder):
    listed = calls("321xx normal cu1", "x7x90 normal cu2", "32190 normal cu0", "32101 normal cu1")
    reached = listening(folder, channel(), UNITS, listed)
    assert [reached(digits) for digits in ("32145", "32101", "57390", "32045")] == [
        "cu1",
        "cu1",
        "cu2",
        "",
    ]
    assert reached("32190") == UNVERIFIED  # the manual leaves open which entry is taken
    assert reached("321AE") == UNVERIFIED  # and whether x takes a group tone


def test_telephone_calls_and_all_units(folder):
    listed = """
        telephone: {lac_numbers: [112]}
        calls:
          - {address: 98701, kind: telephone, dial: 1}
          - {address: 90909, kind: lac-alarm, code: 120xxxxx}
    """
    reached = listening(folder, channel(), UNITS, listed)
    assert (reached("98701"), reached("90909D12345")) == ("telephone", "lac")
    desks = "control_units: {1: {model: cu200}, 4: {model: cu200}}"
    assert listening(folder, channel(), desks, calls("12345 normal all-cus"))("12345") == "cu1 cu4"


def test_a_telegram_of_the_sites_own(folder):
    own = telegrams((4, "function: normal, tones: DATA B5 B4 B3 B2 B1 ANY(3) S1 T S1 PAUSE:E"))
    reached = listening(folder, channel(), UNITS, calls("12345 normal cu1"), own)
    assert reached("C5432137B7") == "cu1"
    for wrong in ("C1234537B7", "C5432147B7", "C5432137B8", "C5432137B79", "5432137B7"):
        assert reached(wrong) == ""


def test_a_telegram_is_not_run_past_last_init_call_or_when_empty(folder):
    own = telegrams((5, "tones: none"), (12, "function: normal, tones: B1 B2 B3 B4 B5"))
    settings = (channel(), UNITS, calls("12345 normal cu1"), own)
    assert listening(folder, *settings)("12345") == ""
    assert listening(folder, *settings, "last_init_call: 12")("12345") == "cu1"


def test_without_double_check_a_tone_before_the_call_loses_it(folder, desk):
    single = listening(
        folder, channel(), UNITS, calls("12345 normal cu1"), "double_check_calls: no"
    )
    assert (desk("9712345"), single("9712345"), single("97_12345")) == ("cu1", "", "cu1")


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        (calls("12345 alarm-transmitter cu1"), "alarm-transmitter telegram"),
        (calls("12345 normal cu1") + "\nraw: {3 01 01: 0x09}", "tone_system"),
        (calls("12345 normal cu1") + "\nraw: {3 51 09: 00 04 99}", "receive_telegrams.5"),
        ("raw_calls: [4 12345 A]", "does not describe"),
        (telegrams((4, "tones: 1 2 3")), "has no address to look up"),
    ],
)
def test_what_the_manual_does_not_tell_is_not_verified(folder, settings, reason):
    reached = listening(folder, channel(), UNITS, settings)
    assert reached("12345") == UNVERIFIED
    assert reason in why(reached)


KNOWN = {
    "tone_system": "tone_system: ccir",
    "double_check_calls": "double_check_calls: yes",
    "last_init_call": "last_init_call: 11",
    "tone_lengths.2": "tone_lengths: {2: {accept_early: no, min: 10 ms, max: 1.5 s}, "
    "4: {accept_early: no, min: 80 ms, max: 120 ms}}",
    "exists and is scanned": channel("exists: yes"),
}


@pytest.mark.parametrize("unknown", KNOWN)
def test_under_keep_a_call_that_depends_on_an_unknown_row_is_not_verified(folder, unknown):
    stated = (text for name, text in KNOWN.items() if name != unknown)
    reached = listening(folder, "unlisted: keep", calls("12345 normal cu1"), *stated)
    assert reached("12345") == UNVERIFIED
    assert unknown in why(reached)


def test_under_keep_a_call_that_the_unit_contains_may_overlap_any_listed_one(folder):
    listed = calls("12345 normal cu1", "23456 normal all-cus", "34567 normal cu1 mobile")
    reached = listening(folder, "unlisted: keep", listed, *KNOWN.values())
    assert reached("12345") == f"cu1 {UNVERIFIED}"
    assert [reached("54321"), reached("23456"), reached("12345", on=OTHER)] == [UNVERIFIED] * 3
    assert reached("34567") == f"cu1 {UNVERIFIED}"


def test_calls_to_mobiles_are_retransmitted(folder):
    listed = calls("321xx normal mobile", "32010 normal cu1 mobile-group")
    reached = listening(folder, channel("repeater_traffic: yes"), UNITS, listed)
    assert reached("32145") == ""
    (sent,) = reached.outcome.relayed
    assert (sent.frequency, sent.tones) == (TX, tones("_", 200) + tones("3", 700) + tones("2145B"))
    assert reached("32010") == "cu1"
    assert reached.outcome.relayed[0].tones == tones("_", 200) + long_first("32010")
    barred = listening(folder, channel(), UNITS, listed)
    assert (barred("32145"), barred.outcome.relayed) == ("", ())
    assert "no repeater_traffic" in why(barred)


def short_number(folder, *settings, address="12345", route=1, own=""):
    number = f"short_numbers: {{1: {{address: {address}, route: {route}}}}}"
    unit = f"control_units: {{1: {{model: cu200, {number}, {own}}}}}"
    routes = "routes: {1: 1, 71: {channel: 1, repeater_start: 7}}"
    (call,) = station(folder, unit, routes, *settings).calls
    return call


def sent_by(folder, *settings, **more):
    (transmission,) = short_number(folder, *settings, **more).transmissions
    return transmission.tones


def test_both_alternatives_prolong_the_first_tone_and_c_adds_t(folder):
    assert sent_by(folder, channel()) == tones("_", 200) + tones("1", 700) + tones("2345B")
    # The PC tool's screens show OCALLINDb as 00 01 01 00 FF B1.
    assert sent_by(folder, channel("signal_system_a: yes"))[1:] == long_first("12345")


def test_a_doubled_digit_goes_out_as_the_repeat_tone(folder):
    sent = sent_by(folder, channel("signal_system_a: yes"), address="11100")
    assert sent[1:] == long_first("1E10E")


def test_a_telegram_has_its_own_system_and_lengths(folder):
    own = (
        "transmit_telegrams: {ocallindc: {tone_system: zvei1, prolonged_tone: 2, tones: B1 B2 B3}}"
    )
    zvei = tones("1", 70, ZVEI1) + tones("2", 500, ZVEI1) + tones("3", 70, ZVEI1)
    assert sent_by(folder, channel(), own) == tones("_", 140) + zvei
    own = own.replace("tone_system: zvei1", "preamble: 1 s, prolonged_length: 2.5 s")
    expected = tones("_", 1000) + tones("1") + tones("2", 2500) + tones("3")
    assert sent_by(folder, channel(), own) == expected


def test_pauses_and_the_units_own_digits(folder):
    own = "transmit_telegrams: {ocallindc: B5 PAUSE B5 PAUSE(3) A1 A5 F}"
    sent = sent_by(folder, channel(), own, own="address: 67890")
    assert sent[1:] == tones("5") + tones("_", 200) + tones("5") + tones("_", 300) + tones("60F")
    assert "the unit's own" in short_number(folder, channel(), own).unverified[EVERYONE]


@pytest.mark.parametrize(("flag", "start"), [("no", "A7"), ("yes", "98907")])
def test_a_route_with_a_repeater_start_sends_it_first(folder, flag, start):
    starts = "transmit_telegrams: {rela: A REPEATER, relb: 9 8 9 0 REPEATER}"
    settings = (channel(f"five_tone_repeater: {flag}"), starts)
    plain = sent_by(folder, *settings)
    assert sent_by(folder, *settings, route=71) == tones("_", 200) + tones(start) + plain


def test_five_tones_of_a_repeater_start_are_not_presumed(folder):
    call = short_number(folder, channel("five_tone_repeater: yes"), route=71)
    assert "relb" in call.unverified[EVERYONE]


def test_a_telegram_may_omit_the_repeater_start(folder):
    own = "transmit_telegrams: {rela: A REPEATER, ocallindc: B1 B2}"
    assert sent_by(folder, channel(), own, route=71)[1:] == tones("12")


def test_a_group_number_goes_out_on_the_default_route_without_a_handshake(folder):
    unit = "control_units: {1: {model: cu200, default_route: 1, group_numbers: {0: 32010}}}"
    (call,) = station(folder, channel(), "routes: {1: 1}", unit).calls
    assert call.transmissions[0].tones[1:] == long_first("32010")


def test_without_a_route_only_a_single_auto_selected_channel_is_certain(folder):
    call = short_number(folder, channel("auto_select: yes"), route="none")
    assert call.transmissions[0].frequency == TX
    two = "channels: {1: {auto_select: yes}, 2: {auto_select: yes}}"
    assert "channel 1 or 2" in short_number(folder, two, route="none").unverified[EVERYONE]


def test_a_dead_route_sends_nothing(folder):
    call = short_number(folder, "allow: [dead-route]")
    assert (call.transmissions, call.withheld) == ((), {EVERYONE: "route 1 leads to no channel"})


SENDING = (channel("exists: yes, signal_system_a: no"), "tone_system: ccir")


@pytest.mark.parametrize(
    ("settings", "route", "unknown"),
    [
        (SENDING, 5, "route 5"),
        (SENDING, 71, "five_tone_repeater"),
        (SENDING[:1], 1, "tone_system"),
        (SENDING[1:], 1, "channel 1"),
        ((channel("exists: yes"), SENDING[1]), 1, "signal_system_a"),
        ((*SENDING, "transmit_telegrams: {ocallindc: B1 B2}"), 1, "ocallindc"),
    ],
)
def test_under_keep_nothing_is_sent_on_a_guess(folder, settings, route, unknown):
    call = short_number(folder, "unlisted: keep", *settings, route=route)
    assert call.transmissions == ()
    assert unknown in call.unverified[EVERYONE]


def test_under_keep_a_call_on_known_rows_is_sent(folder):
    assert sent_by(folder, "unlisted: keep", *SENDING) == sent_by(folder, channel())


@pytest.mark.parametrize("reaches", ["base/cu1", "base/cu2"])
def test_an_expectation_on_unknown_rows_neither_passes_nor_fails(folder, reaches):
    van = """  van:
    {type: alcatel420, head: keypad, tone_system: ccir, band: uhf, step: 12.5 kHz, id: 32101,
     rx_offset: -21.4 MHz, channels: {0: 406 MHz}, lines: {0: {call: 12345, channel: 0}}}
"""
    site = base("unlisted: keep", calls("12345 normal cu1")) + van
    expect = f"expect: [{{from: van, line: 0, reaches: [{reaches}]}}]"
    assert folder.rules(site + expect) == ["not-verified"]
