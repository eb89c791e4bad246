"""What a diff finds. Each change stands once, with all the devices or senders that it concerns."""

from dataclasses import dataclass, field

from promsmith.air.station import Receiver
from promsmith.diagnostics import Diagnostic, KeyPath
from promsmith.kit.family import AnyDevice
from promsmith.site.pipeline import Site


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
    is_group: bool = False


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
    as_drift: str = ""
    """The sentence for when the old side is what a unit holds, if `text` would mislead there."""
    is_lost_member: bool = False


@dataclass(frozen=True)
class Work:
    """What a technician must do."""

    action: str
    steps: tuple[str, ...] = ()
    devices: tuple[str | NamedReceiver, ...] = ()
    """Devices of the site by name, or pagers."""
    is_check: bool = False
    """Whether the device may well be right already, since the site only says more or less."""


@dataclass(frozen=True)
class LostCall:
    """A call that works before and after a change, and not for a part of the work."""

    call: str
    senders: tuple[str, ...]
    receivers: tuple[NamedReceiver, ...]
    until: int
    """The number of the step at whose end it works again, counted from 1."""
    is_sure: bool
    """Whether it surely fails. Otherwise it is not verified."""


@dataclass(frozen=True)
class Step:
    """One step in the order of work. Its devices may be done in any order, over any time."""

    devices: tuple[str | NamedReceiver, ...]
    actions: tuple[str, ...]
    lost: tuple[LostCall, ...] = ()
    """The calls that are down during or after the step."""
    is_free: bool = False
    """Whether it can be done at any time."""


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
    order: list[Step] = field(default_factory=list)
    ways_round: list[str] = field(default_factory=list)
    """How to avoid the calls that the order loses."""
    notices: list[str] = field(default_factory=list)
    """Sentences to show before the diff. They are no change."""
    is_drift: bool = False
    """Whether the old side is what was read from a unit."""

    @property
    def behind(self) -> list[str]:
        """Return the devices that have a job, or that list a pager that has one."""
        devices = (device for job in self.work for device in job.devices)
        names = (it if isinstance(it, str) else it.name.partition("/")[0] for it in devices)
        return list(dict.fromkeys(names))

    def __bool__(self) -> bool:
        return bool(self.reach or self.work or self.settings or self.pieces)


@dataclass
class SiteChanges:
    """The diff of one site, or the reason why there is none."""

    name: str
    """Its path within a folder of sites, or nothing for a site that is compared alone."""
    changes: Changes = field(default_factory=Changes)
    faults: tuple[Diagnostic, ...] = ()
    site: Site | None = None
    """The new site, unless it is deleted or faulty."""
