"""Finds receivers that listen for the same signal or a bad one. This needs no `expect`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from promsmith.air.pitch_index import PitchIndex
from promsmith.air.station import PocsagPager, Receiver, SelcallRadio, TonePager, UnknownPager
from promsmith.diagnostics import KeyPath, Rule, dotted
from promsmith.prose import listed
from promsmith.signals import pocsag
from promsmith.units import Percentage, Pitch

RESERVED_CAPCODE = Rule("reserved-capcode", "A capcode's address word is the idle or sync word.")
SAME_IDENTITY = Rule("same-identity", "Two radios have the same number.")
LOW_CAPCODE = Rule("low-capcode", "A capcode from 0 to 7 can be an all-zero word.", "warning")
SHARED_CAPCODE = Rule("shared-capcode", "Two pagers have the same capcode.", "warning")
CLOSE_TONES = Rule("close-tones", "Two pagers' tones are within `tone_tolerance`.", "warning")

_IF_MEANT = "give each pager its own capcode, or allow this finding if both should ring"


def _share_a_frequency(first: PocsagPager | TonePager, second: PocsagPager | TonePager) -> bool:
    return None in (first.frequency, second.frequency) or first.frequency == second.frequency


class Conflict(NamedTuple):
    """A fault at one key of a receiver. `earlier` is the receiver that it conflicts with."""

    rule: Rule
    receiver: Receiver
    keys: KeyPath
    message: str
    help: str
    earlier: Receiver | None = None
    shared: str = ""

    @property
    def subject(self) -> str:
        """Return what distinguishes this conflict from others at the same key."""
        if self.earlier is None:
            return self.shared
        is_one_device = self.receiver.device == self.earlier.device
        other = dotted(self.earlier.path) if is_one_device else self.earlier.name
        return f"{self.shared} with {other}".lstrip()


def _between(
    rule: Rule,
    first: Receiver,
    second: Receiver,
    keys: KeyPath,
    fault: str,
    help: str,
    shared: object = "",
) -> Conflict:
    return Conflict(rule, second, keys, f"{second} and {first} {fault}", help, first, str(shared))


class Conflicts:
    """Finds receivers that conflict, and pairs each with the first one that it conflicts with."""

    def __init__(self, tolerance: Percentage) -> None:
        self.tolerance = tolerance
        self.capcodes: dict[int, list[PocsagPager]] = defaultdict(list)
        self.presumed: dict[int, list[PocsagPager]] = defaultdict(list)
        self.teams: set[tuple[object, ...]] = set()
        self.own_codes: dict[tuple[str, str], UnknownPager] = {}
        self.identities: dict[str, SelcallRadio] = {}
        self.tones: PitchIndex[tuple[TonePager, tuple[int, ...]]] = PitchIndex(tolerance)

    def among(self, receivers: Iterable[Receiver]) -> Iterator[Conflict]:
        for receiver in receivers:
            if isinstance(receiver, PocsagPager):
                for capcode in dict.fromkeys(receiver.capcodes):
                    yield from self._pocsag(receiver, capcode)
            elif isinstance(receiver, TonePager):
                for page in dict.fromkeys(receiver.pages):
                    yield from self._tone(receiver, tuple(tone.pitch for tone in page))
            elif isinstance(receiver, UnknownPager) and receiver.code:
                yield from self._own_code(receiver)
            elif isinstance(receiver, SelcallRadio):
                first = self.identities.setdefault(receiver.identity, receiver)
                if first is not receiver:
                    fault = f"have the same number, {receiver.identity}"
                    yield _between(
                        SAME_IDENTITY, first, receiver, (), fault, "give each radio its own number"
                    )

    def _pocsag(self, pager: PocsagPager, capcode: int) -> Iterator[Conflict]:
        path = ("capcode",)
        if word := pocsag.reserved_as(capcode):
            message = f"the address word of capcode {capcode} can be POCSAG's {word} word"
            help = "have the pager set to another capcode"
            yield Conflict(RESERVED_CAPCODE, pager, path, message, help, None, str(capcode))
        elif capcode < 8:
            message = f"capcode {capcode} can be an all-zero word, like a carrier with no data"
            help = "use a capcode of 8 or more"
            yield Conflict(LOW_CAPCODE, pager, path, message, help, None, str(capcode))
        # If an inventory lists a capcode for several pagers, it is a team's capcode.
        sharing = (self.presumed if pager.is_listed else self.capcodes)[capcode]
        if first := next((other for other in sharing if _share_a_frequency(other, pager)), None):
            help = (
                _IF_MEANT
                if first.baud == pager.baud
                else "only their different baud rates keep them apart"
            )
            fault = f"share capcode {capcode}"
            yield _between(SHARED_CAPCODE, first, pager, path, fault, help, capcode)
        self.capcodes[capcode].append(pager)
        if not pager.is_listed:
            self.presumed[capcode].append(pager)

    def _own_code(self, pager: UnknownPager) -> Iterator[Conflict]:
        """Find pagers with the same code, for which the terminal makes the same tones."""
        first = self.own_codes.setdefault((pager.device, pager.code), pager)
        if first is not pager:
            fault = f"share the terminal's own code {pager.code}"
            yield _between(SHARED_CAPCODE, first, pager, ("capcode",), fault, _IF_MEANT, pager.code)

    def _tone(self, pager: TonePager, pitches: tuple[int, ...]) -> Iterator[Conflict]:
        if pager.is_listed:
            if (team := (pager.frequency, pitches)) in self.teams:
                return
            self.teams.add(team)
        for first, theirs in self.tones.near(pitches, either_way=True):
            is_team = first.is_listed and pager.is_listed and theirs == pitches
            if first is not pager and not is_team and _share_a_frequency(first, pager):
                own, other = (listed(map(Pitch, side)) for side in (pitches, theirs))
                fault = f"have tones within {self.tolerance}: {own}, compared with {other}"
                help = (
                    "one page rings both; change the tones, or allow this finding if both should "
                    "ring"
                )
                yield _between(CLOSE_TONES, first, pager, ("tones",), fault, help)
                break
        self.tones.add(pitches, (pager, pitches))
