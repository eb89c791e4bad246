from typing import Annotated

import typer

from promsmith.cli.arguments import ChipName, ImageName, SitePath
from promsmith.cli.console import Console


def command(
    site: SitePath,
    device: ImageName,
    chip: ChipName,
    with_bytes: Annotated[
        bool, typer.Option("--bytes", help="Also list the bytes or rows that differ.")
    ] = False,
) -> None:
    """Compare a chip with the site, and name the settings that differ."""
    from promsmith.bench.chips.verify import verify_chip

    verify_chip(site, device, chip, with_bytes, Console())
