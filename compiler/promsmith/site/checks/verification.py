"""Runs the air model over a site."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from promsmith.air import trace
from promsmith.air.conditions import Inference
from promsmith.air.conflicts import Conflict, Conflicts
from promsmith.air.delivery import Delivery, Doubt
from promsmith.air.directory import Keyed, calls_of
from promsmith.air.model import AirModel
from promsmith.air.station import EVERYONE, PagerReceiver, SelcallRadio, Station, UnknownPager
from promsmith.air.tuning import Unstated
from promsmith.diagnostics import Log, Rule, dotted
from promsmith.kit.bearing import allowed_error
from promsmith.kit.family import AnyDevice
from promsmith.kit.scope import Assumption, Scope
from promsmith.prose import counted
from promsmith.reasons import Reason
from promsmith.site.checks.causes import cause_of
from promsmith.site.checks.expectations import Prover, Verdict, keyed_in, scope_of
from promsmith.site.checks.own_pages import check_inventory_is_complete, check_own_page
from promsmith.site.settings import SiteSettings
from promsmith.source.files import MemoryFiles
from promsmith.source.templates import NO_TEMPLATES, TemplateMembers
from promsmith.source.validation import Origin
from promsmith.units import Percentage

UNHEARD_LINE = Rule("unheard-line", "A radio's line reaches nothing at the site.", "warning")
TRIPPED_PAGER = Rule(
    "tripped-pager", "A long single tone alerts a pager of another page.", "warning"
)
TWO_FREQUENCIES = Rule(
    "two-frequencies", "An omitted frequency would need several values at once.", "warning"
)
RISKY_VALUE = Rule(
    "risky-value", "A value is outside the range in which calls are known to work.", "warning"
)

PAGER_DECODERS = Assumption(
    "inferred",
    "a tone pager alerts if its tones are within the tolerance, and each lasts at least half as "
    "long as the pager is made for. A two-tone pager also alerts if its second tone lasts 5 s.",
)
RADIO_PATH = Assumption(
    "unknown",
    "coverage and interference. The air model assumes that everyone on a frequency hears it.",
)
PAGER_SETTINGS = Assumption(
    "unknown",
    "how the pagers are really set. The air model uses a pager's inventory entry, or else its "
    "record in the terminal.",
)


@dataclass
class Coverage:
    """Who reaches whom."""

    model: AirModel
    tolerance: Percentage
    deliveries: list[Delivery]
    contradicted: dict[Unstated, Reason]
    """For each omitted frequency: why no single value suits all the calls."""
    verdicts: list[Verdict] = field(default_factory=list)

    def unverified(self) -> Iterator[str]:
        """Return everything that the model cannot tell, in words."""
        return (f"{sender} {text}" if sender else text for sender, text in self.unknowns())

    def unknowns(self) -> Iterator[tuple[str, str]]:
        """Return the same as `unverified`, as pairs of a sender and the rest of the text."""
        for delivery in self.deliveries:
            call = delivery.call
            for doubt in delivery.doubts:
                names = doubt.names
                yield call.sender, f"{call.title}{names and f' to {names}'}: {doubt.why}"
        for verdict in self.verdicts:
            call, said = verdict.delivery.call, set(map(str, verdict.delivery.doubts))
            unknowns = (why for why in verdict.judgement.unknowns if why not in said)
            yield from ((call.sender, f"{call.title}: {why}") for why in unknowns)
        unknown = sum(
            isinstance(receiver, UnknownPager) for receiver in self.model.receivers.values()
        )
        if unknown:
            pagers = f"the {counted(unknown, 'pager')} with unknown tones"
            yield "", f"whether another page also alerts one of {pagers}"


def cover(devices: Mapping[str, AnyDevice], tolerance: Percentage, keyed: Keyed = ()) -> Coverage:
    model = model_of(devices, tolerance)
    return Coverage(model, tolerance, *model.deliver_all(calls_of(_stations(devices), keyed)))


def _stations(devices: Mapping[str, AnyDevice]) -> dict[str, Station]:
    return {name: device.station for name, device in devices.items()}


def model_of(devices: Mapping[str, AnyDevice], tolerance: Percentage) -> AirModel:
    """Put the devices on the air, without sending any call."""
    allowed_errors = {
        name: [
            hindrance
            for rule, path in device.scope.allowed_errors
            for hindrance in allowed_error(device.family.settings, rule, path)
        ]
        for name, device in devices.items()
        if device.scope.allowed_errors
    }

    def inferences_of(name: str) -> Iterator[Inference]:
        for assumption in devices[name].scope.assumptions:
            yield from assumption.decides

    return AirModel(_stations(devices), tolerance, allowed_errors, inferences_of)


def verify(
    devices: Mapping[str, AnyDevice],
    settings: SiteSettings,
    origin: Origin,
    log: Log,
    whole: bool,
    templates: TemplateMembers = NO_TEMPLATES,
) -> Coverage:
    """Run the air model. A call may need any device, so calls are judged only if `whole`."""
    receivers = (receiver for device in devices.values() for receiver in device.station.receivers)
    for conflict in Conflicts(settings.tone_tolerance).among(receivers):
        _report(conflict, devices)  # first, because an allowed conflict puts calls in doubt
    keyed = keyed_in(settings.expect, templates) if whole else ()
    coverage = cover(devices, settings.tone_tolerance, keyed)
    model = coverage.model
    if not whole:
        return coverage
    check_inventory_is_complete(model.receivers.values(), devices)
    for (device, path, _), why in coverage.contradicted.items():
        message = f"{dotted(path)} is not given, and {why}"
        help = "set the frequency, so that the check can tell which calls fail"
        devices[device].scope.report(TWO_FREQUENCIES, path, message, help)
    if settings.expect or settings.expect_all:
        scope = Scope("", origin, log, MemoryFiles({}))
        prover = Prover(devices, coverage.deliveries, model.receivers, scope, templates)
        coverage.verdicts = prover.prove_all(settings.expect)
        if settings.expect_all:
            from promsmith.site.checks.expect_all import check_all_is_expected

            check_all_is_expected(prover, coverage.verdicts)
    expected = {id(verdict.delivery) for verdict in coverage.verdicts}
    causes: dict[object, str] = {}
    for delivery in coverage.deliveries:
        call, is_expected = delivery.call, id(delivery) in expected
        if not is_expected:
            _check_unexpected(delivery, model, devices, causes)
        pager = model.receivers.get(call.meant_for)
        if isinstance(pager, PagerReceiver) and (pager.is_listed or not is_expected):
            check_own_page(delivery, pager, coverage.tolerance, scope_of(call.sender, devices))
        for rule, receiver, path, message, help in delivery.remarks:
            scope_of(receiver, devices).report(rule, path, message, help)
    for name, hindrance in model.conditions.encountered:
        if hindrance.is_likely_fault:
            devices[name].scope.report(
                RISKY_VALUE, hindrance.path, hindrance.why, hindrance.advice.text
            )
    return coverage


def _report(conflict: Conflict, devices: Mapping[str, AnyDevice]) -> None:
    """Report a conflict at the later receiver, unless the earlier receiver's device allows it."""
    rule, receiver, keys, message, help, earlier, _ = conflict
    path, subject, notes = (*receiver.path, *keys), conflict.subject, []
    scope = scope_of(receiver.name, devices)
    if earlier:
        other = scope_of(earlier.name, devices)
        if rule.severity == "error" and any(
            side.allows(rule, path, subject) for side in (scope, other)
        ):
            for side in (scope, other):  # whichever allows it, both are in doubt
                side.allowed_errors[rule.name, path] = None
        if other.excuses(rule, path, message, subject):
            scope.excuses(rule, path, message, subject)  # marks an entry there as used
            return
        notes.append(f"{earlier.name} is at {other.origin.locate(earlier.path)}")
    scope.report(rule, path, message, help, notes=notes, subject=subject)


