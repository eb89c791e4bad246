"""Reads a site's files. A site can read only the files of its own repository."""

import os
import stat
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from promsmith import limits
from promsmith.diagnostics import BAD_FILE, InputError, Location, Rule, whole_file
from promsmith.inputs import note_input
from promsmith.prose import quoted
from promsmith.source.misnamed import misnamed
from promsmith.source.placeholders import is_lfs_pointer, lfs_not_fetched, refuse_empty_submodule

OUTSIDE_REPO = Rule("outside-repo", "A path leads out of the site's repository.", allowable=False)
SITE_FILE = "site.yaml"


class File(NamedTuple):
    name: str
    data: bytes


class Files(ABC):
    """A source of files. Names are paths as the user would type them, since messages show them."""

    @abstractmethod
    def read(self, name: str) -> bytes:
        """Return the file's bytes, or raise `InputError`."""

    def beside(self, written: str, at: Location) -> File:
        """Return the file that a site names at `at`, relative to the file that names it."""
        folder = Path(at.file.name).parent
        name = os.path.normpath(folder / written.replace("\\", "/"))
        try:
            return File(name, self.read(name))
        except InputError as error:
            raise InputError(error.rule, error.message, error.help, at) from None


class DiskFiles(Files):
    def __init__(self, site_file: Path) -> None:
        self.root = repository_of(site_file)

    def read(self, name: str) -> bytes:
        if "\0" in name or not self._is_inside(Path(os.path.realpath(name))):
            raise outside_repo(name)
        return read_file(Path(name)).data

    def _is_inside(self, path: Path) -> bool:
        # A CI checkout keeps its access token in .git/config.
        return path.is_relative_to(self.root) and ".git" not in path.relative_to(self.root).parts


class MemoryFiles(Files):
    """Files that are not written yet, such as a site that `import` is about to save."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files

    def read(self, name: str) -> bytes:
        if name not in self._files:
            raise unreadable(name, "no such file")
        return self._files[name]


def site_file_of(site: Path) -> Path:
    return site / SITE_FILE if site.is_dir() else site


def repository_of(site_file: Path) -> Path:
    """Return the root of the git work tree.

    Without git, return the folder that contains `sites/`, or else the site's own folder.
    """
    # Resolve links last. Otherwise a linked folder's target would become the repository.
    folder = Path(os.path.normpath(site_file.parent.absolute()))
    ancestors = [folder, *folder.parents]
    candidates = [path for path in ancestors if os.path.lexists(path / ".git")]
    candidates += [path.parent for path in ancestors[:2] if path.name == "sites"]
    return Path(os.path.realpath(candidates[0] if candidates else folder))


def read_file(path: Path, is_input: bool = True) -> File:
    """Read a regular file within the size limit, or raise `InputError`.

    The command may not overwrite the file afterwards. Pass `is_input=False` for a file that the
    command is updating.
    """
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise unreadable(str(path), "not a regular file")
        limits.size_of_file(path.name).enforce(status.st_size, whole_file(str(path)))
        if is_input:
            note_input(path)
        data = path.read_bytes()
    except OSError as error:
        refuse_empty_submodule(path)
        fault = read_failure(path, error)
        if isinstance(error, FileNotFoundError) and (other := misnamed(path)):
            fault.help = f"the folder has {quoted(other)}; rename that file to {quoted(path.name)}"
        raise fault from None
    if is_lfs_pointer(data):
        raise lfs_not_fetched(str(path))
    return File(str(path), data)


def read_failure(path: Path, error: OSError) -> InputError:
    return unreadable(str(path), (error.strerror or "unreadable").lower())


def unreadable(name: str, reason: str) -> InputError:
    help = "check the path; a path in a site file is relative to that file"
    return InputError(BAD_FILE, f"cannot read {name[:200]}: {reason}", help, whole_file(name))


def outside_repo(name: str) -> InputError:
    message = f"{quoted(name)} is not among the files of the site's repository"
    help = "copy the file into the repository; a symbolic link to a file outside is not allowed"
    return InputError(OUTSIDE_REPO, message, help, whole_file(name))
