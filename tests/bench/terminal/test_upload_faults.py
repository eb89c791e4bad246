"""Each fault at each line of an upload: the unit ends old or new, and the message is true."""

import pytest

from tests.bench.sites import AUTODIAL, UPLOAD, terminal
from tests.bench.terminal.cable import at_line, go_dead
from tests.bench.terminal.simulated_terminal import (
    PAGE_CENTER,
    PASSWORD,
    PEOPLE_FINDER,
    XOFF,
    SimulatedTerminal,
)

STARTS = [",".join(line.split(",")[:2]) for line in UPLOAD]


def damaged(cable, line, answer):
    return answer(f"#{line[1:]}")


def split_in_two(cable, line, answer):
    return answer(line[:2]) + answer(line[2:])


def lost(cable, line, answer):
    return ""


def answer_lost(cable, line, answer):
    answer(line)
    return ""


def answer_damaged(cable, line, answer):
    return answer(line).replace("K", "\xcb")


def answer_late(cable, line, answer):
    cable.say(answer(line), after=6)
    return ""


def false_refusal(cable, line, answer):
    """The unit has found no fault, so it would save the half at a DONE."""
    answer(line)
    return "ER>"


def refusal_of_earlier_noise(cable, line, answer):
    cable.say("ER>")
    cable.say(answer(line), after=1)
    return ""


def answered_twice(cable, line, answer):
    return answer(line) + "OK>"


def false_refusal_from_a_lenient_unit(cable, line, answer):
    """This unit accepts any line, so an upload cannot be abandoned."""
    cable.unit.answer = lambda line: "OK>" if line == "ABANDON" else answer(line)
    return false_refusal(cable, line, answer)


def dead_before(cable, line, answer):
    return go_dead(cable.unit)


def dead_after(cable, line, answer):
    answer(line)
    return go_dead(cable.unit)


def pulled(cable, line, answer):
    answer(line)
    cable.pull()
    return ""


def held_for_ever(cable, line, answer):
    return answer(line) + XOFF


def endless_garbage(cable, line, answer):
    cable.babble = lambda: "\xfe\x80x" * 10
    return dead_after(cable, line, answer)


def trickling_garbage(cable, line, answer):
    cable.character_time, cable.babble = 0.05, lambda: "~"
    return dead_after(cable, line, answer)


def restarted(cable, line, answer):
    cable.unit.draft = None
    return ""


def ctrl_c(cable, line, answer):
    cable.say(answer(line))
    raise KeyboardInterrupt


LINE_STAYS_UP = (
    *(damaged, split_in_two, lost, answer_lost, answer_damaged, answer_late, false_refusal),
    *(refusal_of_earlier_noise, answered_twice, restarted, ctrl_c),
)
OTHERS = (
    *(false_refusal_from_a_lenient_unit, dead_before, dead_after, pulled, held_for_ever),
    *(endless_garbage, trickling_garbage),
)
CASES = [(PEOPLE_FINDER, fault) for fault in (*LINE_STAYS_UP, *OTHERS)]
CASES += [(PAGE_CENTER, fault) for fault in (damaged, false_refusal, pulled)]


@pytest.mark.parametrize(
    ("model", "fault"), CASES, ids=[f"{model.type}-{fault.__name__}" for model, fault in CASES]
)
def test_a_fault_at_every_line(bench, monkeypatch, model, fault):
    monkeypatch.setenv("PROMSMITH_PASSWORD", PASSWORD)
    bench.folder.write("site.yaml", terminal(AUTODIAL, model=model))
    command = ("upload", "site.yaml", "paging", "--yes")
    undisturbed = SimulatedTerminal(model)
    assert bench.run(bench.connect(undisturbed), *command).code == 0
    old, new = SimulatedTerminal(model).flash, undisturbed.flash

    for number, start in enumerate(STARTS):
        unit = SimulatedTerminal(model, echoes=number % 2)
        cable = bench.connect(unit)
        at_line(unit, start, lambda line, answer, cable=cable: fault(cable, line, answer))
        result = bench.run(cable, *command)
        said = result.out + result.err
        assert PASSWORD not in said
        assert cable.now < 15, start  # by the cable's clock, which no busy machine moves
        if "it is unknown whether" in said:
            assert start == "DONE" and fault in (*OTHERS, ctrl_c)
            assert unit.flash in (old, new) and result.code == 1
        elif unit.flash == new:
            assert "holds the new database" in said and result.code == 0
        else:
            assert unit.flash == old, start
            assert "holds its old database" in said and result.code == 1, start
            assert unit.draft is None or "may still be waiting" in said, start
        if fault in LINE_STAYS_UP:
            assert unit.draft is None, start
