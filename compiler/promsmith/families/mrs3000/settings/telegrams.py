"""Area 3: what the base sends, and what it listens for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator

from promsmith.diagnostics import BAD_VALUE, TOO_LONG, InputError
from promsmith.families.mrs3000.settings.calls import FUNCTIONS
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.families.mrs3000.settings.rows import Row
from promsmith.families.mrs3000.settings.telegram_tones import HEARD, SENT
from promsmith.families.mrs3000.settings.time_codes import TEN_MS, Timer
from promsmith.kit.bearing import READ, Harmless
from promsmith.memory.codecs import FLAG, Code, Codec, Count, Special, UndocumentedError, in_order
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.source.scalars import JOINED, Many, Number, OrWord, Scalar, Whole, any_of, text_like
from promsmith.source.sections import Section, declarations
from promsmith.units import Choice, Duration, Schema, ms

DEFAULT = "default"
_LONGEST_SENT = 2500


def is_fully_known(section: Section) -> bool:
    """Tell whether all rows of a decoded telegram or tone length are known."""
    return len(section.model_fields_set) == len(declarations(type(section)))


class ToneSystem(Choice):
    ZVEI1 = "zvei1"
    ZVEI2 = "zvei2"
    ZVEI3 = "zvei3"
    CCIR = "ccir"
    ZVEIS = "zveis"


TONE_SYSTEMS = in_order(*ToneSystem, first=1)


class Sent(Choice):
    """The transmitter telegrams, in the order of TAB 13 to 27."""

    OCALLINDB = "ocallindb"
    RELA = "rela"
    RELB = "relb"
    STATREQ = "statreq"
    OCALLINDC = "ocallindc"
    CALLSTAT = "callstat"
    SPARE = "spare"
    CALLIND_ACK = "callind_ack"
    STAT_1 = "stat_1"
    DISCON = "discon"
    DISCON_REL = "discon_rel"
    RCPTCALL_ACK = "rcptcall_ack"
    UNOB_TONE = "unob_tone"
    WARN_TONE = "warn_tone"
    WAIT_TONE = "wait_tone"


class TransmitTelegram(Section):
    tone_system: Annotated[
        str, OrWord(DEFAULT, ToneSystem), Row(3, 13, 1), Special(DEFAULT, 0, TONE_SYSTEMS), READ
    ] = DEFAULT
    """The tone system that the telegram is sent in. `default` is the base's `tone_system`."""
    repeater_start: Annotated[bool, Row(3, 13, 2), FLAG, READ] = False
    """Sends `rela` or `relb` first, on a route that has a repeater start."""
    prolonged_tone: Annotated[Whole, Row(3, 13, 3), Count(0, 9), READ] = 0
    """The position of the long tone; 0 for none."""
    prolonged_length: Annotated[
        Duration | str, Row(3, 13, 4), Timer(TEN_MS, 10, _LONGEST_SENT, DEFAULT, 0x00), READ
    ] = DEFAULT
    """Length of the long tone. `default` is 700 ms in CCIR and 500 ms in ZVEI."""
    preamble: Annotated[
        Duration | str,
        Row(3, 13, 5),
        Timer(TEN_MS, 0, _LONGEST_SENT, DEFAULT, 0xFF),
        Harmless(
            least=TEN_MS,
            why="the first tone starts before the transmitter is up",
            even_unknown=True,
        ),
    ] = DEFAULT
    """Length of the carrier before the first tone. `default` is 200 ms in CCIR and 140 ms in
    ZVEI."""
    tones: Annotated[str | None, Row(3, 13, 6, 11), SENT, JOINED, READ] = None
    """B1-B5 are the called address, A1-A5 are the unit's own address, and REPEATER is the route's
    repeater start. A PAUSE lasts two tones. Inferred: the unit itself sends the repeat tone for a
    doubled digit."""


class Nibble(int):
    __slots__ = ()

    def __str__(self) -> str:
        return f"{self:X}"


@dataclass(frozen=True)
class HexDigit(Number):
    def parse(self, text: str) -> int:
        if len(text) != 1 or text.upper() not in "0123456789ABCDEF":
            raise InputError(
                BAD_VALUE, f"{quoted(text)} is not a hex digit", "write 0 to 9 or A to F"
            )
        return Nibble(text, 16)

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return text_like("[0-9a-f]") | {"maximum": 9}


class ToneLength(Section):
    accept_early: Annotated[bool | None, Row(3, 29, 1), FLAG, READ] = None
    """Accepts the tone as soon as it has lasted `min`, rather than at its end."""
    min: Annotated[Duration | None, Row(3, 29, 2), Timer(TEN_MS), READ] = None
    """The shortest tone that is accepted."""
    max: Annotated[Duration | None, Row(3, 29, 3), Timer(TEN_MS), READ] = None
    """The longest tone that is accepted. With `accept_early`, set a long time."""


