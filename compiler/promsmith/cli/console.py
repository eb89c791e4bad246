"""The terminal window, where a job at the bench shows messages and asks questions."""

import sys
from dataclasses import dataclass

from promsmith.bench.status import NOT_CONFIRMED
from promsmith.cli.messages import print_diagnostics, say
from promsmith.cli.progress import ProgressBar
from promsmith.diagnostics import InputError


@dataclass
class Console:
    yes: bool = False
    """Whether to assume yes for every question."""

    say = staticmethod(say)
    warn = staticmethod(print_diagnostics)
    progress = staticmethod(ProgressBar)

    def confirm(self, question: str) -> None:
        if not self.yes:
            _ask(question)

    def confirm_swap(self, question: str) -> None:
        if _is_attended() or not self.yes:
            _ask(question)


def _is_attended() -> bool:
    return bool(sys.stdin and sys.stdin.isatty())


def _ask(question: str) -> None:
    if not _is_attended():
        raise InputError(
            NOT_CONFIRMED, "there is no terminal to ask for confirmation", "add --yes to go ahead"
        )
    sys.stdout.flush()
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise InputError(NOT_CONFIRMED, "the answer was not yes", "answer y to go ahead")
