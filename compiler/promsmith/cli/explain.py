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
            help="A setting (channels.1.tx), an address (0x464), an MRS3000's area, TAB and ROW "
            "(2 25 1), or a record (PAGER 2).",
        ),
    ],
) -> None:
    """Trace a setting to its bits, or an address to its source line."""
    from promsmith.review.explain import explain
    from promsmith.site.api import site_for_review

    loaded = site_for_review(site)
    say(*explain(loaded, loaded.device(device), " ".join(query)))
