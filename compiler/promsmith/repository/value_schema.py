"""Turns what a reader accepts into a schema for every way that an editor may see the value.

promsmith reads each value as text. An editor reads YAML's own types first, so it sees `0x10` as the
number 16, `"16"` as a text and `true` as a boolean. A reader's `__get_pydantic_json_schema__`
returns one of these forms, or `anyOf` several:

    {"type": "integer"}   a whole number, with any `minimum` and `maximum`
    {"enum": [...]}       words, in any letter case
    {"x-form": "..."}     a text that matches a regular expression, in any letter case
    {"x-alphabet": "..."} free text in these characters, or in any if none are given
    {"x-units": {...}}    a number with a unit
    {}                    anything

YAML may read a text as any number, unless its form has a `maximum` or the `type` string. A codec
adds `x-held`, the numbers or quantities that it can store.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from promsmith.repository.number_patterns import decimal_numbers, whole_numbers
from promsmith.units import Schema

_BOOLEAN_FORMS = (
    {"enum": ["yes", "no"], "x-form": "true|false|on|off|[tfyn]"},
    {"type": "integer", "minimum": 0, "maximum": 1},
)
_YAML_BOOLEANS = ("true", "false", "yes", "no", "on", "off")
_UNUSUAL_CHARACTER = r"[^\s!-~]"
"""Readers accept a typographic dash as a minus, for example. Only `check` tests such text."""
_SEPARATOR = r"[\s;/,]"
_ANY_INTEGER = "-?[0-9]+|0x[0-9a-f]+"


def value_schema(forms: Sequence[Schema]) -> Schema:
    """Return one schema for a single value that has any of these forms."""
    forms = _expand_booleans(forms)
    pattern = _pattern(forms)
    words = [word for form in forms for word in form.get("enum", ())]
    types, limits = _numbers(forms)
    # YAML 1.1 has more words for a boolean than YAML 1.2, and some editors still use it.
    if any(re.search(pattern, word) for word in _YAML_BOOLEANS):
        types.append("boolean")
    examples = [int(word) if str(word).isdigit() else word for word in words]
    keywords = {"pattern": pattern, **limits, "examples": examples}
    return {"type": ["string", *types], **{k: v for k, v in keywords.items() if v not in ("", [])}}


def list_text_schema(item_forms: Sequence[Schema]) -> Schema:
    """Return the schema of a list that is written as one text, such as `2; 3`."""
    forms = _expand_booleans(item_forms)
    schema = value_schema(forms)
    schema.pop("pattern", None)
    if any("x-alphabet" in form for form in forms):
        return schema
    items = f"{_SEPARATOR}*(?:(?:{_alternatives(forms)})(?:{_SEPARATOR}+|$))*"
    return schema | {"pattern": f"^{items}$|{_UNUSUAL_CHARACTER}"}


def key_pattern(forms: Sequence[Schema]) -> str:
    """Return the pattern of a mapping's keys, which an editor always treats as text."""
    return _pattern(_expand_booleans(forms))


def _expand_booleans(forms: Sequence[Schema]) -> list[Schema]:
    groups = (_BOOLEAN_FORMS if form.get("type") == "boolean" else [form] for form in forms)
    return [form for group in groups for form in group]


def _pattern(forms: Sequence[Schema]) -> str:
    patterns = [_free_text(form) for form in forms if "x-alphabet" in form]
    if alternatives := _alternatives(forms):
        patterns += [rf"^\s*(?:{alternatives})\s*$", _UNUSUAL_CHARACTER]
    return "|".join(patterns)


def _free_text(form: Schema) -> str:
    character = _class_of(form["x-alphabet"]) if form["x-alphabet"] else r"[^\x00-\x1f]"
    count = f"{{0,{form['maxLength']}}}" if form.get("maxLength") else "*"
    # An editor keeps line ends and no-break spaces around a text, and promsmith drops them.
    return rf"^(?:[^\S ]\s*)?{character}{count}(?:\s*[^\S ])?$"


def _class_of(alphabet: str) -> str:
    def escaped(code: int) -> str:
        return re.sub(r"[-\\\[\]^]", r"\\\g<0>", chr(code))

    codes = enumerate(sorted(set(map(ord, alphabet))))
    runs = ([code for _, code in run] for _, run in groupby(codes, lambda pair: pair[1] - pair[0]))
    spans = (escaped(run[0]) + (f"-{escaped(run[-1])}" if run[1:] else "") for run in runs)
    return f"[{''.join(spans)}]"


