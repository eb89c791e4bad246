"""What differs between two compiled sites, or between a site and what a device holds."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from promsmith.air.directory import Keyed, calls_of, keyed_among
from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.terminal import AnyTerminal, Terminal
from promsmith.prose import listed
from promsmith.review.diff.changes import Changes, SettingChange, Work
from promsmith.review.diff.device_changes import compare_devices
from promsmith.review.diff.expect_changes import expectation_changes
from promsmith.review.diff.old_stations import under_new_names, with_station
from promsmith.review.diff.order import order_of_work
from promsmith.review.diff.pager_changes import MatchedPagers
from promsmith.review.diff.reach_changes import reach_changes
from promsmith.review.diff.renames import Devices, Renamed, match_devices
from promsmith.review.diff.setting_changes import value_change
from promsmith.review.diff.way_round import ways_round
from promsmith.site.checks.verification import Coverage, cover
from promsmith.site.pipeline import Site


def compare_sites(old: Site | None, new: Site | None) -> Changes:
    """Compare two sites. None is a site that does not exist."""
    comparison = _Comparison(old.devices if old else {}, new.devices if new else {})
    changes, renamed = comparison.changes, comparison.renamed_devices
    names = (
        SettingChange("name", was, now, f"renamed from {was}", (now,))
        for was, now in renamed.items()
    )
    changes.settings = [*names, *changes.settings]
    if old and new:
        changes.settings = [*_site_settings(old, new), *changes.settings]
        changes.settings += expectation_changes(old, new, renamed)
    old_air, new_air = (site.coverage if site else None for site in (old, new))
    if old and new and comparison.left:
        # `verify` adds to a site's own coverage, so coverage is computed again for both sides.
        old_air, new_air = _covered(old, {}), _covered(new, comparison.left)
        changes.work += _still_reaching(new.coverage, new_air)
    changes.reach = reach_changes(old_air, new_air, comparison.renamed)
    if site := new or old:
        comparison.finish(site, lambda: bool(changes.reach))
    errors = (
        finding for finding in (new.diagnostics if new else ()) if finding.severity == "error"
    )
    changes.broken = list(dict.fromkeys(error.message for error in errors))
    return changes


def remaining_work(old: Devices, new: Site) -> Changes:
    """Return the jobs that make the devices in service match the site, and their order."""
    comparison = _Comparison(old, new.devices)

    def is_reach_changed() -> bool:
        old_air = _covered(replace(new, devices=dict(old)), {})
        return bool(reach_changes(old_air, _covered(new, {}), comparison.renamed))

    comparison.finish(new, is_reach_changed)
    return replace(comparison.changes, settings=[], pieces=[])


def devices_in_service(old: Devices, new: Site) -> dict[str, AnyDevice]:
    """Return the devices in service. On the air, they use the names that the site gives."""
    renamed = match_devices(old, new.devices)
    pagers = MatchedPagers(_by_new_name(old, renamed), new.devices)
    return under_new_names(old, renamed | pagers.renamed())


def _by_new_name(old: Devices, renamed: Renamed) -> dict[str, AnyDevice]:
    return {renamed.get(name, name): device for name, device in old.items()}


def _with_keyed_calls(devices: Devices, keyed: Keyed) -> dict[str, AnyDevice]:
    """Add to the devices' stored calls those that an operator keys and `expect` names."""
    return {
        name: with_station(device, replace(station, calls=[*calls_of({name: station}, keyed)]))
        if station.keypads
        else device
        for name, device in devices.items()
        for station in [device.station]
    }


class _Comparison:
    """Compares old devices with new ones: the differences, the jobs, and their order."""

    def __init__(self, old: Devices, new: Devices) -> None:
        self._old = old
        self.renamed_devices = match_devices(old, new)
        self._before = _by_new_name(old, self.renamed_devices)
        self.changes = compare_devices(self._before, new, with_files=True)
        self._pagers = MatchedPagers(self._before, new)
        self.left = {
            now.name: self._pagers.without_moved(held)
            for was, now in self.changes.reprogrammed
            if was and (held := now.family.with_leftovers(was, now)) is not now
        }
        """The devices that will keep old records beside those of the new site."""
        self._after = {**new, **self.left}
        if self.left:
            self._pagers = MatchedPagers(self._before, self._after)
        self.renamed = self.renamed_devices | self._pagers.renamed()

    def finish(self, site: Site, is_reach_changed: Callable[[], bool]) -> None:
        """Complete the list of jobs, and put them in order."""
        changes = self.changes
        changes.work += self._pagers.work()
        if changes.work and all(job.is_check for job in changes.work) and not is_reach_changed():
            changes.work = []  # the site only adds or omits a frequency, and no call changes
        if not changes.work:
            return
        keyed = keyed_among(site.coverage.deliveries)
        old = _with_keyed_calls(under_new_names(self._old, self.renamed), keyed)
        new = _with_keyed_calls(self._after, keyed)
        changes.order = order_of_work(changes.work, old, new, site.coverage.tolerance)
        changes.ways_round = ways_round(changes.order, changes.settings)


