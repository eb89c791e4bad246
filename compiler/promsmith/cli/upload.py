from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.arguments import DeviceName, SitePath, Yes
from promsmith.cli.console import Console


def command(
    site: SitePath,
    device: DeviceName,
    url: Annotated[str | None, ports.URL] = None,
    backup: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A new file in which to save the terminal's present database."
        ),
    ] = None,
    restore: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Load this backup instead of the site's database."),
    ] = None,
    panel_port: ports.PanelPort = 1,
    baud: ports.Baud = None,
    data_bits: ports.DataBits = None,
    parity: ports.ParityOption = None,
    stop_bits: ports.StopBits = None,
    flow: ports.FlowOption = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the lines without opening a port.")
    ] = False,
    yes: Yes = False,
) -> None:
    """Back up a paging terminal, load its database, and read it back."""
    from promsmith.bench.terminal.upload import Connection, upload

    if not url and not dry_run:
        raise typer.BadParameter("give --port URL, or --dry-run")
    port = ports.port_with(
        baud=baud, data_bits=data_bits, parity=parity, stop_bits=stop_bits, flow=flow
    )
    connection = Connection(url, port, panel_port) if url and not dry_run else None
    upload(site, device, connection, backup, restore, Console(yes))
