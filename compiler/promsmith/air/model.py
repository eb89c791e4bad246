"""Carries a call to everyone who listens."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from promsmith.air.answers import Answer, Presumption, Unknown, all_of, unknown_if
from promsmith.air.delivery import Delivery, Doubt, Hearing
from promsmith.air.pagers import Pagers
from promsmith.air.radios import Radios, why_unheard
from promsmith.air.station import (
    EVERYONE,
    Call,
    Decoder,
    PagerReceiver,
    Receiver,
    SelcallRadio,
    Station,
    UnknownRadio,
)
from promsmith.air.tuning import Need, Tuning, Unstated, contradictions, meets, needs_of
from promsmith.reasons import MaybeReason, Reason, about
from promsmith.signals.transmission import Transmission


@dataclass(frozen=True)
class _Leg:
    """One stretch of a call's way: from the caller, or on from a base."""

    sends_on: Tuning
    listens_on: Tuning
    so_far: Hearing
    """What the stretches before it leave open. Its names have sent the call, so it cannot loop."""

    def then(self, hearing: Hearing) -> Hearing:
        before = self.so_far
        return Hearing(
            hearing.names,
            all_of(before.rings, hearing.rings),
            all_of(before.answer_is_heard, hearing.answer_is_heard),
            before.needs + hearing.needs,
            before.why_unheard if before.answer_is_heard is False else hearing.why_unheard,
        )


class AirModel:
    def __init__(self, stations: dict[str, Station], tolerance: int) -> None:
        self.receivers: dict[str, Receiver] = {}
        self._decoders: dict[str, Decoder] = {}
        self._pagers, self._radios = Pagers(tolerance), Radios()
        for name, station in stations.items():
            if station.decoder:
                self._decoders[name] = station.decoder
            for receiver in station.receivers:
                self.receivers[receiver.name] = receiver
                if isinstance(receiver, PagerReceiver):
                    self._pagers.add(receiver)
                elif isinstance(receiver, SelcallRadio | UnknownRadio):
                    self._radios.add(receiver)
        self.selcall_listeners = len(self._decoders) + sum(
            isinstance(receiver, SelcallRadio) for receiver in self.receivers.values()
        )

    def deliver_all(self, calls: Iterable[Call]) -> tuple[list[Delivery], dict[Unstated, Reason]]:
        """Deliver a site's calls. Also return the unstated frequencies that they contradict."""
        deliveries = list(map(self.deliver, calls))
        needs: list[Need] = [
            need for it in deliveries for arrival in it.arrivals for need in arrival.needs
        ]
        if contradicted := contradictions(needs):
            for delivery in deliveries:
                delivery.withdraw(contradicted)
        return deliveries, contradicted

    def deliver(self, call: Call) -> Delivery:
        delivery = Delivery(call, presumptions=set(call.presumptions))
        for who, why in call.unverified.items():
            delivery.doubts.append(Doubt(who if who is EVERYONE else (who,), why))
        is_sent = all_of(unknown_if(call.unverified.get(EVERYONE, "")), call.is_sure)
        sure: list[Answer] = [turn.is_sure for turn in call.turns if turn.is_modelled]
        for index, transmission in enumerate(call.transmissions):
            so_far = Hearing((call.device,), all_of(is_sent, sure[index] if sure else True))
            self._carry(transmission, _Leg(call.sends_on, call.listens_on, so_far), delivery)
        for turn in call.turns:
            if isinstance(turn.is_sure, Unknown):
                delivery.add(
                    self._pagers.on_unknown_page(call.sends_on, turn.is_tones, turn.is_sure), 0
                )
        delivery.drop_idle_doubts()
        return delivery

    def _carry(self, transmission: Transmission, leg: _Leg, delivery: Delivery) -> None:
        index, sent_on = len(delivery.sent), transmission.frequency or leg.sends_on
        delivery.sent.append(transmission)
        tones, is_page = transmission.tones, delivery.call.is_page
        sounding = sum(bool(tone.pitch) for tone in tones)
        hearings: list[Hearing] = []
        if transmission.page:
            hearings += self._pagers.on_data(transmission.page, sent_on)
        if sounding:
            alerted, tripped = self._pagers.on_tones(tones, sent_on, is_page)
            hearings += alerted
            delivery.tripped += tripped
        if is_page:
            hearings.append(self._pagers.of_unknown_signal(sent_on, bool(sounding)))
        is_selective_call = sounding > 2
        if is_selective_call:
            hearings += self._radios.on_tones(tones, sent_on, leg.listens_on)
            hearings.append(self._radios.of_unknown_number(sent_on))
        for hearing in hearings:
            if hearing.names:
                delivery.add(leg.then(hearing), index)
        for name in self._decoders if is_selective_call else ():
            if name not in leg.so_far.names:
                self._decode(name, index, replace(leg, sends_on=sent_on), delivery)

    def _decode(self, name: str, index: int, leg: _Leg, delivery: Delivery) -> None:
        outcome = self._decoders[name].hear(delivery.sent[index])
        delivery.steps += outcome.steps
        if isinstance(outcome.has_no_other_effect, Unknown):
            delivery.doubts.append(Doubt(EVERYONE, outcome.has_no_other_effect.why))
        if not (outcome.reached or outcome.relayed):
            return
        answer_is_heard = meets(outcome.answers_on, leg.listens_on)
        why: MaybeReason = ""
        if answer_is_heard is False:
            why = why_unheard(outcome.answers_on, leg.listens_on)
            delivery.steps.append(about(name, why))
        needs = needs_of(leg.sends_on, [outcome.heard_on])
        needs += needs_of(leg.listens_on, [outcome.answers_on])
        rings = all_of(meets(leg.sends_on, outcome.heard_on), outcome.is_sure)
        hearing = leg.then(Hearing(tuple(outcome.reached), rings, answer_is_heard, needs, why))
        delivery.add(hearing, index)
        delivery.presumptions |= {Presumption.HANDSHAKES, *outcome.presumptions}
        delivery.remarks += outcome.remarks
        delivery.switched_on += outcome.switched_on
        if outcome.dialled and hearing.rings is True:
            delivery.dialled.append(outcome.dialled)
        so_far = replace(
            hearing,
            names=(*leg.so_far.names, name),
            rings=all_of(hearing.rings, outcome.is_relayed),
        )
        for relayed in outcome.relayed:
            if relayed not in delivery.sent:
                self._carry(relayed, _Leg(outcome.answers_on, outcome.heard_on, so_far), delivery)
