"""Judges calls on the devices in service, and records when each call was confirmed."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from promsmith.air.delivery import Delivery, Names
from promsmith.air.directory import keyed_among
from promsmith.air.model import AirModel
from promsmith.air.station import Call, CallKey
from promsmith.diagnostics import InputError
from promsmith.kit.family import AnyDevice
from promsmith.review.diff.mixes import may_relay
from promsmith.service.comparison import Comparison
from promsmith.service.record import ConfirmedCall
from promsmith.signals.transmission import Transmission
from promsmith.site.checks.judging import Verdict, judge_again
from promsmith.site.checks.verification import cover, model_of
from promsmith.site.pipeline import Site


@dataclass(frozen=True)
class CallToday:
    """An expected call, on the devices that are in service."""

    written: Verdict
    """The call's verdict on the site as it is written."""
    today: Verdict | None
    """None if no device in service can make the call."""
    level: str
    """`low` or `high` for an alarm, and empty for any other call."""
    is_unknown: bool
    """Whether the call's path has a device whose contents the record does not give."""
    confirmed: ConfirmedCall | None
    changed: list[str]
    """The devices on the call's path that have changed since the call was confirmed."""


class _Air:
    """The air model on some mix of old and new devices."""

    def __init__(self, devices: Mapping[str, AnyDevice], site: Site) -> None:
        self._devices, self._tolerance = devices, site.coverage.tolerance
        coverage = cover(devices, self._tolerance, keyed_among(site.coverage.deliveries))
        self.model, self.deliveries = coverage.model, coverage.deliveries
        self._without: dict[str, AirModel] = {}
        self.possible_relays = [name for name, device in devices.items() if may_relay(device)]

    def relays(self, call: Call, among: Sequence[str]) -> Iterator[str]:
        """Return the devices in `among` whose removal would change who the call reaches."""
        audiences = self.model.deliver(call).audiences if among else []
        for name in (name for name in among if name != call.device):
            if name not in self._without:
                others = {other: device for other, device in self._devices.items() if other != name}
                self._without[name] = model_of(others, self._tolerance)
            if self._without[name].deliver(call).audiences != audiences:
                yield name


def _ends(delivery: Delivery) -> dict[str, None]:
    """Return the device that sends a call, and those that it reaches or may reach."""
    names = (delivery.call.sender, *delivery.reached, *delivery.unverified)
    return {name.partition("/")[0]: None for name in names if isinstance(name, str)}


def expected_calls(comparison: Comparison) -> list[CallToday]:
    site, air = comparison.site, _Air(comparison.on_air, comparison.site)
    verdicts, unknown = site.coverage.verdicts, _UnknownDevices(comparison.unknown, air)
    found = []
    for written, today in zip(verdicts, _judged(verdicts, air.deliveries, air.model), strict=True):
        call, delivery = written.delivery.call, today.delivery if today else None
        level = str(written.expectation.level or "low") if call.texts else ""
        confirmed = comparison.record.confirmed.get(_at_level(call, level).full_key)
        changed = _changed_since(confirmed, call, level, delivery, comparison) if confirmed else []
        is_unknown = delivery is not None and unknown.are_on_path(delivery)
        found.append(CallToday(written, today, level, is_unknown, confirmed, changed))
    return found


class _UnknownDevices:
    def __init__(self, names: Sequence[str], air: _Air) -> None:
        self._names, self._air = set(names), air
        self._relays = [name for name in air.possible_relays if name in self._names]
        self._audiences: dict[int, bool] = {}
        """Keyed by `id()`, since all the group calls of a fleet share one long list."""

    def are_on_path(self, delivery: Delivery) -> bool:
        if not self._names:
            return False
        return (
            delivery.call.device in self._names
            or any(map(self._are_among, delivery.audiences))
            or any(self._air.relays(delivery.call, self._relays))
        )

    def _are_among(self, audience: Names) -> bool:
        if id(audience) not in self._audiences:
            devices = (name.partition("/")[0] for name in audience)
            self._audiences[id(audience)] = not self._names.isdisjoint(devices)
        return self._audiences[id(audience)]


