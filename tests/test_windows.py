"""What differs on Windows. On other systems, the tests imitate it where they can."""

import errno
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import serial

from promsmith.bench.terminal import serial_link
from promsmith.kit.paging.serial_port import Port
from tests.samples import changed, fleet

OLD, NEW = fleet(3), changed(fleet(2), "DISPATCH", "CONTROL").replace("van-2", "van-9")


def contents(path):
    return {file.name: file.read_bytes() for file in path.iterdir()}


@contextmanager
def held_open(path, monkeypatch):
    """Windows lets nobody rename or replace a file that a program has open."""

    def guarded(move):
        def move_unless_open(source, target):
            if path in (Path(source), Path(target)):
                raise PermissionError(errno.EACCES, "Access is denied")
            move(source, target)

        return move_unless_open

    with path.open("rb"), monkeypatch.context() as patch:
        if sys.platform != "win32":
            patch.setattr(os, "replace", guarded(os.replace))
            patch.setattr(os, "rename", guarded(os.rename))
        yield


@pytest.mark.parametrize("name", ["van-1.prt", "van-3.bin", "site.prt", "manifest.json"])
def test_an_open_output_file_leaves_the_old_folder_whole(folder, monkeypatch, name):
    old = folder.build(OLD)
    folder.write("site.yaml", NEW)
    with held_open(Path("out", name), monkeypatch):
        result = folder.run("build", "site.yaml", "--out", "out")
    assert result.code == 1 and name in result.err and "has the file open" in result.err
    assert contents(folder.path / "out") == old
    assert "van-9.bin" in folder.build()


def test_a_folder_in_place_of_an_output_file_is_kept(folder):
    old = folder.build(OLD)
    Path("out/site.prt").unlink()
    mine = folder.write("out/site.prt/mine.txt", "mine")
    folder.write("site.yaml", NEW)
    assert folder.run("build", "site.yaml", "--out", "out").code == 1
    assert mine.exists() and Path("out/van-1.bin").read_bytes() == old["van-1.bin"]


def test_a_device_is_renamed_in_case_only(folder):
    folder.build(OLD)
    if not Path("out/Van-2.prt").exists():
        Path("out/Van-2.prt").hardlink_to("out/van-2.prt")  # one file with both names
    built = folder.build(OLD.replace("van-2", "Van-2"))
    assert b"Van-2" in built["Van-2.prt"] and not any(name.startswith("van-2") for name in built)


def test_redirected_output_is_utf_8(folder):
    folder.write("Łódź.yaml", "format: Ψ\n")
    done = subprocess.run(
        [sys.executable, "-m", "promsmith", "check", "Łódź.yaml", "--format", "github"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=False,
    )
    assert "Łódź.yaml".encode() in done.stdout


class WaitingPort:
    """Writes as pyserial does on Windows: it waits until all is sent, or its time is up."""

    in_waiting = 0

    def __init__(self, baud, write_timeout):
        self.baud, self.write_timeout, self.sent, self.now = baud, write_timeout, b"", 0.0

    def write(self, data):
        seconds = len(data) * 10 / self.baud
        if seconds > self.write_timeout:
            raise serial.SerialTimeoutException("Write timeout")
        self.sent, self.now = self.sent + data, self.now + seconds

    def read(self, count):
        self.now += 0.02
        return b""

    def close(self):
        pass


@pytest.mark.parametrize("flow", ["none", "xon-xoff", "rts-cts"])
def test_a_long_line_at_300_baud(monkeypatch, flow):
    device = WaitingPort(300, serial_link.TIMING.answer)
    monkeypatch.setattr(serial, "serial_for_url", lambda url, **options: device)
    monkeypatch.setattr(serial_link, "TIMING", serial_link.Timing(clock=lambda: device.now))
    port = Port(baud=300, data_bits=7, parity="even", stop_bits=1, flow=flow)
    with serial_link.connected("COM1", port) as link:
        link.send("x" * 250)
        assert device.sent == b"x" * 250
        assert link.idle_at() == pytest.approx(250 * 10 / 300, abs=0.7)
