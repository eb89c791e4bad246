"""Adds the state of the device to every error that stops a job at the bench."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from promsmith.diagnostics import Diagnostic, InputError, Location, Rule

INTERRUPTED = Rule("interrupted", "Ctrl-C or a signal ended a job at the bench.", allowable=False)
NOT_CONFIRMED = Rule("not-confirmed", "The operator did not agree to the change.", allowable=False)
WRONG_DEVICE = Rule("wrong-device", "The device cannot be loaded in this way.", allowable=False)


@dataclass
class Status:
    """A device's state. It is updated *before* each step, so it is true at any moment."""

    device: str
    advice: tuple[str, ...] = ()


class StoppedError(InputError):
    def __init__(self, cause: InputError, status: Status) -> None:
        super().__init__(cause.rule, cause.message, cause.help, cause.at)
        self.status = status

    def diagnostic(self, fallback: Location | None = None) -> Diagnostic:
        notes = (self.status.device, *self.status.advice)
        return replace(super().diagnostic(fallback), notes=notes)


@contextmanager
def watched(device: str) -> Iterator[Status]:
    """Add the status to every error in the block, and turn an interrupt into an error."""
    status = Status(device)
    try:
        with _signals_interrupting():
            yield status
    except KeyboardInterrupt:
        cause = InputError(INTERRUPTED, "interrupted", "run the command again when you are ready")
        raise StoppedError(cause, status) from None
    except InputError as cause:
        raise StoppedError(cause, status) from None


@contextmanager
def _signals_interrupting() -> Iterator[None]:
    """Treat a kill or a closed window like Ctrl-C. A signal that `nohup` ignores stays ignored."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    known = [getattr(signal, name) for name in names if hasattr(signal, name)]
    fatal = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
