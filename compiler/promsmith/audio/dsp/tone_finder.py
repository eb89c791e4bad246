"""Finds the steady tones in a sound, and measures them.

A spectrogram suggests stretches in which one pitch is the strongest. The phase of each stretch is
followed to find its true ends. The tone must then be one clear line in the spectrum of its length.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

import numpy as np

from promsmith.audio.dsp.resample import HIGHEST, LOWEST, RATE, Samples, Sound
from promsmith.audio.dsp.spectra import (
    QUIETEST,
    SpectralLine,
    Spectrum,
    envelope,
    runs,
    shifted,
    spectrogram,
    vertex,
)
from promsmith.audio.heard import HeardTone

_LEAST_CLARITY = 2.5
_LEAST_PROMINENCE = 7
"""A frame's strongest bin divided by its mean bin; noise alone gives about 5."""
_LONGEST_SPECTRUM = 8 * RATE
_FAINT = 0.2
"""As a fraction of a tone's power."""
_DROPOUT = RATE // 25
_MOST_DROPOUTS = 0.12


@dataclass(frozen=True)
class SpectrogramSettings:
    """A short window resolves quick tones, and a long window finds tones in noise."""

    window: int
    shortest: int
    """`window` and `shortest` are in samples."""
    wander_hertz: float
    wander_share: float
    """The pitch of a tone's frames may vary by the sum of these two values."""

    @property
    def hop(self) -> int:
        return self.window // 4

    def is_same(self, hertz: float, other: float) -> bool:
        return abs(hertz - other) <= self.wander_hertz + self.wander_share * hertz


QUICK = SpectrogramSettings(
    window=256, shortest=RATE * 40 // 1000, wander_hertz=12, wander_share=0.005
)
SLOW = SpectrogramSettings(
    window=2048, shortest=RATE * 200 // 1000, wander_hertz=1, wander_share=0.004
)


@dataclass(frozen=True)
class _Frame:
    number: int
    """The middle of the frame is at this number times the hop."""
    hertz: float
    """The strongest pitch."""
    power: float
    """The power of the strongest pitch."""


@dataclass(frozen=True)
class _ToneStretch:
    hertz: float
    start: int
    end: int
    amplitude: float


def steady_tones(sound: Sound, settings: SpectrogramSettings) -> list[HeardTone]:
    """Find the steady tones of a sound, in the order of their starts."""
    tones: list[HeardTone] = []
    followed: list[_ToneStretch] = []
    for rough in _proposals(sound.band, settings):
        middle = (rough.start + rough.end) // 2
        followed = [earlier for earlier in followed if earlier.end > middle]
        same_pitch = (
            earlier for earlier in followed if settings.is_same(earlier.hertz, rough.hertz)
        )
        if any(rough.amplitude < 3 * earlier.amplitude for earlier in same_pitch):
            continue
        stretch = _followed(sound.band, rough, settings)
        followed.append(stretch)
        if tones and _is_tail_of(tones[-1], stretch, settings):
            continue
        if stretch.end - stretch.start >= settings.shortest and (tone := _measured(sound, stretch)):
            tones.append(tone)
    return sorted(tones, key=lambda tone: tone.start)


def _is_tail_of(tone: HeardTone, stretch: _ToneStretch, settings: SpectrogramSettings) -> bool:
    """Tell whether a faint stretch was followed back into the louder tone that it is an echo of."""
    reaches_back = stretch.start < tone.end * RATE - settings.shortest / 2
    is_fainter = stretch.amplitude < 0.6 * tone.amplitude
    return reaches_back and is_fainter and settings.is_same(tone.hertz, stretch.hertz)


