"""Teaches a shell to ask promsmith what the Tab key should offer."""

import os
import shlex
from pathlib import Path

import click
from click.shell_completion import get_completion_class

from promsmith.cli.messages import say

_ZSH_COMPLETES = "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }; "


def script(app: click.Command, shell: str) -> str:
    completer = get_completion_class(_named(shell))
    if completer is None:
        raise click.BadParameter("name the shell: bash, zsh, fish or powershell")
    return completer(app, {}, "promsmith", "_PROMSMITH_COMPLETE").source()


def install(app: click.Command, shell: str) -> None:
    """Save the script, and have each new shell read it."""
    shell, text = _named(shell), script(app, shell)
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
    file = settings / f"promsmith/completion.{shell}"
    reading = f"source {shlex.quote(str(file))}"
    if shell == "fish":  # which finds it there by itself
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
        raise click.BadParameter(f"add what '--show-completion {shell}' prints to your profile")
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
