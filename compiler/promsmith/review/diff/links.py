"""For each call that can be lost, finds the tasks that it depends on and when it fails.

A task is the work of one step. Tasks are identified by number.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from promsmith.review.diff.mixes import Harm, Harms, Mix, Mixes, Outage

_Way = tuple[int | None, Harms]
"""The task that changes some receivers, if any, and the results of a call to them."""


@dataclass
class Link:
    """Calls that fail at the same times."""

    sender: int | None
    ways: tuple[_Way, ...]
    """The calls work as long as one of these ways works."""
    tasks: set[int] = field(default_factory=set)
    """The tasks that decide whether the calls work."""
    calls: list[tuple[str, list[str], list[str]]] = field(default_factory=list)
    """Each has a title, senders and receivers."""
    size: int = 0
    """The number of sender and receiver pairs that are lost when the link is down."""


class Links:
    def __init__(self, tasks: Sequence[list[str]], outages: Iterable[Outage], mixes: Mixes) -> None:
        self._mixes = mixes
        self._task_of = {name: number for number, names in enumerate(tasks) for name in names}
        self._gradual = {number for number, names in enumerate(tasks) if len(names) > 1}
        self._relays = {self._task_of[name]: name for name in mixes.relays}
        self._fixed_order = list(self._relays) if mixes.has_fixed_order else []
        self._links: dict[tuple[int | None, tuple[_Way, ...]], Link] = {}
        for outage in outages:
            self._add(outage)
        for link in self._links.values():
            link.tasks = self._deciding_tasks(link)
        # These calls fail while an omitted frequency would have to be the old and the new one at
        # once. That lasts from the first of their tasks to the last.
        conflicting = [link for link in self._links.values() if self._is_down_at_an_end(link)]
        conflicting_tasks = {number for link in conflicting for number in link.tasks | _ends(link)}
        for link in conflicting:
            link.tasks = conflicting_tasks

    def _by_task(self, names: Iterable[str]) -> dict[int | None, list[str]]:
        found = defaultdict(list)
        for name in names:
            found[self._task_of.get(self._mixes.owner(name) or "")].append(name)
        return found

    def _add(self, outage: Outage) -> None:
        ways = {
            (task, harms): names
            for harms, receivers in outage.receivers.items()
            for task, names in self._by_task(receivers).items()
        }
        choices: list[tuple[tuple[_Way, ...], list[str]]]
        choices = [((way,), names) for way, names in ways.items()]
        if outage.any_will_do:
            wanted = [name for (_, harms), names in ways.items() if not harms[-1] for name in names]
            choices = [((*ways,), wanted or [name for names in ways.values() for name in names])]
        for title, every_sender in outage.senders.items():
            for sender, senders in self._by_task(every_sender).items():
                for chosen, names in choices:
                    # No radio calls itself.
                    callers = (
                        senders if names[1:] else [name for name in senders if name != names[0]]
                    )
                    called = (
                        names if callers[1:] else [name for name in names if name not in callers]
                    )
                    if callers and called:
                        link = self._links.setdefault((sender, chosen), Link(sender, chosen))
                        link.calls.append((title, callers, called))
                        link.size += len(callers) * len(called)

    def _deciding_tasks(self, link: Link) -> set[int]:
        index, tasks = self._mixes.index, set(self._fixed_order)
        for receiver, harms in link.ways:
            for mix, place in index.items():
                neighbours = [
                    (link.sender, mix._replace(is_sender_new=True)),
                    (receiver, mix._replace(is_receiver_new=True)),
                    *(
                        (task, mix._replace(new_relays=mix.new_relays | {name}))
                        for task, name in self._relays.items()
                    ),
                ]
                tasks.update(
                    task
                    for task, other in neighbours
                    if task is not None and harms[index.get(other, place)] != harms[place]
                )
        return tasks

    def _is_down_at_an_end(self, link: Link) -> bool:
        return any(all(harms[end] for _, harms in link.ways) for end in (0, -1))

    def independent_parts(self) -> Iterator[tuple[list[int], list[Link]]]:
        """Return each set of tasks whose order matters among themselves, with its links."""
        links = [link for link in self._links.values() if self._can_be_down(link)]
        parts: list[set[int]] = []
        for tasks in {*(frozenset(link.tasks) for link in links), frozenset(self._fixed_order)}:
            joined = set(tasks).union(*(part for part in parts if part & tasks))
            parts = [part for part in parts if not part & tasks] + [joined]
        for part in sorted(filter(None, parts), key=min):
            yield sorted(part), [link for link in links if link.tasks <= part]

    def _can_be_down(self, link: Link) -> bool:
        if len(link.tasks) == 1:
            return bool(self.harm(link, frozenset(), next(iter(link.tasks))))
        return bool(link.tasks)

    def may_come_next(self, task: int, done: frozenset[int]) -> bool:
        order = self._fixed_order
        earlier = order[: order.index(task)] if task in order else []
        return task not in done and done.issuperset(earlier)

    def harm(self, link: Link, done: frozenset[int], current: int | None) -> Harm:
        """Return the worst result of the calls between the start and the end of a task.

        With no `current` task, return their result while no task is in progress.
        """
        if current in self._gradual and current in link.tasks:
            return self._harm_at(link, done, current)
        states = [done] if current is None else [done, done | {current}]
        return max(
            Harm.NONE
            if link.tasks <= state or link.tasks.isdisjoint(state)
            else self._harm_at(link, state, None)
            for state in states
        )

    def _harm_at(self, link: Link, done: frozenset[int], half_done: int | None) -> Harm:
        def versions(task: int | None) -> tuple[bool, ...]:
            if task is None:
                return (True,)
            return (False, True) if task == half_done else (task in done,)

        relays = frozenset(name for task, name in self._relays.items() if task in done)
        index = self._mixes.index
        return max(
            min(
                max(harms[index[Mix(relays, is_sender_new, is_new)]] for is_new in versions(task))
                for task, harms in link.ways
            )
            for is_sender_new in versions(link.sender)
        )


def _ends(link: Link) -> set[int]:
    return {task for task in (link.sender, *(task for task, _ in link.ways)) if task is not None}
