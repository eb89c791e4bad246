"""A fault that does not concern a terminal holds up neither its upload nor a restore."""

import pytest

from tests.bench.sites import AUTODIAL, NEW, OLD, RADIO, terminal
from tests.bench.terminal.simulated_terminal import PASSWORD
from tests.bench.terminal.simulated_terminal import SimulatedTerminal as Unit

ARREST = "  - {from: paging, page: 900, reaches: [paging/2, paging/3]}\n"
SITE = f"include: [radios.yaml]\n{terminal(AUTODIAL)}expect:\n{ARREST}"
CONSOLE = """\
  console:
    type: commandplus
    durations: [1 s, 3 s]
    pages: {fire: {plan: quickcall2, capcode: 162}}
"""
MISTAKES_IN_RADIOS = {
    "value": RADIO.replace("id: 32101", "id: 321"),
    "key": RADIO.replace("head:", "haed:"),
    "empty value": RADIO.replace("head: keypad", "head:"),
    "template": RADIO + "    extends: missing\n",
    "call": RADIO + "expect:\n  - {from: van, line: 0, reaches: [van]}\n",
    "name": RADIO + "expect:\n  - {from: van, line: 7, reaches: [base/cu1]}\n",
}


@pytest.fixture
def upload(bench, monkeypatch):
    monkeypatch.setenv("PROMSMITH_PASSWORD", PASSWORD)
    bench.folder.write("old.db1", Unit().dump().encode())

    def upload(unit, site, radios, *options):
        bench.folder.write("site.yaml", site)
        bench.folder.write("radios.yaml", radios)
        assert bench.folder.run("check", "site.yaml").code == 1
        return bench.run(bench.connect(unit), "upload", "site.yaml", "paging", "--yes", *options)

    return upload


@pytest.mark.parametrize("mistake", MISTAKES_IN_RADIOS)
def test_a_mistake_in_the_radios_only_warns(upload, mistake):
    unit = Unit()
    result = upload(unit, SITE, MISTAKES_IN_RADIOS[mistake])
    assert (result.code, unit.flash) == (0, NEW)
    assert "does not involve paging" in result.err and ": error:" not in result.err


@pytest.mark.parametrize(
    "radios", [RADIO, MISTAKES_IN_RADIOS["value"]], ids=["alone", "with a mistake"]
)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("members: [2, 3]", "members: [2]"),
        ("capcode: 0029111", "capcode: x"),
        ("from: paging", "from: pagin"),
        (ARREST, ARREST.replace("paging", "pagin")),
        ("    groups:", "      3: {format: pocsag512, function: alpha, capcode: 80}\n    groups:"),
        ("    pagers:", "    extends:\n    pagers:"),
        ("expect:", "expcet:"),
    ],
)
def test_a_fault_that_may_concern_the_terminal_stops_the_upload(upload, radios, old, new):
    unit = Unit()
    assert (upload(unit, SITE.replace(old, new), radios).code, unit.lines) == (1, [])


def test_another_devices_call_that_rings_one_of_its_pagers_stops_the_upload(upload):
    pager = "      5: {format: two-tone, function: alert, plan: quickcall2, capcode: 162}\n"
    site = SITE.replace("    groups:", f"{pager}    groups:")
    radios = f"{RADIO}{CONSOLE}expect:\n  - {{from: console, page: fire, reaches: []}}\n"
    result = upload(Unit(), site, radios)
    assert result.code == 1 and "also reaches paging/5" in result.err


@pytest.mark.parametrize(
    ("site", "radios"),
    [
        (SITE.replace("members: [2, 3]", "members: [2]"), RADIO),
        (SITE.replace("capcode: 0029111", "capcode: x"), RADIO),
        (SITE.replace("    groups:", "    inventory: missing.csv\n    groups:"), RADIO),
        (SITE.replace("[radios.yaml]", "[missing.yaml]"), RADIO),
        (SITE, MISTAKES_IN_RADIOS["value"]),
        (SITE, "devices: {van: [\n"),
    ],
    ids=["expectation", "pager", "table", "include", "radio", "syntax"],
)
def test_a_restore_needs_only_the_type_the_port_and_the_password(upload, site, radios):
    unit = Unit(flash=NEW)
    result = upload(unit, site, radios, "--restore", "old.db1")
    assert (result.code, unit.flash) == (0, OLD)


def test_a_restore_stops_at_a_port_that_cannot_be_read(upload):
    unit, site = Unit(flash=NEW), terminal("serial: {1: {protocol: comp}}")
    result = upload(unit, site, RADIO, "--restore", "old.db1")
    assert (result.code, unit.lines) == (1, []) and "protocol: comp" in result.err


def test_a_mistake_in_the_radios_does_not_stop_a_page(bench):
    bench.folder.write("site.yaml", f"include: [radios.yaml]\n{terminal()}")
    bench.folder.write("radios.yaml", RADIO.replace("id: 32101", "id: 321"))
    unit = Unit()
    result = bench.run(bench.connect(unit), "page", "site.yaml", "paging", "2", "--message", "Test")
    assert (result.code, len(unit.pages)) == (0, 1)
    assert "does not involve paging" in result.err
