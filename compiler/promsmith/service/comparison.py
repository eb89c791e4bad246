"""Compares a record with its site, device by device."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from promsmith.air.station import PagerReceiver
from promsmith.kit.family import AnyDevice
from promsmith.review.diff.changes import Changes, NamedReceiver
from promsmith.review.diff.renames import match_devices
from promsmith.review.diff.site_changes import devices_in_service, remaining_work
from promsmith.service.record import Entry, Record
from promsmith.service.sealed import checksum
from promsmith.service.snapshots import UNKNOWN, Rebuilder, Snapshot, snapshots_of
from promsmith.site.pipeline import Site


class Comparison:
    """Compares the devices in service with the site. Its methods may raise `InputError`."""

    def __init__(self, site: Site) -> None:
        self.site, self.record = site, Record(Path(site.file))
        self.wanted = snapshots_of(site.devices.values())
        self.rebuilder = Rebuilder()
        entries = self.record.entries
        self.unknown = [
            name
            for name in site.devices
            if (
                entries[name].snapshot == UNKNOWN
                if name in entries
                else not self.record.is_complete
            )
        ]
        """The site's devices whose contents the record does not give."""
        self.removed = [name for name in entries if name not in site.devices]

    @cached_property
    def in_service(self) -> dict[str, AnyDevice]:
        """The devices by their recorded names. An unknown device is assumed to match the site."""
        devices = {name: self.site.devices[name] for name in self.unknown}
        for name, entry in self.record.entries.items():
            if entry.snapshot == self.wanted.get(name):
                devices[name] = self.site.devices[name]
            elif entry.snapshot != UNKNOWN:
                devices[name] = self.rebuilt(name, entry.snapshot)
        places = {name: place for place, name in enumerate((*self.site.devices, *self.removed))}
        return dict(sorted(devices.items(), key=lambda pair: places[pair[0]]))

    def rebuilt(self, name: str, snapshot: Snapshot) -> AnyDevice:
        return self.rebuilder.device(name, snapshot, self.record.file_of(name))

    @cached_property
    def _target(self) -> Site:
        """The site, with each changed device rebuilt without secrets, like a recorded device."""
        devices = {
            name: device
            if self.in_service.get(name) is device
            else self.rebuilt(name, self.wanted[name])
            for name, device in self.site.devices.items()
        }
        return replace(self.site, devices=devices)

    @cached_property
    def work(self) -> Changes:
        return remaining_work(self.in_service, self._target)

    @cached_property
    def behind(self) -> dict[str, None]:
        """The devices that are not known to be current, in order."""
        names = {*self.work.behind, *self.unknown}
        names.update(name for name in self.removed if name not in self.in_service)
        return {name: None for name in (*self.site.devices, *self.removed) if name in names}

    @cached_property
    def on_air(self) -> dict[str, AnyDevice]:
        """The devices in service, with the names that the site gives them and their pagers."""
        return devices_in_service(self.in_service, self._target)

    def pagers_to_reprogram(self, name: str) -> list[NamedReceiver]:
        """Return the pagers with an open job that a device lists, in the record or in the site."""
        device = self.site.devices[name]
        old = self.in_service.get(self.recorded_name(name))
        receivers = (*device.station.receivers, *(old.station.receivers if old else ()))
        if old is device or not any(isinstance(pager, PagerReceiver) for pager in receivers):
            return []
        versions = filter(None, (device, self.on_air.get(name)))
        own = {receiver.name for version in versions for receiver in version.station.receivers}
        with_jobs = (who for job in self.work.work for who in job.devices)
        return [who for who in with_jobs if not isinstance(who, str) and who.name in own]

    @cached_property
    def _earlier_names(self) -> dict[str, str]:
        renamed = match_devices(self.in_service, self._target.devices) if self.removed else {}
        return {now: was for was, now in renamed.items()}

    def recorded_name(self, name: str) -> str:
        """Return the name that the record has for a device, which the site may have renamed."""
        return self._earlier_names.get(name, name)

    def entry_for(self, name: str, snapshot: Snapshot) -> Entry:
        """Return the entry that records this snapshot for a device."""
        old = self.record.entries.get(self.recorded_name(name))
        if old and (
            snapshot == old.snapshot or (snapshot == self.wanted[name] and name not in self.behind)
        ):
            return Entry(snapshot, old.revision)
        return Entry(snapshot, checksum(f"{old.revision if old else ''}\n{snapshot.text}"))

    def revision_of(self, name: str) -> str:
        """Return a device's revision. For an unrecorded device, return the one it would get."""
        if entry := self.record.entries.get(self.recorded_name(name)):
            return entry.revision
        return self.entry_for(name, self.wanted[name]).revision if name in self.wanted else ""
