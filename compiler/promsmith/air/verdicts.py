"""Compares a delivery with what the site expects of the call."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from promsmith.air import trace
from promsmith.air.answers import Answer, Presumption, Unknown, all_of, any_of
from promsmith.air.delivery import Delivery
from promsmith.air.messages import can_show, fits, why_not_shown
from promsmith.air.station import Call, PagerReceiver, Receiver, SelcallRadio, UnknownPager
from promsmith.diagnostics import InputError
from promsmith.prose import listed, quoted
from promsmith.reasons import Reason, about
from promsmith.signals.pocsag import PREAMBLE_BITS
from promsmith.signals.transmission import Transmission
from promsmith.units import Duration

VerdictWord = Literal["proved", "not verified", "failed"]

USUAL_DIGITS = 20
"""The message length that is used for a call's time on the air, if no message is given."""
_MOST_TRACED = 20
_QUICKEST_MEMBER = 500
"""The People Finder's manual gives 5 to 10 s for a group of ten pagers."""
_DELAY = re.compile(r"[a-z]+(?:\([0-9]+\))?")


@dataclass(frozen=True)
class Claim:
    """What must be proved about a call."""

    reaches: Mapping[str, Receiver]
    shows: str | None = None
    level: str = ""
    within: Duration | None = None
    dials: str | None = None


class Check(NamedTuple):
    """Whether one part of a claim is true. `key` names that part."""

    key: str
    is_true: Answer
    fault: str = ""
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Judgement:
    checks: list[Check]
    presumed: list[str]
    """What the result depends on, in words."""

    @property
    def result(self) -> VerdictWord:
        is_true = all_of(*(check.is_true for check in self.checks))
        return "proved" if is_true is True else "failed" if is_true is False else "not verified"

    @property
    def faults(self) -> list[Check]:
        return [check for check in self.checks if check.is_true is False]

    @property
    def unknowns(self) -> list[Reason]:
        return [check.is_true.why for check in self.checks if isinstance(check.is_true, Unknown)]


def judge(delivery: Delivery, claim: Claim, receivers: Mapping[str, Receiver]) -> Judgement:
    checks = list(_reaches(delivery, claim.reaches, receivers))
    arrivals: dict[str, list[int]] = defaultdict(list)
    for arrival in delivery.arrivals:
        for name in filter(claim.reaches.__contains__, arrival.names):
            arrivals[name].append(arrival.transmission)
    if claim.shows is not None:
        checks += _shows(delivery.call, claim, claim.shows, arrivals)
    if claim.within is not None and arrivals:
        last = max(map(min, arrivals.values()))
        checks.append(_within(delivery, claim, claim.within, last))
    if claim.dials is not None:
        checks.append(_dials(delivery, claim.dials))
    return Judgement(checks, _presumed(delivery, claim))


def _reaches(
    delivery: Delivery, wanted: Mapping[str, Receiver], receivers: Mapping[str, Receiver]
) -> Iterator[Check]:
    answers = delivery.reaches(wanted.values())
    missed = [wanted[name] for name, answer in answers.items() if answer is False]
    # A pager is still paged even if the model does not know its tones.
    call = delivery.call
    doubted = (name for name in call.unverified if isinstance(name, str))
    paged = (name for name in doubted if isinstance(receivers.get(name), UnknownPager))
    ringing = dict.fromkeys((*delivery.reached, *delivery.unanswered, *paged))
    extra = [receivers[name] for name in ringing if name not in wanted]
    faults = [f"does not reach {listed(missed, most=6)}"] if missed else []
    if extra:
        faults.append(f"{'reaches' if missed else 'also reaches'} {listed(extra, most=6)}")
    if faults:
        notes = trace.journey(delivery)
        notes += (trace.why_missed(receiver, delivery) for receiver in missed[:_MOST_TRACED])
        notes += (trace.why_reached(receiver, delivery) for receiver in extra[:_MOST_TRACED])
        yield Check("reaches", False, ", and ".join(faults), notes)
    # Each doubt matters: its receiver either must ring or must not ring.
    yield from (Check("reaches", Unknown(doubt.reason)) for doubt in delivery.doubts)
    reported = {doubt.why for doubt in delivery.doubts}
    yield from (
        Check("reaches", Unknown(why)) for why in delivery.hindrances if why not in reported
    )


def _shows(
    call: Call, claim: Claim, text: str, arrivals: Mapping[str, list[int]]
) -> Iterator[Check]:
    if why := _why_not_sent(call, text, claim.level):
        yield Check("shows", False, f"does not send {quoted(text)}", [why])
        return
    contents = [turn.content for turn in call.turns if turn.is_modelled]
    cannot_show = {}
    for name, indexes in arrivals.items():
        pager = claim.reaches[name]
        display = pager.display if isinstance(pager, PagerReceiver) else "tone"
        sent = [contents[index] if contents else "tone" for index in indexes]
        is_shown = any_of(can_show(text, content, display) for content in sent)
        if isinstance(is_shown, Unknown):
            yield Check("shows", Unknown(about(name, is_shown.why)))
        elif is_shown is False:
            cannot_show[str(pager)] = why_not_shown(text, sent[0], display)
    if cannot_show:
        notes = [f"{pager}: {why}" for pager, why in cannot_show.items()][:_MOST_TRACED]
        fault = f"does not show {quoted(text)} on {listed(cannot_show, most=6)}"
        yield Check("shows", False, fault, notes)


