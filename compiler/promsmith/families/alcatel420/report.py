"""The chapters of an Alcatel 420's report."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from promsmith.air.station import EVERYONE, Call
from promsmith.families.alcatel420.encoding import firmware, prom
from promsmith.families.alcatel420.encoding.boards import BOARDS
from promsmith.families.alcatel420.settings.lines import FIRST_LINE
from promsmith.families.alcatel420.settings.options import OPTION_BYTES
from promsmith.families.alcatel420.settings.radio import ACCESS_KEY, TALONS, Radio, Standard
from promsmith.kit.entries import Entry, unstored, words
from promsmith.kit.family import Device
from promsmith.kit.image.raw import raw_key, unnamed_entries
from promsmith.kit.report import Chapter, grid, paragraph, settings_grid
from promsmith.memory.image import Image
from promsmith.prose import listed
from promsmith.sharing import CacheKey, shared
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
_NOTES = {
    "options": "At 46CH and 46DH, a 0 switches an option on.",
    "group_call": (
        "The manual suggests that the set also answers its own number with the group tone in these "
        "places. Its firmware seems to go by 469H.6 instead."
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
    base = f"What the site does not state is as in {radio.base}." if radio.base else ""
    return [
        Chapter("The set", [settings_grid(general, "Address"), paragraph(base)]),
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
    before_calls: list[Chapter]
    after_calls: list[Chapter]


@shared
def _common_chapters(personality: CacheKey[prom.Personality]) -> _CommonChapters:
    radio = personality.value.decoded
    by_section: dict[object, list[Entry]] = defaultdict(list)
    for entry in chain(*prom.common_entries(personality)):
        by_section[entry.path[0] if entry.path[1:] else ""].append(entry)
    second = by_section["second_standard"]
    if radio.tone_system is not Standard.CCIR_ZVEI2 and [it.value for it in second] == ["0"]:
        second.clear()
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
        settings = settings_grid(by_section[key], "Address", skip=1)
        after_calls.append(Chapter(title, [settings, paragraph(_NOTES.get(key, ""))]))
    return _CommonChapters(by_section[""], before_calls, after_calls)


def _by_number(entries: list[Entry]) -> _Rows:
    rows: _Rows = defaultdict(dict)
    for entry in entries:
        rows[int(entry.path[1])][entry.path[2]] = entry
    return rows


def _bench(radio: Radio) -> list[str]:
    board = (
        f"The board's prescaler must divide by {radio.prescaler}, and its step be {radio.step}. "
        f"The synthesiser runs at the transmit frequency, or to receive at {radio.rx_offset} "
        "from the antenna's. A shift is transmit minus receive. Frequencies are in MHz."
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
        tx, rx = (it if isinstance(it, Frequency) else None for it in (channel.tx, channel.rx))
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
        return grid(("Address", "Line", *(words((it,)).capitalize() for it in columns)), rows)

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
    for number, ways in channels.items():
        both = [ways.get("tx"), ways.get("rx")]
        data = "  ".join(entry.data if entry else "FF FF" for entry in both)
        values = (entry.value if entry else "forbidden" for entry in both)
        rows.append((f"{number * 4:03X}H", data, str(number), *values))
    note = (
        "Frequencies are at the antenna. A word is frequency / step - talon, in decimal digits; "
        "for receiving, the rx offset is added to the frequency first. Channels that are not "
        "listed are forbidden."
    )
    header = ("Address", "Data", "Channel", "Transmit (tx)", "Receive (rx)")
    return [grid(header, rows), paragraph(note)]


def _talons(radio: Radio, entries: list[Entry]) -> list[str]:
    rows = []
    for entry in entries:
        slot = int(entry.path[1])
        notes = ["in use"] if slot == radio.talon_slot else []
        if radio.talons[slot] != TALONS[slot]:
            notes.append(f"the manual has {TALONS[slot]}")
        rows.append((entry.where, str(slot), str(BOARDS[slot]), entry.value, "; ".join(notes)))
    return [grid(("Address", "Slot", "Made for", "Talon", "Note"), rows)]


def _relays(relays: _Rows) -> str:
    rows = (
        (str(code), it["slot"].where, it["slot"].value, it["tones"].where, it["tones"].value)
        for code, it in relays.items()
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
