import re
from typing import Annotated

import typer

from promsmith.cli.arguments import ChipName, SitePath, Yes
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console
from promsmith.cli.messages import say

_HIGHEST_VDD = 6.5
"""The highest supply voltage of any programmer. Each chip also has its own limit."""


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
            help="Device names. For a device with several chips, add the chip, as in base/cu1.",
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
        float | None,
        typer.Option(metavar="VOLTS", parser=_volts, help="The supply voltage while writing."),
    ] = None,
    pulse: Annotated[
        int | None,
        typer.Option(
            metavar="MICROSECONDS", min=1, max=65_535, help="The length of the programming pulse."
        ),
    ] = None,
    unprotect: Annotated[
        bool, typer.Option("--unprotect", help="Turn off an EEPROM's write protection first.")
    ] = False,
    provisional: Annotated[
        bool,
        typer.Option(
            "--provisional", help="Allow a memory layout that no real unit has confirmed."
        ),
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print minipro's commands without using the chip.")
    ] = False,
    yes: Yes = False,
) -> None:
    """Program chips through minipro, and read each one back."""
    from promsmith.bench.chips.burn import Job, burn_devices
    from promsmith.bench.in_service import deployed_command
    from promsmith.service.location import has_record
    from promsmith.source.files import site_file_of

    if bool(devices) == whole_site:
        raise typer.BadParameter("give either device names or --all")
    if vdd and vdd > _HIGHEST_VDD:
        raise typer.BadParameter(
            f"no supported chip takes over {_HIGHEST_VDD} V", param_hint="--vdd"
        )
    job = Job(chip, vpp, vdd, pulse, unprotect, provisional, dry_run)
    burned = burn_devices(site, devices or None, job, Console(yes))
    if burned and has_record(site_file_of(site)):
        say(f"after you fit the chips, record that with: {deployed_command(site, burned)}")
