import pytest

from promsmith.bench.terminal.tap import tap_block
from tests.bench.sites import NEW, OLD, terminal
from tests.bench.terminal.cable import at_line, go_dead
from tests.bench.terminal.simulated_terminal import EOT, ESC, STX, XOFF, SimulatedTerminal
from tests.support import shared_file

MORE_PAGERS = """\
      0: {format: pocsag512, function: alpha, capcode: 80}
      4: {format: pocsag512, function: tone, capcode: 88}
      5: {format: pocsag512, function: alpha, capcode: 96, active: no}
      6: {format: two-tone, function: tone, capcode: 120}
    groups:"""
SITE = terminal("serial: {2: {protocol: comp2}}").replace("    groups:", MORE_PAGERS)
both_taps = pytest.mark.parametrize("standard", [False, True], ids=["manual", "standard"])


@pytest.fixture
def page(bench):
    bench.folder.write("site.yaml", SITE)

    def page(unit, pager="2", message="Test", *options, cable=None):
        arguments = ("page", "site.yaml", "paging", pager, "--message", message, *options)
        return bench.run(cable or bench.connect(unit), *arguments)

    return page


def test_the_checksum_of_the_manuals_example():
    assert tap_block("123", "ABC") == "\x02123\rABC\r\x0317;\r"


@both_taps
@pytest.mark.parametrize("echoes", [False, True])
def test_a_tap_session(page, standard, echoes):
    unit = SimulatedTerminal(answers_each_block=standard, echoes=echoes)
    result = page(unit, "ward 2", "Bed 4\tnow")
    assert (result.code, unit.pages) == (0, [("2", "Bed 4\tnow")])
    assert [line[:4] for line in unit.lines] == ["", f"{ESC}PG1", f"{STX}2\rB", EOT]


@both_taps
def test_the_longest_block_at_300_baud(page, bench, standard):
    unit, message = SimulatedTerminal(answers_each_block=standard), "z" * 246
    result = page(unit, "2", message, "--baud", "300", cable=bench.connect(unit, baud=300))
    assert (result.code, unit.pages) == (0, [("2", message)])


def test_a_group(page):
    unit = SimulatedTerminal(flash=NEW)
    assert (page(unit, "900", "2222").code, unit.pages) == (0, [("900", "2222")])


@pytest.mark.parametrize(
    ("members", "message", "left_out"),
    [
        ("2, 3, 4", "Bed 4\tnow", ["paging/3 (Porter)", "paging/4"]),
        ("2, 3, 4", "2222", ["paging/4"]),
        ("2, 3, 4", "", []),
        ("6", "Test", ["paging/6"]),
    ],
)
def test_a_mixed_group_names_who_will_not_see_the_text(page, bench, members, message, left_out):
    bench.folder.write("site.yaml", SITE.replace("[2, 3]", f"[{members}]"))
    unit = SimulatedTerminal(flash=NEW)
    result = page(unit, "900", message)
    assert (result.code, unit.pages) == (0, [("900", message)])
    lines = (line.partition(" will not see the text") for line in result.out.splitlines())
    assert [name for name, words, _ in lines if words] == left_out


def test_the_shared_ward(page, bench):
    bench.folder.write("site.yaml", shared_file("cases/faults/bench/ward.yaml").read_bytes())
    unit = SimulatedTerminal(flash=NEW)
    result = page(unit, "900", "Bed 4\tnow")
    assert (result.code, unit.pages) == (0, [("900", "Bed 4\tnow")])
    assert "(Porter) will not see" in result.out


def test_a_unit_that_misses_the_first_return(page):
    unit = SimulatedTerminal()
    at_line(unit, "", lambda *_: "")
    assert (page(unit).code, unit.lines[:2]) == (0, ["", ""])


@pytest.mark.parametrize("naks", ["log_on_naks", "block_naks"])
def test_nak_is_retried_twice(page, naks):
    unit = SimulatedTerminal(answers_each_block=True, **{naks: 2})
    assert (page(unit).code, unit.pages) == (0, [("2", "Test")])
    unit = SimulatedTerminal(answers_each_block=True, **{naks: 99})
    result = page(unit)
    assert "[page-refused]" in result.err and "no page was sent" in result.err
    assert (vars(unit)[naks], unit.pages, unit.lines[-1]) == (96, [], EOT)


@both_taps
def test_rs_for_a_pager_that_the_unit_lacks(page, standard):
    unit = SimulatedTerminal(flash=OLD, answers_each_block=standard)
    result = page(unit, "3", "1")
    assert result.code == 1 and "(RS)" in result.err and "no page was sent" in result.err
    assert unit.lines[-1] == EOT


@pytest.mark.parametrize(
    ("line", "state"), [(f"{ESC}PG1", "no page"), (STX, "unknown"), (EOT, "unknown")], ids=repr
)
@pytest.mark.parametrize("hangs_up", [False, True])
def test_a_session_that_breaks_off(page, line, state, hangs_up):
    unit = SimulatedTerminal()
    at_line(unit, line, lambda *_: go_dead(unit) + f"{ESC}{EOT}\r" * hangs_up)
    result = page(unit)
    assert result.code == 1 and state in result.err
    assert ("[page-refused]" if hangs_up else "[no-answer]") in result.err


def test_a_lost_ack_does_not_page_twice(page):
    unit = SimulatedTerminal(answers_each_block=True)
    at_line(unit, STX, lambda line, answer: answer(line)[1:])
    assert (page(unit).code, len(unit.pages)) == (0, 1)


def test_an_ack_is_enough(page):
    unit = SimulatedTerminal(answers_each_block=True)
    at_line(unit, EOT, lambda *_: "")
    assert page(unit).code == 0


def test_xoff_before_the_block(page):
    unit = SimulatedTerminal()
    at_line(unit, f"{ESC}PG1", lambda line, answer: XOFF + answer(line))
    result = page(unit)
    assert "[held-off]" in result.err and "no page was sent" in result.err and not unit.pages


@pytest.mark.parametrize(
    ("protocol", "pager", "message", "options"),
    [
        ("comp2", "2", "Test", "--panel-port 2"),
        ("comp2", "4", "", "--panel-port 2"),
        ("comp1", "0", "Test", "--protocol comp1"),
    ],
)
def test_comp(page, protocol, pager, message, options):
    unit = SimulatedTerminal(protocol=protocol)
    assert (page(unit, pager, message, *options.split()).code, unit.pages) == (
        0,
        [(pager, message)],
    )
    go_dead(unit)
    assert "[no-answer]" in page(unit, pager, message, *options.split()).err


@pytest.mark.parametrize(
    ("pager", "message", "protocol", "rule"),
    [
        ("3", "HELLO", "tap", "bad-character"),
        ("4", "1", "tap", "bad-character"),
        ("2", "Grüße", "tap", "bad-character"),
        ("2", "a\r3", "comp2", "bad-character"),
        ("2", "z" * 247, "tap", "too-long"),
        ("2", "z" * 251, "comp2", "too-long"),
        ("5", "Test", "tap", "not-pageable"),
        ("6", "Test", "tap", "not-pageable"),
        ("2", "Test", "comp1", "not-pageable"),
        ("77", "Test", "tap", "undefined-reference"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_what_would_not_arrive_is_not_sent(page, pager, message, protocol, rule):
    unit = SimulatedTerminal()
    result = page(unit, pager, message, "--protocol", protocol)
    assert (result.code, unit.lines) == (1, []) and f"[{rule}]" in result.err
