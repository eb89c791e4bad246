"""Finds all the signals in one stretch of sound, and gives each moment only one meaning.

The most reliable decoders run first. The tones that one decoder uses are not passed to the later
decoders.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from promsmith.audio.decoders.ctcss import ctcss_under
from promsmith.audio.decoders.dtmf import dtmf_calls, keys_in
from promsmith.audio.decoders.lone_tones import as_preamble
from promsmith.audio.decoders.morse import morse_calls
from promsmith.audio.decoders.pocsag import pocsag_in
from promsmith.audio.decoders.selcall import five_tone_calls
from promsmith.audio.decoders.two_tone import foreground, tone_pages
from promsmith.audio.decoders.unknown_data import (
    PREAMBLE_GAP,
    data_in,
    is_near,
    is_preamble,
    preambles_in,
)
from promsmith.audio.dsp.echoes import with_hidden_tones, without_echoes
from promsmith.audio.dsp.resample import Sound
from promsmith.audio.dsp.tone_finder import QUICK, SLOW, steady_tones
from promsmith.audio.heard import Heard, HeardTone, LooseTone, Span, UndecodedData, apart_from

# Both in seconds.
_SHORTEST_DATA = 0.3
_GAP_IN_DATA = 0.5

_LEAST_LOOSE_CLARITY = 8


def recognise(sound: Sound, since: float) -> list[Heard]:
    """Find the signals in a sound. A tone that starts before `since` is only context."""
    transmissions = list(pocsag_in(sound))
    read = sorted((extent for extent, _ in transmissions), key=lambda span: span.start)
    unread = data_in(sound)
    quick, slow = (
        [
            tone
            for tone in apart_from(read + unread, without_echoes(steady_tones(sound, settings)))
            if tone.start >= since and not is_preamble(tone, read)
        ]
        for settings in (QUICK, SLOW)
    )
    keys = [key for key in apart_from(read + unread, keys_in(sound)) if key.start >= since]

    calls: list[Heard] = [*five_tone_calls([*with_hidden_tones(foreground(quick), sound)])]
    calls += dtmf_calls(apart_from(calls, keys))
    calls += apart_from(calls, morse_calls(sound, apart_from(calls, quick), since))
    pages = tone_pages(apart_from(_tones_of(calls), slow), apart_from(_tones_of(calls), quick))
    calls += (page for page in pages if page.tones[1:])
    # A single tone is the weakest evidence of a call, so any sign of data outweighs it.
    unread += apart_from([*calls, *read], preambles_in(sound))
    for page in apart_from(unread, (page for page in pages if not page.tones[1:])):
        if preamble := next(
            (data for data in unread if abs(data.start - page.end) < PREAMBLE_GAP), None
        ):
            unread.append(replace(preamble, start=page.start))
        elif preamble := as_preamble(page.tones[0], sound):
            unread.append(preamble)
        else:
            calls.append(page)

    found: list[Heard] = [replace(call, ctcss=ctcss_under(call, sound)) for call in calls]
    found += (heard for _, contents in transmissions for heard in contents)
    found += (part for stretch in unread for part in _outside(stretch, read))
    found += (
        LooseTone(start=tone.start, end=tone.end, tones=(tone,))
        for tone in apart_from(found, quick)
        if tone.clarity >= _LEAST_LOOSE_CLARITY
    )
    return _with_data_joined(found)


def _tones_of(calls: Iterable[Heard]) -> list[HeardTone]:
    return [tone for call in calls for tone in call.tones]


def _outside(data: UndecodedData, read: Sequence[Span]) -> Iterator[UndecodedData]:
    """Return the parts of some data that lie in none of the spans, which are in order of time."""
    touching = [span for span in read if span.overlap(data) > 0]
    starts = [data.start, *(span.end for span in touching)]
    ends = [*(span.start for span in touching), data.end]
    for start, end in zip(starts, ends, strict=True):
        if not touching or end - start > _SHORTEST_DATA:
            yield replace(data, start=start, end=end)


def _continues(data: UndecodedData, before: UndecodedData) -> bool:
    return data.overlap(before) > -_GAP_IN_DATA and is_near(data.baud, before.baud)


def _with_data_joined(found: Iterable[Heard]) -> list[Heard]:
    """Sort by time, and join the data that the decoders found in pieces."""
    joined: list[Heard] = []
    for heard in sorted(found, key=lambda sound: sound.start):
        match joined[-1:], heard:
            case [UndecodedData() as before], UndecodedData() as data if _continues(data, before):
                known = data if data.is_pocsag or before.or_tone else before
                joined[-1] = replace(known, start=before.start, end=max(before.end, data.end))
            case _:
                joined.append(heard)
    return joined
