"""The chapters of an Alcatel 420's report."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from promsmith.air.station import EVERYONE, Call
from promsmith.diagnostics import KeyPath
from promsmith.families.alcatel420.encoding import firmware, prom
from promsmith.families.alcatel420.encoding.boards import BOARDS
from promsmith.families.alcatel420.encoding.derive import derive
from promsmith.families.alcatel420.settings.lines import FIRST_LINE
from promsmith.families.alcatel420.settings.options import OPTION_BYTES
from promsmith.families.alcatel420.settings.radio import ACCESS_KEY, TALONS, Radio, Standard
from promsmith.kit.entries import Entry, unstored, words
from promsmith.kit.family import Device
from promsmith.kit.image.raw import raw_key, unnamed_entries
from promsmith.kit.report import CHANGED_LEGEND, Chapter, grid, mark, paragraph, settings_grid
from promsmith.memory.image import Image
from promsmith.prose import listed
from promsmith.sharing import CacheKey, shared
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.scalars import spell
from promsmith.source.sections import value_at
from promsmith.units import Frequency, Offset

_SECTIONS = {
    "options": "Options",
    "group_call": "Group call",
    "modifiable": "What the user may modify",
    "timers": "Timers",
    "alarm": "Alarm",
    "diva": "DIVA scanning",
    "second_standard": "Second standard",
}
_OFF_BY_DEFAULT = {"group_call", "modifiable", "alarm", "diva", "second_standard"}
"""The sections that are left out while all their settings are at the defaults."""
_NOTES = {
    "options": "At 46CH and 46DH, a 0 switches an option on.",
    "group_call": (
        "The manual suggests that the radio also answers when the group tone replaces the digits "
        "in these places of its number. The firmware seems to use 469H.6 instead."
    ),
}
_FIRST: dict[object, int] = {
    name: rank
    for rank, name in enumerate(
        ("id", "band", "step", "prescaler", "lowest_frequency", "rx_offset", "comment")
    )
}
_LINE_COLUMNS = ("name", "kind", "call", "channel", "relay", "cell")
_DIALLING_COLUMNS = ("prefix", "telephone", "standard_code")

_BYTE_COLUMNS = " ".join(f"+{n:X}" for n in range(16))

_Rows = dict[int, dict[object, Entry]]


def chapters(device: Device[Radio, Image]) -> list[Chapter]:
    radio, image = device.decoded, device.memory
    common = prom.for_personality(_common_chapters, image, radio)
    general = [*unstored(radio), *common.general, *prom.id_entries(image, radio)]
    general.sort(key=lambda entry: _FIRST.get(entry.path[0], len(_FIRST)))
    table = settings_grid(general, "Address", is_changed=lambda entry: entry.path in common.changed)
    base = f"Settings that the site omits come from {radio.base}." if radio.base else ""
    return [
        Chapter("The radio", [paragraph(CHANGED_LEGEND), table, paragraph(base)]),
        *common.before_calls,
        Chapter("What each line sends", [_calls(device.station.calls)]),
        *common.after_calls,
        Chapter("Raw bytes", [settings_grid(unnamed_entries(image, raw_key), "Address", skip=1)]),
        Chapter("The option bytes, as a programmer shows them", [_option_bytes(image)]),
    ]


@dataclass(frozen=True)
class _CommonChapters:
    """The parts of a report that do not show a radio's own number."""

    general: list[Entry]
    changed: set[KeyPath]
    """The settings that differ from their defaults."""
    before_calls: list[Chapter]
    after_calls: list[Chapter]


