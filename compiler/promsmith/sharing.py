"""Does the same work once. The radios of a fleet differ in a byte or two.

A `shared` function is pure, and its result is kept under the content of its arguments. So a result
cannot be stale, and nobody may change one. An unhashable argument goes in a `CacheKey`.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, Generic, TypeVar, cast

MOST_KEPT = 2048
"""How many results of one function are kept. Those that were used longest ago go first."""

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_forgetters: list[Callable[[], None]] = []


class CacheKey(Generic[T]):
    """A value that can stand for any other with the same content.

    The content may have the `id` of an object that never changes, if the value keeps it alive.
    """

    __slots__ = ("_content", "_hash", "value")

    def __init__(self, value: T, *content: Hashable) -> None:
        self.value, self._content, self._hash = value, content, hash(content)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CacheKey) and self._content == other._content


def shared(function: F) -> F:
    """Keep the results of a function or method, for later calls with equal arguments."""
    keeping = lru_cache(MOST_KEPT, typed=True)(function)
    _forgetters.append(keeping.cache_clear)
    return cast(F, keeping)


def forget() -> None:
    """Drop all that is kept, so that a long-lived program holds the work of one site at most."""
    for drop in _forgetters:
        drop()
