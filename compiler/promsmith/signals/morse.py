"""International Morse code, for a station's call sign."""

from collections.abc import Sequence

from promsmith.signals.tones import Tone, Tones, pause

_LETTERS = (
    ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - "
    "..- ...- .-- -..- -.-- --.."
)
_CODES = {
    **dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", _LETTERS.split(), strict=True)),
    **{str(digit): ("-" * 5 + "." * 5 + "-" * 5)[digit : digit + 5][::-1] for digit in range(10)},
    **dict(zip("/-.?=+", "-..-. -....- .-.-.- ..--.. -...- .-.-.".split(" "), strict=True)),
}
_DOT = 60
"""In milliseconds, which makes 20 words a minute."""
ALPHABET = "".join(_CODES) + " "
_CHARACTERS = {code: character for character, code in _CODES.items()}
UNREADABLE = "\N{REPLACEMENT CHARACTER}"


def encode(text: str, pitch: int = 8000, dot: int = _DOT) -> Tones:
    """Encode a text in Morse code."""
    tones: list[Tone] = []
    for word in text.split():
        for character in word:
            for mark in _CODES[character]:
                tones += [Tone(pitch, dot if mark == "." else 3 * dot), pause(dot)]
            tones[-1] = pause(3 * dot)
        tones[-1] = pause(7 * dot)
    return tuple(tones)


def decode(lengths: Sequence[float], dot: float) -> str:
    """Decode the lengths of marks and gaps, which alternate."""
    signs = ""
    for index, length in enumerate(lengths):
        if index % 2 == 0:
            signs += "." if length < 2 * dot else "-"
        elif length >= 2 * dot:
            signs += " " if length < 5 * dot else "\n"
    words = (word.split() for word in signs.split("\n"))
    return " ".join("".join(_CHARACTERS.get(code, UNREADABLE) for code in word) for word in words)


def text_of(tones: Tones) -> str:
    """Return the text that `encode` turns into exactly these tones, or an empty string."""
    text = decode([tone.length for tone in tones[:-1]], _DOT)
    return text if UNREADABLE not in text and encode(text) == tones else ""
