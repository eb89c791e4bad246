"""Recordings that are easy to misread: faint keys, two channels, and pages of the other kind."""

import json
import os
import struct
import subprocess
import sys

import numpy as np
import pytest

from promsmith.signals import pocsag
from tests.audio import multimon
from tests.audio.ears import calls_in, heard
from tests.audio.recordings import (
    baseband,
    echoed,
    encoded,
    noise,
    padded,
    through_sox,
    tones,
    voice,
    wav,
)

RATE = multimon.RATE
KEYPAD = {
    key: ((697, 770, 852, 941)[place // 4], (1209, 1336, 1477, 1633)[place % 4])
    for place, key in enumerate("123A456B789C*0#D")
}
SITE = """
format: 2
devices:
  paging:
    type: people-finder
    pagers: {1: {format: pocsag1200, function: %s, capcode: 800}}
"""


def dialled(keys, on=0.1, off=0.1, levels=(1,)):
    parts = [
        levels[place % len(levels)] * tones((hertz, on), (0, off), rate=RATE)
        for place, key in enumerate(keys)
        for hertz in KEYPAD[key]
    ]
    return np.pad(np.concatenate(parts[::2]) + np.concatenate(parts[1::2]), RATE // 2)


@pytest.mark.parametrize(
    ("keys", "sound"),
    [
        ("56", np.clip(dialled("56", on=0.2), -0.2, 0.2)),
        ("7", dialled("7", on=0.025)),
        ("*4", dialled("*4", on=0.025, off=0.05)),
        ("1234", dialled("1234", off=0.5, levels=(1, 0.25))),
        ("1524", dialled("1524", off=0.05, levels=(1, 0.1))),
        ("1122", dialled("1122", off=0.5, levels=(1, 0.25))),
        ("90", dialled("90", levels=(0.005,))),
    ],
    ids=["clipped", "short", "short pair", "uneven", "uneven and quick", "repeated", "quiet"],
)
def test_keys_that_multimon_reads(keys, sound):
    assert [line[-1] for line in multimon.decoded(encoded(sound), "DTMF")] == list(keys)
    assert [call.keys for call in heard(sound, RATE)] == [keys]


@pytest.mark.parametrize("delay", [0.08, 0.15, 0.3])
def test_an_echo_adds_no_key(delay):
    sound = echoed(dialled("159", off=0.4), delay, 0.25, RATE)
    assert [call.keys for call in heard(sound, RATE)] == ["159"]


@pytest.mark.parametrize("keys", ["0*6476", "B53017", "395ABB"])
def test_a_rooms_reverberation_adds_no_key(keys):
    sound = through_sox(np.pad(dialled(keys), (0, RATE)), "reverb 50")
    assert [call.keys for call in heard(sound, RATE)] == [keys]


@pytest.mark.parametrize("seed", range(3))
def test_a_voice_dials_nothing(seed):
    assert [call for call in heard(voice(20, seed)) if call.kind == "dtmf"] == []


def page(content, text, function=None):
    words = list(pocsag.encode(800, 1200, content, text).words)
    if function is not None:
        words[1] = pocsag.address_word(800, function)
    return baseband(pocsag.Page(1200, tuple(words)).bits(), 1200)


def keyed(code, hertz=800, dot=0.05):
    parts = {".": (hertz, dot), "-": (hertz, 3 * dot), " ": (0, dot)}
    return padded(*(part for sign in code for part in (parts[sign], (0, dot))), rate=RATE)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (dialled("123"), dialled("321")),
        (page("alpha", "Ward 4"), page("alpha", "Ward 7")),
        (keyed("-.. . -. ----- -.-."), keyed("-.. . -. ----- -.--")),
        (padded((669.9, 1), (433.7, 3), rate=RATE), padded((669.9, 4), rate=RATE)),
    ],
    ids=["keys of one row", "one capcode", "one pitch", "one tone in common"],
)
def test_similar_calls_on_two_channels_are_both_kept(folder, first, second):
    def channels(*sounds):
        length = max(map(len, sounds))
        columns = [np.pad(sound, (0, length - len(sound))) for sound in sounds]
        path = folder.write("in.wav", wav(np.column_stack(columns), RATE))
        return sorted(call.channel for call in calls_in(path))

    assert channels(first, second) == [1, 2]
    assert len(channels(first, first / 2)) == 1


def shown(folder, sound, *options):
    folder.write("in.wav", wav(sound, RATE))
    return folder.run("listen", "in.wav", *options).out


@pytest.mark.parametrize("function", range(4))
@pytest.mark.parametrize(
    ("content", "text"),
    [
        *(("alpha", text) for text in ("Alarm", "OK", "A", "Bed 4", "Code blue, ward 7")),
        *(("numeric", text) for text in ("1", "911", "2222", "00000", "555-0100", "U 12", "[4]")),
    ],
)
def test_the_function_bits_never_hide_the_message(content, text, function):
    words = pocsag.encode(800, 1200, content, text).words
    [message] = pocsag.messages([words[0], pocsag.address_word(800, function), *words[2:]])
    texts = [message.text(reading) for reading in message.readings()]
    assert text in texts and texts[0].isprintable()
    assert message.text(message.readings(content)[0]) == text


def test_the_sites_pager_settles_a_doubt(folder):
    sound = page("alpha", "Alarm", function=0)
    assert '    alpha: "Alarm"\n    or numeric: "' in shown(folder, sound)
    folder.write("site.yaml", SITE % "alpha")
    assert '    alpha: "Alarm"\n    function 0' in shown(folder, sound, "--site", ".")
    folder.write("site.yaml", SITE % "numeric")
    [call] = json.loads(shown(folder, sound, "--site", ".", "--format", "json"))["calls"]
    assert (call["content"], call["or_message"]) == ("numeric", "Alarm")


def test_a_numeric_page_is_not_shown_as_control_characters(folder):
    assert '    numeric: "1111"\n    function 3' in shown(folder, page("numeric", "1111", 3))


@pytest.mark.parametrize("hertz", [500, 800, 1000])
@pytest.mark.parametrize("speed", [18, 24, 30])
def test_keying_makes_no_ctcss_tone_and_hides_none(hertz, speed):
    sound = keyed("-.. . -. ----- -.-. .- .-.. .-..", hertz, 1.2 / speed)
    time = np.arange(len(sound)) / RATE
    # One oscillator that is switched on and off gives the most regular clicks.
    sound = (sound != 0) * 0.3 * np.sin(2 * np.pi * hertz * time) + noise(len(sound), 50)
    assert [call.ctcss for call in heard(sound, RATE)] == [None]
    [call] = heard(sound + 0.03 * np.sin(2 * np.pi * 229.1 * time), RATE)
    assert call.ctcss.standard == 2291


@pytest.mark.parametrize("block_size", [0, 1, 3, 4, 16])
def test_a_wrong_block_size_in_a_wav_header(folder, block_size):
    data = bytearray(wav(padded((669.9, 1), (433.7, 3))))
    struct.pack_into("<H", data, 32, block_size)
    [call] = calls_in(folder.write("in.wav", bytes(data)))
    assert [tone.hertz for tone in call.tones] == pytest.approx([669.9, 433.7], abs=0.5)


def test_a_closed_standard_output(folder):
    folder.write("in.wav", wav(dialled("123"), RATE))
    line = [sys.executable, "-m", "promsmith", "listen", "in.wav"]
    done = subprocess.run(line, stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1), check=False)
    assert (done.returncode, done.stderr) == (0, b"")
