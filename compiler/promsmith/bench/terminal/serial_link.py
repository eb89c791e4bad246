"""A serial line that obeys XON and XOFF, and has a time limit on every wait."""

from __future__ import annotations

import math
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import serial

from promsmith.diagnostics import InputError, Rule
from promsmith.kit.paging.serial_port import Port
from promsmith.prose import counted

BAD_PORT = Rule("bad-port", "A serial port cannot be opened.", allowable=False)
LINE_LOST = Rule("line-lost", "A serial port was disconnected while in use.", allowable=False)
NO_ANSWER = Rule("no-answer", "The unit does not answer.", allowable=False)
GARBLED = Rule("garbled", "The data from the unit does not follow the protocol.", allowable=False)
HELD_OFF = Rule("held-off", "The unit sent XOFF and no XON followed.", allowable=False)

XON, XOFF = "\x11", "\x13"

_SLOWEST_CHARACTER = 12 / 300
"""Seconds. Behind a network adapter the line may be slower than the port's settings say."""
_BURST = 8
"""Characters that are sent between two checks for XOFF."""
_LONGEST_WRITE = 1
"""Seconds of line time in one write."""
_MOST_UNREAD = 1000
_NOISE = re.compile(r"[^ -~\t\r\n\0\x02-\x04\x06\x15\x1b\x1e]")
"""Neither text nor one of TAP's control characters."""
_CONTROLS = re.compile(r"[\0-\x1f]")

if sys.platform == "win32":
    _PORT_FAULTS: tuple[type[Exception], ...] = (OSError, ValueError)
else:
    import termios

    _PORT_FAULTS = (OSError, ValueError, termios.error)
_OPENING_FAULTS: tuple[type[Exception], ...] = (*_PORT_FAULTS, re.error)


@dataclass(frozen=True)
class Timing:
    """The waits, in seconds.

    The waits for any one failure add up to less than 15, or 25 over TAP.
    """

    answer: float = 5
    tap_answer: float = 10
    """TAP 1.8's t3."""
    page: float = 120
    """For all of a page's tries together."""
    dump_start: float = 4
    hold: float = 10
    """For flow control to allow sending again."""
    repeat: float = 2
    """Between TAP's calls for attention."""
    cleanup: float = 3
    """For leaving the unit in a clean state after an error."""
    quiet: float = 0.25
    """The silence that shows that the unit has finished sending."""
    poll: float = 0.02
    clock: Callable[[], float] = time.monotonic


TIMING = Timing()


@contextmanager
def connected(url: str, port: Port) -> Iterator[Link]:
    """Open a port for the length of the block, or raise `InputError`."""
    options: dict[str, Any] = _options(port) | {"timeout": TIMING.poll, "exclusive": True}
    if not url.lower().startswith("rfc2217:"):  # rfc2217 accepts only its own time limit
        options["write_timeout"] = TIMING.answer
    try:
        device = serial.serial_for_url(url, **options)
    except _OPENING_FAULTS as error:
        help = "check the port's name and permissions, and that no other program has it open"
        raise InputError(BAD_PORT, f"cannot open {url}: {_reason(error)}", help) from None
    link = Link(device, port, TIMING)
    try:
        yield link
    finally:
        link.close()


def _options(port: Port) -> dict[str, Any]:
    # XON and XOFF are not left to the driver, which would hide why nothing is sent.
    return {
        "baudrate": port.baud,
        "bytesize": port.data_bits,
        "parity": port.parity[0].upper(),
        "stopbits": port.stop_bits,
        "rtscts": port.flow == "rts-cts",
    }


def _reason(error: Exception) -> str:
    number = error.args[0] if error.args else None
    return os.strerror(number).lower() if isinstance(number, int) else str(error)


@contextmanager
def _port_faults() -> Iterator[None]:
    try:
        yield
    except _PORT_FAULTS as error:
        message = f"the connection is lost: {_reason(error)}"
        raise InputError(LINE_LOST, message, "check the cable and its adapter") from None


