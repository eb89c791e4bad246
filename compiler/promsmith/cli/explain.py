from typing import Annotated

import typer

from promsmith.cli.arguments import DeviceName, SitePath
from promsmith.cli.messages import say


def command(
    site: SitePath,
    device: DeviceName,
    query: Annotated[
        list[str],
        typer.Argument(
            metavar="KEY-OR-ADDRESS",
            help="A key with dots, an address such as 0x464, AREA TAB ROW, or a record: PAGER 2.",
        ),
    ],
) -> None:
    """Trace a setting to its bits, or an address to its source line."""
    from promsmith.review.explain import explain
    from promsmith.site.api import site_for_review

    loaded = site_for_review(site)
    say(*explain(loaded, loaded.device(device), " ".join(query)))
