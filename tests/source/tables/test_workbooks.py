"""A workbook gives what its CSV would, or a message that names the sheet and the cell."""

import io
import subprocess
import sys
import zipfile
from datetime import date

import pytest

from tests.samples import RADIO, changed, fleet
from tests.source.tables.rosters import CLEAN, DATABASE, HEADER, ROWS, pasted, terminal, workbook
from tests.support import git, site_of

ROSTER = [HEADER, *ROWS]
WITH_ACTIVE = [[*HEADER, "active"], *ROWS]


def archive(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as file:
        for name, data in parts.items():
            file.writestr(name, data)
    return packed.getvalue()


def with_xml(book, old, new):
    """The workbook with its sheet's XML changed, as openpyxl would not write it."""
    with zipfile.ZipFile(io.BytesIO(book)) as file:
        parts = {name: file.read(name) for name in file.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return archive(parts | {sheet: changed(parts[sheet].decode(), old, new)})


@pytest.mark.parametrize("name", ["roster.xlsx", "ROSTER.XLSX", "roster.csv"])
def test_a_workbook_under_any_name_builds_as_its_csv(folder, name):
    title = [["Bleeps", date(2026, 5, 2)], ["=TODAY()"], []]
    folder.write(name, workbook(Cover=[["Kept by the switchboard"]], Bleeps=title + ROSTER))
    assert folder.build(terminal(name))["paging.db1"] == DATABASE


def test_of_several_tables_the_site_names_one_unless_the_sheet_has_the_settings_name(folder):
    folder.write("a.xlsx", workbook(East=ROSTER, West=[[7, "", "pocsag512", "tone", 800]]))
    finding = folder.only_finding(terminal("a.xlsx"))
    assert "'East' and 'West'" in finding.message
    assert folder.build(pasted(terminal("a.xlsx"), finding))["paging.db1"] == DATABASE
    assert "'East' or 'West'" in folder.only_finding(terminal("{from: a.xlsx, sheet: North}")).help
    folder.write("a.xlsx", workbook(Old=ROSTER[:2], Pagers=ROSTER))
    assert folder.build(terminal("a.xlsx"))["paging.db1"] == DATABASE


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (date(2026, 3, 2), "a date or a time of day, 2026-03-02"),
        ("#N/A", "the error #N/A"),
        ("=A2>1", "a formula with no stored result"),
        (1234567890123456789, "only 15 digits"),
        ("maybe", "not yes or no"),
    ],
)
def test_a_cell_is_refused_as_what_it_is_unless_its_column_is_ignored(folder, value, said):
    folder.write("a.xlsx", workbook(lambda sheet: sheet.cell(3, 6, value), Bleeps=WITH_ACTIVE))
    finding = folder.only_finding(terminal("a.xlsx"))
    assert (str(finding).startswith("a.xlsx:Bleeps!F3: "), said in finding.message) == (True, True)
    assert folder.build(terminal("{from: a.xlsx, ignore: active}"))["paging.db1"] == DATABASE


@pytest.mark.parametrize(
    ("stored", "active"), [('t="b"><f>A2=1</f><v>0</v>', b"N"), ('t="str"><f>""</f><v></v>', b"Y")]
)
def test_a_formula_counts_as_its_stored_result(folder, stored, active):
    book = workbook(lambda sheet: sheet.cell(2, 6, 77), Bleeps=WITH_ACTIVE)
    folder.write("a.xlsx", with_xml(book, 't="n"><v>77</v>', stored))
    assert b"POC512,N," + active in folder.build(terminal("a.xlsx"))["paging.db1"]


def test_a_merged_cell_counts_in_each_row_and_a_hidden_row_is_read(folder):
    def edit(sheet):
        sheet["F2"] = False
        sheet.merge_cells("F2:F3")
        sheet.row_dimensions[3].hidden = True

    folder.write("a.xlsx", workbook(edit, Bleeps=WITH_ACTIVE))
    assert folder.build(terminal("a.xlsx"))["paging.db1"] == DATABASE.replace(b"N,Y", b"N,N")


def test_a_number_is_read_without_float_noise(folder):
    book = workbook(Plan=[["Channel", "TX (MHz)", "RX (MHz)"], [1, 456.0125, 77]])
    folder.write("a.xlsx", with_xml(book, "<v>77</v>", "<v>466.01250000000005</v>"))
    radio = changed(RADIO, "\n  1: {tx: 456.0125 MHz, rx: 466.0125 MHz}", " a.xlsx")
    channel = folder.compile(site_of(van=radio)).devices["van"].decoded.channels[1]
    assert (channel.tx, channel.rx) == (456_012_500, 466_012_500)


def test_an_address_has_the_leading_zeros_that_its_cell_shows(folder):
    rows = [["name", "extends", "id"], ["van", "mobile", 2102]]
    site = fleet(0).replace("devices:", "devices: a.xlsx")
    folder.write("a.xlsx", workbook(Fleet=rows))
    assert folder.rules(site) == ["spreadsheet-damage"]
    folder.write(
        "a.xlsx", workbook(lambda sheet: setattr(sheet["C2"], "number_format", "00000"), F=rows)
    )
    assert folder.compile(site).devices["van"].decoded.id == "02102"


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Excel 97-2003"),
        ("a.csv", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Excel 97-2003"),
        ("a.xls", b"<html>", "an .xls file"),
        ("a.ods", archive({"content.xml": ""}), "OpenDocument"),
        ("a.xlsx", archive({"content.xml": ""}), "OpenDocument"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("a.xlsx", CLEAN.encode(), "not an .xlsx workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_format_gets_help_on_saving_it_as_xlsx(folder, name, data, said):
    folder.write(name, data)
    finding = folder.only_finding(terminal(name))
    assert (finding.file, said in finding.message, ".xlsx" in finding.help) == (name, True, True)


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        (
            "</sheetData>",
            '</sheetData><mergeCells><mergeCell ref="A3:XFD1048576"/></mergeCells>',
            "limit",
        ),
        ('<c r="A3"', '<c r="A99999999999"', "bad-file"),
        ("<worksheet", '<!DOCTYPE x [<!ENTITY a "a">]><worksheet', "bad-file"),
    ],
)
def test_a_small_workbook_cannot_expand_into_a_huge_one(folder, old, new, rule):
    folder.write("a.xlsx", with_xml(workbook(Bleeps=ROSTER), old, new))
    assert folder.rules(terminal("a.xlsx")) == [rule]


def test_a_diff_reads_the_old_workbook_from_git(folder):
    folder.write("a.xlsx", workbook(Bleeps=ROSTER))
    folder.write("site.yaml", terminal("a.xlsx"))
    git("init")
    git("add", ".")
    git("commit", "-m", "Add the roster")
    folder.write("a.xlsx", workbook(lambda sheet: sheet.cell(2, 5, 29119), Bleeps=ROSTER))
    shown = folder.run("diff", ".", "--base", "HEAD").out
    assert any("29111" in line and "29119" in line for line in shown.splitlines())


def test_a_site_without_a_workbook_does_not_load_the_reader(folder):
    folder.write("pagers.csv", CLEAN)
    folder.write("site.yaml", terminal())
    command = [sys.executable, "-X", "importtime", "-m", "promsmith", "check", "site.yaml"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert ("csv_reader" in imports, "openpyxl" in imports) == (True, False)
