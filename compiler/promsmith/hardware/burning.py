"""Reads a chip, writes it only if that can succeed, and reads it back."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from promsmith.diagnostics import InputError, Rule, counted
from promsmith.hardware.backups import save_backup
from promsmith.hardware.minipro import MINIPRO_FAILED, Minipro, Setup
from promsmith.hardware.parts import check_reach
from promsmith.hardware.status import Status
from promsmith.hardware.target import CHIP_DIFFERS, Target, is_blank

NEEDS_ERASING = Rule("needs-erasing", "A burn would have to turn a 0 into a 1.", allowable=False)
UNSTEADY_CHIP = Rule("unsteady-chip", "Two reads of one chip differ.", allowable=False)
PROVISIONAL_BURN = Rule(
    "provisional-burn", "An image's layout is confirmed by no unit.", allowable=False
)

UNTOUCHED = "the chip is as it was"
_PARTLY_WRITTEN = "the chip may be partly written; do not put it into service"
_UNVERIFIED = "the chip is written but not read back; run 'promsmith verify'"


def refuse_provisional(target: Target) -> None:
    if target.image.provisional:
        message = f"{target} is in a provisional layout, which no unit has confirmed"
        help = (
            f"key in the rows of {target.device.name}.prt, which are exact; "
            "to try the layout on a spare chip, add --provisional"
        )
        raise InputError(PROVISIONAL_BURN, message, help)


def burn(target: Target, minipro: Minipro, status: Status, tell: Callable[[str], None]) -> bool:
    """False if the chip holds the image already. Raises `InputError`."""
    before = minipro.read()
    wanted = target.laid_over(before)
    if wanted == before:
        return False
    if not target.part.is_eeprom:
        _check_only_clears(before, wanted)
    check_reach(minipro.model, minipro.setup.vpp)
    if target.holes and minipro.read() != before:  # a misread hole would be written back
        raise InputError(UNSTEADY_CHIP, "two reads of the chip differ", "clean and reseat it")
    if target.holes and is_blank(before):
        tell(f"the chip is blank, so the {target.holes} bytes that the site leaves unsaid stay FF")
    with _holes_saved(target, before, status):
        tell("writing, which can take some minutes")
        _write(minipro, before, wanted, status)
    return True


def _check_only_clears(before: bytes, wanted: bytes) -> None:
    if stuck := sum(bool(new & ~old) for old, new in zip(before, wanted, strict=True)):
        message = f"the chip is not blank: {counted(stuck, 'byte')} would need a 0 turned into a 1"
        raise InputError(NEEDS_ERASING, message, "erase it under UV light, or take a blank chip")


@contextmanager
def _holes_saved(target: Target, before: bytes, status: Status) -> Iterator[None]:
    """What is in the holes exists nowhere else, so a copy stays until the burn has succeeded."""
    if not target.holes or is_blank(before):
        yield
        return
    backup = save_backup(str(target).replace("/", "."), ".bin", before)
    restore = " ".join(["minipro", *Setup(target.part).writing(str(backup))])
    status.advice = (f"before you try again, put back what it held: {restore}",)
    yield
    status.advice = ()
    backup.unlink(missing_ok=True)


def _write(minipro: Minipro, before: bytes, wanted: bytes, status: Status) -> None:
    status.device = _PARTLY_WRITTEN
    try:
        minipro.write(wanted)
    except InputError as error:
        with suppress(InputError):
            if error.rule is MINIPRO_FAILED and minipro.read() == before:
                status.device = UNTOUCHED
        raise
    status.device = _UNVERIFIED
    after = minipro.read()
    if wrong := sum(got != byte for got, byte in zip(after, wanted, strict=True)):
        status.device = UNTOUCHED if after == before else _PARTLY_WRITTEN
        message = f"the chip reads back with {counted(wrong, 'wrong byte')}"
        raise InputError(CHIP_DIFFERS, message, "try a longer --pulse, or another chip")
    status.device = "the chip holds the image"