def _check_unexpected(
    delivery: Delivery, model: AirModel, devices: Mapping[str, AnyDevice], causes: dict[object, str]
) -> None:
    call = delivery.call
    scope = scope_of(call.sender, devices)
    if call.must_be_heard and not delivery.is_heard and not delivery.doubts:
        if model.selcall_listeners <= 1 and call.transmissions:
            why = Reason("no-listener", "nothing else at this site listens for five-tone calls")
            delivery.doubts.append(Doubt(EVERYONE, why))
        else:
            message = f"{call.kind} {call.key} reaches nothing at this site"
            help = "fix the failing step shown above, unless the line calls another site"
            notes, cause = trace.journey(delivery), _why_unheard(delivery, model, causes)
            scope.report(UNHEARD_LINE, call.path, message, help, notes=notes, subject=cause)
    if not call.is_group and call.is_keyed_page:
        for pager, tone in (trip for trip in delivery.tripped if trip[0].name != call.meant_for):
            message, subject = f"{call} sends {tone}, which also alerts {pager}", pager.name
            help = "change the tone, or list this page under 'expect' if this is intended"
            if not scope_of(pager.name, devices).excuses(
                TRIPPED_PAGER, call.path, message, subject
            ):
                scope.report(TRIPPED_PAGER, call.path, message, help, subject=subject)


def _why_unheard(delivery: Delivery, model: AirModel, causes: dict[object, str]) -> str:
    """Name what a line sends, and where the call is lost. `causes` caches the names.

    Lines that differ only in the caller's own number get the same name, even if a base mishears
    that number. So a fleet gets one warning, and one entry in its template allows it.
    """
    call, radio = delivery.call, model.receivers.get(delivery.call.sender)

    number = radio.identity if isinstance(radio, SelcallRadio) else ""
    sent = [*map(str, call.transmissions), *call.withheld.values()]
    key = (*(text.replace(number, "N") if number else text for text in sent), call.listens_on)
    if key not in causes:
        reasons = [*sent, *delivery.steps, *delivery.unanswered.values()]
        causes[key] = cause_of(sent, reasons, number)
    return causes[key]
