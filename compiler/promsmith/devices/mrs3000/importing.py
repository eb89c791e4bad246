"""Turns rows into the settings that compile to just those rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from promsmith.devices.brevity import without, without_defaults
from promsmith.devices.family import Draft
from promsmith.devices.mrs3000.calls import CallTable
from promsmith.devices.mrs3000.codecs import NONE, OFF
from promsmith.devices.mrs3000.control_unit import ControlUnit, Model, Unlisted
from promsmith.devices.mrs3000.derive import derive, sizes_of
from promsmith.devices.mrs3000.dumps import read_dumps
from promsmith.devices.mrs3000.layout import Layout, layout_of
from promsmith.devices.mrs3000.memory import PANEL, Memory, decode, encode, unit_name
from promsmith.devices.mrs3000.packing import Contents
from promsmith.devices.mrs3000.rows import Row, image_of, name_of
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.raw import RawBytes, differing_places
from promsmith.devices.scope import Scope
from promsmith.diagnostics import KeyPath
from promsmith.source.files import File
from promsmith.source.sections import Section, value_at

_PARTIAL = "The rows were only part of the whole, so only they are written."


def load(dumps: Sequence[File], layout: Layout, sizes: CallTable) -> Memory:
    found = {PANEL: Contents({})} | read_dumps(dumps, layout, sizes)
    images = {name: image_of(contents.rows) for name, contents in sorted(found.items())}
    panel = found[PANEL]
    calls = sorted(panel.calls or [])
    stated = sizes if sizes.model_fields_set and not panel.sizes else sizes_of(panel)
    return Memory(images, calls, stated, layout, panel.calls is not None, found)


def draft(dumps: Sequence[File], given: Base, scope: Scope) -> Draft:
    layout = layout_of(given.layout, scope)
    dump = load(dumps, layout, given.call_table)
    named = _named(dump)

    def built(base: Base) -> Memory:
        return encode(derive(base, None), layout, {}, scope.muted())

    def adds_rows(base: Base, image: str) -> bool:
        return not built(base).rows[image].keys() <= dump.rows.get(image, {}).keys()

    # Defaults may be left out only if writing them adds no row that the dump lacks.
    base = _shortened(named)
    if adds_rows(base, PANEL):
        base = named.but(unlisted=Unlisted.KEEP)
    for number, unit in named.control_units.items():
        base = _with_unit(base, number, _shortened_unit(unit).but(unlisted=Unlisted.RESET))
        if adds_rows(base, unit_name(number)):
            base = _with_unit(base, number, unit.but(unlisted=Unlisted.KEEP))
        if base.control_units[number].unlisted is base.unlisted:
            base = without(base, ("control_units", number, "unlisted"))
    for path in list(_miscoded(base, built(base), dump)):
        base = without(base, path)
    base = _with_raw(base, built(base), dump)
    return Draft(base, dict(_comments(base)))


def _named(dump: Memory) -> Base:
    held = decode(dump, Base.of())
    unknown = ("line_panel", "comment", "unlisted", "layout", "allow", "raw", "base")
    named = _tidy(
        held.of(**{n: getattr(held, n) for n in held.model_fields_set if n not in unknown})
    )
    sizes = without_defaults(held.call_table)
    named = (
        named.but(call_table=sizes) if sizes.model_fields_set else without(named, ("call_table",))
    )
    assert isinstance(named, Base)
    for number, unit in named.control_units.items():
        flags = (unit.ptt_dtmf_control, unit.dtmf_out, unit.telephone_agc, unit.bfs_master)
        is_210 = number == 0 or unit.states("four_wire") or any(flags)
        named = _with_unit(named, number, unit.but(model=Model.CU210 if is_210 else Model.CU200))
    return named


def _tidy(section: Any) -> Any:
    """Without the empty tables and sections that decoding states."""
    values = {name: getattr(section, name) for name in section.model_fields_set}
    tidied = {n: _tidy(v) if isinstance(v, Section) else v for n, v in values.items()}
    empty = [
        n
        for n, v in tidied.items()
        if v in ([], {}) or (isinstance(v, Section) and not v.model_fields_set)
    ]
    return section.of(**{name: value for name, value in tidied.items() if name not in empty})


def _with_unit(base: Base, number: int, unit: ControlUnit) -> Base:
    return base.but(control_units=base.control_units | {number: unit})


def _shortened(base: Base) -> Base:
    numbers = list(base.telephone.lac_numbers)
    while numbers[-1:] == [NONE]:
        numbers.pop()
    tel_digits = {
        code: without(call, ("digits",)) if call.digits == call.dialled else call
        for code, call in base.telephone.tel_digits.items()
    }
    short = without_defaults(
        base.but(
            channels={
                n: it
                for n, it in base.channels.items()
                if it.exists or it.model_fields_set != {"exists"}
            },
            routes={n: it for n, it in base.routes.items() if str(it) != OFF},
            telephone=base.telephone.but(lac_numbers=numbers, tel_digits=tel_digits),
        )
    )
    return short.but(tone_system=base.tone_system) if base.states("tone_system") else short


def _shortened_unit(unit: ControlUnit) -> ControlUnit:
    listed = {
        n: it for n, it in unit.short_numbers.items() if it.address != OFF or it.states("route")
    }
    unnumbered: ControlUnit = without(unit, ("id",))
    return without_defaults(unnumbered.but(short_numbers=listed))


def _miscoded(base: Base, built: Memory, dump: Memory) -> Iterator[KeyPath]:
    """Settings that mean the same as the dump's rows, and still compile to others."""
    for name, image in built.images.items():
        rows = dump.rows.get(name, {})
        for claim in image.claims:
            differs = any(rows.get(row) != image.data[row] for row in claim.place.addresses)
            # Filler and defaults give way to `raw` by themselves.
            if differs and claim.path[-1:] == ("tones",) and value_at(base, claim.path):
                yield claim.path


def _with_raw(base: Base, built: Memory, dump: Memory) -> Base:
    def raw_of(name: str) -> dict[str, RawBytes]:
        image = dump.images.get(name)
        places = (
            differing_places(built.images[name], image, Row(1, 1), sparse=True) if image else []
        )
        return {name_of(place.address): RawBytes(dump.images[name].read(place)) for place in places}

    for number, unit in base.control_units.items():
        if raw := raw_of(unit_name(number)):
            base = _with_unit(base, number, unit.but(raw=raw))
    return base.but(raw=raw) if (raw := raw_of(PANEL)) else base


def _comments(base: Base) -> Iterator[tuple[KeyPath, str]]:
    yield ("unlisted",), _PARTIAL
    yield ("raw",), "Rows that the manual has no name for, or that hold a value outside its range."
    yield (
        ("control_units",),
        "A unit's model is not stored. Each is a cu200 unless its rows say more.",
    )
    yield (
        ("telephone", "access_code"),
        "To keep this out of git, write !env NAME and set that variable.",
    )
    if any(channel.exists for channel in base.channels.values()):
        yield (
            ("channels",),
            "Frequencies are not stored. Add rx and tx, for the air model to check.",
        )
