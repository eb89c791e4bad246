"""Loads the two sides of a diff, pairs their sites, and compares each pair."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from promsmith.diagnostics import Diagnostic, InputError, SiteError
from promsmith.review.diff.changes import SettingChange, SiteChanges
from promsmith.review.diff.git import Repository, Revision, repository_for
from promsmith.review.diff.renames import match_sites
from promsmith.review.diff.site_changes import compare_sites, compare_with_dump
from promsmith.site.api import site_for_review
from promsmith.site.discovery import sites_in
from promsmith.site.pipeline import Site, load_site
from promsmith.source.files import SITE_FILE, read_file, site_file_of
from promsmith.source.secrets import Environment

_Sites = Mapping[str, Callable[[], Site]]
"""For each site's name, a function that compiles the site or raises `SiteError`."""
_YAML = (".yaml", ".yml")


@dataclass(frozen=True)
class Diff:
    sites: list[SiteChanges]
    notes: list[str]
    """Notes to show beside the diff."""

    @property
    def faults(self) -> list[Diagnostic]:
        return list(dict.fromkeys(fault for site in self.sites for fault in site.faults))


def attempted(compare: Callable[[], Diff]) -> Diff:
    """Run a comparison. If it fails, return a diff with the errors, and never an empty diff."""
    try:
        return compare()
    except SiteError as error:
        return Diff([SiteChanges("", faults=error.diagnostics)], [])
    except InputError as error:
        return Diff([SiteChanges("", faults=(error.diagnostic(),))], [])


def diff_paths(old: Path, new: Path) -> Diff:
    """Compare two sites, or two folders of sites."""
    before, after = sites_in(old), sites_in(new)
    is_folder = all(path.is_dir() and not site_file_of(path).exists() for path in (old, new))
    if not (is_folder and (before or after)):
        before, after = {"": old}, {"": new}
    return Diff(_compared(_on_disk(before), _on_disk(after), {}, {}), [])


def is_in_repository(path: Path) -> bool:
    """Tell whether a path is in a git work tree, even one that git refuses to read."""
    with suppress(InputError):
        return bool(Repository(path))
    real = Path(os.path.realpath(path))
    return any(os.path.lexists(folder / ".git") for folder in (real, *real.parents))


def diff_revision(path: Path, base: str | None) -> Diff:
    """Compare a site or a folder of sites with a git revision, by default the main branch."""
    repository, notes = repository_for(path, base), []
    if base is None:
        branch, base = repository.default_base()
        notes.append(f"compared with {base[:8]}, the last commit that is shared with {branch}")
    revision = Revision(repository, base)
    real = revision.place_of(path)
    then, after = revision.paths(), sites_in(path)
    before = _site_files(real, revision.sites_below(real))
    before |= {name: file for name in after if revision.has(file := real / name / SITE_FILE)}
    suffixes: tuple[str, ...]
    if (before or after) and not os.path.lexists(path / SITE_FILE):
        folder, suffixes = real, (SITE_FILE,)
    else:
        is_file = path.is_file() or (path.suffix in _YAML and not path.is_dir())
        file = revision.place_of(path.parent) / path.name if is_file else real / SITE_FILE
        before = {"": file} if revision.has(file) else {}
        after = {"": path} if os.path.lexists(file) or not before else {}
        folder, suffixes = repository.root, (SITE_FILE,) if file.name == SITE_FILE else _YAML

    def elsewhere(files: list[Path]) -> dict[str, Path]:
        """Return the files that a site may have been moved from or to."""
        found = (
            file for file in files if file.name.endswith(suffixes) and file not in before.values()
        )
        named = {_shown(file, folder): file for file in found}
        return {name: file for name, file in named.items() if name not in after}

    now = repository.paths("ls-files", "--cached", "--others", "--exclude-standard")
    gone = elsewhere([file for file in then if file.suffix in _YAML and not file.exists()])
    added = elsewhere([file for file in sorted({*now} - {*then}) if file.exists()])
    old, old_elsewhere = (
        {name: partial(revision.site, file) for name, file in files.items()}
        for files in (before, gone)
    )
    return Diff(_compared(old, _on_disk(after), old_elsewhere, _on_disk(added)), notes)


def _site_files(folder: Path, sites: set[Path]) -> dict[str, Path]:
    """Return the sites of a revision that `sites_in` would have found."""
    named = {
        site.relative_to(folder): site for site in sorted(sites) if sites.isdisjoint(site.parents)
    }
    return {
        name.as_posix(): site / SITE_FILE
        for name, site in named.items()
        if name.parts and not any(part.startswith(".") for part in name.parts)
    }


def _shown(file: Path, folder: Path) -> str:
    return Path(os.path.relpath(file.parent if file.name == SITE_FILE else file, folder)).as_posix()


def _on_disk(paths: Mapping[str, Path]) -> _Sites:
    return {name: partial(site_for_review, path) for name, path in paths.items()}


def _compared(
    old: _Sites, new: _Sites, old_elsewhere: _Sites, new_elsewhere: _Sites
) -> list[SiteChanges]:
    """Compare each site with its old version. Sites elsewhere are used only to find moves."""
    gone: _Sites = {name: cache(load) for name, load in old.items() if name not in new}
    added: _Sites = {name: cache(load) for name, load in new.items() if name not in old}
    sources = {**(old_elsewhere if added else {}), **gone}
    targets = {**(new_elsewhere if gone else {}), **added}
    moved = match_sites(_compiled(sources), _compiled(targets)) if sources and targets else {}
    origins = {now: was for was, now in moved.items()}
    found = [_compare(name, old[name], new[name]) for name in new if name in old]
    for name, load in added.items():
        was = origins.get(name)
        event = "is new" if was is None else f"is moved from {was}"
        found.append(_compare(name, None if was is None else sources[was], load, event))
    for name, load in gone.items():
        now = moved.get(name)
        if now not in added:
            event = "is deleted" if now is None else f"is moved to {now}"
            found.append(_compare(name, load, None if now is None else targets[now], event))
    return sorted(found, key=lambda site: site.name)


def _compiled(sites: _Sites) -> dict[str, Site]:
    found = {}
    for name, load in sites.items():
        with suppress(SiteError):  # the site is not matched, and its diff shows the error
            found[name] = load()
    return found


def _compare(
    name: str, old: Callable[[], Site] | None, new: Callable[[], Site] | None, event: str = ""
) -> SiteChanges:
    try:
        before, after = old() if old else None, new() if new else None
        changes = compare_sites(before, after)
    except SiteError as error:
        return SiteChanges(name, faults=error.diagnostics)
    if event:
        changes.settings.insert(0, SettingChange("site", None, None, f"the site {event}"))
    return SiteChanges(name, changes, site=after)


def diff_dump(site: Path, name: str, dumps: list[Path]) -> Diff:
    """Compare what was read from a device with the site."""
    loaded = load_site(site, Environment(os.environ), lenient=True)
    device = loaded.device(name)
    memory = device.family.load([read_file(path) for path in dumps], device)
    # A secret whose variable is not set is taken from the dump, so it does not show as a change.
    secrets = (
        entry.secret for entry in device.family.entries(device.reloaded(memory)) if entry.where
    )
    unset = {secret.reference: secret.value for secret in secrets if secret and secret.reference}
    if unset := {key: value for key, value in unset.items() if not os.environ.get(key)}:
        loaded = load_site(site, Environment({**os.environ, **unset}), lenient=True)
    changes, notes = compare_with_dump(loaded, name, memory)
    notes += (f"{key} is not set, so that secret is not compared" for key in unset)
    return Diff([SiteChanges("", changes, site=loaded)], notes)
