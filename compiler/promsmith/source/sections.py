"""Sections declare settings. Everything else learns about a setting from its `Declaration`."""

from __future__ import annotations

import ast
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Literal,
    NamedTuple,
    Self,
    TypeVar,
    Union,
    get_args,
    get_origin,
)

from msgspec import Struct

from promsmith.diagnostics import Diagnostic, KeyPath, Rule, diagnose
from promsmith.prose import listed, quoted
from promsmith.source.nodes import Table, Text
from promsmith.source.scalars import OrWord, Scalar, Words
from promsmith.units import Choice, Quantity

HALF_REPLACED = Rule(
    "half-replaced",
    "Part of a mapping replaces a template's whole value.",
    "warning",
    allowable=False,
)

_M = TypeVar("_M")
_assign = object.__setattr__


class Section:
    """A mapping in a site file. The string under each field is its description."""

    __slots__ = ("__dict__", "stated")
    stated: frozenset[str]
    """The settings that the site gives, as against those that are left to their defaults."""
    own_keys: ClassVar[tuple[str, ...]] = ()
    """The optional settings in which each device of a fleet differs. Work on the rest is shared."""

    @classmethod
    def construct(cls, **values: Any) -> Self:
        """Make a section that states these values, which are typed already."""
        return cls.holding(_defaults(cls) | values, values)

    @classmethod
    def holding(cls, values: dict[str, Any], stated: Iterable[str]) -> Self:
        """Make a section of the values of all its settings."""
        section = object.__new__(cls)
        _assign(section, "__dict__", values)
        _assign(section, "stated", frozenset(stated))
        return section

    if TYPE_CHECKING:  # or mypy would take the class for unhashable, and let any attribute be set
        __hash__: ClassVar[Callable[..., int]]
    else:

        def __hash__(self):
            return hash(frozenset(self.__dict__.items()))

        def __setattr__(self, name, value):
            raise AttributeError(f"a section never changes; replace({name}=...) makes a copy")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __repr__(self) -> str:
        values = (f"{name}={value!r}" for name, value in self.__dict__.items())
        return f"{type(self).__name__}({', '.join(values)})"

    def replace(self, **changes: Any) -> Self:
        """Return a copy that states these values."""
        return self.holding(self.__dict__ | changes, self.stated.union(changes))

    def with_defaults(self, **derived: Any) -> Self:
        """Return a copy with these values in place of the defaults. What is stated stays."""
        section = self.replace()
        section.__dict__.update(pair for pair in derived.items() if not self.states(pair[0]))
        return section

    def merged_over(self, under: Self) -> Self:
        """Return what this states, and the rest from `under`, as with `extends`."""
        over = {name: _over(self.__dict__[name], under.__dict__[name]) for name in self.stated}
        return under.replace(**over)

    def states(self, name: str) -> bool:
        """Tell whether the site says this, rather than leaving it to its default."""
        return name in self.stated


def _over(value: Any, under: Any) -> Any:
    if isinstance(value, Section) and isinstance(under, type(value)):
        return value.merged_over(under)
    if isinstance(value, dict) and isinstance(under, dict):
        return under | {key: _over(item, under.get(key)) for key, item in value.items()}
    return value


class Key(NamedTuple):
    """Gives a setting a key that cannot be its name, being a Python keyword."""

    word: str


class Shorthand:
    """Lets one value stand for a section in which these keys all have it.

    `or_else` has other sets of keys that say as much as these do.
    """

    def __init__(self, *keys: str, or_else: Iterable[tuple[str, ...]] = ()) -> None:
        self.keys, self._wholes = keys, (keys, *or_else)

    def _is_whole(self, table: Table) -> bool:
        return any(all(map(table.key, keys)) for keys in self._wholes)

    def expand(self, node: object, warnings: list[Diagnostic]) -> object:
        if isinstance(node, Table) and node.replaces and not self._is_whole(node):
            # Mappings merge, so whoever writes half of one may expect the other half to stay.
            message = f"this drops the rest of {quoted(node.replaces)} ({node.replaces.at})"
            help = f"state {listed(self.keys)}; write null for one that is to go"
            warnings.append(diagnose(HALF_REPLACED, node.at, message, help))
        if not isinstance(node, Text):
            return node
        return Table(node.at, ((Text(key, node.at), node) for key in self.keys))


