"""Sections declare settings. All other code learns about a setting from its `Declaration`."""

from __future__ import annotations

import ast
import inspect
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from types import NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Literal,
    Self,
    TypeVar,
    Union,
    get_args,
    get_origin,
)

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from promsmith.diagnostics import KeyPath, Rule, diagnose
from promsmith.prose import listed, quoted
from promsmith.source.nodes import Table, Text
from promsmith.source.scalars import OrWord, Scalar, Words
from promsmith.units import Choice, Quantity

HALF_REPLACED = Rule(
    "half-replaced",
    "An incomplete mapping replaces the whole of a template's value.",
    "warning",
    allowable=False,
)

_M = TypeVar("_M")


class OwnValueError(Exception):
    """Work that is cached for a whole fleet has read a setting that differs for each device."""


class Section(BaseModel):
    """A mapping in a site file. The string under each field is its description."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    own_keys: ClassVar[tuple[str, ...]] = ()
    """The optional settings that differ for each device of a fleet. Work on the rest is cached."""

    if not TYPE_CHECKING:  # or mypy would accept any attribute

        def __getattr__(self, name):
            if name in self.own_keys:  # `common_part` has removed the value
                raise OwnValueError(name)
            return super().__getattr__(name)

    @classmethod
    def from_values(cls, **values: Any) -> Self:
        """Make a section that sets these values, which are already typed."""
        blank: Self = _blank(cls)
        return blank.model_copy(update=values)

    def replace(self, **changes: Any) -> Self:
        """Return a copy that sets these values."""
        return self.model_copy(update=changes)

    def with_defaults(self, **derived: Any) -> Self:
        """Return a copy with these values in place of the defaults. Values that are set stay."""
        section = self.model_copy()
        vars(section).update(pair for pair in derived.items() if not self.states(pair[0]))
        return section

    def merged_over(self, under: Self) -> Self:
        """Return the values that this section sets, and the rest from `under`, like `extends`."""
        values = vars(self)
        stated = self.model_fields_set.intersection(values)
        merged = under.replace(**{name: _over(values[name], vars(under)[name]) for name in stated})
        for name in vars(merged).keys() - values.keys():  # keep out what `common_part` removed
            del vars(merged)[name]
            merged.model_fields_set.add(name)
        return merged

    def states(self, name: str) -> bool:
        """Tell whether the site sets this setting, rather than using its default."""
        return name in self.model_fields_set


@cache
def _blank(section: type[Section]) -> Any:
    """Return a section with nothing set. Copying it is quicker than `model_construct`."""
    defaults = {setting.name: setting.default for setting in declarations(section).values()}
    return section.model_construct(set(), **defaults)


def _over(value: Any, under: Any) -> Any:
    if isinstance(value, Section) and isinstance(under, type(value)):
        return value.merged_over(under)
    if isinstance(value, dict) and isinstance(under, dict):
        return under | {key: _over(item, under.get(key)) for key, item in value.items()}
    return value


class Shorthand:
    """Lets a section be written as one value, which each of these keys then gets.

    `or_else` lists other sets of keys that also describe the section completely.
    """

    def __init__(self, *keys: str, or_else: Iterable[tuple[str, ...]] = ()) -> None:
        self.keys, self._complete_sets = keys, (keys, *or_else)

    def _is_complete(self, table: Table) -> bool:
        return any(all(map(table.key, keys)) for keys in self._complete_sets)

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._expand, handler(kind))

    def _expand(self, node: object, info: ValidationInfo) -> object:
        if isinstance(node, Table) and node.replaces and not self._is_complete(node):
            # Mappings usually merge, so the user may expect the other half of the value to stay.
            message = f"this drops the rest of {quoted(node.replaces)} ({node.replaces.at})"
            help = f"give {listed(self.keys)}; write null for any that you want to remove"
            assert info.context
            info.context.warnings.append(diagnose(HALF_REPLACED, node.at, message, help))
        if not isinstance(node, Text):
            return node
        return Table(node.at, ((Text(key, node.at), node) for key in self.keys))


@dataclass(frozen=True)
class Shape:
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

    @cached_property
    def reader(self) -> Any:
        """Return the `Scalar`, `Choice` or `Quantity` that reads a value's text, if one does."""
        scalars = [marker for marker in self.markers if isinstance(marker, Scalar)]
        is_own_reader = isinstance(self.type, type) and issubclass(self.type, Choice | Quantity)
        return scalars[-1] if scalars else self.type if is_own_reader else None

    @property
    def quantity(self) -> type[Quantity] | None:
        """Return the `Quantity` class of the value or of each item, if there is one."""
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


@dataclass(frozen=True)
class Declaration:
    section: type[Section]
    name: str
    key: str
    """The name in the site file. It differs from `name` only if it is a Python keyword."""
    shape: Shape
    required: bool
    default: Any

    @property
    def description(self) -> str:
        owners = (owner for owner in self.section.__mro__ if issubclass(owner, Section))
        texts = (_docstrings(owner.__module__).get((owner.__name__, self.name)) for owner in owners)
        return next(filter(None, texts), "")


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    """Return the string under each field in a module, by class and field.

    pydantic's `use_attribute_docstrings` does the same, but at every start, and that takes a tenth
    of a small build. Only `explain`, the schemas and one error message need descriptions.
    """
    found = {}
    for owner in ast.walk(ast.parse(inspect.getsource(sys.modules[module]))):
        if isinstance(owner, ast.ClassDef):
            for statements in pairwise(owner.body):
                match statements:
                    case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                        found[owner.name, name] = " ".join(text.split())
    return found


@cache
def declarations(section: type[Section]) -> dict[str, Declaration]:
    """Return a section's settings, by key."""
    found = {}
    for name, field in section.model_fields.items():
        key, shape = field.alias or name, shape_of(field.annotation, tuple(field.metadata))
        required = field.is_required()
        default = None if required else field.default
        found[key] = Declaration(section, name, key, shape, required, default)
    return found


def value_at(value: Any, path: KeyPath) -> Any:
    for step in path:
        value = getattr(value, str(step)) if isinstance(value, Section) else value[step]
    return value


def declaration_at(section: type[Section], path: KeyPath) -> tuple[Shape, Declaration | None]:
    """Return the shape at a path, and the last setting on the way there.

    The search stops at the first step that is not declared.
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

    In a path, `N` means a table's key or a list's index.
    """
    for key, setting in declarations(section).items():
        path, shape = (*prefix, key), setting.shape
        yield path, setting
        while shape.item:
            path, shape = (*path, "N"), shape.item
        if shape.kind == "section":
            yield from every_setting(shape.type, path)
