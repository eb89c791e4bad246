"""Reads sound from a file in any format that libsndfile knows, or from a stream of raw samples."""

import os
import shlex
import stat
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from queue import Empty, Queue
from threading import Thread
from typing import BinaryIO

import numpy as np
import soundfile

from promsmith import limits
from promsmith.audio.dsp.resample import Samples
from promsmith.audio.files.wav import RepairedWav, is_wav
from promsmith.audio.rates import RECORDING_RATES
from promsmith.diagnostics import BAD_FILE, InputError, whole_file
from promsmith.inputs import note_input

_BLOCK = 2**19
"""The most samples that are read at once, of all channels together."""
_LOUDEST_FLOAT = 2.0**31
_UNKNOWN_FRAMES = 2**62
_CONTAINERS = (b"RIFF", b"RF64", b"fLaC", b"OggS", b"ID3\3", b"ID3\4")
_RAW_SUFFIXES = (".raw", ".pcm", ".s16", ".sw")
_PIPE_SIZE = 2**16
# Both in seconds.
_GATHERING = 0.5
_STALL = 2


@dataclass(frozen=True)
class Recording:
    rate: int
    channels: int
    blocks: Iterator[Samples]
    """Each block has a column for each channel. An empty block means that a stream has stalled."""
    remark: str = ""
    """What was wrong with the header, and was worked around."""
    is_live: bool = False


@contextmanager
def open_recording(path: Path, raw_rate: int | None = None) -> Iterator[Recording]:
    """Open a file, or raise `InputError`. With `raw_rate`, the file has samples and no header."""
    with ExitStack() as stack:
        with _naming(str(path)):
            if not stat.S_ISREG(path.stat().st_mode):
                help = "name a recording, or pipe raw samples into: promsmith listen - --rate HZ"
                raise _fault("this is not a regular file", help)
            note_input(path)
            file = stack.enter_context(path.open("rb"))
            if raw_rate:
                chunks = iter(lambda: file.read(2 * _BLOCK), b"")
                recording = Recording(raw_rate, 1, _raw_blocks(chunks))
            else:
                recording = _decoded(file, path, stack)
        yield replace(recording, blocks=_checked(recording.blocks, str(path)))


