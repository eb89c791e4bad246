"""Site files to compiled, decoded and verified devices."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeVar

from promsmith import limits, sharing
from promsmith.diagnostics import (
    MISSING_KEY,
    UNDEFINED,
    Diagnostic,
    InputError,
    Log,
    Rule,
    SiteError,
    diagnose,
    whole_file,
)
from promsmith.families.registry import FILE_KEYS, TYPES
from promsmith.kit.family import AnyDevice
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.site.checks.allowing import report_idle_entries
from promsmith.site.checks.lost_calls import link_lost_calls
from promsmith.site.checks.verification import Coverage, verify
from promsmith.site.device import compile_device
from promsmith.site.settings import STRUCTURE, SiteSettings
from promsmith.source.document import read_site
from promsmith.source.files import DiskFiles, Files, site_file_of
from promsmith.source.formats import EARLIER_FORMAT, SITE_FORMAT, stated_format
from promsmith.source.nodes import Null, Table, Text, refuse_unknown_keys
from promsmith.source.nulls import NullRemover
from promsmith.source.secrets import Environment
from promsmith.source.sections import declarations
from promsmith.source.templates import TemplateMembers, Templates
from promsmith.source.validation import Origin, Validated, validate

BAD_NAME = Rule("bad-name", "A device's name is not safe as a file name.", allowable=False)

SAFE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_RESERVED = re.compile(r"site|con|prn|aux|nul|com[0-9]|lpt[0-9]", re.IGNORECASE)

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, items: Iterable[T], total: int, doing: str, /) -> Iterable[T]: ...


def silently(items: Iterable[T], total: int, doing: str, /) -> Iterable[T]:
    return items


@dataclass
class Site:
    """A site whose devices all compile. It can have errors on the air only if loaded `lenient`."""

    file: str
    name: str
    devices: dict[str, AnyDevice]
    templates: Table
    """The templates as written, so that `explain` can tell where a setting comes from."""
    coverage: Coverage
    diagnostics: list[Diagnostic]
    settings: SiteSettings
    origin: Origin
    """Where `settings` are written."""

    def device(self, name: str) -> AnyDevice:
        """Return the device of that name, or raise `InputError`."""
        if name not in self.devices:
            message = f"there is no device {quoted(name)}"
            raise InputError(
                UNDEFINED, message, did_you_mean(name, self.devices), whole_file(self.file)
            )
        return self.devices[name]

    def diagnostics_of(self, *names: str) -> list[Diagnostic]:
        """Return the diagnostics of these devices, and those of the whole site."""
        wanted = set(names)
        return [
            diagnostic
            for diagnostic in self.diagnostics
            if not diagnostic.devices or wanted.intersection(diagnostic.devices)
        ]


def load_site(
    path: Path, environment: Environment, progress: Progress = silently, lenient: bool = False
) -> Site:
    """Compile a YAML file, or a folder that contains `site.yaml`, or raise `SiteError`."""
    file = site_file_of(path)
    return compile_site(str(file), DiskFiles(file), environment, progress, lenient)


def compile_site(
    file: str,
    files: Files,
    environment: Environment,
    progress: Progress = silently,
    lenient: bool = False,
) -> Site:
    """Compile a site, or raise `SiteError`. If `lenient`, errors on the air are accepted."""
    written = read_written(file, files, environment)
    log, devices = written.log, written.compile_devices(progress)
    compiled = not log.errors
    site = written.verified(devices, whole=compiled)
    if log.errors and not (lenient and compiled):
        raise SiteError(log)
    return site


@dataclass
class WrittenSite:
    """A site as it is read, before any device is compiled. Faults are collected in `log`."""

    file: str
    files: Files
    environment: Environment
    log: Log
    nulls: NullRemover
    tree: Table
    top: Validated[SiteSettings]
    templates: Table
    devices: dict[Text, Table | None]
    """Each device with the settings that it inherits, or None after a fault."""

    def compile(self, name: Text, table: Table) -> AnyDevice | None:
        site_format = int(stated_format(self.tree))
        return compile_device(name, table, self.files, self.environment, self.log, site_format)

    def compile_devices(self, progress: Progress) -> dict[str, AnyDevice]:
        """Return the devices that compile."""
        devices = {}
        for name, table in progress(self.devices.items(), len(self.devices), "compiling"):
            if table is not None and (device := self.compile(name, table)):
                devices[str(name)] = device
        self.nulls.report_idle(self.log)  # last, because a null may remove something from a dump
        _note_upgrade(devices.values(), stated_format(self.tree), self.log)
        return devices

    def verified(self, devices: dict[str, AnyDevice], whole: bool) -> Site:
        """Run the air model. Calls are judged only if these devices count as the `whole` site."""
        log, origin = self.log, self.top.origin
        settings = self.top.settings or SiteSettings.from_values()
        coverage = verify(devices, settings, origin, log, whole, TemplateMembers(self.tree))
        link_lost_calls(log, coverage.deliveries, devices)
        if not log.errors:  # an error may have hidden the finding that an entry is for
            report_idle_entries((device.scope for device in devices.values()), log)
        return Site(
            self.file, settings.name, devices, self.templates, coverage, list(log), settings, origin
        )


def read_written(file: str, files: Files, environment: Environment) -> WrittenSite:
    """Read a site's files, or raise `SiteError` where nothing more can be read."""
    sharing.forget()
    log, nulls = Log(), NullRemover()
    try:
        tree = read_site(file, files, log, nulls, FILE_KEYS)
        refuse_unknown_keys(tree, [*STRUCTURE, *declarations(SiteSettings)], log)
        stated = (pair for pair in tree.items() if pair[0] in declarations(SiteSettings))
        top = Table(tree.at, (pair for pair in stated if not isinstance(pair[1], Null)))
        validated = validate(SiteSettings, Origin(top, tree.at), log, environment)
        templates = _mapping(tree, "templates", log)
        devices = _written_devices(tree, Templates(templates, log, nulls), log)
    except InputError as error:
        log.add(error.diagnostic(whole_file(file)))
        raise SiteError(log) from None
    return WrittenSite(file, files, environment, log, nulls, tree, validated, templates, devices)


