"""Turns a declared shape into the pydantic-core validator that reads it from located text.

pydantic itself would derive the same from the annotations, but is slow to load and to do so.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from msgspec import Struct
from pydantic_core import CoreSchema, SchemaValidator, core_schema

from promsmith.diagnostics import Diagnostic
from promsmith.sharing import shared
from promsmith.source.scalars import Reshape, Scalar, Tidy
from promsmith.source.secrets import Confidential, Environment
from promsmith.source.sections import Declaration, Section, Shape, Shorthand, declarations
from promsmith.units import Choice, Quantity

_PLAIN: dict[type, Callable[[], CoreSchema]] = {
    bool: core_schema.bool_schema,
    str: core_schema.str_schema,
}


class Context(Struct, frozen=True):
    """What a validator hands to the readers that need more than their text."""

    environment: Environment
    warnings: list[Diagnostic]


@cache
def section_reader(section: type[Section]) -> SchemaValidator:
    return SchemaValidator(_section(section))


@cache
def setting_reader(section: type[Section], key: str) -> SchemaValidator:
    return SchemaValidator(_schema(declarations(section)[key].shape))


def _schema(shape: Shape) -> CoreSchema:
    schema = _value(shape.reader) if shape.reader else _structure(shape)
    for marker in shape.markers:
        if isinstance(marker, Shorthand):
            expand = partial(_expanded, marker)
            schema = core_schema.with_info_before_validator_function(expand, schema)
        elif isinstance(marker, Reshape):
            schema = core_schema.no_info_before_validator_function(marker.function, schema)
        elif isinstance(marker, Tidy):
            schema = core_schema.no_info_after_validator_function(marker.function, schema)
    return schema


def _structure(shape: Shape) -> CoreSchema:
    if shape.item and shape.key:
        return core_schema.dict_schema(_schema(shape.key), _schema(shape.item))
    if shape.item:
        return core_schema.list_schema(_schema(shape.item))
    if shape.kind == "section":
        return _section(shape.type)
    if shape.type not in _PLAIN:
        raise TypeError(f"a setting of {shape.type} needs a reader, such as a Scalar")
    return _PLAIN[shape.type]()


@cache
def _section(section: type[Section]) -> CoreSchema:
    fields = {it.name: _field(it) for it in declarations(section).values()}
    return core_schema.no_info_after_validator_function(
        lambda read: section.holding(read[0], read[2]),  # the extras between them are forbidden
        core_schema.model_fields_schema(fields, extra_behavior="forbid"),
    )


def _field(setting: Declaration) -> core_schema.ModelField:
    schema, default = _schema(setting.shape), setting.default
    # Given as a plain default, each of these would be deep-copied, for every row of a table.
    if isinstance(default, list | dict):
        schema = core_schema.with_default_schema(schema, default_factory=default.copy)
    elif isinstance(default, Section):
        schema = core_schema.with_default_schema(schema, default_factory=lambda: default)
    elif not setting.required:
        schema = core_schema.with_default_schema(schema, default=default)
    return core_schema.model_field(schema, validation_alias=setting.key)


def _value(reader: Any) -> CoreSchema:
    if isinstance(reader, Confidential):
        return core_schema.with_info_plain_validator_function(partial(_secret, reader))
    parse = reader.parse if isinstance(reader, Scalar) else partial(_parsed, reader)
    reading = core_schema.no_info_plain_validator_function(parse)
    return core_schema.chain_schema([core_schema.is_instance_schema(str), reading])


@shared
def _parsed(kind: type[Choice | Quantity], text: str) -> Choice | Quantity:
    return kind.parse(text)


def _expanded(shorthand: Shorthand, node: object, info: core_schema.ValidationInfo) -> object:
    assert info.context
    return shorthand.expand(node, info.context.warnings)


def _secret(reader: Confidential, node: object, info: core_schema.ValidationInfo) -> object:
    assert info.context
    return reader.read(node, info.context.environment)
