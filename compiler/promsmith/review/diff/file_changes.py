"""Finds changes in a device's files that its bytes, rows or records do not explain."""

import re
from dataclasses import replace
from pathlib import PurePath

from promsmith.diagnostics import InputError
from promsmith.kit.family import AnyDevice
from promsmith.kit.image.family import ImageFamily
from promsmith.prose import listed
from promsmith.review.diff.accounting import differing
from promsmith.review.diff.changes import SettingChange
from promsmith.source.files import File

_MOST_BYTES_SHOWN = 16
_HEADER = re.compile(rb"\AS0[0-9A-F]+\r?\n")


def file_changes(old: AnyDevice, new: AnyDevice, pieces_differ: bool) -> list[SettingChange]:
    if not pieces_differ:
        return _changed_files(old, new)
    if isinstance(new.family, ImageFamily) or not new.family.chips(new):
        return []  # only a layout can change the files separately from the pieces
    # The files differ anyway. To find other causes, both devices are given the same pieces.
    try:
        bare_old, bare_new = _bare(old, old), _bare(new, new)
        before, after = _files(_bare(old, new)), _files(bare_new)
    except InputError:  # the old layout cannot hold them
        return _changed_files(old, new)
    moved = [suffix for suffix, data in after.items() if before.get(suffix, data) != data]
    return [*map(_whole_file, moved)] or _other_bytes(
        _extra_bytes(old, bare_old), _extra_bytes(new, bare_new)
    )


def header_changes(old: AnyDevice, new: AnyDevice) -> list[SettingChange]:
    """List the files that differ, although they hold the same bytes for the chips."""
    if isinstance(new.family, ImageFamily) and old.type == new.type:
        return []  # its header is its type
    why = "changes only in its S0 record, a title that is not written to the chip"
    return [
        SettingChange(suffix, None, None, f"the {suffix} file {why}")
        for suffix in differing(_whole_files(old), _whole_files(new))
    ]


def _changed_files(old: AnyDevice, new: AnyDevice) -> list[SettingChange]:
    return [_whole_file(suffix) for suffix in differing(_files(old), _files(new))]


def _whole_file(suffix: str) -> SettingChange:
    why = "the settings are the same, but their layout or the other bytes differ"
    return SettingChange(suffix, None, None, f"the {suffix} file changes: {why}")


def _files(device: AnyDevice) -> dict[str, bytes]:
    """Return the part of each file that a device loads: everything except an S0 record."""
    return {
        suffix: _HEADER.sub(b"", data) if suffix.endswith(".s19") else data
        for suffix, data in _whole_files(device).items()
    }


def _whole_files(device: AnyDevice) -> dict[str, bytes]:
    """Return a device's files by suffix. The device's name is omitted, as some files contain it."""
    return {
        output.suffix: output.data for output in device.family.outputs(replace(device, name=""))
    }


def _bare(device: AnyDevice, source: AnyDevice) -> AnyDevice:
    """Return a device that holds just the pieces of `source`, or raise `InputError`."""
    outputs = source.family.outputs(source)
    # The first kind of file has the pieces themselves, whatever the layout.
    kind = PurePath(outputs[0].suffix).suffix if outputs else ""
    exact = [
        File(source.name + output.suffix, output.data)
        for output in outputs
        if output.suffix.endswith(kind)
    ]
    return device.reloaded(device.family.load(exact, device))


def _extra_bytes(device: AnyDevice, bare: AnyDevice) -> dict[str, str]:
    """Return the bytes in a device's chips that do not come from its pieces, by place."""
    given = {chip.name: chip.data for chip in bare.family.chips(bare)}
    return {
        f"{address:04X}H of {chip.name}": f"{byte:02X}"
        for chip in device.family.chips(device)
        for address, byte in chip.data.items()
        if given.get(chip.name, {}).get(address) != byte
    }


def _other_bytes(before: dict[str, str], after: dict[str, str]) -> list[SettingChange]:
    changed = [
        f"{place} {before.get(place, 'nothing')} -> {after.get(place, 'nothing')}"
        for place in differing(before, after)
    ]
    text = (
        f"other bytes change, from a dump or a checksum: {listed(changed, most=_MOST_BYTES_SHOWN)}"
    )
    return [SettingChange("other bytes", None, listed(changed), text)] if changed else []
