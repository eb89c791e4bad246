"""Gathers the commands. Each imports the compiler only when it runs, which keeps `--help` quick."""

import io
import os
import sys
from functools import partial
from importlib import import_module
from pathlib import Path

import click

from promsmith import __version__
from promsmith.cli.messages import print_diagnostics
from promsmith.diagnostics import InputError, SiteError
from promsmith.site.inputs import guarding_inputs

TASKS = {
    "Start a site": ("init", "import", "layout", "tones"),
    "Check and build it": ("check", "build"),
    "Review a change": ("diff", "explain", "overview"),
    "Program the devices": ("burn", "verify", "upload", "download"),
    "Test on the air": ("page", "listen", "play"),
}
COMMANDS = tuple(name for names in TASKS.values() for name in names)


class _CommandsByTask(click.Group):
    """Imports a command when it is wanted, and lists them all under their tasks."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        # With a wrong name all are loaded, so that click can suggest the right one.
        for wanted in [name] if name in COMMANDS else COMMANDS:
            self.add_command(command_named(wanted), wanted)
        return super().get_command(ctx, name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Wrap a description where click would cut it."""
        width = max(map(len, COMMANDS))
        for task, names in TASKS.items():
            with formatter.section(task):
                rows = [(it.ljust(width), command_named(it).help or "") for it in names]
                formatter.write_dl(rows)


def command_named(name: str) -> click.Command:
    module = "import_" if name == "import" else name
    command: click.Command = import_module(f"promsmith.cli.{module}").command
    command.short_help = command.help  # or click cuts it for a shell's menu
    return command


def _completion(ctx: click.Context, option: click.Parameter, shell: str | None) -> None:
    if shell is None or ctx.resilient_parsing:
        return
    from promsmith.cli import shells

    if option.name == "install_completion":
        shells.install(ctx.command, shell)
    else:
        print(shells.script(ctx.command, shell))
    ctx.exit()


_completion_option = partial(
    click.option,
    metavar="[SHELL]",
    is_flag=False,
    flag_value="",
    callback=_completion,
    expose_value=False,
)


@click.group(
    cls=_CommandsByTask,
    epilog="'promsmith COMMAND --help' lists a command's options.",
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(__version__, message="promsmith %(version)s", help="Print the version.")
@_completion_option(
    "--install-completion", help="Make the Tab key complete commands, in bash, zsh or fish."
)
@_completion_option("--show-completion", help="Print that script instead; for powershell too.")
def app() -> None:
    """Compile a radio site to what its devices load, and prove who rings."""


def run(arguments: list[str]) -> None:
    """Run a command line, and end with `SystemExit`."""
    if sys.stderr is None:  # it is closed, and `print` would send messages to standard output
        sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name must not crash an ASCII console
    try:
        with guarding_inputs():
            sys.exit(app.main(arguments, "promsmith", standalone_mode=False))
    except click.Abort as abort:  # click's word for Ctrl-C, which has its own exit status
        raise abort.__cause__ or abort from None
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except SiteError as error:
        print_diagnostics(error.diagnostics, summary=True)
        sys.exit(1)
    except InputError as error:
        print_diagnostics([error.diagnostic()])
        sys.exit(1)
