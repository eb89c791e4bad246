"""Finds DTMF keys: two lines at once, one of a row and one of a column, and little else."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from promsmith.audio.dsp.resample import HIGHEST, LOWEST, RATE, Sound
from promsmith.audio.dsp.spectra import QUIETEST, Spectrum, Values, runs, spectrogram
from promsmith.audio.heard import DtmfCall, HeardTone, chains
from promsmith.signals import dtmf

_ROWS, _COLUMNS = (np.unique(it) / 10 for it in zip(*dtmf.KEYS, strict=True))
_WINDOW = 256
_HOP = _WINDOW // 4
_BIN = RATE / _WINDOW / 2
_TOLERANCE = 0.03
_MOST_SKEW = 0.02
"""How differently the two pitches may be off. A voice's harmonics are off at random."""
_MOST_TWIST = 4
_LEAST_CLARITY = 2
_CLEAR = 5
_CLEARER_THAN_A_VOWEL = 60
_SHORTEST = 0.03
_GAP_IN_CALL = 1.0
_ECHO_FRAMES = 25
_REVERBERATION = 0.3
"""A key that is fainter than this share of the others is the room's."""


def keys_in(sound: Sound) -> list[HeardTone]:
    numbers = _key_by_frame(sound)
    found = (
        _measured(sound, first * _HOP - _HOP // 2, end * _HOP - _HOP // 2)
        for number in np.unique(numbers[numbers >= 0])
        for first, end in runs(numbers == number, 2)
        if (end - first) * _HOP >= _SHORTEST * RATE
    )
    return sorted(filter(None, found), key=lambda key: key.start)


def dtmf_calls(keys: Iterable[HeardTone]) -> Iterator[DtmfCall]:
    for sounding in chains(keys, _GAP_IN_CALL):
        usual = np.quantile([key.amplitude for key in sounding], 0.75)
        chain = [key for key in sounding if key.amplitude > _REVERBERATION * usual]
        # A syllable can pass for a key. Several in a row do not, and nor does one that is clean.
        clear = sum(key.clarity >= _CLEAR for key in chain)
        if clear > 2 or all(key.clarity >= _CLEARER_THAN_A_VOWEL for key in chain):
            spelt = "".join(dtmf.KEYS[_nominal(key.hertz, key.partner)] for key in chain)
            yield DtmfCall(start=chain[0].start, end=chain[-1].end, tones=tuple(chain), keys=spelt)


def _nominal(low: float, high: float) -> tuple[int, int]:
    row, column = _ROWS[np.abs(_ROWS - low).argmin()], _COLUMNS[np.abs(_COLUMNS - high).argmin()]
    return round(row * 10), round(column * 10)


def _key_by_frame(sound: Sound) -> Values:
    """Return a number for the key that each frame may hold, or -1."""
    numbers, levels = [], []
    for _, power in spectrogram(sound.band, _WINDOW, _HOP):
        rows, columns = (_powers_near(power, it) for it in (_ROWS, _COLUMNS))
        weaker, stronger = np.sort([rows.max(axis=0), columns.max(axis=0)], axis=0)
        floor = power[:, round(LOWEST / _BIN) : round(HIGHEST / _BIN)].mean(axis=1)
        is_pair = weaker > np.maximum(stronger / _MOST_TWIST**2 / 2, QUIETEST**2)
        is_key = is_pair & (weaker + stronger > 15 * floor)
        numbers.append(np.where(is_key, 4 * rows.argmax(axis=0) + columns.argmax(axis=0), -1))
        levels.append(np.where(is_key, weaker + stronger, 0))
    # An echo, and the flank of a key, are weaker than the key itself.
    level = np.concatenate(levels)
    nearby = sliding_window_view(np.pad(level, (_ECHO_FRAMES, 3)), _ECHO_FRAMES + 4).max(axis=1)
    return np.where(level > nearby / 5, np.concatenate(numbers), -1)


def _powers_near(power: Values, pitches: Values) -> Values:
    ends = (np.rint(pitches * (1 + it) / _BIN).astype(int) for it in (-_TOLERANCE, _TOLERANCE))
    return np.array([power[:, low : high + 1].max(axis=1) for low, high in zip(*ends, strict=True)])


def _measured(sound: Sound, start: int, end: int) -> HeardTone | None:
    start = max(start, 0)
    spectrum = Spectrum(sound.band[start:end][: 2 * RATE])
    low, high = (spectrum.strongest(0.9 * it[0], 1.1 * it[-1]) for it in (_ROWS, _COLUMNS))
    row, column = _nominal(low.hertz, high.hertz)
    errors = (low.hertz * 10 / row - 1, high.hertz * 10 / column - 1)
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
