"""Fills in what follows from the settings that a site states."""

from __future__ import annotations

from promsmith.devices.bindings import bind
from promsmith.devices.mrs3000.calls import CallTable, Kind
from promsmith.devices.mrs3000.codecs import NONE
from promsmith.devices.mrs3000.packing import Contents
from promsmith.devices.mrs3000.rows import image_of
from promsmith.devices.mrs3000.settings import Base
from promsmith.devices.mrs3000.telephone import TEL_DIGITS, TelDigits
from promsmith.devices.placed import Reader


def sizes_of(contents: Contents) -> CallTable:
    """A `.rows` file does not state the sizes, so they are the usual ones if its calls fit."""
    sizes = contents.sizes or CallTable.of()
    if contents.sizes or not contents.calls:
        return sizes
    longest = max(sizes.field_digits, *(len(call.field) for call in contents.calls))
    return CallTable.of(address_digits=len(contents.calls[0].address), field_digits=longest)


def derive(base: Base, under: Contents | None) -> Base:
    """`under` is what a dump supplies for the panel."""
    calls = [
        call.assuming(dial=NONE) if call.kind is Kind.FREE_DIALLING else call for call in base.calls
    ]
    units = {
        n: unit if base.keeps(unit) else unit.assuming(id=n)
        for n, unit in base.control_units.items()
    }
    base = base.but(calls=calls, control_units=units)
    if under:
        base = base.but(call_table=base.call_table.over(sizes_of(under)))
    if base.keeps():
        return base
    # What follows from a listed item is stated with it, so that a dump cannot contradict it.
    dump: Base = (
        Reader(image_of(under.rows), sparse=True).section(bind(Base)) if under else Base.of()
    )
    tel_digits = {
        code: _counted(
            call, dump.telephone.tel_digits.get(code, TelDigits.of()).over(TEL_DIGITS[code])
        )
        for code, call in base.telephone.tel_digits.items()
    }
    return base.but(
        channels={number: it.but(exists=it.exists) for number, it in base.channels.items()},
        telephone=base.telephone.but(tel_digits=tel_digits),
    )


def _counted(call: TelDigits, under: TelDigits) -> TelDigits:
    return call if call.states("digits") else call.but(digits=call.over(under).dialled)


def with_unlisted(base: Base, held: Base) -> Base:
    """The lists go on, after what the site states, with defaults and what a dump supplies."""
    numbers = base.telephone.lac_numbers
    numbers = numbers + held.telephone.lac_numbers[len(numbers) :]
    return base.but(
        telephone=base.telephone.but(lac_numbers=numbers),
        calls=base.calls + held.calls[len(base.calls) :],
        raw_calls=held.raw_calls,
    )
