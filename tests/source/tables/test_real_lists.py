"""Lists as other programs and offices write them. Each builds unedited, by following the help."""

import io
import os
import zipfile

import pytest

from promsmith import limits
from promsmith.diagnostics import SiteError
from promsmith.site.checks.folding import folded
from tests.source.tables.rosters import DATABASE, HEADER, ROWS, as_csv, terminal, workbook

RADIO = """format: 2
devices:
  set:
    type: alcatel420
    selective_call: no
    band: vhf
    step: 12.5 kHz
    prescaler: 40
    lowest_frequency: 143 MHz
    rx_offset: 21.4 MHz
    modifiable: {channel_length: 1}
    lines: {0: {channel: 1}}
    channels: """
REPEATER = "{tx: 145.1 MHz, rx: 145.7 MHz}"
TWO_CHANNELS = f"{{1: {REPEATER}, 2: 145.5 MHz}}"
WITH_DUPLEX = "Channel,Frequency (MHz),Duplex,Offset (MHz)\n1,145.700,-,0.6\n2,145.500,,0.6\n"


def prom(folder, site):
    return folder.build(site)["set.bin"]


def messages(folder, site):
    return folded(folder.findings(site))


def with_help_followed(folder, site, key):
    """Paste the lines that the first message offers, until there are no messages."""
    for _ in range(4):
        if not (found := messages(folder, site)):
            return site
        assert found[0].paste, found[0]
        pasted = "".join(f"    {line}\n" for line in found[0].paste)
        site = site.partition(f"    {key}:")[0] + pasted
    raise AssertionError(f"following the help never fixes the site: {site}")


@pytest.mark.parametrize(
    "text",
    [
        WITH_DUPLEX,
        "Ch,Frequency,Dup,Offset\n1,145.7,DUP-,0.6\n2,145.5,OFF,0.6\n",
        "Ch,RX Freq,Offset\n1,145.7,-600\n2,145.5,0\n",
        "Ch,Freq,Shift,Offset\n1,145.7,\u2212,600 kHz\n2,145.5,,\n",
        "Ch,Freq,Duplex,Shift\n1,145.7,minus,600 kHz\n2,145.5,simplex,\n",
        "Ch;Frequency;Duplex;Offset (MHz)\n1;145,700;split;145,100\n2;145,500;;\n",
        "Ch,Freq,Input,Offset\n1,145.7,145.1,-0.6\n2,145.5,145.5,0\n",
        "Ch,Transmit,Receive,Duplex\n1,145.1,145.7,yes\n2,145.5,145.5,no\n",
        "Output Freq,Input Freq,Offset,Call,Lat\n145.7,145.1,-,A,56.6828\n145.5,145.5,,B,57.1\n",
        ",Receive Frequency,Transmit Frequency,Offset Frequency,Offset Direction,Tx Power,\n"
        "1,145.70000,145.10000,600 kHz,Minus,High,\n2,145.50000,145.50000,,Simplex,Low,\n",
        "Location,Frequency,Duplex,Offset\nHill,145.7,-,0.6\nTown,145.5,,\n",
        "Channel,RX,TX\nR4,145700,145100\nS20,145500,145500\n",
        "Channel,RX,TX\n,MHz,MHz\n1,145.7,145.1\n2,145.5,145.5\n",
        "Ch,RX,TX\n1,145.7,145.1\n2,145.5,145.5\n3,433.5,433.5\n4,5.33,5.33\n5,439.1,431.5\n",
        "Location,Frequency,Duplex,Offset\n1,145.7,-,0.6\n2,145.5,,0\n3,433.5,,0\n4,5.33,,0\n",
        "Ch,Frequency,Duplex,Offset\n1,145.7,-,0.6\n2,145.5,,\n3,439.1,-,7.6\n4,5.33,,\n",
    ],
)
def test_a_channel_list_builds_unedited(folder, text):
    folder.write("list.csv", text)
    site = with_help_followed(folder, RADIO + "list.csv\n", "channels")
    assert prom(folder, site) == prom(folder, RADIO + TWO_CHANNELS)


