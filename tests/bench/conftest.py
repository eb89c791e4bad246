import os
import sys
import tempfile
from pathlib import Path

import pytest

from promsmith.bench.terminal import serial_link
from tests.bench.sites import RADIO
from tests.bench.terminal.cable import Cable


class Bench:
    """Runs commands against a simulated terminal, each over a fresh pty."""

    def __init__(self, folder, monkeypatch):
        self.folder, self._monkeypatch, self.cables = folder, monkeypatch, []

    def connect(self, unit, baud=None):
        cable = Cable(unit, baud)
        self.cables.append(cable)
        self._monkeypatch.setattr(
            serial_link, "TIMING", serial_link.Timing(poll=0, clock=cable.clock)
        )
        return cable

    def run(self, cable, *arguments):
        result = self.folder.run(*arguments, "--port", cable.url)
        cable.pump()  # whatever was sent last still arrives
        return result


@pytest.fixture
def bench(folder, monkeypatch):
    monkeypatch.delenv("PROMSMITH_PASSWORD", raising=False)
    bench = Bench(folder, monkeypatch)
    yield bench
    for cable in bench.cables:
        cable.close()


class Socket:
    """The stand-in programmer's socket."""

    def __init__(self, path):
        self.path = path

    def insert(self, data, marking=""):
        """Without a marking, the chip is what minipro is told that it is."""
        (self.path / "marking").write_text(marking)
        (self.path / "chip").write_bytes(data)

    @property
    def chip(self):
        return (self.path / "chip").read_bytes()

    @property
    def calls(self):
        """Those that drive the chip, each without its file."""
        log = self.path / "log"
        return log.read_text().splitlines() if log.exists() else []


@pytest.fixture
def socket(tmp_path_factory, monkeypatch):
    """Puts the stand-in minipro on the PATH, and checks that no chip is harmed or image left."""
    path = tmp_path_factory.mktemp("socket")
    scratch = path / "a b; $(c)"  # which no shell would survive
    scratch.mkdir()
    script = Path(__file__).parent / "chips" / "stand_in_minipro.py"
    (path / "minipro").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "{script}" "$@"\n')
    (path / "minipro").chmod(0o755)
    monkeypatch.setenv("PATH", f"{path}{os.pathsep}{os.environ['PATH']}")
    for name in ("MODEL", "VERSION", "FAULT"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("SOCKET", str(path))
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    socket = Socket(path)
    socket.insert(b"\xff" * 4096)
    yield socket
    assert not list(scratch.iterdir())
    harmed = path / "harmed"
    assert not harmed.exists(), harmed.read_text()


@pytest.fixture
def image(folder):
    """The PROM of the radio `van`, whose site is left as site.yaml."""
    return folder.build(RADIO)["van.bin"]


@pytest.fixture
def typing(monkeypatch):
    """Makes standard input a terminal, and gives a function to type on it."""
    master, slave = os.openpty()
    with os.fdopen(slave) as terminal:
        monkeypatch.setattr(sys, "stdin", terminal)
        yield lambda text: os.write(master, text.encode())
    os.close(master)
