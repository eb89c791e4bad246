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


class _Aside(Console):
    """Speaks on standard error, so that the output stays valid JSON."""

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
        typer.Option("--site", metavar="SITE", help="Also say who at this site would alert."),
    ] = None,
    expect: Annotated[
        tuple[str, str] | None,
        typer.Option(
            metavar="DEVICE TARGET",
            help="Exit 0 only if the recording holds this call of the site, as compiled.",
        ),
    ] = None,
    message: Annotated[
        str, typer.Option(metavar="TEXT", help="What the expected page is to show.")
    ] = "",
    rate: Annotated[
        int | None,
        typer.Option(
            metavar="HZ",
            min=RECORDING_RATES[0],
            max=RECORDING_RATES[-1],
            help="FILE is raw 16-bit samples of one channel, so many a second, as from rtl_fm.",
        ),
    ] = None,
    form: Annotated[
        ListenFormat,
        typer.Option("--format", help="json serves programs; jsonl has a line for each call."),
    ] = ListenFormat.TEXT,
) -> None:
    """Find the calls in a recording, or confirm a test call."""
    from promsmith.bench.on_air.listen import CallToConfirm, listen

    if expect and not site:
        raise typer.BadParameter("it needs --site, which has the call", param_hint="--expect")
    if message and not expect:
        raise typer.BadParameter("it goes with --expect", param_hint="--message")
    if file == "-" and not rate:
        fault = "raw samples do not tell their rate; give it, as in --rate 22050"
        raise typer.BadParameter(fault, param_hint="--rate")
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise typer.BadParameter("pipe raw samples into it, as from rtl_fm", param_hint="-")
    source = sys.stdin.buffer if file == "-" else Path(file)
    expectation = CallToConfirm(*expect, message) if expect else None
    if not listen(source, rate, site, expectation, form, _say_at_once, _Aside()):
        raise typer.Exit(1)


def _say_at_once(*lines: str) -> None:
    say(*lines)
    sys.stdout.flush()
