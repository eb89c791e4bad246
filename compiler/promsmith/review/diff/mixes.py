"""Runs the air model on mixes of old and new devices, and finds the calls that some mix loses.

Whether a call reaches a receiver depends on the sender, on the receiver, and on the relays: the
bases and repeaters, which may pass the call on. So the model is run with all senders old and all
new, with all receivers old and all new, and with each mix of the relays. That covers every mix of
a fleet, however large, in a few runs.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import combinations, product
from typing import NamedTuple

from promsmith.air.delivery import Delivery, Names
from promsmith.air.station import EVERYONE, Call, CallKey, PagerReceiver
from promsmith.air.tuning import contradictions
from promsmith.kit.family import AnyDevice
from promsmith.review.diff.old_stations import with_station
from promsmith.review.diff.renames import Devices
from promsmith.site.checks.verification import cover
from promsmith.source.common import common_part
from promsmith.units import Percentage

MOST_RELAYS_MIXED = 5
"""If more relays change, they are tried in one order only. Each one doubles the runs."""
_CALLING = " (calling)"


class Harm(IntEnum):
    NONE = 0
    NOT_VERIFIED = 1
    LOST = 2


class Mix(NamedTuple):
    new_relays: frozenset[str]
    is_sender_new: bool
    is_receiver_new: bool


Harms = tuple[Harm, ...]
"""The result of a call to one receiver, in each mix."""


@dataclass(frozen=True)
class Outage:
    """Calls that work before and after the change, but not in every mix."""

    senders: dict[str, list[str]]
    """By the title of the call."""
    receivers: dict[Harms, list[str]]
    any_will_do: bool = False
    """Whether the receivers change. The call then works if it reaches an old or a new one."""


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


_NOBODY = _Result(frozenset())
_Results = dict[CallKey, _Result]


class Mixes:
    """Both sides have the new names. `changing` names the devices and pagers that have a job."""

    def __init__(
        self, old: Devices, new: Devices, changing: Collection[str], tolerance: Percentage
    ) -> None:
        self._changing, self._tolerance = changing, tolerance
        unchanged = {name: device for name, device in new.items() if name not in changing}
        self._sides = {**{name: old[name] for name in old if name in changing}, **unchanged}, new
        """The old devices and the new. A device that has no job is new on both sides."""
        self._pagers = [pager for pager in _pagers(new) if not self.owner(pager.name)]
        self._changing_pagers = [
            [pager for pager in _pagers(side) if self.owner(pager.name)] for side in (old, new)
        ]
        self._every_relay = {
            name: None for side in (new, old) for name, device in side.items() if may_relay(device)
        }
        self._moved_pages = [
            calls for calls in _moved_pages(*self._sides) if calls[0].device in changing
        ]
        # A moved page depends on two senders, so the one that gives it up is mixed like a relay.
        giving_up = {was.device: None for was, _ in self._moved_pages}
        relays = [name for name in self._every_relay | giving_up if name in changing]
        self.relays = sorted(relays, key=lambda name: name in old)  # new ones first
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
        """The index of each mix in a `Harms`."""
        self._sets: dict[frozenset[str], frozenset[str]] = {}
        self._sets_by_id: dict[int, tuple[Names, frozenset[str]]] = {}

    def owner(self, name: str) -> str | None:
        """Return the device or pager whose job changes this sender or receiver, if any does."""
        owners = (name, name.partition("/")[0])
        return next((owner for owner in owners if owner in self._changing), None)

    def outages(self) -> Iterator[Outage]:
        senders = self._equivalent_senders()
        listeners = [self._listeners(is_new) for is_new in (False, True)]
        sending = {*senders, *(call.device for calls in self._moved_pages for call in calls)}
        runs = [self._run(relays, sorted(sending), listeners) for relays in self._relay_mixes]
        in_mixes = [results for run in runs for results in run.mixed]
        equal_calls: dict[tuple[str, tuple[_Result, ...]], dict[str, list[str]]] = defaultdict(dict)
        for name, equivalent in senders.items():
            device = self._sides[True][name]
            is_relay = name in self._every_relay
            are_new = [
                name in mix.new_relays if is_relay else mix.is_sender_new for mix in self.index
            ]
            states = [(runs[0].old, False), (runs[-1].new, True)]
            states += zip(in_mixes, are_new, strict=True)
            for earlier, call in _same_calls(self._sides[False][name], device):
                keys = earlier.full_key, call.full_key
                results = tuple(run.get(keys[is_new], _NOBODY) for run, is_new in states)
                if len(set(results)) > 1:
                    found = equal_calls["" if is_radio(device) else name, results]
                    found.setdefault(call.title, []).extend(
                        equivalent if equivalent[1:] else [call.sender]
                    )
        for (sender, (before, after, *mixed)), by_title in equal_calls.items():
            was, now = before.names(), after.names()
            any_will_do = bool(was and now and was.isdisjoint(now))
            receivers = defaultdict(list)
            for name in sorted(was | now if any_will_do else was & now):
                receivers[self._harms(name, sender, mixed)].append(name)
            if any_will_do:
                if any(map(min, zip(*receivers, strict=True))) or len(receivers) > 1:
                    yield Outage(by_title, dict(receivers), any_will_do=True)
            else:
                harmed = (pair for pair in sorted(receivers.items()) if any(pair[0]))
                yield from (Outage(by_title, {harms: names}) for harms, names in harmed)
        for earlier, call in self._moved_pages:
            before = runs[0].old.get(earlier.full_key, _NOBODY)
            after = runs[-1].new.get(call.full_key, _NOBODY)
            for name in sorted(before.names() & after.names()):
                if any(harms := tuple(self._harms_of_move(name, earlier, call, in_mixes))):
                    yield Outage({call.title: [call.sender]}, {harms: [name]})

    def _harms_of_move(
        self, name: str, old: Call, new: Call, in_mixes: list[_Results]
    ) -> Iterator[Harm]:
        """A page that moves to another sender works as long as either sender reaches the pager."""
        for mix in self.index:
            results = [_NOBODY]
            if old.device not in mix.new_relays:
                with_old_senders = in_mixes[self.index[mix._replace(is_sender_new=False)]]
                results.append(with_old_senders.get(old.full_key, _NOBODY))
            if mix.is_sender_new:
                results.append(in_mixes[self.index[mix]].get(new.full_key, _NOBODY))
            yield min(result.harm(name) for result in results)

    def _harms(self, name: str, sending_device: str, results: list[_Result]) -> Harms:
        is_own = self.owner(name) == sending_device  # a part of the sender changes with it
        mixes = (
            mix._replace(is_receiver_new=mix.is_sender_new) if is_own else mix for mix in self.index
        )
        return tuple(results[self.index[mix]].harm(name) for mix in mixes)

    def _equivalent_senders(self) -> dict[str, list[str]]:
        """Group the devices of both sides by their calls. The key is each group's first name."""
        equivalent = defaultdict(list)
        for name in filter(self._sides[False].__contains__, self._sides[True]):
            versions = [side[name] for side in self._sides]
            are_radios = all(map(is_radio, versions))
            equivalent[tuple(map(_as_sender, versions)) if are_radios else name].append(name)
        return {names[0]: names for names in equivalent.values()}

    def _listeners(self, are_new: bool) -> dict[str, AnyDevice]:
        """Return the devices that are not relays, without their calls."""
        found = {}
        # Pagers are reprogrammed separately from the terminal that lists them.
        pagers = defaultdict(list)
        for pager in (*self._pagers, *self._changing_pagers[are_new]):
            pagers[pager.device].append(pager)
        devices = self._sides[are_new]
        for name, device in {**self._sides[not are_new], **devices}.items():
            own = device.station.receivers if name in devices else ()
            others = [receiver for receiver in own if not isinstance(receiver, PagerReceiver)]
            if name not in self._every_relay:
                station = replace(device.station, calls=(), receivers=[*others, *pagers[name]])
                found[name] = with_station(device, station)
        return found

    def _run(
        self, new_relays: frozenset[str], senders: Iterable[str], listeners: Sequence[Devices]
    ) -> "_Run":
        versions = ((name, self._sides[name in new_relays]) for name in self._every_relay)
        relays = {name: side[name] for name, side in versions if name in side}
        delivered = []
        for side in self._sides:
            calling = {
                name + _CALLING: _calling(side[name])
                for name in senders
                if name in side and name not in self._every_relay
            }
            for hearing in listeners:
                mix = {**hearing, **relays, **calling}
                delivered.append(cover(mix, self._tolerance).deliveries)
        old, new = self._results(delivered[0]), self._results(delivered[-1])
        # An omitted frequency cannot match both the old and the new devices if they differ.
        every = [delivery for deliveries in delivered for delivery in deliveries]
        arrivals = (arrival for delivery in every for arrival in delivery.arrivals)
        if contradicted := contradictions(need for arrival in arrivals for need in arrival.needs):
            for delivery in every:
                delivery.withdraw(contradicted)
        return _Run(old, new, list(map(self._results, delivered)))

    def _results(self, deliveries: Iterable[Delivery]) -> _Results:
        return {
            (call.sender.removesuffix(_CALLING), call.kind, call.key): self._result(delivery)
            for delivery in deliveries
            for call in [delivery.call]
        }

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

    old: _Results
    """With old senders and receivers only."""
    new: _Results
    mixed: list[_Results]
    """With old and new ones on the air together, in the order of the mixes."""


