"""Files as users of each format have stored them. Never edit one: add a folder for a new format."""

import json
import re
import shutil

import pytest

from promsmith.reasons import Reason
from tests.samples import changed
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"

# Worked out from the Alcatel 420's manual. A channel is the words tx / step - talon and
# (rx + rx_offset) / step - talon, in BCD. The talon is 30767 on UHF, and 11439 from 143 MHz.
FORMAT_2_BYTES = [
    ("van", 0x000, "FFFF FFFF 5714 4802"),  # 456.0125 and 466.0125 MHz
    ("van", 0x008, "5793 4081 5794 4082 5795 4083 FFFF FFFF"),  # three from 457 MHz
    ("van", 0x469, "F0"),  # as in the real PROM
    ("van", 0x8AA, "01"),  # likewise
    ("van", 0x47E, "40"),  # lines are copied to RAM, since line 1 has a modifiable channel
    ("van", 0x566, "00 00 01"),  # line 0's channel, given by name
    ("van", 0x57F, "09 08 07 00 01"),  # line 1's call
    ("van", 0x690, b"DISPATCHDOCTOR  ".hex()),
    ("spare", 0x469, "FF 00"),  # the dump's byte stays
    ("spare", 0x470, "23 01 12"),  # 32102, and one line
    ("spare", 0x475, "01"),  # line 1 is forbidden
    ("spare", 0x570, "FF" * 0x20),  # and erased
    ("shack", 0x000, "0201 1913"),  # simplex on 145.5 MHz
    ("shack", 0x004, "0171 1931"),  # 145.725 MHz, and 600 kHz less to send
    ("shack", 0x008, "FFFF 1937"),  # 145.8 MHz, receive only
    ("shack", 0x00C, "0161 1921"),  # 145 and 145.6 MHz
    ("shack", 0x465, "60"),  # slot 6, which divides by 40
    ("shack", 0x4AC, "2CAF"),  # its talon
    ("shack", 0x566, "00 00 01"),
]


@pytest.fixture
def stored(folder):
    """Format 1, which is also that of all layouts, rows and manifests."""
    return shutil.copytree(STORED / "format-1", folder.path / "stored")


@pytest.fixture
def format_2(folder):
    return shutil.copytree(STORED / "format-2", folder.path / "stored")


def rows_of(data):
    return [line for line in data.decode().splitlines() if not line.startswith("#")]


def test_a_site_and_its_layout_mean_what_they_meant(folder, stored):
    built = folder.build(site=stored)
    assert built["van.bin"][:8] == bytes.fromhex("1713 0001 FFFF FFFF")
    assert built["van.bin"][0x470:0x473] == bytes.fromhex("20 01 12")  # its id, and one line
    assert b"S1060100149E4EF8" in built["base.lp.s19"]
    assert b"\rPAGER,2,ALPHA,29111,POC512," in built["paging.db1"]
    assert (
        f"\rPAGER,3,TONE,{6699 + 4337 * 65536},TWO-TONE,N,Y,20,60,".encode() in built["paging.db1"]
    )
    assert b"669.9 Hz for 1 s, then 433.7 Hz for 3 s" in built["console.prt"]


def test_rows_are_read_whole(folder, stored):
    rows = stored / "panel.rows"
    assert folder.run("import", rows, "--type=mrs3000", "--name=base", "--out=new").code == 0
    assert rows_of(folder.build(site="new")["base.lp.rows"]) == rows_of(rows.read_bytes())


def test_a_manifest_still_says_which_files_a_build_may_remove(folder, stored):
    manifest = folder.write("out/manifest.json", (stored / "manifest.json").read_bytes())
    listed = json.loads(manifest.read_text())["files"]
    for name in listed:
        folder.write(f"out/{name}", "of an earlier build")
    built = folder.build("format: 1\ndevices: {other: {type: page-center, erase: none}}")
    assert built.keys() & listed.keys() == {"site.prt"}


def test_a_format_2_site_gives_the_manuals_bytes(folder, format_2):
    built = folder.build(site=format_2)
    for device, address, text in FORMAT_2_BYTES:
        wanted = bytes.fromhex(text)
        assert built[f"{device}.bin"][address:][: len(wanted)] == wanted, (device, hex(address))
    assert rows_of(built["base.lp.rows"])[-2:] == ["4 0 987EE 0A5550142", "4 4 11001 1"]
    assert built["paging.db1"].decode().split("\r") == [
        "DB1",
        "ERASEDATABASE",
        "PAGER,101,ALPHA,120808,POC1200,N,Y,0,0,0,",
        "PAGER,102,NUMERIC,29111,POC512,N,Y,0,0,0,",
        "PAGER,103,ALPHA,7,POC1200,N,N,0,0,0,",
        "PAGER,900,NUMERIC,0,POC512,Y,Y,255,255,31,",
        "GROUP,1,900,2,,102,101",
        "DONE",
        "",
    ]


def test_a_format_2_site_proves_its_calls_with_no_warning(folder, format_2):
    result = folder.run("check", format_2, "--strict")
    assert result.code == 0, result.err
    assert "5 of 5 expected calls proved" in result.out


@pytest.mark.parametrize(
    ("name", "old", "new", "rule"),
    [
        ("roster.csv", "0120808", "0120809", "unheard-page"),
        ("site.yaml", "shows: 2222 14", "shows: WARD FOUR", "expectation"),
        ("site.yaml", "within: 10 s", "within: 1 s", "expectation"),
        ("site.yaml", "dials: 0 wait 555 0142", "dials: 0 wait 555 0124", "expectation"),
        ("site.yaml", "level: high", "level: low", "expectation"),
        ("site.yaml", "finding: pagers.103", "finding: pagers.102", "low-capcode"),
    ],
)
def test_format_2_keys_that_set_no_byte_still_count(folder, format_2, name, old, new, rule):
    path = format_2 / name
    path.write_text(changed(path.read_text(), old, new))
    assert f"[{rule}]" in folder.run("check", format_2).err


@pytest.fixture(params=["as worded", "reworded"])
def wording(request, monkeypatch):
    new = Reason.__new__

    def reworded(cls, kind, wording, *facts):
        return new(cls, kind, f"in other words, {kind}" if kind else wording, *facts)

    if request.param == "reworded":
        monkeypatch.setattr(Reason, "__new__", reworded)


@pytest.mark.parametrize("site", sorted(STORED.glob("allow/*.yaml")), ids=lambda path: path.stem)
def test_an_allow_entry_of_an_earlier_release_silences_its_finding(folder, wording, site):
    text = site.read_text()
    assert not {"idle-allow", "not-verified", "unheard-line"} & set(folder.rules(text))
    other_cause = re.sub(r"\([0-9a-f]{8}\)", "(00000000)", text)
    assert {"not-verified", "unheard-line"} & set(folder.rules(other_cause))
