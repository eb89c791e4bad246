from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.arguments import SitePath
from promsmith.cli.messages import say
from promsmith.diagnostics import (
    UNDEFINED,
    InputError,
    Rule,
    listed,
    quoted,
)

if TYPE_CHECKING:
    from promsmith.devices.station import Call
    from promsmith.site.pipeline import Site

NOTHING_TO_PLAY = Rule(
    "nothing-to-play", "A call sends nothing, or what it sends is unknown.", allowable=False
)


def command(
    site: SitePath,
    device: Annotated[
        str, typer.Argument(metavar="DEVICE", help="A device, or a part of one such as base/cu1.")
    ],
    target: Annotated[
        str,
        typer.Argument(
            metavar="TARGET",
            help="A pager, group, line or page by number or name; KIND:KEY; or call_sign.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.wav", help="Where to write the audio.")],
    message: Annotated[str, typer.Option(metavar="TEXT", help="What the pager is to show.")] = "",
    rate: Annotated[
        int, typer.Option(metavar="HZ", min=8_000, max=192_000, help="Samples a second.")
    ] = 22_050,
    ctcss: Annotated[
        str | None, typer.Option(metavar="HZ", help="Add this standard CTCSS tone.")
    ] = None,
) -> None:
    """Write what a device would transmit as a WAV file."""
    from promsmith.signals.ctcss import standard_pitch
    from promsmith.signals.synthesis import render
    from promsmith.signals.wav import mono_wav
    from promsmith.site.api import site_for_review
    from promsmith.site.folder import write_file

    below = 0 if ctcss is None else standard_pitch(ctcss)
    # A site whose expectations fail is just the one that somebody needs to hear.
    call = _chosen(site_for_review(site), device, target)
    _refuse_if_silent(call)
    transmissions = call.saying(message)
    samples = render(transmissions, rate, below)
    write_file(out, mono_wav(samples, rate))

    say(str(call), *(f"    {it}" for it in transmissions))
    say(*(f"left out: {reason}" for reason in _omissions(call)))
    if below and any(it.page for it in transmissions):
        say("note: POCSAG is sent without the CTCSS tone, which would distort its data")
    say(f"wrote {out}: {len(samples) / 2 / rate:.2f} s at {rate} Hz")


def _chosen(site: "Site", sender: str, target: str) -> "Call":
    from promsmith.site.air.expectations import canonical, choose_call

    name, _, part = sender.partition("/")
    calls = site.device(name).station.calls
    if part:
        calls = _calls_of_part(calls, f"{name}/{canonical(part)}")
    kind, colon, key = target.partition(":")
    kind = kind.lower().replace("-", "_")
    if not colon or all(call.kind != kind for call in calls):
        kind, key = "", target  # a name may have a colon in it
    pagers = [call for call in calls if call.kind == "page" and call.key == canonical(key)]
    if pagers and not kind:
        return pagers[0]  # a bare number is a pager's, though an alarm may have it too
    return choose_call(calls, sender, kind, key)


def _calls_of_part(calls: "Sequence[Call]", sender: str) -> "list[Call]":
    own = [call for call in calls if call.sender == sender]
    if not own:
        senders = listed(dict.fromkeys(call.sender for call in calls), "or")
        help = f"write {senders}" if senders else "this device sends nothing"
        raise InputError(UNDEFINED, f"nothing named {quoted(sender)} sends calls", help)
    return own


def _refuse_if_silent(call: "Call") -> None:
    if not call.transmissions:
        why = "; ".join(_omissions(call)) or "it has no members"
        help = "state what is unknown" if call.unverified else "change the site, or play another"
        raise InputError(NOTHING_TO_PLAY, f"{call} cannot be played: {why}", help)


def _omissions(call: "Call") -> Iterator[str]:
    for receiver, why in {**call.withheld, **call.unverified}.items():
        yield f"{receiver}: {why}" if receiver else why
