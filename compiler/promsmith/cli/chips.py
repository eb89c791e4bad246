"""The arguments of the commands that use a programmer."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.messages import print_diagnostics
from promsmith.cli.progress import ProgressBar

if TYPE_CHECKING:
    from promsmith.hardware.target import Target

ImageName = Annotated[
    str,
    typer.Argument(
        metavar="DEVICE", help="A device's name; for one of several chips, such as base/cu1."
    ),
]
ChipName = Annotated[
    str, typer.Option("--chip", metavar="NAME", help="The chip in the socket, such as 2732A@DIP24.")
]


def built_target(site: Path, name: str, chip: str) -> "Target":
    """Built afresh and with the real secrets, so that no stale file or stand-in gets in."""
    from promsmith.hardware.parts import part_named
    from promsmith.hardware.target import target_of
    from promsmith.site.api import checked_site

    part = part_named(chip)
    checked = checked_site(site, for_devices=True, progress=ProgressBar())
    device, _, image = name.partition("/")
    target = target_of(checked.device(device), image, part)
    print_diagnostics(checked.diagnostics_of(device))
    return target