def _proposals(samples: Samples, settings: SpectrogramSettings) -> Iterator[_ToneStretch]:
    for frames in _runs_of_one_pitch(_strongest_pitches(samples, settings), settings):
        for part in _by_level(frames):
            if len(part) * settings.hop >= 0.75 * settings.shortest:
                hertz = fmean(frame.hertz for frame in part)
                start, end = part[0].number * settings.hop, part[-1].number * settings.hop
                centre = samples[max(start, (start + end - settings.window) // 2) : end][
                    : settings.window
                ]
                yield _ToneStretch(hertz, start, end, abs(shifted(centre, hertz).mean()))


def _runs_of_one_pitch(
    frames: Iterable[_Frame], settings: SpectrogramSettings
) -> Iterator[list[_Frame]]:
    """Return each run of frames that have the same pitch."""
    run: list[_Frame] = []
    mean = 0.0
    for frame in frames:
        if run and not (settings.is_same(mean, frame.hertz) and frame.number - run[-1].number <= 2):
            yield run
            run = []
        run.append(frame)
        mean += (frame.hertz - mean) / len(run)
    yield run


def _by_level(frames: list[_Frame]) -> list[list[_Frame]]:
    """Separate a tone from much fainter sound at the same pitch, such as its own echo."""
    if len(frames) < 4:
        return []
    powers = np.array([frame.power for frame in frames])
    loud = runs(powers >= np.sort(powers)[-2] * _FAINT, 2)
    cuts = [0, *(index for run in loud for index in run), len(frames)]
    return [frames[start:end] for start, end in pairwise(cuts)]


def _strongest_pitches(samples: Samples, settings: SpectrogramSettings) -> Iterator[_Frame]:
    size = 2 * settings.window
    low, high = LOWEST * size // RATE, HIGHEST * size // RATE
    for first, power in spectrogram(samples, settings.window, settings.hop):
        band = power[:, low:high]
        least = np.maximum(_LEAST_PROMINENCE * band.mean(axis=1), QUIETEST**2)
        rows = np.flatnonzero(band.max(axis=1) > least)
        bins = band[rows].argmax(axis=1) + low
        peaks = bins + vertex(np.stack([power[rows, bins + step] for step in (-1, 0, 1)]))
        columns = (rows + first, peaks * RATE / size, power[rows, bins])
        yield from map(_Frame, *(column.tolist() for column in columns))


def _followed(samples: Samples, rough: _ToneStretch, settings: SpectrogramSettings) -> _ToneStretch:
    hertz, middle = rough.hertz, (rough.start + rough.end) // 2
    # Each search starts well inside: next to silence, a proposal overshoots by half a window.
    reach = max((rough.end - rough.start - settings.window) // 2, (rough.end - rough.start) // 4)
    early, late, step = middle - reach, middle + reach, min(settings.window, 2 * reach)
    end = _end(samples, hertz, late, step)
    start = len(samples) - _end(samples[::-1], hertz, len(samples) - early, step)
    return replace(rough, start=start, end=end)


def _end(samples: Samples, hertz: float, inside: int, step: int) -> int:
    """Return where the tone that sounds for `step` samples before `inside` most likely stops."""
    amplitude = 0.0
    while True:
        around = shifted(samples[inside - step : inside + step], hertz)
        phasor = around[:step].mean()
        amplitude = amplitude or abs(phasor)
        # Each sample of the tone adds half of its amplitude, and any other sample subtracts as
        # much.
        in_phase = (around[step:] * np.exp(-1j * np.angle(phasor))).real
        further = int(np.argmax(np.cumsum(np.append(0, in_phase - amplitude / 2))))
        if further <= step // 2:
            return inside + further
        inside += step // 2


def _measured(sound: Sound, stretch: _ToneStretch) -> HeardTone | None:
    spare = max(stretch.end - stretch.start - _LONGEST_SPECTRUM, 0) // 2
    part = slice(stretch.start + spare, stretch.end - spare)
    spectrum = Spectrum(sound.band[part])
    line = spectrum.strongest()
    if not QUICK.is_same(line.hertz, stretch.hertz) or line.amplitude < QUIETEST:
        return None
    clarity = (line.amplitude / spectrum.rival_of(line)) ** 2
    if clarity < _LEAST_CLARITY or _is_keyed(sound.band[part], line.hertz):
        return None
    if _is_overtone(line, Spectrum(sound.whole[part]).strongest()):
        return None
    start, end = stretch.start / RATE, stretch.end / RATE
    return HeardTone(
        start=start, end=end, hertz=line.hertz, amplitude=line.amplitude, clarity=clarity
    )


def _is_keyed(samples: Samples, hertz: float) -> bool:
    """Tell whether the tone goes on and off, as Morse code and beeps do."""
    levels = envelope(samples, hertz, _DROPOUT)
    if not len(levels):
        return False
    return bool(np.mean(levels < 0.4 * np.quantile(levels, 0.6)) > _MOST_DROPOUTS)


def _is_overtone(line: SpectralLine, strongest: SpectralLine) -> bool:
    """Tell whether a line is a harmonic of stronger hum, CTCSS or speech below the band."""
    if strongest.hertz >= LOWEST:
        return False
    # The strongest line may itself be the second or third harmonic, as it often is in hum.
    multiples = (line.hertz / strongest.hertz * harmonic for harmonic in (1, 2, 3))
    is_locked = any(
        ratio < 16.5 and abs(ratio - round(ratio)) < 0.0003 * ratio for ratio in multiples
    )
    return is_locked or line.amplitude < strongest.amplitude / 100
