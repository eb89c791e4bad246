"""What an upload sends, and what the unit holds afterwards."""

from __future__ import annotations

from promsmith.devices.family import Device
from promsmith.devices.peoplefinder import columns, records
from promsmith.devices.peoplefinder.database import Records
from promsmith.devices.peoplefinder.pagers import IS_GROUP
from promsmith.devices.peoplefinder.records import READ_ONLY, SETUP
from promsmith.devices.peoplefinder.settings import Database
from promsmith.devices.peoplefinder.setup import Serial
from promsmith.devices.terminal import Line, Port, Terminal
from promsmith.diagnostics import InputError
from promsmith.memory.hex_reader import BAD_DUMP
from promsmith.source.secrets import Secret

Compiled = Device[Database, Records]

_COMMANDS = ("KEY", "ERASEDATABASE", "ERASEGROUPS")


class Uploading(Terminal[Database, Records]):
    """The part of the family that serves the serial port."""

    def password(self, device: Compiled) -> Secret | None:
        return device.held.password

    def upload_lines(self, device: Compiled, password: str) -> list[Line]:
        lines = [Line(str(it), it.path, it.name in SETUP) for it in device.memory]
        if password:
            if not all(character in columns.FIELD_TEXT.alphabet for character in password):
                raise InputError(
                    BAD_DUMP, "the password cannot be sent", "it is ASCII without commas"
                )
            lines.insert(0, Line(f"PASSWORD,{password},", ("password",), secret=True))
        return [Line(records.START), *lines, Line(records.END)]

    def after_upload(self, before: Records, upload: Records | None, with_password: bool) -> Records:
        held = {it.key: it for it in before if it.name not in _COMMANDS}
        for record in upload or ():
            if record.name.startswith("ERASE"):
                everything = record.name == "ERASEDATABASE"
                held = {key: it for key, it in held.items() if not _is_erased(it, everything)}
            elif record.name not in (*_COMMANDS, *READ_ONLY) and (
                with_password or record.name not in SETUP
            ):
                held[record.key] = _updated(held.get(record.key), record)
        return sorted(held.values(), key=lambda record: record.rank)

    def port(self, device: Compiled, number: int) -> Port:
        serial = device.held.serial.get(number, Serial.of())
        return Port(**{name: getattr(serial, name) for name in Port._fields})


def _is_erased(record: records.Record, everything: bool) -> bool:
    of_group = record.name == "GROUP" or (record.name == "PAGER" and record.field(IS_GROUP) == "Y")
    return of_group or (everything and record.name == "PAGER")


def _updated(old: records.Record | None, new: records.Record) -> records.Record:
    """Fields that the unit's firmware has and the upload lacks stay, as does the power word."""
    if old is None or new.name not in ("MODE", "RADIO", "SERIAL"):
        return new
    written = new.fields[: records.PEOPLE_FINDER.lengths["RADIO"]]
    return new._replace(fields=written + old.fields[len(written) :])