def _alternatives(forms: Sequence[Schema]) -> str:
    return _portable("|".join(pattern for form in forms for pattern in _spellings(form) if pattern))


def _spellings(form: Schema) -> Iterator[str]:
    own_form = form.get("x-form", "")
    words = (str(word).lower() for word in form.get("enum", ()))
    yield own_form
    yield from (re.escape(word) for word in words if not re.fullmatch(own_form, word))
    if "x-units" in form:
        yield _quantity(form)
    elif form.get("type") == "integer":
        yield _integer(_ranges(form))


def _ranges(form: Schema) -> list[range] | None:
    """Return the values that both the reader and a codec accept, or None if there is no limit."""
    own = range(form["minimum"], form["maximum"] + 1) if "maximum" in form else None
    codecs = form.get("x-held", [None])
    if None in codecs or form.get("x-signed"):
        return None if own is None else [own]
    storable = [range(*values) for codec in codecs for values in codec]
    if own:
        storable = [
            values[len(range(values.start, own.start, values.step)) :] for values in storable
        ]
        storable = [
            range(values.start, min(values.stop, own.stop), values.step) for values in storable
        ]
    return list(dict.fromkeys(filter(None, storable)))


def _integer(ranges: list[range] | None) -> str:
    if ranges is None or any(values[0] < 0 for values in ranges):
        return _ANY_INTEGER
    minus_zero = "|-0+" if any(0 in values for values in ranges) else ""
    return f"{whole_numbers(ranges)}|0x{whole_numbers(ranges, 16)}{minus_zero}"


def _quantity(form: Schema) -> str:
    ranges = [*(_ranges(form) or ()), *([range(1)] if form["x-signed"] else ())]
    units = form["x-units"]
    alternatives = []
    for size in dict.fromkeys(units.values()):
        names = "|".join(name.lower() for name in units if units[name] == size)
        if number := decimal_numbers(ranges, size):
            alternatives.append(rf"{number}\s*(?:{names})")
    return rf"(?:{'[-+]' if form['x-signed'] else '[+]'}\s*)?(?:{'|'.join(alternatives)})"


def _numbers(forms: Sequence[Schema]) -> tuple[list[str], Schema]:
    """Return the type of number that an editor may see, if any, and the limits on it."""
    texts = [form for form in forms if _may_look_like_a_number(form)]
    has_any_number = any("maximum" not in form for form in texts)
    integers = [_ranges(form) for form in forms if form.get("type") == "integer"]
    if None in integers or (has_any_number and not integers):
        return ["number" if has_any_number else "integer"], {}
    ranges = [values for limited in integers for values in limited or ()]
    ranges += (range(form["maximum"] + 1) for form in texts if "maximum" in form)
    words = (str(word) for form in forms for word in form.get("enum", ()))
    ranges += (range(int(word), int(word) + 1) for word in words if word.isdigit())
    if not ranges:
        return [], {}
    low, high = min(values[0] for values in ranges), max(values[-1] for values in ranges)
    limits: dict[str, Any] = {"minimum": low, "maximum": high}
    if all(len(values) == 1 for values in ranges) and len(ranges) <= high - low:
        limits = {"enum": sorted(values[0] for values in ranges)}
    if has_any_number or "enum" in limits:
        limits = {"if": {"type": "integer"}, "then": limits}
    return ["number" if has_any_number else "integer"], limits


def _may_look_like_a_number(form: Schema) -> bool:
    is_text = "x-alphabet" in form or ("x-form" in form and "enum" not in form)
    return is_text and form.get("type") != "string"


def _portable(pattern: str) -> str:
    """Make a lower-case pattern match any case, in both Python and JavaScript."""

    def rewritten(token: re.Match[str]) -> str:
        text = token[0]
        if text.startswith("\\"):
            return text[1] if text[1] in " #&~-" else text  # JavaScript refuses these escapes
        if not text.startswith("["):
            return f"[{text}{text.upper()}]"
        capitals = "".join(re.findall(r"(?<!\\)[a-z](?:-[a-z])?", text)).upper()
        text = re.sub(r"\\([ #&~])", r"\1", text)
        return re.sub(r"[a-z](?<!\\.)", lambda letter: capitals + letter[0], text, count=1)

    return re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]|[a-z]", rewritten, pattern)
