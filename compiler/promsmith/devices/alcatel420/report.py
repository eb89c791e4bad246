"""The chapters of an Alcatel 420's report."""

from __future__ import annotations

from collections import defaultdict

from promsmith.devices.alcatel420.settings import Radio
from promsmith.devices.entries import Entry, words
from promsmith.devices.report import Chapter, grid, paragraph, settings_grid
from promsmith.diagnostics import KeyPath

_SECTIONS = {
    "options": "Options",
    "group_call": "Group call",
    "modifiable": "What the user may modify",
    "timers": "Timers",
    "alarm": "Alarm",
    "diva": "DIVA scanning",
    "second_standard": "Second standard",
    "talons": "Talons, by slot",
    "raw": "Raw bytes",
}
_LINE_COLUMNS = ("name", "kind", "call", "channel", "relay", "cell")
_DIALLING_COLUMNS = ("prefix", "telephone", "standard_code")


def chapters(radio: Radio, entries: list[Entry]) -> list[Chapter]:
    by_section: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_section[entry.path[0] if entry.path[1:] else ""].append(entry)
    general = sorted(by_section[""], key=lambda entry: entry.path != ("id",))
    offset = (
        f"Frequencies are at the antenna. The receive word is the synthesiser's, {radio.rx_offset} "
        "from it. Channels that are not listed are forbidden."
    )
    base = f"Bytes that no setting names are as in {radio.base}." if radio.base else ""
    return [
        Chapter("The set", [settings_grid(general, "Address"), paragraph(base)]),
        Chapter("Lines", _lines(by_section["lines"])),
        Chapter("Channels", [_channels(by_section["channels"]), paragraph(offset)]),
        Chapter("Relays", [settings_grid(by_section["relays"], "Address", skip=1)]),
        *(
            Chapter(title, [settings_grid(by_section[key], "Address", skip=1)])
            for key, title in _SECTIONS.items()
            if key != "second_standard" or radio.tone_system == "ccir-zvei2" or radio.allow
        ),
    ]


def _by_number(entries: list[Entry]) -> dict[str, dict[object, Entry]]:
    rows: dict[str, dict[object, Entry]] = defaultdict(dict)
    for entry in entries:
        rows[str(entry.path[1])][entry.path[2]] = entry
    return rows


def _channels(entries: list[Entry]) -> str:
    rows = []
    for number, ways in _by_number(entries).items():
        both = [ways.get("tx"), ways.get("rx")]
        data = "  ".join(entry.data if entry else "FF FF" for entry in both)
        values = (entry.value if entry else "forbidden" for entry in both)
        rows.append((f"{int(number) * 4:03X}H", data, number, *values))
    return grid(("Address", "Data", "Channel", "Transmit (tx)", "Receive (rx)"), rows)


def _lines(entries: list[Entry]) -> list[str]:
    lines = _by_number(entries)

    def table(columns: KeyPath, located_by: str) -> str:
        rows = [
            (
                line[located_by].where[:4] if located_by in line else "",
                number,
                *(line[name].value if name in line else "" for name in columns),
            )
            for number, line in lines.items()
            if any(name in line for name in columns)
        ]
        titles = (words((name,)).capitalize() for name in columns)
        return grid((f"{located_by.capitalize()} at", "Line", *titles), rows)

    note = "An empty field is erased (FF), so the user can program it."
    return [table(_LINE_COLUMNS, "call"), table(_DIALLING_COLUMNS, "prefix"), paragraph(note)]
