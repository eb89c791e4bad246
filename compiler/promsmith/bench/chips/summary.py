"""What the operator is shown before a chip is burned."""

import shlex
from collections.abc import Iterator

from promsmith.bench.chips.minipro import Setup
from promsmith.bench.chips.programmers import too_weak_for
from promsmith.bench.chips.target import Target
from promsmith.prose import listed

_MORE = " " * 9


def image_lines(target: Target) -> Iterator[str]:
    yield f"image    {target}, {len(target.image.data)} bytes, sum {target.sum}"
    if target.image.provisional:
        yield f"{_MORE}in a provisional layout, which no unit has confirmed"
    if target.holes:
        yield f"{_MORE}the other {target.holes} bytes keep what the chip holds"
    if target.copies > 1:
        whole = "" if target.holes else f", sum {int(target.sum, 16) * target.copies:06X}"
        yield f"{_MORE}the chip is filled with {target.copies} copies of the image{whole}"


def chip_lines(setup: Setup) -> Iterator[str]:
    part = setup.part
    size = f"{part.size} bytes" if part.size else "of a size that is minipro's to give"
    yield f"chip     {part.name}, {size}"
    if setup.unprotect:
        yield f"{_MORE}its write protection is lifted, and stays off"
    yield from _voltage_lines(setup)
    if setup.vdd:
        unchecked = "" if part.most_vdd else ", if minipro lists no less for this chip"
        yield f"supply   {setup.vdd:g} V while writing{unchecked}"
    elif part.listed_vdd:
        yield f"supply   {part.listed_vdd:g} V while writing, as minipro lists it"


def _voltage_lines(setup: Setup) -> Iterator[str]:
    part, vpp = setup.part, setup.vpp
    if part.is_eeprom:
        yield "voltage  none beyond its supply: it is an EEPROM"
        return
    if vpp is None:
        yield "voltage  minipro's to give: a burn asks 'minipro -d', and passes it on as --vpp"
        return
    if part.is_plain_2764:
        source = ", which a 2764A survives"
    elif part.vpp is None:
        source = ", unless that is above the chip's own, which is minipro's to give"
    elif vpp < part.vpp:
        source = f", below the chip's {part.vpp:g} V"
    else:
        source = "" if part.own_vpp else ", as minipro lists it"
    yield f"voltage  {vpp:g} V{source}"
    if weak := too_weak_for(vpp):
        yield f"{_MORE}a {listed(weak, 'or')} cannot reach it"
    if part.own_vpp == 25:
        yield f"{_MORE}check the chip's marking: one with an A or B after its number takes less"
    elif part.is_2732 and not part.own_vpp:
        yield f"{_MORE}minipro lists no 2732 above 18 V; check this one's data sheet"


def command_lines(target: Target, setup: Setup) -> Iterator[str]:
    """Yield the commands with which minipro would drive the chip."""
    reads = [setup.reading("before.bin")] * (2 if target.holes else 1)
    for step in (*reads, setup.writing("image.bin"), setup.reading("after.bin")):
        yield shlex.join(["minipro", *step])
