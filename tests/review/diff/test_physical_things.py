"""The diff follows pagers, groups and channels, whatever their numbers are."""

import pytest

from tests.review.diff.live_sites import STAFF, TWO, base, diff_data, run_diff, terminal, van
from tests.review.diff.test_accounting import LAID_OUT, LAYOUT
from tests.review.diffs import diff, diff_json
from tests.samples import changed

SURGEON, MIDWIFE = STAFF.values()


def paging(*arguments, has_inventory=True, **settings):
    device = terminal(*arguments, **settings)
    return {"paging": device if has_inventory else device | {"inventory": {}}}


def effects(found):
    return {change["call"]: (change["lost"], change["gained"]) for change in found["reach"]}


def texts(found):
    return [change["text"] for change in found["settings"]]


@pytest.mark.parametrize("has_inventory", [True, False])
@pytest.mark.parametrize("name", ["Surgeon", "Duty surgeon"])
def test_a_renumbered_pager_stays_in_its_group(folder, has_inventory, name):
    old = paging(STAFF, has_inventory=has_inventory)
    new = paging({5: (name, *SURGEON[1:]), 2: MIDWIFE}, [5, 2], has_inventory=has_inventory)
    found = diff_data(folder, old, new)
    assert effects(found) == {
        "page 1 (Surgeon)": (["paging/1 (Surgeon)"], []),
        f"page 5 ({name})": ([], [f"paging/5 ({name})"]),
    }
    assert "pagers.1 (Surgeon) is renumbered to 5" in texts(found)
    assert [text for text in texts(found) if "Crash" in text or "GROUP" in text] == []
    assert [job["devices"] for job in found["reprogram"]] == [["paging"]]


@pytest.mark.parametrize("has_inventory", [True, False])
def test_swapped_numbers_show(folder, has_inventory):
    old, new = (
        paging(pagers, [1], has_inventory=has_inventory)
        for pagers in (STAFF, {1: MIDWIFE, 2: SURGEON})
    )
    found = diff_data(folder, old, new)
    assert effects(found)["page 900 (Crash)"] == (["paging/1 (Surgeon)"], ["paging/1 (Midwife)"])
    assert {"Crash loses pager 1, Surgeon", "Crash gains pager 1, Midwife"} <= set(texts(found))


def test_a_pager_that_takes_the_number_of_a_removed_one(folder):
    found = diff_data(folder, paging(STAFF), paging({2: SURGEON}, [2]))
    assert effects(found)["page 900 (Crash)"] == (["paging/2 (Midwife)"], [])
    assert [text for text in texts(found) if "Crash" in text] == ["Crash loses pager 2, Midwife"]


def test_a_group_is_known_by_its_keyed_number(folder):
    old, new = paging(STAFF), paging(STAFF)
    crash, births = old["paging"]["groups"][1], {"pager": 901, "function": "tone", "members": [2]}
    old["paging"]["groups"] = {1: crash, 2: births}
    new["paging"]["groups"] = {1: births, 2: crash | {"members": [1]}}
    found = diff_data(folder, old, new)
    assert effects(found) == {"page 900 (Crash)": (["paging/2 (Midwife)"], [])}
    assert [text for text in texts(found) if "swap" not in text] == ["Crash loses pager 2, Midwife"]


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_spare_pager_needs_no_reprogramming(folder, is_listed):
    spare = {9: ("", 120024, "S9")} if is_listed else {}
    new = paging({1: ("Surgeon", 120024, "S9"), 2: MIDWIFE})
    found = diff_data(folder, paging(STAFF | spare, spares=[9]), new)
    assert [job["devices"] for job in found["reprogram"]] == [["paging"]]
    assert effects(found)["page 1 (Surgeon)"] == (
        ["paging/1 (Surgeon, capcode 120008)"],
        ["paging/1 (Surgeon, capcode 120024)"],
    )
    assert [text for text in texts(found) if "Crash" in text] == []


def test_the_serial_says_which_pager_gets_a_new_capcode(folder):
    new = paging({5: ("Registrar", 130008, "S1"), 2: MIDWIFE}, [5, 2])
    found = diff_data(folder, paging(STAFF), new)
    assert found["reprogram"][-1]["devices"] == ["paging/5 (Registrar)"]
    assert "page 900 (Crash)" not in effects(found)


def test_a_lost_receiver_has_its_old_name(folder):
    moved = base(to="cu2")
    moved["control_units"][1]["name"], moved["control_units"][2]["name"] = "Gate", "Dispatch"
    found = diff_data(folder, *({"van": van(32101), "base": side} for side in (base(), moved)))
    assert effects(found)["line 0"] == (["base/cu1 (Dispatch)"], ["base/cu2 (Dispatch)"])


@pytest.mark.parametrize(
    ("more", "lines"), [({}, []), ({"rx_pattern": "0xFD"}, ["channels.2.rx_pattern: 0xFE -> 0xFD"])]
)
def test_a_renumbered_channel_is_one_line(folder, more, lines):
    moved = base()
    moved |= {"channels": {2: moved["channels"][1] | more}, "routes": {1: 2}}
    said = texts(diff_data(folder, {"base": base()}, {"base": moved}))
    assert sorted(text for text in said if text.startswith("channels")) == [
        "channels.1 is renumbered to 2",
        *lines,
    ]
    assert len(said) <= 5


def test_channels_that_swap_frequencies_must_be_retuned(folder):
    one = {"tone_scanned": "yes", "rx": "456.0125 MHz", "tx": "456.0125 MHz"}
    two = one | {"rx": TWO, "tx": TWO}
    old, new = ({"base": base() | {"channels": {1: a, 2: b}}} for a, b in ((one, two), (two, one)))
    assert "base: retune: " in run_diff(folder, old, new)


def test_a_new_title_in_the_s_records_is_no_new_chip(folder):
    folder.write("a.yaml", LAYOUT)
    folder.write("b.yaml", changed(LAYOUT, "name: bench", "name: workshop"))
    new = changed(LAID_OUT, "a.yaml", "b.yaml")
    assert diff_json(folder, LAID_OUT, new)["reprogram"] == []
    assert "the .lp.s19 file changes only in its S0 record" in diff(folder, LAID_OUT, new)
    assert ".s19" not in diff(folder, LAID_OUT, changed(new, "5 min", "2 min"))


def test_markdown_cuts_a_lost_member_last(folder):
    def site(first, members):
        pagers = {n: (f"{'é' * 55} {n}", first + 8 * n, f"S{first + n}") for n in range(3, 500)}
        return paging(pagers | STAFF, members)

    said = run_diff(folder, site(200000, [1, 2]), site(300000, [1]), "--format", "markdown")
    assert said.count("more do not fit here") == 2 and len(said.encode()) < 65_536
    assert "page 900 (Crash) NO LONGER reaches paging/2 (Midwife)" in said
    assert "Crash loses pager 2, Midwife" in said