@pytest.mark.parametrize(
    ("heading", "barred", "free"),
    [("Rx Only", "Yes", "No"), ("PTT Prohibit", "On", ""), ("TX Enable", "N", "Y"),
     ("Duplex", "RX only", "")],
)  # fmt: skip
def test_a_receive_only_channel_cannot_transmit(folder, heading, barred, free):
    rows = f"1,145.5,145.5,{free}\n2,145.8,145.8,{barred}\n"
    folder.write("list.csv", f"Ch,RX (MHz),TX (MHz),{heading}\n{rows}")
    wanted = prom(folder, RADIO + "{1: 145.5 MHz, 2: {rx: 145.8 MHz}}")
    assert prom(folder, RADIO + "list.csv") == wanted


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Offset", "600 kHz", "up or down"),
        ("Duplex", "-", "no offset"),
        ("Duplex,Offset", "+,-600 kHz", "does not match"),
        ("Duplex,Offset", ",-600 kHz", "does not match"),
        ("Duplex,Offset", "R,600 kHz", "not a duplex direction"),
        ("TX,Duplex,Offset", "145.2 MHz,-,600 kHz", "give 145.1 MHz"),
        ("TX,Duplex", "145.1 MHz,+", "shift is '+'"),
        ("TX,Duplex", "145.7 MHz,off", "simplex or receive only"),
        ("Rx Only", "X", "not yes or no"),
    ],
)
def test_a_doubtful_shift_is_refused(folder, headings, cells, words):
    folder.write("list.csv", f"Ch,Frequency,{headings}\n1,145.7 MHz,{cells}\n")
    finding = folder.only_finding(RADIO + "list.csv")
    assert (finding.severity, finding.line) == ("error", 2)
    assert words in finding.message


@pytest.mark.parametrize(
    ("ignore", "rules"),
    [
        ("others", ["ignored-column"]),
        ("[Duplex, Offset (MHz)]", ["ignored-column"]),
        ("[others, Duplex, Offset (MHz)]", []),
    ],
)
def test_ignored_shifts_give_the_same_bytes_as_before(folder, ignore, rules):
    folder.write("list.csv", WITH_DUPLEX)
    site = RADIO + f"{{from: list.csv, ignore: {ignore}}}"
    assert folder.rules(site) == rules
    assert prom(folder, site) == prom(folder, RADIO + "{1: 145.7 MHz, 2: 145.5 MHz}")


def test_the_warning_leads_to_the_shifts(folder):
    folder.write("list.csv", WITH_DUPLEX)
    site = with_help_followed(folder, RADIO + "{from: list.csv, ignore: others}", "channels")
    assert prom(folder, site) == prom(folder, RADIO + TWO_CHANNELS)


def test_ignored_shifts_that_only_repeat_tx_get_no_warning(folder):
    folder.write("list.csv", "Ch,RX (MHz),TX (MHz),Duplex,Offset\n1,145.7,145.1,-,0.6\n")
    assert folder.rules(RADIO + "{from: list.csv, ignore: others}") == []


@pytest.mark.parametrize(
    ("heading", "cell", "counts"),
    [
        ("Eingabe", "145.100", True),
        ("Ablage", "-0.6", True),
        ("Rpt shift", "R", True),
        ("Ablage", "-5", True),
        ("Rpt", "-600", True),
        ("Dir", "-", True),
        ("Reverse", "yes", True),
        ("Reverse", "no", False),
        ("Signal", "-87", False),
        ("Use", "RX only", True),
        ("CTCSS", "88.5", True),
        ("CTCSS", "None", False),
        ("Tx Power", "High", False),
        ("Longitude", "16.564648", False),
        ("Owner", "Club", False),
    ],
)
def test_a_column_that_may_change_the_device(folder, heading, cell, counts):
    folder.write("list.csv", f"Ch,Frequency (MHz),{heading}\n1,145.7,{cell}\n")
    assert (heading in "".join(folder.only_finding(RADIO + "list.csv").paste)) != counts
    assert folder.rules(RADIO + "{from: list.csv, ignore: others}") == ["ignored-column"] * counts


