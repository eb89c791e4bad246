"""Sites as they were at a git revision, read without touching the work tree."""

import os
from pathlib import Path

from promsmith.diagnostics import BAD_FILE, InputError, whole_file
from promsmith.prose import quoted
from promsmith.review.git_store import FOLDER, LINK, SUBMODULE, Store, TreeEntry, checkout_at
from promsmith.site.pipeline import Site, compile_site
from promsmith.source.files import SITE_FILE, Files, outside_repo, unreadable
from promsmith.source.placeholders import (
    NOT_FETCHED,
    UPDATE_SUBMODULES,
    is_lfs_pointer,
    lfs_not_fetched,
    shown_path,
    submodule_not_fetched,
)
from promsmith.source.secrets import Environment

_MAIN_BRANCHES = ("main", "master")
_MOST_LINKS = 40
"""A path with more symbolic links than this is treated as a loop."""


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


class Repository(Store):
    """The git work tree around a path, which need not exist. Its methods raise `InputError`."""

    def __init__(self, path: Path) -> None:
        real = _real(path)
        nearest = Store(next(folder for folder in (real, *real.parents) if folder.is_dir()))
        super().__init__(_real(Path(nearest.text("rev-parse", "--show-toplevel"))))

    def paths(self, *command: str) -> list[Path]:
        """Return the files that a git command lists. Their names may contain any character."""
        listed = self.git(command[0], "-z", *command[1:]).split(b"\0")
        return [self.root / os.fsdecode(name) for name in listed if name]

    def commit(self, revision: str) -> str:
        try:
            return self.text("rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
        except InputError:
            help = "name a branch, tag or commit; a shallow clone may have to fetch it first"
            raise InputError(
                BAD_FILE, f"git cannot find the revision {quoted(revision)}", help
            ) from None

    def default_base(self) -> tuple[str, str]:
        """Return the main branch, and the last commit that it shares with `HEAD`."""
        branch = self._main_branch()
        name = branch.split("/", 2)[2]
        try:
            return name, self.text("merge-base", "HEAD", branch)
        except InputError:
            message = f"git finds no commit that HEAD and {name} share"
            help = "give --base REV; a shallow clone needs 'git fetch --unshallow' first"
            raise InputError(BAD_FILE, message, help) from None

    def _main_branch(self) -> str:
        refs = self.text("for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes")
        known = refs.split("\n")
        remotes = sorted(self.text("remote").split(), key=lambda remote: remote != "origin")
        places = ["refs/heads", *(f"refs/remotes/{remote}" for remote in remotes)]
        for branch in (f"{place}/{name}" for name in _MAIN_BRANCHES for place in places):
            if branch in known:
                return branch
        # A remote's default branch may be the branch under review. The diff would then be empty.
        for branch in (f"{place}/HEAD" for place in places[1:]):
            if branch in known and self.commit(branch) != self.commit("HEAD"):
                return branch
        message = "there is no main branch to compare with, here or at a remote"
        raise InputError(BAD_FILE, message, "give --base REV, or fetch the main branch")


def repository_for(path: Path, revision: str | None) -> Repository:
    """Return the repository in which to look up the revision.

    For a path in a submodule, this is the outer repository, unless the current folder is in the
    submodule or only the submodule has the revision.
    """
    repository, here = Repository(path), _real(Path())
    outer = repository
    while not here.is_relative_to(outer.root):
        if not (root := outer.text("rev-parse", "--show-superproject-working-tree")):
            return repository
        outer = Repository(Path(root))
    return outer if revision is None or outer.has_commit(revision) else repository


class Revision(Files):
    """One commit's files, with those of its submodules.

    A file's name is the commit and then the path, as messages should show it.
    """

    def __init__(self, repository: Repository, revision: str) -> None:
        self.repository, self._commit = repository, repository.commit(revision)
        self._label = f"@{self._commit[:8]}"
        self._entries: dict[Path, TreeEntry] = {}
        self._unusable: dict[Path, InputError] = {}
        """The submodules that cannot be compared. The error is raised only when one is needed."""
        self._add_tree(repository, self._commit)

    def _add_tree(self, store: Store, commit: str) -> None:
        self._entries[store.root] = TreeEntry(store, FOLDER, commit)
        tree = dict(store.tree(commit))
        self._entries |= tree
        then = {path: entry.object for path, entry in tree.items() if entry.mode == SUBMODULE}
        now = store.staged_submodules() if store.root.is_dir() else {}
        for folder in then | now:
            try:
                if folder in now:
                    _check_checkout(folder, now[folder], then.get(folder))
                if folder in then:
                    self._add_tree(self._store_of(store, commit, folder), then[folder])
            except InputError as error:
                self._unusable[folder] = error

    def _store_of(self, outer: Store, outer_commit: str, folder: Path) -> Store:
        """Find the repository that has the commit which this revision records for a submodule."""
        commit, name = self._entries[folder].object, shown_path(folder)
        for store in outer.submodule_stores(folder, outer_commit):
            if store.has_commit(commit):
                return store
        message = (
            f"revision {self._commit[:8]} has the submodule {name} at commit {commit[:8]}, "
            "which has not been fetched"
        )
        help = f"check that revision out once, and {UPDATE_SUBMODULES}"
        if checkout_at(folder):
            help = f"in {name}, run 'git fetch origin {commit}'"
        raise InputError(NOT_FETCHED, message, help, whole_file(name))

    def paths(self) -> list[Path]:
        """Return where each of its files would be in the work tree."""
        return [path for path, entry in self._entries.items() if entry.mode != FOLDER]

    def has(self, file: Path) -> bool:
        """Tell whether there is such a file, or a link of that name."""
        self._name(file)  # refuses a path outside the repository
        folder = self._followed(file.parent)
        return (
            not folder.is_relative_to(self.repository.root) or folder / file.name in self._entries
        )

    def place_of(self, folder: Path) -> Path:
        """Return a folder's path in the work tree, following the links of this commit."""
        written, root = folder.absolute(), self.repository.root
        start = next((up for up in reversed(written.parents) if _real(up) == root), None)
        place = root / os.path.normpath(written.relative_to(start)) if start else root
        is_same = ".." not in place.parts and _real(place) == _real(folder)
        return place if is_same and self._mode(place) == FOLDER else _real(folder)

    def sites_below(self, folder: Path) -> set[Path]:
        """Return the site folders below this folder, and the links to such folders."""
        target, sites = self._followed(folder), set()
        for path, entry in self._entries.items():
            if (path.name == SITE_FILE or entry.mode == LINK) and target in path.parents:
                if path.name == SITE_FILE:
                    sites.add(path.parent)
                elif self._mode(path / SITE_FILE) not in (None, FOLDER):
                    sites.add(path)
        for submodule, error in self._unusable.items():
            if target in submodule.parents and sites.isdisjoint(submodule.parents):
                is_hidden = any(part[0] == "." for part in submodule.relative_to(target).parts)
                if not is_hidden:  # the submodule may contain sites
                    raise error
        return {folder / site.relative_to(target) for site in sites}

    def site(self, file: Path) -> Site:
        """Compile a site as it was, or raise `SiteError`."""
        return compile_site(self._name(file), self, Environment(), lenient=True)

    def read(self, name: str) -> bytes:
        first, *parts = Path(name).parts or [""]
        path = self._followed(self.repository.root.joinpath(*parts))
        if first != self._label or not path.is_relative_to(self.repository.root):
            raise outside_repo(name)
        entry = self._entries.get(path)
        if not entry or entry.mode in (FOLDER, LINK):
            raise unreadable(name, "no such file at that revision")
        data = entry.store.contents(entry, name)
        if not is_lfs_pointer(data):
            return data
        if (contents := entry.store.lfs_contents(data, path, name)) is None:
            root = entry.store.root
            command = f"git lfs fetch origin {self._entries[root].object}"
            raise lfs_not_fetched(name, f"in {root}, run '{command}'")
        return contents

    def _name(self, file: Path) -> str:
        if not file.is_relative_to(self.repository.root):
            raise outside_repo(str(file))
        return str(self._label / file.relative_to(self.repository.root))

    def _mode(self, path: Path) -> str | None:
        entry = self._entries.get(self._followed(path))
        return entry.mode if entry else None

    def _followed(self, path: Path) -> Path:
        """Return where a path leads through this commit's links. The result need not exist."""
        root = self.repository.root
        if not path.is_relative_to(root):
            return path
        place, parts, links = root, [*path.relative_to(root).parts], 0
        while parts and place.is_relative_to(root):
            part = parts.pop(0)
            place = place.parent if part == ".." else place / part
            if place in self._unusable:
                raise self._unusable[place]
            entry = self._entries.get(place)
            if entry and entry.mode == LINK and (links := links + 1) <= _MOST_LINKS:
                target = os.fsdecode(entry.store.contents(entry, str(path)))
                place, parts = place.parent, [*Path(target).parts, *parts]
        return place


def _check_checkout(folder: Path, recorded: str, at_revision: str | None) -> None:
    """Refuse a submodule whose folder would hide the change that the outer repository records."""
    if not (checkout := checkout_at(folder)):
        if folder.is_dir() and any(folder.iterdir()):  # its files were put there in another way
            return
        raise submodule_not_fetched(folder)
    if recorded != at_revision and (head := checkout.text("rev-parse", "HEAD")) != recorded:
        name = shown_path(folder)
        message = (
            f"the submodule {name} is checked out at {head[:8]}, "
            f"but the repository records {recorded[:8]}"
        )
        help = f"{UPDATE_SUBMODULES}; or, if {head[:8]} is the right commit, 'git add {name}'"
        raise InputError(NOT_FETCHED, message, help, whole_file(name))
