import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.completion import device_names
from promsmith.cli.messages import say
from promsmith.diagnostics import SiteError

_USAGE = "give one of: a second site, --base REV, or --device with --dump"


class DiffFormat(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def command(
    site: Annotated[
        Path,
        typer.Argument(
            metavar="SITE", help="A site, or a folder of sites. With NEW, this is the old version."
        ),
    ],
    new: Annotated[
        Path | None, typer.Argument(metavar="[NEW]", help="The new version of the site.")
    ] = None,
    base: Annotated[
        str | None,
        typer.Option(
            metavar="REV", help="The git revision to compare with; by default, the main branch."
        ),
    ] = None,
    device: Annotated[
        str | None,
        typer.Option(
            "--device",
            metavar="DEVICE",
            help="The device that the --dump file was read from.",
            autocompletion=device_names,
        ),
    ] = None,
    dump: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Compare with a dump that was read from the device."),
    ] = None,
    form: Annotated[
        DiffFormat, typer.Option("--format", help="markdown is for a pull request.")
    ] = DiffFormat.TEXT,
    with_bytes: Annotated[
        bool, typer.Option("--bytes", help="List bytes, rows and records too.")
    ] = False,
    sheet: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the technician's sheet, with every key to press."),
    ] = None,
    exit_code: Annotated[
        bool, typer.Option("--exit-code", help="Exit with 1 if anything changes.")
    ] = False,
) -> None:
    """Show what changes: who is reached, the devices and their settings."""
    from promsmith.review.diff.compare import (
        attempted,
        diff_dump,
        diff_paths,
        diff_revision,
        is_in_repository,
    )
    from promsmith.review.render.markdown import sites_as_markdown
    from promsmith.review.render.sheets import change_sheet
    from promsmith.review.render.text import sites_as_json, sites_as_text
    from promsmith.service.location import has_record
    from promsmith.site.output.folder import write_file

    if sum(map(bool, (new, base, dump))) > 1 or bool(device) != bool(dump):
        raise typer.BadParameter(_USAGE)
    if device and dump:
        compare = partial(diff_dump, site, device, dump)
    elif new:
        compare = partial(diff_paths, site, new)
    elif base is None and form is DiffFormat.TEXT and not is_in_repository(site):
        raise typer.BadParameter(f"outside a git repository, {_USAGE}")
    else:
        compare = partial(diff_revision, site, base)
    diff = attempted(compare)
    for compared in diff.sites:
        if compared.site and has_record(Path(compared.site.file)):
            from promsmith.service.status import notices_for_diff

            compared.changes.notices += notices_for_diff(compared.site)
    say(*(f"note: {note}" for note in diff.notes), file=sys.stderr)
    renderers = {
        DiffFormat.TEXT: sites_as_text,
        DiffFormat.MARKDOWN: sites_as_markdown,
        DiffFormat.JSON: sites_as_json,
    }
    if output := renderers[form](diff.sites, with_bytes):
        print(output)
    if diff.faults:
        raise SiteError(diff.faults)
    if sheet:
        write_file(sheet, change_sheet(diff.sites))
        say(f"wrote {sheet}", file=sys.stderr)
    if exit_code and any(compared.changes for compared in diff.sites):
        raise typer.Exit(1)
