"""A setting as the device holds it, in the one form that reports, `diff` and `explain` share."""

from collections.abc import Collection
from dataclasses import dataclass

from promsmith.diagnostics import KeyPath
from promsmith.kit.image.storage import unstored_names
from promsmith.memory.places import Place
from promsmith.source.scalars import spell
from promsmith.source.secrets import Secret
from promsmith.source.sections import Section


@dataclass(frozen=True)
class Entry:
    path: KeyPath
    value: str
    """In words and units."""
    where: str = ""
    """Its address, row or record; empty for a setting that the device does not store."""
    data: str = ""
    places: tuple[Place, ...] = ()
    image: str = ""
    subject: str = ""
    """What people call the thing that it belongs to, such as a group's name."""
    member: bool = False
    """Whether it is one of a set, which its subject gains or loses."""
    secret: Secret | None = None
    written_at: KeyPath = ()
    """Its path in the site file, where that is not `path`: an item of a list has an index there."""
    fields: Collection[int] = ()
    """Which fields of its record it sets, counted from 1."""
    refers_to: KeyPath = ()
    """The numbered item that a member stands for. The last step of `path` holds that number."""


def stored(path: KeyPath, value: object, place: Place, data: bytes, image: str = "") -> Entry:
    if isinstance(value, Secret):
        return Entry(path, str(value), str(place), "**", (place,), image, secret=value)
    width = place.mask.bit_count()
    noun = "bit" if width == 1 else "bits"
    shown = data.hex(" ").upper() if width == 8 else f"{noun} {data[0]:0{width}b}"
    return Entry(path, spell(value) or "none", str(place), shown, (place,), image)


def unstored(section: Section, path: KeyPath = ()) -> list[Entry]:
    """List the section's own settings that are marked `NOT_STORED` and have a value."""
    values = ((name, getattr(section, name)) for name in unstored_names(type(section), True))
    return [Entry((*path, name), spell(value)) for name, value in values if value not in (None, "")]


def words(path: KeyPath) -> str:
    return " ".join(map(str, path)).replace("_", " ")
