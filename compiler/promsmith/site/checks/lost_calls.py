"""Finds the common cause of several lost calls, so that they are shown as one message.

This module reads the trace in each finding's notes, so it does not depend on any family.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from promsmith.air.delivery import Delivery
from promsmith.diagnostics import Diagnostic, InputError, Location, Log, diagnose
from promsmith.kit.family import AnyDevice
from promsmith.reasons import Reason
from promsmith.site.checks.expectations import EXPECTATION
from promsmith.source.nodes import Items, Node, Table, Text
from promsmith.units import Frequency

_LOST_CALLS = ("unheard-page", "unheard-line", "expectation")
"""The rules, starting with the one whose findings point closest to the mistake."""
_FREQUENCY = re.compile(r"[0-9.]+ MHz")


def link_lost_calls(
    log: Log, deliveries: Sequence[Delivery], devices: Mapping[str, AnyDevice]
) -> None:
    lost = [finding for finding in log if finding.rule in _LOST_CALLS]
    if len(lost) < 2:
        return
    lost.sort(key=lambda finding: _LOST_CALLS.index(finding.rule))
    frequencies = _Frequencies(deliveries, devices)
    by_frequency: dict[str, list[Diagnostic]] = defaultdict(list)
    by_step: dict[str, list[Diagnostic]] = defaultdict(list)
    odd_system = _odd_tone_system(deliveries, devices)
    by_system: list[Diagnostic] = []
    for finding, *echoes in _by_call(lost, deliveries):
        if odd_system and odd_system.explains(finding):
            by_system += (finding, *echoes)
        elif suspect := frequencies.suspect_in(finding):
            by_frequency[suspect] += (finding, *echoes)
        else:
            steps = [note for note in finding.notes if isinstance(note, Reason)]
            by_step[(steps or finding.notes)[-1]] += (finding, *echoes)
    if odd_system and len(by_system) > 1:
        log.set_cause(by_system, odd_system.mismatch())
    for suspect, findings in by_frequency.items():
        if len(findings) > 1:
            log.set_cause(findings, frequencies.mismatch(suspect, findings))
    for findings in by_step.values():
        if len(findings) > 1:
            log.set_cause(findings, findings[0])


def _by_call(lost: list[Diagnostic], deliveries: Sequence[Delivery]) -> list[list[Diagnostic]]:
    """Return each finding that has a trace, grouped with other findings about the same call."""
    unheard = {f"{delivery.call} " for delivery in deliveries if not delivery.is_heard}
    groups: list[list[Diagnostic]] = []
    for finding in lost:
        if finding.notes:
            groups.append([finding])
        elif groups and any(
            finding.message.startswith(call) and groups[-1][0].message.startswith(call)
            for call in unheard
        ):
            groups[-1].append(finding)
    return groups


@dataclass(frozen=True)
class _OddToneSystem:
    """The tone system of one device, where all the others share another."""

    written: Text
    usual: str

    def explains(self, finding: Diagnostic) -> bool:
        """Tell whether a call's trace names both systems."""
        words = set(re.findall(r"\w+", " ".join(finding.notes).upper()))
        return {self.written.upper(), self.usual} <= words

    def mismatch(self) -> Diagnostic:
        odd = self.written.upper()
        message = f"calls are lost because this device uses {odd} and the others use {self.usual}"
        return diagnose(EXPECTATION, self.written.at, message, "correct the wrong tone system")


def _odd_tone_system(
    deliveries: Sequence[Delivery], devices: Mapping[str, AnyDevice]
) -> _OddToneSystem | None:
    """Find a device that is the only one with its tone system, and whose calls nobody hears."""
    users: dict[str, list[tuple[str, Text]]] = defaultdict(list)
    for name, device in devices.items():
        tree = device.scope.origin.tree
        if isinstance(tree, Table) and isinstance(written := tree.find("tone_system"), Text):
            users[written.upper()].append((name, written))
    if len(users) != 2:
        return None
    odd, usual = sorted(users, key=lambda system: len(users[system]))
    name, written = users[odd][0]
    is_heard = any(delivery.is_heard for delivery in deliveries if delivery.call.device == name)
    is_alone = len(users[odd]) == 1 < len(users[usual])
    return _OddToneSystem(written, usual) if is_alone and not is_heard else None


class _Frequencies:
    """Where the site writes each frequency, and which of them carry a call that is heard."""

    def __init__(self, deliveries: Sequence[Delivery], devices: Mapping[str, AnyDevice]) -> None:
        self._working: set[str] = set()
        self._relayed: set[str] = set()
        for delivery in deliveries:
            sent = [str(transmission.frequency) for transmission in delivery.sent]
            self._relayed.update(sent[len(delivery.call.transmissions) :])
            self._working.update(sent if delivery.is_heard else ())
        self._uses: Counter[str] = Counter()
        self._places: dict[str, Location] = {}
        trees = (device.scope.origin.tree for device in devices.values())
        settings = [node for tree in trees if isinstance(tree, Table) for node in tree.values()]
        users = Counter(map(id, settings))  # a fleet shares its template's nodes: read each once
        for node in {id(node): node for node in settings}.values():
            for frequency, at in _written_in(node):
                self._uses[str(frequency)] += users[id(node)]
                self._places.setdefault(str(frequency), at)

    def _ends(self, finding: Diagnostic) -> list[str]:
        """Return the frequencies of a sender and of a listener that does not hear it, or none."""
        by_note = [list(dict.fromkeys(_FREQUENCY.findall(note))) for note in finding.notes]
        alone = list(dict.fromkeys(found[0] for found in by_note if len(found) == 1))
        ends = alone[:1] + [end for end in alone[1:] if end not in self._relayed]
        if len(ends) > 1 and ends[0] not in self._working:
            return ends  # one note has the sender's frequency, and another has a base's
        return next((found for found in by_note if len(found) > 1), [])

    def suspect_in(self, finding: Diagnostic) -> str:
        """Return the end that is probably wrong: no call works on it, and the fewest devices use
        it."""
        ends = self._ends(finding)
        suspects = [end for end in ends if end in self._uses and end not in self._working]
        return min(
            suspects,
            key=lambda end: (self._uses[end], _distance(end, _nearest(end, ends))),
            default="",
        )

    def mismatch(self, suspect: str, findings: list[Diagnostic]) -> Diagnostic:
        other = _nearest(suspect, self._ends(findings[0]))
        notes = [f"{other} is at {self._places[other]}"] if other in self._places else []
        message = f"calls are lost because one end is on {suspect} and the other on {other}"
        help = "correct the frequency that is wrong"
        return diagnose(EXPECTATION, self._places[suspect], message, help, notes)


def _nearest(frequency: str, ends: list[str]) -> str:
    return min((end for end in ends if end != frequency), key=lambda end: _distance(frequency, end))


def _distance(one: str, other: str) -> float:
    return abs(float(one.split()[0]) - float(other.split()[0]))


def _written_in(node: Node) -> Iterator[tuple[Frequency, Location]]:
    if isinstance(node, Table | Items):
        for child in node.values() if isinstance(node, Table) else node:
            yield from _written_in(child)
    elif isinstance(node, Text) and node[-2:].lower() == "hz":
        try:
            yield Frequency.parse(node), node.at
        except InputError:
            return  # a step, an offset or a tone
