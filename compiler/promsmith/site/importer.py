"""From dumps to a site file, which is proved to build back to them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from promsmith.diagnostics import (
    BAD_VALUE,
    Diagnostic,
    InputError,
    KeyPath,
    Location,
    Log,
    SiteError,
    SourceFile,
)
from promsmith.families.registry import family_of
from promsmith.kit.family import AnyDevice, AnyFamily, DeviceSettings, Draft
from promsmith.kit.image.family import ImageFamily
from promsmith.kit.roundtrip import ROUND_TRIP
from promsmith.kit.scope import Scope
from promsmith.memory.hex_reader import with_holes_erased
from promsmith.prose import listed, printable, quoted
from promsmith.site.output.folder import already_there, write_file
from promsmith.site.pipeline import Site, compile_site, name_fault
from promsmith.site.rulebook import rules_for
from promsmith.source.files import SITE_FILE, File, Files, MemoryFiles, read_file
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.nodes import Table, Text
from promsmith.source.secrets import Environment
from promsmith.source.validation import Origin, validate
from promsmith.source.yaml_writer import plain, to_yaml

_HOLES = "holes"
_ABOUT_ALLOW = (
    "Where the dump breaks a rule. Mend each finding, or give the reason why it is meant."
)


@dataclass
class Imported:
    files: dict[str, bytes]
    """`site.yaml`, and any file that it names."""
    findings: list[str]
    broken: list[Diagnostic]
    """What the site has to allow."""

    def save(self, folder: Path, overwrite: bool) -> None:
        """Write the files into a folder, or raise `InputError`."""
        for path in (folder / name for name in self.files):
            if not overwrite and os.path.lexists(path):
                raise already_there(path, "choose another --out, or add --force to overwrite it")
        # site.yaml comes last, so that it never names a file that is not there.
        for name, data in reversed(self.files.items()):
            write_file(folder / name, data)


class _Copying(Files):
    """Reads a file that the command line names, and keeps it for the new site's folder."""

    def __init__(self) -> None:
        self.copies: dict[str, File] = {}

    def read(self, name: str) -> bytes:
        return read_file(Path(name)).data

    def beside(self, written: str, at: Location) -> File:
        self.copies[written] = File(written, self.read(written))
        return self.copies[written]


def import_dumps(
    dumps: Sequence[File], device_type: str, name: str, given: Mapping[str, str]
) -> Imported:
    """Write a site for these dumps. `given` has what a dump cannot tell, by dotted key.

    Its key `holes` is no setting: it says that what a hex file leaves out is FF.
    """
    if fault := name_fault(name):
        raise fault
    family, log, copying = family_of(device_type), Log(), _Copying()
    if _HOLES in given:
        dumps = _without_holes(dumps, given[_HOLES], family)
    settings, origin = _given(family, {k: v for k, v in given.items() if k != _HOLES}, log)
    try:
        draft = family.draft(dumps, settings, Scope(name, origin, log, copying))
    except InputError as error:
        raise SiteError([*log, error.diagnostic()]) from None
    stated = plain(settings.merged_over(draft.settings))
    beside = {}
    for key, value in list(stated.items()):
        if isinstance(value, str) and value in copying.copies:
            stated[key] = f"{name}.{key}{Path(value).suffix}"
            beside[stated[key]] = copying.copies[value].data
    writer = _SiteWriter(dumps, device_type, name, stated, draft, beside)
    site, broken = writer.allowing_what_it_breaks(family)
    _check_builds_back(site.devices[name], dumps)
    return Imported(writer.files(), draft.findings, broken)


def _without_holes(dumps: Sequence[File], filler: str, family: AnyFamily) -> list[File]:
    if not isinstance(family, ImageFamily):
        message = f"what a dump of a {family.title} leaves out is not erased"
        raise InputError(BAD_VALUE, message, f"drop --set {_HOLES}")
    if filler.upper() not in ("FF", "0XFF", "FFH"):
        message = f"holes cannot be {quoted(filler)}: a programmer leaves out only erased bytes"
        raise InputError(BAD_VALUE, message, f"write --set {_HOLES}=FF")
    return [File(dump.name, with_holes_erased(*dump, family.size)) for dump in dumps]


