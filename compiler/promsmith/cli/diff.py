import sys
from enum import StrEnum
from functools import partial
from pathlib import Path

import click

from promsmith.cli import lazy
from promsmith.cli.arguments import PATH, OneOf
from promsmith.cli.completion import device_names
from promsmith.cli.messages import say
from promsmith.diagnostics import SiteError

_USAGE = "give one of: a second site, --base REV, or --device with --dump"


class DiffFormat(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


@click.command()
@click.argument("site", type=PATH, help="A site, or a folder of sites; of two, the old one.")
@click.argument("new", type=PATH, required=False, help="The new one.")
@click.option("--base", metavar="REV", help="The git revision; by default, the main branch.")
@click.option(
    "--device", metavar="DEVICE", shell_complete=device_names, help="The device that --dump is of."
)
@click.option(
    "--dump", type=PATH, metavar="FILE", multiple=True, help="Compare with what was read from it."
)
@click.option(
    "--format", "form", type=OneOf(DiffFormat), default="text", help="markdown fits a pull request."
)
@click.option("--bytes", "with_bytes", is_flag=True, help="List bytes, rows and records too.")
@click.option(
    "--sheet",
    type=PATH,
    metavar="FILE",
    help="Write the technician's sheet, with every key to press.",
)
@click.option("--exit-code", is_flag=True, help="Exit with 1 if anything changes.")
def command(
    site: Path,
    new: Path | None,
    base: str | None,
    device: str | None,
    dump: tuple[Path, ...],
    form: DiffFormat,
    with_bytes: bool,
    sheet: Path | None,
    exit_code: bool,
) -> None:
    """Show what changes in reach, devices and settings."""
    if sum(map(bool, (new, base, dump))) > 1 or bool(device) != bool(dump):
        raise click.BadParameter(_USAGE)
    comparing = lazy.comparing
    if device and dump:
        compare = partial(comparing.diff_dump, site, device, list(dump))
    elif new:
        compare = partial(comparing.diff_paths, site, new)
    elif base is None and form is DiffFormat.TEXT and not comparing.is_in_repository(site):
        raise click.BadParameter(f"outside a git repository, {_USAGE}")
    else:
        compare = partial(comparing.diff_revision, site, base)
    diff = comparing.attempted(compare)
    say(*(f"note: {note}" for note in diff.notes), file=sys.stderr)
    spell = {
        DiffFormat.TEXT: lazy.wording.sites_as_text,
        DiffFormat.MARKDOWN: lazy.markdown.sites_as_markdown,
        DiffFormat.JSON: lazy.wording.sites_as_json,
    }
    if said := spell[form](diff.sites, with_bytes):
        print(said)
    if diff.faults:
        raise SiteError(diff.faults)
    if sheet:
        lazy.folder.write_file(sheet, lazy.sheets.sheet(diff.sites))
        say(f"wrote {sheet}", file=sys.stderr)
    if exit_code and any(it.changes for it in diff.sites):
        sys.exit(1)
