"""What `upload` asks, refuses and repairs, and the way back to a backup."""

import errno
import os

import pytest

from tests.bench.sites import AUTODIAL, NEW, OLD, terminal
from tests.bench.terminal.cable import at_line
from tests.bench.terminal.simulated_terminal import PAGE_CENTER, PASSWORD, PEOPLE_FINDER, keyed
from tests.bench.terminal.simulated_terminal import SimulatedTerminal as Unit

ZERO = "      0: {format: pocsag512, function: alpha, capcode: 80}\n    groups:"
COMP1 = terminal("serial: {1: {protocol: comp1}}").replace("    groups:", ZERO)
BARE = "format: 1\ndevices:\n  paging:\n    type: people-finder\n"


@pytest.fixture
def upload(bench, monkeypatch):
    monkeypatch.setenv("PROMSMITH_PASSWORD", PASSWORD)

    def upload(unit, site, *options, yes=True):
        bench.folder.write("site.yaml", site)
        command = ("upload", "site.yaml", "paging", *options, *["--yes"] * yes)
        return bench.run(bench.connect(unit), *command)

    return upload


def test_a_comp1_port_gets_no_byte_before_a_yes(upload, bench, typing):
    typing("n\n")
    said = upload(Unit(protocol="comp1"), COMP1, yes=False).err
    assert said.index("[comp1-port]") < said.index("[y/N]") and "protocol: comp1" in said
    assert bench.cables[0].arrivals == [] and "may have been paged" not in said


@pytest.mark.parametrize("site", [COMP1, terminal()], ids=["foreseen", "unforeseen"])
@pytest.mark.parametrize("echoes_controls", [False, True])
def test_a_unit_that_only_echoes_may_have_paged(upload, site, echoes_controls):
    unit = Unit(protocol="comp1", echoes_controls=echoes_controls)
    result = upload(unit, site)
    assert (result.code, len(unit.pages)) == (1, 1) and "pager 0 may have been paged" in result.err


def test_the_other_port_is_not_asked_about(upload):
    assert "[comp1-port]" not in upload(Unit(), COMP1, "--panel-port", "2").err


@pytest.mark.parametrize(
    ("record", "erase", "is_fixed"),
    [
        ("PAGER,7,NUMERIC,7000,POC9600,N,Y,0,0,0,", "database", True),
        ("PAGER,7,NUM\xff\x00IC,7000,POC512,N,Y,0,0,0,", "database", True),
        ("PAGER,7,NUMERIC", "groups", False),
        ("PAGER,2,ALPHA", "none", True),
        ("GROUP,2,700,5,,2,7", "groups", True),
        ("GROUP,2,700,5,,2,7", "none", False),
        ("AUTODIAL,1,?,", "database", True),
        ("AUTODIAL,0,?,", "database", False),
        ("MODE,1,x,", "database", False),
    ],
    ids=ascii,
)
def test_an_unreadable_record(upload, folder, record, erase, is_fixed):
    unit = Unit(flash=OLD | keyed([record]))
    dump = unit.dump().encode("latin-1")
    result = upload(unit, terminal(AUTODIAL, f"erase: {erase}"), "--backup", "before.db1")
    assert (folder.path / "before.db1").read_bytes() == dump and "before.db1:" in result.err
    assert (result.code, unit.saves) == ((0, 1) if is_fixed else (1, 0))
    assert ("[unreadable-record]" if is_fixed else "[bad-dump]") in result.err
    assert (record in unit.flash.values()) != is_fixed


def test_a_line_that_is_no_record_is_saved_and_stops_it(upload, folder):
    unit = Unit(flash=OLD | {("PAGER", 8): "P@GER,8,"})
    assert "[bad-dump]" in upload(unit, terminal(), "--backup", "before.db1").err
    assert (folder.path / "before.db1").read_bytes().decode() == unit.dump()


def test_a_repair_is_sent_although_nothing_else_changes(upload):
    unit = Unit(flash=NEW | keyed(["PAGER,55,?"]))
    assert (upload(unit, terminal(AUTODIAL)).code, unit.flash) == (0, NEW)


