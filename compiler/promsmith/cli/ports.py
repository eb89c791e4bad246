"""The options of the commands that use a serial port."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from promsmith.cli.arguments import OneOf
from promsmith.kit.serial_port import RATES, Flow, Parity, Port


def _known_rate(_: click.Context, __: click.Parameter, baud: int | None) -> int | None:
    if baud not in (None, *RATES):
        raise click.BadParameter(f"a terminal runs at one of {', '.join(map(str, RATES))}")
    return baud


url = partial(
    click.option,
    "--port",
    "url",
    metavar="URL",
    help="Such as /dev/ttyUSB0, COM3 or socket://HOST:PORT.",
)
panel_port = click.option(
    "--panel-port",
    type=click.IntRange(1, 2),
    metavar="NUMBER",
    default=1,
    help="The unit's port that the cable is in.",
)
_LINE_SETTINGS = (
    click.option(
        "--baud", type=int, metavar="RATE", callback=_known_rate, help="9600 from the factory."
    ),
    click.option(
        "--data-bits", type=click.IntRange(7, 8), metavar="BITS", help="7 from the factory."
    ),
    click.option("--parity", type=OneOf(Parity), help="even from the factory."),
    click.option(
        "--stop-bits", type=click.IntRange(1, 2), metavar="BITS", help="1 from the factory."
    ),
    click.option(
        "--flow", type=OneOf(Flow), help="none from the factory. XOFF is honoured with each."
    ),
)


def line_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that `port_with` takes."""
    for option in reversed(_LINE_SETTINGS):
        command = option(command)
    return command


def port_with(usual: Port | None = None, **options: Any) -> Port:
    """Lay the options that are given over `usual`, or else over the factory's settings."""
    return (usual or Port())._replace(**{name: it for name, it in options.items() if it})
