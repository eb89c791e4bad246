"""Keeps the record of what is in service up to date after work at the bench."""

import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from promsmith.bench.operator import Operator
from promsmith.diagnostics import InputError


@contextmanager
def updating_record(operator: Operator) -> Iterator[None]:
    """Turn an error in updating the record into a warning, since the work itself succeeded."""
    try:
        yield
    except InputError as error:
        notes = ("the record of what is in service was not updated",)
        operator.warn([replace(error.diagnostic(), severity="warning", notes=notes)])


def deployed_command(site: Path, names: Iterable[str]) -> str:
    return shlex.join(["promsmith", "deployed", site.as_posix(), *dict.fromkeys(names)])
