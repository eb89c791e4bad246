"""A roster in a template gives imported records their names."""

import pytest

from promsmith.diagnostics import SiteError

SITE = """
format: 2
templates:
  roster:
    pagers: {from: roster.csv, columns: {name: Role}}
devices:
  paging:
    extends: roster
    type: people-finder
    pagers:
      101: {format: pocsag1200, function: alpha, capcode: 120808}
      102: {format: pocsag1200, function: alpha, capcode: 120816}
"""
ROSTER = "Pager,Role\n101,Doctor\n102,Porter\n"


def test_names_change_no_record(folder):
    folder.write("roster.csv", ROSTER)
    site = folder.compile(SITE)
    assert (site.diagnostics, site.devices["paging"].decoded.pagers[102].name) == ([], "Porter")
    named = folder.build(SITE)["paging.db1"]
    assert named == folder.build(SITE.replace("    extends: roster\n", ""))["paging.db1"]


def test_a_row_without_a_record_gets_one_error_at_its_line(folder):
    folder.write("roster.csv", ROSTER + "105,Chaplain\n")
    with pytest.raises(SiteError) as raised:
        folder.compile(SITE)
    (error,) = raised.value.diagnostics
    assert (error.file, error.line, "pager 105" in error.message) == ("roster.csv", 4, True)
    assert folder.compile(SITE + "      105: null\n").diagnostics == []


def test_a_record_without_a_row_gets_one_note_until_it_has_a_name(folder):
    folder.write("roster.csv", ROSTER.replace("102,Porter\n", ""))
    (note,) = folder.compile(SITE).diagnostics
    assert (note.severity, note.rule, "pager 102" in note.message) == ("note", "not-in-table", True)
    assert folder.compile(SITE.replace("102: {", "102: {name: Porter, ")).diagnostics == []
