"""A command that ends early never shows a traceback."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import ONE_RADIO

FULL = Path("/dev/full")
INTERRUPTING = """
import signal, sys
from promsmith.cli import main

def interrupt(event, arguments):
    if event == "import" and arguments[0] == {module!r}:
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise {raised}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(interrupt)
main()
"""


@pytest.mark.skipif(not FULL.exists(), reason="there is no /dev/full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    "line", ["--version", "--help", "check .", "build .", "diff . . --exit-code"]
)
def test_a_full_disk_on_standard_output(folder, line, unbuffered):
    folder.write("site.yaml", ONE_RADIO)
    with FULL.open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "promsmith", *line.split()],
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
        )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert done.stderr.endswith("error: cannot write the output: no space left on device\n")


def test_a_closed_standard_error_loses_only_the_messages(folder):
    folder.write("site.yaml", ONE_RADIO)  # of format 1, which gets a note
    line = [sys.executable, "-m", "promsmith", "check", "."]
    said = subprocess.check_output(line, text=True, preexec_fn=lambda: os.close(2))
    assert [printed.split()[0] for printed in said.splitlines()] == ["ok:"]


@pytest.mark.parametrize("raised", ["KeyboardInterrupt", "ImportError"])
@pytest.mark.parametrize("module", ["typer", "pydantic"])
def test_ctrl_c_during_start_up(folder, module, raised):
    script = INTERRUPTING.format(module=module, raised=raised)
    done = subprocess.run(
        [sys.executable, "-c", script, "check", "."], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr.strip()) == (130, "")


def test_ctrl_c_in_a_finaliser_is_not_lost(folder):
    script = """
import signal, time
from promsmith import cli

class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def run():
    Finalised()
    for _ in range(3000):
        time.sleep(0.01)

signal.signal(signal.SIGINT, signal.default_int_handler)
cli._run = run
cli.main()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (130, b"")
