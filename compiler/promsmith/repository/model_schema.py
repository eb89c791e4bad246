"""The schema of a section's settings, from pydantic's schema of its model.

An editor reads one file and knows nothing of templates. So `null` is allowed at every key, and a
key is required only inside a list, since a list replaces a template's list as a whole.
"""

from collections.abc import Iterator
from typing import Any

from pydantic import BeforeValidator, WrapValidator
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

from promsmith.repository.value_schema import key_pattern, list_text_schema, value_schema
from promsmith.repository.values import default_of, values_of
from promsmith.source.scalars import JOINED, SPLITTERS, spell
from promsmith.source.sections import Declaration, Section, Shape, Shorthand, declarations
from promsmith.source.tables.filling import takes_table
from promsmith.units import Schema

_TABLE_PATH = r"\.(?:[cCtT][sS][vV]|[xX][lL][sS][xXmM])\s*$"
FROM_KEY = "^[fF][rR][oO][mM]$"
_TABLE_WITH_OPTIONS = {"$ref": "#/definitions/table-with-options"}
_NAMES_A_FILE = {
    "type": "object",
    "not": {"patternProperties": {FROM_KEY: {"not": {"type": "string"}}}},
}
_ANYTHING = {"type": ["string", "number", "boolean", "null", "array", "object"]}
_FREE_TEXT = {"x-alphabet": ""}
_KNOWN_KEYWORDS = {"enum", "x-form", "x-alphabet", "x-units"}
_KNOWN_TYPES = ("object", "array", "integer", "boolean")


def section_schema(section: type[Section]) -> Schema:
    schema = section.model_json_schema(schema_generator=_Generator)
    return _Converter(schema.get("$defs", {})).section(schema, in_list=False)


def only_null(message: str) -> Schema:
    """Refuse a key, unless its value is `null`: `check` gives at most a warning for that."""
    return {"type": ["null"], "errorMessage": message}


def or_table_file(rows: Schema) -> Schema:
    """Allow a table's file in place of the rows: a path, alone or with its options."""
    if "type" in rows and "string" not in rows["type"]:
        rows = rows | {"type": [*rows["type"], "string"], "pattern": _TABLE_PATH}
        rows["patternErrorMessage"] = "Write the rows here, or name a .csv, .tsv or .xlsx file."
    return {"if": _NAMES_A_FILE, "then": _TABLE_WITH_OPTIONS, "else": rows}


class _Generator(GenerateJsonSchema):
    """Keeps the schemas that the readers return. A value with no schema accepts anything."""

    def model_schema(self, schema: core_schema.ModelSchema) -> Schema:
        section: type[Section] = schema["cls"]
        generated = super().model_schema(schema)
        for key, setting in declarations(section).items():
            generated["properties"][key]["x-setting"] = setting
        return generated

    def sort(self, value: Schema, parent_key: str | None = None) -> Schema:
        return value

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> Schema:
        return self.generate_inner(schema["schema"])

    def str_schema(self, schema: core_schema.StringSchema) -> Schema:
        return {"x-form": r"[\s\S]*"}

    def dict_schema(self, schema: core_schema.DictSchema) -> Schema:
        keys, items = (
            self.generate_inner(schema[part]) for part in ("keys_schema", "values_schema")
        )
        return {"type": "object", "propertyNames": keys, "additionalProperties": items}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> Schema:
        function, inner = schema["function"]["function"], self.generate_inner(schema["schema"])
        if isinstance(shorthand := getattr(function, "__self__", None), Shorthand):
            return {"anyOf": [inner], "x-shorthand": shorthand.keys[0]}
        if any(function is splitter.func for splitter in SPLITTERS):
            return {"anyOf": [inner], "x-split": True}
        return inner if function is JOINED.func else {}

    def function_wrap_schema(self, schema: core_schema.WrapValidatorFunctionSchema) -> Schema:
        return {}

    def handle_invalid_for_json_schema(self, schema: Any, error_info: str) -> Schema:
        return {}


