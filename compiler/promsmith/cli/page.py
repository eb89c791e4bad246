from functools import partial
from pathlib import Path
from typing import Any

import click

from promsmith.cli import arguments, lazy, ports
from promsmith.cli.arguments import OneOf
from promsmith.cli.console import Console
from promsmith.kit.serial_port import Protocol


@click.command()
@arguments.site
@arguments.device
@click.argument("pager", help="The number or name of a pager or group.")
@ports.url(required=True)
@click.option(
    "--message",
    metavar="TEXT",
    default="",
    show_default=False,
    help="What it is to show; none for a tone pager.",
)
@ports.panel_port
@click.option("--protocol", type=OneOf(Protocol), help="In place of what the site gives that port.")
@ports.line_settings
def command(
    site: Path, device: str, pager: str, url: str, message: str, panel_port: int, **line: Any
) -> None:
    """Send a test page through a paging terminal."""
    adjust = partial(ports.port_with, **line)
    lazy.paging.page(site, device, pager, message, url, panel_port, adjust, Console())
