"""The chapters of an MRS3000's report that list its settings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from promsmith.families.mrs3000.air.readiness import telephone_use
from promsmith.families.mrs3000.encoding.derive import derive
from promsmith.families.mrs3000.encoding.memory import Memory, encode
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.control_unit import ControlUnit
from promsmith.families.mrs3000.settings.rows import parts_of, spans
from promsmith.kit.entries import Entry, words
from promsmith.kit.report import (
    CHANGED_LEGEND,
    SITE_LEGEND,
    Chapter,
    command,
    grid,
    mark,
    paragraph,
    settings_grid,
)
from promsmith.kit.scope import Scope
from promsmith.source.sections import declarations

_WHERE = "Area TAB ROW"
_ACCESS_CODE = ("telephone", "access_code")
_LEGEND = f"{CHANGED_LEGEND} A row that has no default is marked too."
_CHANNELS_ACROSS = 8
_TUNING = ("rx_pattern", "tx_pattern", "rx", "tx")
_FLAGS = [name for name in declarations(BaseChannel) if name not in _TUNING]

EntriesByItem = dict[object, dict[object, Entry]]
"""The entries of a table, by item and then by setting."""
_IsChanged = Callable[[Entry], bool]


def chapters(name: str, base: Base, memory: Memory, entries: list[Entry]) -> list[Chapter]:
    is_changed = partial(_differs, memory, _default_memory(base, memory))
    sections: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.path == _ACCESS_CODE and not is_changed(entry):
            entry = _as_factory_code(entry)
        if base.keeps() or not _is_switched_off(entry):
            key = "tel_digits" if "tel_digits" in entry.path else entry.path[0]
            sections[key if entry.path[1:] else ""].append(entry)

    sections[""].sort(key=lambda entry: entry.path != ("line_panel",))
    may_use_telephone = base.keeps() or 0 in base.control_units or telephone_use(base)
    for key in ("telephone", "tel_digits"):
        if not (may_use_telephone or any(map(is_changed, sections[key]))):
            sections[key].clear()

    def listing(title: str, key: str) -> Chapter:
        table = settings_grid(map(_renumbered, sections[key]), _WHERE, 1, is_changed)
        return Chapter(title, [table])

    def table(title: str, key: str, item: str, *names: str) -> Chapter:
        return Chapter(title, [_line_for_each(item, _items(sections[key]), names, is_changed)])

    def numbered(title: str, key: str, item: str, value: str) -> Chapter:
        return Chapter(title, [_numbered(item, value, sections[key], is_changed)])

    unlisted = (
        "Rows and calls that are not listed are not changed in the unit."
        if base.keeps()
        else "Channels, routes, short numbers and calls that are not listed are switched off. The "
        ".rows files have every row that the site writes. Other rows are not changed in the unit."
    )
    panel = settings_grid(sections[""], _WHERE, is_changed=is_changed)
    return [
        Chapter("The line panel", [paragraph(_LEGEND), panel, paragraph(unlisted)]),
        Chapter("Calls that the base answers", _calls(memory, sections)),
        *(_unit(number, sections["control_units"], is_changed) for number in base.control_units),
        Chapter("Channels", list(_channels(_items(sections["channels"]), base.keeps()))),
        numbered("Routes", "routes", "Route", "Leads to"),
        listing("Timers", "timers"),
        listing("Telephone interface", "telephone"),
        table(
            "Calls by telephone (TEL DIGITS)", "tel_digits", "Code", "route", "address", "digits"
        ),
        listing("Line level", "line_level"),
        numbered("Alarm texts", "alarm_texts", "Input", "Text"),
        listing("Transmitter telegrams", "transmit_telegrams"),
        table("Tone lengths", "tone_lengths", "Length", "accept_early", "min", "max"),
        listing("Receiver telegrams", "receive_telegrams"),
        listing("Raw rows", "raw"),
        Chapter("S-records", [*map(paragraph, _s_records(memory)), *_burning(name, memory)]),
    ]


def _default_memory(base: Base, memory: Memory) -> Memory:
    """Return the rows of a base that has the same control units, and no other settings."""
    units = dict.fromkeys(base.control_units, ControlUnit.from_values())
    blank = derive(Base.from_values(control_units=units), None)
    return encode(blank, memory.layout, {}, Scope.detached())


def _differs(memory: Memory, defaults: Memory, entry: Entry) -> bool:
    if entry.secret and entry.secret.reference:
        return True  # the report must tell nothing about a value from the environment
    rows, usual = memory.rows.get(entry.image, {}), defaults.rows.get(entry.image, {})
    return any(rows.get(row) != usual.get(row) for place in entry.places for row in place.addresses)


def _as_factory_code(entry: Entry) -> Entry:
    """Show the factory's access code. The manual prints it, so it is not a secret."""
    code = Base.from_values().telephone.access_code.value
    data = " ".join(f"0{digit}" for digit in code)
    return replace(entry, data=data, value=f"{code} (factory code)", secret=None)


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


