from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.messages import say


def command(
    site: SitePath,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")],
) -> None:
    """Write one page with the verdict, calls, channels, tones and memory maps."""
    from promsmith.review.render.overview import overview
    from promsmith.site.api import site_for_review
    from promsmith.site.output.folder import write_file

    write_file(out, overview(site_for_review(site)).encode())
    say(f"wrote {out}")
