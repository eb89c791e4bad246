"""What `upload`, `listen --expect` and `burn` do to the record."""

import json
import shutil
from datetime import date

import pytest

from tests.bench.terminal.simulated_terminal import SimulatedTerminal as Unit
from tests.support import HOSPITAL

TERMINAL = "    type: people-finder\n"
NEW_PAGER = "      4: {format: pocsag512, function: alpha, capcode: 80}\n    groups:"
GROUP_CALL = "paging page 900 (Code blue)"


@pytest.fixture
def upload(depot, bench):
    def upload(unit, *options):
        return bench.run(bench.connect(unit), "upload", "depot", "paging", "--yes", *options)

    return upload


def test_an_upload_starts_no_record(depot, upload):
    assert upload(Unit()).code == 0 and not depot.record.exists()


@pytest.mark.parametrize("is_loaded_already", [False, True])
def test_an_upload_is_recorded(depot, upload, is_loaded_already):
    unit = Unit()
    depot.edit("    groups:", NEW_PAGER)
    if is_loaded_already:
        upload(unit)
    depot.edit(NEW_PAGER, "    groups:")
    depot.deployed()
    depot.edit("    groups:", NEW_PAGER)
    depot.folder.run("upload", "depot", "paging", "--dry-run")
    assert depot.status()["behind"] == ["paging"]
    assert "recorded as in service" in upload(unit).out
    assert depot.status()["behind"] == []


def test_an_upload_is_recorded_despite_a_mistake_in_a_radio(depot, upload):
    depot.deployed()
    depot.edit("    groups:", NEW_PAGER)
    depot.edit("id: 32103", "id: 3")
    assert upload(Unit()).code == 0
    depot.edit("id: 3}", "id: 32103}")
    assert depot.status()["behind"] == []


@pytest.mark.parametrize(
    ("old", "new", "job"),
    [
        (TERMINAL, f"{TERMINAL}    alarms: {{1: {{pager: 2, low: FIRE}}}}\n", "alarm 1"),
        (TERMINAL, f"{TERMINAL}    autodial: {{1: 5550199}}\n", "with the password"),
        ("462.85 MHz", "462.9 MHz", "462.9"),
        ("29111", "29222", "29111 -> 29222"),
    ],
    ids=["keypad", "no password", "frequency", "pager"],
)
def test_an_upload_does_not_record_the_jobs_that_it_cannot_do(depot, upload, old, new, job):
    inventory = (
        "{2: {format: pocsag512, display: alpha, capcodes: 29111},"
        " 3: {format: pocsag1200, display: numeric, capcodes: 1924589}}"
    )
    depot.edit(TERMINAL, f"{TERMINAL}    frequency: 462.85 MHz\n    inventory: {inventory}\n")
    depot.deployed()
    depot.edit(old, new)
    assert "promsmith deployed depot paging" in upload(Unit()).out
    assert depot.status()["behind"] == ["paging"] and job in depot.text()


def test_a_pager_that_moves_to_another_terminal_keeps_its_job_until_it_is_recorded(depot, upload):
    pager = "{format: pocsag512, display: alpha, capcodes: 80, serial: S4, frequency: %s MHz}"
    here = f"    inventory: {{4: {pager % 462.85}}}\n"
    there = f"    inventory: {{4: {pager % 463.85}}}\n"
    west = "  west:\n    type: people-finder  # west\n"
    record = "    pagers: {4: {format: pocsag512, function: alpha, capcode: 80}}\n"
    depot.edit(TERMINAL, TERMINAL + here)
    depot.edit("  base:\n", f"{west}{record}  base:\n")
    depot.deployed()
    depot.edit(here, "")
    depot.edit(west, west + there)
    assert upload(Unit()).code == 0
    assert "462.85 MHz -> 463.85 MHz" in depot.text()
    recorded = depot.folder.run("deployed", "depot", "west").out
    assert "recorded as reprogrammed or exchanged: west/4" in recorded
    assert depot.status()["behind"] == []


def test_a_restore_records_what_the_backup_holds(depot, upload):
    unit = Unit()
    upload(unit, "--backup", "factory.db1")
    depot.deployed()
    assert upload(unit, "--restore", "factory.db1", "--backup", "site.db1").code == 0
    assert (depot.status()["behind"], depot.status()["failing"]) == (["paging"], [GROUP_CALL])
    upload(unit, "--restore", "site.db1")
    assert (depot.status()["behind"], depot.status()["failing"]) == ([], [])


