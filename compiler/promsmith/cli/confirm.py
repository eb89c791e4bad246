"""Asks before a device is changed."""

import sys

from promsmith.diagnostics import InputError
from promsmith.hardware.status import NOT_CONFIRMED


def confirm(question: str, yes: bool) -> None:
    """Raises `InputError` unless the answer is yes."""
    if yes:
        return
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(NOT_CONFIRMED, "there is no terminal to ask on", "add --yes to go ahead")
    sys.stdout.flush()
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise InputError(NOT_CONFIRMED, "the answer was not yes", "answer y to go ahead")
