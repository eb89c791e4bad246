"""Gives each expected call its verdict. Similar calls from a fleet are judged only once."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace

from promsmith.air.delivery import Delivery, Names
from promsmith.air.station import EVERYONE, Receiver, SelcallRadio
from promsmith.air.verdicts import Claim, Judgement, VerdictWord, judge
from promsmith.kit.paging.inventory import presumed_lengths
from promsmith.signals.transmission import Transmission
from promsmith.site.settings import Expectation, InputLevel

_LONGEST_COMPARED = 32
"""A longer list of names is compared by `id`, because the calls of a fleet share the list."""
_NOT_COMPARED = ("sender", "steps")
"""The steps follow from what is sent, and may contain the sender's number in any form."""


@dataclass(frozen=True, eq=False)
class Wanted:
    """Who must be reached. All the calls of one `expect` entry share this."""

    receivers: Mapping[str, Receiver]
    even_as_sender: frozenset[str] = frozenset()
    """Senders that must reach themselves, which fails. Any other sender is not required."""

    def by(self, sender: str) -> dict[str, Receiver]:
        receivers = dict(self.receivers)
        if sender not in self.even_as_sender:
            receivers.pop(sender, None)
        return receivers


@dataclass(frozen=True)
class Verdict:
    """The result of one call from one sender."""

    expectation: Expectation
    delivery: Delivery
    wanted: Wanted
    judgement: Judgement
    """Similar calls share one judgement, whose notes describe the first call."""

    @property
    def result(self) -> VerdictWord:
        return self.judgement.result

    @property
    def receivers(self) -> list[str]:
        """Return who must be reached. For a whole fleet, read the shared `wanted` instead."""
        return list(self.wanted.by(self.delivery.call.sender))


class Judge:
    def __init__(self, receivers: Mapping[str, Receiver]) -> None:
        self._receivers = receivers
        self._name_sets: dict[int, frozenset[str]] = {}

    def verdicts(
        self, expectation: Expectation, deliveries: Sequence[Delivery], wanted: Wanted
    ) -> list[Verdict]:
        """Judge the calls of one entry."""
        judgements: dict[Hashable, Judgement] = {}
        verdicts = []
        for delivery in deliveries:
            key = self._similarity_key(delivery, wanted) if len(deliveries) > 1 else None
            if key not in judgements:
                judgements[key] = self._judgement(expectation, delivery, wanted)
            verdicts.append(Verdict(expectation, delivery, wanted, judgements[key]))
        return verdicts

    def _judgement(self, expectation: Expectation, delivery: Delivery, wanted: Wanted) -> Judgement:
        claim = Claim(
            wanted.by(delivery.call.sender),
            expectation.shows,
            expectation.level or InputLevel.LOW,
            expectation.within,
            expectation.dials,
        )
        judgement = judge(delivery, claim, self._receivers)
        judgement.presumed.extend(presumed_lengths(claim.reaches.values()))
        return judgement

    def _similarity_key(self, delivery: Delivery, wanted: Wanted) -> Hashable:
        """Return a key that is equal for calls that differ only in their sender."""
        sender = delivery.call.sender
        radio = self._receivers.get(sender)
        number = radio.identity if isinstance(radio, SelcallRadio) else sender
        doubted = (doubt.who for doubt in delivery.doubts if doubt.who is not EVERYONE)
        is_listed = [self._has(names, sender) for names in (*delivery.audiences, *doubted)]
        is_wanted = (sender in wanted.receivers, sender in wanted.even_as_sender)
        return content_key(delivery, number), *is_listed, is_wanted, *_own_inferences(delivery)

    def _has(self, names: Names, name: str) -> bool:
        if len(names) <= _LONGEST_COMPARED:
            return name in names
        if id(names) not in self._name_sets:
            self._name_sets[id(names)] = frozenset(names)
        return name in self._name_sets[id(names)]


def _own_inferences(delivery: Delivery) -> Iterator[Hashable]:
    """Return what a proof would presume of the sender, as the caller and as a receiver."""
    if conditions := delivery.conditions:
        for uses in (delivery.call.uses, *(arrival.uses for arrival in delivery.arrivals)):
            yield tuple(conditions.presumed(delivery.call.device, uses))


def content_key(value: object, own_number: str = "N") -> Hashable:
    """Make a key from all fields, so that a field that is added later cannot be overlooked."""
    if value is None or isinstance(value, str | int | frozenset):
        return value
    if isinstance(value, Transmission):
        return str(value).replace(own_number, "N"), value.length, value.answer_on
    if isinstance(value, tuple) and len(value) > _LONGEST_COMPARED:
        return id(value)
    if isinstance(value, set):
        return frozenset(value)
    if isinstance(value, list | tuple):
        parts = value
    elif isinstance(value, dict):
        parts = list(value.items())
    elif is_dataclass(value):
        parts = [part for name, part in vars(value).items() if name not in _NOT_COMPARED]
    else:
        return value
    return tuple([content_key(part, own_number) for part in parts])


def judge_again(
    verdicts: Sequence[Verdict], deliveries: Iterable[Delivery], receivers: Mapping[str, Receiver]
) -> list[Verdict | None]:
    """Judge the same calls with other devices. A call that they cannot make gives None."""
    present = {delivery.call.full_key: delivery for delivery in deliveries}
    places_by_entry: dict[Wanted, list[int]] = defaultdict(list)
    for place, verdict in enumerate(verdicts):
        if verdict.delivery.call.full_key in present:
            places_by_entry[verdict.wanted].append(place)
    new_judge = Judge(receivers)
    found: dict[int, Verdict] = {}
    for wanted, places in places_by_entry.items():
        current = {name: receivers.get(name, absent) for name, absent in wanted.receivers.items()}
        calls = [present[verdicts[place].delivery.call.full_key] for place in places]
        expectation = verdicts[places[0]].expectation
        judged = new_judge.verdicts(expectation, calls, replace(wanted, receivers=current))
        found.update(zip(places, judged, strict=True))
    return [found.get(place) for place in range(len(verdicts))]


def folded(verdicts: Iterable[Verdict]) -> list[list[Verdict]]:
    """Group the verdicts of one entry that would have the same text in a report."""
    groups: dict[Hashable, list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        judgement, delivery = verdict.judgement, verdict.delivery
        trace = id(judgement) if judgement.faults else None
        said = (*judgement.unknowns, *judgement.presumed, *delivery.switched_on)
        groups[verdict.wanted, delivery.call.title, trace, said].append(verdict)
    return list(groups.values())
