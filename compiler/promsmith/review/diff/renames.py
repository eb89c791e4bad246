"""Finds the old self of a device that is renamed, or of a site that is moved.

A wrong match hides nothing, since all that differs between the two is then shown as a change.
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

_ALIKE = 0.5
"""How much of themselves two things must share to be one."""


def current_name(name: str, renamed: Renamed) -> str:
    """Return the new name of a device, or of a part of one such as `paging/3`."""
    if name in renamed:
        return renamed[name]
    device, slash, part = name.partition("/")
    return renamed[device] + slash + part if device in renamed else name


def match_devices(old: Devices, new: Devices) -> dict[str, str]:
    """Match the devices that go with those that come. One that keeps its name is itself."""
    gone = {name: it for name, it in old.items() if name not in new}
    come = {name: it for name, it in new.items() if name not in old}
    renamed: dict[str, str] = {}

    def take(pairs: Iterable[tuple[str, str]]) -> None:
        for was, now in list(pairs) if gone and come else ():
            renamed[was] = now
            del gone[was], come[now]

    if gone and come:
        take(paired(gone, come, [_own_numbers, _contents]).items())
    take(_by_peculiarities(old, new, gone, come))
    return renamed


def _own_numbers(device: AnyDevice) -> Hashable:
    return device.station.own_numbers


def _contents(device: AnyDevice) -> Hashable:
    pieces = device.family.pieces(device)
    return device.type, hash((*pieces, *pieces.values()))


def _by_peculiarities(
    old: Devices, new: Devices, gone: Devices, come: Devices
) -> Iterator[tuple[str, str]]:
    """Match devices by the settings that no other device of their site has."""
    before, after = _peculiarities(old, gone), _peculiarities(new, come)
    owner = {setting: name for name, settings in after.items() for setting in settings}
    scores = (
        (count / min(len(settings), len(after[now])), was, now)
        for was, settings in before.items()
        for now, count in Counter(owner[it] for it in settings if it in owner).items()
    )
    yield from _best_pairs(scores)
    # Twins have nothing of their own, so it makes no difference which is taken for which.
    old_twins, new_twins = (
        {name: side[name] for name, settings in found.items() if not settings}
        for side, found in ((gone, before), (come, after))
    )
    yield from paired(old_twins, new_twins, [lambda device: device.type]).items()


def _peculiarities(devices: Devices, wanted: Devices) -> dict[str, list[Hashable]]:
    holder: dict[Hashable, str | None] = {}
    for name, device in devices.items():
        for setting in {(it.path, it.value) for it in device.family.entries(device)}:
            holder[setting] = None if setting in holder else name
    found: dict[str, list[Hashable]] = {name: [] for name in wanted}
    for held, by in holder.items():
        if by in found:
            found[by].append(held)
    return found


def _best_pairs(scores: Iterable[_Score]) -> list[tuple[str, str]]:
    pairs: dict[str, str] = {}
    taken = set()
    for score, was, now in sorted(scores, key=lambda it: (-it[0], *it[1:])):
        if score >= _ALIKE and was not in pairs and now not in taken:
            pairs[was] = now
            taken.add(now)
    return list(pairs.items())


def match_sites(gone: Mapping[str, Site], come: Mapping[str, Site]) -> dict[str, str]:
    """Match the sites that go with those that come, by the people and equipment in them."""
    before, after = ({name: _marks(it) for name, it in side.items()} for side in (gone, come))

    def score(was: str, now: str) -> float:
        shared = 2 * len(before[was] & after[now]) / (len(before[was]) + len(after[now]))
        return shared + (_ALIKE if gone[was].name and gone[was].name == come[now].name else 0)

    return dict(_best_pairs((score(was, now), was, now) for was in before for now in after))


def _marks(site: Site) -> set[Hashable]:
    """Return what tells a site from another: names, numbers, capcodes and frequencies."""
    marks: set[Hashable] = set()
    for name, device in site.devices.items():
        station = device.station
        marks |= {name, _own_numbers(device), *(it.label for it in station.receivers)}
        marks |= {it for receiver in station.receivers for it in listens_for(receiver).items()}
        marks |= {(it.tx, it.rx) for it in station.channels}
        marks |= {it.name or it.key for it in station.calls}
    return marks - {"", ()}
