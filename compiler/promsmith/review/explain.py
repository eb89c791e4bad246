"""Traces a setting to its bits, or an address to its settings, and finds the source lines."""

import textwrap
from collections.abc import Iterator

from promsmith.diagnostics import UNDEFINED, InputError, KeyPath, dotted
from promsmith.kit.entries import Entry
from promsmith.kit.family import AnyDevice
from promsmith.kit.report import WIDTH
from promsmith.memory.image import Image, runs_of
from promsmith.memory.places import Place
from promsmith.prose import did_you_mean, quoted
from promsmith.site.pipeline import Site
from promsmith.source.nodes import Table, follow
from promsmith.source.sections import declaration_at, every_setting
from promsmith.units import without_leading_zeros

_MOST_BYTES_DRAWN = 16


def explain(site: Site, device: AnyDevice, query: str) -> list[str]:
    """Explain a key or an address in lines of text, or raise `InputError`."""
    if query == "type":
        return [f"type: {device.type}", f"  {device.family.title}"]
    entries = device.family.entries(device)
    place = device.family.place_named(query)
    if place:
        found = [entry for entry in entries if any(place.overlaps(own) for own in entry.places)]
        found.sort(key=lambda entry: (entry.image, entry.places[0].address, -entry.places[0].mask))
        blocks = [_entry(site, device, entry) for entry in found]
        blocks += _unnamed_bits(device, place, found)
    else:
        blocks = [_entry(site, device, entry) for entry in _by_key(entries, query)] or [
            _unset(device, entries, query)
        ]
    return [line for block in blocks for line in ("", *block)][1:]


def _steps(path: KeyPath) -> list[str]:
    return [without_leading_zeros(str(step).lower()) for step in path]


def _by_key(entries: list[Entry], query: str) -> list[Entry]:
    """Find entries by the start of their path, by their record, or else by the path's end."""
    wanted = _steps(tuple(query.split(".")))
    size, record = len(wanted), query.lower().replace(",", " ").split()
    return (
        [
            entry
            for entry in entries
            if wanted in (_steps(entry.path)[:size], _steps(entry.written_at)[:size])
        ]
        or [
            entry
            for entry in entries
            if record and entry.where.lower().split()[: len(record)] == record
        ]
        or [entry for entry in entries if _steps(entry.path)[-size:] == wanted]
    )


def _description(device: AnyDevice, path: KeyPath) -> list[str]:
    _, setting = declaration_at(device.family.settings, path)
    text = setting.description.replace("`", "") if setting else ""
    return textwrap.wrap(text, WIDTH, initial_indent="  ", subsequent_indent="  ")


def _unset(device: AnyDevice, entries: list[Entry], query: str) -> list[str]:
    declared = [path for path, _ in every_setting(device.family.settings)]
    wanted = _steps(tuple(query.split(".")))
    for path in declared:
        if len(path) == len(wanted) and all(
            own in ("N", step) for own, step in zip(path, wanted, strict=True)
        ):
            is_set = device.scope.origin.states(tuple(wanted))
            where = (
                f"  set at {device.scope.origin.locate(tuple(wanted))}; not stored in the device"
                if is_set
                else "  not set"
            )
            return [query, *_description(device, path), where]
    known = [dotted(entry.path) for entry in entries]
    help = did_you_mean(query, known, "give a key with dots, an address, a row or a record")
    raise InputError(UNDEFINED, f"{device.name} has no setting or address {quoted(query)}", help)


def _entry(site: Site, device: AnyDevice, entry: Entry) -> list[str]:
    image = device.family.images(device).get(entry.image)
    lines = [f"{dotted(entry.path)}: {entry.value}", *_description(device, entry.path)]
    if image and entry.places:
        drawn = [
            line for place in entry.places for line in _bit_lines(image, place, bool(entry.secret))
        ]
        lines += drawn if len(drawn) <= _MOST_BYTES_DRAWN else [*drawn[:_MOST_BYTES_DRAWN], "  ..."]
    elif entry.where:
        lines.append(f"  {entry.where}: {entry.data}" if entry.data else f"  {entry.where}")
    else:
        lines.append("  not stored in the device")
    return [*lines, f"  {_source(site, device, entry.written_at or entry.path)}"]


def _bit_lines(image: Image, place: Place, secret: bool = False) -> Iterator[str]:
    """Return each byte with the place's bits, from bit 7 down. A dot is another setting's bit."""
    for address in place.addresses:
        byte = image.data[address]
        bits = "".join(
            "." if not place.mask >> bit & 1 else "*" if secret else str(byte >> bit & 1)
            for bit in range(7, -1, -1)
        )
        yield f"  {place.at(address)}  {'**' if secret else f'{byte:02X}'}  {bits[:4]} {bits[4:]}"


def _source(site: Site, device: AnyDevice, path: KeyPath) -> str:
    origin = device.scope.origin
    if not origin.states(path):
        supplier = (
            f", or from the base at {origin.locate(('base',))}" if origin.states(("base",)) else ""
        )
        _, _, depth = follow(origin.tree, path)
        near = f"; see {origin.locate(path)}" if depth > 1 else ""
        return f"not set in the site: a default or derived value{supplier}{near}"
    at = origin.locate(path)
    for name, template in site.templates.items():
        node, key_at, depth = follow(template, path)
        if depth and at == (key_at if isinstance(node, Table) else node.at):
            return f"set at {at}, in the template '{name}'"
    return f"set at {at}"


def _unnamed_bits(device: AnyDevice, place: Place, found: list[Entry]) -> Iterator[list[str]]:
    images = device.family.images(device)
    for address in place.addresses:
        holders = {name: image for name, image in images.items() if image.has(address)}
        if not holders and len(images) == 1:
            holders = images
        if not holders and place.length == 1:
            yield [f"{place} is not written"]
        for name, image in holders.items():
            byte = place.at(address)
            named = [
                own
                for entry in found
                if entry.image == name
                for own in entry.places
                if own.overlaps(byte)
            ]
            for mask in runs_of(place.mask & ~sum({own.mask for own in named})):
                part = place.at(address, 1, mask)
                yield [_why_unnamed(image, part), *_bit_lines(image, part)]


def _why_unnamed(image: Image, place: Place) -> str:
    writers = image.writers(place)
    if not writers:
        return "no setting: " + (
            "copied from the base dump" if image.has(place.address) else "not written"
        )
    path = writers[0].path
    if path:
        return f"{dotted(path)}: filler"
    return "no setting: the value is from the manual, or is inferred if the .prt says so"
