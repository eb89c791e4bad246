"""Changes as the chapters and items that people read. Like changes are folded into one item."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from promsmith.diagnostics import dotted
from promsmith.prose import listed
from promsmith.review.diff.changes import (
    Changes,
    Effect,
    LostCall,
    NamedReceiver,
    ReachChange,
    SettingChange,
)
from promsmith.review.diff.reach_changes import NEW_CALL, REMOVED_CALL
from promsmith.review.diff.setting_changes import from_to
from promsmith.site.output.reach import short_list

T = TypeVar("T")

_FEWEST_FOLDED = 6
_MOST_NAMES = 12
_MOST_RECEIVERS = 40
_MOST_IN_A_LOSS = 4
_VERBS = {
    "lost": "NO LONGER reaches {}",
    "ruled_out": "surely does not reach {}",
    "doubted": "may or may not still reach {}",
    "gained": "now reaches {}",
    "confirmed": "is now verified to reach {}",
    "possible": "may now reach {}",
}
_DRIFT_VERBS = {
    "lost": "reaches {} now, and should not",
    "ruled_out": "may reach {} now, and should not",
    "doubted": "reaches {} now, and may not once the unit matches the site",
    "gained": "should reach {}, and DOES NOT",
    "confirmed": "should reach {}, and may not",
    "possible": "does not reach {} now, and may once the unit matches the site",
}
_DRIFT_NOTES = {NEW_CALL: "the unit lacks this call", REMOVED_CALL: "only the unit has this call"}
ORDER = "Order of work"


@dataclass(frozen=True)
class Item:
    who: str
    text: str
    lines: Sequence[str] = ()
    """To be keyed in, or compared, letter by letter."""
    is_lost_member: bool = False
    """Whether it says that a group loses a member. Such an item is the last to be left out."""


def chapters(changes: Changes, with_bytes: bool, in_short: bool) -> dict[str, list[Item]]:
    """Return the chapters that have items. Unless `in_short`, each device with work is named."""
    pieces: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for piece in changes.pieces if with_bytes else ():
        pieces[piece.devices].append(str(piece))
    workers = _names if in_short else listed
    settings = "Settings"
    if changes.is_drift:
        settings += ": what the unit holds now -> what it should hold"
    found = {
        "Reach": list(_reach(changes.reach, changes.is_drift)),
        "The new site does not build": [Item("", message) for message in changes.broken],
        "To reprogram": [Item(workers(it.devices), it.action, it.steps) for it in changes.work],
        ORDER: list(order_items(changes, workers)),
        settings: list(_settings(changes.settings)),
        "Bytes": [Item(_names(devices), "", lines) for devices, lines in pieces.items()],
    }
    return {title: items for title, items in found.items() if items}


def order_items(
    changes: Changes, names_of: Callable[[Sequence[str | NamedReceiver]], str]
) -> Iterator[Item]:
    """Return the order of work, or nothing if every order is safe."""
    if all(step.is_free for step in changes.order):
        return
    if changes.ways_round:
        yield Item("", "No order was found that keeps every call. This one does the least harm.")
    else:
        yield Item("", "In this order, every call that works before and after keeps working.")
    shown_at: dict[LostCall, int] = {}
    for number, step in enumerate(changes.order, 1):
        when = ", at any time" if step.is_free else ""
        earlier = sorted({shown_at.setdefault(call, number) for call in step.lost} - {number})
        lines = list(_lost_calls(call for call in step.lost if shown_at[call] == number))
        if earlier:
            lines.append(f"calls that are listed under step {listed(earlier)} are still down")
        yield Item(f"Step {number}{when}, {names_of(step.devices)}", "; ".join(step.actions), lines)
    for index, advice in enumerate(changes.ways_round):
        yield Item("", f"{'Or' if index else 'A way round:'} {advice}.")


def _lost_calls(calls: Iterable[LostCall]) -> Iterator[str]:
    """Say who cannot reach whom. The calls of the most receivers come first."""

    def likeness(call: LostCall) -> Hashable:
        return None if call.receivers[1:] else (call.senders, call.until, call.is_sure)

    for alike in _folded(sorted(calls, key=lambda call: -len(call.receivers)), likeness):
        first = alike[0]
        receivers = list(dict.fromkeys(name for call in alike for name in call.receivers))
        titles = listed((call.call for call in alike), most=_MOST_IN_A_LOSS)
        verb = "CANNOT reach" if first.is_sure else "may not reach (not verified)"
        senders, lost = _names(first.senders, _MOST_IN_A_LOSS), _names(receivers)
        yield f"{senders}: {titles} {verb} {lost} until step {first.until} is done"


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


def _effect(effect: Effect, note: str, receivers: str = "", is_drift: bool = False) -> str:
    verbs, note = (_DRIFT_VERBS, _DRIFT_NOTES.get(note, note)) if is_drift else (_VERBS, note)
    parts = [
        verbs[kind].format(receivers or _names(named, _MOST_RECEIVERS))
        for kind, named in vars(effect).items()
        if named
    ]
    return "; ".join(filter(None, [*parts, note]))


def _reach_likeness(change: ReachChange) -> Hashable:
    if change.is_own_page and not change.is_group:
        return change.senders, _effect(change.effect, change.note, "its own pager")
    return change.effect, change.note, _loses_a_member(change)


def _loses_a_member(change: ReachChange) -> bool:
    return change.is_group and bool(change.effect.lost or change.effect.doubted)


def _reach(changes: list[ReachChange], is_drift: bool) -> Iterator[Item]:
    for first, *others in _folded(changes, _reach_likeness):
        said = _effect(first.effect, first.note, is_drift=is_drift)
        if not others:
            is_bare = not any(vars(first.effect).values())
            text = f"{first.call}{':' if is_bare else ''} {said}"
            yield Item(_names(first.senders), text, (), _loses_a_member(first))
        elif first.is_own_page and not first.is_group:
            own = [
                name
                for it in (first, *others)
                for names in vars(it.effect).values()
                for name in names
            ]
            said = _effect(first.effect, first.note, "its pager", is_drift)
            yield Item(_names(first.senders), f"the page of each of {_names(own)} {said}")
        else:
            calls: dict[tuple[str, ...], list[str]] = defaultdict(list)
            for change in (first, *others):
                calls[change.senders].append(change.call)
            lines = [f"{_names(who)}: {listed(titles)}" for who, titles in calls.items()]
            yield Item("", f"each of these calls {said}", lines, _loses_a_member(first))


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
            yield Item(_names(first.devices), first.text, (), first.is_lost_member)
        elif len(found) == 1:
            table, _, *key = first.path
            items = short_list(str(it.path[1]) for it in (first, *others))
            said = f"{dotted((*key,))} of {table} {items}: {from_to(first.old, first.new)}"
            yield Item(_names(first.devices), said)
        else:
            devices = [name for it in (first, *others) for name in it.devices]
            lines = [f"{_names(it.devices)}: {it.text}" for it in (first, *others)]
            yield Item(_names(devices), f"{first.setting}, each in its own way", lines)
