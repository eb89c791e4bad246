"""The settings that a fleet's devices share: all except their `own_keys`, such as a number."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from promsmith.sharing import CacheKey, shared
from promsmith.source.nodes import EnvReference, Items, Node, Table, TableFile, Text
from promsmith.source.sections import OwnValueError, Section

S = TypeVar("S", bound=Section)
R = TypeVar("R")


def shared_if_possible(work: Callable[[CacheKey[S]], R], section: S) -> R:
    """Run `work` on the settings that a fleet has in common, so that its cached steps are shared.

    If `work` reads one of the device's own values, it is run again on all the settings.
    """
    try:
        return work(common_part(section))
    except OwnValueError:
        return work(_as_key(section))


def common_part(section: S) -> CacheKey[S]:
    """Return a section without its own values. Reading one raises `OwnValueError`."""
    common = section.model_copy()
    values = vars(common)
    for key in section.own_keys:
        if section.states(key) and values[key] is not None:
            del values[key]
    return _as_key(common)


def _as_key(section: S) -> CacheKey[S]:
    # Cached work returns the same objects each time, so it is enough to compare their ids.
    values, stated = vars(section), frozenset(section.model_fields_set)
    return CacheKey(section, type(section), stated, tuple(values), tuple(map(id, values.values())))


def with_own(common: S, section: S) -> S:
    """Give `common` the values that `common_part` has taken out of this section."""
    missing = (key for key in common.own_keys if key not in vars(common))
    return common.replace(**{key: getattr(section, key) for key in missing})


def content_of(node: Node) -> Hashable:
    """Return a node's content and file, without line numbers, for use in a cache key."""
    if isinstance(node, Text) and not isinstance(node, TableFile):
        return node, type(node), node.at.file
    if isinstance(node, EnvReference):
        return node.name
    if isinstance(node, Table | Items):
        return _inner_content(CacheKey(node, id(node)))
    return CacheKey(node, id(node))


@shared
def _inner_content(node_key: CacheKey[Table | Items]) -> CacheKey[None]:
    node = node_key.value
    if isinstance(node, Items):
        return CacheKey(None, Items, *map(content_of, node))
    pairs = map(content_of, (*node, *node.values()))
    return CacheKey(None, Table, node.replaces is None, node.idle_nulls, *pairs)
