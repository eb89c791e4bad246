"""How digits, routes and telephone numbers are stored in rows."""

import re
from typing import Annotated

from promsmith.diagnostics import BAD_VALUE, OUT_OF_RANGE, TOO_LONG, InputError
from promsmith.memory.codecs import (
    DIGITS,
    Characters,
    Codec,
    Count,
    Decimal,
    Lookup,
    Steps,
    UndocumentedError,
    Unless,
)
from promsmith.prose import quoted
from promsmith.source.scalars import Digits, Number, OrWord, Scalar, any_of, text_like
from promsmith.units import Level, Schema, plain_dashes

OFF, NONE, AUTO = "off", "none", "auto"
END = 0x0F

ADDRESS = Characters(5, DIGITS)
Address = Annotated[str, Digits(5)]
GAIN = Steps(Level(3), most=7)
EQUALIZER = Steps(Level(3), most=3)
DTMF_KEY = Lookup({key: code for code, key in enumerate("0123456789ABCD*#")})
"""`*` and `#` have other codes in a telephone number."""


def route_or(word: str) -> tuple[Scalar, Codec]:
    return OrWord(word, Number(1, 99)), Unless(bytes([END, END]), Decimal(2, Count(1, 99)), word)


class AddressOrOff(Codec):
    """Five digits. To switch the address off, the first `marks` rows are 0F."""

    open_ended, filler = True, END

    def __init__(self, marks: int) -> None:
        self._off = bytes([END]) * marks

    def encode(self, value: str) -> bytes:
        return self._off if value == OFF else ADDRESS.encode(value)

    def decode(self, data: bytes) -> str:
        if data.startswith(self._off):
            return OFF
        if len(data) < 5:
            raise UndocumentedError
        return ADDRESS.decode(data)


class FillAddress(Codec):
    """An on/off row, then five digits, with 0F for each digit that is dialled."""

    open_ended = True
    _digits = Characters(5, DIGITS | {"x": END})

    def encode(self, value: str) -> bytes:
        return b"\0" if value == OFF else b"\1" + self._digits.encode(value)

    def decode(self, data: bytes) -> str:
        if data[0] == 0:
            return OFF
        if data[0] != 1 or len(data) < 6:
            raise UndocumentedError
        return self._digits.decode(data[1:])


class Terminated(Codec):
    """Hex digits, one in each row. They end at 0F or at the last row."""

    open_ended, filler = True, END

    def __init__(self, length: int) -> None:
        self.length = length

    def to_digits(self, value: str) -> str:
        return value

    def from_digits(self, digits: str) -> str:
        if not digits.isdigit():
            raise UndocumentedError
        return digits

    def encode(self, value: str) -> bytes:
        digits = "" if value == NONE else self.to_digits(value)
        if len(digits) > self.length:
            message = f"this number takes {len(digits)} rows, but only {self.length} fit"
            raise InputError(
                TOO_LONG, message, "shorten the number; a wait takes one row, and a pause takes two"
            )
        return bytes([*(int(digit, 16) for digit in digits), END])[: self.length]

    def decode(self, data: bytes) -> str:
        codes, end, _ = data.partition(bytes([END]))
        if max(codes, default=0) > END or not (end or len(codes) == self.length):
            raise UndocumentedError
        return self.from_digits("".join(f"{code:X}" for code in codes)) if codes else NONE


class Dialling(Scalar):
    """A telephone number, such as `0 wait 08 pause(2) 123456`. Spaces and dashes are ignored."""

    _TOKEN = re.compile(r"[0-9*#]|wait|pause\([0-9]\)")

    def parse(self, text: str) -> str:
        bare = re.sub(r"[\s-]", "", plain_dashes(text).lower())
        if not bare or self._TOKEN.sub("", bare):
            message = f"{quoted(text)} is not a telephone number"
            raise InputError(BAD_VALUE, message, f"write {self.describe()}")
        return dialling_of(digits_of(bare))

    def describe(self) -> str:
        return "digits, * and #, with `wait` for a dial tone and `pause(N)` for N seconds, up to 9"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        gap = r"[\s-]*"  # a gap is allowed anywhere, even inside a word
        wait, pause = gap.join("wait"), gap.join([*"pause", r"\(", "[0-9]", r"\)"])
        return text_like(f"{gap}(?:(?:[0-9*#]|{wait}|{pause}){gap})+")


def digits_of(dialling: str) -> str:
    """Convert a number to keypad digits: A waits, B pauses, C is * and D is #."""
    text = re.sub(r"pause\((.)\)", r"B\1", dialling).replace("wait", "A")
    return text.replace("*", "C").replace("#", "D").replace(" ", "")


def dialling_of(digits: str) -> str:
    if not re.fullmatch(r"(?:[0-9ACD]|B[0-9])+", digits):
        raise UndocumentedError
    text = re.sub(r"B(.)", r" pause(\1) ", digits).replace("A", " wait ")
    return " ".join(text.replace("C", "*").replace("D", "#").split())


class TelephoneNumber(Terminated):
    def to_digits(self, value: str) -> str:
        return digits_of(value)

    def from_digits(self, digits: str) -> str:
        return dialling_of(digits)


class PulseTable(Codec, Scalar):
    NAMED = {"swedish": bytes(range(1, 11)), "international": bytes([10, *range(1, 10)])}

    def parse(self, text: str) -> str:
        if (name := text.strip().lower()) in self.NAMED:
            return name
        counts = re.findall(r"[^\s,;/]+", text)
        if len(counts) != 10 or not all(re.fullmatch("0?[1-9]|10", count) for count in counts):
            raise InputError(OUT_OF_RANGE, "this is not a pulse table", f"write {self.describe()}")
        return self.decode(bytes(map(int, counts)))

    def encode(self, value: str) -> bytes:
        return self.NAMED.get(value) or bytes(map(int, value.split()))

    def decode(self, data: bytes) -> str:
        if not all(1 <= count <= 10 for count in data):
            raise UndocumentedError
        names = (name for name, table in self.NAMED.items() if table == data)
        return next(names, " ".join(map(str, data)))

    def describe(self) -> str:
        return "swedish, international, or ten counts from 1 to 10, for the digits 0 to 9"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        counts = text_like(r"[\s,;/]*(?:(?:0?[1-9]|10)(?:[\s,;/]+|$)){10}")
        return any_of({"enum": list(self.NAMED)}, counts | {"type": "string"})


class AlarmText(Codec):
    """The count 5, then five characters."""

    ALPHABET = "".join(map(chr, range(0x20, 0x7F)))
    _text = Characters(5, {character: ord(character) for character in ALPHABET}, pad=ord(" "))
    _DIGITS_AS_ASCII = bytes.maketrans(bytes(range(10)), b"0123456789")
    """The display also shows the codes 0 to 9 as digits."""

    def encode(self, value: str) -> bytes:
        return b"\5" + self._text.encode(value)

    def decode(self, data: bytes) -> str:
        if data[0] != 5:
            raise UndocumentedError
        return self._text.decode(data[1:].translate(self._DIGITS_AS_ASCII))
