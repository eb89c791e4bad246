"""The value encodings that are specific to this PROM."""

from dataclasses import dataclass

from promsmith.diagnostics import CONFLICTING_KEYS, OUT_OF_RANGE, InputError, Rule
from promsmith.memory.codecs import (
    DIGITS,
    Characters,
    Code,
    Codec,
    Count,
    Decimal,
    Steps,
    UndocumentedError,
    Unless,
    erasable,
)
from promsmith.signals.selcall import LAST_TONE_EXTRA
from promsmith.source.scalars import Digits, Hex, Scalar, any_of, text_like
from promsmith.units import Duration, Schema, ms

GROUP_TONE_FIRST = Rule(
    "group-tone-first", "The first of the five tones cannot be the group tone.", allowable=False
)
RALLY_LIMIT = Rule("rally-limit", "A DIVA rally tone lasts more than 2.5 s.")

NONE = "none"
TEN_MS = ms(10)
LONGEST_RALLY = ms(2500)
_UNUSED_DIGIT = 0x0B


def _group_tone_first() -> InputError:
    message = "the first tone cannot be a group tone"
    return InputError(GROUP_TONE_FIRST, message, "group tones are allowed in places 2 to 5")


def rally_too_long(length: Duration) -> InputError:
    message = f"the rally tone would last {length}, but the maximum is {LONGEST_RALLY}"
    return InputError(RALLY_LIMIT, message, "scan fewer lines, or use a circular scan")


class Word(Codec):
    def encode(self, value: int) -> bytes:
        return value.to_bytes(2)

    def decode(self, data: bytes) -> Hex:
        return Hex(int.from_bytes(data))


class LowDigitFirst(Codec):
    """Two digits per byte, with the first digit in the low nibble."""

    def encode(self, value: str) -> bytes:
        return bytes.fromhex(value[::-1])[::-1]

    def decode(self, data: bytes) -> str:
        digits = data[::-1].hex()[::-1]
        if not digits.isdigit():
            raise UndocumentedError
        return digits


def _places(code: int) -> list[int]:
    return [place for place in range(1, 6) if code >> 5 - place & 1]


class GroupPlaces(Code):
    """One bit for each of the tones 2 to 5; the last tone is bit 0."""

    def to_code(self, value: list[int]) -> int:
        if 1 in value:
            raise _group_tone_first()
        return sum(1 << 5 - place for place in value)

    def from_code(self, code: int) -> list[int]:
        return _places(code)


class ModifiablePlaces(Code):
    """One bit for each of five digits, then the number of bits that are set."""

    def to_code(self, value: list[int]) -> int:
        return sum(1 << 8 - place for place in value) | len(value)

    def from_code(self, code: int) -> list[int]:
        if (code >> 3).bit_count() != code & 7:
            raise UndocumentedError
        return _places(code >> 3)


@dataclass(frozen=True)
class RallyLength(Steps):
    """Also accepts the few codes above the limit, because a dump may contain them."""

    def to_code(self, value: int) -> int:
        if value > self.most * self.step:
            raise rally_too_long(Duration(value))
        return super().to_code(value)

    def describe(self) -> str:
        return f"up to {LONGEST_RALLY} in steps of {self.step}"

    def held_values(self) -> list[range] | None:
        return super().held_values()


class CallNumber(Characters):
    def __init__(self) -> None:
        super().__init__(5, DIGITS | {"G": 0x0C})

    def encode(self, value: str) -> bytes:
        if value.startswith("G"):
            raise _group_tone_first()
        return super().encode(value)

    def decode(self, data: bytes) -> str:
        if data[0] == self.codes["G"]:
            raise UndocumentedError
        return super().decode(data)


def dialling(length: int) -> Codec:
    digits = Characters(length, DIGITS, _UNUSED_DIGIT)
    return erasable(Unless(bytes([_UNUSED_DIGIT]) * length, digits, NONE), length)


class RelayChoice(Scalar):
    """A code from the relay table, five tones, or none."""

    def parse(self, text: str) -> str:
        if text.strip().lower() == NONE:
            return NONE
        digits = Digits(1, 5).parse(text)
        if len(digits) in (3, 4):
            raise InputError(
                OUT_OF_RANGE, f"{digits} is not a valid relay", f"write {self.describe()}"
            )
        return digits if len(digits) == 5 else digits.lstrip("0") or NONE

    def describe(self) -> str:
        return "a code 1 to 99, five tones, or none"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        digits = text_like("[0-9]{1,2}|[0-9]{5}") | {"maximum": 99_999}
        return any_of({"enum": [NONE]}, digits)


class RelayCode(Codec):
    number = Decimal(2, Count(0, 99))

    def encode(self, value: str) -> bytes:
        if len(value) == 5:
            help = "list the tones under 'relays' and give the code, or set options.relay_in_lines"
            raise InputError(
                CONFLICTING_KEYS, "this radio's lines store a relay code, not five tones", help
            )
        return self.number.encode(0 if value == NONE else int(value))

    def decode(self, data: bytes) -> str:
        return str(self.number.decode(data) or NONE)


class RelayTones(Characters):
    def __init__(self) -> None:
        super().__init__(5, DIGITS)

    def encode(self, value: str) -> bytes:
        if len(value) != 5:
            message = "with options.relay_in_lines, a line stores its relay's five tones"
            raise InputError(
                CONFLICTING_KEYS, message, "write all five digits, including leading zeros"
            )
        return super().encode(value)


@dataclass(frozen=True, eq=False)
class ReceptionTable(Codec):
    """A count, each tone with its maximum length, and the code of the sequence."""

    tones: tuple[int, ...]
    code: int
    length = Steps(TEN_MS, most=244, least=1)

    def encode(self, value: Duration) -> bytes:
        length = self.length.to_code(value)
        pairs = [byte for tone in self.tones for byte in (tone, length)]
        pairs[-1] += LAST_TONE_EXTRA // TEN_MS
        return bytes([len(self.tones), *pairs, self.code])

    def decode(self, data: bytes) -> Duration:
        value = Duration(self.length.from_code(data[2]))
        if self.encode(value) != data:
            raise UndocumentedError
        return value
