"""Finds the file that the user probably meant, when a file does not exist."""

import re
from pathlib import Path


def misnamed(wanted: Path) -> str:
    """Return the name of a file that differs only in case, in `.yml`, or by an added `.txt`."""
    try:
        names = sorted(path.name for path in wanted.parent.iterdir() if path.name != wanted.name)
    except OSError:
        return ""
    return next((name for name in names if _plain(name) == _plain(wanted.name)), "")


def _plain(name: str) -> str:
    return re.sub(r"(\.ya?ml)+$", ".yaml", name.lower().removesuffix(".txt"))
