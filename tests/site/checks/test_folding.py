"""One mistake gives one message, which points at the mistake."""

import json
import shutil

import pytest

import promsmith
from tests.support import HOSPITAL


def edit(folder, name, old, new):
    shutil.copytree(HOSPITAL, folder.path / "site", dirs_exist_ok=True)
    path = folder.path / "site" / name
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def messages(folder, site="site"):
    shown = json.loads(folder.run("check", site, "--format", "json").out)["messages"]
    return [message for message in shown if message["severity"] != "note"]


@pytest.mark.parametrize(
    ("name", "old", "new", "marked"),
    [
        ("base.yaml", "rx: 456.0125", "rx: 456.0375", "456.0375 MHz"),
        ("base.yaml", "tx: 466.0125", "tx: 486.0125", "486.0125 MHz"),
        ("paging.yaml", "462.85", "462.875", "462.875 MHz"),
        ("paging.yaml", "pagers: pagers.csv", "", "paging"),
        ("pagers.csv", "0120880", "0130880", "0130880"),
        ("radios.yaml", "  ambulance:", "  ambulances:", "ambulance"),
    ],
)
def test_one_mistake_gives_one_message(folder, name, old, new, marked):
    edit(folder, name, old, new)
    (message,) = messages(folder)
    assert message["source_line"][message["column"] - 1 :][: message["length"]] == marked
    assert message["severity"] == "error"
    assert folder.run("check", "site").err.endswith("failed: 1 error\n")
    with pytest.raises(promsmith.SiteError) as raised:
        promsmith.check("site")
    findings = [found.message for found in raised.value.diagnostics if found.severity != "note"]
    assert sorted(findings) == sorted(found["message"] for found in message["folded"])


def test_two_mistakes_give_two_messages(folder):
    edit(folder, "base.yaml", "rx: 456.0125", "rx: 456.0375")
    paging = folder.path / "site" / "paging.yaml"
    paging.write_text(paging.read_text().replace("462.85", "462.875", 1))
    assert {message["file"][5:] for message in messages(folder)} == {"base.yaml", "paging.yaml"}


FLEET = """
    format: 2
    devices:
      van:
        type: alcatel420
        id: 32101
        band: uhf
        step: 12.5 kHz
        rx_offset: -21.4 MHz
        head: mini10
        channels: {1: 456.0125 MHz}
        lines: {0: {call: 11001, channel: 1}, 1: {call: 11002, channel: 1}}
        allow: [ALLOWED]
      base:
        type: mrs3000
        channels:
          1: {tone_scanned: yes, rx: 456.025 MHz, tx: 456.0125 MHz, rx_pattern: 1, tx_pattern: 1}
    """


def test_folded_warnings_give_an_allow_entry_each(folder):
    folder.write("site.yaml", FLEET.replace("ALLOWED", ""))
    (message,) = (found for found in messages(folder, ".") if found["rule"] == "unheard-line")
    first, second = (line.removeprefix("- ") for line in message["paste"])
    assert folder.rules(FLEET.replace("ALLOWED", first)).count("unheard-line") == 1
    assert "unheard-line" not in folder.rules(FLEET.replace("ALLOWED", f"{first}, {second}"))


def test_a_fault_of_a_whole_column_is_one_message(folder):
    rows = "".join(f"{n},pocsag512,alpha,{120000 + 8 * n},X{n}\n" for n in range(1, 551))
    folder.write("pagers.csv", f"number,format,function,capcode,active\n{rows}")
    folder.write("site.yaml", "format: 2\ndevices: {p: {type: people-finder, pagers: pagers.csv}}")
    (message,) = messages(folder, ".")
    assert message["line"] == 2
    assert message["notes"][-1] == "and 546 more, at pagers.csv:6-551"


def test_json_still_lists_every_finding_under_diagnostics(folder):
    edit(folder, "base.yaml", "rx: 456.0125", "rx: 456.0375")
    listed = json.loads(folder.run("check", "site", "--format", "json").out)["diagnostics"]
    with pytest.raises(promsmith.SiteError) as raised:
        promsmith.check("site")
    assert len(listed) > 10
    assert [(found["rule"], found["line"], found["message"]) for found in listed] == [
        (found.rule, found.line, found.message) for found in raised.value.diagnostics
    ]


def test_a_wrong_tone_system_gives_one_error_and_hides_no_other(folder):
    edit(folder, "base.yaml", "tone_system: ccir", "tone_system: zvei1")
    pagers = folder.path / "site" / "pagers.csv"
    pagers.write_text(pagers.read_text().replace("0120808", "0120809"))
    errors = [message for message in messages(folder) if message["severity"] == "error"]
    assert sorted(error["source_line"].split()[-1] for error in errors) == [
        "registrar,pocsag1200,alpha,0120809,,,,,yes",
        "zvei1",
    ]
