"""The published layouts are enough to read a build's files, and describe all that it writes."""

import ast
import csv
import json
import re
from functools import cache
from pathlib import Path

import bincopy
import pytest
import yaml
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from promsmith.families.registry import family_of
from promsmith.kit.image.storage import NotStored
from promsmith.kit.published import as_json
from promsmith.memory.places import bits
from promsmith.site.api import site_for_review
from promsmith.source.sections import declaration_at, every_setting
from promsmith.source.yaml_writer import to_yaml
from tests.families.test_conformance import examples
from tests.layouts import reader
from tests.support import HOSPITAL, ROOT, site_of

TYPES = ("alcatel420", "mrs3000", "people-finder", "page-center")
each_type = pytest.mark.parametrize("device_type", TYPES)


@cache
def layout_of(device_type):
    return json.loads((ROOT / "schemas" / "layouts" / f"{device_type}.json").read_text())


def reading_of(device_type, name, files, unstored=None):
    layout = layout_of(device_type)
    if device_type == "alcatel420":
        cells = reader.cells_of_prom(files[f"{name}.bin"])
    elif device_type == "mrs3000":
        named = (
            (re.fullmatch(rf"{name}\.(\w+)\.rows", file), data) for file, data in files.items()
        )
        cells = reader.cells_of_rows({found[1]: data for found, data in named if found})
    else:
        cells = reader.cells_of_records(layout, files[f"{name}.db1"])
    return reader.Reading(layout, cells, unstored)


def flat(tree, prefix=""):
    """Each single value in a tree, by its dotted key."""
    if not isinstance(tree, dict | list):
        return {prefix[:-1]: comparable(tree)}
    pairs = tree.items() if isinstance(tree, dict) else enumerate(tree)
    return {k: v for key, item in pairs for k, v in flat(item, f"{prefix}{key}.").items()}


def comparable(value):
    text = {"True": "yes", "False": "no"}.get(str(value), str(value))
    is_quantity = re.fullmatch("-?[0-9.]+ ([kM]?Hz|m?s|min|dB)", text)
    return reader.quantity(text) if is_quantity else text.replace(" ", "")


def hospital(file):
    return yaml.load((HOSPITAL / file).read_text(), yaml.BaseLoader)


@pytest.fixture
def built(folder):
    return folder.build(site=HOSPITAL)


def missing(expected, reading):
    """The expected values that the reader has not found, each with what it found instead."""
    found = flat(reading.values)
    return {
        key: (value, found.get(key))
        for key, value in flat(expected).items()
        if found.get(key) != value
    }


def without(tree, *keys):
    if isinstance(tree, list):
        return [without(item, *keys) for item in tree]
    if isinstance(tree, dict):
        return {key: without(item, *keys) for key, item in tree.items() if key not in keys}
    return tree


def test_the_reader_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(reader.__file__).read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    }
    assert modules == {"re", "decimal"}


def test_the_reader_finds_the_values_of_the_hospitals_radios(built):
    site = hospital("radios.yaml")
    mobile = site["templates"]["mobile"]
    unstored = {key: mobile[key] for key in ("step", "rx_offset")}
    for name, device in site["devices"].items():
        reading = reading_of("alcatel420", name, built, unstored)
        own = site["templates"][device["extends"]]
        for layer in (mobile, own, device):
            stated = without(layer, "type", "extends", "comment", "band", "channels")
            assert missing(stated, reading) == {}
        scene = "457.525 MHz" if name.startswith("ambulance") else "forbidden"
        channels = {1: mobile["channels"]["1"], 2: {"tx": scene, "rx": scene}}
        assert missing({"channels": channels}, reading) == {}


def test_the_reader_finds_the_values_of_the_hospitals_base(built):
    reading = reading_of("mrs3000", "base", built)
    stated = hospital("base.yaml")["devices"]["base"]
    stated = without(stated, "type", "comment", "line_panel", "name", "model", "rx", "tx")
    kinds = ["telephone", "normal", "multiline"]  # a .rows file sorts by function and address
    stated["calls"].sort(key=lambda call: (kinds.index(call["kind"]), call["address"]))
    stated["channels"]["1"] |= {"rx_pattern": 0xFE, "tx_pattern": 0xFE}
    telegrams = stated.get("transmit_telegrams", {})
    telegrams |= {
        name: {"tones": tones} for name, tones in telegrams.items() if isinstance(tones, str)
    }
    assert missing(stated, reading) == {}


