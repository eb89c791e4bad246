"""What the manual asks of a base, besides the right tones, before a call is proved."""

import json

import pytest

from promsmith.signals.transmission import Transmission
from tests.families.mrs3000.support import prose
from tests.families.mrs3000.test_air import RX, TX, UNITS, calls, channel, station, tones
from tests.samples import BASE, RADIO, changed
from tests.support import marked, shared_file, site_of

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
IN, OUT = "van, line: 0, reaches: [base/cu1]", "base/cu1, short_number: 1, reaches: [van]"
CAR = changed(RADIO, "32101", "32102")
DIAL = "{address: 98701, kind: telephone, dial: 112}"


def site(base, *entries, call="11001", **more):
    text = site_of(van=changed(RADIO, "11001", call), base=base, **more)
    return text + "expect:\n" + "".join(f"  - {{from: {entry}}}\n" for entry in entries)


def with_calls(*entries, base=BASE):
    return base + "".join(f"  - {entry}\n" for entry in entries)


def with_unit_0(settings="", base=BASE):
    return changed(base, "control_units:", f"control_units:\n  0: {{model: cu210, {settings}}}")


def with_channels(first, *others):
    more = "".join(f"\n  {number}: {{{channel}}}" for number, channel in enumerate(others, 2))
    return changed(BASE, "tx: 466.0125 MHz}", f"tx: 466.0125 MHz, {first}}}{more}")


@pytest.mark.parametrize(
    ("case", "verdicts", "rules"),
    [
        ("cu0-both", [UNSURE] * 3, {"desk-and-telephone", "not-verified"}),
        ("repeater-off", [UNSURE], {"not-verified"}),
        ("call-type", [FAILED], {"expectation"}),
        ("adr3", [UNSURE], {"not-verified"}),
        ("same-pattern", [UNSURE] * 2, {"same-pattern", "not-verified"}),
        ("group-no-beep", [PROVED], {"silent-group-call"}),
        ("shadow", [], {"shadowed-call"}),
        ("scan", [UNSURE], {"not-verified"}),
    ],
)
def test_the_reference_cases(folder, case, verdicts, rules):
    text = shared_file(f"cases/faults/mrs3000/{case}.yaml").read_text()
    assert (folder.verdicts(text), set(folder.rules(text))) == (verdicts, rules)


TO_TELEPHONE = "van, line: 0, reaches: [base/telephone], dials: 112"


@pytest.mark.parametrize(
    ("unit", "more", "verdict"),
    [
        ("address: 11009, dtmf_out: yes", [], PROVED),
        ("", ["{address: 11009, kind: normal, to: [cu0]}"], UNSURE),
        ("", ["{address: 11009, kind: multiline, to: [cu1, cu0]}"], UNSURE),
        ("short_numbers: {1: {address: 32101, route: 1}}", [], UNSURE),
        ("default_route: 1, group_numbers: {1: 32101}", [], UNSURE),
    ],
)
def test_the_telephone_needs_unit_0_for_itself(folder, unit, more, verdict):
    text = site(with_calls(DIAL, *more, base=with_unit_0(unit)), TO_TELEPHONE, call="98701")
    assert folder.verdicts(text) == [verdict]
    assert folder.rules(text) == (
        [] if verdict == PROVED else ["desk-and-telephone", "not-verified"]
    )


@pytest.mark.parametrize(
    ("more", "verdict"),
    [("", PROVED), (f"  - {DIAL}", UNSURE), ("telephone: {automatic_call: 32101}", UNSURE)],
)
def test_unit_0_is_a_desk_unless_the_telephone_needs_it(folder, more, verdict):
    base = with_unit_0("short_numbers: {1: {address: 32101, route: 1}}")
    base = with_calls("{address: 11009, kind: normal, to: [cu0]}", base=base) + more
    claims = (IN.replace("cu1", "cu0"), OUT.replace("cu1", "cu0"), OUT)
    assert folder.verdicts(site(base, *claims, call="11009")) == [verdict, verdict, PROVED]


def test_a_proved_telephone_call_names_the_mode_that_it_needs(folder):
    files = folder.build(site(with_calls(DIAL, base=with_unit_0()), TO_TELEPHONE, call="98701"))
    mode = "automatic telephone connection at base/cu0"
    assert f"needs {mode}" in prose(files["site.prt"])
    assert json.loads(files["manifest.json"])["expected"][0]["needs"] == [mode]


