"""`deployed` and `status`, and the line that `diff` gains."""

import shutil

import pytest

from tests.service.sites import DESK_CALLS, SITE, VANS

NEW_VAN = ("  base:\n", "  van-4: {extends: van, id: 32104}\n  base:\n")


def test_without_a_record_nothing_is_known(depot):
    assert depot.status()["behind"] is None and "not known" in depot.text()
    assert depot.folder.run("status", "depot").code == 0 and not depot.record.exists()


def test_a_new_number_from_the_first_device_to_the_last(depot):
    depot.deployed()
    assert depot.status()["behind"] == [] and "Every device is current" in depot.text()
    depot.edit("11001", "11005")
    status = depot.status()
    assert (status["behind"], status["failing"]) == ([*VANS, "base"], [])
    depot.deployed("base")
    status = depot.status()
    assert (status["behind"], status["failing"]) == (VANS, DESK_CALLS)
    assert "van-1 and van-2 line 0 (DESK): does not reach base/cu1" in depot.text()
    depot.deployed("van-1")
    assert depot.status()["failing"] == DESK_CALLS[1:]
    depot.deployed("van-2", "van-3")
    assert (depot.status()["behind"], depot.status()["failing"]) == ([], [])


def test_after_a_revert_only_the_changed_devices_are_behind(depot):
    depot.deployed()
    depot.edit("11001", "11005")
    depot.deployed("van-2")
    depot.edit("11005", "11001")
    assert (depot.status()["behind"], depot.status()["failing"]) == (["van-2"], DESK_CALLS[1:])


def test_the_remaining_work_comes_in_a_safe_order(depot):
    depot.deployed()
    depot.edit("call: 11001", "call: 11005")
    depot.edit("    calls:\n", "    calls:\n      - {address: 11005, kind: normal, to: [cu1]}\n")
    steps = [(step["devices"], step["lost"]) for step in depot.status()["order"]]
    assert steps == [(["base"], []), (VANS, [])]


def test_a_frequency_that_no_image_stores_is_recorded(depot):
    depot.deployed()
    depot.edit("456.0125", "456.025")
    depot.deployed(*VANS)
    assert (depot.status()["behind"], depot.status()["failing"]) == (["base"], DESK_CALLS)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("id: 32103", "id: 32103, comment: Spare"),
        ("van-3:", "spare:"),
        ("name: Porter", "name: Night porter"),
        ("456.0125 MHz", "456012.5 kHz"),
    ],
)
def test_an_edit_that_needs_no_work_leaves_every_device_current(depot, old, new):
    depot.deployed()
    depot.edit(old, new)
    assert depot.status()["behind"] == []


def test_a_renamed_device_leaves_no_old_entry(depot):
    depot.deployed()
    depot.edit("van-3:", "spare:")
    depot.deployed("spare")
    assert "devices/van-3.yaml" not in depot.files() and depot.status()["behind"] == []


def test_a_line_that_is_expected_by_name_works_under_its_old_number(depot):
    depot.deployed()
    depot.edit("{0: {name: DESK", "{0: {name: NEW, call: 11001, channel: 1}, 1: {name: DESK")
    assert (depot.status()["behind"], depot.status()["failing"]) == (VANS, [])


def test_a_new_device_makes_no_calls_until_it_is_recorded(depot):
    depot.deployed()
    depot.edit(*NEW_VAN)
    depot.edit("from: van-2", "from: van-4")
    status = depot.status()
    assert (status["behind"], status["failing"]) == (["van-4"], ["van-4 line 0 (DESK)"])


def test_a_record_that_is_only_begun_gives_no_good_verdict(depot):
    depot.deployed("van-1", "paging")
    status = depot.status()
    assert status["behind"] == status["unknown"] == ["van-2", "van-3", "base"]
    results = [call["result"] for call in status["calls"]]
    assert (results, status["failing"]) == (["not verified", "not verified", "proved"], [])


@pytest.mark.parametrize("names", [["van-3"], []], ids=["by name", "--all"])
def test_a_removed_device_is_behind_until_it_is_gone(depot, names):
    depot.deployed()
    depot.edit("  van-3: {extends: van, id: 32103}\n", "")
    assert depot.status()["behind"] == ["van-3"]
    assert "gone: van-3" in depot.deployed(*names)
    assert depot.status()["behind"] == []


def test_a_wrong_name_records_nothing(depot):
    result = depot.folder.run("deployed", "depot", "van-1", "bse")
    assert result.code == 1 and "'base'" in result.err and not depot.record.exists()
    assert depot.folder.run("deployed", "depot").code == 2


def test_sites_that_share_a_folder_have_a_record_each(folder):
    folder.write("north.yaml", SITE)
    folder.write("south.yaml", SITE)
    folder.run("deployed", "north.yaml", "--all")
    codes = [
        folder.run("status", f"{name}.yaml", "--exit-code").code for name in ("north", "south")
    ]
    assert codes == [0, 1]


def test_a_record_changes_no_build(depot):
    before = depot.folder.build(site="depot")
    depot.deployed()
    assert depot.folder.build(site="depot") == before


@pytest.mark.parametrize("form", ["text", "markdown", "json"])
def test_a_diff_without_changes_still_says_that_devices_are_behind(depot, form):
    def diff():
        shutil.copytree("depot", "merged", dirs_exist_ok=True)
        return depot.folder.run("diff", "merged", "depot", "--exit-code", "--format", form)

    depot.deployed()
    assert "status" not in diff().out
    depot.edit("11001", "11005")
    result = diff()
    (line,) = (line for line in result.out.splitlines() if "status" in line)
    assert result.code == 0 and "4 devices are behind" in line


def test_a_large_fleet_is_named_as_a_range(depot):
    more = "".join(f"  van-{n}: {{extends: van, id: {32100 + n}}}\n" for n in range(4, 61))
    depot.edit("  base:\n", f"{more}  base:\n")
    depot.deployed()
    depot.edit(
        "name: DESK, call: 11001, channel: 1}",
        "name: BASE, call: 11001, channel: 1}, 1: {call: 11001, channel: 1}",
    )
    assert "van-1 to van-60 (60 in all): burn a new PROM" in depot.text()
