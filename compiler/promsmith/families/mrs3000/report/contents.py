"""The chapters of an MRS3000's report that say what it holds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from promsmith.families.mrs3000.encoding.memory import Memory
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.rows import parts_of, spans
from promsmith.kit.entries import Entry, words
from promsmith.kit.report import Chapter, grid, paragraph, settings_grid
from promsmith.source.sections import declarations

_WHERE = "Area TAB ROW"
_CHANNELS_ACROSS = 8
_TUNING = ("rx_pattern", "tx_pattern", "rx", "tx")
_FLAGS = [name for name in declarations(BaseChannel) if name not in _TUNING]

EntriesByItem = dict[object, dict[object, Entry]]
"""The entries of a table, by item and then by setting."""


def chapters(base: Base, memory: Memory, entries: list[Entry]) -> list[Chapter]:
    sections: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        if base.keeps() or not _is_switched_off(entry):
            key = "tel_digits" if "tel_digits" in entry.path else entry.path[0]
            sections[key if entry.path[1:] else ""].append(entry)

    sections[""].sort(key=lambda entry: entry.path != ("line_panel",))

    def listing(title: str, key: str) -> Chapter:
        return Chapter(title, [settings_grid(map(_renumbered, sections[key]), _WHERE, skip=1)])

    def table(title: str, key: str, item: str, *names: str) -> Chapter:
        return Chapter(title, [_line_for_each(item, _items(sections[key]), names)])

    unlisted = (
        "Whatever is not listed is left as the unit has it."
        if base.keeps()
        else "Channels, routes, short numbers and calls that are not listed are switched off. Any "
        "other row that is not listed is left as the unit has it."
    )
    return [
        Chapter("The line panel", [settings_grid(sections[""], _WHERE), paragraph(unlisted)]),
        Chapter("Calls that the base answers", _calls(memory, sections)),
        *(_unit(number, sections["control_units"]) for number in base.control_units),
        Chapter("Channels", list(_channels(_items(sections["channels"]), base.keeps()))),
        Chapter("Routes", [_numbered("Route", "Leads to", sections["routes"])]),
        listing("Timers", "timers"),
        listing("Telephone interface", "telephone"),
        table(
            "Calls by telephone (TEL DIGITS)", "tel_digits", "Code", "route", "address", "digits"
        ),
        listing("Line level", "line_level"),
        Chapter("Alarm texts", [_numbered("Input", "Text", sections["alarm_texts"])]),
        listing("Transmitter telegrams", "transmit_telegrams"),
        table("Tone lengths", "tone_lengths", "Length", "accept_early", "min", "max"),
        listing("Receiver telegrams", "receive_telegrams"),
        listing("Raw rows", "raw"),
        Chapter("S-records", list(map(paragraph, _s_records(memory)))),
    ]


def _is_switched_off(entry: Entry) -> bool:
    return entry.value == OFF and ("routes" in entry.path or "short_numbers" in entry.path)


def _renumbered(entry: Entry) -> Entry:
    """Number a LAC number from 1, as the manual does."""
    if "lac_numbers" not in entry.path:
        return entry
    return replace(entry, path=("telephone", "lac number", int(entry.path[-1]) + 1))


def _items(entries: Iterable[Entry]) -> EntriesByItem:
    items: EntriesByItem = defaultdict(dict)
    for entry in sorted(entries, key=lambda entry: int(entry.path[-2])):
        items[entry.path[-2]][entry.path[-1]] = entry
    return items


def _values(item: dict[object, Entry], names: Iterable[str]) -> list[str]:
    return [item[name].value if name in item else "" for name in names]


def _tab(entry: Entry) -> str:
    return f"{parts_of(entry.places[0].address)[1]:02d}"


def _line_for_each(title: str, items: EntriesByItem, names: tuple[str, ...]) -> str:
    lines = []
    for key, item in items.items():
        rows = spans(row for entry in item.values() for row in entry.places[0].addresses)
        data = " ".join(entry.data for entry in item.values())
        lines.append((", ".join(rows), data, str(key), *_values(item, names)))
    return grid((_WHERE, "Data", title, *(words((name,)).capitalize() for name in names)), lines)


def _numbered(item: str, value: str, entries: list[Entry]) -> str:
    lines = ((entry.where, entry.data, str(entry.path[1]), entry.value) for entry in entries)
    return grid((_WHERE, "Data", item, value), lines)


def _unit(number: int, entries: list[Entry]) -> Chapter:
    own = [entry for entry in entries if entry.path[1] == number]
    return Chapter(f"Control unit {number}", [settings_grid(own, _WHERE, skip=2)])


def _channels(items: EntriesByItem, keeps: bool) -> Iterator[str]:
    """Lay out the manual's worksheet, which has a column for each channel."""
    if not keeps:
        items = {n: it for n, it in items.items() if [e.value for e in it.values()] != ["no"]}
    tuning = [(str(number), *_values(item, _TUNING)) for number, item in items.items()]
    header = ("Channel", "RX pattern, 2 07", "TX pattern, 2 08", "Receives", "Transmits")
    yield grid(header, (line for line in tuning if any(line[1:])))
    flagged = {n: it for n, it in items.items() if any(_values(it, _FLAGS))}
    numbers = list(flagged)
    for start in range(0, len(numbers), _CHANNELS_ACROSS):
        shown = {number: flagged[number] for number in numbers[start : start + _CHANNELS_ACROSS]}
        tabs = [_tab(next(iter(item.values()))) for item in shown.values()]
        lines = [
            (f"{row:02d}", words((name,)), *(_values(it, [name])[0] for it in shown.values()))
            for row, name in enumerate(_FLAGS, 1)
        ]
        yield grid(("ROW", "Channel", *map(str, shown)), [("", "area 2, TAB", *tabs), *lines])


def _calls(memory: Memory, sections: dict[object, list[Entry]]) -> list[str]:
    lines = [
        (it.where, it.data, str(it.path[1]).partition(" ")[0], it.value, it.subject)
        for it in sections["calls"]
    ]
    lines += [(it.where, it.data, "raw", "", "") for it in sections["raw_calls"]]
    sizes = memory.sizes
    use = (
        f"{len(lines)} of {sizes.capacity} calls, with {sizes.address_digits} address digits and "
        f"{sizes.field_digits} field digits. E in an address is any digit."
    )
    return [grid(("4 F A", "Field", "Kind", "Goes to", "Comment"), lines), paragraph(use)]


def _s_records(memory: Memory) -> Iterator[str]:
    layout = memory.layout
    doubt = " No unit has confirmed it: do not load them into one." if layout.provisional else ""
    yield f"The S-records place the rows through the layout '{layout.name}'.{doubt}"
    if memory.calls and not memory.all_calls:
        yield "They leave out area 4, since the unit's other calls are not known."
    for name, packed in memory.packed.items():
        if rows := ", ".join(spans(packed.zeroed)):
            yield f"{name}: these unknown rows share a byte with known ones, and are 0: {rows}."
        if rows := ", ".join(spans(packed.unplaced)):
            yield f"{name}: the layout cannot hold these rows, so their bytes are holes: {rows}."
        if not packed.calls_fit:
            yield f"{name}: the layout has no room for the calls, so area 4 is left out."
        for area in packed.unsummed:
            yield f"{name}: area {area} has holes, so its checksum is not written."
