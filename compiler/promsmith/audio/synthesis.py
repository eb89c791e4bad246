"""Renders transmissions as audio. Times are exact until they are sampled, so nothing drifts."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from promsmith.diagnostics import OUT_OF_RANGE, InputError
from promsmith.limits import AUDIO_SIZE
from promsmith.signals.pocsag import Page
from promsmith.signals.tones import Tone
from promsmith.signals.transmission import Transmission
from promsmith.units import Pitch

MARGIN = 250
"""Milliseconds of silence before and after each transmission."""

_LEVEL = 0.7
_CTCSS_LEVEL = 0.12
_FADE = 0.002
_BIT_EDGE = 0.5
"""The fraction of a bit that a change of level takes."""
_HIGHEST_SHARE_OF_RATE = 0.45

Wave = NDArray[np.float64]


def render(transmissions: Sequence[Transmission], rate: int, ctcss: int = 0) -> bytes:
    """Render transmissions as 16-bit samples. The `ctcss` tone is not added to POCSAG."""
    AUDIO_SIZE.enforce(sum(sent.length + 2 * MARGIN for sent in transmissions) * rate / 1000 * 2)
    _check_rate(transmissions, rate)
    clock, pieces = _Clock(rate), []
    for transmission in transmissions:
        wave = np.concatenate([*_parts(transmission, clock)])
        if ctcss and not transmission.page:
            times = np.arange(len(wave)) / rate
            below = np.sin(2 * np.pi * ctcss / 10 * times) * _faded(times, times[-1])
            wave += _CTCSS_LEVEL * below
        pieces.append(np.rint(wave * 32767).astype("<i2").tobytes())
    return b"".join(pieces)


def _check_rate(transmissions: Sequence[Transmission], rate: int) -> None:
    tones = (tone for transmission in transmissions for tone in transmission.tones)
    highest = max((max(tone.pitch, tone.partner) for tone in tones), default=0)
    needed = math.ceil(highest / 10 / _HIGHEST_SHARE_OF_RATE)
    if rate < needed:
        message = f"a sample rate of {rate} Hz is too low for {Pitch(highest)}"
        raise InputError(OUT_OF_RANGE, message, f"choose a rate of {needed} or more")


class _Clock:
    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._now = Fraction(0)

    def advance(self, seconds: Fraction) -> Wave:
        """Return the times of the samples that fall into the next stretch, from its exact start."""
        start, self._now = self._now, self._now + seconds
        first, end = math.ceil(start * self._rate), math.ceil(self._now * self._rate)
        return (np.arange(end - first) + float(first - start * self._rate)) / self._rate

    def silence(self, milliseconds: int) -> Wave:
        return np.zeros_like(self.advance(Fraction(milliseconds, 1000)))


def _parts(transmission: Transmission, clock: _Clock) -> Iterator[Wave]:
    yield clock.silence(MARGIN)
    for sounds, run in groupby(transmission.tones, key=lambda tone: bool(tone.pitch)):
        if sounds:
            yield _burst(list(run), clock)
        else:
            yield clock.silence(sum(tone.length for tone in run))
    if transmission.page:
        yield _baseband(transmission.page, clock)
    yield clock.silence(MARGIN)


def _burst(tones: Sequence[Tone], clock: _Clock) -> Wave:
    """Render tones that have no pause between them, with a continuous phase."""
    lengths = np.array([tone.length for tone in tones])
    changes = np.cumsum([0, *lengths]) / 1000
    times = clock.advance(Fraction(int(lengths.sum()), 1000))

    def oscillator(pitches: list[int]) -> Wave:
        cycles = np.cumsum([0, *(lengths * pitches)]) / 10_000
        return np.asarray(np.sin(2 * np.pi * np.interp(times, changes, cycles)))

    # A single tone is added to itself, so that it has the same peak level as a pair.
    both = oscillator([tone.pitch for tone in tones])
    both += oscillator([tone.partner or tone.pitch for tone in tones])
    return _LEVEL / 2 * both * _faded(times, changes[-1])


def _baseband(page: Page, clock: _Clock) -> Wave:
    """Render POCSAG data. A 1 is the lower radio frequency, and so a negative sample."""
    levels = 1.0 - 2 * np.array(page.bits())
    position = clock.advance(Fraction(len(levels), page.baud)) * page.baud
    boundary = np.rint(position).astype(int)
    padded = np.concatenate([levels[:1], levels, levels[-1:]])
    before, after = padded[boundary], padded[boundary + 1]
    wave = before + (after - before) * _eased((position - boundary) / _BIT_EDGE + 0.5)
    ends = _eased(np.minimum(position, len(levels) - position) / (_BIT_EDGE / 2))
    return np.asarray(_LEVEL * wave * ends)


def _faded(times: Wave, length: float) -> Wave:
    return _eased(np.minimum(times, length - times) / _FADE)


def _eased(progress: Wave) -> Wave:
    """Rise from 0 to 1 along half a cosine."""
    return np.asarray(0.5 - 0.5 * np.cos(np.pi * np.clip(progress, 0, 1)))
