"""Who reaches whom, condensed for people."""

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

_NUMBERED = re.compile(r"(.*?)([0-9]+)")
_SHORTEST_RUN = 4
_LONGEST_COMPARED = 8


@dataclass(frozen=True)
class Reach:
    """Calls of one name that reach the same receivers."""

    senders: list[str]
    call: str
    reached: list[str]
    unsure: bool
    is_plain_page: bool
    """Whether it is a page to one pager that reaches just that pager."""
    why_nobody: str
    """Why nothing is sent, if so."""


def reaches(coverage: Coverage) -> list[Reach]:
    alike: dict[tuple[Any, ...], list[Delivery]] = defaultdict(list)
    for delivery in coverage.deliveries:
        call = delivery.call
        if call.key:
            heard = [
                id(it) if len(it) > _LONGEST_COMPARED else it  # calls share long audiences
                for it in delivery.audiences
                if it != (call.sender,)
            ]
            alike[call.title, bool(delivery.doubts), *heard].append(delivery)
    order = {name: index for index, name in enumerate(coverage.model.receivers)}
    rows = []
    for (title, unsure, *_), deliveries in alike.items():
        call = deliveries[0].call
        # A sender does not ring itself, but it does ring when a second one sends.
        reached = sorted(
            {name for it in deliveries[:2] for name in it.reached}, key=order.__getitem__
        )
        is_plain = not unsure and reached == [f"{call.sender}/{call.key}"]
        senders = [it.call.sender for it in deliveries]
        why_nobody = "" if call.transmissions else next(iter(call.withheld.values()), "")
        rows.append(Reach(senders, title, reached, unsure, is_plain, why_nobody))
    return rows


@dataclass(frozen=True)
class ExpectedRow:
    """The calls of one `expect` entry that have the same result."""

    first: Verdict
    calls: str
    """As in `van-1 to van-9 line 0 (DISPATCH)`."""
    receivers: list[str]
    exception: str = ""
    """Words to put after the receivers, where those include the senders."""


def expected_rows(coverage: Coverage) -> Iterator[ExpectedRow]:
    for alike in folded(coverage.verdicts):
        first, senders = alike[0], [verdict.delivery.call.sender for verdict in alike]
        calls, wanted = f"{short_list(senders)} {first.delivery.call.title}", first.wanted.receivers
        if senders[1:] and any(sender in wanted for sender in senders):
            yield ExpectedRow(first, calls, list(wanted), ", except the sender")
        else:
            yield ExpectedRow(first, calls, first.receivers)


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
    is_longer = call.unverified or any(it.is_open_ended or not it.is_modelled for it in call.turns)
    tenths = math.ceil(sum(transmission.length for transmission in sent) / 100)
    return f"{'over ' if is_longer else ''}{tenths / 10} s"