@shared
def _common_chapters(personality: CacheKey[prom.Personality]) -> _CommonChapters:
    radio = personality.value.decoded
    by_section: dict[object, list[Entry]] = defaultdict(list)
    for entry in chain(*prom.common_entries(personality)):
        by_section[entry.path[0] if entry.path[1:] else ""].append(entry)
    changed = _changed_settings(radio, by_section)
    before_calls = [
        Chapter("On the bench", _bench(radio)),
        Chapter("Lines", _lines(radio, _by_number(by_section["lines"]))),
    ]
    after_calls = [
        Chapter("Channels", _channels(radio, _by_number(by_section["channels"]))),
        Chapter("Talons", _talons(radio, by_section["talons"])),
        Chapter("Relays", [_relays(_by_number(by_section["relays"]))]),
    ]
    for key, title in _SECTIONS.items():
        entries = by_section[key]
        is_on = key == "second_standard" and radio.tone_system is Standard.CCIR_ZVEI2
        if is_on or key not in _OFF_BY_DEFAULT or any(entry.path in changed for entry in entries):
            table = settings_grid(entries, "Address", 1, lambda entry: entry.path in changed)
            after_calls.append(Chapter(title, [table, paragraph(_NOTES.get(key, ""))]))
    return _CommonChapters(by_section[""], changed, before_calls, after_calls)


def _changed_settings(radio: Radio, by_section: dict[object, list[Entry]]) -> set[KeyPath]:
    """Find the settings that differ from those of a radio whose site sets nothing."""
    blank = Radio.from_values()
    # Settings such as the band have no default. The default timers depend on the tone system.
    general = [entry for entry in by_section[""] if value_at(blank, entry.path) is not None]
    similar = blank.replace(tone_system=radio.tone_system, selective_call=radio.selective_call)
    defaults = derive(similar, SITE_FORMAT)
    pairs = [(entry, blank) for entry in general]
    pairs += ((entry, defaults) for key in _SECTIONS for entry in by_section[key])
    return {
        entry.path
        for entry, usual in pairs
        if entry.value != (spell(value_at(usual, entry.path)) or "none")
    }


def _by_number(entries: list[Entry]) -> _Rows:
    rows: _Rows = defaultdict(dict)
    for entry in entries:
        rows[int(entry.path[1])][entry.path[2]] = entry
    return rows


def _bench(radio: Radio) -> list[str]:
    board = (
        f"The board must have a prescaler that divides by {radio.prescaler}, and a step of "
        f"{radio.step}. The synthesiser runs at the transmit frequency, or at the receive "
        f"frequency plus the rx offset ({radio.rx_offset}). Shift is transmit minus receive. "
        "Frequencies are in MHz."
    )
    keyable, lines = firmware.keyable_channels(radio), firmware.lines_by_channel(radio)
    forwarding, digits = firmware.forwarding_channels(radio), radio.modifiable.channel_length
    rows = []
    for number, channel in radio.channels.items():
        ways = [f"line {listed(lines[number], 'or')}"] if number in lines else []
        if number in keyable:
            ways.append(f"keys {number:0{digits}d}")
        if number in forwarding:
            ways.append("forwarding")
        tx, rx = (
            frequency if isinstance(frequency, Frequency) else None
            for frequency in (channel.tx, channel.rx)
        )
        tuning = _tuning(tx, rx, radio.rx_offset or 0)
        rows.append((str(number), channel.name or "", *tuning, "; ".join(ways) or "nothing"))
    header = ("Ch.", "Name", "Receive", "Shift", "Synth. rx", "Synth. tx", "Selected by")
    return [paragraph(board), grid(header, rows)]


@shared
def _tuning(tx: Frequency | None, rx: Frequency | None, offset: int) -> tuple[str, ...]:
    """Return the receive frequency, the shift, and the synthesiser's two frequencies."""

    def megahertz(hertz: int | None) -> str:
        return Frequency(hertz).in_unit("MHz").removesuffix(" MHz") if hertz else "none"

    shift = "rx only" if rx else "tx only"
    if tx and rx:
        shift = "simplex" if tx == rx else f"{'+' * (tx > rx)}{Offset(tx - rx)}"
    return megahertz(rx), shift, megahertz(rx and rx + offset), megahertz(tx)


def _channel_name(radio: Radio, line: int) -> str | None:
    number = radio.lines[line].channel_number
    return radio.channels[number].name if number in radio.channels else None


