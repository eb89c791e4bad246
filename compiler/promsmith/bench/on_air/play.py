"""Writes what a device would transmit as audio."""

from collections.abc import Sequence
from pathlib import Path

from promsmith.air.directory import KEYED, Directory, canonical
from promsmith.air.station import Call, in_sentences
from promsmith.audio.files.wav import mono_wav
from promsmith.audio.synthesis import render
from promsmith.bench.operator import Operator
from promsmith.diagnostics import UNDEFINED, InputError, Rule
from promsmith.families.registry import KEYED_DIGITS
from promsmith.prose import listed, quoted
from promsmith.signals.ctcss import standard_pitch
from promsmith.site.api import site_for_review
from promsmith.site.output.folder import write_file
from promsmith.site.pipeline import Site

NOTHING_TO_PLAY = Rule(
    "nothing-to-play", "A call sends nothing, or what it sends is unknown.", allowable=False
)


def play(
    site: Path,
    device: str,
    target: str,
    message: str,
    out: Path,
    rate: int,
    ctcss: str | None,
    operator: Operator,
) -> None:
    below = 0 if ctcss is None else standard_pitch(ctcss)
    # Failed expectations are accepted, since hearing the call helps to find their cause.
    call = chosen_call(site_for_review(site), device, target)
    _refuse_if_silent(call)
    transmissions = call.saying(message)
    samples = render(transmissions, rate, below)
    write_file(out, mono_wav(samples, rate))

    operator.say(str(call), *(f"    {sent}" for sent in transmissions))
    operator.say(*(f"left out: {reason}" for reason in _omissions(call)))
    if below and any(sent.page for sent in transmissions):
        operator.say("note: POCSAG is sent without the CTCSS tone, which would distort its data")
    operator.say(f"wrote {out}: {len(samples) / 2 / rate:.2f} s at {rate} Hz")


def chosen_call(site: Site, sender: str, target: str) -> Call:
    name, _, part = sender.partition("/")
    station = site.device(name).station
    kind, colon, key = target.partition(":")
    kind, calls = kind.lower().replace("-", "_"), station.calls
    if kind == KEYED and station.keypads:
        calls = [keypad(KEYED_DIGITS.parse(key)) for keypad in station.keypads.values()]
    if part:
        calls = _calls_of_part(calls, f"{name}/{canonical(part)}")
    if not colon or all(call.kind != kind for call in calls):
        kind, key = "", target  # a name may have a colon in it
    pagers = [call for call in calls if call.is_keyed_page and call.key == canonical(key)]
    if pagers and not kind:
        return pagers[0]  # a bare number means a pager, even if an alarm has the same number
    return Directory(sender, calls).choose(key, kind)


def _calls_of_part(calls: Sequence[Call], sender: str) -> list[Call]:
    own = [call for call in calls if call.sender == sender]
    if not own:
        senders = listed(dict.fromkeys(call.sender for call in calls), "or")
        help = f"write {senders}" if senders else "this device sends nothing"
        raise InputError(UNDEFINED, f"nothing named {quoted(sender)} sends calls", help)
    return own


def _refuse_if_silent(call: Call) -> None:
    if not call.transmissions:
        why = "; ".join(_omissions(call)) or "the group has no members"
        help = "change the site, or play another call"
        if call.unverified:
            help = "add the unknown values to the site"
        raise InputError(NOTHING_TO_PLAY, f"{call} cannot be played: {why}", help)


def _omissions(call: Call) -> list[str]:
    return in_sentences(call.withheld | call.unverified)
