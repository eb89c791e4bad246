"""Headings and values as an office writes them, and the lines that a message offers to paste."""

from typing import Annotated

import pytest

from promsmith.diagnostics import BAD_VALUE, InputError, Log, Rule
from promsmith.source.document import read_site
from promsmith.source.files import MemoryFiles
from promsmith.source.nulls import NullRemover
from promsmith.source.scalars import Name, Number
from promsmith.source.secrets import Environment
from promsmith.source.sections import Section
from promsmith.source.tables.markers import Export, Needed, Spellings, Synonyms
from promsmith.source.validation import Origin, validate
from promsmith.units import Choice, Frequency
from tests.samples import RADIO, changed, fleet
from tests.source.tables.rosters import CLEAN, DATABASE, pasted, terminal
from tests.support import marked, site_of


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("number", "Pager No."),
        ("number", "Bleep #"),
        ("name", "Pager name"),
        ("name", "Comment"),
        ("capcode", "Cap Code"),
        ("capcode", "RIC"),
        ("capcode", "Capcode(s)"),
        ("alpha", "Alphanumeric"),
        ("pocsag1200", "POCSAG 1200"),
        ("pocsag1200", "POC1200"),
        ("29111", "29111.0"),
        ("29111", '="0029111"'),
        ("29111", '"=""0029111"""'),
        ("29111", "'0029111"),
        ("\n3,", "\n3.0,"),
    ],
)
def test_a_roster_in_the_usual_office_spellings(folder, old, new):
    folder.write("pagers.csv", changed(CLEAN, old, new))
    assert folder.build(terminal())["paging.db1"] == DATABASE


@pytest.mark.parametrize(
    "columns",
    [
        "Tone A (Hz),Tone B (Hz),Durations (s),Active (Y/N)\n669.9,433.7,1/3,N",
        "B Tone,A Tone,Duration 1 ms,Duration 2 [s],Enabled\n433.7 Hz,669.9 Hz,1000,3,no",
        'Tones in Hz,Durations,In use?\n"669,9 433,7","1 s,3 s",FALSCH',
    ],
)
def test_tones_in_a_column_each_and_units_in_the_header(folder, columns):
    header, row = columns.split("\n")
    folder.write("pagers.csv", f"Pager,Format,Function,{header}\n4,Two Tone,Tone only,{row}\n")
    assert b"PAGER,4,TONE,284236331,TWO-TONE,N,N,20,60,0," in folder.build(terminal())["paging.db1"]


@pytest.mark.parametrize(
    ("table", "rx"),
    [
        ("Channel,TX (MHz),RX (MHz)\n1,456.0125,466.0125", 466_012_500),
        ("Ch.;Transmit kHz;RX Freq (MHz)\n1;456012,5;466012.5 kHz", 466_012_500),
        ("Channel No,Frequency (MHz)\n1,456.0125", 456_012_500),
    ],
)
def test_channel_lists(folder, table, rx):
    folder.write("plan.csv", table)
    radio = changed(RADIO, "\n  1: {tx: 456.0125 MHz, rx: 466.0125 MHz}", " plan.csv")
    channel = folder.compile(site_of(van=radio)).devices["van"].decoded.channels[1]
    assert (channel.tx, channel.rx) == (456_012_500, rx)


def test_a_groups_own_number_and_its_pager_number(folder):
    folder.write("pagers.csv", CLEAN)
    folder.write("groups.csv", 'Group No.,Pager No.,Function,Members\n1,900,Numeric,"3,2"\n')
    built = folder.build(terminal(more="    groups: groups.csv\n"))
    assert b"GROUP,1,900,2,,3,2\r" in built["paging.db1"]


OFFICE = "Ext,Role,Department,Code,Format\n2,Ward 2,ED,29111,\n3,Porter,ICU,1924589,pocsag1200\n"


@pytest.mark.parametrize("ignore", ["[Department]", "department", "others"])
def test_columns_ignore_and_defaults(folder, ignore):
    folder.write("pagers.csv", OFFICE)
    options = "columns: {number: Ext, name: Role, capcode: Code}, ignore: " + ignore
    defaults = "defaults: {format: POCSAG 512, function: Alphanumeric}"
    built = folder.build(terminal(f"{{from: pagers.csv, {options}, {defaults}}}"))
    assert built["paging.db1"] == DATABASE.replace(b"NUMERIC", b"ALPHA")


