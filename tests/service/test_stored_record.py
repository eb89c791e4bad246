"""The record as a stored format: secrets, sharing, merging, damage, and the sample."""

import errno
import shutil
from pathlib import Path

import pytest

from promsmith.service.comparison import Comparison
from promsmith.site.api import site_for_review
from tests.service.sites import SITE, VANS
from tests.support import ROOT, git

SAMPLE = ROOT / "tests" / "stored" / "record-1"
RADIO, BASE, TERMINAL = "    type: alcatel420\n", "    type: mrs3000\n", "    type: people-finder\n"


def named_secrets(depot, digit):
    depot.edit(RADIO, f"{RADIO}    access_key: {digit}74\n")
    depot.edit(BASE, f"{BASE}    telephone: {{access_code: 98{'6' * digit}}}\n")
    depot.edit(TERMINAL, f"{TERMINAL}    password: SESAME{digit}\n")


def raw_secrets(depot, digit):
    depot.edit(RADIO, f"{RADIO}    raw: {{0x489: 0{digit} 07, 0x48B.3-0: {digit}}}\n")
    depot.edit(BASE, f"{BASE}    raw: {{2 82 01: 0{digit} 08 06 05 0{digit}}}\n")


def secrets_in_dumps(depot, digit):
    named_secrets(depot, digit)
    built = depot.folder.build(site="depot")
    depot.folder.write("depot/van.hex", built["van-1.hex"])
    depot.folder.write("depot/panel.s19", built["base.lp.s19"])
    depot.folder.write("depot/desk.rows", built["base.cu1.rows"])
    depot.file.write_text(SITE)
    depot.edit(RADIO, f"{RADIO}    base: van.hex\n")
    depot.edit(BASE, f"{BASE}    base: panel.s19\n")
    depot.edit("model: cu210", "model: cu210, base: desk.rows")


def secrets_in_the_environment(depot, digit):
    depot.edit(RADIO, f"{RADIO}    access_key: !env RADIO_KEY\n")


@pytest.mark.parametrize(
    "add", [named_secrets, raw_secrets, secrets_in_dumps, secrets_in_the_environment]
)
def test_sites_that_differ_only_in_secrets_have_the_same_record(depot, add, monkeypatch):
    records, builds = [], []
    for digit in (1, 3):
        shutil.rmtree(depot.record, ignore_errors=True)
        monkeypatch.setenv("RADIO_KEY", f"{digit}74")
        depot.file.write_text(SITE)
        add(depot, digit)
        depot.deployed()
        records.append(depot.files())
        builds.append(depot.folder.build(site="depot"))
        assert depot.status()["behind"] == []
    assert records[0] == records[1] and builds[0] != builds[1]


def test_a_secret_is_no_job_when_something_else_is_edited(depot):
    named_secrets(depot, 1)
    depot.deployed()
    depot.edit("name: Dispatch", "name: Control")
    depot.edit("id: 32103", "id: 32103, comment: Spare")
    assert depot.status()["behind"] == [] and "no secrets" in depot.text()


def public_pieces(device):
    return {at: piece for at, piece in device.family.pieces(device).items() if not piece.secret}


def assert_rebuilds(site):
    comparison = Comparison(site)
    for name, device in site.devices.items():
        rebuilt = comparison.rebuilt(name, comparison.record.entries[name].snapshot)
        assert public_pieces(rebuilt) == public_pieces(device)


@pytest.mark.parametrize(
    "file",
    [
        *sorted(ROOT.glob("sites/*/site.yaml")),
        *sorted(ROOT.glob("tests/stored/format-*/**/site.yaml")),
    ],
    ids=lambda file: file.parent.name,
)
def test_every_device_is_rebuilt_to_the_same_bytes(folder, file):
    shutil.copytree(file.parent, "site")
    assert folder.run("deployed", "site", "--all").code == 0
    assert_rebuilds(site_for_review(Path("site")))


def test_the_record_needs_none_of_the_sites_files(depot):
    depot.edit("lines: {0:", "lines: {1: {call: 11001, channel: 1}, 0:")
    secrets_in_dumps(depot, 1)
    shutil.copy(ROOT / "compiler/promsmith/families/mrs3000/encoding/provisional.yaml", "depot")
    depot.edit(BASE, f"{BASE}    layout: provisional.yaml\n")
    depot.edit("lines: {0:", "lines: {1: null, 0:")
    depot.deployed()
    site = site_for_review(Path("depot"))
    for name in ("van.hex", "panel.s19", "desk.rows", "provisional.yaml"):
        Path("depot", name).unlink()
    depot.file.write_text(SITE)
    in_service = Comparison(site_for_review(Path("depot"))).in_service
    assert list(site.devices["van-1"].decoded.lines) == [0]
    assert {name: public_pieces(device) for name, device in in_service.items()} == {
        name: public_pieces(device) for name, device in site.devices.items()
    }


