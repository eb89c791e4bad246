"""Lists the contents of a base's rows and calls, setting by setting."""

from collections.abc import Iterator
from dataclasses import replace

from promsmith.diagnostics import KeyPath
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import decode_call
from promsmith.families.mrs3000.settings.control_unit import unit_bindings, unit_name
from promsmith.families.mrs3000.settings.rows import name_of, row_named
from promsmith.families.mrs3000.settings.telephone import ACCESS_CODE, LAC_SLOTS
from promsmith.kit.entries import Entry, stored, unstored
from promsmith.kit.image.bindings import bind, slots
from promsmith.kit.image.placed import Reader
from promsmith.kit.image.raw import Raw, RawBytes
from promsmith.source.secrets import Secret


def entries(memory: Memory, decoded: Base) -> list[Entry]:
    panel = Reader(memory.images[PANEL], sparse=True, name=PANEL)
    found = unstored(decoded) + panel.entries((*slots(bind(Base)), *LAC_SLOTS), decoded)
    for number, channel in decoded.channels.items():
        found += unstored(channel, ("channels", number))
    for number, unit in decoded.control_units.items():
        local, address = unit_bindings(number)
        own = unstored(unit, local.path) + panel.entries([address], decoded)
        if image := memory.images.get(unit_name(number)):
            reader = Reader(image, sparse=True, name=unit_name(number))
            own += [
                *reader.entries(slots(local), decoded),
                *_raw_entries(unit.raw, reader, local.path),
            ]
        found += (replace(entry, subject=unit.name) for entry in own) if unit.name else own
    found += _raw_entries(decoded.raw, panel, ())
    for name in ("address_digits", "field_digits"):
        found.append(Entry(("call_table", name), str(getattr(memory.sizes, name)), "4 size"))
    return [*map(_concealed, found), *_call_entries(memory, decoded)]


def _raw_entries(raw: Raw, reader: Reader, owner: KeyPath) -> Iterator[Entry]:
    """Return the data of the rows that `raw` names, so that a dump is listed like a build."""
    for key, given in raw.items():
        row = row_named(key, len(given))
        if row and (data := reader.data(row)):
            path = (*owner, "raw", name_of(row.address))
            entry = stored(path, RawBytes(data), row, data, reader.name)
            yield replace(entry, written_at=(*owner, "raw", key))


def _concealed(entry: Entry) -> Entry:
    """Hide the access code's length, and its rows where they are raw or undocumented."""
    if not any(place.overlaps(ACCESS_CODE) for place in entry.places):
        return entry
    if entry.path[0] == "raw":
        secret = Secret(entry.data)
        return replace(entry, value=str(secret), data="**", secret=secret)
    return replace(entry, where=str(ACCESS_CODE), data="**", places=(ACCESS_CODE,))


def _call_entries(memory: Memory, decoded: Base) -> Iterator[Entry]:
    described = iter(decoded.calls)
    for record in memory.calls:
        entry = Entry(("raw_calls", record.key), record.field, record.key, record.field)
        if decode_call(record):
            call = next(described)
            path = ("calls", f"{call.kind} {call.address}")
            entry = replace(entry, path=path, value=call.target, subject=call.comment)
        yield replace(entry, written_at=record.path)
