from pathlib import Path

import click

from promsmith.cli import lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.messages import say


@click.command()
@click.argument("folder", type=PATH, metavar="DIR", help="The new repository's folder.")
@click.option(
    "--source",
    metavar="URL",
    help="Where to install promsmith from; by default, where this one came from.",
)
def command(folder: Path, source: str | None) -> None:
    """Start a repository of sites, with a Makefile and a workflow."""
    source = lazy.init.install_source(source)
    kept = lazy.init.start_repository(folder, source)
    say(*(f"kept {path} as it is" for path in kept))
    say(f"wrote {folder}; in it, run 'promsmith build sites', then 'git init' and commit")
    if "file://" in source:
        say(
            "requirements.txt names a path on this computer; for pull requests, put a git URL there"
        )
