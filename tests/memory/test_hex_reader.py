"""Dumps as programmers save them. The records here are made without the product's writer."""

import random

import pytest

from promsmith.diagnostics import InputError
from promsmith.memory.hex_reader import read_chip, read_header, read_records

SIZE = 256
DATA = random.Random(1).randbytes(SIZE)
ERASED = b"\xff" * SIZE
END = ":00000001FF"


def intel(address, data, kind=0):
    body = bytes([len(data), *address.to_bytes(2), kind, *data])
    return ":" + (body + bytes([-sum(body) & 0xFF])).hex().upper()


def motorola(address, data, kind=1):
    width = {2: 3, 3: 4, 7: 4, 8: 3}.get(kind, 2)
    body = bytes([width + len(data) + 1, *address.to_bytes(width), *data])
    return f"S{kind}" + (body + bytes([~sum(body) & 0xFF])).hex().upper()


def records(data=DATA, width=16, start=0, record=intel, **kind):
    return [record(start + at, data[at : at + width], **kind) for at in range(0, len(data), width)]


def saved(lines, end="\r\n"):
    return "".join(line + end for line in lines).encode()


INTEL = [*records(), END]
MOTOROLA = [motorola(0, b"HDR", 0), *records(record=motorola), motorola(0, b"", 9)]
FORMS = {
    "binary": DATA,
    "binary filled up with Ctrl-Z": DATA + b"\x1a" * 100,
    "repeated": DATA * 4,
    "padded": DATA + ERASED * 3,
    "in the upper half": ERASED + DATA,
    "repeated, as records": saved(records(DATA * 2)),
    "intel": saved(INTEL),
    "motorola": saved(MOTOROLA),
    **{f"{n} bytes a record": saved(records(width=n)) for n in (1, 7, 32, 255)},
    "backwards": saved([*reversed(records()), END]),
    "no end record": saved(records()),
    "no last line end": saved(INTEL).rstrip(),
    "lower case": saved(MOTOROLA).lower(),
    **{f"lines end in {end!r}": saved(INTEL, end) for end in ("\n", "\r", "\r\r\n", " \n\n")},
    "NULs": bytes(20) + saved(INTEL, "\r\n\0\0\0"),
    "NULs and no line ends": saved(INTEL, "\0\0"),
    "motorola with NULs and no line ends": saved(MOTOROLA, "\0"),
    "tape controls": b"\x12" + saved(INTEL) + b"\x14",
    "Ctrl-Z and the rest of a sector": saved(records()) + b"\x1a:10 rubbish",
    "text before and after": saved(["", "PROM COPY V2", *INTEL, "DONE>"]),
    "byte order mark": b"\xef\xbb\xbf" + saved(INTEL),
    "utf-16": saved(INTEL).decode().encode("utf-16"),
    "at the processor's address": saved(records(start=0xF000)),
    "linear address": saved([intel(0, b"\0\1", 4), *records(), intel(0, bytes(4), 5), END]),
    "segment address": saved([intel(0, b"\1\0", 2), *INTEL]),
    "S2": saved([*records(record=motorola, kind=2), motorola(0, b"", 8)]),
    "S3 with a count": saved([*records(record=motorola, kind=3), motorola(16, b"", 5)]),
}
REFUSALS = {
    "empty": (b"", "too short: 0 bytes", 0),
    "short": (DATA[:-1], "too short: 255 bytes", 0),
    "long": (DATA + b"\0", "too long: 257 bytes", 0),
    "three copies": (DATA * 3, "too long", 0),
    "two images": (DATA + DATA[::-1], "2 different blocks", 0),
    "erased": (ERASED * 2, "blank: every byte is FF", 0),
    "zeros": (bytes(SIZE), "blank: every byte is 00", 0),
    "last records lost": (saved(INTEL[:8]), "too short: 128 bytes", 0),
    "first record lost": (saved(INTEL[1:]), "no byte at 0000H", 0),
    "one record lost": (saved(INTEL[:2] + INTEL[3:]), "no byte at 0020H", 0),
    "intel checksum": (saved([INTEL[0], INTEL[1][:-2] + "00"]), "wrong checksum", 2),
    "motorola checksum": (saved([MOTOROLA[0], MOTOROLA[1][:-2] + "00"]), "wrong checksum", 2),
    "cut record": (saved([INTEL[0], INTEL[1][:21]]), "not a complete hex record", 2),
    "cut first record": (saved([INTEL[0][:7], *INTEL[1:]]), "not a complete hex record", 1),
    "text among records": (
        saved([INTEL[0], "ERROR 7", *INTEL[1:]]),
        "not a complete hex record",
        2,
    ),
    "unknown type": (saved([intel(0, b"", 6)]), "not a complete hex record", 1),
    "short address record": (saved([intel(0, b"\1", 4), *INTEL]), "not a complete hex record", 1),
    "overlap": (saved([*INTEL[:2], intel(0x1F, b"\0\0")]), "overlaps an earlier one at 001FH", 3),
    "overlap across a hole": (
        saved([INTEL[0], INTEL[2], intel(0x10, bytes(17))]),
        "overlaps an earlier one at 0020H",
        3,
    ),
    "two dumps": (saved(INTEL * 2), "follows the end", 18),
    "intel at FFFF0000": (saved([intel(0, b"\xff\xff", 4), *INTEL]), "hex address limit", 2),
    "motorola at FFFF0000": (saved([motorola(0xFFFF0000, b"\0", 3)]), "hex address limit", 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_dump_is_read_in_any_form(form):
    assert read_chip("dump", FORMS[form], SIZE) == DATA


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_damaged_dump_is_refused_with_its_cause_and_line(fault):
    content, cause, line = REFUSALS[fault]
    with pytest.raises(InputError, match=cause) as refusal:
        read_chip("dump", content, SIZE)
    assert (refusal.value.at.file.name, refusal.value.at.line) == ("dump", line)


def test_records_keep_their_holes():
    assert read_records("dump", saved([motorola(1, b"A"), motorola(9, b"B")])) == {1: 65, 9: 66}


def test_a_binary_has_no_records():
    assert read_records("dump", DATA) is None


@pytest.mark.parametrize("end", ["\n", "\0"])
def test_the_header_is_read(end):
    assert read_header("dump", saved(MOTOROLA, end)) == "HDR"


def test_damage_never_reads_as_other_bytes():
    chance, outcomes = random.Random(2), set()
    for _ in range(1000):
        content = bytearray(saved(chance.choice([INTEL, MOTOROLA])))
        at = chance.randrange(len(content))
        content[at : at + chance.choice([0, 1, 1, 9, 45])] = [
            chance.choice(b"019AFS:\n\0\x1a \xdf")
        ]
        try:
            outcomes.add(read_chip("dump", bytes(content), SIZE))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {DATA, "refused"}
