from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.messages import say


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new repository's folder.")],
    source: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            help="Where to install promsmith from; by default, where this copy was installed from.",
        ),
    ] = None,
) -> None:
    """Make a folder for your sites, with an example and GitHub checks."""
    from promsmith.repository.init import install_source, start_repository

    source = install_source(source)
    kept = start_repository(folder, source)
    say(*(f"kept {path} unchanged" for path in kept))
    say(f"wrote {folder}; in that folder, run 'promsmith build sites', then 'git init' and commit")
    if "file://" in source:
        say(
            "requirements.txt names a path on this computer; for pull requests, put a git URL there"
        )
