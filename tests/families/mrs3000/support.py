"""Builds a base, and reads its rows the way the manual prints them."""

import textwrap

from tests.support import site_of


def base(*parts):
    """A site with one base, named `base`."""
    return site_of(
        base="\n".join(["type: mrs3000", *(textwrap.dedent(part).strip() for part in parts)])
    )


def lines_of(rows_file):
    return [line for line in rows_file.decode().splitlines() if not line.startswith("#")]


def outputs(folder, site):
    """The files besides the report, by suffix. This is quicker than a build."""
    device = folder.compile(site).devices["base"]
    return {output.suffix[1:]: output.data for output in device.family.outputs(device)}


def built(folder, *parts, chip="lp"):
    return lines_of(outputs(folder, base(*parts)).get(f"{chip}.rows", b""))


def table(area_and_tab, data, first=1):
    return [f"{area_and_tab} {row:02d} {value}" for row, value in enumerate(data.split(), first)]


def tables(text):
    """Lines such as `2 05: 01 02`, or `2 05 17: 7A` to start at another row, as `.rows` lines."""
    lines = []
    for line in filter(str.strip, text.replace(";", "\n").splitlines()):
        where, data = line.split(":")
        area, tab, *first = where.split()
        lines += table(f"{area} {tab}", data, *map(int, first))
    return lines


def prose(report):
    return " ".join(report.decode().split())
