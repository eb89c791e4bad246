"""A site file may come from a stranger's pull request."""

import random

import pytest

from promsmith import limits
from tests.samples import ONE_RADIO, RADIO, WHOLE, changed
from tests.support import site_of

HEAD = "format: 1\n"


def alias_bomb():
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
    return HEAD + "a0: &a0 [x]\n" + "".join(levels)


def chain_of_templates(order):
    links = [f"  t{n}: {{extends: t{n + 1}}}\n" for n in range(2000)] + ["  t2000: {}\n"]
    return HEAD + "templates:\n" + "".join(order(links))


def wide_template(own):
    keys = ", ".join(f"k{n}: 1" for n in range(3000))
    devices = "".join(f"  d{n}: {{extends: t{own}}}\n" for n in range(5000))
    return HEAD + f"templates:\n  t: {{raw: {{{keys}}}}}\ndevices:\n{devices}"


PAST = {
    "nesting": lambda: HEAD + "name: " + "[" * 100_000,
    "alias expansion": alias_bomb,
    "extends depth": lambda: chain_of_templates(list),
    "extends depth, from the far end": lambda: chain_of_templates(reversed),
    "extends expansion": lambda: wide_template(""),
    "extends merge": lambda: wide_template(", raw: {a: 1}"),
    "value length": lambda: HEAD + "name: " + "9" * 100_000,
    "site size": lambda: HEAD + "name: [" + "a," * limits.VALUES.most + "]",
    "device": lambda: HEAD + "devices:\n" + "".join(f"  d{n}: {{}}\n" for n in range(20_001)),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_it_is_named(folder, name):
    finding = folder.only_finding(PAST[name]())
    assert finding.rule == "limit"
    assert f"past the {name.partition(',')[0]} limit" in finding.message


@pytest.mark.parametrize("key", ["include: big.yaml", "devices: big.csv"])
def test_a_huge_file_is_not_read(folder, key):
    with folder.write(key.split()[1], b"").open("wb") as file:
        file.truncate(200 * 2**20)
    assert "file size limit" in folder.only_finding(HEAD + key).message


def test_includes_end_somewhere(folder):
    for number in range(30):
        folder.write(f"{number}.yaml", f"include: {number + 1}.yaml\n")
    assert "include depth limit" in folder.only_finding(HEAD + "include: 0.yaml").message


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
