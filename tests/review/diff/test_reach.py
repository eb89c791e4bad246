"""Reach and "To reprogram" agree with each other, and say no more than is known."""

import pytest

from promsmith.air.delivery import Delivery
from tests.review.diffs import PLAIN, diff, diff_json
from tests.samples import RADIO, TERMINAL, WHOLE, changed, fleet
from tests.support import site_of

LISTED = PLAIN + (
    "    inventory:\n"
    "      2: {format: pocsag512, display: alpha, capcode: 29111}\n"
    "      3: {format: pocsag1200, display: numeric, capcode: 1924589}\n"
)
GROUP_CALLING = (
    changed(changed(RADIO, "rx: 466", "rx: 456"), "call: 11001", "call: 3GGGG")
    + "group_call: {places: [2, 3, 4, 5]}\n"
)


def pager_work(found):
    work = (job for job in found["reprogram"] if "/" in job["devices"][0])
    return [(job["devices"], job["action"].partition(": ")[2]) for job in work]


@pytest.mark.parametrize(
    ("old", "new", "work"),
    [
        ("0029111", "29119", [(["paging/2 (Ward 2)"], "capcode 29111 -> 29119")]),
        ("pocsag1200", "pocsag512", [(["paging/3 (Porter)"], "rate 1200 baud -> 512 baud")]),
        (
            "433.7",
            "457.9",
            [(["paging/4"], "tones 669.9 Hz then 433.7 Hz -> 669.9 Hz then 457.9 Hz")],
        ),
        (
            "462.85",
            "462.9",
            [
                (
                    ["paging/2 (Ward 2)", "paging/3 (Porter)", "paging/4"],
                    "frequency 462.85 MHz -> 462.9 MHz",
                )
            ],
        ),
        ("    frequency: 462.85 MHz\n", "", []),
        ("function: alpha", "function: numeric", []),
    ],
)
def test_pagers_to_reprogram(folder, old, new, work):
    site = PLAIN + "    frequency: 462.85 MHz\n"
    assert pager_work(diff_json(folder, site, changed(site, old, new))) == work


def test_a_pager_that_gets_another_number_is_the_same_pager(folder):
    swapped = changed(
        changed(PLAIN, "2: {name: Ward", "3: {name: Ward"), "3: {name: Po", "2: {name: Po"
    )
    assert pager_work(diff_json(folder, PLAIN, swapped)) == []
    assert pager_work(diff_json(folder, PLAIN, changed(swapped, "0029111", "29119"))) == [
        (["paging/3 (Ward 2)"], "capcode 29111 -> 29119")
    ]


def test_with_an_inventory_a_new_record_loses_its_pager(folder):
    found = diff_json(folder, LISTED, changed(LISTED, "0029111", "29119"))
    assert pager_work(found) == []
    assert [change["lost"] for change in found["reach"]] == [["paging/2 (Ward 2)"]] * 2


def test_a_changed_inventory_entry_means_a_pager_to_reprogram(folder):
    found = diff_json(folder, LISTED, LISTED.replace("29111", "29119"))
    assert pager_work(found) == [(["paging/2 (Ward 2)"], "capcode 29111 -> 29119")]
    assert found["reach"] == []
    assert "inventory.2.capcodes" in [change["setting"] for change in found["settings"]]


def test_a_first_inventory_reprograms_nobody(folder):
    found = diff_json(folder, PLAIN, changed(LISTED, "capcode: 29111}", "capcodes: [29111, 800]}"))
    assert (found["reprogram"], found["changed"]) == ([], True)


@pytest.mark.parametrize(
    ("erase", "is_lost"), [("none", False), ("groups", False), ("database", True)]
)
def test_a_record_that_stays_in_the_unit_still_reaches(folder, erase, is_lost):
    old = site_of(paging=f"{TERMINAL}erase: {erase}")
    line = next(line for line in old.splitlines(keepends=True) if "Porter" in line)
    said = diff(folder, old, changed(changed(old, line, ""), "[2, 3]", "[2]"))
    assert ("page 3 (Porter) NO LONGER reaches" in said) == is_lost
    assert ("page 3 (Porter) still reaches paging/3 (Porter)" in said) != is_lost
    assert "page 900 (Code blue) NO LONGER reaches paging/3 (Porter)" in said


@pytest.mark.parametrize(("capcode", "is_lost"), [("1924597", True), ("1924589", False)])
def test_a_record_that_stays_loses_a_pager_that_is_reprogrammed(folder, capcode, is_lost):
    old = site_of(paging=f"{TERMINAL}erase: none")
    line = next(line for line in old.splitlines(keepends=True) if "Porter" in line)
    moved = changed(changed(line, "3:", "8:"), "1924589", capcode)
    said = diff(folder, old, changed(changed(old, line, moved), "[2, 3]", "[2, 8]"))
    assert ("capcode 1924589 -> 1924597" in said) == is_lost
    assert ("page 3 (Porter) NO LONGER reaches" in said) == is_lost
    assert ("still reaches" in said) != is_lost and "PAGER 3 stays in the terminal" in said


