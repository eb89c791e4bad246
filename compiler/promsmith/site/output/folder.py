"""Replaces a build's files in the output folder, and touches no others.

Every command writes through this module, which refuses to replace or delete one of its inputs.

Everything is first written into a staging folder, so a full disk or an interrupt leaves the old
output as it was. Then the old files are moved aside and the new ones moved in, the manifest last.
If a move fails, as it does on Windows for a file that another program has open, all moves are
undone. A kill between two moves leaves no manifest, but a journal from which the next build repairs
the folder.
"""

import errno
import json
import os
import shutil
import signal
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from promsmith.diagnostics import BAD_FILE, InputError, whole_file
from promsmith.inputs import is_input
from promsmith.source.files import File
from promsmith.source.formats import LATER_FORMAT

MANIFEST = "manifest.json"
MANIFEST_FORMAT = 1
STAGING = ".promsmith-staging"
JOURNAL = ".promsmith-journal"
_OLD = ".old"
"""The folder, within the staging folder, to which the replaced files are moved."""


def replace_files(folder: Path, files: Iterable[File]) -> list[Path]:
    """Replace a build's files, of which the manifest is last, or raise `InputError`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            for path in (folder / JOURNAL, folder / MANIFEST, *(folder / STAGING).rglob("*")):
                _refuse_input(path)
            try:
                return _replace(folder, files)
            finally:
                shutil.rmtree(folder / STAGING, ignore_errors=True)
    except OSError as error:
        raise unwritable(folder, error) from None


def unwritable(path: Path, error: OSError) -> InputError:
    message = f"cannot write here: {(error.strerror or str(error)).lower()}"
    help = "check the path, or choose another place"
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        help = "free some disk space, or choose another place"
    elif isinstance(error, PermissionError):
        help = "if another program has the file open, close it; otherwise check the permissions"
    return InputError(BAD_FILE, message, help, whole_file(str(path)))


def _replace(folder: Path, files: Iterable[File]) -> list[Path]:
    listed, staging = _earlier_outputs(folder), folder / STAGING
    # A file from an earlier build that the site now reads, such as a `base`, must be kept.
    earlier = {name for name in listed if not is_input(folder / name)}
    shutil.rmtree(staging, ignore_errors=True)
    (staging / _OLD).mkdir(parents=True)
    by_lower_case = {name.lower(): name for name in earlier}
    names, replaced = [], [MANIFEST, *sorted(earlier)]
    final = f"{folder}{os.sep}"  # a fleet has thousands of files, and pathlib is slow
    for name, data in files:
        if name not in earlier and name != MANIFEST and os.path.lexists(final + name):
            _refuse_input(folder / name)
            if not _is_same_file(folder, name, by_lower_case.get(name.lower())):
                _refuse_to_overwrite(folder / name, data)
                replaced.append(name)
        (staging / name).write_bytes(data)
        names.append(name)
    (staging / JOURNAL).write_text(json.dumps(sorted({*earlier, *names})), "utf-8")
    with _uninterrupted():
        _swap(folder, replaced, names)
    return [folder / name for name in names]


def _is_same_file(folder: Path, name: str, other: str | None) -> bool:
    """Tell whether two names are one file, as `van` and `Van` are on Windows and macOS."""
    with suppress(OSError):
        return other is not None and (folder / name).samefile(folder / other)
    return False


def _swap(folder: Path, old_names: list[str], new_names: list[str]) -> None:
    """Move the old files aside and the staged files in, or leave the folder as it was."""
    final, staged = f"{folder}{os.sep}", f"{folder / STAGING}{os.sep}"
    aside = f"{staged}{_OLD}{os.sep}"
    moves = [(name, final, aside) for name in dict.fromkeys(old_names) if _is_movable(final + name)]
    moves += [(name, staged, final) for name in new_names]
    was_whole = not (folder / JOURNAL).exists()
    (folder / STAGING / JOURNAL).replace(folder / JOURNAL)
    done: list[tuple[str, str, str]] = []
    for name, source, target in moves:
        try:
            os.replace(source + name, target + name)  # noqa: PTH105
        except OSError as error:
            if isinstance(error, FileNotFoundError) and source == final:
                continue  # it has been moved already, under a name that differs only in case
            for moved, origin, place in reversed(done):
                os.rename(place + moved, origin + moved)  # noqa: PTH104
            if was_whole:
                (folder / JOURNAL).unlink()
            raise unwritable(folder / name, error) from None
        done.append((name, source, target))
    (folder / JOURNAL).unlink()


def _is_movable(path: str) -> bool:
    """Tell whether a file is there. A folder that has taken its name belongs to the user."""
    try:
        return not stat.S_ISDIR(os.lstat(path).st_mode)
    except FileNotFoundError:
        return False


def _refuse_to_overwrite(path: Path, data: bytes) -> None:
    """Refuse to replace a file that no build wrote. It may be the only dump of a radio."""
    if path.exists() and not _has_contents(path, data):
        raise already_there(
            path, "this file is not from a build; move it, or build into another folder"
        )


def _has_contents(path: Path, data: bytes) -> bool:
    return path.is_file() and path.read_bytes() == data


def _refuse_input(path: Path) -> None:
    if is_input(path):
        message = "this file is an input, and the output would destroy it"
        help = "write somewhere else; the file has not been changed"
        raise InputError(BAD_FILE, message, help, whole_file(str(path)))


def _earlier_outputs(folder: Path) -> set[str]:
    """Return what earlier builds have put here."""
    names: list[str] = []
    with suppress(FileNotFoundError, ValueError, TypeError):
        names += json.loads((folder / JOURNAL).read_bytes())
    at = whole_file(str(folder / MANIFEST))
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        is_later = manifest["format"] > MANIFEST_FORMAT
        names += manifest["files"].keys()
    except FileNotFoundError:
        is_later = False
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        message = (
            "promsmith did not write this manifest, so it cannot tell which files are from an "
            "old build"
        )
        raise InputError(BAD_FILE, message, "empty the folder, or build into another", at) from None
    if is_later:
        raise InputError(
            LATER_FORMAT, "a newer version of promsmith made this folder", "upgrade promsmith", at
        )
    return {name for name in names if _is_plain(name)}


def _is_plain(name: object) -> bool:
    return (
        isinstance(name, str)
        and name.isprintable()
        and name[:1].isalnum()
        and Path(name).name == name
    )


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Lock the folder, so that two builds into it take turns."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network file systems have no locks
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(
        signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    )
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def check_writable(path: Path) -> None:
    """Raise `InputError` for a path that `write_file` must not replace."""
    real = Path(os.path.realpath(path))
    with suppress(OSError):  # writing will hit the same fault, and report it
        if real.is_dir() or (path.exists() and not path.is_file()):
            what = "a folder" if real.is_dir() else "not a regular file"
            help = "give the name of the file to write"
            raise InputError(
                BAD_FILE, f"cannot write here: this is {what}", help, whole_file(str(path))
            )
    _refuse_input(path)


def write_file(path: Path, data: bytes) -> None:
    """Write one file completely or not at all, or raise `InputError`."""
    try:
        if is_input(path) and _has_contents(path, data):
            return
        check_writable(path)
        partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None


def already_there(path: Path, help: str = "choose another name") -> InputError:
    return InputError(BAD_FILE, "this file already exists", help, whole_file(str(path)))
