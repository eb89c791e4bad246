import random
from pathlib import Path

import numpy as np
import pytest

from promsmith.audio.files.recording import open_recording
from promsmith.diagnostics import InputError
from tests.audio.recordings import (
    A_LAW,
    FLOAT,
    MU_LAW,
    PCM,
    chunk,
    encoded,
    format_chunk,
    riff,
    tones,
    wav,
)

SOUND = encoded(tones((1000, 0.1)))
FORM, DATA = format_chunk(), chunk(b"data", SOUND)


SAMPLES = list(np.frombuffer(SOUND, "<i2") / 32768)


def read(path):
    """The samples of the first channel, and the remark."""
    with open_recording(path) as recording:
        return list(np.concatenate(list(recording.blocks))[:, 0]), recording.remark


def values(folder, content):
    return np.array(read(folder.write("in.wav", content))[0])


def refusal(path):
    with pytest.raises(InputError) as refused:
        read(path)
    assert str(refused.value.at) == str(path)
    return refused.value


@pytest.mark.parametrize("extensible", [False, True])
@pytest.mark.parametrize(
    ("tag", "bits"), [(PCM, 8), (PCM, 16), (PCM, 24), (PCM, 32), (FLOAT, 32), (FLOAT, 64)]
)
def test_each_width_gives_the_same_values(folder, tag, bits, extensible):
    samples = np.linspace(-0.9, 0.9, 333)
    content = wav(np.column_stack([samples, samples * 0]), 8000, bits, tag, extensible)
    assert values(folder, content) == pytest.approx(samples, abs=0.012 if bits == 8 else 2e-5)


@pytest.mark.parametrize(
    ("tag", "table"),
    [
        (MU_LAW, {0xFF: 0, 0xFE: 8, 0xEF: 132, 0x80: 32124, 0x00: -32124}),
        (A_LAW, {0xD5: 8, 0x55: -8, 0xC5: 264, 0xAA: 32256, 0x2A: -32256}),
    ],
)
def test_g711_gives_the_values_of_its_tables(folder, tag, table):
    content = riff(format_chunk(bits=8, tag=tag), chunk(b"data", bytes(table)))
    assert list(values(folder, content) * 32768) == list(table.values())


def test_a_float_that_is_no_number_is_silence(folder):
    sound = np.array([np.nan, np.inf, 1e38, 0.5], "<f4").tobytes()
    content = riff(format_chunk(bits=32, tag=FLOAT), chunk(b"data", sound))
    assert list(values(folder, content)) == [0, 0, 0, 0.5]


@pytest.mark.parametrize(
    "content",
    [
        riff(chunk(b"JUNK", bytes(27)), FORM, chunk(b"bext", b"x"), DATA, chunk(b"LIST", b"INFO")),
        riff(FORM, DATA) + b"ID3\4" + bytes(60),
        riff(FORM, DATA, length=0),
    ],
    ids=["other chunks", "a tag", "no file length"],
)
def test_what_is_not_sound_is_skipped(folder, content):
    assert read(folder.write("in.wav", content)) == (SAMPLES, "")


@pytest.mark.parametrize(
    ("sound_length", "file_length"),
    [(0, 36), (100, 136), (0xFFFFFFFF, 0xFFFFFFFF), (0x7FFFF000, 0x7FFFF024), (99999, None)],
)
def test_a_wrong_or_unfinished_length_is_read_past_with_a_remark(folder, sound_length, file_length):
    content = riff(FORM, chunk(b"data", SOUND, sound_length), length=file_length)
    samples, remark = read(folder.write("in.wav", content))
    assert samples == SAMPLES
    assert "read to its end" in remark


def test_24_bits_in_a_slot_of_32(folder):
    form = bytearray(format_chunk(bits=32))
    form[22] = 24
    sound = np.array([2**30, -(2**29)], "<i4").tobytes()
    assert list(values(folder, riff(bytes(form), chunk(b"data", sound)))) == [0.5, -0.25]


def test_rf64(folder):
    content = riff(chunk(b"ds64", bytes(28)), FORM, chunk(b"data", SOUND, 2**32 - 1))
    assert list(values(folder, b"RF64" + content[4:])) == SAMPLES


@pytest.mark.parametrize(
    ("content", "rule", "words"),
    [
        (b"", "bad-file", "is empty"),
        (b"ID3\4" + bytes(99), "bad-file", "not a recording"),
        (riff(FORM, DATA)[:30], "bad-file", "truncated"),
        (riff(FORM, DATA)[:40], "bad-file", "truncated"),
        (riff(FORM, DATA)[:1044], "bad-file", "truncated: it has 1,000 of 1,600 bytes"),
        (riff(FORM, chunk(b"data", b""), chunk(b"LIST", b"INFO")), "bad-file", "contains no sound"),
        (riff(DATA), "bad-file", "what format"),
        (riff(format_chunk(tag=0x161), DATA), "bad-file", "not in a format that promsmith reads"),
        (riff(format_chunk(channels=0), DATA), "bad-file", "not in a format that promsmith reads"),
        (riff(format_chunk(bits=48), DATA), "bad-file", "not in a format that promsmith reads"),
        (riff(format_chunk(rate=0), DATA), "bad-file", "not in a format that promsmith reads"),
        (riff(format_chunk(rate=10**9), DATA), "bad-file", "sample rate"),
        (riff(format_chunk(channels=33), DATA), "limit", "32 channels"),
        (riff(FORM, chunk(b"JUNK", b"") * 1000, DATA), "limit", "1,000 chunks"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_refused_by_name(folder, content, rule, words):
    fault = refusal(folder.write("in.wav", content))
    assert fault.rule.name == rule
    assert words in fault.message


def test_what_is_no_file_is_refused(folder):
    assert "no such file" in refusal(Path("absent.wav")).message
    assert "not a regular file" in refusal(folder.path).message


def test_a_file_past_the_length_limit_is_refused(folder):
    length = 25 * 3600 * 6000
    form = format_chunk(6000, 8)
    path = folder.write("in.wav", riff(form, chunk(b"data", b"", length), length=36 + length))
    with path.open("r+b") as file:
        file.truncate(44 + length)
    assert "recording length limit of 24 hours" in refusal(path).message


def test_a_damaged_header_is_read_or_refused(folder):
    chance, outcomes = random.Random(1), set()
    for _ in range(200):
        content = bytearray(wav(tones((1000, 0.05)), bits=32, tag=FLOAT, extensible=True))
        for _ in range(2):
            content[chance.randrange(72)] = chance.choice([0, 1, 255, chance.randrange(256)])
        try:
            outcomes.add(bool(np.isfinite(values(folder, bytes(content))).all()))
        except InputError as error:
            outcomes.add(error.rule.name)
    assert outcomes == {True, "bad-file", "limit"}
