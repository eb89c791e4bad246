"""`promsmith layout`, on chips whose true layout the test knows."""

import random

import pytest

from promsmith.diagnostics import InputError
from promsmith.families.mrs3000.encoding.layout import built_in
from promsmith.families.mrs3000.encoding.packing import Contents, pack, unpack
from promsmith.families.mrs3000.settings.rows import Row
from promsmith.memory.hex_writer import s_records
from tests.families.mrs3000 import chips
from tests.families.mrs3000.chips import find, layout_of, rows_in_tabs, share, tally, trial
from tests.families.mrs3000.support import base, outputs
from tests.samples import ONE_RADIO

TIMERS = bytes(chips.rows_of(chips.DOCUMENTED)[row] for row in rows_in_tabs(2, 24, 75))
WRONG = ("wrong rows", "wrong calls", "wrong checksums")


def chip_with(pieces, filler=b"\xff"):
    data = bytearray(filler * (8192 // len(filler)))
    for address, piece in pieces.items():
        data[address : address + len(piece)] = piece
    return bytes(data)


def address_of(layout, area, tab, row=1):
    bits = layout.panel.rows.get(Row(area, tab, row).address)
    return bits and bits[0][0]


def said(result):
    return " ".join((result.out + result.err).split())


@pytest.fixture
def made(folder):
    made = trial(0)
    folder.write("before.bin", made.before)
    folder.write("after.bin", made.after)
    folder.write("read.rows", made.reading)
    return made


def test_shuffled_layouts_are_found_and_no_row_is_placed_wrongly():
    alone, both, two_channels = chips.tallies(range(5), "random")
    assert [counts[name] for counts in (alone, both, two_channels) for name in WRONG] == [0] * 9
    for name in ("timers", "tone lengths", "TEL DIGITS", "pulse table", "receiver telegrams"):
        assert share(alone, name, 5) > 0.97, name
    for name in ("channels", "routes", "calls", "checksums"):
        assert (share(alone, name, 5), share(both, name, 5)) == (0, 1), name


@pytest.mark.parametrize("filler", ["FF", "00"])
def test_filler_misleads_no_placement(filler):
    alone, *visited = chips.tallies([14], filler)
    assert [counts[name] for counts in (alone, *visited) for name in WRONG] == [0] * 9
    assert share(alone, "timers", 1) > 0.9


@pytest.mark.parametrize(("filler", "seed"), [("random", 4), ("FF", 2), ("FF", 4), ("00", 1)])
def test_spare_bytes_between_tabs_mislead_no_placement(filler, seed):
    sums = chips.tallies([seed], filler, padded=True)
    assert [counts[name] for counts in sums for name in WRONG] == [0] * 9
    assert share(sums[2], "channels", 1) == 1


FLAGS = bytes(map(int, "1110010000100110"))
LAST_FLAGS = bytes(map(int, "1011001000101100"))


def as_read(tab, flags):
    return "".join(f"2 {tab} {row} {flag}\n" for row, flag in enumerate(flags, 1))


def as_bits(flags):
    return int("".join(map(str, flags)), 2).to_bytes(2, "big")


@pytest.mark.parametrize(("stored", "stride"), [(bytes, 18), (bytes, 17), (as_bits, 4)])
def test_one_channel_does_not_tell_a_stride_that_zeros_hide(stored, stride):
    records = [FLAGS, *[bytes(16)] * 13, LAST_FLAGS]
    table = b"".join(stored(record).ljust(stride, b"\0") for record in records)
    dumps = [chip_with({0x100: TIMERS, 0x400: data}) for data in (b"\0" + table[1:], table)]
    one = find(*dumps, reading=as_read(9, FLAGS))
    assert [address_of(one, 2, tab) for tab in (9, 10, 23)] == [0x400, None, None]
    two = find(*dumps, reading=as_read(9, FLAGS) + as_read(23, LAST_FLAGS))
    assert [address_of(two, 2, tab) for tab in (10, 23)] == [0x400 + stride, 0x400 + 14 * stride]


def test_a_table_of_similar_tabs_is_not_placed_at_half_its_stride():
    rows = chips.rows_of(chips.DOCUMENTED)
    tabs = (bytes(rows[row] for row in rows_in_tabs(3, tab, tab)) for tab in range(29, 45))
    found = find(chip_with({0x100: TIMERS, 0x400: b"\0\0\0".join(tabs)}))
    assert set(found.panel.rows) == set(rows_in_tabs(2, 24, 75))


def test_a_single_call_does_not_tell_the_size_of_an_entry():
    chip = chip_with({0x100: TIMERS, 0x400: bytes.fromhex("00 05 10 0987EE0A90510FFFFFFFFF")})
    assert find(chip, reading="4 0 987EE 0A90510").panel.chip.calls is None
    two = chip[:0x40E] + bytes.fromhex("4110011F") + chip[0x412:]
    assert find(two, reading="4 0 987EE 0A90510").panel.chip.calls.address == 0x403


def test_the_screens_bytes():
    timers = bytes.fromhex("14 9E 02 78 1E FF 9E 05 50 32 05 05 28 64 64 3C 28 C1 0A")
    alarms = bytes.fromhex("41 52 4D 33 05 4C 41 52 4D 34 00 01 01 00 FF B1")
    found = find(chip_with({0x100: timers, 0x300: b"\x05L" + alarms}))
    addresses = [address_of(found, 2, tab) for tab in (24, 25, 26, 41, 42)]
    assert addresses == [0x100, 0x101, 0x103, 0x112, None]
    assert [address_of(found, 3, tab) for tab in (10, 11, 12, 13)] == [None, 0x300, 0x306, 0x30C]
    assert address_of(found, 3, 14) is None  # one telegram does not tell where the next begins


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("14 92 02", [0x100, 0x101]),
        ("0A 92 02", [0x100, 0x101]),
        ("14 9E 77", [0x100, 0x101]),
        ("14 92 77", [None, None]),  # either 92 or 77 could be TAB 25
    ],
)
def test_changed_timers_next_to_an_extra_byte(start, expected):
    found = find(chip_with({0x100: bytes.fromhex(start) + TIMERS[2:]}))
    assert [address_of(found, 2, tab) for tab in (24, 25, 26)] == [*expected, 0x103]


