"""The family interface for a plain repeater, which is set up by hand and has no device files."""

from promsmith.air.station import Channel, Repeater, Station
from promsmith.diagnostics import CONFLICTING_KEYS
from promsmith.families.repeater.settings import RepeaterSettings
from promsmith.kit.entries import Entry, unstored
from promsmith.kit.family import Device, Family, Piece, Reprogramming
from promsmith.kit.image.storage import with_unstored
from promsmith.kit.report import Chapter, grid, paragraph
from promsmith.kit.scope import Scope
from promsmith.signals import selcall

Described = Device[RepeaterSettings, RepeaterSettings]

_BY_HAND = "promsmith does not program this repeater. Check that it is really set as follows."


class PlainRepeater(Family[RepeaterSettings, RepeaterSettings]):
    title = "repeater"
    settings = RepeaterSettings

    def compile(
        self, source: RepeaterSettings, scope: Scope
    ) -> tuple[RepeaterSettings, RepeaterSettings]:
        if source.rx == source.tx:
            message = (
                f"a repeater cannot transmit on {source.tx} while it receives on the same frequency"
            )
            help = (
                "write the radios' transmit frequency as 'rx', and their receive frequency as 'tx'"
            )
            scope.report(CONFLICTING_KEYS, ("tx",), message, help)
        return source, source

    def decode(self, memory: RepeaterSettings, source: RepeaterSettings, /) -> RepeaterSettings:
        return with_unstored(memory, source)

    def entries(self, device: Described) -> list[Entry]:
        stored = (Entry((key,), piece.data, key) for key, piece in self.pieces(device).items())
        return [*unstored(device.decoded), *stored]

    def report(self, device: Described) -> list[Chapter]:
        rows = ((key, piece.data) for key, piece in self.pieces(device).items())
        table = grid(("Setting", "Value"), rows)
        return [
            Chapter("The repeater", [paragraph(device.decoded.comment), paragraph(_BY_HAND), table])
        ]

    def station(self, device: Described) -> Station:
        repeater = device.decoded
        opening = selcall.SYSTEMS[repeater.tone_system].pitches(map(int, repeater.opens_with or ""))
        return Station(
            channels=[Channel("repeater", repeater.tx, repeater.rx)],
            repeaters=[Repeater(repeater.rx, repeater.tx, opening)],
        )

    def pieces(self, device: Described) -> dict[str, Piece]:
        repeater = device.memory
        values = {
            "rx": repeater.rx,
            "tx": repeater.tx,
            "opens_with": repeater.opens_with or "any carrier",
            "tone_system": repeater.tone_system,
        }
        return {key: Piece(str(value)) for key, value in values.items()}

    def reprogramming(self, old: Described | None, new: Described) -> Reprogramming:
        before, after = self.pieces(old) if old else {}, self.pieces(new)
        steps = [f"{key}: {piece}" for key, piece in after.items() if before.get(key) != piece]
        return Reprogramming("set the repeater by hand", steps)


REPEATER = PlainRepeater()
