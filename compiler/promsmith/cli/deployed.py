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
            help="Device names. A device that is no longer in the site is recorded as removed.",
            autocompletion=device_names,
        ),
    ] = None,
    whole_site: Annotated[
        bool,
        typer.Option(
            "--all",
            help="Record that every device matches the site, and that no other is in service.",
        ),
    ] = False,
) -> None:
    """Record that devices are now programmed as the site says."""
    from promsmith.service.deployed import record_deployed
    from promsmith.site.api import site_for_review

    if bool(devices) == whole_site:
        raise typer.BadParameter("give either device names or --all")
    # Record what a device contains even if some of the site's calls fail.
    say(*record_deployed(site_for_review(site), devices or None))
