"""Sites as they were at a git revision, read without touching the work tree."""

import os
import subprocess
from pathlib import Path

from promsmith import limits
from promsmith.diagnostics import BAD_FILE, InputError, whole_file
from promsmith.prose import quoted
from promsmith.site.pipeline import Site, compile_site
from promsmith.source.files import SITE_FILE, Files, outside_repo, unreadable
from promsmith.source.secrets import Environment

_MAIN_BRANCHES = ("main", "master")
_LINK_MODE = "120000"


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


class Repository:
    """The git work tree around a path, which need not exist. Its methods raise `InputError`."""

    def __init__(self, path: Path) -> None:
        real = _real(path)
        self.root = next(folder for folder in (real, *real.parents) if folder.is_dir())
        self.root = _real(Path(self._text("rev-parse", "--show-toplevel")))

    def git(self, *arguments: str, question: str = "") -> bytes:
        command = ["git", "-C", str(self.root), *arguments]
        try:
            done = subprocess.run(
                command, input=os.fsencode(question), capture_output=True, check=False
            )
        except (OSError, ValueError):
            raise InputError(
                BAD_FILE, "git cannot be run", "install it, or compare two sites"
            ) from None
        if done.returncode:
            reason = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            help = "--base takes a site inside a git repository"
            raise InputError(BAD_FILE, f"git says: {reason}", help, whole_file(str(self.root)))
        return done.stdout

    def _text(self, *arguments: str) -> str:
        return os.fsdecode(self.git(*arguments)).rstrip("\n")

    def paths(self, *command: str) -> list[Path]:
        """Return the files that a git command lists, whatever letters their names have."""
        listed = self.git(command[0], "-z", *command[1:]).split(b"\0")
        return [self.root / os.fsdecode(name) for name in listed if name]

    def commit(self, revision: str) -> str:
        try:
            return self._text("rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
        except InputError:
            help = "name a branch, tag or commit; a shallow clone may have to fetch it first"
            raise InputError(BAD_FILE, f"git knows no revision {quoted(revision)}", help) from None

    def default_base(self) -> tuple[str, str]:
        """Return the main branch, and the commit at which the work tree's history left it."""
        branch = self._main_branch()
        name = branch.split("/", 2)[2]
        try:
            return name, self._text("merge-base", "HEAD", branch)
        except InputError:
            message = f"git finds no commit that HEAD and {name} share"
            help = "give --base REV; a shallow clone needs 'git fetch --unshallow' first"
            raise InputError(BAD_FILE, message, help) from None

    def _main_branch(self) -> str:
        refs = self._text("for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes")
        known = refs.split("\n")
        remotes = sorted(self._text("remote").split(), key=lambda it: it != "origin")
        places = ["refs/heads", *(f"refs/remotes/{remote}" for remote in remotes)]
        for branch in (f"{place}/{name}" for name in _MAIN_BRANCHES for place in places):
            if branch in known:
                return branch
        # A remote's default branch may be the very one under review, which would hide all of it.
        for branch in (f"{place}/HEAD" for place in places[1:]):
            if branch in known and self.commit(branch) != self.commit("HEAD"):
                return branch
        message = "there is no main branch to compare with, here or at a remote"
        raise InputError(BAD_FILE, message, "give --base REV, or fetch the main branch")


class Revision(Files):
    """One commit's files. A name is the commit and then the path, as messages should show it."""

    def __init__(self, repository: Repository, revision: str) -> None:
        self.repository, self._commit = repository, repository.commit(revision)
        self._label = f"@{self._commit[:8]}"

    def paths(self) -> list[Path]:
        """Return where each of its files would be in the work tree."""
        return self.repository.paths("ls-tree", "-r", "--name-only", self._commit)

    def has(self, file: Path) -> bool:
        return self._ask(self._name(file))[-1] != "missing"

    def place_of(self, folder: Path) -> Path:
        """Return a folder's path in the work tree, through its links as this commit has them."""
        written, root = folder.absolute(), self.repository.root
        start = next((it for it in reversed(written.parents) if _real(it) == root), None)
        place = root / os.path.normpath(written.relative_to(start)) if start else root
        is_same = ".." not in place.parts and _real(place) == _real(folder)
        return place if is_same and self._object(place, "tree") else _real(folder)

    def sites_below(self, folder: Path) -> set[Path]:
        """Return the folders below this one that hold a site, and the links to such folders."""
        if not (tree := self._object(folder, "tree")):
            return set()
        sites = set()
        for entry in filter(None, self.repository.git("ls-tree", "-rz", tree).split(b"\0")):
            facts, _, name = os.fsdecode(entry).partition("\t")
            path = folder / name
            if path.name == SITE_FILE:
                sites.add(path.parent)
            elif facts.startswith(_LINK_MODE) and self._object(path / SITE_FILE, "blob"):
                sites.add(path)
        return sites

    def _object(self, path: Path, kind: str) -> str:
        """Return git's name for what a path leads to, if that is of this kind."""
        answer = self._ask(self._name(path))
        return answer[0] if answer[1:2] == [kind] else ""

    def site(self, file: Path) -> Site:
        """Compile a site as it was, or raise `SiteError`."""
        return compile_site(self._name(file), self, Environment(), lenient=True)

    def _name(self, file: Path) -> str:
        if not file.is_relative_to(self.repository.root):
            raise outside_repo(str(file))
        return str(self._label / file.relative_to(self.repository.root))

    def _ask(self, name: str) -> list[str]:
        """Ask git for the file's object, kind and size, or why there is none."""
        first, *path = Path(name).parts or [""]
        if first != self._label or any(it in name for it in "\0\n\r"):
            raise outside_repo(name)
        question = f"{self._commit}:{'/'.join(path)}\n"
        answer = self.repository.git(
            "cat-file", "--batch-check", "--follow-symlinks", question=question
        )
        return answer.decode(errors="replace").partition("\n")[0].split()

    def read(self, name: str) -> bytes:
        answer = self._ask(name)
        if answer[0] == "symlink":
            raise outside_repo(name)
        if len(answer) != 3 or answer[1] != "blob":
            raise unreadable(name, "no such file at that revision")
        limits.FILE_SIZE.enforce(int(answer[2]), whole_file(name))
        return self.repository.git("cat-file", "blob", answer[0])
