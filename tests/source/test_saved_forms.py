"""Files as people save them give the same images as clean ones, or a message with the cause."""

import pytest

from tests.samples import WHOLE, changed, fleet
from tests.support import marked

NAMED = changed(WHOLE, "Ward 2", "Küche")
SITE = (
    "format: 1\ndevices:\n  paging: {type: people-finder, pagers: pagers.csv, groups: groups.csv}\n"
)
PAGERS = (
    "number,name,format,function,capcode,tones,durations,active\n"
    "2,Küche,pocsag512,alpha,0029111,,,yes\n"
    "3,Porter,pocsag1200,numeric,1924589,,,yes\n"
    "4,Crew,two-tone,tone,,669.9 Hz/433.7 Hz,1 s/3 s,no\n"
)
GROUPS = "number,pager,function,members\n1,900,numeric,2 3\n"
RECORDS = (
    b"DB1\rERASEDATABASE\rPAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,\r"
    b"PAGER,3,NUMERIC,1924589,POC1200,N,Y,0,0,0,\rPAGER,4,TONE,284236331,TWO-TONE,N,N,20,60,0,\r"
    b"PAGER,900,NUMERIC,0,POC512,Y,Y,255,255,31,\rGROUP,1,900,2,,2,3\rDONE\r"
)

SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: text.replace("ü", "u\u0308").encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "no last line end": lambda text: text.rstrip().encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_yaml_however_saved(folder, form):
    assert folder.build(SAVED[form](NAMED)) == folder.build(NAMED)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("alcatel420", "Alcatel420"),
        ("band: uhf", "band: UHF"),
        ("DISPATCH", "Dispatch"),
        ("-21.4 MHz", "\u221221.4 MHz"),
        ("-21.4 MHz", "\u201321,4 mhz"),
        ("12.5 kHz", "12,5 kHz"),
        ("12.5 kHz", "  12.5   KHZ"),
        ("tx: 456.0125 MHz", "tx: 456.0125mhz"),
        ("tx: 456.0125 MHz", "tx: '456,0125 MHz'"),
        ("duplex: yes", "duplex: TRUE"),
        ("to: [cu1]", "to: CU1"),
        ("members: [2, 3]", "members: [2,3]"),
        ("id: 32101", "id: '32101'"),
        ("id: 32101", 'id: " 32101 "'),
        ("[base/cu1]", "[Base/CU1]"),
    ],
)
def test_yaml_in_any_spelling(folder, old, new):
    assert folder.build(changed(NAMED, old, new)) == folder.build(NAMED)


def reordered(text):
    return "".join(",".join(reversed(line.split(","))) + "\n" for line in text.splitlines())


SHEETS = {
    "semicolons": lambda text: text.replace(",", ";"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "title": lambda text: "Pagers of the east wing\n\n" + text,
    "title with commas": lambda text: "Exported 1 May, 2026,,,\n,,,,\n" + text,
    "title in another separator": lambda text: "Pagers, groups, and all\n" + text.replace(",", ";"),
    "empty rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "empty columns": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "headers in capitals": lambda text: text.replace(head := text.split("\n")[0], head.upper()),
    "spaces": lambda text: text.replace(",", " , "),
    "all quoted": lambda text: "".join(
        '"' + line.replace(",", '","') + '"\n' for line in text.splitlines()
    ),
    "true and false": lambda text: text.replace("yes", "TRUE").replace("no\n", "FALSE\n"),
    "reordered": reordered,
    "lists with semicolons": lambda text: text.replace("/", "; ").replace("2 3", "2;3"),
    "lists with slashes": lambda text: text.replace("2 3", "2/3"),
    "lists with spaces": lambda text: text.replace("/", " "),
    "lists with commas": lambda text: text.replace("2 3", '"2, 3"'),
    "lost zeros": lambda text: text.replace("0029111", "29111"),
}


@pytest.mark.parametrize("form", [*SAVED, *SHEETS])
def test_csv_however_saved(folder, form):
    save = SAVED.get(form) or (lambda text: SHEETS[form](text).encode())
    folder.write("pagers.csv", save(PAGERS))
    folder.write("groups.csv", save(GROUPS))
    built = folder.build(SITE)
    assert built["paging.db1"] == RECORDS
    assert "Küche" in built["paging.prt"].decode()


@pytest.mark.parametrize("address", ["2102", "9.87E+05", "9,87E+05"])
def test_an_address_that_a_spreadsheet_has_changed(folder, address):
    folder.write("fleet.csv", f"name;extends;id\nvan;mobile;{address}\n")
    finding = folder.only_finding(fleet(0).replace("devices:", "devices: fleet.csv"))
    assert (finding.rule, finding.file, finding.line) == ("spreadsheet-damage", "fleet.csv", 2)
    assert (marked(finding), "spreadsheet" in finding.message) == (address, True)


@pytest.mark.parametrize(
    ("old", "new", "rule", "line", "said"),
    [
        ("3,Porter", "02,Porter", "repeated-key", 3, "as '2' at pagers.csv:2"),
        ("3,Porter", ",Porter", "syntax", 3, "no number"),
        (",yes\n", ",yes,surplus\n", "syntax", 2, "no header"),
        ("Porter", '"Porter', "syntax", 3, "not valid CSV"),
        ("active", "activ", "unknown-key", 1, "did you mean 'active'?"),
        ("active", "name", "repeated-key", 1, "already given"),
        ("1924589", "1.92E+06", "spreadsheet-damage", 3, "spreadsheet"),
        (
            "number,",
            "1,Lost,pocsag512,alpha,100,1 Hz,1 s,yes\nnumber,",
            "syntax",
            1,
            "above the header",
        ),
        ("number,", "unit,", "missing-key", 1, "'number'"),
    ],
)
def test_a_fault_in_a_table_is_shown_in_the_table(folder, old, new, rule, line, said):
    folder.write("pagers.csv", changed(PAGERS, old, new))
    found = folder.findings(SITE.replace(", groups: groups.csv", ""))
    assert [(finding.rule, finding.file, finding.line) for finding in found] == [
        (rule, "pagers.csv", line)
    ]
    assert said in f"{found[0].message} {found[0].help}"


def test_a_file_in_two_encodings_is_not_garbled(folder):
    folder.write("pagers.csv", PAGERS.encode().replace(b"Porter", "Café".encode("cp1252")))
    finding = folder.only_finding(SITE.replace(", groups: groups.csv", ""))
    assert (finding.file, finding.line) == ("pagers.csv", 3)
    assert "0xE9 is not UTF-8" in finding.message


def test_rows_sorted_above_the_header_are_not_taken_for_a_title(folder):
    folder.write("pagers.csv", "".join(sorted(PAGERS.splitlines(keepends=True))))
    found = folder.findings(SITE.replace(", groups: groups.csv", ""))
    assert [(finding.line, "above the header" in finding.message) for finding in found] == [
        (n, True) for n in (1, 2, 3)
    ]
