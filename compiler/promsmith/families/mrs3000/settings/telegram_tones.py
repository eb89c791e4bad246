"""Converts a telegram's tones between words such as `B1 B2 B3 B4 B5 T` and rows."""

import re
from typing import NamedTuple

from promsmith.diagnostics import BAD_VALUE, TOO_LONG, InputError
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.memory.codecs import Codec, UndocumentedError
from promsmith.prose import quoted
from promsmith.signals.selcall import REPEAT
from promsmith.source.scalars import Scalar, any_of, text_like
from promsmith.units import Schema

_END_OF_TONES = 0xFF
T_TONE, DATA_TONE, S_TONE = 0x0B, 0x0C, 0x0D
REPEATER_CODE, PAUSE_TX, PAUSE_RX, ANY_DIGIT = 0x40, 0x70, 0x0F, 0x10
CALLED, ECHOED = range(0xB1, 0xBA), range(0xC1, 0xCA)
USUAL_LENGTH = 4

_FIXED = {f"{code:X}": code for code in (*range(11), REPEAT)} | {
    "T": T_TONE,
    "DATA": DATA_TONE,
    "S": S_TONE,
}
_SYNONYMS = {"B": "T", "C": "DATA"}


def _references(letters: str, count: int) -> dict[str, int]:
    return {f"{c}{n}": int(f"{c}{n}", 16) for c in letters for n in range(1, count + 1)}


class _ToneWords:
    def __init__(self, codes: dict[str, int], longest: int, description: str) -> None:
        self.codes, self.longest, self.description = codes, longest, description
        self.words = {code: word for word, code in codes.items()}

    def split(self, text: str) -> list[str]:
        words = [] if text.strip().lower() == NONE else text.upper().split()
        if len(words) > self.longest:
            message = f"this telegram has {len(words)} tones, but only {self.longest} fit"
            raise InputError(TOO_LONG, message, "remove some tones")
        return words

    def code(self, word: str) -> int:
        if word == "D":
            help = "write S for tone 0D, or DATA for the data tone 0C"
            raise InputError(BAD_VALUE, "the manual uses the name D for two different tones", help)
        code = self.codes.get(_SYNONYMS.get(word, word))
        if code is None:
            raise InputError(BAD_VALUE, f"{quoted(word)} is not a tone", f"use {self.description}")
        return code

    def word(self, code: int) -> str:
        if code not in self.words:
            raise UndocumentedError
        return self.words[code]

    def schema(self, after_each: str = "") -> Schema:
        tone = "|".join(re.escape(word.lower()) for word in (*self.codes, *_SYNONYMS))
        tones = text_like(rf"(?:(?:{tone}){after_each}(?:\s+|$)){{1,{self.longest}}}")
        return any_of({"enum": [NONE]}, tones | {"maximum": 9})


class SentTones(Codec, Scalar):
    open_ended = True
    tones = _ToneWords(
        _FIXED
        | {"F": 0x0F, "REPEATER": REPEATER_CODE, "PAUSE": PAUSE_TX}
        | {f"PAUSE({count})": PAUSE_TX + count for count in range(1, 16)}
        | _references("AB", 5),
        11,
        "0-9, A, T, DATA, S, E, F, A1-A5, B1-B5, REPEATER, PAUSE and PAUSE(1) to PAUSE(15)",
    )

    def parse(self, text: str) -> str:
        data = self.encode(text)
        if not text.strip() or data[0] >> 4 == PAUSE_TX >> 4:
            help = "write the tones, or none; for a pause before the first tone, use 'preamble'"
            raise InputError(BAD_VALUE, "a telegram must start with a tone", help)
        return self.decode(data)

    def codes(self, text: str) -> list[int]:
        return [self.tones.code(word) for word in self.tones.split(text)]

    def encode(self, value: str) -> bytes:
        return bytes([*self.codes(value), _END_OF_TONES])[: self.tones.longest]

    def decode(self, data: bytes) -> str:
        codes, end, _ = data.partition(bytes([_END_OF_TONES]))
        if data[0] >> 4 == PAUSE_TX >> 4 or not (end or len(codes) == self.tones.longest):
            raise UndocumentedError
        return " ".join(map(self.tones.word, codes)) or NONE

    def describe(self) -> str:
        return f"up to 11 of {self.tones.description}, or {NONE}"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return self.tones.schema()


class Step(NamedTuple):
    accept: int
    """The call type (1 to 3) if the sequence ends at this tone; 0 if it cannot end here."""
    length: int
    tone: int


class HeardTones(Codec, Scalar):
    """The tones of a receiver telegram. Each word is `TONE[:LENGTH][=ACCEPT]`."""

    open_ended = True
    _WORD = re.compile(r"([^:=]+)(?::([0-9A-F]))?(?:=([1-3]))?")
    _END = bytes([0x03, 0x0F, _END_OF_TONES])
    """The end marker as in the manual's telegrams. Only its last byte matters."""
    tones = _ToneWords(
        _FIXED
        | {"PAUSE": PAUSE_RX, "ANY": ANY_DIGIT, "S1": 0x51, "S2": 0x52}
        | {f"ANY({highest:X})": ANY_DIGIT + highest for highest in range(1, 16)}
        | _references("ABC", 9),
        16,
        "0-9, A, T, DATA, S, E, PAUSE, ANY, ANY(1) to ANY(F), S1, S2, A1-A9, B1-B9 and C1-C9",
    )

    def parse(self, text: str) -> str:
        steps = self.steps(text)
        if not text.strip():
            raise InputError(BAD_VALUE, "a telegram needs a tone", f"write {self.describe()}")
        if any(step.tone == REPEAT for step in steps[1:]):
            help = "write the digit again; the receiver resolves repeat tones itself"
            raise InputError(BAD_VALUE, "the repeat tone E may only come first", help)
        if steps and not any(step.accept for step in steps):
            steps[-1] = steps[-1]._replace(accept=1)
        return " ".join(map(self._word, steps)) or NONE

    def steps(self, text: str) -> list[Step]:
        steps = []
        for word in self.tones.split(text):
            match = self._WORD.fullmatch(word)
            if not match:
                help = "write TONE, then :0 to :F for its length, then =1 to =3 to accept there"
                raise InputError(BAD_VALUE, f"{quoted(word)} is not a tone", help)
            length = int(match[2], 16) if match[2] else USUAL_LENGTH
            steps.append(Step(int(match[3] or 0), length, self.tones.code(match[1])))
        return steps

    def _word(self, step: Step) -> str:
        length = "" if step.length == USUAL_LENGTH else f":{step.length:X}"
        return self.tones.word(step.tone) + length + (f"={step.accept}" if step.accept else "")

    def encode(self, value: str) -> bytes:
        return (b"".join(map(bytes, self.steps(value))) + self._END)[: 3 * self.tones.longest]

    def decode(self, data: bytes) -> str:
        steps = [Step(*data[start : start + 3]) for start in range(0, len(data) - 2, 3)]
        end = next((index for index, step in enumerate(steps) if step.tone == _END_OF_TONES), None)
        used = steps[:end]
        if (
            (end is None and len(steps) < self.tones.longest)
            or (used and not any(step.accept for step in used))
            or any(step.accept > 3 or step.length > 15 for step in used)
            or any(step.tone == REPEAT for step in used[1:])
        ):
            raise UndocumentedError
        return " ".join(map(self._word, used)) or NONE

    def describe(self) -> str:
        return f"up to 16 of {self.tones.description}, or {NONE}"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return self.tones.schema("(?::[0-9a-f])?(?:=[1-3])?")


SENT, HEARD = SentTones(), HeardTones()
