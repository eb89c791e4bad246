from typing import Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.completion import device_names
from promsmith.cli.messages import say


def command(
    site: SitePath,
    devices: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[DEVICE]...",
            help="Devices' names. One that the site no longer has is recorded as gone.",
            autocompletion=device_names,
        ),
    ] = None,
    whole_site: Annotated[
        bool,
        typer.Option("--all", help="Every device holds what the site says, and no other is left."),
    ] = False,
) -> None:
    """Record that devices now hold what the site says."""
    from promsmith.service.deployed import record_deployed
    from promsmith.site.api import site_for_review

    if bool(devices) == whole_site:
        raise typer.BadParameter("name the devices, or else give --all")
    # What a device holds is a fact, even if the site has calls that fail.
    say(*record_deployed(site_for_review(site), devices or None))
