"""Listens to a recording of any length through a window that moves along it.

A call is reported once enough sound has followed to show that the call is over. The window keeps
the sound of any call in progress, so files and live streams are handled in the same way.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from promsmith.audio.dsp.resample import RATE, Resampler, Samples, sound_of
from promsmith.audio.files.recording import Recording
from promsmith.audio.heard import Heard, LooseTone, PocsagCall
from promsmith.audio.recognition import recognise

# All in seconds.
_SETTLING = 1.5
"""A call is over after this much time without more of it."""
_UNDECIDED = 3
"""It may take this long to recognise a call."""
_CONTEXT = 1.5
"""Longer than a batch of POCSAG, whose sync word a page needs."""
_LONGEST_CALL = 90
_STEP_IN_A_FILE = 30
_EDGE = 0.02
_LEEWAY = 0.04


@dataclass(frozen=True)
class ListeningStep:
    heard: list[Heard]
    """What has ended since the last step, in order of time."""
    seconds: float
    """How much has been listened to."""
    decided: float
    """Everything that starts before this time has been reported. Infinite if no sound comes."""


def hear(recording: Recording) -> Iterator[ListeningStep]:
    """Go through a recording step by step, or raise `InputError`. Ctrl-C ends a live one."""
    resampler = Resampler(recording.rate, recording.channels)
    window = _SoundWindow(recording.channels)
    with suppress(*([KeyboardInterrupt] if recording.is_live else [])):
        for block in recording.blocks:
            is_stalled = not len(block)
            window.extend(resampler.converted(block, is_last=is_stalled))
            if recording.is_live or window.unheard >= _STEP_IN_A_FILE:
                yield window.step(is_stalled)
    window.extend(resampler.converted(np.zeros((0, recording.channels), np.float32), is_last=True))
    yield window.step(is_last=True)


class _SoundWindow:
    def __init__(self, channels: int) -> None:
        self._samples: Samples = np.zeros((0, channels), np.float32)
        self._dropped = 0
        """How many samples lie before the window."""
        self._stepped = 0.0
        self._decided = -np.inf
        """Whatever starts before this time has been dealt with."""
        self._reported: list[Heard] = []
        """What has been reported, and is still in the window."""

    @property
    def _start(self) -> float:
        return self._dropped / RATE

    @property
    def _end(self) -> float:
        return (self._dropped + len(self._samples)) / RATE

    @property
    def unheard(self) -> float:
        return self._end - self._stepped

    def extend(self, samples: Samples) -> None:
        self._samples = np.concatenate([self._samples, samples])

    def step(self, is_last: bool) -> ListeningStep:
        """Report the calls that are over, and move the window.

        With `is_last`, all calls are over.
        """
        found = self._fresh()
        going_on = [] if is_last else [heard for heard in found if self._is_going_on(heard)]
        # A sound that overlaps such a call must wait: it may be the same call on another channel.
        horizon = min((heard.start + _LEEWAY for heard in going_on), default=np.inf)
        over = [heard for heard in found if heard not in going_on and heard.end <= horizon]
        waiting = [heard for heard in found if heard not in over]
        over = [replace(heard, is_cut_off=self._is_cut_off(heard)) for heard in over]

        self._stepped = self._end
        starts = (heard.start - _UNDECIDED / 2 for heard in waiting)
        undecided = self._end if is_last else min([self._end - _UNDECIDED, *starts])
        self._decided = max(self._decided, undecided, self._end - 2 * _LONGEST_CALL)
        kept_from = self._decided - (0 if is_last else _CONTEXT)
        spent = max(round(kept_from * RATE) - self._dropped, 0)
        self._samples, self._dropped = self._samples[spent:], self._dropped + spent
        self._reported = [heard for heard in self._reported + over if heard.end > self._start]
        return ListeningStep(over, self._end, np.inf if is_last else self._decided)

    def _is_going_on(self, heard: Heard) -> bool:
        return self._end - heard.end < _SETTLING and heard.seconds < _LONGEST_CALL

    def _is_cut_off(self, heard: Heard) -> bool:
        if isinstance(heard, PocsagCall):
            return not heard.message.is_ended
        return min(heard.start - self._start, self._end - heard.end) < _EDGE

    def _fresh(self) -> list[Heard]:
        """Find the sounds in the window that have not been reported, each once.

        Channels are heard one by one: a mix would add their noise, and cancel signals in antiphase.
        """
        if not len(self._samples):
            return []
        kept: list[Heard] = []
        found = [heard for index in range(self._samples.shape[1]) for heard in self._on(index + 1)]
        for heard in sorted(found, key=_fullness, reverse=True):
            elsewhere = (other for other in kept + self._reported if other.channel != heard.channel)
            if not any(map(heard.is_part_of, elsewhere)):
                kept.append(heard)
        return sorted(kept, key=lambda heard: heard.start)

    def _on(self, channel: int) -> Iterator[Heard]:
        reported = [other for other in self._reported if other.channel == channel]
        since = max([self._decided, *(other.end for other in reported if other.tones)]) - _LEEWAY
        for heard in recognise(sound_of(self._samples[:, channel - 1]), since - self._start):
            heard = replace(heard.later(self._start), channel=channel)
            same_kind = (other for other in reported if bool(other.tones) == bool(heard.tones))
            if heard.start >= self._decided - _LEEWAY and not any(map(heard.is_part_of, same_kind)):
                yield heard


def _fullness(heard: Heard) -> tuple[float, ...]:
    """Rank the copies of a sound on several audio channels, so that the best copy is kept."""
    if isinstance(heard, PocsagCall):
        return 2, heard.message.is_whole, -heard.corrected_bits
    return not isinstance(heard, LooseTone), len(heard.tones), heard.seconds
