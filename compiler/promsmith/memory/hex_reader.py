"""Reads the dump files that programmers save. The format is detected from the content."""

import re
from collections.abc import Iterable, Iterator

from promsmith import limits
from promsmith.diagnostics import BAD_DUMP, InputError, Location, SourceFile, whole_file
from promsmith.memory import text_dumps

_RECORD = re.compile(r":[0-9A-F]{10,}|S[0-9][0-9A-F]{8,}")
_RECORD_START = re.compile(r":[0-9A-F]{2}|S[0-9][0-9A-F]{2}")
_RECORD_RUN = re.compile(f"(?:{_RECORD.pattern})+")
"""Records with only padding between them end up on one line."""
_PADDING = b"\x00\x11\x12\x13\x14\x7f"
"""NUL, DEL, and the control characters for flow control and for a tape punch."""
_NOT_TEXT = re.compile(rb"[^\t\n\r -~]")
_SAVE_AS = "save the dump as a raw binary, Intel HEX, S-records, or a listing such as 'xxd' prints"
_IF_ERASED = "if the programmer leaves out erased bytes, import the dump with --set holes=FF"
_SAVE_AGAIN = "read the chip and save the file again"


def _text(name: str, data: bytes) -> tuple[SourceFile, list[str]]:
    # Dropping NULs also turns UTF-16 into ASCII.
    text = data.translate(None, _PADDING).lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    file = SourceFile(name, re.split(r"\r\r\n|\r\n|[\r\n]", text.partition("\x1a")[0]))
    return file, [line.strip().upper() for line in file.lines]


def read_records(name: str, data: bytes) -> dict[int, int] | None:
    """Return the bytes of an Intel HEX or S-record file by address, or None for other content."""
    file, lines = _text(name, data)
    if not any(map(_RECORD_RUN.fullmatch, lines)):
        return None
    return _by_address(_data_records(file, lines))


def _by_address(records: Iterable[tuple[Location, int, bytes]]) -> dict[int, int]:
    found: dict[int, int] = {}
    for at, address, payload in records:
        limits.ADDRESS.enforce(address + len(payload), at)
        for offset, byte in enumerate(payload, address):
            if offset in found:
                message = f"this record overlaps an earlier one at {offset:04X}H"
                raise InputError(BAD_DUMP, message, "put only one dump in each file", at)
            found[offset] = byte
    return found


def read_header(name: str, data: bytes) -> str:
    """Return the text of the S0 record in a file that `read_records` has accepted."""
    for at, record in _records(*_text(name, data)):
        if record.startswith("S0") and _RECORD.fullmatch(record):
            return _unpack(record, at)[2].decode("latin-1")
    return ""


def _data_records(file: SourceFile, lines: list[str]) -> Iterator[tuple[Location, int, bytes]]:
    base, ended = 0, False
    for at, record in _records(file, lines):
        if ended and _RECORD_START.match(record):
            raise InputError(
                BAD_DUMP, "a record follows the end record", "put only one dump in each file", at
            )
        if ended:
            continue
        kind, address, payload = _unpack(record, at)
        if kind in (":0", "S1", "S2", "S3"):
            yield at, base + address, payload
        elif kind in (":2", ":4"):
            base = int.from_bytes(payload) << (4 if kind == ":2" else 16)
        ended = kind in (":1", "S7", "S8", "S9")


def _records(file: SourceFile, lines: list[str]) -> Iterator[tuple[Location, str]]:
    """Return everything from the first record on, including incomplete records."""
    first = next((n for n, line in enumerate(lines) if _RECORD_START.match(line)), len(lines))
    for number, line in enumerate(lines[first:], first + 1):
        if _RECORD_RUN.fullmatch(line):
            for found in _RECORD.finditer(line):
                yield Location(file, number, found.start() + 1, len(found[0])), found[0]
        elif line:
            yield Location(file, number, 1, len(line)), line


def _unpack(line: str, at: Location) -> tuple[str, int, bytes]:
    """Unpack record by record, since bincopy's reader silently lets records overlap."""
    import bincopy

    try:
        if not _RECORD.fullmatch(line):
            raise ValueError
        if line[0] == "S":
            kind, address, _, payload = bincopy.unpack_srec(line)
        else:
            kind, address, _, payload = bincopy.unpack_ihex(line)
            if kind > 5 or (kind in (2, 4) and len(payload) != 2):
                raise ValueError
    except (bincopy.Error, ValueError) as error:
        fault = "has a wrong checksum" if "crc" in str(error) else "is not a complete hex record"
        raise InputError(BAD_DUMP, f"this line {fault}", _SAVE_AGAIN, at) from None
    return f"{line[0]}{kind}", address, bytes(payload)


