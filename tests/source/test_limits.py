"""Limits and path checks, since a site file may come from anyone's pull request."""

import random

import pytest

from tests.samples import ONE_RADIO, RADIO, WHOLE, changed
from tests.support import site_of
from tools.excesses import EXCESSES, write_excess

HEAD = "format: 1\n"


@pytest.mark.parametrize("name", EXCESSES)
def test_the_error_names_the_exceeded_limit(folder, name):
    result = folder.run("check", write_excess(name, folder.path))
    assert (result.code, result.err.count(" error: ")) == (1, 1)
    assert f"exceeds the {name.partition(',')[0]} limit" in result.err
    assert "[limit]" in result.err


NAMING = {
    "include": lambda path: ONE_RADIO + f"include: {path}\n",
    "table": lambda path: site_of(paging=f"type: page-center\npagers: {path}"),
    "base": lambda path: site_of(van=RADIO + f"base: {path}"),
    "layout": lambda path: site_of(base=f"type: mrs3000\nlayout: {path}"),
}


@pytest.mark.parametrize("key", NAMING)
@pytest.mark.parametrize("way", ["parent", "absolute", "link", "linked folder", "git folder"])
def test_paths_stay_inside_the_repository(folder, key, way):
    outside = folder.write("outside/private.csv", "PRIVATE: text\n")
    folder.write("repo/.git/private.csv", "PRIVATE: text\n")
    (folder.path / "repo/link.csv").symlink_to(outside)
    (folder.path / "repo/folder").symlink_to(outside.parent)
    path = {
        "parent": "../outside/private.csv",
        "absolute": outside,
        "link": "link.csv",
        "linked folder": "folder/private.csv",
        "git folder": ".git/private.csv",
    }[way]
    folder.write("repo/site.yaml", NAMING[key](path))
    result = folder.run("check", "repo")
    assert (result.code, "[outside-repo]" in result.err, "PRIVATE" in result.err) == (
        1,
        True,
        False,
    )


def test_a_site_file_that_is_a_link_out_is_not_read(folder):
    outside = folder.write("outside/private.txt", "PRIVATE: [text\n")
    folder.write("repo/.git/HEAD", "")
    (folder.path / "repo/site.yaml").symlink_to(outside)
    (folder.path / "repo/linked").symlink_to(folder.write("outside/site.yaml", "PRIVATE: [").parent)
    for site in ("repo", "repo/linked"):
        result = folder.run("check", site)
        assert ("[outside-repo]" in result.err, "PRIVATE" in result.err) == (True, False)


@pytest.mark.parametrize("mark", [".git/HEAD", "README"])
def test_sites_of_one_repository_share_files(folder, mark):
    folder.write(f"repo/{mark}", "")
    folder.write("repo/common/van.yaml", ONE_RADIO)
    folder.write("repo/sites/a/site.yaml", HEAD + "include: ../../common/van.yaml\n")
    assert folder.run("check", "repo/sites/a").code == 0


PIECES = [
    *"{}[],:#&*!|>'\"%@-\n\t 09",
    "null",
    "!env X",
    "<<: ",
    "&a ",
    "*a",
    "0x",
    "²",
    "\0",
    "? ",
    "x.csv",
]


def mutated(text, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(text))
        text = text[:start] + chance.choice(PIECES) + text[start + chance.choice([0, 0, 1, 6]) :]
    return text


def test_a_damaged_site_or_table_never_crashes(folder):
    chance = random.Random(420)
    table = "number,format,function,capcode\n1,pocsag512,tone,100\n"
    text = changed(WHOLE, "expect:", "  annex: {type: page-center, pagers: x.csv}\nexpect:")
    codes = set()
    for _ in range(150):
        folder.write("x.csv", mutated(table, chance).encode())
        folder.write("site.yaml", mutated(text, chance).encode())
        result = folder.run("check", "site.yaml")
        assert result.code == 0 or "help: " in result.err
        codes.add(result.code)
    assert codes <= {0, 1}
