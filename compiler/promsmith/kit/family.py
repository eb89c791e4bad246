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
    """The names of rules that this device may break, or single findings that are allowed."""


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
    """The name that entries use for this place, if it differs from the piece's own name."""
    fields: tuple[str, ...] = ()
    """A record's fields, if its entries say which fields they set."""

    def __str__(self) -> str:
        return "**" if self.secret else self.data


@dataclass(frozen=True)
class Chip:
    """What a programmer would write to one memory chip."""

    name: str
    size: int
    data: Mapping[int, int]
    """The bytes by address. At a missing address, the chip keeps its contents."""
    provisional: bool = False


@dataclass(frozen=True)
class Reprogramming:
    action: str
    steps: Sequence[str] = ()


@dataclass
class Draft:
    """The settings that `import` finds in a dump."""

    settings: DeviceSettings
    comments: dict[KeyPath, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    """Unusual things in the dump that the site does not reproduce."""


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
        """Return the same device with other memory contents."""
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
        """Check and encode. Also return the settings that decoding must find.

        Continue after a fault, so that all faults are reported at once. Raise `InputError` only if
        it is impossible to continue.
        """

    @abstractmethod
    def decode(self, memory: M, source: S, /) -> S:
        """Decode the memory. `source` gives only what the memory does not store."""

    @abstractmethod
    def entries(self, device: Device[S, M]) -> list[Entry]:
        """Return every setting that the device stores, for `diff` and `explain`."""

    @abstractmethod
    def report(self, device: Device[S, M]) -> list[Chapter]: ...

    @abstractmethod
    def station(self, device: Device[S, M]) -> Station:
        """Return what the device sends and listens for."""

    @abstractmethod
    def pieces(self, device: Device[S, M]) -> dict[str, Piece]:
        """Return everything that is programmed, by the name of its place."""

    def pieces_to_compare(self, device: Device[S, M], other: AnyDevice) -> dict[str, Piece]:
        """Return `pieces`. Pieces that are the same in `other` and not secret may be omitted."""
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
        """Return `new`, plus the parts of `old` that certainly remain after programming."""
        return new

    def inspect(self, device: Device[S, M]) -> None:
        """Report the findings and assumptions that only the decoded image shows."""
        return

    def outputs(self, device: Device[S, M]) -> list[Output]:
        """Return the files besides the report."""
        return []

    def images(self, device: Device[S, M]) -> dict[str, Image]:
        """Return the device's images, by the names that entries use."""
        return {}

    def place_named(self, text: str) -> Place | None:
        """Return the place for an address that is given to `explain`."""
        return None

    def chips(self, device: Device[S, M]) -> list[Chip]:
        return []

    def load(self, dumps: Sequence[File], like: Device[S, M]) -> M:
        """Return what was read from a device, or raise `InputError`."""
        raise self._no_dumps()

    def draft(self, dumps: Sequence[File], given: S, scope: Scope) -> Draft:
        """Find settings that compile to these dumps. `given` has what a dump cannot show."""
        raise self._no_dumps()

    def dump_without_secrets(self, device: Device[S, M], path: KeyPath) -> str | bytes:
        """Return the dump that the setting at `path` names, for the record of what is in service.

        The result must contain no secret, and no checksum of a secret.
        """
        raise self._no_dumps()

    def only_dump(self, dumps: Sequence[File]) -> File:
        """Return the dump of a device that is read in one piece, or raise `InputError`."""
        if len(dumps) != 1:
            message = f"{len(dumps)} files are given, but this {self.title} has only one dump"
            raise InputError(BAD_DUMP, message, "give one file")
        return dumps[0]

    def _no_dumps(self) -> InputError:
        return InputError(BAD_VALUE, f"a {self.title} has no dump to read", "check the device type")


AnyFamily: TypeAlias = Family[Any, Any]
AnyDevice: TypeAlias = Device[Any, Any]
