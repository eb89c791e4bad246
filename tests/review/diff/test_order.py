"""The order of work, checked by building each intermediate state as a real site."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from promsmith.air.model import AirModel
from tests.review.diff.live_sites import (
    ONE,
    STAFF,
    TWO,
    base,
    diff_data,
    lost_in_diff,
    lost_in_real_sites,
    run_diff,
    steps_of,
    terminal,
    text_of,
    van,
)

VANS = ["van-1", "van-2"]


def vans(count=2, **settings):
    return {f"van-{n}": van(32100 + n, **settings) for n in range(1, count + 1)}


def crew(frequency, count=2):
    group_call = {"places": [2, 3, 4, 5]}
    return vans(count, call="3GGGG", frequency=frequency, head="keypad", group_call=group_call)


def repeated(repeaters, sends_on):
    """Two radios that call each other through one of the repeaters, which are by frequency."""
    channel = {"tx": sends_on, "rx": "466.0125 MHz"}
    answers = {"options": {"send_call_return": "yes"}}
    radios = {
        "a": van(32101, "32102", channel, **answers),
        "b": van(32102, "32101", channel, **answers),
    }
    return radios | {
        name: {"type": "repeater", "rx": rx, "tx": "466.0125 MHz"} for name, rx in repeaters.items()
    }


OLD = vans() | {"base": base()}
PAGING = {"paging": terminal(STAFF)}
RECODED = {1: ("Surgeon", 130008, "S1"), 2: ("Midwife", 130016, "S2")}

CHANGES = {
    "both numbers": (
        OLD,
        vans(call="11005") | {"base": base(["11001", "11005"])},
        [["base"], VANS],
        True,
    ),
    "the old number goes": (
        vans() | {"base": base(["11001", "11005"])},
        vans(call="11005") | {"base": base(["11005"])},
        [VANS, ["base"]],
        True,
    ),
    "one before the base and one after": (
        {"a": van(32101), "b": van(32102, "11003"), "base": base(["11001", "11003"])},
        {"a": van(32101, "11005"), "b": van(32102), "base": base(["11001", "11005"])},
        [["b"], ["base"], ["a"]],
        True,
    ),
    "a second base takes over": (
        OLD,
        vans(call="11005") | {"base": base(), "east": base(["11005"], calls="32109")},
        [["east"], VANS],
        True,
    ),
    "a new number": (OLD, vans(call="11005") | {"base": base(["11005"])}, [["base"], VANS], False),
    "a channel move": (
        OLD,
        vans(frequency=TWO) | {"base": base(frequency=TWO)},
        [["base"], VANS],
        False,
    ),
    "a radio gets another number": (
        OLD,
        OLD | {"van-1": van(32109), "base": base(calls="32109")},
        [["base"], ["van-1"]],
        False,
    ),
    "a repeater replaces another": (
        repeated({"hill": ONE}, ONE),
        repeated({"hill": TWO, "mast": ONE}, ONE),
        [["mast"], ["hill"]],
        False,  # between the steps, both repeaters transmit at once
    ),
    "a repeater moves": (
        repeated({"hill": ONE}, ONE),
        repeated({"hill": TWO}, TWO),
        [["hill"], ["a"], ["b"]],
        False,
    ),
    "a half-swapped fleet": (crew(ONE), crew(TWO), [VANS], False),
    "the base's frequency is not stated": (
        vans() | {"base": base(frequency=None, calls="32109")},
        vans(frequency=TWO) | {"base": base(frequency=None, calls="32109")},
        [VANS],
        False,
    ),
    "new capcodes": (
        PAGING,
        {"paging": terminal(RECODED)},
        [["paging"], ["paging/1", "paging/2"]],
        False,
    ),
}


@pytest.mark.parametrize(("old", "new", "steps", "is_safe"), CHANGES.values(), ids=CHANGES)
def test_the_order_and_its_losses_are_those_of_real_sites(folder, old, new, steps, is_safe):
    found = diff_data(folder, old, new)
    assert steps_of(found) == steps
    real = lost_in_real_sites(folder, old, new, steps)
    assert lost_in_diff(found) == real
    assert (not any(real), not found["ways_round"]) == (is_safe, is_safe)


def terminals(east, west, west_sends_on="462.85 MHz"):
    """Two terminals, each with the pagers of these numbers. The first pager is the team."""
    staff = STAFF | {3: ("Porter", 120024, "S3")}
    lists = {"east": (east, "462.85 MHz"), "west": (west, west_sends_on)}
    return {
        name: terminal({number: staff[number] for number in numbers}, numbers[:1], frequency)
        for name, (numbers, frequency) in lists.items()
        if numbers
    }


@pytest.mark.parametrize("west_before", [[3], []], ids=["in service", "new"])
def test_a_pager_is_added_to_its_new_terminal_before_it_leaves_the_old_one(folder, west_before):
    found = diff_data(folder, terminals([1, 2], west_before), terminals([1], [3, 2]))
    assert (steps_of(found), lost_in_diff(found)) == ([["west"], ["east"]], [set(), set()])


def test_a_pager_that_moves_to_another_frequency_is_retuned_between_the_uploads(folder):
    old, new = terminals([1, 2], [3], "463.85 MHz"), terminals([1], [3, 2], "463.85 MHz")
    found = diff_data(folder, old, new)
    assert steps_of(found) == [["west"], ["west/2"], ["east"]] and not any(lost_in_diff(found))


def test_two_terminals_cannot_exchange_pagers_without_a_gap(folder):
    found = diff_data(folder, terminals([1, 2], [3]), terminals([1, 3], [2]))
    assert steps_of(found) == [["east"], ["west"]]
    assert ("west", "page 2", "west/2") in lost_in_diff(found)[0]


@st.composite
def sites(draw):
    frequencies = st.sampled_from([ONE, ONE, ONE, TWO])
    numbers = st.sampled_from(["11001", "11005"])
    call, frequency = draw(numbers), draw(frequencies)
    answers = draw(st.sampled_from([["11001"], ["11005"], ["11001", "11005"]]))
    car = van(draw(st.sampled_from([32103, 32104])), draw(numbers), frequency, head="keypad")
    return vans(call=call, frequency=frequency) | {
        "car": car,
        "base": base(answers, frequency, calls=draw(st.sampled_from(["32101", car["id"]]))),
    }


@settings(max_examples=10)
@given(old=sites(), new=sites())
def test_no_loss_is_hidden_and_no_safe_order_is_missed(folder, old, new):
    found = diff_data(folder, old, new)
    steps, said = steps_of(found), lost_in_diff(found)
    real = lost_in_real_sites(folder, old, new, steps)
    # The short number may go from one radio to another, which the real sites do not compare.
    for in_diff, in_sites in zip(said, real, strict=True):
        assert in_sites <= in_diff
        assert {sender for sender, _, _ in in_diff - in_sites} <= {"base/cu1"}
    if any(real):
        assert all(
            any(lost_in_real_sites(folder, old, new, other)) for other in permutations(steps)
        )


def test_every_format_says_who_is_cut_off_and_until_when(folder):
    old, new, *_ = CHANGES["a new number"]
    loss = "van-1 and van-2: line 0 CANNOT reach base/cu1 (Dispatch) until step 2 is done"
    text = run_diff(folder, old, new, "--sheet", "work.prt")
    sheet = " ".join((folder.path / "work.prt").read_text().split())
    for said in (text, sheet, run_diff(folder, old, new, "--format", "markdown")):
        assert said.index("Step 1, base") < said.index(loss) < said.index("Step 2, van-1 and van-2")
        assert "keep the old number (11001) for now" in said
    assert sheet.index("base: MRS3000") < sheet.index("van-2: Alcatel")
    assert diff_data(folder, old, new)["order"][0]["lost"] == [
        {
            "call": "line 0",
            "senders": VANS,
            "receivers": ["base/cu1 (Dispatch)"],
            "result": "fails",
            "until_step": 2,
        }
    ]


def test_an_order_that_does_not_matter_is_only_in_json(folder):
    new = vans(options={"key_beep": "yes"}, head="keypad") | {"base": base(["11001", "11005"])}
    assert "Order of work" not in run_diff(folder, OLD, new)
    order = diff_data(folder, OLD, new)["order"]
    assert [(step["devices"], step["any_time"]) for step in order] == [
        (["base"], True),
        (VANS, True),
    ]


def test_other_work_does_not_wait(folder):
    old, new, *_ = CHANGES["both numbers"]
    said = run_diff(folder, old | PAGING, new | {"paging": terminal(STAFF, members=[1])})
    assert "Step 3, at any time, paging: upload the database" in said


def test_a_call_that_is_not_verified_meanwhile_is_not_safe(folder):
    old, new, *_ = CHANGES["the base's frequency is not stated"]
    (step,) = diff_data(folder, old, new)["order"]
    assert [lost["result"] for lost in step["lost"]] == ["not verified"]


def test_a_call_that_moves_to_another_desk_must_reach_one_of_them(folder):
    new = vans(call="11005") | {"base": base(["11005"], to="cu2")}
    assert "line 0 CANNOT reach base/cu2 (Gate) until step 2" in run_diff(folder, OLD, new)


def test_the_best_order_keeps_the_larger_fleet_working(folder):
    """The car and the base must change together. The vans are safe only after the base."""
    old = vans() | {"car": van(32105, "11003", head="keypad"), "base": base(["11001", "11003"])}
    new = vans(call="11005") | {
        "car": van(32105, "11004", head="keypad"),
        "base": base(["11001", "11004", "11005"]),
    }
    found = diff_data(folder, old, new)
    assert steps_of(found) == [["base"], ["car"], VANS]
    assert lost_in_diff(found) == [{("car", "line 0", "base/cu1")}] * 2 + [set()]


def test_renamed_devices_are_ordered_under_their_new_names(folder):
    new = {"car-1": van(32101, "11005"), "van-2": van(32102, "11005"), "hq": base(["11005"])}
    lost = {("car-1", "line 0", "hq/cu1"), ("van-2", "line 0", "hq/cu1")}
    assert lost_in_diff(diff_data(folder, OLD, new)) == [lost, lost]


def test_a_keyed_call_that_expect_names_is_kept_too(folder):
    for name, first in (("old", "321"), ("new", "322")):
        station = base(calls="32109")
        station["control_units"][1]["fill_addresses"] = {2: f"{first}xx"}
        expect = [{"from": "base/cu1", "keyed": "01", "reaches": ["van"]}]
        devices = {"van": van(f"{first}01"), "base": station}
        folder.write(f"{name}.yaml", text_of(devices, expect=expect))
    assert "keyed 01 (32201) CANNOT reach van" in folder.run("diff", "old.yaml", "new.yaml").out


def test_many_bases_are_tried_in_one_order(folder):
    def site(calls, *firsts):
        bases = {
            f"base-{n}": base([f"{first}{n}" for first in firsts], calls="32199") for n in range(7)
        }
        return bases | {f"van-{n}": van(32100 + n, f"{calls}{n}") for n in range(7)}

    found = diff_data(folder, site("1100", "1100"), site("1200", "1100", "1200"))
    place = {name: index for index, names in enumerate(steps_of(found)) for name in names}
    assert all(place[f"base-{n}"] < place[f"van-{n}"] for n in range(7))
    assert not any(lost_in_diff(found))


def test_radios_that_differ_in_other_ways_are_still_one_step(folder):
    def fleet(call):
        own = ({"channels": {1: ONE, 2: f"{457 + n / 10} MHz"}} for n in range(12))
        return {f"van-{n}": van(32100 + n, call, **more) for n, more in enumerate(own)}

    new = fleet("11005") | {"base": base(["11001", "11005"])}
    assert steps_of(diff_data(folder, fleet("11001") | {"base": base()}, new)) == [
        ["base"],
        [*fleet("11001")],
    ]


def test_the_mixes_cost_no_more_calls_for_a_larger_fleet(folder, monkeypatch):
    delivered, deliver = [], AirModel.deliver
    monkeypatch.setattr(AirModel, "deliver", lambda *call: delivered.append(1) or deliver(*call))
    beyond_the_two_sites = []
    for count in (5, 25):
        for name, frequency in (("old", ONE), ("new", TWO)):
            template = {
                key: value for key, value in crew(frequency)["van-1"].items() if key != "id"
            }
            devices = {f"van-{n}": {"extends": "van", "id": 32100 + n} for n in range(count)}
            folder.write(f"{name}.yaml", text_of(devices, templates={"van": template}))
        delivered.clear()
        assert "CANNOT reach" in folder.run("diff", "old.yaml", "new.yaml").out
        beyond_the_two_sites.append(len(delivered) - 2 * count)
    assert beyond_the_two_sites[0] == beyond_the_two_sites[1]
