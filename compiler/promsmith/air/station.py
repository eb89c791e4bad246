"""A device as the air model sees it: the calls that it can make, and who listens."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from promsmith.air.answers import Answer, Presumption, Unknown
from promsmith.air.conditions import Advice, Hindrance, Uses
from promsmith.air.messages import why_not_shown
from promsmith.air.tuning import Tuning, Unstated
from promsmith.diagnostics import BAD_VALUE, InputError, KeyPath, Rule
from promsmith.reasons import Reason
from promsmith.signals.pocsag import Content
from promsmith.signals.selcall import System
from promsmith.signals.tones import Tones
from promsmith.signals.transmission import Transmission
from promsmith.units import Duration, Frequency, Pitch, ms


class Everyone(Enum):
    """The type of `EVERYONE`, which replaces a name when a reason applies to all receivers."""

    EVERYONE = "everyone"


EVERYONE = Everyone.EVERYONE
CallKey = tuple[str, str, str]
"""A call's sender, kind and key, which tell it from any other."""
Reasons = dict[str | Everyone, Reason]
"""Reasons, by the name of the receiver that each is about."""


def in_sentences(reasons: Reasons) -> list[str]:
    return [why if who is EVERYONE else f"{who}: {why}" for who, why in reasons.items()]


class CallReturn(Enum):
    """What a called device sends back: its own number, perhaps with a sixth tone."""

    NONE = 0
    FIVE_TONES = 5
    SIX_TONES = 6
    OF_A_GROUP = -1
    """Nothing, because the radios treat the call as a group call."""


Refusals = tuple[tuple[CallReturn | Duration, Reason], ...]
"""The call returns that a waiting caller may not accept, each with the reason. A duration means
every call return that ends later than that."""


@dataclass(frozen=True)
class Turn:
    """One pager's turn in a page."""

    pager: str
    """The pager whose record is used, if there is one."""
    content: Content
    is_tones: bool
    """Whether the page is certainly tones rather than data."""
    is_sure: Answer = True
    """Whether the page is sent as modelled. If unknown, any pager of this kind may alert."""
    is_modelled: bool = True
    """Whether the page is among the call's transmissions, which are in the order of turns."""
    is_open_ended: bool = False
    """Whether the page occupies the channel for as long as people talk."""
    display: Content | None = None


@dataclass
class Call:
    """Something that an operator can send with one choice: a line, a page, a short number."""

    sender: str
    """`van-1`, or `base/cu1` for a part of a device."""
    kind: str
    """The key that names this kind of call in an `expect` entry, such as `line`."""
    key: str
    name: str
    path: KeyPath
    transmissions: Sequence[Transmission]
    withheld: Reasons = field(default_factory=dict)
    """Why nothing is sent to a receiver."""
    unverified: Reasons = field(default_factory=dict)
    """Why the model cannot tell whether a receiver is reached. With a reason for `EVERYONE`, the
    transmissions are only a guess, and reach nobody for certain."""
    is_sure: Answer = True
    """Whether the call succeeds. Unlike with `unverified`, a failure reaches nobody else."""
    with_message: Callable[[str], Sequence[Transmission]] | None = None
    """Raises `InputError` for a message that cannot be shown."""
    is_group: bool = False
    is_page: bool = False
    """Whether the call is for pagers, rather than for radios and bases."""
    is_automatic: bool = False
    """Whether the device sends the call by itself, without an operator."""
    must_be_heard: bool = False
    meant_for: str = ""
    """The pager whose own page this is."""
    record_key: Callable[[str], str] = str
    """Gives the key in that pager's record for a field of the page, such as `content`."""
    turns: Sequence[Turn] = ()
    prompt: Content | None = None
    """The kind of message that the operator is asked for, if that limits the message."""
    texts: Mapping[str, str] | None = None
    """The text of an automatic call, by the input level that triggers it."""
    sends_on: Tuning = None
    """The frequency of the transmissions that have none of their own."""
    listens_on: Tuning = None
    """Where the caller must hear the answer."""
    presumptions: frozenset[Presumption] = frozenset()
    uses: Uses = frozenset()
    refusals: Refusals = ()
    opens_relay: str = ""
    """The five digits that the call sends first, to open a repeater."""
    may_send_instead: tuple[Reason, Transmission] | None = None
    """Another reading of what is sent. A receiver is in doubt if the two results differ."""

    @property
    def device(self) -> str:
        return self.sender.partition("/")[0]

    @property
    def is_keyed_page(self) -> bool:
        return self.is_page and not self.is_automatic

    @property
    def full_key(self) -> CallKey:
        return self.sender, self.kind, self.key

    def title_at(self, level: str) -> str:
        """Return the title. An alarm is named by the text of this level."""
        return replace(self, name=self.texts[level]).title if self.texts else self.title

    @property
    def title(self) -> str:
        what = f"{self.kind.replace('_', ' ')} {self.key}".rstrip()
        return f"{what} ({self.name})" if self.name else what

    def __str__(self) -> str:
        return f"{self.sender} {self.title}"

    def saying(self, message: str) -> Sequence[Transmission]:
        if not message:
            return self.transmissions
        if self.with_message is None:
            raise InputError(BAD_VALUE, f"{self} carries no message", "remove the message")
        return self.with_message(message)

    def not_shown(self, message: str) -> dict[str, str]:
        """Say, by name, which of the paged pagers will not show this message, and why."""
        reasons = (
            (turn.pager, why_not_shown(message, turn.content, turn.display)) for turn in self.turns
        )
        return {name: why for name, why in reasons if name and why}


