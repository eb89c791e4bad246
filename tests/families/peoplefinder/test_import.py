"""Dumps as terminal programs capture them, and as real terminals write them."""

import codecs

import pytest

from tests.families.peoplefinder.support import dump_of, imported, lines_of, run_import
from tests.support import shared_file

WARD = "PAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,"
LINES = [
    "VERSION,307D55,GERMAN,0,",
    "SERIAL,1,1,0,0,1,6,30,60,90,2,",
    "MODE,0,1,1,1,5,1,0,2,",
    "RADIO,5000,154280000,12,1,5000,159100000,-1,0,1,3,50,1,20,",
    "AUTODIAL,0,0800 12-F*#,",
    "AUTODIAL,1,,",
    "ID,KA1B 7 ,",
    WARD,
    "PAGER,320,ALERT,637539555,TWO-TONE,N,Y,6,16,5,",
    "PAGER,900,ALPHA,0,POC512,Y,Y,255,255,31,",
    "GROUP,1,900,2,,2,320",
]
CLEAN = dump_of(*LINES)
TEXT = CLEAN.decode()
FORMS = {
    "CR": CLEAN,
    "LF": CLEAN.replace(b"\r", b"\n"),
    "CR LF": CLEAN.replace(b"\r", b"\r\n"),
    "CR CR LF": CLEAN.replace(b"\r", b"\r\r\n"),
    "LF CR": CLEAN.replace(b"\r", b"\n\r"),
    "no last line end": CLEAN[:-1],
    "Ctrl-Z": CLEAN + b"\x1a",
    "spaces after commas": CLEAN.replace(b",", b", "),
    "indented": CLEAN.replace(b"\r", b"\r  "),
    "no trailing commas": CLEAN.replace(b"0,\r", b"0\r"),
    "comma after a group": CLEAN.replace(b",320\r", b",320,\r"),
    "small letters": CLEAN.replace(WARD.encode(), WARD.lower().encode()),
    "leading zeros": CLEAN.replace(b"2,ALPHA,29111", b"002,ALPHA,0029111"),
    "out of order": dump_of(*reversed(LINES)),
    "UTF-8 with BOM": TEXT.encode("utf-8-sig"),
    "UTF-16 LE with BOM": codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le"),
    "UTF-16 BE with BOM": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-16 LE": TEXT.encode("utf-16-le"),
    "UTF-16 BE": TEXT.encode("utf-16-be"),
    "a session around it": b"=~= log =~=\r\nID=\x1bSDB\r" + CLEAN + b"ID=\r\x1b\x04\r",
    "no line end after the prompt": b"ID=" + CLEAN[:-1] + b"ID=",
    "echoed command": b"ID=SDB" + CLEAN,
    "prompts before lines": CLEAN.replace(b"\r", b"\rOK>"),
    "prompts after lines": CLEAN.replace(b"\r", b"OK>\r"),
    "prompts between lines": CLEAN.replace(b"\r", b"\rOK>\r"),
    "XON and XOFF": b"\x11" + CLEAN.replace(b"291", b"29\x13\x111").replace(b"\r", b"\x13\r\x11"),
    "NUL padding": CLEAN.replace(b"\r", b"\r\0\0"),
    "screen codes": b"\x1b[2J\x1b[1;1H" + CLEAN,
    "noise as the line comes up": b"\xff\x81\x00\xfe\r" + CLEAN,
}


def test_the_manuals_dump_builds_back_byte_for_byte(folder):
    dump = shared_file("cases/people-finder-dump.db1").read_bytes()
    _, site, built = imported(folder, dump)
    assert built == dump
    assert "tones: [2000 Hz, 1000 Hz], durations: [1 s, 1 s]" in site
    assert "raw" not in site
    assert folder.run("check", "site", "--strict").code == 0


@pytest.mark.parametrize("form", FORMS)
def test_captured_forms(folder, form):
    assert imported(folder, FORMS[form])[2] == CLEAN


def test_the_site_uses_units_and_shows_the_whole_setup(folder):
    _, site, _ = imported(folder, CLEAN)
    for words in ("[534.7 Hz, 972.8 Hz]", "tx: 154.28 MHz", "tap_timeout: 30 s", "warmup: no"):
        assert words in site
    assert "637539555" not in site


