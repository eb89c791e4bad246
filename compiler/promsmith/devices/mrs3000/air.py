"""What a base sends for its operators, and what it does with a call that it hears."""

from __future__ import annotations

from collections.abc import Iterator

from promsmith.devices import station as air
from promsmith.devices.mrs3000.calls import TELEPHONE_KINDS, Call, Destination, Kind
from promsmith.devices.mrs3000.codecs import OFF
from promsmith.devices.mrs3000.control_unit import UNITS, ControlUnit
from promsmith.devices.mrs3000.memory import unit_name
from promsmith.devices.mrs3000.receiver import ALARM_TRANSMITTER_TELEGRAM, ToneReceiver
from promsmith.devices.mrs3000.settings import Base, Channel
from promsmith.devices.mrs3000.transmitter import telegram_for, transmit
from promsmith.devices.station import Outcome
from promsmith.signals.transmission import Transmission

_UNKNOWN_DIGIT = (
    "its telegram needs a digit that the site does not give, such as the unit's address"
)


def station(name: str, base: Base) -> air.Station:
    units = base.control_units
    receivers = [
        air.Receiver(
            f"{name}/{unit_name(n)}", units[n].name if n in units else "", ("control_units", n)
        )
        for n in (UNITS if base.keeps() else units)
    ]
    receivers += [air.Receiver(f"{name}/{line}", "", ("calls",)) for line in ("telephone", "lac")]
    calls = [call for number, unit in units.items() for call in _calls(name, base, number, unit)]
    channels = [air.Channel(str(n), it.tx, it.rx) for n, it in base.channels.items() if it.exists]
    return air.Station(calls, receivers, _Panel(name, base), channels)


def _calls(name: str, base: Base, number: int, unit: ControlUnit) -> Iterator[air.Call]:
    sender, path = f"{name}/{unit_name(number)}", ("control_units", number)
    dialled: list[tuple[str, int, str, int | str | None]] = [
        ("short_number", key, short.address, short.route)
        for key, short in unit.short_numbers.items()
        if short.address and short.address != OFF
    ]
    dialled += [("group_number", key, address, None) for key, address in unit.group_numbers.items()]
    for kind, key, address, route in dialled:
        call = air.Call(sender, kind, str(key), address, (*path, f"{kind}s", key), ())
        call.is_group = kind == "group_number"
        _send(call, base, unit, route if isinstance(route, int) else unit.default_route)
        yield call


def _send(call: air.Call, base: Base, unit: ControlUnit, route_number: object) -> None:
    channel, repeater = None, 0
    if not isinstance(route_number, int):
        channel = next((it for it in base.channels.values() if it.exists and it.auto_select), None)
    elif route := base.routes.get(route_number):
        channel = base.channels.get(route.channel) if isinstance(route.channel, int) else None
        repeater = route.repeater_start
        if route.channel == OFF or (channel and not channel.exists):
            call.withheld = {"": f"route {route_number} leads to no channel"}
            return
    if channel is None:
        call.unverified = {"": "the site does not say which channel it goes out on"}
        return
    telegram = telegram_for(channel, call.is_group)
    if sent := transmit(base, channel, telegram, call.name, unit.address or "", repeater):
        call.transmissions = [sent]
    else:
        call.unverified = {"": _UNKNOWN_DIGIT}


class _Panel(air.Decoder):
    def __init__(self, name: str, base: Base) -> None:
        self.name, self.base = name, base
        self.receiver = ToneReceiver(base)
        self.channels = {number: it for number, it in base.channels.items() if it.exists}

    def hear(self, transmission: Transmission) -> Outcome:
        faults = {n: self._why_deaf(n, it, transmission) for n, it in self.channels.items()}
        tuned = [number for number, fault in faults.items() if not fault]
        if not tuned:
            unknown = self.base.keeps() and not any(it.rx for it in self.channels.values())
            if unknown:
                return Outcome(unverified=f"the channels of {self.name} are left as it has them")
            return Outcome(steps=self._said(*faults.values() or ["no channel exists"]))
        number = min(tuned, key=lambda n: self.channels[n].rx is None)
        reception = self.receiver.receive(transmission.tones)
        heard = reception.heard or "no tone that it knows"
        steps = self._said(f"channel {number} hears, in {self.receiver.system.name}, {heard}")
        if reception.accepted is None:
            unverified = self._why_unsure(reception.heard)
            return Outcome((), steps + self._said(*reception.misses), (), unverified)
        _, _, telegram, address, calls = reception.accepted
        if len({call.target for call in calls}) != 1:
            both = " and ".join(call.address for call in calls)
            why = f"{both} overlap, and it may take either" if calls else "it names no call"
            return Outcome((), steps, (), f"{self.name} accepts telegram {telegram}: {why}")
        call = calls[0]
        steps += self._said(f"telegram {telegram} accepts {address} as {call.kind}: {call.target}")
        return self._connect(call, address, number, steps)

    def _said(self, *steps: str) -> list[str]:
        return [f"{self.name}: {step}" for step in steps]

    def _why_deaf(self, number: int, channel: Channel, transmission: Transmission) -> str:
        if not transmission.is_on(channel.rx):
            return f"channel {number} receives on {channel.rx}"
        if not channel.tone_scanned and channel.states("tone_scanned"):
            return f"channel {number} is not tone scanned"
        if channel.tx and transmission.answer_on not in (channel.tx, None):
            listening = f"the caller listens on {transmission.answer_on}"
            return f"channel {number} answers on {channel.tx}, and {listening}"
        return ""

    def _why_unsure(self, heard: str) -> str:
        if not any(it.number == ALARM_TRANSMITTER_TELEGRAM for it in self.receiver.telegrams):
            for word in heard.split():
                if any(c.kind is Kind.ALARM_TRANSMITTER for c in self.receiver.calls_for(word[:5])):
                    return f"the tones of {self.name}'s alarm-transmitter telegram are unknown"
        return (
            f"{self.name} may hold calls that the site does not list" if self.base.keeps() else ""
        )

    def _connect(self, call: Call, address: str, number: int, steps: list[str]) -> Outcome:
        if call.kind in TELEPHONE_KINDS:
            line = "lac" if call.kind is Kind.LAC_ALARM else "telephone"
            return Outcome([f"{self.name}/{line}"], steps)
        listed = self.base.control_units
        units = {to.unit for to in call.to if to.unit in listed or self.base.keeps()} - {None}
        if Destination.ALL_CUS in call.to:
            units |= set(listed)
        reached = [f"{self.name}/{unit_name(unit)}" for unit in UNITS if unit in units]
        mobiles = next((to for to in call.to if to.startswith("mobile")), None)
        if mobiles is None:
            return Outcome(reached, steps)
        channel = self.channels[number]
        if not channel.repeater_traffic:
            return Outcome(reached, steps + self._said(f"channel {number} has no repeater_traffic"))
        telegram = telegram_for(channel, mobiles is Destination.MOBILE_GROUP)
        if sent := transmit(self.base, channel, telegram, address):
            return Outcome(reached, steps + self._said(f"retransmits {sent}"), [sent])
        return Outcome(reached, steps, (), f"{self.name} retransmits it, but {_UNKNOWN_DIGIT}")
