"""Decodes baseband sound into POCSAG codewords, one batch at a time.

A sync word shows where a batch starts and what the receiver has done to the signal. The bits are
first read as they are. Where that leaves errors, an equaliser learns the receiver's filters from
the words that are known so far, and reads the bits again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from promsmith.audio.dsp.resample import RATE, Samples
from promsmith.audio.dsp.spectra import QUIETEST, Values, runs
from promsmith.signals import pocsag

BATCH_BITS = 32 * pocsag.BATCH_WORDS

_PARTS = 4
"""Each bit is measured in this many parts."""
_MARGIN = 4
"""The bits before and after a batch that an equaliser looks at."""
_CLOCK_ERROR = 0.045
_SYNC_THRESHOLD = 0.62
"""The fraction of 30 bits' power that a filtered sync word must explain. Noise gives about 0.1."""
_NEXT_SYNC_THRESHOLD = 0.55
"""The same fraction, at a place where a sync word is expected."""
_CERTAIN_SYNC_THRESHOLD = 0.9
_FEW_ERRORS = 3
"""With this many wrong bits, a sync or idle word is still recognised."""
_MOST_SYNC_ERRORS = 4
_ROUNDS = 5
_LEAST_EVIDENCE = 24
FAULTLESS = 11
_EVIDENCE_BY_ERRORS = (FAULTLESS, 6, 2)
"""How rarely a random word is this close to a codeword, as a power of two."""
_EVIDENCE_OF_A_GIVEN_WORD = 16
_EVIDENCE_OF_UNREADABLE = -4


def _levels(word: int) -> Values:
    """Return the bits of a word as the signal has them: a 1 is negative."""
    return 1.0 - 2 * (word >> np.arange(31, -1, -1, dtype=np.int64) & 1)


_SYNC = _levels(pocsag.SYNC)
_TAPS = np.column_stack([np.ones(30), sliding_window_view(_SYNC, 3)])
_FILTERED_SYNCS = np.linalg.qr(_TAPS)[0]
"""A basis for an offset plus a sync word after any filter that reaches one bit each way."""
_MAIN_TAP = np.linalg.pinv(_TAPS)[2]
"""Measures how strongly such a filter passes the bit itself."""


@dataclass(frozen=True)
class ReceivedWord:
    value: int | None
    """None where it is unreadable."""
    corrected_bits: int = 0

    @property
    def evidence(self) -> int:
        """Return how strongly the word shows that there is a signal, in bits."""
        if self.value is None:
            return _EVIDENCE_OF_UNREADABLE
        if self.value in (pocsag.IDLE, pocsag.SYNC):
            return _EVIDENCE_OF_A_GIVEN_WORD - self.corrected_bits
        # A steady level reads as one of these two codewords.
        return 0 if self.value in (0, 2**32 - 1) else _EVIDENCE_BY_ERRORS[self.corrected_bits]


@dataclass(frozen=True)
class Batch:
    start: float
    bit: float
    """`start` and `bit` are in samples."""
    is_inverted: bool | None
    """None if filters have shifted the phase so far that the polarity is unclear."""
    words: list[ReceivedWord]

    @property
    def end(self) -> float:
        return self.start + BATCH_BITS * self.bit


