"""Finds undocumented values in the rows that affect the whole base."""

from collections.abc import Iterator, Mapping

from promsmith.air.answers import Answer, unknown_if
from promsmith.families.mrs3000.settings.base import CHANNEL_SPARE_ROW, Base
from promsmith.families.mrs3000.settings.rows import TAB, Row, name_of
from promsmith.prose import listed
from promsmith.reasons import Reason

_FLAG = (0x00, 0x01)
_UNUSED = (0x00, 0xFF)
"""Our default for an unnamed flag, and the value in an erased chip."""


def _explained(base: Base) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Return the rows that belong to no single call, each with its documented values."""
    yield Row(2, 1, 2).address, _FLAG  # BFS
    yield Row(2, 2).address, _FLAG  # four-wire
    yield Row(2, 6).address, (0x06, 0x07)  # the radio type
    yield Row(1, 21, 6).address, _FLAG  # a unit's BFS
    offsets = [(number - 1) * TAB for number, channel in base.channels.items() if channel.exists]
    yield from ((Row(2, 9, 14).address + offset, _FLAG) for offset in offsets)  # a channel's BFS
    unnamed = [*Row(2, 1, 3, 6).addresses, Row(1, 21, 8).address]
    unnamed += (CHANNEL_SPARE_ROW.address + offset for offset in offsets)
    yield from ((row, _UNUSED) for row in unnamed)


def runs_as_documented(base: Base, chips: Mapping[str, Mapping[int, int]]) -> Answer:
    """Tell whether these rows still have documented values after `raw` and `base`."""
    odd = [
        f"{rows[row]:02X} in row {name_of(row)}"
        for row, values in _explained(base)
        for rows in chips.values()
        if row in rows and rows[row] not in values
    ]
    return unknown_if(
        Reason("odd-rows", "it is not known what the base does with {}", listed(odd)) if odd else ""
    )
