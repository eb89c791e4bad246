"""No command destroys its input."""

from pathlib import Path

import pytest

import promsmith
from tests.samples import ONE_RADIO, changed

SITE = "format: 1\ninclude: more.yaml\ndevices: {paging: {type: page-center, pagers: pagers.csv}}\n"
COMMANDS = {
    "overview": "overview site.yaml --out",
    "play": "play site.yaml paging 1 --out",
    "diff": "diff site.yaml site.yaml --sheet",
}


@pytest.fixture
def site(folder):
    folder.write("site.yaml", SITE)
    folder.write("more.yaml", "name: Ward\n")
    folder.write("pagers.csv", "number,format,function,capcode\n1,pocsag512,tone,100\n")
    return folder


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "out",
    ["site.yaml", "more.yaml", "pagers.csv", "new/../site.yaml", "here/site.yaml", "soft", "hard"],
)
def test_an_input_is_refused_however_its_path_is_written(site, command, out):
    Path("here").symlink_to(".")
    Path("soft").symlink_to("pagers.csv")
    Path("hard").hardlink_to("site.yaml")
    before = contents()
    result = site.run(*COMMANDS[command].split(), out)
    assert (result.code, "this file is an input" in result.err) == (1, True)
    assert contents() == before


@pytest.mark.parametrize("command", COMMANDS)
def test_an_earlier_output_is_replaced(site, command):
    out = site.write("out", "earlier")
    assert site.run(*COMMANDS[command].split(), "out").code == 0
    assert out.read_bytes() != b"earlier"


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("out", [".", "..", "folder", "new/..", "pagers.csv/x"])
def test_a_folder_is_no_file_to_write(site, command, out):
    Path("folder").mkdir()
    result = site.run(*COMMANDS[command].split(), out)
    assert (result.code, "cannot write here" in result.err) == (1, True)


def test_import_does_not_force_its_way_over_its_dump(site):
    dump = site.write("out/site.yaml", site.build(site="site.yaml")["paging.db1"])
    before = dump.read_bytes()
    line = "import out/site.yaml --type page-center --name paging --out out --force"
    assert "this file is an input" in site.run(*line.split()).err
    assert dump.read_bytes() == before


@pytest.fixture
def based(folder):
    """A site whose `base` is a file that its own folder's manifest lists."""
    folder.write("site.yaml", ONE_RADIO)
    assert folder.run("build", ".", "--out", ".").code == 0
    return changed(ONE_RADIO, "id: 32101", "id: 32102\n    base: van.bin")


@pytest.mark.parametrize("number", ["32101", "32102"], ids=["same bytes", "other bytes"])
def test_a_build_does_not_overwrite_a_base(folder, based, number):
    folder.write("site.yaml", changed(based, "32102", number))
    before = contents()
    assert "van.bin: error: this file is an input" in folder.run("build", ".", "--out", ".").err
    with pytest.raises(promsmith.SiteError, match="this file is an input"):
        promsmith.build(".", folder.path)
    assert contents() == before


def test_a_build_does_not_delete_a_base_as_stale(folder, based):
    dump = Path("van.bin").read_bytes()
    folder.write("site.yaml", changed(based, "van:", "car:"))
    promsmith.build(".", ".")
    assert (Path("van.bin").read_bytes(), Path("van.hex").exists()) == (dump, False)
    assert "van.bin" not in Path("manifest.json").read_text()


def test_one_site_does_not_overwrite_the_input_of_a_later_one(folder):
    folder.write("sites/a/site.yaml", ONE_RADIO)
    promsmith.build("sites", "build")
    before = Path("build/a/van.bin").read_bytes()
    folder.write("sites/a/site.yaml", changed(ONE_RADIO, "32101", "32102"))
    folder.write(
        "sites/b/site.yaml", changed(ONE_RADIO, "id:", "base: ../../build/a/van.bin\n    id:")
    )
    assert folder.run("build", "sites").code == 1
    assert Path("build/a/van.bin").read_bytes() == before