@pytest.mark.parametrize(
    ("settings", "verdicts"),
    [
        ("repeater_at_start: yes", [PROVED, FAILED, FAILED]),
        ("repeater_at_start: no", [UNSURE, UNSURE, FAILED]),
        ("", [UNSURE, UNSURE, FAILED]),
        ("repeater_at_start: yes\ntimers: {max_repeat_time: 0 s}", [UNSURE, UNSURE, FAILED]),
    ],
)
def test_only_the_mobiles_part_of_a_call_waits_for_the_repeater(folder, settings, verdicts):
    both = "{address: 32102, kind: normal, to: [cu1, mobile-group]}"
    base = with_calls(both, base=with_channels("repeater_traffic: yes")) + settings
    claims = (
        f"van, line: 0, reaches: [{reached}]" for reached in ("base/cu1, car", "base/cu1", "car")
    )
    assert folder.verdicts(site(base, *claims, call="32102", car=CAR)) == verdicts


def telegram(number, call_type, shape="B1:2 B2 B3 B4 B5", more=""):
    settings = f"call_types: {call_type}, function: normal, tones: {shape}, {more}"
    return f"receive_telegrams: {{{number}: {{{settings}}}}}\n"


@pytest.mark.parametrize(
    ("call_types", "verdict"),
    [
        ("icallinda icallindb", PROVED),
        ("discon discon-rel teldig stat-ack 0x09 rcptcall-ack busy-tone 0x1F", FAILED),
        ("statreq call-et ocallindc callstat 0x03", UNSURE),
    ],
)
def test_only_some_call_types_ring(folder, call_types, verdict):
    for call_type in call_types.split():
        assert folder.verdicts(site(BASE + telegram(5, call_type), IN)) == [verdict], call_type


def test_a_telegram_that_rings_nobody_takes_the_call_only_if_it_wins(folder):
    assert folder.verdicts(site(BASE + telegram(4, "discon"), IN)) == [PROVED]
    raised = telegram(4, "discon", more="priority: 1")
    assert folder.verdicts(site(BASE + raised, IN)) == [FAILED]


@pytest.mark.parametrize(
    ("address", "own", "verdict"),
    [
        ("345", "", UNSURE),
        ("123", "", UNSURE),
        ("1234567", "", UNSURE),
        ("345", telegram(5, "icallindb"), UNSURE),
        ("345", telegram(5, "icallindb", "1:2 2 B1 B2 B3"), PROVED),
        ("346", telegram(5, "icallindb", "1:2 2 B1 B2 B3"), FAILED),
    ],
)
def test_a_telegram_is_not_adjusted_to_the_call_table(folder, address, own, verdict):
    base = BASE.partition("calls:")[0] + own + calls(f"{address} normal cu1")
    base += f"\ncall_table: {{address_digits: {len(address)}}}"
    assert folder.verdicts(site(base, IN, call="12345")) == [verdict]


OTHER = "rx: 456.1 MHz, tx: 466.1 MHz"


@pytest.mark.parametrize(
    ("second", "verdict"),
    [
        (f"{OTHER}, rx_pattern: 2, tx_pattern: 2", PROVED),
        (f"{OTHER}, rx_pattern: 1, tx_pattern: 2", UNSURE),
        (f"{OTHER}, rx_pattern: 2, tx_pattern: 1", UNSURE),
        (f"{OTHER}, rx_pattern: 1, tx_pattern: 1, exists: no", PROVED),
        ("rx: 456.0125 MHz, tx: 466.1 MHz, rx_pattern: 1, tx_pattern: 2", PROVED),
        ("rx_pattern: 1, tx_pattern: 1", PROVED),
    ],
)
def test_one_pattern_selects_one_frequency(folder, second, verdict):
    text = site(with_channels("rx_pattern: 1, tx_pattern: 1", second), IN, OUT)
    assert folder.verdicts(text) == [verdict] * 2
    assert ("same-pattern" in folder.rules(text)) == (verdict == UNSURE)


def test_a_channel_without_frequencies_has_those_of_its_pattern(folder):
    base = changed(BASE, "rx: 456.0125 MHz, tx: 466.0125 MHz}", "PATTERNS}\n  2: {OTHER, PATTERNS}")
    base = base.replace("PATTERNS", "rx_pattern: 1, tx_pattern: 1").replace("OTHER", OTHER)
    assert folder.verdicts(site(base, IN, OUT)) == [FAILED, FAILED]


@pytest.mark.parametrize(
    ("second", "settings", "verdict"),
    [
        ("", "timers: {scan_tone_time: 1.2 s}", PROVED),
        ("tone_scanned: yes", "", UNSURE),
        # A tone of 100 ms leaves the 10 ms that tone length 2 needs after a round of 90 ms.
        ("tone_scanned: yes", "timers: {scan_tone_time: 45 ms}", PROVED),
        ("tone_scanned: yes", "timers: {scan_tone_time: 46 ms}", UNSURE),
        (
            "tone_scanned: yes",
            "timers: {scan_tone_time: 25 ms}\ntone_lengths: {2: {min: 60 ms}}",
            UNSURE,
        ),
        ("open_traffic: yes", "", UNSURE),
        ("open_traffic: yes", "timers: {ot_scan_debounce_time: 10 ms}", PROVED),
        ("open_traffic: yes", "max_tot_ot_channels: 0", PROVED),
    ],
)
def test_the_first_tone_must_outlast_a_round_of_the_scan(folder, second, settings, verdict):
    base = with_channels("", f"{OTHER}, {second}") + settings
    text = site(base, IN, OUT, IN.replace("cu1", "cu2"))
    assert folder.verdicts(text) == [verdict, PROVED, FAILED]


