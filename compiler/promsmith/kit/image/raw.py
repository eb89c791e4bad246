"""`raw`: bytes and bits that a site sets by address, because they have no name."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Annotated

from promsmith.diagnostics import BAD_VALUE, OUT_OF_RANGE, InputError, KeyPath
from promsmith.kit.bearing import READ
from promsmith.kit.entries import Entry, stored
from promsmith.kit.image.storage import DIRECTIVE
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image, runs_of
from promsmith.memory.places import Place, bits
from promsmith.prose import quoted
from promsmith.source.scalars import Scalar, text_like
from promsmith.units import AMBIGUOUS_NUMBER, Schema

_BYTE = re.compile(r"(?:0x)?([0-9a-f]{1,2})h?", re.IGNORECASE)
_ADDRESS = re.compile(r"(?:0x([0-9a-f]{1,8})|([0-9a-f]{1,8})h)(?:\.([0-7])(?:-([0-7]))?)?")
_LONGEST_RUN = 16


class RawBytes(bytes):
    def __str__(self) -> str:
        return f"0x{self[0]:02X}" if len(self) == 1 else self.hex(" ").upper()


class HexBytes(Scalar):
    def parse(self, text: str) -> RawBytes:
        matches = [_BYTE.fullmatch(word) for word in text.split()]
        if not matches or not all(matches):
            raise InputError(BAD_VALUE, f"{quoted(text)} is not hex", f"write {self.describe()}")
        if (bare := text.strip()).isdigit() and int(bare) > 9:
            help = f"write 0x{bare} for hex, or 0x{int(bare):02X} for the decimal number"
            raise InputError(AMBIGUOUS_NUMBER, f"{bare} may be decimal or hex", help)
        return RawBytes(int(match[1], 16) for match in matches if match)

    def describe(self) -> str:
        return "one byte, as in 0x0F, or several, as in 0F 12 A0"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return text_like(r"(?:(?:0x)?[0-9a-f]{1,2}h?(?:\s+|$))+") | {"maximum": 0xFF}


Raw = Annotated[dict[str, Annotated[RawBytes, HexBytes()]], DIRECTIVE, READ]


def write_raw(
    raw: Mapping[str, RawBytes],
    image: Image,
    address: Callable[[str, int], Place],
    scope: Scope,
    owner: KeyPath = (),
) -> None:
    """Write `raw`. `address` turns a key and a length into a place, or raises `InputError`."""
    for key, data in raw.items():
        path = (*owner, "raw", key)
        with scope.blaming(*path):
            place = address(key, len(data))
            if place.mask != 0xFF and (len(data) > 1 or data[0] > place.mask >> place.shift):
                help = "give the value of these bits only, as a number from 0"
                raise InputError(OUT_OF_RANGE, f"{data} does not fit {place}", help)
            scope.write(image, place, data, path)


def differing_places(built: Image, dump: Image, like: Place, sparse: bool = False) -> list[Place]:
    """Return the whole fields in which the dump differs. Neighbouring bytes are joined."""
    places: list[Place] = []
    for address in dump.addresses():
        wrong = built.data[address] ^ dump.data[address]
        if sparse and not built.has(address):
            wrong = 0xFF
        if not wrong:
            continue
        fields = [claim.place.mask for claim in built.writers(like.at(address))]
        for mask in sorted(m for m in fields + runs_of(0xFF - sum(fields)) if m & wrong):
            last = places[-1] if places else None
            adjoins = last and mask == last.mask == 0xFF and last.addresses.stop == address
            if last and adjoins and last.length < _LONGEST_RUN:
                places[-1] = like.at(last.address, last.length + 1)
            else:
                places.append(like.at(address, 1, mask))
    return places


def unnamed_entries(image: Image, key_of: Callable[[Place], str]) -> list[Entry]:
    """Return what `raw` has written."""
    entries = []
    for place, path in image.raw_claims:
        data = image.read(place)
        entry = stored((*path[:-1], key_of(place)), RawBytes(data), place, data)
        entries.append(replace(entry, written_at=path))
    return entries


def place_in(size: int, text: str, length: int = 1) -> Place | None:
    """Read `0x464`, `464H`, or `0x464.3-1` for some bits, as a place in an image of this size."""
    match = _ADDRESS.fullmatch(text.strip().lower())
    if not match:
        return None
    address = int(match[1] or match[2], 16)
    if address + length > size:
        help = f"the last address is 0x{size - 1:X}"
        raise InputError(OUT_OF_RANGE, f"{text} is past the end of the PROM", help)
    ends = [int(bit) for bit in match.groups()[2:] if bit]
    return bits(address, max(ends), min(ends)) if ends else Place(address, length)


def raw_place(size: int, key: str, length: int) -> Place:
    """Return the place that a key under `raw` names, or raise `InputError`."""
    if place := place_in(size, key, length):
        return place
    raise InputError(BAD_VALUE, f"{quoted(key)} is not an address", "write 0x469, or 0x467.5-1")


def raw_key(place: Place) -> str:
    """Write a place as a key under `raw`."""
    return "0x" + str(place.at(place.address, 1, place.mask)).replace("H", "")
