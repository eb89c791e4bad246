"""A channel's frequencies as the site gives them. The base itself does not store them."""

from collections.abc import Sequence
from typing import Literal

from promsmith.air.answers import Presumption, Unknown
from promsmith.air.tuning import Unstated
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.prose import listed
from promsmith.reasons import Reason
from promsmith.units import Frequency

Direction = Literal["rx", "tx"]
DIRECTIONS: tuple[Direction, ...] = ("rx", "tx")


def with_same_pattern(base: Base, number: int, direction: Direction) -> list[int]:
    """Return the channels that have this channel's pattern, and so the same frequency."""
    key = f"{direction}_pattern"
    pattern = getattr(base.channels[number], key)
    if pattern is None:
        return [number]
    return [
        other
        for other, channel in base.channels.items()
        if other == number or (channel.exists and getattr(channel, key) == pattern)
    ]


def frequencies_of(base: Base, number: int, direction: Direction) -> list[Frequency]:
    """Return every frequency that the site gives for a channel's pattern. Only one can be right."""
    if number not in base.channels:
        return []
    given = (
        getattr(base.channels[other], direction)
        for other in with_same_pattern(base, number, direction)
    )
    return list(dict.fromkeys(filter(None, given)))


def tuning_of(
    device: str, base: Base, numbers: Sequence[int], direction: Direction
) -> Frequency | Unstated | Unknown:
    """Return the frequency of whichever of these channels carries a call."""
    sharing = with_same_pattern(base, numbers[0], direction)
    given = frequencies_of(base, numbers[0], direction)
    if len(given) > 1:
        return Unknown(
            Reason(
                "shared-pattern",
                "{}: channels {} have the same {}_pattern, which may select {}",
                device,
                listed(sharing),
                direction,
                listed(given, "or"),
            )
        )
    return (
        given[0] if given else Unstated(device, ("channels", sharing[0], direction), len(numbers))
    )


def presumed_patterns(channel: BaseChannel) -> frozenset[Presumption]:
    is_omitted = channel.rx_pattern is None or channel.tx_pattern is None
    return frozenset([Presumption.CHANNEL_PATTERNS] if is_omitted else [])