@pytest.mark.parametrize(
    ("columns", "cells", "counts"),
    [
        ("Frequency (MHz),Notes", "145.7,RX only", True),
        ("RX (MHz),TX (MHz),Remarks", "145.7,145.1,Weather: do not transmit", True),
        ("RX (MHz),TX (MHz),Notes", "145.7,,RX only", False),
        ("Frequency (MHz),Notes,receive_only", "145.7,RX only,yes", False),
        ("Frequency (MHz),Notes", "145.7,Club net only", False),
    ],
)
def test_a_note_that_forbids_sending_on_a_row_that_sends(folder, columns, cells, counts):
    folder.write("list.csv", f"Ch,{columns}\n1,{cells}\n")
    folder.write("site.yaml", RADIO + "list.csv")
    result = folder.run("check", "site.yaml", "--strict")
    assert (result.code, "[setting-in-note]" in result.err) == (0, counts)


def test_a_column_added_to_a_chirp_list(folder):
    folder.write("list.csv", "Location,Frequency,Duplex,Offset,Rx Only\n1,145.5,,0,Yes\n")
    assert folder.rules(RADIO + "list.csv") == ["ignored-column"]


@pytest.mark.parametrize(
    ("heading", "cells", "counts"),
    [
        ("Bleep ID", (101, 102), True),
        ("Second RIC", (120808, 120816), True),
        ("State", ("In use", "Retired"), True),
        ("Bleep ID", ("A-17", "A-18"), False),
        ("Phone", (2201, 2202), False),
    ],
)
def test_a_column_that_may_change_a_pager(folder, heading, cells, counts):
    rows = [[*row, cell] for row, cell in zip(ROWS, cells, strict=True)]
    folder.write("pagers.csv", as_csv([[*HEADER, heading], *rows]))
    site = terminal("{from: pagers.csv, ignore: others}")
    assert folder.rules(site) == ["ignored-column"] * counts


def test_rows_that_a_band_leaves_out_are_named(folder):
    folder.write("list.csv", "Ch,Frequency (MHz)\n1,145.5\n2,433.5\n3,433.6\n")
    notes = folder.compile(RADIO + "{from: list.csv, band: 144-146 MHz}").diagnostics
    (note,) = (note for note in notes if note.rule == "other-band")
    assert note.message.endswith("2 rows of list.csv, in lines 3-4")


@pytest.mark.parametrize(
    ("option", "rule"),
    [
        ("band: 2 m", "bad-value"),
        ("band: 146 MHz to 144 MHz", "bad-value"),
        ("units: {frequency: ms}", "wrong-unit"),
        ("units: {tx: MHz}", "undefined-reference"),
        ("first_number: 1", "conflicting-keys"),
        ("first_number: one", "bad-value"),
    ],
)
def test_a_wrong_option(folder, option, rule):
    folder.write("list.csv", "Ch,Frequency (MHz)\n1,145.5\n")
    assert folder.rules(RADIO + f"{{from: list.csv, {option}}}") == [rule]


@pytest.mark.parametrize(
    ("unit", "tones", "rule"),
    [(" (Hz)", "06009,04337", "doubtful-unit"), ("", "6009,4337", "missing-unit")],
)
def test_tones_in_tenths_of_a_hertz(folder, unit, tones, rule):
    folder.write("pagers.csv", f"number,Tone A{unit},Tone B{unit}\n1,{tones}\n")
    defaults = "{format: two-tone, function: voice, durations: [1 s, 3 s]}"
    site = terminal(f"{{from: pagers.csv, defaults: {defaults}}}")
    assert folder.rules(site)[0] == rule
    database = folder.build(with_help_followed(folder, site, "pagers"))["paging.db1"]
    assert f",{4337 << 16 | 6009},".encode() in database


def test_rows_without_numbers_may_be_numbered_in_order(folder):
    folder.write("pagers.csv", as_csv(row[1:] for row in [HEADER, *ROWS]))
    assert folder.only_finding(terminal()).paste[-1] == "  first_number: 1"
    assert folder.build(terminal("{from: pagers.csv, first_number: 2}"))["paging.db1"] == DATABASE


