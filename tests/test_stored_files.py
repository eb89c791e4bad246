"""Files as users of each format have stored them. Never edit one: add a folder for a new format."""

import json
import shutil

import pytest

from tests.support import ROOT

FORMATS = sorted((ROOT / "tests" / "stored").iterdir())


@pytest.fixture(params=FORMATS, ids=lambda path: path.name)
def stored(request, folder):
    return shutil.copytree(request.param, folder.path / "stored")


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
