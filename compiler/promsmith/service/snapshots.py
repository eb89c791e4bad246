"""One device as text, from which it can be compiled again without the site's files."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from promsmith.diagnostics import Location, Log
from promsmith.kit.family import AnyDevice
from promsmith.service.sealed import checksum, damaged, parsed
from promsmith.service.settings import NO_SECRETS, Settings, file_bytes, given_settings, settings_of
from promsmith.site.device import compile_device
from promsmith.source.files import File, MemoryFiles
from promsmith.source.nodes import Items, Table, Text
from promsmith.source.nulls import NullRemover
from promsmith.source.yaml_writer import to_yaml


@dataclass(frozen=True)
class SharedText:
    """The settings that similar radios have in common."""

    name: str
    """Ends with the text's checksum, so that two texts never have the same name."""
    text: str


@dataclass(frozen=True)
class Snapshot:
    text: str
    shared: SharedText | None = None


UNKNOWN = Snapshot("holds: unknown\n")
"""For a device that is in service, but holds something that the record cannot describe."""


def snapshots_of(devices: Iterable[AnyDevice]) -> dict[str, Snapshot]:
    found = {}
    shared_texts: dict[Hashable, SharedText] = {}
    for device in devices:
        own_keys = device.family.settings.own_keys
        if not own_keys:
            found[device.name] = Snapshot(snapshot_text(device, settings_of(device)))
            continue
        source = given_settings(device)
        assert source.settings
        content = source.origin.content or device.name
        if content not in shared_texts:
            shared_texts[content] = _shared_text(device)
        values = {key: getattr(source.settings, key) for key in own_keys}
        own = {key: value for key, value in values.items() if value not in (None, "")}
        text = to_yaml({"shared": shared_texts[content].name, "settings": own})
        found[device.name] = Snapshot(text, shared_texts[content])
    return found


def _shared_text(device: AnyDevice) -> SharedText:
    settings = settings_of(device)
    for key in device.family.settings.own_keys:
        settings.given.pop(key, None)
    text = snapshot_text(device, settings)
    return SharedText(f"{device.type}-{checksum(text)}", text)


def snapshot_text(device: AnyDevice, settings: Settings) -> str:
    tree = {"site_format": device.scope.site_format, "type": device.type}
    files = {"files": settings.files} if settings.files else {}
    return to_yaml(tree | {"settings": settings.given} | files)


class Rebuilder:
    """Compiles snapshots. Each shared text is read once, so similar radios share their work."""

    def __init__(self) -> None:
        self._read_shared = cache(_Parts)

    def device(self, name: str, snapshot: Snapshot, file: Path) -> AnyDevice:
        """Return the device, or raise `InputError` at `file`."""
        try:
            parts = own = _Parts(str(file), snapshot.text)
            if snapshot.shared:
                parts = self._read_shared(snapshot.shared.name, snapshot.shared.text)
            site_format = int(str(parts.tree.find("site_format")))
        except (ValueError, KeyError, TypeError):
            raise damaged(str(file), "it does not describe a device") from None
        at, log = own.tree.at, Log()
        written = Table(at, (parts.settings | own.settings).items())
        written.idle_nulls = parts.settings.idle_nulls
        written.add(Text("type", parts.tree.at), parts.tree.find("type") or Text("", at), log)
        allowed: set[str] = set()
        while not (
            device := compile_device(Text(name, at), written, parts, NO_SECRETS, log, site_format)
        ):
            errors = [found for found in log if found.severity == "error"]
            # The device is in service, even if it breaks a rule that is newer than the record.
            broken = {error.rule for error in errors} - allowed
            if not broken:
                why = "".join(f": {error.message}" for error in errors[:1])
                raise damaged(str(file), f"{name} cannot be compiled from it{why}")
            allowed |= broken
            written, log = _allowing(written, broken), Log()
        return device


def _allowing(written: Table, rules: set[str]) -> Table:
    at, earlier = written.at, written.find("allow")
    entries = [
        *(earlier if isinstance(earlier, Items) else ()),
        *(Text(rule, at) for rule in rules),
    ]
    table = written.without("allow")
    table.add(Text("allow", at), Items(at, entries), Log())
    return table


class _Parts(MemoryFiles):
    """A text of the record, and the files that it holds."""

    def __init__(self, name: str, text: str) -> None:
        self.tree = parsed(name, text)
        settings, files = self.tree.find("settings"), self.tree.find("files") or Table(self.tree.at)
        if not (isinstance(settings, Table) and isinstance(files, Table)):
            raise TypeError(name)
        cleaned, _ = NullRemover().remove(settings)
        assert isinstance(cleaned, Table)
        self.settings = cleaned
        super().__init__({key: file_bytes(contents) for key, contents in files.items()})

    def beside(self, written: str, at: Location) -> File:
        return File(written, self.read(written))
