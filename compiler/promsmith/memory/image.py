"""A sparse image that knows which setting wrote each bit, and refuses to write a bit twice."""

from __future__ import annotations

import re
from typing import NamedTuple

from promsmith.diagnostics import KeyPath
from promsmith.memory.places import Place


class Written(NamedTuple):
    place: Place
    path: KeyPath
    """The setting. Its source line is in the device's `Origin`."""


class ClashError(Exception):
    def __init__(self, first: Written, second: Written) -> None:
        super().__init__(first, second)
        self.first, self.second = first, second


class Image:
    """A value from the site overrides a dump under it, and both override a default."""

    def __init__(self, size: int) -> None:
        self.data = bytearray(b"\xff" * size)
        self.claims: list[Written] = []
        self.raw_claims: list[Written] = []
        self._written = bytearray(size)
        self._settled: dict[int, int] = {}
        """The bits, by address, that a default must not change."""

    @classmethod
    def holding(cls, data: bytes) -> Image:
        image = cls(len(data))
        image.underlay(Place(0, len(data)), data)
        return image

    def copy(self) -> Image:
        image = Image(0)
        image.data, image._written = self.data.copy(), self._written.copy()
        image.claims, image.raw_claims = self.claims.copy(), self.raw_claims.copy()
        image._settled = self._settled.copy()
        return image

    def underlay(self, place: Place, data: bytes) -> None:
        """Put part of a dump in the image. The site's values are later written over it."""
        self._put(place, data)
        self._settle(place)

    def write(self, place: Place, data: bytes, path: KeyPath) -> None:
        """Write bytes or right-aligned bits, or raise `ClashError` and change nothing."""
        start, length, mask = place.address, place.length, place.mask
        taken = (
            self._written[start] & mask
            if length == 1
            else any(self._written[start : start + length])
        )
        if taken:
            raise ClashError(self.writers(place)[0], Written(place, path))
        self._put(place, data)
        if length == 1:
            self._written[start] |= mask
        else:
            self._written[start : start + length] = b"\xff" * length
        self.claims.append(Written(place, path))

    def write_raw(self, place: Place, data: bytes, path: KeyPath) -> None:
        """Write as `write` does, but make a later default skip these bits instead of clashing."""
        self.write(place, data, path)
        self.raw_claims.append(self.claims[-1])
        self._settle(place)

    def write_default(self, place: Place, data: bytes, path: KeyPath) -> None:
        """Write the bits that neither a dump nor `write_raw` has set."""
        if not self._settled or not any(address in self._settled for address in place.addresses):
            self.write(place, data, path)
            return
        for address, byte in zip(place.addresses, data, strict=True):
            for run in runs_of(place.mask & ~self._settled.get(address, 0)):
                part = place.at(address, 1, run)
                self.write(part, bytes([(byte << place.shift & run) >> part.shift]), path)

    def erase(self, place: Place) -> None:
        for address in place.addresses:
            self.data[address] |= place.mask

    def read(self, place: Place) -> bytes:
        if place.mask == 0xFF:
            return bytes(self.data[place.address : place.address + place.length])
        return bytes([(self.data[place.address] & place.mask) >> place.shift])

    def has(self, address: int) -> bool:
        return bool(self._written[address]) or address in self._settled

    def addresses(self) -> list[int]:
        """Return the addresses that hold anything, in order."""
        written = {address for claim in self.claims for address in claim.place.addresses}
        return sorted(written | self._settled.keys())

    def differing_addresses(self, other: Image) -> list[int]:
        """Return the addresses at which an image of the same size differs."""
        # Compared as one long number, since comparing byte by byte would slow a fleet's diff.
        flipped = (int.from_bytes(self.data) ^ int.from_bytes(other.data)).to_bytes(len(self.data))
        return [found.start() for found in re.finditer(rb"[^\0]", flipped)]

    def writers(self, place: Place) -> list[Written]:
        return [claim for claim in self.claims if claim.place.overlaps(place)]

    def _put(self, place: Place, data: bytes) -> None:
        start = place.address
        if len(data) != place.length or start + len(data) > len(self.data):
            raise ValueError(f"{len(data)} bytes do not fit {place}")
        if place.mask == 0xFF:
            self.data[start : start + place.length] = data
        elif (shifted := data[0] << place.shift) & ~place.mask:
            raise ValueError(f"{data[0]} does not fit {place}")
        else:
            self.data[start] = self.data[start] & ~place.mask | shifted

    def _settle(self, place: Place) -> None:
        for address in place.addresses:
            self._settled[address] = self._settled.get(address, 0) | place.mask


def runs_of(mask: int) -> list[int]:
    """Return a mask cut into masks of neighbouring bits, lowest first."""
    runs = []
    while mask:
        run = mask & ~(mask + (mask & -mask))
        runs.append(run)
        mask &= ~run
    return runs