def _why_not_sent(call: Call, text: str, level: str) -> str:
    if call.texts is not None and call.texts[level] != text:
        return f"at level {level} the alarm sends {quoted(call.texts[level])}"
    if call.prompt and not fits(call.prompt, text):
        asked = {"tone": "no message", "numeric": "digits only", "alpha": "plain ASCII"}
        return (
            f"the page's function is {call.prompt}, so the operator is asked for "
            f"{asked[call.prompt]}"
        )
    try:
        call.saying(text)
    except InputError as error:
        return error.message
    return ""


def with_usual_message(delivery: Delivery) -> Sequence[Transmission]:
    """Return what a call sends with a message of the usual length, if it takes a message."""
    return _saying(delivery, "" if delivery.call.prompt == "tone" else "0" * USUAL_DIGITS)


def _saying(delivery: Delivery, text: str) -> Sequence[Transmission]:
    try:
        return delivery.call.saying(text) if text else delivery.sent
    except InputError:
        return delivery.sent


def _within(delivery: Delivery, claim: Claim, limit: Duration, last: int) -> Check:
    """Check the time to the end of the transmission that reaches the last receiver."""

    def time_of(transmissions: Sequence[Transmission]) -> int:
        return math.ceil(sum(transmission.length for transmission in transmissions[: last + 1]))

    call = delivery.call
    text = claim.shows if call.texts is None else call.texts[claim.level]
    sent = _saying(delivery, text or "")
    least = time_of(sent)
    if least > limit >= _quickest(sent[: last + 1]):
        why = Reason(
            "group-time",
            "the page takes {} if each member gets its own preamble, which is not known",
            Duration(least),
        )
        return Check("within", Unknown(why))
    if least > limit:
        fault = f"takes {Duration(least)} to reach its last receiver, which is over {limit}"
        notes = [f"{transmission.length / 1000:.1f} s: {transmission}" for transmission in sent]
        return Check("within", False, fault, notes[: min(last + 1, _MOST_TRACED)])
    modelled = [place for place, turn in enumerate(call.turns) if turn.is_modelled]
    for turn in call.turns[: modelled[last]] if modelled else ():
        if turn.is_open_ended or not turn.is_modelled:
            return Check(
                "within",
                Unknown(
                    Reason("unknown-length", "the length of the page to {} is unknown", turn.pager)
                ),
            )
    if text is None and (usual := time_of(with_usual_message(delivery))) > limit:
        why = Reason(
            "usual-message",
            "the page takes {} with {} digits, and 'shows' gives no message",
            Duration(usual),
            USUAL_DIGITS,
        )
        return Check("within", Unknown(why))
    return Check("within", True)


def _quickest(transmissions: Sequence[Transmission]) -> float:
    """Return the shortest time for these pages, if consecutive POCSAG pages are sent as one."""
    total = transmissions[0].length if transmissions else 0
    for before, sent in pairwise(transmissions):
        if sent.page and before.page and sent.page.baud == before.page.baud:
            preamble = PREAMBLE_BITS * 1000 / sent.page.baud
            total += min(sent.page.length - preamble, _QUICKEST_MEMBER)
        else:
            total += sent.length
    return total


def _dials(delivery: Delivery, number: str) -> Check:
    """Check the digits. Waits and pauses count only if the claim has some."""

    def bare(text: str) -> str:
        return re.sub(r"[\s-]", "", text if _DELAY.search(number) else _DELAY.sub("", text))

    if not delivery.dialled:
        is_true = (
            Unknown(Reason("unknown-dialling", "the dialled number is not known"))
            if delivery.doubts
            else False
        )
        return Check("dials", is_true, "dials nothing")
    answers = [
        bare(number) == bare(dialled.number)
        if dialled.is_whole is True
        else bare(number).startswith(bare(dialled.number)) and dialled.is_whole
        for dialled in delivery.dialled
    ]
    fault = f"dials {listed(dialled.number for dialled in delivery.dialled)}, not {number}"
    return Check("dials", all_of(*answers), fault)


def _presumed(delivery: Delivery, claim: Claim) -> list[str]:
    found, wanted = set(delivery.presumptions), claim.reaches
    if claim.within is not None:
        found.add(Presumption.NO_WAIT)
    pagers = [receiver for receiver in wanted.values() if isinstance(receiver, PagerReceiver)]
    found.update(*(pager.presumptions for pager in pagers))
    if any(isinstance(receiver, SelcallRadio) for receiver in wanted.values()):
        found.add(Presumption.HANDSHAKES)
    if any(arrival.needs for arrival in delivery.arrivals):
        found.add(Presumption.FREQUENCY)
    unlisted = listed((pager.name for pager in pagers if not pager.is_listed), most=12)
    presumed = [
        f"{presumption.value} ({unlisted})"
        if presumption is Presumption.PAGER
        else presumption.value
        for presumption in Presumption
        if presumption in found
    ]
    if delivery.tolerance:
        presumed.append(f"a tone pager's tolerance is {delivery.tolerance}, no more and no less")
    return [*presumed, *dict.fromkeys(_inferred(delivery, wanted))]


def _inferred(delivery: Delivery, wanted: Mapping[str, Receiver]) -> Iterator[str]:
    """Return the inferences that the call depends on, for each device on its path."""
    parts = [(delivery.call.device, delivery.call.uses), *delivery.passed]
    for arrival in delivery.arrivals:
        if arrival.uses:
            parts += ((name, arrival.uses) for name in arrival.names if name in wanted)
    for device, uses in parts:
        yield from delivery.conditions.presumed(device, uses) if delivery.conditions else ()
