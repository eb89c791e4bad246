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
ROUNDS = 3
RUNS_IN_A_ROUND = {"peer": 10, "one": 10, "help": 5, "version": 5, "fleet": 4, "fleet diff": 4}
"""The jobs that are not listed run once in a round."""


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

    def diff(site: str) -> list[str | Path]:
        return [PROMSMITH, "diff", scratch / site, scratch / f"{site}-edited"]

    def overview(site: str) -> list[str | Path]:
        return [PROMSMITH, "overview", scratch / f"{site}-expected", "--out", "overview.html"]

    return {
        "peer": ["dmrconf", "encode", "--radio=uv390", scratch / "codeplug.yaml", "out.dfu"],
        **{site: build(site) for site in ("one", "fleet", "largest")},
        **{f"{site} diff": diff(site) for site in ("fleet", "largest")},
        **{f"{site} overview": overview(site) for site in ("fleet", "largest")},
        "help": [PROMSMITH, "--help"],
        "version": [PROMSMITH, "--version"],
    }


def mean(runs: list[Measure]) -> Measure:
    return Measure(*map(statistics.fmean, zip(*runs, strict=True)))


def means(scratch: Path) -> dict[str, Measure]:
    """The jobs take turns, so that a change in the machine's speed affects all jobs equally.

    A long job averages out such changes by itself. A short job is run more often instead.
    """
    commands = jobs(scratch)
    runs: dict[str, list[Measure]] = defaultdict(list)
    for name in ("peer", "one"):
        measure(commands[name], scratch)  # fills the file cache, and compiles the bytecode
    turns = range(max(RUNS_IN_A_ROUND.values()))
    in_a_round = [name for n in turns for name in commands if n < RUNS_IN_A_ROUND.get(name, 1)]
    for name in in_a_round * ROUNDS:
        runs[name].append(measure(commands[name], scratch))
    return {name: mean(measures) for name, measures in runs.items()}


def table(found: dict[str, Measure]) -> str:
    peer = found["peer"].seconds

    def beside_peer(name: str) -> str:
        return f"{found[name].seconds / peer:.2f} times dmrconf's time"

    def growth(small: str, large: str) -> str:
        ratios = (after / before for before, after in zip(found[small], found[large], strict=True))
        return "{:.1f} times the time of 1,000, {:.1f} times the memory".format(*ratios)

    rows = {
        "peer": ("dmrconf: 256 channels, 1,000 contacts", ""),
        "one": ("One radio of 256 channels, 1,000 pagers", beside_peer("one")),
        "fleet": (
            "1,000 radios of 16 channels",
            f"per radio, {1000 * peer / found['fleet'].seconds:.0f} times as fast as dmrconf",
        ),
        "largest": ("10,000 radios, a full base and terminal", growth("fleet", "largest")),
        "fleet diff": ("`diff` of one template line, 1,000 radios", ""),
        "largest diff": (
            "The same `diff`, 10,000 radios, a full base and terminal",
            growth("fleet diff", "largest diff"),
        ),
        "fleet overview": (
            "`overview`, 1,000 radios with `expect` for each line, a full base and terminal",
            "",
        ),
        "largest overview": (
            "The same `overview`, 10,000 radios",
            growth("fleet overview", "largest overview"),
        ),
        "help": ("`--help`", beside_peer("help")),
        "version": ("`--version`", beside_peer("version")),
    }
    lines = ["| Job | Time | Memory | Compared |", "|---|---|---|---|"]
    for name, (job, compared) in rows.items():
        seconds, megabytes = found[name]
        lines.append(f"| {job} | {seconds:.3f} s | {megabytes:.0f} MB | {compared} |")
    return "\n".join(lines)


def refusals(scratch: Path) -> str:
    lines = ["| Past the limit on | Time | Memory |", "|---|---|---|"]
    for site in sorted((scratch / "excesses").iterdir()):
        runs = [measure([PROMSMITH, "check", site], scratch, exit_code=1) for _ in range(3)]
        lines.append("| {} | {:.2f} s | {:.0f} MB |".format(site.name, *mean(runs)))
    return "\n".join(lines)


if __name__ == "__main__":
    if not shutil.which("dmrconf"):
        sys.exit("the benchmark needs dmrconf; on Debian, install the package qdmr")
    with tempfile.TemporaryDirectory() as name:
        # Use another process, because a child's peak memory starts at its parent's peak.
        subprocess.run([sys.executable, "-m", "tools.workloads", name], check=True)
        print(table(means(Path(name))), refusals(Path(name)), sep="\n\n")
