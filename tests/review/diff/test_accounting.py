"""Every changed byte, row and record is accounted for. The built files say what has changed."""

import re
from importlib import import_module

import pytest
import yaml
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from promsmith.families.registry import TYPES, family_of
from tests.review.diffs import PLAIN, diff, diff_json
from tests.samples import changed
from tests.support import site_of

LAYOUT = """\
format: 1
name: bench
panel: {size: 0x2000, tables: [{area: 2, tabs: 24-25, address: 0x0100}]}
unit: {size: 0x0100}
"""
LAID_OUT = site_of(
    base="type: mrs3000\nlayout: a.yaml\nunlisted: keep\ntimers: {max_conv_time: 5 min}"
)


def places_in(files):
    """Read the device files without promsmith: what each holds, by the name of its place."""
    held = {}
    for name, data in files.items():
        if name.endswith(".bin"):
            held |= {f"{address:03X}H": byte for address, byte in enumerate(data)}
        elif name.endswith(".db1"):
            for line in data.decode().split("\r"):
                if key := re.match(r"(PAGER|GROUP|SERIAL|AUTODIAL),\d+|MODE|RADIO|ERASE\w+", line):
                    held[key[0].replace(",", " ")] = line
        elif name.endswith(".rows"):
            chip = name.split(".")[1]
            for row, value in re.findall(r"^([123] \d\d \d\d) (\w\w)", data.decode(), re.MULTILINE):
                held[row if chip == "lp" else f"{row} at {chip}"] = value
    return held


def device_files(folder, text):
    built = folder.build(text)
    return {name: data for name, data in built.items() if not name.endswith((".prt", ".json"))}


def check_accounts(folder, old, new):
    before, after = (device_files(folder, text) for text in (old, new))
    found = diff_json(folder, old, new)
    assert found["changed"] or before == after
    was, now = places_in(before), places_in(after)
    listed = {piece["place"]: piece["settings"] for piece in found["bytes"]}
    assert {place for place in was | now if was.get(place) != now.get(place)} <= listed.keys()
    named = {change["setting"] for change in found["settings"]}
    assert [place for place, causes in listed.items() if not (causes and {*causes} <= named)] == []


def generated(device_type):
    family = type(family_of(device_type)).__module__.split(".")[-2]
    return import_module(f"tests.families.{family}.examples").GENERATED[device_type]


@pytest.mark.parametrize("device_type", TYPES)
@settings(max_examples=12)
@given(data=st.data())
def test_pairs_of_generated_sites(folder, device_type, data):
    """The new device takes some of its keys from another one."""
    texts = [data.draw(generated(device_type)) for _ in range(2)]
    one, other = (yaml.load(text, yaml.BaseLoader) for text in texts)
    taken = data.draw(st.sets(st.sampled_from(sorted(other)), min_size=1))
    mixed = yaml.dump(one | {key: other[key] for key in taken})
    new = next(
        text for text in (site_of(unit=mixed), site_of(unit=texts[1]))
        if all(finding.severity != "error" for finding in folder.findings(text))
    )  # fmt: skip
    assume(new != site_of(unit=texts[0]))
    check_accounts(folder, site_of(unit=texts[0]), new)


@pytest.mark.parametrize(
    ("device_type", "key", "edits", "shown"),
    [
        # The two share the byte 464H.
        (
            "alcatel420",
            "tone_system",
            [
                ("band: uhf", "band: uhf\n    tone_system: zvei2\n    head: mini10"),
                ("name: DISPATCH, ", ""),
            ],
            "van: 464H: 42 -> 18",
        ),
        (
            "people-finder",
            "capcode",
            [("function: alpha, capcode: 0029111", "function: numeric, capcode: 29119")],
            "paging: PAGER 2: PAGER,2,ALPHA,29111,POC512,N,Y,0,0,0, -> PAGER,2,NUMERIC,29119,",
        ),
        (
            "mrs3000",
            "max_conv_time",
            [("tone_system: ccir", "timers: {max_conv_time: 2 min}"), ("cu200", "cu210")],
            "base: 2 25 01: ",
        ),
    ],
)
def test_a_setting_that_its_family_does_not_list_shows_as_itself(
    folder, monkeypatch, device_type, key, edits, shown
):
    family = family_of(device_type)
    entries = family.entries
    monkeypatch.setattr(
        family,
        "entries",
        lambda device: [entry for entry in entries(device) if entry.path[-1] != key],
    )
    new = PLAIN
    for edit in edits:
        new = changed(new, *edit)
    assert shown in diff(folder, PLAIN, new)


@pytest.mark.parametrize("members", ["[3, 2]", "[4, 2, 3]", "[3, 2, 4]"])
def test_a_new_name_does_not_hide_a_new_order(folder, members):
    said = diff(folder, PLAIN, changed(changed(PLAIN, "[2, 3]", members), "Ward 2", "Ward 9"))
    assert "pagers.2.name: Ward 2 -> Ward 9" in said
    assert "Code blue has a new order: " in said
    assert f",,{members[1:-1].replace(' ', '')}\n" in said


def test_a_member_at_the_end_is_no_new_order(folder):
    said = diff(folder, PLAIN, changed(PLAIN, "[2, 3]", "[3, 4]"))
    assert said.endswith(
        "Settings\n  paging: Code blue gains pager 4\n  paging: Code blue loses pager 2, Ward 2\n"
    )


@pytest.mark.parametrize("time", ["5 min", "2 min"])
def test_a_layout_that_moves_the_records_is_a_change(folder, time):
    folder.write("a.yaml", LAYOUT)
    folder.write("b.yaml", changed(LAYOUT, "0x0100}]", "0x0200}]"))
    edited = changed(LAID_OUT, "5 min", time)
    assert ".lp.s19 file changes" in diff(folder, LAID_OUT, changed(edited, "a.yaml", "b.yaml"))
    assert ".s19" not in diff(folder, LAID_OUT, edited)


def test_a_row_does_not_hide_a_byte_that_no_table_holds(folder):
    folder.write("a.yaml", LAYOUT)
    header, *records = folder.build(LAID_OUT)["base.lp.s19"].splitlines(keepends=True)
    for name, record in {"a.s19": b"S104123401B4\r\n", "b.s19": b"S1041234565F\r\n"}.items():
        folder.write(name, b"".join([header, record, *records]))
    old = LAID_OUT + "    base: a.s19\n"
    new = changed(old, "5 min", "2 min")
    assert "other bytes" not in diff(folder, old, new)
    assert "1234H of lp 01 -> 56" in diff(folder, old, changed(new, "a.s19", "b.s19"))


def test_a_comment_does_not_hide_a_byte_of_another_base(folder):
    image = bytearray(folder.build(PLAIN)["van.bin"])
    folder.write("a.bin", bytes(image))
    image[0x900:0x902] = b"\x01\x02"
    folder.write("b.bin", bytes(image))
    old, new = (
        changed(PLAIN, "band:", f"base: {name}.bin\n    comment: {name}\n    band:")
        for name in "ab"
    )
    assert "van: 900H-901H: FF FF -> 01 02" in diff(folder, old, new)


def test_a_new_format_is_shown_with_its_bytes(folder):
    new = changed(PLAIN, "format: 1", "format: 2")
    assert "  format: 1 -> 2\n  van: 469H: FF -> F0\n  van: 8AAH: FF -> 01\n" in diff(
        folder, PLAIN, new
    )
    check_accounts(folder, PLAIN, new)
