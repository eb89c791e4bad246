"""Devices that are renamed, retyped or new."""

import pytest

from tests.review.diffs import PLAIN, diff, diff_json
from tests.samples import RADIO, TERMINAL, WHOLE, changed, fleet
from tests.support import site_of


def texts(found):
    return [f"{' '.join(change['devices'])}: {change['text']}" for change in found["settings"]]


def test_a_rename_does_not_hide_a_capcode(folder):
    found = diff_json(folder, WHOLE, changed(WHOLE.replace("paging", "pf"), "0029111", "29119"))
    assert found["reach"] == []
    assert texts(found) == [
        "pf: renamed from paging",
        "pf: pagers.2.capcode (Ward 2): 29111 -> 29119",
    ]


def test_a_fleet_that_is_renamed_and_edited_is_matched_by_its_numbers(folder):
    new = changed(fleet(3), "DISPATCH", "CONTROL")
    for was, now in (("van-1", "c"), ("van-2", "a"), ("van-3", "b")):
        new = changed(new, was, now)
    assert texts(diff_json(folder, fleet(3), new)) == [
        "c: renamed from van-1",
        "a: renamed from van-2",
        "b: renamed from van-3",
        "c a b: lines.0.name: DISPATCH -> CONTROL",
    ]


def test_two_terminals_that_are_renamed_and_edited_are_told_apart(folder):
    other = "type: people-finder\npagers: {7: {format: pocsag512, function: tone, capcode: 800}}"
    new = site_of(y=changed(other, "800", "808"), x=changed(TERMINAL, "0029111", "29119"))
    said = diff(folder, site_of(a=TERMINAL, b=other), new)
    assert ("x: renamed from a" in said, "y: renamed from b" in said) == (True, True)


def test_the_only_radio_is_matched_despite_a_new_name_and_number(folder):
    said = diff(folder, site_of(van=RADIO), site_of(car=changed(RADIO, "32101", "32102")))
    assert said.endswith("  car: renamed from van\n  car: id: 32101 -> 32102\n")


@pytest.mark.parametrize("name", ["paging", "pc"])
def test_a_new_type_does_not_hide_a_capcode(folder, name):
    new = changed(changed(TERMINAL, "people-finder", "page-center"), "0029111", "29119")
    said = diff(folder, site_of(paging=TERMINAL), site_of(**{name: new}))
    assert f"{name}: type: people-finder -> page-center" in said
    assert f"{name}: pagers.2.capcode (Ward 2): 29111 -> 29119" in said
    assert "NO LONGER" not in said


def test_a_device_of_another_family_is_described_in_full(folder):
    said = diff(folder, site_of(unit=TERMINAL), site_of(unit=RADIO))
    assert "in place of the People Finder II paging terminal; burn a new PROM" in said
    assert "unit: id: 32101" in said


def test_a_new_device_shows_its_settings_and_allow_entries(folder):
    radio = RADIO + "allow: [scan-gap]"
    assert texts(
        diff_json(folder, site_of(paging=TERMINAL), site_of(paging=TERMINAL, van=radio))
    ) == [
        "van: step: 12.5 kHz",
        "van: rx_offset: -21.4 MHz",
        "van: band: uhf",
        "van: id: 32101",
        "van: channels.1: tx 456.0125 MHz; rx 466.0125 MHz",
        "van: lines.0: name DISPATCH; call 11001; channel 1",
        "van: allows scan-gap",
    ]


def test_many_new_radios_are_described_by_a_similar_radio(folder):
    old, new = (fleet(count, RADIO + "allow: [scan-gap]") for count in (1, 21))
    items = diff(folder, old, new).partition("Settings\n")[2].splitlines()
    assert [item for item in items if not item.startswith("   ")] == [
        "  van-2 to van-21 (20 in all): new, with the same settings as van-1 except for these",
        "  van-2 to van-21 (20 in all): id, with a different value for each",
        "  van-2 to van-21 (20 in all): allows scan-gap",
    ]
    assert "      van-21: id: 32121" in items


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "[]",
            "[{rule: low-capcode, finding: pagers.2, reason: A}]",
            "gains low-capcode at pagers.2",
        ),
        ("[{rule: low-capcode, reason: A}]", "[{rule: low-capcode, reason: B}]", "low-capcode (B)"),
        ("[low-capcode]", "[]", "allow loses low-capcode"),
    ],
)
def test_allow_in_both_forms(folder, old, new, said):
    assert said in diff(folder, *(f"{PLAIN}    allow: {allowed}\n" for allowed in (old, new)))
