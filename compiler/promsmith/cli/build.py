import sys
from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.check import print_attempt
from promsmith.cli.messages import say
from promsmith.cli.progress import ProgressBar


@click.command()
@arguments.sites
@click.option(
    "--out",
    type=PATH,
    metavar="DIR",
    help="The output folder; build/NAME by default. Each of several sites gets DIR/NAME.",
)
@arguments.strict
def command(site: Path, out: Path | None, strict: bool) -> None:
    """Check, compile and verify a site, and write its files."""
    attempts = lazy.api.build_each(site, out, strict, ProgressBar())
    for attempt in attempts:
        print_attempt(attempt)
        if files := attempt.files:
            folder = files[0].parent
            say(f"wrote {len(files)} files to {folder}; start with {folder / 'site.prt'}")
    if not all(attempt.site for attempt in attempts):
        sys.exit(1)
