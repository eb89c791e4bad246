"""Sets up Tab completion in a shell, and answers the shell's requests."""

import io
import os
import shlex
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

import typer
from typer.completion import completion_init, get_completion_script  # type: ignore[attr-defined]

from promsmith.cli.messages import say

_ZSH_COMPLETES = "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }; "
_REQUEST = "_PROMSMITH_COMPLETE"
_EARLIER_ANSWERS = {
    "bash_complete": "{kind},{word}",
    "zsh_complete": "{kind}\n{word}\n_",
    "fish_complete": "{kind},{word}",
}
"""For each request from an earlier release's script, the answer format that the script reads."""


@contextmanager
def answering_the_tab_key() -> Iterator[None]:
    """Let typer answer a shell in this block, even one that runs an earlier release's script."""
    request = os.environ.get(_REQUEST)
    if request:
        completion_init()
    if request not in _EARLIER_ANSWERS:
        yield
        return
    if request == "fish_complete":  # fish gives the word being typed, not its index
        words = len(os.environ["COMP_WORDS"].split())
        os.environ["COMP_CWORD"] = str(words - bool(os.environ["COMP_CWORD"]))
    os.environ[_REQUEST], offered = "complete_bash", io.StringIO()
    try:
        with redirect_stdout(offered):
            yield
    finally:
        for word in offered.getvalue().split() or [""]:
            print(_EARLIER_ANSWERS[request].format(kind="plain" if word else "file", word=word))


def show(shell: str) -> None:
    print(_script(shell))


def _script(shell: str) -> str:
    if _named(shell) not in ("bash", "zsh", "fish", "powershell"):
        raise typer.BadParameter("name the shell: bash, zsh, fish or powershell")
    return get_completion_script(prog_name="promsmith", complete_var=_REQUEST, shell=_named(shell))


def install(shell: str) -> None:
    """Save the script, and have each new shell read it."""
    shell, text = _named(shell), _script(shell)
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    file = settings / f"promsmith/completion.{shell}"
    reading = f"source {shlex.quote(str(file))}"
    if shell == "fish":  # fish loads the file automatically
        _save(settings / "fish/completions/promsmith.fish", text)
    elif shell == "bash":
        _save(file, text)
        _add_line(Path.home() / ".bashrc", reading)
    elif shell == "zsh":
        _save(file, text)
        _add_line(
            Path(os.environ.get("ZDOTDIR") or Path.home(), ".zshrc"), _ZSH_COMPLETES + reading
        )
    else:
        raise typer.BadParameter(f"add what '--show-completion {shell}' prints to your profile")
    say("open a new terminal, and try the Tab key")


def _named(shell: str) -> str:
    return shell or Path(os.environ.get("SHELL", "")).stem


def _save(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(text.encode())
    say(f"wrote {file}")


def _add_line(file: Path, line: str) -> None:
    with file.open("a+b") as stream:
        stream.seek(0)
        if os.fsencode(line) not in stream.read().splitlines():
            stream.write(os.fsencode(f"\n{line}\n"))
            say(f"added a line to {file}")
