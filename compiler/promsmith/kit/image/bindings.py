"""Finds, in a section's declarations, where each setting is stored and by which codec."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from promsmith.diagnostics import KeyPath
from promsmith.kit.image.storage import Elsewhere, Repeated, When
from promsmith.memory.codecs import Codec
from promsmith.memory.places import Place
from promsmith.sharing import shared
from promsmith.source.scalars import Number
from promsmith.source.sections import Section, Shape, declarations


class Slot(NamedTuple):
    """One stored value."""

    path: KeyPath
    place: Place
    codec: Codec


@dataclass(frozen=True, eq=False)
class BoundSection:
    """A section of stored values, by name."""

    path: KeyPath
    section: type[Section]
    members: dict[str, Binding]


@dataclass(frozen=True, eq=False)
class BoundTable:
    """A table of stored items, by key."""

    path: KeyPath
    members: dict[Any, Slot | BoundSection]
    defaults: Mapping[Any, Any]
    off: dict[Any, tuple[Place, bytes]]


Binding = Slot | BoundSection | BoundTable


@cache
def bind(
    section: type[Section], path: KeyPath = (), offset: int = 0, layout: Hashable = None
) -> BoundSection:
    """Find where a section's settings are stored. `offset` moves them for a table's later items."""
    members: dict[str, Binding] = {}
    for setting in declarations(section).values():
        here, shape = (*path, setting.name), setting.shape
        table = shape.marker(Repeated)
        binding = (
            _series(shape, table, here, offset) if table else _item(shape, here, offset, layout)
        )
        if binding:
            members[setting.name] = binding
    return BoundSection(path, section, members)


def _series(shape: Shape, table: Repeated, path: KeyPath, offset: int) -> BoundTable:
    assert shape.key and shape.item
    numbers = shape.key.marker(Number)
    keys = numbers.values() if numbers else list(shape.key.type)
    offsets = {key: offset + index * table.stride for index, key in enumerate(keys)}
    items = {key: _item(shape.item, (*path, key), at, None) for key, at in offsets.items()}
    off = {key: (table.off[0].moved(at), table.off[1]) for key, at in offsets.items() if table.off}
    return BoundTable(path, {key: item for key, item in items.items() if item}, table.defaults, off)


def _item(shape: Shape, path: KeyPath, offset: int, layout: Hashable) -> Slot | BoundSection | None:
    place = None
    for marker in shape.markers:
        if isinstance(marker, When) and layout in marker.layouts:
            return Slot(path, marker.place.moved(offset), marker.codec)
        if isinstance(marker, Elsewhere):
            return Slot(path, marker.place_of(int(path[-2])), marker.codec)
        if isinstance(marker, Place):
            place = marker.moved(offset)
        elif place and isinstance(marker, Codec):
            return Slot(path, place, marker)
    group = bind(shape.type, path, offset, layout) if shape.kind == "section" else None
    return group if group and group.members else None


@shared
def slots(binding: Binding) -> tuple[Slot, ...]:
    """Return every place that can be filled."""
    if isinstance(binding, Slot):
        return (binding,)
    return tuple(slot for member in binding.members.values() for slot in slots(member))
