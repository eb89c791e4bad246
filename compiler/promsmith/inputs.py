"""Records every file that a command reads, so that no input is overwritten."""

import os
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AnyPath = str | os.PathLike[str]


class _Inputs:
    def __init__(self) -> None:
        self.opened: list[str] = []
        self._identities: set[Hashable] = set()

    def __contains__(self, path: _AnyPath) -> bool:
        if (identity := _identity(path)) is None:
            return False
        # Most outputs are new files, so the inputs are looked up only when an output exists.
        while self.opened:
            self._identities.add(_identity(self.opened.pop()))
        return identity in self._identities


_current: ContextVar[_Inputs | None] = ContextVar("inputs", default=None)


def _identity(path: _AnyPath) -> Hashable:
    """Return a value that is the same for every path and link to a file, or None."""
    try:
        # A path may go through a folder that does not exist yet, as in `new/../site.yaml`.
        found = path if os.path.exists(path) else os.path.realpath(path)  # noqa: PTH110
        status = os.stat(found)  # noqa: PTH116 (pathlib would slow every command's start)
    except (OSError, ValueError):
        return None
    # Some file systems do not number their files.
    if not status.st_ino:
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Remember the inputs that are noted in this block."""
    token = _current.set(_current.get() or _Inputs())
    try:
        yield
    finally:
        _current.reset(token)


def note_input(path: _AnyPath) -> None:
    if (inputs := _current.get()) is not None:
        inputs.opened.append(os.fspath(path))


def is_input(path: _AnyPath) -> bool:
    inputs = _current.get()
    return inputs is not None and path in inputs
