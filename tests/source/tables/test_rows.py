"""Each row of a table is used, is clearly a title or a note, or is an error at its line."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from promsmith.diagnostics import SiteError
from promsmith.site.pipeline import compile_site
from promsmith.source.files import MemoryFiles
from promsmith.source.secrets import Environment
from tests.samples import fleet
from tests.source.tables.rosters import CLEAN, DATABASE, HEADER, as_csv, terminal, workbook

HEADERS = [
    HEADER,
    [*HEADER, "plan", "tones", "durations", "alert_time", "active", "frequency"],
    ["Pager No.", "Name", "Format", "Function", "Cap Code"],
    ["capcode", "function", "format", "name", "number"],
]
REMARKS = [[], ["Bleeps of the east wing"], ["Printed:", "2 May"], ["# ask the switchboard"]]


@st.composite
def jumbled(draw):
    """Lines of a table, each with the number of the pager that it is a part of, or None."""
    lines = [(None, row) for row in draw(st.lists(st.sampled_from(HEADERS), max_size=2))]
    lines += [(None, row) for row in draw(st.lists(st.sampled_from(REMARKS), max_size=2))]
    for number in draw(st.lists(st.integers(1, 9), min_size=1, max_size=5)):
        name = draw(st.sampled_from(["Porter", "Name", "Pager", "Ward 2", ""]))
        row = [
            number,
            name,
            "pocsag512",
            draw(st.sampled_from(["alpha", "tone"])),
            8 * number + 800,
        ]
        form = draw(st.sampled_from(["whole"] * 5 + ["split", "reversed", "shifted", "one cell"]))
        parts = {
            "split": [row[:2], row[2:]],
            "reversed": [row[::-1]],
            "shifted": [["", *row]],
            "one cell": [[";".join(map(str, row))]],
        }.get(form, [row])
        lines += [(number, part) for part in parts]
    return [(None, HEADER), *lines] if draw(st.booleans()) else draw(st.permutations(lines))


@settings(max_examples=250, deadline=None)
@given(jumbled(), st.sampled_from([False] * 5 + [True]))
def test_each_data_row_is_in_the_result_or_in_a_message(lines, is_workbook):
    rows = [row for _, row in lines]
    data = workbook(Sheet=rows) if is_workbook else as_csv(rows).encode()
    files = MemoryFiles({"site.yaml": terminal().encode(), "pagers.csv": data})
    try:
        pagers = compile_site("site.yaml", files, Environment()).devices["paging"].decoded.pagers
    except SiteError as error:
        faults = [finding for finding in error.diagnostics if finding.severity == "error"]
        assert {fault.file for fault in faults} == {"pagers.csv"}
        return
    numbers = [number for number, _ in lines if number]
    assert sorted(pagers) == sorted(numbers)
    assert [pagers[number].capcode for number in numbers] == [
        str(8 * number + 800) for number in numbers
    ]


@pytest.mark.parametrize(
    "row",
    [
        "7",
        "7,Night sister",
        ",,pocsag512",
        ",Night sister,,,29119",
        "7a,Night sister,,,29119",
        "Night sister,7,29119",
        "7;Night sister;pocsag512;alpha;29119",
        "7 Sister pocsag512 alpha 29119",
        "# 7,Night sister,pocsag512,alpha,29119",
        "TBC,Night sister,POCSAG 512,Alphanumeric,",
    ],
)
@pytest.mark.parametrize("is_above", [True, False])
def test_a_row_that_could_be_data_is_not_a_title_or_a_note(folder, row, is_above):
    wide = CLEAN.replace("capcode", "capcode,plan,tones,durations,alert_time,active,frequency")
    folder.write("pagers.csv", f"{row}\n{wide}" if is_above else f"{wide}{row}\n")
    found = folder.findings(terminal())
    assert {(finding.severity, finding.line) for finding in found} == {
        ("error", 1 if is_above else 4)
    }


@pytest.mark.parametrize(
    "remark",
    ["Surgery", "Ward 3 (east)", "Last checked: 2 May 2026", "# ask Jo, or Sam", "* on loan"],
)
def test_titles_subheadings_and_notes_are_skipped(folder, remark):
    header, first, second = CLEAN.splitlines()
    folder.write("pagers.csv", "\n".join([remark, header, remark, first, header, second, remark]))
    assert folder.build(terminal())["paging.db1"] == DATABASE


def test_a_name_alone_is_a_pager_without_a_number(folder):
    folder.write("pagers.csv", CLEAN + ",Night sister\n")
    assert folder.only_finding(terminal()).message == "this row has no number"


def test_a_header_sorted_far_down_names_every_row_above_it(folder):
    rows = [[n, "Porter", "pocsag512", "alpha", 800 + n] for n in range(50)]
    folder.write("pagers.csv", as_csv([*rows, HEADER]).replace(",", ";"))
    assert [finding.line for finding in folder.findings(terminal())] == list(range(1, 51))


def test_two_blocks_name_the_rows_of_the_other(folder):
    folder.write("pagers.csv", CLEAN + "\n" + as_csv([HEADERS[1], [4, "", "pocsag512", "tone", 8]]))
    found = folder.findings(terminal())
    assert [finding.line for finding in found] == [1, 2, 3]
    assert "'2, Ward 2, pocsag512, alpha, 29111' is above the header" in found[1].message


@pytest.mark.parametrize("row", ["van-9,mobile", "van-9,,32109", "van 9,,32109"])
def test_a_device_above_the_header_is_not_a_title(folder, row):
    folder.write("fleet.csv", f"{row}\nname,extends,id,comment,head,band\nvan,mobile,32101\n")
    finding = folder.only_finding(fleet(0).replace("devices:", "devices: fleet.csv"))
    assert (finding.line, "above the header" in finding.message) == (1, True)


@pytest.mark.parametrize("pagers", ["a.csv", "{from: a.csv}", "a.xlsx", "{from: a.xlsx, sheet: S}"])
def test_a_table_with_no_rows_warns_and_is_known_as_one(folder, pagers):
    folder.write("a.csv", as_csv([["Bleeps"], HEADER]))
    folder.write("a.xlsx", workbook(S=[HEADER]))
    site = folder.compile(terminal(pagers))
    assert "empty-table" in [finding.rule for finding in site.diagnostics]
    assert site.devices["paging"].scope.origin.tree.find("pagers").empty_file.file.name in pagers


def test_rows_with_no_header_are_refused_even_if_all_columns_are_ignored(folder):
    folder.write("pagers.csv", CLEAN.partition("\n")[2])
    finding = folder.only_finding(terminal("{from: pagers.csv, ignore: others}"))
    assert "no header" in finding.message


def test_expectations_of_several_files_and_tables_are_all_kept(folder):
    folder.write("pagers.csv", CLEAN)
    folder.write("a.csv", "From,Page,Reaches\npaging,2,paging/3\n")
    folder.write("b.csv", "from,page,reaches\npaging,3,paging/2\n")
    folder.write("more.yaml", "expect: {from: b.csv}\n")
    found = folder.findings(terminal(more="expect: a.csv\ninclude: more.yaml\n"))
    assert {(finding.file, finding.line) for finding in found} == {("a.csv", 2), ("b.csv", 2)}


def test_a_device_changes_and_removes_rows_of_its_templates_table(folder):
    folder.write("pagers.csv", "number,capcode\n2,29111\n3,1924589\n4,800\n")
    site = """\
        format: 1
        templates:
          ward: {type: people-finder, pagers: {from: pagers.csv, defaults: {format: pocsag512}}}
        devices:
          paging:
            extends: ward
            pagers: {2: {function: alpha}, 3: {function: numeric, format: pocsag1200}, 4: null}
    """
    assert folder.findings(site) == []
    assert folder.build(site)["paging.db1"] == DATABASE
    explained = folder.run("explain", "site.yaml", "paging", "pagers.2.capcode").out
    assert "set at pagers.csv:2, in the template 'ward'" in explained


def test_a_row_that_starts_with_its_comment_is_not_a_note(folder):
    site = fleet(0).replace("devices:", "devices: {from: fleet.csv, defaults: {id: 32101}}")
    folder.write("fleet.csv", "comment,name,extends\nNote: spare,van,mobile\n")
    assert list(folder.compile(site).devices) == ["van"]
    folder.write("fleet.csv", "Note: spare,van,mobile\ncomment,name,extends\n")
    assert "above the header" in folder.only_finding(site).message


def test_a_title_over_a_column_of_names_is_not_a_member(folder):
    folder.write("pagers.csv", CLEAN)
    folder.write("groups.csv", 'Teams\nMembers,Group,Pager,Function\n"Porter, Ward 2",1,900,tone\n')
    built = folder.build(terminal(more="    groups: groups.csv\n"))
    assert b"GROUP,1,900,2,,3,2\r" in built["paging.db1"]
