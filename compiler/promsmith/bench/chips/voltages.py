"""Chooses the voltages for a chip, and refuses any that could damage the chip.

promsmith chooses more than 14 V only for the chips in `KNOWN_VPP`. Every other rule here can only
lower a limit or ask the operator.
"""

import re
from dataclasses import dataclass

from promsmith.bench.chips.parts import Part, unknown_chip
from promsmith.diagnostics import Diagnostic, InputError, Rule, diagnose

VPP_TOO_HIGH = Rule(
    "vpp-too-high", "The programming voltage is too high for the chip.", allowable=False
)
VPP_NEEDED = Rule(
    "vpp-needed", "A chip's voltage must be taken from its data sheet.", allowable=False
)
VPP_UNCHECKED = Rule(
    "vpp-unchecked",
    "A voltage is above the highest that minipro lists, so it cannot be checked.",
    "warning",
    allowable=False,
)
VDD_TOO_HIGH = Rule("vdd-too-high", "The supply voltage is too high for the chip.", allowable=False)


@dataclass(frozen=True)
class KnownVoltage:
    volts: float
    source: str


KNOWN_VPP = {
    "2732@DIP24": KnownVoltage(25, "the usual voltage of a 2732; no data sheet has confirmed it"),
    "NMC27C32@DIP24": KnownVoltage(
        25, "from an older minipro list, for the NMC27C32Q; no data sheet has confirmed it"
    ),
    "2732A@DIP24": KnownVoltage(21, "from ST's data sheet for the M2732A"),
    "M2732A@DIP24": KnownVoltage(21, "from ST's data sheet"),
}
"""By exact name. minipro lists these chips at 18 V, which is too low to program them."""

SAFE_VPP = 14
"""ST's absolute maximum for the 2764A and the 27128A, which are programmed at 12.5 V."""
_MINIPRO_CAP = 18
"""minipro lists this voltage for chips that need more, and for some that 18 V would destroy."""
_VPP_OF_2732A, _HIGHEST_VPP = 21, 25

_LOW_VOLTAGE_IDS = {0x8908: "2764A", 0x8989: "27128A"}
"""The chips that take 12.5 V, by their IDs."""
_MISLEADING_NAMES = {"2764": 0x8908, "27128": 0x8989, "D27128": 0x8989}
"""Names of older chips, under which minipro accepts only the ID of a 12.5 V chip."""

_HIGHEST_VDD = 6
"""The absolute maximum of the M2732A and the NTE2764. This limit is used for every 2732."""
_PLAIN_VDD = 5
"""Every programmer has this supply voltage."""

_SEE_DATA_SHEET = "take the programming voltage from the chip's data sheet, and give it with --vpp"


def programming_voltage(part: Part, asked: float | None) -> float | None:
    """Return the voltage to use, or raise `InputError` if it could damage the chip.

    None means that the chip has no voltage to set, or that minipro has not been asked yet.
    """
    if part.is_eeprom:
        if asked:
            message = f"{part.name} is erased electrically, and has no programming voltage to set"
            raise InputError(VPP_TOO_HIGH, message, "leave --vpp out")
        return None
    known = KNOWN_VPP.get(part.name)
    if part.listing and not part.listed_vpp and not known:
        raise unknown_chip(part.name, "minipro lists it without a programming voltage")
    if not asked:
        return known.volts if known else _listed_voltage(part)
    check_chip_id(_MISLEADING_NAMES.get(part.number), asked)
    if asked > (limit := _highest_vpp(part)):
        message = f"{asked:g} V is above the {limit:g} V limit of a {part.name}, and can destroy it"
        raise InputError(VPP_TOO_HIGH, message, "check the chip's name and its data sheet")
    return asked


def _listed_voltage(part: Part) -> float | None:
    """Return minipro's voltage if it is safe to use without asking, or raise `InputError`."""
    listed, help = part.listed_vpp, _SEE_DATA_SHEET
    if chip_id := _MISLEADING_NAMES.get(part.number):
        reason = f"under this name minipro accepts only {low_voltage_chip(chip_id)}"
        help += "; for a chip without the A, give --chip the maker's full name"
    elif part.is_2732:
        reason = "2732s differ in voltage, and have no ID that could be checked"
    elif listed and listed > SAFE_VPP:
        reason = (
            f"minipro lists {listed:g} V, which would destroy some of the chips listed at that "
            "voltage"
        )
    else:
        return listed
    raise InputError(VPP_NEEDED, f"{part.name} needs --vpp: {reason}", help)


def _highest_vpp(part: Part) -> float:
    if known := KNOWN_VPP.get(part.name):
        return known.volts
    listed = part.listed_vpp
    limit = listed if listed and listed != _MINIPRO_CAP else _HIGHEST_VPP
    if re.search(r"27(64|128)A", part.number):
        return min(limit, SAFE_VPP)
    return min(limit, _VPP_OF_2732A) if "2732A" in part.number else limit


def low_voltage_chip(chip_id: int | None) -> str:
    """Describe the 12.5 V chip that has this ID. Return an empty string for any other ID."""
    if chip_id is None or chip_id not in _LOW_VOLTAGE_IDS:
        return ""
    return f"a {_LOW_VOLTAGE_IDS[chip_id]}, which takes 12.5 V and survives at most {SAFE_VPP} V"


def is_misleading(name: str) -> bool:
    """Tell whether minipro uses this name of an older chip for a 12.5 V chip."""
    return Part(name).number in _MISLEADING_NAMES


def check_chip_id(chip_id: int | None, vpp: float | None) -> None:
    """Refuse a high voltage for the ID of a 12.5 V chip, whatever the chip is called."""
    if vpp and vpp > SAFE_VPP and (chip := low_voltage_chip(chip_id)):
        message = f"{vpp:g} V would destroy the chip: under this name minipro accepts only {chip}"
        help = "give --vpp 12.5; for a chip without the A, give --chip the maker's full name"
        raise InputError(VPP_TOO_HIGH, message, help)


def unchecked_voltage(part: Part, vpp: float | None) -> list[Diagnostic]:
    """Return a warning if the operator's voltage is above the highest that minipro lists."""
    if not vpp or vpp <= (part.listed_vpp or _MINIPRO_CAP) or part.name in KNOWN_VPP:
        return []
    message = (
        f"{vpp:g} V is above {_MINIPRO_CAP} V, the highest voltage in minipro's list, so "
        "promsmith cannot check it; too high a voltage destroys the chip"
    )
    help = f"continue only if the data sheet of this {part.number} gives {vpp:g} V"
    return [diagnose(VPP_UNCHECKED, None, message, help)]


def highest_vdd(part: Part) -> float | None:
    if part.is_2732:
        return _HIGHEST_VDD
    listed = part.listed_vdd
    return min(listed or _HIGHEST_VDD, _HIGHEST_VDD) if part.number == "NTE2764" else listed


def supply_voltage(part: Part, asked: float | None) -> float | None:
    """Return the supply voltage for minipro, or raise `InputError` if it could damage the chip.

    None lets minipro use the voltage in its own list.
    """
    limit = highest_vdd(part)
    if asked is None:
        listed = part.listed_vdd
        return _PLAIN_VDD if listed and limit and listed > limit else None
    if limit is None and part.listing:
        message = f"minipro lists no adjustable supply voltage for a {part.name}"
        raise InputError(VDD_TOO_HIGH, message, "leave --vdd out")
    if limit and asked > limit:
        message = f"a supply of {asked:g} V is above the {limit:g} V limit of a {part.name}"
        raise InputError(VDD_TOO_HIGH, message, "leave --vdd out, or lower it")
    return asked
