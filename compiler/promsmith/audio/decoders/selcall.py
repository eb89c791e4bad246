"""Reads runs of short tones as selective calls."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from promsmith.audio.heard import HeardTone, SelcallReading, ToneCall, chains
from promsmith.signals import selcall

# Both in seconds.
GAP_IN_SEQUENCE = 0.035
_GAP_BETWEEN_SEQUENCES = 0.4

_MOST_TONES = 40
"""More tones than any call has. After this many, the next sequence starts a new call."""
_REACH = 310
"""How far off a tone is still read, in hundredths of a percent: half way to CCIR's next tone."""
_MOST_SCATTER = 0.015
"""How much the errors of most tones may differ. A wrong clock gives all the same error."""

_Run = tuple[HeardTone, ...]


def five_tone_calls(tones: Sequence[HeardTone]) -> Iterator[ToneCall]:
    """Join sequences with a short pause between them, such as called and caller, into calls."""
    calls: list[_Run] = []
    for chain in chains(tones, GAP_IN_SEQUENCE):
        for sequence in _sequences(chain):
            follows = calls and sequence[0].start - calls[-1][-1].end <= _GAP_BETWEEN_SEQUENCES
            if follows and len(calls[-1]) < _MOST_TONES and _readings(calls[-1] + sequence):
                calls[-1] += sequence
            else:
                calls.append(sequence)
    for call in calls:
        yield ToneCall(start=call[0].start, end=call[-1].end, tones=call, readings=_readings(call))


def is_pause(before: HeardTone, after: HeardTone) -> bool:
    return after.start - before.end > GAP_IN_SEQUENCE


def symbol_of(tone: HeardTone, system: selcall.System) -> int | None:
    return system.symbol(tone.hertz * 10, _REACH)


def error_of(tone: HeardTone, system: selcall.System) -> float:
    """Return how far a tone is above the system's nearest tone, as a fraction."""
    return min((tone.hertz / hertz - 1 for hertz in system.hertz), key=abs)


def _sequences(chain: Sequence[HeardTone]) -> list[_Run]:
    """Return the longest runs of five or more tones that one system has."""
    runs = [run for system in selcall.SYSTEMS.values() for run in _runs_in(system, chain)]
    kept: list[_Run] = []
    for run in sorted(runs, key=len, reverse=True):
        if all(set(run).isdisjoint(other) for other in kept):
            kept.append(run)
    return sorted(kept, key=lambda run: run[0].start)


def _runs_in(system: selcall.System, chain: Iterable[HeardTone]) -> Iterator[_Run]:
    for _, tones in groupby(chain, lambda tone: symbol_of(tone, system) is not None):
        run = tuple(tones)
        is_quick = len(run) >= 5 and median(tone.seconds for tone in run) < 0.2
        changes = all(symbol_of(a, system) != symbol_of(b, system) for a, b in pairwise(run))
        if is_quick and changes and _fits(system, run):
            yield run


def _fits(system: selcall.System, tones: Sequence[HeardTone]) -> bool:
    if any(symbol_of(tone, system) is None for tone in tones):
        return False
    errors = [error_of(tone, system) for tone in tones]
    outliers = (
        sum(abs(error - common) > _MOST_SCATTER for error in errors)
        for common in (0, median(errors))
    )
    return min(outliers) <= 0.4 * len(tones)


def _misfit(system: selcall.System, tones: Sequence[HeardTone]) -> float:
    """Score a system; lower is better. A common error and a wrong length count only a little."""
    errors = [error_of(tone, system) for tone in tones]
    common = median(errors)
    slowness = median(tone.seconds for tone in tones) * 1000 / system.tone_length - 1
    scatter = sum(abs(error - common) for error in errors) / len(errors)
    return scatter + abs(common) / 5 + min(abs(slowness), 0.3) / 60


def _readings(tones: Sequence[HeardTone]) -> tuple[SelcallReading, ...]:
    """Read the tones in the system that fits best.

    The ZVEI systems share tones, so several may fit.
    """
    misfits = {
        system: _misfit(system, tones)
        for system in selcall.SYSTEMS.values()
        if _fits(system, tones)
    }
    nearest = (system for system, misfit in misfits.items() if misfit == min(misfits.values()))
    readings = (SelcallReading(system, _digits(system, tones)) for system in nearest)
    return tuple(sorted(readings, key=lambda reading: sum(map(str.isalpha, reading.digits))))


def _digits(system: selcall.System, tones: Sequence[HeardTone]) -> str:
    heard = ([symbol_of(tone, system) for tone in run] for run in chains(tones, GAP_IN_SEQUENCE))
    return " ".join(selcall.text_of(selcall.without_repeats(symbols)) for symbols in heard)
