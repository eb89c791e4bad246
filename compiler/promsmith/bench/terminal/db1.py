"""Transfers a terminal's database, line by line.

The unit saves an upload only at DONE, and only if it has refused no line. An upload usually begins
by erasing, so a DONE halfway through would leave only half of the pagers. DONE is therefore sent in
only two cases: every line has had its own OK>, or the unit was made to refuse a line on purpose.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress

from promsmith.bench.terminal.serial_link import GARBLED, Link
from promsmith.diagnostics import InputError, Location, Rule
from promsmith.kit.paging.serial_port import END, START
from promsmith.kit.paging.terminal import UploadLine

RECORD_REFUSED = Rule("record-refused", "The unit answered a line with ER>.", allowable=False)
ENDLESS_DUMP = Rule("endless-dump", "A dump is longer than any unit's database.", allowable=False)

_REQUEST = "\x1bSDB\r"
_INVALID_LINE = "ABANDON\r"
"""This is not a record, so the unit must refuse it."""

_PROMPT = re.compile("(OK|ER)>")
_DUMP_START = re.compile(rf"{START}[ ,]*[\r\n]|(?P<refused>ER>)")
# A damaged memory may put any byte into a record, so a line that begins as one is taken as it is.
_DUMP_LINE = re.compile(rf"\A[\0\r\n]*(?:{END}|(?P<record>[ -~]+| *[A-Z]+ *,[^\r\n]*)[\r\n])")
_RECORD = re.compile(r" *[A-Z]+ *(,.*)?")
_LONGEST_LINE = 450
"""A group of 75, with a space after each comma."""
_MOST_LINES = 3000
"""A full unit has 1,033, and some firmware repeats a few."""
_MOST_REPEATS = 20
_MOST_INVALID_LINES = 3
"""Lines that are not records. More than this means noise rather than a damaged memory."""

SLOW_DOWN = "try a lower baud rate or --flow rts-cts, and set the unit's port to match"


def download(link: Link) -> bytes:
    """Fetch the lines from DB1 to DONE, with a CR after each, or raise `InputError`."""
    start = _request(link)
    if start["refused"]:  # the unit is still in an upload that was cut off
        abandon(link)
        start = _request(link)
    if start["refused"]:
        message = "the unit answers ER> to the request for its database"
        raise InputError(RECORD_REFUSED, message, "switch the unit off and on, and try again")
    lines = [START]
    seen: Counter[str] = Counter()
    invalid_lines = 0
    while record := _next_record(link, len(lines) + 1):
        lines.append(record)
        seen[record] += 1
        invalid_lines += not _RECORD.fullmatch(record)
        if invalid_lines > _MOST_INVALID_LINES:
            message = f"line {len(lines)} of the database is not a record"
            raise InputError(GARBLED, message, SLOW_DOWN)
        if len(lines) > _MOST_LINES or seen[record] > _MOST_REPEATS:
            message = f"the dump does not end: {len(lines)} lines were received, but no {END}"
            raise InputError(ENDLESS_DUMP, message, "switch the unit off and on, and try again")
    return "".join(f"{line}\r" for line in (*lines, END)).encode("latin-1")


def _request(link: Link) -> re.Match[str]:
    link.take()
    link.send(_REQUEST)
    if start := link.expect(_DUMP_START, link.timing.dump_start):
        return start
    raise link.failure("the database")


def _next_record(link: Link, number: int) -> str | None:
    line = link.expect(_DUMP_LINE, link.timing.answer, _LONGEST_LINE)
    if line is None:
        raise link.failure(f"line {number} of the database")
    return line["record"]


def send_records(
    link: Link, lines: Iterable[UploadLine], locate: Callable[[UploadLine], Location | None]
) -> None:
    """Send every line but DONE, so that nothing is saved yet, or raise `InputError`."""
    link.settle()
    for line in lines:
        _check_in_step(link.take())
        answer = exchange(link, line)
        if answer is None:
            raise link.failure(f"the answer to {line}")
        if answer != "OK":
            help = f"check the record; if it is right, the connection is noisy: {SLOW_DOWN}"
            if line.secret:
                help = "check the password"
            message = f"the unit answered ER> to {line}"
            raise InputError(RECORD_REFUSED, message, help, locate(line))
    link.wait_for_xon()
    _check_in_step(link.settle())


def _check_in_step(unexpected: str) -> None:
    """Refuse an extra answer, after which answers can no longer be matched with lines."""
    if extra := _PROMPT.search(unexpected):
        message = f"the unit sent an {extra[0]} that answers no line, so the connection is noisy"
        raise InputError(GARBLED, message, SLOW_DOWN)


def exchange(link: Link, line: UploadLine, seconds: float | None = None) -> str | None:
    """Send a line, and return OK, ER, or None for no answer."""
    # The unit may echo, and a prompt inside the echoed text does not count.
    echoed = (line.text[: found.start()] for found in _PROMPT.finditer(line.text))
    prompt = re.compile("".join(f"(?<!{re.escape(text)})" for text in echoed) + _PROMPT.pattern)
    link.send(f"{line.text}\r")
    answer = link.expect(prompt, seconds)
    return answer[1] if answer else None


def abandon(link: Link) -> bool:
    """End an upload without saving it, which frees the port for pages. Return False if that fails.

    An earlier ER> proves nothing, since it may have answered noise from before the upload began.
    So DONE follows only once the unit has refused two lines of ours in a row.
    """
    with link.limited(link.timing.cleanup, characters=60), suppress(InputError):
        link.settle()
        refusals = 0
        for _ in range(4):
            link.send(_INVALID_LINE)
            if not (answer := link.expect(_PROMPT)):
                break
            is_refused = answer[1] == "ER" and not _PROMPT.search(link.settle())
            refusals = refusals + 1 if is_refused else 0
            if refusals == 2:
                return exchange(link, UploadLine(END)) is not None
    return False
