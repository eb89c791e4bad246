"""The tones that an Alcatel 420 sends when the user calls on a line."""

from collections.abc import Iterator

from promsmith.families.alcatel420.settings.codecs import NONE
from promsmith.families.alcatel420.settings.lines import Line
from promsmith.families.alcatel420.settings.options import Sync
from promsmith.families.alcatel420.settings.radio import Radio, Standard
from promsmith.reasons import MaybeReason, Reason, one_after_another
from promsmith.signals import dtmf, selcall
from promsmith.signals.tones import Tone, Tones, pause
from promsmith.units import Duration

ERASED_TIMER = 2550
"""FF, as a count of 10 ms."""


def standards_of(radio: Radio) -> list[tuple[selcall.System, int]]:
    """Return each system with its group tone."""
    group = selcall.GROUP if radio.group_call.tone == "G" else int(radio.group_call.tone)
    if radio.tone_system is Standard.CCIR_ZVEI2:
        return [(selcall.CCIR, group), (selcall.ZVEI2, radio.second_standard.group_tone)]
    return [(selcall.SYSTEMS[radio.tone_system], group)]


def why_signal_is_unknown(radio: Radio, line: Line) -> MaybeReason:
    if line.call is None:
        return Reason("no-number", "the line has no number to call")
    if line.standard_code is not None:
        return Reason("unknown-standard", "the standard that a standard_code selects is unknown")
    if radio.timers.tone_length_code != 0:
        return Reason(
            "unknown-tone-length", "the length of the tones with this tone_length_code is unknown"
        )
    if line.relay_code and line.relay_code not in radio.relays:
        return Reason("empty-relay", "the relay tables have no tones for relay {}", line.relay_code)
    if radio.options.send_id and not radio.has_id:
        return Reason("no-own-number", "the radio should send its own number, but has no 'id'")
    if _rallies(radio) and radio.diva.rally_tone is None:
        return Reason("unknown-rally-tone", "the digit of the rally tone is unknown")
    return ""


def relay_tones(radio: Radio, line: Line) -> str:
    if line.relay_code:
        return radio.relays[line.relay_code].tones if line.relay_code in radio.relays else ""
    return line.relay if line.relay and line.relay != NONE else ""


def _rallies(radio: Radio) -> bool:
    diva = radio.diva
    return bool(diva.enabled and diva.sync is Sync.RALLY_TONE and diva.rally_length)


def signal_of(radio: Radio, line: Line, sent_number: str | None) -> tuple[str, Tones]:
    """Return what a line sends, as a description and as tones."""
    system, timers = standards_of(radio)[0][0], radio.timers
    labels: list[str] = []
    tones: list[Tone] = []
    gap = timers.carrier_before_call
    for label, part in _parts(radio, line, sent_number):
        if gap != 0:
            tones.append(pause(ERASED_TIMER if gap is None else gap))
        labels.append(label)
        tones += part
        gap = timers.carrier_between_sequences if part[-1].pitch else Duration(0)
    return Reason("", "{} {}", system.name, one_after_another(labels)), tuple(tones)


def _parts(radio: Radio, line: Line, sent_number: str | None) -> Iterator[tuple[str, Tones]]:
    assert line.call
    (system, group), diva = standards_of(radio)[0], radio.diva

    def sequence(digits: str, label: str = "") -> tuple[str, Tones]:
        return label or digits, system.tones(
            group if digit == "G" else int(digit) for digit in digits
        )

    if tones := relay_tones(radio, line):
        yield sequence(tones, Reason("relay", "relay {}", tones))
    if diva.enabled and diva.first_timer:
        yield Reason("lead-carrier", "{} of carrier", diva.first_timer), (pause(diva.first_timer),)
    if _rallies(radio):
        assert diva.rally_tone is not None and diva.rally_length
        pitch = system.pitches([diva.rally_tone])[0]
        yield (
            Reason("lead-rally-tone", "rally tone {}", diva.rally_tone),
            (Tone(pitch, diva.rally_length),),
        )
    own = (
        [sequence(sent_number, Reason("own-number", "own number {}", sent_number))]
        if sent_number
        else []
    )
    called = [sequence(line.call)]
    yield from called + own if radio.options.called_number_first else own + called
    if radio.options.dtmf and line.dialled:
        yield f"DTMF {line.dialled}", dtmf.encode(line.dialled)