def _site_settings(old: Site, new: Site) -> Iterator[SettingChange]:
    def settings(site: Site) -> dict[str, str]:
        site_format = next(iter(site.devices.values())).scope.site_format
        tolerance = str(site.coverage.tolerance)
        return {"format": str(site_format), "name": site.name, "tone_tolerance": tolerance}

    before, after = settings(old), settings(new)
    for key, value in after.items():
        if before[key] != value:
            yield value_change((key,), before[key], value)


def _covered(site: Site, replaced: Devices) -> Coverage:
    keyed = keyed_among(site.coverage.deliveries)
    return cover({**site.devices, **replaced}, site.coverage.tolerance, keyed)


def _still_reaching(written: Coverage, real: Coverage) -> Iterator[Work]:
    """List the calls that are removed from the site but remain in the unit."""
    known = {delivery.call.full_key for delivery in written.deliveries}
    left: dict[str, list[str]] = {}
    for delivery in real.deliveries:
        call = delivery.call
        if call.full_key not in known and delivery.is_heard:
            reached = listed(real.model.receivers[name] for name in delivery.reached)
            left.setdefault(call.device, []).append(f"{call.title} still reaches {reached}")
    for device, steps in left.items():
        yield Work("delete these in the unit, if they should be removed", (*steps,), (device,))


def compare_in_site(site: Site, old: AnyDevice, new: AnyDevice) -> Changes:
    """Compare two versions of one device, each together with the site's other devices."""
    before, after = {old.name: old}, {new.name: new}
    changes = compare_devices(before, after)
    pagers = MatchedPagers(before, after)
    changes.reach = reach_changes(_covered(site, before), _covered(site, after), pagers.renamed())
    changes.work += pagers.work()
    return changes


def compare_with_dump(site: Site, name: str, dump: Any) -> tuple[Changes, list[str]]:
    """Compare what was read from a device with the site. Also return notes for the reader."""
    device = site.devices[name]
    if isinstance(device.family, Terminal):
        changes, notes = _compare_terminal(site, device, device.family, dump)
    else:
        changes, notes = compare_in_site(site, device.reloaded(dump), device), []
    changes.is_drift = True
    changes.settings = [
        replace(change, text=change.as_drift or change.text) for change in changes.settings
    ]
    return changes, notes


def _compare_terminal(
    site: Site, device: AnyDevice, terminal: AnyTerminal, dump: Any
) -> tuple[Changes, list[str]]:
    uploads = (None, device.memory, terminal.restoring(device.memory))
    # Each of these is the unit's whole database, so no records are left over between them.
    held, uploaded, wanted = (
        device.reloaded(terminal.restoring(terminal.after_upload(dump, upload, with_password=True)))
        for upload in uploads
    )
    changes = compare_in_site(site, held, uploaded)
    # An upload without `erase: database` would keep these records. They are differences too.
    extra = compare_devices({device.name: uploaded}, {device.name: wanted})
    changes.pieces += extra.pieces
    for change in extra.settings:
        text = f"only the unit holds {change.setting}: {change.old}"
        changes.settings.append(replace(change, text=text, as_drift="", path=()))
    if extra.pieces:
        action = "an upload does not erase these; delete them in the unit, or add them to the site"
        changes.work.append(
            Work(action, tuple(str(piece.old) for piece in extra.pieces), (device.name,))
        )
    notes = terminal.remarks(device, dump)
    set_by_site = terminal.pieces(device)
    in_unit = terminal.pieces(device.reloaded(terminal.after_upload(wanted.memory, None, True)))
    if unset := [place for place in in_unit if place not in set_by_site]:
        notes.append(f"the site does not change these set-up records of the unit: {listed(unset)}")
    return changes, notes
