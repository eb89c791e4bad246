"""Finds DTMF keys: two lines at once, one of a row and one of a column, and little else."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from promsmith.audio.dsp.resample import HIGHEST, LOWEST, RATE, Sound
from promsmith.audio.dsp.spectra import QUIETEST, Spectrum, Values, runs, spectrogram
from promsmith.audio.heard import DtmfCall, HeardTone, chains
from promsmith.signals import dtmf

_ROWS, _COLUMNS = (np.unique(pitches) / 10 for pitches in zip(*dtmf.KEYS, strict=True))
_WINDOW = 256
_HOP = _WINDOW // 4
_BIN = RATE / _WINDOW / 2
_TOLERANCE = 0.03
_MOST_SKEW = 0.02
"""How much the errors of the two pitches may differ. A voice's harmonics differ at random."""
_MOST_TWIST = 4
_LEAST_CLARITY = 2
_CLEAR = 5
_CLEARER_THAN_A_VOWEL = 60
_CLEAR_IF_IN_TUNE = 10
_IN_TUNE = 0.012
"""A keypad keeps both pitches this close. Two harmonics of a voice are rarely so close."""
_SHORTEST = 0.02
_GAP_IN_CALL = 1.0
_ECHO_SECONDS = 0.4
_ECHO_FRAMES, _FLANK_FRAMES = 25, 3
_FAINT = 0.45
"""A key below this fraction of an earlier key's amplitude may be an echo."""
_BEFORE_A_KEY = (0.03, 0.012)
"""The start and end of the quiet that a faint key needs, in seconds before the key."""


def keys_in(sound: Sound) -> list[HeardTone]:
    numbers = _key_by_frame(sound)
    found = (
        _measured(sound, first * _HOP - _HOP // 2, end * _HOP - _HOP // 2)
        for number in np.unique(numbers[numbers >= 0])
        for first, end in runs(numbers == number, 2)
        if (end - first) * _HOP >= _SHORTEST * RATE
    )
    keys = sorted(filter(None, found), key=lambda key: key.start)
    return [
        key
        for chain in chains(keys, _GAP_IN_CALL)
        for place, key in enumerate(chain)
        if not _is_echo(key, chain[:place], sound)
    ]


def dtmf_calls(keys: Iterable[HeardTone]) -> Iterator[DtmfCall]:
    for chain in chains(keys, _GAP_IN_CALL):
        # One syllable can look like a key, but not like a clean key or several keys in a row.
        clear = sum(key.clarity >= _CLEAR for key in chain)
        if clear > 2 or all(map(_is_clean, chain)):
            text = "".join(dtmf.KEYS[_nominal(key.hertz, key.partner)] for key in chain)
            yield DtmfCall(start=chain[0].start, end=chain[-1].end, tones=tuple(chain), keys=text)


def _is_clean(key: HeardTone) -> bool:
    is_in_tune = max(map(abs, _errors(key.hertz, key.partner))) <= _IN_TUNE
    return key.clarity >= (_CLEAR_IF_IN_TUNE if is_in_tune else _CLEARER_THAN_A_VOWEL)


def _is_echo(key: HeardTone, earlier: Sequence[HeardTone], sound: Sound) -> bool:
    """Tell whether a key is faint, and either repeats a louder key or is part of its fading."""
    louder = [other for other in earlier if key.amplitude < _FAINT * other.amplitude]
    recent = [other for other in louder if key.start - other.end < _ECHO_SECONDS]
    if any(key.has_pitch_of(other) for other in recent):
        return True
    if not louder:
        return False
    start, end = (round((key.start - seconds) * RATE) for seconds in _BEFORE_A_KEY)
    return bool(sound.band[max(start, 0) : end].std() > key.amplitude / 3)


def _errors(low: float, high: float) -> tuple[float, float]:
    """Return how far two pitches are from those of the nearest key, as fractions."""
    row, column = _nominal(low, high)
    return low * 10 / row - 1, high * 10 / column - 1


def _nominal(low: float, high: float) -> tuple[int, int]:
    row, column = _ROWS[np.abs(_ROWS - low).argmin()], _COLUMNS[np.abs(_COLUMNS - high).argmin()]
    return round(row * 10), round(column * 10)


def _key_by_frame(sound: Sound) -> Values:
    """Return a number for the key that each frame may contain, or -1."""
    numbers, levels = [], []
    for _, power in spectrogram(sound.band, _WINDOW, _HOP):
        rows, columns = (_powers_near(power, pitches) for pitches in (_ROWS, _COLUMNS))
        weaker, stronger = np.sort([rows.max(axis=0), columns.max(axis=0)], axis=0)
        floor = power[:, round(LOWEST / _BIN) : round(HIGHEST / _BIN)].mean(axis=1)
        is_pair = weaker > np.maximum(stronger / _MOST_TWIST**2 / 2, QUIETEST**2)
        is_key = is_pair & (weaker + stronger > 15 * floor)
        numbers.append(np.where(is_key, 4 * rows.argmax(axis=0) + columns.argmax(axis=0), -1))
        levels.append(np.where(is_key, weaker + stronger, 0))
    # A key's flanks are weaker than the key, and so is its echo. A different key may be weaker too.
    number, level = np.concatenate(numbers), np.concatenate(levels)
    nearby = _loudest(level, _FLANK_FRAMES)
    for key in np.unique(number[number >= 0]):
        own = number == key
        nearby[own] = np.maximum(nearby, _loudest(level * own, _ECHO_FRAMES))[own]
    return np.where(level > nearby / 5, number, -1)


def _loudest(levels: Values, before: int) -> Values:
    """Return for each frame the highest level from `before` frames earlier to just after it."""
    padded = np.pad(levels, (before, _FLANK_FRAMES))
    return np.asarray(sliding_window_view(padded, before + _FLANK_FRAMES + 1).max(axis=1))


def _powers_near(power: Values, pitches: Values) -> Values:
    ends = (
        np.rint(pitches * (1 + error) / _BIN).astype(int) for error in (-_TOLERANCE, _TOLERANCE)
    )
    return np.array([power[:, low : high + 1].max(axis=1) for low, high in zip(*ends, strict=True)])


def _measured(sound: Sound, start: int, end: int) -> HeardTone | None:
    start = max(start, 0)
    spectrum = Spectrum(sound.band[start:end][: 2 * RATE])
    low, high = (spectrum.strongest(0.9 * group[0], 1.1 * group[-1]) for group in (_ROWS, _COLUMNS))
    errors = _errors(low.hertz, high.hertz)
    if max(map(abs, errors)) > _TOLERANCE or abs(errors[0] - errors[1]) > _MOST_SKEW:
        return None
    weaker, stronger = sorted((low.amplitude, high.amplitude))
    clarity = (weaker / spectrum.rival_of(low, high)) ** 2
    if stronger > _MOST_TWIST * weaker or clarity < _LEAST_CLARITY:
        return None
    return HeardTone(
        start=start / RATE,
        end=end / RATE,
        hertz=low.hertz,
        partner=high.hertz,
        amplitude=stronger,
        clarity=clarity,
    )
