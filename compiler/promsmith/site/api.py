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
    """In a folder of sites, each follows its site's name: `north/van-1`."""
    files: tuple[Path, ...] = ()
    """What `build` has written."""


def check(site: str | os.PathLike[str], *, strict: bool = False) -> Result:
    """Check, compile and verify a site, writing nothing.

    `site` is a YAML file, a folder that holds `site.yaml`, or a folder of such folders. Raises
    `SiteError` for an error, and with `strict` for a warning too.
    """
    return _result(check_each(Path(site), strict))


def build(
    site: str | os.PathLike[str], out: str | os.PathLike[str], *, strict: bool = False
) -> Result:
    """Do as `check` does, and then write the files into the folder `out`.

    Each of a folder of sites gets a folder of its name there. After a `SiteError`, the folder of a
    site that failed holds what it held before.
    """
    return _result(build_each(Path(site), Path(out), strict))


@dataclass(frozen=True)
class Attempt:
    """What became of one site."""

    name: str
    """Its path within a folder of sites, or nothing for a site that is given alone."""
    site: Site | None
    """None after a failure."""
    diagnostics: tuple[Diagnostic, ...]
    files: tuple[Path, ...] = ()


def _result(attempts: Iterable[Attempt]) -> Result:
    try:
        found = list(attempts)
    finally:
        sharing.forget()  # or the calling program would go on holding the site, secrets included
    diagnostics = tuple(dict.fromkeys(it for attempt in found for it in attempt.diagnostics))
    devices: list[str] = []
    for attempt in found:
        if attempt.site is None:
            raise SiteError(diagnostics)
        devices += (f"{attempt.name}/{name}".lstrip("/") for name in attempt.site.devices)
    return Result(diagnostics, tuple(devices), tuple(file for it in found for file in it.files))


def check_each(
    path: Path, strict: bool, for_devices: bool = False, progress: Progress = silently
) -> Iterator[Attempt]:
    """Check a site, or each of a folder of sites. One that fails does not stop the others."""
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
    """Build a site, or each of a folder of sites; by default into build/NAME."""
    with guarding_inputs():
        # All are read before any is written, since one's input may lie in another's output.
        attempts = list(check_each(path, strict, True, progress))
        out = out or Path("build", "" if attempts[0].name else _name_of(path))
        return [_written(it, out / it.name, progress) for it in attempts]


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
    """Load a site, or raise `SiteError`. Bytes `for_devices` need the real secrets."""
    site = load_site(path, Environment(os.environ, required=for_devices), progress)
    if strict and any(it.severity == "warning" for it in site.diagnostics):
        raise SiteError(site.diagnostics)
    return site


def site_for_review(path: Path) -> Site:
    """Load a site, even one with errors on the air. It reads no secret, so none can show."""
    return load_site(path, Environment(), lenient=True)