@pytest.mark.parametrize(
    ("line", "setting"),
    [
        ("RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,2,50,2,20,181,", "power_word: 181"),
        ("RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,4,50,2,20,", "10: 4"),
        ("RADIO,0,0,-1,0,0,0,-1,0,0,0,50,2,20,", "2: 0"),
        ("RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,2,", "field_count: 10"),
        ("MODE,1,0,1,1,10,1,1,1,7,", "9: 7"),
        ("MODE,1,0,1,1,10,1,1,", "field_count: 7"),
        ("SERIAL,0,0,0,2,0,7,30,60,90,0,", "6: 7"),
        ("VERSION,,,,", 'firmware: ""'),
        ("ID,,", 'call_sign: ""'),
        ("ID,DONE,", "call_sign: DONE"),
        ("PAGER,1,TONE,4194504,TWO-TONE,N,Y,0,0,0,", "capcode: 200, plan_bits: 0x40"),
        ("PAGER,1,TONE,3685,TWO-TONE,N,Y,160,0,0,", "group-tone"),
        ("PAGER,1,TONE,241503845,TWO-TONE,N,Y,160,0,0,", "tones: [368.5 Hz]"),
        ("PAGER,1,TONE,2147488648,TWO-TONE,N,Y,20,60,0,", "top-bit"),
        ("PAGER,1,TONE,-2147478648,TWO-TONE,N,Y,20,60,0,", "3: -2147478648"),
        ("PAGER,1,ALPHA,9999999,POC512,N,Y,0,0,0,", "3: 9999999"),
        ("PAGER,1,ALPHA,80,POC512,N,N,255,255,31,", "7: 255"),
        ("PAGER,1,VOICE,80,POC512,N,Y,0,0,0,", "wrong-function"),
        ("PAGER,1,ALPHA,2007664,POC512,N,Y,0,0,0,", "reserved-capcode"),
        ("PAGER,900,ALPHA,0,POC512,Y,Y,255,255,31,", "5: Y"),
        ("GROUP,1,900,0,", "pager_record: no"),
    ],
)
def test_other_firmware_and_unknown_fields_are_kept(folder, line, setting):
    _, site, built = imported(folder, dump_of(line))
    assert lines_of(built) == [line]
    assert setting in site


def test_key_lines_keep_their_order_and_repeats(folder):
    lines = ["KEY,31,", "KEY,8,8,1,", "KEY,31,", WARD]
    assert lines_of(imported(folder, dump_of(*lines))[2]) == lines


@pytest.mark.parametrize(
    ("lines", "erase"),
    [([], "erase: none"), (["ERASEGROUPS"], "erase: groups"), (["ERASEDATABASE"], None)],
)
def test_the_site_erases_only_if_the_dump_does(folder, lines, erase):
    _, site, built = imported(folder, dump_of(*lines, WARD))
    assert lines_of(built) == [*lines, WARD]
    assert erase in site if erase else "erase:" not in site


def test_a_page_centers_quirks_are_read_and_reported(folder):
    kept = [
        "VERSION,306D1,1,",
        "MODE,1,0,1,1,10,1,1,",
        "RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,2,",
        "PAGER,2,ALPHA,29111,POC512,N,Y,0,0,",
        "PAGER,3,TONE,3685,GROUP-TONE,N,Y,0,0,",
        "PAGER,900,ALPHA,0,,Y,Y,0,0,",
        "PAGER,901,ALPHA,0,,Y,Y,0,0,",
        "GROUP,1,900,3,,2,2,7",
        "GROUP,2,901,1,,2",
    ]
    dump = dump_of("PAGER,2,ALPHA,80,POC512,N,Y,0,0,", *kept[:5], *kept[4:])
    said, site, built = imported(folder, dump, "page-center")
    assert lines_of(built) == kept
    assert "dump.db1:6: PAGER 2 appears again, and replaces PAGER,2,ALPHA,80," in said
    assert "dump.db1:8: PAGER 3 appears again, unchanged" in said
    assert "group 2 has the capcode 0, not 1" in said
    assert "pager 2 is listed twice" in said
    assert "there is no pager 7" in said
    assert "{rule: repeated-member," in site
    assert "{rule: unknown-member," in site
    assert "tones: [368.5 Hz]" in site


