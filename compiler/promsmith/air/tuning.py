"""What is known about a frequency, and whether a sender's frequency matches a listener's."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from promsmith.air.answers import Answer, Unknown
from promsmith.diagnostics import KeyPath
from promsmith.prose import listed
from promsmith.reasons import Reason
from promsmith.units import Frequency


class Forbidden(Enum):
    """The type of `FORBIDDEN`, which is used where a radio certainly cannot send or receive."""

    FORBIDDEN = "no frequency"

    def __str__(self) -> str:
        return Reason("forbidden", "no frequency")


FORBIDDEN = Forbidden.FORBIDDEN


class Unstated(NamedTuple):
    """A frequency that the site omits. It can match any frequency, but only one in the site."""

    device: str
    path: KeyPath = ("frequency",)
    """The setting that would give the frequency."""
    among: int = 1
    """How many frequencies this represents, if the call may use any of several channels."""

    def __str__(self) -> str:
        return Reason("unstated-frequency", "the omitted frequency of {}", self.device)


Tuning = Frequency | Unstated | Forbidden | Unknown | None
"""None matches anything and creates no `Need`. A recording's channel is an example."""


def meets(one: Tuning, other: Tuning) -> Answer:
    if one is FORBIDDEN or other is FORBIDDEN:
        return False
    for tuning in (one, other):
        if isinstance(tuning, Unknown):
            return tuning
    return one == other if isinstance(one, Frequency) and isinstance(other, Frequency) else True


class Need(NamedTuple):
    """The value that an omitted frequency must have for some receiver to be reached."""

    unstated: Unstated
    must_be: frozenset[Frequency] | Unstated
    """One of these frequencies, or the same as another omitted frequency."""


def needs_of(one: Tuning, others: Iterable[Tuning]) -> tuple[Need, ...]:
    """Return what must be true for a tuning to match one of the others."""
    choices = list(others)
    given = frozenset(choice for choice in choices if isinstance(choice, Frequency))
    omitted = [choice for choice in choices if isinstance(choice, Unstated)]
    if isinstance(one, Unstated):
        return (Need(one, omitted[0] if omitted else given),) if given or omitted else ()
    if isinstance(one, Frequency) and one not in given and omitted:
        return (Need(omitted[0], frozenset([one])),)
    return ()


def contradictions(needs: Iterable[Need]) -> dict[Unstated, Reason]:
    """Find the omitted frequencies for which no value satisfies all needs, and say why."""
    needs = list(dict.fromkeys(needs))
    equal_to = {need.unstated: [need.unstated] for need in needs}
    for one, other in needs:
        if isinstance(other, Unstated) and one.among == other.among == 1:
            first, second = equal_to[one], equal_to.setdefault(other, [other])
            if first is not second:
                first += second
                equal_to.update(dict.fromkeys(second, first))
    wanted: dict[Unstated, list[frozenset[Frequency]]] = defaultdict(list)
    for one, other in needs:
        if not isinstance(other, Unstated):
            wanted[equal_to[one][0]].append(other)
    found: dict[Unstated, Reason] = {}
    for leader, choices in wanted.items():
        common = frozenset.intersection(*choices)
        if not common and (leader.among == 1 or len(set(choices)) > leader.among):
            frequencies = listed(sorted(frozenset.union(*choices)), most=4)
            found |= dict.fromkeys(
                equal_to[leader],
                Reason("several-frequencies", "would have to be {} at the same time", frequencies),
            )
    return found
