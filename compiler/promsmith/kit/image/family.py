"""The base of every family whose devices hold one image of bytes, such as a PROM."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

from promsmith.air.station import Station
from promsmith.diagnostics import KeyPath
from promsmith.kit.entries import Entry, unstored
from promsmith.kit.family import (
    AnyDevice,
    Chip,
    Device,
    DeviceSettings,
    Draft,
    Family,
    Output,
    Piece,
    Reprogramming,
)
from promsmith.kit.image.bindings import bind, slots
from promsmith.kit.image.placed import Reader, Writer, report_undocumented
from promsmith.kit.image.raw import (
    Raw,
    RawBytes,
    differing_places,
    place_in,
    raw_key,
    raw_place,
    unnamed_entries,
    write_raw,
)
from promsmith.kit.image.storage import with_unstored
from promsmith.kit.minimise import without_defaults
from promsmith.kit.report import SITE_LEGEND, Chapter, command, paragraph, settings_grid
from promsmith.kit.scope import Scope
from promsmith.memory.hex_writer import intel_hex, programmer_sum, s_records
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.source.files import File
from promsmith.source.sections import value_at

_BYTES = [Piece(f"{byte:02X}") for byte in range(256)]


class ImageSettings(DeviceSettings):
    """What every device with a byte image has."""

    raw: Raw = {}
    """Bytes and bits by address, such as `0x469: 0x42`, `0x6E1: 01 02` or `0x467.5-1: 3`."""


S = TypeVar("S", bound=ImageSettings)


class ImageFamily(Family[S, Image]):
    """A subclass gives `title`, `settings` and `size`. The rest follows from the declarations."""

    size: int
    usual_chip = "CHIP"
    """The chip name in the report's `burn` command."""
    chip_advice = "CHIP is minipro's name for the chip in the socket."

    def compile(self, source: S, scope: Scope) -> tuple[S, Image]:
        image = Image(self.size)
        write_raw(source.raw, image, partial(raw_place, self.size), scope)
        Writer(image, scope).section(bind(self.settings), source)
        return source, image

    def decode(self, memory: Image, source: S, /) -> S:
        decoded: S = Reader(memory).section(bind(self.settings))
        return with_unstored(decoded, source)

    def stored_entries(self, device: Device[S, Image]) -> list[Entry]:
        """List the stored settings. A family adds those that are marked `BY_FAMILY`."""
        return Reader(device.memory).entries(slots(bind(self.settings)), device.decoded)

    def entries(self, device: Device[S, Image]) -> list[Entry]:
        raw = unnamed_entries(device.memory, raw_key)
        return [*unstored(device.decoded), *self.stored_entries(device), *raw]

    def inspect(self, device: Device[S, Image]) -> None:
        report_undocumented(self.entries(device), device.scope)

    def loading(self, device: Device[S, Image]) -> list[Chapter]:
        burn = command(f"promsmith burn SITE {device.name} --chip {self.usual_chip}")
        otherwise = f"{SITE_LEGEND} With other programmer software, load one of the files below."
        return [Chapter("How to load", [paragraph(self.chip_advice), burn, paragraph(otherwise)])]

    def report(self, device: Device[S, Image]) -> list[Chapter]:
        return [Chapter("Settings", [settings_grid(self.entries(device), "Address")])]

    def station(self, device: Device[S, Image]) -> Station:
        return Station()

    @cached_property
    def _byte_names(self) -> list[str]:
        return [str(Place(address)) for address in range(self.size)]

    @cached_property
    def _secret_addresses(self) -> set[int]:
        secrets = (slot for slot in slots(bind(self.settings)) if slot.codec.conceals)
        return {address for slot in secrets for address in slot.place.addresses}

    def pieces(self, device: Device[S, Image]) -> dict[str, Piece]:
        return self._pieces_at(range(self.size), device.memory.data)

    def pieces_to_compare(self, device: Device[S, Image], other: AnyDevice) -> dict[str, Piece]:
        if other.family is not self:
            return self.pieces(device)
        changed = device.memory.differing_addresses(other.memory)
        return self._pieces_at(sorted(self._secret_addresses.union(changed)), device.memory.data)

    def _pieces_at(self, addresses: Iterable[int], data: bytearray) -> dict[str, Piece]:
        names = self._byte_names
        pieces = {names[address]: _BYTES[data[address]] for address in addresses}
        for address in self._secret_addresses:
            pieces[names[address]] = replace(_BYTES[data[address]], secret=True)
        return pieces

    def reprogramming(self, old: Device[S, Image] | None, new: Device[S, Image]) -> Reprogramming:
        return Reprogramming("burn a new PROM")

    def outputs(self, device: Device[S, Image]) -> list[Output]:
        data = bytes(device.memory.data)
        files = {".bin": data, ".hex": intel_hex(data), ".s19": s_records([(0, data)], device.type)}
        shown = programmer_sum(data)
        return [Output(suffix, content, shown) for suffix, content in files.items()]

    def images(self, device: Device[S, Image]) -> dict[str, Image]:
        return {"": device.memory}

    def place_named(self, text: str) -> Place | None:
        return place_in(self.size, text)

    def chips(self, device: Device[S, Image]) -> list[Chip]:
        return [Chip("", self.size, dict(enumerate(device.memory.data)))]

    def read_image(self, dumps: Sequence[File]) -> bytes:
        """Return the chip's bytes from a binary or hex file, or raise `InputError`."""
        from promsmith.memory.hex_reader import read_chip  # a build starts sooner without it

        return read_chip(*self.only_dump(dumps), self.size)

    def load(self, dumps: Sequence[File], like: Device[S, Image]) -> Image:
        return Image.holding(self.read_image(dumps))

    def dump_without_secrets(self, device: Device[S, Image], path: KeyPath) -> bytes:
        file = device.scope.read(value_at(device.decoded, path), *path)
        data = bytearray(self.read_image([file]))
        if any(data[address] != 0xFF for address in self._secret_addresses):  # or it is not set
            for address in self._secret_addresses:
                data[address] = 0
        return bytes(data)

    def draft(self, dumps: Sequence[File], given: S, scope: Scope) -> Draft:
        dump = Image.holding(self.read_image(dumps))
        named = without_defaults(self.decode(dump, given))
        rest = differing_places(self.compile(named, scope.muted())[1], dump, Place(0))
        raw = {raw_key(place): RawBytes(dump.read(place)) for place in rest}
        return Draft(named.replace(raw=raw) if raw else named)
