"""Arranges changes into chapters and items. Similar changes are combined into one item."""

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
    "ruled_out": "definitely does not reach {}",
    "doubted": "may or may not still reach {}",
    "gained": "now reaches {}",
    "confirmed": "is now verified to reach {}",
    "possible": "may now reach {}",
}
_DRIFT_VERBS = {
    "lost": "reaches {} now, and should not",
    "ruled_out": "may reach {} now, and should not",
    "doubted": "reaches {} now, but may not after the unit is updated",
    "gained": "should reach {}, and DOES NOT",
    "confirmed": "should reach {}, and may not",
    "possible": "does not reach {} now, but may after the unit is updated",
}
_DRIFT_NOTES = {
    NEW_CALL: "the unit does not have this call",
    REMOVED_CALL: "only the unit has this call",
}
ORDER = "Order of work"


@dataclass(frozen=True)
class Item:
    who: str
    text: str
    lines: Sequence[str] = ()
    """Detail lines that must be keyed in or compared exactly."""
    is_lost_member: bool = False
    """Whether a group loses a member. Such an item is the last to be left out."""


def chapters(changes: Changes, with_bytes: bool, in_short: bool) -> dict[str, list[Item]]:
    """Return the chapters that have items. `in_short` shortens long lists of devices."""
    pieces: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for piece in changes.pieces if with_bytes else ():
        pieces[piece.devices].append(str(piece))
    names_of = _names if in_short else listed
    settings = "Settings"
    if changes.is_drift:
        settings += ": what the unit holds now -> what it should hold"
    found = {
        "Reach": list(_reach(changes.reach, changes.is_drift)),
        "The new site does not build": [Item("", message) for message in changes.broken],
        "To reprogram": [
            Item(names_of(job.devices), job.action, job.steps) for job in changes.work
        ],
        ORDER: list(order_items(changes, names_of)),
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
        yield Item(
            "",
            "No order was found that keeps every call working. This order does the least harm.",
        )
    else:
        yield Item("", "In this order, no call that works before and after the change is lost.")
    shown_at: dict[LostCall, int] = {}
    for number, step in enumerate(changes.order, 1):
        when = ", at any time" if step.is_free else ""
        earlier = sorted({shown_at.setdefault(call, number) for call in step.lost} - {number})
        lines = list(_lost_calls(call for call in step.lost if shown_at[call] == number))
        if earlier:
            lines.append(f"the calls listed under step {listed(earlier)} still do not work")
        yield Item(f"Step {number}{when}, {names_of(step.devices)}", "; ".join(step.actions), lines)
    for index, advice in enumerate(changes.ways_round):
        yield Item("", f"{'Or' if index else 'Workaround:'} {advice}.")


def _lost_calls(calls: Iterable[LostCall]) -> Iterator[str]:
    """Describe who cannot reach whom. The calls with the most receivers come first."""

    def group_key(call: LostCall) -> Hashable:
        return None if call.receivers[1:] else (call.senders, call.until, call.is_sure)

    for similar in _grouped(sorted(calls, key=lambda call: -len(call.receivers)), group_key):
        first = similar[0]
        receivers = list(dict.fromkeys(name for call in similar for name in call.receivers))
        titles = listed((call.call for call in similar), most=_MOST_IN_A_LOSS)
        verb = "CANNOT reach" if first.is_sure else "may not reach (not verified)"
        senders, lost = _names(first.senders, _MOST_IN_A_LOSS), _names(receivers)
        yield f"{senders}: {titles} {verb} {lost} until step {first.until} is done"


def _names(names: Sequence[str | NamedReceiver], most: int = _MOST_NAMES) -> str:
    """List the names in full. If there are many, give ranges and omit the labels."""
    if len(names) <= most:
        return listed(names)
    bare = (name if isinstance(name, str) else name.name for name in names)
    return f"{short_list(bare)} ({len(names)} in all)"


def _grouped(changes: Iterable[T], group_key: Callable[[T], Hashable]) -> Iterator[list[T]]:
    """Group the changes that have the same key, if there are many. The order is kept."""
    keyed = [(group_key(change), change) for change in changes]
    similar = defaultdict(list)
    for key, change in keyed:
        similar[key].append(change)
    for key, change in keyed:
        if key is None or len(similar[key]) < _FEWEST_FOLDED:
            yield [change]
        elif change is similar[key][0]:
            yield similar[key]


def _effect(effect: Effect, note: str, receivers: str = "", is_drift: bool = False) -> str:
    verbs, note = (_DRIFT_VERBS, _DRIFT_NOTES.get(note, note)) if is_drift else (_VERBS, note)
    parts = [
        verbs[kind].format(receivers or _names(named, _MOST_RECEIVERS))
        for kind, named in vars(effect).items()
        if named
    ]
    return "; ".join(filter(None, [*parts, note]))


def _reach_group_key(change: ReachChange) -> Hashable:
    if change.is_own_page and not change.is_group:
        return change.senders, _effect(change.effect, change.note, "its own pager")
    return change.effect, change.note, _loses_a_member(change)


def _loses_a_member(change: ReachChange) -> bool:
    return change.is_group and bool(change.effect.lost or change.effect.doubted)


def _reach(changes: list[ReachChange], is_drift: bool) -> Iterator[Item]:
    for first, *others in _grouped(changes, _reach_group_key):
        description = _effect(first.effect, first.note, is_drift=is_drift)
        if not others:
            has_no_receivers = not any(vars(first.effect).values())
            text = f"{first.call}{':' if has_no_receivers else ''} {description}"
            yield Item(_names(first.senders), text, (), _loses_a_member(first))
        elif first.is_own_page and not first.is_group:
            own = [
                name
                for change in (first, *others)
                for names in vars(change.effect).values()
                for name in names
            ]
            description = _effect(first.effect, first.note, "its pager", is_drift)
            yield Item(_names(first.senders), f"the page of each of {_names(own)} {description}")
        else:
            calls: dict[tuple[str, ...], list[str]] = defaultdict(list)
            for change in (first, *others):
                calls[change.senders].append(change.call)
            lines = [f"{_names(who)}: {listed(titles)}" for who, titles in calls.items()]
            yield Item("", f"each of these calls {description}", lines, _loses_a_member(first))


def _in_many_items(change: SettingChange) -> Hashable:
    """Return a key for the same change of value in many items of a table, such as pagers."""
    path = change.path
    return (change.devices, path[0], path[2:], change.old, change.new) if path[2:] else None


def _in_many_devices(similar: list[SettingChange]) -> Hashable:
    """Return a key for changes of one setting that has a different value in each device."""
    return similar[0].setting if len(similar) == 1 and similar[0].devices else None


def _settings(changes: list[SettingChange]) -> Iterator[Item]:
    for found in _grouped(_grouped(changes, _in_many_items), _in_many_devices):
        first, *others = (change for similar in found for change in similar)
        if not others:
            yield Item(_names(first.devices), first.text, (), first.is_lost_member)
        elif len(found) == 1:
            table, _, *key = first.path
            items = short_list(str(change.path[1]) for change in (first, *others))
            description = f"{dotted((*key,))} of {table} {items}: {from_to(first.old, first.new)}"
            yield Item(_names(first.devices), description)
        else:
            devices = [name for change in (first, *others) for name in change.devices]
            lines = [f"{_names(change.devices)}: {change.text}" for change in (first, *others)]
            yield Item(_names(devices), f"{first.setting}, with a different value for each", lines)
