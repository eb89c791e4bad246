"""POCSAG (CCIR Recommendation 584): pages to codewords, and codewords back to pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Literal

from promsmith.diagnostics import BAD_CHARACTER, OUT_OF_RANGE, InputError
from promsmith.prose import quoted

SYNC = 0x7CD215D8
IDLE = 0x7A89C197
PREAMBLE_BITS = 576
HIGHEST_CAPCODE = 2**21 - 1
BAUDS = (512, 1200, 2400)
BATCH_WORDS = 17
"""A sync word, and eight frames of two codewords."""
LEAST_DISTANCE = 6
"""Any two codewords differ in at least this many bits."""
UNREADABLE = "\N{REPLACEMENT CHARACTER}"

Content = Literal["tone", "numeric", "alpha"]

_GENERATOR = 0x769
_BATCH = BATCH_WORDS - 1
_MESSAGE_FLAG = 1 << 20
_SPARE = "*"
_DIGITS = f"0123456789{_SPARE}U -]["
_NUMERIC = {character: code for code, character in enumerate(_DIGITS) if character != _SPARE}
_ALPHA_FILL = "\0\3\4"
"""Encoders fill the last codeword with NUL, ETX or EOT."""
_IMPLAUSIBLE, _UNUSUAL, _USUAL = range(3)
_FUNCTIONS: dict[Content, int] = {"numeric": 0, "tone": 1, "alpha": 3}


@dataclass(frozen=True)
class Page:
    """One transmission: the preamble, then these codewords, sync words included."""

    baud: int
    words: tuple[int, ...]

    @property
    def length(self) -> float:
        """Return the page's length in milliseconds."""
        return (PREAMBLE_BITS + 32 * len(self.words)) * 1000 / self.baud

    def bits(self) -> list[int]:
        data = [word >> shift & 1 for word in self.words for shift in range(31, -1, -1)]
        return [1, 0] * (PREAMBLE_BITS // 2) + data

    def capcodes(self) -> Iterator[int]:
        """Return the capcodes of the page, read from the codewords as a pager reads them."""
        for index, word in enumerate(self.words):
            if word != IDLE and word != SYNC and not word >> 31 and word == codeword(word >> 11):
                yield _capcode(word, index)


@dataclass(frozen=True)
class Message:
    """An address, and the codewords that follow it."""

    capcode: int
    function: int
    chunks: tuple[int | None, ...]
    """The 20 bits of each message word, or None where it was unreadable."""
    places: range
    """The positions of the message's words in the transmission."""
    is_ended: bool
    """Whether an idle word or another address shows that the message has ended."""

    @property
    def is_whole(self) -> bool:
        return self.is_ended and None not in self.chunks

    def agrees_with(self, other: "Message") -> bool:
        """Tell whether two messages are the same, as far as both could be read."""
        pairs = zip(self.chunks, other.chunks, strict=False)
        is_same_text = all(None in pair or pair[0] == pair[1] for pair in pairs)
        return (self.capcode, self.function) == (other.capcode, other.function) and is_same_text

    @property
    def content(self) -> Content:
        """Return the likeliest kind of message."""
        return self.readings()[0]

    def readings(self, display: Content | None = None) -> list[Content]:
        """Return the likeliest kind of message, and then the other kind if there is doubt.

        The function bits do not determine the kind, so the characters decide. `display` is the
        kind of the pager, if that is known.
        """
        if not self.chunks:
            return ["tone"]
        expected = display if display in ("numeric", "alpha") else self.usual_content
        other: Content = "numeric" if expected == "alpha" else "alpha"
        fit, other_fit = self._fit(expected), self._fit(other)
        if fit == _IMPLAUSIBLE:
            return [other] if other_fit > fit else [expected, other]
        if other_fit > fit:
            return [expected, other] if expected == display else [other, expected]
        return [expected, other] if other_fit == fit and expected != display else [expected]

    def _fit(self, content: Content) -> int:
        """Tell how much the message looks like one of this kind."""
        text = self.text(content)
        if content == "numeric":
            if _SPARE in text:
                return _IMPLAUSIBLE
            return _USUAL if self.reads_as(content) else _UNUSUAL
        if not text or sum(map(_is_control, text)) > len(text) / 5:
            return _IMPLAUSIBLE
        # The bits after the last whole character are normally the start of a fill character.
        spare = 20 * len(self.chunks) % 7
        last = int(f"{self.chunks[-1] or 0:020b}"[::-1][:spare] or "0", 2)
        is_filled = any(ord(fill) % 2**spare == last for fill in _ALPHA_FILL)
        return _USUAL if is_filled and self.reads_as(content) else _UNUSUAL

    def reads_as(self, content: Content) -> bool:
        """Tell whether the message has only the usual characters for this kind of message."""
        if content == "numeric":
            return not set(self.text(content)) & set(f"{_SPARE}U[]")
        return not any(map(_is_control, self.text(content)))

    @property
    def encoded_as(self) -> Content:
        """Return the kind of page for which `encode` writes these function bits."""
        return "tone" if self.function == _FUNCTIONS["tone"] else self.usual_content

    @property
    def usual_content(self) -> Content:
        """Return the kind of text that is usually sent with these function bits."""
        return "numeric" if self.function == _FUNCTIONS["numeric"] else "alpha"

    def text(self, content: Content) -> str:
        """Return what a pager of this kind shows, without the fill of the last codeword."""
        bits = "".join("?" * 20 if chunk is None else f"{chunk:020b}" for chunk in self.chunks)
        width, character = (4, _DIGITS.__getitem__) if content == "numeric" else (7, chr)
        codes = (bits[start : start + width] for start in range(0, len(bits) - width + 1, width))
        text = "".join(
            UNREADABLE if "?" in code else character(int(code[::-1], 2)) for code in codes
        )
        return text.rstrip(" " if content == "numeric" else _ALPHA_FILL)


def _is_control(character: str) -> bool:
    return (character < " " or character == "\x7f") and character not in "\r\n"


def messages(words: Sequence[int | None]) -> Iterator[Message]:
    """Read the words of a transmission, from its first sync word. None is an unreadable word."""
    places = [place for place in range(len(words)) if place % BATCH_WORDS]
    breaks = [index for index, place in enumerate(places) if _is_break(words[place])]
    for first, following in zip(breaks, [*breaks[1:], len(places)], strict=False):
        address, *rest = (words[place] for place in places[first:following])
        if address is not None and address != IDLE:
            yield Message(
                _capcode(address, places[first]),
                address >> 11 & 3,
                tuple(None if word is None else word >> 11 & _MESSAGE_FLAG - 1 for word in rest),
                range(places[first], places[following - 1] + 1),
                is_ended=following < len(places),
            )


def _is_break(word: int | None) -> bool:
    return word is not None and not word >> 31


def _capcode(address: int, place: int) -> int:
    return address >> 13 << 3 | (place % BATCH_WORDS - 1) // 2


def corrected(word: int) -> int | None:
    """Return the codeword within two bits of a received word, if there is one."""
    errors = _errors_by_syndrome().get(_syndrome(word))
    return None if errors is None else word ^ errors


def _syndrome(word: int) -> int:
    return word ^ codeword(word >> 11)


@cache
def _errors_by_syndrome() -> dict[int, int]:
    places = (bits for count in range(3) for bits in combinations(range(32), count))
    return {
        _syndrome(errors): errors for errors in (sum(1 << bit for bit in bits) for bits in places)
    }


def codeword(data: int) -> int:
    """Add the BCH(31,21) check bits and even parity to 21 bits."""
    remainder = data << 10
    while remainder >> 10:
        remainder ^= _GENERATOR << remainder.bit_length() - 11
    word = (data << 10 | remainder) << 1
    return word | word.bit_count() & 1


def address_word(capcode: int, function: int) -> int:
    return codeword(capcode >> 3 << 2 | function)


def reserved_as(capcode: int) -> str:
    """Return `idle` or `sync` for a capcode whose address word can equal that word."""
    return {IDLE >> 13: "idle", SYNC >> 13: "sync"}.get(capcode >> 3, "")


def check_message(content: Content, message: str) -> None:
    """Raise `InputError` at the first character that such a pager cannot show."""
    for character in message:
        if content == "tone":
            fault, help = "a tone-only pager shows no text", "leave the message out"
        elif content == "numeric" and character not in _NUMERIC:
            fault, help = (
                "a numeric pager cannot show this character",
                "use digits, space, U, -, [ and ]",
            )
        elif not (" " <= character <= "~" or character in "\r\n"):
            fault, help = "POCSAG has no such character", "use printable ASCII"
        else:
            continue
        raise InputError(BAD_CHARACTER, f"the message has {quoted(character)}: {fault}", help)


def encode(capcode: int, baud: int, content: Content, message: str = "") -> Page:
    """Encode a page as codewords, or raise `InputError`."""
    if not 0 <= capcode <= HIGHEST_CAPCODE:  # a larger one would set the message flag
        help = f"write 0 to {HIGHEST_CAPCODE}"
        raise InputError(OUT_OF_RANGE, f"{capcode} is not a POCSAG capcode", help)
    check_message(content, message)
    words = [IDLE] * (2 * (capcode & 7))
    words.append(address_word(capcode, _FUNCTIONS[content]))
    words += _message_words(content, message) if message else ()
    # A pager knows that the message has ended only from an idle word, so there is at least one.
    words += [IDLE] * (_BATCH - len(words) % _BATCH)
    for start in reversed(range(0, len(words), _BATCH)):
        words.insert(start, SYNC)
    return Page(baud, tuple(words))


def _message_words(content: Content, message: str) -> list[int]:
    if content == "numeric":
        padded = message + " " * (-len(message) % 5)
        bits = "".join(f"{_NUMERIC[character]:04b}"[::-1] for character in padded)
    else:
        bits = "".join(f"{ord(character):07b}"[::-1] for character in message)
    chunks = (bits[start : start + 20].ljust(20, "0") for start in range(0, len(bits), 20))
    return [codeword(_MESSAGE_FLAG | int(chunk, 2)) for chunk in chunks]
