"""The measurements that the decoders share: spectra, their lines, and a tone's envelope."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from promsmith.audio.dsp.resample import RATE, Samples

QUIETEST = 1e-4
"""The lowest amplitude that counts as a signal."""

Values = NDArray[np.float64]

_FRAMES_AT_ONCE = 500


@dataclass(frozen=True)
class SpectralLine:
    hertz: float
    amplitude: float


class Spectrum:
    """The amplitude of each pitch in a stretch of sound."""

    def __init__(self, samples: Samples) -> None:
        size, taper = 2 << len(samples).bit_length(), np.hanning(len(samples))
        self._amplitudes = np.abs(np.fft.rfft(samples * taper, size)) * 2 / taper.sum()
        self._bin_width = RATE / size
        self._line_width = 2.5 * RATE / len(samples)

    def strongest(self, lowest: float = 0, highest: float = RATE / 2) -> SpectralLine:
        bins = self._bins(lowest, highest)
        peak = int(self._amplitudes[bins].argmax()) + bins.start
        exact = peak + float(vertex(self._amplitudes[peak - 1 : peak + 2] ** 2))
        return SpectralLine(exact * self._bin_width, float(self._amplitudes[peak]))

    def floor(self, lowest: float, highest: float) -> float:
        """Return the median amplitude between two pitches."""
        return float(np.median(self._amplitudes[self._bins(lowest, highest)]))

    def rival_of(self, *lines: SpectralLine) -> float:
        """Return the greatest amplitude apart from the lines and their harmonics from clipping."""
        hertz = np.arange(len(self._amplitudes)) * self._bin_width
        apart = np.ones(len(hertz), bool)
        for line in lines:
            from_odd_harmonic = np.abs(hertz / line.hertz % 2 - 1) * line.hertz
            apart &= from_odd_harmonic > self._line_width + 0.005 * line.hertz
        return float(self._amplitudes[apart].max(initial=1e-12))

    def _bins(self, lowest: float, highest: float) -> slice:
        first = max(round(lowest / self._bin_width), 1)
        return slice(first, min(round(highest / self._bin_width) + 1, len(self._amplitudes) - 1))


def spectrogram(samples: Samples, window: int, hop: int) -> Iterator[tuple[int, Values]]:
    """Return the squared amplitudes of some frames at a time, with the number of the first.

    A frame's middle is at its number times the hop, and its bins are `RATE / window / 2` apart.
    """
    taper = np.hanning(window) * 2 / np.hanning(window).sum()
    frames = sliding_window_view(np.pad(samples, window // 2), window)[::hop]
    for first in range(0, len(frames), _FRAMES_AT_ONCE):
        spectra = np.fft.rfft(frames[first:][:_FRAMES_AT_ONCE] * taper, 2 * window)
        yield first, spectra.real**2 + spectra.imag**2


def vertex(powers: Values) -> Values:
    """Return the offset of a peak from the middle of three bins."""
    left, middle, right = np.log(powers + 1e-30)
    bend = np.minimum(left - 2 * middle + right, -1e-9)
    return np.asarray(np.clip((left - right) / (2 * bend), -0.5, 0.5))


def shifted(samples: Samples, hertz: float) -> NDArray[np.complex128]:
    """Move `hertz` to zero, so that a mean is that tone's amplitude and phase."""
    return np.asarray(2 * samples * np.exp(-2j * np.pi * hertz / RATE * np.arange(len(samples))))


def envelope(samples: Samples, hertz: float, window: int) -> Values:
    """Return the amplitude of a pitch in the `window` samples that follow each one."""
    sums = np.cumsum(shifted(samples, hertz))
    return np.asarray(np.abs(sums[window:] - sums[:-window]) / window)


def runs(flags: NDArray[np.bool_], bridged: int = 0) -> list[tuple[int, int]]:
    """Return the start and end of each run of true flags. Gaps up to `bridged` long are closed."""
    places = np.flatnonzero(flags)
    parts = np.split(places, np.flatnonzero(np.diff(places) > bridged + 1) + 1)
    return [(int(part[0]), int(part[-1]) + 1) for part in parts if len(part)]
