"""The air model, with one fault planted at a time."""

import pytest

from promsmith.air.conditions import Conditions
from promsmith.air.pagers import Pagers
from promsmith.air.station import TonePager
from promsmith.signals.tones import USUAL_TOLERANCE, Tone
from tests.samples import BASE, RADIO, TERMINAL, WHOLE, changed, fleet
from tests.support import HOSPITAL, marked, site_of

OTHER_TERMINAL = """\
  annex:
    type: page-center
    pagers:
      7: {name: Visitor, format: pocsag512, function: tone, capcode: 29111}
expect:"""


def test_the_sample_and_the_hospital_are_proved(folder):
    assert [verdict.result for verdict in folder.compile(WHOLE).coverage.verdicts] == ["proved"] * 3
    assert folder.run("check", HOSPITAL, "--strict").code == 0


@pytest.mark.parametrize(
    ("old", "new", "message", "steps"),
    [
        pytest.param(
            "band: uhf",
            "band: uhf\n    tone_system: zvei1",
            "van line 0 (DISPATCH) does not reach base/cu1",
            ["sent: ZVEI1 11001 on 456.0125 MHz", "channel 1 is set to CCIR and hears"],
            id="wrong tone system",
        ),
        pytest.param(
            "tone_system: ccir",
            "tone_lengths: {4: {min: 50 ms, max: 90 ms}}",
            "does not reach base/cu1",
            [
                "is set to CCIR and hears 11001",
                "a tone of 100 ms is outside tone length 4, 50 ms to 90 ms",
            ],
            id="wrong windows",
        ),
        pytest.param(
            "tx: 456.0125 MHz",
            "tx: 456.025 MHz",
            "does not reach base/cu1",
            ["sent: CCIR 11001 on 456.025 MHz", "channel 1 receives on 456.0125 MHz"],
            id="wrong frequency",
        ),
        pytest.param(
            "rx: 466.0125 MHz",
            "rx: 466.025 MHz",
            "does not reach van",
            ["it listens on 466.025 MHz, not on 466.0125 MHz"],
            id="wrong frequency back",
        ),
        pytest.param(
            "tone_scanned: yes",
            "tone_scanned: no",
            "does not reach base/cu1",
            ["channel 1 is not tone scanned"],
            id="unscanned channel",
        ),
        pytest.param(
            "to: [cu1]",
            "to: [cu2]",
            "does not reach base/cu1, and reaches base/cu2",
            ["accepts 11001 as normal: cu2", "unexpected: the call goes to base/cu2"],
            id="wrong destination",
        ),
        pytest.param(
            "call: 11001",
            "call: 11007",
            "does not reach base/cu1",
            ["11007 is not in the call table"],
            id="unlisted address",
        ),
        pytest.param(
            "address: 32101",
            "address: 32110",
            "does not reach van",
            ["its number is CCIR 32101, but it decodes 32110"],
            id="wrong short number",
        ),
        pytest.param(
            "1924589}",
            "1924589, active: no}",
            "paging page 900 (Code blue) does not reach paging/3 (Porter)",
            ["sent: POCSAG 512 to capcode 29111", "lost: paging/3 (Porter): pager 3 is inactive"],
            id="inactive member",
        ),
        pytest.param(
            "expect:",
            OTHER_TERMINAL,
            "also reaches annex/7 (Visitor)",
            ["unexpected: annex/7 (Visitor) also listens on capcode 29111"],
            id="another pager on the capcode",
        ),
    ],
)
def test_a_planted_fault_fails_with_its_trace(folder, old, new, message, steps):
    failures = [
        finding
        for finding in folder.findings(changed(WHOLE, old, new))
        if finding.rule == "expectation"
    ]
    failure = next(failure for failure in failures if message in failure.message)
    assert failure.severity == "error"
    assert failure.source_line.lstrip().startswith("- {from:")
    assert [step for step in steps if step not in "\n".join(failure.notes)] == []