def _read_text(name: str, data: bytes, size: int) -> dict[int, int] | None:
    """Return the bytes of a hex file or listing by address, or None for a raw binary."""
    records = read_records(name, data)
    if records is not None or len(data) == size:
        return records
    file, lines = _text(name, data)
    text = "".join(file.lines).encode("latin-1")
    if not text.strip() or len(_NOT_TEXT.findall(text)) * 3 > len(text):
        return None
    if form := text_dumps.form_of(lines):
        message = f"this is {form}, which promsmith does not read"
        raise InputError(BAD_DUMP, message, _SAVE_AS, whole_file(name))
    try:
        rows = text_dumps.read_listing(lines)
        found = _by_address((Location(file, line), start, row) for line, start, row in rows)
    except text_dumps.ListingError as error:
        at = Location(file, error.line, 1, len(lines[error.line - 1]))
        message = f"this line of the hex listing {error.fault}"
        raise InputError(BAD_DUMP, message, _SAVE_AS, at) from None
    if not found and len(text) * 5 > len(data):  # otherwise a binary that is mostly padding
        message = "this file is text, but not in a dump format that promsmith reads"
        raise InputError(BAD_DUMP, message, _SAVE_AS, whole_file(name))
    return found or None


def _lacks_its_end(lines: list[str]) -> bool:
    """Tell whether the end record is missing. S-records may end with a count record instead."""
    return any(
        any(re.match(start, line) for line in lines) and not re.search(end, "".join(lines))
        for start, end in ((":", ":00....01"), ("S[0-3][0-9A-Fa-f]{8}", "S[5-9]0[3-5]"))
    )


def with_holes_erased(name: str, data: bytes, size: int) -> bytes:
    """Return a hex file's bytes with its holes filled with FF. A raw binary is unchanged."""
    records = _read_text(name, data, size)
    if records is None:
        return data
    if _lacks_its_end(_text(name, data)[1]):
        message = "the file has no end record, so the missing bytes may mean that it is truncated"
        raise InputError(BAD_DUMP, message, _SAVE_AGAIN, whole_file(name))
    start, last = min(records, default=0) // size * size, max(records, default=0)
    banks = 1 << ((last - start) // size).bit_length()  # as a larger chip has
    return bytes(records.get(address, 0xFF) for address in range(start, start + banks * size))


def read_chip(name: str, data: bytes, size: int) -> bytes:
    """Return a PROM of `size` bytes. A larger chip may repeat the PROM, or pad it with FF."""
    records = _read_text(name, data, size)
    if records is not None:
        data = _without_holes(name, records, size)
    elif len(data) % size and set(data[len(data) // size * size :]) == {0x1A}:
        data = data[: len(data) // size * size]
    at = whole_file(name)
    count, rest = divmod(len(data), size)
    if rest or not count or count & (count - 1):
        length = "short" if len(data) < size else "long"
        message = f"the dump is too {length}: {len(data):,} bytes, but the PROM has {size:,}"
        help = "choose the right chip, and save all of it"
        raise InputError(BAD_DUMP, message, f"{help}; {_IF_ERASED}" if records else help, at)
    banks = {data[start : start + size] for start in range(0, len(data), size)} - {b"\xff" * size}
    if not banks or banks == {bytes(size)}:
        message = f"the chip is blank: every byte is {'00' if banks else 'FF'}"
        help = "check that the chip is seated in the socket, and read it again"
        raise InputError(BAD_DUMP, message, help, at)
    if len(banks) > 1:
        message = (
            f"the dump is too long: it contains {len(banks)} different blocks of {size:,} bytes"
        )
        raise InputError(BAD_DUMP, message, "save only the block that the device reads", at)
    return banks.pop()


def _without_holes(name: str, records: dict[int, int], size: int) -> bytes:
    start, end = min(records, default=0) // size * size, max(records, default=-1) + 1
    hole = next((address for address in range(start, end) if address not in records), None)
    if hole is not None:
        message = f"the dump has no byte at {hole:04X}H"
        help = f"save every byte, including FF, since a gap could also be a lost line; {_IF_ERASED}"
        raise InputError(BAD_DUMP, message, help, whole_file(name))
    return bytes(records[address] for address in range(start, end))
