"""Finds the old version of a renamed device or a moved site.

A wrong match hides nothing, since every difference between the two is then shown as a change.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping

from promsmith.kit.family import AnyDevice
from promsmith.review.diff.pager_changes import listens_for
from promsmith.review.diff.pairing import paired
from promsmith.site.pipeline import Site

Renamed = Mapping[str, str]
"""The new name of a device or a pager, by the old one."""
Devices = Mapping[str, AnyDevice]
_Score = tuple[float, str, str]

_MATCH_THRESHOLD = 0.5
"""The share of their details that two devices or sites must have in common to match."""


def current_name(name: str, renamed: Renamed) -> str:
    """Return the new name of a device, or of a part of one such as `paging/3`."""
    if name in renamed:
        return renamed[name]
    device, slash, part = name.partition("/")
    return renamed[device] + slash + part if device in renamed else name


def match_devices(old: Devices, new: Devices) -> dict[str, str]:
    """Match removed devices with added ones. A device that keeps its name is not renamed."""
    removed = {name: device for name, device in old.items() if name not in new}
    added = {name: device for name, device in new.items() if name not in old}
    renamed: dict[str, str] = {}

    def take(pairs: Iterable[tuple[str, str]]) -> None:
        for was, now in list(pairs) if removed and added else ():
            renamed[was] = now
            del removed[was], added[now]

    if removed and added:
        take(paired(removed, added, [_own_numbers, _contents]).items())
    take(_by_unique_settings(old, new, removed, added))
    return renamed


def _own_numbers(device: AnyDevice) -> Hashable:
    return device.station.own_numbers


def _contents(device: AnyDevice) -> Hashable:
    pieces = device.family.pieces(device)
    return device.type, hash((*pieces, *pieces.values()))


def _by_unique_settings(
    old: Devices, new: Devices, removed: Devices, added: Devices
) -> Iterator[tuple[str, str]]:
    """Match devices by the settings that no other device of their site has."""
    before, after = _unique_settings(old, removed), _unique_settings(new, added)
    owner = {setting: name for name, settings in after.items() for setting in settings}
    scores = (
        (count / min(len(settings), len(after[now])), was, now)
        for was, settings in before.items()
        for now, count in Counter(
            owner[setting] for setting in settings if setting in owner
        ).items()
    )
    yield from _best_pairs(scores)
    # Identical devices have no unique settings, so any pairing of them is equally good.
    old_twins, new_twins = (
        {name: side[name] for name, settings in found.items() if not settings}
        for side, found in ((removed, before), (added, after))
    )
    yield from paired(old_twins, new_twins, [lambda device: device.type]).items()


def _unique_settings(devices: Devices, wanted: Devices) -> dict[str, list[Hashable]]:
    holder: dict[Hashable, str | None] = {}
    for name, device in devices.items():
        for setting in {(entry.path, entry.value) for entry in device.family.entries(device)}:
            holder[setting] = None if setting in holder else name
    found: dict[str, list[Hashable]] = {name: [] for name in wanted}
    for held, by in holder.items():
        if by in found:
            found[by].append(held)
    return found


def _best_pairs(scores: Iterable[_Score]) -> list[tuple[str, str]]:
    pairs: dict[str, str] = {}
    taken = set()
    for score, was, now in sorted(scores, key=lambda scored: (-scored[0], *scored[1:])):
        if score >= _MATCH_THRESHOLD and was not in pairs and now not in taken:
            pairs[was] = now
            taken.add(now)
    return list(pairs.items())


def match_sites(removed: Mapping[str, Site], added: Mapping[str, Site]) -> dict[str, str]:
    """Match removed sites with added ones, by the people and equipment in them."""
    before, after = (
        {name: _marks(site) for name, site in side.items()} for side in (removed, added)
    )

    def score(was: str, now: str) -> float:
        shared = 2 * len(before[was] & after[now]) / (len(before[was]) + len(after[now]))
        return shared + (
            _MATCH_THRESHOLD if removed[was].name and removed[was].name == added[now].name else 0
        )

    return dict(_best_pairs((score(was, now), was, now) for was in before for now in after))


def _marks(site: Site) -> set[Hashable]:
    """Return the details that identify a site: names, numbers, capcodes and frequencies."""
    marks: set[Hashable] = set()
    for name, device in site.devices.items():
        station = device.station
        marks |= {name, _own_numbers(device), *(receiver.label for receiver in station.receivers)}
        marks |= {fact for receiver in station.receivers for fact in listens_for(receiver).items()}
        marks |= {(channel.tx, channel.rx) for channel in station.channels}
        marks |= {call.name or call.key for call in station.calls}
    return marks - {"", ()}
