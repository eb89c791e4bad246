"""The sheet for a change. Its keys are pressed on a keypad that follows the manual."""

import re

import pytest

from promsmith.source.files import File
from tests.families.mrs3000.support import base, built, lines_of, outputs, prose

KEEP = "unlisted: keep"
DESK = "control_units: {1: {model: cu200, address: 11001}}"
ONE = "{address: 11001, kind: normal, to: cu1}"
PHONE = "{address: 987xx, kind: telephone, dial: 0 wait 5550142}"
REPEATER = "channels: {1: {tone_scanned: yes, duplex: yes, repeater_traffic: yes}}"
HEX = dict(zip("Set-up Lock Repeater Monitor Control Data".split(), "ABCDEF", strict=True))


def calls(*entries):
    return f"calls: [{', '.join(entries)}]"


def device(folder, *parts):
    return folder.compile(base(*parts)).devices["base"]


def sheet(old, new):
    chapters = new.family.sheet(old, new)
    return "\n".join(line for chapter in chapters for line in (chapter.title, *chapter.blocks))


def keys_of(text):
    lines = re.findall(r"^  \d+\. (.*(?:\n {5,}.*)*)", text, re.MULTILINE)
    return [key for line in lines if not line.endswith(".") for key in line.split()]


def pressed(keys, lines):
    """Return what a unit contains after these keys."""
    held = dict(line.rsplit(" ", 1) for line in lines)
    typed = "".join({"PTT": "!", "Group": "G"}.get(key) or HEX.get(key, key) for key in keys)
    visits = re.findall(r"AA(\d)\1{4}(.*?!)!!!", typed)
    assert "".join(f"AA{area * 5}{inside}!!!" for area, inside in visits) == typed
    for area, inside in visits:
        if area == "4":
            key_in_calls(inside, held)
            continue
        tab = row = None
        for step in ("#" + inside).split("!")[:-1]:
            if step[0] == "+":
                row += 1
            else:
                tab, row = map(int, re.fullmatch(r"#(\d\d)#(\d\d)#..", step).groups())
            held[f"{area} {tab:02d} {row:02d}"] = step[-2:]
    return sorted(f"{place} {data}" for place, data in held.items())


def key_in_calls(typed, held):
    if resizing := re.match(r"#\d#\d+!12345", typed):
        for place in [key for key in held if key.startswith("4")]:
            del held[place]
        typed = typed[resizing.end() :]
    assert typed[0] == "!"
    function = None
    for step in ("G" + typed[1:]).split("!")[:-1]:
        chosen, address, field = re.fullmatch(r"(?:G(.))?(\w{5})\*(\w*)", step).groups()
        function = chosen or function
        held[f"4 {function} {address}"] = field
        if not field:
            del held[f"4 {function} {address}"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ([], ["timers: {max_conv_time: 4 min, max_tx_time: 1 min}\ntone_system: zvei1", REPEATER]),
        ([DESK, calls(ONE)], [DESK.replace("11001", "22001"), calls(PHONE)]),
        ([DESK, calls(ONE, PHONE)], [DESK, calls(ONE, PHONE), "call_table: {field_digits: 20}"]),
        ([KEEP, calls(ONE, PHONE)], [KEEP, calls(ONE)]),
        ([KEEP, calls(ONE)], [KEEP]),
    ],
)
def test_the_keys_make_the_change_and_are_counted(folder, old, new):
    allow = "allow: [no-telephone]"
    text = sheet(device(folder, allow, *old), device(folder, allow, *new))
    keys = keys_of(text)
    assert pressed(keys, built(folder, allow, *old)) == sorted(built(folder, allow, *new))
    down = len(keys) - 7 * text.count("Key in at")
    assert f"takes {len(keys)} keys, {down} of them while the system" in " ".join(text.split())


def test_one_timer_over_a_base_takes_nineteen_keys(folder):
    folder.write("live.rows", outputs(folder, base(DESK, calls(ONE)))["lp.rows"])
    report = folder.build(base("base: live.rows\ntimers: {max_conv_time: 4 min}"))["base.prt"]
    expected = "Set-up Set-up 2 2 2 2 2 2 5 # 0 1 # 9 8 PTT PTT PTT PTT"
    assert keys_of(report.decode()) == expected.split()
    assert "# 2 5 # 0 1 # 2 25 01: 98" in prose(report)
    assert "For a replacement unit, key in all of the .rows files" in prose(report)
    assert "There is nothing to key in" in prose(folder.build(base("base: live.rows"))["base.prt"])


def test_a_unit_alone_leaves_the_system_up(folder):
    new = device(folder, DESK.replace("}}", ", printer_new_line: yes}}"))
    text = sheet(device(folder, DESK), new)
    assert "Key in at unit 1: area 1, password 11111" in text
    assert "system stays up" in text
    assert "WARNING" not in text


def test_under_keep_a_call_that_the_site_drops_is_removed(folder):
    old, new = device(folder, KEEP, calls(ONE, PHONE)), device(folder, KEEP, calls(ONE))
    assert new.family.reprogramming(old, new).steps == ["4 0 987EE remove"]


def test_under_keep_the_other_calls_of_a_dump_stay(folder):
    new = device(folder, KEEP, calls(ONE))
    old = new.reloaded(new.family.load([File("unit.rows", b"4 0 55555 123")], new))
    assert pressed(keys_of(sheet(old, new)), ["4 0 55555 123"]) == ["4 0 55555 123", "4 4 11001 1"]


def test_turning_to_keep_removes_no_call_and_says_so(folder):
    old, new = device(folder, DESK, calls(ONE)), device(folder, KEEP, DESK)
    work = new.family.reprogramming(old, new)
    assert (list(work.steps), "so the unit keeps" in work.action) == ([], True)


def test_unknown_calls_are_cleared_from_every_subtable(folder):
    new = device(folder, DESK, calls(ONE))
    for old in (None, device(folder, KEEP, DESK)):
        text = " ".join(sheet(old, new).split())
        assert "for each of 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, A, B, C, D, E: press Group" in text


def test_the_procedure_ends_with_what_to_switch_on(folder):
    def ending(*parts):
        return " ".join(sheet(None, device(folder, *parts)).partition("Afterwards")[2].split())

    assert ending(REPEATER, "repeater_at_start: yes") == "Nothing needs switching on."
    assert "Repeater, #" in ending(REPEATER)
    assert "Transfer, Transfer, #" in ending("control_units: {0: {model: cu210}}", calls(PHONE))


def test_a_sheet_tells_nothing_of_the_access_code(folder, monkeypatch):
    folder.write("live.rows", outputs(folder, base())["lp.rows"])
    sheets = set()
    for code in ("12345", "97"):
        monkeypatch.setenv("DOOR", code)
        parts = "base: live.rows\ntelephone: {access_code: !env DOOR}"
        assert f"2 82 01 0{code[0]}" in lines_of(outputs(folder, base(parts))["lp.rows"])
        sheets.add(sheet(None, device(folder, parts)))
    assert len(sheets) == 1


@pytest.mark.parametrize(
    ("unlisted", "remedy"),
    [(KEEP, "Remove 4 11002: for each"), ("", "Remove every call that is not below")],
)
def test_whoever_skips_the_resizing_is_told_to_remove_the_old_calls(folder, unlisted, remedy):
    old = device(folder, unlisted, DESK, calls(ONE, ONE.replace("11001", "11002")))
    new = device(folder, unlisted, DESK, calls(ONE), "call_table: {field_digits: 20}")
    assert remedy in " ".join(sheet(old, new).split()).partition("If you skip it")[2]
