"""Undoes the effects of a room on a run of tones: echoes add faint copies, and hide tones."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from promsmith.audio.decoders.selcall import is_pause
from promsmith.audio.dsp.resample import HIGHEST, LOWEST, RATE, Sound
from promsmith.audio.dsp.spectra import Spectrum
from promsmith.audio.heard import HeardTone, joined

_LONGEST_DELAY = 0.8
# The amplitude of a copy, as a fraction of the original's amplitude.
_FAINT = 0.35
_FAINTER = 0.7

_SMEAR = 0.03
"""The fraction by which a fading tone may seem to be off its pitch."""
_LONGEST_IN_A_RUN = 0.15


def without_echoes(tones: Sequence[HeardTone]) -> list[HeardTone]:
    """Return the tones that were sent. Both lists are in the order of their starts."""
    kept: list[HeardTone] = []
    doubted = 0
    for tone in _unmasked(tones):
        share = _share_of_source(tone, kept)
        if share < _FAINT or (share < _FAINTER and _is_tail(tone, kept[-1])):
            continue
        if doubted and is_pause(kept[-1], tone):
            _drop_if_echoes(kept, doubted)
            doubted = 0
        if kept and _is_tail(tone, kept[-1]) and share >= _FAINTER:
            tone = joined(kept.pop(), tone)
        doubted = doubted + 1 if share < _FAINTER else 0
        kept.append(tone)
    _drop_if_echoes(kept, doubted)
    return kept


def with_hidden_tones(tones: Sequence[HeardTone], sound: Sound) -> Iterator[HeardTone]:
    """Add each tone that is missing from a run, because a louder tone's echo covered it."""
    yield from tones[:1]
    for index, (before, after) in enumerate(pairwise(tones), 1):
        gap = after.start - before.end
        fits_one_tone = all(0.75 < gap / side.seconds < 1.33 for side in (before, after))
        if fits_one_tone and gap < _LONGEST_IN_A_RUN and (tone := _between(before, after, sound)):
            is_loud = tone.amplitude > 0.2 * min(before.amplitude, after.amplitude)
            if is_loud and _share_of_source(tone, tones[:index]) > _FAINTER:
                yield tone
        yield after


def _between(before: HeardTone, after: HeardTone, sound: Sound) -> HeardTone | None:
    spectrum = Spectrum(sound.band[round(before.end * RATE) : round(after.start * RATE)])
    tail = spectrum.strongest(before.hertz - 5, before.hertz + 5)
    sides = ((LOWEST, max(before.hertz - 45, LOWEST)), (min(before.hertz + 45, HIGHEST), HIGHEST))
    line = max((spectrum.strongest(*side) for side in sides), key=lambda peak: peak.amplitude)
    clarity = (line.amplitude / spectrum.rival_of(line, tail)) ** 2
    if clarity < 2 or line.amplitude < tail.amplitude / 2:
        return None
    return HeardTone(
        start=before.end,
        end=after.start,
        hertz=line.hertz,
        amplitude=line.amplitude,
        clarity=clarity,
    )


def _drop_if_echoes(tones: list[HeardTone], doubted: int) -> None:
    """Drop the fainter tones at the end of a run, if the last one repeats the last loud tone.

    Otherwise they are real tones, which a room or a recorder's gain control has weakened.
    """
    if doubted and tones[-1].has_pitch_of(tones[-doubted - 1]):
        del tones[-doubted:]


def _is_tail(tone: HeardTone, before: HeardTone) -> bool:
    return tone.has_pitch_of(before) and tone.start - before.end < 0.02


def _share_of_source(tone: HeardTone, earlier: Sequence[HeardTone]) -> float:
    """Return a tone's amplitude divided by that of its loudest possible original, or 1."""
    loudest = tone.amplitude
    for other in reversed(earlier):
        if tone.end - other.end > _LONGEST_DELAY:
            break
        is_smeared = tone.seconds < _LONGEST_IN_A_RUN and abs(tone.hertz / other.hertz - 1) < _SMEAR
        if tone.has_pitch_of(other) or (is_smeared and tone.amplitude < _FAINT * other.amplitude):
            loudest = max(loudest, other.amplitude)
    return tone.amplitude / loudest


def _unmasked(tones: Sequence[HeardTone]) -> list[HeardTone]:
    """Drop each tone that lies beneath louder ones, unless they are more of the same tone."""

    def masks(louder: HeardTone, tone: HeardTone) -> bool:
        bound = _FAINTER if tone.has_pitch_of(louder) else 1
        return tone.amplitude < bound * louder.amplitude and tone.overlap(louder) > 0

    def is_masked(tone: HeardTone, near: Sequence[HeardTone]) -> bool:
        return sum(tone.overlap(other) for other in near if masks(other, tone)) > 0.7 * tone.seconds

    return [
        tone
        for index, tone in enumerate(tones)
        if not is_masked(tone, tones[max(index - 4, 0) : index + 5])
    ]
