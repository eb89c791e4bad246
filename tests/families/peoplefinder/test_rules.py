"""Every rule by its name, and the text that it points at."""

import pytest

from promsmith.families.registry import family_of
from promsmith.site.rulebook import own_rules
from tests.families.peoplefinder.support import PORTER, RADIO, WARD, records, terminal
from tests.support import marked

IDLE = "{format: pocsag512, function: alpha, capcode: 80, active: no}"
PAGERS = f"pagers: {{2: {WARD}, 3: {PORTER}, 4: {IDLE}}}\n"
OWN_RADIO = f"{RADIO}, cpu_wait_states: 2"
CROWD = ", ".join(
    f"{n}: {{format: pocsag512, function: tone, capcode: {n + 8}}}" for n in range(76)
)


def pager(keys, kind="two-tone", function="tone"):
    return f"pagers: {{1: {{format: {kind}, function: {function}, {keys}}}}}"


def group(keys, pagers=PAGERS):
    return f"{pagers}groups: {{1: {{pager: 900, function: numeric, {keys}}}}}\n"


def tones(pitches, lengths="1 s 3 s"):
    return pager(f"tones: {pitches}, durations: {lengths}")


def planned(capcode, more=""):
    return pager(f"plan: quickcall2, capcode: {capcode}{more and ', '}{more}")


