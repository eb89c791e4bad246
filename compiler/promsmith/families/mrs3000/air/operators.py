"""The base on the air: its receivers, and the calls that its operators send."""

from collections.abc import Iterator

from promsmith.air.answers import Answer, Presumption, Unknown, all_of
from promsmith.air.conditions import Stage, using
from promsmith.air.directory import KEYED
from promsmith.air.station import EVERYONE, Call, Channel, Receiver, Station
from promsmith.diagnostics import dotted
from promsmith.families.mrs3000.air import handshake, readiness
from promsmith.families.mrs3000.air.channels import presumed_patterns, tuning_of
from promsmith.families.mrs3000.air.keyed import differs_if_keyed, keyed_target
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
    desks = [_Desk(name, base, number, all_calls, is_documented) for number in units]
    calls = [call for desk in desks for call in desk.stored_calls()]
    channels = [
        Channel(str(n), channel.tx, channel.rx)
        for n, channel in base.channels.items()
        if channel.exists
    ]
    keypads = {desk.sender: desk.keyed_call for desk in desks}
    return Station(calls, receivers, Panel(name, base, all_calls, is_documented), channels, keypads)


class _Desk:
    """The calls that the operator of one control unit can make."""

    def __init__(
        self, name: str, base: Base, number: int, all_calls: bool, is_documented: Answer
    ) -> None:
        self.base, self.unit = base, base.control_units[number]
        self.sender, self.path = f"{name}/{unit_name(number)}", ("control_units", number)
        has_keys = number != 0 or readiness.unit_0_is_desk(base, all_calls)
        self.is_ready = all_of(has_keys, readiness.has_time(base, "max_conv_time", "max_tx_time"))
        self.is_documented = is_documented

    def stored_calls(self) -> Iterator[Call]:
        stored = [("short_number", key, short) for key, short in self.unit.short_numbers.items()]
        stored += [
            ("group_number", key, ShortNumber.from_values(address=address, route=None))
            for key, address in self.unit.group_numbers.items()
        ]
        for kind, key, target in stored:
            if target.address and target.address != OFF:
                call = Call(self.sender, kind, str(key), "", (*self.path, f"{kind}s", key), ())
                call.is_group = kind == "group_number"
                yield self._sent(call, target)

    def keyed_call(self, digits: str) -> Call:
        setting = ("fill_addresses", len(digits)) if digits[1:] else ("short_numbers", int(digits))
        call = Call(self.sender, KEYED, digits, "", (*self.path, *setting), ())
        try:
            target = keyed_target(self.unit, digits, self.base.keeps(self.unit))
        except UnknownError as unknown:
            call.unverified = {EVERYONE: unknown.why}
            return call
        if isinstance(target, Reason):
            call.withheld = {EVERYONE: target}
            return call
        self._sent(call, target)
        if self.path[-1] == 0 and (use := readiness.telephone_use(self.base)):
            wording = "unit 0 is the telephone connection for {}, so its keys do not work"
            call.is_sure = all_of(call.is_sure, Unknown(Reason("dead-keys", wording, use)))
        return call

    def _sent(self, call: Call, target: ShortNumber) -> Call:
        call.name = target.address or ""
        call.uses = using(Stage.TALKING_AT_A_DESK, self.path, call.path)
        try:
            require(target, f"{dotted(call.path[-2:])}.", "route")
            route = target.route if isinstance(target.route, int) else self.unit.default_route
            _send(call, self.base, self.unit, route)
        except UnknownError as unknown:
            call.unverified = {EVERYONE: unknown.why}
        if differs_if_keyed(self.unit, call.name):
            call.presumptions |= {Presumption.FILL_ADDRESS}
        call.is_sure = all_of(self.is_ready, call.is_sure, self.is_documented)
        return call


def _send(call: Call, base: Base, unit: ControlUnit, route_number: int | str | None) -> None:
    if not isinstance(route_number, int):
        number, repeater = _auto_selected(base), 0
        if route_number is None:
            why = Reason(
                "unwritten-route",
                "the build does not write the unit's default_route, which this call needs",
            )
            call.unverified = {EVERYONE: why}
    elif route := base.routes.get(route_number):
        if isinstance(route.channel, str) or _is_off(base, route.channel):
            call.withheld = {
                EVERYONE: Reason("dead-route", "route {} leads to no channel", route_number)
            }
            return
        number, repeater = route.channel, route.repeater_start
        call.uses |= using(("routes", route_number))
    else:
        raise UnknownError(Reason("unknown-route", "route {} is not known", route_number))
    if number not in base.channels:
        raise UnknownError(Reason("unknown-channel", "channel {} is not known", number))
    sent = transmit(base, number, call.name, call.is_group, unit.address or "", repeater)
    call.transmissions = [sent]
    call.uses |= handshake.sending_uses(base, number, call.is_group)
    call.refusals = handshake.refusals(base, number, call.name, call.is_group)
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
    channels = {number: channel for number, channel in base.channels.items() if channel.exists}
    numbers = [number for number, channel in channels.items() if channel.auto_select]
    if len(numbers) > 1:
        raise UnknownError(
            Reason(
                "several-auto-channels",
                "the call has no route, so the base may pick channel {}",
                listed(numbers, "or"),
            )
        )
    if not numbers or base.keeps():
        raise UnknownError(
            Reason("no-auto-channel", "the site does not say which channel the call is sent on")
        )
    for number, channel in channels.items():
        require(channel, f"channels.{number}.", "auto_select")
    return numbers[0]
