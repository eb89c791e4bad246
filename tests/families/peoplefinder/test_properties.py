"""Every dump that the reader accepts is imported as a site that builds the same records."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from promsmith.diagnostics import InputError
from promsmith.families.peoplefinder.dumps.capture import read_database
from promsmith.families.peoplefinder.settings.records import write_database
from promsmith.site.importer import import_dumps
from promsmith.site.pipeline import compile_site
from promsmith.source.files import File, MemoryFiles
from promsmith.source.secrets import Environment
from tests.families.peoplefinder.examples import TYPES, one_of
from tests.families.peoplefinder.support import dump_of
from tests.families.peoplefinder.test_import import CLEAN

FEW = st.integers(0, 5)
VALUES = FEW | st.sampled_from([-1, 31, 32, 255, 256, 6250, 65_536, 462_850_000, 2**32])
CAPCODES = VALUES | st.integers(0, 2**21) | st.integers(0, 2**32)
TEXTS = st.text("aZ09 '\"#:{[!&*-\\~", max_size=8).map(str.strip) | one_of("null ~ none 0x10 1e5")
YES_NO = one_of("Y N")


def line(name, *fields, more=None):
    parts = st.tuples(st.tuples(*fields), st.just([]) if more is None else more)
    return parts.map(lambda parts: ",".join(map(str, (name, *parts[0], *parts[1]))) + ",")


def values(fewest, most):
    return st.lists(VALUES, min_size=fewest, max_size=most)


@st.composite
def group_lines(draw):
    members = draw(st.lists(FEW, max_size=4))
    head = ("GROUP", draw(st.integers(1, 3)), draw(FEW), len(members), draw(TEXTS))
    return ",".join(map(str, (*head, *members)))


FUNCTIONS = one_of("ALPHA NUMERIC TONE ALERT VOICE PATCH")
FORMATS = one_of("POC512 POC1200 POC2400 TWO-TONE TWO-TONE ONE-TONE GROUP-TONE")
LINES = st.one_of(
    line("PAGER", FEW, FUNCTIONS, CAPCODES, FORMATS, st.just("N"), YES_NO, more=values(2, 4)),
    line(
        "PAGER", FEW, FUNCTIONS, FEW, FORMATS | st.just(""), st.just("Y"), YES_NO, more=values(2, 3)
    ),
    group_lines(),
    line("VERSION", more=st.lists(TEXTS, min_size=1, max_size=4)),
    line("SERIAL", st.integers(0, 1), more=values(9, 10)),
    line("MODE", more=values(7, 9)),
    line("RADIO", more=values(10, 15)),
    line("AUTODIAL", FEW, st.text("019 -#*F", max_size=27).map(str.lstrip)),
    line("ID", TEXTS),
    line("KEY", FEW, FEW),
)
DUMPS = st.tuples(st.lists(one_of("ERASEDATABASE ERASEGROUPS"), max_size=1), st.lists(LINES))


def rebuilt(data, device_type):
    files = import_dumps([File("dump.db1", data)], device_type, "unit", {}).files
    site = compile_site("site.yaml", MemoryFiles(files), Environment())
    return write_database(site.devices["unit"].memory)


def held_after(lines):
    """Keep the last line with each name and number, as a terminal does."""
    held = {}
    for index, text in enumerate(lines):
        name, number, *_ = [*text.split(","), ""]
        numbered = name in ("PAGER", "GROUP", "SERIAL", "AUTODIAL")
        held[index if name == "KEY" else (name, numbered and number)] = text
    return sorted(held.values())


def damaged(data, chance):
    """Generate a dump with a few bytes lost, doubled or changed."""
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data))
        other = chance.randrange(len(data))
        new = [b"", data[other : other + chance.randint(1, 12)], bytes([chance.randrange(256)])]
        new.append(bytes([chance.choice(b"0123456789,,- \rYN")]))
        data[at : at + chance.choice([0, 1, 1, 5])] = chance.choice(new)
    return bytes(data)


@pytest.mark.parametrize("device_type", TYPES)
@given(dump=DUMPS, line_end=st.sampled_from([b"\r", b"\n", b"\r\nOK>", b"\x13\r\x11"]))
def test_any_dump_builds_back_to_its_records(device_type, dump, line_end):
    lines = [*dump[0], *dump[1]]
    built = rebuilt(dump_of(*lines).replace(b"\r", line_end), device_type)
    assert sorted(built.decode().split("\r")[1:-2]) == held_after(lines)


@pytest.mark.parametrize("device_type", TYPES)
def test_a_damaged_dump_is_refused_with_its_place_or_builds_back(device_type):
    chance, read = random.Random(5), 0
    for data in (damaged(CLEAN, chance) for _ in range(150)):
        try:
            records = read_database(File("dump.db1", data)).records
        except InputError as error:
            assert (error.rule.name, error.at.file.name) == ("bad-dump", "dump.db1")
        else:
            read += 1
            assert rebuilt(data, device_type) == write_database(records)
    assert read > 10
