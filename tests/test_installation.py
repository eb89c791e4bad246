"""Installed elsewhere, promsmith has all that it needs."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import HOSPITAL, ROOT, git


def pip(*arguments):
    """The dependencies are those of this environment, so no network is needed."""
    offline = ("--no-deps", "--no-build-isolation", "--no-index", "--quiet")
    subprocess.run(
        [sys.executable, "-m", "pip", *arguments, *offline], check=True, capture_output=True
    )


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_builds_outside_the_checkout(folder, monkeypatch, source):
    copy, target = folder.path / "checkout", folder.path / "installed"
    shutil.copytree(
        ROOT / "compiler", copy / "compiler", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    if source == "wheel":
        pip("wheel", copy, "--wheel-dir", "wheels")
        pip("install", *(folder.path / "wheels").iterdir(), "--target", target)
    else:
        for command in (["init"], ["add", "."], ["commit", "-m", "Release"]):
            git("-C", copy, *command)
        pip("install", f"git+{copy.as_uri()}", "--target", target)
    shutil.rmtree(copy)
    shutil.copytree(HOSPITAL, "hospital")
    monkeypatch.setenv("PYTHONPATH", str(target))

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], text=True, env=os.environ)

    assert python("-c", "import promsmith; print(promsmith.__file__)").startswith(str(target))
    for line in ("build hospital --out built", "overview hospital --out page.html", "init repo"):
        python(target / "bin/promsmith", *line.split())
    assert (folder.path / "built/ambulance-1.bin").stat().st_size == 4096
    installed_from = ".whl" if source == "wheel" else f"git+file://localhost{copy}@"
    assert installed_from in (folder.path / "repo/requirements.txt").read_text()
