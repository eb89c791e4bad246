"""What an operator follows at the keypad: the full procedure, or the sheet for a change."""

from collections.abc import Iterator
from itertools import groupby

from promsmith.families.mrs3000.air.readiness import telephone_use
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory
from promsmith.families.mrs3000.report.keys import FUNCTION_DIGITS, HEX_KEYS, LEAVE, Visit, visits
from promsmith.families.mrs3000.report.rekeying import (
    SECRET,
    SYSTEM_DOWN,
    Rekeying,
    Shown,
    rekeying,
    starting_point,
)
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.control_unit import unit_name
from promsmith.families.mrs3000.settings.rows import name_of, parts_of, runs
from promsmith.kit.report import Chapter, bullets, grid, paragraph, steps
from promsmith.prose import counted, listed

_TITLE = "Keypad procedure"
_HEX_KEYS = listed(f"{key} is {digit}" for digit, key in HEX_KEYS.items())
_WARNING = f"WARNING: {SYSTEM_DOWN}. No call gets through. Area 1 takes down only its own unit."


def procedure(base: Base, memory: Memory) -> list[Chapter]:
    """Return a build's procedure: the changes from its `base` dump, or else from the defaults."""
    is_secret = bool(base.telephone.access_code.reference)
    work = rekeying(starting_point(memory, base.keeps()), memory, is_secret)
    if memory.bases:
        return sheet(work, base, _about_base(base, memory))
    chapters = [Chapter(_TITLE, _introduction(base))]
    for visit in visits(work):
        blocks = _calls(work) if visit.area == 4 else _rows(visit, base)
        chapters.append(Chapter(_title(visit), blocks))
    return [*chapters, _afterwards(work, base)]


def sheet(work: Rekeying, base: Base, about: str = "") -> list[Chapter]:
    """Return all that an operator needs to make one change. `base` has the new settings."""
    remarks = [paragraph(about), paragraph(work.remark and f"{work.remark}.")]
    if not work.has_work:
        return [Chapter(_TITLE, [paragraph("There is nothing to key in."), *remarks])]
    area_visits = list(visits(work))
    opening = [paragraph(_WARNING if work.stops_the_system else ""), *remarks]
    legend = f"Each word or sign below is one key. In the tables, {_HEX_KEYS}."
    return [
        Chapter(_TITLE, [*opening, paragraph(_key_count(work, area_visits)), paragraph(legend)]),
        *(Chapter(_title(visit), list(_key_by_key(visit, work, base))) for visit in area_visits),
        _afterwards(work, base),
    ]


def _title(visit: Visit) -> str:
    where = "any unit" if visit.chip == PANEL else f"unit {visit.chip.removeprefix('cu')}"
    return f"Key in at {where}: area {visit.area}, password {visit.password}"


def _about_base(base: Base, memory: Memory) -> str:
    text = "This lists only the changes from the 'base' dump. The unit must still match that dump."
    if whole := [name for name, rows in memory.rows.items() if rows and name not in memory.bases]:
        text += f" There is no 'base' dump for {listed(whole)}, so all rows are listed there."
    held = memory.bases[PANEL].rows if PANEL in memory.bases else {}
    if not base.keeps() and not memory.rows[PANEL].keys() <= held.keys():
        text += " A row of area 2 or 3 that is not in the dump is assumed to have its default."
    return f"{text} For a replacement unit, key in all of the .rows files instead."


def _key_count(work: Rekeying, area_visits: list[Visit]) -> str:
    total = sum(len(visit.entering) + visit.keys_inside for visit in area_visits)
    panel = [visit for visit in area_visits if visit.chip == PANEL]
    text = f"The change takes {counted(total, 'key')}"
    if not panel:
        return f"{text}. The system stays up, apart from the unit that is being programmed."
    text += f", {sum(visit.keys_inside for visit in panel)} of them while the system is down."
    if reading := sum(len(keys) for visit in panel for keys in visit.reading):
        text += f" Reading back takes {reading} more keys, with the system still down."
    if work.clears_unknown_calls:
        text += " Checking area 4 takes more keys, because its calls are not known."
    return text


def _key_by_key(visit: Visit, work: Rekeying, base: Base) -> Iterator[str]:
    keying = [" ".join(keys) for keys in visit.keying]
    if visit.area == 4:
        tables = [grid(("Remove F", "A", "Field"), (call[:3] for call in work.removed))]
        tables.append(_calls_grid(work))
        keying.insert(0, _about_sizes(work))
        if work.clears_unknown_calls:
            keying.insert(2, f"{_walk(work)} Then press Group.")
        shown = [f"{call.key}: empty" for call in work.removed]
        shown += (f"{call.key}: {call.field}" for call in work.calls)
    else:
        tables = _rows(visit, base)
        shown = [f"{name_of(row)}: {data}" for row, data in visit.rows.items()]
    checking = ["Read back, as the last table says."] if shown else []
    yield steps([" ".join(visit.entering), *keying, *checking, " ".join(LEAVE)])
    yield from tables
    reading = zip(map(" ".join, visit.reading), shown, strict=True)
    yield grid(("To read back, press", "It must show"), reading)