def test_unknown_columns_are_one_message_whose_lines_fix_the_site(folder):
    table = CLEAN.replace("\n", ",ED,2201\n").replace("ED,2201", 'Dept: main,"Phone, home"', 1)
    folder.write("pagers.csv", table)
    finding = folder.only_finding(terminal())
    assert finding.message == "the columns 'Dept: main' and 'Phone, home' are not known"
    assert 'ignore: ["Dept: main", "Phone, home"]' in folder.run("check", "site.yaml").err
    assert folder.build(pasted(terminal(), finding))["paging.db1"] == DATABASE


@pytest.mark.parametrize(
    "heading", ["\N{PAGER} Dept\nname", "Größe", "a\tb", "back\\slash", "null"]
)
def test_any_heading_can_be_pasted_under_ignore(folder, heading):
    folder.write("pagers.csv", CLEAN.replace("\n", ",ED\n").replace("ED", f'"{heading}"', 1))
    finding = folder.only_finding(terminal())
    assert folder.build(pasted(terminal(), finding))["paging.db1"] == DATABASE


def test_the_lines_to_paste_keep_the_options_that_are_written(folder):
    folder.write("pagers.csv", CLEAN.replace("\n", ",ED\n").replace("ED", "Dept", 1))
    defaults = 'defaults: {name: !env WHO, plan: null, serial: "No.  7"}'
    found = folder.findings(terminal(f"{{from: pagers.csv, {defaults}}}"))
    assert found[0].paste[2] == "  defaults: {name: !env WHO, plan: null, serial: No.  7}"


def test_each_missing_column_is_one_message_whose_lines_fix_the_site(folder):
    folder.write("pagers.csv", "Pager,Capcode,Room\n2,29111,1\n3,1924589,2\n")
    site = terminal("{from: pagers.csv, ignore: Room}")
    found = folder.findings(site)
    assert [finding.message.split()[-1] for finding in found] == ["'format'", "'function'"]
    assert folder.findings(pasted(site, found[0])) == []


def test_a_misspelt_column_is_not_offered_for_ignoring_and_not_silently_ignored(folder):
    folder.write("pagers.csv", CLEAN.replace("\n", ",no\n").replace(",no", ",Actve", 1))
    finding = folder.only_finding(terminal())
    assert finding.paste[-1] == "  columns: {active: Actve}"
    assert folder.rules(terminal("{from: pagers.csv, ignore: others}")) == ["ignored-column"]
    assert folder.rules(terminal("{from: pagers.csv, ignore: [others, Actve]}")) == []


def test_two_columns_for_one_setting_are_an_error_until_the_site_chooses(folder):
    folder.write("pagers.csv", "No.," + CLEAN.replace("\n2", "\n8,2").replace("\n3", "\n9,3"))
    assert folder.rules(terminal("{from: pagers.csv, ignore: others}")) == ["repeated-key"]
    for choice in ("ignore: No.", "columns: {number: number}, ignore: others"):
        assert folder.build(terminal(f"{{from: pagers.csv, {choice}}}"))["paging.db1"] == DATABASE


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("29111", "1234567a", "ends in a letter"),
        ("29111", '"1,924,589"', "thousands separators"),
        ("29111", "29.000", "thousands separators"),
        ("29111", "#REF!", "the error #REF!"),
        ("29111", "29111.5", "is not 1 to 12 digits"),
        ("\n3,", "\n2.0,", "already given"),
    ],
)
def test_a_bad_value_gets_a_message_with_its_cause(folder, old, new, said):
    folder.write("pagers.csv", changed(CLEAN, old, new))
    assert said in folder.only_finding(terminal()).message


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("alpha", "non-numeric"),
        ("pocsag512", "pocsag1600"),
        ("pocsag512", "five-tone"),
        ("name", "Inactive"),
    ],
)
def test_no_suggestion_leads_to_another_meaning(folder, old, new):
    folder.write("pagers.csv", changed(CLEAN, old, new))
    assert "did you mean" not in folder.only_finding(terminal()).help


