"""Signals to a real process, in real time."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.bench.sites import OLD, RADIO, terminal
from tests.bench.terminal.cable import at_line
from tests.bench.terminal.simulated_terminal import SimulatedTerminal


@contextmanager
def started(*arguments):
    with subprocess.Popen(
        [sys.executable, "-m", "promsmith", *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would hand down that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def serve(cable, process):
    while process.poll() is None:
        cable.pump(wait=0.02)
    return process.stderr.read()


def test_ctrl_c_in_an_upload(bench):
    bench.folder.write("site.yaml", terminal())
    unit = SimulatedTerminal()
    cable = bench.connect(unit)
    with started("upload", "site.yaml", "paging", "--yes", "--port", cable.url) as process:
        at_line(unit, "PAGER,3", lambda *_: process.send_signal(signal.SIGINT) or "")
        said = serve(cable, process)
    assert (process.returncode, unit.flash) == (1, OLD)
    assert "[interrupted]" in said and "holds its old database" in said
    assert unit.draft is None or "may still be waiting" in said


def test_ctrl_c_in_a_download(bench):
    unit = SimulatedTerminal()
    cable = bench.connect(unit)
    with started("download", "--out", "unit.db1", "--port", cable.url) as process:
        unit.dump = lambda: process.send_signal(signal.SIGINT) or "DB1\r"
        said = serve(cable, process)
    assert process.returncode == 1 and "[interrupted]" in said
    assert not list(bench.folder.path.iterdir())


def test_a_kill_in_a_burn_ends_minipro_too(folder, socket, monkeypatch):
    folder.write("site.yaml", RADIO)
    monkeypatch.setenv("FAULT", "hang")
    with started("burn", "site.yaml", "van", "--chip", "2732A", "--yes") as process:
        while process.poll() is None and not (socket.path / "pid").is_symlink():
            time.sleep(0.02)
        process.terminate()
        said = process.communicate()[1]
    assert "[interrupted]" in said and "partly written" in said
    with pytest.raises(ProcessLookupError):
        os.kill(int((socket.path / "pid").readlink().name), 0)