def live_recording(stream: BinaryIO, rate: int) -> Recording:
    """Take 16-bit little-endian samples of one channel as they arrive."""
    blocks = _raw_blocks(_arrivals(stream))
    return Recording(rate, 1, _checked(blocks, "standard input"), is_live=True)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Name the source of the sound in every error."""
    at = whole_file(name)
    try:
        yield
    except OSError as error:
        message = f"cannot read this recording: {(error.strerror or 'unreadable').lower()}"
        raise InputError(BAD_FILE, message, "check the path", at) from None
    except InputError as error:
        raise InputError(error.rule, error.message, error.help, at) from None


def _fault(message: str, help: str) -> InputError:
    return InputError(BAD_FILE, message, help)


def _checked(blocks: Iterator[Samples], name: str) -> Iterator[Samples]:
    with _naming(name):
        frames = 0
        for block in blocks:
            frames += len(block)
            yield block
        if not frames:
            raise _fault("this recording contains no sound", "record it again")


class _SoundFile(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        # Otherwise soundfile seeks after each read, and an MP3 decoder then loses a frame.
        return False


def _decoded(file: BinaryIO, path: Path, stack: ExitStack) -> Recording:
    if not (head := file.read(12)):
        raise _fault("this file is empty", "record it again")
    rescue = (
        f"copy the file again, or keep what can be read: {_command('sox --ignore-length', path)}"
    )
    repaired = RepairedWav(file, rescue) if is_wav(head) else None
    try:
        sound = stack.enter_context(_SoundFile(repaired or _descriptor_at_start(file)))
    except soundfile.LibsndfileError:
        subject = "the sound in this WAV file is not" if repaired else "this is not a recording"
        raise _fault(f"{subject} in a format that promsmith reads", _conversion(path)) from None
    limits.RECORDING_CHANNELS.enforce(sound.channels)
    if sound.samplerate not in RECORDING_RATES:
        lowest, highest = RECORDING_RATES[0], RECORDING_RATES[-1]
        message = f"the sample rate of {sound.samplerate} Hz is outside {lowest} to {highest}"
        raise _fault(message, f"resample it: {_command('sox', path, '-r 22050')}")
    if sound.frames < _UNKNOWN_FRAMES:
        _enforce_length(sound.frames, sound.samplerate, path)
    remark = "the header does not give the sound's length, so the file is read to its end"
    needs_remark = repaired and repaired.is_length_wrong
    blocks = _decoded_blocks(sound, path)
    return Recording(sound.samplerate, sound.channels, blocks, remark if needs_remark else "")


def _descriptor_at_start(file: BinaryIO) -> int:
    """Return a descriptor for libsndfile, so that it detects the format from the content."""
    os.lseek(file.fileno(), 0, os.SEEK_SET)
    return os.dup(file.fileno())


def _decoded_blocks(sound: _SoundFile, path: Path) -> Iterator[Samples]:
    frames, at_once = 0, max(_BLOCK // sound.channels, sound.samplerate)
    try:
        while len(block := sound.read(at_once, "float32", always_2d=True)):
            _enforce_length(frames := frames + len(block), sound.samplerate, path)
            with np.errstate(invalid="ignore"):
                block = np.where(np.abs(block) <= _LOUDEST_FLOAT, block, 0)
            yield block
    except soundfile.LibsndfileError:
        help = f"copy the file again, or keep what can be read: {_command('ffmpeg -i', path)}"
        raise _fault("this recording is damaged or truncated", help) from None


def _enforce_length(frames: int, rate: int, path: Path) -> None:
    if frames / rate / 3600 > limits.RECORDING_LENGTH.most:
        error = limits.RECORDING_LENGTH.exceeded()
        help = (
            f"cut out the part with the call, for example with: {_command('sox', path)} trim 0 60"
        )
        raise InputError(error.rule, error.message, help)


def _conversion(path: Path) -> str:
    if path.suffix.lower() in _RAW_SUFFIXES:
        command = f"promsmith listen {_shell_word(path)} --rate 22050"
        return f"for raw 16-bit samples, give their rate: {command}"
    return f"use WAV, FLAC, Ogg or MP3, or convert it: {_command('ffmpeg -i', path)}"


def _command(program: str, path: Path, *options: str) -> str:
    """Return a command that converts `path` to a WAV file in the same folder."""
    converted = path.with_name(f"{path.stem}-new.wav")
    return " ".join([program, _shell_word(path), *options, _shell_word(converted)])


def _shell_word(path: Path) -> str:
    # A leading dash looks like an option, and ffmpeg reads a colon as the end of a protocol name.
    is_plain = path.is_absolute() or not (str(path).startswith("-") or ":" in str(path))
    return shlex.quote(str(path) if is_plain else f"./{path}")


def _raw_blocks(chunks: Iterator[bytes]) -> Iterator[Samples]:
    odd, is_first = b"", True
    for chunk in chunks:
        if is_first and chunk.startswith(_CONTAINERS):
            help = "name the file, and leave --rate out"
            raise _fault("this input has a header, so it is not raw samples", help)
        joined, is_first = odd + chunk, is_first and not chunk
        count = len(joined) // 2
        odd = joined[2 * count :]
        if count or not chunk:
            yield (np.frombuffer(joined, "<i2", count) / 2**15).astype(np.float32).reshape(-1, 1)


def _arrivals(stream: BinaryIO) -> Iterator[bytes]:
    """Gather what arrives into blocks. An empty block marks a stall, as when a squelch closes."""
    # A thread is the only portable way to wait on a pipe with a time limit.
    queue: Queue[bytes | OSError] = Queue(2 * _BLOCK // _PIPE_SIZE)
    Thread(target=_pump, args=(stream, queue), daemon=True).start()
    gathered, due = b"", time.monotonic() + _STALL
    while True:
        try:
            chunk = queue.get(timeout=max(due - time.monotonic(), 0))
        except Empty:
            pass
        else:
            if isinstance(chunk, OSError):
                raise chunk
            if not chunk:
                break
            due = due if gathered else time.monotonic() + _GATHERING
            gathered += chunk
            if len(gathered) < 2 * _BLOCK and time.monotonic() < due:
                continue
        yield gathered
        gathered, due = b"", time.monotonic() + _STALL
    if gathered:
        yield gathered


def _pump(stream: BinaryIO, queue: Queue[bytes | OSError]) -> None:
    # Python cannot exit while a thread holds the lock of a buffered stream.
    source = getattr(stream, "raw", stream)
    try:
        with suppress(ValueError):  # the stream was closed
            while chunk := source.read(_PIPE_SIZE):
                queue.put(chunk)
        queue.put(b"")
    except OSError as error:
        queue.put(error)
