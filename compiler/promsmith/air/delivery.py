"""What became of one call: who is reached, who may be, and what that rests on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from promsmith.air.answers import Answer, Presumption, Unknown, all_of
from promsmith.air.conditions import Conditions, Uses
from promsmith.air.station import (
    EVERYONE,
    Call,
    Dialled,
    Everyone,
    PagerReceiver,
    Reasons,
    Receiver,
    Remark,
    TonePager,
)
from promsmith.air.tuning import Need, Tuning, Unstated
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason, about
from promsmith.sharing import CacheKey, shared
from promsmith.signals.tones import Tone
from promsmith.signals.transmission import Transmission

Names = tuple[str, ...]
"""Calls share these: a fleet's group call must not cost its square."""
_MOST_NAMED = 6


@dataclass(frozen=True)
class Hearing:
    """Receivers on whom one transmission has the same effect."""

    names: Names
    rings: Answer = True
    answer_is_heard: Answer = True
    needs: tuple[Need, ...] = ()
    why_unheard: MaybeReason = ""
    hindrances: tuple[Reason, ...] = ()
    """Further doubts. Each is told by itself, so that none hides or renames another."""
    uses: Uses = frozenset()
    """The stages of the receivers themselves."""


class Doubt(NamedTuple):
    who: Names | Everyone
    why: Reason

    @property
    def names(self) -> str:
        """Return who it concerns in words, or nothing for everyone."""
        return "" if self.who is EVERYONE else _in_words(self.who[:_MOST_NAMED], len(self.who))

    @property
    def reason(self) -> Reason:
        return about(self.names, self.why) if self.names else self.why

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True)
class Arrival:
    """Receivers that are surely reached, and by which of the transmissions."""

    names: Names
    transmission: int
    needs: tuple[Need, ...]
    uses: Uses = frozenset()


