"""A schema never rejects what `check` accepts, in any spelling."""

import json
import re
from contextlib import suppress
from decimal import Decimal
from functools import cache
from types import SimpleNamespace

import pytest
import yaml
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from promsmith.diagnostics import InputError, Location, SourceFile, dotted
from promsmith.families.alcatel420.settings.channels import ChannelChoice
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.paging.two_tone import Capcode
from promsmith.memory.codecs import Code, Codec, UndocumentedError
from promsmith.repository.number_patterns import decimal_numbers, whole_numbers
from promsmith.signals.pocsag import HIGHEST_CAPCODE
from promsmith.site.settings import SiteSettings
from promsmith.source.nodes import Text
from promsmith.source.scalars import SPLITTERS, spell
from promsmith.source.secrets import Confidential, Environment
from promsmith.source.sections import Shorthand, declarations, every_setting, shape_of
from tests.families.test_conformance import examples
from tests.repository.editor import errors, unquoted, validators
from tests.support import site_of

UNITS = [
    {"MHz": 10**6, "kHz": 1000, "Hz": 1},
    {"h": 3_600_000, "min": 60_000, "mins": 60_000, "s": 1000, "sec": 1000, "ms": 1, "msec": 1},
]
ODD_TEXTS = [
    *"0 1 2 5 9 10 15 16 99 255 256 999 1000 65535 2097151 00000 99999 12E45 0x123 1e3 1.5".split(),
    *"-1 -0 +1 yes no on off true false y n t f none auto A12 b * # G 12xx5 call_et P1".split(),
    *("", "0 Hz", "1.5 %", "100%", "12 dB", "6553.5 Hz", "1.1 s (0x8B)", "2;3", "1,5 s 3 s"),
    *("0 wait 08-pause (2) 1", "quickcall2 r", "1 2 3 4 5 6 7 8 9 10", "4 5 1000", "Dr Å, 2"),
]


def in_other_units(text):
    if found := re.fullmatch(r"(-?[0-9.]+) ?([A-Za-z]+)", text):
        for units in (units for units in UNITS if found[2] in units):
            for unit, size in units.items():
                yield f"{Decimal(found[1]) * units[found[2]] / size:f} {unit}"


def respellings(text):
    """Ways of writing a text that may mean the same. The setting's reader decides."""
    found = [text, text.upper(), text.lower(), text.title(), f" {text} ", f"{text}\n", f"+{text}"]
    found += [f"0{text}", f"000{text}", re.sub(r"(\.[0-9]+)", r"\g<1>00", text)]
    changes = [("-", " "), ("-", ""), ("-", "_"), ("-", "\N{EN DASH}"), ("_", "-"), (".", ",")]
    changes += [(" ", ""), (" ", "  "), (" ", "\N{NO-BREAK SPACE}"), ("x", "E"), (", ", "/")]
    found += [text.replace(old, new) for old, new in changes]
    found += [re.sub("(?<=[a-z])(?=[0-9])", " ", text), *in_other_units(text)]
    if re.fullmatch("[0-9]+|0x[0-9a-fA-F]+", text):
        number = int(text, 16 if "x" in text else 10)
        found += [str(number), hex(number), f"0X{number:04X}"]
    booleans = {"true yes": "true on y t 1", "false no": "false off n f 0"}
    found += (word for key in booleans if text in key.split() for word in booleans[key].split())
    return list(dict.fromkeys(found))


@cache
def reader_of(setting_key, section):
    setting = declarations(section)[setting_key]
    return TypeAdapter(section.model_fields[setting.name].rebuild_annotation())


def read(shape, text):
    """The value of a single text, or None if it is refused."""
    with suppress(ValueError):
        if shape.reader:
            return shape.reader.parse(text)
        return TypeAdapter(bool).validate_python(text) if shape.type is bool else text
    return None


def written(text, random):
    can_be_plain = re.fullmatch(r"[\w+-](?:[\w .+()/-]*[\w)])?", text) and text != "-"
    return text if can_be_plain and random.random() < 0.7 else json.dumps(text)


def respelt(node, shape, random):
    """The YAML of a node, with each key and value in some other spelling."""
    if isinstance(node, dict):
        pairs = [
            (respelt(key, shape.key, random), respelt(item, shape.item, random))
            if shape.key
            else (key, respelt(item, declarations(shape.type)[key].shape, random))
            for key, item in node.items()
        ]
        return "{" + ", ".join(f"{key}: {item}" for key, item in pairs) + "}"
    if isinstance(node, list):
        is_split = any(splitter in shape.markers for splitter in SPLITTERS)
        if is_split and all(isinstance(item, str) for item in node) and random.random() < 0.5:
            return written(random.choice(["; ", ", ", ";"]).join(node), random)
        item_shape = shape.item or shape_of(str)
        return "[" + ", ".join(respelt(item, item_shape, random) for item in node) + "]"
    if shorthand := shape.marker(Shorthand):
        shape = declarations(shape.type)[shorthand.keys[0]].shape
    value = read(shape, node) if shape.kind == "value" else None
    same = [text for text in respellings(node) if value is not None and read(shape, text) == value]
    return written(random.choice(same or [node]), random)


@pytest.mark.parametrize("device_type", TYPES)
@settings(max_examples=15, phases=[Phase.generate])
@given(data=st.data(), random=st.randoms(use_true_random=True))
def test_a_device_that_check_accepts_fits_in_any_spelling(folder, device_type, data, random):
    known = examples(device_type)
    text = data.draw(st.sampled_from(known.COMPLETE[device_type]) | known.GENERATED[device_type])
    device = yaml.load(text, yaml.BaseLoader)
    del device["type"]
    settings_text = respelt(device, shape_of(family_of(device_type).settings), random)
    site = f"{site_of(unit='extends: [kind, rest]')}templates:\n"
    site += f"  kind: {{type: {device_type}}}\n  rest: {settings_text}\n"
    folder.compile(site)
    assert errors(site) == []
    assert errors(settings_text, device_type) == []