def test_a_record_that_outlives_its_repair_shows_in_the_read_back(upload):
    unit = Unit(flash=NEW | keyed(["PAGER,55,?"]))
    at_line(unit, "ERASEDATABASE", lambda *_: "OK>")
    result = upload(unit, terminal(AUTODIAL))
    assert result.code == 1 and "[upload-differs]" in result.err


@pytest.mark.parametrize(
    ("lines", "is_refused"),
    [
        ("pagers: pagers.csv", True),
        ("pagers: pagers.csv\n    erase: none", False),
        ("pagers: {}", False),
        ("pagers: {2: {format: pocsag512, function: tone, capcode: 80}}\n    groups: g.csv", True),
    ],
    ids=["pagers", "not-erased", "meant", "groups"],
)
def test_a_table_without_rows_empties_no_unit(upload, folder, lines, is_refused):
    folder.write("pagers.csv", "number,name,format,function,capcode\n")
    folder.write("g.csv", "number,pager,function,members\n")
    unit = Unit()
    result = upload(unit, f"{BARE}    {lines}\n")
    assert (result.code, "[would-empty]" in result.err) == (is_refused, is_refused)
    assert not is_refused or (unit.flash == OLD and "DB1" not in unit.lines)


@pytest.mark.parametrize(
    "other", ["{9: {format: pocsag512, function: tone, capcode: 80}}", "9.csv"]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_table_without_rows_empties_no_unit_through_a_template(upload, folder, other, order):
    folder.write("none.csv", "number,format,function,capcode\n")
    folder.write("9.csv", "number,format,function,capcode\n9,pocsag512,tone,80\n")
    under, over = ["none.csv", other][::order]
    site = f"{BARE}    extends: t\n    pagers: {over}\ntemplates: {{t: {{pagers: {under}}}}}\n"
    unit = Unit()
    result = upload(unit, site)
    assert (result.code, unit.flash) == (1, OLD) and "[would-empty]" in result.err


def test_a_table_of_no_groups_suits_a_unit_with_none(upload, folder):
    folder.write("g.csv", "number,pager,function,members\n")
    site = terminal().partition("    groups:")[0] + "    groups: g.csv\n"
    unit = Unit(
        flash={key: record for key, record in OLD.items() if "700" not in record.split(",")}
    )
    assert (upload(unit, site).code, unit.saves) == (0, 1)


@pytest.mark.parametrize("model", [PEOPLE_FINDER, PAGE_CENTER], ids=lambda model: model.type)
def test_going_back_to_a_backup_whose_groups_have_undefined_members(upload, model):
    unit, site = Unit(model), terminal(AUTODIAL, model=model)
    unit.flash |= keyed(["GROUP,2,700,4,,2,7,41,41", "GROUP,5,705,1,,42"])
    before = dict(unit.flash)
    assert upload(unit, site, "--backup", "before.db1").code == 0 and unit.flash != before
    result = upload(unit, site, "--restore", "before.db1")
    assert (result.code, unit.flash) == (0, before) and "holds before.db1" in result.out


def test_going_back_needs_no_rows_in_the_site(upload, folder):
    folder.write("pagers.csv", "number,name,format,function,capcode\n")
    folder.write("before.db1", Unit().dump().encode())
    unit = Unit(flash=NEW)
    upload(unit, f"{BARE}    pagers: pagers.csv\n", "--restore", "before.db1")
    assert unit.flash == OLD


@pytest.mark.parametrize("backup", ["cut.db1", "site.yaml", "missing.db1"])
def test_no_way_back_to_what_is_no_whole_backup(upload, folder, backup):
    folder.write("cut.db1", Unit().dump().removesuffix("DONE\r").encode())
    unit = Unit()
    result = upload(unit, terminal(), "--restore", backup)
    assert (result.code, unit.lines) == (1, []) and result.err.startswith(backup)


def test_nothing_is_uploaded_if_the_backup_cannot_be_written(upload, bench, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    unit = Unit()
    result = upload(unit, terminal(), "--backup", "old.db1")
    assert (result.code, unit.saves, "DB1" in unit.lines) == (1, 0, False)
    assert "no space left" in result.err
    assert not (bench.folder.path / "old.db1").exists()
