"""Prescalers, talons and channel plans. Words are worked out by the manual's formula."""

import pytest

from tests.families.alcatel420.radios import assert_holds, imported, patched
from tests.support import marked

TWO_METRES = """\
format: 2
devices:
  unit:
    type: alcatel420
    selective_call: no
    band: vhf
    step: 12.5 kHz
    rx_offset: 21.4 MHz
    prescaler: 40
    lowest_frequency: 143 MHz
    modifiable: {channel_length: 2}
    lines: {0: {channel: 0}}
    channels: CHANNELS
"""
START = "Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,DtcsCode,DtcsPolarity,"
CHIRP_FORMS = {
    "newest": (
        START
        + "RxDtcsCode,CrossMode,Mode,TStep,Skip,Power,Comment,URCALL,RPT1CALL,RPT2CALL,DVCODE",
        "{},{},88.5,88.5,023,NN,023,Tone->Tone,{},12.50,S,5.0W,Club night,,,,",
    ),
    "older": (
        START + "Mode,TStep,Skip,Comment,URCALL,RPT1CALL,RPT2CALL",
        "{},{},88.5,88.5,023,NN,{},5.00,,,,,,",
    ),
    "oldest": (
        START + "Mode,TStep,Skip,Bank,Bank Index,URCALL,RPT1CALL,RPT2CALL",
        "{},{},88.5,88.5,023,NN,{},5.00,,,-1,,,,",
    ),
}
CHIRP_ROWS = [
    "0,CALL,145.500000,,0.600000",
    "1,R1,145.625000,-,0.600000",
    "2,,145.000000,+,0.600000",
    "3,ISS,145.800000,split,145.200000",
    "4,WX,145.800000,off,0.000000",
]
CHIRP_WORDS = "0201 1913  0163 1923  0209 1873  0177 1937  FFFF 1937"


def two_metres(channels="{0: 146.5 MHz}"):
    return TWO_METRES.replace("CHANNELS", channels)


def built(folder, text):
    return bytes(folder.compile(text).devices["unit"].memory.data)


def write_chirp(folder, rows, form="newest", tone="", mode="FM"):
    header, pattern = CHIRP_FORMS[form]
    lines = [header, *(pattern.format(row, tone, mode) for row in rows)]
    folder.write("list.csv", "".join(f"{line}\r\n" for line in lines).encode())


@pytest.mark.parametrize(
    ("board", "wanted"),
    [
        ("prescaler: 40", {0x465: "60", 0x4A4: "2D9F", 0x4AC: "2D9F", 0: "0041"}),
        ("prescaler: 20", {0x465: "20", 0x4A4: "2D9F", 0x4AC: "5B3F", 0: "0041"}),
        ("lowest_frequency: 143 MHz", {0x465: "20", 0x4A4: "2CAF", 0x4AC: "5B3F", 0: "0281"}),
        ("prescaler: 40\n    lowest_frequency: 143 MHz", {0x4A4: "2D9F", 0x4AC: "2CAF"}),
        ("prescaler: 40\n    talons: {6: 0x2CAF}", {0x465: "60", 0x4AC: "2CAF", 0: "0281"}),
    ],
)
def test_the_prescaler_picks_the_slot_and_the_step_the_talon(folder, board, wanted):
    text = two_metres().replace("prescaler: 40\n    lowest_frequency: 143 MHz", board)
    assert_holds(built(folder, text), wanted)


def test_a_talon_for_an_idle_slot_names_the_one_in_use(folder):
    finding = folder.only_finding(two_metres() + "    talons: {2: 0x2CAF}\n")
    assert "slot 6 is in use" in finding.message


@pytest.mark.parametrize("form", CHIRP_FORMS)
def test_chirp_gives_the_receive_frequency_and_a_duplex(folder, form):
    write_chirp(folder, CHIRP_ROWS, form)
    assert folder.rules(two_metres("list.csv")) == []
    assert_holds(built(folder, two_metres("list.csv")), {0: CHIRP_WORDS})


def test_chirp_with_semicolons_and_decimal_commas(folder):
    folder.write("list.csv", "Location;Name;Frequency;Duplex;Offset\n0;R1;145,625;-;0,600\n")
    assert_holds(built(folder, two_metres("list.csv")), {0: "0163 1923"})


