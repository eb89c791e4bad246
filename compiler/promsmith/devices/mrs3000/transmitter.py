"""The base's tone transmitter: it turns a transmitter telegram and an address into tones."""

from __future__ import annotations

from promsmith.devices.mrs3000.sequences import PAUSE_TX, REPEATER_CODE, SENT
from promsmith.devices.mrs3000.settings import Base, Channel
from promsmith.devices.mrs3000.telegrams import DEFAULT, Sent, TransmitTelegram
from promsmith.signals import selcall
from promsmith.signals.tones import Tone, pause
from promsmith.signals.transmission import Transmission

PRESUMED = {
    Sent.OCALLINDC: TransmitTelegram.of(
        repeater_start=True, prolonged_tone=1, tones="B1 B2 B3 B4 B5 T"
    ),
    Sent.OCALLINDB: TransmitTelegram.of(repeater_start=True, tones="B1 B2 B3 B4 B5"),
}
"""The manual prints the first. The second has the shape of the five-tone call that it receives."""


def telegram_for(channel: Channel, group: bool) -> Sent:
    """Alternative C is the one with a handshake, which a group call never has."""
    return Sent.OCALLINDB if group or channel.signal_system_a else Sent.OCALLINDC


def _telegram(base: Base, name: Sent) -> TransmitTelegram:
    unknown = TransmitTelegram.of()
    return base.transmit_telegrams.get(name, unknown).over(PRESUMED.get(name, unknown))


def transmit(
    base: Base, channel: Channel, name: Sent, called: str, own: str = "", repeater: int = 0
) -> Transmission | None:
    """None where the telegram needs a digit that is not known."""
    references = {REPEATER_CODE: repeater}
    for letter, digits in ((0xA0, own), (0xB0, called)):
        references |= {letter + place: int(digit) for place, digit in enumerate(digits, 1)}
    telegrams = [(name, _telegram(base, name))]
    if repeater and telegrams[0][1].repeater_start:
        start = Sent.RELB if channel.five_tone_repeater else Sent.RELA
        telegrams.insert(0, (start, _telegram(base, start)))
    tones: list[Tone] = []
    summaries = []
    for label, telegram in telegrams:
        codes = [references.get(code, code) for code in SENT.codes(telegram.tones or "")]
        system = selcall.SYSTEMS[
            base.tone_system if telegram.tone_system == DEFAULT else telegram.tone_system
        ]
        if any(code >= len(system.hertz) and code >> 4 != PAUSE_TX >> 4 for code in codes):
            return None
        if codes:
            tones += _tones(telegram, system, codes)
            spelt = "".join(f"{code:X}" if code < 16 else " " for code in codes)
            summaries.append(f"{system.name} {spelt} ({label})")
    return Transmission(channel.tx, ", then ".join(summaries), tuple(tones))


def _tones(telegram: TransmitTelegram, system: selcall.System, codes: list[int]) -> list[Tone]:
    preamble, long = telegram.preamble, telegram.prolonged_length
    tones = [pause(system.preamble if isinstance(preamble, str) else preamble)]
    for place, code in enumerate(codes, 1):
        length = system.tone_length
        if code >= PAUSE_TX:
            tones.append(pause(length * (code - PAUSE_TX or 2)))
            continue
        if place == telegram.prolonged_tone:
            length = system.long_tone_length if isinstance(long, str) else long
        repeats = tones[-1].pitch == system.hertz[code] * 10
        tones.append(Tone(system.hertz[selcall.REPEAT if repeats else code] * 10, length))
    return tones
