"""Reports the calls in a recording, and confirms a call if one is expected."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from promsmith.audio.files.recording import Recording, live_recording, open_recording
from promsmith.audio.heard import LooseTone
from promsmith.audio.hearing import hear
from promsmith.bench.in_service import deployed_command, updating_record
from promsmith.bench.on_air.confirm import Confirmation, ExpectedCall
from promsmith.bench.on_air.identify import finding_of
from promsmith.bench.on_air.output import Say, TranscriptWriter, writer_for
from promsmith.bench.on_air.play import chosen_call
from promsmith.bench.operator import Operator
from promsmith.prose import listed
from promsmith.service.location import has_record
from promsmith.site.api import site_for_review
from promsmith.site.pipeline import Site


@dataclass(frozen=True)
class CallToConfirm:
    device: str
    target: str
    message: str


def listen(
    source: Path | BinaryIO,
    raw_rate: int | None,
    site_path: Path | None,
    expectation: CallToConfirm | None,
    form: str,
    say: Say,
    operator: Operator,
) -> bool:
    """Listen to a file or a stream. Return whether the expected call, if any, is confirmed."""
    with _opened(source, raw_rate) as recording:
        # Failed expectations are accepted, since listening helps to find their cause.
        site = site_for_review(site_path) if site_path else None
        expected = None
        if site and expectation:
            call = chosen_call(site, expectation.device, expectation.target)
            expected = ExpectedCall(site, call, expectation.message)
        output = writer_for(form, say, recording, site)
        seconds = _follow(recording, site, expected, output)
    verdict = expected.verdict() if expected else None
    output.finish(seconds, verdict)
    if not (site and site_path and verdict):
        return True
    if verdict.result == "confirmed" and has_record(Path(site.file)):
        with updating_record(operator):
            _record(site_path, site, verdict, operator)
    return verdict.result == "confirmed"


def _record(path: Path, site: Site, verdict: Confirmation, operator: Operator) -> None:
    from promsmith.service.calls import levels_sending, record_confirmation

    call, levels = verdict.call, levels_sending(verdict.call, verdict.sent)
    if not levels:
        operator.say(f"not recorded, since this is not a text of {call}")
        return
    sender_is_recorded = record_confirmation(site, call, levels)
    at_levels = f", {listed(levels)}" if call.texts else ""
    operator.say(f"recorded as confirmed today: {call}{at_levels}")
    if not sender_is_recorded:
        command = deployed_command(path, [call.device])
        operator.say(f"the record still has an older {call.device}; update it with: {command}")


def _opened(source: Path | BinaryIO, raw_rate: int | None) -> AbstractContextManager[Recording]:
    if isinstance(source, Path):
        return open_recording(source, raw_rate)
    assert raw_rate
    return nullcontext(live_recording(source, raw_rate))


def _follow(
    recording: Recording, site: Site | None, expected: ExpectedCall | None, output: TranscriptWriter
) -> float:
    """Report each call as it ends. Return how many seconds were listened to."""
    seconds = 0.0
    for progress in hear(recording):
        seconds = progress.seconds
        for heard in progress.heard:
            if expected:
                expected.note(heard)
            if not isinstance(heard, LooseTone):
                output.add(finding_of(heard, site))
        # A live stream has no end to wait for.
        if expected and recording.is_live and expected.is_confirmed_by(progress.decided):
            break
    return seconds
