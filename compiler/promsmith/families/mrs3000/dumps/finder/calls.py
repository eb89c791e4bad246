"""Finds area 4 by the calls that were read off the display."""

from collections.abc import Sequence
from itertools import count, takewhile

from promsmith.families.mrs3000.dumps.finder.survey import Survey
from promsmith.families.mrs3000.encoding.layout import Calls
from promsmith.families.mrs3000.encoding.packing import call_in, entry_of
from promsmith.families.mrs3000.settings.calls import CallRecord, CallTable, decode_call
from promsmith.prose import counted
from promsmith.source.scalars import Hex


def find_calls(survey: Survey, read: Sequence[CallRecord], sizes: CallTable) -> None:
    """Place area 4, if its calls ascend from its first entry and the free entries follow them."""
    wanted = sorted(entry_of(call, sizes) for call in read)
    pattern = {at: (0xFF, byte) for at, byte in enumerate(bytes.fromhex(wanted[0]))}
    starts = survey.starts(pattern)
    if len(starts) != 1:
        doubt = f"{min(read)} is found in {counted(len(starts), 'place')} as an entry of {sizes}"
    else:
        doubt = _CallArea(survey, sizes).place(starts[0], wanted)
    if doubt:
        survey.doubts.append(f"calls: {doubt}")


class _CallArea:
    def __init__(self, survey: Survey, sizes: CallTable) -> None:
        self.survey, self.sizes, self.step = survey, sizes, sizes.entry_bytes

    def at(self, start: int) -> str:
        """Return an entry in hex, with dashes for bytes that are missing or already placed."""
        data, taken = self.survey.data, self.survey.areas
        return "".join(
            f"{data[at]:02X}" if at in data and at not in taken else "--"
            for at in range(start, start + self.step)
        )

    def _call_before(self, start: int) -> CallRecord | None:
        entry = self.at(start - self.step)
        return call_in(entry, self.sizes) if entry.strip("0") and entry < self.at(start) else None

    def place(self, start: int, wanted: list[str]) -> str:
        """Place the table around a known call, or return the reason why that is not possible."""
        step, sizes = self.step, self.sizes
        # Other bytes can look like a call, but rarely like a documented call padded with F.
        while (call := self._call_before(start)) and decode_call(call):
            if not self.at(start - step).endswith("F"):
                break
            start -= step
        entries = [self.at(at) for at in range(start, start + step * sizes.capacity, step)]
        used = list(takewhile(lambda entry: call_in(entry, sizes), entries))
        after = map(self.at, count(start + step * len(used), step))
        slots = len(used) + len(list(takewhile(lambda entry: not entry.strip("F"), after)))
        if (
            used != sorted(used)
            or not set(wanted) <= set(used)
            or len(used) == slots < len(entries)
        ):
            return (
                f"the entries at 0x{start:04X} are not one ascending table of {sizes} that "
                "contains all calls that were read"
            )
        if len(used) == 1:
            return (
                f"the single call at 0x{start:04X} does not show where the next entry starts; add "
                "a second call"
            )
        header = f"{sizes.address_digits:02X}{sizes.field_digits:02X}"
        has_sizes = self.at(start - 2).startswith(header)
        if self._call_before(start) and not has_sizes and slots != sizes.capacity:
            return f"the table may begin before 0x{start:04X}; read the table's first call too"
        slots = min(slots, sizes.capacity)
        place = Calls.from_values(address=Hex(start), length=step * slots)
        evidence = (
            f"calls at 0x{start:04X}: {len(wanted)} match the display, among {len(used)} in "
            "ascending order, "
        )
        evidence += f"with space for {slots} entries"
        if has_sizes:
            place = place.replace(sizes=Hex(start - 2))
            evidence += "; Adr and Phone are stored before the calls"
        self.survey.add(place, evidence)
        return ""
