import textwrap
from pathlib import Path

import click

from promsmith.cli import lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.messages import say


@click.command()
@click.argument(
    "dumps",
    type=PATH,
    metavar="DUMP...",
    nargs=-1,
    required=True,
    help="Dumps of one chip, the oldest first.",
)
@click.option(
    "--out",
    type=PATH,
    metavar="FILE",
    required=True,
    help="The layout file. One that exists is added to.",
)
@click.option(
    "--rows",
    type=PATH,
    metavar="FILE",
    multiple=True,
    help="What the display showed at the time of the last dump.",
)
def command(dumps: tuple[Path, ...], out: Path, rows: tuple[Path, ...]) -> None:
    """Find where a real chip keeps its tables, and write a layout."""
    found = lazy.layouts.write_layout(dumps, rows, out)
    for text in (*(f"placed {it}" for it in found.placed), f"wrote {out}", *found.remaining):
        say(
            *textwrap.wrap(
                text, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
        )
