"""`promsmith import` as a command. Each family tests what it makes of a dump."""

import random
from pathlib import Path

import pytest

from tests.families.alcatel420.radios import image, patched, site

SITE = Path("read/site.yaml")
NOISE = random.Random(3).randbytes(4096)
FIRMWARE = bytes.fromhex("02 01 00 75 81 60 E4 F5 A8 12 0A 3C 90 80 00 E0") * 256


def run_import(folder, *arguments, name="van", device_type="alcatel420"):
    return folder.run("import", *arguments, "--type", device_type, "--name", name, "--out", "read")


@pytest.fixture
def prom(folder):
    data = image(folder)
    folder.write("van.bin", data)
    return data


@pytest.mark.parametrize("suffix", ["bin", "hex", "s19"])
def test_a_dump_is_recognised_whatever_its_name(folder, suffix):
    built = folder.build(site())
    folder.write("DUMP.TXT", built[f"unit.{suffix}"])
    result = run_import(folder, "DUMP.TXT")
    assert result.code == 0, result.err
    assert f"wrote {SITE}, which builds back" in result.out
    assert list(SITE.parent.iterdir()) == [SITE]
    Path("DUMP.TXT").unlink()
    assert folder.build(site="read")["van.bin"] == built["unit.bin"]


@pytest.mark.parametrize("filling", [lambda data: data * 8, lambda data: b"\xff" * 4096 + data])
def test_a_larger_chip_gives_the_image_that_it_contains(folder, prom, filling):
    folder.write("big.bin", filling(prom))
    assert run_import(folder, "big.bin").code == 0
    assert folder.build(site="read")["van.bin"] == prom


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:2048], "too short: 2,048 bytes, but the PROM has 4,096"),
        (lambda data: data + b"\n", "too long: 4,097 bytes"),
        (lambda data: data + NOISE, "2 different blocks"),
        (lambda _: b"\xff" * 4096, "the chip is blank"),
        (lambda _: NOISE, "not an Alcatel 420 personality"),
        (lambda _: FIRMWARE, "the firmware is in another chip"),
        (lambda _: b"1234" * 1024, "neither a known talon"),
        (lambda _: b":0100000017E8\n:0100010013EC\n", "bad.bin:2:1: error: this line has a wrong"),
        (lambda _: b":0100000017E8\n" * 2, "overlaps an earlier one at 0000H"),
        (lambda _: b":02000004FFFFFC\n:0100000017E8\n", "hex address limit"),
    ],
)
def test_a_bad_dump_is_refused_and_nothing_is_written(folder, prom, damage, cause):
    folder.write("bad.bin", damage(prom))
    result = run_import(folder, "bad.bin")
    assert (result.code, result.out, SITE.parent.exists()) == (1, "", False)
    assert cause in result.err


def test_a_site_is_overwritten_only_with_force(folder, prom):
    folder.write(SITE, "mine")
    refused = run_import(folder, "van.bin")
    assert (refused.code, SITE.read_text()) == (1, "mine")
    assert "--force" in refused.err
    assert run_import(folder, "van.bin", "--force").code == 0
    assert "id: 32101" in SITE.read_text()


def test_a_dangling_link_counts_as_a_site(folder, prom):
    SITE.parent.mkdir()
    SITE.symlink_to("elsewhere.yaml")
    assert (run_import(folder, "van.bin").code, SITE.is_symlink()) == (1, True)


def test_an_unknown_talon_asks_for_the_step(folder, prom):
    folder.write("van.bin", patched(prom, {0x4A0: "7830"}))
    asked = run_import(folder, "van.bin")
    assert asked.code == 1
    assert "0x7830 in slot 0" in asked.err
    assert "--set 'step=12.5 kHz'" in asked.err
    assert run_import(folder, "van.bin", "--set", "step=12.5 kHz").code == 0
    assert "0: 406.0125 MHz" in SITE.read_text()


def test_broken_rules_are_reported_and_allowed(folder, prom):
    folder.write("van.bin", patched(prom, {0x483: "0F"}))
    result = run_import(folder, "van.bin")
    assert "allowed: 483H contains 0F, which is not a known value of alarm.line" in result.out
    assert folder.run("check", "read", "--strict").code == 0


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["missing.bin"], 1, "cannot read missing.bin"),
        (["van.bin", "van.bin"], 1, "--name is for one device"),
        (["van.bin", "--set", "id=99999"], 1, "would not build back to the dump at 470H"),
        (["van.bin", "--set", "stpe=5 kHz"], 1, "did you mean 'step'?"),
        (["van.bin", "--set", "step=12.5"], 1, "kHz"),
        (["van.bin", "--set", "step"], 2, "KEY=VALUE"),
        (["van.bin", "--set", "step=5 kHz", "--set", "step=20 kHz"], 2, "each key once"),
    ],
)
def test_wrong_arguments_write_nothing(folder, prom, arguments, code, cause):
    result = run_import(folder, *arguments)
    assert (result.code, SITE.exists()) == (code, False)
    assert cause in result.err


def test_a_wrong_type_or_name_is_refused(folder, prom):
    assert run_import(folder, "van.bin", device_type="alcatel").code == 2
    assert "has no dump to read" in run_import(folder, "van.bin", device_type="commandplus").err
    assert "not safe as a file name" in run_import(folder, "van.bin", name="my van").err
