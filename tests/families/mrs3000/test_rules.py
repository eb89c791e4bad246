"""Each rule of the family, by its name, and where it points."""

import pytest

from promsmith.families.mrs3000.family import MRS_3000
from promsmith.site.rulebook import own_rules
from tests.families.mrs3000.support import base
from tests.support import marked


def unit(settings, number=1, model="cu210"):
    return f"control_units: {{{number}: {{model: {model}, {settings}}}}}\n"


def call(settings, address="11000"):
    return f"calls: [{{address: {address}, {settings}}}]\n"


def to_mobiles(*addresses):
    entries = (f"\n  - {{address: {address}, kind: normal, to: mobile}}" for address in addresses)
    return f"calls:{''.join(entries)}\n"


def telegram(settings):
    return f"receive_telegrams: {{4: {{{settings}}}}}\n"


TELEPHONE = unit("name: Line", 0)
KEEP = "unlisted: keep\n"
LOOKUP = "call_types: discon, tones: B1 B2 B3 B4 B5"

# The rule, a base that breaks it, and the text that the message marks.
CASES = [
    ("no-time", "timers: {inc_call_wait_time: 0 s}", "0 s"),
    ("no-time", "timers: {max_conv_time: 0 s}", "0 s"),
    (
        "same-pattern",
        "channels: {1: {rx: 450 MHz, rx_pattern: 7}, 2: {rx: 451 MHz, rx_pattern: 0x07}}",
        "0x07",
    ),
    (
        "desk-and-telephone",
        unit("group_numbers: {1: 12345}", 0) + call("kind: telephone, dial: 1"),
        "0",
    ),
    (
        "shadowed-call",
        TELEPHONE + to_mobiles("321xx") + "  - {address: 32199, kind: telephone, dial: 1}",
        "32199",
    ),
    ("dead-route", "routes: {5: {channel: 12}}", "12"),
    ("dead-route", KEEP + "channels: {12: {exists: no}}\nroutes: {5: 12}", "12"),
    ("no-such-route", unit("short_numbers: {1: {address: 12345, route: 17}}"), "17"),
    ("no-such-route", unit("default_route: 17"), "17"),
    ("no-such-route", "telephone: {automatic_call: {route: 17, address: 12345}}", "17"),
    ("no-such-route", "telephone: {tel_digits: {1: {route: 17}}}", "17"),
    ("no-such-unit", unit("name: Desk") + call("kind: normal, to: [cu1, cu4]"), "cu4"),
    ("wrong-destination", call("kind: alarm, to: [mobile]"), "mobile"),
    ("all-cus-with-telephone", TELEPHONE + call("kind: normal, to: [all-cus]"), "all-cus"),
    ("no-telephone", unit("name: Desk") + call("kind: telephone, dial: 112"), "telephone"),
    ("no-lac-number", TELEPHONE + call("kind: lac-alarm, code: 12345678"), "lac-alarm"),
    ("wrong-model", unit("dtmf_out: yes", model="cu200"), "yes"),
    ("wrong-model", unit("ptt_dtmf_control: yes", model="cu200"), "yes"),
    ("wrong-model", unit("telephone_agc: yes", model="cu200"), "yes"),
    ("wrong-model", KEEP + unit("bfs_master: yes", model="cu200"), "yes"),
    ("wrong-model", unit("four_wire: no", model="cu200"), "no"),
    ("wrong-model", unit("name: Line", 0, "cu200"), "cu200"),
    ("wrong-model", "line_panel: lp200\nbfs: yes", "yes"),
    ("bfs-mismatch", unit("bfs: yes"), "yes"),
    ("bfs-mismatch", "bfs: yes\n" + unit("name: Desk", 3), "3"),
    ("bfs-mismatch", unit("bfs_master: yes"), "yes"),
    ("bfs-mismatch", "channels: {1: {bfs: yes}}", "yes"),
    ("digit-count", "telephone: {tel_digits: {3: {address: 123xx, digits: 6}}}", "6"),
    ("digit-count", KEEP + "telephone: {tel_digits: {3: {address: 123xx}}}", "3"),
    ("digit-count", unit("fill_addresses: {2: 01xxx}"), "01xxx"),
    ("call-table-full", to_mobiles(*range(10000, 10591)), "{"),
    ("repeated-call", to_mobiles("11000", "11000"), "{"),
    ("telegram-order", "last_init_call: 16", "16"),
    ("telegram-order", "last_init_call: 19\nlast_disc_call: 18", "18"),
    ("incomplete", unit("short_numbers: {7: {route: none}}"), "7"),
    ("incomplete", "transmit_telegrams: {rela: {preamble: 1 s}}", "rela"),
    ("incomplete", telegram(LOOKUP), "4"),
    ("incomplete", telegram("call_types: [discon], tones: 1=2"), "["),
    ("empty-window", "tone_lengths: {7: {min: 600 ms}}", "7"),
    ("conflicting-keys", unit("id: 2"), "2"),
    ("unit-not-called", unit("address: 11001"), "11001"),
    ("overlapping-calls", to_mobiles("321xx", "3x105"), "3x105"),
    ("tone-windows", "tone_system: zvei1", "zvei1"),
    ("tone-windows", "tone_lengths: {4: {max: 90 ms}}", "4"),
    ("disputed-call-type", telegram("call_types: stat-ack, tones: 1"), "stat-ack"),
    ("disputed-call-type", telegram("call_types: 0x0A, tones: 1"), "0x0A"),
    ("no-such-input", "alarm_texts: {3: FIRE}", "FIRE"),
    ("not-in-s-records", "raw: {2 01 03: 0x10}", "base"),
    ("undocumented-value", "raw: {2 06 01: 0x08}", "raw"),
    ("simplex-repeater", "channels: {1: {repeater_traffic: yes}}", "yes"),
    ("cannot-dial", unit("dtmf_out: no", 0) + call("kind: telephone, dial: '*21#'"), "no"),
]
WARNINGS = (
    "unit-not-called overlapping-calls tone-windows disputed-call-type no-such-input "
    "not-in-s-records undocumented-value no-time same-pattern desk-and-telephone shadowed-call "
    "simplex-repeater cannot-dial"
).split()
IN_LAYOUT_TESTS = {"bad-layout", "layout-mismatch", "no-checksum", "provisional-layout"}
IN_PROOF_TESTS = {"silent-group-call", "same-address"}
IN_VALUE_TESTS = {"bad-value", "too-long"}


