"""S-records: through the provisional layout, through another one, and over a dump."""

import random
import subprocess

import pytest

from promsmith.memory.hex_reader import read_header, read_records
from promsmith.memory.hex_writer import s_records
from tests.families.mrs3000.support import base, built, lines_of, outputs, prose
from tests.support import marked, outside_tool

# Nothing like the built-in one: calls first, areas backwards, low bits first, chips of one size.
OTHER = """
format: 1
name: bench-1
panel:
  size: 0x1000
  calls: {address: 0x0000, length: 110}
  tables:
    - {area: 3, tabs: 28-46, address: 0x0100}
    - {area: 3, tabs: 79, address: 0x0133}
    - {area: 3, tabs: 1, address: 0x0134}
    - {area: 3, tabs: 2-27, address: 0x0200, stride: 16}
    - {area: 3, tabs: 47-78, address: 0x0400}
    - {area: 2, tabs: 24-94, address: 0x0C00}
    - {area: 2, tabs: 9-23, address: 0x0D00, bits: 1, order: low-first}
    - {area: 2, tabs: 1-8, address: 0x0E00}
    - {area: 2, tabs: 95, address: 0x0F00, bits: [3, 2], order: low-first}
  checksums:
    - {area: 4, first: 0x0000, last: 0x006D, address: 0x0FF0, method: sum16-high-first}
    - {area: 3, first: 0x0100, last: 0x0134, address: 0x0FF2, method: negated-sum8}
    - {area: 2, first: 0x0C00, last: 0x0CB6, address: 0x0FF3, method: inverted-sum8}
unit:
  size: 0x1000
  tables:
    - {area: 1, tabs: 1-30, address: 0x0010}
"""
SETTINGS = """
    channels: {1: {tone_scanned: yes, auto_select: yes, xtal_frequency_skew: yes}}
    line_level: {gain: 12 dB, equalizer: 3 dB}
    control_units: {1: {model: cu200, address: 11001, default_route: none}}
    calls: [{address: 11001, kind: normal, to: cu1}]
"""
THROUGH_OTHER = "layout: other.yaml"


@pytest.fixture
def files(folder):
    folder.write("other.yaml", OTHER)
    return outputs(folder, base(SETTINGS, THROUGH_OTHER))


def chip(records):
    return read_records("chip.s19", records)


def as_a_programmer_saves(data):
    return s_records([(address, bytes([byte])) for address, byte in sorted(data.items())], "")


def imported(folder, records, *more):
    folder.write("dump.s19", records)
    return folder.run("import", "dump.s19", "--type=mrs3000", "--name=base", "--out=new", *more)


def test_provisional_is_said_everywhere(folder):
    folder.write("site.yaml", base(SETTINGS))
    assert "[provisional-layout]" in folder.run("build", "site.yaml", "--out", "out").err
    files = folder.build()
    for name in ("base.lp.s19", "base.cu1.s19"):
        assert "provisional" in read_header(name, files[name])
    assert "layout 'provisional'. No unit has confirmed it" in prose(files["base.prt"])
    assert "provisional" in files["manifest.json"].decode()


def test_another_layout_is_not_called_provisional(folder, files):
    assert "bench-1" in read_header("", files["lp.s19"])
    assert [name for name, data in folder.build().items() if b"provisional layout" in data] == []


def test_the_provisional_layout_holds_a_full_table_in_8_kib(folder):
    calls = "".join(f"\n  - 3 {10000 + n} {'9' * 16}" for n in range(590))
    data = chip(outputs(folder, base(f"raw_calls:{calls}"))["lp.s19"])
    assert max(data) == 0x1FFF
    assert bytes(data[at] for at in range(0x1FF5, 0x2000)).hex() == "310589" + "9" * 16


def test_rows_lie_where_the_layout_says(files):
    data = chip(files["lp.s19"])
    assert bytes(data[at] for at in range(12)).hex() == "4110011" + "f" * 17
    assert [data[at] for at in range(0x210, 0x215)] == [1, 1, 0, 0, 1]  # TAB 3, a stride on
    assert (data[0xC00], data[0xC01]) == (0x14, 0x9E)
    assert (data[0xD00], data[0xD01]) == (0b00000011, 0b01000100)
    assert data[0xF00] == 0b01_100
    assert chip(files["cu1.s19"])[0x10 + 9 * 7 + 10 * 5 + 2 + 8] == 1  # TAB 22


def test_a_row_that_is_not_written_is_a_hole(files):
    assert chip(files["lp.s19"]).keys().isdisjoint([0x200, 0x215, *range(0x400, 0xB00), 0xD03])


def test_the_report_lists_unknown_rows_that_share_a_byte(folder, files):
    assert "and are 0: 2 10 02-08, 2 11 02-08" in prose(folder.build()["base.prt"])


