"""Reads `.rows` files and S-records, and tells which chip each is of."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from promsmith.devices.bindings import bind, slots
from promsmith.devices.mrs3000.calls import CallTable
from promsmith.devices.mrs3000.control_unit import UNITS, unit_bindings
from promsmith.devices.mrs3000.layout import Layout
from promsmith.devices.mrs3000.memory import PANEL, unit_name
from promsmith.devices.mrs3000.packing import Contents, mismatch, unpack
from promsmith.devices.mrs3000.rows import image_of, parts_of
from promsmith.devices.mrs3000.rows_file import read_rows
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.placed import UNDOCUMENTED, Reader
from promsmith.diagnostics import InputError, whole_file
from promsmith.memory.hex_reader import BAD_DUMP, read_header, read_records
from promsmith.source.files import File

_OUR_HEADER = re.compile(r"mrs3000 (lp|cu[0-6]) (\S+)")
_UNIT_IN_NAME = re.compile(r"(?:^|[^a-z])cu[ _-]?([0-6])[^/\\0-9]*$", re.IGNORECASE)


def header(image: str, layout: Layout) -> str:
    return f"mrs3000 {image} {layout.name}"


def read_dumps(
    files: Sequence[File], layout: Layout, sizes: CallTable, unit: int | None = None
) -> dict[str, Contents]:
    """By image. Area 1 is `unit`'s where that is given. Raises `InputError`."""
    found: dict[str, Contents] = {}
    for file in files:
        try:
            for name, contents in _read(file, layout, sizes, unit):
                found[name] = _joined(found[name], contents) if name in found else contents
        except InputError as error:
            error.at = error.at or whole_file(file.name)
            raise
    return found


def _joined(first: Contents, second: Contents) -> Contents:
    """One area to a file is a natural way to type them."""
    if first.rows.keys() & second.rows.keys() or (first.calls and second.calls):
        message = "an earlier file holds some of the same rows"
        raise InputError(BAD_DUMP, message, "give each row once, and each unit its own TAB 22")
    calls, sizes = first.calls or second.calls, first.sizes or second.sizes
    return Contents(first.rows | second.rows, calls, sizes, first.chip or second.chip)


def _read(
    file: File, layout: Layout, sizes: CallTable, unit: int | None
) -> Iterator[tuple[str, Contents]]:
    data = read_records(*file)
    if data is None:
        contents, hint = read_rows(file), file.name
    else:
        ours = _OUR_HEADER.fullmatch(read_header(*file))
        contents, hint = _unpacked(data, ours, layout, sizes, unit), ours[1] if ours else file.name
    local = {row: byte for row, byte in contents.rows.items() if parts_of(row)[0] == 1}
    if local:
        number = _unit_of(local, hint) if unit is None else unit
        yield unit_name(number), Contents(local, chip=contents.chip)
    contents.rows = {row: byte for row, byte in contents.rows.items() if row not in local}
    if contents.rows or contents.calls is not None:
        yield PANEL, contents


def _unit_of(rows: dict[int, int], hint: str) -> int:
    stated = Reader(image_of(rows), sparse=True).section(unit_bindings(0)[0]).id
    named = _UNIT_IN_NAME.search(hint)
    if stated is None and not named:
        help = "add its TAB 22, as in '1 22 01 03', or name the file like base.cu3.rows"
        raise InputError(BAD_DUMP, "nothing says which control unit this area 1 is of", help)
    return int(named[1]) if named and stated is None else int(stated)


def _unpacked(
    data: dict[int, int],
    ours: re.Match[str] | None,
    layout: Layout,
    sizes: CallTable,
    unit: int | None,
) -> Contents:
    if ours and ours[2] != layout.name:
        raise mismatch(f"their header names '{ours[2]}', and the layout in use is '{layout.name}'")
    if ours:
        of_panel = ours[1] == PANEL
    else:
        of_panel = unit is None and max(data, default=0) >= layout.unit.chip.size
    contents = unpack(layout.panel if of_panel else layout.unit, data, sizes)
    if not contents.rows and contents.calls is None:
        raise mismatch("they hold no byte of any table")
    if not ours:
        _check_plausible(contents, of_panel)
    return contents


def _check_plausible(contents: Contents, of_panel: bool) -> None:
    """Most codes of a timer are valid, so a wrong layout shows in the other settings."""
    wanted = slots(bind(Base) if of_panel else unit_bindings(UNITS[0])[0])
    reader = Reader(image_of(contents.rows), sparse=True)
    entries = reader.entries((slot for slot in wanted if "access_code" not in slot.path), Base.of())
    strange = sum(entry.value is UNDOCUMENTED for entry in entries)
    if strange > len(entries) // 20 or len(set(contents.chip.values())) < 3:
        raise mismatch(f"{strange} of {len(entries)} settings would have no documented meaning")
