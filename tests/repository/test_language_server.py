"""The site schema in the real yaml-language-server, from npm. These skip where it is missing."""

import shutil

import pytest

from promsmith.families.registry import TYPES
from promsmith.repository.schema import schemas
from tests.families.test_conformance import examples
from tests.repository.language_server import LanguageServer
from tests.repository.mistakes import FAULTY_SITES
from tests.samples import changed, fleet
from tests.support import ROOT, site_of


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    if not (command := shutil.which("yaml-language-server")):
        pytest.skip("yaml-language-server is not installed")
    folder = tmp_path_factory.mktemp("editor")
    (folder / "site.schema.json").write_text(schemas()["site.schema.json"])
    server = LanguageServer(command, folder)
    yield server
    server.close()


def test_valid_sites_get_no_message(server):
    files = [path.read_text().partition("\n")[2] for path in ROOT.glob("sites/*/*.yaml")]
    complete = [site_of(unit=text) for name in TYPES for text in examples(name).COMPLETE[name]]
    with_secret = changed(fleet(1), "id:", "access_key: !env KEY, id:")
    assert [
        found for text in (*files, *complete, with_secret) for found in server.open(text)[1]
    ] == []


def test_every_mistake_gets_a_message(server):
    assert [name for name, text in FAULTY_SITES.items() if not server.open(text)[1]] == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("id: banana", "Expected 5 digits."),
        ("pagers: {1000: {capcode: 1}}", "The key must be 0 to 999."),
        ("pagers: {from: a.csv, tab: 1}", "Property tab is not allowed."),
        ("colour: red", "This key is not a setting here."),
    ],
)
def test_a_message_names_the_fault_even_where_the_type_is_inherited(server, settings, message):
    _, found = server.open(f"devices:\n  van: {{extends: mobile, {settings}}}\n")
    assert found == [(2, message)]


@pytest.mark.parametrize("start", ["type: alcatel420", "extends: mobile"])
def test_keys_and_values_are_offered_and_explained(server, start):
    def offered(text):
        return {item["label"] for item in server.ask_at_end("completion", device + text)["items"]}

    device = f"devices:\n  van:\n    {start}\n    "
    assert {"band", "channels"} <= offered("")
    assert {"uhf", "vhf", "low"} <= offered("band: ")
    assert {"tx", "rx"} <= offered("channels:\n      1:\n        ")
    hover = server.ask_at_end("hover", device + "band: uhf", back=7)
    assert "The radio board" in hover["contents"]["value"]
