import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, TextIO

import typer

from promsmith.audio.rates import RECORDING_RATES
from promsmith.cli.console import Console
from promsmith.cli.messages import say


class ListenFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    JSONL = "jsonl"


class _StderrConsole(Console):
    """Prints to standard error, so that the output stays valid JSON."""

    @staticmethod
    def say(*lines: str, file: TextIO | None = None) -> None:
        say(*lines, file=file or sys.stderr)


def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A WAV, FLAC, Ogg or MP3 recording, or - for standard input."
        ),
    ],
    site: Annotated[
        Path | None,
        typer.Option("--site", metavar="SITE", help="Also show who at this site would be alerted."),
    ] = None,
    expect: Annotated[
        tuple[str, str] | None,
        typer.Option(
            metavar="DEVICE TARGET",
            help="Exit with 0 only if the recording contains this call, as the site compiles it.",
        ),
    ] = None,
    message: Annotated[
        str, typer.Option(metavar="TEXT", help="The message that the expected page should show.")
    ] = "",
    rate: Annotated[
        int | None,
        typer.Option(
            metavar="HZ",
            min=RECORDING_RATES[0],
            max=RECORDING_RATES[-1],
            help="Read FILE as raw 16-bit mono samples at this rate, as from rtl_fm.",
        ),
    ] = None,
    form: Annotated[
        ListenFormat,
        typer.Option("--format", help="json is for programs; jsonl prints one line for each call."),
    ] = ListenFormat.TEXT,
) -> None:
    """Find the calls in a recording, or confirm a test call."""
    from promsmith.bench.on_air.listen import CallToConfirm, listen

    if expect and not site:
        raise typer.BadParameter(
            "also give --site, so that the call can be looked up", param_hint="--expect"
        )
    if message and not expect:
        raise typer.BadParameter("this option needs --expect", param_hint="--message")
    if file == "-" and not rate:
        fault = "raw samples do not include their sample rate; give it, as in --rate 22050"
        raise typer.BadParameter(fault, param_hint="--rate")
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise typer.BadParameter(
            "pipe raw samples into this command, for example from rtl_fm", param_hint="-"
        )
    source = sys.stdin.buffer if file == "-" else Path(file)
    expectation = CallToConfirm(*expect, message) if expect else None
    if not listen(source, rate, site, expectation, form, _say_at_once, _StderrConsole()):
        raise typer.Exit(1)


def _say_at_once(*lines: str) -> None:
    say(*lines)
    sys.stdout.flush()
