"""Puts the old devices on the air under the names that the new site gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from promsmith.air.station import EVERYONE, Call, Decoder, Outcome, Reasons, Station
from promsmith.review.diff.renames import Renamed, current_name
from promsmith.signals.transmission import Transmission


def under_new_names(stations: Mapping[str, Station], renamed: Renamed) -> dict[str, Station]:
    """Rename all that the stations send and reach. `stations` has the old device names."""
    concerned = {name.partition("/")[0] for name in renamed}
    return {
        current_name(name, renamed): _renamed(station, renamed) if name in concerned else station
        for name, station in stations.items()
    }


def _renamed(station: Station, renamed: Renamed) -> Station:
    return replace(
        station,
        calls=[renamed_call(call, renamed) for call in station.calls],
        receivers=[
            replace(receiver, name=current_name(receiver.name, renamed))
            for receiver in station.receivers
        ],
        decoder=_RenamedDecoder(station.decoder, renamed) if station.decoder else None,
    )


def renamed_call(call: Call, renamed: Renamed) -> Call:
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
