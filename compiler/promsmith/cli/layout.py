import textwrap
from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.messages import say


def command(
    dumps: Annotated[
        list[Path], typer.Argument(metavar="DUMP...", help="Dumps of one chip, the oldest first.")
    ],
    out: Annotated[
        Path,
        typer.Option(
            metavar="FILE", help="The layout file. If it exists, the results are added to it."
        ),
    ],
    rows: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="What the display showed at the time of the last dump."),
    ] = None,
) -> None:
    """Find where a real chip keeps its tables, and write a layout."""
    from promsmith.site.layouts import write_layout

    found = write_layout(dumps, rows or [], out)
    for text in (*(f"placed {table}" for table in found.placed), f"wrote {out}", *found.remaining):
        say(
            *textwrap.wrap(
                text, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
        )
