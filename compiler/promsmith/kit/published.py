"""The parts from which a family describes its memory as data. docs/schemas.md gives the shape.

Only `tools/generate.py` and the families' `encoding/published.py` use this, so no build loads it.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import singledispatch
from typing import Any

from promsmith.diagnostics import KeyPath
from promsmith.kit.image.bindings import Slot
from promsmith.kit.image.storage import Repeated
from promsmith.memory.codecs import (
    Characters,
    Codec,
    Concealed,
    Count,
    Decimal,
    Lookup,
    Special,
    Steps,
    UndocumentedError,
    Unless,
)
from promsmith.memory.places import Place
from promsmith.source.secrets import Secret
from promsmith.source.sections import Section, declaration_at
from promsmith.source.yaml_writer import plain

LAYOUT_FORMAT = 1
Json = dict[str, Any]

_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z`])")
_DOUBT = re.compile("inferred|unknown", re.IGNORECASE)


@dataclass(frozen=True)
class Field:
    """One value in a device's memory."""

    key: str | None
    """The site key, with N for each repetition. None where no setting gives the value."""
    place: Json
    coding: Json
    repeat: Sequence[Json] = ()
    when: Sequence[Json] = ()
    description: str = ""
    """Text to add to the setting's own description, such as a doubt about this place."""
    defaults: Json = field(default_factory=dict)
    """The defaults of a table's items by key, where they differ from item to item."""


def layout(settings: type[Section], memory: Json, fields: Iterable[Field]) -> Json:
    """Return a family's layout. Fields that share a long coding refer to it by name."""
    codings: dict[str, Json] = {}
    described = []
    for stored in fields:
        entry = _described(stored, settings)
        if name := stored.coding.get("name"):
            codings[name] = {key: value for key, value in stored.coding.items() if key != "name"}
            entry["coding"] = name
        described.append(entry)
    return {"memory": memory, "fields": described, "codings": codings}


def _described(stored: Field, settings: type[Section]) -> Json:
    description, default = stored.description, None
    if stored.key:
        steps = tuple(stored.key.split("."))
        setting = declaration_at(settings, steps)[1]
        assert setting, stored.key
        description = f"{setting.description} {description}".strip()
        default = setting.default if steps[-1] == setting.key else None
    doubts = list(filter(_DOUBT.search, _SENTENCE_END.split(description)))
    is_inferred = any("inferred" in doubt.lower() for doubt in doubts)
    return {
        "key": stored.key,
        "description": description,
        "place": stored.place,
        "repeat": list(map(_with_short_keys, stored.repeat)),
        "when": list(stored.when),
        "coding": stored.coding,
        "default": as_json(default),
        "defaults": stored.defaults,
        "evidence": "inferred" if is_inferred else "documented",
        "doubts": doubts,
    }


def _with_short_keys(repeat: Json) -> Json:
    keys = repeat.get("keys")
    if keys and all(isinstance(key, int) for key in keys):
        assert keys == list(range(keys[0], keys[-1] + 1))
        return repeat | {"keys": {"from": keys[0], "to": keys[-1]}}
    return repeat


def as_json(value: Any) -> Any:
    """Return a value as a site file writes it. Only plain numbers and booleans are not text."""
    if isinstance(value, Section):
        return {key: as_json(item) for key, item in plain(value).items()}
    if isinstance(value, list):
        return list(map(as_json, value))
    if isinstance(value, Secret):
        return value.value  # a declared default, which the manual prints
    if value is None or isinstance(value, bool):
        return value
    is_number = isinstance(value, int) and re.fullmatch("-?[0-9]+|0x.*", str(value))
    return int(value) if is_number else str(value)


def fields_of(
    settings: type[Section],
    slots: Iterable[Slot],
    place_of: Callable[[Place], Json],
    step_of: Callable[[Place, Place], Json],
) -> list[Field]:
    """Describe slots, with one field for all the items of a table.

    `step_of` says how the place moves from the first item to the second.
    """
    by_pattern: dict[str, list[tuple[KeyPath, Slot]]] = defaultdict(list)
    for slot in slots:
        keys = [n for n in range(len(slot.path)) if declaration_at(settings, slot.path[:n])[0].item]
        pattern = ".".join("N" if n in keys else str(step) for n, step in enumerate(slot.path))
        by_pattern[pattern].append((tuple(slot.path[n] for n in keys), slot))
    fields = []
    for pattern, items in by_pattern.items():
        first = items[0][1]
        repeat = []
        if items[1:]:
            names = [as_json(keys[-1]) for keys, _ in items]
            repeat = [{"keys": names, **step_of(first.place, items[1][1].place)}]
        defaults = {
            str(as_json(keys[-1])): default
            for keys, slot in items
            if (default := _item_default(settings, slot.path)) is not None
        }
        coding = coding_of(first.codec, first.place)
        fields.append(Field(pattern, place_of(first.place), coding, repeat, defaults=defaults))
    return fields


