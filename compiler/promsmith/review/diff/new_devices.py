"""Describes a new device by its settings, or by how it differs from a similar device."""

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
"""A new device is compared with at most this many of its type, so that time grows linearly."""
_SETTINGS_PER_DIFFERENCE = 4
"""A device is similar to another if at most one in this many of its given settings differs."""
_FEW = 3
"""This many settings may always differ: a number, a comment and one more."""


class SimilarDevices:
    """The devices that the reader already knows. They make a new device's description short."""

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
                "like", None, name, f"new, with the same settings as {name} except for these"
            )
            differences = (named.change for named in named_changes(theirs, entries))
            yield from (_setting(change) if change.path else change for change in differences)
        else:
            yield from _in_full(device, entries)
        for allowed in map(str, device.decoded.allow):
            yield SettingChange(dotted(("allow", allowed)), None, allowed, f"allows {allowed}")

    def _model_for(self, device: AnyDevice, entries: list[Entry]) -> tuple[str, list[Entry]] | None:
        """Return the most similar device. If there is none, this device becomes a model."""
        values: set[object] = {(entry.path, entry.value) for entry in entries}
        models = self._models[device.type]
        distances = [max(len(values - known), len(known - values)) for _, _, known in models]
        if distances and (
            (least := min(distances)) <= _FEW
            or least * _SETTINGS_PER_DIFFERENCE <= len(_given(device, entries))
        ):
            return models[distances.index(least)][:2]
        if len(models) < _MOST_MODELS:
            models.append((device.name, entries, values))
        return None


def _own_entries(device: AnyDevice) -> list[Entry]:
    return [entry for entry in entries_of(device) if entry.path[0] != "allow"]


def _given(device: AnyDevice, entries: list[Entry]) -> list[Entry]:
    return [
        entry for entry in entries if device.scope.origin.states(entry.written_at or entry.path)
    ]


def _setting(change: SettingChange) -> SettingChange:
    return replace(change, old=None, text=f"{change.setting}: {change.new or 'not set'}")


def _in_full(device: AnyDevice, entries: list[Entry]) -> Iterator[SettingChange]:
    # Values from a `base` dump are not defaults, so they are shown although the site omits them.
    has_dump = device.scope.origin.states(("base",))
    shown = by_path(entries if has_dump else _given(device, entries))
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
