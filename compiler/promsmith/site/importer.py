"""Turns dumps into a site file, and checks that the site builds back to the same dumps."""

import os
import stat
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from promsmith.diagnostics import (
    BAD_DUMP,
    BAD_VALUE,
    Diagnostic,
    InputError,
    KeyPath,
    Location,
    Log,
    SiteError,
    SourceFile,
    whole_file,
)
from promsmith.families.registry import family_of
from promsmith.kit.family import AnyDevice, AnyFamily, DeviceSettings, Draft
from promsmith.kit.image.family import ImageFamily
from promsmith.kit.roundtrip import ROUND_TRIP
from promsmith.kit.scope import Scope
from promsmith.memory.hex_reader import with_holes_erased
from promsmith.prose import listed, printable, quoted
from promsmith.site.checks.verification import UNHEARD_LINE
from promsmith.site.importing.existing import ExistingSite
from promsmith.site.importing.naming import dumps_by_device
from promsmith.site.importing.templates import Part, Settings, share
from promsmith.site.output.folder import already_there, write_file
from promsmith.site.pipeline import Site, compile_site, name_fault
from promsmith.site.rulebook import rules_for
from promsmith.source.files import SITE_FILE, File, Files, MemoryFiles, read_file
from promsmith.source.formats import SITE_FORMAT
from promsmith.source.nodes import Table, Text
from promsmith.source.secrets import Environment
from promsmith.source.validation import Origin, validate
from promsmith.source.yaml_writer import on_one_line, plain, to_yaml

_HOLES = "holes"
_ABOUT_ALLOW = (
    "The dump breaks these rules. Fix each finding, or give the reason why it is intended."
)


@dataclass
class Imported:
    files: dict[str, bytes]
    """The site's file, and then any new file that it names."""
    findings: dict[str, list[str]]
    """What is worth knowing about each device's dump, by the device's name."""
    broken: list[Diagnostic]
    """The findings that the site has to allow."""
    remaining: list[Diagnostic]
    """The errors and warnings that the site still has."""

    def save(self, folder: Path, overwrite: bool) -> None:
        """Write a new site into a folder, or raise `InputError`."""
        for path in (folder / name for name in self.files):
            if not overwrite and os.path.lexists(path):
                help = "add --add to put the devices into that site, or --force to overwrite it"
                raise already_there(path, f"choose another --out, or {help}")
        # site.yaml comes last, so that it never names a file that is not there.
        for name, data in reversed(self.files.items()):
            write_file(folder / name, data)

    def update(self, site_file: Path) -> None:
        """Replace a site's file and no other, or raise `InputError`."""
        beside = {site_file.parent / name: data for name, data in self.files.items()}
        edited = beside.pop(site_file)
        for path in filter(os.path.lexists, beside):
            raise already_there(path, "the import needs this name; rename the file that is there")
        for path, data in beside.items():
            write_file(path, data)
        target = site_file.resolve()  # a link stays a link
        permissions = stat.S_IMODE(target.stat().st_mode)
        write_file(target, edited)
        with suppress(OSError):  # some file systems have no permissions
            target.chmod(permissions)


class _Copying(Files):
    """Reads a file that the command line names, and keeps it for the new site's folder."""

    def __init__(self) -> None:
        self.copies: dict[str, File] = {}

    def read(self, name: str) -> bytes:
        return read_file(Path(name)).data

    def beside(self, written: str, at: Location) -> File:
        self.copies[written] = File(written, self.read(written))
        return self.copies[written]


@dataclass
class _NewDevice:
    dumps: Sequence[File]
    draft: Draft
    stated: Settings
    beside: dict[str, bytes]
    """The files that the device's settings name."""