def test_the_reader_finds_the_values_of_the_hospitals_terminal(built):
    reading = reading_of("people-finder", "paging", built)
    groups = without(hospital("paging.yaml")["devices"]["paging"]["groups"], "name")
    pagers = {}
    for row in csv.DictReader((HOSPITAL / "pagers.csv").read_text().splitlines()):
        pager = {
            key: row[key] for key in ("format", "function", "active", "alert_time") if row[key]
        }
        pager |= {key: re.findall(r"[0-9.]+ \w+", row[key]) for key in ("tones", "durations")}
        if row["capcode"] and not row["plan"]:
            pager["capcode"] = int(row["capcode"])
        pagers[row["number"]] = pager
    assert missing({"groups": groups, "pagers": pagers}, reading) == {}
    assert {key.split(".")[1] for key in reading.values if key.startswith("pagers.")} == {*pagers}


def undescribed(device, files):
    """What a build has written and no field explains."""
    unstored = {key: str(getattr(device.decoded, key, "")) for key in ("step", "rx_offset")}
    reading = reading_of(device.type, device.name, files, unstored)
    written = set(reading.cells)
    if device.type == "alcatel420":
        # A bit that is 1 may be erased or written. Only the compiler's image knows which.
        touched = ((at, n) for at in device.memory.addresses() for n in range(8))
        written = {cell for cell, bit in reading.cells.items() if not bit}
        written |= {cell for cell in touched if device.memory.writers(bits(*cell))}
    return reading, sorted(map(str, written - reading.described))


def test_all_that_the_hospitals_build_writes_is_described(built):
    for device in site_for_review(HOSPITAL).devices.values():
        if device.type in TYPES:
            assert undescribed(device, built)[1] == []


def test_a_layout_without_one_of_its_fields_is_found_out(built):
    layout = layout_of("people-finder")
    fields = [field for field in layout["fields"] if field["key"] != "groups.N.spare"]
    cells = reader.cells_of_records(layout, built["paging.db1"])
    assert cells.keys() - reader.Reading(layout | {"fields": fields}, cells).described


# These steer the compiler, or follow from another field. `raw` writes where the site tells it to.
WITHOUT_A_FIELD = {
    *("raw", "raw_calls", "field_count", "band", "prescaler", "lowest_frequency"),
    *("plan", "same_tone", "diagonal_tone", "pager_record"),
}


def has_field(section, path):
    shapes = (declaration_at(section, path[: n + 1])[0] for n in range(len(path)))
    return WITHOUT_A_FIELD.isdisjoint(path) and not any(shape.marker(NotStored) for shape in shapes)


def stored_values(section):
    """The compiler's own decoding of an image, by dotted key."""

    def tree(value):
        if hasattr(value, "model_fields_set"):
            return {key: tree(item) for key, item in vars(value).items() if value.states(key)}
        if isinstance(value, dict):
            return {as_json(key): tree(item) for key, item in value.items()}
        return list(map(tree, value)) if isinstance(value, list) else as_json(value)

    values = tree(section)
    if calls := values.get("calls"):
        order = layout_of("mrs3000")["fields"]
        codes = next(field["coding"]["codes"] for field in order if field["key"] == "calls.N.kind")
        kinds = list(codes.values())
        calls.sort(key=lambda call: (kinds.index(call["kind"]), call["address"]))
    for pager in values.get("pagers", {}).values():
        if pager.get("plan"):
            del pager["capcode"]  # the record holds its tones
    return {
        key: value
        for key, value in flat(values).items()
        if value != "None" and has_field(type(section), tuple(key.split(".")))
    }


def without_raw(stated):
    """Leave out what `raw` writes. In a terminal, the whole record that has it goes."""

    def sound_records(tree):
        if not isinstance(tree, dict):
            return tree
        records = (
            (key, item)
            for key, item in tree.items()
            if not isinstance(item, dict) or "raw" not in item
        )
        return {key: sound_records(record) for key, record in records}

    is_terminal = stated["type"] in ("people-finder", "page-center")
    return without(sound_records(stated) if is_terminal else stated, "raw", "raw_calls")


