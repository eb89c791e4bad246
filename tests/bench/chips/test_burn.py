import json

import pytest

from promsmith.bench.chips import minipro
from tests.bench.sites import BASE, RADIO, terminal

BLANK = b"\xff" * 4096
BURN = ("burn", "site.yaml", "van", "--chip", "2732A@DIP24")
READ, WRITE = "-p 2732A@DIP24 -r", "-p 2732A@DIP24 --vpp 21 -w"
EEPROM = ("--chip", "AT28C64B")
WORN = bytes(range(256)) * 32
"""What an EEPROM in service holds: anything."""


def s_record_data(text):
    records = (bytes.fromhex(line[2:]) for line in text.decode().split() if line[1] == "1")
    return {
        at: byte
        for record in records
        for at, byte in enumerate(record[3:-1], record[1] << 8 | record[2])
    }


def test_burn_reads_writes_and_reads_back(folder, socket, image):
    result = folder.run(*BURN, "--yes")
    assert (result.code, socket.chip, socket.calls) == (0, image, [READ, WRITE, READ])
    for shown in ("2732A@DIP24", "21 V", f"sum {sum(image):06X}", "TL866II+ cannot reach"):
        assert shown in result.out


def test_burn_builds_the_site_again(folder, socket, image):
    changed = RADIO.replace("32101", "32102")
    folder.write("site.yaml", changed)
    assert folder.run(*BURN, "--yes").code == 0
    assert image != socket.chip == folder.build(changed)["van.bin"]


def test_a_chip_that_holds_the_image_is_done(folder, socket, image):
    socket.insert(image)
    result = folder.run(*BURN, "--yes")
    assert (result.code, socket.calls) == (0, [READ])
    assert "already holds" in result.out


def test_a_chip_that_needs_one_bit_set_is_untouched(folder, socket, image):
    socket.insert(BLANK[:-1] + b"\xfe")
    result = folder.run(*BURN, "--yes")
    assert (result.code, socket.calls) == (1, [READ])
    assert "[needs-erasing]" in result.err and "erase the chip" in result.err


def test_a_half_burned_chip_is_finished(folder, socket, image):
    socket.insert(image[:0x480] + BLANK[0x480:])
    assert (folder.run(*BURN, "--yes").code, socket.chip) == (0, image)


def test_without_a_terminal_it_needs_yes(folder, socket, image):
    result = folder.run(*BURN)
    assert (result.code, socket.calls) == (1, [])
    assert "[not-confirmed]" in result.err and "--yes" in result.err


@pytest.mark.parametrize(("answer", "burns"), [("y\n", True), ("\n", False), ("\x04", False)])
def test_on_a_terminal_it_asks(folder, socket, image, typing, answer, burns):
    typing(answer)
    result = folder.run(*BURN)
    assert "[y/N]" in result.err
    assert (result.code, socket.chip) == ((0, image) if burns else (1, BLANK))


@pytest.mark.parametrize(("chip", "copies"), [("27C64@DIP28", 2), ("27c256", 8)])
def test_a_larger_chip_is_filled_with_copies(folder, socket, image, chip, copies):
    socket.insert(BLANK * copies)
    result = folder.run(*BURN[:-1], chip, "--yes")
    assert (result.code, socket.chip) == (0, image * copies)
    assert f"sum {sum(image) * copies:06X}" in result.out


def test_voltages_and_pulse_are_passed_on(folder, socket, image):
    result = folder.run(*BURN, "--yes", "--vpp", "18V", "--pulse", "50000", "--vdd", "5")
    assert "-p 2732A@DIP24 --vpp 18 --vdd 5 --pulse 50000 -w" in socket.calls
    assert "18 V, below the chip's 21 V" in result.out


