import json
import os
import pty
import re
import subprocess
import sys

import pytest

import promsmith
from promsmith.cli.app import COMMANDS, make_app
from promsmith.cli.progress import ProgressBar
from tests.samples import ONE_RADIO, WHOLE, changed

FAULTY = changed(ONE_RADIO, "456.0125", "456.013")


def modules_loaded_by(*arguments):
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules))"
    script += "; import promsmith.__main__"
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True
    )
    return set(done.stdout.split())


def test_version():
    said = subprocess.check_output([sys.executable, "-m", "promsmith", "--version"], text=True)
    assert said == f"promsmith {promsmith.__version__}\n"


def test_help_lists_every_command_and_loads_no_compiler():
    loaded = modules_loaded_by("--help")
    assert set(COMMANDS) <= loaded
    assert not loaded & {"promsmith.source", "jinja2", "yaml", "numpy", "serial", "rich"}


@pytest.mark.parametrize("columns", ["50", "80", "200"])
def test_help_has_each_description_whole_under_its_task(folder, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    said = " ".join(folder.run("--help").out.split())
    for command in make_app().registered_commands:
        assert f" {command.name} {command.callback.__doc__} " in said
    assert re.search(r"Program the devices: burn [^:]* upload [^:]*: deployed", said)


def test_a_build_loads_only_its_own_families(folder):
    loaded = modules_loaded_by("build", folder.write("site.yaml", ONE_RADIO), "--out", "out")
    assert "promsmith.families.alcatel420" in loaded
    assert not loaded & {"promsmith.families.mrs3000", "numpy", "serial"}


@pytest.mark.parametrize(
    "line", ["", "bake", "build", "check a --format xml", "diff a", "diff a b --base c"]
)
def test_wrong_usage_exits_with_2(folder, line):
    assert folder.run(*line.split()).code == 2


def test_an_empty_base_is_none_beside_a_second_site(folder):
    folder.write("site.yaml", ONE_RADIO)
    assert folder.run("diff", ".", ".", "--base", "", "--exit-code").code == 0


def test_an_empty_chip_name_is_refused(folder):
    folder.write("site.yaml", ONE_RADIO)
    result = folder.run("burn", ".", "van", "--chip", "", "--dry-run")
    assert (result.code, "[unknown-chip]" in result.err) == (1, True)


def test_the_default_output_folder_is_named_after_the_site(folder):
    folder.write("sites/st.marys/site.yaml", ONE_RADIO)
    assert folder.run("build", "sites/st.marys").code == 0
    assert (folder.path / "build/st.marys/van.bin").exists()


def test_json_for_editors(folder):
    folder.write("site.yaml", FAULTY)
    result = folder.run("check", "site.yaml", "--format", "json")
    found = json.loads(result.out)
    assert (result.code, found["ok"]) == (1, False)
    wanted = {"file": "site.yaml", "line": 10, "column": 15, "length": 11, "rule": "off-raster"}
    assert wanted.items() <= found["diagnostics"][0].items()
    folder.write("site.yaml", changed(ONE_RADIO, "format: 1", "format: 2"))
    assert json.loads(folder.run("check", "site.yaml", "--format", "json").out) == {
        "ok": True,
        "diagnostics": [],
        "messages": [],
    }


def test_annotations_for_github(folder):
    folder.write("a,b:c/site.yaml", FAULTY)
    assert folder.run("check", "a,b:c", "--format", "github").out == (
        "::error file=a%2Cb%3Ac/site.yaml,line=10,col=15,endColumn=25,title=off-raster::"
        "456.013 MHz is not on the 12.5 kHz raster%0A"
        "help: the nearest channels are 456.0125 MHz and 456.025 MHz\n"
    )


def test_a_sites_text_starts_no_workflow_command(folder):
    folder.write("site.yaml", changed(WHOLE, "band:", '"5%0A\\n::warning::x": 1\n    band:'))
    lines = folder.run("check", "site.yaml", "--format", "github").out.splitlines()
    assert [line.split()[0] for line in lines] == ["::error"]
    assert "5%250A\\n" in lines[0]


def test_progress_shows_only_on_a_terminal(monkeypatch, capsys):
    assert list(ProgressBar(quiet_for=0)("ab", 2, "compiling")) == ["a", "b"]
    assert capsys.readouterr().err == ""
    screen, terminal = pty.openpty()
    with os.fdopen(terminal, "w") as stream, os.fdopen(screen, "rb", buffering=0) as shown:
        monkeypatch.setattr(sys, "stderr", stream)
        assert list(ProgressBar(quiet_for=0)("ab", 2, "compiling")) == ["a", "b"]
        assert b"compiling [" in shown.read(200)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_help_shows_no_python(folder, command):
    assert re.findall(r"[{}]|<(?:path|str|int|list)", folder.run(command, "--help").out) == []
