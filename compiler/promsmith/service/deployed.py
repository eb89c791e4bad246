"""Records that devices match the site, or have been removed."""

from collections.abc import Iterable, Sequence

from promsmith.diagnostics import UNDEFINED, InputError, whole_file
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.service.comparison import Comparison
from promsmith.service.record import Entry
from promsmith.service.snapshots import UNKNOWN, Snapshot
from promsmith.site.pipeline import Site

_MOST_NAMED = 6


def record_deployed(site: Site, names: Sequence[str] | None) -> list[str]:
    """Record these devices, or all if None. Return the lines to print, or raise `InputError`."""
    comparison = Comparison(site)
    known = dict.fromkeys((*site.devices, *comparison.removed))
    for name in names or ():
        if name not in known:
            help = did_you_mean(name.partition("/")[0], known)
            message = f"there is no device {quoted(name)} in the site or in its record"
            raise InputError(UNDEFINED, message, help, whole_file(site.file))
    chosen = dict.fromkeys(names or known)
    present = {name: comparison.wanted[name] for name in chosen if name in site.devices}
    earlier_names = set(map(comparison.recorded_name, present))
    gone = [name for name in chosen if name not in present and name not in earlier_names]
    pagers = {pager: None for name in present for pager in comparison.pagers_to_reprogram(name)}
    record_snapshots(comparison, present, gone)
    lines = [f"recorded as in service: {listed(present, most=_MOST_NAMED)}"] if present else []
    if pagers:
        lines.append(f"recorded as reprogrammed or exchanged: {listed(pagers, most=_MOST_NAMED)}")
    lines += [f"recorded as gone: {listed(gone, most=_MOST_NAMED)}"] if gone else []
    return [*lines, f"commit {comparison.record.folder} to share the record"]


def record_snapshots(
    comparison: Comparison, snapshots: dict[str, Snapshot], gone: Iterable[str] = ()
) -> None:
    """Record these snapshots, or raise `InputError` and change nothing."""
    record = comparison.record
    entries: dict[str, Entry | None] = dict.fromkeys(gone)
    for name, snapshot in snapshots.items():
        entries[comparison.recorded_name(name)] = None
        entries[name] = comparison.entry_for(name, snapshot)
    # A record that could not be read back must not be written.
    for name in {snapshot.shared or name: name for name, snapshot in snapshots.items()}.values():
        if snapshots[name] != UNKNOWN:
            comparison.rebuilt(name, snapshots[name])
    names = comparison.site.devices
    record.write_entries(entries, all(name in entries or name in record.entries for name in names))