def _lines(radio: Radio, lines: _Rows) -> list[str]:
    def table(columns: Sequence[str]) -> str:
        rows = []
        for number, line in lines.items():
            values = [line[name].value if name in line else "" for name in columns]
            if "channel" in columns and (name := _channel_name(radio, number)):
                values[columns.index("channel")] += f" ({name})"
            if set(values) - {"", "none"}:
                address = FIRST_LINE + number * radio.layout.stride
                rows.append((f"{address:03X}H", str(number), *values))
        return grid(
            ("Address", "Line", *(words((column,)).capitalize() for column in columns)), rows
        )

    dialling = table(_DIALLING_COLUMNS)
    note = "An empty field is erased (FF). Lines that are not listed are forbidden."
    if not dialling:
        note += " Telephone numbers: none."
    return [table(_LINE_COLUMNS), dialling, paragraph(note)]


def _calls(calls: Sequence[Call]) -> str:
    def outcome(call: Call) -> tuple[str, str, str]:
        if call.transmissions:
            sent = call.transmissions[0]
            doubt = call.unverified.get(EVERYONE)
            summary = f"{sent.summary}; not verified: {doubt}" if doubt else sent.summary
            return str(sent.frequency), summary, f"{sent.length:.0f} ms"
        if call.withheld:
            return "", f"nothing: {call.withheld[EVERYONE]}", ""
        return "", f"not verified: {call.unverified[EVERYONE]}", ""

    return grid(("Line", "On", "Sends", "Lasts"), ((call.key, *outcome(call)) for call in calls))


def _channels(radio: Radio, channels: _Rows) -> list[str]:
    rows = []
    for number, directions in channels.items():
        both = [directions.get("tx"), directions.get("rx")]
        data = "  ".join(entry.data if entry else "FF FF" for entry in both)
        values = (entry.value if entry else "forbidden" for entry in both)
        rows.append((f"{number * 4:03X}H", data, str(number), *values))
    note = (
        "Frequencies are at the antenna. The data is frequency / step - talon, in decimal digits. "
        "For receiving, the rx offset is added to the frequency first. Channels that are not "
        "listed are forbidden."
    )
    header = ("Address", "Data", "Channel", "Transmit (tx)", "Receive (rx)")
    return [grid(header, rows), paragraph(note)]


def _talons(radio: Radio, entries: list[Entry]) -> list[str]:
    rows = []
    for entry in entries:
        slot = int(entry.path[1])
        notes = ["in use"] if slot == radio.talon_slot else []
        if is_changed := radio.talons[slot] != TALONS[slot]:
            notes.append(f"the manual has {TALONS[slot]}")
        facts = (entry.where, str(slot), str(BOARDS[slot]), entry.value, "; ".join(notes))
        rows.append((mark(is_changed), *facts))
    return [grid(("", "Address", "Slot", "Made for", "Talon", "Note"), rows)]


def _relays(relays: _Rows) -> str:
    rows = (
        (
            str(code),
            relay["slot"].where,
            relay["slot"].value,
            relay["tones"].where,
            relay["tones"].value,
        )
        for code, relay in relays.items()
    )
    return grid(("Code", "Address", "Slot", "Tones at", "Tones"), rows)


def _option_bytes(image: Image) -> str:
    shown = image.read(OPTION_BYTES).hex(" ").upper()
    cells = [".."] * (OPTION_BYTES.address % 16) + shown.split()
    cells += [".."] * (-len(cells) % 16)
    first = OPTION_BYTES.address & ~0xF
    if image.read(ACCESS_KEY) != b"\xff" * ACCESS_KEY.length:
        for address in ACCESS_KEY.addresses:
            cells[address - first] = "**"
    rows = ((f"{first + n:03X}H", " ".join(cells[n : n + 16])) for n in range(0, len(cells), 16))
    return grid(("Address", _BYTE_COLUMNS), rows)