class Demodulator:
    """Reads one sound at one bit rate."""

    def __init__(self, samples: Samples, baud: int) -> None:
        self._sums = np.append(0, np.cumsum(samples, dtype=np.float64))
        self._places = np.arange(len(self._sums), dtype=np.float64)
        self._bit = RATE / baud

    def transmissions(self) -> Iterator[list[Batch]]:
        """Return each run of batches that follow one another."""
        reached = -np.inf
        for start, similarity in self._syncs(0, len(self._sums), _SYNC_THRESHOLD):
            if start < reached - 4 * self._bit:
                continue
            # An equaliser can turn any data into codewords, so it must not start from a chance
            # match.
            is_sure = similarity >= _CERTAIN_SYNC_THRESHOLD
            if not (is_sure or self._is_nearly_sync(start) or self._follows_preamble(start)):
                continue
            first = self._batch(start)
            if not (is_sure or _is_signal(first)):
                continue
            batches = [first]
            while following := self._following(batches[-1]):
                batches.append(following)
            # Another transmission may start inside a batch that was cut short.
            last = batches[-1]
            known = (place for place, word in enumerate(last.words) if word.evidence >= FAULTLESS)
            reached = last.start + 32 * (max(known, default=0) + 1) * last.bit
            yield batches

    def preamble_start(self, first: Batch) -> float:
        """Return where the alternating bits before a batch begin."""
        start = first.start
        while start > 0 and self._alternates_before(start, first.bit):
            start -= 32 * first.bit
        return max(start, 0)

    def _follows_preamble(self, start: float) -> bool:
        ends = (start - 32 * word * self._bit for word in range(4))
        return all(self._alternates_before(end, self._bit, least=0.1) for end in ends)

    def _alternates_before(self, end: float, bit: float, least: float = 0.15) -> bool:
        """Tell whether more than the fraction `least` of the power of 32 bits alternates."""
        parts = self._means(end - 32 * bit, bit / _PARTS, 32 * _PARTS).reshape(16, 2, _PARTS)
        swing = (parts[:, 0] - parts[:, 1]).mean(axis=0) / 2
        return bool(np.mean(swing**2) > least * parts.var())

    def _is_nearly_sync(self, start: float) -> bool:
        bits = self._means(start, self._bit, 32)
        return bool(abs(np.sign(bits - bits.mean()) @ _SYNC) >= 32 - 2 * _FEW_ERRORS)

    def _following(self, batch: Batch) -> Batch | None:
        nearby = self._syncs(
            batch.end - 3 * self._bit, batch.end + 36 * self._bit, _NEXT_SYNC_THRESHOLD
        )
        following = (self._batch(start) for start, _ in nearby)
        return next(
            (
                found
                for found in following
                if {found.is_inverted, batch.is_inverted} != {True, False}
            ),
            None,
        )

    def _means(self, start: float, step: float, count: int) -> Values:
        """Return the mean of each of `count` stretches that follow one another."""
        sums = np.interp(start + step * np.arange(count + 1), self._places, self._sums)
        return np.asarray(np.diff(sums) / step)

    def _syncs(self, start: float, end: float, least: float) -> Iterator[tuple[float, float]]:
        """Find where sync words may start, each with its similarity to a sync word."""
        step, count = self._bit / _PARTS, int((end - start) / self._bit)
        if count < 32:
            return
        similarity, gain = np.empty((2, count - 31, _PARTS))
        for part in range(_PARTS):
            bits = self._means(start + part * step, self._bit, count)
            offset, *shares = (np.correlate(bits[1:-1], basis) ** 2 for basis in _FILTERED_SYNCS.T)
            power = np.correlate(bits[1:-1] ** 2, np.ones(30)) - offset
            similarity[:, part] = sum(shares) / np.maximum(power, 30 * QUIETEST**2)
            gain[:, part] = np.abs(np.correlate(bits[1:-1], _MAIN_TAP))
        for first, last in runs(similarity.ravel() > least, 2 * _PARTS):
            best = first + int(gain.ravel()[first:last].argmax())
            yield start + best * step, float(similarity.ravel()[first:last].max())

    def _clock(self, sync: float) -> tuple[float, float]:
        """Return a batch's start and the length of its bits, from the rhythm of its edges."""
        step, lead, size = self._bit / _PARTS, 32, 2**16
        origin = sync - lead * self._bit
        parts = self._means(origin, step, (lead + BATCH_BITS) * _PARTS)
        edges = np.correlate(parts, [-1, -1, 1, 1]) ** 2
        # The noise after a short transmission may be much louder than the data.
        edges = np.minimum(edges, edges[lead * _PARTS :][: 32 * _PARTS].max())
        low, high = (round(size / _PARTS * (1 + error)) for error in (-_CLOCK_ERROR, _CLOCK_ERROR))
        lines = np.fft.rfft(edges - edges.mean(), size)[low:high]
        peak = int(np.abs(lines).argmax())
        bit = size / (low + peak) * step
        edge = origin + 2 * step - float(np.angle(lines[peak])) / (2 * np.pi) * bit
        middle = sync + 16 * self._bit
        return edge + (round((middle - edge) / bit) - 16) * bit, bit

    def _batch(self, sync: float) -> Batch:
        start, bit = self._clock(sync)
        count = (BATCH_BITS + 2 * _MARGIN) * _PARTS
        parts = self._means(start - _MARGIN * bit, bit / _PARTS, count).reshape(-1, _PARTS)
        bits = parts[_MARGIN:-_MARGIN].mean(axis=1)
        offset, gain = bits[:32].mean(), bits[:32] @ _SYNC / 32 or QUIETEST
        best = latest = _words((bits - offset) / gain)
        for attempt in range(_ROUNDS):
            if all(word.value is not None and not word.corrected_bits for word in best):
                break
            # If it learned from words that are valid by chance, they would come to look faultless.
            is_learning = _evidence(latest) >= _LEAST_EVIDENCE
            if attempt and not is_learning:
                break
            latest = _words(_equalised(parts / abs(gain), latest if is_learning else []))
            if _evidence(latest) >= max(_evidence(best) + 1, _LEAST_EVIDENCE):
                best = latest
            elif attempt:
                break
        present = int((len(self._sums) - start) / bit + 0.5) // 32
        return Batch(start, bit, _is_inverted(parts, best), best[:present])


