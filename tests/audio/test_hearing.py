import tracemalloc

import numpy as np
import pytest

from promsmith.audio.files.recording import Recording
from promsmith.audio.hearing import hear
from promsmith.signals import pocsag
from tests.audio.ears import calls_of
from tests.audio.recordings import baseband, noise, padded, tones

PAGE = [(669.9, 1), (433.7, 3)]
CCIR = [(hertz, 0.1) for hertz in (1275, 1197, 1124, 1981, 1640)]


def live(sound, block, rate=8000):
    column = sound.astype(np.float32).reshape(-1, 1)
    blocks = (column[start : start + block] for start in range(0, len(column), block))
    return Recording(rate, 1, blocks, is_live=True)


@pytest.mark.parametrize("block", [7001, 30011, 10**6])
def test_each_call_is_given_once_and_soon_wherever_the_blocks_part(block):
    rate, text = 11025, "long text " * 12
    parts = [
        padded(*PAGE, (1287, 0.5), (1180, 0.8), *PAGE, rate=rate),
        baseband(pocsag.encode(77, 512, "alpha", text).bits(), 512, rate),
        padded(*CCIR, (0, 0.3), *CCIR, (0, 5), rate=rate),
    ]
    sound = np.concatenate(parts)
    steps = hear(live(sound + noise(len(sound), 15), block, rate))
    given = [
        (sound, step.seconds) for step in steps for sound in step.heard if sound.kind != "tone"
    ]
    calls = [call for call, _ in given]
    assert [call.kind for call in calls] == [*["two-tone"] * 3, "pocsag", "five-tone"]
    assert [call.start for call in calls[:3]] == pytest.approx([0.5, 4.5, 5.8], abs=0.02)
    assert (calls[3].message.text("alpha"), calls[4].readings[0].digits) == (text, "32107 32107")
    assert not any(call.is_cut_off for call in calls)
    assert all(seconds - call.end < 1.6 + block / rate for call, seconds in given)


def test_a_whine_that_outlasts_the_window_is_no_call_when_it_stops():
    sound = tones((2175, 50), (0, 10)) / 10 + tones((0, 40), *PAGE, (0, 16))
    assert [call.kind for call in calls_of(live(sound, 24000))] == ["two-tone"]


def test_memory_does_not_grow_with_the_length_of_a_stream():
    block = padded(*CCIR, (0, 8.5)).astype(np.float32).reshape(-1, 1)
    tracemalloc.start()
    held = [
        tracemalloc.get_traced_memory()[0]
        for _ in hear(Recording(8000, 1, iter([block] * 20), is_live=True))
    ]
    tracemalloc.stop()
    assert held[-2] - held[3] < block.nbytes / 2


def test_ctrl_c_ends_a_stream_without_losing_the_last_call():
    def blocks():
        yield padded(*CCIR).astype(np.float32).reshape(-1, 1)
        raise KeyboardInterrupt

    [call] = calls_of(Recording(8000, 1, blocks(), is_live=True))
    assert call.readings[0].digits == "32107"
