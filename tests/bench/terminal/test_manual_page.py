"""Runs the commands of docs/bench.md that need hardware."""

import re
import shlex
import shutil

from tests.bench.terminal.simulated_terminal import PASSWORD, SimulatedTerminal
from tests.support import ROOT

PAGE = (ROOT / "docs" / "bench.md").read_text("utf-8")


def blocks(opening):
    return re.findall(rf"(?ms)^```{opening}\n(.*?)^```", PAGE)


def test_every_command_works(bench, socket, typing, monkeypatch):
    folder, unit = bench.folder, SimulatedTerminal()
    shutil.copytree(ROOT / "sites" / "hospital", folder.path / "sites" / "hospital")
    folder.write("site.yaml", *blocks("yaml title=site.yaml"))
    monkeypatch.setenv("PAGING_PASSWORD", PASSWORD)
    chips = {"2732A@DIP24": b"\xff" * 4096, "AT28C64B": b"\x5a" * 8192}
    commands = [shlex.split(line)[1:] for block in blocks("sh") for line in block.splitlines()]
    for words in commands:
        chip = words[words.index("--chip") + 1] if "--chip" in words else None
        if chip:
            socket.insert(chips[chip])
        else:
            words[words.index("--port") + 1] = bench.connect(unit).url
        typing("y\n")
        result = folder.run(*words)
        assert result.code == 0, result.err
        if chip:
            chips[chip] = socket.chip
    assert {words[0] for words in commands} == {"burn", "verify", "download", "upload", "page"}
    assert unit.pages == [("2", "Test, please ignore")]
    assert (unit.saves, unit.flash) == (2, SimulatedTerminal().flash)  # there, and back
