from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.messages import say


@click.command()
@arguments.site
@arguments.device
@click.argument(
    "query",
    metavar="KEY-OR-ADDRESS",
    nargs=-1,
    required=True,
    help="A key with dots, an address such as 0x464, AREA TAB ROW, or a record: PAGER 2.",
)
def command(site: Path, device: str, query: tuple[str, ...]) -> None:
    """Trace a setting to its bits, or an address to its source line."""
    loaded = lazy.api.site_for_review(site)
    say(*lazy.explain.explain(loaded, loaded.device(device), " ".join(query)))