def _is_inverted(parts: Values, words: list[ReceivedWord]) -> bool | None:
    """Find the polarity from the start of one bit's response, before any filter overshoot."""
    around = sliding_window_view(np.pad(_known_levels(words), _MARGIN), 2 * _MARGIN + 1)
    rows = around.all(axis=1)
    causes = np.column_stack([around[rows, ::-1], np.ones(rows.sum())])
    response = np.linalg.lstsq(causes, parts[_MARGIN:-_MARGIN][rows], rcond=None)[0][:-1].ravel()
    sizes = np.abs(response)
    signs = {
        bool(response[(sizes >= level * sizes.max()).argmax()] < 0) for level in (0.35, 0.8, 1)
    }
    return signs.pop() if len(signs) == 1 else None


def _known_levels(words: list[ReceivedWord]) -> Values:
    """Return the level of each bit of a batch, or 0 where its word is in doubt."""
    levels = np.append(_SYNC, np.zeros(BATCH_BITS - 32))
    for place, word in enumerate(words):
        if word.evidence > _EVIDENCE_BY_ERRORS[2]:
            levels[32 * place :][:32] = _levels(word.value or 0)
    return levels


def _evidence(words: list[ReceivedWord]) -> int:
    """Return the evidence of the words after the sync word, as far as the signal lasts."""
    return max(np.cumsum([word.evidence for word in words[1:]]).tolist(), default=0)


def _is_signal(batch: Batch) -> bool:
    return _evidence(batch.words) >= _LEAST_EVIDENCE


def _words(soft: Values) -> list[ReceivedWord]:
    """Read a batch from the level of each bit. A clean bit is 1 or -1."""
    received = np.packbits(soft < 0).view(">u4").tolist()
    rest = zip(received[1:], np.abs(soft).reshape(-1, 32)[1:], strict=True)
    sync = ReceivedWord(pocsag.SYNC, (received[0] ^ pocsag.SYNC).bit_count())
    words = [_word(word, strengths) for word, strengths in rest]
    # The code is cyclic, so idle words that are read late or inverted look like an address.
    repeats = (value for value, run in groupby(word.value for word in words) if len(list(run)) > 3)
    is_shifted = any(value and value != pocsag.IDLE and not value >> 31 for value in repeats)
    if is_shifted or sync.corrected_bits > _MOST_SYNC_ERRORS:
        words = [ReceivedWord(None)] * len(words)
    return [sync, *words]


def _word(received: int, strengths: Values) -> ReceivedWord:
    if (errors := (received ^ pocsag.IDLE).bit_count()) <= _FEW_ERRORS:
        return ReceivedWord(pocsag.IDLE, errors)
    value = pocsag.corrected(received)
    if value is None or (usual := np.sort(strengths)[16]) < 0.25:
        return ReceivedWord(None)
    # A quarter of all random words lie within two bits of a codeword. So a correction is kept only
    # if its bits are weaker than those that any other codeword would have to change.
    is_changed, confidence = _levels(value ^ received) < 0, np.minimum(strengths / usual, 1)
    errors = int(is_changed.sum())
    others = np.sort(confidence[~is_changed])[: pocsag.LEAST_DISTANCE - errors]
    cost = confidence[is_changed].sum()
    # Idle words are so common that a damaged one is likelier than an address that is much like it.
    from_idle = confidence[_levels(pocsag.IDLE ^ received) < 0].sum()
    return (
        ReceivedWord(value, errors)
        if cost <= min(others.sum(), from_idle - 3)
        else ReceivedWord(None)
    )


def _equalised(parts: Values, known: list[ReceivedWord]) -> Values:
    """Return each bit's level after a decision-feedback equaliser that learns from `known`."""
    levels = _known_levels(known)
    # One word can teach only a few weights.
    is_long = np.count_nonzero(levels) > 64
    reach, memory = (_MARGIN, 12) if is_long else (1, 2)
    halves = parts if is_long else parts.reshape(-1, 2, 2).mean(axis=2)
    near = sliding_window_view(halves[_MARGIN - reach :], 2 * reach + 1, axis=0)[:BATCH_BITS]
    ahead = np.column_stack([near.reshape(BATCH_BITS, -1), np.ones(BATCH_BITS)])
    behind = sliding_window_view(np.append(np.zeros(memory), levels[:-1]), memory)
    rows = (levels != 0) & behind.all(axis=1)
    inputs = np.hstack([ahead, behind])[rows]
    ridge = 1e-3 * len(inputs) * np.eye(inputs.shape[1])
    weights = np.linalg.solve(inputs.T @ inputs + ridge, inputs.T @ levels[rows])

    soft, feedback = ahead @ weights[:-memory], weights[-memory:].tolist()
    decided = _SYNC[:memory].tolist()
    soft[:memory] = decided
    for place, level in enumerate(soft[memory:].tolist(), memory):
        soft[place] = level = level + sum(map(float.__mul__, feedback, decided))
        decided = [*decided[1:], -1.0 if level < 0 else 1.0]
    return np.asarray(soft)
