from functools import partial
from typing import Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.arguments import DeviceName, SitePath
from promsmith.cli.console import Console
from promsmith.kit.paging.serial_port import Protocol


def command(
    site: SitePath,
    device: DeviceName,
    pager: Annotated[
        str, typer.Argument(metavar="PAGER", help="The number or name of a pager or group.")
    ],
    url: Annotated[str, ports.URL],
    message: Annotated[
        str, typer.Option(metavar="TEXT", help="The message to show. Omit it for a tone pager.")
    ] = "",
    panel_port: ports.PanelPort = 1,
    protocol: Annotated[
        Protocol | None,
        typer.Option(help="Use this protocol instead of the site's setting for the port."),
    ] = None,
    baud: ports.Baud = None,
    data_bits: ports.DataBits = None,
    parity: ports.ParityOption = None,
    stop_bits: ports.StopBits = None,
    flow: ports.FlowOption = None,
) -> None:
    """Send a test page through a paging terminal."""
    from promsmith.bench.terminal.page import page

    adjust = partial(
        ports.port_with,
        protocol=protocol,
        baud=baud,
        data_bits=data_bits,
        parity=parity,
        stop_bits=stop_bits,
        flow=flow,
    )
    page(site, device, pager, message, url, panel_port, adjust, Console())
