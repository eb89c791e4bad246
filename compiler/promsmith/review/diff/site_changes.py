"""What differs between two compiled sites, or between a site and what a device holds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.terminal import AnyTerminal, Terminal
from promsmith.prose import listed
from promsmith.review.diff.changes import Changes, SettingChange, Work
from promsmith.review.diff.device_changes import compare_devices
from promsmith.review.diff.expect_changes import expectation_changes
from promsmith.review.diff.pager_changes import pager_work, without_moved_pagers
from promsmith.review.diff.reach_changes import call_key, reach_changes
from promsmith.review.diff.renames import Devices, match_devices
from promsmith.review.diff.setting_changes import value_change
from promsmith.site.checks.verification import Coverage, cover
from promsmith.site.pipeline import Site


def compare_sites(old: Site | None, new: Site | None) -> Changes:
    """Compare two sites. None is a site that does not exist."""
    before, after = (site.devices if site else {} for site in (old, new))
    renamed = match_devices(before, after)
    before = {renamed.get(name, name): it for name, it in before.items()}
    changes = compare_devices(before, after, with_files=True)
    names = (
        SettingChange("name", was, now, f"renamed from {was}", (now,))
        for was, now in renamed.items()
    )
    changes.settings = [*names, *changes.settings]
    if old and new:
        changes.settings = [*_site_settings(old, new), *changes.settings]
        changes.settings += expectation_changes(old, new, renamed)
    old_air, new_air = (site.coverage if site else None for site in (old, new))
    left = _with_leftovers(changes)
    if old and new and left:
        # `verify` adds to a site's own coverage, so both sides are covered afresh.
        old_air, new_air = _covered(old, {}), _covered(new, left)
        changes.work += _still_reaching(new.coverage, new_air)
    changes.reach = reach_changes(old_air, new_air, renamed)
    changes.work += pager_work(before, after | left)
    errors = (it for it in (new.diagnostics if new else ()) if it.severity == "error")
    changes.broken = list(dict.fromkeys(it.message for it in errors))
    return changes


def _site_settings(old: Site, new: Site) -> Iterator[SettingChange]:
    def settings(site: Site) -> dict[str, str]:
        site_format = next(iter(site.devices.values())).scope.site_format
        tolerance = str(site.coverage.tolerance)
        return {"format": str(site_format), "name": site.name, "tone_tolerance": tolerance}

    before, after = settings(old), settings(new)
    for key, value in after.items():
        if before[key] != value:
            yield value_change((key,), before[key], value)


def _with_leftovers(changes: Changes) -> dict[str, AnyDevice]:
    """Return the devices that will hold more than the new site gives them."""
    return {
        new.name: without_moved_pagers(held, old, new)
        for old, new in changes.reprogrammed
        if old and (held := new.family.with_leftovers(old, new)) is not new
    }


def _covered(site: Site, replaced: Devices) -> Coverage:
    return cover({**site.devices, **replaced}, site.coverage.tolerance)


def _still_reaching(written: Coverage, real: Coverage) -> Iterator[Work]:
    """Name the calls that the site no longer has, and the unit still does."""
    known = {call_key(it.call, {}) for it in written.deliveries}
    left: dict[str, list[str]] = {}
    for delivery in real.deliveries:
        call = delivery.call
        if call_key(call, {}) not in known and delivery.is_heard:
            reached = listed(real.model.receivers[name] for name in delivery.reached)
            left.setdefault(call.device, []).append(f"{call.title} still reaches {reached}")
    for device, steps in left.items():
        yield Work("delete these in the unit, if they are meant to go", (*steps,), (device,))


def compare_in_site(site: Site, old: AnyDevice, new: AnyDevice) -> Changes:
    """Compare two states of one device, each among the site's others."""
    before, after = {old.name: old}, {new.name: new}
    changes = compare_devices(before, after)
    changes.reach = reach_changes(_covered(site, before), _covered(site, after), {})
    changes.work += pager_work(before, after)
    return changes


def compare_with_dump(site: Site, name: str, dump: Any) -> tuple[Changes, list[str]]:
    """Compare what was read from a device with the site. Also return notes for the reader."""
    device = site.devices[name]
    if isinstance(device.family, Terminal):
        return _compare_terminal(site, device, device.family, dump)
    return compare_in_site(site, device.reloaded(dump), device), []


def _compare_terminal(
    site: Site, device: AnyDevice, terminal: AnyTerminal, dump: Any
) -> tuple[Changes, list[str]]:
    uploads = (None, device.memory, terminal.restoring(device.memory))
    held, uploaded, wanted = (
        device.reloaded(terminal.after_upload(dump, it, with_password=True)) for it in uploads
    )
    changes = compare_in_site(site, held, uploaded)
    # An upload that erases less than all would leave these, and they are a difference too.
    extra = compare_devices({device.name: uploaded}, {device.name: wanted})
    changes.pieces += extra.pieces
    for change in extra.settings:
        text = f"only the unit holds {change.setting}: {change.old}"
        changes.settings.append(replace(change, text=text, path=()))
    if extra.pieces:
        action = "an upload leaves these; delete them in the unit, or add them to the site"
        changes.work.append(Work(action, tuple(str(it.old) for it in extra.pieces), (device.name,)))
    notes = terminal.remarks(device, dump)
    set_by_site = terminal.pieces(device)
    if unset := [place for place in terminal.pieces(wanted) if place not in set_by_site]:
        notes.append(f"the site leaves the unit's own set-up as it is: {listed(unset)}")
    return changes, notes
