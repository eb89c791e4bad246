"""Describes what was heard, as text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import median

from promsmith.audio.decoders.selcall import error_of, symbol_of
from promsmith.audio.heard import DtmfCall, Heard, MorseCall, PocsagCall, ToneCall, UndecodedData
from promsmith.bench.on_air.confirm import Confirmation
from promsmith.bench.on_air.identify import PITCH_ERROR, Finding, PlanCapcode
from promsmith.prose import counted, listed
from promsmith.signals import selcall
from promsmith.signals.pocsag import Content

_LETTERED = "quickcall2-"
_POLARITIES = {False: "normal polarity", True: "inverted polarity", None: "polarity unclear"}


def finding_lines(finding: Finding, has_channels: bool) -> list[str]:
    heard = finding.heard
    channel = f" on audio channel {heard.channel}" if has_channels else ""
    headline, *details = [*_description(finding), *_circumstances(finding)]
    return [f"at {heard.start:.2f} s{channel}: {headline}", *_indented(details)]


def total_line(calls: int, data: int, seconds: float) -> str:
    total = f"{counted(calls, 'call') if calls else 'no calls'} in {seconds:.1f} s"
    return f"{total}, and undecoded data in {counted(data, 'place')}" if data else total


def verdict_lines(verdict: Confirmation) -> list[str]:
    call = verdict.call
    if verdict.start is None:
        verb = "does not contain" if verdict.result == "failed" else "may or may not contain"
        headline = f"the recording {verb} {call}"
    else:
        verb = {"confirmed": "is", "not verified": "may be", "failed": "is not"}[verdict.result]
        headline = f"the call at {verdict.start:.2f} s {verb} {call} as compiled"
    doubts = (f"unknown: {doubt}" for doubt in verdict.doubts)
    details = [*verdict.differences, *doubts, *(f"note: {note}" for note in verdict.notes)]
    return [f"{verdict.result}: {headline}", *_indented(details)]


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"    {line}" for line in lines)


def _description(finding: Finding) -> Iterator[str]:
    """Return a headline, and then what was measured."""
    match heard := finding.heard:
        case PocsagCall():
            yield from _page_lines(heard, finding.contents)
        case ToneCall(readings=[_, *_]):
            yield from _five_tone_lines(heard)
        case DtmfCall():
            yield f"DTMF {heard.keys}"
            yield _lengths(heard)
        case MorseCall():
            yield f"Morse {heard.text}"
            yield f"{heard.tones[0].hertz:.0f} Hz, {heard.words_a_minute:.0f} words a minute"
        case UndecodedData() if heard.or_tone:
            yield f"a tone or data: {heard.or_tone:.1f} Hz for {heard.seconds:.2f} s"
            yield "this could be either a one-tone call or the preamble of data"
        case UndecodedData():
            what = f"POCSAG {heard.baud:.0f}" if heard.is_pocsag else f"about {heard.baud:.0f} baud"
            yield f"data that could not be decoded: {what}, for {heard.seconds:.2f} s"
        case _:
            tones = (f"{tone.hertz:.1f} Hz for {tone.seconds:.2f} s" for tone in heard.tones)
            yield f"{heard.kind} {', then '.join(tones)}"
            noun = "capcode" if heard.kind == "two-tone" else "group call"
            yield from _capcode_lines(noun, finding.capcodes)


def _page_lines(page: PocsagCall, contents: list[Content]) -> Iterator[str]:
    message = page.message
    yield f"POCSAG {page.baud} to capcode {message.capcode}"
    if message.chunks:
        for lead, content in zip(("", "or "), contents, strict=False):
            yield f'{lead}{content}: "{message.text(content)}"'
    measured = (
        f"function {message.function}",
        *([] if message.chunks else ["no message"]),
        _POLARITIES[page.is_inverted],
        f"{page.measured_baud:.1f} baud",
        f"{counted(page.corrected_bits, 'bit')} corrected",
    )
    yield ", ".join(measured)
    if lost := message.chunks.count(None):
        yield f"{counted(lost, 'codeword')} could not be read"


def _five_tone_lines(call: ToneCall) -> Iterator[str]:
    systems = defaultdict(list)
    for system, digits in call.readings:
        systems[digits].append(system.name)
    readings = (f"{listed(names, 'or')} {digits}" for digits, names in systems.items())
    yield f"five-tone {'; or '.join(readings)}"
    system = call.readings[0].system
    yield f"Hz: {' '.join(f'{tone.hertz:6.1f}' for tone in call.tones)}"
    yield _lengths(call)
    symbols = [symbol_of(tone, system) for tone in call.tones]
    if selcall.REPEAT in symbols:
        yield f"sent as {selcall.text_of(symbols)} in {system.name}, where E is the repeat tone"
    errors = [error_of(tone, system) for tone in call.tones]
    if abs(worst := max(errors, key=abs)) > 2 * PITCH_ERROR:
        typical = median(errors)
        yield f"out of tune: {typical * 100:+.1f} % typically, {worst * 100:+.1f} % at worst"


def _lengths(heard: Heard) -> str:
    return f"ms: {' '.join(f'{tone.seconds * 1000:6.0f}' for tone in heard.tones)}"


def _circumstances(finding: Finding) -> Iterator[str]:
    heard, alerts = finding.heard, finding.alerts
    if heard.ctcss:
        yield f"CTCSS {heard.ctcss.standard / 10:.1f} Hz, measured as {heard.ctcss.hertz:.1f} Hz"
    if heard.is_cut_off and isinstance(heard, PocsagCall):
        yield "the end of the page was not heard, so part of it may be missing"
    elif heard.is_cut_off:
        yield "the call is at the start or end of the recording, so part of it may be missing"
    if alerts:
        yield from alerts.steps
        yield f"alerts {listed(alerts.certain) or 'nobody'}"
        if alerts.borderline:
            yield f"too close to tell: {listed(alerts.borderline)}"
        yield from (f"not verified: {why}" for why in alerts.unverified)


def _capcode_lines(noun: str, capcodes: list[PlanCapcode]) -> Iterator[str]:
    """Describe the capcodes.

    The lettered Quick Call plans share a line, since they repeat each other.
    """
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


def _caveats(found: PlanCapcode) -> str:
    caveats = [f"diagonal {found.diagonal}"] if found.diagonal else []
    if found.error > PITCH_ERROR:
        caveats.append(f"{found.error * 100:.1f} % off")
    if found.doubts:
        caveats.append(f"doubtful: {'; '.join(found.doubts)}")
    return f" ({', '.join(caveats)})" if caveats else ""