class _Converter:
    """Turns the generator's schema into the one for editors."""

    def __init__(self, definitions: dict[str, Schema]) -> None:
        self._definitions = definitions

    def section(self, schema: Schema, in_list: bool) -> Schema:
        properties = {
            key: self._setting(declared, in_list) for key, declared in schema["properties"].items()
        }
        required = {"required": schema["required"]} if in_list and "required" in schema else {}
        unknown = only_null("This key is not a setting here.")
        return {
            "type": ["object"],
            "properties": properties,
            **required,
            "additionalProperties": unknown,
        }

    def _setting(self, schema: Schema, in_list: bool) -> Schema:
        setting: Declaration = schema["x-setting"]
        facts = {"Takes": values_of(setting.shape), "Default": default_of(setting)}
        description = setting.description + "".join(f" {k}: {v}." for k, v in facts.items() if v)
        converted = self._convert(schema, setting.shape, in_list, is_nullable=True)
        if takes_table(setting.shape):
            converted = or_table_file(converted)
        default = {"default": _default(setting.default)} if _has_default(setting) else {}
        return {"description": description, **default, **converted}

    def _forms(self, schema: Schema) -> Iterator[Schema]:
        """Return the alternatives of a schema, each with the ranges of the codecs around it."""
        if "$ref" in schema:
            yield from self._forms(self._definitions[schema["$ref"].rpartition("/")[2]])
        elif "anyOf" not in schema:
            yield from [] if schema.get("type") == "null" else [schema]
        else:
            held = {key: schema[key] for key in ("x-held", "x-split") if key in schema}
            for form in (form for choice in schema["anyOf"] for form in self._forms(choice)):
                yield form | held
                if key := schema.get("x-shorthand"):
                    yield from filter(_is_single, self._forms(form["properties"][key]))

    def _convert(self, schema: Schema, shape: Shape, in_list: bool, is_nullable: bool) -> Schema:
        forms = list(self._forms(schema))
        if not all(map(_is_known, forms)) or _has_unknown_validator(shape):
            return _ANYTHING
        parts = [part for form in forms for part in self._container(form, shape, in_list)]
        if values := list(filter(_is_single, forms)):
            parts.append(value_schema(values) | _help(shape))
        if JOINED in shape.markers:
            parts.append({"type": ["array"], "items": value_schema([_FREE_TEXT])})
        if is_nullable:
            parts.append({"type": ["null"]})
        types = [name for part in parts for name in part["type"]]
        if len(set(types)) < len(types):
            return {"anyOf": parts}
        # Each keyword applies to one type only, and editors explain a flat schema best.
        return {key: value for part in parts for key, value in part.items()} | {"type": types}

    def _container(self, form: Schema, shape: Shape, in_list: bool) -> Iterator[Schema]:
        item = shape.item or shape
        if "properties" in form:
            yield self.section(form, in_list)
        elif form.get("type") == "object":
            yield self._mapping(form, shape, in_list)
        elif form.get("type") == "array":
            items = self._convert(form["items"], item, in_list=True, is_nullable=False)
            yield {"type": ["array"], "items": items}
            if form.get("x-split"):
                forms = [
                    text if _is_known(text) else _FREE_TEXT for text in self._forms(form["items"])
                ]
                yield list_text_schema(list(filter(_is_single, forms))) | _help(shape)

    def _mapping(self, form: Schema, shape: Shape, in_list: bool) -> Schema:
        item, keys = shape.item or shape, list(self._forms(form["propertyNames"]))
        items = self._convert(form["additionalProperties"], item, in_list, is_nullable=True)
        if not (shape.key and shape.key.reader and all(map(_is_known, keys))):
            return {"type": ["object"], "additionalProperties": items}
        return {
            "type": ["object"],
            "patternProperties": {key_pattern(keys): items},
            "additionalProperties": only_null(f"The key must be {values_of(shape.key)}."),
        }


def _is_known(form: Schema) -> bool:
    return form.get("type") in _KNOWN_TYPES or not _KNOWN_KEYWORDS.isdisjoint(form)


def _has_unknown_validator(shape: Shape) -> bool:
    """Tell whether a validator changes the text first, so the reader's schema is not enough."""
    early = (
        marker for marker in shape.markers if isinstance(marker, BeforeValidator | WrapValidator)
    )
    return any(validator not in (*SPLITTERS, JOINED) for validator in early)


def _is_single(form: Schema) -> bool:
    return form.get("type") not in ("object", "array")


def _help(shape: Shape) -> Schema:
    """Return the message that yaml-language-server shows in place of a pattern."""
    mapping = ""
    if shorthand := shape.marker(Shorthand):
        mapping, shape = "a mapping, or ", declarations(shape.type)[shorthand.keys[0]].shape
    values = values_of(shape)
    if quantity := shape.quantity:
        values = values.replace(quantity.noun, f"{quantity.noun} such as {quantity.example}")
    return {"errorMessage": f"Expected {mapping}{values}."}


def _has_default(setting: Declaration) -> bool:
    return bool(default_of(setting)) and not setting.required


def _default(value: object) -> object:
    if isinstance(value, list):
        return list(map(_default, value))
    return value if type(value) in (bool, int) else spell(value)
