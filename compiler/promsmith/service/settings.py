"""A device's settings as the record stores them: self-contained and without secrets."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from promsmith.diagnostics import KeyPath, Log
from promsmith.families.registry import FILE_KEYS
from promsmith.kit.family import AnyDevice
from promsmith.kit.image.raw import RawBytes
from promsmith.kit.scope import is_raw
from promsmith.memory.places import Place
from promsmith.source.document import read_data_file
from promsmith.source.formats import DATA_FORMAT
from promsmith.source.nodes import Null
from promsmith.source.nulls import idle_nulls
from promsmith.source.secrets import Environment, Secret
from promsmith.source.sections import Section, every_setting
from promsmith.source.validation import Origin, Validated, validate
from promsmith.source.yaml_writer import plain, to_yaml
from promsmith.units import without_leading_zeros

NO_SECRETS = Environment()
"""Makes each `!env` read as a placeholder. It is one object, so that a fleet shares its work."""
_LEFT_OUT = "NOT_RECORDED"
"""The `!env` name that replaces a secret which is written directly in the site."""
_BYTES_IN_A_ROW = 16

Tree = dict[Any, Any]


@dataclass
class Settings:
    given: Tree
    """Every setting that the site gives, with its templates and tables filled in."""
    files: Tree
    """The contents of each dump and layout that `given` names."""


def given_settings(device: AnyDevice) -> Validated[Section]:
    """Read the site's settings again, since a compiled device keeps only the decoded ones."""
    origin = device.scope.origin
    return validate(device.family.settings, Origin(origin.tree, origin.at), Log(), NO_SECRETS)


def settings_of(device: AnyDevice) -> Settings:
    source = given_settings(device).settings
    assert source
    given, files = plain(source), {}
    for path, parent, key in list(_values(given)):
        if isinstance(parent[key], Secret):
            parent[key] = Secret("", parent[key].reference or _LEFT_OUT)
        elif key in FILE_KEYS:
            name = ".".join(map(str, path))
            files[name], parent[key] = _contents(device, parent[key], path), name
    _blank_raw_secrets(given, device)
    if files:
        _add_nulls(given, device)
    return Settings(given, files)


def _values(tree: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any, Any]]:
    """Return each single value's path, with the mapping or list that holds it, and its key."""
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        if isinstance(value, dict | list):
            yield from _values(value, (*path, key))
        else:
            yield (*path, key), tree, key


def _contents(device: AnyDevice, written: str, path: KeyPath) -> list[str] | Tree:
    if path[-1] == "layout":  # rewritten without comments, which may quote secrets
        layout = read_data_file(device.scope.read(written, *path), Log())
        return to_yaml({"format": DATA_FORMAT, **layout}).splitlines()
    dump = device.family.dump_without_secrets(device, path)
    if isinstance(dump, str):
        return dump.splitlines()
    starts = range(0, len(dump), _BYTES_IN_A_ROW)
    rows = {f"0x{start:03X}": dump[start : start + _BYTES_IN_A_ROW] for start in starts}
    used = {start: row.hex(" ").upper() for start, row in rows.items() if row.strip(b"\xff")}
    return {"size": len(dump), **used}


def file_bytes(contents: Any) -> bytes:
    """Return the bytes of one file in `Settings.files`, or raise `ValueError`."""
    if isinstance(contents, list):
        return "".join(f"{line}\n" for line in contents).encode()
    data = bytearray(b"\xff" * int(contents["size"]))
    for key, text in contents.items():
        if key != "size":
            start, row = int(key, 16), bytes.fromhex(text)
            data[start : start + len(row)] = row
    return bytes(data)


def _blank_raw_secrets(given: Tree, device: AnyDevice) -> None:
    shapes = (setting.shape for _, setting in every_setting(device.family.settings))
    markers = (marker for shape in shapes if shape.type is Secret for marker in shape.markers)
    places = (marker for marker in markers if isinstance(marker, Place))
    secret = {address for place in places for address in place.addresses}
    for image in device.family.images(device).values():
        for place, path in image.raw_claims:
            if is_raw(path) and secret.intersection(place.addresses):
                raw = given
                for step in path[:-1]:
                    raw = raw[step]
                written = zip(place.addresses, raw[path[-1]], strict=True)
                raw[path[-1]] = RawBytes(0 if at in secret else byte for at, byte in written)


def _add_nulls(given: Tree, device: AnyDevice) -> None:
    """Restore each `null` that removes something from a dump."""
    for (*steps, last), null in idle_nulls(device.scope.origin.tree):
        parent = given
        for step in steps:
            known = {without_leading_zeros(str(key)): key for key in parent}
            parent = parent.setdefault(known.get(without_leading_zeros(str(step)), step), {})
        if null.is_used and isinstance(parent, dict):
            parent[last] = Null(null.at)