@dataclass
class Receiver:
    """Something that `expect` can list. A plain one is reached only through a `Decoder`."""

    name: str
    label: str
    path: KeyPath

    @property
    def device(self) -> str:
        return self.name.partition("/")[0]

    def __str__(self) -> str:
        return f"{self.name} ({self.label})" if self.label else self.name


@dataclass(kw_only=True)
class PagerReceiver(Receiver):
    frequency: Frequency | None
    display: Content | None = None
    is_active: bool = True
    """Whether the terminal pages this pager."""
    is_spare: bool = False
    """Whether the inventory says that nobody carries this pager."""
    presumptions: frozenset[Presumption] = frozenset([Presumption.PAGER])

    @property
    def is_listed(self) -> bool:
        """Tell whether an inventory says how this pager is set."""
        return Presumption.PAGER not in self.presumptions

    @property
    def tuning(self) -> Frequency | Unstated:
        return self.frequency or Unstated(self.device)


@dataclass
class PocsagPager(PagerReceiver):
    capcodes: Sequence[int]
    baud: int

    @property
    def capcode(self) -> int:
        return self.capcodes[0]


@dataclass
class TonePager(PagerReceiver):
    pages: Sequence[Tones]
    """Each page that the pager alerts on. A page has one or two tones."""
    has_these_tones: Answer = True
    takes_shorter: Answer = False
    """Whether the pager alerts on tones that are much shorter than these."""

    @property
    def tones(self) -> Tones:
        return self.pages[0]


@dataclass
class UnknownPager(PagerReceiver):
    """A pager whose signal only its terminal knows."""

    code: str
    """The code from which the terminal makes the tones. If empty, it may not be a tone pager."""


@dataclass
class UnknownRadio(Receiver):
    """A radio whose number is unknown, so it may answer any call on its channels."""

    frequencies: Sequence[Tuning]


@dataclass(frozen=True)
class LeadIn:
    """What must be sent before a call, so that a scanning radio stops on the channel."""

    pitch: int
    """The pitch of one continuous tone, or 0 for any carrier."""
    length: int

    def is_in(self, before: Tones) -> Answer:
        if self.pitch:
            sent = max((tone.length for tone in before if tone.pitch == self.pitch), default=0)
        else:
            sent = sum(tone.length for tone in before)
        if sent >= self.length:
            return True
        what = (
            Reason("rally-tone", "the rally tone, {},", Pitch(self.pitch))
            if self.pitch
            else Reason("carrier", "carrier")
        )
        needed = Reason(
            "short-lead-in",
            "it needs {} of {} before the call, and {} is sent",
            ms(self.length),
            what,
            ms(sent),
        )
        return Unknown(
            Reason("scanning", "the radio scans, and may be on another channel: {}", needed)
        )


