"""The site that `import --add` puts devices into."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from promsmith.diagnostics import BAD_FILE, InputError, Log, SiteError, whole_file
from promsmith.families.registry import FILE_KEYS, family_of
from promsmith.kit.family import AnyDevice
from promsmith.prose import listed, quoted
from promsmith.site.device import compile_device
from promsmith.site.importing.templates import Settings
from promsmith.source.document import read_site
from promsmith.source.files import DiskFiles, Files, read_file
from promsmith.source.formats import stated_format
from promsmith.source.nodes import REPEATED_KEY, Table, Text
from promsmith.source.nulls import NullRemover
from promsmith.source.scalars import spell
from promsmith.source.secrets import Environment
from promsmith.source.templates import Templates
from promsmith.source.validation import Origin, validate
from promsmith.source.yaml_editor import YamlEditor
from promsmith.source.yaml_writer import plain

_INHERITED_AS_THEY_ARE = ("allow", "comment")


class _Overlay(DiskFiles):
    """The files on the disk, except that files about to be written replace the old ones."""

    def __init__(self, site_file: Path, pending: Mapping[str, bytes]) -> None:
        super().__init__(site_file)
        self._pending = {
            os.path.normpath(site_file.parent / name): data for name, data in pending.items()
        }

    def read(self, name: str) -> bytes:
        pending = self._pending.get(os.path.normpath(name))
        return super().read(name) if pending is None else pending


class ExistingSite:
    def __init__(self, file: Path) -> None:
        """Read the site, or raise `InputError` or `SiteError`."""
        if not file.exists():
            help = "check --out, or remove --add to start a new site"
            raise InputError(BAD_FILE, "there is no site to add to", help, whole_file(str(file)))
        self.file, self._data = file, read_file(file, is_input=False).data
        log, nulls = Log(), NullRemover()
        tree = read_site(str(file), self.files({file.name: self._data}), log, nulls, FILE_KEYS)
        self.format = int(stated_format(tree))
        self._devices, self._written_templates = (
            tree.get_as(key, Table, f"a mapping of {key} by name", log) or Table(tree.at)
            for key in ("devices", "templates")
        )
        self._templates = Templates(self._written_templates, log, nulls)
        for device in self._devices.values():
            self._templates.apply(device)  # so that a new template cannot hide a missing one
        if log.errors:
            raise SiteError(log)

    def files(self, pending: Mapping[str, bytes]) -> Files:
        return _Overlay(self.file, pending)

    def refuse_taken(self, names: list[str]) -> None:
        if taken := [key for key in map(self._devices.key, names) if key]:
            message = f"the site already has {listed(map(quoted, taken), most=6)}"
            help = (
                "give only the new dumps, or choose another --name; to compare a dump with the "
                "site, use 'promsmith diff' with --device and --dump"
            )
            raise InputError(REPEATED_KEY, message, help, taken[0].at)
        # An `expect` entry that names the template would then mean only the new device.
        if taken := [key for key in map(self._written_templates.key, names) if key]:
            message = f"the site already has a template named {quoted(taken[0])}"
            help = "rename the dump, or choose another --name"
            raise InputError(REPEATED_KEY, message, help, taken[0].at)

    def templates(self, device_type: str) -> dict[str, Settings]:
        """Return the settings that each template gives this device type. Other types give none."""
        return {str(name): self._given_by(name, device_type) for name in self._written_templates}

    def trials(self, device_type: str, own: Settings) -> Iterator[tuple[str, AnyDevice]]:
        """Compile a device with only its `own` settings over each template of its type."""
        files = self.files({self.file.name: self._data})
        for name in self._written_templates:
            table = self._extending(name, device_type, own)
            device = table and compile_device(name, table, files, Environment(), Log(), self.format)
            if device:
                yield str(name), device

    def _extending(self, name: Text, device_type: str, own: Settings) -> Table | None:
        table = Table(name.at, [(Text("extends", name.at), name)])
        for key, value in own.items():
            table.add(Text(key, name.at), Text(spell(value), name.at), Log())
        merged = self._templates.apply(table)
        return merged if merged and str(merged.find("type")).lower() == device_type else None

    def _given_by(self, name: Text, device_type: str) -> Settings:
        if (table := self._extending(name, device_type, {})) is None:
            return {}
        log, origin = Log(), Origin(table.without("type", *_INHERITED_AS_THEY_ARE), name.at)
        settings = validate(family_of(device_type).settings, origin, log, Environment()).settings
        return {} if settings is None or log.errors else {"type": device_type, **plain(settings)}

    def with_entries(self, entries: Mapping[str, str], own_file: str) -> dict[str, bytes]:
        """Return the files to write, given the YAML of the new `templates` and `devices`.

        They go into `own_file` if the site has its devices in a table or between braces.
        """
        editor = YamlEditor(self.file.name, self._data)
        if all(map(editor.can_add_under, entries)):
            return {self.file.name: editor.with_lines_under(entries)}
        added = "".join(entries.values()).encode()
        if editor.can_add_under("include"):
            include = {"include": f"include:\n  - {own_file}\n"}
            return {self.file.name: editor.with_lines_under(include), own_file: added}
        message = f"no line can be added under {listed(map(quoted, entries), 'or')}, or 'include'"
        help = "write 'include' as a list with one '- FILE' on each line, and run this again"
        raise InputError(BAD_FILE, message, help, whole_file(str(self.file)))
