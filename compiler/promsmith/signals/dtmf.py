"""DTMF: each key is a row tone and a column tone, sent together."""

from promsmith.signals.tones import Tone, Tones, pause

_ROWS = {"123A": 697, "456B": 770, "789C": 852, "*0#D": 941}
_COLUMNS = (1209, 1336, 1477, 1633)
PAIRS = {
    key: (low * 10, high * 10)
    for keys, low in _ROWS.items()
    for key, high in zip(keys, _COLUMNS, strict=True)
}
"""The two pitches of each key."""
KEYS = {pair: key for key, pair in PAIRS.items()}


def encode(keys: str, on: int = 100, off: int = 100) -> Tones:
    pairs = (PAIRS[key] for key in keys)
    return tuple(tone for low, high in pairs for tone in (Tone(low, on, high), pause(off)))
