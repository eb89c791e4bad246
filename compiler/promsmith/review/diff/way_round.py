"""Suggests how to split a change in two if no order of work keeps every call working."""

from collections.abc import Iterable, Sequence

from promsmith.prose import listed
from promsmith.review.diff.changes import SettingChange, Step

_NUMBER_KEYS = {"call", "id", "address"}
_CHANNEL_KEYS = {"tx", "rx", "frequency"}
_MOST_NUMBERS = 4


def ways_round(steps: Sequence[Step], settings: Iterable[SettingChange]) -> list[str]:
    harmful = [device for step in steps if step.lost for device in step.devices]
    if not harmful:
        return []
    devices = set(harmful)
    changes = [change for change in settings if not devices.isdisjoint(change.devices)]
    keys = {change.path[-1] for change in changes if change.path}
    found = []
    if keys & _NUMBER_KEYS or any(change.setting.startswith("calls.") for change in changes):
        old = (
            change.old
            for change in changes
            if change.path and change.path[-1] in _NUMBER_KEYS and change.old
        )
        numbers = listed(dict.fromkeys(old), most=_MOST_NUMBERS)
        found.append(
            f"keep the old number{numbers and f' ({numbers})'} for now, beside the new one: in "
            "the base's 'calls', or as a second line or short number. Remove it in a later change"
        )
    has_pagers = not all(isinstance(device, str) for device in devices)
    if keys & _CHANNEL_KEYS:
        found.append(
            "keep the old frequency on the air for now, on a second channel or a second "
            "transmitter. Remove it in a later change"
        )
    elif has_pagers:
        found.append(
            "keep the old capcode or tones for now: set each pager to both the old and the new, "
            "or give the new ones a record of their own. Remove the old ones in a later change"
        )
    last = "do these steps together at a quiet time, and give the callers another way to call"
    return [*found, last]
