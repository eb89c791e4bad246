"""The memory chips that can be burned, and minipro's data for each chip.

A chip's size comes from minipro. The sizes here are for a dry run without minipro.
"""

import re
from dataclasses import dataclass

from promsmith.diagnostics import InputError, Rule
from promsmith.prose import quoted

UNKNOWN_CHIP = Rule("unknown-chip", "A chip's size and voltage are not known.", allowable=False)
UNSUITED_CHIP = Rule(
    "unsuited-chip", "A chip is not an 8-bit parallel EPROM or EEPROM.", allowable=False
)

_SIZES = {
    **dict.fromkeys(("2732@DIP24", "2732A@DIP24", "M2732A@DIP24", "NMC27C32@DIP24"), 4096),
    **dict.fromkeys(("2764@DIP28", "27C64@DIP28", "AT28C64B"), 8192),
    "27C128@DIP28": 16384,
    "27C256@DIP28": 32768,
    **dict.fromkeys(("27C512@DIP28", "W27C512@DIP28", "SST27SF512@DIP28"), 65536),
}
"""The chips that may be named without their package."""

_A_2732 = re.compile(r"27[A-Z]*32(?!\d)")
_AN_EPROM = re.compile(r"27[A-Z]*\d")
_ERASED_ELECTRICALLY = re.compile(r"W27[CE]\d|SST27SF\d")
"""These chips are numbered like EPROMs, but need no UV lamp."""
_PARALLEL_PINS = range(24, 33)


@dataclass(frozen=True)
class Listing:
    """The data that `minipro -d` prints for a chip."""

    size: int
    is_bytes: bool = True
    """Whether the chip is a single memory, 8 bits wide."""
    pins: int | None = None
    takes_vpp: bool = False
    vpp: float | None = None
    vdd: float | None = None


@dataclass(frozen=True)
class Part:
    name: str
    """The name as minipro writes it."""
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
    def is_2732(self) -> bool:
        return bool(_A_2732.search(self.number))

    @property
    def is_eeprom(self) -> bool:
        """Tell whether minipro erases the chip itself, and has no voltage to set for it."""
        is_uv_erased = _AN_EPROM.search(self.number) and not _ERASED_ELECTRICALLY.match(self.number)
        if is_uv_erased:
            return False
        return not self.listing.takes_vpp if self.listing else self.name in _SIZES

    @property
    def listed_vpp(self) -> float | None:
        return self.listing.vpp if self.listing else None

    @property
    def listed_vdd(self) -> float | None:
        return self.listing.vdd if self.listing else None


def part_named(name: str) -> Part:
    """Return the chip with this name, without asking minipro, or raise `InputError`."""
    if not name.strip():
        raise unknown_chip(name, "the name is empty")
    known = (full for full in _SIZES if name.upper() in (full, full.partition("@")[0]))
    return Part(next(known, name))


def unknown_chip(name: str, reason: str) -> InputError:
    # No "did you mean": a chip with a similar name may take a voltage that destroys this chip.
    help = (
        "give the maker's name as it is printed on the chip, with its package, such as "
        "M27C256B@DIP28; 'minipro -L TEXT' lists the names that contain TEXT"
    )
    message = f"the size and voltage of {quoted(name)} are not known: {reason}"
    return InputError(UNKNOWN_CHIP, message, help)


def check_parallel(part: Part) -> None:
    """Refuse the other parts in minipro's list: serial or wider memories, and microcontrollers."""
    listing = part.listing
    if listing and not (listing.is_bytes and listing.pins in (None, *_PARALLEL_PINS)):
        message = f"according to minipro, {part.name} is not an 8-bit parallel EPROM or EEPROM"
        raise InputError(UNSUITED_CHIP, message, "check the chip's name")
