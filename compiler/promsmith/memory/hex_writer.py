"""Intel HEX and S-records in the form that the oldest programmers accept.

They use upper case, 16 data bytes per record, CRLF, and only record types for 16-bit addresses.
"""

from collections.abc import Iterable
from itertools import starmap

from promsmith.sharing import shared

_RECORD = 16
_PAGE = 256


def intel_hex(data: bytes) -> bytes:
    return b"".join([*starmap(_intel_page, _cut(0, data, _PAGE)), b":00000001FF\r\n"])


def s_records(segments: Iterable[tuple[int, bytes]], header: str) -> bytes:
    pages = [_motorola_page(*page) for segment in segments for page in _cut(*segment, _PAGE)]
    return b"".join([_motorola("0", 0, header.encode("ascii")), *pages, _motorola("9", 0, b"")])


def programmer_sum(data: bytes) -> str:
    """Return the sum of all bytes, as a programmer displays it.

    Some programmers show only the last four digits.
    """
    return f"{sum(data):06X}"


def _cut(address: int, data: bytes, size: int) -> list[tuple[int, bytes]]:
    return [(address + start, data[start : start + size]) for start in range(0, len(data), size)]


@shared
def _intel_page(address: int, data: bytes) -> bytes:
    return b"".join(starmap(_intel, _cut(address, data, _RECORD)))


@shared
def _intel(address: int, data: bytes) -> bytes:
    from intelhex import Record

    return f"{Record.data(address, list(data))}\r\n".encode("ascii")


@shared
def _motorola_page(address: int, data: bytes) -> bytes:
    return b"".join([_motorola("1", *record) for record in _cut(address, data, _RECORD)])


@shared
def _motorola(kind: str, address: int, data: bytes) -> bytes:
    # bincopy packs these too, but importing it takes a tenth of a small build.
    record = bytes([len(data) + 3]) + address.to_bytes(2) + data
    return f"S{kind}{record.hex().upper()}{~sum(record) & 0xFF:02X}\r\n".encode("ascii")
