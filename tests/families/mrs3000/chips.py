"""Made-up chips for the layout finder: a base's rows through shuffled layouts.

`python -m tests.families.mrs3000.chips` prints the figures of docs/mrs3000-layout.md.
"""

import random
from collections import Counter
from itertools import product
from typing import NamedTuple

from promsmith.diagnostics import Log
from promsmith.families.mrs3000.encoding.layout import Method, read_layout
from promsmith.families.mrs3000.encoding.packing import Contents, pack
from promsmith.families.mrs3000.family import MRS_3000
from promsmith.families.mrs3000.settings.calls import CallRecord, CallTable
from promsmith.families.mrs3000.settings.rows import Row, name_of, rows_in
from promsmith.source.files import File
from tests.families.mrs3000.support import tables
from tests.families.mrs3000.test_defaults import DOCUMENTED

MANUAL = tables("""
    2 01: 01 00 00 00 00 00 00 00; 2 95: 04 01; 3 01: 04
    3 09: 05 4C 41 52 4D 31; 3 10: 05 4C 41 52 4D 32
    3 11: 05 4C 41 52 4D 33; 3 12: 05 4C 41 52 4D 34
    3 13: 00 01 01 00 FF B1 B2 B3 B4 B5 FF
    3 16: 00 00 00 00 FF B1 B2 B3 B4 B5 0D A1 A2 A3 A4 A5
    3 17: 00 01 01 00 FF B1 B2 B3 B4 B5 0B FF
    3 51: 02 01 00 01 00 00 04 00 00 02 B1 00 04 B2 00 04 B3 00 04 B4 01 04 B5 00 04 0B
    3 51 27: 00 04 A1 00 04 A2 00 04 A3 00 04 A4 02 04 A5 03 0F FF
    3 63: 09 00 00 00 00 00 0F 00 00 04 C1 00 04 C2 00 04 C3 00 04 C4 00 04 C5 01 0E 0F 03 0F FF
    3 67: 0A 00 00 01 00 00 0F 00 00 02 51 00 04 52 01 04 0D 01 04 51 01 04 52 03 0F FF
""")
GROUPS = {
    "timers": (2, 24, 75),
    "tone lengths": (3, 29, 44),
    "TEL DIGITS": (2, 84, 93),
    "pulse table": (2, 94, 94),
    "alarm texts": (3, 9, 12),
    "transmitter telegrams": (3, 13, 27),
    "receiver telegrams": (3, 47, 78),
    "channels": (2, 9, 23),
    "routes": (2, 5, 5),
}
BLOCKS = {
    2: "1:flags 2-4 5 6 7-8 9-23:flags 24-75 76-77:digits 78-81 82:digits 83-93:digits "
    "94:digits 95",
    3: "1 2-8:digits 9-12 13-27 28 29-44 45-46 47-78 79",
}
WIDTHS = {"": [8], "digits": [8, 4], "flags": [8, 4, 1]}
TELEGRAM_PACKINGS = {
    36: [
        *(f"rows: {1 + n}, bits: 5, order: low-first@{n}" for n in range(3)),
        *(f"rows: {4 + n}, bits: 3@{n}" for n in range(3)),
        "rows: 7-8, bits: 4, order: low-first@3",
        "rows: 9-56, bits: [4, 4, 8]@4",
    ],
    56: ["bits: 8@0"],
}
RECORDS = ("9-23", "76-77", "84-93", "2-8", "9-12", "13-27", "29-44", "47-78")
"""The tables whose TABs may have spare bytes between them."""
CHIPS = 25
SIZES = CallTable.from_values()


def rows_of(lines):
    return {Row(*map(int, line.split()[:3])).address: int(line.split()[3], 16) for line in lines}


def rows_in_tabs(area, first, last):
    tabs = range(first, last + 1)
    return [row for tab in tabs for row in Row(area, tab, 1, rows_in(area, tab)).addresses]


def layout_of(text):
    return read_layout(File("layout.yaml", text.encode()), Log())


