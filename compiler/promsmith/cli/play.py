from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.arguments import PATH
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console


@click.command()
@arguments.site
@click.argument(
    "device", shell_complete=device_names, help="A device, or a part of one such as base/cu1."
)
@click.argument(
    "target", help="A pager, group, line or page by number or name; KIND:KEY; or call_sign."
)
@click.option(
    "--out", type=PATH, metavar="FILE.wav", required=True, help="Where to write the audio."
)
@click.option(
    "--message", metavar="TEXT", default="", show_default=False, help="What the pager is to show."
)
@click.option(
    "--rate",
    type=click.IntRange(8_000, 192_000),
    metavar="HZ",
    default=22_050,
    help="Samples a second.",
)
@click.option("--ctcss", metavar="HZ", help="Add this standard CTCSS tone.")
def command(
    site: Path, device: str, target: str, out: Path, message: str, rate: int, ctcss: str | None
) -> None:
    """Write what a device would transmit as a WAV file."""
    lazy.playing.play(site, device, target, message, out, rate, ctcss, Console())
