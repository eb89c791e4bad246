"""`expect`: checks that a call reaches exactly the listed receivers, in the way described."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property

from promsmith.air.delivery import Delivery
from promsmith.air.directory import KEYED, Directory, Keyed, canonical, known_as, simplified
from promsmith.air.station import Call, Receiver
from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    MISSING_KEY,
    UNDEFINED,
    InputError,
    KeyPath,
    Rule,
)
from promsmith.families.registry import CallKeys
from promsmith.kit.allowances import finding_name
from promsmith.kit.family import AnyDevice
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.site.checks.causes import cause_of
from promsmith.site.checks.judging import Judge, Wanted, folded
from promsmith.site.checks.judging import Verdict as Verdict
from promsmith.site.settings import Expectation
from promsmith.source.sections import declarations
from promsmith.source.templates import NO_TEMPLATES, TemplateMembers

EXPECTATION = Rule("expectation", "A call does not do what `expect` says.", allowable=False)
NOT_VERIFIED = Rule("not-verified", "An `expect` entry depends on something unknown.", "warning")

_MOST_NAMED = 4
_MOST_WORDS = 8
"""The most words that a name can have, when `reaches` is written as one text."""


def keyed_in(expectations: Iterable[Expectation], templates: TemplateMembers) -> Keyed:
    """Return the keyed calls that the entries name, for the air model to send."""
    return [
        (sender, entry.keyed)
        for entry in expectations
        if entry.keyed
        for name in entry.senders
        for sender in templates.expand(name) or [name]
    ]


class Prover:
    def __init__(
        self,
        devices: Mapping[str, AnyDevice],
        deliveries: Sequence[Delivery],
        receivers: Mapping[str, Receiver],
        scope: Scope,
        templates: TemplateMembers = NO_TEMPLATES,
    ) -> None:
        self.devices, self.scope, self.templates = devices, scope, templates
        self.judge = Judge(receivers)
        self.understands_all = True
        """False once an entry names something that the site does not have."""
        self.receivers = {name.lower(): receiver for name, receiver in receivers.items()}
        self.by_name = receivers
        self.deliveries = {id(delivery.call): delivery for delivery in deliveries}
        self.by_sender: dict[str, list[Call]] = defaultdict(list)
        for delivery in deliveries:
            self.by_sender[delivery.call.sender.lower()].append(delivery.call)
        self.directory = cache(lambda sender: Directory(sender, self.by_sender[sender]))

    def prove_all(self, expectations: Sequence[Expectation]) -> list[Verdict]:
        """Return a verdict for each entry and each of its senders, and report the bad ones."""
        return [
            verdict
            for index, expectation in enumerate(expectations)
            for verdict in self._prove(("expect", index), expectation)
        ]

    def _prove(self, path: KeyPath, expectation: Expectation) -> list[Verdict]:
        deliveries = self._deliveries(path, expectation)
        wanted = self._wanted(path, expectation)
        if not deliveries or wanted is None:
            return []
        levelless = (delivery.call for delivery in deliveries if delivery.call.texts is None)
        if expectation.level and (call := next(levelless, None)):
            self._refuse(
                CONFLICTING_KEYS, (*path, "level"), f"{call} has no levels", "remove 'level'"
            )
            return []
        verdicts = self.judge.verdicts(expectation, deliveries, wanted)
        for similar in folded(verdicts):
            self._report(path, similar)
        return verdicts

    def _refuse(self, rule: Rule, path: KeyPath, message: str, help: str) -> None:
        self.understands_all = False
        self.scope.report(rule, path, message, help)

    def _members(self, path: KeyPath, name: str) -> list[str] | None:
        """Return the devices that a template's name means, or None for any other name."""
        members = self.templates.expand(name)
        if members == []:
            message = f"no device extends the template {quoted(name.partition('/')[0])}"
            self._refuse(
                UNDEFINED, path, message, "add the devices, or remove the template's name here"
            )
        return members

    def _deliveries(self, path: KeyPath, expectation: Expectation) -> list[Delivery]:
        kinds = [kind for kind in declarations(CallKeys) if getattr(expectation, kind) is not None]
        if len(kinds) != 1:
            help = f"give one of {listed(declarations(CallKeys), 'or')}"
            self._refuse(CONFLICTING_KEYS, path, "this entry does not name exactly one call", help)
            return []
        kind, target = kinds[0], str(getattr(expectation, kinds[0]))
        deliveries = []
        lacking: list[str] = []
        for sender in dict.fromkeys(self._senders((*path, "from"), expectation.senders, kind)):
            directory = self.directory(sender)
            # Only the first fault gets a message, because a whole fleet may lack the call.
            if lacking and len(directory.named(target, kind)) != 1:
                lacking.append(sender)
                continue
            try:
                deliveries.append(self.deliveries[id(directory.choose(target, kind))])
            except InputError as error:
                lacking, fault = [sender], error
        if lacking:
            message = fault.message + _others("; the same is true of", lacking)
            self._refuse(fault.rule, (*path, kind), message, fault.help)
        return deliveries

    def _senders(self, path: KeyPath, names: Sequence[str], kind: str) -> Iterator[str]:
        if not names:
            self._refuse(MISSING_KEY, path, "'from' is empty", "name a device or a template")
        for place, name in enumerate(names):
            members = self._members((*path, place), name)
            written = [name] if members is None else members
            senders = {member: known_as(member, self.by_sender) for member in written}
            yield from (sender for sender in senders.values() if self._sends(sender, kind))
            if silent := [key for key, sender in senders.items() if not self._sends(sender, kind)]:
                self._refuse_sender((*path, place), name, silent, kind)

    def _sends(self, sender: str, kind: str) -> bool:
        calls = self.by_sender.get(sender, ())
        return any(call.kind == KEYED for call in calls) if kind == KEYED else bool(calls)

    def _refuse_sender(self, path: KeyPath, name: str, silent: list[str], kind: str) -> None:
        """Report that these senders, which `name` refers to, make no call of this kind."""
        first = canonical(silent[0])
        known = list(self.by_sender)
        message = f"nothing named {quoted(silent[0])} sends calls"
        otherwise = "add the device"
        if kind == KEYED:
            stations = (device.station for device in self.devices.values())
            known = [sender.lower() for station in stations for sender in station.keypads]
            message = f"{quoted(silent[0])} is not a control unit of this site"
            otherwise = "'keyed' is for a base's control unit, as in base/cu1"
        parts = [name + other[len(first) :] for other in known if other.startswith(f"{first}/")]
        if parts:
            help = f"write {listed(parts, 'or')}"
        elif silent != [name]:
            message += f", although it is one of {quoted(name)}"
            help = "list the devices that make this call, or give them a template of their own"
        else:
            templates = () if kind == KEYED else self.templates.by_template
            help = did_you_mean(first, [*known, *templates]) or otherwise
        self._refuse(UNDEFINED, path, message + _others("; the same is true of", silent), help)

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

    def _wanted(self, path: KeyPath, expectation: Expectation) -> Wanted | None:
        """Find all the receivers, or return None after a fault."""
        receivers: dict[str, Receiver] = {}
        named_outright: set[str] = set()
        is_whole = True
        for place, name in self._names(expectation.reaches):
            here = (*path, "reaches", place)
            members = self._members(here, name)
            found = self._receivers(here, name, [name] if members is None else members)
            receivers |= {receiver.name: receiver for receiver in found}
            is_whole &= bool(found)
            if members is None:
                named_outright.update(receiver.name for receiver in found)
        # With `from: [a, b]`, `reaches: [a, b]` means the other one, as a template would.
        senders = expectation.senders
        has_many_senders = len(senders) > 1 or any(map(self.templates.expand, senders))
        if has_many_senders and len(receivers) > 1:
            named_outright.clear()
        return Wanted(receivers, frozenset(named_outright)) if is_whole else None

    def _names(self, words: Sequence[str]) -> Iterator[tuple[int, str]]:
        """Return each name with its index. Rejoin names that were split at their spaces."""
        start = 0
        while start < len(words):
            end = start + 1
            for stop in range(start + 2, min(start + _MOST_WORDS, len(words)) + 1):
                if "/" in words[stop - 1]:
                    break
                name = " ".join(words[start:stop])
                if self._named((self.templates.expand(name) or [name])[0]):
                    end = stop
            yield start, " ".join(words[start:end])
            start = end

    def _receivers(self, path: KeyPath, written: str, names: Sequence[str]) -> list[Receiver]:
        """Find the receivers that `written` refers to. Return none after a fault."""
        receivers = []
        for name in names:
            found = self._named(name)
            if len(found) > 1:
                owners = listed((receiver.name for receiver in found), most=6)
                message = f"{quoted(name)} is the name of {owners}"
                self._refuse(
                    CONFLICTING_KEYS, path, message, "write the number, or rename one of them"
                )
                return []
            if not found:
                message = f"nothing named {quoted(name)} listens here"
                help = "write a radio, a template of radios, DEVICE/PAGER or BASE/cuN"
                if name == written:
                    known = (*self.receivers, *self._by_label, *self.templates.by_template)
                    help = did_you_mean(name, known, help)
                else:
                    message += f", although it is one of {quoted(written)}"
                self._refuse(UNDEFINED, path, message, help)
                return []
            receivers += found
        return receivers

    def _report(self, path: KeyPath, similar: Sequence[Verdict]) -> None:
        """Report similar verdicts in one message, which describes the first of them."""
        judgement, calls = similar[0].judgement, [verdict.delivery.call for verdict in similar]
        for key, _, fault, notes in judgement.faults:
            others = _others("; it fails in the same way from", (call.sender for call in calls))
            help = f"fix the cause that the notes show, or change '{key}' if this is intended"
            message = f"{calls[0]} {fault}{others}"
            self.scope.report(EXPECTATION, (*path, key), message, help, notes=notes)
        if judgement.result != "not verified":
            return
        cause = _cause(similar[0].delivery, judgement.unknowns)
        calls = [
            call
            for call in calls
            if not scope_of(call.sender, self.devices).excuses(
                NOT_VERIFIED, call.path, f"{call} is not verified", cause
            )
        ]
        if calls:
            from promsmith.site.checks.advice import settling

            deliveries = [self.deliveries[id(call)] for call in calls]
            advice, paste = settling(
                deliveries,
                judgement.unknowns,
                similar[0].wanted.receivers,
                self.devices,
                self.templates,
            )
            others = _others(", nor is the same call from", (call.sender for call in calls))
            finding = finding_name(calls[0].path, cause)
            entry = f"{{rule: {NOT_VERIFIED.name}, finding: {finding}, reason: WHY}}"
            sender = f"the device {calls[0].device}"
            where = "each of these devices, or in their template" if others else sender
            help = f"{advice} test the call, and if it works add {entry} under 'allow' in {where}"
            message = f"{calls[0]} is not verified{others}"
            self.scope.report(
                NOT_VERIFIED, path, message, help, notes=judgement.unknowns, paste=paste
            )


def _others(lead: str, names: Iterable[str]) -> str:
    """List all names but the first, which is already in the message."""
    _, *rest = names
    return f"{lead} {listed(rest, most=_MOST_NAMED)}" if rest else ""


def _cause(delivery: Delivery, unknowns: Sequence[str]) -> str:
    """Name what is unknown, so that an `allow` entry stops applying when the unknowns change."""
    return cause_of([*(doubt.why for doubt in delivery.doubts), *unknowns], unknowns)


def scope_of(name: str, devices: Mapping[str, AnyDevice]) -> Scope:
    return devices[name.partition("/")[0]].scope
