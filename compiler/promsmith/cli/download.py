from pathlib import Path
from typing import Annotated

import typer

from promsmith.cli import ports
from promsmith.cli.messages import say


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
    from promsmith.hardware.link import connected
    from promsmith.hardware.status import watched
    from promsmith.hardware.uploading import checked_download
    from promsmith.site.folder import write_file

    port = ports.port_with(
        baud=baud, data_bits=data_bits, parity=parity, stop_bits=stop_bits, flow=flow
    )
    with watched("the unit's database is as it was, and no file was written") as status:
        with connected(url, port) as link:
            dump, fault = checked_download(link)
        write_file(out, dump)
        status.device = f"the unit's database is as it was, and is saved in {out}"
        say(f"saved {len(dump.splitlines())} lines to {out}")
        if fault:
            say(f"the unit sent this twice alike, but promsmith cannot read it: {fault.message}")
