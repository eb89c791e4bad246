"""Runs the air model over a site."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from promsmith.devices.family import AnyDevice
from promsmith.devices.scope import Assumption, Scope
from promsmith.devices.station import UnknownPager
from promsmith.diagnostics import Log, Rule
from promsmith.site.air import trace
from promsmith.site.air.conflicts import Conflicts, scope_of
from promsmith.site.air.ether import Delivery, Ether
from promsmith.site.air.expectations import Prover, Verdict
from promsmith.site.settings import SiteSettings
from promsmith.source.files import MemoryFiles
from promsmith.source.validation import Origin
from promsmith.units import Percentage

UNHEARD_LINE = Rule("unheard-line", "A radio's line reaches nothing at the site.", "warning")
UNHEARD_PAGE = Rule("unheard-page", "An active pager does not hear its own page.", "warning")
TRIPPED_PAGER = Rule(
    "tripped-pager", "A long single tone alerts a pager of another page.", "warning"
)

PAGER_DECODERS = Assumption(
    "inferred",
    "a tone pager alerts on its tones within the tolerance, each lasting half its own page's "
    "length or more. A two-tone pager also alerts on its second tone held for 5 s.",
)
RADIO_PATH = Assumption(
    "unknown",
    "coverage, interference and how each pager is really set. Everyone on a frequency hears it, "
    "and each pager is set as its terminal's record says.",
)


@dataclass
class Coverage:
    """Who reaches whom."""

    ether: Ether
    tolerance: Percentage
    deliveries: list[Delivery]
    verdicts: list[Verdict]

    def unverified(self) -> Iterator[str]:
        """Everything that the model cannot tell, in words."""
        for delivery in self.deliveries:
            for name, why in delivery.unverified.items():
                yield f"{delivery.call}{f' to {name}' if name else ''}: {why}"
        unknown = sum(isinstance(it, UnknownPager) for it in self.ether.receivers.values())
        if unknown:
            yield f"whether another page also alerts one of the {unknown} pagers with unknown tones"


def cover(devices: Mapping[str, AnyDevice], tolerance: Percentage) -> Coverage:
    stations = {name: device.station for name, device in devices.items()}
    ether = Ether(stations, tolerance)
    deliveries = [ether.deliver(call) for station in stations.values() for call in station.calls]
    return Coverage(ether, tolerance, deliveries, [])


def verify(
    devices: Mapping[str, AnyDevice], settings: SiteSettings, origin: Origin, log: Log, whole: bool
) -> Coverage:
    """Unless the site is `whole`, calls are not judged: they may be meant for a faulty device."""
    coverage = cover(devices, settings.tone_tolerance)
    ether = coverage.ether
    Conflicts(devices, settings.tone_tolerance).check(ether.receivers.values())
    if not whole:
        return coverage
    if settings.expect:
        scope = Scope("", origin, log, MemoryFiles({}))
        prover = Prover(devices, coverage.deliveries, ether.receivers, scope)
        coverage.verdicts = [
            *filter(None, map(prover.prove, range(len(settings.expect)), settings.expect))
        ]
    expected = {id(verdict.delivery) for verdict in coverage.verdicts}
    for delivery in coverage.deliveries:
        if id(delivery) not in expected:
            _check_unexpected(delivery, ether, devices)
    return coverage


def _check_unexpected(delivery: Delivery, ether: Ether, devices: Mapping[str, AnyDevice]) -> None:
    call = delivery.call
    scope = scope_of(call.sender, devices)
    if call.must_be_heard and not delivery.is_heard and not delivery.unverified:
        if ether.selcall_listeners <= 1 and call.transmissions:
            delivery.unverified[""] = "nothing else at this site listens for five-tone calls"
        else:
            message = f"{call.kind} {call.key} reaches nothing at this site"
            help = "mend the step where it is lost, or allow this rule if it calls another site"
            scope.report(UNHEARD_LINE, call.path, message, help, notes=trace.journey(delivery))
    if call.meant_for and not any(call.meant_for in it for it in delivery.audiences):
        notes = [
            *trace.journey(delivery),
            trace.why_missed(ether.receivers[call.meant_for], delivery),
        ]
        help = "mend the step where it is lost, or make the pager inactive"
        scope.report(
            UNHEARD_PAGE,
            call.path,
            f"pager {call.key} does not hear its own page",
            help,
            notes=notes,
        )
    if not call.is_group and call.kind == "page":
        for pager, tone in delivery.tripped:
            message = f"{call} sends {tone}, which also alerts {pager}"
            help = "change the tone, or list this page under 'expect' if that is meant"
            allowing = scope_of(pager.name, devices)
            (allowing if TRIPPED_PAGER.name in allowing.allowed else scope).report(
                TRIPPED_PAGER, call.path, message, help
            )
