"""One image of a device, in the chip that is in the programmer's socket."""

from dataclasses import dataclass
from pathlib import Path

from promsmith.bench.chips.parts import Part
from promsmith.bench.operator import Operator
from promsmith.bench.status import WRONG_DEVICE
from promsmith.diagnostics import UNDEFINED, InputError, Rule
from promsmith.kit.family import AnyDevice, Chip
from promsmith.memory.hex_reader import read_header
from promsmith.memory.hex_writer import programmer_sum, s_records
from promsmith.prose import listed, quoted
from promsmith.site.api import checked_site
from promsmith.site.pipeline import Site
from promsmith.source.files import File

CHIP_TOO_SMALL = Rule("chip-too-small", "The image does not fit the chip.", allowable=False)
CHIP_DIFFERS = Rule("chip-differs", "A chip does not hold the site's image.", allowable=False)

_PROGRAMMER_FILES = (".bin", ".hex", ".s19")


@dataclass(frozen=True)
class Target:
    device: AnyDevice
    image: Chip
    part: Part

    def __str__(self) -> str:
        return "/".join(filter(None, (self.device.name, self.image.name)))

    @property
    def copies(self) -> int:
        """Count the copies that fill the chip.

        An adapter may tie the spare address lines high or low.
        """
        return (self.part.size or self.image.size) // self.image.size

    @property
    def holes(self) -> int:
        return self.image.size - len(self.image.data)

    @property
    def sum(self) -> str:
        """Return the sum of one copy, as in the manifest."""
        return programmer_sum(bytes(self.image.data.values()))

    @property
    def label(self) -> str:
        """Return what to write on the chip: the device, a radio's own number, and the sum."""
        return "  ".join((str(self), *self.device.station.own_numbers, f"sum {self.sum}"))

    def is_in(self, held: bytes) -> bool:
        """Tell whether these chip contents begin with the image."""
        return all(held[address] == byte for address, byte in self.image.data.items())

    def laid_over(self, held: bytes) -> bytes:
        """Return what the chip should hold. A hole in the image keeps the chip's existing byte."""
        data, size = self.image.data, self.image.size
        return bytes(data.get(address % size, byte) for address, byte in enumerate(held))

    def differences(self, held: bytes) -> list[int]:
        wanted = self.laid_over(held)
        return [address for address, byte in enumerate(held) if byte != wanted[address]]

    def files(self) -> list[File]:
        """Return the files that a build writes for other programmers."""
        stem = f".{self.image.name}" if self.image.name else ""
        suffixes = [stem + ending for ending in _PROGRAMMER_FILES]
        outputs = self.device.family.outputs(self.device)
        return [
            File(self.device.name + output.suffix, output.data)
            for output in outputs
            if output.suffix in suffixes
        ]

    def decoded(self, held: bytes, copy: int) -> AnyDevice:
        """Decode one copy as the device's only image. Raise `InputError` if it is invalid."""
        start = copy * self.image.size
        built = next(file for file in self.files() if file.name.endswith(".s19"))
        # Holes stay holes, and the built header tells the family which of its chips this is.
        pieces = ((at, held[start + at : start + at + 1]) for at in sorted(self.image.data))
        dump = File(built.name, s_records(pieces, read_header(*built)))
        return self.device.reloaded(self.device.family.load([dump], self.device))


def _images(device: AnyDevice) -> dict[str, Chip]:
    return {chip.name: chip for chip in device.family.chips(device) if chip.data}


def target_of(device: AnyDevice, image_name: str, part: Part) -> Target:
    """Pair one of a device's images with a chip. Raise `InputError` if the image does not fit."""
    images = _images(device)
    if not images:
        message = f"{device.name} is a {device.family.title}, and has no chip to program"
        raise InputError(
            WRONG_DEVICE, message, f"{device.name}.prt explains how to load this device"
        )
    if not image_name and len(images) == 1:
        (image_name,) = images
    if image_name not in images:
        fault = f"no chip {quoted(image_name)}" if image_name else f"{len(images)} chips"
        choices = (f"{device.name}/{name}".rstrip("/") for name in images)
        raise InputError(UNDEFINED, f"{device.name} has {fault}", f"write {listed(choices, 'or')}")
    image = images[image_name]
    if part.size and part.size % image.size:
        message = (
            f"the image has {image.size} bytes, and does not fit a {part.name} ({part.size} bytes)"
        )
        help = "use a chip of the same size as the image, or a multiple of that size"
        raise InputError(CHIP_TOO_SMALL, message, help)
    return Target(device, image, part)


def is_blank(held: bytes) -> bool:
    return not held.strip(b"\xff")


def built_site(site: Path, operator: Operator) -> Site:
    """Build the site with the real secrets, so that no old file or placeholder is burned."""
    return checked_site(site, for_devices=True, progress=operator.progress())


def image_names(site: Site) -> list[str]:
    """Return the name of every image in the site, in the form that `target_named` accepts."""
    devices = site.devices.items()
    return [f"{name}/{image}".rstrip("/") for name, device in devices for image in _images(device)]


def target_named(site: Site, name: str, part: Part) -> Target:
    """Return the image `DEVICE` or `DEVICE/CHIP` in this chip, or raise `InputError`."""
    device, _, image = name.partition("/")
    return target_of(site.device(device), image, part)
