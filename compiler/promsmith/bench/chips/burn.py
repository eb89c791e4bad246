"""The procedure of `burn`, for one chip or a fleet: build, check, write, and print the label."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from promsmith.bench.chips.minipro import (
    MINIPRO_FAILED,
    Minipro,
    Setup,
    installed_minipro,
    no_minipro,
)
from promsmith.bench.chips.parts import Part, part_named
from promsmith.bench.chips.programmers import check_reach, check_version, missent_voltage
from promsmith.bench.chips.resume import RECORD, FleetRecord
from promsmith.bench.chips.summary import chip_lines, command_lines, image_lines
from promsmith.bench.chips.target import Target, built_site, image_names, target_named
from promsmith.bench.chips.voltages import (
    check_chip_id,
    programming_voltage,
    supply_voltage,
    unchecked_voltage,
)
from promsmith.bench.chips.write import UNTOUCHED, write_chip
from promsmith.bench.operator import Operator
from promsmith.bench.status import WRONG_DEVICE, Status, watched
from promsmith.diagnostics import InputError, Rule
from promsmith.prose import counted, listed
from promsmith.site.pipeline import Site

PROVISIONAL_BURN = Rule(
    "provisional-burn", "No real unit has confirmed an image's layout.", allowable=False
)


@dataclass(frozen=True)
class Job:
    """What the operator has asked for."""

    chip: str
    vpp: float | None
    vdd: float | None
    pulse: int | None
    unprotect: bool
    provisional: bool
    dry_run: bool

    def setup(self, part: Part) -> Setup:
        """Return the settings for minipro, or raise `InputError` if they could damage the chip."""
        vpp, vdd = programming_voltage(part, self.vpp), supply_voltage(part, self.vdd)
        return Setup(part, vpp, vdd, self.pulse, self.unprotect)


def burn_devices(
    site: Path, names: Sequence[str] | None, job: Job, operator: Operator
) -> list[str]:
    """Build the images, show how they will be burned, and burn each once the operator agrees.

    With no `names`, take every image that suits the chip. Return the devices that were burned.
    """
    with watched(UNTOUCHED) as status:
        checked, part = built_site(site, operator), part_named(job.chip)
        # A wrong device is refused before minipro runs.
        for name in names or ():
            _target(checked, name, part, job)
        minipro = installed_minipro()
        setup = job.setup(_looked_up(part, minipro, job, operator))
        targets = _targets(checked, names, setup.part, job, operator)
        operator.warn(checked.diagnostics_of(*(target.device.name for target in targets)))
        is_fleet = names is None or len(targets) > 1
        operator.say(*(() if is_fleet else image_lines(targets[0])), *chip_lines(setup))
        operator.warn(unchecked_voltage(setup.part, setup.vpp))
        if job.dry_run:
            _show_commands(targets, is_fleet, setup, minipro, operator)
            return []
        if not minipro:
            files = listed((file.name for file in targets[0].files()), "or")
            raise no_minipro(f"run 'promsmith build' and load {files} into any other programmer")
        burner = _Burner(minipro, setup, status, operator)
        burner.check_programmer()
        if is_fleet:
            burner.burn_fleet(FleetRecord(targets))
        else:
            burner.burn_one(targets[0])
    return [target.device.name for target in targets]


def _looked_up(part: Part, minipro: Minipro | None, job: Job, operator: Operator) -> Part:
    if not minipro:
        return part
    try:
        part = minipro.look_up(part)
    except InputError as error:
        if not job.dry_run or error.rule is not MINIPRO_FAILED:
            raise
        operator.say(error.message)  # a dry run needs no programmer
        return part
    version = minipro.version  # this call may also find the programmer's model
    check_version(minipro.model, version)
    return part


def _target(site: Site, name: str, part: Part, job: Job) -> Target:
    target = target_named(site, name, part)
    if target.image.provisional and not job.provisional:
        message = f"{target} is in a provisional layout, which no unit has confirmed"
        help = (
            f"key in the rows of {target.device.name}.prt, which are exact; "
            "to try the layout on a spare chip, add --provisional"
        )
        raise InputError(PROVISIONAL_BURN, message, help)
    return target


def _targets(
    site: Site, names: Sequence[str] | None, part: Part, job: Job, operator: Operator
) -> list[Target]:
    """Return the named images, each once. For a whole site, report the images left out."""
    targets = {}
    for name in names or image_names(site):
        try:
            target = _target(site, name, part, job)
        except InputError as error:
            if names:
                raise
            operator.say(f"left out {name}: {error.message}")
        else:
            targets[str(target)] = target
    if not targets:
        message = f"the site has no image to burn into a {part.name}"
        raise InputError(WRONG_DEVICE, message, "each device's .prt explains how to load it")
    return list(targets.values())


def _show_commands(
    targets: list[Target], is_fleet: bool, setup: Setup, minipro: Minipro | None, operator: Operator
) -> None:
    if minipro:
        version = minipro.version
        operator.warn(missent_voltage(minipro.model, version, setup.vpp))
    for target in targets:
        if is_fleet:
            operator.say("", *image_lines(target))
        operator.say(*command_lines(target, setup), f"label    {target.label}")


@dataclass
class _Burner:
    """Burns chips of one kind. Its methods raise `InputError`."""

    minipro: Minipro
    setup: Setup
    status: Status
    operator: Operator
    checked_model: str = ""

    def check_programmer(self) -> bool:
        """Check the programmer if its model has changed, and tell whether there was a warning."""
        model, vpp = self.minipro.model, self.setup.vpp
        if model == self.checked_model:
            return False
        self.checked_model = model
        check_version(model, self.minipro.version)
        check_reach(model, vpp)
        warnings = missent_voltage(model, self.minipro.version, vpp)
        self.operator.warn(warnings)
        return bool(warnings)

    def burn_one(self, target: Target) -> None:
        self.operator.confirm(f"Burn {target} into the {target.part.name} in the socket?")
        self._burn(target, self.minipro.read(target.part))
        self.operator.say(f"label    {target.label}")

    def burn_fleet(self, fleet: FleetRecord) -> None:
        say, total = self.operator.say, len(fleet.targets)
        if fleet.burned:
            done = counted(len(fleet.burned), "chip")
            say(f"continuing after {done}; to start from the beginning, remove {RECORD}")
        ask = self.operator.confirm
        for number, target in enumerate(fleet.targets, 1):
            if fleet.is_burned(target):
                say(f"label {number}/{total}  {target.label}  (burned earlier)")
                continue
            self.status.device, self.status.advice = UNTOUCHED, (fleet.progress,)
            say("", *image_lines(target))
            ask(f"Put a {target.part.name} for {target} into the socket. Burn it?")
            ask = self.operator.confirm_swap
            before = self.minipro.read(target.part)
            fleet.check_changed(before)
            self._burn(target, before)
            say(f"label {number}/{total}  {target.label}")
            fleet.record(target)
        self.status.advice = ()
        fleet.forget()
        say("", f"done: {counted(total, 'chip')}, each read back and compared")

    def _burn(self, target: Target, before: bytes) -> None:
        if not target.differences(before):
            self.operator.say(f"done: the chip already holds {target}, so nothing was written")
            return
        check_chip_id(self.minipro.chip_id, self.setup.vpp)
        if self.check_programmer():
            self.operator.confirm("Burn it anyway?")
        write_chip(target, before, self.minipro, self.setup, self.status, self.operator.say)
        self.operator.say(f"done: the chip holds {target}, read back and compared")