@pytest.mark.parametrize(
    ("tab", "data", "count", "unsure"),
    [
        (65, "02 02", 1, {65}),  # the extra byte equals its neighbour
        (65, "02 07", 1, {65}),
        (72, "9D 1A 0D", 2, {72, 73}),
        (74, "0E 0E", 1, {74, 75}),
        (25, "02", 1, {24, 25}),  # no extra byte, but it looks like the screens'
    ],
)
def test_a_timer_that_could_lie_on_either_side_of_an_extra_byte_is_left_out(
    tab, data, count, unsure
):
    timers = TIMERS[: tab - 24] + bytes.fromhex(data) + TIMERS[tab - 24 + count :]
    found = find(chip_with({0x100: timers}))
    assert {tab for tab in range(24, 76) if not address_of(found, 2, tab)} == unsure


def test_of_two_copies_only_the_one_in_use_is_placed():
    live = TIMERS[:1] + b"\x92" + TIMERS[2:]
    chip = chip_with({0x100: TIMERS, 0x900: live})
    assert not find(chip).panel.rows
    assert address_of(find(chip, reading="2 25 01 92"), 2, 30) == 0x906
    assert address_of(find(chip_with({0x100: TIMERS, 0x900: TIMERS}), chip), 2, 30) == 0x906


def test_routes_in_order_are_not_taken_for_the_pulse_table():
    found = find(chip_with({0x100: TIMERS, 0x400: bytes(range(1, 11)).ljust(99, b"\0")}))
    assert set(found.panel.rows) == set(rows_in_tabs(2, 24, 75))


def test_a_change_that_two_tables_could_explain_places_neither():
    before, after = (chip_with({0x100: TIMERS, 0x400: byte}) for byte in (b"\x11", b"\x7e"))
    assert address_of(find(before, after, reading="2 07 01 7E\n2 08 01 7E"), 2, 7) is None
    assert address_of(find(before, after, reading="2 07 01 7E\n2 08 01 7D"), 2, 7) == 0x400


def test_a_checksum_is_not_taken_for_a_row_that_happens_to_have_its_value():
    before = chip_with({0x100: TIMERS, 0x400: b"\x10"})
    after = chip_with({0x100: b"\x14\x92" + TIMERS[2:], 0x400: b"\x04"})
    assert address_of(find(before, after, reading="3 01 01 04"), 3, 1) is None


def test_a_chip_through_the_built_in_layout(folder):
    def chip(flags):
        site = base(f"channels: {{2: {{tone_scanned: yes, {flags}}}}}")
        device = folder.compile(site).devices["base"]
        data = device.family.chips(device)[0].data
        return bytes(data.get(at, 0xFF) for at in range(8192)), outputs(folder, site)["lp.rows"]

    (before, _), (after, rows) = chip("duplex: yes"), chip("duplex: yes, auto_select: yes")
    found = find(before, after, reading=rows.decode())
    assert tally(found, built_in())["wrong rows"] == 0
    assert address_of(found, 2, 10, 2) == 0x8B


def test_one_dump_and_the_rows_place_area_4_and_a_channel():
    made = trial(0)
    counts = tally(find(made.after, reading=made.reading), made.layout)
    assert [share(counts, name, 1) for name in ("channels", "routes", "calls")] == [1, 1, 1]
    assert [counts[name] for name in (*WRONG, "checksums")] == [0] * 4