def scalars_in(node):
    if isinstance(node, str):
        return [node]
    children = [*node, *node.values()] if isinstance(node, dict) else node
    return [text for child in children for text in scalars_in(child)]


@cache
def common_texts():
    complete = (text for name in TYPES for text in examples(name).COMPLETE[name])
    found = scalars_in([yaml.load(text, yaml.BaseLoader) for text in complete])
    return list(dict.fromkeys([*ODD_TEXTS, *found]))


def codecs_of(shape):
    markers = (getattr(marker, "codec", marker) for marker in shape.markers)
    return [marker for marker in markers if isinstance(marker, Codec)]


def stored_texts(shape):
    """Every value that a byte can store, and those at the ends of a longer range."""
    for codec in codecs_of(shape):
        for code in [*range(256), 65_535] if isinstance(codec, Code) else ():
            with suppress(UndocumentedError, InputError):
                yield spell(codec.from_code(code))


def is_channel_name(setting, text):
    return setting.shape.marker(ChannelChoice) and not isinstance(read(setting.shape, text), int)


def is_accepted(setting, text):
    """Whether a setting's reader and codec take a text. `check` may refuse more, and never less."""
    context = SimpleNamespace(environment=Environment(), warnings=[])
    node = Text(text.rstrip("\n"), Location(SourceFile("site.yaml", [])))
    try:
        value = reader_of(setting.key, setting.section).validate_python(node, context=context)
    except ValueError:
        return False
    if setting.shape.innermost.marker(Capcode):
        capcodes = value if isinstance(value, list) else [value]
        return all(int(capcode.lstrip("A")) <= HIGHEST_CAPCODE for capcode in capcodes)
    if is_channel_name(setting, text):
        return True  # it becomes a number before it is encoded
    return fits(value, setting.shape)


def fits(value, shape):
    if shape.item and not all(fits(item, shape.item) for item in value):
        return False
    for codec in codecs_of(shape):
        with suppress(InputError):
            (codec.to_code if isinstance(codec, Code) else codec.encode)(value)
            return True
    return not codecs_of(shape)


def schema_at(schema, path):
    for step in path:
        schema = schema.get("else", schema)
        if step != "N":
            schema = schema["properties"][step]
        elif "items" in schema:
            schema = schema["items"]
        else:
            schema = (
                next(iter(schema.get("patternProperties", {}).values()), None)
                or (schema["additionalProperties"])
            )
    return schema


def settings_with_schemas(name):
    """Each setting that accepts a single text. Of equivalent settings, only the first."""
    validator, seen = validators()[name], []
    for path, setting in every_setting(
        SiteSettings if name == "site" else family_of(name).settings
    ):
        if setting.shape.innermost.kind == "value" and setting.shape.kind != "table":
            schema = schema_at(validator.schema, path)
            rules = {key: schema[key] for key in schema.keys() - {"description", "default"}}
            if (likeness := (rules, setting.shape.innermost.reader)) not in seen:
                seen.append(likeness)
                yield dotted(path), setting, validator.evolve(schema=schema)


@pytest.mark.parametrize("name", ["site", *TYPES])
def test_each_setting_fits_in_every_spelling_that_its_reader_and_codec_take(name):
    rejected = []
    for key, setting, validator in settings_with_schemas(name):
        texts = dict.fromkeys([*common_texts(), *stored_texts(setting.shape.innermost)])
        taken = [text for text in texts if is_accepted(setting, text)]
        taken = taken[:: len(taken) // 12 + 1] + taken[-1:]
        texts |= dict.fromkeys(new for text in taken for new in respellings(text))
        for text in texts:
            if is_accepted(setting, text):
                # The one exception, which docs/schemas.md names: such a name may need quotes.
                seen_as = [text] if is_channel_name(setting, text) else [text, unquoted(text)]
                rejected += [(key, value) for value in seen_as if not validator.is_valid(value)]
    assert rejected == []


@pytest.mark.parametrize("name", ["site", *TYPES])
def test_the_schema_refuses_a_random_word_wherever_check_does(name):
    """A new reader fails this until it has a hook. For a secret, any word may be a variable."""
    lax = [
        key
        for key, setting, validator in settings_with_schemas(name)
        if not is_accepted(setting, "banana") and not setting.shape.marker(Confidential)
        if validator.is_valid("banana")
    ]
    assert lax == []


RANGES = st.lists(
    st.builds(
        lambda start, count, step: range(start, start + count * step, step),
        st.integers(0, 3000),
        st.integers(1, 120),
        st.sampled_from([1, 3, 10, 50, 1000, 30_000]),
    ),
    min_size=1,
    max_size=3,
)


@settings(max_examples=60)
@given(RANGES, st.sampled_from([1, 10, 1000, 60_000, 3_600_000]))
def test_a_pattern_matches_the_numbers_in_its_ranges_and_no_others(ranges, unit):
    members = {value for values in ranges for value in values}
    nearby = {abs(value + distance) for value in members for distance in (-9, -1, 0, 1, 9)}
    for value in nearby:
        assert bool(re.fullmatch(whole_numbers(ranges), f"0{value}")) == (value in members)
        assert bool(re.fullmatch(whole_numbers(ranges, 16), f"{value:x}")) == (value in members)
    pattern = decimal_numbers(ranges, unit)
    for value in nearby:
        number = Decimal(value) / unit
        is_exact = len(str(number)) < 20
        assert bool(re.fullmatch(pattern, f"{number:f}")) == (value in members and is_exact)
