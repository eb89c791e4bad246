"""Whatever a TAP terminal replies, `page` exits with 0 only where a page went out."""

import pytest

from tests.bench.sites import terminal
from tests.bench.terminal.cable import at_line, go_dead
from tests.bench.terminal.simulated_terminal import ACK, EOT, ESC, NAK, RS, STX, SimulatedTerminal

HANG_UP = f"{ESC}{EOT}\r"
BYE = f"PAGING EXCHANGE DISCONNECT\r{HANG_UP}"
ACCEPTED, NOT_SENT, UNKNOWN = "the unit accepted", "no page was sent", "it is unknown whether"
ECHOES = [{}, {"echoes": True}, {"echoes": True, "echoes_controls": False}]
every_echo = pytest.mark.parametrize("echo", ECHOES, ids=["no-echo", "echo", "text-echo"])


@pytest.fixture
def page(bench):
    bench.folder.write("site.yaml", terminal())

    def page(unit, message="Test", cable=None):
        cable = cable or bench.connect(unit)
        result = bench.run(cable, "page", "site.yaml", "paging", "2", "--message", message)
        assert len(unit.pages) == 1 if result.code == 0 else len(unit.pages) <= 1
        assert not (unit.pages and NOT_SENT in result.err)
        assert (ACCEPTED in result.out) == (result.code == 0)
        return result.out + result.err

    return page


@every_echo
@pytest.mark.parametrize(
    ("answer", "last_words", "is_sent", "shown"),
    [
        (f"211 Page sent\r{ACK}\r", BYE, True, (ACCEPTED, "says: 211 Page sent")),
        (f"{ACK}\r\n", f"115 Goodbye\r\n{HANG_UP}", True, (ACCEPTED, "115 Goodbye")),
        (f"214 80 characters kept\r{ACK}\r", BYE, True, (ACCEPTED, "[page-cut-short]", "80 char")),
        ("", f"Pages Accepted\r{BYE}", True, (ACCEPTED,)),
        ("", "Pages Accepted\r", True, (ACCEPTED,)),
        ("", f"Page not accepted\r{BYE}", False, (NOT_SENT, "says: Page not accepted")),
        ("", f"No Pages Accepted\r{BYE}", False, (UNKNOWN,)),
        ("", f"Invalid Page Entered\r{BYE}", False, (NOT_SENT,)),
        ("", BYE, False, (UNKNOWN,)),
        ("", BYE, True, (UNKNOWN,)),
        ("", "", True, (UNKNOWN, "[no-answer]")),
        ("", f"{NAK}\r", True, (UNKNOWN,)),
        ("211 Page sent\r", BYE, True, (UNKNOWN, "211 Page sent")),
        (HANG_UP, "", False, (UNKNOWN,)),
        ("ID=", "", True, (UNKNOWN,)),
        (f"506 Too many\r{HANG_UP}", "", False, (NOT_SENT, "506 Too many")),
        (f"512 Busy\r{RS}\r", BYE, False, (NOT_SENT, "512 Busy", "try again later")),
        ("510 No such pager\r", BYE, False, (NOT_SENT, "510 No such pager")),
        (f"511 Barred\r{ACK}\r", BYE, False, (UNKNOWN, "511 Barred")),
        (f"{ACK}\r", f"Invalid Page Entered\r\r{RS}\r{BYE}", False, (NOT_SENT,)),
        (f"{RS}\r", f"Pages Accepted\r{BYE}", False, (NOT_SENT,)),
        (f"{NAK}\r{ACK}\r", BYE, True, (ACCEPTED,)),
        (f"\xfe{ACK}\x80\r", BYE, False, (UNKNOWN,)),
        *(
            (answer, f"{ACK}\r{BYE}", False, (UNKNOWN, "only after the log-off"))
            for answer in ("", "ID=", "Pager not found\r")
        ),
        ("", f"{NAK}\r{ACK}\r{BYE}", True, (UNKNOWN,)),
        ("", f"{ACK}\rPages Accepted\r{BYE}", True, (ACCEPTED,)),
        *(
            (answer, f"Pages Accepted\r{BYE}", False, (UNKNOWN,))
            for answer in ("ID=", "Pager not found\r")
        ),
        *(
            (f"{ACK}\r", f"{words}\r{BYE}", False, (UNKNOWN, words))
            for words in ("Page rejected", "0 Pages Accepted", "QUEUE FULL", "Couldn't send")
        ),
        (f"Queued\r{ACK}\r", f"1 page sent, no errors\rThank you\r{BYE}", True, (ACCEPTED,)),
        (f"510 Ung\xfcltig\r{ACK}\r", BYE, False, (UNKNOWN, "510 Ung?ltig")),
        (f"\xfe510 \xcd\xe5\xf2\r{ACK}\r", BYE, False, (UNKNOWN,)),
        (f"\xfe\x80k\r{ACK}\r", BYE, True, (ACCEPTED,)),
    ],
    ids=ascii,
)
def test_each_reply(page, bench, echo, answer, last_words, is_sent, shown):
    unit = SimulatedTerminal(script=[(answer, last_words, is_sent)], **echo)
    cable = bench.connect(unit)
    said = page(unit, cable=cable)
    assert [text for text in shown if text not in said] == [], said
    assert cable.now < 25  # by the cable's clock, which no busy machine moves


