"""The result of one call: who is reached, who may be reached, and what that depends on."""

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
"""Calls share these tuples, so that a fleet's group calls do not take quadratic time."""
_MOST_NAMED = 6


@dataclass(frozen=True)
class Hearing:
    """Receivers on which one transmission has the same effect."""

    names: Names
    rings: Answer = True
    answer_is_heard: Answer = True
    needs: tuple[Need, ...] = ()
    why_unheard: MaybeReason = ""
    hindrances: tuple[Reason, ...] = ()
    """More doubts. Each is reported separately, so that none hides or renames another."""
    uses: Uses = frozenset()
    """The stages that the call uses in the receivers."""


class Doubt(NamedTuple):
    who: Names | Everyone
    why: Reason

    @property
    def names(self) -> str:
        """Return the receivers' names as text, or nothing if the doubt is about everyone."""
        return "" if self.who is EVERYONE else _in_words(self.who[:_MOST_NAMED], len(self.who))

    @property
    def reason(self) -> Reason:
        return about(self.names, self.why) if self.names else self.why

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True)
class Arrival:
    """Receivers that are certainly reached, and the index of the transmission that reaches them."""

    names: Names
    transmission: int
    needs: tuple[Need, ...]
    uses: Uses = frozenset()


@dataclass
class Delivery:
    call: Call
    sent: list[Transmission] = field(default_factory=list)
    """The call's transmissions, and those that a base has retransmitted."""
    arrivals: list[Arrival] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    unanswered: dict[str, MaybeReason] = field(default_factory=dict)
    """For each receiver that rings but is not reached: why the caller cannot hear its answer."""
    steps: list[Reason] = field(default_factory=list)
    tripped: list[tuple[TonePager, Tone]] = field(default_factory=list)
    """Pagers that alert on a tone of another kind of page."""
    presumptions: set[Presumption] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)
    dialled: list[Dialled] = field(default_factory=list)
    switched_on: list[str] = field(default_factory=list)
    repeated: list[Transmission] = field(default_factory=list)
    """What repeaters send. They send at the same time, so the call does not get longer."""
    hindrances: tuple[Reason, ...] = ()
    """Doubts about the whole call. They apply even if the call reaches nobody."""
    transmitters: list[tuple[str, Tuning]] = field(default_factory=list)
    """The bases and repeaters that answer the call or pass it on, each with its frequency."""
    heard_by: list[str] = field(default_factory=list)
    """The bases and repeaters that may have heard the call."""
    passed: list[tuple[str, Uses]] = field(default_factory=list)
    """The bases and repeaters that passed the call on, and what the call uses in each."""
    tolerance: str = ""
    """The tolerance for tones, if that decides whether some pager alerts."""
    conditions: Conditions | None = None

    def add(self, hearing: Hearing, transmission: int) -> None:
        """Record an effect. A receiver is reached only if it rings and its answer is heard."""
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
        """Merge all doubts that have this reason, such as those about a group's members."""
        same_reason = [doubt.who for doubt in self.doubts if doubt.why == why]
        if same_reason[1:]:
            names = (name for who in same_reason if who is not EVERYONE for name in who)
            self.doubts = [doubt for doubt in self.doubts if doubt.why != why]
            self.doubts.append(Doubt(tuple(dict.fromkeys(names)), why))

    def compare(self, other: "Delivery", why: Reason) -> None:
        """Add a doubt for each receiver whose result differs in another reading of the call."""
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
        """Add a doubt for receivers that are reached only through a contradictory omitted
        frequency."""
        kept = []
        for arrival in self.arrivals:
            used = (one for one, other in arrival.needs if one != other and one in contradicted)
            if unstated := next(used, None):
                why = Reason("", "{} {}", unstated, contradicted[unstated])
                self.doubts.append(Doubt(arrival.names, why))
            else:
                kept.append(arrival)
        self.arrivals = kept

    def drop_needless_doubts(self) -> None:
        """Remove repeated doubts, and doubts about receivers that are certainly reached."""
        if not self.doubts:
            return
        audiences, sender = tuple(map(_as_shared, self.audiences)), self.call.sender

        def is_needless(who: Names) -> bool:
            if len(who) == 1 and not audiences:  # a base makes a new list for each call
                return who == (sender,)
            return _others(_as_shared(who), audiences) in ((), (sender,))

        distinct = {_identity(doubt): doubt for doubt in self.doubts}.values()
        self.doubts = [
            doubt for doubt in distinct if doubt.who is EVERYONE or not is_needless(doubt.who)
        ]

    @property
    def audiences(self) -> list[Names]:
        return [arrival.names for arrival in self.arrivals]

    @property
    def reached(self) -> list[str]:
        """Return the receivers that are certainly reached."""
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
            # A page never reaches a radio or a base, and a five-tone call never reaches a pager.
            is_same_kind = isinstance(receiver, PagerReceiver) == self.call.is_page
            if EVERYONE in unverified and is_same_kind and name not in self.call.withheld:
                return Unknown(unverified[EVERYONE])
            return False

        return {receiver.name: answer(receiver) for receiver in receivers}


@shared
def _in_words(first: Names, count: int) -> str:
    return listed([*first, f"{count - len(first)} more"] if count > len(first) else first)


def _identity(doubt: Doubt) -> tuple[object, str]:
    """Return a key for a doubt, without reading the long lists of names that calls share."""
    who = doubt.who
    return id(who) if who is not EVERYONE and who[1:2] else who, doubt.why


def _as_shared(names: Names) -> CacheKey[Names]:
    """Key a list by its `id`. Otherwise each call of a fleet would read the whole list."""
    return CacheKey(names, id(names))


@shared
def _others(names: CacheKey[Names], audiences: tuple[CacheKey[Names], ...]) -> Names:
    """Return the names that are in none of the audiences."""
    sure = {name for audience in audiences for name in audience.value}
    return tuple(dict.fromkeys(name for name in names.value if name not in sure))
