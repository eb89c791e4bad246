"""Many dumps into one site, and `--add`."""

import random
import shutil
from pathlib import Path

import pytest
import yaml

from tests.support import HOSPITAL

SITE = Path("depot/site.yaml")
MOBILE = """\
templates:
  mobile:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: 456.0125 MHz, 2: 457 MHz}
    lines: {0: {name: BASE, call: 11001, channel: 1}}
    allow: [unheard-line]
"""
UNIT = "DB1\rERASEDATABASE\rPAGER,2,ALPHA,29111,POC512,N,Y,0,0,0,\rDONE\r"


def proms(folder, site_format=2, **radios):
    """Save a dump for each radio, given as what it adds to the template."""
    devices = "".join(f"  {name}: {{extends: mobile, {own}}}\n" for name, own in radios.items())
    built = folder.build(f"format: {site_format}\n{MOBILE}devices:\n{devices}")
    dumps = {f"{name}.bin": built[f"{name}.bin"] for name in radios}
    for name, data in dumps.items():
        folder.write(name, data)
    return dumps


def run_import(folder, *arguments, device_type="alcatel420"):
    return folder.run("import", *arguments, "--type", device_type, "--out", "depot")


def assert_builds_back(folder, dumps):
    built = folder.build(site="depot")
    assert [name for name, data in dumps.items() if built[name] != data] == []


def written():
    return yaml.load(SITE.read_bytes(), yaml.BaseLoader)


def test_the_hospital_is_adopted_in_three_commands(folder):
    built = folder.build(site=HOSPITAL)
    shutil.move("out", "dumps")
    assert run_import(folder, *Path("dumps").glob("*.bin")).code == 0
    assert len(SITE.read_text().splitlines()) <= 55
    assert list(written()["templates"]) == ["common", "ambulance", "porter"]
    assert "  porter-5: {extends: porter, id: 45005}\n" in SITE.read_text()
    rows = Path("dumps").glob("*.rows")
    assert run_import(folder, *rows, "--add", device_type="mrs3000").code == 0
    terminal = run_import(folder, "dumps/paging.db1", "--add", device_type="people-finder")
    assert "no alarms, because a dump never contains them" in terminal.out
    loaded = (".bin", ".s19", ".db1")
    assert_builds_back(folder, {name: built[name] for name in built if name.endswith(loaded)})
    assert folder.run("check", "depot", "--strict").code == 0


def test_an_odd_radio_states_only_how_it_differs(folder):
    dumps = proms(
        folder,
        van10="id: 32110, channels: {2: null}",
        van1="id: 32101",
        van2="id: 32102",
        van3="id: 32103, lines: {0: {name: null}}",
        van4="id: 32104, options: {key_beep: yes}",
    )
    assert run_import(folder, *dumps).code == 0
    assert SITE.read_text().partition("devices:\n")[2].splitlines() == [
        "  van1: {extends: van, id: 32101}",
        "  van2: {extends: van, id: 32102}",
        "  van3: {extends: van, id: 32103, lines: {0: {name: null}}}",
        "  van4: {extends: van, id: 32104, options: {key_beep: yes}}",
        "  van10: {extends: van, id: 32110, channels: {2: null}}",
    ]
    assert_builds_back(folder, dumps)


VARIATIONS = [
    ["", "channels: {2: null}", "channels: {2: {tx: 457 MHz, rx: 467 MHz}, 3: 458 MHz}"],
    ["", "lines: {1: {call: 11002, channel: 1}}", "lines: {0: {call: 11003, name: null}}"],
    ["", "options: {key_beep: yes}", "options: {horn_on_call: yes, auto_standby: yes}"],
    ["", "", "group_call: {places: [5], tone: 0}", "group_call: {places: [4, 5]}"],
    ["", "", "timers: {max_call_time: 3 min}", "tone_system: zvei1", "raw: {0x900: 0x12}"],
]


@pytest.mark.parametrize("seed", range(6))
def test_a_mixed_fleet_builds_back_whether_imported_or_added(folder, seed):
    choose = random.Random(seed).choice
    radios = {
        f"set{number}": ", ".join(filter(None, [f"id: 321{number}", *map(choose, VARIATIONS)]))
        for number in range(12, 24)
    }
    dumps = proms(folder, **radios)
    assert run_import(folder, *list(dumps)[:8]).code == 0
    assert run_import(folder, *list(dumps)[8:], "--add").code == 0
    assert_builds_back(folder, dumps)
    assert {finding.rule for finding in folder.findings(SITE.read_text())} <= {"unheard-line"}


