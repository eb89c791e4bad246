"""Finds tone pagers by their pitches without comparing all pairs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Generic, TypeVar

from promsmith.signals.tones import within

T = TypeVar("T")


class PitchIndex(Generic[T]):
    """A grid on the logarithm of each pitch. Pitches within tolerance are in neighbouring cells."""

    def __init__(self, tolerance: int) -> None:
        self._tolerance = tolerance
        self._cell_size = -math.log(1 - min(max(tolerance, 10), 9_999) / 10_000)
        self._cells: dict[tuple[int, ...], dict[tuple[int, ...], list[T]]] = defaultdict(dict)

    def _cell(self, pitch: float) -> int:
        return int(math.log(pitch) / self._cell_size)

    def add(self, pitches: Sequence[int], item: T) -> None:
        self._cells[tuple(map(self._cell, pitches))].setdefault(tuple(pitches), []).append(item)

    def _accepts(self, own: Sequence[float], heard: Sequence[float]) -> bool:
        return all(within(*pair, self._tolerance) for pair in zip(heard, own, strict=True))

    def near(self, pitches: Sequence[float], either_way: bool = False) -> Iterator[T]:
        """Return the items that would accept these pitches.

        Tolerance is a percentage of the decoder's own pitch, so the test is not symmetric.
        `either_way` adds the items whose pitches a decoder for these pitches would accept.
        """
        if not self._cells:
            return
        for cell in product(
            *(range(self._cell(pitch) - 1, self._cell(pitch) + 2) for pitch in pitches)
        ):
            for own, items in self._cells.get(cell, {}).items():
                if self._accepts(own, pitches) or (either_way and self._accepts(pitches, own)):
                    yield from items