@pytest.mark.parametrize(
    ("tone", "mode"), [("Tone", "FM"), ("TSQL", "NFM"), ("DTCS", "FM"), ("", "AM"), ("", "DV")]
)
def test_a_row_that_needs_what_a_420_lacks_warns(folder, tone, mode):
    write_chirp(folder, CHIRP_ROWS[:1], tone=tone, mode=mode)
    finding = folder.only_finding(two_metres("list.csv"))
    assert (finding.rule, finding.file, finding.line) == ("unsupported-channel", "list.csv", 2)
    assert (tone or mode) in finding.message
    assert folder.rules(two_metres("list.csv") + "    allow: unsupported-channel\n") == []


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("1,A,145.625000,minus,0.600000", "bad-value"),
        ("1,A,145.625000,-,", "missing-key"),
        ("1,A,145.625000,-,-0.600000", "bad-value"),
        ("1,A,145.6250001,,0", "bad-value"),
        ("1,A,,,0", "missing-key"),
        ("1,A,145.626000,,0", "off-raster"),
        ("1,A,433.500000,,0", "out-of-range"),
        ("256,A,145.625000,,0", "out-of-range"),
        ("0,A,145.625000,,0", "repeated-key"),
    ],
)
def test_a_bad_chirp_row_is_an_error_at_its_line(folder, row, rule):
    write_chirp(folder, [CHIRP_ROWS[0], row])
    assert {
        (finding.rule, finding.line) for finding in folder.findings(two_metres("list.csv"))
    } == {(rule, 3)}


def test_an_office_table_with_a_location_is_not_taken_for_chirps(folder):
    folder.write("list.csv", "Channel,Location,Name,Frequency,Shift\n0,7,R1,145.625 MHz,-600 kHz\n")
    text = two_metres("{from: list.csv, ignore: [Location]}")
    assert_holds(built(folder, text), {0: "0163 1923"})


@pytest.mark.parametrize("stated", ["frequency: 145.625 MHz", "rx: 145.625 MHz", "tx: 145.025 MHz"])
def test_a_shift_gives_the_other_frequency(folder, stated):
    text = two_metres(f"{{0: {{{stated}, shift: -600 kHz}}}}")
    assert_holds(built(folder, text), {0: "0163 1923"})


def test_a_series_is_one_line_and_its_channels_may_be_named_and_shifted(folder):
    run = "0: {frequency: 144.8 MHz, count: 80, every: 12.5 kHz}"
    text = two_metres(f"{{{run}, 66: {{name: R1, shift: -600 kHz}}}}")
    data = built(folder, text.replace("channel: 0", "channel: r1"))
    wanted = {0: "0145 1857 0146 1858", 4 * 66: "0163 1923", 4 * 79: "0224 1936 FFFF FFFF"}
    assert_holds(data, wanted | {0x566: "00 06 06"})


def test_a_misspelt_name_is_suggested(folder):
    text = two_metres("{0: {name: Calling, frequency: 145.5 MHz}}")
    finding = folder.only_finding(text.replace("channel: 0", "channel: Caling"))
    assert (marked(finding), finding.help) == ("Caling", "did you mean 'Calling'?")


def test_a_spare_channel_is_no_fault(folder):
    text = two_metres("{0: 145.5 MHz, 1: 145.525 MHz}").replace("length: 2", "length: 0")
    assert folder.rules(text) == []


def test_the_bench_table(folder):
    write_chirp(folder, [*CHIRP_ROWS, "100,FAR,145.000000,,0"])
    report = " ".join(folder.build(two_metres("list.csv"))["unit.prt"].decode().split())
    for row in (
        "a prescaler that divides by 40",
        "0 CALL 145.5 simplex 166.9 145.5 line 0; keys 00",
        "1 R1 145.625 -600 kHz 167.025 145.025 keys 01",
        "2 145 +600 kHz 166.4 145.6 keys 02",
        "4 WX 145.8 rx only 167.2 none keys 04",
        "100 FAR 145 simplex 166.4 145 nothing",
        "550H 0 radio 00000 0 (CALL)",
    ):
        assert row in report


# Like a real VHF PROM: slot 6 at 12.5 kHz, and lines 1 to 9 with only a call number.
VHF_PROM = patched(
    b"\xff" * 4096,
    {
        0x004: "0801 2881",
        0x401: "00",
        0x464: "42 6B B7 81 DE F0 00 00 FB FE FF 00",
        0x470: "54 76 A8 01 3B 55 55 05 06 00 00 18 23 0A 00 00 00 00 00 0F",
        0x489: "01 02 03",
        0x4A0: "782F 4B1D 2D9F 1C83 2A7F 351F 2D9F 720F",
        **{0x4B0 + 0x10 * tone: f"0{tone + 1}" for tone in range(5)},
        0x500: "02 0B 0B 0D 15 01",
        0x510: "02 0A 0B 0E 15 02",
        0x520: "04 0C 0B 0F 0B 0F 0B 0F 15 04",
        0x530: "05 0F 0B 0F 0B 0F 0B 0F 0B 0F 15 08",
        0x550: "0B" * 15 + "0405010000 0001 000001",
        **{0x55F + 0x20 * line: f"04 05 01 00 0{line}" for line in range(1, 10)},
        0x6E1: "0F" * 6,
        0x8AA: "01",
    },
)
OVER_DUMP = "format: 2\ndevices:\n  unit:\n    type: alcatel420\n    base: dump.bin\n"
OVER_DUMP += "    rx_offset: 21.4 MHz\n"
IDLE_ALARM = "    allow: undocumented-value\n"


