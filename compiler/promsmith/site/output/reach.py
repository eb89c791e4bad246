"""Who reaches whom, in a short form for reports."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from promsmith.air.delivery import Delivery
from promsmith.air.verdicts import with_usual_message
from promsmith.site.checks.judging import Verdict, folded
from promsmith.site.checks.verification import Coverage
from promsmith.site.settings import InputLevel

_NUMBERED = re.compile(r"(.*?)([0-9]+)")
_SHORTEST_RUN = 4
_LONGEST_COMPARED = 8


@dataclass(frozen=True)
class Reach:
    """Calls that have the same name and reach the same receivers."""

    senders: list[str]
    call: str
    reached: list[str]
    unsure: bool
    is_plain_page: bool
    """Whether the call is a page to one pager, and reaches only that pager."""
    why_nobody: str
    """Why nothing is sent. Empty if something is sent."""
    is_proved: bool
    """Whether each of these calls is an expected call that has been proved."""


def reaches(coverage: Coverage) -> list[Reach]:
    similar: dict[tuple[Any, ...], list[Delivery]] = defaultdict(list)
    for delivery in coverage.deliveries:
        call = delivery.call
        if call.key:
            heard = [
                id(names) if len(names) > _LONGEST_COMPARED else names  # calls share long lists
                for names in delivery.audiences
                if names != (call.sender,)
            ]
            similar[call.title, bool(delivery.doubts), *heard].append(delivery)
    order = {name: index for index, name in enumerate(coverage.model.receivers)}
    proved = {id(verdict.delivery) for verdict in coverage.verdicts if verdict.result == "proved"}
    rows = []
    for (title, unsure, *_), deliveries in similar.items():
        call = deliveries[0].call
        # A sender does not ring itself, but it does ring when another sender makes the call.
        reached = sorted(
            {name for delivery in deliveries[:2] for name in delivery.reached},
            key=order.__getitem__,
        )
        is_plain = not unsure and reached == [f"{call.sender}/{call.key}"]
        senders = [delivery.call.sender for delivery in deliveries]
        why_nobody = "" if call.transmissions else next(iter(call.withheld.values()), "")
        is_proved = not unsure and proved.issuperset(map(id, deliveries))
        rows.append(Reach(senders, title, reached, unsure, is_plain, why_nobody, is_proved))
    return rows


@dataclass(frozen=True)
class ExpectedRow:
    """The calls of one `expect` entry that have the same result."""

    first: Verdict
    calls: str
    """For example, `van-1 to van-9 line 0 (DISPATCH)`."""
    receivers: list[str]
    exception: str = ""
    """Words to put after the receivers, if the receivers include the senders."""


def expected_rows(coverage: Coverage) -> Iterator[ExpectedRow]:
    for verdicts in folded(coverage.verdicts):
        first, senders = verdicts[0], [verdict.delivery.call.sender for verdict in verdicts]
        title = first.delivery.call.title_at(first.expectation.level or InputLevel.LOW)
        calls, wanted = f"{short_list(senders)} {title}", first.wanted.receivers
        if senders[1:] and any(sender in wanted for sender in senders):
            yield ExpectedRow(first, calls, list(wanted), ", except the sender")
        else:
            yield ExpectedRow(first, calls, first.receivers)


def unverified_lines(coverage: Coverage) -> list[str]:
    """List what the model cannot tell. A doubt that several senders share is listed once."""
    senders: dict[str, dict[str, None]] = defaultdict(dict)
    for sender, text in coverage.unknowns():
        senders[text][sender] = None
    return [f"{short_list(names)} {text}".lstrip() for text, names in senders.items()]


def short_list(names: Iterable[str]) -> str:
    """Shorten names to `van-1 to van-9, paging/2, 3`. A range never spans a gap."""
    runs: list[list[str]] = []
    for name in names:
        if runs and _successor(runs[-1][-1]) == name:
            runs[-1].append(name)
        else:
            runs.append([name])
    words: list[str] = []
    last = ""

    def short(name: str) -> str:
        nonlocal last
        device, _, part = name.partition("/")
        is_same, last = device == last, device
        return part if part and is_same else name

    for run in runs:
        is_range = len(run) >= _SHORTEST_RUN
        words += [f"{short(run[0])} to {short(run[-1])}"] if is_range else map(short, run)
    return ", ".join(words)


def _successor(name: str) -> str:
    match = _NUMBERED.fullmatch(name)
    return f"{match[1]}{int(match[2]) + 1:0{len(match[2])}d}" if match else ""


def airtime(delivery: Delivery) -> str:
    """Say how long a call is on the air, rounded up to a tenth of a second."""
    sent, call = with_usual_message(delivery), delivery.call
    is_longer = call.unverified or any(
        turn.is_open_ended or not turn.is_modelled for turn in call.turns
    )
    tenths = math.ceil(sum(transmission.length for transmission in sent) / 100)
    return f"{'over ' if is_longer else ''}{tenths / 10} s"
