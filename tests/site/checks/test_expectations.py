"""`shows`, `within`, `dials`, and receivers by name."""

import pytest

from tests.samples import BASE, RADIO, TERMINAL, changed
from tests.support import marked, site_of

PROVED, UNSURE, FAILED = "proved", "not verified", "failed"
ALARMS = TERMINAL + "alarms: {1: {pager: 2, low: GAS LOW, high: GAS OK}}\n"
GROUP = "page: 900, reaches: [p/2, p/3]"


def listing(display):
    return f"{TERMINAL}inventory: {{2: {{format: pocsag512, capcode: 29111, {display}}}}}"


def paging(entry, terminal=ALARMS):
    return site_of(p=terminal) + f"expect: [{{from: p, {entry}}}]"


@pytest.mark.parametrize(
    ("terminal", "entry", "verdict"),
    [
        (TERMINAL, f"{GROUP}, shows: 22 14", PROVED),
        (TERMINAL, f"{GROUP}, shows: WARD 2", FAILED),
        (changed(TERMINAL, "numeric, members", "tone, members"), f"{GROUP}, shows: 2", FAILED),
        (changed(TERMINAL, "numeric, members", "alpha, members"), f"{GROUP}, shows: A", FAILED),
        (changed(TERMINAL, "function: alpha", "function: tone"), f"{GROUP}, shows: 2", FAILED),
        (TERMINAL, "page: 4, reaches: p/4, shows: 1", FAILED),
        (TERMINAL, f"page: 2, reaches: p/2, shows: {'A' * 250}", PROVED),
        (TERMINAL, f"page: 2, reaches: p/2, shows: {'A' * 251}", FAILED),
        (listing("display: numeric"), "page: 2, reaches: p/2, shows: 12", FAILED),
        (listing("display: tone"), "page: 2, reaches: p/2, shows: 12", FAILED),
        (listing("serial: A1"), "page: 2, reaches: p/2, shows: 12", UNSURE),
        (ALARMS, "alarm: 1, reaches: p/2, shows: GAS LOW", PROVED),
        (ALARMS, "alarm: 1, reaches: p/2, level: high, shows: GAS OK", PROVED),
        (ALARMS, "alarm: 1, reaches: p/2, level: high, shows: GAS LOW", FAILED),
    ],
)
def test_shows(folder, terminal, entry, verdict):
    assert folder.verdicts(paging(entry, terminal)) == [verdict]


@pytest.mark.parametrize(
    ("entry", "verdict"),
    [
        # 576 bits of preamble and 544 a batch: with no message, one batch each at 512 and 1200
        # baud, 2.188 s and 0.934 s. Capcode 29111 is in frame 7, so any digit adds a batch.
        (f"{GROUP}, within: 3.12 s", FAILED),
        (f"{GROUP}, within: 3.13 s", UNSURE),
        (f"{GROUP}, within: 4.18 s, shows: 1", FAILED),
        (f"{GROUP}, within: 4.19 s, shows: 1", PROVED),
        (f"{GROUP}, within: 4.19 s", PROVED),
        ("page: 4, reaches: p/4, within: 4 s", PROVED),
        ("page: 4, reaches: p/4, within: 3.9 s", FAILED),
    ],
)
def test_within(folder, entry, verdict):
    assert folder.verdicts(paging(entry)) == [verdict]


@pytest.mark.parametrize(("members", "verdict"), [("[2, 4]", PROVED), ("[4, 2]", UNSURE)])
def test_a_patch_holds_up_those_after_it_for_any_time(folder, members, verdict):
    terminal = changed(changed(TERMINAL, "function: tone", "function: patch"), "[2, 3]", members)
    text = paging("page: 900, reaches: [p/2, p/4], within: 1 min", terminal)
    assert folder.verdicts(text) == [verdict]


@pytest.mark.parametrize(
    ("call", "number", "verdict"),
    [
        ("telephone, dial: 0 wait 555 0142", "0 wait 5550142", PROVED),
        ("telephone, dial: 0 wait 555 0142", "0-555-0142", PROVED),
        ("telephone, dial: 0 555 0142", "0 wait 555 0142", FAILED),
        ("telephone, dial: 0 wait 555 0142", "555 0142", FAILED),
        ("free-dialling, dial: 0", "0 555", UNSURE),
        ("free-dialling, dial: 0", "9 555", FAILED),
    ],
)
def test_dials(folder, call, number, verdict):
    base = changed(BASE, "control_units:", "control_units:\n  0: {model: cu210, dtmf_out: yes}")
    base += f"  - {{address: 98701, kind: {call}}}"
    text = site_of(van=changed(RADIO, "11001", "98701"), base=base)
    text += f"expect: [{{from: van, line: 0, reaches: base/telephone, dials: {number}}}]"
    assert folder.verdicts(text) == [verdict]


@pytest.mark.parametrize(
    "reaches", ["[p/ward 2, p/Porter]", "p/Ward 2 p/3", "'p/Ward 2, p/Porter'"]
)
def test_pagers_by_name(folder, reaches):
    assert folder.verdicts(paging(f"page: 900, reaches: {reaches}")) == [PROVED]


@pytest.mark.parametrize(
    ("entry", "rule", "at"),
    [
        ("page: 2, reaches: [p/Porter]", "conflicting-keys", "p/Porter"),
        ("page: 2, reaches: [p/2], level: low", "conflicting-keys", "low"),
        ("page: 2, reaches: [p/2], dials: five", "bad-value", "five"),
        ("page: 2, reaches: [p/2], dials: 555", "expectation", "555"),
        ("page: 2, reaches: [p/2], within: 1 s", "expectation", "1 s"),
    ],
)
def test_a_fault_points_at_its_key(folder, entry, rule, at):
    finding = folder.only_finding(paging(entry, changed(TERMINAL, "Ward 2", "Porter")))
    assert (finding.rule, marked(finding)) == (rule, at)


def test_the_summary_counts_a_call_whose_only_doubt_is_about_its_message(folder):
    expect = "expect: [{from: paging, page: 1, reaches: [paging/1], shows: '12'}]"
    terminal = """
        type: people-finder
        pagers: {1: {format: pocsag512, function: numeric, capcode: 800}}
        inventory: {1: {format: pocsag512, capcode: 800}}
    """
    site = folder.write("site.yaml", site_of(paging=terminal) + expect)
    assert "0 of 1 expected calls proved, 1 not verified" in folder.run("check", site).out
