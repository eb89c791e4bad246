"""What the site says of a channel's frequencies, which the base itself does not store."""

from collections.abc import Sequence
from typing import Literal

from promsmith.air.answers import Presumption, Unknown
from promsmith.air.tuning import Unstated
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.prose import listed
from promsmith.reasons import Reason
from promsmith.units import Frequency

Way = Literal["rx", "tx"]
WAYS: tuple[Way, ...] = ("rx", "tx")


def tuned_alike(base: Base, number: int, way: Way) -> list[int]:
    """Return the channels that have this one's pattern, and so are one frequency to the radio."""
    key = f"{way}_pattern"
    pattern = getattr(base.channels[number], key)
    if pattern is None:
        return [number]
    return [
        other
        for other, channel in base.channels.items()
        if other == number or (channel.exists and getattr(channel, key) == pattern)
    ]


def frequencies_of(base: Base, number: int, way: Way) -> list[Frequency]:
    """Return all that the site says a channel's pattern selects. At most one can be true."""
    if number not in base.channels:
        return []
    stated = (getattr(base.channels[other], way) for other in tuned_alike(base, number, way))
    return list(dict.fromkeys(filter(None, stated)))


def tuning_of(
    device: str, base: Base, numbers: Sequence[int], way: Way
) -> Frequency | Unstated | Unknown:
    """Return the frequency of whichever of these channels carries a call."""
    alike, stated = tuned_alike(base, numbers[0], way), frequencies_of(base, numbers[0], way)
    if len(stated) > 1:
        return Unknown(
            Reason(
                "shared-pattern",
                "{}: channels {} have one {}_pattern, which may select {}",
                device,
                listed(alike),
                way,
                listed(stated, "or"),
            )
        )
    return stated[0] if stated else Unstated(device, ("channels", alike[0], way), len(numbers))


def presumed_patterns(channel: BaseChannel) -> frozenset[Presumption]:
    is_left = channel.rx_pattern is None or channel.tx_pattern is None
    return frozenset([Presumption.CHANNEL_PATTERNS] if is_left else [])
