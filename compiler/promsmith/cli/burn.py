import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.arguments import SitePath, Yes
from promsmith.cli.chips import ChipName, ImageName, built_target
from promsmith.cli.confirm import confirm
from promsmith.cli.messages import say
from promsmith.diagnostics import listed

if TYPE_CHECKING:
    from promsmith.hardware.minipro import Setup
    from promsmith.hardware.target import Target

_HIGHEST_VDD = 6.5


def _volts(text: str) -> float:
    match = re.fullmatch(r"([1-9][0-9]{0,2}(?:\.[0-9]{1,2})?) ?[Vv]?", text)
    if not match:
        raise typer.BadParameter("write volts, such as 21 or 12.5")
    return float(match[1])


def command(
    site: SitePath,
    device: ImageName,
    chip: ChipName,
    vpp: Annotated[
        float | None,
        typer.Option(metavar="VOLTS", parser=_volts, help="Program below the chip's own voltage."),
    ] = None,
    vdd: Annotated[
        float | None, typer.Option(metavar="VOLTS", parser=_volts, help="The supply while writing.")
    ] = None,
    pulse: Annotated[
        int | None,
        typer.Option(metavar="MICROSECONDS", min=1, max=65_535, help="The programming pulse."),
    ] = None,
    provisional: Annotated[
        bool, typer.Option("--provisional", help="Burn a layout that no unit has confirmed.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print minipro's commands, and run none.")
    ] = False,
    yes: Yes = False,
) -> None:
    """Program a chip through minipro, and read it back."""
    from promsmith.hardware import burning
    from promsmith.hardware.minipro import Minipro, Setup, find_minipro
    from promsmith.hardware.parts import programming_voltage
    from promsmith.hardware.status import watched

    if vdd and vdd > _HIGHEST_VDD:
        raise typer.BadParameter(f"no chip here takes over {_HIGHEST_VDD} V", param_hint="--vdd")
    with watched(burning.UNTOUCHED) as status:
        target = built_target(site, device, chip)
        if not provisional:
            burning.refuse_provisional(target)
        setup = Setup(target.part, programming_voltage(target.part, vpp), vdd, pulse)
        say(*_summary(target, setup))
        if dry_run:
            reads = [setup.reading("before.bin")] * (2 if target.holes else 1)
            steps = (*reads, setup.writing("image.bin"), setup.reading("after.bin"))
            say(*(" ".join(["minipro", *step]) for step in steps))
            return
        files = listed((file.name for file in target.files()), "or")
        program = find_minipro(f"run 'promsmith build' and load {files} into any other programmer")
        confirm(f"Burn {target} into the {target.part.name} in the socket?", yes)
        if burning.burn(target, Minipro(program, setup), status, say):
            say(f"done: the chip holds {target}, read back and compared")
        else:
            say(f"done: the chip already holds {target}, so nothing was written")


def _summary(target: "Target", setup: "Setup") -> Iterator[str]:
    from promsmith.hardware.parts import too_weak_for

    part = target.part
    yield f"image    {target}, {len(target.image.data)} bytes, sum {target.sum}"
    if target.image.provisional:
        yield "         in a provisional layout, which no unit has confirmed"
    if target.holes:
        yield f"         the other {target.holes} bytes keep what the chip holds"
    yield f"chip     {part.name}, {part.size} bytes"
    if target.copies > 1:
        whole = "" if target.holes else f", sum {int(target.sum, 16) * target.copies:06X}"
        yield f"         filled with {target.copies} copies of the image{whole}"
    if setup.vpp is None:
        yield "voltage  none beyond its supply: it is an EEPROM"
        return
    lowered = f", below the chip's {part.vpp:g} V" if setup.vpp != part.vpp else ""
    yield f"voltage  {setup.vpp:g} V{lowered}"
    if weak := too_weak_for(setup.vpp):
        yield f"         a {listed(weak, 'or')} cannot reach it"
    if part.vpp_varies:
        yield f"         {part.vpp:g} V is only usual for such chips; check this one's data sheet"
    if part.vpp_varies or part.vpp == 25:
        yield "         check the chip's marking: one with an A or B after its number may take less"
