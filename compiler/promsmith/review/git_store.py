"""Runs git, and reads one repository's stored trees and files, including those in Git LFS.

Nothing here uses the network.
"""

import hashlib
import os
import re
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from promsmith import limits
from promsmith.diagnostics import BAD_FILE, InputError, whole_file

FOLDER, LINK, SUBMODULE = "040000", "120000", "160000"
"""The git file modes for entries that are not plain files."""

_LFS_POINTER = re.compile(rb"version \S+\s+oid sha256:([0-9a-f]{64})\s+size (\d{1,18})\s*")
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
"""In a git hook, these name the outer repository, and would hide a submodule."""


@dataclass(frozen=True)
class TreeEntry:
    store: "Store"
    mode: str
    object: str


class Store:
    """One repository, which may be a submodule. Its methods raise `InputError`."""

    def __init__(self, root: Path, options: tuple[str, ...] = (), is_submodule: bool = False):
        self.root, self._is_submodule = root, is_submodule
        self._options = options or ("-C", str(root))

    def git(self, *arguments: str, question: str = "") -> bytes:
        hidden = _HOOK_VARIABLES if self._is_submodule else ()
        try:
            done = subprocess.run(
                ["git", *self._options, *arguments],
                input=os.fsencode(question),
                env={name: value for name, value in os.environ.items() if name not in hidden},
                capture_output=True,
                check=False,
            )
        except (OSError, ValueError):
            raise InputError(
                BAD_FILE,
                "git cannot be run",
                "install git, or compare two sites with 'diff OLD NEW'",
            ) from None
        if done.returncode:
            raise self._failure(done.stderr.decode(errors="replace").strip())
        return done.stdout

    def _failure(self, stderr: str) -> InputError:
        reason = stderr.partition("\n")[0]
        help = "to compare with a revision, the site must be in a git repository"
        if "safe.directory" in stderr:  # the one part of this message that git does not translate
            folders = (self.root, *self.root.parents)
            top = next(
                (folder for folder in folders if os.path.lexists(folder / ".git")), self.root
            )
            help = (
                "another user owns this repository; if you trust that user, run: "
                f"git config --global --add safe.directory {shlex.quote(top.as_posix())}"
            )
        return InputError(BAD_FILE, f"git says: {reason}", help, whole_file(str(self.root)))

    def text(self, *arguments: str) -> str:
        return os.fsdecode(self.git(*arguments)).rstrip("\n")

    def has_commit(self, revision: str) -> bool:
        answer = self.git("cat-file", "--batch-check", question=f"{revision}^{{commit}}\n")
        return answer.split()[1:2] == [b"commit"]

    def tree(self, commit: str) -> Iterator[tuple[Path, TreeEntry]]:
        """Yield each file, folder and submodule of a commit, with its path in the work tree."""
        for path, (mode, _, name) in self._listing("ls-tree", "-rtz", "--full-tree", commit):
            yield path, TreeEntry(self, mode, name)

    def staged_submodules(self) -> dict[Path, str]:
        """Return the commit that the index records for each submodule."""
        listing = self._listing("ls-files", "--stage", "-z")
        return {path: commit for path, (mode, commit, _) in listing if mode == SUBMODULE}

    def _listing(self, *arguments: str) -> Iterator[tuple[Path, list[str]]]:
        for line in filter(None, os.fsdecode(self.git(*arguments)).split("\0")):
            facts, _, name = line.partition("\t")
            yield self.root / name, facts.split()

    def submodule_stores(self, folder: Path, commit: str) -> Iterator["Store"]:
        """Yield the repositories that may hold a submodule of this commit."""
        if checkout := checkout_at(folder):
            yield checkout
        # git keeps a submodule's history here even after it is moved or removed.
        for name in self._submodule_names(folder, commit):
            kept = self._git_folder("--git-dir") / "modules" / name
            if ".." not in Path(name).parts and not Path(name).anchor and kept.is_dir():
                yield Store(folder, (f"--git-dir={kept}", "--work-tree=."), is_submodule=True)

    def _submodule_names(self, folder: Path, commit: str) -> Iterator[str]:
        with suppress(InputError):  # the commit has no .gitmodules
            settings = self.text("config", "--blob", f"{commit}:.gitmodules", "--list", "-z")
            for name, path in re.findall(r"submodule\.([^\0\n]+)\.path\n([^\0]+)", settings):
                if self.root / path == folder:
                    yield name

    def _git_folder(self, option: str) -> Path:
        return self.root / self.text("rev-parse", option)

    def contents(self, entry: TreeEntry, name: str) -> bytes:
        limits.size_of_file(name).enforce(
            int(self.text("cat-file", "-s", entry.object)), whole_file(name)
        )
        return self.git("cat-file", "blob", entry.object)

    def lfs_contents(self, pointer: bytes, path: Path, name: str) -> bytes | None:
        """Return the contents that an LFS pointer refers to, if they are on this computer."""
        if not (found := _LFS_POINTER.fullmatch(pointer)):
            return None
        checksum, size = found[1].decode(), int(found[2])
        limits.size_of_file(name).enforce(size, whole_file(name))
        storage = self.text("config", "--default", "lfs", "--get", "lfs.storage")
        objects = self._git_folder("--git-common-dir") / storage / "objects"
        for file in (objects / checksum[:2] / checksum[2:4] / checksum, path):
            with suppress(OSError):
                if file.is_file() and file.stat().st_size == size:
                    data = file.read_bytes()
                    if hashlib.sha256(data).hexdigest() == checksum:
                        return data
        return None


def checkout_at(folder: Path) -> Store | None:
    """Return the submodule that is checked out in a folder, if there is one."""
    return Store(folder, is_submodule=True) if os.path.lexists(folder / ".git") else None
