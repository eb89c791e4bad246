"""Reads long tones as two-tone and one-tone pages, and tells them from the vowels of speech."""

from collections.abc import Iterable, Iterator, Sequence

from promsmith.audio.decoders.selcall import GAP_IN_SEQUENCE
from promsmith.audio.heard import HeardTone, ToneCall, apart_from, chains, joined

# All in seconds.
_GAP_IN_PAGE = 0.35
_FADE = 0.15
_SHORTEST_OF_TWO = 0.12
_SHORTEST_ALONE = 0.6
_LONGER_THAN_A_VOWEL = 0.45
_LONGEST = 30

# Clarities.
_CLEARER_THAN_A_VOWEL = 8
_UNMISTAKABLE = 100

_HIGHEST_VOICE = 330
"""In hertz."""
_MOST_TWIST = 4
"""The largest ratio of a page's two amplitudes, after allowing for emphasis."""


def tone_pages(slow: Sequence[HeardTone], quick: Sequence[HeardTone]) -> list[ToneCall]:
    """Find the pages among the tones from the slow and the quick spectrogram."""
    slow = _with_fades_joined(foreground(slow))
    quick = apart_from(slow, foreground([tone for tone in quick if _may_page(tone)]))
    tones = sorted(filter(_may_page, [*slow, *quick]), key=lambda tone: tone.start)
    return [call for chain in chains(tones, _GAP_IN_PAGE) for call in _pages(chain)]


def _call(*tones: HeardTone) -> ToneCall:
    return ToneCall(start=tones[0].start, end=tones[-1].end, tones=tones)


def _with_fades_joined(tones: Iterable[HeardTone]) -> list[HeardTone]:
    """Join the parts of a tone that has faded for a moment."""
    whole: list[HeardTone] = []
    for tone in tones:
        if whole and tone.has_pitch_of(whole[-1]) and tone.start - whole[-1].end < _FADE:
            tone = joined(whole.pop(), tone)
        whole.append(tone)
    return whole


def foreground(tones: Sequence[HeardTone]) -> list[HeardTone]:
    """Drop any whine: a tone that never ends, or goes on beneath a much louder one."""

    def is_whine(tone: HeardTone) -> bool:
        return tone.seconds > _LONGEST or (
            tone.seconds > _LONGER_THAN_A_VOWEL
            and any(
                tone.overlap(other) > 0.9 * other.seconds
                for other in tones
                if other.amplitude > 3 * tone.amplitude and other.clarity > _UNMISTAKABLE / 4
            )
        )

    return [tone for tone in tones if not is_whine(tone)]


def _may_page(tone: HeardTone) -> bool:
    """Tell whether a tone could be part of a page.

    A short tone must be clear, or it could be speech.
    """
    # A high voice's fundamental reaches into the band, and is steadier than its harmonics.
    is_low = tone.hertz < _HIGHEST_VOICE
    if tone.seconds < _LONGER_THAN_A_VOWEL:
        needed = _UNMISTAKABLE if is_low else _CLEARER_THAN_A_VOWEL
        return tone.seconds >= _SHORTEST_OF_TWO and tone.clarity >= needed
    may_be_drawl = is_low and tone.seconds < 2 * _LONGER_THAN_A_VOWEL
    return tone.clarity >= _CLEARER_THAN_A_VOWEL or not may_be_drawl


def _pages(chain: list[HeardTone]) -> Iterator[ToneCall]:
    if len(chain) > 2 and all(tone.seconds < _LONGER_THAN_A_VOWEL for tone in chain):
        return  # a warble, or a tune
    while chain:
        if _starts_with_pair(chain):
            yield _call(chain.pop(0), chain.pop(0))
        elif _may_stand_alone(tone := chain.pop(0)):
            yield _call(tone)


def _may_stand_alone(tone: HeardTone) -> bool:
    is_clear = tone.seconds >= _SHORTEST_ALONE and tone.clarity >= _CLEARER_THAN_A_VOWEL
    return is_clear or tone.seconds >= 2 * _SHORTEST_ALONE


def _starts_with_pair(chain: Sequence[HeardTone]) -> bool:
    if len(chain) < 2 or not _is_pair(chain[0], chain[1]):
        return False
    first, second, *rest = chain[:3]
    if not rest or not _is_pair(second, rest[0]):
        return True
    # The second tone could go either way, as when a syllable comes just before a page.
    is_closer = second.overlap(rest[0]) > first.overlap(second) + GAP_IN_SEQUENCE
    is_longer = first.seconds < _LONGER_THAN_A_VOWEL < rest[0].seconds and len(chain) % 2 == 1
    return not (is_closer or is_longer)


def _is_pair(first: HeardTone, second: HeardTone) -> bool:
    if first.has_pitch_of(second):
        return False
    if _ratio(first.amplitude, second.amplitude) > _MOST_TWIST * _ratio(first.hertz, second.hertz):
        return False
    brief = [tone for tone in (first, second) if tone.seconds < _LONGER_THAN_A_VOWEL]
    if brief and second.start - first.end > 2 * GAP_IN_SEQUENCE:
        return False
    return len(brief) < 2 or all(tone.clarity >= _UNMISTAKABLE for tone in brief)


def _ratio(one: float, other: float) -> float:
    return max(one / other, other / one)
