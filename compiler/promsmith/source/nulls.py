"""Removes the keys that are set to `null`, and reports a `null` that removes nothing."""

from collections.abc import Iterable, Iterator
from itertools import repeat

from promsmith.diagnostics import KeyPath, Location, Log, Rule
from promsmith.source.nodes import IdleNull, Items, Node, Null, Table, Text

IDLE_NULL = Rule("idle-null", "A `null` removes nothing.", "warning", allowable=False)


class NullRemover:
    def __init__(self) -> None:
        # Keyed by identity: a fleet's radios share a template's nodes, so each is walked once.
        self._cleaned: dict[int, tuple[Node, Node, int]] = {}
        self._nulls: dict[Location, IdleNull] = {}

    def remove(self, node: Node) -> tuple[Node, int]:
        """Return the node without its `null` keys, and the number of values in it."""
        if isinstance(node, Null):
            self._nulls.setdefault(node.at, IdleNull(node.at)).is_used |= node.removes
        if not isinstance(node, Table | Items):
            return node, 1
        if isinstance(node, Table) and all(map(isinstance, node.values(), repeat(Text))):
            return node, 1 + len(node)  # true of nearly every row of a table
        known_as = id(node)
        if known_as not in self._cleaned:
            self._cleaned[known_as] = (node, *self._without_nulls(node))
        return self._cleaned[known_as][1:]

    def _without_nulls(self, node: Table | Items) -> tuple[Node, int]:
        children = node.values() if isinstance(node, Table) else node
        results = [self.remove(child) for child in children]
        kept, size = [child for child, _ in results], 1 + sum(size for _, size in results)
        if isinstance(node, Items):
            return Items(node.at, kept), size
        if _are_same(kept, children):
            return node, size
        pairs = zip(node, kept, strict=True)
        cleaned = Table(node.at, (pair for pair in pairs if not isinstance(pair[1], Null)))
        cleaned.idle_nulls = tuple(
            (key, self._nulls[child.at])
            for key, child in node.items()
            if isinstance(child, Null) and not child.removes
        )
        return cleaned, size

    def report_idle(self, log: Log) -> None:
        """Report each null that has removed nothing, for example because its key is misspelt."""
        for at in (null.at for null in self._nulls.values() if not null.is_used):
            help = "check the spelling of the key, or remove the key"
            log.report(
                IDLE_NULL, at, "this null removes nothing, because no template sets its key", help
            )


def idle_nulls(node: Node, path: KeyPath = ()) -> Iterator[tuple[KeyPath, IdleNull]]:
    """Return the nulls that have removed nothing from this tree, each with its keys as written."""
    if isinstance(node, Table):
        yield from (((*path, key), null) for key, null in node.idle_nulls)
        for key, child in node.items():
            yield from idle_nulls(child, (*path, key))


def _are_same(cleaned: list[Node], written: Iterable[Node]) -> bool:
    pairs = zip(cleaned, written, strict=True)
    return all(new is old and not isinstance(new, Null) for new, old in pairs)
