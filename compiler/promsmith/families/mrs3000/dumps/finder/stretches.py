"""Compares a table's known values with a chip, and finds the stretches of TABs that match."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from promsmith.families.mrs3000.dumps.finder.survey import (
    CONVINCING,
    FILLERS,
    TELLING,
    Spot,
    Survey,
)
from promsmith.families.mrs3000.dumps.finder.tables import TIMERS, Packing

_CHANGED = -4
"""The weight of a byte that differs from its known value."""
_FEWEST_VALUES = 5
"""Digits and flags fill many tables, so a signature must also show this many different bytes."""
_EXTRA_BYTE = 0x02
"""The byte that the PC tool's screens show before TAB 26. It is the likeliest extra byte."""
_BEFORE_THE_EXTRA_BYTE = [25, 24]


@dataclass(frozen=True)
class Stretch:
    """Neighbouring TABs that look like their known values."""

    spot: Spot
    scores: dict[int, int]
    """By TAB, the weight of the evidence."""

    @property
    def score(self) -> int:
        return sum(self.scores.values())


class _Cut(NamedTuple):
    """One way for a stretch to end: after `own` TABs, with `beyond` more past an extra byte."""

    score: int
    own: int
    beyond: int
    bonus: int = 0
    """For an extra 02. It makes this cut a rival of the best one, but not the winner."""


class Overlay:
    def __init__(self, survey: Survey, packing: Packing, known: Mapping[int, int]) -> None:
        self.survey, self.packing, self.tabs = survey, packing, packing.table.tabs
        self.pattern = packing.pattern(known) or {}
        self.allowed = {guard.offset: guard.passing for guard in packing.guards}

    def stretches(self) -> Iterator[Stretch]:
        for start in self._likely_starts():
            tabs = self._best_tabs(start)
            if not self._convinces(start, tabs):
                continue
            middle = tabs[len(tabs) // 2]
            earlier, before = self._end(start, range(middle, self.tabs.start - 1, -1))
            later, after = self._end(start, range(middle, self.tabs.stop))
            yield self._stretch(start, [*earlier, *later])
            for shifted, rest in ((start - 1, before), (start + 1, after)):
                if rest and not self._convinces(shifted, rest):  # or else it is found by itself
                    yield self._stretch(shifted, rest)

    def _likely_starts(self) -> list[int]:
        starts: dict[int, set[int]] = defaultdict(set)
        for at, (_, value) in self.pattern.items():
            if value not in FILLERS:
                starts[value].update(address - at for address in self.survey.addresses[value])
        votes = Counter(start for found in starts.values() for start in found)
        return sorted(start for start, count in votes.items() if count >= _FEWEST_VALUES - 1)

    def _score(self, start: int, tab: int) -> int:
        score = 0
        for at in self.packing.extent(0, range(tab, tab + 1)):
            byte = self.survey.data.get(start + at)
            if byte == self.pattern[at][1]:
                score += 1 if byte in FILLERS else TELLING
            elif not 0 <= start + at < self.survey.size:
                score -= TELLING * len(self.pattern)
            elif byte not in self.allowed.get(at, ()):
                score += _CHANGED
        return score

    def _best_tabs(self, start: int) -> range:
        best, most, first, total = range(0), 0, 0, 0
        for tab in self.tabs:
            if total <= 0:
                first, total = tab, 0
            total += self._score(start, tab)
            if total > most:
                best, most = range(first, tab + 1), total
        return best

    def _convinces(self, start: int, tabs: Sequence[int]) -> bool:
        offsets = (at for tab in tabs for at in self.packing.extent(0, range(tab, tab + 1)))
        get, known = self.survey.data.get, {start + at: self.pattern[at][1] for at in offsets}
        # Any chip has bytes that count upwards, so such bytes are not a sign of a table.
        values = {byte for at, byte in known.items() if get(at) == byte and get(at - 1) != byte - 1}
        return len(values) >= _FEWEST_VALUES and self._stretch(start, tabs).score >= CONVINCING

    def _stretch(self, start: int, tabs: Sequence[int]) -> Stretch:
        spot = Spot(self.packing, start, range(min(tabs), max(tabs) + 1))
        return Stretch(spot, {tab: self._score(start, tab) for tab in spot.tabs})

    def _end(self, start: int, outwards: range) -> tuple[list[int], list[int]]:
        """Return the TABs that certainly belong to a stretch, and those past an extra byte.

        A changed value next to an extra byte can often be read in two ways. Such a TAB is in
        neither list.
        """
        cuts = list(self._cuts(start, outwards))
        most = max(cuts).score
        likeliest = max(cut.score + cut.bonus for cut in cuts)
        best = [cut for cut in cuts if cut.score == most or cut.score + cut.bonus == likeliest]
        first = max(cut.own for cut in best)
        rest = outwards[first : min(cut.own + cut.beyond for cut in best)]
        # One byte that matches past the end of a stretch may well be chance.
        matches = sum(self._score(start + outwards.step, tab) >= TELLING for tab in rest)
        is_sure = matches > 1 or self._has_usual_extra_byte(start, outwards[:first])
        return list(outwards[: min(cut.own for cut in best)]), list(rest) if is_sure else []

    def _has_usual_extra_byte(self, start: int, outwards: range) -> bool:
        last = self.packing.extent(start, range(outwards[-1], outwards[-1] + 1))
        return (
            self.survey.data.get(last.stop if outwards.step > 0 else last.start - 1) == _EXTRA_BYTE
        )

    def _cuts(self, start: int, outwards: range) -> Iterator[_Cut]:
        step = outwards.step
        shifted = [self._score(start + step, tab) for tab in outwards]
        for own, total in enumerate(accumulate(self._score(start, tab) for tab in outwards), 1):
            yield _Cut(total, own, 0)
            is_usual = self._has_usual_extra_byte(start, outwards[:own])
            bonus = TELLING - _CHANGED if is_usual else 0
            for beyond, gain in enumerate(accumulate(shifted[own:]), 1):
                rest = list(outwards[own : own + beyond])
                if (
                    is_usual
                    and self.packing is TIMERS.packings[0]
                    and rest == _BEFORE_THE_EXTRA_BYTE
                ):
                    # As on the screens. If one of the two TABs matches, that confirms both.
                    yield _Cut(total + bonus + (2 * TELLING if gain > 0 else gain), own, beyond)
                elif shifted[own + beyond - 1] > 0:
                    yield _Cut(total + gain, own, beyond, bonus)
