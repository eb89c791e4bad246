"""Finds Morse code: one pitch that goes on and off in multiples of a dot."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from promsmith.audio.dsp.resample import RATE, Sound
from promsmith.audio.dsp.spectra import Spectrum, Values, envelope, runs
from promsmith.audio.heard import HeardTone, MorseCall, chains
from promsmith.signals import morse

_WINDOW = RATE // 50
_LONGEST_GAP = 1.2
_DOTS = np.geomspace(0.025, 0.2, 100)
"""In seconds: from 48 down to 6 words a minute."""
_FEWEST_MARKS = 5
_MARKS_TO_A_CHARACTER = 1.6
"""The minimum. Random beeps give mostly E and T, which have one mark each."""
_MOST_MISFIT = 0.2
"""How far the lengths may be from whole dots, as the mean of their logarithms."""


def morse_calls(sound: Sound, tones: Sequence[HeardTone], since: float) -> list[MorseCall]:
    """Decode the Morse code among these tones, if it starts after `since`."""
    by_pitch: list[list[HeardTone]] = []
    for tone in tones:
        same_pitch = next(
            (group for group in by_pitch if abs(group[0].hertz / tone.hertz - 1) < 0.015), None
        )
        if same_pitch:
            same_pitch.append(tone)
        else:
            by_pitch.append([tone])
    found: list[MorseCall] = []
    for chain in (part for group in by_pitch for part in chains(group, 2 * _LONGEST_GAP)):
        if len(chain) >= 2:
            for marks in chains(_marks(sound, chain, since), _LONGEST_GAP):
                call = _read(marks)
                if call and not any(map(call.coincides_with, found)) and _is_pure(call, sound):
                    found.append(call)
    return found


def _marks(sound: Sound, tones: Sequence[HeardTone], since: float) -> list[HeardTone]:
    """Find every mark at the pitch of these tones, even if too short to be found as a tone."""
    typical = replace(
        tones[0],
        hertz=median(tone.hertz for tone in tones),
        amplitude=float(np.quantile([tone.amplitude for tone in tones], 0.75)),
    )
    first = round(max(tones[0].start - 3 * _LONGEST_GAP, since, 0) * RATE)
    part = sound.band[first : round((tones[-1].end + 3 * _LONGEST_GAP) * RATE)]
    levels = envelope(np.pad(part, _WINDOW // 2), typical.hertz, _WINDOW)
    return [
        replace(typical, start=(first + start) / RATE, end=(first + end) / RATE)
        for start, end in runs(levels > 0.55 * typical.amplitude, _WINDOW // 2)
        if end - start > 0.8 * _WINDOW
    ]


def _read(marks: Sequence[HeardTone]) -> MorseCall | None:
    if len(marks) < _FEWEST_MARKS:
        return None
    lengths = np.diff([time for mark in marks for time in (mark.start, mark.end)])
    misfits = _misfits(lengths)
    dot = float(_DOTS[misfits.argmin()])
    text = morse.decode(lengths.tolist(), dot)
    # Beeps, alone or in groups, spell one character over and over.
    is_varied = len(set(text) - {" ", morse.UNREADABLE}) > 1
    characters = len(text.replace(" ", ""))
    is_legible = text.count(morse.UNREADABLE) <= characters / 4
    is_dense = len(marks) >= _MARKS_TO_A_CHARACTER * characters
    if misfits.min() > _MOST_MISFIT or not (is_varied and is_legible and is_dense):
        return None
    return MorseCall(start=marks[0].start, end=marks[-1].end, tones=(*marks,), text=text, dot=dot)


def _is_pure(call: MorseCall, sound: Sound) -> bool:
    """Tell whether all the marks are the same clear tone. Syllables of speech are not."""
    parts = (sound.band[round(mark.start * RATE) : round(mark.end * RATE)] for mark in call.tones)
    own, agreeing = call.tones[0], 0
    for spectrum in map(Spectrum, parts):
        line = spectrum.strongest()
        is_same = abs(line.hertz - own.hertz) < 5 and 0.6 < line.amplitude / own.amplitude < 1.5
        agreeing += is_same and line.amplitude > 2 * spectrum.rival_of(line)
    return agreeing >= 0.7 * len(call.tones)


def _misfits(lengths: Values) -> Values:
    """Return how badly marks and gaps, in turn, fit each length of a dot."""
    dots = lengths / _DOTS[:, np.newaxis]
    misfit = np.minimum(np.abs(np.log(dots)), np.abs(np.log(dots / 3)))
    between_words = np.abs(np.log(np.minimum(dots[:, 1::2], 7) / 7))
    misfit[:, 1::2] = np.minimum(misfit[:, 1::2], between_words + 0.1)
    return np.asarray(misfit.mean(axis=1))
