"""A site file as an editor sees it: with the types of YAML 1.2, and against the schemas."""

import json
import re
from functools import cache

import yaml
from jsonschema import Draft7Validator

from promsmith.repository.schema import schemas

# The core schema, from section 10.3.2 of the YAML 1.2.2 specification.
_CORE_TYPES = {
    "null|Null|NULL|~|": lambda text: None,
    "true|True|TRUE|false|False|FALSE": lambda text: text.lower() == "true",
    "[-+]?[0-9]+": int,
    "0o[0-7]+|0x[0-9a-fA-F]+": lambda text: int(text, 0),
    r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?": float,
}


def unquoted(text):
    """The value of a text that is written without quotes."""
    readers = (read for pattern, read in _CORE_TYPES.items() if re.fullmatch(pattern, text))
    return next(readers, str)(text)


def as_key(value):
    return value if isinstance(value, str) else json.dumps(value)


def _value(node):
    if isinstance(node, yaml.MappingNode):
        return {as_key(_value(key)): _value(item) for key, item in node.value}
    if isinstance(node, yaml.SequenceNode):
        return list(map(_value, node.value))
    return node.value if node.style or node.tag == "!env" else unquoted(node.value)


@cache
def validators():
    return {
        name.removesuffix(".schema.json"): Draft7Validator(json.loads(text))
        for name, text in schemas().items()
    }


def errors(text, name="site"):
    document = _value(yaml.compose(text, yaml.BaseLoader))
    found = validators()[name].iter_errors(document)
    return [f"{error.json_path}: {error.message[:200]}" for error in map(_deepest, found)]


def _deepest(error):
    inner = map(_deepest, error.context)
    return max(inner, key=lambda cause: len(cause.absolute_path), default=error)
