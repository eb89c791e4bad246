"""Encodes a base into rows and calls, and decodes them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from promsmith.diagnostics import BAD_VALUE, TOO_LONG, InputError, KeyPath, Rule
from promsmith.families.mrs3000.encoding.layout import Layout, Placement, built_in
from promsmith.families.mrs3000.encoding.packing import Contents, Packed, pack
from promsmith.families.mrs3000.settings.base import CHANNEL_SPARE_ROW, Base, BaseChannel
from promsmith.families.mrs3000.settings.calls import (
    CallEntry,
    CallRecord,
    CallTable,
    Kind,
    decode_call,
    encode_call,
)
from promsmith.families.mrs3000.settings.codecs import END, NONE
from promsmith.families.mrs3000.settings.control_unit import (
    UNITS,
    ControlUnit,
    unit_bindings,
    unit_name,
)
from promsmith.families.mrs3000.settings.rows import TAB, image_of, parts_of, row_named, rows_of
from promsmith.families.mrs3000.settings.telephone import AUTOMATIC_CALL_KIND, LAC_SLOTS
from promsmith.kit.image.bindings import BoundSection, BoundTable, bind, slots
from promsmith.kit.image.placed import Reader, Writer
from promsmith.kit.image.raw import Raw, write_raw
from promsmith.kit.image.storage import with_unstored
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.prose import quoted

REPEATED_CALL = Rule("repeated-call", "An address is listed twice for one kind.", allowable=False)

PANEL = "lp"
_NO_DEFAULT = {(2, 1), *((2, tab) for tab in range(9, 24)), (3, 1)}
"""The tables that promsmith always writes although the manual gives no default."""


@dataclass
class Memory:
    images: dict[str, Image]
    """`lp`, and `cu0` to `cu6` for the units that exist."""
    calls: list[CallRecord]
    sizes: CallTable
    layout: Layout
    all_calls: bool
    """Whether these must be the only calls in the unit."""
    bases: dict[str, Contents] = field(default_factory=dict)

    @cached_property
    def rows(self) -> dict[str, dict[int, int]]:
        return {name: rows_of(image) for name, image in self.images.items()}

    def placement(self, name: str) -> Placement:
        return self.layout.panel if name == PANEL else self.layout.unit

    def contents(self, name: str) -> Contents:
        """Return one chip's contents. They include the calls, unless none is listed or removed."""
        contents = Contents(self.rows[name], chip=self.bases.get(name, Contents({})).chip)
        if name == PANEL and (self.calls or self.all_calls):
            contents.calls, contents.sizes = self.calls, self.sizes
        return contents

    @cached_property
    def packed(self) -> dict[str, Packed]:
        packed = {}
        for name in self.images:
            contents = self.contents(name)
            if not self.all_calls:
                contents.calls = None  # writing some of the table would erase the rest
            packed[name] = pack(self.placement(name), contents)
        return packed


def encode(base: Base, layout: Layout, bases: dict[str, Contents], scope: Scope) -> Memory:
    """Encode a derived base into rows and calls. `bases` is what dumps supply, by image."""
    names = [PANEL, *map(unit_name, sorted(base.control_units))]
    images = {name: image_of(bases[name].rows if name in bases else {}) for name in names}
    panel = Writer(images[PANEL], scope, defaults=not base.keeps())
    _write_raw(base.raw, panel.image, (), scope)
    panel.section(bind(Base), base)
    _write_panel_extras(base, panel)
    for number, unit in base.control_units.items():
        local, address = unit_bindings(number)
        writer = Writer(images[unit_name(number)], scope, defaults=not base.keeps(unit))
        _write_raw(unit.raw, writer.image, local.path, scope)
        writer.section(local, unit)
        panel.slot(address, unit.address)
    under = bases.get(PANEL, Contents({}))
    calls = _encode_calls(base, under.calls or [], scope)
    all_calls = not base.keeps() or bool(under.chip and under.calls is not None)
    return Memory(images, calls, base.call_table, layout, all_calls, bases)


def factory_rows() -> dict[int, int]:
    """Return the panel's rows that have a documented default."""
    rows = encode(Base.from_values(), built_in(), {}, Scope.detached()).rows[PANEL]
    return {row: data for row, data in rows.items() if parts_of(row)[:2] not in _NO_DEFAULT}


def _write_raw(raw: Raw, image: Image, owner: KeyPath, scope: Scope) -> None:
    def address(key: str, length: int) -> Place:
        row = row_named(key, length)
        if row is None or row.length != length:
            raise InputError(
                BAD_VALUE, f"{quoted(key)} is not a row", "write AREA TAB ROW: 2 05 17"
            )
        if (parts_of(row.address)[0] == 1) != bool(owner):
            help = "area 1 goes under a control unit's 'raw', the others under the base's"
            raise InputError(BAD_VALUE, f"row {row} does not belong here", help)
        return row

    write_raw(raw, image, address, scope, owner)


