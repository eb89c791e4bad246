from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console


def command(
    site: SitePath,
    device: Annotated[
        str,
        typer.Argument(
            metavar="DEVICE",
            help="A device, or a part of one such as base/cu1.",
            autocompletion=device_names,
        ),
    ],
    target: Annotated[
        str,
        typer.Argument(
            metavar="TARGET",
            help="The number or name of a pager, group, line or page. For other calls, write "
            "alarm:1, short_number:1, group_number:1, keyed:03 or call_sign.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.wav", help="Where to write the audio.")],
    message: Annotated[
        str, typer.Option(metavar="TEXT", help="The message that the pager should show.")
    ] = "",
    rate: Annotated[
        int, typer.Option(metavar="HZ", min=8_000, max=192_000, help="The sample rate.")
    ] = 22_050,
    ctcss: Annotated[
        str | None, typer.Option(metavar="HZ", help="Add this standard CTCSS tone.")
    ] = None,
) -> None:
    """Write what a device would transmit as a WAV file."""
    from promsmith.bench.on_air.play import play

    play(site, device, target, message, out, rate, ctcss, Console())
