"""How long the scan may take to reach a caller's channel."""

from dataclasses import dataclass
from itertools import groupby

from promsmith.air.answers import Unknown
from promsmith.families.mrs3000.settings.base import CHANNELS, Base, BaseChannel
from promsmith.prose import counted, listed
from promsmith.reasons import Reason
from promsmith.signals.tones import Tone, Tones, pause
from promsmith.units import ms


@dataclass(frozen=True)
class Round:
    """One round of the scan, at its longest."""

    length: int
    stops: str

    def __str__(self) -> str:
        return Reason(
            "scan-round", "a round of the scan takes {} ({})", ms(self.length), self.stops
        )


def channels_that_may_exist(base: Base) -> dict[int, BaseChannel]:
    channels = ((n, base.channels.get(n, BaseChannel.from_values())) for n in CHANNELS)
    return {number: channel for number, channel in channels if channel.exists}


def round_of(base: Base) -> Round | Unknown | None:
    """Return the longest round, or None if the radio stays on one channel."""
    scanned, monitored = (_channels_with(base, flag) for flag in ("tone_scanned", "open_traffic"))
    # Operators choose which channels to monitor, so the round must allow for all that they may.
    most = len(monitored)
    if base.states("max_tot_ot_channels"):
        most = min(most, base.max_tot_ot_channels)
    if len(scanned | monitored if most else scanned) <= 1:
        return None
    length, stops = 0, []
    for count, what, timer in (
        (len(scanned), "tone-scanned channel", "scan_tone_time"),
        (most, "open-traffic channel", "ot_scan_debounce_time"),
    ):
        if count:
            if not base.timers.states(timer):
                return Unknown(
                    Reason(
                        "unknown-scan-time",
                        "the base may scan several channels, and timers.{} is not known",
                        timer,
                    )
                )
            stay = getattr(base.timers, timer)
            length += count * stay
            kind = f"{timer}-stop{'s' * (count > 1)}"
            stops.append(Reason(kind, counted(count, what) + " at {1}", count, ms(stay)))
    return Round(length, Reason("", listed(["{}"] * len(stops)), *stops))


def _channels_with(base: Base, flag: str) -> set[int]:
    """Return the channels that have a flag, or may have it."""
    channels = channels_that_may_exist(base).items()
    return {
        number for number, channel in channels if getattr(channel, flag) or not channel.states(flag)
    }


def heard_late(tones: Tones, delay: int) -> Tones:
    """Return what the scan hears if it misses `delay` ms of the tones after each pause."""
    heard: list[Tone] = []
    for sounds, run in groupby(tones, key=lambda tone: bool(tone.pitch)):
        to_miss = delay if sounds else 0
        for tone in run:
            missed = min(to_miss, tone.length)
            to_miss -= missed
            if missed:
                heard.append(pause(missed))
            if missed < tone.length:
                heard.append(tone._replace(length=tone.length - missed))
    return tuple(heard)
