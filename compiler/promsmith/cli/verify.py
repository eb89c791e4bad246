from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.chips import ChipName, ImageName, built_target
from promsmith.cli.messages import say
from promsmith.diagnostics import InputError, counted

if TYPE_CHECKING:
    from promsmith.hardware.target import Target


def command(
    site: SitePath,
    device: ImageName,
    chip: ChipName,
    with_bytes: Annotated[
        bool, typer.Option("--bytes", help="List the bytes or rows that differ too.")
    ] = False,
) -> None:
    """Compare a chip with the site, and name the settings that differ."""
    from promsmith.hardware.burning import UNTOUCHED
    from promsmith.hardware.minipro import Minipro, Setup, find_minipro
    from promsmith.hardware.status import watched
    from promsmith.hardware.target import CHIP_DIFFERS

    with watched(UNTOUCHED):
        target = built_target(site, device, chip)
        program = find_minipro(
            "read the chip with any other programmer, and give its .bin, .hex or .s19 to "
            f"'promsmith diff {site} --device {target.device.name} --dump FILE'"
        )
        held = Minipro(program, Setup(target.part)).read()
    if target.image.provisional:
        say("the chip is read through a provisional layout, which no unit has confirmed")
    if wrong := target.differences(held):
        print(_explanation(target, held, wrong[0] // target.image.size, with_bytes))
        message = f"the chip differs from {target} in {counted(len(wrong), 'byte')}"
        raise InputError(CHIP_DIFFERS, message, "burn it, or mend the site if the chip is right")
    say(f"the chip holds {target}, sum {target.sum}")


def _explanation(target: "Target", held: bytes, copy: int, with_bytes: bool) -> str:
    from promsmith.hardware.target import is_blank
    from promsmith.review.changes import Changes, compare_devices
    from promsmith.review.wording import as_text

    size = target.image.size
    subject = f"copy {copy + 1} of {target.copies} in the chip" if target.copies > 1 else "the chip"
    if is_blank(held[copy * size :][:size]):
        return f"{subject} is blank"
    try:
        found = target.decoded(held, copy)
    except InputError as error:
        return f"{subject} cannot be read as settings: {error.message}"
    wanted = target.decoded(target.laid_over(held), copy)
    changes = compare_devices({str(target): found}, {str(target): wanted})
    if not changes.settings and not changes.units:
        return f"{subject} differs only in bits that belong to no setting"
    shown = Changes(settings=changes.settings, units=changes.units)
    return f"from {subject} to the site:\n\n{as_text(shown, with_bytes or not shown.settings)}"
