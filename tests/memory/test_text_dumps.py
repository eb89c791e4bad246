"""Listings and other text dumps, most of them written by the tools that people use."""

import random
import subprocess

import pytest

from promsmith.diagnostics import InputError
from promsmith.memory.hex_reader import read_chip
from tests.families.alcatel420.radios import image
from tests.support import outside_tool

SIZE = 1024
# With rows that repeat, and margins that look like hex, gaps and bars.
DATA = random.Random(2).randbytes(256) + b"0123456789ABCDEF12 34  56 |;# AB" + b"FF" + b" " * 14
DATA = (DATA + bytes(48)).ljust(SIZE, b"\xff")


def saved_by(command, data, folder):
    tool, *options = command.split()
    folder.write("chip.bin", data)
    arguments = [*options, "chip.bin"]
    if tool == "srec_cat":
        arguments = ["chip.bin", "-binary", *options[:-1], "-o", "-", options[-1]]
    run = [outside_tool(tool), *arguments]
    return subprocess.run(run, check=True, capture_output=True).stdout


def listing(pattern, joint=" ", width=16):
    rows = (
        pattern.format(at, joint.join(f"{byte:02X}" for byte in DATA[at : at + width]))
        for at in range(0, SIZE, width)
    )
    return "\r\n".join(rows) + "\r\n"


def refusal(data):
    with pytest.raises(InputError) as raised:
        read_chip("dump.txt", data, SIZE)
    return raised.value


@pytest.mark.parametrize(
    "command", ["od -Ax -tx1", "od -Ax -tx1z -v", "od -tx1", "od -Ad -tx1", "od -An -v -tx1"]
)
def test_what_od_prints_is_read(folder, command):
    assert read_chip("dump.txt", saved_by(command, DATA, folder), SIZE) == DATA


def test_srecords_listing_is_read(folder):
    assert read_chip("dump.txt", saved_by("srec_cat -hex-dump", DATA, folder), SIZE) == DATA


RULER = "Offset(h) " + " ".join(f"{n:02X}" for n in range(16)) + "\r\n\r\n"


@pytest.mark.parametrize(
    "text",
    [
        listing("{:04X}: {}"),
        listing("{:03X}  {}", width=8),
        listing("0x{:04x}: 0x{},", ", 0x"),
        listing("{:04X}H {}  ; read on Monday"),
        listing("{:04X} {}", ""),
        listing("{1}"),
        listing("{1}", "", width=30),
        listing("{1}", "", width=SIZE),
        "Chip 2732, set 14\r\n" + RULER + listing("{:08X}  {}") + "Checksum 1F2E",
        RULER.removeprefix("Offset(h)") + listing("{:04X}: {}"),
    ],
    ids=range(10),
)
@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_a_listing_is_read_however_it_is_laid_out(text, encoding):
    assert read_chip("dump.txt", text.encode(encoding), SIZE) == DATA


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("srec_cat -tektronix", "a Tektronix hex file"),
        ("srec_cat -tektronix-extended", "an extended Tektronix hex file"),
        ("srec_cat -mos-tech", "a MOS Technology hex file"),
        ("srec_cat -ti-txt", "a TI-TXT file"),
        ("srec_cat -ascii-hex", "an ASCII-Hex file"),
        ("srec_cat -vmem", "this file is text"),
        ("od -x", "words of 4 digits, in an unknown byte order"),
    ],
)
def test_another_form_is_named_as_that(folder, command, named):
    assert named in refusal(saved_by(command, DATA, folder)).message


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("0100: 30", "0100: 3O", "is not a complete row"),
        ("0100: 30 31", "0100: 30", "no byte at 010FH"),
        ("0100: 30", "0100: 30 30", "overlaps"),
        ("0000: ", "0000: X", "is not a complete row"),
        ("03F0: FF", "03F0: F", "is not a complete row"),
        ("0100:", "0110:", "overlaps"),
        ("0100: 30", "0100: 3", "is not a complete row"),
    ],
)
def test_a_damaged_listing_is_refused(old, new, said):
    assert said in refusal(listing("{:04X}: {}").replace(old, new).encode()).message


def import_text(folder, text, *options):
    folder.write("dump.txt", text)
    return folder.run(
        "import", "dump.txt", "--type=alcatel420", "--name=unit", "--out=read", *options
    )


@pytest.mark.parametrize("form", ["-intel", "-motorola"])
def test_holes_are_erased_bytes_only_on_the_users_word(folder, form):
    prom = image(folder)
    sparse = saved_by(f"srec_cat -unfill 0xFF 16 {form}", prom, folder)
    assert "--set holes=FF" in import_text(folder, sparse).err
    assert "only erased bytes" in import_text(folder, sparse, "--set", "holes=00").err
    assert import_text(folder, sparse, "--set", "holes=FF").code == 0
    assert folder.build(site="read")["unit.bin"] == prom


@pytest.mark.parametrize("form", ["-intel", "-motorola"])
def test_a_file_that_is_cut_short_has_no_holes(folder, form):
    whole = saved_by(f"srec_cat {form}", image(folder), folder)
    cut = b"".join(whole.splitlines(keepends=True)[:43])
    assert "no end record" in import_text(folder, cut, "--set", "holes=FF").err
