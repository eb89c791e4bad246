"""The family interface for the Alcatel 420."""

from collections.abc import Callable, Sequence
from functools import partial

from promsmith.air.answers import all_of, unknown_if
from promsmith.air.station import Station
from promsmith.families.alcatel420 import report
from promsmith.families.alcatel420.air.on_air import OnAir
from promsmith.families.alcatel420.encoding import firmware, plan, prom
from promsmith.families.alcatel420.encoding.derive import derive
from promsmith.families.alcatel420.encoding.prom import Personality
from promsmith.families.alcatel420.rules import assumptions, board, checks, in_use
from promsmith.families.alcatel420.settings.radio import PROM_SIZE, Radio
from promsmith.kit.cached_step import run_cached
from promsmith.kit.entries import Entry
from promsmith.kit.family import Device, Draft
from promsmith.kit.image.family import ImageFamily
from promsmith.kit.image.placed import report_undocumented
from promsmith.kit.report import Chapter
from promsmith.kit.scope import Scope
from promsmith.memory.image import Image
from promsmith.memory.places import Place
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason
from promsmith.sharing import CacheKey
from promsmith.source.common import shared_if_possible, with_own
from promsmith.source.files import File

Compiled = Device[Radio, Image]


class Alcatel420(ImageFamily[Radio]):
    title = "Alcatel 420 mobile radio"
    settings = Radio
    size = PROM_SIZE
    usual_chip = "2732A@DIP24"
    chip_advice = (
        "The radio takes a 2732 EPROM. Read the name on the chip first, because the wrong "
        "programming voltage destroys it. The command below is for an erased 2732A (21 V). For a "
        "2732 without the A (25 V) or any other chip, see docs/bench.md."
    )

    def compile(self, source: Radio, scope: Scope) -> tuple[Radio, Image]:
        common, image = shared_if_possible(partial(run_cached, _compile, scope), source)
        radio = with_own(common, source)
        return radio, prom.with_id(image, radio, scope)

    def decode(self, memory: Image, source: Radio) -> Radio:
        return prom.decode(memory, source)

    def inspect(self, device: Compiled) -> None:
        inspect = partial(run_cached, _inspect, device.scope)
        prom.for_personality(inspect, device.memory, device.decoded)

    def stored_entries(self, device: Compiled) -> list[Entry]:
        declared, tables = prom.for_personality(prom.common_entries, device.memory, device.decoded)
        own = prom.id_entries(device.memory, device.decoded)
        return [*declared, *own, *plan.as_written(tables, device.scope)]

    def report(self, device: Compiled) -> list[Chapter]:
        return report.chapters(device)

    def station(self, device: Compiled) -> Station:
        def station_of(personality: CacheKey[Personality]) -> Station:
            on_air = run_cached(_on_air, device.scope, personality)
            return on_air.station(device.name, device.decoded.comment, device.decoded.id)

        return prom.for_personality(station_of, device.memory, device.decoded)

    def read_image(self, dumps: Sequence[File]) -> bytes:
        from promsmith.families.alcatel420.dumps.importing import read_prom

        return read_prom(self.only_dump(dumps))

    def draft(self, dumps: Sequence[File], given: Radio, scope: Scope) -> Draft:
        from promsmith.families.alcatel420.dumps.importing import draft

        return draft(self.only_dump(dumps), given, scope.site_format)


def _compile(source: Radio, scope: Scope) -> tuple[Radio, Image]:
    kept: Sequence[tuple[Place, bytes]] = ()
    if source.base:
        from promsmith.families.alcatel420.dumps.base import over_base

        radio, kept = over_base(source, source.base, scope)
    else:
        radio = source.replace(channels=plan.expand_plan(source.channels, {}, scope))
    radio = derive(plan.with_channel_numbers(radio, scope), scope.site_format)
    for remark in scope.origin.remarks:
        scope.report(*remark)
    board.check_board(radio, source, scope)
    checks.check(radio, scope)
    return radio, prom.encode_without_id(radio, scope, kept)


def _inspect(personality: Personality, scope: Scope) -> None:
    decoded, image = personality
    assumptions.note_assumptions(decoded, image, scope)
    report_undocumented(_undocumented(personality), scope)
    board.check_tuning(decoded, scope)
    in_use.check_in_use(decoded, scope)
    in_use.note_upgrades(decoded, image, scope)


def _on_air(personality: Personality, scope: Scope) -> OnAir:
    decoded, image = personality
    return OnAir(
        decoded,
        prom.longest_call_tone(image),
        {entry.path for entry in _undocumented(personality)},
        is_tuned=board.is_tuned(decoded, scope),
        decodes_as_documented=unknown_if(_odd_bytes(personality, prom.odd_reception_tables)),
        runs_as_documented=all_of(
            unknown_if(_odd_bytes(personality, prom.odd_fixed_bits)),
            unknown_if(_unknown_options(personality, scope)),
            board.is_prescaler_known(decoded, scope),
        ),
        decodes_group_tones=firmware.decodes_group_tones(image),
    )


def _odd_bytes(personality: Personality, find: Callable[[Image], list[Place]]) -> MaybeReason:
    """Say where `raw` or `base` makes the PROM differ from the manual."""
    decoded, image = personality
    places = find(image) if decoded.raw or decoded.base else []
    return (
        Reason("odd-bytes", "the PROM differs from the manual at {}", listed(places, most=4))
        if places
        else ""
    )


def _unknown_options(personality: Personality, scope: Scope) -> MaybeReason:
    decoded, image = personality
    places = firmware.unknown_options(image, decoded, scope.site_format)
    values = (f"{image.data[place.address]:02X} in {place}" for place in places)
    return (
        Reason("unknown-options", "what the firmware does with {} is unknown", listed(values))
        if places
        else ""
    )


def _undocumented(personality: Personality) -> list[Entry]:
    """List the undocumented codes.

    Only `raw` and `base` can make one, so most radios skip the search.
    """
    decoded, image = personality
    return prom.undocumented(image, decoded) if decoded.raw or decoded.base else []


ALCATEL_420 = Alcatel420()
