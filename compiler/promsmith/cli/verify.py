from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console


@click.command()
@arguments.site
@click.argument(
    "device",
    shell_complete=device_names,
    help="A device's name; for one of several chips, such as base/cu1.",
)
@arguments.chip
@click.option("--bytes", "with_bytes", is_flag=True, help="List the bytes or rows that differ too.")
def command(site: Path, device: str, chip: str, with_bytes: bool) -> None:
    """Compare a chip with the site, and name the settings that differ."""
    lazy.verifying.verify_chip(site, device, chip, with_bytes, Console())
