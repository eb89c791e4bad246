"""The JSON Schema files for editors: one for a site, and one for each type of device."""

from promsmith.families.registry import TYPES, family_of
from promsmith.prose import listed
from promsmith.repository.json_text import json_text
from promsmith.repository.model_schema import FROM_KEY, only_null, or_table_file, section_schema
from promsmith.repository.value_schema import value_schema
from promsmith.site.pipeline import SAFE_NAME
from promsmith.site.settings import DEVICE_STRUCTURE, STRUCTURE, SiteSettings
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.tables.options import OPTIONS
from promsmith.units import Schema

_DRAFT = {"$schema": "http://json-schema.org/draft-07/schema#"}
_TEXT = ["string", "number", "boolean", "null"]
_NAMES: Schema = {"type": [*_TEXT, "array"], "items": {"type": _TEXT}}


def schemas() -> dict[str, str]:
    """Return the schemas by file name. No schema refers to another file."""
    devices = {name: _device(name) for name in TYPES}
    return {
        f"{name}.schema.json": json_text(_DRAFT | _with_table_options(schema))
        for name, schema in {"site": _site(devices), **devices}.items()
    }


def _with_table_options(schema: Schema) -> Schema:
    options: dict[str, Schema] = {
        "from": {"type": "string"},
        "sheet": {"type": _TEXT},
        "columns": {"type": ["object", "null"], "additionalProperties": _NAMES},
        "ignore": _NAMES,
        "defaults": {"type": ["object", "null"]},
        "units": {"type": ["object", "null"], "additionalProperties": {"type": _TEXT}},
        "band": {"type": ["string", "null"]},
        "first_number": value_schema([{"type": "integer"}]) | {"type": _TEXT},
    }
    table = {
        "type": "object",
        "properties": _described(options, OPTIONS),
        "patternProperties": {FROM_KEY: {}},
        "additionalProperties": False,
    }
    return schema | {"definitions": schema.get("definitions", {}) | {"table-with-options": table}}


def _site(devices: dict[str, Schema]) -> Schema:
    mapping = {"type": ["object", "null"]}
    # YAML reads a name such as 1e-3 as a number, and an editor then sees 0.001.
    name = f"^(?:{SAFE_NAME.pattern}|[0-9][-+0-9.e]*)$"
    unsafe = only_null("A device's name may have up to 64 letters, digits, - and _.")
    by_name = {"patternProperties": {name: _named("device")}, "additionalProperties": unsafe}
    formats = value_schema([{"type": "integer", "minimum": 1, "maximum": SITE_FORMAT}])
    structure = {
        "format": formats | {"examples": [SITE_FORMAT]},
        "include": _NAMES,
        "templates": or_table_file(mapping | {"additionalProperties": _named("device")}),
        "devices": or_table_file(mapping | by_name),
    }
    site = section_schema(SiteSettings)
    site["properties"] = _described(structure, STRUCTURE) | site["properties"]
    site["patternProperties"] = _in_any_case({"include": _NAMES})
    site["type"].append("null")  # an included file may be empty
    definitions = {"device": _any_device(devices), "any-type": _any_type(devices), **devices}
    return {"title": "promsmith site", **site, "definitions": definitions}


def _any_device(devices: dict[str, Schema]) -> Schema:
    """Describe a device or template by its type. If the type is inherited, any type may fit."""
    # Check each key first, since that gives a message about the key that is wrong.
    schema = {"if": _named("any-type"), "then": {"anyOf": list(map(_named, devices))}}
    schema["else"] = _named("any-type")
    for name in reversed(devices):
        is_type = {"properties": {"type": _key_like(name)}, "required": ["type"]}
        schema = {"if": is_type, "then": _named(name), "else": schema}
    return {"type": "object", **schema}


def _any_type(devices: dict[str, Schema]) -> Schema:
    """Let each key have any value that one of the device types accepts for it."""
    properties: dict[str, Schema] = {}
    for name, device in devices.items():
        for key in device["properties"]:
            choices = properties.setdefault(key, {"anyOf": []})["anyOf"]
            choices.append(_named(f"{name}/properties/{key}"))
    properties["type"] = {"description": DEVICE_STRUCTURE["type"], **_type_schema(*devices)}
    shared = next(iter(devices.values()))
    return {
        "properties": properties,
        "patternProperties": _structure_in_any_case(*devices),
        "additionalProperties": shared["additionalProperties"],
    }


def _device(name: str) -> Schema:
    family = family_of(name)
    device = section_schema(family.settings)
    structure = {"type": _type_schema(name), "extends": _NAMES}
    device["properties"] = _described(structure, DEVICE_STRUCTURE) | device["properties"]
    return {"title": family.title, **device, "patternProperties": _structure_in_any_case(name)}


def _type_schema(*names: str) -> Schema:
    message = f"Expected {listed(names, 'or', len(names))}."
    return value_schema([{"enum": names}]) | {"type": ["string", "null"], "errorMessage": message}


def _structure_in_any_case(*names: str) -> dict[str, Schema]:
    return _in_any_case({"type": _type_schema(*names), "extends": _NAMES})


def _in_any_case(properties: dict[str, Schema]) -> dict[str, Schema]:
    """Allow the few keys that promsmith also finds when they have capital letters."""
    return {_key_like(key)["pattern"]: schema for key, schema in properties.items()}


def _key_like(word: str) -> Schema:
    letters = (f"[{char}{char.upper()}]" if char.isalpha() else char for char in word)
    return {"type": "string", "pattern": f"^{''.join(letters)}$"}


def _named(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _described(properties: dict[str, Schema], descriptions: dict[str, str]) -> dict[str, Schema]:
    """Give each key its description. A key that has no schema here may have any value."""
    return {
        key: {"description": text, **properties.get(key, {})} for key, text in descriptions.items()
    }
