from enum import StrEnum
from typing import Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.arguments import DeviceName, SitePath
from promsmith.cli.messages import say
from promsmith.cli.progress import ProgressBar


class Protocol(StrEnum):
    TAP = "tap"
    COMP1 = "comp1"
    COMP2 = "comp2"


def command(
    site: SitePath,
    device: DeviceName,
    pager: Annotated[
        str, typer.Argument(metavar="PAGER", help="The number or name of a pager or group.")
    ],
    url: Annotated[str, ports.URL],
    message: Annotated[
        str, typer.Option(metavar="TEXT", help="What it is to show; none for a tone pager.")
    ] = "",
    panel_port: ports.PanelPort = 1,
    protocol: Annotated[
        Protocol | None, typer.Option(help="In place of what the site gives that port.")
    ] = None,
    baud: ports.Baud = None,
    data_bits: ports.DataBits = None,
    parity: ports.ParityOption = None,
    stop_bits: ports.StopBits = None,
    flow: ports.FlowOption = None,
) -> None:
    """Send a test page through a terminal's port, as the site sets that port."""
    from promsmith.hardware import paging
    from promsmith.hardware.link import connected
    from promsmith.hardware.status import watched
    from promsmith.hardware.uploading import terminal_of
    from promsmith.site.api import checked_site

    with watched(paging.NOT_SENT) as status:
        unit = checked_site(site, progress=ProgressBar()).device(device)
        port = ports.port_with(
            terminal_of(unit).port(unit, panel_port),
            protocol=protocol,
            baud=baud,
            data_bits=data_bits,
            parity=parity,
            stop_bits=stop_bits,
            flow=flow,
        )
        call = paging.call_for(unit, pager, message, port.protocol)
        say(*call.withheld.values())
        with connected(url, port) as link:
            paging.send_page(link, call.key, message, status)
    if port.protocol == "tap":
        say(f"the unit accepted {call.title} over TAP")
    else:
        say(f"the unit echoed {call.title}; {port.protocol.upper()} confirms no more than that")
