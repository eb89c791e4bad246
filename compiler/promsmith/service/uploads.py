"""Records what a paging terminal holds after an upload. An upload does not do every job."""

from collections.abc import Collection

from promsmith.diagnostics import InputError
from promsmith.kit.family import AnyDevice
from promsmith.kit.scope import Scope
from promsmith.service.comparison import Comparison
from promsmith.service.settings import Settings, settings_of
from promsmith.service.snapshots import UNKNOWN, Snapshot, snapshot_text
from promsmith.site.pipeline import Site
from promsmith.source.files import File
from promsmith.source.yaml_writer import plain

_AT_THE_KEYPAD = ("alarms", "call_sign")
_DATABASE = ("pagers", "groups")
_SETUP = ("serial", "mode", "radio", "autodial")


def record_upload(site: Site, name: str, ignored: Collection[str]) -> bool:
    """Record an upload of the site's database, and tell whether the terminal is now current.

    `ignored` names the settings that the unit did not accept, because no password was given.
    """
    comparison, device = Comparison(site), site.devices[name]
    settings, old = settings_of(device), _recorded(comparison, name)
    kept = [*_AT_THE_KEYPAD, *ignored]
    if old:
        kept.append("frequency")
        if comparison.pagers_to_reprogram(name):
            kept.append("inventory")
    _copy_keys(settings, settings_of(old) if old else Settings({}, {}), kept)
    _write(comparison, device, settings)
    return name not in Comparison(site).behind


def record_restore(site: Site, name: str, backup: File, with_password: bool) -> None:
    """Record that a terminal holds a backup. Settings outside the backup stay as recorded."""
    comparison, device = Comparison(site), site.devices[name]
    old = _recorded(comparison, name)
    try:
        draft = device.family.draft([backup], device.decoded, Scope.detached())
    except InputError:
        old = None
    if old is None:
        _write(comparison, device, None)
        return
    settings, restored = settings_of(old), Settings(plain(draft.settings), {})
    # A backup has no names, and `expect` may use them.
    named = settings_of(device).given
    for table in _DATABASE:
        rows = named.get(table, {}) | settings.given.get(table, {})
        for number, row in restored.given.get(table, {}).items():
            if "name" in rows.get(number, {}):
                row["name"] = rows[number]["name"]
    setup = [key for key in _SETUP if with_password and key in settings.given]
    _copy_keys(settings, restored, (*_DATABASE, *setup))
    _write(comparison, device, settings)


def _recorded(comparison: Comparison, name: str) -> AnyDevice | None:
    old = comparison.in_service.get(comparison.recorded_name(name))
    is_terminal = old and old.family.settings is comparison.site.devices[name].family.settings
    return old if is_terminal and name not in comparison.unknown else None


def _copy_keys(settings: Settings, source: Settings, keys: Collection[str]) -> None:
    for key in keys:
        if key in source.given:
            settings.given[key] = source.given[key]
        else:
            settings.given.pop(key, None)


def _write(comparison: Comparison, device: AnyDevice, settings: Settings | None) -> None:
    name = device.name
    snapshot = Snapshot(snapshot_text(device, settings)) if settings else UNKNOWN
    try:
        comparison.rebuilt(name, snapshot)
    except InputError:  # old and new settings may conflict, as when an alarm's pager is removed
        snapshot = UNKNOWN
    entries = {comparison.recorded_name(name): None, name: comparison.entry_for(name, snapshot)}
    # The site may lack devices that did not compile, so it cannot show that the record is complete.
    comparison.record.write_entries(entries, is_complete=False)
