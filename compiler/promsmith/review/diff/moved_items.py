"""Follows a numbered item, such as a channel, a pager or a group, to its new number."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace

from promsmith.diagnostics import KeyPath, dotted
from promsmith.kit.entries import Entry
from promsmith.review.diff.changes import SettingChange
from promsmith.review.diff.pairing import paired
from promsmith.review.diff.setting_changes import NamedChange, named_changes, titled

_Values = dict[KeyPath, str]
"""An item's values, by their paths within the item."""
_Moves = Mapping[KeyPath, KeyPath]

_IDENTIFYING = [
    ("serial",),
    ("capcode",),
    ("capcodes",),
    ("tones",),
    ("pager",),  # the number that is keyed to page a group
    ("tx", "rx"),
    ("name", "format"),
]
"""The settings that identify an item even when its other settings change."""
_WHOLE_RECORD = range(1000)


def following_moves(
    old: list[Entry], new: list[Entry], by_number: list[NamedChange]
) -> list[NamedChange]:
    """Compare each item with its old version. `by_number` compares items of the same number."""
    changed = {entry.path[:2] for named in by_number for entry in named.entries if entry.path[2:]}
    tables = Counter(item[0] for item in changed if isinstance(item[1], int))
    candidates = {item for item in changed if tables[item[0]] > 1}
    before, after = _items(old, candidates), _items(new, candidates)
    moves = _moves(before, after)
    if not moves:
        return by_number
    # A removed item must not be confused with the item that now has its number.
    displaced = {
        item: (item[0], f"{item[1]} (old)")
        for item in moves.values()
        if item in before and item not in moves
    }
    renumbered = [_renumbered(entry, moves | displaced) for entry in old]
    return [*_as_changes(moves, old, new), *named_changes(renumbered, new)]


def _items(entries: list[Entry], wanted: set[KeyPath]) -> dict[KeyPath, _Values]:
    items: dict[KeyPath, _Values] = defaultdict(dict)
    for entry in entries if wanted else ():
        if entry.path[:2] in wanted:
            items[entry.path[:2]][entry.path[2:]] = entry.value
    return dict(items)


def _moves(before: dict[KeyPath, _Values], after: dict[KeyPath, _Values]) -> dict[KeyPath, KeyPath]:
    def keeps_its_name(item: KeyPath) -> bool:
        name = before.get(item, {}).get(("name",))
        return bool(name) and name == after.get(item, {}).get(("name",))

    old, new = (
        {item: (item, values) for item, values in side.items() if not keeps_its_name(item)}
        for side in (before, after)
    )
    marks = [_whole, *(_mark(keys, stays) for keys in _IDENTIFYING for stays in (True, False))]
    pairs = paired(old, new, marks)
    moves = {was: now for was, now in pairs.items() if was != now}
    # A device may store an unused item as "off". It swaps places with the item that moves.
    taken = set(pairs.values())
    for was, now in list(moves.items()):
        if now not in pairs and was not in taken and before.get(now, {}) == after.get(was):
            moves[now] = was
    return moves


def _whole(numbered: tuple[KeyPath, _Values]) -> Hashable:
    item, values = numbered
    return len(values) > 1 and (item[0], frozenset(values.items()))


def _mark(keys: Iterable[str], stays: bool) -> Callable[[tuple[KeyPath, _Values]], Hashable]:
    """Return a key function for these settings. With `stays`, the key includes the number."""

    def mark_of(numbered: tuple[KeyPath, _Values]) -> Hashable:
        item, values = numbered
        found = tuple(values.get((key,)) for key in keys)
        return all(found) and (item if stays else item[0], found)

    return mark_of


def _renumbered(entry: Entry, moves: _Moves) -> Entry:
    path = (*moves.get(entry.path[:2], entry.path[:2]), *entry.path[2:])
    if entry.refers_to in moves:
        was, now = entry.refers_to[1], moves[entry.refers_to][1]
        path = (*path[:-1], str(path[-1]).replace(str(was), str(now)))
    return entry if path == entry.path else replace(entry, path=path)


def _as_changes(moves: _Moves, old: list[Entry], new: list[Entry]) -> Iterator[NamedChange]:
    """Describe each move. A move explains the item's records, and the lists that name the item."""
    explained, subjects = defaultdict(list), {}
    for entry in (*new, *old):
        explained[entry.path[:2]].append(replace(entry, fields=_WHOLE_RECORD))
        explained[entry.refers_to].append(entry)
    for entry in old:
        subjects[entry.path[:2]] = entry.subject
    sizes = Counter(entry.path[:2] for entry in old)
    named: set[KeyPath] = set()
    for was, now in moves.items():
        if was in named:
            continue
        text = f"{titled(was, subjects[was])} is renumbered to {now[1]}"
        if moves.get(now) == was:
            named.add(now)
        if moves.get(now) == was and sizes[now] > 1:  # and not just an item that is off
            text = f"{titled(was, subjects[was])} and {titled(now, subjects[now])} swap numbers"
        change = SettingChange(dotted(was), dotted(was), dotted(now), text)
        yield NamedChange(change, explained[was] + explained[now])
