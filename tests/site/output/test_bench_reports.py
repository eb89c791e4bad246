"""A `.prt` starts with what to do, marks what is not a default, and says each thing once."""

import hashlib
import re
import shlex

import pytest

from tests.samples import BASE, RADIO, TERMINAL, changed
from tests.support import HOSPITAL, site_of

TWO_PAGERS = """\
type: people-finder
pagers:
  1: {name: Nurse, format: pocsag512, function: numeric, capcode: 29111}
  2: {name: Porter, format: pocsag512, function: numeric, capcode: 29120}
"""


def report(folder, device):
    return folder.build(site_of(unit=device))["unit.prt"].decode()


def prose(text):
    return " ".join(text.split())


def titles(text):
    return re.findall(r"^(\S.*)\n-+$", text, re.MULTILINE)


def marked_rows(text):
    return [prose(row) for row in re.findall(r"^  \*  (.*)", text, re.MULTILINE)]


def command_in(text):
    """The report's command, as a shell would split it."""
    line = re.search(r"^    promsmith (.*)", text.replace("\\\n", ""), re.MULTILINE)[1]
    return shlex.split(line.replace("SITE", "site.yaml"))


@pytest.mark.parametrize(
    ("device", "title"),
    [(RADIO, "HOW TO LOAD"), (TERMINAL, "HOW TO LOAD"), (BASE, "KEYPAD PROCEDURE")],
)
def test_a_report_starts_with_how_to_load_the_device(folder, device, title):
    assert titles(report(folder, device))[0] == title


@pytest.mark.parametrize("name", ["van", "v" * 64])
def test_burn_accepts_the_reports_command(folder, name):
    text = folder.build(site_of(**{name: RADIO}))[f"{name}.prt"].decode()
    result = folder.run(*command_in(text), "--dry-run")
    assert (result.code, "--vpp 21 " in result.out) == (0, True)
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("serial", "options"),
    [
        ("", ""),
        ("serial: {1: {baud: 1200, data_bits: 8}}", "--baud 1200 --data-bits 8"),
        (
            "serial: {1: {protocol: comp2}, 2: {parity: none, stop_bits: 2, flow: xon-xoff}}",
            "--panel-port 2 --parity none --stop-bits 2 --flow xon-xoff",
        ),
    ],
)
def test_the_upload_command_uses_a_tap_port_and_its_setting(folder, serial, options):
    command = command_in(report(folder, TERMINAL + serial))
    assert command == ["upload", "site.yaml", "unit", "--port", "PORT", *options.split()]
    assert folder.run(*command, "--dry-run").code == 0


def test_a_terminal_without_a_tap_port_gets_a_warning(folder):
    serial = "serial: {1: {protocol: comp2}, 2: {protocol: comp2}}"
    assert "neither port to TAP" in prose(report(folder, TERMINAL + serial))


def test_a_terminals_report_has_the_checksum_of_its_file(folder):
    files = folder.build(site_of(unit=TERMINAL))
    assert hashlib.sha256(files["unit.db1"]).hexdigest() in files["unit.prt"].decode()


def test_only_a_setting_that_differs_from_its_default_is_marked(folder):
    radio = RADIO + "options: {key_beep: yes, dtmf: no}"
    assert marked_rows(report(folder, radio)) == [
        "46CH.2 bit 0 key beep yes",
        "46DH.1 bit 0 line names yes",
    ]
    base = "type: mrs3000\ntimers: {max_conv_time: 3 min, max_tx_time: 2 min}"
    assert marked_rows(report(folder, base)) == ["2 25 01 92 max conv time 3 min"]
    terminal = TERMINAL + "serial: {1: {baud: 1200, data_bits: 7}}"
    assert marked_rows(report(folder, terminal)) == ["SERIAL 0 serial 1 baud 1200"]


@pytest.mark.parametrize(
    ("device", "setting", "title"),
    [
        (RADIO, "diva: {enabled: yes}", "DIVA SCANNING"),
        (RADIO, "raw: {0x484: 0x02}", "ALARM"),
        (RADIO, "group_call: {places: [5]}", "GROUP CALL"),
        ("type: mrs3000\n", "telephone: {ring_signals_limit: 2}", "TELEPHONE INTERFACE"),
    ],
)
def test_a_feature_that_is_off_has_no_chapter(folder, device, setting, title):
    assert title not in titles(report(folder, device))
    assert title in titles(report(folder, device + setting))


def test_a_site_without_pagers_has_no_word_about_them(folder):
    assert b"pager" not in folder.build(site_of(van=RADIO, base=BASE))["site.prt"]


def test_only_the_factorys_access_code_is_printed(folder):
    base = "type: mrs3000\ncontrol_units: {0: {model: cu210}}\n"
    assert "access code 12345 (factory code)" in prose(report(folder, base))
    text = prose(report(folder, base + "telephone: {access_code: 86420}"))
    assert "** access code (secret)" in text
    assert not re.search("86420|08 06 04|factory code", text)


def test_a_pager_is_listed_once_unless_the_inventory_differs(folder):
    inventory = """\
inventory:
  1: {format: pocsag512, display: numeric, capcode: 0029111, serial: N77}
  2: {format: pocsag512, display: alpha, capcodes: [29120, 29500]}
  3: {format: pocsag1200, capcode: 29600}
"""
    text = prose(report(folder, TWO_PAGERS + inventory))
    assert text.count("29111") == 1
    assert "1 Nurse pocsag512 numeric 29111 N77" in text
    assert "Pager 2 has display alpha; capcodes 29120, 29500." in text
    assert "3 pocsag1200 29600" in text


def test_a_page_that_reaches_a_second_pager_is_not_folded(folder):
    third = "  3: {format: pocsag512, function: numeric, capcode: 29120}\n"
    text = prose(folder.build(site_of(unit=TWO_PAGERS + third))["site.prt"].decode())
    assert "reaches only that pager: unit/1." in text
    assert "unit page 2 (Porter) unit/2, 3" in text


def test_an_expected_alarm_is_named_by_the_text_of_its_level(folder):
    terminal = changed(TWO_PAGERS, "numeric, capcode: 29111", "alpha, capcode: 29111")
    site = site_of(unit=terminal + "alarms: {1: {pager: 1, low: TOO WARM, high: NORMAL}}")
    site += "expect: [{from: unit, alarm: 1, level: high, reaches: [unit/1]}]"
    assert "proved unit alarm 1 (NORMAL)" in prose(folder.build(site)["site.prt"].decode())


def test_only_build_notes_the_provisional_layout(folder):
    folder.write("site.yaml", site_of(base=BASE))
    assert "provisional-layout" not in folder.run("check", "site.yaml").err
    assert "provisional-layout" in folder.run("build", "site.yaml", "--out", "out").err
    folder.write("site.yaml", site_of(base=BASE + "allow: [provisional-layout]"))
    assert "provisional-layout" not in folder.run("build", "site.yaml", "--out", "out").err


def test_the_hospitals_reports_are_short(folder):
    assert folder.run("build", str(HOSPITAL), "--out", "out").code == 0
    site, *others = (
        (folder.path / "out" / f"{name}.prt").read_text() for name in ("site", "paging", "porter-1")
    )
    assert sum(text.count("\n") for text in (site, *others)) < 600
    assert prose(site).count("devices acknowledge each other") == 1
