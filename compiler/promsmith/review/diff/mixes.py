"""Runs the air model on mixes of old and new devices, and finds the calls that some mix loses.

Whether a call reaches a receiver depends on the sender, on the receiver, and on the relays: the
bases and repeaters, which may pass the call on. So the model is run with all senders old and all
new, with all receivers old and all new, and with each mix of the relays. That covers every mix of
a fleet, however large, in a few runs.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import combinations, product
from typing import NamedTuple

from promsmith.air.delivery import Delivery, Names
from promsmith.air.model import AirModel
from promsmith.air.station import EVERYONE, Call, PagerReceiver, Station
from promsmith.air.tuning import contradictions

MOST_RELAYS_MIXED = 5
"""If more relays change, they are tried in one order only. Each one doubles the runs."""


class Harm(IntEnum):
    NONE = 0
    NOT_VERIFIED = 1
    LOST = 2


class Mix(NamedTuple):
    new_relays: frozenset[str]
    is_sender_new: bool
    is_receiver_new: bool


Harms = tuple[Harm, ...]
"""What becomes of a call to one receiver, in each of the `mixes`."""


@dataclass(frozen=True)
class Side:
    """One version of a site, under the new names."""

    stations: Mapping[str, Station]
    calls: Sequence[Call]


@dataclass(frozen=True)
class Outage:
    """Calls that work before and after the change, and not in some mix."""

    senders: dict[str, list[str]]
    """By the title of the call."""
    receivers: dict[Harms, list[str]]
    any_will_do: bool = False
    """Whether the call gets other receivers, so that it works while it reaches one of either."""


@dataclass(frozen=True)
class _Result:
    """Who one call reaches. Equal sets of names are one object, so this compares quickly."""

    reached: frozenset[frozenset[str]]
    doubted: frozenset[frozenset[str]] = frozenset()
    doubts_all: bool = False

    def names(self) -> set[str]:
        return {name for names in self.reached for name in names}

    def harm(self, name: str) -> Harm:
        if any(name in names for names in self.reached):
            return Harm.NONE
        is_doubted = self.doubts_all or any(name in names for names in self.doubted)
        return Harm.NOT_VERIFIED if is_doubted else Harm.LOST


class Mixes:
    """`changing` names the devices and pagers that have a job. All others are taken as new."""

    def __init__(self, old: Side, new: Side, changing: Collection[str], tolerance: int) -> None:
        self._old, self._new, self._changing, self._tolerance = old, new, changing, tolerance
        self._names = list({**new.stations, **old.stations})
        relays = [name for name in self._names if name in changing and self.is_relay(name)]
        self.relays = sorted(relays, key=lambda name: name in old.stations)  # new ones first
        self.has_fixed_order = len(relays) > MOST_RELAYS_MIXED
        self._relay_mixes = [
            frozenset(chosen)
            for count in range(len(relays) + 1)
            for chosen in (
                [self.relays[:count]] if self.has_fixed_order else combinations(relays, count)
            )
        ]
        mixes = product(self._relay_mixes, (False, True), (False, True))
        self.index = {Mix(*mix): index for index, mix in enumerate(mixes)}
        """The place of each mix in a `Harms`."""
        self._sets: dict[frozenset[str], frozenset[str]] = {}
        self._sets_by_id: dict[int, tuple[Names, frozenset[str]]] = {}

    def is_relay(self, name: str) -> bool:
        stations = (side.stations.get(name) for side in (self._old, self._new))
        return any(station and station.decoder for station in stations)

    def owner(self, name: str) -> str | None:
        """Return the device or pager whose job changes this sender or receiver, if any does."""
        owners = (name, name.partition("/")[0])
        return next((owner for owner in owners if owner in self._changing), None)

    def outages(self) -> Iterator[Outage]:
        calls, senders = self._distinct_calls()
        runs = [self._run(relays, calls) for relays in self._relay_mixes]
        in_mixes = [results for run in runs for results in run.mixed]
        alike: dict[tuple[str, tuple[_Result, ...]], dict[str, list[str]]] = defaultdict(dict)
        for index, (_, call) in enumerate(calls):
            results = tuple(run[index] for run in (runs[0].old, runs[-1].new, *in_mixes))
            if len(set(results)) > 1:
                alike[call.device, results].setdefault(call.title, []).extend(senders[index])
        for (device, (before, after, *mixed)), by_title in alike.items():
            was, now = before.names(), after.names()
            any_will_do = bool(was and now and was.isdisjoint(now))
            receivers = defaultdict(list)
            for name in was | now if any_will_do else was & now:
                receivers[self._harms(name, device, mixed)].append(name)
            if any_will_do:
                if any(map(min, zip(*receivers, strict=True))) or len(receivers) > 1:
                    yield Outage(by_title, dict(receivers), any_will_do=True)
            else:
                harmed = (pair for pair in sorted(receivers.items()) if any(pair[0]))
                yield from (Outage(by_title, {harms: names}) for harms, names in harmed)

    def _harms(self, name: str, sending_device: str, results: list[_Result]) -> Harms:
        is_own = self.owner(name) == sending_device  # a part of the sender changes with it
        mixes = (
            mix._replace(is_receiver_new=mix.is_sender_new) if is_own else mix for mix in self.index
        )
        return tuple(results[self.index[mix]].harm(name) for mix in mixes)

    def _distinct_calls(self) -> tuple[list[tuple[Call, Call]], list[list[str]]]:
        """Return the old and the new form of each call that both sides have, and its senders.

        The radios of a fleet make the same calls. Each is returned once, with no sender.
        """
        before = {(call.sender, call.kind, call.key): call for call in self._old.calls}
        calls: dict[Hashable, tuple[Call, Call]] = {}
        senders = defaultdict(list)
        for call in self._new.calls:
            is_changing = call.device in self._changing
            was = before.get((call.sender, call.kind, call.key)) if is_changing else call
            if was is None:
                continue
            sender = call.sender if call.is_page or self.is_relay(call.device) else ""
            key = (sender, _content(was), _content(call))
            if key not in calls:
                calls[key] = replace(was, sender=sender), replace(call, sender=sender)
            senders[key].append(call.sender)
        return list(calls.values()), list(senders.values())

    def _run(self, new_relays: frozenset[str], calls: list[tuple[Call, Call]]) -> "_Run":
        models = [self._model(new_relays, is_new) for is_new in (False, True)]
        delivered = []
        for is_new in (False, True):
            sent = [
                now if (now.device in new_relays if now.device in self.relays else is_new) else was
                for was, now in calls
            ]
            delivered += [model.deliver_all(sent)[0] for model in models]
        old, new = (list(map(self._result, delivered[index])) for index in (0, -1))
        # An omitted frequency cannot suit the old and the new devices at once if they differ.
        every = [delivery for deliveries in delivered for delivery in deliveries]
        arrivals = (arrival for delivery in every for arrival in delivery.arrivals)
        if contradicted := contradictions(need for arrival in arrivals for need in arrival.needs):
            for delivery in every:
                delivery.withdraw(contradicted)
        return _Run(old, new, [list(map(self._result, deliveries)) for deliveries in delivered])

    def _model(self, new_relays: frozenset[str], are_receivers_new: bool) -> AirModel:
        stations, pagers = {}, []
        for name in self._names:
            is_new = name in new_relays if name in self.relays else are_receivers_new
            side = self._new if is_new or name not in self._changing else self._old
            if station := side.stations.get(name):
                others = [it for it in station.receivers if not isinstance(it, PagerReceiver)]
                has_pagers = len(others) < len(station.receivers)
                stations[name] = replace(station, receivers=others) if has_pagers else station
        # Pagers are reprogrammed apart from the terminal that lists them.
        for side in (self._old, self._new):
            pagers += [
                receiver
                for station in side.stations.values()
                for receiver in station.receivers
                if isinstance(receiver, PagerReceiver)
                and (are_receivers_new or not self.owner(receiver.name)) == (side is self._new)
            ]
        return AirModel(stations | {"": Station(receivers=pagers)}, self._tolerance)

    def _result(self, delivery: Delivery) -> _Result:
        doubted = [doubt.who for doubt in delivery.doubts if doubt.who is not EVERYONE]
        return _Result(
            frozenset(map(self._as_set, delivery.audiences)),
            frozenset(map(self._as_set, doubted)),
            len(doubted) < len(delivery.doubts),
        )

    def _as_set(self, names: Names) -> frozenset[str]:
        """Read each list of names once, since the calls of a fleet share their long lists."""
        if id(names) not in self._sets_by_id:
            as_set = frozenset(names)
            self._sets_by_id[id(names)] = names, self._sets.setdefault(as_set, as_set)
        return self._sets_by_id[id(names)][1]


@dataclass(frozen=True)
class _Run:
    """The result of each call, with one mix of the relays."""

    old: list[_Result]
    """With old senders and receivers only."""
    new: list[_Result]
    mixed: list[list[_Result]]
    """With old and new ones on the air together, in the order of the mixes."""


def _content(call: Call) -> Hashable:
    """Return what tells a call from another of its fleet. Like calls share all of their parts."""
    return tuple(id(part) for key, part in vars(call).items() if key != "sender")
