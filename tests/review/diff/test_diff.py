import json

import pytest

from tests.review.diffs import PLAIN, diff
from tests.samples import WHOLE, changed, fleet


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("456.0125 MHz", "456012.5 kHz"),
        ("0029111", "29111"),
        ("band: uhf", "band: UHF\n    head: keypad  # as before"),
        ("tone_system: ccir", "timers: {max_conv_time: 300 s}"),
        ("tones: [669.9 Hz, 433.7 Hz], durations: [1 s, 3 s]", "plan: quickcall2, capcode: 635"),
    ],
)
def test_another_notation_is_not_a_change(folder, old, new):
    assert diff(folder, PLAIN, changed(PLAIN, old, new), "--exit-code") == "No changes.\n"


def test_reach_comes_first_then_work_then_settings(folder):
    assert diff(folder, PLAIN, changed(PLAIN, "[2, 3]", "[2]")) == (
        "Reach\n"
        "  paging: page 900 (Code blue) NO LONGER reaches paging/3 (Porter)\n\n"
        "To reprogram\n"
        "  paging: upload the database\n\n"
        "Settings\n"
        "  paging: Code blue loses pager 3, Porter\n"
    )
    assert folder.run("diff", "old.yaml", "new.yaml", "--exit-code").code == 1


def test_a_change_that_breaks_an_expectation_is_still_shown(folder):
    said = diff(folder, WHOLE, changed(WHOLE, "[2, 3]", "[2]"))
    assert "NO LONGER reaches paging/3" in said
    assert "The new site does not build\n  paging page 900 (Code blue) does not reach" in said


def test_a_template_edit_shows_once_with_the_radios_it_touches(folder):
    old = changed(fleet(3), "id: 32103", "id: 32103, channels: {1: {tx: 457 MHz}}")
    said = diff(folder, old, changed(old, "tx: 456.0125", "tx: 456.025"), "--bytes")
    assert said == (
        "To reprogram\n  van-1 and van-2: burn a new PROM\n\n"
        "Settings\n  van-1 and van-2: channels.1.tx: 456.0125 MHz -> 456.025 MHz\n\n"
        "Bytes\n  van-1 and van-2:\n      005H: 14 -> 15\n"
    )


def test_a_base_gets_just_the_rows_to_key_in(folder):
    new = changed(PLAIN, "tone_system: ccir", "timers: {max_conv_time: 2 min}")
    work = json.loads(diff(folder, PLAIN, new, "--format", "json"))["reprogram"]
    assert [(job["devices"], job["steps"]) for job in work] == [(["base"], ["2 25 01 78"])]


def test_a_name_that_is_not_stored_needs_no_reprogramming(folder):
    said = diff(folder, PLAIN, changed(PLAIN, "Ward 2", "Ward 9"))
    assert said == "Settings\n  paging: pagers.2.name: Ward 2 -> Ward 9\n"


def test_a_whole_item_is_one_line(folder):
    pager = "      9: {name: New, format: pocsag512, function: tone, capcode: 800}\n    groups:"
    said = diff(folder, PLAIN, changed(PLAIN, "    groups:", pager))
    (line,) = said.partition("Settings\n")[2].splitlines()
    assert line.startswith("  paging: pagers.9 (New) is added: format pocsag512;")


def test_added_and_removed_devices(folder):
    said = diff(folder, fleet(2), fleet(2).replace("van-2", "van-3").replace("32102", "32103"))
    assert "van-3: new Alcatel 420 mobile radio; burn a new PROM" in said
    assert "van-2: removed from the site" in said
    assert said.endswith(
        "Settings\n  van-3: new, with the same settings as van-1 except for these\n"
        "  van-3: id: 32103\n"
    )


def test_a_rename_loses_no_call(folder):
    said = diff(folder, WHOLE, WHOLE.replace("van", "car"))
    assert said == "Settings\n  car: renamed from van\n"


@pytest.mark.parametrize(
    ("new", "said"),
    [
        (PLAIN, "expect: paging page 900 (Code blue) is NO LONGER checked"),
        (
            changed(WHOLE, "id: 32101", "id: 32101\n    allow: [scan-gap]"),
            "van: allow gains scan-gap",
        ),
        (
            changed(WHOLE, "    pagers:", "    password: !env PW\n    pagers:"),
            "password: not set -> !env PW",
        ),
        (WHOLE + "tone_tolerance: 0.1 %\n", "tone_tolerance: 1.5 % -> 0.1 %"),
    ],
    ids=["expect", "allow", "password", "tolerance"],
)
def test_a_change_that_no_device_holds_is_shown_too(folder, new, said):
    shown = diff(folder, WHOLE, new)
    assert (said in shown, "To reprogram" in shown) == (True, False)


def test_bytes_come_only_on_request(folder):
    said = diff(folder, PLAIN, changed(PLAIN, "-21.4 MHz", "-45 MHz"))
    assert said.endswith("burn a new PROM\n\nSettings\n  van: rx_offset: -21.4 MHz -> -45 MHz\n")


def test_markdown_says_when_a_side_does_not_compile(folder):
    folder.write("old.yaml", PLAIN)
    folder.write("new.yaml", changed(PLAIN, "12.5 kHz", "12.5"))
    result = folder.run("diff", "old.yaml", "new.yaml", "--format", "markdown")
    assert (result.code, result.out.splitlines()[0]) == (1, "### Not compared: 1 error")


def test_a_name_stays_text_in_markdown(folder):
    name = "<img src=x> @all [a](http://b) *c* `d` #1 |"
    new = changed(changed(PLAIN, "[2, 3]", "[2]"), "Code blue", json.dumps(name))
    said = diff(folder, PLAIN, new, "--format", "markdown")
    assert said.startswith("### Reach\n\n- **paging**: page 900")
    assert [
        markup
        for markup in ("<img", "@all", "[a]", "http://", "*c*", "`d`", "#1")
        if markup in said
    ] == []


def test_a_device_against_a_dump(folder):
    image = bytearray(folder.build(PLAIN)["van.bin"])
    folder.write("same.bin", bytes(image))
    image[0x563], image[0x8AA] = 2, 0x55
    folder.write("other.bin", bytes(image))
    compare = ("diff", "site.yaml", "--device", "van", "--dump")
    assert folder.run(*compare, "same.bin").out == "No changes.\n"
    said = folder.run(*compare, "other.bin").out
    assert "reaches base/cu2 now, and should not; should reach base/cu1, and DOES NOT" in said
    assert "lines.0.call: 11002 -> 11001" in said
    assert "8AAH: 55 -> FF" in said


def test_a_terminal_against_its_download_after_an_upload(folder):
    uploaded = folder.build(PLAIN)["paging.db1"]
    download = changed(uploaded, b"ERASEDATABASE", b"VERSION,307D51,ENGLISH,1,\rAUTODIAL,0,555,")
    folder.write("same.db1", download)
    folder.write(
        "more.db1", changed(download, b"GROUP,", b"PAGER,7,TONE,800,POC512,N,Y,0,0,0,\rGROUP,")
    )
    compare = ("diff", "site.yaml", "--device", "paging", "--dump")
    assert folder.run(*compare, "same.db1").out == "No changes.\n"
    said = folder.run(*compare, "more.db1").out
    assert "pagers.7 is in the unit, and should not be" in said
    assert "stays in the terminal" not in said  # the upload starts with ERASEDATABASE
