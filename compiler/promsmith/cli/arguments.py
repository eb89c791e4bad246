"""The arguments that several commands share."""

from enum import StrEnum
from pathlib import Path

import click

from promsmith.cli.completion import device_names

PATH = click.Path(path_type=Path)


class OneOf(click.Choice[StrEnum]):
    """Takes the values of an enumeration, where click would take its names."""

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        return str(choice)


site = click.argument("site", type=PATH, help="A folder that holds site.yaml, or a YAML file.")
sites = click.argument(
    "site", type=PATH, help="A folder that holds site.yaml, a YAML file, or a folder of sites."
)
device = click.argument("device", shell_complete=device_names, help="A device's name in the site.")
strict = click.option("--strict", is_flag=True, help="Fail on warnings too.")
yes = click.option("--yes", "-y", is_flag=True, help="Go ahead without asking.")
chip = click.option(
    "--chip", metavar="NAME", required=True, help="The chip in the socket, such as 2732A@DIP24."
)