@pytest.mark.parametrize(
    ("method", "filter_", "length"),
    [
        ("sum8", "-checksum-positive-big-endian", 1),
        ("negated-sum8", "-checksum-negative-big-endian", 1),
        ("inverted-sum8", "-checksum-bitnot-big-endian", 1),
        ("sum16-high-first", "-checksum-positive-big-endian", 2),
        ("sum16-low-first", "-checksum-positive-little-endian", 2),
    ],
)
def test_srecord_finds_the_same_checksum(folder, method, filter_, length):
    folder.write("other.yaml", OTHER.replace("inverted-sum8", method))
    ours = outputs(folder, base(SETTINGS, THROUGH_OTHER))["lp.s19"]
    folder.write("lp.s19", ours)
    command = f"lp.s19 -crop 0xC00 0xCB7 {filter_} 0xFF3 {length} 1 -crop 0xFF3 0xFF5"
    run = subprocess.run([outside_tool("srec_cat"), *command.split()], capture_output=True)
    assert chip(run.stdout) == {at: chip(ours)[at] for at in range(0xFF3, 0xFF3 + length)}


def test_an_xor_checksum(folder):
    xor = "first: 0x0C00, last: 0x0C02, address: 0x0FF3, method: xor8"
    folder.write(
        "other.yaml", OTHER.replace(OTHER[OTHER.index("first: 0x0C00") :].split("}")[0], xor)
    )
    assert chip(outputs(folder, base(THROUGH_OTHER))["lp.s19"])[0xFF3] == 0x14 ^ 0x9E ^ 0x78


def test_a_checksum_over_holes_is_not_written(folder):
    folder.write("other.yaml", OTHER.replace("last: 0x0CB6", "last: 0x0CFF"))
    site = base(THROUGH_OTHER)
    finding = folder.only_finding(site)
    assert (finding.rule, marked(finding)) == ("no-checksum", "other.yaml")
    assert 0xFF3 not in chip(outputs(folder, site)["lp.s19"])


@pytest.mark.parametrize(
    ("old", "new", "rule", "message"),
    [
        ("0x0133", "0x0132", "bad-layout", "overlaps panel.tables.0 (other.yaml:8) at 0x0132"),
        ("0x0E00", "0x0FFA", "bad-layout", "past the end of the chip"),
        ("tabs: 79", "tabs: 46", "bad-layout", "3 46 01 is placed twice"),
        ("area: 1, tabs: 1-30", "area: 2, tabs: 1-30", "bad-layout", "not in the unit"),
        ("0x0FF2", "0x0FF1", "bad-layout", "overlaps panel.checksums.0"),
        ("last: 0x0CB6", "last: 0x0FF4", "bad-layout", "range is not valid"),
        ("tabs: 79", "tabs: 80", "out-of-range", "no TAB 80"),
        ("tabs: 79", "tabs: 79, rows: 1-2", "out-of-range", "no ROW 2"),
        ("tabs: 79", "tabs: 9-7", "bad-value", "not a range"),
        ("stride: 16", "strid: 16", "unknown-key", "not a setting"),
    ],
)
def test_faults_in_a_layout_point_at_its_line(folder, old, new, rule, message):
    folder.write("other.yaml", OTHER.replace(old, new))
    found = [finding for finding in folder.findings(base(THROUGH_OTHER)) if finding.line]
    assert [(finding.rule, finding.file) for finding in found] == [(rule, "other.yaml")]
    assert all(message in finding.message and new in finding.source_line for finding in found)


def test_a_checksum_over_a_later_one_is_refused(folder):
    folder.write("other.yaml", OTHER.replace("0x006D", "0x0070").replace("0x0FF3", "0x0070"))
    assert "out of date" in folder.only_finding(base(THROUGH_OTHER)).message


def test_a_damaged_layout_never_crashes(folder):
    chance = random.Random(1)
    for _ in range(25):
        words = OTHER.split(" ")
        words[chance.randrange(len(words))] = chance.choice(["", "0,", "99,", "[],", "null,", "}"])
        folder.write("other.yaml", " ".join(words))
        assert all(finding.file for finding in folder.findings(base(THROUGH_OTHER)))


def test_a_base_of_rows_supplies_what_the_site_omits(folder):
    folder.write("old.rows", "2 24 01 01\n2 25 01 02\n3 19 01 03\n4 3 11111 1\n4 4 22222 9\n")
    lines = built(
        folder,
        "base: old.rows\ntimers: {max_conv_time: 5 min}",
        "calls: [{address: 22222, kind: normal, to: mobile}]",
    )
    assert {"2 24 01 01", "2 25 01 9E", "2 26 01 78", "3 19 01 03"} <= set(lines)
    assert lines[-2:] == ["4 3 11111 1", "4 4 22222 8"]


def test_a_dump_does_not_undo_what_follows_from_the_site(folder):
    folder.write("old.rows", "2 09 01 00\n2 09 03 01\n2 87 08 05\n")
    folder.write("desk.rows", "1 22 01 01\n1 29 01 04\n")
    settings = """
        base: old.rows
        channels: {1: {}}
        telephone: {tel_digits: {3: {address: 1234x}}}
        control_units: {2: {model: cu200, base: desk.rows}}
    """
    assert {"2 09 01 01", "2 09 03 01", "2 87 08 03"} <= set(built(folder, settings))
    assert {"1 22 01 02", "1 29 01 04"} <= set(built(folder, settings, chip="cu2"))


