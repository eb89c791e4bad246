from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.messages import say


@click.command()
@arguments.site
@click.option("--out", type=PATH, metavar="FILE.html", required=True, help="The page to write.")
def command(site: Path, out: Path) -> None:
    """Draw reach, channels, tones and memory maps on one page."""
    lazy.folder.write_file(out, lazy.overview.overview(lazy.api.site_for_review(site)).encode())
    say(f"wrote {out}")