ERRORS = [
    ("out-of-range", "1000", f"pagers: {{1000: {WARD}}}"),
    ("out-of-range", "17", PAGERS + "groups: {17: {pager: 9, function: tone, members: [2]}}"),
    ("out-of-range", "9", PAGERS + "alarms: {9: {pager: 2}}"),
    ("out-of-range", "10", "autodial: {10: 123}"),
    ("out-of-range", "3", "serial: {3: {}}"),
    ("out-of-range", "38400", "serial: {1: {baud: 38400}}"),
    ("out-of-range", "2097152", pager("capcode: 2097152", "pocsag512")),
    ("out-of-range", "1000", pager("capcode: 1000")),
    ("out-of-range", "32 s", pager("capcode: 1, alert_time: 32 s")),
    ("out-of-range", "6553.6 Hz 500 Hz", tones("6553.6 Hz 500 Hz")),
    ("out-of-range", "1 s 12.8 s", tones("600 Hz 500 Hz", "1 s 12.8 s")),
    ("out-of-range", "0 s 1 s", tones("600 Hz 500 Hz", "0 s 1 s")),
    ("out-of-range", "66 s", pager("tones: 1 kHz, durations: 66 s", "one-tone")),
    ("out-of-range", "12", planned("12")),
    ("out-of-range", "3", pager("capcode: 1, field_count: 3")),
    ("out-of-range", "9", "mode: {field_count: 9}"),
    ("between-codes", "330 ms 1 s", tones("600 Hz 500 Hz", "330 ms 1 s")),
    ("between-codes", "600.05 Hz", tones("[600.05 Hz, 500 Hz]")),
    ("between-codes", "1.5 s", pager("capcode: 1, alert_time: 1.5 s")),
    ("between-codes", "90 s", "mode: {autopatch_time: 90 s}"),
    ("too-long", "1" * 28, f"autodial: {{0: {'1' * 28}}}"),
    ("too-long", "W" * 20, f"call_sign: {'W' * 20}"),
    ("too-long", "A" * 41, PAGERS + f"alarms: {{1: {{pager: 2, high: {'A' * 41}}}}}"),
    ("missing-key", "1", "pagers: {1: {function: tone, capcode: 8}}"),
    ("missing-key", "1", pager("name: A", "pocsag512")),
    ("missing-key", "1", pager("tones: 600 Hz 500 Hz")),
    ("missing-key", "600 Hz", tones("600 Hz")),
    ("missing-key", "1", pager("plan: ge99, capcode: 011, same_tone: group-call")),
    ("missing-key", "diagonal-first", planned("122", "same_tone: diagonal-first")),
    ("missing-key", "1", PAGERS + "groups: {1: {pager: 9, members: [2]}}"),
    ("missing-key", "radio", f"radio: {{{RADIO}}}"),
    ("conflicting-keys", "ge99", pager("capcode: 123, plan: ge99", "pocsag512")),
    ("conflicting-keys", "5 s", pager("capcode: 8, alert_time: 5 s", "pocsag512")),
    ("conflicting-keys", "635", tones("600 Hz 500 Hz, capcode: 635")),
    ("conflicting-keys", "1 s 3 s", pager("capcode: 635, durations: 1 s 3 s")),
    ("conflicting-keys", "ge99", pager("plan: ge99, raw: {3: 5}")),
    ("conflicting-keys", "635", planned("635", "same_tone: group-call")),
    ("conflicting-keys", "1 kHz", planned("122", "same_tone: group-call, diagonal_tone: 1 kHz")),
    (
        "conflicting-keys",
        "diagonal-first",
        pager("plan: ge99, capcode: 011, same_tone: diagonal-first", "group-tone"),
    ),
    ("conflicting-keys", "numeric", group("members: [2], pager_record: no")),
    ("conflicting-keys", "2", "mode: {field_count: 7, rings: 2}"),
    ("missing-key", "[", "key_presses: [[]]"),
    ("overlap", "77", pager("capcode: 1, raw: {3: 77}")),
    ("overlap", "x", pager("capcode: 1, raw: {1: x}")),
    ("overlap", "x", "serial: {1: {raw: {1: x}}}"),
    ("overlap", "7", "mode: {speaker: yes, raw: {1: 7}}"),
    ("bad-value", "1 kHz", "chart: {P1: 1 kHz}"),
    ("undefined-reference", "plektron", pager("plan: plektron, capcode: 3456")),
    ("undefined-reference", "5", PAGERS + "alarms: {1: {pager: 5}}"),
    ("same-tone", "122", planned("122")),
    ("same-tone", "569.1 Hz", planned("200", "same_tone: diagonal-first, diagonal_tone: 569.1 Hz")),
    ("unknown-tone", "2569", pager("plan: plectron, capcode: 2569")),
    ("wrong-function", "voice", pager("capcode: 8", "pocsag512", "voice")),
    ("wrong-function", "alpha", pager("capcode: 8", function="alpha")),
    ("wrong-function", "patch", PAGERS + "groups: {1: {pager: 9, function: patch, members: [2]}}"),
    ("number-in-use", "3", PAGERS + "groups: {1: {pager: 3, function: tone, members: [2]}}"),
    (
        "number-in-use",
        "0900",
        group("members: [2]}, 2: {pager: 0900, function: tone, members: [3]"),
    ),
    ("group-too-large", "75", group(f"members: {[*range(76)]}", f"pagers: {{{CROWD}}}\n")),
    ("undefined-member", "5", group("members: [2, 5]")),
    ("alarm-text", "FIRE", PAGERS + "alarms: {1: {pager: 3, low: 911, high: FIRE}}"),
    ("alarm-text", "Tür", PAGERS + "alarms: {1: {pager: 2, low: Tür}}"),
    ("alarm-text", "FIRE", group("members: [3]") + "alarms: {1: {pager: 900, low: FIRE}}"),
    ("alarm-text", "911", pager("capcode: 1") + "\nalarms: {1: {pager: 1, low: 911}}"),
    ("comp1-pager", "comp1", PAGERS + "serial: {2: {protocol: comp1}}"),
    ("no-morse", "WX!", "call_sign: WX!"),
]
WARNINGS = [
    ("unknown-member", "5", "erase: none\n" + group("members: [2, 5]")),
    ("unknown-member", "5", "erase: groups\n" + group("members: [2, 5]")),
    ("inactive-member", "4", group("members: [2, 4]")),
    ("repeated-member", "02", group("members: [2, 3, 02]")),
    ("ambiguous-member", "2 3", group("members: 2 3", PAGERS.replace("4: {", "4: {name: 2 3, "))),
    ("nested-group", "0900", group("members: [2, 0900]")),
    ("numeric-member", "alpha", PAGERS + "groups: {1: {pager: 9, function: alpha, members: [3]}}"),
    ("empty-group", "[", group("members: []")),
    ("inactive-target", "4", PAGERS + "alarms: {1: {pager: 4, low: FIRE}}"),
    ("inactive-target", "900", group("members: [2], active: no") + "alarms: {1: {pager: 900}}"),
    ("inactive-target", "comp1", f"pagers: {{0: {IDLE}}}\nserial: {{2: {{protocol: comp1}}}}"),
    ("short-tones", "1 s 50 ms", planned(635, "durations: 1 s 50 ms")),
    ("wrong-band", "vhf-204", f"erase: none\nradio: {{{OWN_RADIO.replace('uhf', 'vhf-204')}}}"),
    ("empty-database", "database", "erase: database"),
    ("off-frequency", "463 MHz", f"erase: none\nfrequency: 463 MHz\nradio: {{{OWN_RADIO}}}"),
    (
        "off-reference",
        "462.851 MHz",
        "erase: none\n" + f"radio: {{{OWN_RADIO.replace('.85', '.851', 1)}}}",
    ),
    ("top-bit", "500 Hz 3276.8 Hz", tones("500 Hz 3276.8 Hz")),
    ("top-bit", "32768 ms", pager("tones: 1 kHz, durations: 32768 ms", "one-tone")),
    ("top-bit", "0x8000", pager("capcode: 1, plan_bits: 0x8000")),
    ("doubtful-tone", "3456", pager("plan: plectron, capcode: 3456")),
    ("doubtful-tone", "370", pager("plan: quickcall2-y, capcode: 370")),
]
NOT_ON_A_PAGE_CENTER = [
    ("one-tone", pager("tones: 1 kHz, durations: 5 s", "one-tone")),
    ("patch", pager("capcode: 1", function="patch")),
    ("5 s", pager("capcode: 1, alert_time: 5 s")),
    ("WX6L", "call_sign: WX6L"),
    ("ENGLISH", "version: {firmware: A, language: ENGLISH, options: 1}"),
    ("3", "mode: {rings: 3}"),
    ("2", f"radio: {{{OWN_RADIO}}}"),
    ("60 ms", f"radio: {{{RADIO}, switch_time: 60 ms}}"),
    ("60 ms", f"radio: {{{RADIO}, data_delay: 60 ms}}"),
    ("9", f"radio: {{{RADIO}, power_word: 9}}"),
]


