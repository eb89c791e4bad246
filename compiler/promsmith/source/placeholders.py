"""Recognises what git leaves in place of data that it has not fetched."""

import os
import re
from contextlib import suppress
from pathlib import Path

from promsmith.diagnostics import InputError, Rule, whole_file

NOT_FETCHED = Rule(
    "not-fetched", "A git submodule or a Git LFS file has not been fetched.", allowable=False
)
UPDATE_SUBMODULES = "run 'git submodule update --init --recursive'"

_SUBMODULE_PATH = r'(?m)^\s*path\s*=\s*"?(.+?)"?\s*$'


def is_lfs_pointer(data: bytes) -> bool:
    return data.startswith(b"version https://git-lfs.github.com/spec/")


def lfs_not_fetched(name: str, help: str = "run 'git lfs pull'") -> InputError:
    message = f"{name} is stored in Git LFS, and its contents have not been fetched"
    return InputError(NOT_FETCHED, message, help, whole_file(name))


def submodule_not_fetched(folder: Path) -> InputError:
    name = shown_path(folder)
    message = f"{name} is a git submodule that has not been checked out"
    return InputError(NOT_FETCHED, message, UPDATE_SUBMODULES, whole_file(name))


def shown_path(path: Path) -> str:
    """Return a path as a user in the current folder would type it."""
    with suppress(OSError, ValueError):
        return str(path.relative_to(Path.cwd()))
    return str(path)


def refuse_empty_submodule(path: Path) -> None:
    """Raise `InputError` if a path is, or lies in, the empty folder of a submodule."""
    folder = Path(os.path.realpath(path))
    with suppress(OSError):  # the code that reads the path reports the error
        while not folder.exists() and folder != folder.parent:
            folder = folder.parent
        if folder.is_dir() and not any(folder.iterdir()) and _is_submodule(folder):
            raise submodule_not_fetched(folder)


def _is_submodule(folder: Path) -> bool:
    for parent in folder.parents:
        if (listing := parent / ".gitmodules").is_file():
            paths = re.findall(_SUBMODULE_PATH, listing.read_text("utf-8", "replace"))
            return folder.relative_to(parent).as_posix() in paths
    return False
