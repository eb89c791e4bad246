"""Identifies a call that was heard: its capcodes, and the site's receivers that would alert."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from promsmith.air.delivery import Delivery
from promsmith.air.model import AirModel
from promsmith.air.station import Call, PagerReceiver, Receiver, SelcallRadio
from promsmith.audio.decoders.selcall import error_of, is_pause
from promsmith.audio.heard import Heard, PocsagCall, ToneCall
from promsmith.signals import plans, pocsag
from promsmith.signals.tones import Tone, Tones, pause
from promsmith.signals.transmission import Transmission
from promsmith.site.pipeline import Site

PITCH_ERROR = 0.003
"""The largest error of a measured pitch, as a fraction."""
_LENGTH_ERROR = 50
"""The largest error of the measured length of a page's tone, in milliseconds."""
_PLAN_TOLERANCE = 100
"""1 %, for encoders and recorders that run a little off."""
_LENGTH_SNAP = 0.12


@dataclass(frozen=True)
class PlanCapcode:
    plan: str
    capcode: str
    error: float
    """The larger of the two tones' errors from the plan, as a fraction."""
    doubts: tuple[str, ...]
    diagonal: str | None = None
    """Which tone, `first` or `second`, is the plan's diagonal tone."""


@dataclass(frozen=True)
class Alerts:
    certain: list[Receiver]
    borderline: list[Receiver]
    """Receivers that are too close to the threshold to tell."""
    unverified: list[str]
    steps: Sequence[str]
    """What a base station does with the call."""


@dataclass(frozen=True)
class Finding:
    heard: Heard
    capcodes: list[PlanCapcode]
    alerts: Alerts | None
    """None without a site, and for a sound that addresses nobody."""

    @property
    def contents(self) -> list[pocsag.Content]:
        """The ways to read a POCSAG page, likeliest first.

        If in doubt, the pager's type decides.
        """
        if not isinstance(self.heard, PocsagCall):
            return []
        alerted = self.alerts.certain if self.alerts else []
        displays = {pager.display for pager in alerted if isinstance(pager, PagerReceiver)}
        return self.heard.message.readings(displays.pop() if len(displays) == 1 else None)


def finding_of(heard: Heard, site: Site | None) -> Finding:
    capcodes = capcodes_of(heard) if isinstance(heard, ToneCall) else []
    is_addressed = isinstance(heard, ToneCall | PocsagCall)
    return Finding(heard, capcodes, _alerts_of(heard, site) if site and is_addressed else None)


def capcodes_of(call: ToneCall) -> list[PlanCapcode]:
    """Find a page's capcodes, nearest first. A single tone is read as a group call."""
    if call.readings:
        return []
    heard = (call.tones[0].hertz * 10, call.tones[-1].hertz * 10)
    found = [
        _capcode(match, heard, _pitches(match))
        for match in plans.find(*heard, _PLAN_TOLERANCE)
        if _is_sent_as(match, call)
    ]
    if call.kind == "two-tone":
        for match, position, diagonal in plans.find_diagonals(*heard, _PLAN_TOLERANCE):
            own, _ = _pitches(match)
            sent = (diagonal, own) if position == "first" else (own, diagonal)
            found.append(replace(_capcode(match, heard, sent), diagonal=position))
    return sorted(found, key=lambda capcode: capcode.error)


def _pitches(match: plans.Match) -> tuple[int, int]:
    first, second = match.cells
    assert first.pitch and second.pitch
    return first.pitch, second.pitch


def _is_sent_as(match: plans.Match, call: ToneCall) -> bool:
    first, second = _pitches(match)
    if call.kind == "two-tone":
        return first != second
    usual = match.plan.group_call
    return first == second and usual is not None and call.tones[0].seconds * 1000 >= usual / 2


def _capcode(match: plans.Match, heard: Sequence[float], sent: Sequence[int]) -> PlanCapcode:
    error = max(abs(one / other - 1) for one, other in zip(heard, sent, strict=True))
    doubts = dict.fromkeys(cell.doubt for cell in match.cells if cell.doubt)
    return PlanCapcode(match.plan.name, match.capcode, error, tuple(doubts))


def _alerts_of(call: Heard, site: Site) -> Alerts:
    model = site.coverage.model
    deliveries = [
        deliver(sent, model) for sent in _versions(call, site.coverage.tolerance / 10_000)
    ]
    always = set.intersection(*(set(delivery.reached) for delivery in deliveries))
    names = dict.fromkeys(name for delivery in deliveries for name in delivery.reached)
    certain = [model.receivers[name] for name in names if name in always]
    borderline = [model.receivers[name] for name in names if name not in always]
    doubts = dict.fromkeys(str(doubt) for delivery in deliveries for doubt in delivery.doubts)
    unverified = [*doubts, *_possible_callers(call, certain)]
    return Alerts(certain, borderline, unverified, deliveries[0].steps)


def deliver(transmission: Transmission, model: AirModel) -> Delivery:
    """Return the delivery of a transmission whose sender is not known."""
    is_page = sum(bool(tone.pitch) for tone in transmission.tones) <= 2
    return model.deliver(Call("", "recording", "", "", (), [transmission], is_page=is_page))


def _versions(call: Heard, tolerance: float) -> Iterator[Transmission]:
    """Return what may have been sent, at each extreme of what the measurement allows."""
    if isinstance(call, PocsagCall):
        yield Transmission(None, "", page=pocsag.encode(call.message.capcode, call.baud, "tone"))
    elif isinstance(call, ToneCall) and call.readings:
        for error in (PITCH_ERROR, -PITCH_ERROR):
            yield Transmission(None, "", _as_sent(call, tolerance + error))
    else:
        yield from (Transmission(None, "", tones) for tones in _within_error(call))


def _within_error(call: Heard) -> Iterator[Tones]:
    scales = product((1 - PITCH_ERROR, 1 + PITCH_ERROR), repeat=len(call.tones))
    for scale, extra in product(scales, (-_LENGTH_ERROR, _LENGTH_ERROR)):
        yield tuple(
            Tone(round(tone.hertz * 10 * factor), round(tone.seconds * 1000) + extra)
            for tone, factor in zip(call.tones, scale, strict=True)
        )


def _as_sent(call: ToneCall, tolerance: float) -> Tones:
    """Round the measured pitches and lengths to the tone system's values, if they are close."""
    system = call.readings[0].system
    tones = []
    for before, tone in zip((None, *call.tones), call.tones, strict=False):
        if before and is_pause(before, tone):
            tones.append(pause(round((tone.start - before.end) * 1000)))
        error = error_of(tone, system)
        hertz = tone.hertz / (1 + error) if abs(error) <= tolerance else tone.hertz
        length = round(tone.seconds * 1000)
        usual = (system.tone_length, system.long_tone_length)
        near = (
            nominal
            for nominal in usual
            if abs(nominal - length) <= _LENGTH_SNAP * system.tone_length
        )
        tones.append(Tone(round(hertz * 10), next(near, length)))
    return tuple(tones)


def _possible_callers(call: Heard, alerted: list[Receiver]) -> Iterator[str]:
    if not (isinstance(call, ToneCall) and call.readings):
        return
    later = call.readings[0].digits.split()[1:]
    for radio in alerted:
        if isinstance(radio, SelcallRadio) and radio.identity in later:
            yield f"{radio.name} may be the caller, sending its own number"
