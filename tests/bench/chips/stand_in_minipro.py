"""Behaves as minipro does with one chip in its socket. Writing an EPROM can only clear bits.

Its state is in the folder $SOCKET: the chip, what is printed on it, and a log of the calls. A chip
that gets more than its maximum is noted in `harmed`, which fails the test. $MODEL, $VERSION and
$FAULT choose the programmer, minipro's version, and a fault to show.

The wording and the voltage tables follow minipro's source. Most entries and maxima are made up, so
that nothing can pass by knowing them. Those of the 2764A and the 27128A are ST's.
"""

import os
import sys
import time
from collections import namedtuple
from pathlib import Path

Entry = namedtuple("Entry", "memory package id vpp vdd most_vpp most_vdd")
CHIPS = {
    "2732@DIP24": Entry("4096 Bytes", "DIP24", None, "18", "5", 25, 6),
    "NMC27C32@DIP24": Entry("4096 Bytes", "DIP24", None, "18", "5", 25, 6),
    "2732A@DIP24": Entry("4096 Bytes", "DIP24", None, "18", "5", 21, 6),
    "AM2732A@DIP24": Entry("4096 Bytes", "DIP24", None, "18", "5", 21, 6),
    "M2732A@DIP24": Entry("4096 Bytes", "DIP24", None, "18", "6.5", 21, 6),
    "AM2732B@DIP24": Entry("4096 Bytes", "DIP24", None, "13", "6.5", 13, 6),
    "2764@DIP28": Entry("8192 Bytes", "DIP28", 0x8908, "18", "5.5", 14, 6),
    "27128@DIP28": Entry("16384 Bytes", "DIP28", 0x8989, "18", "5.5", 14, 6),
    "D27128@DIP28": Entry("16384 Bytes", "DIP28", 0x8989, "18", "5.5", 14, 6),
    "XY27128@DIP28": Entry("16384 Bytes", "DIP28", 0x8989, "18", "5.5", 14, 6),
    "XY2764A@DIP28": Entry("8192 Bytes", "DIP28", None, "18", "5.5", 14, 6),
    "XY2764@DIP28": Entry("8192 Bytes", "DIP28", None, "16", "5.5", 16, 6),
    "TMS2764@DIP28": Entry("8192 Bytes", "DIP28", None, "18", "5", 21, 6),
    "AT2732A@DIP24": Entry("4096 Bytes", "DIP24", None, "12", "5", 12, 6),
    "NMC2732@DIP24": Entry("4096 Bytes", "DIP24", None, "13", "5", 13, 6),
    "W27C512@DIP28": Entry("65536 Bytes", "DIP28", 0xDA08, None, None, 0, 5),
    "SST27SF512@DIP28": Entry("65536 Bytes", "DIP28", 0xBFA4, None, None, 0, 5),
    "XY27C512@DIP28": Entry("65536 Bytes", "DIP28", None, None, None, 0, 5),
    "27C64@DIP28": Entry("8192 Bytes", "DIP28", 0x2902, "12", "5.5", 12, 5.5),
    "27C128@DIP28": Entry("16384 Bytes", "DIP28", 0x89FC, "12", "5.5", 12, 5.5),
    "27C256@DIP28": Entry("32768 Bytes", "DIP28", 0x898C, "12", "5.5", 12, 5.5),
    "27C512@DIP28": Entry("65536 Bytes", "DIP28", 0x89FD, "12", "5.5", 12, 5.5),
    "M27C256B@DIP28": Entry("32768 Bytes", "DIP28", 0x208D, "13", "6.5", 13, 6.5),
    "TMS27C64@DIP28": Entry("8192 Bytes", "DIP28", 0x9707, "-", "5", 13, 6),
    "2716@DIP24": Entry("2048 Bytes", "DIP24", None, "18", "5", 25, 6),
    "AT28C64B": Entry("8192 Bytes", "DIP28", None, None, None, 0, 5),
    "AT28C256": Entry("32768 Bytes", "DIP28", None, None, None, 0, 5),
    "AT24C64": Entry("8192 Bytes", "DIP8", None, None, None, 0, 5),
    "M27C1024@DIP40": Entry("65536 Words", "DIP40", 0x208C, "13", "6.5", 13, 6.5),
    "ATMEGA8": Entry("8192 Bytes + 512 Bytes", "DIP28", 0x1E93, None, None, 0, 5),
}
TL866II_VPP = "9 9.5 10 11 11.5 12 12.5 13 13.5 14 14.5 15.5 16 16.5 17 18"
VPP = {"TL866II+": TL866II_VPP, "TL866CS": "10 12.5 13.5 14 16 17 18 21"}
VPP["T48"] = f"{TL866II_VPP} 21 25"
VDD = "3.3 4 4.5 5 5.5 6.5"
MISSENT = {("0.7.3", "T48", "21"): "9.5", ("0.7.3", "T48", "25"): "10"}
SOCKET, FAULT = Path(os.environ.get("SOCKET", ".")), os.environ.get("FAULT")
MODEL, VERSION = os.environ.get("MODEL", "T48"), os.environ.get("VERSION", "0.7.4")
SIGN_ON = f"minipro version {VERSION}     A free and open TL866 series programmer"