def test_a_half_filled_row_without_a_number_is_named(folder):
    folder.write("pagers.csv", "Station,format,function,RIC\nNorth\nSouth,pocsag512,alpha,29111\n")
    site = terminal("{from: pagers.csv, first_number: 1, ignore: Station}")
    assert folder.rules(site) == ["possible-row"]


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, *ROWS, ["Total", 2]],
        [HEADER, ["A&E"], ROWS[0], ["ED"], ROWS[1]],
        [["number", "name", "Signal", "", ""], ["", "", *HEADER[2:]], *ROWS],
        [["number", "name", "Pager", "", ""], HEADER, *ROWS],
    ],
)
def test_totals_short_subheadings_and_headers_of_two_rows(folder, rows):
    folder.write("pagers.csv", as_csv(rows))
    assert folder.rules(terminal()) == []
    assert folder.build(terminal())["paging.db1"] == DATABASE


def test_a_first_row_whose_name_reads_as_a_unit_is_a_row(folder):
    folder.write("devices.csv", "name,comment\ns,\nt,Spare\n")
    site = "format: 2\ndevices: {from: devices.csv, defaults: {type: people-finder, erase: none}}"
    assert list(folder.compile(site).devices) == ["s", "t"]


def test_a_subheading_that_may_be_a_number_is_one_message(folder):
    folder.write("pagers.csv", as_csv([HEADER, ["W3"], *ROWS]))
    assert "subheading" in folder.only_finding(terminal()).message


def test_an_address_as_a_title_builds_in_format_1(folder):
    folder.write("pagers.csv", as_csv([["7 Harbour Road 41301"], HEADER, *ROWS]))
    assert folder.rules(terminal()) == ["possible-row"]
    assert folder.rules(terminal().replace("format: 1", "format: 2")) == ["syntax"]


@pytest.mark.parametrize(
    ("other", "warns"),
    [
        ([["Unit", "Holder", "Code"], [201, "Night sister", 555000]], True),
        ([[201, "Night sister", "POCSAG 512", "Alpha", 9]], True),
        ([["Ward", "Beds", "Phone"], [4, 28, 2201]], False),
    ],
)
def test_similar_rows_under_other_headings_on_another_sheet(folder, other, warns):
    folder.write("list.xlsx", workbook(Pagers=[HEADER, *ROWS], Night=other))
    assert folder.rules(terminal("list.xlsx")) == ["possible-row"] * warns


def test_a_sheet_that_another_setting_reads_gets_no_warning(folder):
    labels = [["number", "format", "capcode"], *([row[0], row[2], row[4]] for row in ROWS)]
    folder.write("list.xlsx", workbook(Pagers=[HEADER, *ROWS], Labels=labels))
    site = terminal("list.xlsx", "    inventory: {from: list.xlsx, sheet: Labels}")
    assert folder.rules(site) == []


def repacked(edit=lambda data: data, **added):
    packed = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(workbook(Pagers=[HEADER, *ROWS])))
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, edit(source.read(name)))
        for name, data in added.items():
            archive.writestr(f"xl/media/{name}.bmp", data)
    return packed.getvalue()


def test_pictures_do_not_count_against_the_limits(folder):
    photo, blank = os.urandom(limits.FILE_SIZE.most), bytes(limits.UNPACKED_SIZE.most)
    folder.write("list.xlsx", repacked(photo=photo, blank=blank))
    assert folder.build(terminal("list.xlsx"))["paging.db1"] == DATABASE


def test_a_strict_workbook(folder):
    def as_strict(data):
        for part in (b"spreadsheetml/%smain", b"officeDocument/%srelationships"):
            usual = b"http://schemas.openxmlformats.org/" + part % b"2006/"
            data = data.replace(usual, b"http://purl.oclc.org/ooxml/" + part % b"")
        return data

    folder.write("list.xlsx", repacked(as_strict))
    assert folder.build(terminal("list.xlsx"))["paging.db1"] == DATABASE


def test_ignored_columns_do_not_count_against_the_limits(folder):
    more = [f"q{number}z" for number in range(limits.VALUES.most // 900 + 1)]
    rows = [[n, "A", "pocsag512", "alpha", 8 * n + 800, *"x" * len(more)] for n in range(900)]
    rows[0][-1] = "x" * (limits.VALUE_LENGTH.most + 1)
    folder.write("pagers.csv", as_csv([HEADER + more, *rows]))
    assert folder.rules(terminal("{from: pagers.csv, ignore: others}")) == []
    with pytest.raises(SiteError, match="site size limit"):
        folder.compile(terminal())