def test_an_inactive_pager_still_hears(folder):
    text = changed(WHOLE, "expect:", OTHER_TERMINAL.replace("29111}", "29111, active: no}"))
    assert "expectation" in folder.rules(text)


def test_a_pager_on_another_frequency_or_rate_does_not_hear(folder):
    text = changed(WHOLE, "people-finder", "people-finder\n    frequency: 462.85 MHz")
    assert "expectation" in folder.rules(changed(text, "expect:", OTHER_TERMINAL))
    elsewhere = OTHER_TERMINAL.replace("page-center", "page-center\n    frequency: 464.5 MHz")
    assert folder.rules(changed(text, "expect:", elsewhere)) == []
    faster = OTHER_TERMINAL.replace("pocsag512", "pocsag1200")
    assert folder.rules(changed(text, "expect:", faster)) == ["shared-capcode"]


@pytest.mark.parametrize(
    ("old", "new", "rule", "at"),
    [
        ("from: van", "from: vann", "undefined-reference", "vann"),
        ("from: base/cu1", "from: base", "undefined-reference", "base"),
        ("line: 0", "line: 5", "undefined-reference", "5"),
        ("paging/3]", "paging/33]", "undefined-reference", "paging/33"),
        ("line: 0", "line: 0, page: 1", "conflicting-keys", "{"),
    ],
)
def test_a_fault_in_an_expectation(folder, old, new, rule, at):
    finding = folder.only_finding(changed(WHOLE, old, new))
    assert (finding.rule, marked(finding)) == (rule, at)


def test_a_call_may_be_expected_by_name_or_to_reach_nobody(folder):
    text = changed(WHOLE, "line: 0", "line: dispatch").replace("page: 900", "page: Code blue")
    text = changed(text, "durations: [1 s, 3 s]", "durations: [1 s, 3 s], active: no")
    site = folder.compile(text + "  - {from: paging, page: 04, reaches: []}\n")
    assert [verdict.result for verdict in site.coverage.verdicts] == ["proved"] * 4


def with_pager(settings, **more):
    return site_of(paging=changed(TERMINAL, "groups:", f"  5: {{{settings}}}\ngroups:"), **more)


def pocsag(capcode):
    return with_pager(f"format: pocsag512, function: tone, capcode: {capcode}")


def tones(first, second):
    return with_pager(
        f"format: two-tone, function: tone, tones: [{first} Hz, {second} Hz], durations: [1 s, 3 s]"
    )


def one_tone(hertz, length):
    return with_pager(
        f"format: one-tone, function: tone, tones: [{hertz} Hz], durations: [{length}]"
    )


