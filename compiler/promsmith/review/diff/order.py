"""Puts the jobs of a change in the order that loses the fewest calls."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from promsmith.air.station import Receiver
from promsmith.review.diff.changes import LostCall, NamedReceiver, Step, Work
from promsmith.review.diff.links import Link, Links
from promsmith.review.diff.mixes import Harm, Mixes, Outage, is_radio
from promsmith.review.diff.renames import Devices
from promsmith.source.common import common_part
from promsmith.units import Percentage

_MOST_KINDS_OF_RADIO = 8
"""With up to this many kinds of radio, the order may depend on which kind calls which."""
_MOST_TRIALS = 30_000
"""Enough to try every order of ten steps that depend on each other."""
_PAGERS = "reprogram or exchange these pagers"

_Ends = list[tuple[list[str], list[str]]]
"""Lists of senders, each with the receivers that they lose."""


@dataclass(frozen=True)
class _Task:
    """The devices of one step."""

    devices: tuple[str | NamedReceiver, ...]
    actions: tuple[str, ...]
    is_radio: bool = False

    @property
    def names(self) -> list[str]:
        return [device if isinstance(device, str) else device.name for device in self.devices]


class _Plan(NamedTuple):
    """The first steps of an order. A plan that sorts first loses fewer calls."""

    harm_begun: int
    harm_in_all_steps: int
    order: list[int]
    harm_now: int


def order_of_work(
    work: Iterable[Work], old: Devices, new: Devices, tolerance: Percentage
) -> list[Step]:
    """Return the steps, with those for any time last. Both sides have the new names."""
    tasks = _tasks(work, old, new)
    changing = {name for task in tasks for name in task.names}
    mixes = Mixes(old, new, changing, tolerance)
    outages = list(mixes.outages()) if len(changing) > 1 and old and new else []
    tasks = _with_similar_radios_joined(tasks, outages, mixes)
    links = Links([task.names for task in tasks], outages, mixes)
    receivers = {
        receiver.name: receiver
        for side in ((old, new) if outages else ())
        for device in side.values()
        for receiver in device.station.receivers
    }
    steps: list[Step] = []
    free = dict(enumerate(tasks))
    for numbers, related in links.independent_parts() if old and new else ():
        order = _least_harmful(numbers, related, links)
        losses = _losses(order, related, links, receivers, first_step=len(steps) + 1)
        for number, lost in zip(order, losses, strict=True):
            task = free.pop(number)
            steps.append(Step(task.devices, task.actions, lost))
    return steps + [Step(task.devices, task.actions, is_free=True) for task in free.values()]


def _tasks(work: Iterable[Work], old: Devices, new: Devices) -> list[_Task]:
    """Make a task of each device, of each kind of radio, and of the pagers."""
    actions, pagers = defaultdict(list), []
    for job in work:
        for device in job.devices:
            if isinstance(device, str):
                actions[device].append(job.action)
            else:
                pagers.append(device)
    tasks, kinds = [], defaultdict(list)
    for name in filter(actions.__contains__, {**new, **old}):
        versions = [side[name] for side in (old, new) if name in side]
        if all(map(is_radio, versions)):
            settings = (common_part(version.decoded) for version in versions)
            kinds[(*actions[name],), *settings].append(name)
        else:
            tasks.append(_Task((name,), (*actions[name],)))
    tasks += (_Task((*names,), (*actions[names[0]],), is_radio=True) for names in kinds.values())
    return tasks + ([_Task((*pagers,), (_PAGERS,))] if pagers else [])


def _with_similar_radios_joined(
    tasks: list[_Task], outages: list[Outage], mixes: Mixes
) -> list[_Task]:
    """Join the kinds of radio that have the same jobs, and the same role in every outage."""
    task_of = {name: number for number, task in enumerate(tasks) for name in task.names}

    def numbers(names: Iterable[str]) -> set[int]:
        return {task_of[owner] for name in names if (owner := mixes.owner(name))}

    ends = [
        (numbers(name for names in outage.senders.values() for name in names), harms, numbers(to))
        for outage in outages
        for harms, to in outage.receivers.items()
    ]
    radios = {
        number for senders, _, receivers in ends for number in senders | receivers
        if tasks[number].is_radio
    }  # fmt: skip
    nameless = radios if len(radios) > _MOST_KINDS_OF_RADIO else set()
    parts: dict[int, set[Hashable]] = defaultdict(set)
    for senders, harms, receivers in ends:
        for role, own, others in (("sends", senders, receivers), ("hears", receivers, senders)):
            part = role, harms, frozenset(others - nameless), others.isdisjoint(nameless)
            for number in own:
                parts[number].add(part)
    similar: dict[Hashable, list[_Task]] = defaultdict(list)
    for number, task in enumerate(tasks):
        similar[(task.actions, frozenset(parts[number])) if task.is_radio else number].append(task)
    return [
        _Task(tuple(name for task in joined for name in task.devices), joined[0].actions)
        for joined in similar.values()
    ]


def _least_harmful(numbers: Sequence[int], related: Sequence[Link], links: Links) -> list[int]:
    """Find the order that loses the fewest calls, and of those, the one that ends losses soonest.

    The search keeps the best plan for each set of finished tasks. If there are too many sets,
    only the best plans are continued.
    """
    of_task = defaultdict(list)
    for link in related:
        for number in link.tasks:
            of_task[number].append(link)
    width = max(1, _MOST_TRIALS // len(numbers) ** 2)
    best = [_Plan(0, 0, [], 0)]
    for _ in numbers:
        found: dict[frozenset[int], _Plan] = {}
        for begun, total, order, now in best:
            done = frozenset(order)
            for number in (task for task in numbers if links.may_come_next(task, done)):
                then = done | {number}
                before, during, after = (
                    sum(link.size * links.harm(link, *state) for link in of_task[number])
                    for state in ((done, None), (done, number), (then, None))
                )
                more = during - before
                plan = _Plan(
                    begun + more, total + now + more, [*order, number], now + after - before
                )
                found[then] = min(plan, found.get(then, plan))
        best = sorted(found.values())[:width]
    return best[0].order


def _losses(
    order: list[int],
    related: Sequence[Link],
    links: Links,
    receivers: Mapping[str, Receiver],
    first_step: int,
) -> Iterator[tuple[LostCall, ...]]:
    """For each step, return the calls that do not work during or after the step."""
    down: list[dict[tuple[str, Harm, int], _Ends]] = [defaultdict(list) for _ in order]
    states = [(frozenset(order[:place]), task) for place, task in enumerate(order)]
    for link in related:
        until = 0
        for place in reversed(range(len(order))):
            harm = links.harm(link, *states[place])
            until = (until or first_step + place) if harm else 0
            for title, senders, names in link.calls if harm else ():
                down[place][title, harm, until].append((senders, names))
    rank = {name: index for index, name in enumerate(receivers)}

    def named(names: list[str]) -> tuple[NamedReceiver, ...]:
        in_order = sorted(set(names), key=rank.__getitem__)
        return tuple(NamedReceiver.of(receivers[name]) for name in in_order)

    for calls in down:
        yield tuple(
            LostCall(title, senders, named(names), until, is_sure=harm is Harm.LOST)
            for (title, harm, until), ends in calls.items()
            for senders, names in _joined(ends)
        )


def _joined(ends: _Ends) -> Iterable[tuple[tuple[str, ...], list[str]]]:
    """Join the senders that lose the same receivers, and then the receivers of the same senders."""
    senders_of: dict[frozenset[str], list[str]] = defaultdict(list)
    for senders, names in ends:
        senders_of[frozenset(names)] += senders
    receivers_of: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for lost, senders in senders_of.items():
        receivers_of[tuple(senders)] += lost
    return receivers_of.items()