def test_not_verified_is_not_lost(folder):
    odd = changed(WHOLE, "function: numeric, members", "function: numeric, raw: {3: 4}, members")
    said = diff(folder, WHOLE, odd)
    assert "NO LONGER" not in said
    assert (
        "may or may not still reach paging/2 (Ward 2) and paging/3 (Porter); not verified: " in said
    )
    assert "expect: paging page 900 (Code blue) is now not verified" in said
    said = diff(folder, odd, WHOLE)
    assert ("is now verified to reach paging/2" in said, "now reaches" in said) == (True, False)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("shows: 12", "shows: 13", 'drops shows "12" and adds shows "13"'),
        ("within: 20 s", "within: 30 s", "drops within 20 s and adds within 30 s"),
        ("within: 20 s", "comment: Why", 'drops within 20 s and adds the comment "Why"'),
        ("dials: 555", "dials: 556", "drops dials 555 and adds dials 556"),
    ],
)
def test_what_expect_asks_is_shown(folder, old, new, said):
    assert said in diff(
        folder, *(changed(WHOLE, "page: 900", f"page: 900, {demand}") for demand in (old, new))
    )


@pytest.mark.parametrize("erase", ["none", "groups", "database"])
def test_what_only_the_unit_holds_counts(folder, erase):
    upload = folder.build(site_of(paging=f"{TERMINAL}erase: {erase}"))["paging.db1"]
    more = b"PAGER,7,TONE,800,POC512,N,Y,0,0,0,\rPAGER,901,TONE,1,POC512,Y,Y,255,255,31,\r"
    folder.write("unit.db1", changed(upload, b"DONE", more + b"GROUP,2,901,1,,7\rDONE"))
    result = folder.run("diff", ".", "--device", "paging", "--dump", "unit.db1", "--exit-code")
    assert (result.code, "pagers.7" in result.out, "pager 901" in result.out) == (1, True, True)


def moved_fleet(count):
    old = fleet(count, GROUP_CALLING)
    return old, changed(old, "tx: 456.0125", "tx: 457")


def test_a_fleets_group_call_is_one_item(folder):
    said = diff(folder, *moved_fleet(50), "--format", "markdown")
    items = [line.partition("**: ")[2] for line in said.splitlines() if line.startswith("- ")]
    assert len(items) == 3
    assert items[0].startswith("line 0 (DISPATCH) ")
    assert "van-1 to van-50" in items[0]
    assert items[2] == "channels.1.tx: 456.0125 MHz -> 457 MHz"


def test_a_fleets_group_call_is_worked_out_once(folder, monkeypatch):
    asked, reaches = [], Delivery.reaches
    monkeypatch.setattr(
        Delivery, "reaches", lambda *arguments: asked.append(arguments) or reaches(*arguments)
    )
    diff(folder, *moved_fleet(30))
    assert len(asked) == 2


def test_a_sender_is_not_among_its_own_losses(folder):
    old = fleet(3, GROUP_CALLING)
    new = changed(old, "id: 32101", "id: 32101, channels: {1: {tx: 457 MHz}}")
    (change,) = diff_json(folder, old, new)["reach"]
    assert (change["senders"], change["lost"] + change["ruled_out"]) == (
        ["van-1"],
        ["van-2", "van-3"],
    )


def test_a_short_number_that_the_unit_keeps_is_not_removed(folder):
    old = """format: 2
devices:
  base:
    type: mrs3000
    unlisted: keep
    control_units: {1: {model: cu200, short_numbers: {1: 12345, 2: 12346}}}
"""
    folder.write("old.yaml", old)
    folder.write("new.yaml", old.replace(", 2: 12346", ""))
    said = folder.run("diff", "old.yaml", "new.yaml").out
    assert ("short_numbers.2" in said, "the call is removed" in said) == (True, False)


def test_a_call_that_was_unknown_and_now_fails_is_shown_as_reaching_nobody(folder):
    radio = "type: alcatel420, band: uhf, step: 12.5 kHz, rx_offset: -21.4 MHz"
    old = f"""format: 2
templates:
  t: {{{radio}, channels: {{1: 456.1 MHz}}, lines: {{0: {{call: 11112, channel: 1}}}}}}
devices:
  a: {{extends: t, id: 11111, timers: {{tone_length_code: 1}}}}
  b: {{extends: t, id: 11112, lines: {{0: {{call: 11111}}}}}}
"""
    new = changed(old, "timers: {tone_length_code: 1}", "lines: {0: {call: 11113}}")
    assert "a: line 0: definitely reaches NOBODY" in diff(folder, old, new)
