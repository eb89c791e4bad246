"""Runs the decoders on a file or on samples."""

import numpy as np

from promsmith.audio.files.recording import Recording, open_recording
from promsmith.audio.heard import LooseTone
from promsmith.audio.hearing import hear


def calls_of(recording):
    return [
        sound
        for step in hear(recording)
        for sound in step.heard
        if not isinstance(sound, LooseTone)
    ]


def calls_in(path):
    with open_recording(path) as recording:
        return calls_of(recording)


def heard(samples, rate=8000):
    return calls_of(Recording(rate, 1, iter([samples.astype(np.float32).reshape(-1, 1)])))
