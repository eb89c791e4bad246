"""The options of the commands that use a serial port."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from promsmith.kit.paging.serial_port import RATES, Flow, Parity, Port


def _known_rate(baud: int | None) -> int | None:
    if baud not in (None, *RATES):
        raise typer.BadParameter(f"a terminal runs at one of {', '.join(map(str, RATES))}")
    return baud


URL = typer.Option(
    "--port", metavar="URL", help="Such as /dev/ttyUSB0, COM3 or socket://HOST:PORT."
)
Baud = Annotated[
    int | None, typer.Option(metavar="RATE", callback=_known_rate, help="9600 from the factory.")
]
DataBits = Annotated[
    int | None, typer.Option(metavar="BITS", min=7, max=8, help="7 from the factory.")
]
ParityOption = Annotated[Parity | None, typer.Option(help="even from the factory.")]
StopBits = Annotated[
    int | None, typer.Option(metavar="BITS", min=1, max=2, help="1 from the factory.")
]
FlowOption = Annotated[
    Flow | None, typer.Option(help="none from the factory. XOFF is honoured with each.")
]
PanelPort = Annotated[
    int, typer.Option(metavar="NUMBER", min=1, max=2, help="The unit's port that the cable is in.")
]


def port_with(usual: Port | None = None, **options: Any) -> Port:
    """Lay the options that are given over `usual`, or else over the factory's settings."""
    return replace(usual or Port(), **{name: it for name, it in options.items() if it})
