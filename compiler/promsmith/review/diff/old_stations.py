"""Gives the old devices their new names in the air model."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from promsmith.air.station import EVERYONE, Call, Decoder, Outcome, Reasons, Station
from promsmith.kit.family import AnyDevice
from promsmith.review.diff.renames import Devices, Renamed, current_name
from promsmith.signals.transmission import Transmission


def under_new_names(devices: Devices, renamed: Renamed) -> dict[str, AnyDevice]:
    """Rename the devices' senders and receivers. `devices` has the old names."""
    concerned = {name.partition("/")[0] for name in renamed}
    return {
        current_name(name, renamed): (
            with_station(device, _renamed(device.station, renamed)) if name in concerned else device
        )
        for name, device in devices.items()
    }


def with_station(device: AnyDevice, station: Station) -> AnyDevice:
    """Return a copy of a device with another `Station`."""
    copy = replace(device)
    copy.station = station
    return copy


def _renamed(station: Station, renamed: Renamed) -> Station:
    def renamed_keypad(keypad: Callable[[str], Call]) -> Callable[[str], Call]:
        return lambda digits: _renamed_call(keypad(digits), renamed)

    return replace(
        station,
        calls=[_renamed_call(call, renamed) for call in station.calls],
        receivers=[
            replace(receiver, name=current_name(receiver.name, renamed))
            for receiver in station.receivers
        ],
        decoder=_RenamedDecoder(station.decoder, renamed) if station.decoder else None,
        keypads={
            current_name(sender, renamed): renamed_keypad(keypad)
            for sender, keypad in station.keypads.items()
        },
    )


def _renamed_call(call: Call, renamed: Renamed) -> Call:
    def by_new_name(reasons: Reasons) -> Reasons:
        return {
            who if who is EVERYONE else current_name(who, renamed): why
            for who, why in reasons.items()
        }

    call = replace(call, sender=current_name(call.sender, renamed))
    if not call.is_page:
        return call
    return replace(
        call,
        withheld=by_new_name(call.withheld),
        unverified=by_new_name(call.unverified),
        meant_for=current_name(call.meant_for, renamed),
        turns=[replace(turn, pager=current_name(turn.pager, renamed)) for turn in call.turns],
    )


@dataclass(frozen=True)
class _RenamedDecoder(Decoder):
    decoder: Decoder
    renamed: Renamed

    def hear(self, transmission: Transmission) -> Outcome:
        outcome = self.decoder.hear(transmission)
        reached = [current_name(name, self.renamed) for name in outcome.reached]
        return replace(outcome, reached=reached)
