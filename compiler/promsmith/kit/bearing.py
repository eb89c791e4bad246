"""Each setting's declaration says how the setting affects calls (its "bearing").

Either the air model reads the setting, or the setting affects no call, or it is harmless within a
range. A setting with no such marker is assumed to affect every call of its device.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from promsmith.air.conditions import Advice, Extent, Hindrance, Stage
from promsmith.diagnostics import KeyPath, dotted
from promsmith.reasons import Reason
from promsmith.source.scalars import spell
from promsmith.source.sections import Declaration, Section, declarations, shape_of


class Bearing:
    """The base of the markers. With `stages`, a setting affects only calls with such a stage."""

    def __init__(self, *stages: Stage) -> None:
        self.stages = stages


class Read(Bearing):
    """The family's `air` module reads the setting, and itself reports an unknown value."""


class Harmless(Bearing):
    """Calls are in doubt if the setting is unknown or out of range. The model may also read it.

    `why` says what a value outside the range does. `usual` is a good value to suggest if the
    default is not suitable. With `even_unknown`, only an allowed error at the setting causes a
    doubt. A value outside `least` and `most` also gets its own warning, unless `warns` is off.
    """

    def __init__(
        self,
        *stages: Stage,
        least: int | None = None,
        most: int | None = None,
        only: tuple[object, ...] = (),
        why: str = "",
        usual: object = None,
        even_unknown: bool = False,
        warns: bool = True,
    ) -> None:
        super().__init__(*stages)
        self.least, self.most, self.only = least, most, only
        self.why, self.usual, self.even_unknown = why, usual, even_unknown
        self.warns = warns and not only

    def admits(self, value: object) -> bool:
        if self.only:
            return value is None or value in self.only
        if isinstance(value, list):
            return all(map(self.admits, value))
        if not isinstance(value, int):  # a word, such as `unlimited`
            return True
        return (self.least or 0) <= value and (self.most is None or value <= self.most)

    @property
    def span(self) -> str:
        if self.least is not None and self.most is not None:
            return f"from {self.least} to {self.most}"
        return f"of at least {self.least}" if self.most is None else f"of at most {self.most}"


READ = Read()
NO_BEARING = Bearing()
"""No modelled call depends on the setting. On a section, this covers every setting in it."""
ANY_VALUE = Harmless(even_unknown=True)
"""Every value that passes the family's rules is harmless."""


@dataclass(frozen=True)
class PerItem:
    """Each item of this table affects only the calls that name it in their `uses`."""


PER_ITEM = PerItem()


def extent_of(section: type[Section], path: KeyPath) -> Extent | None:
    """Return the calls that the setting at a path affects, or None if it affects none."""
    shape, item = shape_of(section), ""
    stages: tuple[Stage, ...] = ()
    for depth, step in enumerate(path, 1):
        if shape.item:
            item = dotted(path[:depth]) if shape.marker(PerItem) else item
            shape = shape.item
        elif shape.kind == "section" and step in declarations(shape.type):
            shape = declarations(shape.type)[str(step)].shape
        else:
            break
        if (bearing := shape.marker(Bearing)) is NO_BEARING:
            return None
        stages = bearing.stages if bearing else stages
    return Extent(stages, item)


def hindrances_in(decoded: Section, is_sparse: bool = False) -> Iterator[Hindrance]:
    """Find the values that are not known to be harmless.

    Settings that are decoded from a sparse memory include only what that memory contains.
    """
    for path, section, setting, harmless in _harmless_settings(decoded, ()):
        value = getattr(section, setting.name)
        is_unknown = is_sparse and not section.states(setting.name) and not harmless.even_unknown
        if not is_unknown and harmless.admits(value):
            continue
        extent, name = extent_of(type(decoded), path), dotted(path)
        usual = setting.default if harmless.usual is None else harmless.usual
        is_suggested = usual is not None and (usual != [] or bool(harmless.only))
        paste = ((path, spell(usual) or "[]"),) if is_suggested else ()
        if extent is None:
            continue
        if is_unknown:
            why = Reason("unwritten", "the build writes no known value to {}", name)
            yield Hindrance(extent, path, why, Advice(f"set {name} in the site", paste))
            continue
        wording = f"{{}} is {{}}, so {harmless.why}"
        why = Reason("not-harmless", wording, name, spell(value))
        text = f"change {name}" if harmless.only else f"give {name} a value {harmless.span}"
        yield Hindrance(extent, path, why, Advice(text, paste), is_likely_fault=harmless.warns)


def raw_over(section: type[Section], path: KeyPath) -> Iterator[Hindrance]:
    """Doubt the calls that a setting affects, because `raw` gives it an undocumented value."""
    if extent := extent_of(section, path):
        why = Reason("raw-setting", "'raw' gives {} an undocumented value", dotted(path))
        yield Hindrance(
            extent, path, why, Advice(f"set {dotted(path)} by name instead of with 'raw'")
        )


def allowed_error(section: type[Section], rule: str, path: KeyPath) -> Iterator[Hindrance]:
    """Doubt the calls that an error affects. Allowing an error does not make the device work."""
    if extent := extent_of(section, path):
        why = Reason(
            "allowed-error", "the error {} at {} is allowed, but not fixed", rule, dotted(path)
        )
        yield Hindrance(extent, path, why, Advice(f"remove {rule} from 'allow' and fix the error"))


def _harmless_settings(
    section: Section, owner: KeyPath
) -> Iterator[tuple[KeyPath, Section, Declaration, Harmless]]:
    for setting in _with_ranges(type(section)):
        path, value = (*owner, setting.name), getattr(section, setting.name)
        if harmless := setting.shape.marker(Harmless):
            yield path, section, setting, harmless
        elif isinstance(value, Section):
            yield from _harmless_settings(value, path)
        elif value:
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from _harmless_settings(item, (*path, key))


@cache
def _with_ranges(section: type[Section]) -> list[Declaration]:
    """Return the settings that can be or contain a hindrance, so that long tables are skipped."""

    def can_hinder(setting: Declaration) -> bool:
        if bearing := setting.shape.marker(Bearing):
            return isinstance(bearing, Harmless) and bearing is not ANY_VALUE
        inner = setting.shape.innermost
        return inner.kind == "section" and bool(_with_ranges(inner.type))

    return list(filter(can_hinder, declarations(section).values()))
