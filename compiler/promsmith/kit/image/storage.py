"""Each setting's declaration says how the device stores the setting, or that it is not stored.

A setting has either a `Place` followed by a `Codec`, or another `Storage` marker. A section, or a
table of sections, can instead leave this to the settings in it.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, GetJsonSchemaHandler
from pydantic_core import CoreSchema

from promsmith.kit.bearing import NO_BEARING
from promsmith.memory.codecs import Codec
from promsmith.memory.places import Place
from promsmith.source.scalars import Name, Scalar
from promsmith.source.secrets import Secret
from promsmith.source.sections import Section, Shape, declarations
from promsmith.units import Schema

S = TypeVar("S", bound=Section)


class Storage:
    """The base of every marker that says how a setting is stored."""

    __slots__ = ()


class _WithCodec(Storage):
    codec: Codec

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> Schema:
        return self.codec.narrowed(handler(schema))


@dataclass(frozen=True)
class When(_WithCodec):
    """A place and a codec that apply only in some of a device's layouts."""

    layouts: tuple[Hashable, ...]
    place: Place
    codec: Codec


@dataclass(frozen=True)
class Elsewhere(_WithCodec):
    """The place of a numbered item's setting that is stored in a separate table."""

    place_of: Callable[[int], Place]
    codec: Codec


@dataclass(frozen=True, eq=False)
class Repeated:
    """A table whose items are `stride` apart, starting at the places that the item declares."""

    stride: int
    defaults: Mapping[Any, Any] = field(default_factory=dict)
    off: tuple[Place, bytes] | None = None
    """What is written for an item that the site does not list."""


@dataclass(frozen=True)
class NotStored(Storage):
    """The device does not store this, so a decoded device takes it from the source."""

    has_entry: bool


NOT_STORED = NotStored(has_entry=True)
"""For a fact that reports, `diff` and `explain` show, such as a name."""
DIRECTIVE = NotStored(has_entry=False)
"""For a setting that only controls the compiler, or that its family lists in its own way."""
BY_FAMILY = Storage()
"""For a setting with no fixed place. Its family's `encoding` module writes and reads it."""

Label = Annotated[Name, NOT_STORED, NO_BEARING]
"""A name or a comment for people."""


@cache
def check_declarations(section: type[Section]) -> None:
    """Raise `TypeError` for a setting that would be silently lost or misread."""
    for setting in declarations(section).values():
        if fault := _fault(setting.shape):
            raise TypeError(f"{section.__name__}.{setting.name}: {fault}")


def _fault(shape: Shape) -> str:
    def positions(*kinds: type) -> list[int]:
        return [n for n, marker in enumerate(shape.markers) if isinstance(marker, kinds)]

    places, codecs = positions(Place), positions(Codec)
    validators = positions(AfterValidator, BeforeValidator)
    if validators and validators[0] < max(positions(Scalar), default=0):
        return "a validator before the reader is never run; put the reader first"
    value = shape.innermost
    if value.kind == "value" and not value.reader and value.type not in (bool, str):
        return "it needs a reader, such as Number"
    if places and places[-1] > max(codecs, default=-1):
        return "a place needs a codec after it"
    if places or shape.marker(Storage):
        return ""
    if shape.item and shape.item.marker(Place) and not shape.marker(Repeated):
        return "a table of placed items needs Repeated"
    if shape.item:
        return _fault(shape.item)
    if shape.kind != "section":
        return "give it a place and a codec, or mark it NOT_STORED, DIRECTIVE or BY_FAMILY"
    check_declarations(shape.type)
    return ""


@cache
def unstored_names(section: type[Section], with_entry: bool = False) -> tuple[str, ...]:
    """Return the settings that are marked as not stored, or only those that have an entry."""
    marked = (
        (setting.name, setting.shape.marker(NotStored))
        for setting in declarations(section).values()
    )
    return tuple(name for name, mark in marked if mark and (mark.has_entry or not with_entry))


@cache
def _names_to_enter(section: type[Section]) -> tuple[str, ...]:
    """Return the stored settings that are secret, or contain something that is not stored."""
    shapes = ((setting.name, setting.shape.innermost) for setting in declarations(section).values())
    return tuple(
        name
        for name, shape in shapes
        if name not in unstored_names(section)
        and (
            shape.type is Secret
            or (
                shape.kind == "section" and unstored_names(shape.type) + _names_to_enter(shape.type)
            )
        )
    )


def with_unstored(decoded: S, source: S) -> S:
    """Copy the settings that are not stored from the source, in every section and table."""
    kind = type(decoded)
    taken = {name: getattr(source, name) for name in unstored_names(kind)}
    for name in filter(decoded.states, _names_to_enter(kind)):
        taken[name] = _joined(getattr(decoded, name), getattr(source, name))
    return decoded.replace(**taken)


def _joined(decoded: Any, source: Any) -> Any:
    if isinstance(source, Secret):
        return Secret(decoded.value, source.reference)
    if isinstance(source, dict):
        return {key: _joined(item, source.get(key)) for key, item in decoded.items()}
    return with_unstored(decoded, source) if isinstance(source, Section) else decoded
