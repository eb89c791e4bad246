"""Works out what the overview's pictures show. The templates draw the pictures."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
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
"""A larger image's map leaves out the addresses that are not written."""
_LONGEST_LABEL = 32
_TONE_AXIS = (250, 4000)


@dataclass(frozen=True)
class Fleet:
    """Devices of one type with the same channels and calls."""

    names: list[str]
    first: AnyDevice

    @cached_property
    def label(self) -> str:
        label = short_list(self.names)
        if len(label) <= _LONGEST_LABEL or len(self.names) == 1:
            return label
        return f"{self.names[0]} and {len(self.names) - 1} more"


def fleets(site: Site) -> list[Fleet]:
    names_by_kind: dict[object, list[str]] = defaultdict(list)
    for name, device in site.devices.items():
        station = device.station
        is_radio = all(isinstance(receiver, SelcallRadio) for receiver in station.receivers)
        calls = tuple(call.title for call in station.calls)
        names_by_kind[device.type, tuple(station.channels), calls, is_radio or name].append(name)
    return [Fleet(names, site.devices[names[0]]) for names in names_by_kind.values()]


@dataclass(frozen=True)
class Graph:
    senders: list[str]
    receivers: list[str]
    edges: list[tuple[int, int, str]]
    """For each line: the index of its sender, the index of its receiver, and its calls."""


def reach_graph(site: Site, fleets: Sequence[Fleet], reaches: Sequence[Reach]) -> Graph:
    label_of = {name: fleet.label for fleet in fleets for name in fleet.names}
    receivers = site.coverage.model.receivers

    def node(name: str) -> str:
        device, _, part = name.partition("/")
        if part.isdigit():
            return f"pagers of {device}"
        return str(receivers.get(name, name)) if part else label_of[device]

    calls: dict[tuple[str, str], list[str]] = defaultdict(list)
    for reach in reaches:
        for sender in dict.fromkeys(map(node, reach.senders)):
            for receiver in dict.fromkeys(map(node, reach.reached)):
                calls[sender, receiver].append(reach.call)
    senders, reached = (_indexes(pair[side] for pair in calls) for side in (0, 1))
    edges = [
        (senders[sender], reached[receiver], listed(titles, most=6))
        for (sender, receiver), titles in calls.items()
    ]
    return Graph(list(senders), list(reached), edges)


def _indexes(names: Iterable[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(dict.fromkeys(names))}


@dataclass(frozen=True)
class FrequencyUse:
    """The devices that transmit and receive on one frequency, by their name for the channel."""

    transmitters: dict[str, list[str]] = field(default_factory=dict)
    receivers: dict[str, list[str]] = field(default_factory=dict)


def channel_plan(fleets: Sequence[Fleet]) -> dict[Frequency, FrequencyUse]:
    """Return who uses each frequency, from the lowest frequency to the highest."""
    uses: dict[Frequency, FrequencyUse] = defaultdict(FrequencyUse)
    for fleet in fleets:
        for channel in fleet.first.station.channels:
            if channel.tx:
                uses[channel.tx].transmitters.setdefault(channel.name, []).append(fleet.label)
            if channel.rx:
                uses[channel.rx].receivers.setdefault(channel.name, []).append(fleet.label)
    return {frequency: uses[frequency] for frequency in sorted(uses)}


def tone_position(hertz: float) -> float:
    """Return a pitch's position on a logarithmic axis, from 0 to 1."""
    low, high = _TONE_AXIS
    return round(min(max(math.log(hertz / low) / math.log(high / low), 0), 1), 4)


@dataclass(frozen=True)
class ToneDot:
    """A tone pager, at the positions of its first and second tones."""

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
    """Count, for each baud rate, how many pagers wake in each of the eight frames."""
    receivers = site.coverage.model.receivers.values()
    pagers = (receiver for receiver in receivers if isinstance(receiver, PocsagPager))
    counts = Counter((pager.baud, pager.capcode % 8) for pager in pagers)
    return {baud: [counts[baud, frame] for frame in range(8)] for baud, _ in sorted(counts)}


@dataclass(frozen=True)
class _MapCell:
    place: str
    owner: str
    """The top-level setting that writes this place. It is empty if nothing is written."""
    detail: str


@dataclass(frozen=True)
class MapStretch:
    """Neighbouring places in one row of a map that the same settings write."""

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


def memory_maps(fleets: Sequence[Fleet], site: Site) -> list[MemoryMap]:
    """Return the memory maps. Images with the same layout share one map."""
    names_by_kind: dict[object, list[str]] = defaultdict(list)
    cells: dict[object, list[_MapCell]] = {}
    for device in (site.devices[name] for fleet in fleets for name in fleet.names):
        images = device.family.images(device)
        for name, image in images.items():
            key = (device.type, name, tuple(image.claims))
            names_by_kind[key].append(f"{device.name}/{name}" if name else device.name)
            if key not in cells:
                cells[key] = list(_image_cells(image))
        if not images and device.family.outputs(device):
            names_by_kind[device.name].append(device.name)
            cells[device.name] = _record_cells(device)
    return [
        _map(short_list(names), cells[key]) for key, names in names_by_kind.items() if cells[key]
    ]


def _image_cells(image: Image) -> Iterator[_MapCell]:
    writers: dict[int, list[tuple[str | int, ...]]] = defaultdict(list)
    for place, path in image.claims:
        for address in place.addresses:
            writers[address].append(path)
    # In the image of one part of a device, every path starts with that part's keys. Skip them.
    parents = zip(*(path[:-1] for _, path in image.claims if path), strict=False)
    depth = len(list(takewhile(lambda steps: len(set(steps)) == 1, parents)))
    first_place = next((claim.place for claim in image.claims), None)
    is_dense = len(image.data) <= _LARGEST_DENSE_MAP
    for address in range(len(image.data)) if is_dense else image.addresses():
        paths = [path for path in writers.get(address, ()) if path]
        unnamed = "fixed or from a dump" if image.has(address) else ""
        owner = str(paths[0][depth]) if paths else unnamed
        detail = listed(dict.fromkeys(dotted(path[depth : depth + 2]) for path in paths), most=4)
        yield _MapCell(str(first_place.at(address)) if first_place else "", owner, detail)


def _record_cells(device: AnyDevice) -> list[_MapCell]:
    programmed = device.family.pieces(device)
    owners = {entry.where: entry for entry in reversed(device.family.entries(device))}
    entries = (owners[place] for place in programmed if place in owners)
    return [_MapCell(entry.where, str(entry.path[0]), entry.subject) for entry in entries]


def _map(title: str, cells: list[_MapCell]) -> MemoryMap:
    stretches = []
    rows = [cells[start : start + MAP_COLUMNS] for start in range(0, len(cells), MAP_COLUMNS)]
    for row_number, row in enumerate(rows):
        column = 0
        for (owner, detail), grouped in groupby(row, key=lambda cell: (cell.owner, cell.detail)):
            run = list(grouped)
            span = run[0].place + (f" to {run[-1].place}" if run[1:] else "")
            if owner:
                text = f"{span}: {detail or owner}"
                stretches.append(MapStretch(row_number, column, len(run), owner, text))
            column += len(run)
    used = sum(bool(cell.owner) for cell in cells)
    out_of = f"{used} of " if used < len(cells) else ""
    size = f"{out_of}{counted(len(cells), 'place')} written"
    return MemoryMap(title, size, [row[0].place for row in rows], stretches)