def say(*lines):
    print(*lines, sep="\n", file=sys.stderr)


def describe(name, entry):
    say(f"Name: {name}", f"Memory: {entry.memory}", f"Package: {entry.package}")
    if entry.vpp and VERSION <= "0.7.4":
        say(f"VPP programming voltage: {entry.vpp}V", f"VDD write voltage: {entry.vdd}V")
    elif entry.vpp:
        say(f"Default VPP programming voltage: {entry.vpp} V")
        say("Available VPP voltages [V]: 9, 9.5, 10,", "18, 21, 25")
        say(f"Default VDD write voltage: {entry.vdd} V")


def check_options(options):
    for option, listed in (("--vpp", VPP.get(MODEL, "12")), ("--vdd", VDD)):
        if option in options and options[option] not in listed.split():
            say(f"Invalid option '{options[option]}'", SIGN_ON, "Usage: minipro [options]")
            sys.exit('See the manual page (type "man minipro" for documentation)\n')


def check_id(entry, marking):
    found = CHIPS[marking].id
    if entry.id and entry.id != found:
        say(
            f"Invalid Chip ID: expected 0x{entry.id:04X}, got 0x{found or 0xFFFF:04X} "
            f"({marking if found else 'unknown'})"
        )
        sys.exit("(use '-y' to continue anyway at your own risk)")
    if entry.id:
        say(f"Chip ID OK: 0x{found:04X}")


def apply_voltages(options, entry, real):
    """Whether the chip gets the voltage that was asked for."""
    asked, vdd = options.get("--vpp", entry.vpp), options.get("--vdd", entry.vdd)
    vpp = MISSENT.get((VERSION, MODEL, asked), asked)
    if asked and MODEL == "TL866CS" and VERSION >= "0.7":
        vpp = "12.5"
    if float(vpp or 0) > real.most_vpp or float(vdd or 5) > real.most_vdd:
        (SOCKET / "harmed").write_text(f"a {options['-p']} got {vpp} V, and a supply of {vdd} V")
    return vpp == asked


def write(options, entry, real):
    chip, image = (SOCKET / "chip").read_bytes(), Path(options["-w"]).read_bytes()
    if len(image) != len(chip):
        sys.exit(f"Incorrect file size: {len(image)} (needed {len(chip)})")
    is_protected = FAULT == "protected" and "-u" not in options
    if apply_voltages(options, entry, real) and not is_protected:
        erased = chip if real.vpp else b"\xff" * len(chip)
        burned = bytes(old & new for old, new in zip(erased, image, strict=True))
    else:
        burned = chip
    if FAULT in ("hang", "half", "lie"):
        burned = burned[:0x400] + erased[0x400:]
    (SOCKET / "chip").write_bytes(burned)
    say("\r\x1b[KWriting Code...  50%\r\x1b[KWriting Code...  1.20Sec  OK")
    if FAULT == "hang":
        (SOCKET / "pid").symlink_to(str(os.getpid()))  # which appears whole or not at all
        time.sleep(120)
    if burned != image and FAULT != "lie":
        at = next(at for at, byte in enumerate(image) if byte != burned[at])
        values = f"File=0x{image[at]:02X}, Device=0x{burned[at]:02X}"
        sys.exit(f"Verification failed at address 0x{at:04X}: {values}")


def read(options, entry):
    chip = (SOCKET / "chip").read_bytes()[: 100 if FAULT == "short" else int(entry.memory[:-6])]
    Path(options["-r"]).write_bytes(chip[:-8] + os.urandom(8) if FAULT == "loose" else chip)


def main(words):
    rest = iter(words)
    options = {word: word in ("-u", "-V") or next(rest) for word in rest}
    if "-p" in options:
        with (SOCKET / "log").open("a") as log:
            print(*words[:-1], file=log)
    if FAULT != "unplugged" and (FAULT != "shy" or "-p" in options):
        say(f"Found {MODEL} 01.1.31 (0x11f)", "Device code: 46A16257")
    if "-V" in options:
        say(SIGN_ON)
        return
    if FAULT == "unplugged":
        sys.exit("No programmer found.")
    name = options.get("-p") or options["-d"]
    if not (entry := CHIPS.get(name.upper())):
        sys.exit(f"Device {name} not found!")
    if "-d" in options:
        describe(name.upper(), entry)
        return
    check_options(options)
    marking = (SOCKET / "marking").read_text() or name.upper()
    check_id(entry, marking)
    if Path(options.get("-r") or options["-w"]).stat().st_mode & 0o077:
        sys.exit("The test wants this file to be private")
    if "-w" in options:
        write(options, entry, CHIPS[marking])
    else:
        read(options, entry)


if __name__ == "__main__":
    main(sys.argv[1:])