def test_a_site_whose_devices_are_in_braces_takes_one_addition_after_another(folder):
    dumps = proms(folder, van1="id: 32101", van2="id: 32102")
    folder.write(SITE, LAYOUTS["braces"])
    assert [run_import(folder, dump, "--add").code for dump in dumps] == [0, 0]
    assert_builds_back(folder, dumps)


def test_every_bad_dump_is_named_and_nothing_is_written(folder):
    dumps = proms(folder, van1="id: 32101")
    folder.write("blank.bin", b"\xff" * 4096)
    folder.write("short.bin", dumps["van1.bin"][:2048])
    result = run_import(folder, "blank.bin", "van1.bin", "short.bin")
    assert (result.code, SITE.parent.exists()) == (1, False)
    assert "blank.bin: error" in result.err
    assert "short.bin: error" in result.err


def test_two_radios_with_one_number_are_named(folder):
    folder.write("van2.bin", proms(folder, van1="id: 32101")["van1.bin"])
    result = run_import(folder, "van*.bin")
    assert "allowed: van2: " in result.out
    assert "[same-identity]" in result.out
    assert "allow" not in written()["devices"]["van1"]


@pytest.mark.parametrize(
    ("file", "name"), [("Véhicule 3 (old).BIN", "Vehicule-3-old"), ("007.bin", "007")]
)
def test_a_files_name_is_made_safe(folder, file, name):
    folder.write(file, proms(folder, van="id: 32101")["van.bin"])
    assert run_import(folder, file).code == 0
    assert list(written()["devices"]) == [name]


@pytest.mark.parametrize(
    ("other", "cause"), [("old/VAN.hex", "would both be named 'van'"), ("site.bin", "--name")]
)
def test_a_file_that_gives_no_name_of_its_own_is_refused(folder, other, cause):
    folder.write(other, proms(folder, van="id: 32101")["van.bin"])
    result = run_import(folder, "van.bin", other)
    assert (result.code, SITE.exists()) == (1, False)
    assert cause in result.err


def test_the_chips_of_one_base_do_not_become_two_bases(folder):
    folder.write("panel.rows", "2 25 01 05\n")
    folder.write("cu1.rows", "1 22 01 01\n")
    result = run_import(folder, "panel.rows", "cu1.rows", device_type="mrs3000")
    assert (result.code, "add --name" in result.err) == (1, True)


OLD = "{type: page-center, erase: none}"
LAYOUTS = {
    "usual": f"format: 2\ndevices:\n  old: {OLD}  # mine\n\n# calls\nexpect: []\n",
    "deep": f"# café\n---\n  devices:\n      old: {OLD}\n      # spare\n  format: 2\n...\n",
    "no last line end": f"format: 2\ndevices:\n  old: {OLD}",
    "empty keys": "format: 2\ntemplates:\ndevices: # soon\nname: Depot\n",
    "no keys": "format: 2\nname: >\n  Depot\n  # north\n# the end\n",
    "braces": f"format: 2\ndevices: {{old: {OLD}}}\n",
    "table": "format: 2\ninclude:\n- more.yaml\ndevices:\n  from: fleet.csv\n",
    "Ctrl-Z": f"format: 2\ndevices:\n  old: {OLD}\n\x1a",
}


@pytest.mark.parametrize(
    ("layout", "encoding", "line_end"),
    [
        *((layout, "utf-8", "\n") for layout in LAYOUTS),
        ("deep", "cp1252", "\r\n"),
        ("deep", "utf-8-sig", "\r\n"),
        ("usual", "utf-16", "\r\n"),
    ],
)
def test_adding_keeps_every_line(folder, layout, encoding, line_end):
    dumps = proms(folder, van1="id: 32101", van2="id: 32102")
    folder.write("depot/more.yaml", MOBILE)
    folder.write("depot/fleet.csv", "name,extends,id\nold,mobile,32109\n")
    before = LAYOUTS[layout].replace("\n", line_end)
    folder.write(SITE, before.encode(encoding))
    result = run_import(folder, *dumps, "--add")
    assert result.code == 0, result.err
    after = SITE.read_bytes().decode(encoding)
    remaining = iter(after.splitlines())
    assert [line for line in before.splitlines() if line not in remaining] == []
    assert after.count("\n") == after.count(line_end)
    assert_builds_back(folder, dumps)


