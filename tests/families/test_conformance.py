"""What every registered family must pass.

Each family's folder here has an `examples.py`. For each of its types, that gives
`GENERATED[type]`, a strategy for the YAML of a valid device, and `COMPLETE[type]`, a list of
such texts that together state every setting, but for those that `UNSTATED[type]` lists.
`WITHOUT_ENTRY[type]` has the top-level keys that only steer the compiler.
"""

import re
from collections import Counter
from contextlib import suppress
from importlib import import_module

import pytest
from hypothesis import given
from hypothesis import strategies as st

from promsmith.diagnostics import dotted
from promsmith.families.commandplus.settings import OnSheet
from promsmith.families.peoplefinder.settings.columns import Column
from promsmith.families.registry import TYPES, family_of
from promsmith.kit.allowances import Allowance
from promsmith.kit.image.bindings import bind, slots
from promsmith.kit.image.storage import When
from promsmith.memory.codecs import Code, UndocumentedError
from promsmith.source.files import File
from promsmith.source.secrets import Environment
from promsmith.source.sections import Section, declarations, every_setting
from promsmith.source.validation import validate
from promsmith.source.yaml_writer import plain, to_yaml
from tests.support import site_of

pytestmark = pytest.mark.parametrize("device_type", TYPES)


def examples(device_type):
    folder = type(family_of(device_type)).__module__.split(".")[-2]
    return import_module(f"tests.families.{folder}.examples")


def sections_of(device_type):
    root = family_of(device_type).settings
    shapes = (setting.shape.innermost for _, setting in every_setting(root))
    return {root, *(shape.type for shape in shapes if shape.kind == "section")}


def stated_paths(value):
    if isinstance(value, Section):
        for key, setting in declarations(type(value)).items():
            if value.states(setting.name):
                yield (type(value), key)
                yield from stated_paths(getattr(value, setting.name))
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from stated_paths(item)


def check_round_trip(folder, text):
    """Compiling compares the decoded image with the source. This checks the other direction."""
    device = folder.compile(site_of(unit=text)).devices["unit"]
    family = device.family
    dumps = [
        File(f"unit{output.suffix}", output.data)
        for output in family.outputs(device)
        if not output.provisional
    ]
    dumps = [dump for dump in dumps if not dump.name.endswith((".hex", ".s19"))]
    if dumps:
        names = [folder.write(f"dumps/{name}", data) for name, data in dumps]
        given = ("--set", f"step={device.decoded.step}") if hasattr(device.decoded, "step") else ()
        imported = folder.run(
            "import",
            *names,
            "--type",
            device.type,
            "--name",
            "unit",
            "--out",
            "again",
            "--force",
            *given,
        )
        assert imported.code == 0, imported.err
        rebuilt = folder.build(site="again")
        assert [rebuilt[name] for name, _ in dumps] == [data for _, data in dumps]
    else:
        written = to_yaml({"type": device.type, **plain(device.decoded)})
        again = folder.compile(site_of(unit=written)).devices["unit"]
        assert family.pieces(again) == family.pieces(device)


@given(data=st.data())
def test_generated_settings_survive_both_directions(folder, device_type, data):
    check_round_trip(folder, data.draw(examples(device_type).GENERATED[device_type]))


def test_the_complete_examples_survive_both_directions(folder, device_type):
    for text in examples(device_type).COMPLETE[device_type]:
        check_round_trip(folder, text)


def test_every_setting_is_described(device_type):
    settings = every_setting(family_of(device_type).settings)
    assert [dotted(path) for path, setting in settings if len(setting.description) < 4] == []


def claims_of(section):
    """Yield the storage that the settings use in each layout: bits, fields or sheet columns."""
    settings = declarations(section).values()
    markers = [(setting.name, marker) for setting in settings for marker in setting.shape.markers]
    layouts = {
        layout for _, marker in markers if isinstance(marker, When) for layout in marker.layouts
    }
    for layout in layouts or {None}:
        yield [
            (address, bit)
            for slot in slots(bind(section, ("item", 1), 0, layout))
            for address in slot.place.addresses
            for bit in range(8)
            if slot.place.mask >> bit & 1
        ]
    columns = [marker for _, marker in markers if isinstance(marker, Column)]
    fields = [(type(column.number), column.number) for column in columns if not column.is_shared]
    yield fields + list(
        {(type(column.number), column.number) for column in columns if column.is_shared}
    )
    yield [marker.column for _, marker in markers if isinstance(marker, OnSheet)]


def test_no_two_settings_share_a_place(device_type):
    claims = [
        claim for section in sections_of(device_type) for claim in claims_of(section) if claim
    ]
    assert claims or device_type == "repeater"  # which is set by hand, and has no memory
    for taken in claims:
        assert [place for place, count in Counter(taken).items() if count > 1] == []


def test_every_known_code_encodes_back_to_itself(device_type):
    settings = every_setting(family_of(device_type).settings)
    codecs = {dotted(path): setting.shape.innermost.marker(Code) for path, setting in settings}
    if not any(codecs.values()):
        pytest.skip("this family stores no setting as a code")
    for key, codec in codecs.items():
        known = {}
        for code in range(256) if codec else ():
            with suppress(UndocumentedError):
                known[code] = codec.from_code(code)
        assert [codec.to_code(value) for value in known.values()] == list(known), key


def test_the_complete_examples_give_every_setting(folder, device_type):
    family, stated = family_of(device_type), set()
    for text in examples(device_type).COMPLETE[device_type]:
        scope = folder.compile(site_of(unit=text)).devices["unit"].scope
        stated |= set(
            stated_paths(validate(family.settings, scope.origin, scope.log, Environment()).settings)
        )
    missing = {
        dotted(path)
        for path, setting in every_setting(family.settings)
        if (setting.section, setting.key) not in stated and setting.section is not Allowance
    }
    assert missing == set(examples(device_type).UNSTATED[device_type])


def test_the_report_shows_every_setting_within_80_columns(folder, device_type):
    for text in examples(device_type).COMPLETE[device_type]:
        report = folder.build(site_of(unit=text))["unit.prt"].decode()
        device = folder.compile(site_of(unit=text)).devices["unit"]
        words = set(re.findall(r"\w+", report))
        for entry in device.family.entries(device):
            # A radio's report leaves out these features unless the site switches them on.
            feature = entry.path[0]
            is_off = feature in ("group_call", "diva", "second_standard") and feature not in text
            if entry.value not in ("yes", "no", "off") and not is_off:
                assert set(re.findall(r"\w+", entry.value)) <= words, entry
        assert max(map(len, report.splitlines())) <= 80


def test_every_setting_that_is_stored_has_an_entry(folder, device_type):
    """`diff` and `explain` see only entries."""
    for text in examples(device_type).COMPLETE[device_type]:
        device = folder.compile(site_of(unit=text)).devices["unit"]
        listed = {entry.path[0] for entry in device.family.entries(device)}
        held = {key for key, value in plain(device.decoded).items() if value not in ("", [], {})}
        assert held - listed <= set(examples(device_type).WITHOUT_ENTRY[device_type])