def _same_calls(old: AnyDevice, new: AnyDevice) -> Iterator[tuple[Call, Call]]:
    """Pair each new call with itself, and with its old version if its number has changed.

    A caller still needs DISPATCH after it has moved to another line, and a doctor after the doctor
    has got another pager number.
    """

    def identities(call: Call) -> Iterator[Hashable]:
        group_slot = call.path if call.is_group else ()
        facts = filter(None, (call.meant_for, call.name.lower() or group_slot))
        return ((call.sender, call.kind, fact) for fact in facts)

    earlier: dict[Hashable, list[Call]] = defaultdict(list)
    for call in old.station.calls:
        for identity in identities(call):
            earlier[identity].append(call)
    for call in new.station.calls:
        yield call, call
        # A name that several calls have identifies none of them.
        known = (earlier[identity] for identity in identities(call))
        moved = {calls[0].key: calls[0] for calls in known if len(calls) == 1}
        yield from ((was, call) for key, was in moved.items() if key != call.key)


def _moved_pages(old: Devices, new: Devices) -> Iterator[tuple[Call, Call]]:
    """Pair each page that a device gives up with the same page on the device that takes it over.

    A pager's own page is known by the pager, and any other page by its name.
    """

    def pages(devices: Devices) -> dict[tuple[str, str], Call]:
        calls = (call for device in devices.values() for call in device.station.calls)
        return {
            (call.device, call.meant_for or call.name.lower() or call.title): call
            for call in calls
            if call.is_page
        }

    before, after = pages(old), pages(new)
    given_up = {key[1]: call for key, call in before.items() if key not in after}
    for key, call in after.items():
        if key not in before and key[1] in given_up:
            yield given_up[key[1]], call