class Shape(Struct, frozen=True):
    """What a field's annotation says, with `Annotated` and `| None` unwrapped."""

    kind: Literal["value", "section", "table", "list"]
    type: Any
    markers: tuple[object, ...]
    item: Shape | None = None
    key: Shape | None = None

    def marker(self, kind: type[_M]) -> _M | None:
        return next((marker for marker in self.markers if isinstance(marker, kind)), None)

    @property
    def innermost(self) -> Shape:
        return self.item.innermost if self.item else self

    @property
    def reader(self) -> Any:
        """Return the `Scalar`, `Choice` or `Quantity` that reads a value's text, if one does."""
        scalars = [marker for marker in self.markers if isinstance(marker, Scalar)]
        is_own_reader = isinstance(self.type, type) and issubclass(self.type, Choice | Quantity)
        return scalars[-1] if scalars else self.type if is_own_reader else None

    @property
    def quantity(self) -> type[Quantity] | None:
        """Return the kind of quantity that the value, or each item, is."""
        reader = self.innermost.reader
        kind = reader.usual if isinstance(reader, OrWord) else reader
        return kind if isinstance(kind, type) and issubclass(kind, Quantity) else None

    @property
    def is_choice(self) -> bool:
        return isinstance(self.reader, type) and issubclass(self.reader, Choice)

    @property
    def is_free_text(self) -> bool:
        reader = self.reader.usual if isinstance(self.reader, OrWord) else self.reader
        return isinstance(reader, Words) or (reader is None and self.type is str)


def shape_of(annotation: Any, markers: tuple[object, ...] = ()) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return shape_of(arguments[0], (*arguments[1:], *markers))
    if origin in (Union, UnionType):
        return shape_of(next(kind for kind in arguments if kind is not NoneType), markers)
    if origin is dict:
        return Shape("table", dict, markers, shape_of(arguments[1]), shape_of(arguments[0]))
    if origin is list:
        return Shape("list", list, markers, shape_of(arguments[0]))
    is_section = isinstance(annotation, type) and issubclass(annotation, Section)
    return Shape("section" if is_section else "value", annotation, markers)


class Declaration(Struct, frozen=True):
    section: type[Section]
    name: str
    key: str
    """As the site file writes it; it differs from `name` where that is a Python keyword."""
    shape: Shape
    required: bool
    default: Any

    @property
    def description(self) -> str:
        for owner in self.section.__mro__:
            if issubclass(owner, Section) and self.name in vars(owner).get("__annotations__", {}):
                described = _descriptions(owner.__module__)
                if (owner.__name__, self.name) in described:
                    return described[owner.__name__, self.name]
        return ""


@cache
def declarations(section: type[Section]) -> dict[str, Declaration]:
    """Return a section's settings, by key."""
    found = {}
    for owner in reversed(section.__mro__[: section.__mro__.index(Section)]):
        for name, annotation in inspect.get_annotations(owner, eval_str=True).items():
            shape = shape_of(annotation)
            (key,) = shape.marker(Key) or (name,)
            required = name not in vars(owner)
            default = None if required else getattr(section, name)
            found[key] = Declaration(section, name, key, shape, required, default)
    return found


@cache
def _defaults(section: type[Section]) -> dict[str, Any]:
    return {setting.name: setting.default for setting in declarations(section).values()}


@cache
def _descriptions(module: str) -> dict[tuple[str, str], str]:
    """Read the strings under a module's fields, which Python does not keep."""
    tree = ast.parse(Path(sys.modules[module].__file__ or "").read_bytes())
    found = {}
    for owner in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        for field, after in zip(owner.body, owner.body[1:], strict=False):
            match field, after:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[owner.name, name] = " ".join(text.split())
    return found


def value_at(value: Any, path: KeyPath) -> Any:
    for step in path:
        value = getattr(value, str(step)) if isinstance(value, Section) else value[step]
    return value


def along(section: type[Section], path: KeyPath) -> tuple[Shape, Declaration | None]:
    """Return the shape that a path leads to, and the last setting on the way, as far as it is
    declared.
    """
    shape, setting = shape_of(section), None
    for step in path:
        if shape.item:
            shape = shape.item
        elif shape.kind == "section" and step in declarations(shape.type):
            setting = declarations(shape.type)[str(step)]
            shape = setting.shape
        else:
            break
    return shape, setting


def every_setting(
    section: type[Section], prefix: KeyPath = ()
) -> Iterator[tuple[KeyPath, Declaration]]:
    """Return all settings, depth first.

    `N` stands in the path for a table's key or a list's index.
    """
    for key, setting in declarations(section).items():
        path, shape = (*prefix, key), setting.shape
        yield path, setting
        while shape.item:
            path, shape = (*path, "N"), shape.item
        if shape.kind == "section":
            yield from every_setting(shape.type, path)
