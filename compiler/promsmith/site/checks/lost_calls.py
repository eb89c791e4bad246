"""Finds the one cause of several lost calls, so that they are shown as one message.

It reads the trace in each finding's notes, and so it knows no family.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from promsmith.air.delivery import Delivery
from promsmith.diagnostics import Diagnostic, InputError, Location, Log, diagnose
from promsmith.kit.family import AnyDevice
from promsmith.reasons import Reason
from promsmith.site.checks.expectations import EXPECTATION
from promsmith.source.nodes import Items, Node, Table, Text
from promsmith.units import Frequency

_LOST_CALLS = ("unheard-page", "unheard-line", "expectation")
"""The rules, starting with the one whose findings point closest to a slip."""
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
    for finding, *echoes in _by_call(lost, deliveries):
        if suspect := frequencies.suspect_in(finding):
            by_frequency[suspect] += (finding, *echoes)
        else:
            steps = [note for note in finding.notes if isinstance(note, Reason)]
            by_step[(steps or finding.notes)[-1]] += (finding, *echoes)
    for suspect, findings in by_frequency.items():
        if len(findings) > 1:
            log.set_cause(findings, frequencies.mismatch(suspect, findings))
    for findings in by_step.values():
        if len(findings) > 1:
            log.set_cause(findings, findings[0])


def _by_call(lost: list[Diagnostic], deliveries: Sequence[Delivery]) -> list[list[Diagnostic]]:
    """Return each finding that has a trace, with those that say more of the same lost call."""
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
        users = Counter(map(id, settings))  # a fleet shares its template's, so each is read once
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
            return ends  # one note says where it is sent, and another where a base listens
        return next((found for found in by_note if len(found) > 1), [])

    def suspect_in(self, finding: Diagnostic) -> str:
        """Return the end that is most likely the slip: no call works on it, and fewest use it."""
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
