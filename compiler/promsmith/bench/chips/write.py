"""Writes a chip only if that can succeed, and reads it back."""

import shlex
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from promsmith.bench.backups import save_backup
from promsmith.bench.chips.minipro import MINIPRO_FAILED, Minipro, Setup
from promsmith.bench.chips.target import CHIP_DIFFERS, Target, is_blank
from promsmith.bench.status import Status
from promsmith.diagnostics import InputError, Rule
from promsmith.prose import counted

NEEDS_ERASING = Rule("needs-erasing", "A burn would have to turn a 0 into a 1.", allowable=False)
UNSTEADY_CHIP = Rule("unsteady-chip", "Two reads of one chip differ.", allowable=False)

UNTOUCHED = "the chip is unchanged"
_PARTLY_WRITTEN = "the chip may be partly written; do not put it into service"
_UNVERIFIED = "the chip is written but not read back; run 'promsmith verify'"


def write_chip(
    target: Target,
    before: bytes,
    minipro: Minipro,
    setup: Setup,
    status: Status,
    tell: Callable[[str], None],
) -> None:
    """Write the image into a chip that holds `before` and read it back, or raise `InputError`."""
    wanted = target.laid_over(before)
    if not target.part.is_eeprom:
        _check_only_clears(before, wanted)
    if target.holes and minipro.read(target.part) != before:  # a misread hole would be written back
        raise InputError(UNSTEADY_CHIP, "two reads of the chip differ", "clean and reseat the chip")
    if target.holes and is_blank(before):
        tell(f"the chip is blank, so the {target.holes} bytes that the site does not set stay FF")
    with _holes_saved(target, setup, before, status):
        tell("writing, which can take some minutes")
        _write(minipro, setup, before, wanted, status)


def _check_only_clears(before: bytes, wanted: bytes) -> None:
    if stuck := sum(bool(new & ~old) for old, new in zip(before, wanted, strict=True)):
        message = f"the chip is not blank: {counted(stuck, 'byte')} would need a 0 turned into a 1"
        raise InputError(NEEDS_ERASING, message, "erase the chip, or use a blank chip")


@contextmanager
def _holes_saved(target: Target, setup: Setup, before: bytes, status: Status) -> Iterator[None]:
    """Keep a backup until the burn succeeds. The bytes in the image's holes exist nowhere else."""
    if not target.holes or is_blank(before):
        yield
        return
    backup = save_backup(str(target).replace("/", "."), ".bin", before)
    restore = shlex.join(["minipro", *setup.writing(str(backup))])
    earlier_advice = status.advice
    status.advice = (
        f"before you try again, restore the chip's old contents: {restore}",
        *earlier_advice,
    )
    yield
    status.advice = earlier_advice
    backup.unlink(missing_ok=True)


def _write(minipro: Minipro, setup: Setup, before: bytes, wanted: bytes, status: Status) -> None:
    status.device = _PARTLY_WRITTEN
    try:
        minipro.write(setup, wanted)
    except InputError as error:
        with suppress(InputError):
            if error.rule is MINIPRO_FAILED and minipro.read(setup.part) == before:
                status.device = UNTOUCHED
        raise
    status.device = _UNVERIFIED
    after = minipro.read(setup.part)
    if wrong := sum(got != byte for got, byte in zip(after, wanted, strict=True)):
        status.device = UNTOUCHED if after == before else _PARTLY_WRITTEN
        message = f"the chip reads back with {counted(wrong, 'wrong byte')}"
        may_be_protected = setup.part.is_eeprom and not setup.unprotect
        remedy = "--unprotect" if may_be_protected else "a longer --pulse"
        raise InputError(CHIP_DIFFERS, message, f"try {remedy}, or another chip")
    status.device = "the chip holds the image"