def import_dumps(
    dumps: Sequence[File],
    device_type: str,
    name: str | None,
    given: Mapping[str, str],
    existing: ExistingSite | None = None,
) -> Imported:
    """Write a new site for these dumps, or add to one. With a `name`, they are all one device's.

    `given` has what a dump cannot show, by dotted key. The key `holes` is not a setting: it says
    that the bytes missing from a hex file are FF.
    """
    if name is not None and (fault := name_fault(name)):
        raise fault
    family = family_of(device_type)
    if _HOLES in given:
        dumps = _without_holes(dumps, given[_HOLES], family)
    if name is not None and len(dumps) > 1 and isinstance(family, ImageFamily):
        message = (
            f"--name is for one device, but each of these {len(dumps)} files is a separate device"
        )
        raise InputError(
            BAD_DUMP, message, "remove --name, so that each device is named after its file"
        )
    by_device = dumps_by_device(dumps, family) if name is None else {name: list(dumps)}
    if existing:
        existing.refuse_taken(list(by_device))
    given = {key: value for key, value in given.items() if key != _HOLES}
    devices = _drafted(by_device, device_type, given, existing.format if existing else SITE_FORMAT)
    if existing:
        # A template must not overrule --set, nor supply chips or alarms that no dump shows.
        if not given and isinstance(family, ImageFamily):
            _use_exact_templates(devices.values(), family, existing)
        # Some templates are written in a form that a device's changes cannot override.
        with suppress(InputError, SiteError):
            copies = {key: replace(new, stated=dict(new.stated)) for key, new in devices.items()}
            return _SiteWriter(family, copies, existing, existing.templates(device_type)).proved()
    return _SiteWriter(family, devices, existing, {}).proved()


def _use_exact_templates(
    devices: Iterable[_NewDevice], family: AnyFamily, existing: ExistingSite
) -> None:
    """Let each device extend a template that builds to its dump, if there is one."""
    chosen: dict[str, str | None] = {}
    for device in devices:
        own = {key: device.stated[key] for key in family.settings.own_keys if key in device.stated}
        kind = on_one_line({key: value for key, value in device.stated.items() if key not in own})
        if kind not in chosen:
            trials = existing.trials(device.stated["type"], own)
            exact = (name for name, built in trials if not _wrong_places(built, device.dumps))
            chosen[kind] = next(exact, None)
        if chosen[kind]:
            device.stated = {"extends": chosen[kind], **own}


def _drafted(
    by_device: Mapping[str, Sequence[File]],
    device_type: str,
    given: Mapping[str, str],
    site_format: int,
) -> dict[str, _NewDevice]:
    """Find each device's settings, or raise `SiteError` with the fault of every bad dump."""
    family, log = family_of(device_type), Log()
    settings, origin = _given(family, given, log)
    devices = {}
    for name, dumps in by_device.items():
        copying, beside = _Copying(), {}
        try:
            draft = family.draft(
                dumps, settings, Scope(name, origin, log, copying, (), site_format)
            )
        except InputError as error:
            log.add(error.diagnostic())
            continue
        stated = {"type": device_type, **plain(settings.merged_over(draft.settings))}
        for key, value in list(stated.items()):
            if isinstance(value, str) and value in copying.copies:
                stated[key] = f"{name}.{key}{Path(value).suffix}"
                beside[stated[key]] = copying.copies[value].data
        devices[name] = _NewDevice(dumps, draft, stated, beside)
    if len(devices) < len(by_device):
        raise SiteError(log)
    return devices


