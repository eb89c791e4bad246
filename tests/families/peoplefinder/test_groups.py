"""Groups that mix pager types, share a number, or name their members."""

import pytest

from promsmith.diagnostics import InputError
from tests.samples import TERMINAL, changed
from tests.support import site_of

MIXED = changed(TERMINAL, "[2, 3]", "[2, 3, 4]")


def group_call(folder, terminal):
    return folder.compile(site_of(paging=terminal)).devices["paging"].station.calls[-1]


@pytest.mark.parametrize(
    ("text", "blind"),
    [("", []), ("12", ["paging/4"]), ("WARD\t2", ["paging/3", "paging/4"])],
)
def test_a_mixed_group_pages_everyone_and_names_who_sees_no_text(folder, text, blind):
    call = group_call(folder, MIXED)
    assert len(call.saying(text)) == 3
    assert list(call.not_shown(text)) == blind


def test_a_character_that_no_pager_has_is_still_refused(folder):
    with pytest.raises(InputError, match="POCSAG has no such character"):
        group_call(folder, MIXED).saying("café")


def test_an_alarm_ignores_its_groups_prompt(folder):
    terminal = changed(TERMINAL, "[2, 3]", "[2, 4]") + "alarms: {1: {pager: 900, low: GAS LOW}}"
    assert folder.rules(site_of(paging=terminal)) == []


def test_a_pager_record_belongs_to_the_group_that_its_capcode_says(folder):
    lines = (
        "DB1 PAGER,70,TONE,4,POC512,Y,Y,255,255,31, PAGER,8,TONE,800,POC512,N,Y,0,0,0, "
        "PAGER,9,TONE,900,POC512,N,Y,0,0,0, GROUP,3,70,1,,8 GROUP,5,70,1,,9 DONE "
    )
    folder.write("unit.db1", lines.replace(" ", "\r").encode())
    run = folder.run("import", "unit.db1", "--type", "people-finder", "--name", "p", "--out", "new")
    assert "group 3 has no PAGER record" in run.out + run.err
    site = folder.compile((folder.path / "new/site.yaml").read_text())
    # Two groups have the number, and import only allows that error.
    (delivery,) = (delivery for delivery in site.coverage.deliveries if delivery.call.key == "70")
    assert list(delivery.unverified) == ["p/9"]


def test_a_database_that_erases_all_and_loads_nobody(folder):
    assert folder.rules(site_of(paging="type: people-finder")) == ["empty-database"]
    assert folder.rules(site_of(paging="type: people-finder\nerase: none")) == []


@pytest.mark.parametrize(
    "cell", ['"Ward 2, porter"', "ward  2; 3", "2 3", "2/3", '"2,3"', "Ward 2;Porter"]
)
def test_members_by_name_or_number(folder, cell):
    folder.write("groups.csv", f"number,pager,function,members\n1,900,numeric,{cell}\n")
    terminal = TERMINAL.partition("groups:")[0] + "groups: groups.csv"
    assert b"GROUP,1,900,2,,2,3\r" in folder.build(site_of(paging=terminal))["paging.db1"]


def test_an_alarm_names_a_pager_or_a_group(folder):
    terminal = TERMINAL + "alarms: {1: {pager: Porter}, 2: {pager: code blue}}"
    alarms = folder.compile(site_of(paging=terminal)).devices["paging"].decoded.alarms
    assert [alarm.pager for alarm in alarms.values()] == [3, 900]


@pytest.mark.parametrize(
    ("members", "renamed", "rule", "said"),
    [
        ("[2, Portre]", "Ward 2", "bad-value", "did you mean 'porter'?"),
        ("[Porter]", "porter", "conflicting-keys", "is the name of 2 and 3"),
        ("[2, 1000]", "Ward 2", "out-of-range", "0 to 999"),
    ],
)
def test_a_name_must_be_one_pagers(folder, members, renamed, rule, said):
    terminal = changed(changed(TERMINAL, "[2, 3]", members), "Ward 2", renamed)
    finding = folder.findings(site_of(paging=terminal))[-1]
    assert finding.rule == rule
    assert said in finding.message + finding.help


@pytest.mark.parametrize(
    ("cell", "rules"),
    [
        ("Smith, J", ["conflicting-keys"]),
        ("5; smith,J", ["conflicting-keys"]),
        ("Ward\n2", ["conflicting-keys"]),
        ("2 3", ["ambiguous-member"]),
        ("4", ["ambiguous-member"]),
        ("Smith; J", []),
        ("J, Smith", []),
        ("Ward, 2", []),
        ("Ward 2\nJ", []),
        ("2, 3, 8", []),
    ],
)
def test_a_cell_of_members_that_can_be_read_in_two_ways(folder, cell, rules):
    names = ["Smith, J", "Smith", "J", "Ward 2", "Ward", "2 3", "4", "8"]
    rows = (f'{n},"{name}",pocsag512,alpha,{800 * n}\n' for n, name in enumerate(names, 1))
    folder.write("p.csv", "number,name,format,function,capcode\n" + "".join(rows))
    folder.write("g.csv", f'number,pager,function,members\n1,900,alpha,"{cell}"\n')
    terminal = "type: people-finder\npagers: p.csv\ngroups: g.csv"
    assert folder.rules(site_of(paging=terminal)) == rules
