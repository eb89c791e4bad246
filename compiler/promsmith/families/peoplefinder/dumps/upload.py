"""What an upload sends, and what the terminal contains afterwards."""

from dataclasses import fields, replace

from promsmith.diagnostics import BAD_VALUE, InputError, KeyPath, Location
from promsmith.families.peoplefinder.dumps.capture import read_database
from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.settings.columns import FIELD_TEXT
from promsmith.families.peoplefinder.settings.records import READ_ONLY, SETUP, Dialect, Record
from promsmith.families.peoplefinder.settings.setup import Serial
from promsmith.families.peoplefinder.settings.terminal import Database
from promsmith.kit.family import Device
from promsmith.kit.paging.serial_port import END, START, Port
from promsmith.kit.paging.terminal import Listing, Terminal, UploadLine
from promsmith.source.files import File
from promsmith.source.nodes import Table, follow
from promsmith.source.secrets import Secret

Compiled = Device[Database, Records]

_COMMANDS = ("KEY", "ERASEDATABASE", "ERASEGROUPS")
_TABLES = {"pagers": False, "groups": True}
"""The keys that may name a table file, and whether its records are those of groups."""
_POWER_WORD = 13
"""The index of RADIO's read-only field."""


class Uploading(Terminal[Database, Records]):
    """The part of the family that serves the serial port."""

    dialect: Dialect

    def listings(self, device: Compiled) -> list[Listing]:
        listings = []
        for number, pager in device.decoded.pagers.items():
            codes = tuple(str(code) for code in (pager.capcode, *pager.tones) if code)
            listings.append(
                Listing(number, pager.name, pager.function, pager.active, pager.format or "", codes)
            )
        for group in device.decoded.groups.values():
            function, members = group.function or "", tuple(group.members)
            listings.append(
                Listing(group.pager, group.name, function, group.active, members=members)
            )
        return listings

    def password(self, device: Compiled) -> Secret | None:
        return device.decoded.password

    def upload_lines(self, device: Compiled, password: str) -> list[UploadLine]:
        lines = [
            UploadLine(
                str(record), record.path, record.name in SETUP, is_action=record.name == "KEY"
            )
            for record in device.memory
        ]
        if password:
            if not all(character in FIELD_TEXT.alphabet for character in password):
                raise InputError(
                    BAD_VALUE,
                    "the password cannot be sent",
                    "use only ASCII characters, and no commas",
                )
            lines.insert(0, UploadLine(f"PASSWORD,{password},", ("password",), secret=True))
        return [UploadLine(START), *lines, UploadLine(END)]

    def after_upload(self, before: Records, upload: Records | None, with_password: bool) -> Records:
        held = {record.key: record for record in before if record.name not in _COMMANDS}
        for record in upload or ():
            if record.name.startswith("ERASE"):
                held = {
                    key: stored
                    for key, stored in held.items()
                    if not stored.is_erased_by(record.name)
                }
            elif _is_stored(record, with_password):
                held[record.key] = _updated(held.get(record.key), record)
        return sorted(held.values(), key=lambda record: record.rank)

    def with_leftovers(self, old: Compiled, new: Compiled) -> Compiled:
        sent = {record.key for record in new.memory}
        held = self.after_upload(old.memory, new.memory, with_password=True)
        left = [
            record for record in held if record.key not in sent and record.name not in READ_ONLY
        ]
        if not left:
            return new
        # Only the old site has the names of the pagers and groups that stay.
        was, now = old.decoded, new.decoded
        named = now.replace(pagers=was.pagers | now.pagers, groups=was.groups | now.groups)
        memory = sorted([*new.memory, *left], key=lambda record: record.rank)
        return replace(new, decoded=named).reloaded(memory)

    def unmet(
        self, before: Records, upload: Records | None, with_password: bool, found: Records
    ) -> list[str]:
        wanted, held = (
            {record.key: record for record in side if record.name not in READ_ONLY}
            for side in (self.after_upload(before, upload, with_password), found)
        )
        # The manual does not say whether ERASEGROUPS also erases the groups' PAGER records.
        erases_groups = any(record.name == "ERASEGROUPS" for record in upload or ())
        may_stay = [
            record
            for record in before
            if erases_groups and record.name == "PAGER" and record.is_of_group
        ]
        faults = []
        for key in wanted | held:
            if key not in held:
                faults.append(f"{key} is missing")
            elif key not in wanted:
                if held[key] not in may_stay:
                    faults.append(f"{key} should have been erased")
            elif not _agrees(held[key], wanted[key]):
                faults.append(f"found '{held[key]}' instead of '{wanted[key]}'")
        return faults

    def read_dump(self, dump: File) -> Records:
        return read_database(dump).records

    def read_for_repair(
        self, dump: File, upload: Records, with_password: bool
    ) -> tuple[Records, list[InputError]]:
        erasers = [record.name for record in upload if record.name.startswith("ERASE")]
        replaced = {record.key for record in upload if _is_stored(record, with_password)}
        faults = []

        def is_fixed_by_upload(stub: Record, fault: InputError) -> bool:
            faults.append(fault)
            return stub.key in replaced or any(map(stub.is_erased_by, erasers))

        return read_database(dump, is_fixed_by_upload).records, faults

    def restoring(self, backup: Records) -> Records:
        records = [record for record in backup if not record.name.startswith("ERASE")]
        return sorted([Record("ERASEDATABASE"), *records], key=lambda record: record.rank)

    def emptied_by(self, device: Compiled, before: Records) -> tuple[str, Location] | None:
        kept = {record.key for record in self.after_upload(before, device.memory, False)}
        lost = {
            record.is_of_group
            for record in before
            if record.key not in kept and record.name not in _COMMANDS
        }
        for key, is_of_group in _TABLES.items():
            node, _, depth = follow(device.scope.origin.tree, (key,))
            if depth and isinstance(node, Table) and node.empty_file and is_of_group in lost:
                return key, node.empty_file
        return None

    def remarks(self, device: Compiled, before: Records) -> list[str]:
        stored = {record.key: record for record in before}
        found = []
        version = stored.get("VERSION")
        if version and len(version.fields) != self.dialect.lengths["VERSION"]:
            found.append(
                f"the terminal's VERSION record is not that of a {self.dialect.title}; check 'type'"
            )
        sign = stored["ID"].field(1).strip() if "ID" in stored else ""
        wanted = device.decoded.call_sign
        keyed = ["the call sign"] if wanted is not None and wanted.strip() != sign else []
        if device.decoded.alarms:
            keyed.append("the alarms")
        if keyed:
            what = " or ".join(keyed)
            found.append(f"an upload cannot set {what}; {device.name}.prt has the keypad steps")
        return found

    def port(self, device: Compiled, number: int) -> Port:
        serial = device.decoded.serial.get(number, Serial.from_values())
        return Port(**{field.name: getattr(serial, field.name) for field in fields(Port)})

    def protocol_setting(self, number: int) -> KeyPath:
        return ("serial", number, "protocol")


def _is_stored(record: Record, with_password: bool) -> bool:
    """Tell whether the terminal keeps a record that it is sent."""
    return record.name not in (*_COMMANDS, *READ_ONLY) and (
        with_password or record.name not in SETUP
    )


def _updated(old: Record | None, new: Record) -> Record:
    """Update a stored record. Keep the power word and any fields that the upload lacks."""
    if old is None or new.name not in ("MODE", "RADIO", "SERIAL"):
        return new
    fields = [*new.fields, *old.fields[len(new.fields) :]]
    if new.name == "RADIO":
        fields[_POWER_WORD : _POWER_WORD + 1] = old.fields[_POWER_WORD : _POWER_WORD + 1]
    return replace(new, fields=tuple(fields))


def _agrees(held: Record, wanted: Record) -> bool:
    """Compare records. Ignore padding, and ignore extra fields except in a GROUP record."""
    if wanted.name == "GROUP":
        return held.fields == wanted.fields
    return all(
        held.field(index + 1).strip() == field.strip()
        for index, field in enumerate(wanted.fields)
        if (wanted.name, index) != ("RADIO", _POWER_WORD)
    )