@every_echo
@pytest.mark.parametrize(
    "message", ["Pages Accepted", "512 mg", "214", "Invalid ID= 4", "x\tPages Accepted"]
)
def test_an_echo_is_no_answer(page, echo, message):
    said = page(SimulatedTerminal(script=[("", BYE, False)], **echo), message)
    assert UNKNOWN in said and said.count("the unit says") == 1
    for standard in (False, True):
        said = page(SimulatedTerminal(answers_each_block=standard, **echo), message)
        assert ACCEPTED in said and "cut" not in said


@every_echo
@pytest.mark.parametrize("signal", [NAK, RS], ids=ascii)
def test_a_refusal_without_its_line_end_outweighs_the_last_words(page, echo, signal):
    unit = SimulatedTerminal(script=[(signal, f"Pages Accepted\r{BYE}", False)] * 3, **echo)
    assert ACCEPTED not in page(unit)


@every_echo
def test_a_refusal_in_the_words_of_the_message_is_no_echo(page, echo):
    unit = SimulatedTerminal(script=[(f"510 Illegal pager\r{ACK}\r", BYE, False)], **echo)
    assert UNKNOWN in page(unit, "got 510 Illegal pager")


@every_echo
@pytest.mark.parametrize("message", ["No beds", "Lift failed\tdo not use", "ID= not known"])
def test_bad_news_in_the_message_is_no_failure(page, echo, message):
    assert ACCEPTED in page(SimulatedTerminal(**echo), message)


@pytest.mark.parametrize("start", [STX, ""], ids=repr)
def test_an_echo_that_comes_only_after_the_log_off(page, start):
    unit = SimulatedTerminal(script=[("", f"{start}2\rPages Accepted\r\x03000\r{BYE}", False)])
    assert UNKNOWN in page(unit, "Pages Accepted")


@pytest.mark.parametrize("line", [f"{ESC}PG1", STX, EOT], ids=repr)
def test_an_answer_may_take_ten_seconds(page, bench, line):
    unit = SimulatedTerminal(answers_each_block=line != EOT)
    cable, sent_meanwhile = bench.connect(unit), []

    def slowly(line, answer):
        cable.say(answer(line), after=9.5)
        sent_meanwhile.extend((cable.now, cable.now + 9.5))
        return ""

    at_line(unit, line, slowly)
    assert ACCEPTED in page(unit, cable=cable)
    start, end = sent_meanwhile
    assert not [time for time in cable.arrivals if start < time < end]


@pytest.mark.parametrize(("seconds", "log_ons"), [(9, 1), (13, 2)])
def test_a_late_nak_is_retried(page, bench, seconds, log_ons):
    unit = SimulatedTerminal(answers_each_block=True)
    cable = bench.connect(unit)
    at_line(unit, STX, lambda *_: cable.say(f"514 Checksum\r{NAK}\r", after=seconds) or "")
    assert ACCEPTED in page(unit, cable=cable)
    assert unit.lines.count(f"{ESC}PG1") == log_ons


def test_naks_at_the_end_of_each_session_have_an_end(page):
    unit = SimulatedTerminal(script=[("", f"{NAK}\r{BYE}", False)] * 4)
    assert NOT_SENT in page(unit) and len(unit.script) == 1


def test_an_ack_to_the_log_off_does_not_undo_the_naks(page):
    unit = SimulatedTerminal(script=[(f"{NAK}\r", f"{ACK}\rPages Accepted\r{BYE}", False)] * 3)
    assert NOT_SENT in page(unit)


@pytest.mark.parametrize(("prompts", "outcome"), [(2, ACCEPTED), (3, NOT_SENT)])
def test_it_logs_on_again_when_asked(page, prompts, outcome):
    assert outcome in page(SimulatedTerminal(log_on_prompts=prompts))


def test_a_stale_prompt_does_not_log_on_twice(page):
    unit = SimulatedTerminal(answers_each_block=True)
    at_line(unit, f"{ESC}PG1", lambda line, answer: "ID=" + answer(line))
    assert ACCEPTED in page(unit) and unit.lines.count(f"{ESC}PG1") == 1


def test_a_refused_log_on_shows_the_units_words(page):
    unit = SimulatedTerminal()
    at_line(unit, f"{ESC}PG1", lambda *_: f"509 Wrong password\r{HANG_UP}")
    said = page(unit)
    assert NOT_SENT in said and "509 Wrong password" in said


@pytest.mark.parametrize(
    ("answer", "is_sent", "outcome"),
    [(f"{ACK}\r", True, ACCEPTED), ("512 Busy\r", False, NOT_SENT), ("", False, UNKNOWN)],
    ids=ascii,
)
def test_a_line_that_drops_after_the_answer(page, bench, answer, is_sent, outcome):
    unit = SimulatedTerminal(script=[(answer, "", is_sent)])
    cable = bench.connect(unit)

    def then_drop(line, answer):
        cable.babble = lambda: cable.pull() or ""
        return answer(line)

    at_line(unit, STX, then_drop)
    assert outcome in page(unit, cable=cable)


def test_endless_chatter_has_an_end(page, bench):
    unit = SimulatedTerminal()
    cable = bench.connect(unit)

    def chatter(*_):
        cable.babble = lambda: "112 Wait\r"
        return go_dead(unit)

    at_line(unit, STX, chatter)
    assert UNKNOWN in page(unit, cable=cable) and cable.now < 25


def test_a_comp1_port_may_have_paged_pager_0(bench, page):
    unit = SimulatedTerminal(protocol="comp1")
    result = bench.run(bench.connect(unit), "page", "site.yaml", "paging", "2")
    assert "pager 0 may have been paged" in result.err and NOT_SENT not in result.err
