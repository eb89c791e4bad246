"""Compares devices with their old versions, and groups the changes that several share."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from promsmith.kit.family import AnyDevice
from promsmith.review.diff.accounting import Account, differing
from promsmith.review.diff.changes import Changes, PieceChange, SettingChange, Work
from promsmith.review.diff.file_changes import file_changes, header_changes
from promsmith.review.diff.new_devices import SimilarDevices
from promsmith.review.diff.renames import Devices
from promsmith.review.diff.setting_changes import value_change

C = TypeVar("C", Work, SettingChange, PieceChange)


def compare_devices(old: Devices, new: Devices, with_files: bool = False) -> Changes:
    """Compare the devices that have the same key. A dump has no files to compare."""
    found = _Collector()
    added_devices = {
        name: device for name, device in new.items() if not is_same_kind(old.get(name), device)
    }
    for name, device in new.items():
        if name not in added_devices and old[name] is not device:
            found.edited(name, old[name], device, with_files)
    types = {device.type for device in added_devices.values()}
    similar = SimilarDevices(
        device for name, device in new.items() if device.type in types and name not in added_devices
    )
    for name, device in added_devices.items():
        found.added(name, old.get(name), device, similar)
    for name in old:
        if name not in new:
            found.work[Work("removed from the site; take it out of service")].append(name)
    return Changes(
        work=_with_devices(found.work),
        settings=_with_devices(found.settings),
        pieces=_with_devices(found.pieces),
        reprogrammed=found.reprogrammed,
    )


def is_same_kind(old: AnyDevice | None, new: AnyDevice) -> bool:
    """Tell whether two devices have the same settings to compare."""
    return old is not None and old.family.settings is new.family.settings


def _with_devices(found: Mapping[C, list[str]]) -> list[C]:
    return [replace(change, devices=tuple(names)) for change, names in found.items()]


def _add_device_to(found: dict[C, list[str]], changes: Iterable[C], name: str) -> None:
    for change in changes:
        found[change].append(name)


class _Collector:
    def __init__(self) -> None:
        self.work: dict[Work, list[str]] = defaultdict(list)
        self.settings: dict[SettingChange, list[str]] = defaultdict(list)
        self.pieces: dict[PieceChange, list[str]] = defaultdict(list)
        self.reprogrammed: list[tuple[AnyDevice | None, AnyDevice]] = []

    def edited(self, name: str, old: AnyDevice, new: AnyDevice, with_files: bool) -> None:
        account = Account(old, new)
        files = file_changes(old, new, bool(account.pieces)) if with_files else []
        headers = header_changes(old, new) if with_files and not (files or account.pieces) else []
        _add_device_to(self.work, account.fitting_jobs, name)
        if old.type != new.type:
            self._replaced(name, old, new)
        elif (account.pieces or files) and (task := new.family.reprogramming(old, new)):
            self.work[Work(task.action, tuple(task.steps))].append(name)
            self.reprogrammed.append((old, new))
        elif files:
            self.work[Work("there is nothing to key in, but its chip's image changes")].append(name)
        _add_device_to(self.settings, account.settings + files + headers, name)
        _add_device_to(self.pieces, account.pieces, name)

    def added(
        self, name: str, old: AnyDevice | None, new: AnyDevice, similar: SimilarDevices
    ) -> None:
        self._replaced(name, old, new)
        _add_device_to(self.settings, similar.describe(new), name)
        if old:
            before, after = old.family.pieces(old), new.family.pieces(new)
            for place in differing(before, after):
                was, now = before.get(place), after.get(place)
                change = PieceChange(
                    place, str(was) if was else None, str(now) if now else None, ("type",)
                )
                self.pieces[change].append(name)

    def _replaced(self, name: str, old: AnyDevice | None, new: AnyDevice) -> None:
        task = new.family.reprogramming(None, new)
        action = f"new {new.family.title}" + (f" in place of the {old.family.title}" if old else "")
        work = Work(f"{action}; {task.action}", tuple(task.steps)) if task else Work(action)
        self.work[work].append(name)
        self.reprogrammed.append((None, new))
        if old:
            self.settings[value_change(("type",), old.type, new.type)].append(name)
