"""Allowing one finding rather than a rule."""

import re

import pytest

from tests.samples import BASE, RADIO, changed, fleet
from tests.support import site_of

DUMP = "DB1\r{}DONE\r".format(
    "".join(
        f"PAGER,{n},TONE,{code},POC512,N,Y,0,0,0,\r" for n, code in enumerate((80, 80, 96, 104))
    )
)


def imported(folder):
    folder.write("unit.db1", DUMP.encode())
    folder.run("import", "unit.db1", "--type", "people-finder", "--name", "p", "--out", "new")
    return (folder.path / "new/site.yaml").read_text()


def test_an_import_allows_its_own_finding_and_hides_no_other(folder):
    text = imported(folder)
    assert folder.rules(text) == []
    assert folder.rules(changed(text, "0: {", "0: {name: Porter, ")) == []
    assert folder.rules(changed(text, "capcode: 104", "capcode: 96")) == ["shared-capcode"]
    assert folder.rules(changed(text, "capcode: 104", "capcode: 80")) == ["shared-capcode"]
    assert folder.rules(text.replace("capcode: 80", "capcode: 88")) == [
        "shared-capcode",
        "idle-allow",
    ]


def test_an_entry_that_silences_nothing_warns_and_a_whole_rule_does_not(folder):
    text = changed(imported(folder), "capcode: 80", "capcode: 88")
    assert folder.rules(text) == ["idle-allow"]
    assert folder.rules(text.partition("allow:")[0] + "allow: [shared-capcode]") == []


def test_the_entry_that_a_warning_offers_silences_it_and_needs_its_reason(folder):
    text = imported(folder).partition("    # The dump breaks")[0]
    entry = re.search(r"\{.*\}", folder.only_finding(text).help)[0]
    report = folder.build(f"{text}    allow: [{entry.replace('WHY', 'one shift')}]")["p.prt"]
    assert "Reason: one shift" in " ".join(report.decode().split())
    assert folder.rules(f"{text}    allow: [{entry.replace(', reason: WHY', '')}]") == [
        "missing-key"
    ]


def test_a_templates_entry_is_in_use_if_one_device_needs_it(folder):
    entry = "{rule: unusual-offset, finding: rx_offset 21.4 MHz, reason: converted}"
    text = changed(fleet(2), "    band:", f"    allow: [{entry}]\n    band:")
    text = text.replace("call: 11001", "call: 32101").replace("466.0125", "456.0125")
    assert "idle-allow" in folder.rules(text)
    assert "idle-allow" not in folder.rules(
        changed(text, "id: 32102", "id: 32102, rx_offset: 21.4 MHz")
    )


def allowing_its_finding(folder, text):
    """Give the first device the entry that the site's one warning offers."""
    entry = re.search(r"\{.*\}", folder.only_finding(text).help)[0]
    text = changed(text, "type:", f"allow: [{entry}]\n    type:")
    assert folder.rules(text) == []
    return text


def test_one_call_may_be_left_unverified(folder):
    pagers = "".join(f"  {n}: {{format: two-tone, function: tone, capcode: {n}}}\n" for n in (1, 2))
    text = site_of(p=f"type: people-finder\npagers:\n{pagers}") + "expect:\n"
    text = allowing_its_finding(folder, text + "  - {from: p, page: 1, reaches: p/1}\n")
    text += "  - {from: p, page: 2, reaches: p/2}\n"
    assert folder.only_finding(text).message == "p page 2 is not verified"
    assert folder.verdicts(text) == ["not verified"] * 2


def test_an_allowed_doubt_hides_no_other_doubt_of_that_call(folder):
    base = changed(BASE, "duplex: yes", "duplex: yes, repeater_traffic: yes")
    base = changed(base, "routes:", "  2: {tone_scanned: yes, rx: 450 MHz}\nroutes:")
    base += "  - {address: 32102, kind: normal, to: [mobile]}\nrepeater_at_start: yes"
    van, car = changed(RADIO, "11001", "32102"), changed(RADIO, "32101", "32102")
    text = site_of(van=van, car=car, base=base) + "expect: [{from: van, line: 0, reaches: car}]"
    text = allowing_its_finding(folder, text)
    assert "lines.0 base slow-scan scan-round" in text
    assert folder.rules(changed(text, "DISPATCH", "DESK")) == []
    off = changed(text, "repeater_at_start: yes", "repeater_at_start: no")
    assert sorted(folder.rules(off)) == ["idle-allow", "not-verified"]


def test_an_allowed_difference_from_the_inventory_hides_no_other(folder):
    terminal = """type: people-finder
pagers: {1: {format: pocsag512, function: alpha, capcode: 1000}}
inventory: {1: {format: pocsag1200, display: alpha, capcodes: [1000, 2000, 3000]}}"""
    text = allowing_its_finding(folder, site_of(p=terminal))
    for old, new in (("capcode: 1000", "capcode: 9999"), ("pocsag512", "pocsag2400")):
        assert sorted(folder.rules(changed(text, old, new))) == ["idle-allow", "unheard-page"]
    allowing_its_finding(folder, site_of(p=changed(terminal, "capcode: 1000", "capcode: 9999")))


def test_an_allowed_unheard_line_hides_no_other_cause(folder):
    text = allowing_its_finding(folder, site_of(van=changed(RADIO, "11001", "11007"), base=BASE))
    assert folder.rules(changed(text, "DISPATCH", "DESK")) == []
    for old, new in (
        ("call: 11007", "call: 11008"),
        ("tx: 456.0125", "tx: 456.025"),
        ("tone_scanned: yes", "tone_scanned: no"),
    ):
        assert sorted(folder.rules(changed(text, old, new))) == ["idle-allow", "unheard-line"]


@pytest.mark.parametrize("system", ["ccir", "zvei1"])
def test_a_fleet_that_sends_its_numbers_has_one_unheard_line(folder, system):
    radio = changed(RADIO, "11001", "11007") + f"options: {{send_id: yes}}\ntone_system: {system}"
    text = fleet(9, radio) + site_of(base=BASE).partition("devices:\n")[2]
    assert len(folder.only_finding(text).devices) == 9
    allowing_its_finding(folder, text)
