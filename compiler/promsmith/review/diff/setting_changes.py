"""The named changes between two lists of entries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from promsmith.diagnostics import KeyPath, dotted
from promsmith.kit.entries import Entry
from promsmith.kit.family import AnyDevice
from promsmith.kit.scope import is_raw
from promsmith.review.diff.changes import SettingChange

Entries = Mapping[KeyPath, Entry]


class NamedChange(NamedTuple):
    change: SettingChange
    entries: list[Entry]
    """The old and new entries of the change. The change explains their bits and fields."""


def entries_of(device: AnyDevice) -> list[Entry]:
    """List a device's entries with its `allow`, which a reviewer must see too."""
    allowed = (
        Entry(("allow", text), text, subject="allow", member=True)
        for text in map(str, device.decoded.allow)
    )
    return [*device.family.entries(device), *allowed]


def by_path(entries: list[Entry]) -> dict[KeyPath, Entry]:
    return {entry.path: entry for entry in entries}


def is_same(old: Entry | None, new: Entry | None) -> bool:
    if old is None or new is None:
        return old is new
    return old is new or old.member or (old.value, old.secret) == (new.value, new.secret)


def named_changes(old: list[Entry], new: list[Entry]) -> Iterator[NamedChange]:
    before, after = by_path(old), by_path(new)
    reordered = dict(_new_orders(old, new))
    removed_items, added_items = whole_items(before, after), whole_items(after, before)
    for path in after | before:
        was, now = before.get(path), after.get(path)
        if is_same(was, now):
            continue
        items = removed_items if was else added_items
        item = next((path[:n] for n in range(2, len(path)) if path[:n] in items), None)
        if item is None:
            # An added or removed member does not explain the rest of a reordered list.
            explained = [] if path[:-1] in reordered else [entry for entry in (was, now) if entry]
            yield NamedChange(_one_setting(path, was, now), explained)
        elif path == items[item][0].path:
            yield NamedChange(_whole_item(item, items[item], added=was is None), items[item])
    yield from (NamedChange(change, []) for change in reordered.values())


def _new_orders(old: list[Entry], new: list[Entry]) -> Iterator[tuple[KeyPath, SettingChange]]:
    """Find the stored lists whose order changes, apart from removed and appended members."""
    before, after = _stored_lists(old), _stored_lists(new)
    for path in filter(before.__contains__, after):
        was, now = ([entry.path for entry in side[path]] for side in (before, after))
        implied = [member for member in was if member in now] + [
            member for member in now if member not in was
        ]
        if now != implied:
            had, has = ("; ".join(entry.value for entry in side[path]) for side in (before, after))
            text = f"{after[path][0].subject} has a new order: {has}"
            yield path, SettingChange(dotted(path), had, has, text)


def _stored_lists(entries: list[Entry]) -> dict[KeyPath, list[Entry]]:
    lists = defaultdict(list)
    for entry in entries:
        if entry.member and entry.where:
            lists[entry.path[:-1]].append(entry)
    return lists


def whole_items(entries: Entries, others: Entries) -> dict[KeyPath, list[Entry]]:
    """Return the numbered or named items, such as pagers, that are missing from `others`."""
    if entries.keys() <= others.keys():
        return {}
    present = {path[:n] for path in others for n in range(2, len(path) + 1)}
    items: dict[KeyPath, list[Entry]] = defaultdict(list)
    for path, entry in entries.items():
        prefix = next((path[:n] for n in range(2, len(path)) if path[:n] not in present), None)
        # A set of members or of raw places is not an item. Each one is a separate change.
        if prefix and not (prefix == path[:-1] and (entry.member or is_raw(path))):
            items[prefix].append(entry)
    return dict(items)


def titled(path: KeyPath, subject: str) -> str:
    return dotted(path) + (f" ({subject})" if subject else "")


def item_summary(path: KeyPath, entries: list[Entry]) -> str:
    return "; ".join(
        entry.value if entry.member else f"{dotted(entry.path[len(path) :])} {entry.value}"
        for entry in entries
        if (entry.path[-1], entry.value) != ("name", entries[0].subject)
    )


def _whole_item(path: KeyPath, entries: list[Entry], added: bool) -> SettingChange:
    summary = item_summary(path, entries)
    text = f"{titled(path, entries[0].subject)} is {'added' if added else 'removed'}: {summary}"
    where = "is missing from the unit" if added else "is in the unit, and should not be"
    drift = f"{titled(path, entries[0].subject)} {where}: {summary}"
    old, new = (None, summary) if added else (summary, None)
    return SettingChange(dotted(path), old, new, text, as_drift=drift)


def _one_setting(path: KeyPath, was: Entry | None, now: Entry | None) -> SettingChange:
    entry = now or was
    assert entry
    old, new = was.value if was else None, now.value if now else None
    if entry.member:
        text = f"{entry.subject} {'gains' if now else 'loses'} {entry.value}"
        drift = f"in the unit, {entry.subject} " + (
            f"lacks {entry.value}" if now else f"has {entry.value}, and should not"
        )
        is_lost = not now and bool(entry.where)
        return SettingChange(dotted(path), old, new, text, as_drift=drift, is_lost_member=is_lost)
    if old == new:
        text = f"{titled(path, entry.subject)}: the secret changes"
        drift = f"{titled(path, entry.subject)}: the unit has a different secret"
        return SettingChange(dotted(path), old, new, text, as_drift=drift)
    return value_change(path, old, new, "" if path[-1] == "name" else entry.subject)


def value_change(
    path: KeyPath, old: str | None, new: str | None, subject: str = ""
) -> SettingChange:
    text = f"{titled(path, subject)}: {from_to(old, new)}"
    return SettingChange(dotted(path), old, new, text, path=path)


def from_to(old: str | None, new: str | None) -> str:
    return f"{old or 'not set'} -> {new or 'not set'}"
