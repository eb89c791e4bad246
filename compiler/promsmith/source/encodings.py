"""Turns the bytes of a text file, however it was saved, into lines."""

import codecs
import re
import unicodedata

from promsmith.diagnostics import BAD_FILE, InputError, Location, SourceFile, whole_file

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF_8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\xe2\xef][\x80-\xbf]{2}")
_SPACES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ") | dict.fromkeys("\ufeff\u200b", "")
)


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return [encoding]
    # Without a byte order mark, Latin text in UTF-16 has a NUL in every second byte only.
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) // 2 and 0 not in even:
        return ["utf-16-le"]
    if even.count(0) > len(even) // 2 and 0 not in odd:
        return ["utf-16-be"]
    return ["utf-8", "cp1252"]


def decode(name: str, data: bytes) -> str:
    """Return the text, with plain spaces and `\\n` line ends."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF_8_LETTER.search(data):
                raise _mixed_encodings(name, data, error.start) from None
            continue
        return plain_text(text).rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    message = "this file is not text in UTF-8, UTF-16 or Windows-1252"
    raise InputError(BAD_FILE, message, "save it as UTF-8", whole_file(name))


def plain_text(text: str) -> str:
    """Return a text with composed accents, plain spaces and `\\n` line ends."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_SPACES))
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return text


def _mixed_encodings(name: str, data: bytes, position: int) -> InputError:
    """Refuse a file that is partly UTF-8. Reading it as Windows-1252 would garble that part."""
    at = Location(SourceFile(name), data.count(b"\n", 0, position) + 1)
    message = f"the byte 0x{data[position]:02X} is not UTF-8, although other text in this file is"
    return InputError(BAD_FILE, message, "type this line again, and save the file as UTF-8", at)


def source_file(name: str, data: bytes) -> SourceFile:
    return SourceFile(name, decode(name, data).split("\n"))