@pytest.mark.parametrize(
    ("site", "arguments", "rule"),
    [
        (RADIO, "van --chip 2732A@DIP24 --vpp 25", "vpp-too-high"),
        (RADIO, "van --chip AT28C64B --vpp 12", "vpp-too-high"),
        (RADIO, "van --chip 2732B", "unknown-chip"),
        (RADIO, "van/lp --chip 2732A", "undefined-reference"),
        (RADIO + "    access_key: !env NO_SUCH_KEY\n", "van --chip 2732A", "missing-secret"),
        (BASE, "base --chip AT28C64B --provisional", "undefined-reference"),
        (BASE, "base/lp --chip AT28C64B", "provisional-burn"),
        (BASE, "base/lp --chip 2732A --provisional", "chip-too-small"),
        (terminal(), "paging --chip 2732A", "wrong-device"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refused_before_the_chip_is_touched(folder, socket, site, arguments, rule):
    folder.write("site.yaml", site)
    result = folder.run("burn", "site.yaml", *arguments.split(), "--yes")
    assert (result.code, socket.calls) == (1, [])
    assert f"[{rule}]" in result.err


@pytest.mark.parametrize("option", ["--vpp nan", "--vpp 0", "--vdd 12", "--pulse 0"])
def test_senseless_numbers_are_wrong_usage(folder, socket, option):
    assert folder.run(*BURN, *option.split()).code == 2


@pytest.mark.parametrize(("model", "chip"), [("TL866II+", "2732A"), ("TL866CS", "2732")])
def test_a_programmer_that_is_too_weak(folder, socket, image, monkeypatch, model, chip):
    monkeypatch.setenv("MODEL", model)
    result = folder.run(*BURN[:-1], chip, "--yes")
    assert (result.code, socket.calls) == (1, [])
    assert "[vpp-out-of-reach]" in result.err and f"the {model} cannot reach" in result.err


def test_dry_run_prints_what_a_burn_runs(folder, socket, image):
    lines = folder.run(*BURN, "--dry-run").out.splitlines()
    printed = [line[8:].rsplit(" ", 1)[0] for line in lines if line.startswith("minipro ")]
    assert (printed, socket.calls) == ([READ, WRITE, READ], [])


@pytest.mark.parametrize("command", ["burn", "verify"])
def test_without_minipro_the_files_are_named(folder, image, monkeypatch, command):
    monkeypatch.setenv("PATH", str(folder.path))
    result = folder.run(command, *BURN[1:])
    assert result.code == 1
    assert all(text in result.err for text in ("[no-minipro]", ".bin", ".hex", ".s19"))


@pytest.mark.parametrize(
    ("variable", "value", "rule", "state"),
    [
        ("FAULT", "unplugged", "minipro-failed", "is unchanged"),
        ("FAULT", "short", "minipro-failed", "is unchanged"),
        ("FAULT", "half", "minipro-failed", "partly written"),
        ("FAULT", "lie", "chip-differs", "partly written"),
        ("MODEL", "T99", "minipro-failed", "is unchanged"),
    ],
)
def test_a_failure_tells_the_state(
    folder, socket, image, monkeypatch, variable, value, rule, state
):
    monkeypatch.setenv(variable, value)
    result = folder.run(*BURN, "--yes")
    assert result.code == 1
    assert f"[{rule}]" in result.err and state in result.err
    assert (socket.chip == BLANK) == (state == "is unchanged")
    assert "File=0x" not in result.err  # that byte could be the access key's


def test_a_hung_minipro_is_stopped(folder, socket, image, monkeypatch):
    monkeypatch.setenv("FAULT", "hang")
    monkeypatch.setattr(minipro, "WRITE_SECONDS", 0.2)
    result = folder.run(*BURN, "--yes")
    assert "[minipro-hung]" in result.err and "partly written" in result.err


def test_holes_keep_what_the_eeprom_holds(folder, socket):
    built = folder.build(BASE)
    data = s_record_data(built["base.lp.s19"])
    socket.insert(WORN)
    result = folder.run("burn", "site.yaml", "base/lp", *EEPROM, "--provisional", "--yes")
    assert result.code == 0 and len(data) < len(WORN)
    assert socket.chip == bytes(data.get(at, byte) for at, byte in enumerate(WORN))
    assert json.loads(built["manifest.json"])["files"]["base.lp.s19"]["sum"] in result.out
    assert not list(folder.path.glob("*backup*"))


@pytest.mark.parametrize(
    ("fault", "kept"), [("half", [WORN]), ("loose", [])], ids=["half", "loose"]
)
def test_what_is_in_the_holes_is_never_lost(folder, socket, monkeypatch, fault, kept):
    folder.write("site.yaml", BASE)
    socket.insert(WORN)
    monkeypatch.setenv("FAULT", fault)
    result = folder.run("burn", "site.yaml", "base/lp", *EEPROM, "--provisional", "--yes")
    backups = list(folder.path.glob("base.lp-backup-*.bin"))
    assert [backup.read_bytes() for backup in backups] == kept
    if kept:
        assert backups[0].name in result.err
    else:
        assert "[unsteady-chip]" in result.err and socket.chip == WORN


def test_verify_passes_the_right_chip(folder, socket, image):
    socket.insert(image)
    assert (folder.run("verify", *BURN[1:]).code, socket.calls) == (0, [READ])


def test_verify_names_the_setting_in_any_copy(folder, socket, image):
    socket.insert(folder.build(RADIO.replace("32101", "32102"))["van.bin"] + image)
    result = folder.run("verify", *BURN[1:-1], "2764")
    assert result.code == 1 and "[chip-differs]" in result.err
    assert "copy 2 of 2" in result.out and "id: 32101 -> 32102" in result.out


@pytest.mark.parametrize(("byte", "said"), [(0xFF, "is blank"), (0xAB, "cannot be read")])
def test_verify_of_a_chip_with_no_settings(folder, socket, image, byte, said):
    socket.insert(bytes([byte]) * 4096)
    result = folder.run("verify", *BURN[1:])
    assert result.code == 1 and said in result.out


def test_verify_shows_no_access_key(folder, socket, monkeypatch):
    monkeypatch.setenv("KEY", "864")
    socket.insert(folder.build(RADIO + "    access_key: !env KEY\n")["van.bin"])
    monkeypatch.setenv("KEY", "975")
    result = folder.run("verify", *BURN[1:], "--bytes")
    assert "access_key" in result.out and "** -> **" in result.out
    assert not any(key in result.out + result.err for key in ("864", "975"))


@pytest.mark.parametrize(
    ("chip", "old", "new", "setting"),
    [("lp", "5 min", "4 min", "max_conv_time"), ("cu1", "12 dB", "6 dB", "gain")],
)
def test_verify_names_the_settings_of_a_sparse_chip(folder, socket, chip, old, new, setting):
    folder.write("site.yaml", BASE)
    socket.insert(WORN)
    arguments = ("site.yaml", f"base/{chip}", *EEPROM)
    folder.run("burn", *arguments, "--provisional", "--yes")
    assert folder.run("verify", *arguments).code == 0
    folder.write("site.yaml", BASE.replace(old, new))
    result = folder.run("verify", *arguments)
    assert result.code == 1 and f"{setting}: {old} -> {new}" in result.out
