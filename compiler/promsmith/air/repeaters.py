"""Which part of a transmission a repeater passes on."""

from dataclasses import replace
from itertools import takewhile

from promsmith.air.answers import Answer, Unknown
from promsmith.air.station import Repeater
from promsmith.reasons import Reason
from promsmith.signals.transmission import Transmission
from promsmith.units import Frequency, ms


def repeated(repeater: Repeater, heard: Transmission) -> Transmission | None:
    """Return what follows the repeater's opening tones, or None if they are not sent."""
    opening, pitches = repeater.opens_with, tuple(tone.pitch for tone in heard.tones)
    starts = range(len(pitches) - len(opening) + 1)
    start = next((at for at in starts if pitches[at : at + len(opening)] == opening), None)
    if start is None:
        return None
    tx, rx = (way if isinstance(way, Frequency) else None for way in (repeater.tx, repeater.rx))
    return replace(heard, frequency=tx, answer_on=rx, tones=heard.tones[start + len(opening) :])


def is_started(repeater: Repeater, heard: Transmission) -> Answer:
    """Tell whether the repeater has started to send when the first tone arrives."""
    lead = sum(tone.length for tone in takewhile(lambda tone: not tone.pitch, heard.tones))
    if lead >= repeater.start_time:
        return True
    return Unknown(
        Reason(
            "slow-repeater",
            "it may take {} to start repeating, and the call has {} of carrier before its tones",
            ms(repeater.start_time),
            ms(lead),
        )
    )
