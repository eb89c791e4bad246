"""Writes a WAV file, and repairs faulty WAV headers so that libsndfile can read the file.

libsndfile trusts the length field, even if a recorder was stopped before it wrote the length. The
rest of the sound would then be dropped without a warning.
"""

import io
import struct
import wave
from typing import BinaryIO

from promsmith import limits
from promsmith.diagnostics import BAD_FILE, InputError

_UNFINISHED = 0x7FFF0000
"""A recorder that does not know the length yet writes 0, or a number at least this large."""
_EXTENSIBLE = 0xFFFE
_UNCOMPRESSED = (1, 3, 6, 7)
"""The tags of PCM, float, A-law and mu-law."""
_FORMAT = struct.Struct("<HHIIHH")
_LONGEST_FORMAT = 4096


def mono_wav(samples: bytes, rate: int) -> bytes:
    """Return a file of 16-bit samples."""
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, rate, 0, "NONE", ""))
        writer.writeframes(samples)
    return file.getvalue()


def is_wav(head: bytes) -> bool:
    return head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE"


class RepairedWav:
    """A view of a WAV file with a correct header, and only the format and the sound."""

    def __init__(self, file: BinaryIO, rescue: str) -> None:
        """Find the sound, or raise `InputError`. `rescue` is the advice for a truncated file."""
        size = file.seek(0, io.SEEK_END)
        file.seek(4)
        riff_end = 8 + int.from_bytes(file.read(8)[:4], "little")
        form, declared = _up_to_sound(file)
        self._file, self._start, self._position = file, file.tell(), 0
        present, end = size - self._start, self._start + declared
        if present < declared < _UNFINISHED and end <= riff_end < _UNFINISHED:
            message = (
                f"this WAV file is truncated: it has {present:,} of {declared:,} bytes of sound"
            )
            raise InputError(BAD_FILE, message, rescue)
        self.is_length_wrong = declared > present or not _ends_at(file, end, size)
        length = present if self.is_length_wrong else declared
        self._header = _header(_plain(form), length)
        self._size = len(self._header) + length

    def read(self, count: int) -> bytes:
        end = min(self._position + count, self._size)
        found = self._header[self._position : end]
        if (wanted := end - self._position - len(found)) > 0:
            self._file.seek(self._start + end - wanted - len(self._header))
            found += self._file.read(wanted)
        self._position += len(found)
        return found

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(offset + (0, self._position, self._size)[whence], 0)
        return self._position

    def tell(self) -> int:
        return self._position


def _up_to_sound(file: BinaryIO) -> tuple[bytes, int]:
    """Return the format chunk and the sound's declared length. The file is left at the sound."""
    form, chunks = b"", 0
    while len(head := file.read(8)) == 8:
        limits.RECORDING_CHUNKS.enforce(chunks := chunks + 1)
        name, length = struct.unpack("<4sI", head)
        if name == b"data":
            if len(form) < _FORMAT.size:
                message = "this WAV file does not say what format its sound has"
                raise InputError(BAD_FILE, message, "copy the file again")
            return form, length
        following = file.tell() + length + length % 2
        if name == b"fmt ":
            form = file.read(min(length, _LONGEST_FORMAT))
        file.seek(following)
    message = "this WAV file is truncated: it ends before its sound starts"
    raise InputError(BAD_FILE, message, "copy the file again")


def _ends_at(file: BinaryIO, end: int, size: int) -> bool:
    """Tell whether what follows is nothing, a chunk or a tag, and so not more sound."""
    if size - end < 8:
        return True
    file.seek(end)
    following = file.read(9)
    for head in (following[:8], following[1:]):  # without and with a byte of padding
        is_named = all(32 <= byte < 127 for byte in head[:4])
        fits = int.from_bytes(head[4:], "little") <= size - end
        if head[:3] in (b"ID3", b"TAG") or (is_named and fits):
            return True
    return False


def _plain(form: bytes) -> bytes:
    """Make the fields of a format agree. Like sox, trust the bits rather than the block size."""
    tag, channels, rate, byte_rate, frame_size, bits = _FORMAT.unpack_from(form)
    if tag == _EXTENSIBLE and len(form) >= 26:
        tag = int.from_bytes(form[24:26], "little")
    width = (bits + 7) // 8 or frame_size // max(channels, 1)
    if width == 3 and frame_size == 4 * channels and byte_rate != 3 * channels * rate:
        width = 4  # some recorders keep 24 bits in a slot of 32
    if tag not in _UNCOMPRESSED or not 0 < channels * width < 2**13:
        return form + bytes(len(form) % 2)
    frame_size = channels * width
    return _FORMAT.pack(tag, channels, rate, rate * frame_size % 2**32, frame_size, 8 * width)


def _header(form: bytes, length: int) -> bytes:
    chunks = struct.pack("<4sI", b"fmt ", len(form)) + form + b"data"
    if (riff_length := len(chunks) + 8 + length) < 2**32:
        return struct.pack("<4sI4s", b"RIFF", riff_length, b"WAVE") + chunks + _long(length)
    sizes = struct.pack("<4sIQQQI", b"ds64", 28, riff_length + 36, length, 0, 0)
    return b"RF64" + _long(2**32 - 1) + b"WAVE" + sizes + chunks + _long(2**32 - 1)


def _long(number: int) -> bytes:
    return number.to_bytes(4, "little")
