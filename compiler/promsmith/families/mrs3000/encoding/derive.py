"""Fills in what follows from the settings that a site states."""

from typing import TypeVar

from promsmith.families.mrs3000.encoding.packing import Contents
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import CallTable, Kind
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.families.mrs3000.settings.rows import image_of
from promsmith.families.mrs3000.settings.telephone import TEL_DIGITS, TelDigits
from promsmith.kit.image.bindings import bind
from promsmith.kit.image.placed import Reader
from promsmith.source.sections import Section

S = TypeVar("S", bound=Section)


def sizes_of(contents: Contents, stated: CallTable) -> CallTable:
    """Return area 4's sizes. Those that neither dump nor site gives follow from the calls."""
    if contents.sizes or not contents.calls:
        return contents.sizes or stated
    longest = max(
        CallTable.from_values().field_digits, *(len(call.field) for call in contents.calls)
    )
    digits = len(contents.calls[0].address)
    return stated.merged_over(CallTable.from_values(address_digits=digits, field_digits=longest))


def derive(base: Base, under: Contents | None) -> Base:
    """Fill in what follows from the site. `under` is what a dump supplies for the panel.

    What follows from a listed item gives way to `raw`, as a default does. It must not give way to
    a dump, so over one it counts as stated.
    """
    calls = [
        call.with_defaults(dial=NONE) if call.kind is Kind.FREE_DIALLING else call
        for call in base.calls
    ]
    units = {
        number: unit if base.keeps(unit) else _implying(unit, "id", number, bool(unit.base))
        for number, unit in base.control_units.items()
    }
    base = base.replace(calls=calls, control_units=units)
    if under:
        base = base.replace(
            call_table=base.call_table.merged_over(sizes_of(under, base.call_table))
        )
    if base.keeps():
        return base
    dump = Base.from_values()
    if under and base.telephone.tel_digits:
        dump = Reader(image_of(under.rows), sparse=True).section(bind(Base))
    tel_digits = {}
    for code, call in base.telephone.tel_digits.items():
        inherited = dump.telephone.tel_digits.get(code, TelDigits.from_values()).merged_over(
            TEL_DIGITS[code]
        )
        tel_digits[code] = _implying(
            call, "digits", call.merged_over(inherited).dialled, bool(under)
        )
    return base.replace(
        channels={n: _implying(it, "exists", True, bool(under)) for n, it in base.channels.items()},
        telephone=base.telephone.replace(tel_digits=tel_digits),
    )


def _implying(section: S, name: str, value: object, over_dump: bool) -> S:
    if over_dump and not section.states(name):
        return section.replace(**{name: value})
    return section.with_defaults(**{name: value})


def with_unlisted(base: Base, decoded: Base) -> Base:
    """Extend the lists, after what the site states, with defaults and what a dump supplies."""
    numbers = base.telephone.lac_numbers
    numbers = numbers + decoded.telephone.lac_numbers[len(numbers) :]
    return base.replace(
        telephone=base.telephone.replace(lac_numbers=numbers),
        calls=base.calls + decoded.calls[len(base.calls) :],
        raw_calls=decoded.raw_calls,
    )
