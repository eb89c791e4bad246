"""A setting as the device stores it, in the form that reports, `diff` and `explain` share."""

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
    """The value, in words and units."""
    where: str = ""
    """The address, row or record. Empty for a setting that the device does not store."""
    data: str = ""
    places: tuple[Place, ...] = ()
    image: str = ""
    subject: str = ""
    """The name of the thing that the setting belongs to, such as a group's name."""
    member: bool = False
    """Whether this is a member of a set, which the subject can gain or lose."""
    secret: Secret | None = None
    written_at: KeyPath = ()
    """The path in the site file, if that is not `path`. For example, a list item has an index."""
    fields: Collection[int] = ()
    """The fields of the record that this setting fills, counted from 1."""
    refers_to: KeyPath = ()
    """The numbered item that a member refers to. The last step of `path` contains the number."""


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
