"""Gathers the commands. Each imports the compiler only when it runs, so `--help` is quick."""

import io
import os
import re
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from promsmith import __version__
from promsmith.cli import shells
from promsmith.cli.messages import print_diagnostics
from promsmith.diagnostics import InputError, SiteError
from promsmith.inputs import guarding_inputs

TASKS = {
    "Start a site": ("init", "import", "layout", "tones"),
    "Check and build it": ("check", "build"),
    "Review a change": ("diff", "explain", "overview", "who"),
    "Program the devices": ("burn", "verify", "upload", "download"),
    "Keep track of what is in service": ("deployed", "status"),
    "Test on the air": ("page", "listen", "play"),
}
COMMANDS = tuple(name for names in TASKS.values() for name in names)


class _CommandsByTask(TyperGroup):
    """Lists the commands under their tasks, and wraps a description where typer would cut it."""

    # typer does not export the classes of the two arguments.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, COMMANDS))
        for task, names in TASKS.items():
            with formatter.section(task):
                formatter.write_dl(
                    [(name.ljust(width), self.commands[name].help) for name in names]
                )


class _PlainCommand(TyperCommand):
    """Shows an argument by its name, without the braces and the Python type that typer adds."""

    def get_help(self, ctx: Any) -> str:
        return re.sub(r"(?m)(?<=^  )([-A-Z.\[\]]+) (<\S+>)", _without_type, super().get_help(ctx))

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        names = (param.metavar for param in self.params if param.param_type_name == "argument")
        return ["[OPTIONS]", *filter(None, names)]


def _without_type(argument: re.Match[str]) -> str:
    return argument[1].ljust(len(argument[0]))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"promsmith {__version__}")
        raise typer.Exit


def _completion_option(action: Callable[[str], None], help: str) -> Any:
    def act(ctx: typer.Context, shell: str | None) -> None:
        if shell is not None and not ctx.resilient_parsing:
            action(shell)
            raise typer.Exit

    return typer.Option(metavar="[SHELL]", help=help, callback=act)


def _promsmith(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version)
    ] = False,
    install_completion: Annotated[
        str | None,
        _completion_option(
            shells.install, "Make the Tab key complete commands, in bash, zsh or fish."
        ),
    ] = None,
    show_completion: Annotated[
        str | None,
        _completion_option(
            shells.show, "Print the completion script instead. Also supports powershell."
        ),
    ] = None,
) -> None:
    """Compile a radio site into the files that its devices load, and prove who is reached."""


def make_app(only: str = "") -> typer.Typer:
    """Return the command line. If `only` names a command, the others are not imported."""
    app = typer.Typer(
        callback=_promsmith,
        cls=_CommandsByTask,
        epilog="'promsmith COMMAND --help' lists a command's options.",
        no_args_is_help=True,
        add_completion=False,  # typer's own two options cannot be given a shell's name
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [only] if only in COMMANDS else COMMANDS:
        command = import_module(f"promsmith.cli.{'import_' if name == 'import' else name}").command
        app.command(name, cls=_PlainCommand, short_help=command.__doc__)(command)
    return app


def run(arguments: list[str]) -> None:
    """Run a command line, and end with `SystemExit`."""
    if sys.stderr is None:  # it is closed, and `print` would send messages to standard output
        sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name must not crash an ASCII console
    try:
        if arguments in (["--install-completion"], ["--show-completion"]):
            arguments = [*arguments, ""]  # typer has no option whose value may be left out
        command = typer.main.get_command(make_app(*arguments[:1]))
        with guarding_inputs(), shells.answering_the_tab_key():
            command(arguments, prog_name="promsmith")
    except SiteError as error:
        print_diagnostics(error.diagnostics, summary=True)
        sys.exit(1)
    except InputError as error:
        print_diagnostics([error.diagnostic()])
        sys.exit(1)
