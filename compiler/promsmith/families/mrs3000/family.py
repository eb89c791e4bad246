"""The MRS3000's implementation of the family protocol."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from promsmith.air.conditions import Advice
from promsmith.air.station import Question, Station
from promsmith.diagnostics import BAD_DUMP, InputError, KeyPath
from promsmith.families.mrs3000.air import odd_rows, operators, squelch
from promsmith.families.mrs3000.air.hindrances import hindrances
from promsmith.families.mrs3000.dumps.reading import header, memory_of, read_dumps
from promsmith.families.mrs3000.dumps.rows_file import write_rows
from promsmith.families.mrs3000.encoding import layout, memory
from promsmith.families.mrs3000.encoding.derive import derive, with_unlisted
from promsmith.families.mrs3000.encoding.entries import entries
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory
from promsmith.families.mrs3000.encoding.packing import Contents
from promsmith.families.mrs3000.report import contents, keypad, rekeying
from promsmith.families.mrs3000.rules import assumptions, checks
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.control_unit import unit_name
from promsmith.families.mrs3000.settings.rows import name_of, row_named
from promsmith.families.mrs3000.settings.telephone import ACCESS_CODE
from promsmith.kit.entries import Entry
from promsmith.kit.family import Chip, Device, Draft, Output, Piece, Reprogramming
from promsmith.kit.image.placed import report_undocumented
from promsmith.kit.layouts import FoundLayout, LayoutFinder
from promsmith.kit.report import Chapter
from promsmith.kit.scope import Scope
from promsmith.memory.hex_writer import programmer_sum, s_records
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.source.files import File

Compiled = Device[Base, Memory]


class Mrs3000(LayoutFinder[Base, Memory]):
    title = "MRS3000 base station"
    settings = Base

    def compile(self, source: Base, scope: Scope) -> tuple[Base, Memory]:
        placement = layout.layout_of(source.layout, scope)
        bases = _read_bases(source, placement, scope)
        base = derive(source, bases.get(PANEL))
        rows = memory.encode(base, placement, bases, scope)
        decoded = self.decode(rows, base)
        checks.check(decoded, source, rows, scope)
        return with_unlisted(base, decoded), rows

    def decode(self, memory_: Memory, source: Base, /) -> Base:
        return memory.decode(memory_, source)

    def inspect(self, device: Compiled) -> None:
        assumptions.note_assumptions(device.decoded, device.memory, device.scope)
        assumptions.report_packing(device.memory, device.scope)
        report_undocumented(self.entries(device), device.scope)

    def entries(self, device: Compiled) -> list[Entry]:
        return entries(device.memory, device.decoded)

    def report(self, device: Compiled) -> list[Chapter]:
        return contents.chapters(device.name, device.decoded, device.memory, self.entries(device))

    def loading(self, device: Compiled) -> list[Chapter]:
        return keypad.procedure(device.decoded, device.memory)

    def station(self, device: Compiled) -> Station:
        decoded, held = device.decoded, device.memory
        is_documented = odd_rows.runs_as_documented(decoded, held.rows)
        dumped_rows = held.bases[PANEL].rows if PANEL in held.bases else ()
        return replace(
            operators.station(device.name, decoded, held.all_calls, is_documented),
            repeaters=list(squelch.repeaters(device.name, decoded, is_documented)),
            hindrances=list(hindrances(decoded, device.scope.origin, dumped_rows)),
            advise=partial(_advise, decoded),
        )

    def pieces(self, device: Compiled) -> dict[str, Piece]:
        found = {
            name_of(row) + ("" if name == PANEL else f" at {name}"): Piece(
                f"{data:02X}", row in ACCESS_CODE.addresses, name_of(row)
            )
            for name, rows in device.memory.rows.items()
            for row, data in rows.items()
        }
        found["4 size"] = Piece(str(device.memory.sizes))
        return found | {call.key: Piece(call.field) for call in device.memory.calls}

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming | None:
        if old is None:
            return Reprogramming(f"follow the keypad procedure in {new.name}.prt")
        return rekeying.summary(_rekeying(old, new))

    def sheet(self, old: Compiled | None, new: Compiled) -> list[Chapter]:
        """Return all that an operator needs to get from `old`, a build or a dump, to `new`."""
        if old is None:
            return keypad.procedure(new.decoded, new.memory)
        return keypad.sheet(_rekeying(old, new), new.decoded)

    def with_leftovers(self, old: Compiled, new: Compiled) -> Compiled:
        built = new.memory
        chips = {name: built.contents(name) for name in built.images}
        for name, chip in chips.items():
            chip.rows = old.memory.rows.get(name, {}) | chip.rows
        if all(chip.rows == built.rows[name] for name, chip in chips.items()):
            return new
        return new.reloaded(memory_of(chips, built.layout, built.sizes))

    def outputs(self, device: Compiled) -> list[Output]:
        built, found = device.memory, []
        for name, packed in built.packed.items():
            chip = built.contents(name)
            if not chip.rows and not chip.calls:
                continue
            records = s_records(packed.segments(), header(built, name))
            shown = programmer_sum(bytes(packed.data.values()))
            found += [
                Output(f".{name}.rows", write_rows(f"MRS3000 {device.name}, {name}", chip)),
                Output(f".{name}.s19", records, shown, built.layout.provisional),
            ]
        return found

    def images(self, device: Compiled) -> dict[str, Image]:
        return device.memory.images

    def place_named(self, text: str) -> Place | None:
        return None if text.startswith("4") else row_named(text)

    def chips(self, device: Compiled) -> list[Chip]:
        built = device.memory
        return [
            Chip(name, built.placement(name).chip.size, packed.data, built.layout.provisional)
            for name, packed in built.packed.items()
        ]

    def load(self, dumps: Sequence[File], like: Compiled) -> Memory:
        """Read dumps.

        A chip that has no dump is assumed to match the build, so only the dumps are compared.
        """
        built = like.memory
        found = {name: built.contents(name) for name in built.images}
        found |= read_dumps(dumps, built.layout, built.sizes)
        return memory_of(found, built.layout, built.sizes)

    def dump_without_secrets(self, device: Compiled, path: KeyPath) -> str:
        # Rows leave out the chip's checksums, from which the access code could be worked out.
        name = PANEL if path == ("base",) else unit_name(int(path[1]))
        held = device.memory.bases[name]
        rows = {row: 0 if row in ACCESS_CODE.addresses else data for row, data in held.rows.items()}
        return write_rows(name, Contents(rows, held.calls, held.sizes)).decode("ascii")

    def draft(self, dumps: Sequence[File], given: Base, scope: Scope) -> Draft:
        from promsmith.families.mrs3000.dumps.importing import draft

        return draft(dumps, given, scope)

    def find_layout(
        self, dumps: Sequence[File], readings: Sequence[File], earlier: File | None
    ) -> FoundLayout:
        from promsmith.families.mrs3000.dumps.finder.search import find_layout

        return find_layout(dumps, readings, earlier)


def _advise(base: Base, question: Question) -> Advice | None:
    from promsmith.families.mrs3000.air.advice import advise

    return advise(base, question)


def _rekeying(old: Compiled, new: Compiled) -> rekeying.Rekeying:
    before, after = (side.decoded.telephone.access_code.reference for side in (old, new))
    return rekeying.rekeying(old.memory, new.memory, new_secret=before != after)


def _read_bases(source: Base, placement: layout.Layout, scope: Scope) -> dict[str, Contents]:
    wanted: list[tuple[int | None, KeyPath, str | None]] = [(None, ("base",), source.base)]
    wanted += [
        (n, ("control_units", n, "base"), unit.base) for n, unit in source.control_units.items()
    ]
    bases = {}
    for unit, path, written in wanted:
        if written:
            name = PANEL if unit is None else unit_name(unit)
            found = read_dumps([scope.read(written, *path)], placement, source.call_table, unit)
            if found.keys() != {name}:
                help = "area 1 is a control unit's 'base', and areas 2 to 4 are the device's"
                at = scope.origin.locate(path)
                raise InputError(BAD_DUMP, f"{written} contains rows of another chip", help, at)
            bases[name] = found[name]
    return bases


MRS_3000 = Mrs3000()
