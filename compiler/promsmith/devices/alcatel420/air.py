"""What an Alcatel 420 sends on each line, and which calls it answers."""

from __future__ import annotations

from itertools import product

from promsmith.devices.alcatel420.codecs import NONE
from promsmith.devices.alcatel420.lines import Line, LineKind
from promsmith.devices.alcatel420.options import Sync
from promsmith.devices.alcatel420.settings import Radio, ToneSystem
from promsmith.devices.station import Call, Channel, SelcallRadio, Station
from promsmith.signals import dtmf, selcall
from promsmith.signals.tones import Tone, Tones, pause
from promsmith.signals.transmission import Transmission
from promsmith.units import Frequency

_ERASED_TIMER = 2550


def station(name: str, radio: Radio) -> Station:
    usable = {
        number: line
        for number, line in radio.lines.items()
        if line.kind is not LineKind.FORBIDDEN and number < (radio.line_count or len(radio.lines))
    }
    channels = [
        Channel(str(number), _frequency(channel.tx), _frequency(channel.rx))
        for number, channel in radio.channels.items()
    ]
    if not radio.selective_call:
        return Station(channels=channels)
    calls = [_call(name, radio, number, line) for number, line in usable.items()]
    heard = dict.fromkeys(_tuned(radio, line)[1] for line in usable.values())
    receivers = [_receiver(name, radio, radio.id, [*filter(None, heard)])] if radio.id else []
    return Station(calls, receivers, channels=channels)


def _frequency(value: object) -> Frequency | None:
    return value if isinstance(value, Frequency) else None


def _tuned(radio: Radio, line: Line) -> tuple[Frequency | None, Frequency | None]:
    number = line.channel if line.channel is not None else radio.lines.get(0, line).channel
    channel = radio.channels.get(number) if number is not None else None
    return (_frequency(channel.tx), _frequency(channel.rx)) if channel else (None, None)


def _standards(radio: Radio) -> list[tuple[selcall.System, int]]:
    """Each system with its group tone."""
    group = int(radio.group_call.tone.replace("G", "A"), 16)
    if radio.tone_system is ToneSystem.CCIR_ZVEI2:
        return [(selcall.CCIR, group), (selcall.ZVEI2, radio.second_standard.group_tone)]
    return [(selcall.SYSTEMS[radio.tone_system], group)]


def _receiver(name: str, radio: Radio, own: str, frequencies: list[Frequency]) -> SelcallRadio:
    standards, places = _standards(radio), radio.group_call.places
    sequences = [
        system.pitches(symbols)
        for system, group in standards
        for symbols in product(
            *((int(d), group) if place in places else (int(d),) for place, d in enumerate(own, 1))
        )
    ]
    systems = [system for system, _ in standards]
    longest = radio.timers.longest_received_tone or _ERASED_TIMER
    return SelcallRadio(name, radio.comment, ("id",), frequencies, own, systems, sequences, longest)


def _call(name: str, radio: Radio, number: int, line: Line) -> Call:
    call = Call(
        name, "line", str(number), line.name or "", ("lines", number), (), must_be_heard=True
    )
    frequency, answer_on = _tuned(radio, line)
    if unknown := _why_unknown(radio, line):
        call.unverified = {"": unknown}
    elif frequency is None:
        call.withheld = {"": "the line's channel has no transmit frequency"}
    else:
        call.transmissions = [Transmission(frequency, *_signal(radio, line), answer_on=answer_on)]
    return call


def _why_unknown(radio: Radio, line: Line) -> str:
    if line.call is None:
        return "the line holds no number to call"
    if line.standard_code is not None:
        return "which standard a standard_code picks is unknown"
    if radio.timers.tone_length_code:
        return "how long tones last with this tone_length_code is unknown"
    return ""


def _signal(radio: Radio, line: Line) -> tuple[str, Tones]:
    assert line.call
    system, group = _standards(radio)[0]
    parts: list[tuple[str, Tones]] = []

    def sequence(label: str, digits: str) -> None:
        symbols = selcall.symbols_of(digits.replace("G", f"{group:X}"))
        parts.append((f"{label}{digits}", system.tones(symbols)))

    if relay := _relay_tones(radio, line):
        sequence("relay ", relay)
    diva = radio.diva
    if diva.enabled and diva.sync is Sync.RALLY_TONE and diva.rally_length:
        rally = Tone(system.hertz[diva.rally_tone or 0] * 10, diva.rally_length)
        parts.append(("rally tone", (rally,)))
    numbers = [("own number ", radio.id)] if radio.options.send_id and radio.id else []
    numbers.insert(0 if radio.options.called_number_first else 1, ("", line.call))
    for label, digits in numbers:
        sequence(label, digits)
    if radio.options.dtmf and (dialled := _dialled(line)):
        parts.append((f"DTMF {dialled}", dtmf.encode(dialled)))

    timers = radio.timers
    gaps = (timers.carrier_before_call, *[timers.carrier_between_sequences] * len(parts))
    tones: list[Tone] = []
    for gap, (_, part) in zip(gaps, parts, strict=False):
        tones += [pause(_ERASED_TIMER if gap is None else gap)] if gap != 0 else []
        tones += part
    summary = f"{system.name} {', then '.join(label for label, _ in parts)}"
    return summary, tuple(tones)


def _relay_tones(radio: Radio, line: Line) -> str:
    if line.relay in (None, NONE):
        return ""
    assert line.relay
    relay = radio.relays.get(int(line.relay))
    return line.relay if len(line.relay) == 5 else relay.tones if relay else ""


def _dialled(line: Line) -> str:
    fields = {
        LineKind.TELEPHONE: [line.telephone],
        LineKind.TELEPHONE_WITH_PREFIX: [line.prefix, line.telephone],
    }
    return "".join(
        part for part in fields.get(line.kind or LineKind.RADIO, ()) if part and part != NONE
    )