def _line_for_each(
    title: str, items: EntriesByItem, names: tuple[str, ...], is_changed: _IsChanged
) -> str:
    lines = []
    for key, item in items.items():
        rows = spans(row for entry in item.values() for row in entry.places[0].addresses)
        data = " ".join(entry.data for entry in item.values())
        changed = mark(any(map(is_changed, item.values())))
        lines.append((changed, ", ".join(rows), data, str(key), *_values(item, names)))
    return grid(
        ("", _WHERE, "Data", title, *(words((name,)).capitalize() for name in names)), lines
    )


def _numbered(item: str, value: str, entries: list[Entry], is_changed: _IsChanged) -> str:
    lines = (
        (mark(is_changed(entry)), entry.where, entry.data, str(entry.path[1]), entry.value)
        for entry in entries
    )
    return grid(("", _WHERE, "Data", item, value), lines)


def _unit(number: int, entries: list[Entry], is_changed: _IsChanged) -> Chapter:
    own = [entry for entry in entries if entry.path[1] == number]
    return Chapter(f"Control unit {number}", [settings_grid(own, _WHERE, 2, is_changed)])


def _channels(items: EntriesByItem, keeps: bool) -> Iterator[str]:
    """Lay out the manual's worksheet, which has a column for each channel."""
    if not keeps:
        items = {
            number: item
            for number, item in items.items()
            if [entry.value for entry in item.values()] != ["no"]
        }
    tuning = [(str(number), *_values(item, _TUNING)) for number, item in items.items()]
    header = ("Channel", "RX pattern, 2 07", "TX pattern, 2 08", "Receives", "Transmits")
    yield grid(header, (line for line in tuning if any(line[1:])))
    flagged = {number: item for number, item in items.items() if any(_values(item, _FLAGS))}
    numbers = list(flagged)
    for start in range(0, len(numbers), _CHANNELS_ACROSS):
        shown = {number: flagged[number] for number in numbers[start : start + _CHANNELS_ACROSS]}
        tabs = [_tab(next(iter(item.values()))) for item in shown.values()]
        lines = [
            (f"{row:02d}", words((name,)), *(_values(item, [name])[0] for item in shown.values()))
            for row, name in enumerate(_FLAGS, 1)
        ]
        yield grid(("ROW", "Channel", *map(str, shown)), [("", "area 2, TAB", *tabs), *lines])


def _calls(memory: Memory, sections: dict[object, list[Entry]]) -> list[str]:
    lines = [
        (call.where, call.data, str(call.path[1]).partition(" ")[0], call.value, call.subject)
        for call in sections["calls"]
    ]
    lines += [(call.where, call.data, "raw", "", "") for call in sections["raw_calls"]]
    sizes = memory.sizes
    use = (
        f"{len(lines)} of {sizes.capacity} calls, with {sizes.address_digits} address digits and "
        f"{sizes.field_digits} field digits. E in an address is any digit."
    )
    return [grid(("4 F A", "Field", "Kind", "Goes to", "Comment"), lines), paragraph(use)]


def _s_records(memory: Memory) -> Iterator[str]:
    layout = memory.layout
    doubt = " No unit has confirmed it: do not load these files into a unit." * layout.provisional
    yield f"The S-records place the rows according to the layout '{layout.name}'.{doubt}"
    if memory.calls and not memory.all_calls:
        yield "The S-records leave out area 4, because the unit's other calls are not known."
    for name, packed in memory.packed.items():
        if rows := ", ".join(spans(packed.zeroed)):
            yield f"{name}: these unknown rows share a byte with known rows, and are 0: {rows}."
        if rows := ", ".join(spans(packed.unplaced)):
            yield f"{name}: the layout cannot hold these rows, so they are left out: {rows}."
        if not packed.calls_fit:
            yield f"{name}: the calls do not fit in the layout, so area 4 is left out."
        for area in packed.unsummed:
            yield f"{name}: area {area} has unknown bytes, so its checksum is not written."


def _burning(name: str, memory: Memory) -> list[str]:
    if memory.layout.provisional:
        return []
    how = f"To burn the line panel's chip, give minipro's name for it as CHIP. {SITE_LEGEND}"
    return [paragraph(how), command(f"promsmith burn SITE {name}/lp --chip CHIP")]
