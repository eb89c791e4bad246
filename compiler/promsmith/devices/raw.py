"""`raw`: bytes and bits that a site sets by address, having no name for them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Annotated

from promsmith.devices.entries import Entry, stored
from promsmith.devices.scope import Scope, is_raw
from promsmith.diagnostics import BAD_VALUE, OUT_OF_RANGE, InputError, KeyPath, quoted
from promsmith.memory.image import Image, runs_of
from promsmith.memory.places import Place
from promsmith.source.scalars import Scalar
from promsmith.units import AMBIGUOUS_NUMBER

_BYTE = re.compile(r"(?:0x)?([0-9a-f]{1,2})h?", re.IGNORECASE)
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


Raw = dict[str, Annotated[RawBytes, HexBytes()]]


def write_raw(
    raw: Mapping[str, RawBytes],
    image: Image,
    address: Callable[[str, int], Place],
    scope: Scope,
    owner: KeyPath = (),
) -> None:
    """`address` gives the place of so many bytes at a key, or raises `InputError`."""
    for key, data in raw.items():
        path = (*owner, "raw", key)
        with scope.blaming(*path):
            place = address(key, len(data))
            if place.mask != 0xFF and (len(data) > 1 or data[0] > place.mask >> place.shift):
                help = "give the value of just these bits, counted from 0"
                raise InputError(OUT_OF_RANGE, f"{data} does not fit {place}", help)
            scope.write(image, place, data, path)


def differing_places(built: Image, dump: Image, like: Place, sparse: bool = False) -> list[Place]:
    """Where the dump holds something else, in whole fields, and with neighbouring bytes joined."""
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


def unnamed_entries(image: Image, spelt: Callable[[Place], str]) -> list[Entry]:
    """What `raw` has written."""
    entries = []
    for place, path in image.claims:
        if is_raw(path):
            data = image.read(place)
            entry = stored((*path[:-1], spelt(place)), RawBytes(data), place, data)
            entries.append(entry._replace(written_at=path))
    return entries
