"""Distinguishes data from tones, speech and noise, without decoding the data.

The edges of data follow its clock, so the spectrum of their energy has a line at the bit rate. The
edges are in the sound itself or, if a modem shifts a tone, in the tone's pitch.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from promsmith.audio.dsp.resample import HIGHEST, RATE, Samples, Sound
from promsmith.audio.dsp.spectra import QUIETEST, Spectrum, Values, runs, spectrogram
from promsmith.audio.heard import HeardTone, UndecodedData, apart_from
from promsmith.signals import pocsag

PREAMBLE_GAP = 0.25
"""How many seconds may seem to lie between a preamble and its data."""

_WINDOW = 1024
_HOP = _WINDOW // 2
_BIN = RATE / _WINDOW / 2

_SLOWEST = 450
"""In baud. A voice's pitch makes a slower rhythm."""
_FEWEST_FRAMES = 4
_MOST_IN_ONE_LINE = 0.3
"""A sound with more of its power in one line is a tone."""
# The power of the clock's line over that of the others.
_OVER_THE_FLOOR = 20
_OVER_SLOWER_RHYTHMS = 2.5
_OVER_A_TONE = 1.7
_PREAMBLE_ERROR = 0.0007
"""This must be small, since 600.9 Hz is a paging tone, and a clipped tone is also square."""
LONGEST_PREAMBLE = 3
"""In seconds."""


def data_in(sound: Sound) -> list[UndecodedData]:
    """Find the stretches that contain data, in any format."""
    is_broad = np.concatenate(
        [_is_broad(power) for _, power in spectrogram(sound.whole, _WINDOW, _HOP)]
    )
    keyed, plain = (
        list(_stretches(_clocks(samples) * is_broad))
        for samples in (_pitch(sound.band), sound.whole)
    )
    return keyed + apart_from(keyed, plain)


def _stretches(clocks: Values) -> Iterator[UndecodedData]:
    """Return each run of frames that have the same bit rate."""
    for frame in np.flatnonzero(np.abs(np.diff(clocks)) < 1.5 * _BIN):
        clocks[frame + 1] = clocks[frame]
    first = 0
    for baud, run in groupby(clocks.tolist()):
        end = first + len(list(run))
        if baud and end - first >= _FEWEST_FRAMES:
            yield _data(first, end, baud)
        first = end


def _data(first: int, end: int, baud: float) -> UndecodedData:
    start, stop = (max(frame - 0.5, 0) * _HOP / RATE for frame in (first, end))
    return UndecodedData(start=start, end=stop, baud=baud)


def _is_broad(power: Values) -> NDArray[np.bool_]:
    # Of a line's power, a third lies in its middle bin.
    return np.asarray(3 * power.max(axis=1) < _MOST_IN_ONE_LINE * power.sum(axis=1))


def _pitch(samples: Samples) -> Samples:
    """Return the pitch at each moment, in radians a sample, or 0 where the level is unsteady."""
    size = (len(samples) // 4096 + 1) * 4096
    analytic = np.fft.ifft(np.fft.rfft(samples, size), size)
    pitch = np.angle(analytic * np.roll(analytic, 1).conj()).reshape(-1, _HOP)
    levels = np.abs(analytic).reshape(-1, _HOP)
    is_keyed = (levels.std(axis=1) < 0.38 * levels.mean(axis=1)) & (pitch.std(axis=1) > 0.1)
    return np.asarray((pitch * is_keyed[:, np.newaxis]).ravel()[: len(samples)], np.float32)


def _clocks(samples: Samples) -> Values:
    """Return the bit rate in each frame, or 0."""
    slopes = np.diff(samples, prepend=samples[:1])
    low, slowest, high = (round(hertz / _BIN) for hertz in (60, _SLOWEST, HIGHEST))
    clocks = []
    both = (spectrogram(signal, _WINDOW, _HOP) for signal in (slopes, slopes**2))
    for (_, own), (_, rhythm) in zip(*both, strict=True):
        frames, bins = np.arange(len(rhythm)), np.arange(rhythm.shape[1])
        prominence = _over_the_floor(rhythm)
        lines = rhythm * (prominence > _OVER_THE_FLOOR)
        peak = lines[:, slowest:high].argmax(axis=1) + slowest
        # Sharp edges can make the clock's second harmonic the stronger line.
        peak = np.where((peak // 2 >= slowest) & (lines[frames, peak // 2] > 0), peak // 2, peak)
        is_slower = (bins >= low) & (bins < peak[:, np.newaxis] - 6)
        rival = _OVER_SLOWER_RHYTHMS * (prominence * is_slower).max(axis=1)
        stands_out = prominence[frames, peak] > np.maximum(rival, _OVER_THE_FLOOR)
        # A tone in the sound also makes a line here, up to the square of the tone's amplitude.
        of_a_tone = np.maximum(own.max(axis=1), QUIETEST**2) ** 2
        is_clock = stands_out & (rhythm[frames, peak] > _OVER_A_TONE * of_a_tone)
        clocks.append(peak * _BIN * is_clock)
    return np.concatenate(clocks)


def _over_the_floor(power: Values) -> Values:
    """Divide each bin by the geometric mean of those around it."""
    reach, logarithms = 32, np.log(power + 1e-30)
    sums = np.cumsum(np.pad(logarithms, ((0, 0), (reach, reach)), "reflect"), axis=1)
    return np.asarray(
        np.exp(logarithms - (sums[:, 2 * reach :] - sums[:, : -2 * reach]) / 2 / reach)
    )


def preambles_in(sound: Sound) -> Iterator[UndecodedData]:
    """Find the square waves that POCSAG starts with, whether or not anything follows them."""
    power = np.concatenate([frames for _, frames in spectrogram(sound.band, _WINDOW, _HOP)])
    for baud in pocsag.BAUDS:
        harmonics = np.arange(baud / 2, HIGHEST, baud)
        lines = np.sort(power[:, np.rint(harmonics / _BIN).astype(int)], axis=1)
        is_square = lines[:, -2] > np.maximum(lines[:, -1] / 200, QUIETEST**2)
        for first, end in runs(is_square & (3 * lines.sum(axis=1) > 0.7 * power.sum(axis=1))):
            data = _data(first, end, baud)
            if end - first > 2 and data.seconds < LONGEST_PREAMBLE:
                spectrum = Spectrum(sound.band[round(data.start * RATE) : round(data.end * RATE)])
                if has_pitch_of_preamble(spectrum.strongest().hertz, baud):
                    yield data


def has_pitch_of_preamble(hertz: float, baud: int) -> bool:
    return bool(np.abs(hertz / np.arange(baud / 2, HIGHEST, baud) - 1).min() < _PREAMBLE_ERROR)


def is_preamble(tone: HeardTone, data: Sequence[UndecodedData]) -> bool:
    """Tell whether a tone is the alternating bits that lead into data, or a harmonic of them."""
    return any(
        tone.start < stretch.end
        and stretch.start - tone.end < PREAMBLE_GAP
        and any(is_near(tone.hertz, stretch.baud / 2 * odd) for odd in (1, 3, 5, 7))
        for stretch in data
    )


def is_near(rate: float, other: float) -> bool:
    return abs(rate / other - 1) < 0.045