def _note_upgrade(devices: Iterable[AnyDevice], site_format: Text, log: Log) -> None:
    """Say once for the whole site what the latest format would change."""
    changed = [device for device in devices if device.scope.upgrades]
    changes = dict.fromkeys(change for device in changed for change in device.scope.upgrades)
    message = f"format {SITE_FORMAT} would {listed(changes)}"
    help = (
        f"write 'format: {SITE_FORMAT}' and review the change with 'promsmith diff', unless the "
        "site is "
        "the exact copy of devices that work"
    )
    note = diagnose(EARLIER_FORMAT, site_format.at, message, help)
    for device in changed:
        log.add(note, device.name)


def _written_devices(tree: Table, templates: Templates, log: Log) -> dict[Text, Table | None]:
    """Return each device with the settings that it inherits, or with None after a fault."""
    devices = _mapping(tree, "devices", log)
    limits.DEVICES.enforce(len(devices), devices.at)
    if not devices and not log.errors:
        help = f"add them under 'devices'; the types are {', '.join(TYPES)}"
        log.report(MISSING_KEY, devices.at, "this site has no devices", help)
    for name in devices:
        if fault := name_fault(name):
            log.add(fault.diagnostic(name.at))
    return {name: templates.apply(node) for name, node in devices.items()}


def _mapping(tree: Table, key: str, log: Log) -> Table:
    found = tree.get_as(key, Table, f"a mapping of {key} by name", log)
    return Table(tree.at) if found is None else found


def name_fault(name: str) -> InputError | None:
    if not SAFE_NAME.fullmatch(name):
        help = "use up to 64 letters, digits, - and _, starting with a letter or digit"
        return InputError(BAD_NAME, f"{quoted(name)} is not safe as a file name", help)
    if _RESERVED.fullmatch(name):
        owner = "the site's own report" if name.lower() == "site" else "Windows"
        return InputError(
            BAD_NAME, f"the file name {quoted(name)} is taken by {owner}", "rename the device"
        )
    return None
