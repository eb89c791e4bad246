"""Finds the entries of area 4 that match an address, without trying every entry."""

from collections import defaultdict
from dataclasses import dataclass

from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import FUNCTIONS, CallEntry


@dataclass(frozen=True)
class Listed:
    function: int
    address: str
    call: CallEntry | None
    """None for an entry that the manual does not describe."""


class CallIndex:
    def __init__(self, base: Base) -> None:
        entries = [Listed(FUNCTIONS[call.kind], call.address, call) for call in base.calls]
        for function, address, _ in map(str.split, base.raw_calls):
            entries.append(Listed(int(function, 16), address.replace("E", "x"), None))
        self.functions = {entry.function for entry in entries}
        self.digits = base.call_table.address_digits
        # As hex numbers, addresses with x in the same places share a mask.
        self._by_mask: dict[int, dict[int, list[Listed]]] = defaultdict(lambda: defaultdict(list))
        for entry in entries:
            mask = int("".join("0" if digit == "x" else "F" for digit in entry.address), 16)
            self._by_mask[mask][int(entry.address.replace("x", "0"), 16)].append(entry)

    def matching(self, address: str) -> list[Listed]:
        """Return the entries that these tones, given as hex digits, match."""
        if len(address) != self.digits:
            return []
        tones = int(address, 16)
        return [
            entry for mask, found in self._by_mask.items() for entry in found.get(tones & mask, ())
        ]
