from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.arguments import SitesPath, Strict
from promsmith.cli.check import print_attempt
from promsmith.cli.messages import say
from promsmith.cli.progress import ProgressBar


def command(
    site: SitesPath,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="The output folder; build/NAME by default. With several sites, each goes in "
            "DIR/NAME.",
        ),
    ] = None,
    strict: Strict = False,
) -> None:
    """Check a site, prove its calls, and write the devices' files."""
    from promsmith.site.api import build_each

    attempts = build_each(site, out, strict, ProgressBar())
    for attempt in attempts:
        print_attempt(attempt)
        if files := attempt.files:
            folder = files[0].parent
            say(f"wrote {len(files)} files to {folder}; start with {folder / 'site.prt'}")
    if not all(attempt.site for attempt in attempts):
        raise typer.Exit(1)
