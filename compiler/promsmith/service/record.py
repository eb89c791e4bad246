"""The folder that holds a site's record of what is in service.

Each device and each confirmed call has a file of its own, so that git can merge the work of two
people. A shared text is never changed or deleted, since another branch may have begun to use it.
"""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from promsmith.air.station import Call, CallKey
from promsmith.service.location import COMPLETE, CONFIRMED, DEVICES, SHARED, record_folder_of
from promsmith.service.sealed import change_files, checksum, damaged, parsed, sealed, unsealed
from promsmith.service.snapshots import SharedText, Snapshot
from promsmith.source.files import DiskFiles, outside_repo, read_failure, repository_of
from promsmith.source.nodes import Table, Text
from promsmith.source.yaml_writer import to_yaml

_COMPLETE_TEXT = "# Every device was recorded, so a device that has no file is not in service.\n"
_ENTRY = re.compile(r"device: ([\w-]+)\nrevision: (\w+)\n((?:shared: ([\w-]+)\n)?.*)", re.DOTALL)


@dataclass(frozen=True)
class Entry:
    """What one device holds."""

    snapshot: Snapshot
    revision: str
    """Changes whenever work is done on the device, but not when only a comment changes."""


@dataclass(frozen=True)
class ConfirmedCall:
    date: str
    revisions: dict[str, str]
    """The revision of each device on the call's path, on that date."""


class Record:
    """A record as it is on the disk. Reading and writing it raise `InputError`."""

    def __init__(self, site_file: Path) -> None:
        self.folder, self._files = record_folder_of(site_file), DiskFiles(site_file)
        for part in (self.folder / name for name in (DEVICES, SHARED, CONFIRMED)):
            if not Path(os.path.realpath(part)).is_relative_to(repository_of(site_file)):
                raise outside_repo(str(part))
        self._shared: dict[str, SharedText] = {}
        self.entries = dict(map(self._read_entry, self._listed(DEVICES)))
        self.confirmed = dict(map(self._read_confirmed, self._listed(CONFIRMED)))
        marker = self.folder / COMPLETE
        self.is_complete = os.path.lexists(marker) and bool(self._read(marker))

    def file_of(self, device: str) -> Path:
        return self.folder / DEVICES / f"{device.lower()}.yaml"

    def write_entries(self, entries: Mapping[str, Entry | None], is_complete: bool) -> None:
        """Record all of these devices or none. An entry of None removes a device."""
        shared: dict[Path, bytes | None] = {}
        # A device whose name changes only in case keeps its file, so removals come first.
        files: dict[Path, bytes | None] = {
            self.file_of(name): None for name, entry in entries.items() if entry is None
        }
        for name, entry in entries.items():
            if entry and entry != self.entries.get(name):
                text = f"device: {name}\nrevision: {entry.revision}\n{entry.snapshot.text}"
                files[self.file_of(name)] = sealed(text)
                if (common := entry.snapshot.shared) and common.name not in self._shared:
                    self._shared[common.name] = common
                    shared[self._shared_file(common.name)] = sealed(common.text)
        if is_complete and not self.is_complete:
            files[self.folder / COMPLETE] = sealed(_COMPLETE_TEXT)
        change_files(self.folder, shared | files)

    def write_confirmed(self, call: Call, confirmed: ConfirmedCall) -> None:
        key = call.full_key
        tree = dict(zip(("from", "kind", "key"), key, strict=True))
        text = to_yaml(tree | {"date": confirmed.date, "revisions": confirmed.revisions})
        words = "-".join(re.findall("[a-z0-9]+", " ".join(key).lower()))[:80]
        name = f"{words}-{checksum('/'.join(key))[:6]}.yaml"
        change_files(self.folder, {self.folder / CONFIRMED / name: sealed(text)})

    def _listed(self, name: str) -> Iterator[Path]:
        folder = self.folder / name
        try:
            files = sorted(folder.iterdir()) if os.path.lexists(folder) else []
        except OSError as error:
            raise read_failure(folder, error) from None
        return (file for file in files if file.suffix == ".yaml" and file.name[0] != ".")

    def _read(self, file: Path) -> str:
        return unsealed(str(file), self._files.read(str(file)))

    def _shared_file(self, name: str) -> Path:
        return self.folder / SHARED / f"{name}.yaml"

    def _read_entry(self, file: Path) -> tuple[str, Entry]:
        found = _ENTRY.fullmatch(self._read(file))
        if not found or self.file_of(found[1]) != file:
            raise damaged(str(file), "its contents do not match the device in its file name")
        name, revision, text, shared = found.groups()
        return name, Entry(Snapshot(text, self._read_shared(shared) if shared else None), revision)

    def _read_shared(self, name: str) -> SharedText:
        if name not in self._shared:
            file = self._shared_file(name)
            if not file.exists():
                raise damaged(str(file), "a device needs it, but it is missing")
            text = self._read(file)
            if not name.endswith(checksum(text)):
                raise damaged(str(file), "its contents belong to another file")
            self._shared[name] = SharedText(name, text)
        return self._shared[name]

    def _read_confirmed(self, file: Path) -> tuple[CallKey, ConfirmedCall]:
        tree = parsed(str(file), self._read(file))
        values = [tree.find(key) for key in ("from", "kind", "key", "date")]
        revisions = tree.find("revisions")
        if not (isinstance(revisions, Table) and all(isinstance(value, Text) for value in values)):
            raise damaged(str(file), "it does not describe a call")
        sender, kind, key, date = map(str, values)
        path = {str(name): str(revision) for name, revision in revisions.items()}
        return (sender, kind, key), ConfirmedCall(date, path)
