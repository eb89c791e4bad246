import itertools
import json

import pytest

from promsmith.diagnostics import InputError
from promsmith.signals.plans import all_plans, find, find_diagonals, plan_named
from promsmith.units import Pitch
from tests.support import shared_file


def hertz(plan, capcode):
    return [cell.pitch / 10 for cell in plan_named(plan).lookup(capcode)]


def doubts(plan):
    return {(cell.group, cell.digit) for cell in plan_named(plan).cells.values() if cell.doubt}


@pytest.fixture(scope="module")
def tables():
    return json.loads(shared_file("data/tones.json").read_text())["tables"]


@pytest.mark.parametrize(
    ("plan", "capcode", "tones"),
    [
        ("plectron", "3456", [330.5, 564.7]),
        ("quickcall2", "635", [669.9, 433.7]),
        ("quickcall2-r", "743", [1251.4, 669.9]),
        ("quickcall2-b", "535", [389.0, 953.7]),
    ],
)
def test_published_examples(plan, capcode, tones):
    assert hertz(plan, capcode) == tones


def test_every_capcode_against_the_reference_tables(tables):
    motorola = tables["qcii_groups"]["hz"] | tables["motorola_groups_abz"]["hz"]
    by_digit = "first_digit_to_groups"
    reference = {
        "quickcall2": (tables["qcii_general_plan"][by_digit], motorola),
        **{
            f"quickcall2-{letter.lower()}": (prefixes, motorola)
            for letter, prefixes in tables["qcii_lettered_plans"]["plans"].items()
        },
        "ge99": (tables["ge99_plan"][by_digit], tables["ge99_groups"]["hz"]),
        "reach": (tables["reach"][by_digit], tables["reach"]["hz"]),
        "plectron": (
            tables["plectron_code_plan"]["prefix_to_groups"],
            tables["plectron_chart"]["hz"],
        ),
    }
    assert all_plans().keys() == reference.keys()
    for name, (prefixes, chart) in reference.items():
        assert plan_named(name).prefixes == prefixes
        for prefix, a, b in itertools.product(prefixes, range(10), range(10)):
            tones = [chart[prefixes[prefix][0]][a], chart[prefixes[prefix][1]][b]]
            if None not in tones:
                assert hertz(name, f"{prefix}{a}{b}") == tones


def test_lengths_and_diagonals_against_the_reference_tables(tables):
    quickcall, ge, reach = map(plan_named, ("quickcall2", "ge99", "reach"))
    usual, other = tables["timing_qcii"], tables["timing_other"]
    timings = [usual["tone_and_voice"], other["ge99"], other["reach_slow"]]
    assert [plan.durations for plan in (quickcall, ge, reach)] == [
        (timing["a_ms"], timing["b_ms"]) for timing in timings
    ]
    assert (quickcall.group_call, ge.group_call) == (usual["group_call_ms"], None)
    assert reach.group_call == other["reach_group_ms"]
    diagonals = tables["diagonal_tones"]
    assert [pitch / 10 for pitch in quickcall.diagonals] == diagonals["motorola_optional_hz"]
    assert [pitch / 10 for pitch in ge.diagonals] == [diagonals["ge_hz"]]


def test_each_plan_uses_every_pair_of_its_groups_at_most_once():
    for plan in all_plans().values():
        assert len(set(map(tuple, plan.prefixes.values()))) == len(plan.prefixes), plan.name
        assert plan.sources


def test_the_doubtful_cells():
    assert doubts("quickcall2-y") == {("Z", 7)}
    assert doubts("ge99") == set()
    assert doubts("reach") == {("B", 6), ("D", 2)}
    assert plan_named("plectron").cells.keys() - doubts("plectron") == {("P2", 2), ("P6", 6)}


def test_reach_capcodes_that_the_source_marks_are_doubtful():
    reach = plan_named("reach")
    assert [n for n in range(10) if reach.lookup(f"{n}13")[0].doubt] == [0, 2, 4, 6, 8]


@pytest.mark.parametrize(
    ("plan", "capcode", "rule"),
    [
        ("plectron", "3459", "unknown-tone"),
        ("plectron", "3600", "out-of-range"),
        ("plectron", "345", "out-of-range"),
        ("quickcall2", "12", "out-of-range"),
        ("quickcall2", "", "out-of-range"),
        ("quickcall2", "6²5", "out-of-range"),
        ("quickcall2-b", "012", "out-of-range"),
        ("ge99", "912", "out-of-range"),
    ],
)
def test_what_a_plan_lacks_is_refused(plan, capcode, rule):
    with pytest.raises(InputError) as caught:
        plan_named(plan).lookup(capcode)
    assert caught.value.rule.name == rule


def test_a_sites_chart_is_beyond_doubt_and_leaves_the_plan_alone():
    own = plan_named("plectron").with_chart({"P6": [Pitch(5000 + n) for n in range(10)]})
    assert [(cell.pitch, cell.doubt) for cell in own.lookup("2509")] == [(5000, ""), (5009, "")]
    assert hertz("plectron", "2501") == [435.3, 454.6]


@pytest.mark.parametrize("name", ["quickcall2-r", "QuickCall2 R", "quickcall2_r", "R"])
def test_spellings_of_a_name(name):
    assert plan_named(name).name == "quickcall2-r"


def test_no_lettered_plan_is_offered_for_another():
    with pytest.raises(InputError) as caught:
        plan_named("quickcall2-x")
    assert "did you mean" not in caught.value.help


def test_find_puts_the_nearest_first_and_keeps_to_the_tolerance():
    def found(tolerance):
        return [(match.plan.name, match.capcode) for match in find(6720, 4350, tolerance)]

    assert found(150)[0] == ("plectron", "2610")
    assert ("quickcall2", "635") in found(150)
    assert found(10) == [("plectron", "2610")]


def test_find_gives_back_the_capcodes_of_every_plan():
    for plan in all_plans().values():
        capcode = f"{next(iter(plan.prefixes))}38"
        first, second = (cell.pitch for cell in plan.lookup(capcode))
        assert (plan.name, capcode) in [
            (match.plan.name, match.capcode) for match in find(first, second, 0)
        ]


def test_a_diagonal_finds_the_capcode_of_its_other_tone():
    found = [(match.capcode, *rest) for match, *rest in find_diagonals(5925, 7425, 10)]
    assert found == [("011", "second", 7425)]
