"""What a diff finds. Each change stands once, with all the devices or senders that it concerns."""

from dataclasses import dataclass, field

from promsmith.air.station import Receiver
from promsmith.diagnostics import Diagnostic, KeyPath
from promsmith.kit.family import AnyDevice


@dataclass(frozen=True)
class NamedReceiver:
    """A receiver as a diff shows it: with its label, or by its name alone in a long list."""

    name: str
    with_label: str

    @classmethod
    def of(cls, receiver: Receiver) -> "NamedReceiver":
        return cls(receiver.name, str(receiver))

    def __str__(self) -> str:
        return self.with_label


@dataclass(frozen=True, eq=False)
class Effect:
    """The receivers for whom a call changes. Calls share one, so it compares by identity.

    A fleet's group call lists the whole fleet, although no sender rings itself.
    """

    lost: tuple[NamedReceiver, ...] = ()
    """Were reached, and surely are not."""
    ruled_out: tuple[NamedReceiver, ...] = ()
    """Were not verified, and surely are not reached."""
    doubted: tuple[NamedReceiver, ...] = ()
    """Were reached, and are not verified."""
    gained: tuple[NamedReceiver, ...] = ()
    """Surely were not reached, and are."""
    confirmed: tuple[NamedReceiver, ...] = ()
    """Were not verified, and are reached."""
    possible: tuple[NamedReceiver, ...] = ()
    """Surely were not reached, and are not verified."""


@dataclass(frozen=True)
class ReachChange:
    call: str
    effect: Effect
    note: str = ""
    is_own_page: bool = False
    """Whether the call is one pager's page, and only that pager is concerned."""
    senders: tuple[str, ...] = ()


@dataclass(frozen=True)
class SettingChange:
    setting: str
    old: str | None
    new: str | None
    text: str
    """The change in a sentence."""
    devices: tuple[str, ...] = ()
    path: KeyPath = ()
    """Set where the sentence says no more than the setting's old and new value."""


@dataclass(frozen=True)
class Work:
    """What a technician must do."""

    action: str
    steps: tuple[str, ...] = ()
    devices: tuple[str | NamedReceiver, ...] = ()
    """Devices of the site by name, or pagers."""


@dataclass(frozen=True)
class PieceChange:
    place: str
    old: str | None
    new: str | None
    settings: tuple[str, ...] = ()
    """The `setting` of each change that accounts for it."""
    devices: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.old or 'nothing'} -> {self.new or 'nothing'}"


@dataclass
class Changes:
    """What differs between two states of a site, or of a device."""

    reach: list[ReachChange] = field(default_factory=list)
    work: list[Work] = field(default_factory=list)
    settings: list[SettingChange] = field(default_factory=list)
    pieces: list[PieceChange] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)
    """The new site's errors on the air, which keep it from building."""
    reprogrammed: list[tuple[AnyDevice | None, AnyDevice]] = field(default_factory=list)
    """The old and the new state of each device that has work to be done."""

    def __bool__(self) -> bool:
        return bool(self.reach or self.work or self.settings or self.pieces)


@dataclass
class SiteChanges:
    """The diff of one site, or the reason why there is none."""

    name: str
    """Its path within a folder of sites, or nothing for a site that is compared alone."""
    changes: Changes = field(default_factory=Changes)
    faults: tuple[Diagnostic, ...] = ()
