"""The MRS3000 behind the family protocol."""

from __future__ import annotations

from collections.abc import Sequence

from promsmith.devices.entries import Entry
from promsmith.devices.family import Chip, Device, Draft, Family, Output, Reprogramming, Unit
from promsmith.devices.mrs3000 import (
    air,
    assumptions,
    keypad,
    layout,
    memory,
    packing,
    report,
    rules,
)
from promsmith.devices.mrs3000.control_unit import unit_name
from promsmith.devices.mrs3000.derive import derive, with_unlisted
from promsmith.devices.mrs3000.dumps import header, memory_of, read_dumps
from promsmith.devices.mrs3000.memory import PANEL, Memory
from promsmith.devices.mrs3000.packing import Contents
from promsmith.devices.mrs3000.rows import name_of, row_named
from promsmith.devices.mrs3000.rows_file import write_rows
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.mrs3000.telephone import ACCESS_CODE
from promsmith.devices.placed import report_undocumented
from promsmith.devices.report import Chapter
from promsmith.devices.scope import Scope, assumptions_in
from promsmith.devices.station import Station
from promsmith.diagnostics import InputError, KeyPath, rules_in
from promsmith.memory.hex_reader import BAD_DUMP
from promsmith.memory.hex_writer import programmer_sum, s_records
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.source.files import File

Compiled = Device[Base, Memory]


class Mrs3000(Family[Base, Memory]):
    title = "MRS3000 base station"
    settings = Base
    rules = rules_in(rules, assumptions, layout, memory, packing)
    assumptions = assumptions_in(assumptions)

    def compile(self, source: Base, scope: Scope) -> tuple[Base, Memory]:
        placement = layout.layout_of(source.layout, scope)
        bases = _read_bases(source, placement, scope)
        base = derive(source, bases.get(PANEL))
        rows = memory.encode(base, placement, bases, scope)
        held = self.decode(rows, base)
        rules.Checker(held, source, rows, scope).check()
        return with_unlisted(base, held), rows

    def decode(self, memory_: Memory, source: Base, /) -> Base:
        return memory.decode(memory_, source)

    def inspect(self, device: Compiled) -> None:
        assumptions.note_assumptions(device.held, device.memory, device.scope)
        assumptions.report_packing(device.memory, device.scope)
        report_undocumented(self.entries(device), device.scope)

    def entries(self, device: Compiled) -> list[Entry]:
        return memory.entries(device.memory, device.held)

    def report(self, device: Compiled) -> list[Chapter]:
        held, rows = device.held, device.memory
        contents = report.chapters(held, rows, self.entries(device))
        return contents + keypad.procedure(held, rows, device.scope)

    def station(self, device: Compiled) -> Station:
        return air.station(device.name, device.held, device.memory.all_calls)

    def units(self, device: Compiled) -> dict[str, Unit]:
        found = {
            name_of(row) + ("" if name == PANEL else f" at {name}"): Unit(
                f"{data:02X}", row in ACCESS_CODE.addresses
            )
            for name, rows in device.memory.rows.items()
            for row, data in rows.items()
        }
        found["4 size"] = Unit(str(device.memory.sizes))
        return found | {call.key: Unit(call.field) for call in device.memory.calls}

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming | None:
        if old is None:
            return Reprogramming(f"follow the keypad procedure in {new.name}.prt")
        before, after = (side.held.telephone.access_code.reference for side in (old, new))
        return keypad.rekeying(old.memory, new.memory, new_secret=before != after)

    def outputs(self, device: Compiled) -> list[Output]:
        held, found = device.memory, []
        for name, packed in held.packed.items():
            contents = held.contents(name)
            if not contents.rows and not contents.calls:
                continue
            records = s_records(packed.segments(), header(held, name))
            shown = programmer_sum(bytes(packed.data.values()))
            found += [
                Output(f".{name}.rows", write_rows(f"MRS3000 {device.name}, {name}", contents)),
                Output(f".{name}.s19", records, shown, held.layout.provisional),
            ]
        return found

    def images(self, device: Compiled) -> dict[str, Image]:
        return device.memory.images

    def place_named(self, text: str) -> Place | None:
        return None if text.startswith("4") else row_named(text)

    def chips(self, device: Compiled) -> list[Chip]:
        held = device.memory
        return [
            Chip(name, held.placement(name).chip.size, packed.data, held.layout.provisional)
            for name, packed in held.packed.items()
        ]

    def load(self, dumps: Sequence[File], like: Compiled) -> Memory:
        """A chip that was not read is taken as built, so that only those given are compared."""
        built = like.memory
        found = {name: built.contents(name) for name in built.images}
        found |= read_dumps(dumps, built.layout, built.sizes)
        return memory_of(found, built.layout, built.sizes)

    def draft(self, dumps: Sequence[File], given: Base, scope: Scope) -> Draft:
        from promsmith.devices.mrs3000.importing import draft

        return draft(dumps, given, scope)


def _read_bases(source: Base, placement: layout.Layout, scope: Scope) -> dict[str, Contents]:
    wanted: list[tuple[int | None, KeyPath, str | None]] = [(None, ("base",), source.base)]
    wanted += [(n, ("control_units", n, "base"), it.base) for n, it in source.control_units.items()]
    bases = {}
    for unit, path, written in wanted:
        if written:
            name = PANEL if unit is None else unit_name(unit)
            found = read_dumps([scope.read(written, *path)], placement, source.call_table, unit)
            if found.keys() != {name}:
                help = "area 1 is a control unit's 'base', and areas 2 to 4 are the device's"
                at = scope.origin.locate(path)
                raise InputError(BAD_DUMP, f"{written} holds rows of another chip", help, at)
            bases[name] = found[name]
    return bases


MRS_3000 = Mrs3000()
