"""The Tab key, in real shells."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import ONE_RADIO
from tests.support import outside_tool


@pytest.fixture
def home(folder, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("HOME", str(folder.path / "it's home"))
    monkeypatch.delenv("ZDOTDIR", raising=False)
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    Path.home().mkdir()
    return Path.home()


def in_bash(script):
    outside_tool("bash")
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout.split()


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("b", "build burn"),
        ("build --st", "--strict"),
        ("check . --format g", "github"),
        ("upload . van --flow x", "xon-xoff"),
        ("import dump --type p", "people-finder page-center"),
        ("tones ple", "plectron"),
        ("burn site.yaml v", "van"),
        ("burn site.yaml w", ""),
        ("explain site.yaml ''", "van"),
        ("diff site.yaml --device ''", "van"),
        ("explain '~/../site.yaml' ''", "van"),
        ("explain missing.yaml ''", ""),
        ("build si", ""),  # which leaves it to bash to offer files
        ("listen si", ""),
    ],
)
def test_bash_completes(folder, home, typed, offered):
    folder.write("site.yaml", ONE_RADIO)
    script = f"""
        eval "$(promsmith --show-completion bash)"
        read -r _ _ _ _ function _ < <(complete -p promsmith)
        COMP_WORDS=(promsmith {typed})
        COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        $function promsmith
        echo "${{COMPREPLY[@]}}"
    """
    assert in_bash(script) == offered.split()


@pytest.mark.parametrize(
    ("shell", "typed", "word", "answer"),
    [
        ("bash", "bu", "1", "plain,build\nplain,burn\n"),
        ("bash", "build si", "2", "file,\n"),
        ("zsh", "ch", "1", "plain\ncheck\n_\n"),
        ("fish", "build --st", "--st", "plain,--strict\n"),
    ],
)
def test_the_scripts_that_click_wrote_for_an_earlier_release_work(home, shell, typed, word, answer):
    request = {"COMP_WORDS": f"promsmith {typed}", "COMP_CWORD": word}
    request["_PROMSMITH_COMPLETE"] = f"{shell}_complete"
    assert subprocess.check_output(["promsmith"], env=os.environ | request, text=True) == answer


def test_installing_twice_adds_one_line_and_keeps_the_rest(folder, home, monkeypatch):
    monkeypatch.setenv("SHELL", "/bin/bash")
    (home / ".bashrc").write_bytes(b"alias ll=ls # caf\xe9")
    assert [folder.run("--install-completion").code for _ in range(2)] == [0, 0]
    kept, added = (home / ".bashrc").read_bytes().splitlines()
    assert (kept, added.split()[0]) == (b"alias ll=ls # caf\xe9", b"source")
    assert in_bash("source ~/.bashrc; complete -p promsmith")[-1] == "promsmith"


def test_zsh_is_told_where_it_keeps_its_files(folder, home, monkeypatch):
    monkeypatch.setenv("ZDOTDIR", str(folder.path))
    assert folder.run("--install-completion", "zsh").code == 0
    assert "completion.zsh" in (folder.path / ".zshrc").read_text()
    assert not (home / ".zshrc").exists()


@pytest.mark.parametrize("shell", ["", "/bin/csh", "/bin/powershell"])
def test_nothing_is_installed_for_another_shell(folder, home, monkeypatch, shell):
    monkeypatch.setenv("SHELL", shell)
    assert folder.run("--install-completion").code == 2
    assert list(home.iterdir()) == []
