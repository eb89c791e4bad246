"""The terminal's database transfer, line by line.

The unit saves an upload only at DONE, and only if it has refused no line. An upload usually begins
by erasing, so a DONE after half of it would leave half of the pagers. Hence DONE is sent in two
cases alone: each line has had its own OK>, or the upload has been spoilt on purpose.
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
_SPOILER = "ABANDON\r"
"""No record, so the unit must refuse it."""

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
_MOST_STRAYS = 3
"""Lines that are no record. More are noise, rather than a damaged memory."""

SLOW_DOWN = "try a lower rate or --flow rts-cts, with the unit's port set likewise"


def download(link: Link) -> bytes:
    """Fetch the lines from DB1 to DONE, with a CR after each, or raise `InputError`."""
    start = _request(link)
    if start["refused"]:  # it is still in an upload that was cut off
        abandon(link)
        start = _request(link)
    if start["refused"]:
        message = "the unit answers ER> to the request for its database"
        raise InputError(RECORD_REFUSED, message, "switch it off and on, and try again")
    lines = [START]
    seen: Counter[str] = Counter()
    strays = 0
    while record := _next_record(link, len(lines) + 1):
        lines.append(record)
        seen[record] += 1
        strays += not _RECORD.fullmatch(record)
        if strays > _MOST_STRAYS:
            raise InputError(GARBLED, f"line {len(lines)} of the database is no record", SLOW_DOWN)
        if len(lines) > _MOST_LINES or seen[record] > _MOST_REPEATS:
            message = f"the dump does not end: {len(lines)} lines have come, and no {END}"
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
            help = f"check the record; if it is right, the line is noisy: {SLOW_DOWN}"
            if line.secret:
                help = "check the password"
            message = f"the unit answered ER> to {line}"
            raise InputError(RECORD_REFUSED, message, help, locate(line))
    link.wait_for_xon()
    _check_in_step(link.settle())


def _check_in_step(unexpected: str) -> None:
    """Refuse a spare answer, after which nobody knows which line each answer belongs to."""
    if extra := _PROMPT.search(unexpected):
        message = f"the unit sent an {extra[0]} that answers no line, so the line is noisy"
        raise InputError(GARBLED, message, SLOW_DOWN)


def exchange(link: Link, line: UploadLine, seconds: float | None = None) -> str | None:
    """Send a line, and return OK, ER, or None for no answer."""
    # The unit may echo, and a prompt that is only part of the echoed text is none.
    echoed = (line.text[: it.start()] for it in _PROMPT.finditer(line.text))
    prompt = re.compile("".join(f"(?<!{re.escape(it)})" for it in echoed) + _PROMPT.pattern)
    link.send(f"{line.text}\r")
    answer = link.expect(prompt, seconds)
    return answer[1] if answer else None


def abandon(link: Link) -> bool:
    """End an upload unsaved, which frees the port for pages. Return False if that fails.

    An earlier ER> proves nothing, since it may have answered noise from before the upload began.
    So DONE follows only once the unit has refused two lines of ours in a row.
    """
    with link.limited(link.timing.farewell, characters=60), suppress(InputError):
        link.settle()
        refusals = 0
        for _ in range(4):
            link.send(_SPOILER)
            if not (answer := link.expect(_PROMPT)):
                break
            is_refused = answer[1] == "ER" and not _PROMPT.search(link.settle())
            refusals = refusals + 1 if is_refused else 0
            if refusals == 2:
                return exchange(link, UploadLine(END)) is not None
    return False
