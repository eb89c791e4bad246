import re
from pathlib import Path

import click

from promsmith.cli import arguments, lazy
from promsmith.cli.completion import device_names
from promsmith.cli.console import Console

_HIGHEST_VDD = 6.5
"""Of any programmer. Each chip has its own limit too."""


def _volts(text: str) -> float:
    match = re.fullmatch(r"([1-9][0-9]{0,2}(?:\.[0-9]{1,2})?) ?[Vv]?", text)
    if not match:
        raise click.BadParameter("write volts, such as 21 or 12.5")
    return float(match[1])


@click.command()
@arguments.site
@click.argument(
    "devices",
    metavar="[DEVICE]...",
    nargs=-1,
    shell_complete=device_names,
    help="Devices' names; for one of several chips, such as base/cu1.",
)
@arguments.chip
@click.option(
    "--all", "whole_site", is_flag=True, help="Burn every image that suits the chip, one by one."
)
@click.option("--vpp", type=_volts, metavar="VOLTS", help="Program below the chip's own voltage.")
@click.option("--vdd", type=_volts, metavar="VOLTS", help="The supply while writing.")
@click.option(
    "--pulse", type=click.IntRange(1, 65_535), metavar="MICROSECONDS", help="The programming pulse."
)
@click.option("--unprotect", is_flag=True, help="Lift an EEPROM's write protection first.")
@click.option("--provisional", is_flag=True, help="Burn a layout that no unit has confirmed.")
@click.option("--dry-run", is_flag=True, help="Print minipro's commands, and touch no chip.")
@arguments.yes
def command(
    site: Path,
    devices: tuple[str, ...],
    chip: str,
    whole_site: bool,
    vpp: float | None,
    vdd: float | None,
    pulse: int | None,
    unprotect: bool,
    provisional: bool,
    dry_run: bool,
    yes: bool,
) -> None:
    """Program chips through minipro, and read each back."""
    if bool(devices) == whole_site:
        raise click.BadParameter("name the devices, or else give --all")
    if vdd and vdd > _HIGHEST_VDD:
        raise click.BadParameter(f"no chip here takes over {_HIGHEST_VDD} V", param_hint="--vdd")
    job = lazy.burning.Job(chip, vpp, vdd, pulse, unprotect, provisional, dry_run)
    lazy.burning.burn_devices(site, list(devices) or None, job, Console(yes))