def by_rule(cases):
    ids = [f"{rule} {text[:20]}" for rule, text, _ in cases]
    return pytest.mark.parametrize(("rule", "text", "settings"), cases, ids=ids)


@by_rule(ERRORS)
def test_errors(folder, rule, text, settings):
    finding = folder.only_finding(terminal(settings))
    assert (finding.severity, finding.rule) == ("error", rule)
    assert marked(finding).rstrip("]") == text
    assert finding.help


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (pager("raw: {3: many}"), "'MANY' cannot be field 3"),
        (pager("capcode: 1, raw: {7: long}"), "'LONG' cannot be field 7"),
        (pager("capcode: 1, raw: {6: n}"), "would write PAGER,1,TONE,1,TWO-TONE,N,N,"),
        (pager("capcode: 1, raw: {10: DONE}"), "two records run together"),
        ("pagers: {1: {function: tone, raw: {3: 5}}}", "'' cannot be field 4"),
        (group("members: [2], raw: {3: x}"), "'X' cannot be field 3"),
        (f"radio: {{{OWN_RADIO}, raw: {{13: fast}}}}", "this RADIO record has 'fast'"),
    ],
)
def test_raw_cannot_break_a_records_form(folder, settings, cause):
    finding = folder.only_finding(terminal(settings))
    assert (finding.rule, marked(finding)) == ("bad-value", "raw")
    assert cause in finding.notes[0]


@by_rule(WARNINGS)
def test_warnings(folder, rule, text, settings):
    finding = folder.only_finding(terminal(settings))
    assert (finding.severity, finding.rule) == ("warning", rule)
    assert marked(finding).rstrip("]") == text
    assert folder.rules(terminal(f"allow: [{rule}]\n{settings}")) == []


@pytest.mark.parametrize(("text", "settings"), NOT_ON_A_PAGE_CENTER)
def test_what_a_page_center_lacks(folder, text, settings):
    finding = folder.only_finding(terminal(settings, "page-center"))
    assert (finding.rule, marked(finding)) == ("not-in-dialect", text)
    assert finding.message.startswith("a Page Center has no ")
    assert folder.rules(terminal(f"erase: none\n{settings}")) in ([], ["missing-key"])


def test_every_rule_of_the_family_has_a_case():
    tested = {rule for rule, _, _ in ERRORS + WARNINGS} | {"not-in-dialect"}
    assert {rule.name for rule in own_rules(family_of("people-finder"))} <= tested


@pytest.mark.parametrize(
    "settings",
    [
        tones("6553.5 Hz 3276.7 Hz", "50 ms 12.75 s"),
        f"erase: none\nautodial: {{0: {'1' * 27}}}\ncall_sign: {'W' * 19}",
        PAGERS + f"alarms: {{8: {{pager: 2, low: {'A' * 40}}}, 1: {{pager: 3, low: 12-U}}}}",
        f"pagers: {{0: {WARD}}}\nserial: {{2: {{protocol: comp1}}}}",
    ],
)
def test_the_limits_themselves_fit(folder, settings):
    assert folder.rules(terminal(settings)) == []


def test_a_sites_chart_replaces_doubtful_and_unknown_cells(folder):
    row = " ".join(f"{500 + 10 * digit} Hz" for digit in range(10))
    settings = f"chart: {{p6: {row}}}\n" + pager("plan: plectron, capcode: 2519")
    assert folder.rules(terminal(settings)) == []
    assert records(folder, settings) == [
        f"PAGER,1,TONE,{5100 + 5900 * 65536},TWO-TONE,N,Y,20,40,0,"
    ]


def test_faults_of_several_pagers_come_at_once(folder):
    settings = """
        pagers:
          1: {format: pocsag512, function: voice, capcode: 8}
          2: {format: two-tone, function: tone, plan: quickcall2, capcode: 122}
          3: {format: pocsag512, function: tone, capcode: 3000000}
    """
    assert folder.rules(terminal(settings)) == ["wrong-function", "same-tone", "out-of-range"]
