"""The toy family of docs/adding-a-family.md, added to a copy of the package as that page says."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGE = (ROOT / "docs/adding-a-family.md").read_text()
FAMILY, REGISTRY_LINE, SITE = re.findall(r"^```\w+.*\n((?s:.*?))^```$", PAGE, re.MULTILINE)[:3]
IMAGE = bytes.fromhex("0402 FFFF 0007") + b"\xff" * 10 + b"\xff" * 16


@pytest.fixture
def promsmith(folder):
    package = shutil.copytree(ROOT / "compiler/promsmith", folder.path / "copy/promsmith")
    folder.write("copy/promsmith/families/toy/__init__.py", "")
    folder.write("copy/promsmith/families/toy/family.py", FAMILY)
    registry = package / "families/registry.py"
    opening = "_FAMILIES = {\n"
    registry.write_text(registry.read_text().replace(opening, opening + REGISTRY_LINE))
    folder.write("site.yaml", SITE)

    def run(line):
        command = [sys.executable, "-m", "promsmith", *line.split()]
        return subprocess.check_output(command, env=os.environ | {"PYTHONPATH": "copy"}, text=True)

    return run


def test_the_toy_builds_imports_diffs_and_explains(folder, promsmith):
    promsmith("build site.yaml --out out")
    assert (folder.path / "out/toy.bin").read_bytes() == IMAGE
    assert re.search(r"000H-001H +04 02 +channels 0 +42", (folder.path / "out/toy.prt").read_text())

    dump = IMAGE[:16] + b"\xfe" + IMAGE[17:31] + b"\x5a"  # no beep, and a byte with no name
    folder.write("dump.bin", dump)
    promsmith("import dump.bin --type toy --name toy --out old")
    promsmith("build old --out again")
    assert (folder.path / "again/toy.bin").read_bytes() == dump

    changes = promsmith("diff old site.yaml")
    assert "beep: no -> yes" in changes
    assert "burn a new PROM" in changes
    assert "channels.2: 7" in promsmith("explain site.yaml toy 0x004")