def _without_holes(dumps: Sequence[File], filler: str, family: AnyFamily) -> list[File]:
    if not isinstance(family, ImageFamily):
        message = (
            f"'{_HOLES}' does not apply to a {family.title}: data missing from its dump is not "
            "erased"
        )
        raise InputError(BAD_VALUE, message, f"remove --set {_HOLES}")
    if filler.upper() not in ("FF", "0XFF", "FFH"):
        message = f"holes cannot be {quoted(filler)}: a programmer omits only erased bytes"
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
    family: AnyFamily
    devices: dict[str, _NewDevice]
    existing: ExistingSite | None
    templates: dict[str, Settings]
    """What each of the existing site's templates would give a new device."""

    def proved(self) -> Imported:
        """Allow the rules that the dumps break, and check that each dump builds back."""
        site, broken = self._allowing_what_it_breaks()
        remaining = [finding for finding in site.diagnostics if finding.severity != "note"]
        # In an existing site, a new radio may fail an `expect` entry until it is listed there.
        if not self.existing and any(finding.severity == "error" for finding in remaining):
            raise SiteError(remaining)
        for name, device in self.devices.items():
            _check_builds_back(site.devices[name], device.dumps)
        findings = {name: device.draft.findings for name, device in self.devices.items()}
        return Imported(self._files(), findings, broken, remaining)

    def _files(self) -> dict[str, bytes]:
        stated = {name: device.stated for name, device in self.devices.items()}
        templates, devices = share(stated, self.family.settings.own_keys, self.templates)
        dumps = (dump for device in self.devices.values() for dump in device.dumps)
        sources = listed((printable(Path(dump.name).name) for dump in dumps), most=4)
        heading = f"Imported from {sources}."
        blocks = {"templates": self._block("templates", templates)} if templates else {}
        blocks["devices"] = self._block("devices", devices, heading if self.existing else "")
        beside = {
            name: data for device in self.devices.values() for name, data in device.beside.items()
        }
        if self.existing:
            return self.existing.with_entries(blocks, f"{devices[0].name}.yaml") | beside
        start = to_yaml({"format": SITE_FORMAT}, {("format",): heading})
        return {SITE_FILE: (start + "".join(blocks.values())).encode(), **beside}

    def _block(self, key: str, parts: list[Part], heading: str = "") -> str:
        """Write the templates or the devices, with each comment next to its setting."""
        places = {"type": -1, "extends": -1, "raw": 1, "allow": 2}
        tree: dict[str, Any] = {}
        comments: dict[KeyPath, str] = {(key, parts[0].name): heading}
        for part in parts:
            written = sorted(part.written().items(), key=lambda pair: places.get(pair[0], 0))
            tree[part.name] = dict(written)
            own = self.devices[part.devices[0]].draft.comments | {("allow",): _ABOUT_ALLOW}
            comments |= {(key, part.name, *path): comment for path, comment in own.items()}
        return to_yaml({key: tree}, comments)

    def _compiled(self) -> Site:
        """Compile the site as it would be written. Errors on the air do not stop that."""
        files, existing = self._files(), self.existing
        if existing:
            return compile_site(
                str(existing.file), existing.files(files), Environment(), lenient=True
            )
        return compile_site(SITE_FILE, MemoryFiles(files), Environment(), lenient=True)

    def _allowing_what_it_breaks(self) -> tuple[Site, list[Diagnostic]]:
        """Allow each finding of the dumps, and no more than that."""
        given = {name: device.stated.get("allow", []) for name, device in self.devices.items()}
        site, broken = self._allowing_whole_rules()
        if not broken:
            return site, broken
        for name, device in self.devices.items():
            if device.stated.get("allow", []) != given[name]:
                excused = site.devices[name].scope.excused
                findings = dict.fromkeys((excuse.rule, excuse.finding) for excuse in excused)
                device.stated["allow"] = given[name] + [
                    {"rule": rule, "finding": finding, "reason": "as imported"}
                    for rule, finding in findings
                    if rule not in given[name]
                ]
        return self._compiled(), broken

    def _allowing_whole_rules(self) -> tuple[Site, list[Diagnostic]]:
        """Allow each broken rule. An error can hide other findings, so this takes several
        rounds."""
        broken: list[Diagnostic] = []
        while True:
            try:
                site = self._compiled()
                diagnostics = site.diagnostics
            except SiteError as error:
                site, diagnostics = None, list(error.diagnostics)
            found = [finding for finding in diagnostics if finding.severity != "note"]
            if not (allowed := self._allow(found)):
                if site is None:
                    raise SiteError(found)
                return site, broken
            broken += allowed

    def _allow(self, found: list[Diagnostic]) -> list[Diagnostic]:
        """Add the findings' rules to the new devices' `allow`. Return the newly allowed
        findings."""
        rules = {name for name, rule in rules_for(self.family).items() if rule.allowable}
        if self.existing or len(self.devices) > 1:
            rules.remove(UNHEARD_LINE.name)  # the device that it calls may be imported next
        before = {name: device.stated.get("allow", []) for name, device in self.devices.items()}
        allowed = []
        for finding in (finding for finding in found if finding.rule in rules):
            names = [
                name for name in finding.devices if finding.rule not in before.get(name, rules)
            ]
            for name in names:
                stated = self.devices[name].stated
                if finding.rule not in stated.get("allow", []):
                    stated["allow"] = [*stated.get("allow", []), finding.rule]
            allowed += [finding] if names else []
        return allowed


def _wrong_places(device: AnyDevice, dumps: Sequence[File]) -> list[str]:
    family = device.family
    built = family.pieces(device)
    wanted = family.pieces(device.reloaded(family.load(dumps, device)))
    return [place for place in built | wanted if built.get(place) != wanted.get(place)]


def _check_builds_back(device: AnyDevice, dumps: Sequence[File]) -> None:
    if wrong := _wrong_places(device, dumps):
        message = f"the site would not build back to the dump at {listed(wrong, most=6)}"
        help = (
            "remove any --set that contradicts the dump; if there is none, this is a bug in "
            "promsmith"
        )
        raise InputError(ROUND_TRIP, message, help, whole_file(dumps[0].name))
