"""Replaces a build's files in the output folder, and touches no others.

Every command writes through this module, which refuses to replace or delete one of its inputs.

Everything is first written into a staging folder, so a full disk or an interrupt leaves the old
output as it was. Then the files are renamed into place, the manifest last. A kill between two
renames leaves the folder without a manifest, and with a journal from which the next build mends it.
"""

import json
import os
import shutil
import signal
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
    return InputError(
        BAD_FILE, message, "make room, or choose another place", whole_file(str(path))
    )


def _replace(folder: Path, files: Iterable[File]) -> list[Path]:
    listed, staging = _ours(folder), folder / STAGING
    # What a build once wrote and the site now reads, as its `base` say, is the site's.
    earlier = {name for name in listed if not is_input(folder / name)}
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir()
    names = []
    # These are plain strings, since a fleet has thousands of files and pathlib is slow.
    staged, final = f"{staging}{os.sep}", f"{folder}{os.sep}"
    for name, data in files:
        if name not in earlier and name != MANIFEST and os.path.lexists(final + name):
            _refuse_input(folder / name)
            _refuse_to_overwrite(folder / name, data)
        (staging / name).write_bytes(data)
        names.append(name)
    (staging / JOURNAL).write_text(json.dumps(sorted({*earlier, *names})), "utf-8")
    with _uninterrupted():
        (staging / JOURNAL).replace(folder / JOURNAL)
        for name in (MANIFEST, *earlier.difference(names)):
            if not (folder / name).is_dir():
                (folder / name).unlink(missing_ok=True)
        for name in names:
            os.replace(staged + name, final + name)  # noqa: PTH105
        (folder / JOURNAL).unlink()
    return [folder / name for name in names]


def _refuse_to_overwrite(path: Path, data: bytes) -> None:
    """Refuse to replace a stranger's file, which may be the only dump of a radio."""
    if path.exists() and not _holds(path, data):
        raise already_there(path, "no build has written it; move it, or build into another folder")


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.read_bytes() == data


def _refuse_input(path: Path) -> None:
    if is_input(path):
        message = "this file is an input, and the output would destroy it"
        help = "write somewhere else; the file is as it was"
        raise InputError(BAD_FILE, message, help, whole_file(str(path)))


def _ours(folder: Path) -> set[str]:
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
            "this is not a manifest that promsmith wrote, so it cannot tell which files are stale"
        )
        raise InputError(BAD_FILE, message, "empty the folder, or build into another", at) from None
    if is_later:
        raise InputError(
            LATER_FORMAT, "a later promsmith made this folder", "upgrade promsmith", at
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
    with suppress(OSError):  # writing will meet the same fault, and report it
        if real.is_dir() or (path.exists() and not path.is_file()):
            what = "a folder" if real.is_dir() else "not a regular file"
            help = "give the name of the file to write"
            raise InputError(
                BAD_FILE, f"cannot write here: this is {what}", help, whole_file(str(path))
            )
    _refuse_input(path)


def write_file(path: Path, data: bytes) -> None:
    """Write one file, whole or not at all, or raise `InputError`."""
    try:
        if is_input(path) and _holds(path, data):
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
    return InputError(BAD_FILE, "this file exists already", help, whole_file(str(path)))