def test_a_unit_that_only_a_dump_names_has_no_made_up_model(folder):
    folder.write("old.rows", "".join(f"3 02 {row} 1\n" for row in range(1, 6)) + "4 4 22222 7")
    assert folder.rules(base("base: old.rows")) == []
    assert "cu210" not in prose(folder.build()["base.prt"])


def test_a_base_of_another_chip_is_refused(folder):
    folder.write("old.rows", "1 22 01 01\n")
    finding = folder.only_finding(base("base: old.rows"))
    assert (finding.rule, marked(finding)) == ("bad-dump", "old.rows")


def test_a_base_of_s_records_keeps_unexplained_bytes_and_is_summed_again(folder, files):
    dump = chip(files["lp.s19"]) | {0xFFF: 0x42}
    folder.write("old.s19", as_a_programmer_saves(dump))
    site = base(THROUGH_OTHER, "unlisted: keep\nbase: old.s19\ntimers: {max_conv_time: 310 s}")
    changes = {0xC01: 0x9F, 0xFF3: (dump[0xFF3] - 1) % 256}
    assert chip(outputs(folder, site)["lp.s19"]) == dump | changes


def test_calls_that_do_not_fit_leave_no_stale_ones(folder, files):
    folder.write("old.s19", files["lp.s19"])
    calls = "raw_calls:" + "".join(f"\n  - 3 {10000 + n} 1" for n in range(10))
    site = base(THROUGH_OTHER, "base: old.s19", calls)
    assert sorted(folder.rules(site)) == ["no-checksum", "not-in-s-records"]
    assert min(chip(outputs(folder, site)["lp.s19"])) == 0x100


@pytest.mark.parametrize("saved_again", [False, True])
def test_import_through_another_layout(folder, files, saved_again):
    dump = chip(files["lp.s19"])
    records = as_a_programmer_saves(dump | {0xFFF: 0}) if saved_again else files["lp.s19"]
    result = imported(folder, records, "--set", "layout=other.yaml")
    assert ("leaves out 1 byte of lp" in result.out + result.err) == saved_again
    again = folder.build(site="new")
    assert set(lines_of(files["lp.rows"])) <= set(lines_of(again["base.lp.rows"]))
    assert (
        chip(again["base.lp.s19"]).items() >= {at: dump[at] for at in range(0xC00, 0xCB7)}.items()
    )


def test_a_units_chip_is_told_from_a_panels_of_the_same_size(folder, files):
    records = as_a_programmer_saves(chip(files["cu1.s19"]))
    assert imported(folder, records, "--set", "layout=other.yaml").code == 0
    assert folder.build(site="new")["base.cu1.rows"] == files["cu1.rows"]


def without_header(change):
    return lambda records: as_a_programmer_saves(change(chip(records)))


def noise(size):
    return lambda _: s_records([(0, random.Random(size).randbytes(size))], "")


MISFITS = {
    "shifted": without_header(lambda data: {at - 1: byte for at, byte in data.items() if at}),
    "past the end": without_header(lambda data: data | {0x2000: 0}),
    "a lost call": without_header(lambda data: {a: byte for a, byte in data.items() if a != 0x6A6}),
    "only timers": without_header(lambda data: {at: data[at] for at in range(0xA7, 0xD0)}),
    "erased": lambda _: s_records([(0, b"\xff" * 0x2000)], ""),
    "zeros": lambda _: s_records([(0, bytes(0x100))], ""),
    "noise in a unit": noise(0x100),
    "noise in a panel": noise(0x2000),
}


@pytest.mark.parametrize("misfit", MISFITS)
def test_s_records_that_do_not_fit_are_refused(folder, misfit):
    result = imported(folder, MISFITS[misfit](outputs(folder, base(SETTINGS))["lp.s19"]))
    assert (result.code, "[layout-mismatch]" in result.err) == (1, True)
    assert not (folder.path / "new").exists()


def test_s_records_of_another_layout_are_refused(folder, files):
    for records in (files["lp.s19"], as_a_programmer_saves(chip(files["lp.s19"]))):
        assert "[layout-mismatch]" in imported(folder, records).err


def test_s_records_of_an_earlier_version_of_the_layout_are_refused(folder, files):
    folder.write("other.yaml", OTHER.replace("0x0E00", "0x0E01"))
    assert "[layout-mismatch]" in imported(folder, files["lp.s19"], "--set=layout=other.yaml").err


def test_a_wrong_checksum_is_refused(folder, files):
    records = as_a_programmer_saves(chip(files["lp.s19"]) | {0xC00: 0x15})
    assert "checksum of area 2 is wrong" in imported(folder, records, "--set=layout=other.yaml").err