@pytest.mark.parametrize(("rule", "settings", "at"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_is_named_and_points_at_the_fault(folder, rule, settings, at):
    finding = folder.only_finding(base(settings))
    assert (finding.rule, marked(finding)[: len(at)]) == (rule, at)
    assert finding.severity == ("warning" if rule in WARNINGS else "error")
    assert finding.help


def test_every_rule_has_a_test():
    tested = {case[0] for case in CASES} | IN_LAYOUT_TESTS | IN_VALUE_TESTS | IN_PROOF_TESTS
    assert {rule.name for rule in own_rules(MRS_3000)} <= tested


@pytest.mark.parametrize(
    "settings",
    [
        "routes: {5: 12}\nallow: [dead-route]",
        KEEP + "routes: {5: 12}\n" + unit("default_route: 17, bfs: yes, address: 11001"),
        KEEP + call("kind: telephone, dial: 112"),
        KEEP + "last_init_call: 20",
        KEEP + "tone_lengths: {4: {min: 50 ms, max: 90 ms}}",
        unit("name: Desk") + call("kind: normal, to: all-cus"),
        unit("address: 11001") + call("kind: multiline, to: cu1", "1100x"),
        "line_panel: lp200\nalarm_texts: {4: FIRE}",
        "call_table: {field_digits: 2}\n" + to_mobiles(*range(10000, 10600)),
    ],
    ids=lambda settings: settings[:40],
)
def test_what_is_right_or_unknown_breaks_no_rule(folder, settings):
    assert folder.rules(base(settings)) == []


def test_a_full_table_points_at_the_first_call_too_many(folder):
    finding = folder.only_finding(base(to_mobiles(*range(10000, 10592))))
    assert "10590" in finding.source_line


def test_overlapping_calls_are_both_named(folder):
    message = folder.only_finding(base(to_mobiles("321xx", "3x105"))).message
    assert "3x105 and 321xx (site.yaml:6)" in message


def test_the_advice_on_tone_windows_works(folder):
    help = folder.only_finding(base("tone_system: zvei2")).help
    assert folder.rules(base("tone_system: zvei2", help.removeprefix("set "))) == []
