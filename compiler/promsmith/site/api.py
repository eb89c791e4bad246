"""`build` and `check`, for programs and for the command line."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from promsmith import sharing
from promsmith.diagnostics import Diagnostic as Diagnostic
from promsmith.diagnostics import InputError
from promsmith.diagnostics import SiteError as SiteError
from promsmith.inputs import guarding_inputs
from promsmith.site.discovery import sites_in
from promsmith.site.pipeline import Progress, Site, load_site, silently
from promsmith.source.files import SITE_FILE
from promsmith.source.secrets import Environment


@dataclass(frozen=True)
class Result:
    diagnostics: tuple[Diagnostic, ...]
    """Warnings and notes."""
    devices: tuple[str, ...]
    """The device names. For a folder of sites, the site's name comes first: `north/van-1`."""
    files: tuple[Path, ...] = ()
    """What `build` has written."""


def check(site: str | os.PathLike[str], *, strict: bool = False) -> Result:
    """Check, compile and verify a site, writing nothing.

    `site` is a YAML file, a folder that contains `site.yaml`, or a folder of such folders. Raises
    `SiteError` for an error, and with `strict` for a warning too.
    """
    return _result(check_each(Path(site), strict))


def build(
    site: str | os.PathLike[str], out: str | os.PathLike[str], *, strict: bool = False
) -> Result:
    """Run `check`, and then write the files into the folder `out`.

    For a folder of sites, each site gets its own subfolder of `out`. After a `SiteError`, the
    output folder of a site that failed is unchanged.
    """
    return _result(build_each(Path(site), Path(out), strict))


@dataclass(frozen=True)
class Attempt:
    """The result for one site."""

    name: str
    """The site's path within a folder of sites. Empty for a single site."""
    site: Site | None
    """None after a failure."""
    diagnostics: tuple[Diagnostic, ...]
    files: tuple[Path, ...] = ()


def _result(attempts: Iterable[Attempt]) -> Result:
    try:
        found = list(attempts)
    finally:
        sharing.forget()  # do not keep the site and its secrets in the caller's memory
    diagnostics = tuple(
        dict.fromkeys(diagnostic for attempt in found for diagnostic in attempt.diagnostics)
    )
    devices: list[str] = []
    for attempt in found:
        if attempt.site is None:
            raise SiteError(diagnostics)
        devices += (f"{attempt.name}/{name}".lstrip("/") for name in attempt.site.devices)
    return Result(
        diagnostics, tuple(devices), tuple(file for attempt in found for file in attempt.files)
    )


def check_each(
    path: Path, strict: bool, for_devices: bool = False, progress: Progress = silently
) -> Iterator[Attempt]:
    """Check a site, or every site in a folder. A site that fails does not stop the others."""
    try:
        sites = sites_in(path) or {"": path}
    except InputError as error:
        yield Attempt("", None, (error.diagnostic(),))
        return
    for name, site in sites.items():
        try:
            checked = checked_site(site, strict, for_devices, progress)
        except SiteError as error:
            yield Attempt(name, None, error.diagnostics)
        else:
            yield Attempt(name, checked, tuple(checked.diagnostics))


def build_each(
    path: Path, out: Path | None, strict: bool, progress: Progress = silently
) -> list[Attempt]:
    """Build a site, or every site in a folder. The default output folder is build/NAME."""
    with guarding_inputs():
        # Read all sites first, because one site's input may be in another's output folder.
        attempts = list(check_each(path, strict, True, progress))
        out = out or Path("build", "" if attempts[0].name else _name_of(path))
        return [_written(attempt, out / attempt.name, progress) for attempt in attempts]


def _name_of(site: Path) -> str:
    named = site.resolve().parent if site.name == SITE_FILE else site.resolve()
    return named.name if named.is_dir() else named.stem


def _written(attempt: Attempt, out: Path, progress: Progress) -> Attempt:
    from promsmith.site.output.folder import replace_files
    from promsmith.site.output.outputs import files_of

    if attempt.site is None:
        return attempt
    try:
        files = tuple(replace_files(out, files_of(attempt.site, progress)))
    except InputError as error:
        return Attempt(attempt.name, None, (*attempt.diagnostics, error.diagnostic()))
    notes = (note for device in attempt.site.devices.values() for note in device.scope.build_notes)
    return replace(attempt, diagnostics=(*attempt.diagnostics, *notes), files=files)


def checked_site(
    path: Path, strict: bool = False, for_devices: bool = False, progress: Progress = silently
) -> Site:
    """Load a site, or raise `SiteError`. With `for_devices`, the real secrets are required."""
    site = load_site(path, Environment(os.environ, required=for_devices), progress)
    if strict and any(diagnostic.severity == "warning" for diagnostic in site.diagnostics):
        raise SiteError(site.diagnostics)
    return site


def site_for_review(path: Path) -> Site:
    """Load a site, even one with errors on the air. No secret is read, so none can be shown."""
    return load_site(path, Environment(), lenient=True)
