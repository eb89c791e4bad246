"""Caches work that many devices share. The radios of a fleet differ in only a byte or two.

A `shared` function is pure, and its result is cached by the content of its arguments. So a result
is never stale, and callers must not change it. Wrap an unhashable argument in a `CacheKey`.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, Generic, TypeVar, cast

MOST_KEPT = 2048
"""How many results of one function are cached. The least recently used are dropped first."""

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_cache_clearers: list[Callable[[], None]] = []


class CacheKey(Generic[T]):
    """Wraps a value, so that a cache treats all values with the same content as equal.

    The content may include the `id` of an object that never changes, if the value keeps that object
    alive.
    """

    __slots__ = ("_content", "_hash", "value")

    def __init__(self, value: T, *content: Hashable) -> None:
        self.value, self._content, self._hash = value, content, hash(content)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CacheKey) and self._content == other._content


def shared(function: F) -> F:
    """Cache the results of a function or method, for later calls with equal arguments."""
    cached = lru_cache(MOST_KEPT, typed=True)(function)
    _cache_clearers.append(cached.cache_clear)
    return cast(F, cached)


def forget() -> None:
    """Clear the caches, so that a long-running program keeps the results of at most one site."""
    for drop in _cache_clearers:
        drop()
