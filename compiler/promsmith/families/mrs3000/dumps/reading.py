"""Reads `.rows` files and chip dumps, and works out which chip each file belongs to."""

import re
from collections.abc import Iterator, Sequence

from promsmith.diagnostics import BAD_DUMP, InputError, whole_file
from promsmith.families.mrs3000.dumps.rows_file import is_text, read_rows
from promsmith.families.mrs3000.encoding.derive import sizes_of
from promsmith.families.mrs3000.encoding.layout import Layout, Placement
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory
from promsmith.families.mrs3000.encoding.packing import Contents, checksum_of, mismatch, unpack
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import CallTable
from promsmith.families.mrs3000.settings.control_unit import unit_bindings, unit_name
from promsmith.families.mrs3000.settings.rows import image_of, parts_of
from promsmith.kit.entries import Entry
from promsmith.kit.image.bindings import bind, slots
from promsmith.kit.image.placed import UNDOCUMENTED, Reader
from promsmith.memory.hex_reader import read_chip, read_header, read_records
from promsmith.prose import quoted
from promsmith.source.files import File

_OUR_HEADER = re.compile(r"mrs3000 (lp|cu[0-6]) (.+)")
_UNIT_IN_NAME = re.compile(r"(?:^|[^a-z])cu[ _-]?([0-6])[^/\\0-9]*$", re.IGNORECASE)
_VALID_FOR_ANY_BYTES = {"timers", "channels", "access_code"}
_FEWEST_SETTINGS = 10


def header(memory: Memory, image: str) -> str:
    return f"mrs3000 {image} {_signature(memory.layout, memory.placement(image))}"


def _signature(layout: Layout, placement: Placement) -> str:
    return f"{layout.name} {placement.fingerprint}"


def memory_of(found: dict[str, Contents], layout: Layout, sizes: CallTable) -> Memory:
    """Combine dumps into one base's memory. `sizes` is used if the dumps give no sizes."""
    found = {PANEL: Contents({})} | dict(sorted(found.items()))
    images, panel = {name: image_of(chip.rows) for name, chip in found.items()}, found[PANEL]
    calls = sorted(panel.calls or [])
    return Memory(images, calls, sizes_of(panel, sizes), layout, panel.calls is not None, found)


def read_dumps(
    files: Sequence[File], layout: Layout, sizes: CallTable, unit: int | None = None
) -> dict[str, Contents]:
    """Read dumps by image, or raise `InputError`. Area 1 belongs to `unit`, if that is given."""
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
    """Join two files of one chip, because people often type each area into its own file."""
    if first.rows.keys() & second.rows.keys() or None not in (first.calls, second.calls):
        message = "an earlier file contains some of the same rows"
        raise InputError(BAD_DUMP, message, "give each row once, and each unit its own TAB 22")
    area_4 = second if first.calls is None else first
    return Contents(first.rows | second.rows, area_4.calls, area_4.sizes, first.chip or second.chip)


def _read(
    file: File, layout: Layout, sizes: CallTable, unit: int | None
) -> Iterator[tuple[str, Contents]]:
    data, hint = read_records(*file), file.name
    if data is None and is_text(file):
        contents = read_rows(file)
    elif data is None:
        contents = _binary(file, layout, sizes, of_unit=unit is not None)
    elif ours := _OUR_HEADER.fullmatch(read_header(*file)):
        hint = ours[1]
        placement = layout.panel if hint == PANEL else layout.unit
        if ours[2] != (in_use := _signature(layout, placement)):
            raise mismatch(f"their header names {quoted(ours[2])}, and it is '{in_use}'")
        contents = _unpacked(placement, data, sizes)
    else:
        contents = _foreign(data, layout, sizes, of_unit=unit is not None)
    local = {row: byte for row, byte in contents.rows.items() if parts_of(row)[0] == 1}
    if local:
        number = _unit_of(local, hint) if unit is None else unit
        yield unit_name(number), Contents(local, chip=contents.chip)
    contents.rows = {row: byte for row, byte in contents.rows.items() if row not in local}
    if contents.rows or contents.calls is not None:
        yield PANEL, contents