_WINDOWS = {
    0x2: (10, 1500),
    0x4: (80, 120),
    0x5: (150, 250),
    0x6: (200, 300),
    0x7: (200, 550),
    0x8: (650, 750),
    0x9: (700, 800),
    0xA: (900, 1500),
    0xC: (40, 12_700),
    0xD: (40, 120),
    0xE: (10, 12_700),
    0xF: (3500, 4500),
}
TONE_LENGTHS = {
    code: ToneLength.from_values(accept_early=code in (0xC, 0xE), min=ms(shortest), max=ms(longest))
    for code in range(16)
    for shortest, longest in [_WINDOWS.get(code, (0, 0))]
}


class NamedCode(Code, Scalar):
    """A code that is written by name, or by number if it has no name."""

    def __init__(self, names: Mapping[str, int], highest: int) -> None:
        self.names, self.highest = names, highest
        self._by_code = {code: name for name, code in names.items()}

    def parse(self, text: str) -> str:
        word = text.strip().lower().replace("_", "-")
        if word[:1].isdigit():
            return self.from_code(Number(0, self.highest).parse(word))
        if word not in self.names:
            raise InputError(
                BAD_VALUE, f"{quoted(text)} is unknown", did_you_mean(word, self.names)
            )
        return word

    def to_code(self, value: str) -> int:
        return self.names[value] if value in self.names else int(value, 16)

    def from_code(self, code: int) -> str:
        if code > self.highest:
            raise UndocumentedError
        return self._by_code.get(code, f"0x{code:02X}")

    def describe(self) -> str:
        has_unnamed = len(self.names) <= self.highest
        numbers = [f"a number up to 0x{self.highest:02X}"] if has_unnamed else []
        return listed([*self.names, *numbers], "or")

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        names = {"enum": list(self.names), "x-form": "|".join(self.names).replace("-", "[-_]")}
        return any_of(names, Number(0, self.highest).__get_pydantic_json_schema__())


class Three(Codec):
    """Three rows, one for each way of accepting a telegram. Zeros at the end may be omitted."""

    def __init__(self, code: NamedCode) -> None:
        self.code = code

    def trimmed(self, values: list[str]) -> list[str]:
        if len(values) > 3:
            raise InputError(
                TOO_LONG, f"a telegram can have 3 of these, not {len(values)}", "shorten the list"
            )
        return self.decode(self.encode(values))

    def encode(self, value: list[str]) -> bytes:
        return bytes(map(self.code.to_code, value)).ljust(3, b"\0")

    def decode(self, data: bytes) -> list[str]:
        return [self.code.from_code(code) for code in data.rstrip(b"\0")]


CALL_TYPE = NamedCode(
    {
        NONE: 0x00,
        "icallinda": 0x01,
        "icallindb": 0x02,
        "statreq": 0x05,
        "call-et": 0x06,
        "ocallindc": 0x07,
        "callstat": 0x08,
        "stat-ack": 0x0B,
        "stat-1": 0x0C,
        "tstat-1": 0x0E,
        "dstat-1": 0x10,
        "teldig": 0x12,
        "discon": 0x13,
        "discon-rel": 0x14,
        "rcptcall-ack": 0x16,
        "busy-tone": 0x17,
        "warn-tone": 0x18,
        "wait-tone": 0x19,
    },
    highest=0x1F,
)
START = NamedCode({"any": 0, "no-marker": 1, "repeat-or-pause": 2, "pause": 3}, highest=3)
FUNCTION = NamedCode({str(kind): code for kind, code in FUNCTIONS.items()} | {NONE: 0x0F}, 0x0F)
_CALL_TYPES, _STARTS = Three(CALL_TYPE), Three(START)


class ReceiveTelegram(Section):
    call_types: Annotated[
        Many[Annotated[str, CALL_TYPE]],
        AfterValidator(_CALL_TYPES.trimmed),
        Row(3, 47, 1, 3),
        _CALL_TYPES,
        READ,
    ] = []
    """The call types of a sequence that ends at =1, =2 and =3. Unknown: the manual lists `stat-ack`
    and `stat-1` as 0B and 0C, but its own telegrams have 09 and 0A."""
    preceded_by: Annotated[
        Many[Annotated[str, START]],
        AfterValidator(_STARTS.trimmed),
        Row(3, 47, 4, 3),
        _STARTS,
        READ,
    ] = []
    """For each call type, what may come before the first tone (START CONDITION). `no-marker` is
    anything but the tones T, DATA and S."""
    function: Annotated[str, Row(3, 47, 7), FUNCTION, READ] = NONE
    """The kind of `calls` in which the digits B1-B9 are looked up."""
    priority: Annotated[Whole, Row(3, 47, 8), Count(0, 7), READ] = 0
    """If several telegrams end at the same tone, the highest priority wins, and then the highest
    number."""
    tones: Annotated[str | None, Row(3, 47, 9, 48), HEARD, JOINED, READ] = None
    """The tones to accept. After a tone, `:L` gives its entry in `tone_lengths` (4 by default), and
    `=N` lets the sequence end there as call type N (by default, the sequence ends at the last
    tone). With `none`, the telegram accepts nothing."""
