import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.diagnostics import SiteError

if TYPE_CHECKING:
    from promsmith.review.changes import Changes


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def command(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="The site; of two, the old one.")],
    new: Annotated[Path | None, typer.Argument(metavar="[NEW]", help="The new site.")] = None,
    base: Annotated[
        str | None, typer.Option(metavar="REV", help="Compare with the site at this git revision.")
    ] = None,
    device: Annotated[
        str | None, typer.Option("--device", metavar="DEVICE", help="The device that --dump is of.")
    ] = None,
    dump: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Compare with what was read from it.")
    ] = None,
    form: Annotated[
        Format, typer.Option("--format", help="markdown fits a pull request.")
    ] = Format.TEXT,
    with_bytes: Annotated[
        bool, typer.Option("--bytes", help="List bytes, rows and records too.")
    ] = False,
    exit_code: Annotated[
        bool, typer.Option("--exit-code", help="Exit with 1 if anything changes.")
    ] = False,
) -> None:
    """Show what changes in reach, devices and settings."""
    from promsmith.review import wording

    if sum(map(bool, (new, base, dump))) != 1 or bool(device) != bool(dump):
        raise typer.BadParameter("give one of: a second site, --base REV, or --device with --dump")
    try:
        changes = (
            _against_dump(site, device, dump) if device and dump else _of_sites(site, new, base)
        )
    except SiteError as error:
        if form is Format.MARKDOWN:  # an empty summary would read as "no changes"
            print(wording.failure_as_markdown(error.diagnostics))
        raise
    spell = {
        Format.TEXT: wording.as_text,
        Format.MARKDOWN: wording.as_markdown,
        Format.JSON: wording.as_json,
    }
    print(spell[form](changes, with_bytes))
    if exit_code and changes:
        raise typer.Exit(1)


def _of_sites(site: Path, new: Path | None, base: str | None) -> "Changes":
    from promsmith.review.changes import compare_sites
    from promsmith.review.revisions import site_at
    from promsmith.site.api import site_for_review

    old = site_at(site, base) if base else site_for_review(site)
    is_removed = base and old and not site.exists()
    return compare_sites(old, None if is_removed else site_for_review(new or site))


def _against_dump(site: Path, name: str, dumps: list[Path]) -> "Changes":
    from promsmith.devices.terminal import Terminal
    from promsmith.review.changes import compare_with_dump
    from promsmith.site.pipeline import load_site
    from promsmith.source.files import read_file
    from promsmith.source.secrets import Environment

    loaded = load_site(site, Environment(os.environ), lenient=True)
    device = loaded.device(name)
    memory = device.family.load([read_file(path) for path in dumps], device)
    notes = device.family.remarks(device, memory) if isinstance(device.family, Terminal) else []
    # A secret that is not at hand is taken to be the dump's, rather than shown as a change.
    secrets = (it.secret for it in device.family.entries(device.reloaded(memory)) if it.where)
    unset = {it.reference: it.value for it in secrets if it and it.reference}
    if unset := {key: value for key, value in unset.items() if not os.environ.get(key)}:
        loaded = load_site(site, Environment({**os.environ, **unset}), lenient=True)
        notes += (f"{key} is not set, so that secret is not compared" for key in unset)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    return compare_with_dump(loaded, name, memory)
