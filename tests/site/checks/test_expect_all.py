"""`expect_all`: no call and no listed pager goes unchecked."""

import shutil

import pytest

import promsmith
from tests.samples import TERMINAL, changed
from tests.support import HOSPITAL, marked, site_of

INVENTORY = """\
inventory:
  2: {format: pocsag512, capcode: 29111}
  3: {format: pocsag1200, capcode: 1924589}
"""
RECORDS = "".join(line for line in TERMINAL.splitlines(True) if "two-tone" not in line)
CONSOLE = """\
type: commandplus
durations: [1 s, 3 s]
pages: {warden: {plan: quickcall2, capcode: 635}}
inventory:
  1: {format: two-tone, plan: quickcall2, capcode: 635}
  2: {format: two-tone, plan: quickcall2, capcode: 112}
"""
GROUP = "expect:\n  - {from: p, page: 900, reaches: [p/2, p/3]}\n"


def covered(terminal, expect=GROUP):
    return f"{site_of(p=terminal)}expect_all: yes\n{expect}"


def pasted(findings):
    (block,) = [finding.paste for finding in findings if finding.paste]
    return "".join(f"  {line}\n" for line in block)


@pytest.fixture
def bare_hospital(tmp_path):
    """The hospital's site file, without its entries."""
    site = shutil.copytree(HOSPITAL, tmp_path / "site") / "site.yaml"
    site.write_text(site.read_text().partition("\nexpect:\n")[0] + "\n")
    return site


def test_every_kind_of_call_needs_an_entry(bare_hospital):
    found = [
        finding
        for finding in promsmith.check(bare_hospital).diagnostics
        if finding.severity == "warning"
    ]
    assert {finding.rule for finding in found} == {"uncovered-call"}
    # 4 + 2 lines in templates, 7 groups, 2 alarms, 2 console pages, 2 short and 2 group numbers.
    assert len(found) == 21
    assert found[-1].paste
    entries = pasted(found)
    assert "{from: ambulance, line: 3, reaches: [ambulance]}  # CREWS" in entries
    assert "reaches: [base/telephone], dials: 0 wait 5550142}" in entries
    bare_hospital.write_text(f"{bare_hospital.read_text()}expect:\n{entries}")
    promsmith.check(bare_hospital, strict=True)


def test_without_the_key_nothing_is_asked(bare_hospital):
    bare_hospital.write_text(changed(bare_hospital.read_text(), "expect_all: yes", ""))
    inventory = bare_hospital.with_name("inventory.csv")
    inventory.write_text(inventory.read_text().replace(",yes", ","))
    promsmith.check(bare_hospital, strict=True)


def test_an_entry_for_one_radio_does_not_cover_its_fleet(bare_hospital):
    text = changed((HOSPITAL / "site.yaml").read_text(), "porter, line: 1", "porter-2, line: 1")
    bare_hospital.write_text(text)
    (finding,) = [
        finding for finding in promsmith.check(bare_hospital).diagnostics if finding.paste
    ]
    assert finding.devices == ("porter-1", "porter-3", "porter-4", "porter-5")
    bare_hospital.write_text(text + pasted([finding]))
    promsmith.check(bare_hospital, strict=True)


def test_a_keyed_short_number_is_covered(bare_hospital):
    text = (HOSPITAL / "site.yaml").read_text()
    bare_hospital.write_text(changed(text, "short_number: 7", "keyed: 7"))
    promsmith.check(bare_hospital, strict=True)


def test_an_offered_entry_says_when_the_call_does_not_work(folder):
    terminal = changed(RECORDS, "members:", "active: no, members:")
    terminal += "  2: {pager: 901, function: numeric, members: [2, 900]}\n"
    assert pasted(folder.findings(covered(terminal, ""))) == (
        "  - {from: p, page: 900, reaches: []}  # Code blue: REACHES NOBODY\n"
        "  - {from: p, page: 901, reaches: [p/2]}  # NOT VERIFIED\n"
    )


def test_an_uncovered_call_can_be_allowed(folder):
    assert folder.rules(covered(RECORDS, "")) == ["uncovered-call"]
    allow = "allow: [{rule: uncovered-call, finding: groups.1, reason: Only for drills}]"
    assert folder.rules(covered(RECORDS + allow, "")) == []


def test_a_faulty_entry_gives_no_second_message(folder):
    assert folder.rules(covered(RECORDS, changed(GROUP, "p/3", "p/33"))) == ["undefined-reference"]


@pytest.mark.parametrize(
    ("record", "rule", "words"),
    [
        ("", "unpaged-pager", "has no page for it"),
        (
            "5: {format: pocsag512, function: tone, capcode: 800, active: no}",
            "unpaged-pager",
            "inactive",
        ),
        ("5: {format: pocsag512, function: tone, capcode: 808}", "unheard-page", "its own page"),
    ],
)
def test_a_listed_pager_must_ring_on_its_own_page(folder, record, rule, words):
    terminal = changed(RECORDS, "groups:", f"  {record}\ngroups:") + INVENTORY
    finding = folder.only_finding(covered(terminal + "  5: {format: pocsag512, capcode: 800}"))
    assert (finding.rule, words in finding.message) == (rule, True)


def test_a_team_page_is_not_a_pagers_own(folder):
    terminal = RECORDS + INVENTORY + "  5: {format: pocsag512, capcode: 29111}"
    text = covered(terminal, changed(GROUP, "p/3", "p/3, p/5"))
    finding = folder.only_finding(text)
    assert (finding.rule, marked(finding)) == ("unpaged-pager", "5")


def test_a_spare_needs_no_page(folder):
    terminal = RECORDS + INVENTORY + "  5: {format: pocsag512, capcode: 800, spare: yes}"
    assert folder.rules(covered(terminal)) == []


def test_an_own_page_that_is_not_verified_needs_an_entry(folder):
    record = "  5: {format: pocsag512, function: tone, capcode: 800, raw: {8: 1}}\ngroups:"
    terminal = changed(RECORDS, "groups:", record) + INVENTORY
    found = folder.findings(covered(terminal + "  5: {format: pocsag512, capcode: 800}"))
    assert pasted(found) == "  - {from: p, page: 5, reaches: [p/5]}  # NOT VERIFIED\n"


def test_any_page_of_a_console_rings_its_pagers(folder):
    finding = folder.only_finding(
        covered(CONSOLE, "expect: [{from: p, page: warden, reaches: p/1}]")
    )
    assert (finding.rule, marked(finding)) == ("unpaged-pager", "2")
