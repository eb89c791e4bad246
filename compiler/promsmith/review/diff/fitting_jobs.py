"""The jobs that remain after loading a device, such as retuning it or fitting another head.

Every changed setting that is not stored in a byte, row or record is a job, unless it is known to
be only a description. So a setting that nobody has thought of is a job too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from promsmith.diagnostics import dotted
from promsmith.kit.entries import Entry
from promsmith.review.diff.changes import Work
from promsmith.review.diff.setting_changes import NamedChange, from_to

_NO_JOB_KEYS = {"name", "comment", "password", "erase", "unlisted", "layout"}
_NO_JOB_TABLES = {"allow", "inventory", "pagers"}
"""Pagers have separate jobs, which depend on what each pager listens for."""

_RETUNE = "retune"
_CHECK_TUNING = "check the tuning, since only one version of the site gives the frequency"
_BOARD = "fit another radio board, unless the old value in the site was a mistake"
_OTHER = "change this by hand, or check that it is already set"
_HARDWARE = {
    "head": "fit another control head",
    "line_panel": "fit another line panel",
    "model": "fit another control unit",
    **dict.fromkeys(("band", "step", "rx_offset", "prescaler"), _BOARD),
}
"""These are jobs even where the image stores them too."""
_FREQUENCIES = {"frequency", "rx", "tx"}


def fitting_jobs(changes: Iterable[NamedChange], loaded: Collection[Entry]) -> list[Work]:
    """List a device's jobs. `loaded` has the entries whose bytes, rows or records change."""
    loaded_items = {entry.path[:2] for entry in loaded}
    facts = defaultdict(list)
    for change, entries in changes:
        is_whole_item = len({entry.path for entry in entries}) > 1
        for entry in entries if is_whole_item else entries[:1]:
            if entry.path[0] in _NO_JOB_TABLES or entry.member:
                continue
            key = entry.path[-1]
            old, new = (None, entry.value) if is_whole_item else (change.old, change.new)
            if is_whole_item and change.new is None:
                continue  # nothing has to be tuned or fitted for an item that is removed
            if key in _HARDWARE:
                action = _HARDWARE[str(key)]
            elif key in _FREQUENCIES and not entry.where:
                action = _RETUNE if old and new else _CHECK_TUNING
            elif key in _NO_JOB_KEYS or entry.path[:2] in loaded_items or (loaded and entry.where):
                continue
            elif entry.where and not (old and new):
                continue  # the site starts or stops naming bytes that stay the same
            else:
                action = _OTHER
            facts[action].append(f"{dotted(entry.path)} {from_to(old, new)}")
    return [
        Work(f"{action}: {'; '.join(details)}", is_check=action == _CHECK_TUNING)
        for action, details in facts.items()
    ]