def shuffled_layout(rng, padded=False):
    """Each area has its tables in any order, 0 to 24 bytes apart, and then its checksum."""
    entries, checksums, at, calls = [], [], 0, ""
    method = rng.choice(list(Method))
    for area in rng.sample([2, 3, 4], 3):
        first = at
        if area == 4:
            length = 11 * rng.randint(250, 330)
            calls = f"{{sizes: {at}, address: {at + 2}, length: {length}}}"
            at += 2 + length
        blocks = BLOCKS.get(area, "")
        blocks = (blocks.replace("83-93", "83:digits 84-93") if padded else blocks).split()
        for block in rng.sample(blocks, len(blocks)):
            spare = rng.randint(1, 4) if padded and block.partition(":")[0] in RECORDS else 0
            at = _add_block(rng, entries, area, block, at + rng.randint(0, 24), spare)
        checksums.append(
            f"{{area: {area}, first: {first}, last: {at - 1}, address: {at}, method: {method}}}"
        )
        at += method.length
    return layout_of(
        "format: 1\nname: shuffled\nunit: {size: 256}\npanel: {size: 8192, "
        f"tables: [{', '.join(entries)}], calls: {calls}, checksums: [{', '.join(checksums)}]}}"
    )


def _add_block(rng, entries, area, block, at, spare=0):
    tabs, _, kind = block.partition(":")
    first, last = int(tabs.split("-")[0]), int(tabs.split("-")[-1])
    if tabs == "47-78":
        stride = rng.choice(list(TELEGRAM_PACKINGS))
        for part in TELEGRAM_PACKINGS[stride]:
            keys, offset = part.split("@")
            where = f"address: {at + int(offset)}, stride: {stride + spare}"
            entries.append(f"{{area: 3, tabs: 47-78, {where}, {keys}}}")
        return at + 32 * (stride + spare)
    if tabs == "24-75" and rng.random() < 0.7:
        cut = rng.randint(25, 73)  # an extra byte follows this TAB
        at = _add_block(rng, entries, 2, f"24-{cut}", at)
        return _add_block(rng, entries, 2, f"{cut + 1}-75", at + 1)
    bits, order = rng.choice(WIDTHS[kind]), rng.choice(["high-first", "low-first"])
    lengths = [(rows_in(area, tab) * bits + 7) // 8 + spare for tab in range(first, last + 1)]
    where = f"address: {at}, stride: {lengths[0]}" if spare else f"address: {at}"
    entries.append(f"{{area: {area}, tabs: {tabs}, {where}, bits: {bits}, order: {order}}}")
    return at + sum(lengths)


def base_in_service(rng):
    """The defaults and the manual's examples, with some values changed."""
    rows = rows_of([*DOCUMENTED, *MANUAL])
    for channel in range(9, 24):
        exists = channel == 9 or rng.random() < 0.3
        flags = [exists, *(exists and rng.random() < 0.5 for _ in range(14)), 0]
        rows |= dict(enumerate(map(int, flags), Row(2, channel).address))
    rows |= {Row(2, 5, n).address: n for n in range(1, rng.randint(2, 12))}
    rows |= {Row(2, tab).address: rng.randint(1, 255) for tab in rng.sample(range(24, 76), 5)}
    rows |= {Row(3, 33, 2).address: 5, Row(3, 33, 3).address: 9}
    rows[Row(2, rng.randint(84, 93), rng.randint(3, 7)).address] = rng.randint(0, 9)
    rows |= dict(enumerate(b"MAINS", Row(3, rng.randint(9, 12), 2).address))
    if rng.random() < 0.5:
        rows |= dict(enumerate([10, *range(1, 10)], Row(2, 94).address))
    addresses = rng.sample(range(10000, 99999), 6)
    return rows, [
        CallRecord(rng.choice("045"), str(address), str(rng.randint(1, 6))) for address in addresses
    ]


def chip_of(layout, rows, calls, filler):
    packed = pack(layout.panel, Contents(rows, calls, SIZES, dict(enumerate(filler))))
    assert not packed.unplaced
    return bytes(packed.data[at] for at in range(len(filler)))


FILLERS = {
    "random": lambda rng: rng.randrange(256),
    "FF": lambda rng: 0xFF if rng.random() < 0.95 else rng.randrange(256),
    "00": lambda rng: 0x00 if rng.random() < 0.95 else rng.randrange(256),
}


class Trial(NamedTuple):
    layout: object
    before: bytes
    after: bytes
    reading: str


def trial(seed, filler="random", padded=False, channels=1):
    """A chip before and after a visit that changes a flag, a route, a tone length and a call.

    With two `channels`, the visit also sets up the last channel, and reads that too.
    """
    rng = random.Random(seed)
    layout, (rows, calls) = shuffled_layout(rng, padded), base_in_service(rng)
    filling = bytes(FILLERS[filler](rng) for _ in range(8192))
    flag, route = Row(2, 9, rng.randint(2, 15)).address, Row(2, 5, 17).address
    changed = rows | {flag: 1 - rows[flag], route: 0x7A, Row(3, 35, 3).address: 0x1F}
    call = CallRecord("0", "987EE", "0A90510")
    last = rows_in_tabs(2, 23, 23) if channels == 2 else []
    changed |= dict(zip(last, map(int, "1011001000101100"), strict=False))
    shown = (*rows_in_tabs(2, 9, 9), *last, route)
    read = [f"{name_of(row)} {changed[row]:02X}" for row in shown]
    before, after = (
        chip_of(layout, *held, filling) for held in ((rows, calls), (changed, [*calls, call]))
    )
    return Trial(layout, before, after, "\n".join([*read, str(call)]))


def find(*dumps, reading=""):
    files = [File(f"{number}.bin", dump) for number, dump in enumerate(dumps)]
    readings = [File("read.rows", reading.encode())] if reading else []
    return layout_of(MRS_3000.find_layout(files, readings, None).text)


def tally(found, true):
    """Count what a layout places correctly, and what it places wrongly."""
    rows, chip, truth = found.panel.rows, found.panel.chip, true.panel.chip
    counts = Counter({"wrong rows": sum(true.panel.rows[row] != rows[row] for row in rows)})
    counts["rows"] = len(rows)
    for name, tabs in GROUPS.items():
        counts[name] = sum(row in rows for row in rows_in_tabs(*tabs))
    counts["calls"] = chip.calls == truth.calls
    counts["wrong calls"] = chip.calls not in (None, truth.calls)
    counts["checksums"] = sum(checksum in truth.checksums for checksum in chip.checksums)
    counts["wrong checksums"] = len(chip.checksums) - counts["checksums"]
    return counts


def tallies(seeds, filler, padded=False):
    """Return the sums for one dump alone, and for two with the rows of one channel and of two."""
    alone, *visited = Counter(), Counter(), Counter()
    for seed in seeds:
        for channels, sums in enumerate(visited, 1):
            made = trial(seed, filler, padded, channels)
            sums.update(tally(find(made.before, made.after, reading=made.reading), made.layout))
        alone.update(tally(find(made.before), made.layout))
    return alone, *visited


def share(counts, name, chips):
    whole = len(rows_in_tabs(*GROUPS[name])) if name in GROUPS else {"checksums": 3}.get(name, 1)
    return counts[name] / (whole * chips)


if __name__ == "__main__":
    for filler, padded in product(FILLERS, (False, True)):
        kind, titles = filler + ", padded" * padded, ("one dump", "one channel", "two channels")
        for title, sums in zip(titles, tallies(range(CHIPS), filler, padded), strict=True):
            names = (*GROUPS, "calls", "checksums")
            print(
                f"{kind}, {title}:", *(f"{name} {share(sums, name, CHIPS):.1%};" for name in names)
            )
            print(
                "   ",
                *(f"{name}: {sums[name]};" for name in sums if "wrong" in name or name == "rows"),
            )