def _unit_of(rows: dict[int, int], hint: str) -> int:
    unit_id = Reader(image_of(rows), sparse=True).section(unit_bindings(0)[0]).id
    if unit_id is not None:
        return int(unit_id)
    if named := _UNIT_IN_NAME.search(hint):
        return int(named[1])
    help = "add the unit's TAB 22, as in '1 22 01 03', or name the file like base.cu3.rows"
    raise InputError(
        BAD_DUMP, "this file does not say which control unit its area 1 belongs to", help
    )


def _unpacked(placement: Placement, data: dict[int, int], sizes: CallTable) -> Contents:
    contents = unpack(placement, data, sizes)
    if not contents.rows and contents.calls is None:
        raise mismatch("they contain no byte of any table")
    return contents


def _binary(file: File, layout: Layout, sizes: CallTable, of_unit: bool) -> Contents:
    """Unpack a binary dump. It has no addresses, so it must be as long as its chip."""
    smaller, larger = sorted((layout.unit.chip.size, layout.panel.chip.size))
    size = layout.unit.chip.size if of_unit else larger
    if not of_unit and len(file.data) < min(2 * smaller, larger):
        size = smaller
    return _foreign(dict(enumerate(read_chip(*file, size))), layout, sizes, of_unit)


def _foreign(data: dict[int, int], layout: Layout, sizes: CallTable, of_unit: bool) -> Contents:
    """Unpack another tool's file. Its values must show which chip it belongs to."""
    fitting, faults = [], []
    for placement in [layout.unit] if of_unit else [layout.unit, layout.panel]:
        try:
            contents = _unpacked(placement, data, sizes)
            _check_plausible(placement, contents)
            fitting.append(contents)
        except InputError as error:
            faults.append(error)
    if not fitting:
        is_small = max(data, default=0) < layout.unit.chip.size < layout.panel.chip.size
        raise faults[0] if is_small else faults[-1]
    if len(fitting) > 1:
        raise mismatch("they could belong to either the panel or a control unit")
    return fitting[0]


def _check_plausible(placement: Placement, contents: Contents) -> None:
    """Refuse bytes that read as nonsense through a layout."""
    chip = contents.chip
    stored = (*slots(bind(Base)), *slots(unit_bindings(0)[0]))
    limited = (slot for slot in stored if _VALID_FOR_ANY_BYTES.isdisjoint(slot.path))
    entries = Reader(image_of(contents.rows), sparse=True).entries(limited, Base.from_values())
    # A whole chip has filler wherever nothing was written, and filler is not evidence.
    blank = {row for row in contents.rows if chip[placement.rows[row][0][0]] in (0x00, 0xFF)}
    written = [entry for entry in entries if not blank.issuperset(entry.places[0].addresses)]
    # `unpack` has tested the checksums, and two checksum bytes do not match by chance.
    sums = (
        checksum
        for checksum in placement.chip.checksums
        if checksum.address in chip and checksum_of(checksum, chip)
    )
    is_summed = sum(checksum.method.length for checksum in sums) > 1
    is_sound = is_summed or (len(written) >= _FEWEST_SETTINGS and _is_documented(written))
    if not is_sound and not _is_documented(entries):
        strange = sum(entry.value is UNDOCUMENTED for entry in entries)
        raise mismatch(f"{strange} of {len(entries)} settings would have no documented meaning")
    if len(entries) < _FEWEST_SETTINGS or len(set(chip.values())) < 3:
        raise mismatch("they contain too little data to check")


def _is_documented(entries: Sequence[Entry]) -> bool:
    return sum(entry.value is UNDOCUMENTED for entry in entries) <= len(entries) // 20
