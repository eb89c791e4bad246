"""Runs the searches, strongest evidence first, and reports what is still unknown."""

from collections.abc import Iterator, Mapping, Sequence

from promsmith.diagnostics import BAD_DUMP, BAD_FILE, InputError, Log, SiteError, whole_file
from promsmith.families.mrs3000.dumps.finder import signatures, tables, writing
from promsmith.families.mrs3000.dumps.finder.calls import find_calls
from promsmith.families.mrs3000.dumps.finder.checksums import find_checksum, is_correct
from promsmith.families.mrs3000.dumps.finder.readings import find_by_readings
from promsmith.families.mrs3000.dumps.finder.survey import (
    ChipBytes,
    Survey,
    area_of,
    bytes_of,
    span,
)
from promsmith.families.mrs3000.dumps.rows_file import is_text, read_rows
from promsmith.families.mrs3000.encoding.derive import sizes_of
from promsmith.families.mrs3000.encoding.layout import (
    PROVISIONAL,
    Calls,
    Checksum,
    Layout,
    built_in,
    read_layout,
    value_in,
)
from promsmith.families.mrs3000.encoding.memory import factory_rows
from promsmith.families.mrs3000.encoding.packing import Contents, mismatch
from promsmith.families.mrs3000.settings.calls import CallTable
from promsmith.families.mrs3000.settings.rows import parts_of, runs, spans
from promsmith.kit.layouts import FoundLayout
from promsmith.memory.hex_reader import read_records
from promsmith.prose import counted, listed
from promsmith.source.files import File

_NAME = "found"
_OUR_NAMES = (_NAME, f"{_NAME}-{PROVISIONAL}")
_LARGEST_CHIP = 0x10000


def find_layout(dumps: Sequence[File], readings: Sequence[File], old: File | None) -> FoundLayout:
    read = _joined(readings)
    of_unit = bool(read.rows) and not read.calls and all(parts_of(row)[0] == 1 for row in read.rows)
    key = "unit" if of_unit else "panel"
    earlier = _earlier(old) if old else built_in()
    items = writing.commented_items(old, earlier) if old else {"panel": [], "unit": []}
    sizes = {"panel": earlier.panel.chip.size, "unit": earlier.unit.chip.size}

    survey = _survey(dumps, read, 0 if of_unit and not items[key] else sizes[key])
    for item, comment in items[key]:
        survey.add(item, comment)
    try:
        _check_earlier(survey)
        _search(survey, read, of_unit)
    except InputError as error:
        error.at = error.at or whole_file(dumps[-1].name)
        raise
    added = survey.items[len(items[key]) :]
    items[key], sizes[key] = survey.items, survey.size

    unguarded = _unguarded_areas([*items["panel"], *items["unit"]])
    name = earlier.name if old and earlier.name not in _OUR_NAMES else _OUR_NAMES[bool(unguarded)]
    status = [*_checksum_status(unguarded, name), _unplaced(survey, of_unit)]
    text = writing.layout_text(name, {chip: (sizes[chip], items[chip]) for chip in sizes}, status)
    read_layout(File("the layout found", text.encode()), Log())  # a build must be able to read it
    placed = list(dict.fromkeys(evidence for _, evidence in added))
    doubts = [f"not placed: {doubt}" for doubt in dict.fromkeys(survey.doubts)]
    return FoundLayout(text, placed, [*doubts, *status])


def _joined(readings: Sequence[File]) -> Contents:
    """Join what was read off the display. A later file is a later reading."""
    files = [read_rows(file) for file in readings]
    calls = {call.key: call for reading in files for call in reading.calls or []}
    rows = {row: data for reading in files for row, data in reading.rows.items()}
    return Contents(
        rows,
        list(calls.values()),
        next((reading.sizes for reading in files if reading.sizes), None),
    )


def _earlier(file: File) -> Layout:
    log = Log()
    try:
        return read_layout(file, log)
    except InputError as error:
        message = "this file already exists and is not a layout"
        refusal = InputError(BAD_FILE, message, "choose another --out", whole_file(file.name))
        raise SiteError([*[*log, error.diagnostic()][:1], refusal.diagnostic()]) from None


def _survey(files: Sequence[File], read: Contents, smallest: int) -> Survey:
    dumps = [_chip(file) for file in files]
    last = dumps[-1]
    for file, dump in zip(files, dumps, strict=True):
        same = sum(last.get(at) == byte for at, byte in dump.items())
        if 2 * same < max(len(dump), len(last)):
            message = f"this is not the same chip as {files[-1].name}: most bytes differ"
            help = "give dumps of one chip, from before and after a small change"
            raise InputError(BAD_DUMP, message, help, whole_file(file.name))
    return Survey(dumps, max(smallest, max(last) + 1), read.rows)


def _chip(file: File) -> ChipBytes:
    """Read a dump. A chip that was read as a larger type repeats, so only one copy is kept."""
    dump = read_records(*file)
    if dump is None and not is_text(file):
        dump = dict(enumerate(file.data))
    if not dump:
        message = "this is not a binary, Intel HEX or S-record dump"
        help = "give rows that were read off the display with --rows"
        raise InputError(BAD_DUMP, message, help, whole_file(file.name))
    while (half := len(dump) // 2) and all(
        dump.get(at + half) == dump.get(at, -1) for at in range(half)
    ):
        dump = {at: dump[at] for at in range(half)}
    if max(dump) >= _LARGEST_CHIP:
        message = f"this dump reaches 0x{max(dump):X}, far past the end of an MRS3000's chip"
        raise InputError(BAD_DUMP, message, "save the chip from address 0", whole_file(file.name))
    return dump