class Link:
    """An open serial line. Its errors never quote received data, which may echo a password."""

    def __init__(self, device: serial.Serial, port: Port, timing: Timing) -> None:
        self.port, self.timing = port, timing
        self._device, self._now = device, timing.clock
        self._heard = ""
        self._last_sent = ""
        self._sent_by = -math.inf
        """When the last character will have left the port."""
        self._held_since: float | None = None
        self._cutoff = math.inf

    def switch_to(self, port: Port) -> None:
        with _port_faults():
            self._device.apply_settings(_options(port))
        self.port, self._heard, self._held_since = port, "", None

    @contextmanager
    def limited(self, seconds: float, characters: int = 0) -> Iterator[None]:
        """End all waits in the block within `seconds`, plus the time that `characters` take."""
        before = self._cutoff
        self._cutoff = min(before, self._now() + seconds + self._time_for(characters))
        try:
            yield
        finally:
            self._cutoff = before

    def send(self, text: str) -> None:
        self._last_sent = text
        is_paced = self.port.flow == "xon-xoff"
        # On Windows a write waits until it is sent, so each piece must fit the write timeout.
        step = _BURST if is_paced else math.ceil(_LONGEST_WRITE / self._time_for(1))
        for start in range(0, len(text), step):
            while is_paced and start and self._is_before(self._sent_by):
                self._listen()
            self.wait_for_xon()
            piece = text[start : start + step]
            sent_by = self.idle_at() + self._time_for(len(piece))
            with _port_faults():
                self._device.write(piece.encode("ascii"))
            self._sent_by = sent_by

    def idle_at(self) -> float:
        """Return the time now, or else when the last character will have left the port."""
        return max(self._now(), self._sent_by)

    def wait_for_xon(self) -> None:
        """Wait until the unit sends XON, if it has sent XOFF."""
        self._listen(wait=False)
        if self._held_since is None:
            return
        give_up = self._held_since + self.timing.hold
        while self._held_since is not None:
            if not self._is_before(give_up):
                raise self.failure("an answer")
            self._listen()

    def expect(
        self, pattern: re.Pattern[str], seconds: float | None = None, length: int = 10
    ) -> re.Match[str] | None:
        """Consume the input up to the end of the match, or return None after `seconds`.

        The time that a slow line takes for the echo and for an answer of up to `length` characters
        does not count, and flow control may extend the wait to `timing.hold`. Noise does not
        extend the wait.
        """
        start = self.idle_at()
        timeout = self.timing.answer if seconds is None else seconds
        if seconds is None and self.port.flow == "rts-cts":  # here we cannot see a hold
            timeout = self.timing.hold
        extended = start
        while not (found := pattern.search(self._heard)):
            if self._is_held():
                extended = min(self._now() + timeout, start + self.timing.hold)
            due = start + timeout + self._useful_characters(length) * _SLOWEST_CHARACTER
            if len(self._heard) > _MOST_UNREAD or not self._is_before(max(due, extended)):
                return None
            self._listen()
        self._heard = self._heard[found.end() :]
        self._sent_by = min(self._sent_by, self._now())  # an answer shows that all was sent
        return found

    def take(self) -> str:
        """Return the input that `expect` has not consumed."""
        self._listen(wait=False)
        heard, self._heard = self._heard, ""
        return heard

    def settle(self) -> str:
        """Wait a limited time for the line to become quiet, and then call `take`."""
        quiet = self.timing.quiet + self._time_for(2)
        with self.limited(4 * quiet):
            due = self._now() + quiet
            while self._is_before(due):
                if self._listen():
                    due = self._now() + quiet
        return self.take()

    @property
    def only_echoes(self) -> bool:
        """Tell whether the unread input is only an echo, as from a port that is set to COMP."""
        heard, sent = (_CONTROLS.sub("", text) for text in (self._heard, self._last_sent))
        return heard == sent and bool(sent or self._last_sent in self._heard)

    def failure(self, awaited: str) -> InputError:
        """Return why `expect` found nothing."""
        echo = self._last_sent.strip()
        settings = f"the unit's port must be set to {self.port}"
        unexpected = self._heard.replace(echo, "").strip()
        if self._is_held():
            message = "the unit sent XOFF, and no XON has followed"
            help = "wait until the unit has sent its queued pages, and try again"
            return InputError(HELD_OFF, message, help)
        if self.only_echoes:
            message = f"the unit only echoes, and does not send {awaited}"
            help = "check that the unit's port is set to TAP; on COMP1, pager 0 may have been paged"
            return InputError(NO_ANSWER, message, help)
        if unexpected:
            message = f"{counted(len(unexpected), 'character')} came instead of {awaited}"
            return InputError(GARBLED, message, f"check the cable and the baud rate; {settings}")
        help = f"check the cable and the power; {settings}"
        message = f"the line is silent: the unit does not send {awaited}"
        return InputError(NO_ANSWER, message, help)

    def close(self) -> None:
        with suppress(*_PORT_FAULTS):
            # Otherwise a driver waits half a minute for the data that flow control holds back.
            give_up = min(self._sent_by, self._now() + 1) + self.timing.poll
            while self._unsent() and self._now() < give_up:
                time.sleep(self.timing.poll)
            if self._unsent():
                self._device.reset_output_buffer()
        with suppress(*_PORT_FAULTS):
            self._device.close()

    def _unsent(self) -> int:
        return getattr(self._device, "out_waiting", 0)  # a network port has no such count

    def _is_held(self) -> bool:
        """Tell whether the unit has sent XOFF.

        An XOFF among noise does not count, since a wrong baud rate can produce one.
        """
        return self._held_since is not None and not _NOISE.search(self._heard)

    def _useful_characters(self, length: int) -> int:
        text = _NOISE.split(self._heard, maxsplit=1)[0]
        echoed = takewhile(bool, map(str.__eq__, text.lstrip(), self._last_sent.lstrip()))
        return min(len(text), sum(echoed) + length)

    def _time_for(self, characters: int) -> float:
        bits = 1 + self.port.data_bits + (self.port.parity != "none") + self.port.stop_bits
        return characters * bits / self.port.baud

    def _is_before(self, deadline: float) -> bool:
        return self._now() < min(deadline, self._cutoff)

    def _listen(self, wait: bool = True) -> bool:
        """Read from the port, and tell whether anything was received."""
        with _port_faults():
            data = self._device.read(1) if wait or self._device.in_waiting else b""
        # Data received before an error still counts. The next read raises the error again.
        with suppress(*_PORT_FAULTS):
            while data and len(data) < 4096 and (waiting := self._device.in_waiting):
                data += self._device.read(waiting)
        text = data.decode("latin-1")
        if text.rfind(XON) > text.rfind(XOFF):
            self._held_since = None
        elif XOFF in text and (XON in text or self._held_since is None):
            self._held_since = self._now()
        self._heard += text.replace(XON, "").replace(XOFF, "")
        return bool(data)
