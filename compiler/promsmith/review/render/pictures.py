"""The geometry of the overview's pictures. The template only draws it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from promsmith.air.station import PocsagPager, SelcallRadio, TonePager
from promsmith.diagnostics import dotted
from promsmith.kit.family import AnyDevice
from promsmith.memory.image import Image
from promsmith.prose import counted, listed
from promsmith.signals.tones import in_words
from promsmith.site.output.reach import Reach, short_list
from promsmith.site.pipeline import Site
from promsmith.units import Frequency

MAP_COLUMNS = 128
_LARGEST_DENSE_MAP = 0x2000
_TONE_AXIS = (250, 4000)


@dataclass(frozen=True)
class Fleet:
    """Devices of one type with the same channels and calls."""

    names: list[str]
    first: AnyDevice

    @property
    def label(self) -> str:
        label = short_list(self.names)
        return label if len(label) <= 32 else f"{self.names[0]} and {len(self.names) - 1} more"


def fleets(site: Site) -> list[Fleet]:
    alike: dict[object, list[str]] = defaultdict(list)
    for name, device in site.devices.items():
        station = device.station
        is_radio = all(isinstance(it, SelcallRadio) for it in station.receivers)
        calls = tuple(call.title for call in station.calls)
        alike[device.type, tuple(station.channels), calls, is_radio or name].append(name)
    return [Fleet(names, site.devices[names[0]]) for names in alike.values()]


@dataclass(frozen=True)
class Graph:
    senders: list[str]
    receivers: list[str]
    edges: list[tuple[int, int, str]]


def reach_graph(site: Site, groups: Sequence[Fleet], reaches: Sequence[Reach]) -> Graph:
    fleet_of = {name: fleet.label for fleet in groups for name in fleet.names}
    receivers = site.coverage.model.receivers

    def node(name: str) -> str:
        device, _, part = name.partition("/")
        if part.isdigit():
            return f"pagers of {device}"
        return str(receivers.get(name, name)) if part else fleet_of[device]

    calls: dict[tuple[str, str], list[str]] = defaultdict(list)
    for reach in reaches:
        for sender in dict.fromkeys(map(node, reach.senders)):
            for receiver in dict.fromkeys(map(node, reach.reached)):
                calls[sender, receiver].append(reach.call)
    left, right = ([*dict.fromkeys(pair[side] for pair in calls)] for side in (0, 1))
    edges = [
        (left.index(a), right.index(b), listed(titles, most=6)) for (a, b), titles in calls.items()
    ]
    return Graph(left, right, edges)


@dataclass(frozen=True)
class ChannelPlan:
    frequencies: list[Frequency]
    rows: list[tuple[str, list[tuple[int | None, int | None, str]]]]
    """For each fleet: the columns that a channel sends and receives in, and its name."""


def channel_plan(groups: Sequence[Fleet]) -> ChannelPlan:
    used = {fleet.label: fleet.first.station.channels for fleet in groups}
    frequencies = sorted(
        {at for plan in used.values() for it in plan for at in (it.tx, it.rx) if at}
    )
    column: dict[Frequency | None, int] = {at: index for index, at in enumerate(frequencies)}
    rows = [
        (label, [(column.get(it.tx), column.get(it.rx), it.name) for it in plan if it.tx or it.rx])
        for label, plan in used.items()
    ]
    return ChannelPlan(frequencies, [row for row in rows if row[1]])


def tone_position(hertz: float) -> float:
    """Place a pitch from 0 to 1 along a logarithmic axis."""
    low, high = _TONE_AXIS
    return round(min(max(math.log(hertz / low) / math.log(high / low), 0), 1), 4)


@dataclass(frozen=True)
class ToneDot:
    first: float
    second: float | None
    name: str
    title: str


def tone_plan(site: Site) -> list[ToneDot]:
    dots = []
    for pager in site.coverage.model.receivers.values():
        if isinstance(pager, TonePager):
            first, *second = (tone_position(tone.pitch / 10) for tone in pager.tones)
            title = f"{pager}: {in_words(pager.tones)}"
            dots.append(
                ToneDot(first, second[0] if second else None, pager.name.partition("/")[2], title)
            )
    return dots


def pocsag_frames(site: Site) -> dict[int, list[int]]:
    """Count, for each rate, how many pagers wake in each of the eight frames."""
    receivers = site.coverage.model.receivers.values()
    counts = Counter((it.baud, it.capcode % 8) for it in receivers if isinstance(it, PocsagPager))
    return {baud: [counts[baud, frame] for frame in range(8)] for baud, _ in sorted(counts)}


@dataclass(frozen=True)
class _MapCell:
    place: str
    owner: str
    """The top-level setting; empty where nothing is written."""
    detail: str


@dataclass(frozen=True)
class MapStretch:
    row: int
    column: int
    length: int
    owner: str
    title: str


@dataclass(frozen=True)
class MemoryMap:
    title: str
    size: str
    row_names: list[str]
    stretches: list[MapStretch]


def memory_maps(groups: Sequence[Fleet], site: Site) -> list[MemoryMap]:
    """Draw the memory maps. Images that are laid out alike share one."""
    alike: dict[object, list[str]] = defaultdict(list)
    cells: dict[object, list[_MapCell]] = {}
    for device in (site.devices[name] for fleet in groups for name in fleet.names):
        images = device.family.images(device)
        for name, image in images.items():
            key = (device.type, name, tuple(image.claims))
            alike[key].append(f"{device.name}/{name}" if name else device.name)
            if key not in cells:
                cells[key] = list(_image_cells(image))
        if not images and device.family.outputs(device):
            alike[device.name].append(device.name)
            cells[device.name] = _record_cells(device)
    return [_map(short_list(names), cells[key]) for key, names in alike.items() if cells[key]]


def _image_cells(image: Image) -> Iterator[_MapCell]:
    writers: dict[int, list[tuple[str | int, ...]]] = defaultdict(list)
    for place, path in image.claims:
        for address in place.addresses:
            writers[address].append(path)
    # The image of one part of a device has settings that all start with that part's keys.
    parents = zip(*(path[:-1] for _, path in image.claims if path), strict=False)
    shared = len(list(takewhile(lambda steps: len(set(steps)) == 1, parents)))
    like = next((claim.place for claim in image.claims), None)
    dense = len(image.data) <= _LARGEST_DENSE_MAP
    for address in range(len(image.data)) if dense else image.addresses():
        paths = [path for path in writers.get(address, ()) if path]
        unnamed = "fixed or from a dump" if image.has(address) else ""
        owner = str(paths[0][shared]) if paths else unnamed
        detail = listed(dict.fromkeys(dotted(path[shared : shared + 2]) for path in paths), most=4)
        yield _MapCell(str(like.at(address)) if like else "", owner, detail)


def _record_cells(device: AnyDevice) -> list[_MapCell]:
    programmed = device.family.pieces(device)
    owners = {entry.where: entry for entry in reversed(device.family.entries(device))}
    entries = (owners[place] for place in programmed if place in owners)
    return [_MapCell(entry.where, str(entry.path[0]), entry.subject) for entry in entries]


def _map(title: str, cells: list[_MapCell]) -> MemoryMap:
    stretches = []
    runs = groupby(
        enumerate(cells), key=lambda it: (it[0] // MAP_COLUMNS, it[1].owner, it[1].detail)
    )
    for (row, owner, detail), run in runs:
        (start, first), *rest = run
        span = first.place + (f" to {rest[-1][1].place}" if rest else "")
        if owner:
            stretches.append(
                MapStretch(
                    row, start % MAP_COLUMNS, len(rest) + 1, owner, f"{span}: {detail or owner}"
                )
            )
    used = sum(bool(cell.owner) for cell in cells)
    size = (
        counted(used, "place") + " written" + (f", of {len(cells):,}" if used < len(cells) else "")
    )
    return MemoryMap(title, size, [cell.place for cell in cells[::MAP_COLUMNS]], stretches)
