"""Compares `listen` with multimon-ng on the same audio, and prints the tables of docs/audio.md.

    python -m tools.compare_listening [--calls 20] [--only WORD]

Random calls are rendered as `play` does, and then distorted by sox or with noise. `listen` gets no
hints, and is correct if it reports exactly that call and nothing else. multimon-ng is told the type
of signal, tries several levels and both polarities, and is correct if the call is anywhere in its
output. The exit status is 1 if `listen` does worse in any cell.

multimon-ng has no decoder for tone pages, so the second table is for `listen` alone. The last lines
count the false calls that `listen` finds in noise, and in the speech of espeak-ng.
"""

import argparse
import random
import re
import string
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import numpy as np

from promsmith.audio.dsp.resample import Samples
from promsmith.audio.files.recording import Recording
from promsmith.audio.heard import DtmfCall, Heard, LooseTone, MorseCall, PocsagCall, ToneCall
from promsmith.audio.hearing import hear
from promsmith.audio.synthesis import render
from promsmith.signals import dtmf, morse, pocsag, selcall
from promsmith.signals.tones import Tone
from promsmith.signals.transmission import Transmission

RATE = 22_050
"""The one rate that multimon-ng takes."""
_PEAK = 0.175
"""Low enough that neither noise nor a filter's overshoot clips."""
_PEAKS_FOR_MULTIMON = (32_000, -32_000, 8_000, 2_000)
"""Its POCSAG decoders take one polarity, and its Morse decoder depends on the level."""
_RAW = ("-t", "f32", "-r", str(RATE), "-c", "1", "-")
_PAGES = ((1000, 3000), (3000,), (300, 800), (150, 150))
_PAGE_SNRS = (6, 0, -6, -15)
_VOICES = ("en-us", "en-us+f2", "en-gb+m2", "en-gb+f1", "es+f4", "it+m4", "nl+f3", "sv+m5")
_WORDS = (
    "ambulance to base, we are on our way with one patient. please call the doctor on ward four, "
    "say again. all units stand by. oh no, the lift is out of order. over. thank you, good night."
).split()


@dataclass(frozen=True)
class Signal:
    title: str
    demodulator: str
    """multimon-ng's name for the signal."""
    make: Callable[[random.Random], Transmission]
    """Returns a random call, whose summary is what a decoder should report."""


@dataclass(frozen=True)
class Condition:
    title: str
    effects: str = ""
    """For sox."""
    snr: float | None = None
    """A tone's power over the power of the white noise in 4 kHz, in decibels."""


def _page(baud: int, chance: random.Random) -> Transmission:
    capcode = chance.randrange(8, 2_000_000)
    text = "".join(chance.choices(string.ascii_letters + string.digits, k=20))
    return Transmission(None, f"{capcode} {text}", page=pocsag.encode(capcode, baud, "alpha", text))


def _selective_call(system: selcall.System, chance: random.Random) -> Transmission:
    digits = "".join(chance.choices(string.digits, k=5))
    return Transmission(None, digits, system.tones(map(int, digits)))


def _keys(chance: random.Random) -> Transmission:
    keys = "".join(chance.choices(list(dtmf.PAIRS), k=6))
    return Transmission(None, keys, dtmf.encode(keys))


def _call_sign(chance: random.Random) -> Transmission:
    sign = "".join(chance.sample(string.ascii_uppercase, 3) + chance.choices(string.digits, k=3))
    return Transmission(None, sign, morse.encode(sign))


SIGNALS = (
    *(Signal(f"POCSAG {baud}", f"POCSAG{baud}", partial(_page, baud)) for baud in pocsag.BAUDS),
    *(
        Signal(system.name, system.name, partial(_selective_call, system))
        for system in (selcall.CCIR, selcall.ZVEI1)
    ),
    Signal("DTMF", "DTMF", _keys),
    Signal("Morse", "MORSE_CW", _call_sign),
)
CONDITIONS = (
    Condition("Clean"),
    Condition("Inverted", "vol -1"),
    *(Condition(f"Noise, {snr} dB SNR", snr=snr) for snr in (10, 5, 0, -5)),
    Condition("Echo of 1 % after 80 ms", "echo 1 1 80 0.01"),
    Condition("Echo of 25 % after 80 ms", "echo 1 1 80 0.25"),
    Condition("Echo of 50 % after 30 ms", "echo 1 1 30 0.5"),
    Condition("Reverberation", "reverb 50"),
    Condition("Low-pass at 3 kHz", "lowpass 3000"),
    Condition("High-pass at 100 Hz", "highpass 100"),
    Condition("High-pass at 300 Hz, one pole", "highpass -1 300"),
    Condition("300-3,000 Hz", "highpass 300 lowpass 3000"),
    Condition("300-3,000 Hz, 15 dB SNR", "highpass 300 lowpass 3000", 15),
    Condition("300-3,000 Hz, steep", "sinc 300-3000"),
    Condition("De-emphasis", "lowpass -1 300 gain 9"),
    Condition("De-emphasis, 300-3,000 Hz", "lowpass -1 300 gain 9 highpass 300 lowpass 3000"),
    *(Condition(f"Clock {error:+} %", f"speed {1 + error / 100}") for error in (0.1, -0.5, 1, -2)),
)


def distorted(sent: Transmission, condition: Condition, seed: int) -> Samples:
    """Return a call's audio, with the silence after it that multimon-ng's Morse decoder needs."""
    samples = np.frombuffer(render([sent], RATE) + bytes(2 * RATE), "<i2").astype("<f4")
    samples *= _PEAK / np.abs(samples).max()
    if condition.effects:
        samples = _by_sox(_RAW, samples.tobytes(), condition.effects)
    if condition.snr is not None:
        power = _PEAK**2 / 2 / 10 ** (condition.snr / 10) * RATE / 2 / 4000
        samples = samples + np.random.default_rng(seed).normal(0, power**0.5, len(samples))
        samples /= max(np.abs(samples).max(), 1)
    return np.asarray(np.rint(np.clip(samples, -1, 1) * 32767) / 32767, np.float32)


