"""A plain radio for a test to vary, and helpers to inspect the result."""

import textwrap
from pathlib import Path

PLAIN = """\
format: 1
templates:
  plain:
    type: alcatel420
    id: 32101
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {0: 406 MHz}
    lines: {0: {call: 11001, channel: 0}}
devices:
  unit:
    extends: plain
"""
NO_SELECTIVE_CALL = "selective_call: no\nid: null\nlines: {0: {call: null}}\n"
RELAY_IN_LINES = "options: {relay_in_lines: yes}\n"


def site(changes=""):
    """The plain radio, as `unit`, with these settings added or replaced."""
    return PLAIN + textwrap.indent(textwrap.dedent(changes).strip(), "    ") + "\n"


def lines(count):
    return f"lines: {{{', '.join(f'{n}: {{call: 1100{n}, channel: 0}}' for n in range(count))}}}\n"


def compiled(folder, changes=""):
    return folder.compile(site(changes)).devices["unit"]


def image(folder, changes=""):
    return bytes(compiled(folder, changes).memory.data)


def patched(data, patches):
    """`patches` maps addresses to hex bytes."""
    data = bytearray(data)
    for address, text in patches.items():
        patch = bytes.fromhex(text)
        data[address : address + len(patch)] = patch
    return bytes(data)


def assert_holds(data, wanted):
    wanted = {address: bytes.fromhex(text) for address, text in wanted.items()}
    found = {hex(at): data[at : at + len(expected)].hex(" ") for at, expected in wanted.items()}
    assert found == {hex(at): expected.hex(" ") for at, expected in wanted.items()}


def changed(old, new):
    return {at: byte for at, byte in enumerate(new) if byte != old[at]}


def imported(folder, data, *options):
    """Import `data`, check that the site builds the same bytes, and return the site's text."""
    folder.write("dump.bin", data)
    arguments = ("--type", "alcatel420", "--name", "unit", "--out", "read", "--force", *options)
    result = folder.run("import", "dump.bin", *arguments)
    assert result.code == 0, result.err
    assert folder.build(site="read")["unit.bin"] == data
    return Path("read/site.yaml").read_text()