def check_device(folder, text):
    stated = without_raw(yaml.load(text, yaml.BaseLoader))
    site = site_of(unit=to_yaml(stated)).replace("format: 1", "format: 2")
    device = folder.compile(site).devices["unit"]
    files = {f"unit{output.suffix}": output.data for output in device.family.outputs(device)}
    reading, left_over = undescribed(device, files)
    assert left_over == []
    found, expected = flat(reading.values), stored_values(device.decoded)
    if stated.get("unlisted") == "keep" and not stated.get("calls"):  # area 4 is then not written
        expected = {key: value for key, value in expected.items() if "call_table" not in key}
    assert {key: found.get(key) for key in expected} == expected


@each_type
def test_every_setting_is_described_and_read_as_the_compiler_reads_it(folder, device_type):
    for text in examples(device_type).COMPLETE[device_type]:
        check_device(folder, text)


@each_type
@settings(max_examples=12, phases=[Phase.generate])
@given(data=st.data())
def test_generated_devices_are_described_and_read_too(folder, device_type, data):
    check_device(folder, data.draw(examples(device_type).GENERATED[device_type]))


@each_type
def test_every_stored_setting_has_a_field(device_type):
    section = family_of(device_type).settings
    keys = [f"{field['key']}." for field in layout_of(device_type)["fields"]]
    keys += [
        f"{key}{part}."
        for key in keys
        if key == "routes.N."
        for part in ("channel", "repeater_start")
    ]
    absent = {
        ".".join(path)
        for path, _ in every_setting(section)
        if has_field(section, path)
        and not any(key.startswith(f"{'.'.join(path)}.") for key in keys)
    }
    only_on_a_people_finder = {
        *("call_sign", "pagers.N.alert_time", "version.language", "mode.rings"),
        *(f"radio.{key}" for key in ("switch_time", "cpu_wait_states", "data_delay", "power_word")),
    }
    assert absent == (only_on_a_people_finder if device_type == "page-center" else set())


def test_the_bases_s_records_are_described_and_hold_its_rows(built):
    chips = {
        name: chip for chip in layout_of("mrs3000")["memory"]["chips"] for name in chip["names"]
    }
    names = [name for name in chips if f"base.{name}.s19" in built]
    assert len(names) == 5
    for name in names:
        image = bincopy.BinFile()
        image.add_srec(built[f"base.{name}.s19"].decode())
        data = {
            at: byte for part in image.segments for at, byte in enumerate(part.data, part.address)
        }
        rows, calls, addresses = reader.chip_contents(chips[name], data)
        assert data.keys() <= addresses
        text = built[f"base.{name}.rows"]
        cells = reader.cells_of_rows({name: text})
        assert {
            cell[1:]: code for cell, code in cells.items() if cell[0] == name
        }.items() <= rows.items()
        assert calls == [line for line in text.decode().splitlines() if line.startswith("4 ")]


def field_of(device_type, key):
    return next(field for field in layout_of(device_type)["fields"] if field["key"] == key)


def test_places_codes_and_defaults_are_as_the_manuals_give_them():
    standard = field_of("alcatel420", "tone_system")
    assert standard["place"] == {"address": 0x464, "length": 1, "bits": [3, 1]}
    assert (standard["coding"]["codes"]["1"], standard["evidence"]) == ("ccir", "inferred")
    assert field_of("alcatel420", "talons.N")["defaults"]["0"] == 0x782F
    timer = field_of("mrs3000", "timers.max_conv_time")
    assert timer["place"] == {"area": 2, "tab": 25, "row": 1, "length": 1}
    assert (timer["default"], timer["evidence"]) == ("5 min", "documented")
    assert layout_of("mrs3000")["codings"][timer["coding"]]["codes"][str(0x9E)] == "5 min"
    patch = field_of("people-finder", "mode.autopatch_time")
    assert (patch["place"], patch["evidence"]) == ({"record": "MODE", "field": 5}, "inferred")


@each_type
def test_the_manual_explains_every_word_of_the_shape(device_type):
    def words(node):
        if isinstance(node, list):
            return {word for item in node for word in words(item)}
        if not isinstance(node, dict):
            return set()
        inner = [item for key, item in node.items() if key not in ("codes", "special", "defaults")]
        return {*node, *words(inner), *(node[key] for key in ("kind", "by") if key in node)}

    layout = layout_of(device_type)
    assert (layout["format"], layout["type"]) == (1, device_type)
    page = (ROOT / "docs" / "schemas.md").read_text()
    used = words(layout | {"codings": list(layout["codings"].values())})
    assert {word for word in used if f"`{word}`" not in page} == set()
