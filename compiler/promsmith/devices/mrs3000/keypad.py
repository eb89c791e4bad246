"""What an operator keys in, from the factory's state or from an earlier build."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

from promsmith.devices.bindings import bind, slots
from promsmith.devices.mrs3000.calls import CallTable
from promsmith.devices.mrs3000.memory import PANEL, Memory, encode, unit_name
from promsmith.devices.mrs3000.rows import name_of, parts_of, runs
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.mrs3000.telephone import Telephone
from promsmith.devices.report import Chapter, grid, paragraph, steps
from promsmith.devices.scope import Scope

SYSTEM_DOWN = "Areas 2, 3 and 4 take the whole system down while they are being programmed"
_NO_DEFAULT = {(2, 1), *((2, tab) for tab in range(9, 24)), (3, 1)}
"""The tables that promsmith always writes although the manual gives no default."""
_HEX_KEYS = "Set-up is A, Lock is B, Repeater is C, Monitor is D, Control is E and Data is F"


@cache
def secret_rows() -> range:
    return slots(bind(Telephone).members["access_code"])[0].place.addresses


def _shown(row: int, data: int) -> str:
    return "**" if row in secret_rows() else f"{data:02X}"


def _password(area: int) -> str:
    return str(area) * 5


def _factory_rows(memory: Memory, scope: Scope) -> dict[int, int]:
    rows = encode(Base.of(), memory.layout, {}, scope.muted()).rows[PANEL]
    return {row: data for row, data in rows.items() if parts_of(row)[:2] not in _NO_DEFAULT}


def _changed(rows: Mapping[int, int], before: Mapping[int, int]) -> dict[int, int]:
    changed = {row: data for row, data in rows.items() if before.get(row) != data}
    if changed.keys() & secret_rows():  # which of its digits differ would give the code away
        changed |= {row: rows[row] for row in secret_rows() if row in rows}
    return changed


def procedure(base: Base, memory: Memory, scope: Scope) -> list[Chapter]:
    factory = {} if base.keeps() else _factory_rows(memory, scope)
    if base.telephone.access_code.reference:
        factory = {row: data for row, data in factory.items() if row not in secret_rows()}
    panel = _changed(memory.rows[PANEL], factory)
    chapters = [Chapter("Keypad procedure", _introduction(base))]
    for number in base.control_units:
        rows = memory.rows.get(unit_name(number), {})
        title = f"Key in at unit {number}: area 1, password {_password(1)}"
        chapters.append(Chapter(title, [_rows_grid(rows)]))
    for area in (2, 3):
        rows = {row: data for row, data in panel.items() if parts_of(row)[0] == area}
        code = base.telephone.access_code
        secret = f"** is the access code, {code}: a digit to a row, then 0F if it is short."
        blocks = [_rows_grid(rows), paragraph(secret if rows.keys() & secret_rows() else "")]
        chapters.append(
            Chapter(f"Key in at any unit: area {area}, password {_password(area)}", blocks)
        )
    title = f"Key in at any unit: area 4, password {_password(4)}"
    return [*chapters, Chapter(title, _calls(memory))]


def _introduction(base: Base) -> list[str]:
    scope = (
        "The tables below hold every row that the site names. Leave all others as they are."
        if base.keeps()
        else "The tables below hold only the rows that differ from the factory's defaults or have "
        "none. If the unit may have been changed, key in all of the .rows files instead. Or first "
        "restore an area's defaults with TFR and 12345, which also resets the rows that this site "
        "leaves as the unit has them."
    )
    how = [
        "Press Set-up twice, and at PASSWORD key in the area's password.",
        "TAB flashes. Key in the TAB, press #, key in the ROW, and press # again.",
        f"DAT flashes. Key in the data: {_HEX_KEYS}.",
        "Press PTT once to save the row. Press + for the next row, or # for another TAB.",
        "Press PTT three times to leave the area.",
    ]
    warning = f"WARNING: {SYSTEM_DOWN}. No call gets through. Area 1 takes down only its own unit."
    return [paragraph(warning), paragraph(scope), steps(how)]


def _rows_grid(rows: Mapping[int, int]) -> str:
    lines = []
    for run in runs(sorted(rows), longest=16):
        _, tab, row = name_of(run[0]).split()
        lines.append((tab, row, " ".join(_shown(row, rows[row]) for row in run)))
    return grid(("TAB", "From ROW", "DAT, row after row"), lines)


def _sizes(sizes: CallTable) -> str:
    return f"Adr {sizes.address_digits}, Phone {sizes.field_digits}"


def _calls(memory: Memory) -> list[str]:
    if not memory.calls and not memory.all_calls:
        return []
    how = [
        f"The display must show {_sizes(memory.sizes)}. If not, press # and set each, then PTT and "
        "12345, which ERASES ALL CALLS. Press PTT to go on.",
        "Key in the function digit F, the address A and the field. Press PTT to save, and Group "
        "before another function digit.",
    ]
    if memory.all_calls:
        how.append(
            "Remove every call that is not below: find it with +, press #, then *, then PTT."
        )
    rows = sorted(record[:3] for record in memory.calls)
    return [steps([*how, "Press PTT three times to leave."]), grid(("F", "A", "Field"), rows)]


def rekeying(old: Memory, new: Memory) -> Iterator[str]:
    """Just the rows and calls that differ, as `.rows` lines."""
    for name, rows in new.rows.items():
        changed = _changed(rows, old.rows.get(name, {}))
        where = "" if name == PANEL else f"  at {name}"
        yield from (f"{name_of(row)} {_shown(row, changed[row])}{where}" for row in sorted(changed))
    before = {record.key: record.field for record in old.calls}
    if _sizes(old.sizes) != _sizes(new.sizes):
        yield f"4 size: {_sizes(new.sizes)}, which erases all calls"
        before = {}
    yield from sorted(str(call) for call in new.calls if before.get(call.key) != call.field)
    if new.all_calls:
        yield from (f"{key} remove" for key in sorted(before.keys() - {c.key for c in new.calls}))
