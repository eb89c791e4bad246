"""Distinguishes one site from a folder of sites, and finds the sites in such a folder."""

import os
from collections.abc import Iterator
from pathlib import Path

from promsmith.source.files import SITE_FILE, read_failure
from promsmith.source.misnamed import misnamed
from promsmith.source.placeholders import refuse_empty_submodule


def sites_in(folder: Path) -> dict[str, Path]:
    """Return the sites below a folder, by their paths within it. A site itself has none."""
    if not folder.is_dir() or _is_site(folder):
        return {}
    return {site.relative_to(folder).as_posix(): site for site in _below(folder)}


def _is_site(folder: Path) -> bool:
    """A folder with a `site.yml` counts too, so that it fails instead of being skipped."""
    return os.path.lexists(folder / SITE_FILE) or bool(misnamed(folder / SITE_FILE))


def _below(folder: Path) -> Iterator[Path]:
    refuse_empty_submodule(folder)  # skipping it would leave its sites unchecked
    try:
        children = sorted(
            child for child in folder.iterdir() if child.is_dir() and child.name[0] != "."
        )
    except OSError as error:  # skipping it would leave its sites unchecked
        raise read_failure(folder, error) from None
    for child in children:
        if _is_site(child):
            yield child
        elif not child.is_symlink():
            yield from _below(child)
