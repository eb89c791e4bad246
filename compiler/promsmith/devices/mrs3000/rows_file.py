"""`.rows` files: a line for each row or call, as an operator keys it in or reads it off."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from promsmith.devices.mrs3000.calls import RawCall, Record
from promsmith.devices.mrs3000.packing import Contents
from promsmith.devices.mrs3000.rows import existing, name_of
from promsmith.diagnostics import InputError, Location, whole_file
from promsmith.memory.hex_reader import BAD_DUMP
from promsmith.source.encodings import source_file
from promsmith.source.files import File

_ROW = re.compile(r"([0-9]) ([0-9]{1,3}) ([0-9]{1,3}) ([0-9A-F]{1,2})H?")
_LABELS = re.compile(r"\b(?:AREA|TAB|ROW|DATA?) ?:?")
_HELP = "a line is AREA TAB ROW DATA, as in '2 05 17 7A', or 4 FUNCTION ADDRESS FIELD"


def write_rows(title: str, rows: Mapping[int, int], calls: Iterable[Record] = ()) -> bytes:
    lines = [f"# {title}"]
    if rows:
        lines += [
            "# AREA TAB ROW DATA",
            *(f"{name_of(row)} {rows[row]:02X}" for row in sorted(rows)),
        ]
    if records := sorted(map(str, calls)):
        lines += ["# 4 FUNCTION ADDRESS FIELD", *records]
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def read_rows(file: File) -> Contents:
    """A line may come twice, but not with two values. Raises `InputError`."""
    source = source_file(*file)
    rows: dict[int, int] = {}
    calls: dict[str, Record] = {}
    for number, line in enumerate(source.lines, 1):
        text = " ".join(line.partition("#")[0].upper().replace(",", " ").replace(";", " ").split())
        try:
            if text.startswith("4 "):
                _add_call(Record(*RawCall().parse(text[2:]).split()), calls)  # type: ignore[arg-type]
            elif text:
                _add_row(" ".join(_LABELS.sub(" ", text).split()), rows)
        except InputError as error:
            error.at = Location(source, number, 1, len(line))
            raise
    if not rows and not calls:
        raise InputError(BAD_DUMP, "this file holds no rows", _HELP, whole_file(file.name))
    return Contents(rows, list(calls.values()) or None)


def _add_row(text: str, rows: dict[int, int]) -> None:
    match = _ROW.fullmatch(text)
    if not match:
        raise InputError(BAD_DUMP, "this line is not a row", _HELP)
    row, data = existing(int(match[1]), int(match[2]), int(match[3])), int(match[4], 16)
    if rows.setdefault(row.address, data) != data:
        message = f"row {row} stands earlier with other data"
        raise InputError(BAD_DUMP, message, "read it off again; each unit takes a file of its own")


def _add_call(record: Record, calls: dict[str, Record]) -> None:
    first = next(iter(calls.values()), record)
    if len(first.address) != len(record.address):
        message = f"this address is not as long as the first one, {first.address}"
        raise InputError(BAD_DUMP, message, "write every digit, leading zeros too")
    if calls.setdefault(record.key, record) != record:
        message = f"{record.key} stands earlier with another field"
        raise InputError(BAD_DUMP, message, "read it off again")