def _write_panel_extras(base: Base, writer: Writer) -> None:
    for number in base.channels:
        writer.default(CHANNEL_SPARE_ROW.moved((number - 1) * TAB), b"\0")
    if base.telephone.automatic_call.kind is None:
        writer.default(AUTOMATIC_CALL_KIND, bytes([END]))
    numbers = base.telephone.lac_numbers
    if len(numbers) > len(LAC_SLOTS):
        path = ("telephone", "lac_numbers", len(LAC_SLOTS))
        writer.scope.report(
            TOO_LONG, path, "the base stores only two LAC numbers", "remove this number"
        )
    for index, slot in enumerate(LAC_SLOTS):
        is_given = index < len(numbers)
        writer.slot(slot, numbers[index] if is_given else NONE, is_given)


def _own_records(base: Base, scope: Scope) -> Iterator[CallRecord]:
    for index, call in enumerate(base.calls):
        with scope.blaming("calls", index):
            yield encode_call(call, ("calls", index))
    for index, text in enumerate(base.raw_calls):
        function, address, content = text.split()
        yield CallRecord(function, address, content, ("raw_calls", index))


def _encode_calls(base: Base, inherited: list[CallRecord], scope: Scope) -> list[CallRecord]:
    sizes = base.call_table
    records: dict[str, CallRecord] = {}
    own = list(_own_records(base, scope))
    replaced = {record.key for record in own}
    kept = [record._replace(path=("base",)) for record in inherited if record.key not in replaced]
    for record in own + kept:
        path = record.path
        if len(record.address) != sizes.address_digits:
            message = f"the address {record.address} does not have {sizes.address_digits} digits"
            help = "write every digit; a spreadsheet drops leading zeros unless the column is text"
            scope.report(BAD_VALUE, (*path, "address"), message, help, [("call_table",)])
        elif len(record.field) > sizes.field_digits:
            message = (
                f"this call needs {len(record.field)} digits, but only {sizes.field_digits} fit"
            )
            scope.report(
                TOO_LONG, path, message, "raise call_table.field_digits", [("call_table",)]
            )
        elif (first := records.setdefault(record.key, record)) is not record:
            message = f"this address and kind are listed at {scope.origin.locate(first.path)} too"
            scope.report(
                REPEATED_CALL, path, message, "combine the two calls; 'to' takes several units"
            )
    return list(records.values())


def decode(memory: Memory, source: Base) -> Base:
    panel = Reader(memory.images[PANEL], sparse=True, lists_off=True)
    base = panel.section(bind(Base))
    assert isinstance(base, Base)
    channels = dict.fromkeys(source.channels, BaseChannel.from_values()) | base.channels
    telephone = base.telephone.replace(lac_numbers=list(_lac_numbers(panel)))
    comments = {(call.kind, call.address): call.comment for call in source.calls if call.comment}
    calls = [(record, decode_call(record)) for record in memory.calls]
    base = base.replace(
        channels=dict(sorted(channels.items())),
        telephone=telephone,
        transmit_telegrams=_telegrams("transmit_telegrams", base, memory),
        receive_telegrams=_telegrams("receive_telegrams", base, memory),
        control_units=dict(_units(memory, panel, source)),
        call_table=memory.sizes,
        calls=[_commented(call, comments) for _, call in calls if call],
        raw_calls=[str(record).removeprefix("4 ") for record, call in calls if not call],
    )
    return with_unstored(base, source)


def _telegrams(table: str, base: Base, memory: Memory) -> dict[Any, Any]:
    """List each telegram that has any row. Even an unknown code replaces the factory telegram."""
    series, decoded = bind(Base).members[table], getattr(base, table)
    assert isinstance(series, BoundTable)
    tabs = {row // TAB for row in memory.rows[PANEL]}
    return {
        key: decoded.get(key, group.section.from_values())
        for key, group in series.members.items()
        if isinstance(group, BoundSection) and slots(group)[0].place.address // TAB in tabs
    }


def _commented(call: CallEntry, comments: dict[tuple[Kind, str], str]) -> CallEntry:
    comment = comments.get((call.kind, call.address))
    return call.replace(comment=comment) if comment else call


def _lac_numbers(panel: Reader) -> Iterator[str]:
    for slot in LAC_SLOTS:
        number = panel.read(slot)
        if number is None:
            return
        yield number


def _units(memory: Memory, panel: Reader, source: Base) -> Iterator[tuple[int, ControlUnit]]:
    for number in UNITS:
        local, slot = unit_bindings(number)
        image, address = memory.images.get(unit_name(number)), panel.read(slot)
        known = source.control_units.get(number)
        if not (image or address or known):
            continue
        unit = (
            Reader(image, sparse=True, lists_off=True).section(local)
            if image
            else ControlUnit.from_values()
        )
        yield number, unit.replace(address=address) if address else unit
