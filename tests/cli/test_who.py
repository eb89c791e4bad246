"""`promsmith who`: the directory, and looking someone up."""

import csv
import io
import json

import pytest

from tests.support import HOSPITAL

SITE = """
format: 2
name: North station
templates:
  mobile:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 456.0125 MHz}
devices:
  van-1: {extends: mobile, id: 02101, lines: {0: {call: 02110, channel: 1}}}
  van-10: {extends: mobile, id: 02110, comment: Night van, lines: {0: {call: 02101, channel: 1}}}
  paging:
    type: people-finder
    password: 86420
    pagers:
      101: {name: Médecin de garde, format: pocsag1200, function: alpha, capcode: 0120808}
      102: {name: Porter 1, format: pocsag1200, function: alpha, capcode: 120816}
      104: {name: Porter 12, format: pocsag1200, function: alpha, capcode: 120824, active: no}
      301: {name: Security, format: two-tone, function: alert, plan: quickcall2, capcode: 635}
    inventory:
      101: {format: pocsag1200, display: alpha, capcode: 120808, serial: A-77}
      102: {format: pocsag1200, display: alpha, capcode: 120816}
      301: {format: two-tone, plan: quickcall2, capcode: 635}
      103: {format: pocsag1200, display: alpha, capcode: 120832, serial: A-99, spare: yes}
    groups:
      1: {name: Code blue, pager: 900, function: alpha, members: [101, 102]}
      2: {name: Old team, pager: 901, function: alpha, members: [101], active: no}
    alarms:
      1: {pager: 900, low: OXYGEN LOW, high: OXYGEN NORMAL}
"""


def who(folder, *arguments, site=SITE):
    folder.write("site.yaml", site)
    return folder.run("who", "site.yaml", *arguments)


def entries(folder, *arguments, site=SITE):
    return json.loads(who(folder, *arguments, "--format", "json", site=site).out)["entries"]


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("101", ["101"]),
        ("paging/101", ["101"]),
        ("120808", ["101"]),
        ("0120816", ["102"]),
        ("635", ["301"]),
        ("a-77", ["101"]),
        ("A-99", ["103"]),
        ("MEDECIN", ["101"]),
        ("porter", ["102", "104"]),
        ("porter 1", ["102"]),
        ("code blue", ["900"]),
        ("van-1", ["02101"]),
        ("02110", ["02110"]),
        ("night", ["02110"]),
    ],
)
def test_a_number_name_capcode_or_serial_finds_its_owner(folder, query, numbers):
    assert [entry["number"] for entry in entries(folder, *query.split())] == numbers


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("dispatch", ["Ambulance dispatch"]),
        ("11002", ["Emergency department"]),
        ("base/cu3", ["Switchboard"]),
        ("console", ["fire-officer", "on-call-crew"]),
        ("2826", ["on-call-crew"]),
    ],
)
def test_a_desk_or_a_consoles_page_is_found(folder, query, names):
    found = json.loads(folder.run("who", str(HOSPITAL), query, "--format", "json").out)
    assert [entry["name"] for entry in found["entries"]] == names


def test_a_pager_is_shown_with_its_groups_and_the_alarms_that_ring_it(folder):
    shown = who(folder, "101").out
    for fact in ("120808", "A-77", "900 Code blue", "901 Old team (not active)", "alarm 1"):
        assert fact in shown


def test_a_group_is_shown_with_its_members_and_a_radio_with_its_lines(folder):
    assert "102 Porter 1" in who(folder, "900").out
    assert "line 0: van-10" in who(folder, "van-1").out


def test_a_record_that_rings_another_pager_says_so(folder):
    crossed = SITE.replace("function: alpha, capcode: 120816", "function: alpha, capcode: 120832")
    result = who(folder, "102", site=crossed)
    assert "run 'promsmith check'" in result.err
    assert entries(folder, "102", site=crossed)[0]["rings"] == ["paging/103"]


@pytest.mark.parametrize("query", ["10", "12080", "902", "Porter 2"])
def test_a_similar_number_is_neither_found_nor_suggested(folder, query):
    result = who(folder, query)
    assert (result.code, result.out) == (1, "")
    assert "did you mean" not in result.err


def test_a_misspelt_name_gets_a_suggestion(folder):
    assert "did you mean 'security'?" in who(folder, "secuirty").err


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_the_directory_has_everyone_and_no_code(folder, form):
    shown = who(folder, "--format", form).out
    for name in ("Porter 12", "Security", "Code blue", "Night van", "A-99", "not active"):
        assert name in shown
    for code in ("1208", "635", "Hz", "86420"):
        assert code not in shown


def test_the_directory_ends_with_the_spares_and_the_free_numbers(folder):
    ending = [(entry["kind"], entry["number"]) for entry in entries(folder)[-4:]]
    assert ending == [("spare", "103"), ("free", "105"), ("free", "302"), ("free", "902")]
    shown = who(folder).out
    assert shown.index("Radios") < shown.index("Spare pagers") < shown.index("105, 302 and 902")


def test_a_member_without_a_record_keeps_its_number(folder):
    site = SITE.replace("[101, 102]", "[101, 105]").replace("password: 86420", "erase: none")
    free = [entry["number"] for entry in entries(folder, site=site) if entry["kind"] == "free"]
    assert free[0] == "106"


@pytest.mark.parametrize("name", ["=1+1", "+33 ward", "-A", "@home", "3/4", "007", "1E5", "TRUE"])
def test_a_name_stays_text_in_a_spreadsheet(folder, name):
    shown = who(folder, "--format", "csv", site=SITE.replace("Security", f'"{name}"')).out
    names = {row["number"]: row["name"] for row in csv.DictReader(io.StringIO(shown))}
    assert (names["301"], names["102"], names["'02110"]) == (f"'{name}", "Porter 1", "Night van")
