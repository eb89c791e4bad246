"""The results of a diff. Each change appears once, with all its devices or senders."""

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
    """The receivers for which a call changes. Calls share an effect, so it compares by identity.

    A fleet's group call lists the whole fleet, although no sender rings itself.
    """

    lost: tuple[NamedReceiver, ...] = ()
    """Reached before, and not reached now."""
    ruled_out: tuple[NamedReceiver, ...] = ()
    """Not verified before, and not reached now."""
    doubted: tuple[NamedReceiver, ...] = ()
    """Reached before, and not verified now."""
    gained: tuple[NamedReceiver, ...] = ()
    """Not reached before, and reached now."""
    confirmed: tuple[NamedReceiver, ...] = ()
    """Not verified before, and reached now."""
    possible: tuple[NamedReceiver, ...] = ()
    """Not reached before, and not verified now."""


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
    """Set only if `text` just gives the setting's old and new value."""
    as_drift: str = ""
    """The sentence for a comparison with a dump, if `text` would be misleading there."""
    is_lost_member: bool = False


@dataclass(frozen=True)
class Work:
    """What a technician must do."""

    action: str
    steps: tuple[str, ...] = ()
    devices: tuple[str | NamedReceiver, ...] = ()
    """Devices of the site by name, or pagers."""
    is_check: bool = False
    """Whether the device may already be right, because the site only adds or omits a value."""


@dataclass(frozen=True)
class LostCall:
    """A call that works before and after a change, but not during part of the work."""

    call: str
    senders: tuple[str, ...]
    receivers: tuple[NamedReceiver, ...]
    until: int
    """The number of the step after which the call works again, counted from 1."""
    is_sure: bool
    """Whether the call is known to fail. Otherwise the call is not verified."""


@dataclass(frozen=True)
class Step:
    """One step in the order of work. Its devices may be done in any order, over any time."""

    devices: tuple[str | NamedReceiver, ...]
    actions: tuple[str, ...]
    lost: tuple[LostCall, ...] = ()
    """The calls that do not work during or after the step."""
    is_free: bool = False
    """Whether the step can be done at any time."""


@dataclass(frozen=True)
class PieceChange:
    place: str
    old: str | None
    new: str | None
    settings: tuple[str, ...] = ()
    """The `setting` of each change that explains this piece."""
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
    """The errors that the air model finds in the new site. They stop its build."""
    reprogrammed: list[tuple[AnyDevice | None, AnyDevice]] = field(default_factory=list)
    """The old and the new state of each device that has work to be done."""
    order: list[Step] = field(default_factory=list)
    ways_round: list[str] = field(default_factory=list)
    """How to avoid the calls that the order loses."""
    notices: list[str] = field(default_factory=list)
    """Sentences to show before the diff. They do not count as changes."""
    is_drift: bool = False
    """Whether the old side is what was read from a unit."""

    @property
    def behind(self) -> list[str]:
        """Return the devices that have a job, or that list a pager that has one."""
        devices = (device for job in self.work for device in job.devices)
        names = (
            device if isinstance(device, str) else device.name.partition("/")[0]
            for device in devices
        )
        return list(dict.fromkeys(names))

    def __bool__(self) -> bool:
        return bool(self.reach or self.work or self.settings or self.pieces)


@dataclass
class SiteChanges:
    """The diff of one site, or the reason why there is none."""

    name: str
    """The site's path within a folder of sites. Empty for a site that is compared alone."""
    changes: Changes = field(default_factory=Changes)
    faults: tuple[Diagnostic, ...] = ()
    site: Site | None = None
    """The new site, unless it is deleted or does not compile."""