def _check_earlier(survey: Survey) -> None:
    for item, _ in survey.items:
        if isinstance(item, Checksum) and not all(is_correct(item, dump) for dump in survey.dumps):
            raise mismatch(
                f"the earlier result's checksum of area {item.area} is wrong in this dump"
            )


def _search(survey: Survey, read: Contents, of_unit: bool) -> None:
    routes = set(tables.ROUTES.rows())  # all 00 from the factory, but never in a working base
    defaults = {row: data for row, data in factory_rows().items() if row not in routes}
    if of_unit:
        find_by_readings(survey, _incomplete(survey, tables.UNIT_TABLES), {})
        if not survey.items:
            help = "read more rows, or change a row between two dumps of the unit's own chip"
            raise InputError(
                BAD_DUMP, "the rows of area 1 are not enough to find an address in this dump", help
            )
    else:
        _search_panel(survey, read, defaults)
    _check_readings(survey)
    for area in sorted({survey.areas[at] for at in survey.changes if at in survey.areas}):
        if not any(isinstance(item, Checksum) and item.area == area for item, _ in survey.items):
            find_checksum(survey, area)
    if changed := survey.unexplained():
        where = listed((f"0x{at:04X}" for at in changed), most=6)
        survey.doubts.append(f"{counted(len(changed), 'changed byte')}, at {where}")


def _search_panel(survey: Survey, read: Contents, defaults: Mapping[int, int]) -> None:
    known = {**defaults, **tables.EXAMPLES, **survey.read}
    if not signatures.find_signatures(survey, known):
        message = "this dump contains none of the tables of an MRS3000's line panel"
        help = "read the panel's EEPROM again; a control unit's chip needs --rows of its area 1"
        raise InputError(BAD_DUMP, message, help)
    if read.calls and not any(isinstance(item, Calls) for item, _ in survey.items):
        find_calls(survey, read.calls, sizes_of(read, CallTable.from_values()))
    long = (*signatures.IN_STRETCHES, *signatures.TELEGRAMS)
    short = [table for table in tables.PANEL_TABLES if table not in long]
    # TAB 46 must be placed before the telegrams that follow it, and those before weaker evidence.
    find_by_readings(survey, _incomplete(survey, [tables.LAST_CALLS]), defaults)
    for table in _incomplete(survey, signatures.TELEGRAMS):
        signatures.find_telegrams(survey, table, known)
    find_by_readings(survey, _incomplete(survey, [*short, *signatures.TELEGRAMS]), defaults)


def _incomplete(survey: Survey, wanted: Sequence[tables.KnownTable]) -> list[tables.KnownTable]:
    return [table for table in wanted if not all(row in survey.rows for row in table.rows())]


def _check_readings(survey: Survey) -> None:
    """Refuse rows that contradict the dump, since either they or a placement are wrong."""
    wrong = [
        row
        for row, data in survey.read.items()
        if (bits := survey.rows.get(row))
        and all(at in survey.data for at, _ in bits)
        and value_in(survey.data, bits) != data
    ]
    if wrong:
        message = f"this dump differs from the --rows file at {listed(spans(wrong), most=4)}"
        help = (
            "give the dumps oldest first, and the rows as the display showed them at the last dump"
        )
        raise InputError(BAD_DUMP, message, help)


def _unguarded_areas(items: writing.CommentedItems) -> list[int]:
    """Return the areas that lack a checksum, or have placed bytes outside it."""
    unguarded = []
    for area in sorted({2, 3, 4} | {area_of(item) for item, _ in items}):
        own = [item for item, _ in items if area_of(item) == area]
        sums = [item for item in own if isinstance(item, Checksum)]
        placed = (at for item in own if item not in sums for at in bytes_of(item))
        if not sums or not all(
            any(checksum.first <= at <= checksum.last for checksum in sums) for at in placed
        ):
            unguarded.append(area)
    return unguarded


def _checksum_status(unguarded: list[int], name: str) -> Iterator[str]:
    if areas := listed((f"area {area}" for area in unguarded), "or"):
        stays = f"the layout stays {PROVISIONAL}, and " if PROVISIONAL in name else ""
        yield (
            f"no checksum is known for {areas}, so {stays}a chip made with it may show EEPROM "
            "ERROR; change a row of each area at the keypad, and give the dumps from before and "
            "after"
        )


def _unplaced(survey: Survey, of_unit: bool) -> str:
    names = []
    for table in _incomplete(survey, tables.UNIT_TABLES if of_unit else tables.PANEL_TABLES):
        rows = [row for row in table.rows() if row not in survey.rows]
        tabs = sorted({parts_of(row)[1] for row in rows})
        part = "" if len(rows) == len(list(table.rows(tabs))) else "part of "
        where = ", ".join(map(span, runs(tabs)))
        names.append(f"{table.name} ({part}area {table.area} TAB {where})")
    if not of_unit and not any(isinstance(item, Calls) for item, _ in survey.items):
        names.append("calls (area 4)")
    return f"still unplaced: {', '.join(names) or 'no table of this chip'}"
