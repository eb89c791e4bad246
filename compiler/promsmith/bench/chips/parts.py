"""The memory chips that can be burned, and the voltages that each may be given.

A chip's size and voltages are minipro's to give. Stated here is only where its list is known to be
wrong or unsafe, and the sizes that a dry run needs where minipro is missing.
"""

import re
from dataclasses import dataclass

from promsmith.diagnostics import InputError, Rule
from promsmith.prose import quoted

UNKNOWN_CHIP = Rule("unknown-chip", "A chip's size and voltage are not known.", allowable=False)
UNSUITED_CHIP = Rule(
    "unsuited-chip", "A chip is no parallel EPROM or EEPROM of 8 bits.", allowable=False
)
VPP_TOO_HIGH = Rule("vpp-too-high", "A voltage is above what the chip takes.", allowable=False)
VPP_NEEDED = Rule("vpp-needed", "A chip's name leaves its voltage open.", allowable=False)
VDD_TOO_HIGH = Rule("vdd-too-high", "A supply is above what the chip takes.", allowable=False)

_SIZES = {
    **dict.fromkeys(("2732@DIP24", "2732A@DIP24", "M2732A@DIP24", "NMC27C32@DIP24"), 4096),
    **dict.fromkeys(("2764@DIP28", "27C64@DIP28", "AT28C64B"), 8192),
    "27C128@DIP28": 16384,
    "27C256@DIP28": 32768,
    "27C512@DIP28": 65536,
}
"""The chips that may be named without their package."""

_OWN_VPP = {r"[A-Z]*2732|NMC27C32": 25, r"[A-Z]*2732A": 21}
"""minipro caps the voltage of these at 18 V, which does not program them."""
_A_2732 = re.compile(r"27C?32(?!\d)")
_AN_EPROM = re.compile(r"27[A-Z]*\d")
_MOST_VDD = 6
"""The absolute maximum of the M2732A and the NTE2764. It stands for every 2732."""
_PLAIN_VDD = 5
"""Which every programmer has."""
_VPP_OF_2764A, _MOST_VPP_OF_2764A = 12.5, 14
"""minipro's plain 2764 demands the chip ID of the 2764A. The maximum is ST's."""
_PARALLEL_PINS = range(24, 33)


@dataclass(frozen=True)
class Listing:
    """What `minipro -d` says of a chip."""

    size: int
    is_bytes: bool = True
    """Whether it is one memory, 8 bits wide."""
    pins: int | None = None
    takes_vpp: bool = False
    vpp: float | None = None
    vdd: float | None = None


@dataclass(frozen=True)
class Part:
    name: str
    """As minipro spells it."""
    listing: Listing | None = None
    """None where minipro could not be asked."""

    @property
    def number(self) -> str:
        """Return the name without its package."""
        return self.name.upper().partition("@")[0]

    @property
    def size(self) -> int | None:
        return self.listing.size if self.listing else _SIZES.get(self.name)

    @property
    def own_vpp(self) -> float | None:
        """Return the voltage that overrules minipro's, if there is one."""
        found = (vpp for form, vpp in _OWN_VPP.items() if re.fullmatch(form, self.number))
        return next(found, None)

    @property
    def vpp(self) -> float | None:
        return self.own_vpp or (self.listing.vpp if self.listing else None)

    @property
    def is_2732(self) -> bool:
        return bool(_A_2732.search(self.number))

    @property
    def is_plain_2764(self) -> bool:
        return self.number == "2764"

    @property
    def is_eeprom(self) -> bool:
        """Tell whether it is known to need neither a programming voltage nor erasing."""
        if self.name == "AT28C64B":
            return True
        return bool(self.listing and not self.listing.takes_vpp and not _AN_EPROM.search(self.name))

    @property
    def listed_vdd(self) -> float | None:
        return self.listing.vdd if self.listing else None

    @property
    def most_vdd(self) -> float | None:
        if self.is_2732:
            return _MOST_VDD
        listed = self.listed_vdd
        return min(listed or _MOST_VDD, _MOST_VDD) if self.number == "NTE2764" else listed


def part_named(name: str) -> Part:
    """Return the chip of this name, before minipro is asked about it, or raise `InputError`."""
    if not name.strip():
        raise unknown_chip(name, "the name is empty")
    known = (it for it in _SIZES if name.upper() in (it, it.partition("@")[0]))
    return Part(next(known, name))


def unknown_chip(name: str, reason: str) -> InputError:
    # No "did you mean": the nearest name may take a voltage that destroys this chip.
    help = (
        "give the maker's name as it is printed on the chip, with its package, such as "
        "M27C256B@DIP28; 'minipro -L TEXT' lists the names that hold a text"
    )
    message = f"the size and voltage of {quoted(name)} are not known: {reason}"
    return InputError(UNKNOWN_CHIP, message, help)


def check_parallel(part: Part) -> None:
    """Refuse what else minipro lists: serial memories, wider ones, and microcontrollers."""
    listing = part.listing
    if listing and not (listing.is_bytes and listing.pins in (None, *_PARALLEL_PINS)):
        message = f"as minipro lists it, {part.name} is no parallel EPROM or EEPROM of 8 bits"
        raise InputError(UNSUITED_CHIP, message, "check the chip's name")


def programming_voltage(part: Part, asked: float | None) -> float | None:
    """Return the voltage to use, or raise `InputError` if that could harm the chip."""
    if part.is_plain_2764:
        return _voltage_of_2764(part, asked)
    if part.is_eeprom:
        if asked:
            message = f"{part.name} is an EEPROM, which takes no programming voltage"
            raise InputError(VPP_TOO_HIGH, message, "leave --vpp out")
        return None
    if part.vpp is None and part.listing:
        raise unknown_chip(part.name, "minipro lists it without a programming voltage")
    if asked and part.vpp and asked > part.vpp:
        message = f"{asked:g} V is above the {part.vpp:g} V of a {part.name}, and can destroy it"
        raise InputError(VPP_TOO_HIGH, message, "leave --vpp out, or check the chip's name")
    return asked or part.vpp


def _voltage_of_2764(part: Part, asked: float | None) -> float:
    if asked and asked <= _MOST_VPP_OF_2764A:
        return asked
    fact = (
        f"as {part.name}, minipro accepts only a 2764A, which takes {_VPP_OF_2764A} V and "
        f"survives at most {_MOST_VPP_OF_2764A} V"
    )
    help = f"for a 2764A, give --vpp {_VPP_OF_2764A}; for another 2764, give its maker's name"
    if asked:
        raise InputError(VPP_TOO_HIGH, f"{asked:g} V would destroy the chip: {fact}", help)
    raise InputError(VPP_NEEDED, f"this chip needs --vpp: {fact}", help)


def supply_voltage(part: Part, asked: float | None) -> float | None:
    """Return the supply to ask minipro for, or raise `InputError` if that could harm the chip.

    None leaves minipro its own, unless that is above the chip's maximum.
    """
    most = part.most_vdd
    if asked is None:
        listed = part.listed_vdd
        return _PLAIN_VDD if listed and most and listed > most else None
    if most is None and part.listing:
        message = f"minipro lists no supply that may be set for a {part.name}"
        raise InputError(VDD_TOO_HIGH, message, "leave --vdd out")
    if most and asked > most:
        message = f"a supply of {asked:g} V is above the {most:g} V that a {part.name} may be given"
        raise InputError(VDD_TOO_HIGH, message, "leave --vdd out, or lower it")
    return asked
