"""Binary dumps, wherever a dump is taken."""

import random

import pytest

from tests.families.mrs3000.support import base, built, lines_of, outputs

SITE = """
    timers: {max_conv_time: 3 min}
    control_units: {1: {model: cu200, address: 11001, short_numbers: {1: 32101, 2: 32102}}}
    calls: [{address: 11001, kind: normal, to: cu1}]
"""


def binary(folder, name="lp", filler=0xFF):
    device = folder.compile(base(SITE)).devices["base"]
    chip = next(chip for chip in device.family.chips(device) if chip.name == name)
    return bytes(chip.data.get(at, filler) for at in range(chip.size))


def imported(folder, data):
    folder.write("dump.bin", data)
    return folder.run("import", "dump.bin", "--type", "mrs3000", "--name", "base", "--out", "new")


@pytest.mark.parametrize(("filler", "copies"), [(0xFF, 1), (0x00, 1), (0xFF, 4)])
def test_import(folder, filler, copies):
    result = imported(folder, binary(folder, filler=filler) * copies)
    assert result.code == 0, result.err
    rows = lines_of(folder.build(site="new")["base.lp.rows"])
    assert set(built(folder, SITE)) <= set(rows)


def test_import_of_a_units_chip(folder):
    assert imported(folder, binary(folder, "cu1")).code == 0
    assert set(built(folder, SITE, chip="cu1")) <= set(
        lines_of(folder.build(site="new")["base.cu1.rows"])
    )


def test_diff(folder):
    folder.write("dump.bin", binary(folder))
    folder.write("site.yaml", base(SITE.replace("3 min", "4 min")))
    result = folder.run("diff", "site.yaml", "--device", "base", "--dump", "dump.bin")
    assert "2 25 01 98" in result.out, result.err


def test_base(folder):
    folder.write("dump.bin", binary(folder))
    rows = lines_of(
        outputs(folder, base("base: dump.bin\ntimers: {max_tx_time: 1 min}"))["lp.rows"]
    )
    assert {"2 25 01 92", "2 26 01 3C", "4 4 11001 1"} <= set(rows)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:5000], "too short"),
        (lambda data: data + b"\0", "too long"),
        (lambda data: b"\xff" * 8192, "blank"),
        (lambda data: random.Random(1).randbytes(8192), "layout-mismatch"),
    ],
)
def test_what_is_not_a_whole_chip_is_refused(folder, spoil, message):
    result = imported(folder, spoil(binary(folder)))
    assert (result.code, message in result.err) == (1, True), result.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "cp1252"])
def test_rows_in_any_encoding_are_not_taken_for_a_chip(folder, encoding):
    assert imported(folder, "2 25 01 92 # åäö åäö åäö åäö\n".encode(encoding)).code == 0