@pytest.mark.parametrize(
    ("text", "rule", "severity", "said"),
    [
        (pocsag(2007664), "reserved-capcode", "error", "idle word"),
        (pocsag(2007671), "reserved-capcode", "error", "idle word"),
        (pocsag(2045056), "reserved-capcode", "error", "sync word"),
        (pocsag(7), "low-capcode", "warning", "capcode 7"),
        (pocsag(29111), "shared-capcode", "warning", "paging/5 and paging/2 (Ward 2)"),
        (
            tones(679.9, 427.3),
            "close-tones",
            "warning",
            "paging/5 and paging/4 have tones within 1.5 %",
        ),
        (
            one_tone(433.7, "8 s"),
            "tripped-pager",
            "warning",
            "433.7 Hz for 8 s, which also alerts paging/4",
        ),
        (
            site_of(a=RADIO, b=RADIO, base=BASE),
            "same-identity",
            "error",
            "b and a have the same number",
        ),
        (
            site_of(van=changed(RADIO, "11001", "11007"), base=BASE),
            "unheard-line",
            "warning",
            "line 0 reaches nothing",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_found_with_no_expect_at_all(folder, text, rule, severity, said):
    finding = folder.only_finding(text)
    assert (finding.rule, finding.severity) == (rule, severity)
    assert said in finding.message
    allowing = text.replace("    type:", f"    allow: [{rule}]\n    type:", 1)
    assert folder.findings(allowing) == []


@pytest.mark.parametrize(
    "text",
    [
        pocsag(8),
        pocsag(2007663),
        pocsag(2007672),
        tones(680.2, 433.7),
        tones(433.7, 669.9),
        one_tone(500, "8 s"),
    ],
)
def test_near_misses_are_no_faults(folder, text):
    assert folder.findings(text) == []


def test_the_tolerance_is_adjustable(folder):
    assert folder.rules(tones(685, 433.7) + "tone_tolerance: 3 %\n") == ["close-tones"]
    assert folder.rules(tones(675, 433.7) + "tone_tolerance: 0.5 %\n") == []


def test_a_consoles_page_rings_a_terminals_pager(folder):
    console = (
        "type: commandplus\ndurations: [1 s, 2 s]\npages: {crew: {plan: quickcall2, capcode: 635}}"
    )
    text = site_of(paging=TERMINAL, console=console)
    assert folder.rules(text + "expect: [{from: console, page: crew, reaches: [paging/4]}]") == []


def test_what_cannot_be_modelled_is_never_passed(folder):
    text = with_pager("format: two-tone, function: tone, capcode: 120")
    report = folder.build(text)["site.prt"].decode()
    assert "paging page 5 to paging/5: the pager's tones are in the terminal's own plan" in report
    expected = text + "expect: [{from: paging, page: 5, reaches: [paging/5]}]"
    assert folder.rules(expected) == ["not-verified"]
    assert "0 of 1 expected calls proved" in folder.run("check", "site.yaml").out
    assert folder.run("check", "site.yaml", "--strict").code == 1


def test_a_lone_radios_lines_are_not_verified(folder):
    report = folder.build(site_of(van=RADIO))["site.prt"].decode()
    assert "nothing else at this site listens" in report


def test_a_group_tone_reaches_the_others_but_not_the_sender(folder):
    simplex = changed(RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "457 MHz")
    text = fleet(11, changed(simplex, "11001", "3210G") + "group_call: {places: [5]}")
    others = ", ".join(f"van-{number}" for number in range(2, 10))
    assert folder.rules(text + f"expect: [{{from: van-1, line: 0, reaches: [{others}]}}]") == []
    report = " ".join(folder.build(text)["site.prt"].decode().split())
    assert "van-1 to van-11 line 0 (DISPATCH) van-1 to van-9" in report


def test_a_groups_airtime(folder):
    """Each page is 576 bits of preamble and 544 a batch; 20 digits are 4 words and need an idle.

    Capcode 29111 is in frame 7 and takes two batches at 512 baud: 3.25 s. Capcode 1924589 is in
    frame 5, which leaves just enough of one batch at 1200 baud: 0.93 s.
    """
    report = folder.build(WHOLE)["site.prt"].decode()
    assert "paging page 900 (Code blue) 2 4.2 s" in " ".join(report.split())


def outcome(folder, text, call, reaches):
    """The rules that an expectation breaks."""
    found = folder.rules(f"{text}expect: [{{from: {call}, reaches: [{reaches}]}}]")
    return [rule for rule in found if rule in ("expectation", "not-verified")]


def test_a_channel_that_states_the_frequency_is_the_one(folder):
    base = changed(BASE, "tone_scanned: yes", "tone_scanned: no")
    base = changed(base, "routes:", "  2: {tone_scanned: yes}\nroutes:")
    assert outcome(folder, site_of(van=RADIO, base=base), "van, line: 0", "base/cu1") == [
        "expectation"
    ]


def test_channels_that_may_both_take_a_call_and_differ(folder):
    channels = (
        "  1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}\n  2: {tone_scanned: yes}\n"
    )
    base = (
        f"type: mrs3000\nchannels:\n{channels}calls: [{{address: 11001, kind: normal, to: mobile}}]"
    )
    text = site_of(van=RADIO, car=changed(RADIO, "32101", "11001"), base=base)
    assert outcome(folder, text, "van, line: 0", "car") == ["not-verified"]


def test_a_second_base_rings_although_its_answer_is_not_heard(folder):
    text = site_of(van=RADIO, base=BASE, other=changed(BASE, "tx: 466.0125", "tx: 467"))
    assert outcome(folder, text, "van, line: 0", "base/cu1") == ["expectation"]
    assert outcome(folder, text, "van, line: 0", "base/cu1, other/cu1") == ["expectation"]


def test_bases_that_relay_each_other_come_to_an_end(folder):
    base = (
        "type: mrs3000\nchannels: {1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}}\n"
        "calls: [{address: 11001, kind: normal, to: mobile}]"
    )
    site = folder.compile(site_of(van=RADIO, **{f"base{n}": base for n in range(12)}))
    assert len(site.coverage.deliveries[0].sent) == 2


@pytest.mark.parametrize("reaches", ["", "car"])
def test_a_radio_of_unknown_tones_may_or_may_not_answer(folder, reaches):
    van = changed(RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "457 MHz")
    text = site_of(van=van, car=changed(van, "32101", "11001") + "raw: {0x464.3-1: 7}")
    assert outcome(folder, text, "van, line: 0", reaches) == ["not-verified"]


def test_a_group_within_a_group_is_not_verified(folder):
    text = site_of(paging=TERMINAL + "  2: {pager: 901, function: tone, members: [4, 900]}")
    everyone = "paging/2, paging/3, paging/4"
    assert outcome(folder, text, "paging, page: 901", everyone) == ["not-verified"]


def test_what_is_unknown_excuses_no_certain_failure(folder):
    kept = site_of(van=RADIO, paging=TERMINAL, base="type: mrs3000\nunlisted: keep")
    assert outcome(folder, kept, "van, line: 0", "paging/2") == ["expectation"]
    own = "format: two-tone, function: tone, capcode: 120"
    assert outcome(folder, with_pager(f"{own}, active: no"), "paging, page: 5", "paging/5") == [
        "expectation"
    ]
    elsewhere = with_pager(f"{own}, frequency: 150 MHz").replace(
        "pagers:", "frequency: 470 MHz\n    pagers:"
    )
    assert outcome(folder, elsewhere, "paging, page: 5", "paging/5") == ["expectation"]


def test_two_pagers_with_one_of_the_terminals_own_codes(folder):
    own = "format: two-tone, function: tone, capcode: 120"
    text = with_pager(f"{own}}}\n  6: {{{own}")
    assert folder.rules(text) == ["shared-capcode"]
    assert outcome(folder, text, "paging, page: 5", "paging/5") == ["expectation"]
    assert outcome(folder, text, "paging, page: 5", "paging/5, paging/6") == ["not-verified"]


def test_a_consoles_same_tone_page_is_not_verified(folder):
    page = "{plan: quickcall2, capcode: 111, same_tone: group-call}"
    text = site_of(console=f"type: commandplus\ndurations: [1 s, 3 s]\npages: {{all: {page}}}")
    assert outcome(folder, text, "console, page: all", "") == ["not-verified"]


def test_a_pager_that_does_not_hear_its_own_page(folder):
    finding = folder.only_finding(tones(1000, 1000))
    assert finding.rule == "unheard-page"
    assert "its two tones are the same" in finding.notes[-1]


def test_the_site_report_names_what_its_proofs_assume(folder):
    report = " ".join(folder.build(WHOLE)["site.prt"].decode().split())
    assert "Inferred: receiver telegrams that the site does not define" in report


@pytest.mark.parametrize(("length", "alerts"), [(4999, False), (5000, True)])
def test_a_two_tone_pager_alerts_on_its_second_tone_from_five_seconds(length, alerts):
    pagers = Pagers(USUAL_TOLERANCE, Conditions({}, lambda device: ()))
    page = (Tone(6009, 1000), Tone(4337, 3000))
    pagers.add(TonePager("paging/1", "", (), [page], frequency=None))
    hearings, _ = pagers.on_tones((Tone(4337, length),), None, is_page=True)
    assert [hearing.rings for hearing in hearings] == [True] * alerts
