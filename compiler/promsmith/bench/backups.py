"""Saves a device's old contents, without replacing any existing file."""

import os
import time
from itertools import count
from pathlib import Path

from promsmith.site.output.folder import already_there, unwritable


def save_backup(device: str, suffix: str, data: bytes, path: Path | None = None) -> Path:
    """Save a copy, by default under a new name in the current folder, or raise `InputError`."""
    path = path or _unused_name(f"{device}-backup-{time.strftime('%Y%m%d-%H%M%S')}", suffix)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o600, exist_ok=False)
    except FileExistsError:
        raise already_there(path) from None
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        with path.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # this file is about to be the only copy
    except BaseException as error:
        path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise unwritable(path, error) from None
        raise
    return path


def _unused_name(stem: str, suffix: str) -> Path:
    names = (f"{stem}-{number}{suffix}" if number > 1 else stem + suffix for number in count(1))
    return next(Path(name) for name in names if not os.path.lexists(name))
