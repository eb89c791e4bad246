"""Finds the calls that the base can never take, because another kind's telegram always wins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from promsmith.families.mrs3000.air.call_index import CallIndex
from promsmith.families.mrs3000.air.call_types import NO_ACTION, rings_nobody
from promsmith.families.mrs3000.air.standby import Telegram, listened_for, window_of
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import FUNCTIONS, CallEntry, overlap
from promsmith.families.mrs3000.settings.telegram_tones import Step


@dataclass(frozen=True)
class _Ending:
    """One of the ways in which a telegram may be accepted."""

    telegram: Telegram
    steps: Sequence[Step]
    start: int
    """The start condition. A higher one forbids everything that the lower ones forbid."""


def shadowed(base: Base) -> Iterator[tuple[CallEntry, list[CallEntry]]]:
    """Return each call that always loses, with the calls that it loses to."""
    endings = [ending for telegram in listened_for(base) for ending in _endings(telegram)]
    # For each function, and each way to reach it, the functions that win that way.
    rivals: dict[int, list[frozenset[int]]] = defaultdict(list)
    for ending in endings:
        stronger = (other.telegram.function for other in endings if _beats(base, other, ending))
        rivals[ending.telegram.function].append(frozenset(stronger) - {ending.telegram.function})
    index = CallIndex(base)
    for call in base.calls:
        ways = rivals[FUNCTIONS[call.kind]]
        if ways and all(way & index.functions for way in ways):
            near = _overlapping(call, base, index)
            winners = [[rival for rival in near if FUNCTIONS[rival.kind] in way] for way in ways]
            if all(_is_covered(call.address, [rival.address for rival in way]) for way in winners):
                yield call, winners[0]


def _overlapping(call: CallEntry, base: Base, index: CallIndex) -> list[CallEntry]:
    if "x" not in call.address:
        return [entry.call for entry in index.matching(call.address) if entry.call]
    return [other for other in base.calls if overlap(other.address, call.address)]


def _endings(telegram: Telegram) -> Iterator[_Ending]:
    for place, step in enumerate(telegram.steps, 1):
        call_type = telegram.call_types[step.accept - 1]
        if step.accept and call_type not in NO_ACTION and not rings_nobody(call_type):
            yield _Ending(telegram, telegram.steps[:place], telegram.starts[step.accept - 1])


def _beats(base: Base, one: _Ending, other: _Ending) -> bool:
    """Tell whether one ending accepts all tones that the other accepts, and has priority."""
    ranks = [(ending.telegram.priority, ending.telegram.number) for ending in (one, other)]
    return (
        ranks[0] > ranks[1]
        and one.start <= other.start
        and [step.tone for step in one.steps] == [step.tone for step in other.steps]
        and all(
            window_of(base, wide.length).includes(window_of(base, narrow.length))
            for wide, narrow in zip(one.steps, other.steps, strict=True)
            if wide.length != narrow.length
        )
    )


def _is_covered(address: str, others: list[str]) -> bool:
    """Tell whether all digits that match an address match one of the others."""
    others = [other for other in others if overlap(other, address)]
    to_try = [
        [place for place, digit in enumerate(address) if digit == "x" and other[place] != "x"]
        for other in others
    ]
    if not to_try or not all(to_try):
        return bool(to_try)
    place = min(to_try, key=len)[0]
    narrower = (f"{address[:place]}{digit}{address[place + 1 :]}" for digit in range(10))
    return all(_is_covered(candidate, others) for candidate in narrower)