def _changed_since(
    confirmed: ConfirmedCall, call: Call, level: str, today: Delivery | None, comparison: Comparison
) -> list[str]:
    then = confirmed.revisions
    path = then | (_ends(today) if today else {})
    changed = [name for name in path if then.get(name) != comparison.revision_of(name)]
    if not changed and not (today and _sends_the_same(today.call, call, level)):
        return [call.device]  # what was confirmed is not the call that is expected now
    return changed


def _judged(
    verdicts: Sequence[Verdict], deliveries: Sequence[Delivery], model: AirModel
) -> list[Verdict | None]:
    """Judge the expected calls. A call that is expected by name may have another number today."""
    by_name = {
        (sent.call.sender, sent.call.kind, sent.call.name.lower()): sent for sent in deliveries
    }
    moved: dict[int, Delivery] = {}
    for place, verdict in enumerate(verdicts):
        call = verdict.delivery.call
        asked: CallKey = (call.sender, call.kind, call.name.lower())
        is_named = str(getattr(verdict.expectation, call.kind, "")).lower() == call.name.lower()
        if is_named and (today := by_name.get(asked)) and today.call.key != call.key:
            moved[place] = replace(today, call=replace(today.call, key=call.key))
    judged = judge_again(verdicts, deliveries, model.receivers)
    again = judge_again([verdicts[place] for place in moved], moved.values(), model.receivers)
    for place, verdict_today in zip(moved, again, strict=True):
        judged[place] = verdict_today
    return judged


def _at_level(call: Call, level: str) -> Call:
    """Return one level of an alarm as a call of its own, since each is confirmed separately."""
    if not (call.texts and call.with_message):
        return call
    sent = call.transmissions
    with suppress(InputError):  # a rule has already reported the error
        sent = call.with_message(call.texts[level])
    return replace(call, key=f"{call.key} {level}", transmissions=sent)


def _sends_the_same(one: Call, other: Call, level: str) -> bool:
    first, second = (_signals(_at_level(call, level).transmissions) for call in (one, other))
    return first == second


def _signals(sent: Sequence[Transmission]) -> list[object]:
    """Return what to compare. A transmission's description leaves out the text of a page."""
    return [(str(transmission), transmission.page) for transmission in sent]


def levels_sending(call: Call, sent: Sequence[Transmission]) -> list[str]:
    """Return the alarm levels that send these signals. Other calls have one unnamed level."""
    if not call.texts:
        return [""]
    return [
        level
        for level in call.texts
        if _signals(_at_level(call, level).transmissions) == _signals(sent)
    ]


def record_confirmation(site: Site, call: Call, levels: Sequence[str]) -> bool:
    """Record that a call of the site was heard today at these levels, or raise `InputError`.

    Return whether the record agrees that its sender makes this call.
    """
    comparison, sender = Comparison(site), call.device
    air = _Air(comparison.on_air, site)
    recorded = {sent.call.full_key: sent.call for sent in air.deliveries}.get(call.full_key)
    agrees = all(recorded and _sends_the_same(recorded, call, level) for level in levels)
    if not agrees:
        air = _Air(comparison.on_air | {sender: site.devices[sender]}, site)
    heard = recorded if recorded and agrees else call
    path = (*_ends(air.model.deliver(heard)), *air.relays(heard, air.possible_relays))
    revisions = {name: comparison.revision_of(name) for name in sorted({*path})}
    if not agrees:  # the sender already matches the site, and will soon be recorded
        revisions[sender] = comparison.entry_for(sender, comparison.wanted[sender]).revision
    confirmed = ConfirmedCall(date.today().isoformat(), revisions)
    for level in levels:
        comparison.record.write_confirmed(_at_level(call, level), confirmed)
    return agrees
