"""`expect`: exactly the listed receivers are reached, with what the site says of the call."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from promsmith.air.delivery import Delivery
from promsmith.air.directory import Directory, canonical, simplified
from promsmith.air.station import Call, Receiver
from promsmith.air.verdicts import Claim, Judgement, VerdictWord, judge
from promsmith.diagnostics import CONFLICTING_KEYS, UNDEFINED, KeyPath, Rule
from promsmith.families.registry import CallKeys
from promsmith.kit.allowances import finding_name
from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.inventory import presumed_lengths
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.site.checks.causes import cause_of
from promsmith.site.settings import Expectation, InputLevel
from promsmith.source.sections import declarations

EXPECTATION = Rule("expectation", "A call surely does not do what `expect` says.", allowable=False)
NOT_VERIFIED = Rule("not-verified", "An `expect` entry rests on something unknown.", "warning")

_MOST_WORDS = 8
"""Of a name, where `reaches` is one text."""


class Verdict(NamedTuple):
    expectation: Expectation
    delivery: Delivery
    receivers: list[str]
    judgement: Judgement

    @property
    def result(self) -> VerdictWord:
        return self.judgement.result


class Prover:
    def __init__(
        self,
        devices: Mapping[str, AnyDevice],
        deliveries: Sequence[Delivery],
        receivers: Mapping[str, Receiver],
        scope: Scope,
    ) -> None:
        self.devices, self.scope = devices, scope
        self.receivers = {name.lower(): receiver for name, receiver in receivers.items()}
        self.by_name = receivers
        self.deliveries = {id(delivery.call): delivery for delivery in deliveries}
        self.by_sender: dict[str, list[Call]] = defaultdict(list)
        for delivery in deliveries:
            self.by_sender[delivery.call.sender.lower()].append(delivery.call)
        self.directory = cache(lambda sender: Directory(sender, self.by_sender[sender]))

    def prove(self, index: int, expectation: Expectation) -> Verdict | None:
        path = ("expect", index)
        delivery = self._delivery(path, expectation)
        wanted = list(self._wanted(path, expectation.reaches))
        if delivery is None or None in wanted:
            return None
        if expectation.level and delivery.call.texts is None:
            message = f"{delivery.call} has no levels"
            self.scope.report(CONFLICTING_KEYS, (*path, "level"), message, "remove it")
            return None
        claim = Claim(
            {receiver.name: receiver for receiver in wanted if receiver},
            expectation.shows,
            expectation.level or InputLevel.LOW,
            expectation.within,
            expectation.dials,
        )
        judgement = judge(delivery, claim, self.by_name)
        judgement.presumed.extend(presumed_lengths(claim.reaches.values()))
        self._report(path, delivery, judgement)
        return Verdict(expectation, delivery, list(claim.reaches), judgement)

    def _delivery(self, path: KeyPath, expectation: Expectation) -> Delivery | None:
        kinds = [kind for kind in declarations(CallKeys) if getattr(expectation, kind) is not None]
        if len(kinds) != 1:
            help = f"give one of {listed(declarations(CallKeys), 'or')}"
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
        with self.scope.blaming(*path, kind):
            call = self.directory(sender).choose(str(getattr(expectation, kind)), kind)
            return self.deliveries[id(call)]
        return None

    @cached_property
    def _by_label(self) -> dict[str, list[Receiver]]:
        """Index the parts of devices, such as pagers, by what people call them."""
        found = defaultdict(list)
        for name, receiver in self.by_name.items():
            device, slash, _ = name.partition("/")
            if slash and receiver.label:
                found[simplified(f"{device}/{receiver.label}")].append(receiver)
        return found

    def _named(self, name: str) -> list[Receiver]:
        receiver = self.receivers.get(name.lower()) or self.receivers.get(canonical(name))
        return [receiver] if receiver else self._by_label.get(simplified(name), [])

    def _wanted(self, path: KeyPath, words: Sequence[str]) -> Iterator[Receiver | None]:
        """Find each receiver, or None after a fault. One text was split at a name's spaces too."""
        start = 0
        while start < len(words):
            end = start + 1
            for stop in range(start + 2, min(start + _MOST_WORDS, len(words)) + 1):
                if "/" in words[stop - 1]:
                    break
                if self._named(" ".join(words[start:stop])):
                    end = stop
            yield self._receiver((*path, "reaches", start), " ".join(words[start:end]))
            start = end

    def _receiver(self, path: KeyPath, name: str) -> Receiver | None:
        found = self._named(name)
        if len(found) == 1:
            return found[0]
        if found:
            message = f"{quoted(name)} is the name of {listed((it.name for it in found), most=6)}"
            self.scope.report(CONFLICTING_KEYS, path, message, "write the number, or rename one")
        else:
            known = (*self.receivers, *self._by_label)
            help = did_you_mean(name, known, "write a radio, DEVICE/PAGER or BASE/cuN")
            self.scope.report(UNDEFINED, path, f"nothing named {quoted(name)} listens here", help)
        return None

    def _report(self, path: KeyPath, delivery: Delivery, judgement: Judgement) -> None:
        call = delivery.call
        for key, _, fault, notes in judgement.faults:
            help = f"mend the step where it goes wrong, or change '{key}' if this is meant"
            self.scope.report(EXPECTATION, (*path, key), f"{call} {fault}", help, notes=notes)
        if judgement.result != "not verified":
            return
        message, sender = f"{call} is not verified", scope_of(call.sender, self.devices)
        cause = _cause(delivery, judgement.unknowns)
        if not sender.excuses(NOT_VERIFIED, call.path, message, cause):
            finding = finding_name(call.path, cause)
            entry = f"{{rule: {NOT_VERIFIED.name}, finding: {finding}, reason: WHY}}"
            help = f"state what is unknown, or test the call and allow {entry} on {sender.device}"
            self.scope.report(NOT_VERIFIED, path, message, help, notes=judgement.unknowns)


def _cause(delivery: Delivery, unknowns: Sequence[str]) -> str:
    """Name what is unknown, so that an `allow` entry ends as soon as anything else is."""
    return cause_of([*(doubt.why for doubt in delivery.doubts), *unknowns], unknowns)


def scope_of(name: str, devices: Mapping[str, AnyDevice]) -> Scope:
    return devices[name.partition("/")[0]].scope