def test_a_long_first_tone_waits_for_the_scan(folder):
    two = channel().removesuffix("}") + ", 2: {tone_scanned: yes, rx: 450 MHz}}"
    decoder = station(folder, two, UNITS, calls("12345 normal cu1")).decoder
    long, too_long, lost = (
        decoder.hear(Transmission(RX, "", tones("1", length) + tones("2345"), None, TX))
        for length in (700, 1600, 1700)
    )
    assert (long.reached, long.is_sure) == (["base/cu1"], True)
    # Tone length 2 ends at 1.5 s, but the scan may miss 160 ms of the tone.
    assert "reaches the tones late" in too_long.has_no_other_effect.why
    assert (lost.reached, lost.has_no_other_effect) == ((), True)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ("kind: normal, to: [cu1, cu2]", "write 'kind: multiline'"),
        ("kind: normal, to: [all-cus]", "write 'kind: multiline'"),
        ("kind: normal, to: [cu1, mobile-group]", "an address of their own"),
        ("kind: multiline, to: [cu1, cu2]", None),
    ],
)
def test_units_do_not_beep_at_a_group_call(folder, call, advice):
    base = with_calls(f"{{address: 11000, {call}}}")
    vans = {name: radio.replace("11001", "11000") for name, radio in (("van", RADIO), ("car", CAR))}
    found = folder.findings(site_of(**vans, base=base))
    assert [finding.rule for finding in found] == (["silent-group-call"] if advice else [])
    for finding in found:
        assert (marked(finding), "11000" in finding.source_line) == ("normal", True)
        assert advice in finding.help


@pytest.mark.parametrize(
    ("listed", "own", "shadowed"),
    [
        (["12345 normal cu1", "12345 multiline cu2"], "", ["12345"]),
        (["1234x normal cu1", "123xx multiline cu2"], "", ["1234x"]),
        (["1234x normal cu1", *(f"1234{n} multiline cu2" for n in range(10))], "", ["1234x"]),
        (["1234x normal cu1", *(f"1234{n} multiline cu2" for n in range(9))], "", []),
        (["12345 normal cu1", "12345 status cu2"], "", []),
        (["12345 status cu1", "1xxxx alarm cu2"], "", ["12345"]),
        (["12345 normal cu1", "1234x multiline cu2"], telegram(5, "icallindb"), []),
        (
            ["12345 normal cu1", "1234x multiline cu2"],
            telegram(5, "icallindb", more="preceded_by: pause"),
            ["12345"],
        ),
        (
            ["12345 normal cu1", "1234x multiline cu2"],
            telegram(5, "icallindb", more="preceded_by: pause, priority: 1"),
            [],
        ),
    ],
)
def test_a_call_is_shadowed_only_if_it_can_never_win(folder, listed, own, shadowed):
    found = folder.findings(site_of(base=f"type: mrs3000\n{UNITS}\n{own}{calls(*listed)}"))
    assert [(finding.rule, marked(finding)) for finding in found] == [
        ("shadowed-call", address) for address in shadowed
    ]


def test_the_trace_of_a_shadowed_call_names_what_it_loses_to(folder):
    base = with_calls("{address: 1100x, kind: multiline, to: [cu2]}")
    (failure,) = (
        finding for finding in folder.findings(site(base, IN)) if finding.rule == "expectation"
    )
    assert "base: this call wins over the normal call 11001" in failure.notes


@pytest.mark.parametrize(
    ("timer", "verdicts"),
    [
        ("inc_call_wait_time", [UNSURE, PROVED]),
        ("max_conv_time", [UNSURE, UNSURE]),
        ("max_tx_time", [UNSURE, UNSURE]),
        ("wait_ack_time", [PROVED, UNSURE]),
        ("max_repeat_time", [PROVED, PROVED]),
    ],
)
def test_a_timer_of_0_puts_in_doubt_the_calls_that_need_it(folder, timer, verdicts):
    base = with_channels("ack_required: yes") + f"timers: {{{timer}: 0 s}}\nallow: [no-time]"
    text = changed(
        site(base, IN, OUT), "id: 32101", "id: 32101\n    options: {send_call_return: yes}"
    )
    assert folder.verdicts(text) == verdicts
