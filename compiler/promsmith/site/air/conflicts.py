"""Faults in who listens for what, which show without any `expect`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from promsmith.devices.family import AnyDevice
from promsmith.devices.scope import Scope
from promsmith.devices.station import PocsagPager, Receiver, SelcallRadio, TonePager, UnknownPager
from promsmith.diagnostics import Rule, listed
from promsmith.signals import pocsag
from promsmith.site.air.index import PitchIndex
from promsmith.units import Percentage, Pitch

RESERVED_CAPCODE = Rule("reserved-capcode", "A capcode's address word is the idle or sync word.")
SAME_IDENTITY = Rule("same-identity", "Two radios have one own number.")
LOW_CAPCODE = Rule("low-capcode", "A capcode from 0 to 7 can be an all-zero word.", "warning")
SHARED_CAPCODE = Rule("shared-capcode", "Two pagers have one capcode.", "warning")
CLOSE_TONES = Rule("close-tones", "Two pagers' tones lie within `tone_tolerance`.", "warning")

_IF_MEANT = "give each its own, or allow this rule if both are meant to ring"


def scope_of(name: str, devices: Mapping[str, AnyDevice]) -> Scope:
    return devices[name.partition("/")[0]].scope


def _share_a_frequency(first: PocsagPager | TonePager, second: PocsagPager | TonePager) -> bool:
    return None in (first.frequency, second.frequency) or first.frequency == second.frequency


class Conflicts:
    """Each receiver is named with the first earlier one that it collides with."""

    def __init__(self, devices: Mapping[str, AnyDevice], tolerance: Percentage) -> None:
        self.devices, self.tolerance = devices, tolerance
        self.capcodes: dict[int, list[PocsagPager]] = defaultdict(list)
        self.own_codes: dict[tuple[str, str], UnknownPager] = {}
        self.identities: dict[str, SelcallRadio] = {}
        self.tones: PitchIndex[TonePager] = PitchIndex(tolerance)

    def check(self, receivers: Iterable[Receiver]) -> None:
        for receiver in receivers:
            if isinstance(receiver, PocsagPager):
                self._pocsag(receiver)
            elif isinstance(receiver, TonePager):
                self._tone(receiver)
            elif isinstance(receiver, UnknownPager) and receiver.code:
                self._own_code(receiver)
            elif isinstance(receiver, SelcallRadio):
                first = self.identities.setdefault(receiver.identity, receiver)
                if first is not receiver:
                    fault = f"have the same number, {receiver.identity}"
                    self._both(SAME_IDENTITY, first, receiver, (), fault, "give each its own")

    def _both(
        self,
        rule: Rule,
        first: Receiver,
        second: Receiver,
        keys: tuple[str, ...],
        fault: str,
        help: str,
    ) -> None:
        earlier, later = (scope_of(it.name, self.devices) for it in (first, second))
        message = f"{second} and {first} {fault}"
        note = f"{first.name} is at {earlier.origin.locate(first.path)}"
        scope = earlier if rule.name in earlier.allowed else later
        scope.report(rule, (*second.path, *keys), message, help, notes=[note])

    def _pocsag(self, pager: PocsagPager) -> None:
        scope, path = scope_of(pager.name, self.devices), (*pager.path, "capcode")
        if word := pocsag.reserved_as(pager.capcode):
            message = f"the address word of capcode {pager.capcode} can be POCSAG's {word} word"
            scope.report(RESERVED_CAPCODE, path, message, "have the pager set to another capcode")
        elif pager.capcode < 8:
            message = f"capcode {pager.capcode} can be an all-zero word, as a bare carrier is"
            scope.report(LOW_CAPCODE, path, message, "use a capcode from 8")
        sharing = self.capcodes[pager.capcode]
        if first := next((it for it in sharing if _share_a_frequency(it, pager)), None):
            help = _IF_MEANT if first.baud == pager.baud else "only their rates keep them apart"
            self._both(
                SHARED_CAPCODE, first, pager, ("capcode",), f"share capcode {pager.capcode}", help
            )
        sharing.append(pager)

    def _own_code(self, pager: UnknownPager) -> None:
        """One terminal makes the same tones of the same code, whatever they are."""
        first = self.own_codes.setdefault((pager.name.partition("/")[0], pager.code), pager)
        if first is not pager:
            fault = f"share the terminal's own code {pager.code}"
            self._both(SHARED_CAPCODE, first, pager, ("capcode",), fault, _IF_MEANT)

    def _tone(self, pager: TonePager) -> None:
        pitches = [tone.pitch for tone in pager.tones]
        near = self.tones.near(pitches, either_way=True)
        if first := next((it for it in near if _share_a_frequency(it, pager)), None):
            own, other = (listed(Pitch(tone.pitch) for tone in it.tones) for it in (pager, first))
            fault = f"have tones within {self.tolerance}: {own} against {other}"
            help = "one page rings both; change the tones, or allow this rule if that is meant"
            self._both(CLOSE_TONES, first, pager, ("tones",), fault, help)
        self.tones.add(pitches, pager)
