"""Describes a new device: by what its site states, or by how it differs from one of its likes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from promsmith.diagnostics import dotted
from promsmith.kit.entries import Entry
from promsmith.kit.family import AnyDevice
from promsmith.review.diff.changes import SettingChange
from promsmith.review.diff.setting_changes import (
    by_path,
    entries_of,
    item_summary,
    named_changes,
    titled,
    whole_items,
)

_MOST_MODELS = 16
"""Of one type. A device is held against these only, so that a fleet does not cost its square."""
_LIKENESS = 4
"""A device is like another if at most one in this many of its stated settings differs."""
_FEW = 3
"""So many may differ in any case: a number, a comment and one more."""


class SimilarDevices:
    """The devices that a reader knows already, by which a new one can be told in short."""

    def __init__(self, known: Iterable[AnyDevice]) -> None:
        self._models: dict[str, list[tuple[str, list[Entry], set[object]]]] = defaultdict(list)
        for device in known:
            if len(self._models[device.type]) < _MOST_MODELS:
                self._model_for(device, _own_entries(device))

    def describe(self, device: AnyDevice) -> Iterator[SettingChange]:
        entries = _own_entries(device)
        if model := self._model_for(device, entries):
            name, theirs = model
            yield SettingChange(
                "like", None, name, f"new, and set like {name} but for what follows"
            )
            differences = (it.change for it in named_changes(theirs, entries))
            yield from (_setting(it) if it.path else it for it in differences)
        else:
            yield from _in_full(device, entries)
        for allowed in map(str, device.decoded.allow):
            yield SettingChange(dotted(("allow", allowed)), None, allowed, f"allow has {allowed}")

    def _model_for(self, device: AnyDevice, entries: list[Entry]) -> tuple[str, list[Entry]] | None:
        """Return the nearest like. A device that has none becomes a model itself."""
        values: set[object] = {(it.path, it.value) for it in entries}
        models = self._models[device.type]
        distances = [max(len(values - it), len(it - values)) for _, _, it in models]
        if distances and (
            (least := min(distances)) <= _FEW or least * _LIKENESS <= len(_stated(device, entries))
        ):
            return models[distances.index(least)][:2]
        if len(models) < _MOST_MODELS:
            models.append((device.name, entries, values))
        return None


def _own_entries(device: AnyDevice) -> list[Entry]:
    return [it for it in entries_of(device) if it.path[0] != "allow"]


def _stated(device: AnyDevice, entries: list[Entry]) -> list[Entry]:
    return [it for it in entries if device.scope.origin.states(it.written_at or it.path)]


def _setting(change: SettingChange) -> SettingChange:
    return replace(change, old=None, text=f"{change.setting}: {change.new or 'not set'}")


def _in_full(device: AnyDevice, entries: list[Entry]) -> Iterator[SettingChange]:
    # What a dump under the settings gives is no default, although the site does not state it.
    has_dump = device.scope.origin.states(("base",))
    shown = by_path(entries if has_dump else _stated(device, entries))
    items = whole_items(shown, {})
    for path, entry in shown.items():
        item = items.get(path[:2])
        if item is None:
            text = f"{titled(path, entry.subject)}: {entry.value}"
            yield SettingChange(dotted(path), None, entry.value, text)
        elif entry is item[0]:
            summary = item_summary(path[:2], item)
            text = f"{titled(path[:2], entry.subject)}: {summary}"
            yield SettingChange(dotted(path[:2]), None, summary, text)
