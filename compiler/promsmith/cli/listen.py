from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from promsmith.cli.messages import say
from promsmith.diagnostics import counted, listed

if TYPE_CHECKING:
    from promsmith.signals.recognition import HeardCall
    from promsmith.signals.wav import Recording
    from promsmith.site.air.ether import Ether
    from promsmith.site.air.listening import Alerts, Capcode

_AT_THE_EDGE = 0.02
_LETTERED = "quickcall2-"


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


class _Finding(NamedTuple):
    call: "HeardCall"
    is_cut_off: bool
    capcodes: "list[Capcode]"
    alerts: "Alerts | None"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE.wav", help="A recording of the channel.")],
    site: Annotated[
        Path | None,
        typer.Option("--site", metavar="SITE", help="Also say who at this site would alert."),
    ] = None,
    form: Annotated[Format, typer.Option("--format", help="json serves programs.")] = Format.TEXT,
) -> None:
    """Find the calls in a recording, their capcodes, and who would alert."""
    from promsmith.signals.wav import open_recording

    recording = open_recording(file)  # before the slow imports, so that a refusal comes at once

    from promsmith.signals.recognition import calls_in
    from promsmith.site.air.listening import UNKNOWN_CHANNEL, alerts_of, capcodes_of

    ether = _ether_of(site) if site else None
    findings = [
        _Finding(
            call,
            min(call.start, recording.seconds - call.end) < _AT_THE_EDGE,
            capcodes_of(call),
            alerts_of(call, ether) if ether else None,
        )
        for call in calls_in(recording)
    ]
    notes = [recording.remark] if recording.remark else []
    if ether and findings:
        notes.append(UNKNOWN_CHANNEL)
    if form is Format.JSON:
        print(_as_json(recording, findings, notes))
        return
    for finding in findings:
        say(_headline(finding.call, recording), *(f"    {it}" for it in _details(finding)))
    total = counted(len(findings), "call") if findings else "no calls"
    say(f"{total} in {recording.seconds:.1f} s", *(f"note: {note}" for note in notes))


def _ether_of(site: Path) -> "Ether":
    from promsmith.site.api import site_for_review

    # A site whose expectations fail is just the one that somebody needs to listen to.
    return site_for_review(site).coverage.ether


def _headline(call: "HeardCall", recording: "Recording") -> str:
    channel = f" on audio channel {call.channel}" if recording.format.channels > 1 else ""
    if not call.readings:
        tones = (f"{tone.hertz:.1f} Hz for {tone.seconds:.2f} s" for tone in call.tones)
        return f"at {call.start:.2f} s{channel}: {call.kind} {', then '.join(tones)}"
    systems = defaultdict(list)
    for system, digits in call.readings:
        systems[digits].append(system.name)
    readings = (f"{listed(names, 'or')} {digits}" for digits, names in systems.items())
    return f"at {call.start:.2f} s{channel}: {call.kind} {'; or '.join(readings)}"


def _details(finding: _Finding) -> Iterator[str]:
    call, alerts = finding.call, finding.alerts
    if call.readings:
        yield f"Hz: {' '.join(f'{tone.hertz:6.1f}' for tone in call.tones)}"
        yield f"ms: {' '.join(f'{tone.seconds * 1000:6.0f}' for tone in call.tones)}"
    else:
        noun = "capcode" if call.kind == "two-tone" else "group call"
        yield from _capcode_lines(noun, finding.capcodes)
    if finding.is_cut_off:
        yield "it touches an end of the recording, so some of it may be missing"
    if alerts:
        yield from alerts.steps
        yield f"alerts {listed(alerts.certain) or 'nobody'}"
        if alerts.borderline:
            yield f"too close to tell: {listed(alerts.borderline)}"
        yield from (f"not verified: {why}" for why in alerts.unverified)


def _capcode_lines(noun: str, capcodes: "list[Capcode]") -> Iterator[str]:
    """The lettered Quick Call plans number the same tones in many ways, so they share a line."""
    lettered = defaultdict(list)
    for found in capcodes:
        if found.plan.startswith(_LETTERED):
            lettered[found.capcode, _caveats(found)].append(found.plan.removeprefix(_LETTERED))
        else:
            yield f"{found.plan} {noun} {found.capcode}{_caveats(found)}"
    if lettered:
        each = (
            f"{capcode} in {' '.join(letters).upper()}{caveats}"
            for (capcode, caveats), letters in lettered.items()
        )
        yield f"lettered quickcall2 plans: {'; '.join(each)}"
    if not capcodes:
        yield f"no {noun} in the known plans"


def _caveats(found: "Capcode") -> str:
    from promsmith.site.air.listening import PITCH_ERROR

    caveats = [f"diagonal {found.diagonal}"] if found.diagonal else []
    if found.error > PITCH_ERROR:
        caveats.append(f"{found.error * 100:.1f} % off")
    if found.doubts:
        caveats.append(f"doubtful: {'; '.join(found.doubts)}")
    return f" ({', '.join(caveats)})" if caveats else ""


def _as_json(recording: "Recording", findings: list[_Finding], notes: list[str]) -> str:
    import json

    calls = [_call_as_json(finding) for finding in findings]
    seconds = round(recording.seconds, 3)
    return json.dumps({"seconds": seconds, "calls": calls, "notes": notes}, indent=2)


def _call_as_json(finding: _Finding) -> dict[str, object]:
    call, alerts = finding.call, finding.alerts
    described: dict[str, object] = {
        "kind": call.kind,
        "start": round(call.start, 3),
        "channel": call.channel,
        "cut_off": finding.is_cut_off,
        "tones": [
            {"hz": round(it.hertz, 1), "start": round(it.start, 3), "seconds": round(it.seconds, 3)}
            for it in call.tones
        ],
        "readings": [{"system": it.system.name, "digits": it.digits} for it in call.readings],
        "capcodes": [
            {
                "plan": it.plan,
                "capcode": it.capcode,
                "percent_off": round(it.error * 100, 2),
                "diagonal": it.diagonal,
                "doubts": it.doubts,
            }
            for it in finding.capcodes
        ],
    }
    if alerts:
        described |= {
            "alerts": [receiver.name for receiver in alerts.certain],
            "borderline": [receiver.name for receiver in alerts.borderline],
            "not_verified": alerts.unverified,
            "steps": alerts.steps,
        }
    return described
