"""Writes, reads and lists the settings that are declared with a place and a codec."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from promsmith.diagnostics import InputError, Rule, dotted
from promsmith.kit.entries import Entry, stored
from promsmith.kit.image.bindings import Binding, BoundSection, BoundTable, Slot
from promsmith.kit.scope import Scope
from promsmith.memory.codecs import UndocumentedError
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.sharing import shared
from promsmith.source.sections import Section, value_at

UNDOCUMENTED_VALUE = Rule(
    "undocumented-value",
    "`raw` or `base` gives a setting a code that is not in the manual, such as the fourth value "
    "of two bits that have only three meanings.",
    "warning",
)
UNDOCUMENTED = "undocumented"


@dataclass
class Writer:
    image: Image
    scope: Scope
    defaults: bool = True
    """Whether to write defaults for the settings that the site omits."""

    def section(
        self, group: BoundSection, section: Section, fallback: Section | None = None
    ) -> None:
        """Write a section. `fallback` gives defaults that replace the declared ones."""
        values, stated = section.__dict__, section.model_fields_set
        for name, binding in group.members.items():
            value = values[name]
            if value is None and fallback:
                value = getattr(fallback, name)
            if value is None:
                continue
            if isinstance(binding, Slot):
                self.slot(binding, value, name in stated)
            elif isinstance(binding, BoundSection):
                self.section(binding, value)
            else:
                self._series(binding, value)

    def _series(self, series: BoundTable, items: dict[Any, Any]) -> None:
        for key, binding in series.members.items():
            default = series.defaults.get(key)
            if key not in items and default is None:
                if key in series.off:
                    self.default(*series.off[key], binding.path)
            elif isinstance(binding, Slot):
                self.slot(binding, items.get(key, default), key in items)
            else:
                self.section(binding, items.get(key, binding.section.from_values()), default)

    def slot(self, slot: Slot, value: Any, stated: bool = True) -> None:
        if value is None or not (stated or self.defaults):
            return
        path, place, codec = slot
        try:
            data = codec.encode(value)
        except InputError as error:
            self.scope.fault(error, path)
            return
        if codec.open_ended and len(data) < place.length:
            rest = place.at(place.address + len(data), place.length - len(data))
            place = place.at(place.address, len(data))
            if codec.filler is not None:
                self.default(rest, bytes([codec.filler]) * rest.length, path)
        self.scope.write(self.image, place, data, path, stated)

    def default(self, place: Place, data: bytes, path: tuple[str | int, ...] = ()) -> None:
        """Write a default. With no path, this is a value that the manual shows as fixed."""
        if self.defaults:
            self.scope.write(self.image, place, data, path, stated=False)


@dataclass
class Reader:
    """Decodes an image. The result has only the settings for which the image has a known code."""

    image: Image
    sparse: bool = False
    """Whether a byte that nobody wrote is a hole, rather than erased."""
    name: str = ""
    lists_off: bool = False
    """Whether to list an item if the image only says that it is switched off."""

    def section(self, group: BoundSection) -> Any:
        values = {}
        for name, binding in group.members.items():
            if (value := self.read(binding)) is not None:
                values[name] = value
        return group.section.from_values(**values)

    def read(self, binding: Binding) -> Any:
        """Decode a binding, or return None for a hole or an undocumented code."""
        if isinstance(binding, Slot):
            value = _decode(binding, self.data(binding.place))
            return None if value is UNDOCUMENTED else value
        if isinstance(binding, BoundSection):
            section = self.section(binding)
            return section if section.model_fields_set else None
        items = ((key, self.read(member)) for key, member in binding.members.items())
        return {k: item for k, item in items if self._is_listed(binding, k, item)} or None

    def _is_listed(self, series: BoundTable, key: Any, item: Any) -> bool:
        if item is None or self.lists_off or key not in series.off:
            return item is not None
        place, off = series.off[key]
        says_more = isinstance(series.members[key], BoundSection) and len(item.model_fields_set) > 1
        return says_more or self.data(place) != off

    def data(self, place: Place) -> bytes:
        """Return the place's bytes, up to the first hole."""
        if self.sparse:
            for count, address in enumerate(place.addresses):
                if not self.image.has(address):
                    return self.image.read(place)[:count] if count else b""
        return self.image.read(place)

    def entries(self, wanted: Iterable[Slot], decoded: Section) -> list[Entry]:
        """List each slot that contains a value. Only `decoded` has a secret's reference."""
        found = []
        for slot in wanted:
            entry = _entry(slot, self.data(slot.place), self.name)
            if entry and entry.secret:
                secret = value_at(decoded, slot.path)
                entry = replace(entry, value=str(secret), secret=secret)
            if entry:
                found.append(entry)
        return found


def _decode(slot: Slot, data: bytes) -> Any:
    whole = len(data) == slot.place.length
    if not whole and not (data and slot.codec.open_ended):
        return None
    try:
        return slot.codec.decode(data)
    except UndocumentedError:
        return UNDOCUMENTED if whole else None


@shared
def _entry(slot: Slot, data: bytes, image: str) -> Entry | None:
    value = _decode(slot, data)
    if value is None:
        return None
    return stored(
        slot.path, value, slot.place.at(slot.place.address, len(data), slot.place.mask), data, image
    )


def report_undocumented(entries: list[Entry], scope: Scope) -> None:
    for entry in entries:
        if entry.value is UNDOCUMENTED:
            message = (
                f"{entry.where} contains {entry.data}, which is not a known value of "
                f"{dotted(entry.path)}"
            )
            help = (
                "use the named setting instead, or allow this rule if the device is known to work"
            )
            at = "raw" if scope.origin.states(("raw",)) else "base"
            scope.report(UNDOCUMENTED_VALUE, (at,), message, help, subject=dotted(entry.path))