def _given(family: AnyFamily, given: Mapping[str, str], log: Log) -> tuple[DeviceSettings, Origin]:
    file = SourceFile("--set", [f"{key}={value}" for key, value in given.items()])
    tree = Table(Location(file))
    for line, (key, value) in enumerate(given.items(), 1):
        path = Text(key, Location(file, line, 1, len(key)))
        tree.add_dotted(path, Text(value, Location(file, line, len(key) + 2, len(value))), log)
    origin = Origin(tree, tree.at)
    settings = validate(family.settings, origin, log, Environment()).settings
    if log.errors or settings is None:
        raise SiteError(log)
    return settings, origin


@dataclass
class _SiteWriter:
    dumps: Sequence[File]
    device_type: str
    name: str
    stated: dict[str, Any]
    draft: Draft
    beside: dict[str, bytes]

    def files(self) -> dict[str, bytes]:
        last = {"raw": 1, "allow": 2}
        ordered = sorted(self.stated.items(), key=lambda setting: last.get(setting[0], 0))
        device = {"type": self.device_type, **dict(ordered)}
        sources = listed(printable(Path(dump.name).name) for dump in self.dumps)
        comments: dict[KeyPath, str] = {
            ("format",): f"Imported from {sources}.",
            ("devices", self.name, "allow"): _ABOUT_ALLOW,
        }
        comments |= {("devices", self.name, *path): it for path, it in self.draft.comments.items()}
        text = to_yaml({"format": SITE_FORMAT, "devices": {self.name: device}}, comments)
        return {SITE_FILE: text.encode(), **self.beside}

    def allowing_what_it_breaks(self, family: AnyFamily) -> tuple[Site, list[Diagnostic]]:
        """Allow each finding of the dump, and no more than that."""
        given = self.stated.get("allow", [])
        site, broken = self._allowing_whole_rules(family)
        if not broken:
            return site, broken
        findings = dict.fromkeys(
            (it.rule, it.finding) for it in site.devices[self.name].scope.excused
        )
        self.stated["allow"] = given + [
            {"rule": rule, "finding": finding, "reason": "as imported"}
            for rule, finding in findings
            if rule not in given
        ]
        return compile_site(SITE_FILE, MemoryFiles(self.files()), Environment()), broken

    def _allowing_whole_rules(self, family: AnyFamily) -> tuple[Site, list[Diagnostic]]:
        """Allow each rule that is broken. Errors hide findings, so that takes rounds."""
        rules = rules_for(family)
        broken: list[Diagnostic] = []
        while True:
            try:
                site = compile_site(SITE_FILE, MemoryFiles(self.files()), Environment())
                found = [it for it in site.diagnostics if it.severity == "warning"]
                if not found:
                    return site, broken
            except SiteError as error:
                found = [it for it in error.diagnostics if it.severity != "note"]
            allowed = self.stated.get("allow", [])
            names = {it.rule for it in found if it.rule in rules and rules[it.rule].allowable}
            if names <= set(allowed):
                raise SiteError(found)
            broken += [it for it in found if it.rule in names]
            self.stated["allow"] = sorted({*allowed, *names})


def _check_builds_back(device: AnyDevice, dumps: Sequence[File]) -> None:
    family = device.family
    built, wanted = (
        family.pieces(device),
        family.pieces(device.reloaded(family.load(dumps, device))),
    )
    if wrong := [place for place in built | wanted if built.get(place) != wanted.get(place)]:
        message = f"the site would not build back to the dump at {listed(wrong, most=6)}"
        help = "drop any --set that contradicts the dump; without one, this is a bug in promsmith"
        raise InputError(ROUND_TRIP, message, help)
