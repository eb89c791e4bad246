"""The Alcatel 420 behind the family protocol."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from promsmith.devices.alcatel420 import (
    air,
    assumptions,
    codecs,
    frequencies,
    lines,
    prom,
    relays,
    report,
    rules,
)
from promsmith.devices.alcatel420.derive import derive
from promsmith.devices.alcatel420.settings import ACCESS_KEY, PROM_SIZE, Radio
from promsmith.devices.entries import Entry
from promsmith.devices.family import Chip, Device, Draft, Family, Output, Reprogramming, Unit
from promsmith.devices.placed import report_undocumented
from promsmith.devices.report import Chapter
from promsmith.devices.scope import Scope, assumptions_in
from promsmith.devices.station import Station
from promsmith.diagnostics import rules_in
from promsmith.memory.hex_writer import intel_hex, programmer_sum, s_records
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.source.files import File

Compiled = Device[Radio, Image]

_BYTES = [Unit(f"{byte:02X}") for byte in range(256)]


class Alcatel420(Family[Radio, Image]):
    title = "Alcatel 420 mobile radio"
    settings = Radio
    rules = rules_in(rules, codecs, frequencies, lines, relays)
    assumptions = assumptions_in(assumptions)

    def compile(self, source: Radio, scope: Scope) -> tuple[Radio, Image]:
        kept: Sequence[tuple[Place, bytes]] = ()
        if source.base:
            from promsmith.devices.alcatel420.base import over_base

            source, kept = over_base(source, source.base, scope)
        radio = derive(source)
        frequencies.check_board(radio, scope)
        rules.check(radio, scope)
        return radio, prom.encode(radio, scope, kept)

    def decode(self, memory: Image, source: Radio) -> Radio:
        return prom.decode(memory, source)

    def inspect(self, device: Compiled) -> None:
        assumptions.note_assumptions(device.held, device.scope)
        report_undocumented(_undocumented(device), device.scope)

    def entries(self, device: Compiled) -> list[Entry]:
        return prom.entries(device.memory, device.held)

    def report(self, device: Compiled) -> list[Chapter]:
        return report.chapters(device, self.entries(device))

    def station(self, device: Compiled) -> Station:
        longest_tone = prom.longest_call_tone(device.memory)
        unread = {entry.path for entry in _undocumented(device)}
        return air.OnAir(device.name, device.held, longest_tone, unread).station()

    def units(self, device: Compiled) -> dict[str, Unit]:
        data, names = device.memory.data, _byte_names()
        units = {name: _BYTES[byte] for name, byte in zip(names, data, strict=True)}
        for address in ACCESS_KEY.addresses:
            units[names[address]] = _BYTES[data[address]]._replace(secret=True)
        return units

    def reprogramming(self, old: Compiled | None, new: Compiled) -> Reprogramming:
        return Reprogramming("burn a new PROM")

    def outputs(self, device: Compiled) -> list[Output]:
        data = bytes(device.memory.data)
        shown = programmer_sum(data)
        return [
            Output(".bin", data, shown),
            Output(".hex", intel_hex(data), shown),
            Output(".s19", s_records([(0, data)], "alcatel420"), shown),
        ]

    def images(self, device: Compiled) -> dict[str, Image]:
        return {"": device.memory}

    def place_named(self, text: str) -> Place | None:
        return prom.place_named(text)

    def chips(self, device: Compiled) -> list[Chip]:
        return [Chip("", PROM_SIZE, dict(enumerate(device.memory.data)))]

    def load(self, dumps: Sequence[File], like: Compiled) -> Image:
        from promsmith.devices.alcatel420.dumps import read_prom

        return Image.holding(read_prom(dumps))

    def draft(self, dumps: Sequence[File], given: Radio, scope: Scope) -> Draft:
        from promsmith.devices.alcatel420.dumps import draft

        return draft(dumps, given)


@cache
def _byte_names() -> list[str]:
    return [str(Place(address)) for address in range(PROM_SIZE)]


def _undocumented(device: Compiled) -> list[Entry]:
    """Named settings cannot make an undocumented code, so most radios are spared the search."""
    held = device.held
    return prom.undocumented(device.memory, held) if held.raw or held.base else []


ALCATEL_420 = Alcatel420()
