"""Every job is listed, also where no byte, row or record changes."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.review.diff.live_sites import (
    ONE,
    STAFF,
    TWO,
    bare,
    base,
    diff_data,
    reached,
    run_diff,
    terminal,
    van,
    with_jobs_done,
)

SITE = {
    "van": van(32101),
    "base": base(),
    "paging": terminal(STAFF),
    "console": {
        "type": "commandplus",
        "frequency": "462.85 MHz",
        "durations": ["1 s", "3 s"],
        "keyed_digits": 1,
        "pages": {"fire": {"plan": "quickcall2", "capcode": "162"}},
        "inventory": {7: {"format": "two-tone", "plan": "quickcall2", "capcode": "162"}},
    },
}
SITE["console"]["inventory"][7]["frequency"] = "462.85 MHz"


def edited(*edits):
    """An edit is a path and a value. None removes the key."""
    site = copy.deepcopy(SITE)
    for *path, key, value in edits:
        table = site
        for step in path:
            table = table[step]
        table[key] = value
        if value is None:
            del table[key]
    return site


def jobs(folder, old, new):
    found = diff_data(folder, old, new)["reprogram"]
    return [(*job["devices"], job["action"].partition(":")[0].partition(",")[0]) for job in found]


UNSTORED = [
    (("base", "channels", 1, "rx", TWO), "retune"),
    (("base", "channels", 1, "tx", TWO), "retune"),
    (("paging", "frequency", "462.9 MHz"), "retune"),
    (("console", "frequency", "462.9 MHz"), "retune"),
    (("console", "pages", "fire", "frequency", "462.9 MHz"), "check the tuning"),
    (("console", "pages", "fire", "capcode", "163"), "change this by hand"),  # a keyed digit
    (("base", "line_panel", "lp200"), "fit another line panel"),
    (("base", "control_units", 2, "model", "cu210"), "fit another control unit"),
    (("van", "head", "keypad"), "fit another control head"),
    (("van", "rx_offset", "-45 MHz"), "fit another radio board"),
]
DESCRIPTIONS = [
    ("van", "comment", "Red"),
    ("base", "control_units", 1, "name", "Control"),
    ("paging", "pagers", 1, "name", "Registrar"),
    ("paging", "groups", 1, "name", "Arrest"),
    ("paging", "inventory", 1, "display", "numeric"),
    ("console", "pages", "fire", "comment", "Day shift"),
]
OTHERS = [
    ("van", "channels", 1, TWO),
    ("van", "lines", 0, "call", "11005"),
    ("base", "calls", 0, "address", "11005"),
    ("base", "channels", 1, "rx", None),
    ("paging", "pagers", 2, "capcode", 130016),
    ("paging", "inventory", 2, "capcode", 130016),
    ("paging", "inventory", 1, "frequency", "462.9 MHz"),
    ("console", "inventory", 7, "frequency", "462.9 MHz"),
    ("console", "inventory", 7, "capcode", "163"),
    ("console", "frequency", None),
]


@pytest.mark.parametrize(("edit", "action"), UNSTORED)
def test_a_fact_that_no_image_stores_is_a_job(folder, edit, action):
    assert (edit[0], action) in jobs(folder, SITE, edited(edit))


def test_a_description_is_no_job(folder):
    assert jobs(folder, SITE, edited(*DESCRIPTIONS)) == []


def test_adding_an_omitted_frequency_is_a_job_only_if_something_else_changes(folder):
    unstated = SITE | {"base": base(frequency=None)}
    assert jobs(folder, unstated, SITE) == []
    moved = SITE | {"van": van(32101, frequency=TWO), "base": base(frequency=TWO)}
    assert ("base", "check the tuning") in jobs(folder, unstated, moved)


def test_the_sheet_has_the_retuning(folder):
    run_diff(folder, SITE, SITE | {"base": base(frequency=TWO)}, "--sheet", "work.prt")
    assert f"base: retune: channels.1.rx {ONE} -> {TWO}" in (folder.path / "work.prt").read_text()


EDITS = st.lists(
    st.sampled_from([edit for edit, _ in UNSTORED] + DESCRIPTIONS + OTHERS),
    max_size=5,
    unique_by=lambda edit: edit[:-1],
)


@settings(max_examples=25)
@given(before=EDITS, after=EDITS)
def test_the_listed_jobs_are_enough(folder, before, after):
    old, new = edited(*before), edited(*after)
    work = diff_data(folder, old, new)["reprogram"]
    done = {bare(device) for job in work for device in job["devices"]}
    assert reached(folder, with_jobs_done(old, new, done)) == reached(folder, new)


@pytest.mark.parametrize(("text", "needs_keyboard"), [("Fridge >8 C", True), ("FRIDGE 2", False)])
def test_an_alarm_text_asks_for_the_keyboard_if_it_needs_one(folder, text, needs_keyboard):
    def site(low):
        paging = terminal(STAFF)
        paging["pagers"][1]["function"] = "alpha"
        return {"paging": paging | {"alarms": {1: {"pager": 1, "low": low}}}}

    assert ("external keyboard" in run_diff(folder, site("OLD"), site(text))) == needs_keyboard
