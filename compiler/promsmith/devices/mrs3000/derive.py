"""Fills in what follows from the settings that a site states."""

from __future__ import annotations

from typing import TypeVar

from promsmith.devices.bindings import bind
from promsmith.devices.mrs3000.calls import CallTable, Kind
from promsmith.devices.mrs3000.codecs import NONE
from promsmith.devices.mrs3000.packing import Contents
from promsmith.devices.mrs3000.rows import image_of
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.mrs3000.telephone import TEL_DIGITS, TelDigits
from promsmith.devices.placed import Reader
from promsmith.source.sections import Section

S = TypeVar("S", bound=Section)


def sizes_of(contents: Contents, stated: CallTable) -> CallTable:
    """Where a dump does not give the sizes, those that are not stated follow from its calls."""
    if contents.sizes or not contents.calls:
        return contents.sizes or stated
    longest = max(CallTable.of().field_digits, *(len(call.field) for call in contents.calls))
    digits = len(contents.calls[0].address)
    return stated.over(CallTable.of(address_digits=digits, field_digits=longest))


def derive(base: Base, under: Contents | None) -> Base:
    """`under` is what a dump supplies for the panel.

    What follows from a listed item gives way to `raw`, as a default does. It must not give way to
    a dump, so over one it counts as stated.
    """
    calls = [
        call.assuming(dial=NONE) if call.kind is Kind.FREE_DIALLING else call for call in base.calls
    ]
    units = {
        number: unit if base.keeps(unit) else _implying(unit, "id", number, bool(unit.base))
        for number, unit in base.control_units.items()
    }
    base = base.but(calls=calls, control_units=units)
    if under:
        base = base.but(call_table=base.call_table.over(sizes_of(under, base.call_table)))
    if base.keeps():
        return base
    dump = Base.of()
    if under and base.telephone.tel_digits:
        dump = Reader(image_of(under.rows), sparse=True).section(bind(Base))
    tel_digits = {}
    for code, call in base.telephone.tel_digits.items():
        inherited = dump.telephone.tel_digits.get(code, TelDigits.of()).over(TEL_DIGITS[code])
        tel_digits[code] = _implying(call, "digits", call.over(inherited).dialled, bool(under))
    return base.but(
        channels={n: _implying(it, "exists", True, bool(under)) for n, it in base.channels.items()},
        telephone=base.telephone.but(tel_digits=tel_digits),
    )


def _implying(section: S, name: str, value: object, over_dump: bool) -> S:
    if over_dump and not section.states(name):
        return section.but(**{name: value})
    return section.assuming(**{name: value})


def with_unlisted(base: Base, held: Base) -> Base:
    """The lists go on, after what the site states, with defaults and what a dump supplies."""
    numbers = base.telephone.lac_numbers
    numbers = numbers + held.telephone.lac_numbers[len(numbers) :]
    return base.but(
        telephone=base.telephone.but(lac_numbers=numbers),
        calls=base.calls + held.calls[len(base.calls) :],
        raw_calls=held.raw_calls,
    )
