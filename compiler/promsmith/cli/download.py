from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.console import Console


def command(
    url: Annotated[str, ports.URL],
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where to save the database.")],
    baud: ports.Baud = None,
    data_bits: ports.DataBits = None,
    parity: ports.ParityOption = None,
    stop_bits: ports.StopBits = None,
    flow: ports.FlowOption = None,
) -> None:
    """Save a paging terminal's database."""
    from promsmith.bench.terminal.upload import download

    port = ports.port_with(
        baud=baud, data_bits=data_bits, parity=parity, stop_bits=stop_bits, flow=flow
    )
    download(url, port, out, Console())
