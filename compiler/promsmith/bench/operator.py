"""How a procedure talks to the person at the bench."""

from collections.abc import Sequence
from typing import Protocol

from promsmith.diagnostics import Diagnostic
from promsmith.site.pipeline import Progress


class Operator(Protocol):
    def say(self, *lines: str) -> None: ...

    def warn(self, diagnostics: Sequence[Diagnostic]) -> None: ...

    def confirm(self, question: str) -> None:
        """Ask before a device is changed, and raise `InputError` unless the answer is yes."""

    def confirm_swap(self, question: str) -> None:
        """Ask as `confirm` does, but wait even with `--yes` if a person can change the chip."""

    def progress(self, quiet_for: float = 1.0) -> Progress: ...
