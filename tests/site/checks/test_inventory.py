"""Pagers that listen as an inventory says, whatever their records say."""

import pytest

from tests.samples import TERMINAL, changed
from tests.support import marked, site_of

LISTED = (
    TERMINAL
    + """\
frequency: 462.85 MHz
inventory:
  2: {format: pocsag512, display: alpha, capcodes: [29111, 120000], serial: A1}
  3: {format: pocsag1200, display: numeric, capcode: 1924589}
  4: {format: two-tone, plan: quickcall2, capcodes: [635]}
"""
)
CODE_BLUE = "expect: [{from: p, page: 900, reaches: [p/2, p/3]}]"


def test_a_whole_inventory_leaves_nothing_presumed_and_no_byte_changed(folder):
    plain = folder.build(site_of(p=TERMINAL))
    assert folder.rules(site_of(p=LISTED) + CODE_BLUE) == []
    files = folder.build()
    assert files["p.db1"] == plain["p.db1"]
    assert b"presumes" not in files["site.prt"]


@pytest.mark.parametrize(
    ("old", "new", "at", "said"),
    [
        ("0029111", "0029112", "0029112", "capcode 29112 sent, 29111 or"),
        ("format: pocsag512", "format: pocsag2400", "pocsag2400", "format POCSAG 2400 sent"),
        ("669.9 Hz", "569.1 Hz", "[", "tones 569.1 Hz and 433.7 Hz sent"),
        ("[1 s, 3 s]", "[1 s, 1 s]", "[", "durations 1 s and 1 s sent"),
        ("serial: A1", "frequency: 463 MHz", "2", "frequency 462.85 MHz sent"),
    ],
)
def test_a_record_that_misses_its_pager_is_told_by_its_field(folder, old, new, at, said):
    finding = folder.only_finding(site_of(p=changed(LISTED, old, new)))
    assert (finding.rule, marked(finding)[: len(at)]) == ("unheard-page", at)
    assert said in finding.message


def test_a_mistyped_capcode_fails_the_call(folder):
    assert folder.verdicts(site_of(p=changed(LISTED, "0029111", "0029112")) + CODE_BLUE) == [
        "failed"
    ]


def test_a_function_that_is_not_the_display(folder):
    text = site_of(p=changed(LISTED, "function: alpha", "function: tone"))
    assert folder.rules(text) == ["wrong-display"]


def test_a_pager_that_no_record_names_listens_and_a_shared_capcode_is_a_teams(folder):
    text = LISTED + "  7: {name: Locum, format: pocsag512, capcodes: [120000]}\n"
    team = "  8: {name: Team, format: pocsag512, function: alpha, capcode: 120000}\ngroups:"
    text = site_of(p=changed(text, "groups:", team))
    assert folder.rules(text + "expect: [{from: p, page: Team, reaches: [p/2, p/Locum]}]") == []
    assert folder.verdicts(text + "expect: [{from: p, page: 8, reaches: [p/2]}]") == ["failed"]


def test_the_active_pagers_that_an_inventory_lacks(folder):
    annex = "type: page-center\npagers:\n" + "".join(
        f"  {n}: {{format: pocsag512, function: tone, capcode: {n}00, active: {active}}}\n"
        for n, active in ((1, "yes"), (2, "no"))
    )
    finding = folder.only_finding(site_of(p=LISTED, annex=annex))
    assert (finding.rule, finding.message[-9:]) == ("unlisted-pager", ": annex/1")


def test_a_consoles_inventory_as_a_table(folder):
    folder.write(
        "pagers.csv",
        "number,format,plan,capcodes,tones\n"
        "1,two-tone,quickcall2,112; 635,\n2,two-tone,,,669.9 Hz; 433.7 Hz\n"
        "3,two-tone,quickcall2,647,\n",
    )
    desk = "type: commandplus\ndurations: [1 s, 3 s]\ninventory: pagers.csv\n"
    desk += "pages: {crew: {plan: quickcall2, capcode: 635}}"
    text = site_of(desk=desk) + "expect: [{from: desk, page: crew, reaches: [desk/1, desk/2]}]"
    assert (folder.rules(text), folder.verdicts(text)) == ([], ["proved"])


@pytest.mark.parametrize(
    ("entry", "rule"),
    [
        ("format: pocsag512", "missing-key"),
        ("format: pocsag512, capcode: 8, capcodes: [9]", "conflicting-keys"),
        ("format: pocsag512, capcodes: [8, 2097152]", "out-of-range"),
        ("format: pocsag512, capcode: 8, tones: [1 kHz]", "conflicting-keys"),
        ("format: two-tone, capcode: 635", "missing-key"),
        ("format: two-tone, tones: [1 kHz]", "missing-key"),
        ("format: two-tone, plan: quickcall2, capcodes: [635, 12]", "out-of-range"),
        ("format: two-tone, plan: quickcall2, capcodes: [111]", "same-tone"),
        ("format: one-tone, tones: [1 kHz], display: alpha", "conflicting-keys"),
    ],
)
def test_a_faulty_entry_is_an_error_at_its_line(folder, entry, rule):
    finding = folder.only_finding(site_of(p=f"{LISTED}  9: {{{entry}}}"))
    assert (finding.rule, finding.source_line.split()[0]) == (rule, "9:")


def test_a_diff_shows_changes_to_the_inventory_and_to_what_is_expected(folder):
    folder.write("old.yaml", site_of(p=LISTED) + CODE_BLUE.replace("]}", "], within: 9 s}"))
    folder.write("new.yaml", site_of(p=changed(LISTED, "A1", "A2")) + CODE_BLUE)
    said = folder.run("diff", "old.yaml", "new.yaml").out
    assert "inventory.2.serial (Ward 2): A1 -> A2" in said
    assert "drops within 9 s" in said


def by_tones_alone(sent, listed=""):
    pager = "format: two-tone, tones: [1082 Hz, 564.7 Hz]"
    record = f"pagers: {{1: {{{pager}, function: tone, durations: [{sent}]}}}}"
    terminal = f"type: people-finder\n{record}\ninventory: {{1: {{{pager}, {listed}}}}}"
    return site_of(p=terminal) + "expect: [{from: p, page: 1, reaches: p/1}]"


@pytest.mark.parametrize(
    ("sent", "verdict"),
    [
        ("1 s, 3 s", "proved"),
        ("1 s, 1.5 s", "proved"),
        ("2 s, 700 ms", "proved"),
        ("100 ms, 100 ms", "not verified"),
        ("400 ms, 3 s", "not verified"),
        ("1 s, 700 ms", "not verified"),
    ],
)
def test_a_record_does_not_vouch_for_its_own_tone_lengths(folder, sent, verdict):
    assert folder.verdicts(by_tones_alone(sent)) == [verdict]


def test_a_proof_names_the_tone_lengths_that_it_presumes(folder):
    def report(text):
        return " ".join(folder.build(text)["site.prt"].decode().split())

    assert "ordinary tone lengths (p/1: 1 s and 3 s)" in report(by_tones_alone("1 s, 3 s"))
    fast = by_tones_alone("150 ms, 150 ms", "durations: [150 ms, 150 ms]")
    assert (folder.verdicts(fast), "ordinary" in report(fast)) == (["proved"], False)