@dataclass
class Delivery:
    call: Call
    sent: list[Transmission] = field(default_factory=list)
    """With what a base has retransmitted."""
    arrivals: list[Arrival] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    unanswered: dict[str, MaybeReason] = field(default_factory=dict)
    """Why a receiver rings without being reached: the caller cannot hear its answer."""
    steps: list[Reason] = field(default_factory=list)
    tripped: list[tuple[TonePager, Tone]] = field(default_factory=list)
    """Pagers that alert on a tone of another kind of page."""
    presumptions: set[Presumption] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)
    dialled: list[Dialled] = field(default_factory=list)
    switched_on: list[str] = field(default_factory=list)
    repeated: list[Transmission] = field(default_factory=list)
    """What repeaters send at the same time, and so adds nothing to the call's length."""
    hindrances: tuple[Reason, ...] = ()
    """Doubts about the whole call. They apply whoever it reaches, and even if that is nobody."""
    transmitters: list[tuple[str, Tuning]] = field(default_factory=list)
    """The bases and repeaters that answer it or send it on, each with its frequency."""
    heard_by: list[str] = field(default_factory=list)
    """The bases and repeaters that may have heard it."""
    passed: list[tuple[str, Uses]] = field(default_factory=list)
    """Those that passed it on, and what it uses of each."""
    tolerance: str = ""
    """The tolerance for tones, if that decides whether some pager alerts."""
    conditions: Conditions | None = None

    def add(self, hearing: Hearing, transmission: int) -> None:
        """Record an effect. This is the one way to be reached, and it takes two yeses."""
        names, rings, answer_is_heard = hearing.names, hearing.rings, hearing.answer_is_heard
        if rings is False or names in ((), (self.call.sender,)):
            return
        if isinstance(rings, Unknown):
            self.doubts.append(Doubt(names, rings.why))
        elif isinstance(answer_is_heard, Unknown):
            self.doubts.append(Doubt(names, answer_is_heard.why))
        elif all_of(rings, answer_is_heard) is not True:
            others = (name for name in names if name != self.call.sender)
            self.unanswered |= dict.fromkeys(others, hearing.why_unheard)
            return
        elif not hearing.hindrances:
            self.arrivals.append(Arrival(names, transmission, hearing.needs, hearing.uses))
        if hearing.hindrances:
            self.doubts += (Doubt(names, why) for why in hearing.hindrances)

    def join_doubts(self, why: Reason) -> None:
        """Make one doubt of all that have this reason, as for the members of a group."""
        alike = [doubt.who for doubt in self.doubts if doubt.why == why]
        if alike[1:]:
            names = (name for who in alike if who is not EVERYONE for name in who)
            self.doubts = [doubt for doubt in self.doubts if doubt.why != why]
            self.doubts.append(Doubt(tuple(dict.fromkeys(names)), why))

    def compare(self, other: "Delivery", why: Reason) -> None:
        """Put in doubt whoever fares differently in another reading of the same call."""
        if (self.audiences, self.doubts, self.unanswered) == (
            other.audiences,
            other.doubts,
            other.unanswered,
        ):
            return  # without reading the long lists of names that a fleet shares
        mine, theirs = ({*side.reached, *side.unanswered} for side in (self, other))
        differing = (mine ^ theirs) | (other.unverified.keys() - self.unverified.keys())
        if names := tuple(sorted(name for name in differing if name is not EVERYONE)):
            self.doubts.append(Doubt(names, why))
        if EVERYONE in differing:
            self.doubts.append(Doubt(EVERYONE, why))
        self.arrivals = [
            replace(arrival, names=kept)
            for arrival in self.arrivals
            if (kept := tuple(name for name in arrival.names if name not in differing))
        ]

    def withdraw(self, contradicted: Mapping[Unstated, Reason]) -> None:
        """Put in doubt whoever is reached only if a frequency is what it cannot everywhere be."""
        kept = []
        for arrival in self.arrivals:
            used = (one for one, other in arrival.needs if one != other and one in contradicted)
            if unstated := next(used, None):
                why = Reason("", "{} {}", unstated, contradicted[unstated])
                self.doubts.append(Doubt(arrival.names, why))
            else:
                kept.append(arrival)
        self.arrivals = kept

    def drop_idle_doubts(self) -> None:
        """Forget repeated doubts, and those about receivers that are surely reached."""
        if not self.doubts:
            return
        audiences, sender = tuple(map(_as_shared, self.audiences)), self.call.sender

        def is_idle(who: Names) -> bool:
            if len(who) == 1 and not audiences:  # a base makes such a list anew for each call
                return who == (sender,)
            return _others(_as_shared(who), audiences) in ((), (sender,))

        distinct = {_identity(it): it for it in self.doubts}.values()
        self.doubts = [it for it in distinct if it.who is EVERYONE or not is_idle(it.who)]

    @property
    def audiences(self) -> list[Names]:
        return [arrival.names for arrival in self.arrivals]

    @property
    def reached(self) -> list[str]:
        """Return who is surely reached."""
        names = {name: None for arrival in self.arrivals for name in arrival.names}
        names.pop(self.call.sender, None)
        return list(names)

    @property
    def is_heard(self) -> bool:
        return bool(self.arrivals)

    @property
    def unverified(self) -> Reasons:
        """Return the doubts by receiver."""
        sure = {self.call.sender, *self.reached} if self.doubts else set()
        reasons: Reasons = {}
        for who, why in self.doubts:
            if who is EVERYONE:
                reasons.setdefault(who, why)
            else:
                reasons |= {name: why for name in who if name not in sure and name not in reasons}
        return reasons

    def may_reach(self, receiver: Receiver) -> bool:
        """Tell whether some doubt is about this receiver."""
        return any(who is EVERYONE or receiver.name in who for who, _ in self.doubts)

    def reaches(self, receivers: Iterable[Receiver]) -> dict[str, Answer]:
        """Say, by name, whether each of these receivers is reached."""
        reached, unverified = set(self.reached), self.unverified

        def answer(receiver: Receiver) -> Answer:
            name = receiver.name
            if name in reached or name in unverified:
                return name in reached or Unknown(unverified[name])
            # No page reaches a radio or a base, and no five-tone call a pager.
            is_its_kind = isinstance(receiver, PagerReceiver) == self.call.is_page
            if EVERYONE in unverified and is_its_kind and name not in self.call.withheld:
                return Unknown(unverified[EVERYONE])
            return False

        return {receiver.name: answer(receiver) for receiver in receivers}


@shared
def _in_words(first: Names, count: int) -> str:
    return listed([*first, f"{count - len(first)} more"] if count > len(first) else first)


def _identity(doubt: Doubt) -> tuple[object, str]:
    """Tell repeated doubts apart without reading the long lists of names that calls share."""
    who = doubt.who
    return id(who) if who is not EVERYONE and who[1:2] else who, doubt.why


def _as_shared(names: Names) -> CacheKey[Names]:
    """Know a list by its identity, since each call of a fleet would otherwise read it whole."""
    return CacheKey(names, id(names))


@shared
def _others(names: CacheKey[Names], audiences: tuple[CacheKey[Names], ...]) -> Names:
    """Return the names that are in none of the audiences."""
    sure = {name for audience in audiences for name in audience.value}
    return tuple(dict.fromkeys(name for name in names.value if name not in sure))
