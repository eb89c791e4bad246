"""Anything that is left out of a table, but may be a row, is named in a message."""

import pytest

from tests.source.tables.rosters import CLEAN, DATABASE, HEADER, ROWS, as_csv, terminal, workbook

ERROR, WARNING = "syntax", "possible-row"
PLAIN = terminal()
OTHERS = terminal("{from: pagers.csv, ignore: others}")
WIDE = CLEAN.replace("capcode", "capcode,plan,tones,durations,alert_time,active,frequency")
NOTED = CLEAN.replace("capcode", "capcode,notes")
THIRD = [4, "Lab", "pocsag512", "alpha", 29222]


def found(folder, table, site=PLAIN):
    folder.write("pagers.csv", table)
    return [(finding.rule, finding.line) for finding in folder.findings(site)]


@pytest.mark.parametrize(
    ("text", "above", "below"),
    [
        ("4 Porter 29222", ERROR, ERROR),
        ("4. Porter (29222)", ERROR, ERROR),
        ("*4-Porter-29222", ERROR, ERROR),
        ("4 Spare 456.025MHz", ERROR, ERROR),
        ("Porter POCSAG 1200 alpha 29222", ERROR, ERROR),
        ("4 Porter 635", WARNING, ERROR),
        ("Porter 4 29222", WARNING, ERROR),
        ("4 Porter", WARNING, WARNING),
        ("Porter 29222", WARNING, WARNING),
        ("Porter;4;635", WARNING, WARNING),
    ],
)
def test_a_row_in_one_cell(folder, text, above, below):
    assert found(folder, f"{text}\n{CLEAN}") == [(above, 1)]
    assert found(folder, f"{CLEAN}{text}\n") == [(below, 4)]
    assert found(folder, f"# {text}\n{CLEAN}# {text}\n") == []


@pytest.mark.parametrize(
    "text",
    [
        "Bleep list, wards 3, 4, 5",
        "Rooms 101,102,103",
        "Alpha, numeric, tone",
        "2026 bleep list; rev 3",
        "2 May 2026 edition",
        "Printed 02/05/2026, page 1 of 2",
        "Faults: ring 4400",
        "POCSAG 1200 pagers",
        "1200 baud alpha pagers",
    ],
)
def test_prose_with_numbers_is_not_a_row(folder, text):
    assert found(folder, f'"{text}"\n{CLEAN}"{text}"\n') == []
    assert folder.build(terminal())["paging.db1"] == DATABASE


def test_a_title_that_is_split_at_its_commas(folder):
    assert found(folder, f"Bleep list, wards 3, 4, 5\n{WIDE}") == []


@pytest.mark.parametrize(
    ("first", "last"),
    [
        ('5,A,pocsag512,alpha,29333,"', '6,B,pocsag512,alpha,29444,"'),
        ('5,",pocsag512,alpha,29333', '6,",pocsag512,alpha,29444'),
        ('5,A,pocsag512,alpha,29333,"big', '6,B,pocsag512,alpha,29444,screen 2"'),
        ('5,"A,pocsag512,alpha,29333', '6,B 2",pocsag512,alpha,29444'),
    ],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_stray_quotes_swallow_no_row(folder, first, last, delimiter):
    table = f"{NOTED}{first}\n{as_csv([THIRD])}{last}\n".replace(",", delimiter)
    assert found(folder, table) == [(ERROR, 5), (ERROR, 6)]


@pytest.mark.parametrize("note", ["on loan,\nask Jo, Sam or Al", "wards\n3, east side"])
def test_a_note_of_several_lines(folder, note):
    assert found(folder, f'{NOTED}4,Lab,pocsag512,alpha,29222,"{note}"\n') == []


def test_a_wrapped_name_that_reads_as_a_row_only_warns(folder):
    assert found(folder, f'{CLEAN}4,"Ward\n5, east",pocsag512,alpha,29222\n') == [(WARNING, 5)]


def test_a_wrapped_list_is_not_a_row(folder):
    folder.write("g.csv", 'number,members,pager,function\n1,"2,\n3,4",900,numeric\n')
    assert found(folder, CLEAN + as_csv([THIRD]), terminal(more="    groups: g.csv")) == []


@pytest.mark.parametrize("form", [as_csv, lambda rows: workbook(Sheet=rows)], ids=["csv", "xlsx"])
@pytest.mark.parametrize(
    ("beside", "findings"),
    [(THIRD, [(ERROR, 2), (ERROR, 3)]), (["Lab", 29222], [(WARNING, 2)]), (["on loan"], [])],
)
def test_a_block_beside_the_table_is_not_among_the_others(folder, form, beside, findings):
    rows = [[*HEADER, *[""] * 6], *([*row, "", *beside] for row in ROWS)]
    assert found(folder, form(rows), OTHERS) == findings


@pytest.mark.parametrize(
    ("other", "warns"),
    [
        ([HEADER, THIRD], True),
        (
            [
                ["Annex"],
                ["Cap Code", "Function", "Format", "Bleep"],
                [29222, "tone", "pocsag512", 4],
            ],
            True,
        ),
        ([HEADER], False),
        ([["number", "name", "pager", "function", "members"], [1, "All", 900, "tone", 2]], False),
    ],
)
@pytest.mark.parametrize(("title", "state"), [("Pagers", "visible"), ("Main", "hidden")])
def test_another_sheet_with_more_of_the_table(folder, other, warns, title, state):
    sheets = {title: [HEADER, *ROWS], "Annex": other}
    book = workbook(lambda sheet: setattr(sheet, "sheet_state", state), **sheets)
    assert found(folder, book) == [(WARNING, 5)] * warns
    assert found(folder, book, terminal(f"{{from: pagers.csv, sheet: {title}}}")) == []
