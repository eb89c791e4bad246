"""The one protocol that every family of devices implements."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Generic, TypeAlias, TypeVar

from promsmith.air.station import Station
from promsmith.diagnostics import BAD_DUMP, BAD_VALUE, InputError, KeyPath
from promsmith.kit.allowances import Allowances
from promsmith.kit.entries import Entry
from promsmith.kit.image.storage import DIRECTIVE, Label, check_declarations
from promsmith.kit.report import Chapter, bullets, paragraph
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.source.files import File
from promsmith.source.sections import Section


class DeviceSettings(Section):
    """What every device has, besides its `type` and `extends`."""

    comment: Label = ""
    """Free text for the reports, such as where the device is installed."""
    allow: Annotated[Allowances, DIRECTIVE] = []
    """The rules, by name, that this device may break, or single findings of them."""


S = TypeVar("S", bound=DeviceSettings)
M = TypeVar("M")


@dataclass(frozen=True)
class Output:
    suffix: str
    data: bytes
    sum: str = ""
    """What a programmer displays after loading this file."""
    provisional: bool = False


@dataclass(frozen=True)
class Piece:
    """The smallest piece that is programmed: a byte, a row or a record."""

    data: str
    secret: bool = False
    where: str = ""
    """What entries call its place, if that is not the name that it is listed under."""
    fields: tuple[str, ...] = ()
    """A record's fields, where its entries say which of them they set."""

    def __str__(self) -> str:
        return "**" if self.secret else self.data


@dataclass(frozen=True)
class Chip:
    """What a programmer would write to one memory chip."""

    name: str
    size: int
    data: Mapping[int, int]
    """By address. A hole keeps what the chip has."""
    provisional: bool = False


@dataclass(frozen=True)
class Reprogramming:
    action: str
    steps: Sequence[str] = ()


@dataclass
class Draft:
    """What `import` makes of a dump."""

    settings: DeviceSettings
    comments: dict[KeyPath, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    """Oddities of the dump that the site does not repeat."""


@dataclass
class Device(Generic[S, M]):
    """A compiled device."""

    name: str
    type: str
    family: Family[S, M]
    memory: M
    decoded: S
    """The settings as decoded from `memory`, joined with those that the device does not store."""
    scope: Scope

    @cached_property
    def station(self) -> Station:
        return self.family.station(self)

    def reloaded(self, memory: M) -> Device[S, M]:
        """Return the same device, holding something else."""
        decoded = self.family.decode(memory, self.decoded)
        return Device(self.name, self.type, self.family, memory, decoded, self.scope)


class Family(ABC, Generic[S, M]):
    """One type of device. `S` declares the settings, and `M` is what they compile to."""

    title: str
    settings: type[S]

    def __init__(self) -> None:
        check_declarations(self.settings)

    @abstractmethod
    def compile(self, source: S, scope: Scope) -> tuple[S, M]:
        """Check and encode. Also returns the settings that decoding must find.

        It goes on after a fault, so that all are reported at once, and raises `InputError` only
        where it cannot.
        """

    @abstractmethod
    def decode(self, memory: M, source: S, /) -> S:
        """Decode the memory. `source` gives only what the memory does not store."""

    @abstractmethod
    def entries(self, device: Device[S, M]) -> list[Entry]:
        """Return every setting that the device holds, for `diff` and `explain`."""

    @abstractmethod
    def report(self, device: Device[S, M]) -> list[Chapter]: ...

    @abstractmethod
    def station(self, device: Device[S, M]) -> Station:
        """Return what the device sends and listens for."""

    @abstractmethod
    def pieces(self, device: Device[S, M]) -> dict[str, Piece]:
        """Return all that is programmed, by the name of its place."""

    def pieces_to_compare(self, device: Device[S, M], other: AnyDevice) -> dict[str, Piece]:
        """Return `pieces`. It may leave out those that are no secret, and the same in `other`."""
        return self.pieces(device)

    @abstractmethod
    def reprogramming(self, old: Device[S, M] | None, new: Device[S, M]) -> Reprogramming | None:
        """Say what a technician must do, given that the two devices' pieces differ."""

    def loading(self, device: Device[S, M]) -> list[Chapter]:
        """Return the chapters that start the report. They say how to load the device."""
        return []

    def sheet(self, old: Device[S, M] | None, new: Device[S, M]) -> list[Chapter]:
        """Return all that a technician needs to get from `old`, a build or a dump, to `new`."""
        task = self.reprogramming(old, new)
        return [Chapter("To do", [paragraph(task.action), bullets(task.steps)])] if task else []

    def with_leftovers(self, old: Device[S, M], new: Device[S, M]) -> Device[S, M]:
        """Return `new` with whatever of `old` is sure to stay in the unit once it is programmed."""
        return new

    def inspect(self, device: Device[S, M]) -> None:
        """Report and assume what only the decoded image shows."""
        return

    def outputs(self, device: Device[S, M]) -> list[Output]:
        """Return the files besides the report."""
        return []

    def images(self, device: Device[S, M]) -> dict[str, Image]:
        """Return the device's images, by the names that entries use."""
        return {}

    def place_named(self, text: str) -> Place | None:
        """Return the place that an address means, as `explain` takes it."""
        return None

    def chips(self, device: Device[S, M]) -> list[Chip]:
        return []

    def load(self, dumps: Sequence[File], like: Device[S, M]) -> M:
        """Return what was read from a device, or raise `InputError`."""
        raise self._no_dumps()

    def draft(self, dumps: Sequence[File], given: S, scope: Scope) -> Draft:
        """Find settings that compile to these dumps. `given` holds what a dump cannot tell."""
        raise self._no_dumps()

    def dump_without_secrets(self, device: Device[S, M], path: KeyPath) -> str | bytes:
        """Return the dump that the setting at `path` names, for the record of what is in service.

        It must hold no secret, and no checksum over one.
        """
        raise self._no_dumps()

    def only_dump(self, dumps: Sequence[File]) -> File:
        """Return the dump of a device that is read in one piece, or raise `InputError`."""
        if len(dumps) != 1:
            message = f"{len(dumps)} files are given, and this {self.title} has one dump"
            raise InputError(BAD_DUMP, message, "give one file")
        return dumps[0]

    def _no_dumps(self) -> InputError:
        return InputError(BAD_VALUE, f"a {self.title} has no dump to read", "check the device type")


AnyFamily: TypeAlias = Family[Any, Any]
AnyDevice: TypeAlias = Device[Any, Any]