def test_a_damaged_record_does_not_stop_an_upload(depot, upload):
    depot.deployed()
    (depot.record / "devices" / "base.yaml").write_text("")
    unit = Unit()
    result = upload(unit)
    assert (result.code, unit.saves) == (0, 1) and "was not updated" in result.err


def listen(depot, sender="van-1", played="DESK"):
    depot.folder.run("play", "depot", sender, played, "--out", "call.wav")
    options = ("--site", "depot", "--expect", "van-1", "DESK", "--format", "json")
    result = depot.folder.run("listen", "call.wav", *options)
    json.loads(result.out)
    return result


def confirmation(depot):
    call = depot.status()["calls"][0]
    return call["confirmed"], call["stale"]


def test_only_a_confirmed_call_is_recorded_and_only_in_a_record(depot):
    assert listen(depot).code == 0 and not depot.record.exists()
    depot.deployed()
    assert listen(depot, "paging", "2").code == 1 and confirmation(depot) == (None, False)
    earliest = date.today().isoformat()
    listen(depot)
    day, is_stale = confirmation(depot)
    assert earliest <= day <= date.today().isoformat() and not is_stale
    assert f"van-1 line 0 (DESK): {day}" in depot.text()


@pytest.mark.parametrize(
    ("old", "new", "is_stale"),
    [
        ("id: 32101", "id: 32101, options: {key_beep: yes}", True),
        ("11009", "11008", True),
        ("id: 32102", "id: 32105", False),
        ("29111", "29222", False),
        ("id: 32101", "id: 32101, comment: Spare", False),
    ],
    ids=["sender", "receiver", "other radio", "terminal", "comment"],
)
def test_a_confirmation_goes_stale_with_a_device_on_its_path(depot, old, new, is_stale):
    depot.deployed()
    listen(depot)
    depot.edit(old, new)
    assert not confirmation(depot)[1]  # nothing in service has changed yet
    depot.deployed()
    assert confirmation(depot)[1] == is_stale == ("stale" in depot.text())


def test_a_base_that_only_relays_the_call_is_on_its_path(folder):
    shutil.copytree(HOSPITAL, "site")
    folder.run("deployed", "site", "--all")
    folder.run("play", "site", "ambulance-1", "CREWS", "--out", "call.wav")
    folder.run("listen", "call.wav", "--site", "site", "--expect", "ambulance-1", "CREWS")
    base = folder.path / "site" / "base.yaml"
    base.write_text(base.read_text().replace("max_conv_time: 3 min", "max_conv_time: 4 min"))
    folder.run("deployed", "site", "base")
    assert "stale: base changed" in folder.run("status", "site").out


def test_a_call_may_be_confirmed_before_its_new_prom_is_recorded(depot):
    depot.deployed()
    depot.edit("11001", "11005")
    depot.deployed("base")
    assert "promsmith deployed depot van-1" in listen(depot).err
    depot.deployed("van-1")
    day, is_stale = confirmation(depot)
    assert day and not is_stale


def test_burn_records_nothing_and_prints_the_command(depot, socket):
    depot.deployed()
    depot.edit("11001", "11005")
    before = depot.files()
    result = depot.folder.run("burn", "depot", "van-1", "--chip", "2732A@DIP24", "--yes")
    assert "promsmith deployed depot van-1" in result.out and depot.files() == before


@pytest.mark.parametrize(
    ("text", "levels"),
    [("BLOOD FRIDGE TOO WARM", ["low"]), ("BLOOD FRIDGE NORMAL", ["high"]), ("TEST", [])],
)
def test_only_the_level_of_an_alarm_that_was_heard_is_confirmed(folder, text, levels):
    shutil.copytree(HOSPITAL, "site")
    folder.run("deployed", "site", "--all")
    folder.run("play", "site", "paging", "alarm:2", "--message", text, "--out", "call.wav")
    options = ("--expect", "paging", "alarm:2", *(() if levels else ("--message", text)))
    assert folder.run("listen", "call.wav", "--site", "site", *options).code == 0
    calls = json.loads(folder.run("status", "site", "--format", "json").out)["calls"]
    assert [call["level"] for call in calls if call["confirmed"] and not call["stale"]] == levels
    assert "alarm 2 (BLOOD FRIDGE NORMAL), high" in folder.run("status", "site").out
