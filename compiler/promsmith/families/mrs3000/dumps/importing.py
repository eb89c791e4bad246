"""Turns rows into the settings that compile to exactly those rows."""

from collections.abc import Iterator, Sequence
from typing import Any

from promsmith.diagnostics import KeyPath
from promsmith.families.mrs3000.dumps.reading import memory_of, read_dumps
from promsmith.families.mrs3000.encoding.derive import derive
from promsmith.families.mrs3000.encoding.layout import layout_of
from promsmith.families.mrs3000.encoding.memory import PANEL, Memory, decode, encode
from promsmith.families.mrs3000.settings.base import Base, LinePanel
from promsmith.families.mrs3000.settings.codecs import NONE, OFF
from promsmith.families.mrs3000.settings.control_unit import (
    ONLY_CU210,
    ControlUnit,
    Model,
    Unlisted,
    unit_name,
)
from promsmith.families.mrs3000.settings.rows import Row, name_of
from promsmith.families.mrs3000.settings.telephone import TEL_DIGITS, TelDigits, Telephone
from promsmith.kit.family import Draft
from promsmith.kit.image.raw import RawBytes, differing_places
from promsmith.kit.image.storage import unstored_names
from promsmith.kit.minimise import without, without_defaults
from promsmith.kit.scope import Scope
from promsmith.prose import counted
from promsmith.source.files import File
from promsmith.source.sections import Section


def draft(dumps: Sequence[File], given: Base, scope: Scope) -> Draft:
    layout = layout_of(given.layout, scope)
    dump = memory_of(read_dumps(dumps, layout, given.call_table), layout, given.call_table)
    importer = _Importer(dump, scope)
    base = importer.with_raw(importer.shortest(importer.exact(_named(dump))))
    return Draft(base, dict(_comments(base)), list(_findings(dump, base)))


class _Importer:
    def __init__(self, dump: Memory, scope: Scope) -> None:
        self.dump, self.scope = dump, scope

    def _built(self, base: Base) -> Memory:
        return encode(derive(base, None), self.dump.layout, {}, self.scope.muted())

    def exact(self, base: Base) -> Base:
        """Drop the settings that mean the same as the dump's rows, but compile to other values."""
        for name, image in self._built(base.replace(unlisted=Unlisted.KEEP)).images.items():
            rows = self.dump.rows.get(name, {})
            for place, path in image.claims:
                if any(rows.get(row) != image.data[row] for row in place.addresses):
                    base = without(base, path)
        tidied: Base = _tidy(base)
        return tidied

    def shortest(self, named: Base) -> Base:
        """Leave out a chip's defaults, if writing them adds no row that the dump lacks."""
        units = {number: _shortened_unit(unit) for number, unit in named.control_units.items()}
        short = _shortened(named).replace(control_units=units)
        whole = {
            name: rows.keys() <= self.dump.rows.get(name, {}).keys()
            for name, rows in self._built(short).rows.items()
        }
        # Without area 4, `reset` would tell the operator to remove every call.
        base = (
            short if whole[PANEL] and self.dump.all_calls else named.replace(unlisted=Unlisted.KEEP)
        )
        for number, unit in named.control_units.items():
            mode = Unlisted.RESET if whole[unit_name(number)] else Unlisted.KEEP
            chosen = units[number] if mode is Unlisted.RESET else unit
            if mode is not base.unlisted:
                chosen = chosen.replace(unlisted=mode)
            base = _with_unit(base, number, chosen)
        return base if base.control_units else without(base, ("control_units",))

    def with_raw(self, base: Base) -> Base:
        built = self._built(base)
        for number, unit in base.control_units.items():
            if raw := self._raw(built, unit_name(number)):
                base = _with_unit(base, number, unit.replace(raw=raw))
        return base.replace(raw=raw) if (raw := self._raw(built, PANEL)) else base

    def _raw(self, built: Memory, name: str) -> dict[str, RawBytes]:
        if name not in self.dump.images:
            return {}
        image = self.dump.images[name]
        places = differing_places(built.images[name], image, Row(1, 1), sparse=True)
        return {name_of(place.address): RawBytes(image.read(place)) for place in places}


