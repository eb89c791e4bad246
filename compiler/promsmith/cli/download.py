from pathlib import Path
from typing import Any

import click

from promsmith.cli import lazy, ports
from promsmith.cli.arguments import PATH
from promsmith.cli.console import Console


@click.command()
@ports.url(required=True)
@click.option("--out", type=PATH, metavar="FILE", required=True, help="Where to save the database.")
@ports.line_settings
def command(url: str, out: Path, **line: Any) -> None:
    """Save a paging terminal's database."""
    lazy.uploading.download(url, ports.port_with(**line), out, Console())
