"""Finds the POCSAG pages of a sound, and the parts of a transmission that cannot be read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from statistics import mean

import numpy as np

from promsmith.audio.decoders.pocsag_words import FAULTLESS, Batch, Demodulator, ReceivedWord
from promsmith.audio.dsp.resample import RATE, Sound
from promsmith.audio.dsp.spectra import runs
from promsmith.audio.heard import Heard, PocsagCall, UndecodedData
from promsmith.signals import pocsag

_MOST_CARRIED = 13
"""The most evidence that a word can get from its neighbours on one side."""


def pocsag_in(sound: Sound) -> Iterator[tuple[UndecodedData, list[Heard]]]:
    """Return the extent of each transmission, with what is in it."""
    for baud in pocsag.BAUDS:
        demodulator = Demodulator(sound.flat, baud)
        for batches in demodulator.transmissions():
            transmission = _BatchRun(baud, batches)
            extent = transmission.data(0, len(transmission.words))
            extent = replace(extent, start=demodulator.preamble_start(batches[0]) / RATE)
            yield extent, transmission.contents() or [extent]


class _BatchRun:
    def __init__(self, baud: int, batches: Sequence[Batch]) -> None:
        self._baud, self._batches = baud, batches
        self.words = _trusted([word for batch in batches for word in batch.words])

    def contents(self) -> list[Heard]:
        """Return the pages, and the stretches that may hide others. Empty if there is no page."""
        values = [word.value for word in self.words]
        is_lost = np.array([value not in (pocsag.IDLE, pocsag.SYNC) for value in values])
        # If noise starts in the middle of a word, that word may look like a last address.
        is_whole = len(values) % pocsag.BATCH_WORDS == 0
        messages = [
            found for found in pocsag.messages(values) if found.is_ended or found.chunks or is_whole
        ]
        for message in messages:
            is_lost[message.places] = False
        lost = runs(is_lost, pocsag.BATCH_WORDS) if messages else []
        return [*map(self._page, messages), *(self.data(*run) for run in lost)]

    def data(self, first: int, end: int) -> UndecodedData:
        start = self._time(first)
        return UndecodedData(start=start, end=self._time(end), baud=self._baud, is_pocsag=True)

    def _page(self, message: pocsag.Message) -> PocsagCall:
        places = message.places
        own = (self.words[place] for place in places if place % pocsag.BATCH_WORDS)
        return PocsagCall(
            start=self._time(places.start),
            end=self._time(places.stop),
            baud=self._baud,
            measured_baud=RATE / mean(self._batch_at(place).bit for place in places),
            is_inverted=self._batch_at(places.start).is_inverted,
            message=message,
            corrected_bits=sum(word.corrected_bits for word in own),
        )

    def _batch_at(self, place: int) -> Batch:
        return self._batches[place // pocsag.BATCH_WORDS]

    def _time(self, place: int) -> float:
        number = min(place // pocsag.BATCH_WORDS, len(self._batches) - 1)
        batch = self._batches[number]
        return (batch.start + 32 * (place - number * pocsag.BATCH_WORDS) * batch.bit) / RATE


def _trusted(words: Sequence[ReceivedWord]) -> list[ReceivedWord]:
    """Drop what follows the signal's end, and each correction that has garbage to one side."""
    before, after = _support(words), _support(reversed(words))[::-1]
    end = max((place for place, support in enumerate(after) if support >= FAULTLESS), default=0) + 1
    return [
        word if word.value == pocsag.SYNC or _is_supported(*sides) else ReceivedWord(None)
        for word, *sides in zip(words[:end], before, after, strict=False)
    ]


def _is_supported(before: int, after: int) -> bool:
    """Tell whether a word is more than a chance match. Every word needs a readable neighbour."""
    return min(before, after) >= FAULTLESS and max(before, after) >= _MOST_CARRIED


def _support(words: Iterable[ReceivedWord]) -> list[int]:
    """Return each word's evidence, plus some of the evidence of the words before it."""
    evidence = (word.evidence for word in words)
    return list(accumulate(evidence, lambda sofar, own: min(max(sofar, 0), _MOST_CARRIED) + own))
