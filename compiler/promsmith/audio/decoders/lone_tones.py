"""Detects a single tone that may be a data preamble, changed by noise and filters."""

import numpy as np

from promsmith.audio.decoders.unknown_data import (
    LONGEST_PREAMBLE,
    PREAMBLE_GAP,
    has_pitch_of_preamble,
)
from promsmith.audio.dsp.resample import HIGHEST, LOWEST, RATE, Samples, Sound
from promsmith.audio.dsp.spectra import Spectrum
from promsmith.audio.heard import HeardTone, UndecodedData
from promsmith.signals import pocsag

_LONGEST = LONGEST_PREAMBLE - 0.2
"""In seconds. Many pages last 3 s, and noise can make one seem a little shorter."""
_CLOCK_ERROR = 0.01
_NOISE_THAT_HIDES_DATA = 0.035
"""As a fraction of the tone's amplitude. With less noise, data clearly raises the floor."""
_OVER_THE_FLOOR = 3.5
"""A line's amplitude divided by the median around it. Noise rarely reaches this ratio."""
_LIFTED = 1.25
"""How much higher the floor is once a new sound has begun."""
_STEADY_SPAN, _STEADY_PARTS = 0.8, 8
"""Speech does not keep a steady level for this many seconds, measured in this many parts."""


def as_preamble(tone: HeardTone, sound: Sound) -> UndecodedData | None:
    """Return the data that a tone may be the preamble of, or None if the tone is a call."""
    if tone.seconds >= _LONGEST:
        return None
    baud = _pocsag_rate(tone, sound) or _rate_by_harmonics(tone, sound)
    if not baud and _is_followed_by_data(tone, sound):
        baud = 2 * tone.hertz
    if baud:
        return UndecodedData(start=tone.start, end=tone.end, baud=baud, or_tone=tone.hertz)
    return None


def _pocsag_rate(tone: HeardTone, sound: Sound) -> float:
    """Return the rate of a preamble of this pitch, if a sound follows or noise may hide one."""
    during, after = _around(sound.band, tone.end, PREAMBLE_GAP)
    for baud in pocsag.BAUDS:
        band = LOWEST, max(baud * 0.7, 500)
        floor = Spectrum(during).floor(*band)
        is_near = any(abs(tone.hertz / (baud / 2 * odd) - 1) < _CLOCK_ERROR for odd in (1, 3))
        if is_near and floor > _NOISE_THAT_HIDES_DATA * tone.amplitude:
            return baud
        is_followed = len(after) == len(during) and Spectrum(after).floor(*band) > max(
            _LIFTED * floor, tone.amplitude / 200
        )
        if is_followed and has_pitch_of_preamble(tone.hertz, baud):
            return baud
    return 0


def _rate_by_harmonics(tone: HeardTone, sound: Sound) -> float:
    """Return the rate of slow alternating bits, if their next harmonic ends with the tone."""
    during, after = _around(sound.whole, tone.end, tone.seconds)
    own, later = Spectrum(during), Spectrum(np.pad(after, (0, max(len(during) - len(after), 0))))
    for odd in (3, 5, 7):  # not 1: a clipped tone has a third harmonic too
        baud = 2 * tone.hertz / odd
        sibling = tone.hertz + baud
        if _line(own, sibling) > max(3 * _line(later, sibling), tone.amplitude / 20):
            return baud
    return 0


def _is_followed_by_data(tone: HeardTone, sound: Sound) -> bool:
    """Tell whether a steady, broad sound follows at once, which unlike hiss is low in pitch."""
    during, after = _around(sound.band, tone.end, min(_STEADY_SPAN, tone.seconds))
    if len(after) < len(during):
        return False
    low, high = (LOWEST, 1.1 * tone.hertz), (min(2.5 * tone.hertz, HIGHEST - 300), HIGHEST)
    own, later = Spectrum(during), Spectrum(after)
    lift = later.floor(*low) / max(own.floor(*low), tone.amplitude / 200)
    levels = [part.std() for part in np.array_split(after, _STEADY_PARTS)]
    return bool(
        lift > _LIFTED
        and later.floor(*low) - own.floor(*low) > 3 * (later.floor(*high) - own.floor(*high))
        and later.strongest().amplitude < 8 * later.floor(*low)
        and max(levels) < 1.6 * min(levels)
    )


def _around(samples: Samples, time: float, seconds: float) -> tuple[Samples, Samples]:
    middle, span = round(time * RATE), round(seconds * RATE)
    return samples[max(middle - span, 0) : middle], samples[middle : middle + span]


def _line(spectrum: Spectrum, hertz: float) -> float:
    """Return the amplitude at just this pitch, or 0 if it does not stand out."""
    if hertz > HIGHEST:
        return 0
    amplitude = spectrum.strongest(hertz - 0.5, hertz + 0.5).amplitude
    return amplitude * (amplitude > _OVER_THE_FLOOR * spectrum.floor(hertz - 30, hertz + 30))