@pytest.fixture
def over_dump(folder):
    folder.write("dump.bin", VHF_PROM)
    return lambda *changes: OVER_DUMP + "".join(f"    {change}\n" for change in changes)


def test_a_real_prom_goes_through_import_and_chirp_to_a_2_m_radio(folder):
    text = imported(folder, VHF_PROM)
    assert ("prescaler: 40" in text, "lost-field" in text) == (True, False)
    write_chirp(folder, CHIRP_ROWS)
    plan = "channels:\n      1: {tx: 156 MHz, rx: 160.6 MHz}"
    text = text.replace(plan, "channels: list.csv\n    lowest_frequency: 143 MHz")
    assert folder.rules(text) == []
    assert built(folder, text) == patched(VHF_PROM, {0: CHIRP_WORDS, 0x4AC: "2CAF"})


def test_a_dump_is_converted_to_a_plain_2_m_radio_in_three_lines(folder, over_dump):
    write_chirp(folder, CHIRP_ROWS)
    text = over_dump("selective_call: no", "lowest_frequency: 143 MHz", "channels: list.csv")
    assert folder.rules(text) == []
    wanted = {
        0: CHIRP_WORDS,
        0x401: "FF",
        0x464: "43 63 00 00 58 F0",
        0x473: "01 00 55 55 05",
        0x483: "FF",
        0x4AC: "2CAF",
        0x55F: "0000000000 0000 000001",
        0x57F: "FF" * 5,
        0x6E1: "0F" * 6,
        0x8AA: "01",
    }
    assert_holds(built(folder, text), wanted)


def test_a_setting_given_by_the_site_is_not_cleared(folder, over_dump):
    text = over_dump("selective_call: no", "options: {send_id: yes}")
    assert folder.rules(text) == ["needs-selective-call"]


def test_a_site_that_allows_the_leftovers_keeps_them(folder, over_dump):
    text = over_dump("selective_call: no", "allow: [needs-selective-call]")
    assert built(folder, text) == patched(VHF_PROM, {0x464: "43", 0x479: "FF", 0x47B: "FF FF"})


@pytest.mark.parametrize(
    ("changes", "patches"),
    [
        (["lines: {3: null}"], {0x475: "15", 0x5BF: "FF" * 5}),
        (["lines: {9: null}"], {0x472: "98", 0x477: "01", 0x67F: "FF" * 5}),
        (
            ["relays: {1: null}", "lines: {0: {relay: null}}"],
            {0x401: "FF", 0x565: "00", **{0x4B0 + 0x10 * tone: "FF" for tone in range(5)}},
        ),
        (["prescaler: 40"], {}),
        (["prescaler: 20"], {0x465: "2B"}),
        (["channels: {1: {name: Home}}", "lines: {0: {channel: Home}}"], {}),
        (["channels: {1: {shift: -600 kHz}}"], {0x004: "1121"}),
    ],
)
def test_a_change_over_a_dump(folder, over_dump, changes, patches):
    text = over_dump(*changes) + IDLE_ALARM
    assert folder.rules(text) == []
    assert built(folder, text) == patched(VHF_PROM, patches)


def test_a_null_that_the_dump_has_nothing_for_still_warns(folder, over_dump):
    assert folder.rules(over_dump("relays: {2: null}") + IDLE_ALARM) == ["idle-null"]


def test_a_dropped_relay_that_a_line_opens_is_an_error(folder, over_dump):
    assert folder.rules(over_dump("relays: {1: null}")) == ["undefined-reference"]


def test_explain_finds_the_row_that_makes_a_channel(folder):
    folder.write("site.yaml", two_metres("{0: {frequency: 145 MHz, count: 9, every: 25 kHz}}"))
    said = folder.run("explain", "site.yaml", "unit", "channels.8.rx").out
    assert ("145.2 MHz" in said, "set at site.yaml:13" in said) == (True, True)


def test_in_format_1_a_null_leaves_the_dump_as_it_is_and_says_so(folder, over_dump):
    text = (over_dump("lines: {3: null}") + IDLE_ALARM).replace("format: 2", "format: 1")
    assert folder.rules(text) == ["idle-null"]
    assert "would let null drop lines.3" in folder.run("check", "site.yaml").err
    assert built(folder, text) == VHF_PROM


def test_a_null_over_a_table_file_is_not_idle_where_it_drops_from_the_dump(folder):
    folder.write("dump.bin", VHF_PROM)
    folder.write("lines.csv", "number,call\n2,12345\n")
    text = """format: 2
templates:
  t: {type: alcatel420, base: dump.bin, step: 12.5 kHz, rx_offset: 21.4 MHz, lines: lines.csv}
devices:
  unit: {extends: t, lines: {3: null}}
"""
    assert "idle-null" not in folder.rules(text)
    assert 3 not in folder.compile(text).devices["unit"].decoded.lines
