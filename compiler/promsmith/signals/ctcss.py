"""CTCSS: a steady tone below the voice band, which opens a receiver's squelch."""

from promsmith.diagnostics import BAD_VALUE, InputError
from promsmith.prose import listed
from promsmith.units import Pitch

# Makers number these differently, so a tone is known only by its frequency.
_HERTZ = (
    "67.0 69.3 71.9 74.4 77.0 79.7 82.5 85.4 88.5 91.5 94.8 97.4 100.0 103.5 107.2 110.9 114.8 "
    "118.8 123.0 127.3 131.8 136.5 141.3 146.2 151.4 156.7 159.8 162.2 165.5 167.9 171.3 173.8 "
    "177.3 179.9 183.5 186.2 189.9 192.8 196.6 199.5 203.5 206.5 210.7 218.1 225.7 229.1 233.6 "
    "241.8 250.3 254.1"
)
PITCHES = tuple(Pitch(hertz.replace(".", "")) for hertz in _HERTZ.split())


def standard_pitch(text: str) -> Pitch:
    """Read `88.5` or `88.5 Hz`, or raise `InputError` if it is not one of the 50 standard tones."""
    pitch = Pitch.parse(text if text.strip().lower().endswith("hz") else f"{text} Hz")
    if pitch not in PITCHES:
        nearest = sorted(sorted(PITCHES, key=lambda standard: abs(standard - pitch))[:2])
        help = f"the nearest are {listed(nearest)}"
        raise InputError(BAD_VALUE, f"{pitch} is not a standard CTCSS tone", help)
    return pitch
