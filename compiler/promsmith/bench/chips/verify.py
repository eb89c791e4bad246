"""Compares a chip with the site, and names the settings that differ."""

from pathlib import Path

from promsmith.bench.chips.minipro import installed_minipro, no_minipro
from promsmith.bench.chips.parts import part_named
from promsmith.bench.chips.target import CHIP_DIFFERS, Target, built_site, is_blank, target_named
from promsmith.bench.chips.write import UNTOUCHED
from promsmith.bench.operator import Operator
from promsmith.bench.status import watched
from promsmith.diagnostics import InputError
from promsmith.prose import counted
from promsmith.review.diff.changes import Changes
from promsmith.review.diff.device_changes import compare_devices
from promsmith.review.render.text import as_text


def verify_chip(site: Path, device: str, chip: str, with_bytes: bool, operator: Operator) -> None:
    """Read the chip, and raise `InputError` unless it holds the device's image."""
    with watched(UNTOUCHED):
        checked, minipro, part = built_site(site, operator), installed_minipro(), part_named(chip)
        target = target_named(checked, device, part)
        operator.warn(checked.diagnostics_of(target.device.name))
        if not minipro:
            raise no_minipro(
                "read the chip with any other programmer, and give its .bin, .hex or .s19 to "
                f"'promsmith diff {site} --device {target.device.name} --dump FILE'"
            )
        if part.size is None:
            target = target_named(checked, device, minipro.look_up(part))
        held = minipro.read(target.part)
    if target.image.provisional:
        operator.say("the chip is decoded with a provisional layout, which no unit has confirmed")
    if wrong := target.differences(held):
        operator.say(
            *_explanation(target, held, wrong[0] // target.image.size, with_bytes).split("\n")
        )
        message = f"the chip differs from {target} in {counted(len(wrong), 'byte')}"
        help = "burn the chip again; if the chip is right, fix the site instead"
        raise InputError(CHIP_DIFFERS, message, help)
    operator.say(f"the chip holds {target}, sum {target.sum}")


def _explanation(target: Target, held: bytes, copy: int, with_bytes: bool) -> str:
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
    if not changes.settings and not changes.pieces:
        return f"{subject} differs only in bits that belong to no setting"
    shown = Changes(settings=changes.settings, pieces=changes.pieces)
    return (
        f"differences, from {subject} to the "
        f"site:\n\n{as_text(shown, with_bytes or not shown.settings)}"
    )
