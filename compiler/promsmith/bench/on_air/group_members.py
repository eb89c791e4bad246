"""Shares out what was heard among a call's signals, and compares its members with each other."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from promsmith.air.messages import fits
from promsmith.audio.heard import Heard
from promsmith.bench.on_air.compare_signals import Signal, SignalMatch
from promsmith.prose import quoted


def matched(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[SignalMatch | None]:
    """Give each signal its own part of what was heard, those that agree best choosing first."""
    free = list(heard)
    matches = [signal.best_match(free) for signal in signals]
    ranks = {index: match.rank for index, match in enumerate(matches) if match}
    for index in sorted(ranks, key=ranks.__getitem__):
        if match := signals[index].best_match(free):
            free = [it for it in free if it not in match.heard]
        matches[index] = match
    return matches


def agreeing(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[Heard]:
    """Return what holds all the signals without a difference, or nothing."""
    matches = matched(signals, heard)
    if not all(match and not match.differences for match in matches):
        return []
    return [it for match in matches if match for it in match.heard]


def in_turn(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[SignalMatch | None]:
    """Return the first run in which the signals follow each other with one text, or nothing.

    It is the shortest such run, so that a member's own page just before is not taken for its turn.
    """
    options = [sorted(signal.clean_matches(heard), key=_start) for signal in signals]
    for last in options[-1] if options else ():
        run = [last]
        for matches in reversed(options[:-1]):
            earlier = (it for it in reversed(matches) if _is_before(it, run[0]))
            if (match := next(earlier, None)) is None:
                break
            run.insert(0, match)
        if len(run) == len(signals) and not any(other_texts(run)):
            return [*run]
    return []


def _start(match: SignalMatch) -> float:
    return match.heard[0].start


def _is_before(match: SignalMatch, other: SignalMatch) -> bool:
    return match.heard[-1].start < _start(other)


def out_of_turn(matches: Sequence[SignalMatch | None]) -> Iterator[tuple[int, int]]:
    """Return the index of each signal that came before the one that it should follow, and that."""
    starts = [(index, _start(it)) for index, it in enumerate(matches) if it and it.distance < 1]
    return ((early, due) for (due, then), (early, start) in pairwise(starts) if start < then)


def other_texts(matches: Sequence[SignalMatch | None]) -> Iterator[tuple[int, str]]:
    """Return the pages that lack the others' text. A pager that cannot show it is sent none."""
    shown = {index: it.shown for index, it in enumerate(matches) if it and it.shown}
    with_text = (it for it in shown.values() if it.text)
    if common := min(with_text, key=lambda it: it.content != "alpha", default=None):
        for index, (content, text) in shown.items():
            if text.rstrip() != (common.text.rstrip() if fits(content, common.text) else ""):
                own = quoted(text) if text else "empty"
                yield index, f"the message is {own}, and another member's is {quoted(common.text)}"
