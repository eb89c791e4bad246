"""`expect`: exactly the listed receivers are reached."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from promsmith.devices.family import AnyDevice
from promsmith.devices.scope import Scope
from promsmith.devices.station import Call, PocsagPager, Receiver, TonePager, UnknownPager
from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    UNDEFINED,
    InputError,
    KeyPath,
    Rule,
    did_you_mean,
    listed,
    quoted,
)
from promsmith.site.air import trace
from promsmith.site.air.conflicts import scope_of
from promsmith.site.air.ether import Delivery
from promsmith.site.settings import CALL_KEYS, Expectation

EXPECTATION = Rule(
    "expectation", "A call does not reach exactly those that `expect` lists.", allowable=False
)
NOT_VERIFIED = Rule("not-verified", "An `expect` entry rests on something unknown.", "warning")

_PAGES = ("page", "alarm")


class Verdict(NamedTuple):
    expectation: Expectation
    delivery: Delivery
    receivers: list[str]
    result: Literal["proved", "not verified", "failed"]


def canonical(name: str) -> str:
    """`Paging/003` is `paging/3`."""
    parts = (part.strip() for part in name.lower().split("/"))
    return "/".join((part.lstrip("0") or "0") if part.isdigit() else part for part in parts)


def choose_call(calls: Sequence[Call], sender: str, kind: str, target: str) -> Call:
    """By key, or else by name. An empty `kind` is any. Raises `InputError`."""
    of_kind = [call for call in calls if kind in (call.kind, "")]
    wanted = canonical(target)
    found = [call for call in of_kind if canonical(call.key or call.kind) == wanted]
    found = found or [call for call in of_kind if call.name.lower() == target.lower()]
    noun = kind.replace("_", " ") or "call"
    if not found:
        names = [name for call in of_kind for name in (call.key or call.kind, call.name) if name]
        kinds = listed(dict.fromkeys(call.kind for call in calls), "or")
        help = did_you_mean(target, names) or (
            f"its calls are by {kinds}" if kinds else "it sends nothing"
        )
        raise InputError(UNDEFINED, f"{sender} has no {noun} {quoted(target)}", help)
    if len(senders := dict.fromkeys(call.sender for call in found)) > 1:
        message = f"{quoted(target)} names a call of {listed(senders)}"
        raise InputError(CONFLICTING_KEYS, message, f"write {listed(senders, 'or')} as the device")
    if len(found) > 1:
        choices = listed((f"{call.kind}:{call.key}" for call in found), "or", 8)
        raise InputError(
            CONFLICTING_KEYS, f"{quoted(target)} names several calls", f"write {choices}"
        )
    return found[0]


class Prover:
    def __init__(
        self,
        devices: Mapping[str, AnyDevice],
        deliveries: Iterable[Delivery],
        receivers: Mapping[str, Receiver],
        scope: Scope,
    ) -> None:
        self.devices, self.scope = devices, scope
        self.receivers = {name.lower(): receiver for name, receiver in receivers.items()}
        self.by_sender: dict[str, list[Delivery]] = defaultdict(list)
        self.by_key: dict[tuple[str, str, str], Delivery] = {}
        self.by_name: dict[tuple[str, str, str], list[Delivery]] = defaultdict(list)
        for delivery in deliveries:
            call = delivery.call
            self.by_sender[call.sender.lower()].append(delivery)
            self.by_key[call.sender.lower(), call.kind, call.key] = delivery
            self.by_name[call.sender.lower(), call.kind, call.name].append(delivery)

    def prove(self, index: int, expectation: Expectation) -> Verdict | None:
        path = ("expect", index)
        delivery = self._delivery(path, expectation)
        wanted = [
            self._receiver((*path, "reaches", n), it) for n, it in enumerate(expectation.reaches)
        ]
        if delivery is None or None in wanted:
            return None
        return self._judge(path, expectation, delivery, {it.name: it for it in wanted if it})

    def _delivery(self, path: KeyPath, expectation: Expectation) -> Delivery | None:
        kinds = [kind for kind in CALL_KEYS if getattr(expectation, kind) is not None]
        if len(kinds) != 1:
            help = f"give one of {listed(CALL_KEYS, 'or')}"
            self.scope.report(CONFLICTING_KEYS, path, "this does not name one call", help)
            return None
        sender, kind = canonical(expectation.sender), kinds[0]
        if sender not in self.by_sender:
            senders = [name for name in self.by_sender if name.startswith(f"{sender}/")]
            help = (
                f"write {listed(senders, 'or')}"
                if senders
                else did_you_mean(sender, self.by_sender)
            )
            message = f"nothing named {quoted(expectation.sender)} sends calls"
            self.scope.report(UNDEFINED, (*path, "from"), message, help or "add the device")
            return None
        target = str(getattr(expectation, kind))
        if (sender, kind, target) not in self.by_key:
            if len(named := self.by_name.get((sender, kind, target), [])) == 1:
                return named[0]
            with self.scope.blaming(*path, kind):
                calls = [delivery.call for delivery in self.by_sender[sender]]
                return self.by_key[sender, kind, choose_call(calls, sender, kind, target).key]
        return self.by_key.get((sender, kind, target))

    def _receiver(self, path: KeyPath, name: str) -> Receiver | None:
        receiver = self.receivers.get(name.lower()) or self.receivers.get(canonical(name))
        if receiver is None:
            help = did_you_mean(name, self.receivers, "write a radio, DEVICE/PAGER or BASE/cuN")
            self.scope.report(UNDEFINED, path, f"nothing named {quoted(name)} listens here", help)
        return receiver

    def _judge(
        self,
        path: KeyPath,
        expectation: Expectation,
        delivery: Delivery,
        wanted: dict[str, Receiver],
    ) -> Verdict:
        call, reached, unsure = delivery.call, set(delivery.reached), delivery.unverified
        absent = [it for name, it in wanted.items() if name not in reached]
        missed = [receiver for receiver in absent if not _may_be_reached(receiver, delivery)]
        for receiver in absent:
            if isinstance(receiver, UnknownPager) and receiver not in missed:
                unsure.setdefault(receiver.name, "its tones are not known")
        # A pager that is paged by tones unknown to us is still paged.
        paged = (
            name
            for name in call.unverified
            if isinstance(self.receivers.get(name.lower()), UnknownPager)
        )
        ringing = (*delivery.reached, *delivery.unanswered, *paged)
        extra = [self.receivers[name.lower()] for name in ringing if name not in wanted]
        if missed or extra:
            faults = [f"does not reach {listed(missed, most=6)}"] if missed else []
            if extra:
                faults.append(f"{'reaches' if missed else 'also reaches'} {listed(extra, most=6)}")
            notes = trace.journey(delivery) + [trace.why_missed(it, delivery) for it in missed[:20]]
            notes += map(trace.why_reached, extra[:20])
            help = "mend the step where it goes wrong, or change 'reaches' if this is meant"
            message = f"{call} {', and '.join(faults)}"
            self.scope.report(EXPECTATION, (*path, "reaches"), message, help, notes=notes)
            return Verdict(expectation, delivery, list(wanted), "failed")
        if unsure and NOT_VERIFIED.name not in scope_of(call.sender, self.devices).allowed:
            notes = [f"{name}: {why}" if name else why for name, why in unsure.items()]
            help = "state what is unknown, or test the call and allow this rule on the sender"
            self.scope.report(NOT_VERIFIED, path, f"{call} is not verified", help, notes=notes)
        return Verdict(expectation, delivery, list(wanted), "not verified" if unsure else "proved")


def _may_be_reached(receiver: Receiver, delivery: Delivery) -> bool:
    """Whether something unknown could reach a receiver that the model has not reached."""
    call = delivery.call
    if receiver.name in delivery.unverified:
        return True
    if isinstance(receiver, PocsagPager | TonePager | UnknownPager) != (call.kind in _PAGES):
        return False  # no page reaches a radio or a base, and no five-tone call a pager
    if isinstance(receiver, UnknownPager):
        pages = (it for it in delivery.sent if it.tones and not it.page)
        if any(it.is_on(receiver.frequency) for it in pages):
            return True
    return "" in delivery.unverified and receiver.name not in call.withheld
