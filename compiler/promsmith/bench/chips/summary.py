"""What the operator is shown before a chip is burned."""

import shlex
from collections.abc import Iterator

from promsmith.bench.chips.minipro import Setup
from promsmith.bench.chips.programmers import too_weak_for
from promsmith.bench.chips.target import Target
from promsmith.bench.chips.voltages import KNOWN_VPP, SAFE_VPP, highest_vdd
from promsmith.prose import listed

_MORE = " " * 9


def image_lines(target: Target) -> Iterator[str]:
    yield f"image    {target}, {len(target.image.data)} bytes, sum {target.sum}"
    if target.image.provisional:
        yield f"{_MORE}in a provisional layout, which no unit has confirmed"
    if target.holes:
        yield f"{_MORE}the other {target.holes} bytes keep their current values in the chip"
    if target.copies > 1:
        whole = "" if target.holes else f", sum {int(target.sum, 16) * target.copies:06X}"
        yield f"{_MORE}the chip is filled with {target.copies} copies of the image{whole}"


def chip_lines(setup: Setup) -> Iterator[str]:
    part = setup.part
    size = f"{part.size} bytes" if part.size else "size not known until minipro is asked"
    yield f"chip     {part.name}, {size}"
    if setup.unprotect:
        yield f"{_MORE}its write protection is turned off, and stays off"
    yield from _voltage_lines(setup)
    if setup.vdd:
        unchecked = (
            "" if highest_vdd(part) else ", unless minipro lists a lower voltage for this chip"
        )
        yield f"supply   {setup.vdd:g} V while writing{unchecked}"
    elif part.listed_vdd:
        yield f"supply   {part.listed_vdd:g} V while writing, as minipro lists it"


def _voltage_lines(setup: Setup) -> Iterator[str]:
    part, vpp = setup.part, setup.vpp
    if part.is_eeprom:
        yield "voltage  none to set: the chip is erased electrically"
        return
    if vpp is None:
        yield f"voltage  not known yet: a burn asks minipro, and needs --vpp above {SAFE_VPP} V"
        return
    known, listed_vpp = KNOWN_VPP.get(part.name), part.listed_vpp
    if known:
        source = known.source if vpp == known.volts else f"below the chip's {known.volts:g} V"
    elif listed_vpp is None:
        source = "from --vpp; a burn checks it against minipro's list"
    elif vpp == listed_vpp:
        source = "as minipro lists it"
    else:
        source = f"from --vpp; minipro lists {listed_vpp:g} V"
    yield f"voltage  {vpp:g} V, {source}"
    if weak := too_weak_for(vpp):
        yield f"{_MORE}a {listed(weak, 'or')} cannot reach this voltage"
    if part.is_2732 and vpp == 25:
        yield f"{_MORE}check the chip's marking: an A or B after the number means a lower voltage"


def command_lines(target: Target, setup: Setup) -> Iterator[str]:
    """Yield the commands that a real burn would run."""
    reads = [setup.reading("before.bin")] * (2 if target.holes else 1)
    for step in (*reads, setup.writing("image.bin"), setup.reading("after.bin")):
        yield shlex.join(["minipro", *step])
