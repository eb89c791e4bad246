"""No chip gets more than it takes: the `socket` fixture fails any test in which one does."""

import subprocess

import pytest

from tests.bench.chips.stand_in_minipro import CHIPS


@pytest.fixture
def burn(folder, socket, image):
    def burn(chip, *options, marking="", yes=True):
        entry = next(
            (listing for name, listing in CHIPS.items() if name.startswith(chip.upper())), None
        )
        socket.insert(b"\xff" * int(entry.memory.split()[0] if entry else 4096), marking)
        return folder.run("burn", "site.yaml", "van", "--chip", chip, *options, *["--yes"] * yes)

    return burn


def writes(socket):
    return [call.split(maxsplit=1)[1] for call in socket.calls if call.endswith("-w")]


def test_the_stand_in_notices_harm(socket, tmp_path):
    socket.insert(b"\xff" * 8192)
    (image := tmp_path / "image.bin").write_bytes(bytes(8192))
    image.chmod(0o600)
    subprocess.run(["minipro", "-p", "2764@DIP28", "--vpp", "21", "-w", image], check=True)
    assert "21 V" in (socket.path / "harmed").read_text()
    (socket.path / "harmed").unlink()


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ("2732", "2732@DIP24 --vpp 25"),
        ("nmc27c32", "NMC27C32@DIP24 --vpp 25"),
        ("AM2732A@DIP24 --vpp 21", "AM2732A@DIP24 --vpp 21"),
        ("M2732A", "M2732A@DIP24 --vpp 21 --vdd 5"),  # whose entry has a supply above 6 V
        ("AM2732B@DIP24 --vpp 13", "AM2732B@DIP24 --vpp 13 --vdd 5"),
        ("2764 --vpp 12.5", "2764@DIP28 --vpp 12.5"),
        ("27128@DIP28 --vpp 12.5", "27128@DIP28 --vpp 12.5"),
        ("AT2732A@DIP24 --vpp 12", "AT2732A@DIP24 --vpp 12"),
        ("TMS2764@DIP28 --vpp 21", "TMS2764@DIP28 --vpp 21"),
        ("W27C512", "W27C512@DIP28"),
        ("SST27SF512@DIP28", "SST27SF512@DIP28"),
        ("27C128", "27C128@DIP28 --vpp 12"),
        ("27C512@DIP28", "27C512@DIP28 --vpp 12"),
        ("M27C256B@DIP28 --vdd 6.5", "M27C256B@DIP28 --vpp 13 --vdd 6.5"),
        ("AT28C256", "AT28C256"),
    ],
)
def test_each_chip_gets_its_voltage(burn, socket, image, arguments, written):
    assert burn(*arguments.split()).code == 0
    assert writes(socket) == [f"{written} -w"]
    assert socket.chip == image * (len(socket.chip) // 4096)


@pytest.mark.parametrize("version", ["0.7.4", "0.7.5"])
def test_size_and_voltages_are_shown_before_the_question(burn, socket, monkeypatch, version):
    monkeypatch.setenv("VERSION", version)
    result = burn("M27C256B@DIP28", yes=False)
    assert "[not-confirmed]" in result.err and socket.calls == []
    assert all(text in result.out for text in ("32768 bytes", "13 V, as minipro lists", "6.5 V"))


@pytest.mark.parametrize(
    ("arguments", "rule"),
    [
        ("2764", "vpp-needed"),
        ("27128@DIP28", "vpp-needed"),
        ("XY27128@DIP28", "vpp-needed"),
        ("XY2764@DIP28", "vpp-needed"),
        ("TMS2764@DIP28", "vpp-needed"),
        ("AM2732A@DIP24", "vpp-needed"),
        ("AT2732A@DIP24", "vpp-needed"),
        ("NMC2732@DIP24", "vpp-needed"),
        ("27128@DIP28 --vpp 18", "vpp-too-high"),
        ("d27128@DIP28 --vpp 21", "vpp-too-high"),
        ("XY2764A@DIP28 --vpp 18", "vpp-too-high"),
        ("XY2764@DIP28 --vpp 18", "vpp-too-high"),
        ("TMS2764@DIP28 --vpp 26", "vpp-too-high"),
        ("AM2732A@DIP24 --vpp 25", "vpp-too-high"),
        ("AT2732A@DIP24 --vpp 21", "vpp-too-high"),
        ("W27C512 --vpp 12", "vpp-too-high"),
        ("XY27C512@DIP28", "unknown-chip"),
        ("2764@dip28 --vpp 21", "vpp-too-high"),
        ("2764@DIP28 --vpp 14.5", "vpp-too-high"),
        ("27C256 --vpp 12.5", "vpp-too-high"),
        ("AT28C256 --vpp 12", "vpp-too-high"),
        ("2732A --vdd 6.5", "vdd-too-high"),
        ("AM2732B@DIP24 --vpp 13 --vdd 6.25", "vdd-too-high"),
        ("27C256 --vdd 6", "vdd-too-high"),
        ("AT28C64B --vdd 6.5", "vdd-too-high"),
        ("TMS27C64@DIP28", "unknown-chip"),
        ("2716@DIP24 --vpp 18", "chip-too-small"),
        ("AT24C64", "unsuited-chip"),
        ("M27C1024@DIP40", "unsuited-chip"),
        ("ATMEGA8", "unsuited-chip"),
    ],
)
def test_what_could_harm_is_refused(burn, socket, arguments, rule):
    result = burn(*arguments.split())
    assert (result.code, socket.calls) == (1, []) and f"[{rule}]" in result.err


@pytest.mark.parametrize("chip", ["27C256", "M27C256B@DIP28"])
@pytest.mark.parametrize(("variable", "value"), [("PATH", "."), ("FAULT", "unplugged")])
def test_a_dry_run_that_cannot_ask_names_no_voltage(burn, monkeypatch, chip, variable, value):
    monkeypatch.setenv(variable, value)
    result = burn(chip, "--dry-run")
    assert result.code == 0 and "voltage  not known yet" in result.out
    assert f"{chip.partition('@')[0]}@DIP28 -w" in result.out


def test_a_dry_run_asks_minipro_and_touches_no_chip(burn, socket):
    assert "minipro -p 27C256@DIP28 --vpp 12 -w" in burn("27C256", "--dry-run").out
    assert socket.calls == []


@pytest.mark.parametrize("option", ["--vpp 20", "--vdd 5.9"])
def test_a_value_that_the_programmer_lacks(burn, option):
    said = burn("2732A", *option.split()).err
    assert f"chip: Invalid option '{option.split()[1]}' [minipro-failed]" in said
    assert "next lower one" in said and "is unchanged" in said


def test_a_wrong_chip_id_names_the_right_chip(burn, folder, socket):
    said = burn("27C256", marking="M27C256B@DIP28").err
    assert "Invalid Chip ID: expected 0x898C, got 0x208D" in said and "'-y'" not in said
    assert "maker's name: M27C256B@DIP28" in said and writes(socket) == []
    assert burn("M27C256B@DIP28", marking="M27C256B@DIP28").code == 0
    assert folder.run("verify", "site.yaml", "van", "--chip", "M27C256B@DIP28").code == 0


def test_a_write_protected_eeprom(burn, socket, image, monkeypatch):
    monkeypatch.setenv("FAULT", "protected")
    said = burn("AT28C64B").err
    assert all(text in said for text in ("Verification failed", "--unprotect", "is unchanged"))
    assert (burn("AT28C64B", "--unprotect").code, socket.chip) == (0, image * 2)


def test_a_voltage_above_the_cap_warns_before_the_question(burn):
    said = burn("TMS2764@DIP28", "--vpp", "21", yes=False).err
    assert said.index("[vpp-unchecked]") < said.index("[not-confirmed]")
    assert "[vpp-unchecked]" not in burn("2732A").err


def test_the_id_of_a_low_voltage_chip_stops_a_high_voltage_under_any_name(burn, socket):
    said = burn("XY27128@DIP28", "--vpp", "21").err
    assert "[vpp-too-high]" in said and "27128A" in said and writes(socket) == []


@pytest.mark.parametrize("guess", ["2764@DIP28", "27128@DIP28", "D27128@DIP28", "XY27128@DIP28"])
def test_a_misleading_name_is_never_suggested(burn, guess):
    said = burn("27C128", marking=guess).err
    assert "takes 12.5 V" in said and guess not in said


@pytest.mark.parametrize("chip", ["W27C512", "SST27SF512"])
def test_a_chip_that_needs_no_lamp_may_be_used_again(folder, socket, image, chip):
    socket.insert(bytes(65536))
    assert folder.run("burn", "site.yaml", "van", "--chip", chip, "--yes").code == 0
    assert socket.chip == image * 16


@pytest.mark.parametrize("fault", ["", "shy"])
@pytest.mark.parametrize("chip", ["2732A", "27C64", "AT28C64B"])
def test_minipro_0_7_3_is_refused_with_a_t48(burn, socket, monkeypatch, chip, fault):
    monkeypatch.setenv("VERSION", "0.7.3")
    monkeypatch.setenv("FAULT", fault)
    assert "[minipro-too-old]" in burn(chip).err and writes(socket) == []


@pytest.mark.parametrize("version", ["0.7", "0.7.4", "0.8", ""])
@pytest.mark.parametrize("chip", ["2732A", "27C64", "M27C256B@DIP28"])
def test_a_tl866cs_warns_before_the_question(burn, monkeypatch, version, chip):
    monkeypatch.setenv("VERSION", version)
    monkeypatch.setenv("MODEL", "TL866CS")
    said = burn(chip, yes=False).err
    assert said.index("12.5 V") < said.index("[vpp-missent]") < said.index("[not-confirmed]")


def test_a_version_that_cannot_be_read_only_warns(burn, monkeypatch):
    monkeypatch.setenv("VERSION", "")
    result = burn("2732A")
    assert result.code == 0 and "version cannot be read" in result.err


def test_a_programmer_that_is_named_late_is_asked_about(burn, socket, typing, monkeypatch):
    monkeypatch.setenv("FAULT", "shy")
    monkeypatch.setenv("MODEL", "TL866CS")
    typing("y\nn\n")
    assert "[vpp-missent]" in burn("2732A", yes=False).err and writes(socket) == []


@pytest.mark.parametrize(
    ("version", "model", "arguments"),
    [
        ("0.10", "T48", "2732"),
        ("0.7.3", "TL866II+", "27C64"),
        ("0.6", "TL866CS", "2732A"),
        ("0.7.4", "TL866CS", "2764 --vpp 12.5"),
        ("0.7.4", "TL866CS", "AT28C64B"),
    ],
)
def test_other_versions_and_voltages_do_not_warn(burn, monkeypatch, version, model, arguments):
    monkeypatch.setenv("VERSION", version)
    monkeypatch.setenv("MODEL", model)
    result = burn(*arguments.split())
    assert result.code == 0 and "[vpp-missent]" not in result.err