@pytest.mark.parametrize(
    ("option", "rule", "at"),
    [
        ("colums: {}", "unknown-key", "colums"),
        ("columns: {name: Role}", "undefined-reference", "Role"),
        ("columns: {role: name}", "unknown-key", "role"),
        ("columns: [name]", "bad-value", "["),
        ("defaults: {activ: no}", "unknown-key", "activ"),
        ("defaults: {active: maybe}", "bad-value", "maybe"),
        ("sheet: Bleeps", "bad-file", "Bleeps"),
    ],
)
def test_a_faulty_option_is_shown_once_in_the_site_file(folder, option, rule, at):
    folder.write("pagers.csv", CLEAN)
    finding = folder.only_finding(terminal(f"{{from: pagers.csv, {option}}}"))
    assert (finding.rule, finding.file, marked(finding)) == (rule, "site.yaml", at)


def test_a_table_of_devices_takes_the_same_options(folder):
    folder.write(
        "fleet.csv", "Device,ID,Step (kHz),Driver\nvan-1,02102,12.5,Jo\nvan-2,32102.0,,Al\n"
    )
    site = fleet(0).replace("devices:", "devices: {from: fleet.csv, defaults: {extends: mobile}}")
    finding = folder.only_finding(site)
    assert finding.message == "the column 'Driver' is not known"
    devices = folder.compile(pasted(site, finding, "")).devices
    assert [device.decoded.id for device in devices.values()] == ["02102", "32102"]


NO_AM = Rule("no-am", "The set has no AM.", "warning")


class Scanner(Export):
    def recognises(self, headings):
        return {"slot", "mhz"} <= set(headings)

    def convert(self, row):
        if row.cells.get("mode") == "DV":
            raise InputError(BAD_VALUE, "this is digital", "remove the row")
        if row.cells.get("mode") == "AM":
            row.remark(NO_AM, "this is AM", "remove the row")
        return {"number": row.cells["slot"], "rx": f"{row.cells['mhz']} MHz"}


class Width(Choice):
    NARROW = "narrow"


class Memory(Section):
    rx: Annotated[Frequency | None, Synonyms("Listen on"), Needed(unless=["name"])] = None
    width: Annotated[Width | None, Spellings({"NFM": "narrow"})] = None
    name: Name = ""


class Receiver(Section):
    memories: Annotated[dict[Annotated[int, Number(0, 9), Synonyms("bank")], Memory], Scanner()]


def received(table):
    log = Log()
    files = MemoryFiles({"a.yaml": b"format: 1\nmemories: a.csv", "a.csv": table.encode()})
    tree = read_site("a.yaml", files, log, NullRemover()).without("format")
    validated = validate(Receiver, Origin(tree, tree.at), log, Environment())
    return validated, [(finding.line, finding.message) for finding in log]


def test_markers_give_a_declaration_its_own_words():
    validated, found = received("Bank No.,Listen on (MHz),Width\n1,145.5,nfm\n")
    memory = validated.settings.memories[1]
    assert (memory.rx, memory.width, found) == (145_500_000, "narrow", [])
    assert received("bank,width\n1,narrow\n")[1] == [(1, "this table has no column 'rx'")]
    assert received("bank,name\n1,Spare\n")[1] == []


def test_an_export_is_converted_and_each_of_its_rows_accounted_for():
    validated, found = received("Slot,MHz,Mode,Skip\n1,145.5,FM,S\n2,121.5,AM,\n3,145.3,DV,\n")
    frequencies = {number: memory.rx for number, memory in validated.settings.memories.items()}
    assert (frequencies, found) == ({1: 145_500_000, 2: 121_500_000}, [(4, "this is digital")])
    (remark,) = validated.origin.remarks
    assert (remark.rule, str(validated.origin.locate(remark.path))) == (NO_AM, "a.csv:3")
    assert [line for line, _ in received("1,145.5,FM\nSlot,MHz,Mode\n2,145.6,FM\n")[1]] == [1]
