"""`build` and `check` take a folder of sites."""

import json

import pytest

import promsmith
from tests.samples import ONE_RADIO, changed


@pytest.fixture
def sites(folder):
    for name in ("north/Été", "south", ".hidden"):
        folder.write(f"sites/{name}/site.yaml", ONE_RADIO)
    folder.write("sites/common/radios.yaml", "templates: {}\n")
    return folder


def test_each_site_gets_a_folder_of_its_name(sites):
    result = sites.run("build", "sites")
    assert (result.code, "south: ok: 1 device" in result.out) == (0, True)
    built = sorted(
        path.parent.relative_to(sites.path).as_posix() for path in sites.path.rglob("*.bin")
    )
    assert built == ["build/north/Été", "build/south"]
    assert promsmith.build("sites", "out").devices == ("north/Été/van", "south/van")
    assert (sites.path / "out/south/van.bin").exists()


def test_one_that_fails_stops_no_other(sites):
    sites.write("sites/east/site.yaml", changed(ONE_RADIO, "12.5 kHz", "12.5"))
    result = sites.run("build", "sites")
    assert (result.code, "east: failed: 1 error" in result.err) == (1, True)
    assert (sites.path / "build/south/van.bin").exists()
    result = sites.run("check", "sites", "--format", "json")
    found = json.loads(result.out)
    assert (result.code, found["ok"]) == (1, False)
    assert [site["site"] for site in found["sites"] if not site["ok"]] == ["east"]
    with pytest.raises(promsmith.SiteError):
        promsmith.check("sites")


def test_a_folder_with_no_site_is_not_ok(sites):
    assert sites.run("check", "sites/common").code == 1
