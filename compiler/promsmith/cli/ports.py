"""The options of the commands that use a serial port."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from promsmith.kit.paging.serial_port import RATES, Flow, Parity, Port


def _known_rate(baud: int | None) -> int | None:
    if baud not in (None, *RATES):
        raise typer.BadParameter(f"a paging terminal supports only {', '.join(map(str, RATES))}")
    return baud


URL = typer.Option(
    "--port",
    metavar="URL",
    help="The serial port, such as /dev/ttyUSB0, COM3 or socket://HOST:PORT.",
)
Baud = Annotated[
    int | None,
    typer.Option(metavar="RATE", callback=_known_rate, help="The factory setting is 9600."),
]
DataBits = Annotated[
    int | None, typer.Option(metavar="BITS", min=7, max=8, help="The factory setting is 7.")
]
ParityOption = Annotated[Parity | None, typer.Option(help="The factory setting is even.")]
StopBits = Annotated[
    int | None, typer.Option(metavar="BITS", min=1, max=2, help="The factory setting is 1.")
]
FlowOption = Annotated[
    Flow | None, typer.Option(help="The factory setting is none. XOFF is obeyed with every choice.")
]
PanelPort = Annotated[
    int,
    typer.Option(
        metavar="NUMBER", min=1, max=2, help="The port on the paging terminal that the cable is in."
    ),
]


def port_with(usual: Port | None = None, **options: Any) -> Port:
    """Apply the given options to `usual`, or else to the factory settings."""
    return replace(usual or Port(), **{name: value for name, value in options.items() if value})
