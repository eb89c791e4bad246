"""Measures the CTCSS tone under a call."""

import numpy as np

from promsmith.audio.dsp.resample import RATE, Sound
from promsmith.audio.dsp.spectra import QUIETEST, SpectralLine, Spectrum
from promsmith.audio.heard import Ctcss, Heard
from promsmith.signals.ctcss import PITCHES

_TOLERANCE = 0.006
"""Half the distance between the two closest standard tones."""
_SHORTEST = 0.3
_LONGEST = 4
_OVER_THE_NOISE = 5
# All in hertz.
_LOWEST, _HIGHEST = 65, 260
_STRIP = 5
_NEIGHBOURS = 45
"""Keying a tone on and off makes a row of lines, less than this far apart."""
_MAINS = (50, 60)


def ctcss_under(call: Heard, sound: Sound) -> Ctcss | None:
    """Return the standard tone that sounds all through a call, if there is one."""
    spare = max(_SHORTEST - call.seconds, 0) / 2
    start, end = (round(time * RATE) for time in (max(call.start - spare, 0), call.end + spare))
    part = sound.whole[start:end][: _LONGEST * RATE]
    spectrum = Spectrum(part)
    loudest = max(tone.amplitude for tone in call.tones)
    least = max(_OVER_THE_NOISE * spectrum.floor(_LOWEST, _HIGHEST), loudest / 300, QUIETEST)
    lines = (spectrum.strongest(low, low + _STRIP) for low in range(_LOWEST, _HIGHEST, _STRIP))
    own = [line for line in lines if _is_peak(line, spectrum) and not _is_hum(line, spectrum)]
    line = max(own, key=lambda peak: peak.amplitude, default=SpectralLine(0, 0))
    pitch = min(PITCHES, key=lambda standard: abs(standard - line.hertz * 10))
    if line.amplitude < least or abs(line.hertz * 10 / pitch - 1) > _TOLERANCE:
        return None
    neighbours = (other for other in own if 2 < abs(other.hertz - line.hertz) < _NEIGHBOURS)
    if any(other.amplitude > line.amplitude / 1.5 for other in neighbours):
        return None
    halves = (Spectrum(half) for half in np.array_split(part, 2))
    levels = (half.strongest(line.hertz, line.hertz).amplitude / line.amplitude for half in halves)
    return Ctcss(pitch, line.hertz) if all(0.7 < level < 1.4 for level in levels) else None


def _is_peak(line: SpectralLine, spectrum: Spectrum) -> bool:
    """Tell whether a line is a peak, and not the slope of a neighbouring line."""
    return line.amplitude >= spectrum.strongest(line.hertz - 2, line.hertz + 2).amplitude


def _is_hum(line: SpectralLine, spectrum: Spectrum) -> bool:
    """Tell whether a line is one of several that mains hum makes."""
    for mains in _MAINS:
        number = round(line.hertz / mains)
        if abs(line.hertz / (number * mains) - 1) < 0.004:
            others = (harmonic * mains for harmonic in range(1, 7) if harmonic != number)
            least = max(line.amplitude / 8, 3 * spectrum.floor(_LOWEST, _HIGHEST))
            if any(spectrum.strongest(hertz, hertz).amplitude > least for hertz in others):
                return True
    return False
