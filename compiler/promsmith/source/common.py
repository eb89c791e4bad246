"""What the devices of a fleet have in common: all but their `own_keys`, such as a number."""

from collections.abc import Hashable
from typing import NoReturn, TypeVar

from promsmith.sharing import Alike, identity, shared
from promsmith.source.nodes import EnvReference, Items, Node, Table, TableFile, Text
from promsmith.source.sections import Section

S = TypeVar("S", bound=Section)


class _Withheld:
    """Stands for a device's own value in shared work, which may only ask whether there is one."""

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("work that devices share must not depend on one device's own value")

    __bool__ = __eq__ = __hash__ = __str__ = _refuse


WITHHELD = _Withheld()


def common_part(section: S) -> Alike[S]:
    """Return a section with its own values withheld."""
    values, stated = section.__dict__, section.model_fields_set
    own = {key: WITHHELD for key in section.own_keys if key in stated and values[key] is not None}
    common = section.replace(**own)
    # Values that come of shared work are the same objects, so they need not be read.
    identities = tuple(map(identity, common.__dict__.values()))
    return Alike(common, type(section), frozenset(stated), identities)


def with_own(common: S, section: S) -> S:
    """Give back to `common` what `common_part` has withheld of this section."""
    withheld = (key for key in common.own_keys if common.__dict__[key] is WITHHELD)
    return common.replace(**{key: section.__dict__[key] for key in withheld})


def content_of(node: Node) -> Hashable:
    """Return all that a node says, and in which file, but not on which line."""
    if isinstance(node, Text) and not isinstance(node, TableFile):
        return node, type(node), node.at.file
    if isinstance(node, EnvReference):
        return node.name
    if isinstance(node, Table | Items):
        return _inner_content(Alike(node, identity(node)))
    return Alike(node, identity(node))


@shared
def _inner_content(itself: Alike[Table | Items]) -> Alike[None]:
    node = itself.value
    if isinstance(node, Items):
        return Alike(None, Items, *map(content_of, node))
    pairs = map(content_of, (*node, *node.values()))
    return Alike(None, Table, node.replaces is None, node.idle_nulls, *pairs)
