"""What people read about a terminal: its report, its diff, and what is proved on the air."""

import pytest

from tests.families.peoplefinder.support import PORTER, WARD, terminal

SITE = f"""
pagers:
  2: {WARD}
  3: {PORTER}
  5: {{name: Guard, format: two-tone, function: tone, plan: quickcall2, capcode: 635}}
groups:
  1: {{name: Code blue, pager: 900, function: numeric, members: [2, 3]}}
alarms:
  1: {{pager: 2, low: OXYGEN LOW, high: OXYGEN OK}}
"""


def diff(folder, old, new, site=SITE):
    assert old in site
    folder.write("old.yaml", terminal(site))
    folder.write("new.yaml", terminal(site.replace(old, new)))
    result = folder.run("diff", "old.yaml", "new.yaml")
    assert result.code == 0, result.err
    return result.out


def report(folder, settings, device_type="people-finder"):
    return " ".join(folder.build(terminal(settings, device_type))["unit.prt"].decode().split())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("plan: quickcall2, capcode: 635", "tones: [669.9 Hz, 433.7 Hz], durations: [1 s, 3 s]"),
        ("plan: quickcall2,", "plan: quickcall2-c,"),
        ("capcode: 29111", "capcode: 0029111, active: yes"),
        ("[2, 3]", "2; 3"),
    ],
)
def test_a_respelling_is_no_change(folder, old, new):
    assert diff(folder, old, new) == "No changes.\n"


def test_a_lost_member_is_named(folder):
    said = diff(folder, "[2, 3]", "[2]")
    assert "NO LONGER reaches unit/3 (Porter)" in said
    assert "unit: upload the database\n" in said
    assert "Code blue loses pager 3, Porter" in said


def test_a_gained_member_is_named(folder):
    assert "Code blue gains pager 5, Guard" in diff(folder, "[2, 3]", "[2, 3, 5]")


def test_another_order_of_members_is_an_upload(folder):
    said = diff(folder, "[2, 3]", "[3, 2]")
    assert "upload the database" in said
    assert "GROUP,1,900,2,,2,3 -> GROUP,1,900,2,,3,2" in said


def test_a_new_capcode_shows_as_tones(folder):
    said = diff(folder, "635", "636")
    assert "pagers.5.tones (Guard): 669.9 Hz, 433.7 Hz -> 669.9 Hz, 457.9 Hz" in said


def test_a_deactivated_pager_is_lost_to_its_group(folder):
    said = diff(folder, "capcode: 1924589", "capcode: 1924589, active: no")
    assert "page 900 (Code blue) NO LONGER reaches unit/3 (Porter)" in said
    assert "pagers.3.active (Porter): yes -> no" in said


def test_a_new_name_needs_no_upload(folder):
    said = diff(folder, "name: Porter", "name: Night porter")
    assert "pagers.3.name: Porter -> Night porter" in said
    assert "upload" not in said


def test_an_alarm_is_keyed_in_and_not_uploaded(folder):
    said = diff(folder, "OXYGEN LOW", "O2 LOW")
    assert 'alarm 1: pager 2, low "O2 LOW", high "OXYGEN OK"' in said
    assert "alarms.1.low: OXYGEN LOW -> O2 LOW" in said
    assert "upload" not in said


def test_a_removed_alarm_has_to_be_switched_off(folder):
    assert "alarm 1: erase its pager" in diff(folder, SITE[SITE.index("alarms:") :], "")


def test_a_call_sign_is_keyed_in(folder):
    assert "unit: key in the call sign\n" in diff(folder, "alarms:", "call_sign: WX6L\nalarms:")


def test_a_setup_record_needs_the_password(folder):
    said = diff(folder, "rings: 1", "rings: 2", SITE + "mode: {rings: 1}")
    assert "upload the database with the password" in said


@pytest.mark.parametrize(
    ("erase", "staying"),
    [("database", []), ("groups", ["PAGER 5"]), ("none", ["PAGER 5", "PAGER 900", "GROUP 1"])],
)
def test_what_an_upload_does_not_erase_is_listed(folder, erase, staying):
    removed = SITE[SITE.index("  5:") : SITE.index("alarms:")]
    lines = diff(folder, removed, "", f"erase: {erase}{SITE}").splitlines()
    assert [line.split(" stays")[0].strip() for line in lines if " stays " in line] == staying


def test_the_report_names_members_tones_and_keypad_steps(folder):
    text = report(folder, SITE + "call_sign: WX6L")
    assert "1 Code blue 900 numeric 2, 3 PAGERS" in text
    assert "5 Guard tone 669.9 Hz for 1 s quickcall2 635 433.7 Hz for 3 s" in text
    assert '1 8 2 low "OXYGEN LOW" high "OXYGEN OK"' in text  # alarm 1 is pin 8
    assert "Key in WX6L." in text


@pytest.mark.parametrize(
    ("settings", "device_type", "inference"),
    [
        ("mode: {}", "people-finder", "AP-TIMER counts minutes"),
        (SITE, "people-finder", "the plan's usual tone lengths"),
        (SITE.replace("635", "122, same_tone: group-call"), "people-finder", "DUR-B at 0"),
        (SITE.replace("plan: quickcall2,", ""), "people-finder", "own two-tone codes"),
        (SITE, "page-center", "as a People Finder II does"),
    ],
    ids=["autopatch", "plan", "group tone", "own code", "page center"],
)
def test_the_report_lists_an_inference_only_where_it_is_used(
    folder, settings, device_type, inference
):
    assert inference in report(folder, settings, device_type)
    assert inference not in report(folder, f"pagers: {{2: {WARD}}}")


@pytest.mark.parametrize(
    ("oddity", "is_verified"),
    [
        ("function: numeric", True),
        ("function: numeric, raw: {3: 4}", False),
        ("pager_record: no", False),
    ],
)
def test_a_group_with_an_odd_pager_record_is_not_verified(folder, oddity, is_verified):
    site = folder.compile(
        terminal(SITE.replace("function: numeric, members", f"{oddity}, members"))
    )
    (call,) = (call for call in site.devices["unit"].station.calls if call.key == "900")
    assert (not call.unverified) == is_verified