def _named(dump: Memory) -> Base:
    """Decode every row that has a name into its setting."""
    base = decode(dump, Base.from_values())
    for name in unstored_names(Base):
        base = without(base, (name,))
    units = {n: unit.replace(model=_model(n, unit)) for n, unit in base.control_units.items()}
    return base.replace(call_table=without_defaults(base.call_table), control_units=units)


def _model(number: int, unit: ControlUnit) -> Model:
    is_210 = unit.states("four_wire") or any(getattr(unit, name) for name in ONLY_CU210)
    return Model.CU210 if is_210 or number == 0 else Model.CU200


def _tidy(value: Any) -> Any:
    """Drop the tables and sections that set nothing."""
    if isinstance(value, Section):
        return value.from_values(
            **_tidy({name: getattr(value, name) for name in value.model_fields_set})
        )
    if isinstance(value, dict):
        items = ((key, _tidy(item)) for key, item in value.items())
        return {key: item for key, item in items if not _is_empty(key, item)}
    return value


def _is_empty(key: object, value: object) -> bool:
    if isinstance(value, Section):
        return not value.model_fields_set
    return value in ([], {}) and key not in ("call_types", "preceded_by")  # those are three 00


def _with_unit(base: Base, number: int, unit: ControlUnit) -> Base:
    return base.replace(control_units=base.control_units | {number: unit})


def _shortened(base: Base) -> Base:
    # Listing a channel writes all its flags, so one that is off is listed only if it has them.
    channels = {
        number: channel
        for number, channel in base.channels.items()
        if channel.exists or channel.states("xtal_frequency_skew")
    }
    routes = {number: route for number, route in base.routes.items() if str(route) != OFF}
    short = without_defaults(base.replace(channels=channels, routes=routes))
    short = short.replace(telephone=_shortened_telephone(base.telephone))
    if not short.telephone.model_fields_set:
        short = without(short, ("telephone",))
    return short.replace(tone_system=base.tone_system) if base.states("tone_system") else short


def _shortened_telephone(telephone: Telephone) -> Telephone:
    numbers = list(telephone.lac_numbers)
    while numbers[-1:] == [NONE]:
        numbers.pop()
    short = without_defaults(telephone.replace(lac_numbers=numbers))
    # Half a pattern is hard to read, so a changed entry is written in full.
    changed = {code: _counted(code, telephone.tel_digits[code]) for code in short.tel_digits}
    return short.replace(tel_digits=changed) if changed else short


def _counted(code: int, call: TelDigits) -> TelDigits:
    derived = call.digits == call.merged_over(TEL_DIGITS[code]).dialled
    return without(call, ("digits",)) if derived else call


def _shortened_unit(unit: ControlUnit) -> ControlUnit:
    listed = {
        n: short
        for n, short in unit.short_numbers.items()
        if short.address != OFF or short.states("route")
    }
    unnumbered: ControlUnit = without(unit, ("id",))
    return without_defaults(unnumbered.replace(short_numbers=listed))


def _comments(base: Base) -> Iterator[tuple[KeyPath, str]]:
    yield ("unlisted",), "The dump is incomplete, so only the settings given here are written."
    yield ("raw",), "Rows that have no name, or whose value no setting would write."
    yield (
        ("control_units",),
        "Models are not stored: a unit is a cu200 unless its rows show a cu210.",
    )
    yield ("telephone", "access_code"), "To keep this out of git, write !env NAME instead."
    if any(channel.exists for channel in base.channels.values()):
        yield ("channels",), "Frequencies are not stored. Add rx and tx for the air model to check."
    if base.line_panel is LinePanel.LP210 and base.alarm_texts.keys() & {3, 4}:
        yield (
            ("alarm_texts",),
            "Only an LP200 has inputs 3 and 4. If the panel is an LP200, set line_panel.",
        )


def _findings(dump: Memory, base: Base) -> Iterator[str]:
    if not base.keeps():
        calls = counted(len(dump.calls), "call")
        yield (
            f"area 4 is assumed to be complete, with {calls}; the keypad procedure removes any "
            "other call"
        )
    for name, contents in dump.bases.items():
        if contents.chip and dump.layout.provisional:
            yield f"{name} was read through a provisional layout; check rows against the display"
        used = dump.placement(name).addresses
        if lost := sum(at not in used and byte != 0xFF for at, byte in contents.chip.items()):
            where = f"{counted(lost, 'byte')} of {name} outside the layout"
            yield f"the site leaves out {where}; give the dump as 'base' to keep them"
