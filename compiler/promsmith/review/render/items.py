"""Changes as the chapters and items that people read. Like changes are folded into one item."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from promsmith.diagnostics import dotted
from promsmith.prose import listed
from promsmith.review.diff.changes import Changes, Effect, NamedReceiver, ReachChange, SettingChange
from promsmith.review.diff.setting_changes import from_to
from promsmith.site.output.reach import short_list

T = TypeVar("T")

_FEWEST_FOLDED = 6
_MOST_NAMES = 12
_MOST_RECEIVERS = 40
_VERBS = {
    "lost": "NO LONGER reaches",
    "ruled_out": "surely does not reach",
    "doubted": "may or may not still reach",
    "gained": "now reaches",
    "confirmed": "is now verified to reach",
    "possible": "may now reach",
}


class Item(NamedTuple):
    who: str
    text: str
    lines: Sequence[str] = ()
    """To be keyed in, or compared, letter by letter."""


def chapters(changes: Changes, with_bytes: bool, in_short: bool) -> dict[str, list[Item]]:
    """Return the chapters that have items. Unless `in_short`, each device with work is named."""
    pieces: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for piece in changes.pieces if with_bytes else ():
        pieces[piece.devices].append(str(piece))
    workers = _names if in_short else listed
    found = {
        "Reach": list(_reach(changes.reach)),
        "The new site does not build": [Item("", message) for message in changes.broken],
        "To reprogram": [Item(workers(it.devices), it.action, it.steps) for it in changes.work],
        "Settings": list(_settings(changes.settings)),
        "Bytes": [Item(_names(devices), "", lines) for devices, lines in pieces.items()],
    }
    return {title: items for title, items in found.items() if items}


def _names(names: Sequence[str | NamedReceiver], most: int = _MOST_NAMES) -> str:
    """List names in full, or many of them as ranges without their labels."""
    if len(names) <= most:
        return listed(names)
    bare = (it if isinstance(it, str) else it.name for it in names)
    return f"{short_list(bare)} ({len(names)} in all)"


def _folded(changes: Iterable[T], likeness: Callable[[T], Hashable]) -> Iterator[list[T]]:
    """Gather the changes that many have alike. The others come singly, and all in their order."""
    keyed = [(likeness(it), it) for it in changes]
    alike = defaultdict(list)
    for key, change in keyed:
        alike[key].append(change)
    for key, change in keyed:
        if key is None or len(alike[key]) < _FEWEST_FOLDED:
            yield [change]
        elif change is alike[key][0]:
            yield alike[key]


def _effect(effect: Effect, note: str, receivers: str = "") -> str:
    parts = [
        f"{_VERBS[kind]} {receivers or _names(named, _MOST_RECEIVERS)}"
        for kind, named in vars(effect).items()
        if named
    ]
    return "; ".join(filter(None, [*parts, note]))


def _reach_likeness(change: ReachChange) -> Hashable:
    if change.is_own_page:
        return change.senders, _effect(change.effect, change.note, "its own pager")
    return change.effect, change.note


def _reach(changes: list[ReachChange]) -> Iterator[Item]:
    for first, *others in _folded(changes, _reach_likeness):
        if not others:
            said = _effect(first.effect, first.note)
            is_bare = not any(vars(first.effect).values())
            yield Item(_names(first.senders), f"{first.call}{':' if is_bare else ''} {said}")
        elif first.is_own_page:
            own = [
                name
                for it in (first, *others)
                for names in vars(it.effect).values()
                for name in names
            ]
            said = _effect(first.effect, first.note, "its pager")
            yield Item(_names(first.senders), f"the page of each of {_names(own)} {said}")
        else:
            calls: dict[tuple[str, ...], list[str]] = defaultdict(list)
            for change in (first, *others):
                calls[change.senders].append(change.call)
            lines = [f"{_names(who)}: {listed(titles)}" for who, titles in calls.items()]
            yield Item("", f"each of these calls {_effect(first.effect, first.note)}", lines)


def _in_many_items(change: SettingChange) -> Hashable:
    """Liken one change of value that is made in many items of a table, such as pagers."""
    path = change.path
    return (change.devices, path[0], path[2:], change.old, change.new) if path[2:] else None


def _in_many_devices(alike: list[SettingChange]) -> Hashable:
    """Liken the changes of one setting to which each device gives a value of its own."""
    return alike[0].setting if len(alike) == 1 and alike[0].devices else None


def _settings(changes: list[SettingChange]) -> Iterator[Item]:
    for found in _folded(_folded(changes, _in_many_items), _in_many_devices):
        first, *others = (change for alike in found for change in alike)
        if not others:
            yield Item(_names(first.devices), first.text)
        elif len(found) == 1:
            table, _, *key = first.path
            items = short_list(str(it.path[1]) for it in (first, *others))
            said = f"{dotted((*key,))} of {table} {items}: {from_to(first.old, first.new)}"
            yield Item(_names(first.devices), said)
        else:
            devices = [name for it in (first, *others) for name in it.devices]
            lines = [f"{_names(it.devices)}: {it.text}" for it in (first, *others)]
            yield Item(_names(devices), f"{first.setting}, each in its own way", lines)
