"""Sends one page over TAP 1.8.

A page counts as sent only after an ACK to its block or `Pages Accepted`, with no sign of failure.
An ACK that comes after the log-off may be the answer to the log-off, and so proves nothing.
The block is repeated only after a NAK: after anything else, a second block could page twice.
"""

import re
from contextlib import suppress

from promsmith.bench.status import Status
from promsmith.bench.terminal.serial_link import Link
from promsmith.bench.terminal.tap_replies import (
    ACK,
    EOT,
    ESC,
    ETX,
    GO_AHEAD,
    HANG_UP,
    NAK,
    PROMPT,
    RS,
    STX,
    Conversation,
    Reply,
)
from promsmith.diagnostics import InputError, Rule

PAGE_REFUSED = Rule("page-refused", "The unit did not accept a page.", allowable=False)

NOT_SENT = "no page was sent"
MAYBE_SENT = (
    "it is unknown whether the page was sent; check the pager before you send the page again"
)
LONGEST_BLOCK = 255

_TRIES = 3
_READY = re.compile(PROMPT)


def tap_checksum(text: str) -> str:
    """Return the low 12 bits of the sum. Each nibble is added to 30H, so 11 is `;` and not `B`."""
    total = sum(map(ord, text))
    return "".join(chr(0x30 + (total >> shift & 0xF)) for shift in (8, 4, 0))


def tap_block(pager: str, message: str) -> str:
    text = f"{STX}{pager}\r{message}\r{ETX}"
    return f"{text}{tap_checksum(text)}\r"


class TapPage:
    """Sends one page, in as many sessions as its tries need."""

    def __init__(self, link: Link, pager: str, message: str, status: Status) -> None:
        self.link, self.status = link, status
        self.conversation = Conversation(link)
        self._block = tap_block(pager, message)
        self._tries_left = _TRIES

    def send(self) -> Reply:
        """Return the reply with which the unit accepts the page, or raise `InputError`."""
        with self.link.limited(self.link.timing.page, _TRIES * len(self._block)):
            reply = self._session()
            while _asks_again(reply) and self._tries_left:  # a NAK that came after the log-off
                self.status.device = NOT_SENT
                reply = self._session()
        self._judge(reply)
        return reply

    def _session(self) -> Reply:
        """Log on, offer the block and log off. Return all that followed the last block."""
        self._call_attention()
        try:
            self._log_on()
            reply = self._offer()
        except BaseException:
            with self.link.limited(self.link.timing.repeat), suppress(InputError):
                self._log_off(Reply())
            raise
        was_refused = _is_refused(reply)
        try:
            if HANG_UP not in reply.signals:
                # A block that has had its NAK gets no second answer, whatever follows.
                self._log_off(Reply() if _is_damaged(reply) else reply)
        except InputError:
            # In a session that does not end, a NAK by itself may be the answer to the log-off.
            if not (was_refused or _is_taken(reply) or RS in reply.signals or reply.says_refused):
                raise
        return reply

    def _call_attention(self) -> None:
        timing = self.link.timing
        with self.link.limited(_TRIES * timing.repeat + 1):
            for _ in range(_TRIES):
                self.link.send("\r")
                if self.link.expect(_READY, timing.repeat):
                    return
        failure = self.link.failure(f"the prompt {PROMPT}")
        if self.link.only_echoes:
            self.status.device = "this page was not sent"
        raise failure

    def _log_on(self) -> None:
        self.link.settle()
        timing, ends = self.link.timing, (GO_AHEAD, NAK, RS, HANG_UP)
        for _ in range(_TRIES):
            reply = Reply()
            self.conversation.send(f"{ESC}PG1\r")
            signal = self.conversation.listen(reply, (*ends, PROMPT), timing.tap_answer)
            if signal == PROMPT:  # this may answer an earlier CR, so wait for more
                signal = self.conversation.listen(reply, (*ends, ACK), timing.repeat) or PROMPT
            if signal == ACK:
                signal = self.conversation.listen(reply, ends, timing.tap_answer)
            if signal == GO_AHEAD:
                return
            if signal is None and not reply.says_refused:
                raise self.link.failure("the answer to the log-on")
            if signal not in (NAK, PROMPT):
                break
        help = "the unit accepts no pages at the moment; try again"
        raise InputError(PAGE_REFUSED, "the unit refused the log-on", help)

    def _offer(self) -> Reply:
        """Send the block until it is not answered with NAK. Some units answer only at the end."""
        timing, ends = self.link.timing, (ACK, NAK, RS, HANG_UP, PROMPT)
        while True:
            self.link.wait_for_xon()
            self.link.take()
            self._tries_left -= 1
            self.status.device, reply = MAYBE_SENT, Reply()
            self.conversation.send(self._block)
            try:
                signal = self.conversation.listen(reply, ends, timing.tap_answer)
            except InputError:
                if not reply.says_refused:
                    raise
                return reply  # the unit gave its reason, and dropped the line
            if signal != NAK:
                return reply
            # A NAK may be the answer to noise, and the answer to the block may follow.
            if self.conversation.listen(reply, (ACK, RS, HANG_UP), timing.quiet):
                return reply
            self.status.device = NOT_SENT
            if not self._tries_left:
                return reply

    def _log_off(self, reply: Reply) -> None:
        reply.is_logging_off = True
        self.conversation.send(f"{EOT}\r")
        if not self.conversation.listen(reply, (HANG_UP,), self.link.timing.tap_answer):
            raise self.link.failure("the end of the session")

    def _judge(self, reply: Reply) -> None:
        """Raise `InputError` unless the page is accepted, and set the status to what is known."""
        if _is_taken(reply) and not (_is_refused(reply) or reply.suggests_failure):
            self.status.device = "the unit has accepted the page"
            return
        is_sure = RS in reply.signals or (_is_refused(reply) and not _is_taken(reply))
        self.status.device = NOT_SENT if is_sure else MAYBE_SENT
        raise InputError(PAGE_REFUSED, *_complaint(reply))


def _is_damaged(reply: Reply) -> bool:
    return NAK in reply.signals and ACK not in reply.signals + reply.unsure


def _asks_again(reply: Reply) -> bool:
    return _is_damaged(reply) and HANG_UP in reply.signals and RS not in reply.signals


def _is_taken(reply: Reply) -> bool:
    # A session may end with "Pages Accepted" although its only block had a NAK, or was lost
    # when the unit went back to its prompt.
    was_lost = NAK in reply.signals + reply.unsure or reply.signals[:1] == [PROMPT]
    return ACK in reply.signals or (reply.says_accepted and not was_lost)


def _is_refused(reply: Reply) -> bool:
    return RS in reply.signals or reply.says_refused or _is_damaged(reply)


def _complaint(reply: Reply) -> tuple[str, str]:
    """Return the message and the help for a page that is not accepted."""
    if reply.says_try_later:
        return "the unit cannot deliver the page at the moment", "try again later"
    if RS in reply.signals:
        help = (
            "if the unit does not have this pager, upload the database; otherwise the message may "
            "not suit the pager"
        )
        return "the unit rejected the page (RS)", help
    if _is_damaged(reply):
        help = "the connection is noisy; try a lower baud rate"
        return "the unit received a damaged page (NAK)", help
    if _is_taken(reply) or reply.says_accepted:
        return "the unit both accepted the page and reported a failure", "see the terminal's reply"
    if reply.says_refused:
        return "the unit refused the page", "see the terminal's reply"
    if ACK in reply.unsure:
        message = "the unit's ACK came only after the log-off, so it may not be for the page"
        return message, "try again"
    return "the unit ended the session without accepting the page", "try again"
