from pathlib import Path
from typing import Any

import click

from promsmith.cli import arguments, lazy, ports
from promsmith.cli.arguments import PATH
from promsmith.cli.console import Console


@click.command()
@arguments.site
@arguments.device
@ports.url()
@click.option(
    "--backup", type=PATH, metavar="FILE", help="A new file for the unit's database as it is now."
)
@click.option(
    "--restore",
    type=PATH,
    metavar="FILE",
    help="Go back to this backup, in place of the site's database.",
)
@ports.panel_port
@ports.line_settings
@click.option("--dry-run", is_flag=True, help="Print the lines, and open no port.")
@arguments.yes
def command(
    site: Path,
    device: str,
    url: str | None,
    backup: Path | None,
    restore: Path | None,
    panel_port: int,
    dry_run: bool,
    yes: bool,
    **line: Any,
) -> None:
    """Back up a paging terminal, load its database, and read it back."""
    if not url and not dry_run:
        raise click.BadParameter("give --port URL, or --dry-run")
    port = ports.port_with(**line)
    connection = lazy.uploading.Connection(url, port, panel_port) if url and not dry_run else None
    lazy.uploading.upload(site, device, connection, backup, restore, Console(yes))
