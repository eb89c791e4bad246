"""What a call that was heard in a recording means: its capcodes, and who at a site would alert."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from promsmith.devices.station import Call, Receiver, SelcallRadio, UnknownPager
from promsmith.diagnostics import counted
from promsmith.signals import plans
from promsmith.signals.recognition import HeardCall, is_pause
from promsmith.signals.tones import Tone, Tones, pause
from promsmith.signals.transmission import Transmission
from promsmith.site.air.ether import Delivery, Ether

PITCH_ERROR = 0.003
_LENGTH_ERROR = 30
_PLAN_TOLERANCE = 100
_LENGTH_SNAP = 0.12

UNKNOWN_CHANNEL = (
    "a recording does not tell its radio channel, so every receiver is taken to be on it"
)


class Capcode(NamedTuple):
    plan: str
    capcode: str
    error: float
    """How far the further tone is from the plan's, as a share."""
    doubts: tuple[str, ...]


class Alerts(NamedTuple):
    certain: list[Receiver]
    borderline: list[Receiver]
    """Those for whom it turns on less than the error of measurement."""
    unverified: list[str]
    steps: list[str]
    """What a base station does with the call."""


def capcodes_of(call: HeardCall) -> list[Capcode]:
    """Nearest first. A single tone has those of which it is the group call."""
    if call.readings:
        return []
    first, second = call.tones[0].hertz * 10, call.tones[-1].hertz * 10
    found = []
    for match in plans.find(first, second, _PLAN_TOLERANCE):
        a, b = (cell.pitch or 0 for cell in match.cells)
        group_call = match.plan.group_call
        is_held = group_call and call.tones[0].seconds * 1000 >= group_call / 2
        if (a == b and is_held) if call.kind == "one-tone" else a != b:
            error = max(abs(first / a - 1), abs(second / b - 1))
            found.append(Capcode(match.plan.name, match.capcode, error, _doubts(match)))
    return found


def _doubts(match: plans.Match) -> tuple[str, ...]:
    return tuple(dict.fromkeys(cell.doubt for cell in match.cells if cell.doubt))


def alerts_of(call: HeardCall, ether: Ether) -> Alerts:
    versions = [_as_sent(call)] if call.readings else _within_error(call)
    deliveries = [_deliver(tones, ether) for tones in versions]
    audiences = [set(delivery.reached) for delivery in deliveries]
    names = dict.fromkeys(name for delivery in deliveries for name in delivery.reached)
    certain = [ether.receivers[name] for name in names if all(name in it for it in audiences)]
    borderline = [ether.receivers[name] for name in names if ether.receivers[name] not in certain]
    unverified = [*deliveries[0].unverified.values(), *_unknowns(call, certain, ether)]
    return Alerts(certain, borderline, unverified, deliveries[0].steps)


def _deliver(tones: Tones, ether: Ether) -> Delivery:
    return ether.deliver(Call("", "recording", "", "", (), [Transmission(None, "", tones)]))


def _within_error(call: HeardCall) -> Iterator[Tones]:
    """The page at each extreme of what the measurement allows."""
    scales = product((1 - PITCH_ERROR, 1 + PITCH_ERROR), repeat=len(call.tones))
    for scale, extra in product(scales, (-_LENGTH_ERROR, _LENGTH_ERROR)):
        yield tuple(
            Tone(round(tone.hertz * 10 * factor), round(tone.seconds * 1000) + extra)
            for tone, factor in zip(call.tones, scale, strict=True)
        )


def _as_sent(call: HeardCall) -> Tones:
    """With its system's own pitches and, where they are near, its lengths."""
    system = call.readings[0].system
    tones = []
    for before, tone in zip((None, *call.tones), call.tones, strict=False):
        if before and is_pause(before, tone):
            tones.append(pause(round((tone.start - before.end) * 1000)))
        hertz = min(system.hertz, key=lambda it: abs(it - tone.hertz))
        length = round(tone.seconds * 1000)
        usual = (system.tone_length, system.long_tone_length)
        near = (it for it in usual if abs(it - length) <= _LENGTH_SNAP * system.tone_length)
        tones.append(Tone(hertz * 10, next(near, length)))
    return tuple(tones)


def _unknowns(call: HeardCall, alerted: list[Receiver], ether: Ether) -> Iterator[str]:
    if not call.readings:
        if count := sum(isinstance(it, UnknownPager) for it in ether.receivers.values()):
            yield f"{counted(count, 'pager')} with unknown tones may alert too"
        return
    later = call.readings[0].digits.split()[1:]
    for radio in alerted:
        if isinstance(radio, SelcallRadio) and radio.identity in later:
            yield f"{radio.name} may be the caller, sending its own number"
