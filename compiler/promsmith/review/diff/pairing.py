"""Pairs old items with new items by what they have in common."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


def paired(
    old: Mapping[K, T], new: Mapping[K, T], marks: Iterable[Callable[[T], Hashable]]
) -> dict[K, K]:
    """Return the new key of each old item that has a match.

    Each function in `marks` is tried in turn on the items that are still unpaired. An empty mark
    matches nothing. Items with the same mark are paired in their order.
    """
    pairs: dict[K, K] = {}
    for mark_of in marks:
        taken, waiting = set(pairs.values()), defaultdict(list)
        for key in reversed([key for key in new if key not in taken]):
            waiting[mark_of(new[key])].append(key)
        for key, item in old.items():
            if key not in pairs and (mark := mark_of(item)) and waiting[mark]:
                pairs[key] = waiting[mark].pop()
    return pairs
