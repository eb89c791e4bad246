"""Converts sound to the sample rate of the analysis, and filters it to the band of the calls."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

RATE = 8000
LOWEST, HIGHEST = 270, 3700
"""The band in which tones are looked for, in hertz. Hum and CTCSS lie below it."""

Samples = NDArray[np.float32]

_RINGING = RATE // 20
"""How many samples the resampler's filter reaches ahead."""


@dataclass(frozen=True)
class Sound:
    """A stretch of one audio channel, at `RATE`."""

    band: Samples
    """From `LOWEST` to `HIGHEST`."""
    whole: Samples
    """With hum and CTCSS."""
    flat: Samples
    """Down to 0 Hz, which data needs."""


def sound_of(samples: Samples) -> Sound:
    size = (len(samples) // 4096 + 2) * 4096
    spectrum = np.fft.rfft(samples - samples.mean(), size)
    hertz = np.arange(len(spectrum)) * RATE / size
    # A rounded edge rings for a much shorter time than a corner does.
    edges = (
        np.interp(hertz, edge, (0, np.pi / 2)) for edge in ((LOWEST - 16, LOWEST + 6), (10, 40))
    )
    band, whole = (
        np.fft.irfft(spectrum * np.sin(edge) ** 2)[: len(samples)].astype(np.float32)
        for edge in edges
    )
    return Sound(band, whole, samples)


class Resampler:
    """Converts a stream, block by block. Blocks have a column for each audio channel."""

    def __init__(self, rate: int, channels: int) -> None:
        self._rate = rate
        # This starts on a whole second, since only there do the samples of both rates coincide.
        self._kept: Samples = np.zeros((0, channels), np.float32)
        self._given = 0

    def converted(self, block: Samples, is_last: bool = False) -> Samples:
        """Return the samples that this block completes."""
        self._kept = np.concatenate([self._kept, block])
        ready = len(self._kept) * RATE // self._rate - (0 if is_last else _RINGING)
        ready = max(ready, self._given)
        fresh = np.column_stack(
            [self._whole(channel)[self._given : ready] for channel in self._kept.T]
        )
        spent = max(ready - _RINGING, 0) // RATE
        self._kept, self._given = self._kept[spent * self._rate :], ready - spent * RATE
        return fresh

    def _whole(self, samples: Samples) -> Samples:
        seconds = int(len(samples) / self._rate + 2 * _RINGING / RATE) + 1
        top = min(self._rate, RATE) / 2
        hertz = np.arange(int(top * seconds)) / seconds
        gain = np.interp(hertz, (top * HIGHEST / (RATE / 2), top), (RATE / self._rate, 0))
        spectrum = np.fft.rfft(samples, seconds * self._rate)[: len(hertz)]
        return np.fft.irfft(spectrum * gain, seconds * RATE).astype(np.float32)