class Standby(NamedTuple):
    """A channel that a radio waits on, and where it answers."""

    rx: Tuning
    tx: Tuning
    listens: Answer = True
    lead_in: LeadIn | None = None


@dataclass
class SelcallRadio(Receiver):
    channels: Sequence[Standby]
    identity: str
    systems: Sequence[System]
    sequences: Mapping[tuple[int, ...], Answer]
    """Whether the radio answers, by the five pitches of its number and of each group call."""
    longest_tone: int
    call_return: CallReturn = CallReturn.NONE
    return_time: int = 0
    """The time from the end of a call to the end of the call return."""
    return_doubts: tuple[Reason, ...] = ()
    """Why a caller that waits for the call return may not decode it."""
    uses: Uses = frozenset()


@dataclass(frozen=True)
class Dialled:
    """The telephone number that a call makes a base dial."""

    number: str
    is_whole: Answer = True
    """Whether the number is complete, with no more digits after it."""


class Remark(NamedTuple):
    """A finding about a receiver that is reached. It is reported at that receiver's device."""

    rule: Rule
    receiver: str
    path: KeyPath
    message: str
    help: str


@dataclass(frozen=True)
class Outcome:
    """What a decoder does with a transmission. The model checks that the caller hears the
    answer."""

    reached: Sequence[str] = ()
    steps: Sequence[Reason] = ()
    """What happened, in words, for the trace of a failed call."""
    relayed: Sequence[Transmission] = ()
    is_sure: Answer = True
    """Whether `reached` and `relayed` do happen."""
    has_no_other_effect: Answer = True
    """Whether nothing else happens."""
    heard_on: Tuning = None
    answers_on: Tuning = None
    """The frequency on which the device answers and relays."""
    presumptions: frozenset[Presumption] = frozenset()
    remarks: Sequence[Remark] = ()
    dialled: Dialled | None = None
    is_relayed: Answer = True
    """Whether `relayed` is sent, if that is less certain than the rest."""
    switched_on: Sequence[str] = ()
    """Modes that the call needs and no setting stores. The report says to switch them on."""
    uses: Uses = frozenset()
    call_return: CallReturn = CallReturn.NONE
    """What the device sends back for the receivers in `reached`."""
    refusals: Refusals = ()
    """The call returns from the receivers of `relayed` that the device may not accept."""


class Decoder(ABC):
    """A listener with logic of its own, such as a base station."""

    @abstractmethod
    def hear(self, transmission: Transmission) -> Outcome: ...


@dataclass(frozen=True)
class Repeater:
    """Sends on `tx` whatever it hears on `rx`."""

    rx: Tuning
    tx: Tuning
    opens_with: tuple[int, ...] = ()
    """The pitches that open the repeater. If there are none, a carrier opens it."""
    is_on: Answer = True
    start_time: int = 0
    """How long a carrier may have to last before the repeater starts."""
    uses: Uses = frozenset()
    presumptions: frozenset[Presumption] = frozenset([Presumption.REPEATER])


@dataclass(frozen=True)
class Question:
    """Asks a device what would settle a doubt about a call."""

    why: Reason
    call: Call
    sent: Sequence[Transmission]
    is_caller: bool
    is_wanted: bool
    """Whether the site expects the call to reach this device."""


@dataclass(frozen=True)
class Channel:
    name: str
    tx: Frequency | None
    rx: Frequency | None


@dataclass
class Station:
    calls: Sequence[Call] = ()
    receivers: Sequence[Receiver] = ()
    decoder: Decoder | None = None
    channels: Sequence[Channel] = ()
    keypads: Mapping[str, Callable[[str], Call]] = field(default_factory=dict)
    """By sender, a function that gives the call for the digits that its operator keys."""
    repeaters: Sequence[Repeater] = ()
    hindrances: Sequence[Hindrance] = ()
    advise: Callable[[Question], Advice | None] | None = None
    """Returns None for a doubt that no setting of this device can settle."""

    @property
    def own_numbers(self) -> tuple[str, ...]:
        """Return the five-tone numbers that the station's radios answer to."""
        radios = (receiver for receiver in self.receivers if isinstance(receiver, SelcallRadio))
        return tuple(dict.fromkeys(radio.identity for radio in radios))