def is_radio(device: AnyDevice) -> bool:
    """Tell whether a device is of a type that comes in fleets and does not relay calls."""
    return bool(device.family.settings.own_keys) and not device.station.decoder


def may_relay(device: AnyDevice) -> bool:
    """Tell whether a device may relay calls. Only radios and paging terminals never do."""
    station = device.station
    lists_pagers = any(isinstance(receiver, PagerReceiver) for receiver in station.receivers)
    pages = lists_pagers or any(call.is_page for call in station.calls)
    return bool(station.decoder) or not (pages or is_radio(device))


def _pagers(devices: Devices) -> Iterator[PagerReceiver]:
    receivers = (receiver for device in devices.values() for receiver in device.station.receivers)
    return (receiver for receiver in receivers if isinstance(receiver, PagerReceiver))


def _as_sender(radio: AnyDevice) -> Hashable:
    """Return a key that is equal for radios with the same calls. Such calls share their parts."""
    calls = radio.station.calls
    parts = (id(part) for call in calls for key, part in vars(call).items() if key != "sender")
    return common_part(radio.decoded), tuple(radio.scope.allowed_errors), *parts


def _calling(device: AnyDevice) -> AnyDevice:
    """Return a device that only sends, so that its other version can listen in the same run."""
    calls = [replace(call, sender=call.sender + _CALLING) for call in device.station.calls]
    return with_station(device, replace(device.station, calls=calls, receivers=()))