def _by_sox(source: Sequence[str], fed: bytes, effects: str) -> Samples:
    return np.frombuffer(_output(["sox", "-R", *source, *_RAW, *effects.split()], fed), "<f4")


def _output(command: list[str], fed: bytes) -> bytes:
    return subprocess.run(command, input=fed, capture_output=True, check=True).stdout


def _calls(samples: Samples) -> list[Heard]:
    steps = hear(Recording(RATE, 1, iter([samples[:, np.newaxis]])))
    return [heard for step in steps for heard in step.heard if not isinstance(heard, LooseTone)]


def by_listen(samples: Samples, signal: Signal) -> list[str]:
    return [_as_text(heard, signal) for heard in _calls(samples)]


def _as_text(heard: Heard, signal: Signal) -> str:
    match heard:
        case PocsagCall(message=message):
            return f"{message.capcode} {message.text(message.content)}"
        case ToneCall(readings=readings) if readings:
            return next((digits for system, digits in readings if system.name == signal.title), "")
        case DtmfCall(keys=text) | MorseCall(text=text):
            return text
    return heard.kind


def by_multimon(samples: Samples, signal: Signal, peak: int) -> list[str]:
    command = ["multimon-ng", "-q", "-c", "-a", signal.demodulator, "-t", "raw", "-"]
    fed = np.rint(samples / np.abs(samples).max() * peak).astype("<i2").tobytes()
    printed = _output(command, fed).decode(errors="replace")
    if signal.demodulator.startswith("POCSAG"):
        pages = re.findall(r"Address: *(\d+) +Function: \d *(?:\w+: +(.*))?", printed)
        return [f"{capcode} {text}" for capcode, text in pages]
    if signal.demodulator == "MORSE_CW":
        return [printed]
    found = re.findall(r": (\S+)", printed)
    if signal.demodulator == "DTMF":
        return ["".join(found)]
    symbols = ([int(symbol, 16) for symbol in digits] for digits in found)
    return [selcall.text_of(selcall.without_repeats(sequence)) for sequence in symbols]


def score(signal: Signal, condition: Condition, calls: int) -> tuple[int, int]:
    """Return how many calls `listen` decodes correctly, and how many multimon-ng does."""
    ours = theirs = 0
    for seed in range(calls):
        sent = signal.make(random.Random(seed))
        samples = distorted(sent, condition, seed)
        ours += by_listen(samples, signal) == [sent.summary]
        tries = (by_multimon(samples, signal, peak) for peak in _PEAKS_FOR_MULTIMON)
        theirs += any(sent.summary in line for lines in tries for line in lines)
    return ours, theirs


def pages_right(lengths: Sequence[int], snr: int, calls: int) -> int:
    """Return how many random tone pages are the only call heard, with each tone within 0.3 %."""
    right = 0
    for seed in range(calls):
        chance = random.Random(seed)
        tones = tuple(Tone(chance.randrange(2820, 34870), length) for length in lengths)
        samples = distorted(Transmission(None, "", tones), Condition("", snr=snr), seed)
        heard = [[tone.hertz * 10 for tone in call.tones] for call in _calls(samples)]
        sent = [tone.pitch for tone in tones]
        right += [*map(len, heard)] == [len(sent)] and np.allclose(heard[0], sent, rtol=0.003)
    return right


def without_calls() -> Iterator[tuple[str, Samples]]:
    """Return sounds that contain no call, each with its kind."""
    for colour in ("white", "pink", "brown"):
        yield "noise", _by_sox(["-n"], b"", f"synth 300 {colour}noise vol 0.3")
    for number, voice in enumerate(_VOICES):
        text = " ".join(random.Random(number).choices(_WORDS, k=250))
        speech = _output(["espeak-ng", "-v", voice, "--stdout"], text.encode())
        for effects in ("gain -6", "gain -6 sinc 300-3000"):
            yield "speech", _by_sox(["-t", "wav", "-"], speech, effects)


def _row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def _header(*titles: str) -> None:
    _row(*titles)
    print("|---" * len(titles) + "|")


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare listen with multimon-ng.")
    parser.add_argument("--calls", type=int, default=20, help="calls in each cell")
    parser.add_argument("--only", default="", help="only the conditions with this word")
    options = parser.parse_args()
    _header("Condition", *(signal.title for signal in SIGNALS))
    is_behind = False
    chosen = (case for case in CONDITIONS if options.only.lower() in case.title.lower())
    for condition in chosen:
        scores = [score(signal, condition, options.calls) for signal in SIGNALS]
        is_behind |= any(ours < theirs for ours, theirs in scores)
        _row(condition.title, *(f"{ours} / {theirs}" for ours, theirs in scores))
    if not options.only:
        print()
        _header("Tones", *(f"{snr} dB" for snr in _PAGE_SNRS))
        for lengths in _PAGES:
            title = " and ".join(f"{length / 1000:g} s" for length in lengths)
            _row(title, *(pages_right(lengths, snr, options.calls) for snr in _PAGE_SNRS))
        found = [
            (kind, len(sound) / RATE / 60, len(_calls(sound))) for kind, sound in without_calls()
        ]
        for kind, parts in groupby(found, key=lambda part: part[0]):
            _, minutes, calls = zip(*parts, strict=True)
            print(f"\n{sum(calls)} calls in {sum(minutes):.0f} minutes of {kind}")
    return int(is_behind)


if __name__ == "__main__":
    sys.exit(main())
