"""The base on the air: who it has that can be reached, and what its operators send."""

from collections.abc import Iterator

from promsmith.air.answers import Answer, Unknown, all_of
from promsmith.air.station import EVERYONE, Call, Channel, Receiver, Station
from promsmith.families.mrs3000.air import readiness
from promsmith.families.mrs3000.air.channels import presumed_patterns, tuning_of
from promsmith.families.mrs3000.air.panel import Panel
from promsmith.families.mrs3000.air.transmitter import (
    UnknownError,
    presumed_telegrams,
    require,
    transmit,
)
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.control_unit import (
    UNITS,
    ControlUnit,
    ShortNumber,
    unit_name,
)
from promsmith.prose import listed
from promsmith.reasons import Reason


def station(name: str, base: Base, all_calls: bool, is_documented: Answer) -> Station:
    """Put a decoded base on the air. `all_calls` is whether its calls are the whole of area 4."""
    units = base.control_units
    receivers = [
        Receiver(
            f"{name}/{unit_name(n)}", units[n].name if n in units else "", ("control_units", n)
        )
        for n in (UNITS if base.keeps() else units)
    ]
    receivers += [Receiver(f"{name}/{line}", "", ("calls",)) for line in ("telephone", "lac")]
    calls = [call for number in units for call in _calls(name, base, number, all_calls)]
    for call in calls:
        call.is_sure = all_of(call.is_sure, is_documented)
    channels = [Channel(str(n), it.tx, it.rx) for n, it in base.channels.items() if it.exists]
    return Station(calls, receivers, Panel(name, base, all_calls, is_documented), channels)


def _calls(name: str, base: Base, number: int, all_calls: bool) -> Iterator[Call]:
    unit, sender = base.control_units[number], f"{name}/{unit_name(number)}"
    has_keys = number != 0 or readiness.unit_0_is_desk(base, all_calls)
    can_talk = readiness.has_time(base, "max_conv_time", "max_tx_time")
    dialled = [("short_number", key, short) for key, short in unit.short_numbers.items()]
    dialled += [
        ("group_number", key, ShortNumber.from_values(address=address, route=None))
        for key, address in unit.group_numbers.items()
    ]
    for kind, key, target in dialled:
        if target.address and target.address != OFF:
            path = ("control_units", number, f"{kind}s", key)
            call = Call(sender, kind, str(key), target.address, path, ())
            call.is_group = kind == "group_number"
            try:
                require(target, f"{kind}s.{key}.", "route")
                route = target.route if isinstance(target.route, int) else unit.default_route
                _send(call, base, unit, route)
            except UnknownError as unknown:
                call.unverified = {EVERYONE: unknown.why}
            call.is_sure = all_of(has_keys, can_talk, call.is_sure)
            yield call


def _send(call: Call, base: Base, unit: ControlUnit, route_number: int | str | None) -> None:
    if not isinstance(route_number, int):
        number, repeater = _auto_selected(base), 0
    elif route := base.routes.get(route_number):
        if isinstance(route.channel, str) or _is_off(base, route.channel):
            call.withheld = {
                EVERYONE: Reason("dead-route", "route {} leads to no channel", route_number)
            }
            return
        number, repeater = route.channel, route.repeater_start
    else:
        raise UnknownError(Reason("unknown-route", "route {} is not known", route_number))
    if number not in base.channels:
        raise UnknownError(Reason("unknown-channel", "channel {} is not known", number))
    sent = transmit(base, number, call.name, call.is_group, unit.address or "", repeater)
    call.transmissions = [sent]
    sends_on = tuning_of(call.device, base, [number], "tx")
    if isinstance(sends_on, Unknown):
        call.unverified = {EVERYONE: sends_on.why}
    else:
        call.sends_on = sends_on
    call.is_sure = readiness.can_await_answer(base, base.channels[number], call.is_group)
    call.listens_on = tuning_of(call.device, base, [number], "rx")
    call.presumptions = presumed_telegrams(base) | presumed_patterns(base.channels[number])


def _is_off(base: Base, number: int) -> bool:
    return number in base.channels and not base.channels[number].exists


def _auto_selected(base: Base) -> int:
    numbers = [n for n, channel in base.channels.items() if channel.exists and channel.auto_select]
    if len(numbers) > 1:
        raise UnknownError(
            Reason(
                "several-auto-channels",
                "it has no route, so the base may pick channel {}",
                listed(numbers, "or"),
            )
        )
    if not numbers or base.keeps():
        raise UnknownError(
            Reason("no-auto-channel", "the site does not say which channel it goes out on")
        )
    return numbers[0]
