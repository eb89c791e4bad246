"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.completion import device_names

SitePath = Annotated[
    Path, typer.Argument(metavar="SITE", help="A folder that contains site.yaml, or a YAML file.")
]
SitesPath = Annotated[
    Path,
    typer.Argument(
        metavar="SITE", help="A folder that contains site.yaml, a YAML file, or a folder of sites."
    ),
]
DeviceName = Annotated[
    str,
    typer.Argument(
        metavar="DEVICE", help="A device's name in the site.", autocompletion=device_names
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Go ahead without asking.")]
ImageName = Annotated[
    str,
    typer.Argument(
        metavar="DEVICE",
        help="A device's name. For a device with several chips, add the chip, as in base/cu1.",
        autocompletion=device_names,
    ),
]

ChipName = Annotated[
    str, typer.Option("--chip", metavar="NAME", help="The chip in the socket, such as 2732A@DIP24.")
]
