"""Makes recordings for `listen`, with none of promsmith's own code."""

import struct
import subprocess

import numpy as np

from tests.support import outside_tool

LEVEL = 0.25
PCM, FLOAT, A_LAW, MU_LAW = 1, 3, 6, 7


def tones(*parts, rate=8000):
    """Each part is hertz and seconds; 0 Hz is silence. Each tone starts at a phase of its own."""
    return np.concatenate(
        [
            LEVEL * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate + hertz)
            for hertz, seconds in parts
        ]
    )


def padded(*parts, rate=8000):
    return tones((0, 0.5), *parts, (0, 0.5), rate=rate)


def noise(length, decibels_below, seed=1):
    sigma = LEVEL / np.sqrt(2) * 10 ** (-decibels_below / 20)
    return np.random.default_rng(seed).normal(0, sigma, length)


def echoed(sound, delay, share, rate=8000):
    late = round(delay * rate)
    return np.pad(sound, (0, late)) + share * np.pad(sound, (late, 0))


def baseband(bits, baud, rate=22050):
    """Square bits, of which a 1 is negative, between two silences."""
    places = np.arange(int(len(bits) * rate / baud) * 4) * baud / rate / 4
    levels = LEVEL * (1 - 2.0 * np.array(bits)[places.astype(int)])
    return np.pad(levels.reshape(-1, 4).mean(axis=1), rate // 2)


def through_sox(sound, effects, rate=22050):
    raw = ["-t", "f32", "-r", str(rate), "-c", "1", "-"]
    command = [outside_tool("sox"), "-R", *raw, *raw, *effects.split()]
    fed = sound.astype("<f4").tobytes()
    return np.frombuffer(
        subprocess.run(command, input=fed, capture_output=True, check=True).stdout, "<f4"
    )


def harmonics(length, hertz, level, rate=8000):
    """Hum: a fundamental and its harmonics, falling as in a sawtooth."""
    phase = 2 * np.pi * hertz * np.arange(length) / rate
    return sum(level / number * np.sin(number * phase) for number in range(1, 20))


def voice(seconds, seed=1, rate=8000):
    """Syllables with a gliding pitch and a formant each."""
    random, syllables = np.random.default_rng(seed), []
    while sum(map(len, syllables)) < seconds * rate:
        length = int(random.uniform(0.1, 0.4) * rate)
        pitch = random.uniform(90, 280) * np.linspace(1, random.uniform(0.85, 1.15), length)
        phase, formant = 2 * np.pi * np.cumsum(pitch) / rate, random.uniform(300, 900)
        sound = sum(
            np.sin(number * phase) / (1 + ((number * pitch - formant) / 150) ** 2)
            for number in range(1, 12)
        )
        syllables.append(LEVEL * sound * np.hanning(length) ** 0.5)
    return np.concatenate(syllables)[: round(seconds * rate)]


def chunk(name, body, length=None):
    declared = len(body) if length is None else length
    return name + struct.pack("<I", declared) + body + bytes(len(body) % 2)


def format_chunk(rate=8000, bits=16, channels=1, tag=PCM, extensible=False):
    frame = channels * bits // 8
    body = struct.pack("<HIIHH", channels, rate, rate * frame, frame, bits)
    if not extensible:
        return chunk(b"fmt ", struct.pack("<H", tag) + body)
    guid = struct.pack("<H", tag) + bytes.fromhex("000000001000800000aa00389b71")
    return chunk(b"fmt ", b"\xfe\xff" + body + struct.pack("<HHI", 22, bits, 0) + guid)


def riff(*chunks, length=None):
    return chunk(b"RIFF", b"WAVE" + b"".join(chunks), length)


def encoded(samples, bits=16, tag=PCM):
    flat = np.clip(samples, -0.999, 0.999).ravel()
    if tag == FLOAT:
        return flat.astype(f"<f{bits // 8}").tobytes()
    if bits == 8:
        return np.rint(flat * 127 + 128).astype(np.uint8).tobytes()
    words = np.rint(flat * 2 ** (bits - 1)).astype("<i4")
    return words.view(np.uint8).reshape(-1, 4)[:, : bits // 8].tobytes()


def wav(samples, rate=8000, bits=16, tag=PCM, extensible=False):
    """`samples` has a column for each channel, if there are several."""
    channels = samples.shape[1] if samples.ndim > 1 else 1
    form = format_chunk(rate, bits, channels, tag, extensible)
    return riff(form, chunk(b"data", encoded(samples, bits, tag)))
