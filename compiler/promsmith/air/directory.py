"""Finds a call by the number or name that a person gives it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from promsmith.air.delivery import Delivery
from promsmith.air.station import Call, Station
from promsmith.diagnostics import CONFLICTING_KEYS, UNDEFINED, InputError
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.units import without_leading_zeros

KEYED = "keyed"
"""The kind of a call whose digits an operator keys. No device stores such a call."""
Keyed = Iterable[tuple[str, str]]
"""Pairs of a sender and the digits that its operator keys."""


def calls_of(stations: Mapping[str, Station], keyed: Keyed = ()) -> Iterator[Call]:
    """Return the stations' stored calls, and then each keyed call that its sender can make."""
    for station in stations.values():
        yield from station.calls
    keypads = {
        sender.lower(): keypad
        for station in (stations.values() if keyed else ())
        for sender, keypad in station.keypads.items()
    }
    for sender, digits in dict.fromkeys((known_as(name, keypads), keys) for name, keys in keyed):
        if sender in keypads:
            yield keypads[sender](digits)


def keyed_among(deliveries: Iterable[Delivery]) -> list[tuple[str, str]]:
    calls = (delivery.call for delivery in deliveries)
    return [(call.sender, call.key) for call in calls if call.kind == KEYED]


def known_as(name: str, known: Mapping[str, object]) -> str:
    """Return a name in the form that the keys of `known` have, which is lower case."""
    return name.lower() if name.lower() in known else canonical(name)


def canonical(name: str) -> str:
    """Return a name in the model's form: `Paging/003` becomes `paging/3`."""
    return "/".join(without_leading_zeros(part.strip()) for part in name.lower().split("/"))


def simplified(label: str) -> str:
    """Return a label in a form that ignores case and spacing."""
    return " ".join(label.casefold().split())


class Directory:
    """The calls of one sender, by key and by name."""

    def __init__(self, sender: str, calls: Iterable[Call]) -> None:
        self.sender, self.calls = sender, list(calls)
        self._by_key: dict[str, list[Call]] = defaultdict(list)
        self._by_name: dict[str, list[Call]] = defaultdict(list)
        for call in self.calls:
            self._by_key[canonical(call.key or call.kind)].append(call)
            self._by_name[call.name.lower()].append(call)

    def named(self, target: str, kind: str = "") -> list[Call]:
        """Return the calls with this key, or else with this name. An empty `kind` matches all."""
        for found in (self._by_key[canonical(target)], self._by_name[target.lower()]):
            if target and (of_kind := [call for call in found if kind in (call.kind, "")]):
                # A console's keys are names, and two names may differ only in leading zeros.
                return [call for call in of_kind if call.key == target] or of_kind
        return []

    def choose(self, target: str, kind: str = "") -> Call:
        """Return the one call that `target` names, or raise `InputError`."""
        found = self.named(target, kind)
        if not found:
            of_kind = [call for call in self.calls if kind in (call.kind, "")]
            names = [
                name for call in of_kind for name in (call.key or call.kind, call.name) if name
            ]
            kinds = listed(dict.fromkeys(call.kind for call in self.calls), "or")
            otherwise = (
                f"name one of its calls by {kinds}" if kinds else "this device sends no calls"
            )
            noun = kind.replace("_", " ") or "call"
            if of_kind:
                keys = listed((call.key if kind else call.title for call in of_kind), most=12)
                otherwise = f"correct the {noun}, or add it to the device, which has {keys}"
            message = f"{self.sender} has no {noun} {quoted(target)}"
            raise InputError(UNDEFINED, message, did_you_mean(target, names, otherwise))
        if len(senders := dict.fromkeys(call.sender for call in found)) > 1:
            message = f"{quoted(target)} names a call of {listed(senders)}"
            help = f"write {listed(senders, 'or')} as the device"
            raise InputError(CONFLICTING_KEYS, message, help)
        if len(found) > 1:
            help = f"write {listed((f'{call.kind}:{call.key}' for call in found), 'or', 8)}"
            raise InputError(CONFLICTING_KEYS, f"{quoted(target)} names several calls", help)
        return found[0]
