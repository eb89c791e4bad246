"""The timer byte: a count of up to 127 steps. With bit 7 set, a step is ten times as long."""

import re
from dataclasses import dataclass
from typing import Any

from promsmith.diagnostics import BETWEEN_CODES, CONFLICTING_KEYS, OUT_OF_RANGE, InputError
from promsmith.memory.codecs import Code, UndocumentedError
from promsmith.source.scalars import Scalar, any_of, text_like
from promsmith.units import Duration, Schema, ms, seconds

MS, TEN_MS, HUNDRED_MS, SECOND = ms(1), ms(10), ms(100), seconds(1)

_HIGH = 0x80
_WITH_CODE = re.compile(r"(.*?) *\(0x([0-9a-f]{2})\)", re.IGNORECASE)


class CodedDuration(Duration):
    """A time that is stored with the less usual of its two codes, as it may be in a dump."""

    code: int

    def __str__(self) -> str:
        return f"{super().__str__()} (0x{self.code:02X})"


def _coded(length: int, code: int) -> CodedDuration:
    duration = CodedDuration(length)
    duration.code = code
    return duration


@dataclass(frozen=True, eq=False)
class Timer(Code, Scalar):
    """A timer's codec. It also parses the time, because `1.1 s (0x8B)` can choose the code."""

    base: Duration
    shortest: int = 0
    longest: int | None = None
    word: str = ""
    word_code: int | None = None
    """The code that means `word` rather than a time."""

    def parse(self, text: str) -> Any:
        if self.word and text.strip().lower() == self.word:
            return self.word
        if pinned := _WITH_CODE.fullmatch(text.strip()):
            return _coded(Duration.parse(pinned[1]), int(pinned[2], 16))
        return Duration.parse(text)

    def _length(self, code: int) -> int:
        return code % _HIGH * self.base * (10 if code & _HIGH else 1)

    def _is_time(self, code: int) -> bool:
        length = self._length(code)
        return code != self.word_code and self.shortest <= length <= (self.longest or length)

    def _times(self) -> list[int]:
        return sorted(self._length(code) for code in range(256) if self._is_time(code))

    def to_code(self, value: Any) -> int:
        if value == self.word and self.word_code is not None:
            return self.word_code
        for code in (value // self.base, value // (10 * self.base) + _HIGH):
            if code < 256 and self._length(code) == value and self._is_time(code):
                return self._pinned(value) if isinstance(value, CodedDuration) else int(code)
        times = self._times()
        if not times[0] <= value <= times[-1]:
            raise InputError(OUT_OF_RANGE, f"{value} is out of range", f"write {self.describe()}")
        below = Duration(max(time for time in times if time < value))
        above = Duration(min(time for time in times if time > value))
        help = f"the nearest times are {below} and {above}"
        raise InputError(BETWEEN_CODES, f"no timer code is exactly {value}", help)

    def _pinned(self, value: CodedDuration) -> int:
        if self._length(value.code) != value or not self._is_time(value.code):
            message = f"0x{value.code:02X} is not a code for {Duration(value)} here"
            raise InputError(CONFLICTING_KEYS, message, "leave out the code in brackets")
        return value.code

    def from_code(self, code: int) -> Any:
        if code == self.word_code:
            return self.word
        if not self._is_time(code):
            raise UndocumentedError
        length = Duration(self._length(code))
        return length if self.to_code(length) == code else _coded(length, code)

    def describe(self) -> str:
        times = self._times()
        fine, coarse = Duration(127 * self.base), Duration(10 * self.base)
        span = f"{Duration(times[0])} to {fine} in steps of {self.base}"
        span += f", or to {Duration(times[-1])} in steps of {coarse}"
        return span + (f", or {self.word}" if self.word else "")

    def held_values(self) -> list[range] | None:
        return [range(time, time + 1) for time in self._times()]

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        pinned = text_like(r"[+0-9][^(]*\(0x[0-9a-f]{2}\)") | {"type": "string"}
        word = {"enum": [self.word] if self.word else []}
        return self.narrowed(any_of(Duration.__get_pydantic_json_schema__(), pinned, word))