@pytest.mark.parametrize(
    ("line", "device_type", "other"),
    [(WARD, "page-center", "People Finder II"), (WARD[:-2], "people-finder", "Page Center")],
)
def test_the_wrong_type_is_pointed_out(folder, line, device_type, other):
    said, _, built = imported(folder, dump_of(line), device_type)
    assert f"as a {other}'s; check --type" in said
    assert lines_of(built) == [line]


def test_a_record_after_done_is_pointed_out(folder):
    said, _, built = imported(folder, dump_of() + WARD.encode())
    assert "dump.db1:3: this record is not between DB1 and DONE" in said
    assert lines_of(built) == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("PAGE,1,", "this is not a DB1 record"),
        ("PAGER,1000,ALPHA,8,POC512,N,Y,0,0,0,", "where a number from 0 to 999 is expected"),
        ("PAGER,1,ALPHA,8,POC512,N,", "has only 5 fields"),
        ("PAGER,1,ALPHA,8O,POC512,N,Y,0,0,0,", "'8O' cannot be field 3"),
        ("PAGER,1,ALPHA,8,POC513,N,Y,0,0,0,", "'POC513' cannot be field 4"),
        ("PAGER,1,ALPHA,8,,N,Y,0,0,0,", "'' cannot be field 4"),
        ("PAGER,1,ALPHA,29\x0011,POC512,N,Y,0,0,0,", "a character that a terminal does not send"),
        ("PAGER,1,ALPHA,29\xb111,POC512,N,Y,0,0,0,", "a character that a terminal does not send"),
        (WARD + WARD, "two records run together"),
        ("MODE,1,0,1,1,10,1,1,1," + WARD, "two records run together"),
        ("MODE,1,0,1,1,10,1,1,1,AGER,3,ALPHA,8,POC512,N,Y,0,0,0,", "two records run together"),
        ("MODE" + ",1" * 41, "has 41 fields"),
        ("MODE,1,0,x,1,10,1,1,1,", "where a number is expected"),
        ("GROUP,1,900,3,,2,3", "count of 3 members but lists 2"),
        ("GROUP,17,900,1,,2", "where a number from 1 to 16 is expected"),
        ("AUTODIAL,0,(555),", "the character '(', which is not allowed"),
        ("ID," + "W" * 20, "19 fit"),
        ("KEY,256,", "where a number from 0 to 255 is expected"),
        ("ERASEDATABASE", "whether this line erases PAGER 2"),
        ("DB1", "a second database starts here"),
    ],
)
def test_a_bad_record_is_refused_with_its_line(folder, line, message):
    result = run_import(folder, dump_of(WARD, line))
    assert result.code == 1
    assert result.err.startswith("dump.db1:3:1: error: ")
    assert message in result.err
    assert not (folder.path / "site").exists()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN[:-5], "dump.db1:12:1: error: the dump is incomplete"),
        (CLEAN[:-2], "incomplete"),
        (CLEAN[4:], "it has no DB1 line"),
        (b"", "it has no DB1 line"),
        (bytes(line | line.bit_count() % 2 << 7 for line in CLEAN), "7 data bits and even parity"),
    ],
    ids=["no DONE", "half a DONE", "no DB1", "empty", "parity bits"],
)
def test_an_incomplete_database_is_refused(folder, data, message):
    result = run_import(folder, data)
    assert result.code == 1
    assert message in result.err


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (dump_of("PASSWORD,42983,", WARD), 0),
        (dump_of("OK>password, 42983", WARD), 0),
        (dump_of("PASS\x13\x11WORD 42983", WARD), 0),
        (b"PASSWORD,42983,\r" + dump_of(WARD) + b"PASSWORD,42983,\r", 0),
        (b"DB1\rPASSWORD,42983,\r", 1),
        (dump_of("xPASSWORD,42983,"), 1),
        (dump_of(WARD + "PASSWORD,42983,"), 1),
        (dump_of("VERSION,307D51,PASSWORD,42983,"), 1),
        (dump_of("PASSWORD,42983," + WARD), 1),
        (dump_of("PASSW0RD,42983,"), 1),
    ],
)
def test_a_password_is_never_copied_or_shown(folder, data, code):
    result = run_import(folder, data)
    written = "".join(path.read_text() for path in folder.path.glob("site/*"))
    assert result.code == code
    assert "42983" not in result.out + result.err + written
    assert "password:" not in written
