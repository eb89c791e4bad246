"""Loads a site for work on one device, so that a fault elsewhere does not block that work."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from promsmith.diagnostics import Diagnostic, InputError, Location, Log, SiteError
from promsmith.site.pipeline import Progress, Site, WrittenSite, read_written
from promsmith.source.document import names_in
from promsmith.source.encodings import source_file
from promsmith.source.files import DiskFiles, site_file_of
from promsmith.source.nodes import Items, Node, Table, Text, follow
from promsmith.source.secrets import Environment
from promsmith.source.yaml_reader import Budget, read_yaml

_Line = tuple[str, str, int]
"""A file, a workbook's sheet, and a line number."""

_NEEDED_TO_RESTORE = ("type", "serial", "password")


def site_for_device(path: Path, name: str, progress: Progress) -> Site:
    """Load a site, or raise `SiteError` for an error that may concern this device.

    An error that certainly concerns only other devices becomes a warning for the whole site. A
    device that does not compile is left out. No secret is read.
    """
    file = site_file_of(path)
    written = read_written(str(file), DiskFiles(file), Environment())
    devices = written.compile_devices(progress)
    earlier = set(written.log)
    site = written.verified(devices, whole=name in devices)
    if name not in devices and written.log.errors:
        raise SiteError(site.diagnostics)
    elsewhere = _lines_about_others(written, site, name) if written.log.errors else set()
    is_incomplete = len(devices) < len(written.devices)
    diagnostics = []
    for found in site.diagnostics:
        is_about_others = (
            name not in found.devices
            if found.devices
            else (found.file, found.sheet, found.line) in elsewhere
        )
        if found.severity != "error" or not is_about_others:
            diagnostics.append(found)
        elif found in earlier or not is_incomplete:  # a call may fail only for a missing device
            note = f"this error stops a build, but does not involve {name}"
            notes = (*found.notes, note)
            diagnostics.append(replace(found, severity="warning", devices=(), notes=notes))
    if any(found.severity == "error" for found in diagnostics):
        raise SiteError(diagnostics)
    return replace(site, diagnostics=diagnostics)


def _lines_about_others(written: WrittenSite, site: Site, name: str) -> set[_Line]:
    """Return the lines of the devices, templates and `expect` entries not about this device."""
    devices = written.tree.find("devices")
    assert isinstance(devices, Table)
    every = [*devices.items(), *written.templates.items()]
    inherited = [(key, node) for key, node in devices.items() if key == name]
    for _, node in inherited:  # the list grows by each template that is extended
        parents = names_in(node.find("extends"), "", Log()) if isinstance(node, Table) else []
        keys = filter(None, map(written.templates.key, parents))
        inherited += [(key, written.templates[key]) for key in keys]
    all_names, own_names = ({key.lower() for key, _ in parts} for parts in (every, inherited))
    others, own = ([node for part in parts for node in part] for parts in (every, inherited))
    involved = {
        id(verdict.expectation)
        for verdict in site.coverage.verdicts
        if verdict.delivery.call.is_page
        and any(who.partition("/")[0] == name for who in verdict.delivery.reached)
    }
    for index, expectation in enumerate(site.settings.expect):
        entry, _, _ = follow(site.origin.tree, ("expect", index))
        named = set(_devices_named(entry))
        # An entry in which every name is mistyped may be about this device too.
        is_unrelated = named & all_names and not named & own_names
        (others if is_unrelated and id(expectation) not in involved else own).append(entry)
    return set(_lines_of(others)) - set(_lines_of(own))


def _devices_named(entry: Node) -> Iterator[str]:
    """Return the devices and templates that an `expect` entry names, as it is written."""
    for node in (entry.find("from"), entry.find("reaches")) if isinstance(entry, Table) else ():
        for item in node if isinstance(node, Items) else [node]:
            words = re.split(r"[\s,;]+", item.lower()) if isinstance(item, Text) else []
            yield from (word.partition("/")[0] for word in words)


def _lines_of(nodes: list[Node]) -> Iterator[_Line]:
    for node in nodes:
        yield _line_at(node.at)
        if isinstance(node, Table):
            yield from _lines_of([*node, *node.values()])
        elif isinstance(node, Items):
            yield from _lines_of(node)


def _line_at(at: Location) -> _Line:
    return at.file.name, at.file.sheet, at.line


def site_for_restore(path: Path, name: str, progress: Progress) -> Site:
    """Load the devices that compile. For a faulty terminal, load only what a restore needs.

    Raise `SiteError` if even the terminal's type, ports or password cannot be read.
    """
    file = site_file_of(path)
    files = _ReadableFiles(file)
    written = read_written(str(file), files, Environment())
    devices = written.compile_devices(progress)
    for key, table in written.devices.items():
        if key == name and name not in devices and table is not None:
            needed = table.without(*(key for key in table if key not in _NEEDED_TO_RESTORE))
            if terminal := written.compile(key, needed):
                devices[name] = terminal
    if name not in devices and (files.faults or written.log.errors):
        raise SiteError(files.faults or written.log)
    return written.verified(devices, whole=False)


class _ReadableFiles(DiskFiles):
    """Treats a missing file or invalid YAML as empty, except for the site file itself."""

    def __init__(self, site_file: Path) -> None:
        super().__init__(site_file)
        self._site_file = str(site_file)
        self.faults: list[Diagnostic] = []

    def read(self, name: str) -> bytes:
        if name == self._site_file:
            return super().read(name)
        try:
            data = super().read(name)
            if name.lower().endswith((".yaml", ".yml")):
                read_yaml(source_file(name, data), Log(), Budget(), lambda _, value: value)
        except InputError as error:
            self.faults.append(error.diagnostic())
            return b""
        return data
