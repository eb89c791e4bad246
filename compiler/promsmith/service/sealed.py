"""The files of a record. Each starts with its format, and ends with a checksum of its text."""

import hashlib
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from promsmith.diagnostics import InputError, Log, Rule, SourceFile, whole_file
from promsmith.site.output.folder import unwritable
from promsmith.source.formats import LATER_FORMAT
from promsmith.source.nodes import Table
from promsmith.source.yaml_reader import Budget, read_yaml

RECORD_FORMAT = 1
DAMAGED_RECORD = Rule(
    "damaged-record", "A file in the record of what is in service is damaged.", allowable=False
)

_FORMAT = re.compile(r"format: ([0-9]{1,9})\n")
_SEALED = re.compile(rf"format: {RECORD_FORMAT}\n(.*\n)checksum: (\w+)\n*", re.DOTALL)
_CONFLICT = re.compile(r"^<{7}", re.MULTILINE)


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def sealed(text: str) -> bytes:
    return f"format: {RECORD_FORMAT}\n{text}checksum: {checksum(text)}\n".encode()


def unsealed(name: str, data: bytes) -> str:
    """Return the text between a file's format and its checksum, or raise `InputError`."""
    # Git for Windows changes the line ends.
    text = data.decode("utf-8-sig", errors="replace").replace("\r\n", "\n")
    if (header := _FORMAT.match(text)) and int(header[1]) > RECORD_FORMAT:
        message = (
            f"this record is in format {header[1]}, and this promsmith reads up to {RECORD_FORMAT}"
        )
        raise InputError(LATER_FORMAT, message, "upgrade promsmith", whole_file(name))
    if _CONFLICT.search(text):
        raise damaged(name, "it contains a merge conflict")
    found = _SEALED.fullmatch(text)
    if not found or checksum(found[1]) != found[2]:
        raise damaged(name, "it is incomplete, or has been edited")
    return found[1]


def damaged(name: str, why: str) -> InputError:
    message = f"this file of the in-service record is damaged: {why}"
    help = (
        "restore the whole file from one version in git; or delete the record's folder, and record "
        "the devices again with 'promsmith deployed'"
    )
    return InputError(DAMAGED_RECORD, message, help, whole_file(name))


def parsed(name: str, text: str) -> Table:
    """Read a file's text as a YAML mapping, or raise `InputError`."""
    file = SourceFile(name, text.split("\n"))
    tree = read_yaml(file, Log(), Budget(), lambda _, value: value)
    if not isinstance(tree, Table):
        raise damaged(name, "it contains no keys and values")
    return tree


def change_files(folder: Path, changes: Mapping[Path, bytes | None]) -> None:
    """Write each file, or delete it if its data is None. After an error, restore every file."""
    before: dict[Path, bytes | None] = {}
    staged: dict[Path, Path] = {}
    made: list[Path] = []
    try:
        for path, data in changes.items():
            if data is not None:
                for missing in (parent for parent in (folder, path.parent) if not parent.exists()):
                    missing.mkdir()
                    made.append(missing)
                staged[path] = path.with_name(f".{path.name}.{os.getpid()}.partial")
                staged[path].write_bytes(data)
        for path in changes:
            before[path] = path.read_bytes() if path.exists() else None
            if path in staged:
                staged[path].replace(path)
            else:
                path.unlink(missing_ok=True)
    except BaseException as error:
        _undo(dict.fromkeys(staged.values()) | before, made)
        if isinstance(error, OSError):
            raise unwritable(folder, error) from None
        raise


def _undo(before: Mapping[Path, bytes | None], made: list[Path]) -> None:
    for path, data in before.items():
        with suppress(OSError):
            if data is None:
                path.unlink()
            elif not path.exists() or path.read_bytes() != data:
                path.write_bytes(data)
    for folder in reversed(made):
        with suppress(OSError):
            folder.rmdir()
