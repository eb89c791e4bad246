import re
from typing import Annotated

import typer

from promsmith.cli.arguments import ChipName, SitePath, Yes
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console
from promsmith.cli.messages import say

_HIGHEST_VDD = 6.5
"""Of any programmer. Each chip has its own limit too."""


def _volts(text: str) -> float:
    match = re.fullmatch(r"([1-9][0-9]{0,2}(?:\.[0-9]{1,2})?) ?[Vv]?", text)
    if not match:
        raise typer.BadParameter("write volts, such as 21 or 12.5")
    return float(match[1])


def command(
    site: SitePath,
    chip: ChipName,
    devices: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[DEVICE]...",
            help="Devices' names; for one of several chips, such as base/cu1.",
            autocompletion=device_names,
        ),
    ] = None,
    whole_site: Annotated[
        bool, typer.Option("--all", help="Burn every image that suits the chip, one by one.")
    ] = False,
    vpp: Annotated[
        float | None,
        typer.Option(
            metavar="VOLTS",
            parser=_volts,
            help="The programming voltage, from the chip's data sheet.",
        ),
    ] = None,
    vdd: Annotated[
        float | None, typer.Option(metavar="VOLTS", parser=_volts, help="The supply while writing.")
    ] = None,
    pulse: Annotated[
        int | None,
        typer.Option(metavar="MICROSECONDS", min=1, max=65_535, help="The programming pulse."),
    ] = None,
    unprotect: Annotated[
        bool, typer.Option("--unprotect", help="Lift an EEPROM's write protection first.")
    ] = False,
    provisional: Annotated[
        bool, typer.Option("--provisional", help="Burn a layout that no unit has confirmed.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print minipro's commands, and touch no chip.")
    ] = False,
    yes: Yes = False,
) -> None:
    """Program chips through minipro, and read each back."""
    from promsmith.bench.chips.burn import Job, burn_devices
    from promsmith.bench.in_service import deployed_command
    from promsmith.service.location import has_record
    from promsmith.source.files import site_file_of

    if bool(devices) == whole_site:
        raise typer.BadParameter("name the devices, or else give --all")
    if vdd and vdd > _HIGHEST_VDD:
        raise typer.BadParameter(f"no chip here takes over {_HIGHEST_VDD} V", param_hint="--vdd")
    job = Job(chip, vpp, vdd, pulse, unprotect, provisional, dry_run)
    burned = burn_devices(site, devices or None, job, Console(yes))
    if burned and has_record(site_file_of(site)):
        say(f"once fitted, record that with: {deployed_command(site, burned)}")