def test_similar_radios_share_their_text(depot):
    depot.deployed()
    files = depot.files()
    assert sum(b"name: DESK" in text for text in files.values()) == 1
    assert all(len(files[f"devices/{van}.yaml"]) < 160 for van in VANS)


def test_recording_again_changes_no_file(depot):
    depot.deployed()
    before = depot.files()
    depot.deployed()
    assert depot.files() == before


NEW_NUMBER = ("call: 11001", "call: 11005")
REMOVAL = ("  van-3: {extends: van, id: 32103}\n", "")


def new_van(number):
    return "  base:\n", f"  van-{number}: {{extends: van, id: 3210{number}}}\n  base:\n"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ((NEW_NUMBER, "van-1"), (NEW_NUMBER, "van-2")),
        ((NEW_NUMBER, "van-1"), (("call: 11001", "call: 11006"), "van-2")),
        ((new_van(4), "van-4"), (new_van(5), "van-5")),
        ((REMOVAL, "van-3"), (NEW_NUMBER, "van-2")),
        ((NEW_NUMBER, *VANS), (new_van(4), "van-4")),
        ((("11009", "11008"), "base"), (("29111", "29112"), "paging")),
    ],
    ids=["neighbours", "two changes", "two new", "one gone", "last user of a text", "others"],
)
@pytest.mark.parametrize("is_begun", [True, False], ids=["record", "no record yet"])
def test_two_people_record_different_devices(depot, ours, theirs, is_begun):
    if is_begun or REMOVAL in ours:
        depot.deployed()
    git("init")
    git("add", ".")
    git("commit", "-m", "Start")
    for branch, (edit, *names) in {"ours": ours, "theirs": theirs}.items():
        git("switch", "--create", branch, "main")
        depot.edit(*edit)
        depot.deployed(*names)
        git("restore", "depot/site.yaml")
        git("add", ".")
        git("commit", "-m", branch)
    git("merge", "ours", "-m", "Merge")
    for edit, *names in (ours, theirs):
        depot.file.write_text(SITE)
        depot.edit(*edit)
        assert not set(names) & set(depot.status()["behind"])


def test_windows_line_ends_are_no_damage(depot):
    depot.deployed()
    for name, text in depot.files().items():
        (depot.record / name).write_bytes(text.replace(b"\n", b"\r\n"))
    assert depot.status()["behind"] == []


DAMAGE = {
    "empty": lambda text: b"",
    "cut at a line": lambda text: text[: text.rindex(b"checksum")],
    "edited": lambda text: text.replace(b"e", b"a", 1),
    "binary": lambda text: bytes(range(256)),
    "conflict": lambda text: b"<<<<<<< HEAD\n" + text + b"=======\n" + text + b">>>>>>> b\n",
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_any_file_gets_an_error_that_names_it(depot, damage):
    depot.deployed()
    for name, text in depot.files().items():
        (depot.record / name).write_bytes(DAMAGE[damage](text))
        result = depot.folder.run("status", "depot")
        assert (result.code, result.out) == (1, "")
        assert "[damaged-record]" in result.err and name in result.err
        (depot.record / name).write_bytes(text)


def test_a_damaged_record_is_not_written_to_and_stops_no_other_command(depot):
    depot.deployed()
    shutil.rmtree(depot.record / "shared")
    before = depot.files()
    assert "missing" in depot.folder.run("deployed", "depot", "base").err
    assert depot.files() == before and depot.folder.run("check", "depot").code == 0
    result = depot.folder.run("diff", "depot", "depot")
    assert result.code == 0 and "cannot be read" in result.out


def test_a_later_format_asks_for_an_upgrade(depot):
    depot.deployed()
    file = depot.record / "devices" / "base.yaml"
    file.write_text(file.read_text().replace("format: 1", "format: 2", 1))
    assert "[later-format]" in depot.folder.run("status", "depot").err


@pytest.mark.parametrize("method", ["write_bytes", "replace"])
@pytest.mark.parametrize("is_begun", [True, False], ids=["record", "no record yet"])
def test_a_fault_halfway_leaves_the_record_as_it_was(depot, monkeypatch, method, is_begun):
    if is_begun:
        depot.deployed()
    depot.edit("11001", "11005")
    before, real, calls = depot.files(), getattr(Path, method), []

    def failing_once(*arguments):
        calls.append(arguments)
        if len(calls) == 4:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(Path, method, failing_once)
    assert "no space" in depot.folder.run("deployed", "depot", "--all").err
    assert (depot.files(), depot.record.exists()) == (before, is_begun)


def test_the_sample_of_format_1_still_opens(folder):
    shutil.copytree(SAMPLE, "site")
    assert_rebuilds(site_for_review(Path("site")))
    result = folder.run("status", "site", "--exit-code")
    assert result.code == 0 and "van-1 line 0 (DESK): 2026-12-21\n" in result.out
    site = Path("site/site.yaml")
    site.write_text(site.read_text().replace("call: 11001", "call: 11005"))
    assert "Behind the site\n  van-1, van-2 and van-3\n" in folder.run("status", "site").out