def _item_default(settings: type[Section], path: KeyPath) -> Any:
    for depth in range(len(path)):
        table = declaration_at(settings, path[:depth])[0].marker(Repeated)
        if table and path[depth] in table.defaults:
            item = table.defaults[path[depth]]
            return as_json(getattr(item, str(path[-1])) if path[depth + 1 :] else item)
    return None


def byte_place(place: Place) -> Json:
    found: Json = {"address": place.address, "length": place.length}
    return found | {"bits": [place.mask.bit_length() - 1, place.shift]}


def byte_step(first: Place, second: Place) -> Json:
    if first.shift != second.shift:
        return {"by": "bit", "step": second.shift - first.shift}
    return {"by": "address", "step": second.address - first.address}


def condition(place: Json, *codes: int | str, negated: bool = False) -> Json:
    return {"place": place, "is_not" if negated else "is": list(codes)}


def fixed(*codes: int | str) -> Json:
    return {"kind": "fixed", "codes": list(codes)}


def table(values: Mapping[Any, Any]) -> Json:
    """Describe a coding by its values, each under its code."""
    return {"kind": "table", "codes": {str(code): as_json(value) for code, value in values.items()}}


def symbols(kind: str, codes: Mapping[Any, int | bytes], **options: Any) -> Json:
    """Describe a `text` or `list` by the code, or the few codes, of each character or item."""
    by_code = {
        " ".join(map(str, code)) if isinstance(code, bytes) else str(code): symbol
        for symbol, code in codes.items()
    }
    return {"kind": kind, "codes": by_code, **options}


def with_special(coding: Json, codes: Iterable[int], value: Any) -> Json:
    """Give a special value to a place that starts with these codes."""
    special = {" ".join(map(str, codes)): as_json(value)}
    return coding | {"special": special | coding.get("special", {})}


@singledispatch
def coding_of(codec: Codec, place: Place) -> Json:
    """Describe a codec. A codec of one byte or less is listed code by code.

    A family must register each of its own codecs that is longer.
    """
    if place.length > 1:
        raise TypeError(f"register {type(codec).__name__} with coding_of, to publish {place}")
    values = {}
    for code in range((place.mask >> place.shift) + 1):
        with suppress(UndocumentedError):
            values[code] = codec.decode(bytes([code]))
    return table(values)


@coding_of.register
def _lookup(codec: Lookup, place: Place) -> Json:
    return table(dict(sorted((code, value) for value, code in codec.codes.items())))


@coding_of.register
def _count(codec: Count, place: Place) -> Json:
    limits = {"lowest": codec.low + codec.bias, "highest": codec.high + codec.bias}
    return {"kind": "number", **limits, **({"add": -codec.bias} if codec.bias else {})}


@coding_of.register
def _steps(codec: Steps, place: Place) -> Json:
    return {"kind": "number", "lowest": codec.least, "highest": codec.most, "step": str(codec.step)}


@coding_of.register
def _decimal(codec: Decimal, place: Place) -> Json:
    return coding_of(codec.count, place) | {"base": 10}


@coding_of.register
def _characters(codec: Characters, place: Place) -> Json:
    return symbols("text", codec.codes, **({} if codec.pad is None else {"pad": codec.pad}))


@coding_of.register
def _special(codec: Special, place: Place) -> Json:
    return with_special(coding_of(codec.usual, place), [codec.code], codec.value)


@coding_of.register
def _unless(codec: Unless, place: Place) -> Json:
    return with_special(coding_of(codec.usual, place), codec.pattern, codec.value)


@coding_of.register
def _concealed(codec: Concealed, place: Place) -> Json:
    return coding_of(codec.usual, place) | {"secret": True}
