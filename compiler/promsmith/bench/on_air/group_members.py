"""Assigns what was heard to a call's signals, and compares a group's pages with each other."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from promsmith.air.messages import fits
from promsmith.audio.heard import Heard
from promsmith.bench.on_air.compare_signals import Signal, SignalMatch
from promsmith.prose import quoted


def matched(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[SignalMatch | None]:
    """Give each signal its own part of what was heard. The best matches choose first."""
    free = list(heard)
    matches = [signal.best_match(free) for signal in signals]
    ranks = {index: match.rank for index, match in enumerate(matches) if match}
    for index in sorted(ranks, key=ranks.__getitem__):
        if match := signals[index].best_match(free):
            free = [sound for sound in free if sound not in match.heard]
        matches[index] = match
    return matches


def agreeing(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[Heard]:
    """Return the sounds that match all the signals exactly, or an empty list."""
    matches = matched(signals, heard)
    if not all(match and not match.differences for match in matches):
        return []
    return [sound for match in matches if match for sound in match.heard]


def in_turn(signals: Sequence[Signal], heard: Sequence[Heard]) -> list[SignalMatch | None]:
    """Return the first run in which the signals come in order with the same text, if any.

    The run is the shortest possible, so that a separate page just before the group call is
    not counted as part of the group call.
    """
    options = [sorted(signal.clean_matches(heard), key=_start) for signal in signals]
    for last in options[-1] if options else ():
        run = [last]
        for matches in reversed(options[:-1]):
            earlier = (option for option in reversed(matches) if _is_before(option, run[0]))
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
    """Return (early, due) for each signal `early` that was heard before its predecessor `due`."""
    starts = [
        (index, _start(match))
        for index, match in enumerate(matches)
        if match and match.distance < 1
    ]
    return ((early, due) for (due, then), (early, start) in pairwise(starts) if start < then)


def other_texts(matches: Sequence[SignalMatch | None]) -> Iterator[tuple[int, str]]:
    """Return the pages whose text differs. A pager that cannot show the text should get none."""
    shown = {index: match.shown for index, match in enumerate(matches) if match and match.shown}
    with_text = (page for page in shown.values() if page.text)
    if common := min(with_text, key=lambda page: page.content != "alpha", default=None):
        for index, (content, text) in shown.items():
            if text.rstrip() != (common.text.rstrip() if fits(content, common.text) else ""):
                own = quoted(text) if text else "empty"
                yield index, f"the message is {own}, but another member's is {quoted(common.text)}"
