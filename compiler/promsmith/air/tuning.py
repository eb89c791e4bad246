"""What is known of a frequency, and whether a sender's meets a listener's."""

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
    """The type of `FORBIDDEN`, which stands where a set is known not to send or not to receive."""

    FORBIDDEN = "no frequency"

    def __str__(self) -> str:
        return Reason("forbidden", "no frequency")


FORBIDDEN = Forbidden.FORBIDDEN


class Unstated(NamedTuple):
    """A frequency that the site leaves out. It meets any other, but only one in the whole site."""

    device: str
    path: KeyPath = ("frequency",)
    """Where the site would state it."""
    among: int = 1
    """How many frequencies it stands for, where any of several channels may be the one."""

    def __str__(self) -> str:
        return Reason("unstated-frequency", "the unstated frequency of {}", self.device)


Tuning = Frequency | Unstated | Forbidden | Unknown | None
"""None meets anything and binds nothing, as the channel of a recording does."""


def meets(one: Tuning, other: Tuning) -> Answer:
    if one is FORBIDDEN or other is FORBIDDEN:
        return False
    for tuning in (one, other):
        if isinstance(tuning, Unknown):
            return tuning
    return one == other if isinstance(one, Frequency) and isinstance(other, Frequency) else True


class Need(NamedTuple):
    """What an unstated frequency must be for some receiver to be reached."""

    unstated: Unstated
    must_be: frozenset[Frequency] | Unstated
    """One of these frequencies, or the same as another unstated one."""


def needs_of(one: Tuning, others: Iterable[Tuning]) -> tuple[Need, ...]:
    """Return what it takes for a tuning to meet one of the others."""
    choices = list(others)
    stated = frozenset(it for it in choices if isinstance(it, Frequency))
    open_ones = [it for it in choices if isinstance(it, Unstated)]
    if isinstance(one, Unstated):
        return (Need(one, open_ones[0] if open_ones else stated),) if stated or open_ones else ()
    if isinstance(one, Frequency) and one not in stated and open_ones:
        return (Need(open_ones[0], frozenset([one])),)
    return ()


def contradictions(needs: Iterable[Need]) -> dict[Unstated, Reason]:
    """Find the unstated frequencies that cannot be all that is needed of them, and say why."""
    needs = list(dict.fromkeys(needs))
    alike = {need.unstated: [need.unstated] for need in needs}
    for one, other in needs:
        if isinstance(other, Unstated) and one.among == other.among == 1:
            first, second = alike[one], alike.setdefault(other, [other])
            if first is not second:
                first += second
                alike.update(dict.fromkeys(second, first))
    wanted: dict[Unstated, list[frozenset[Frequency]]] = defaultdict(list)
    for one, other in needs:
        if not isinstance(other, Unstated):
            wanted[alike[one][0]].append(other)
    found: dict[Unstated, Reason] = {}
    for leader, choices in wanted.items():
        is_one = frozenset.intersection(*choices)
        if not is_one and (leader.among == 1 or len(set(choices)) > leader.among):
            frequencies = listed(sorted(frozenset.union(*choices)), most=4)
            found |= dict.fromkeys(
                alike[leader],
                Reason("several-frequencies", "would have to be {} at once", frequencies),
            )
    return found
