"""The doubts and inferences that come from a device's settings, and the calls they affect.

Each part of a call lists what it uses in a device: stages, and table items such as `lines.0`. A
condition has an `Extent`, and affects only the calls that use something in that extent.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto

from promsmith.diagnostics import KeyPath, dotted
from promsmith.reasons import Reason


class Stage(StrEnum):
    """Something that a device does in some calls and not in others."""

    CALLING = auto()
    CALLING_A_GROUP = auto()
    HEARING = auto()
    HEARING_OWN_NUMBER = auto()
    HEARING_A_GROUP = auto()
    HEARING_MORE_TONES = auto()
    """More tones follow the five tones of the device's own number."""
    CHOOSING_A_SEQUENCE = auto()
    """One transmission has several sequences, and the device acts on one."""
    SCANNING = auto()
    AWAITING_AN_ANSWER = auto()
    RINGING_A_DESK = auto()
    TALKING_AT_A_DESK = auto()
    REPEATING = auto()
    REPEATING_A_CARRIER = auto()
    DIALLING = auto()
    DIALLING_DTMF = auto()
    DIALLING_PULSES = auto()
    DIALLING_THE_ALARM_CENTRE = auto()
    SENDING_DATA = auto()
    SENDING_A_GROUP_TONE = auto()
    SENDING_A_PUBLISHED_PLAN = auto()
    SENDING_THE_CALL_SIGN = auto()
    PATCHING = auto()


Uses = frozenset[str]


def using(*parts: Stage | KeyPath) -> Uses:
    return frozenset(part if isinstance(part, Stage) else dotted(part) for part in parts)


@dataclass(frozen=True)
class Extent:
    """Some of a device's calls. An empty extent is all of them."""

    stages: tuple[Stage, ...] = ()
    """The call must have at least one of these stages."""
    item: str = ""
    """The call must use this item of a table."""

    def touches(self, uses: Uses) -> bool:
        has_stage = not self.stages or not uses.isdisjoint(self.stages)
        return has_stage and (not self.item or self.item in uses)


@dataclass(frozen=True)
class Advice:
    """How to settle a doubt. Advice is not part of a finding's name, so its wording may change."""

    text: str
    settings: tuple[tuple[KeyPath, str], ...] = ()
    """What to write in the device, with each value as YAML."""


@dataclass(frozen=True)
class Hindrance:
    """A setting that may stop the calls in its extent."""

    extent: Extent
    path: KeyPath
    why: Reason
    advice: Advice
    is_likely_fault: bool = False


@dataclass(frozen=True)
class Inference:
    """What a proof presumes about a device, for the calls in the extent."""

    extent: Extent
    text: str


class Conditions:
    """The hindrances and inferences of a site's devices."""

    def __init__(
        self,
        hindrances: Mapping[str, Sequence[Hindrance]],
        inferences_of: Callable[[str], Iterable[Inference]],
    ) -> None:
        self.hindrances, self._inferences_of = hindrances, inferences_of
        self.encountered: dict[tuple[str, Hindrance], None] = {}
        """The hindrances that have affected a call so far, each with its device."""

    def doubts(self, device: str, uses: Uses, items_only: bool = False) -> tuple[Reason, ...]:
        if device not in self.hindrances:
            return ()
        touching = [
            hindrance
            for hindrance in self.hindrances[device]
            if hindrance.extent.touches(uses) and (hindrance.extent.item or not items_only)
        ]
        self.encountered |= {(device, hindrance): None for hindrance in touching}
        return tuple(hindrance.why for hindrance in touching)

    def presumed(self, device: str, uses: Uses) -> list[str]:
        inferences = self._inferences_of(device)
        return [inference.text for inference in inferences if inference.extent.touches(uses)]
