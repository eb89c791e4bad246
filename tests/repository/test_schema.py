"""The schemas, on site files as an editor reads them."""

import textwrap
from typing import Annotated

import pytest
import yaml
from jsonschema import Draft7Validator
from pydantic import BeforeValidator

from promsmith.families.registry import TYPES
from promsmith.memory.codecs import Count
from promsmith.repository.model_schema import section_schema
from promsmith.source.scalars import Many, Number, Scalar, Whole
from promsmith.source.sections import Section
from promsmith.units import Choice
from tests.families.test_conformance import examples
from tests.repository.editor import errors, validators
from tests.repository.mistakes import FAULTY_DEVICES, FAULTY_SITES, VALID_DEVICES
from tests.samples import RADIO, TERMINAL, WHOLE, changed, fleet
from tests.support import ROOT, site_of

EXAMPLES = sorted([*ROOT.glob("sites/*/*.yaml"), *ROOT.glob("compiler/**/starter/site.yaml")])


def is_refused(folder, text):
    return any(finding.severity == "error" for finding in folder.findings(text))


@pytest.mark.parametrize("name", ["site", *TYPES])
def test_each_is_a_schema(name):
    schema = validators()[name].schema
    Draft7Validator.check_schema(schema)
    assert all(setting["description"] for setting in schema["properties"].values())


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_example_names_the_schema_and_fits_it(path):
    text = path.read_text()
    assert text.startswith("# yaml-language-server: $schema=../../schemas/site.schema.json\n")
    assert errors(text) == []


def test_the_sites_of_earlier_releases_fit():
    sites = [*ROOT.glob("tests/stored/*/site.yaml"), *ROOT.glob("tests/stored/allow/*.yaml")]
    assert {path.name: errors(path.read_text()) for path in sites} == {
        path.name: [] for path in sites
    }


def test_the_examples_fit_in_an_editor_that_reads_yaml_1_1():
    for path in EXAMPLES:
        text = yaml.safe_dump(yaml.safe_load(path.read_text()))
        assert errors(text) == []


@pytest.mark.parametrize("device_type", TYPES)
def test_every_setting_fits_its_types_schema(device_type):
    for text in examples(device_type).COMPLETE[device_type]:
        assert errors(text, device_type) == []


def test_the_sites_are_valid_before_the_mistakes_are_added(folder):
    for text in (WHOLE, *(site_of(unit=device) for device in VALID_DEVICES)):
        assert not is_refused(folder, text)
        assert errors(text) == []


@pytest.mark.parametrize("mistake", FAULTY_SITES)
def test_an_editor_refuses_a_wrong_value_as_check_does(folder, mistake):
    assert is_refused(folder, FAULTY_SITES[mistake])
    assert "repeated-key" not in folder.rules(FAULTY_SITES[mistake])
    assert errors(FAULTY_SITES[mistake])


@pytest.mark.parametrize("mistake", FAULTY_DEVICES)
def test_a_template_is_as_strict_as_a_device_even_if_nothing_extends_it(mistake):
    template = textwrap.indent(FAULTY_DEVICES[mistake], "    ")
    assert errors(f"templates:\n  unused:\n{template}")
    if "alcatel421" not in template:
        without_type = template.partition("\n")[2]
        assert errors(f"templates:\n  unused:\n{without_type}")


def test_a_device_that_inherits_its_type_has_the_keys_of_one_type():
    assert errors(fleet(1)) == []
    assert errors(changed(fleet(1), "id:", "colour:"))
    assert errors(changed(fleet(1), "id:", "erase: none, id:"))


@pytest.mark.parametrize(
    "text",
    [
        changed(fleet(1), "extends: mobile", "Extends: mobile"),
        changed(fleet(1), "type: alcatel420", "TYPE: Alcatel420"),
        changed(fleet(1), "id:", "channels: {999: null}, colour: null, id:"),
        changed(fleet(1), "id:", "access_key: !env KEY, id:"),
        changed(fleet(1), "DISPATCH", "12E45"),
        changed(changed(fleet(1), "{tx:", "{name: 456.01, tx:"), "channel: 1", "channel: 456.01"),
        site_of(van=changed(RADIO, "-21.4", "\N{MINUS SIGN}21,4")),
        site_of(paging=f"{TERMINAL}alarms:\n  1:\n    pager: 2\n    low: |\n      {'A' * 40}"),
    ],
)
def test_an_editor_accepts_an_unusual_spelling_as_check_does(folder, text):
    assert not is_refused(folder, text)
    assert errors(text) == []


def test_a_fault_that_spans_settings_is_left_to_check(folder):
    off_raster = changed(WHOLE, "456.0125 MHz", "456.0126 MHz")
    assert is_refused(folder, off_raster)
    assert errors(off_raster) == []


def test_a_table_is_a_path_alone_or_with_its_options():
    site = "format: 1\ndevices: {paging: {type: people-finder, pagers: TABLE}}\n"
    options = "{from: a.xlsx, sheet: Bleeps, columns: {number: No.}, ignore: others, defaults: {}}"
    for table in ("a.xlsx", "{FROM: a.csv}", options):
        assert errors(changed(site, "TABLE", table)) == []
    assert errors(changed(site, "TABLE", "{from: a.xlsx, tab: Bleeps}"))
    assert errors(changed(site, "TABLE", "{sheet: Bleeps}"))


def test_defaults_are_as_the_manuals_give_them():
    timers = validators()["mrs3000"].schema["properties"]["timers"]["properties"]
    assert timers["max_conv_time"]["default"] == "5 min"
    ports = validators()["people-finder"].schema["properties"]["serial"]["else"]
    (port,) = ports["patternProperties"].values()
    assert port["properties"]["baud"]["default"] == 9600


def test_a_reader_or_codec_without_a_schema_of_its_own_accepts_anything():
    class Reader(Scalar):
        parse = describe = str

    class Roman(Number):
        parse = str

    class Colour(Choice):
        RED = "red"
        parse = classmethod(str)

    class Wider(Count):
        to_code = int

    class Settings(Section):
        plain: Annotated[str, Reader()]
        inherited: Annotated[int, Roman(1, 3)]
        choice: Colour
        prepared: Annotated[int, Number(1, 3), BeforeValidator(len)]
        several: Many[Annotated[str, Reader()]]
        keys: dict[Annotated[str, Reader()], bool]
        coded: Annotated[Whole, Wider(1, 3)]
        limited: Annotated[Whole, Count(1, 3)]

    validator = Draft7Validator(section_schema(Settings))
    texts = dict.fromkeys(("plain", "inherited", "choice", "prepared", "several"), "XIV")
    assert validator.is_valid(texts | {"keys": {"XIV": True}, "coded": 14, "limited": 3})
    assert not validator.is_valid({"limited": 14})
