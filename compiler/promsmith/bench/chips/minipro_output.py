"""Reads what minipro prints: its version, the programmer, a chip's entry, and why it failed."""

import re

from promsmith.bench.chips.parts import Listing

_VERSION = re.compile(r"minipro version (\d+(?:\.\d+)+)")
_MODEL = re.compile(r"Found (TL866\S+|T\d\d)")
_CHIP_ID = re.compile(r"(?:Chip ID(?: OK)?:|, got) 0x([0-9A-Fa-f]+)")
_MEMORY = re.compile(r"(?m)^Memory: *([1-9]\d{0,11}) (.*)")
_PINS = re.compile(r"(?m)^Package:\s*(?:DIP|PLCC)(\d{1,3})\b")
_VPP, _VDD = "VPP programming voltage", "VDD write voltage"

_CURSOR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_USAGE = re.compile(r"(?m)^(?:minipro version|Usage:)")
# The hint at minipro's -y is left out, since promsmith's -y means something else.
_NO_REASON = re.compile(r"Found T|.*(?:%|\bOK)$|VPP[=:]|\(use '-y'|[1-9]\) ")
# A failed write is reported with the byte at fault, which may be part of an access key.
_BYTE_VALUE = re.compile(r"(?i)\b(File|Device)\s*=\s*(0x)?[0-9A-F]+|\b0x[0-9A-F]{2}\b")
_COMPLAINT = re.compile(r"(?i)invalid|fail|error|found|protect|incorrect")

UNLISTED = re.compile(r"Device .* not found")
WRONG_ID = re.compile(r"(?i)(?:Invalid Chip ID|Chip ID mismatch)[^(\n]*(?:\((?P<name>\S+)\))?")
WRONG_VALUE = re.compile(r"(?i)Invalid (?:option|argument|value|v[pdc]{2}\b)")


def version_in(said: str) -> str:
    return found[1] if (found := _VERSION.search(said)) else ""


def model_in(said: str) -> str:
    return found[1] if (found := _MODEL.search(said)) else ""


def chip_id_in(said: str) -> int | None:
    """Return the ID that minipro read from the chip, whether or not it was the expected one."""
    return int(found[1], 16) if (found := _CHIP_ID.search(said)) else None


def listing_in(said: str) -> Listing | None:
    """Return the chip's entry in what `minipro -d` printed, or None if no size is given."""
    if not (memory := _MEMORY.search(said)):
        return None
    pins = _PINS.search(said)
    return Listing(
        int(memory[1]),
        is_bytes=memory[2].strip() == "Bytes",
        pins=int(pins[1]) if pins else None,
        takes_vpp=_VPP in said,
        vpp=_volts(_VPP, said),
        vdd=_volts(_VDD, said),
    )


def _volts(title: str, said: str) -> float | None:
    found = re.search(rf"{title}:\s*(\d+(?:\.\d+)?) ?V", said)
    return float(found[1]) if found else None


def reason_in(said: str) -> str:
    """Return minipro's own error message, without its banner, progress and usage text."""
    before_usage = _USAGE.split(_CURSOR_CODE.sub("", said), maxsplit=1)[0]
    lines = [line for line in map(str.strip, before_usage.splitlines()) if line]
    lines = [line for line in lines if not _NO_REASON.match(line)]
    lines = [line for line in lines if _COMPLAINT.search(line)] or lines
    return _BYTE_VALUE.sub("**", "; ".join(lines[-3:]))[-300:] or "it gave no reason"
