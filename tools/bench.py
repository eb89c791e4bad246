"""Times whole promsmith processes beside qdmr's dmrconf. docs/benchmark.md has the method."""

from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

PROMSMITH = Path(sys.executable).with_name("promsmith")
ROUNDS = 5
RUNS_IN_A_ROUND = 5


class Measure(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[str | Path], scratch: Path, exit_code: int = 0) -> Measure:
    """Each run starts in an empty folder."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != exit_code:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Measure(seconds, usage.ru_maxrss / 1024)


def jobs(scratch: Path) -> dict[str, list[str | Path]]:
    def build(site: str) -> list[str | Path]:
        return [PROMSMITH, "build", scratch / site, "--out", "out"]

    return {
        "peer": ["dmrconf", "encode", "--radio=uv390", scratch / "codeplug.yaml", "out.dfu"],
        **{site: build(site) for site in ("one", "fleet", "largest")},
        "help": [PROMSMITH, "--help"],
        "version": [PROMSMITH, "--version"],
    }


def mean(runs: list[Measure]) -> Measure:
    return Measure(*map(statistics.fmean, zip(*runs, strict=True)))


def means(scratch: Path) -> dict[str, Measure]:
    """The jobs take turns, so that a change in the machine's speed touches all alike.

    A long job averages such changes by itself, so the short ones are averaged too.
    """
    commands = jobs(scratch)
    runs: dict[str, list[Measure]] = defaultdict(list)
    for name in ("peer", "one"):
        measure(commands[name], scratch)  # fills the file cache, and compiles the bytecode
    small = [name for name in commands if name != "largest"]
    for name in (small * RUNS_IN_A_ROUND + ["largest"]) * ROUNDS:
        runs[name].append(measure(commands[name], scratch))
    return {name: mean(measures) for name, measures in runs.items()}


def table(found: dict[str, Measure]) -> str:
    peer, fleet, largest = found["peer"].seconds, found["fleet"], found["largest"]

    def beside_peer(name: str) -> str:
        return f"{found[name].seconds / peer:.2f} times dmrconf's time"

    growth = (largest.seconds / fleet.seconds, largest.megabytes / fleet.megabytes)
    rows = {
        "peer": ("dmrconf: 256 channels, 1,000 contacts", "", ""),
        "one": ("One radio of 256 channels, 1,000 pagers", beside_peer("one"), "at most 4"),
        "fleet": (
            "1,000 radios of 16 channels",
            f"per radio, {1000 * peer / fleet.seconds:.0f} times as fast as dmrconf",
            "at least 25; under 300 MB",
        ),
        "largest": (
            "10,000 radios, a full base and terminal",
            "{:.1f} times the time of 1,000, {:.1f} times the memory".format(*growth),
            "at most 11 each",
        ),
        "help": ("`--help`", beside_peer("help"), "at most 1"),
        "version": ("`--version`", beside_peer("version"), "at most 1"),
    }
    lines = ["| Job | Time | Memory | Compared | Target |", "|---|---|---|---|---|"]
    for name, (job, compared, target) in rows.items():
        seconds, megabytes = found[name]
        lines.append(f"| {job} | {seconds:.3f} s | {megabytes:.0f} MB | {compared} | {target} |")
    return "\n".join(lines)


def refusals(scratch: Path) -> str:
    lines = ["| Past the limit on | Time | Memory |", "|---|---|---|"]
    for site in sorted((scratch / "excesses").iterdir()):
        runs = [measure([PROMSMITH, "check", site], scratch, exit_code=1) for _ in range(5)]
        lines.append("| {} | {:.2f} s | {:.0f} MB |".format(site.name, *mean(runs)))
    return "\n".join(lines)


if __name__ == "__main__":
    if not shutil.which("dmrconf"):
        sys.exit("the benchmark needs dmrconf; on Debian, install the package qdmr")
    with tempfile.TemporaryDirectory() as name:
        # In another process, since a child's peak memory starts from its parent's.
        subprocess.run([sys.executable, "-m", "tools.workloads", name], check=True)
        print(table(means(Path(name))), refusals(Path(name)), sep="\n\n")