def test_a_comment_stays_with_the_key_below_it(folder):
    folder.write(SITE, LAYOUTS["usual"])
    run_import(folder, *proms(folder, van="id: 32101"), "--add")
    assert "\n\n# calls\nexpect: []\n" in SITE.read_text()


def test_an_added_radio_extends_the_sites_own_template(folder):
    dumps = proms(folder, van1="id: 32101", van2="id: 32102, options: {key_beep: yes}")
    own_words = MOBILE.replace("    allow", "    options: {horn_on_call: no}\n    allow")
    folder.write(SITE, f"format: 2\n{own_words}")
    assert run_import(folder, *dumps, "--add").code == 0
    devices = written()["devices"]
    assert devices["van1"] == {"extends": "mobile", "id": "32101"}
    assert (devices["van2"]["extends"], "channels" in devices["van2"]) == ("mobile", False)
    assert_builds_back(folder, dumps)


def test_a_template_that_cannot_be_changed_to_fit_is_not_used(folder):
    dumps = proms(folder, van="id: 32101, channels: {2: {tx: 457 MHz, rx: 467 MHz}}")
    folder.write(SITE, "format: 2\n" + MOBILE.replace("2: 457 MHz", "2: {frequency: 457 MHz}"))
    assert run_import(folder, *dumps, "--add").code == 0
    assert_builds_back(folder, dumps)


@pytest.mark.parametrize(("of_dump", "of_site"), [(1, 2), (2, 1)])
def test_a_dump_builds_back_in_the_format_of_its_site(folder, of_dump, of_site):
    dumps = proms(folder, of_dump, van="id: 32101")
    folder.write(SITE, f"format: {of_site}\n")
    result = run_import(folder, *dumps, "--add")
    assert result.code == 0, result.err
    assert_builds_back(folder, dumps)


def test_a_radio_that_fails_an_expected_call_is_added_and_the_error_shown(folder):
    dumps = proms(folder, van1="id: 32101, group_call: {places: [5]}")
    old = "{extends: mobile, id: 32102, lines: {0: {call: 3210G}}, group_call: {places: [5]}}"
    devices = f"devices:\n  old: {old}\n  other: {old.replace('32102', '32103')}\n"
    expect = "expect:\n  - {from: old, line: 0, reaches: [other]}\n"
    folder.write(SITE, f"format: 2\n{MOBILE}{devices}{expect}")
    result = run_import(folder, *dumps, "--add")
    assert (result.code, "van1" in written()["devices"]) == (1, True)
    assert "van1" in result.err
    assert "the site has 1 error" in result.out


@pytest.mark.parametrize(
    ("site", "arguments", "code", "cause"),
    [
        (f"format: 2\ndevices:\n  VAN: {OLD}\n", [], 1, "already has 'VAN'"),
        ("format: 2\ndevices:\n  old: {extends: van}\n", [], 1, "no template 'van'"),
        ("format: 2\ndevices:\n  old: {type: radio}\n", [], 1, "not a type of device"),
        ("format: 2\ninclude: []\ndevices: {}\n", [], 1, "no line can be added"),
        ("{format: 2}", [], 1, "inside braces"),
        ("format: 2\n", ["--set", "id=99999"], 1, "would not build back"),
        ("format: 2\n", ["--force"], 2, "never overwrites"),
    ],
)
def test_a_refused_addition_leaves_the_site_as_it_was(folder, site, arguments, code, cause):
    folder.write(SITE, site)
    result = run_import(folder, *proms(folder, van="id: 32101"), "--add", *arguments)
    assert (result.code, SITE.read_text(), list(SITE.parent.iterdir())) == (code, site, [SITE])
    assert cause in result.err


def test_adding_needs_a_site(folder):
    folder.write("paging.db1", UNIT)
    result = run_import(folder, "paging.db1", "--add", device_type="people-finder")
    assert (result.code, SITE.exists()) == (1, False)
    assert "remove --add" in result.err


def test_a_linked_site_file_stays_a_link_and_keeps_its_permissions(folder):
    folder.write("paging.db1", UNIT)
    real = folder.write("depot/real.yaml", "format: 2\n")
    real.chmod(0o600)
    SITE.symlink_to("real.yaml")
    assert run_import(folder, "paging.db1", "--add", device_type="people-finder").code == 0
    assert (SITE.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o600)
    assert "capcode: 29111" in real.read_text()
