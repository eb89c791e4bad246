"""Helpers that write short terminals and dumps."""

import textwrap

from tests.support import site_of

WARD = "{format: pocsag512, function: alpha, capcode: 29111}"
PORTER = "{name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}"
RADIO = (
    "tx_reference: 6.25 kHz, tx: 462.85 MHz, bandwidth: wide, rx_reference: 6.25 kHz, "
    "rx: 462.85 MHz, invert_carrier_detect: no, invert_data: no, transceiver: uhf"
)


def terminal(settings, device_type="people-finder"):
    return site_of(unit=f"type: {device_type}\n{textwrap.dedent(settings).strip()}")


def lines_of(database):
    """Return the lines between DB1 and DONE."""
    first, *lines, last, rest = database.decode("ascii").split("\r")
    assert (first, last, rest) == ("DB1", "DONE", "")
    return lines


def records(folder, settings, device_type="people-finder"):
    """Return the records of a terminal with `erase: none`."""
    site = terminal(f"erase: none\n{textwrap.dedent(settings).strip()}", device_type)
    return lines_of(folder.build(site)["unit.db1"])


def dump_of(*lines):
    return "".join(f"{line}\r" for line in ("DB1", *lines, "DONE")).encode("latin-1")


def run_import(folder, data, device_type="people-finder"):
    folder.write("dump.db1", data)
    names = ("--type", device_type, "--name", "unit", "--out", "site", "--force")
    return folder.run("import", "dump.db1", *names)


def imported(folder, data, device_type="people-finder"):
    """Return the command's output, the site's text, and the database that the site builds."""
    result = run_import(folder, data, device_type)
    assert result.code == 0, result.err
    site = (folder.path / "site" / "site.yaml").read_text()
    return result.out, site, folder.build(site="site")["unit.db1"]