def _introduction(base: Base) -> list[str]:
    scope = (
        "The tables below list every row that the site sets. Do not change any other row."
        if base.keeps()
        else "The tables below are for a unit with factory settings. They list only the rows that "
        "differ from the factory default or have no default. If the unit may have been changed, "
        "key in all of the .rows files instead. Or first restore an area's defaults with TFR and "
        "12345. That also resets the rows that this site does not set."
    )
    how = [
        "Press Set-up twice, and key in the area's password when the display shows PASSWORD.",
        "TAB flashes. Key in the TAB, press #, key in the ROW, and press # again.",
        f"DAT flashes. Key in the data: {_HEX_KEYS}.",
        "Press PTT once to save the row. Press + for the next row, or # for another TAB.",
        "Press PTT three times to leave the area.",
    ]
    return [paragraph(_WARNING), paragraph(scope), steps(how)]


def _rows(visit: Visit, base: Base) -> list[str]:
    secret = f"{SECRET} is the access code, {base.telephone.access_code}: see the .rows file."
    return [_rows_grid(visit.rows), paragraph(secret if SECRET in visit.rows.values() else "")]


def _rows_grid(shown: Shown) -> str:
    """Lay out rows. Neighbouring TABs with the same data share a line, as in the manual."""
    found = []
    for run in runs(shown, longest=16):
        _, tab, number = parts_of(run[0])
        found.append((tab, f"{number:02d}", " ".join(shown[row] for row in run)))
    lines = []
    for _, similar in groupby(
        enumerate(found), key=lambda pair: (pair[1][0] - pair[0], pair[1][1:])
    ):
        (first, row, data), *others = (line for _, line in similar)
        tabs = f"{first:02d}" + (f" to {others[-1][0]:02d}" if others else "")
        lines.append((tabs, row, data))
    return grid(("Each TAB", "From ROW", "DAT, row after row"), lines)


def _calls(work: Rekeying) -> list[str]:
    how = [
        f"{_about_sizes(work)} Press PTT to go on.",
        *([_walk(work)] if work.clears_unknown_calls else []),
        "For each call, press Group, and key in the function digit F, the address A and the "
        "field. Press * to clear an old field. Press PTT to save. You can leave out Group and F "
        "while F stays the same.",
        "Press PTT three times to leave.",
    ]
    return [steps(how), _calls_grid(work)]


def _calls_grid(work: Rekeying) -> str:
    return grid(("F", "A", "Field"), (call[:3] for call in work.calls))


def _about_sizes(work: Rekeying) -> str:
    sizes = work.new.sizes
    if work.resizes:
        others = "" if work.new.all_calls else ", also those that the site does not list"
        return (
            f"The next step sets {sizes}, and ERASES ALL CALLS{others}. Skip it if the display "
            f"shows these sizes already.{_instead_of_erasing(work)}"
        )
    remedy = (
        "press # and set both sizes, then press PTT and key in 12345. This ERASES ALL CALLS"
        if work.new.all_calls and len(work.calls) == len(work.new.calls)
        else "copy the displayed sizes into the site's call_table and build again, because "
        "changing the sizes in the unit erases all calls"
    )
    return f"The display must show {sizes}. If not, {remedy}."


def _instead_of_erasing(work: Rekeying) -> str:
    """Say how to remove the old calls if the operator skips the step that erases them."""
    opening = " If you skip it, old calls stay, so do this before you leave the area."
    if work.new.all_calls:
        return f"{opening} {_walk(work)}"
    digits = work.new.sizes.address_digits  # a table of these sizes holds no other address
    stale = [
        f"{call.function} {call.address}" for call in work.erased if len(call.address) == digits
    ]
    how = "for each, press Group, key in its function digit and address, and press * and PTT"
    return f"{opening} Remove {listed(stale)}: {how}." if stale else ""


def _walk(work: Rekeying) -> str:
    wanted = "below" if len(work.calls) == len(work.new.calls) else "in the .rows file"
    return (
        f"Remove every call that is not {wanted}. The + key steps through the calls of one "
        f"function digit only, so do this for each of {', '.join(FUNCTION_DIGITS)}: press Group "
        "and the digit. The unit shows the first call, or beeps if there is none. Press + to keep "
        "the call, or #, * and PTT to remove it. The unit then shows the next call, or beeps after "
        "the last one."
    )


def _afterwards(work: Rekeying, base: Base) -> Chapter:
    """List the modes that a reset switches off. A mode that may be unused starts with "If"."""
    tasks = []
    if work.stops_the_system or unit_name(0) in work.rows:
        has_telephone = bool(telephone_use(base))
        if has_telephone or 0 in base.control_units or not work.new.all_calls:
            when = "At unit 0" if has_telephone else "If unit 0 serves the telephone line"
            tasks.append(
                f"{when}, switch on automatic telephone connection: Transfer, Transfer, #. "
                "Without it, no telephone call is put through."
            )
    if work.stops_the_system and not base.repeater_at_start:
        repeats = any(
            channel.exists and channel.repeater_traffic for channel in base.channels.values()
        )
        if repeats or base.keeps():
            when = "At any unit" if repeats else "If mobiles talk through the base"
            tasks.append(
                f"{when}, switch on repeater traffic: Repeater, #. Leaving programming resets the "
                "panel, and the repeater starts by itself only if row 2 01 01 is 01."
            )
    nothing = "Nothing needs switching on." if work.has_work else ""
    return Chapter("Afterwards", [bullets(tasks) or paragraph(nothing)])
