"""The chapters of an MRS3000's report that say what it holds."""

from __future__ import annotations

from collections import defaultdict

from promsmith.devices.entries import Entry
from promsmith.devices.mrs3000.assumptions import spans
from promsmith.devices.mrs3000.codecs import OFF
from promsmith.devices.mrs3000.memory import Memory
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.report import Chapter, grid, paragraph, settings_grid

_WHERE = "Area TAB ROW"
_SECTIONS = {
    "channels": "Channels",
    "routes": "Routes",
    "timers": "Timers",
    "telephone": "Telephone interface",
    "line_level": "Line level",
    "alarm_texts": "Alarm texts",
    "transmit_telegrams": "Transmitter telegrams",
    "tone_lengths": "Tone lengths",
    "receive_telegrams": "Receiver telegrams",
    "raw": "Raw rows",
}
_SWITCHED_OFF = ("channels", "routes", "short_numbers")


def _is_switched_off(entry: Entry) -> bool:
    if entry.path[-1] == "exists":
        return entry.value == "no"
    return entry.value == OFF and any(step in _SWITCHED_OFF for step in entry.path)


def chapters(base: Base, memory: Memory, entries: list[Entry]) -> list[Chapter]:
    by_section: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        if base.keeps() or not _is_switched_off(entry):
            by_section[entry.path[0] if entry.path[1:] else ""].append(entry)
    by_section["channels"].sort(key=lambda entry: entry.path[1])
    unlisted = "Whatever is not listed is left as the unit has it."
    if not base.keeps():
        unlisted = (
            "Channels, routes, short numbers and calls that are not listed are switched off. Any "
            "other row that is not listed is left as the unit has it."
        )
    found = [
        Chapter("The line panel", [settings_grid(by_section[""], _WHERE), paragraph(unlisted)]),
        Chapter("Calls that the base answers", _calls(memory, by_section)),
    ]
    for number in base.control_units:
        own = [entry for entry in by_section["control_units"] if entry.path[1] == number]
        found.append(Chapter(f"Control unit {number}", [settings_grid(own, _WHERE, skip=2)]))
    for key, title in _SECTIONS.items():
        found.append(Chapter(title, [settings_grid(by_section[key], _WHERE, skip=1)]))
    return [*found, Chapter("S-records", _s_records(memory))]


def _calls(memory: Memory, by_section: dict[object, list[Entry]]) -> list[str]:
    rows = [
        (entry.where, entry.data, str(entry.path[1]), entry.value, entry.subject)
        for entry in by_section["calls"] + by_section["raw_calls"]
    ]
    sizes = memory.sizes
    use = (
        f"{len(rows)} of {sizes.capacity} calls, with {sizes.address_digits} address digits and "
        f"{sizes.field_digits} field digits."
    )
    return [grid(("4 F A", "Field", "Call", "Goes to", "Comment"), rows), paragraph(use)]


def _s_records(memory: Memory) -> list[str]:
    layout = memory.layout
    doubt = " No unit has confirmed it: do not load them into one." if layout.provisional else ""
    blocks = [f"The S-records place the rows through the layout '{layout.name}'.{doubt}"]
    if memory.calls and not memory.all_calls:
        blocks.append("They leave out area 4, since the unit's other calls are not known.")
    for name, packed in memory.packed.items():
        if packed.zeroed:
            rows = ", ".join(spans(packed.zeroed))
            blocks.append(
                f"{name}: these unknown rows share a byte with known ones, and are 0: {rows}."
            )
        if packed.unplaced:
            rows = ", ".join(spans(packed.unplaced))
            blocks.append(
                f"{name}: the layout cannot hold these rows, so their bytes are holes: {rows}."
            )
        blocks += (
            f"{name}: area {area} has holes, so its checksum is not written."
            for area in packed.unsummed
        )
    return list(map(paragraph, blocks))
