"""Fills in the settings that follow from those in the site."""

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


def sizes_of(contents: Contents, given: CallTable) -> CallTable:
    """Return area 4's sizes. If neither the dump nor the site gives them, the calls do."""
    if contents.sizes or not contents.calls:
        return contents.sizes or given
    longest = max(
        CallTable.from_values().field_digits, *(len(call.field) for call in contents.calls)
    )
    digits = len(contents.calls[0].address)
    return given.merged_over(CallTable.from_values(address_digits=digits, field_digits=longest))


def derive(base: Base, under: Contents | None) -> Base:
    """Fill in what follows from the site. `under` is what a dump supplies for the panel.

    `raw` overrides a derived value, as it overrides a default. A dump must not override a derived
    value, so with a dump the value counts as set in the site.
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
        channels={
            n: _implying(channel, "exists", True, bool(under))
            for n, channel in base.channels.items()
        },
        telephone=base.telephone.replace(tel_digits=tel_digits),
    )


def _implying(section: S, name: str, value: object, over_dump: bool) -> S:
    if over_dump and not section.states(name):
        return section.replace(**{name: value})
    return section.with_defaults(**{name: value})


def with_unlisted(base: Base, decoded: Base) -> Base:
    """Add the defaults and a dump's items to the lists, after the site's own items."""
    numbers = base.telephone.lac_numbers
    numbers = numbers + decoded.telephone.lac_numbers[len(numbers) :]
    return base.replace(
        telephone=base.telephone.replace(lac_numbers=numbers),
        calls=base.calls + decoded.calls[len(base.calls) :],
        raw_calls=decoded.raw_calls,
    )