def test_a_units_chip_is_found_by_its_rows(folder):
    reading = "\n".join(f"1 03 {row} {digit}" for row, digit in enumerate("3210197", 1))
    numbers = b"\x0f" * 14 + bytes([3, 2, 1, 0, 1, 9, 7]) + b"\x0f" * 42
    found = find(chip_with({0x20: numbers})[:256], reading=reading)
    assert found.unit.rows[Row(1, 9).address][0][0] == 0x20 + 8 * 7
    assert not found.panel.rows


@pytest.mark.parametrize("seed", range(3))
def test_noise_is_refused(seed):
    rng = random.Random(seed)
    noise = bytes(rng.choices(range([256, 16, 3][seed]), k=8192))
    with pytest.raises(InputError, match="none of the tables"):
        find(noise, reading="2 05 01 01")


def test_bytes_that_count_upwards_are_no_signature():
    with pytest.raises(InputError, match="none of the tables"):
        find(chip_with({0x100: bytes([1, 2, *range(1, 200)]), 0x400: bytes([14, *range(1, 11)])}))


def test_other_files_are_refused_and_nothing_is_written(folder, made):
    folder.write("van.bin", folder.build(ONE_RADIO)["van.bin"])
    folder.write("blank.bin", b"\xff" * 8192)
    folder.write("other.bin", trial(1).before)
    folder.write("stale.rows", "3 35 03 1E")
    for arguments, message in {
        "van.bin": "none of the tables",
        "blank.bin": "none of the tables",
        "read.rows": "with --rows",
        "other.bin after.bin": "not the same chip as after.bin",
        "before.bin after.bin --rows stale.rows": "differs from the --rows file at 3 35 03",
    }.items():
        result = folder.run("layout", *arguments.split(), "--out", "found.yaml")
        assert (result.code, message in said(result)) == (1, True), said(result)
        assert not (folder.path / "found.yaml").exists()


@pytest.mark.parametrize("out", ["before.bin", "./read.rows", "link", "after.bin"])
def test_out_overwrites_no_input_and_nothing_but_a_layout(folder, made, out):
    (folder.path / "link").symlink_to("before.bin")
    held = (folder.path / out).read_bytes()
    assert folder.run("layout", "before.bin", "--rows", "read.rows", "--out", out).code == 1
    assert (folder.path / out).read_bytes() == held


def test_records_and_a_chip_read_as_a_larger_one_give_the_same():
    chip = chip_with({0x100: TIMERS})
    found = [find(dump) for dump in (chip, chip * 4, s_records([(0, chip)], ""))]
    assert [(layout.panel.chip.size, address_of(layout, 2, 24)) for layout in found] == [
        (8192, 0x100)
    ] * 3


def test_a_second_run_adds_to_the_first_and_the_result_builds_a_true_chip(folder, made):
    first = folder.run("layout", "before.bin", "--out", "found.yaml")
    assert "may show EEPROM ERROR" in said(first)
    assert "routes (area 2 TAB 5)" in said(first).partition("still unplaced:")[2]
    path = folder.path / "found.yaml"
    assert layout_of(path.read_text()).provisional
    path.write_text(path.read_text().replace("  tables:", "  # chip from the roof\n  tables:"))
    kept = [line for line in path.read_text().splitlines() if line.startswith("    ")]

    second = folder.run("layout", "before.bin", "after.bin", "--rows=read.rows", "--out", path)
    assert "placed routes" in second.out
    assert "placed timers" not in second.out
    text = path.read_text()
    assert set(kept) <= set(text.splitlines())
    assert "chip from the roof" in text
    assert "EEPROM ERROR" not in text
    assert not layout_of(text).provisional
    lines = text.splitlines()
    assert all(
        lines[n - 1].startswith("    #") for n, line in enumerate(lines) if "address:" in line
    )

    dump = Contents({Row(3, 35, 3).address: 0x1E}, chip=dict(enumerate(made.after)))
    rebuilt = unpack(made.layout.panel, pack(layout_of(text).panel, dump).data, chips.SIZES)
    assert rebuilt.rows[Row(3, 35, 3).address] == 0x1E  # and the true checksums are correct
    arguments = "after.bin --type mrs3000 --name base --out site --set layout=found.yaml"
    imported = folder.run("import", *arguments.split())
    assert imported.code == 0, imported.err


def test_an_earlier_result_of_another_chip_is_left_alone(folder, made):
    folder.write("other.bin", trial(1).before)
    folder.run("layout", "other.bin", "--out", "found.yaml")
    held = (folder.path / "found.yaml").read_bytes()
    result = folder.run("layout", "before.bin", "--out", "found.yaml")
    assert (result.code, "layout-mismatch" in result.err) == (1, True)
    assert (folder.path / "found.yaml").read_bytes() == held
