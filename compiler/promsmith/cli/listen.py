import sys
from enum import StrEnum
from pathlib import Path

import click

from promsmith.audio.rates import RECORDING_RATES
from promsmith.cli import lazy
from promsmith.cli.arguments import PATH, OneOf
from promsmith.cli.messages import say


class ListenFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    JSONL = "jsonl"


@click.command()
@click.argument(
    "file",
    type=click.Path(readable=False, allow_dash=True),
    help="A WAV, FLAC, Ogg or MP3 recording, or - for standard input.",
)
@click.option("--site", type=PATH, metavar="SITE", help="Also say who at this site would alert.")
@click.option(
    "--expect",
    metavar="DEVICE TARGET",
    nargs=2,
    help="Exit 0 only if the recording holds this call of the site, as compiled.",
)
@click.option(
    "--message",
    metavar="TEXT",
    default="",
    show_default=False,
    help="What the expected page is to show.",
)
@click.option(
    "--rate",
    type=click.IntRange(RECORDING_RATES[0], RECORDING_RATES[-1]),
    metavar="HZ",
    help="FILE is raw 16-bit samples of one channel, so many a second, as from rtl_fm.",
)
@click.option(
    "--format",
    "form",
    type=OneOf(ListenFormat),
    default="text",
    help="json serves programs; jsonl has a line for each call.",
)
def command(
    file: str,
    site: Path | None,
    expect: tuple[str, str] | None,
    message: str,
    rate: int | None,
    form: ListenFormat,
) -> None:
    """Find the calls in a recording, or confirm a test call."""
    if expect and not site:
        raise click.BadParameter("it needs --site, which has the call", param_hint="--expect")
    if message and not expect:
        raise click.BadParameter("it goes with --expect", param_hint="--message")
    if file == "-" and not rate:
        fault = "raw samples do not tell their rate; give it, as in --rate 22050"
        raise click.BadParameter(fault, param_hint="--rate")
    if file == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise click.BadParameter("pipe raw samples into it, as from rtl_fm", param_hint="-")
    source = sys.stdin.buffer if file == "-" else Path(file)
    expectation = lazy.listening.CallToConfirm(*expect, message) if expect else None
    if not lazy.listening.listen(source, rate, site, expectation, form, _say_at_once):
        sys.exit(1)


def _say_at_once(*lines: str) -> None:
    say(*lines)
    sys.stdout.flush()
