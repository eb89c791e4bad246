"""The ten preprogrammed lines, in their three layouts."""

from dataclasses import dataclass
from enum import Enum
from string import ascii_uppercase, digits
from typing import Annotated

from promsmith.diagnostics import InputError, Rule
from promsmith.families.alcatel420.settings.channels import ChannelChoice
from promsmith.families.alcatel420.settings.codecs import (
    NONE,
    CallNumber,
    RelayChoice,
    RelayCode,
    RelayTones,
    dialling,
)
from promsmith.kit import column_words as words
from promsmith.kit.bearing import NO_BEARING, READ
from promsmith.kit.image.bindings import BoundSection, bind
from promsmith.kit.image.storage import Elsewhere, When
from promsmith.memory.codecs import Characters, Count, Decimal, Special, Unless, erasable, in_order
from promsmith.memory.places import Place, bits
from promsmith.source.scalars import Digits, Hex, Number, OrWord, Whole, Words
from promsmith.source.sections import Section
from promsmith.units import Choice, Schema

ILLEGIBLE_LINE = Rule(
    "illegible-line",
    "The addresses of lines 10 to 15 are illegible in the manual.",
    allowable=False,
)

LINES = range(10)
FIRST_LINE = 0x550
_ALPHABET = digits + ascii_uppercase + "-=+/*>< "


class LineLayout(Enum):
    KEYPAD = "keypad"
    RELAY_IN_LINES = "keypad with relay_in_lines"
    MINI = "mini10"

    @property
    def stride(self) -> int:
        return 13 if self is LineLayout.MINI else 0x20

    def __str__(self) -> str:
        return self.value


_SHORT, _LONG, _MINI = LineLayout
MINI_GAP = Place(0x555, 3)


class LineKind(Choice):
    FORBIDDEN = "forbidden"
    RADIO = "radio"
    TELEPHONE = "telephone"
    TELEPHONE_WITH_PREFIX = "telephone-with-prefix"


_DIALLED_FIELDS: dict[LineKind | None, tuple[str, ...]] = {
    LineKind.TELEPHONE: ("telephone",),
    LineKind.TELEPHONE_WITH_PREFIX: ("prefix", "telephone"),
}


@dataclass(frozen=True)
class LineNumber(Number):
    def parse(self, text: str) -> int:
        if 10 <= Number().parse(text) <= 15:
            message = f"line {text} cannot be stored: its address is illegible in the manual"
            raise InputError(ILLEGIBLE_LINE, message, "use lines 0 to 9")
        return super().parse(text)

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return super().__get_pydantic_json_schema__()


def _kind_place(line: int) -> Place:
    byte, pair = divmod(line, 4)
    return bits(0x475 + byte, 2 * pair + 1, 2 * pair)


_NAME = Characters(8, {character: ord(character) for character in _ALPHABET}, pad=ord(" "))
_CALL = erasable(CallNumber(), 5)
_RELAY_CODE = erasable(RelayCode(), 2)
_CHANNEL = erasable(Decimal(3, Count(0, 255)), 3)
_STANDARD = erasable(Count(0, 254, kind=Hex))


class Line(Section):
    """The addresses are those of line 0. In lines 1 to 9, an omitted field stays erased."""

    name: Annotated[
        str | None,
        Words(8, _ALPHABET, "A-Z, 0-9, space and - = + / * > <"),
        Elsewhere(lambda line: Place(0x690 + 8 * line, 8), erasable(Unless(b" " * 8, _NAME), 8)),
        NO_BEARING,
    ] = None
    """The name on the display (LIGNES ALPHANUMERIQUES, from 690H). Inferred: the display can show
    `-`."""
    kind: Annotated[LineKind | None, Elsewhere(_kind_place, in_order(*LineKind)), READ] = None
    """The type of line (LIGNE INTERDITE, RADIO, TELEPHONIQUE, at 475H-477H). Derived from whether
    the line has a `telephone` and a `prefix`."""
    call: Annotated[
        str | None,
        Digits(5, letters="G"),
        When((_SHORT, _LONG), Place(0x55F, 5), _CALL),
        When((_MINI,), Place(0x550, 5), _CALL),
        READ,
    ] = None
    """The number that the line calls (As, N2). G is the group tone."""
    channel: Annotated[
        int | str | None,
        words.CHANNEL,
        ChannelChoice(),
        When((_SHORT,), Place(0x566, 3), _CHANNEL),
        When((_LONG,), Place(0x569, 3), _CHANNEL),
        When((_MINI,), Place(0x55A, 3), _CHANNEL),
        READ,
    ] = None
    """The channel that the line calls and listens on (Canal)."""
    relay: Annotated[
        str | None,
        RelayChoice(),
        When((_SHORT,), Place(0x564, 2), _RELAY_CODE),
        When((_LONG,), Place(0x564, 5), erasable(RelayTones(), 5)),
        When((_MINI,), Place(0x558, 2), _RELAY_CODE),
        READ,
    ] = None
    """The relay that is opened before the call (Relais, N3). Give a code from `relays`, or the five
    tones if `options.relay_in_lines` is on."""
    prefix: Annotated[
        str | None,
        OrWord(NONE, Digits(1, 7)),
        When((_SHORT, _LONG), Place(0x550, 7), dialling(7)),
        READ,
    ] = None
    """The digits dialled before the telephone number (Préfixe). Inferred: a short prefix is padded
    with 0B."""
    telephone: Annotated[
        str | None,
        OrWord(NONE, Digits(1, 8)),
        When((_SHORT, _LONG), Place(0x557, 8), dialling(8)),
        READ,
    ] = None
    """The telephone number (Téléphone). Inferred: a short number is padded with 0B."""
    standard_code: Annotated[
        Hex | None,
        Number(kind=Hex),
        When((_SHORT,), Place(0x569), _STANDARD),
        When((_LONG,), Place(0x56C), _STANDARD),
        READ,
    ] = None
    """Selects the tone standard on a radio with two standards (Standard). Inferred: the address,
    from a handwritten note. The codes are unknown."""
    cell: Annotated[
        Whole | None,
        Elsewhere(lambda line: Place(0x800 + line), erasable(Special(None, 0, Count(1, 254)))),
        READ,
    ] = None
    """The line's DIVA cell (DIVA MULTI-CELLULES, from 800H)."""

    @property
    def is_void(self) -> bool:
        """Tell whether the line is forbidden and empty, like a line that the site omits."""
        return self.kind is LineKind.FORBIDDEN and len(self.model_fields_set) == 1

    @property
    def channel_number(self) -> int | None:
        """Return the channel number. Names are replaced by numbers before this is used."""
        assert not isinstance(self.channel, str)
        return self.channel

    @property
    def relay_code(self) -> int | None:
        """Return the relay's code, or None if the line has no relay or stores the five tones."""
        return int(self.relay) if self.relay and len(self.relay) <= 2 else None

    @property
    def dials(self) -> tuple[str, ...]:
        """Return the fields that this kind of line dials."""
        return _DIALLED_FIELDS.get(self.kind, ())

    @property
    def dialled(self) -> str:
        numbers = (getattr(self, name) for name in self.dials)
        return "".join(number for number in numbers if number not in (None, NONE))


def line_group(line: int, layout: LineLayout) -> BoundSection:
    return bind(Line, ("lines", line), line * layout.stride, layout)
