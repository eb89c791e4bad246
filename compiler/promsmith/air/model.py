"""Carries a call to everyone who listens."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from promsmith.air.answers import Answer, Presumption, Unknown, all_of, unknown_if
from promsmith.air.conditions import Conditions, Hindrance, Inference, Uses
from promsmith.air.delivery import Delivery, Doubt, Hearing
from promsmith.air.pagers import Pagers
from promsmith.air.radios import Radios, why_unheard
from promsmith.air.repeaters import is_started, repeated
from promsmith.air.station import (
    EVERYONE,
    Call,
    Decoder,
    PagerReceiver,
    Receiver,
    Refusals,
    Repeater,
    SelcallRadio,
    Station,
    UnknownRadio,
)
from promsmith.air.tuning import Need, Tuning, Unstated, contradictions, meets, needs_of
from promsmith.reasons import MaybeReason, Reason, about
from promsmith.signals.transmission import Transmission
from promsmith.units import Frequency


@dataclass(frozen=True)
class _Leg:
    """One part of a call's path: from the caller, or onward from a base or repeater."""

    sends_on: Tuning
    listens_on: Tuning
    so_far: Hearing
    """The result of the earlier legs. Its names have already sent the call, which prevents
    loops."""
    refusals: Refusals = ()

    def then(self, hearing: Hearing) -> Hearing:
        before = self.so_far
        return Hearing(
            hearing.names,
            all_of(before.rings, hearing.rings),
            all_of(before.answer_is_heard, hearing.answer_is_heard),
            before.needs + hearing.needs,
            before.why_unheard if before.answer_is_heard is False else hearing.why_unheard,
            before.hindrances + hearing.hindrances,
            hearing.uses,
        )


class AirModel:
    def __init__(
        self,
        stations: dict[str, Station],
        tolerance: int,
        allowed_errors: Mapping[str, Sequence[Hindrance]] | None = None,
        inferences_of: Callable[[str], Iterable[Inference]] = lambda device: (),
    ) -> None:
        hindrances = {
            name: [*station.hindrances] for name, station in stations.items() if station.hindrances
        }
        for name, errors in (allowed_errors or {}).items():
            hindrances.setdefault(name, []).extend(errors)
        self.conditions, self._tolerance = Conditions(hindrances, inferences_of), tolerance
        self._repeaters: list[tuple[str, Repeater]] = []
        self._fixed_receivers: list[Tuning] = []
        """What the bases and repeaters listen on."""
        self.receivers: dict[str, Receiver] = {}
        self._decoders: dict[str, Decoder] = {}
        self._pagers, self._radios = Pagers(tolerance, self.conditions), Radios(self.conditions)
        for name, station in stations.items():
            if station.decoder:
                self._decoders[name] = station.decoder
                self._fixed_receivers += (channel.rx for channel in station.channels)
            for repeater in station.repeaters:
                self._repeaters.append((name, repeater))
                self._fixed_receivers.append(repeater.rx)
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
        """Deliver a site's calls. Also return the omitted frequencies that they contradict."""
        deliveries = list(map(self.deliver, calls))
        needs: list[Need] = [
            need
            for delivery in deliveries
            for arrival in delivery.arrivals
            for need in arrival.needs
        ]
        if contradicted := contradictions(needs):
            for delivery in deliveries:
                delivery.withdraw(contradicted)
        return deliveries, contradicted

    def deliver(self, call: Call) -> Delivery:
        delivery = Delivery(call, presumptions=set(call.presumptions), conditions=self.conditions)
        hindrances = delivery.hindrances = self.conditions.doubts(call.device, call.uses)
        for who, why in call.unverified.items():
            delivery.doubts.append(Doubt(who if who is EVERYONE else (who,), why))
        is_sent = all_of(unknown_if(call.unverified.get(EVERYONE, "")), call.is_sure)
        sure: list[Answer] = [turn.is_sure for turn in call.turns if turn.is_modelled]
        for index, transmission in enumerate(call.transmissions):
            goes_out = all_of(is_sent, sure[index] if sure else True)
            so_far = Hearing((call.device,), goes_out, hindrances=hindrances)
            leg = _Leg(call.sends_on, call.listens_on, so_far, call.refusals)
            self._send(transmission, leg, delivery)
            if call.opens_relay:
                self._try_undescribed_repeater(transmission, leg, delivery)
        for turn in call.turns:
            if isinstance(turn.is_sure, Unknown):
                delivery.add(
                    self._pagers.on_unknown_page(call.sends_on, turn.is_tones, turn.is_sure), 0
                )
        if delivery.transmitters:
            self._doubt_clashes(delivery)
        if delivery.unanswered and self._repeaters:
            self._try_other_ways_back(delivery)
        for why in hindrances if call.is_page else ():
            delivery.join_doubts(why)
        if call.may_send_instead:
            why, other = call.may_send_instead
            reading = replace(call, transmissions=[other], may_send_instead=None)
            delivery.compare(self.deliver(reading), why)
        delivery.drop_needless_doubts()
        return delivery

    def _send(self, transmission: Transmission, leg: _Leg, delivery: Delivery) -> None:
        delivery.sent.append(transmission)
        self._carry(transmission, len(delivery.sent) - 1, leg, delivery)

    def _carry(self, transmission: Transmission, index: int, leg: _Leg, delivery: Delivery) -> None:
        sent_on = transmission.frequency or leg.sends_on
        tones, is_page = transmission.tones, delivery.call.is_page
        sounding = sum(bool(tone.pitch) for tone in tones)
        hearings: list[Hearing] = []
        if transmission.page:
            hearings += self._pagers.on_data(transmission.page, sent_on)
        if sounding:
            alerted, tripped = self._pagers.on_tones(tones, sent_on, is_page)
            hearings += alerted
            delivery.tripped += tripped
            if is_page and self._pagers.depends_on_tolerance(tones):
                delivery.tolerance = str(self._tolerance)
        if is_page:
            hearings.append(self._pagers.of_unknown_signal(sent_on, bool(sounding)))
        is_selective_call = sounding > 2
        if is_selective_call:
            hearings += self._radios.on_tones(tones, sent_on, leg.listens_on, leg.refusals)
            hearings.append(self._radios.of_unknown_number(sent_on))
        for hearing in hearings:
            if hearing.names:
                delivery.add(leg.then(hearing), index)
        for name in self._decoders if is_selective_call else ():
            if name not in leg.so_far.names:
                self._decode(name, transmission, index, replace(leg, sends_on=sent_on), delivery)
        for name, repeater in self._repeaters:
            if name not in leg.so_far.names and meets(sent_on, repeater.rx) is not False:
                onward = replace(leg, sends_on=sent_on)
                self._repeat(name, repeater, transmission, index, onward, delivery)

    def _repeat(
        self,
        name: str,
        repeater: Repeater,
        heard: Transmission,
        index: int,
        leg: _Leg,
        delivery: Delivery,
    ) -> None:
        copy = repeated(repeater, heard)
        if copy is None:
            delivery.steps.append(
                about(name, Reason("stays-closed", "its opening tones are not sent"))
            )
            return
        delivery.transmitters.append((name, repeater.tx))
        if copy in delivery.repeated:  # repeaters that hear each other
            return
        delivery.repeated.append(copy)
        delivery.heard_by.append(name)
        is_on = all_of(
            meets(leg.sends_on, repeater.rx), repeater.is_on, is_started(repeater, heard)
        )
        if isinstance(is_on, Unknown):
            is_on = Unknown(about(name, is_on.why))
        answer_is_heard = meets(repeater.tx, leg.listens_on)
        hearing = Hearing(
            (*leg.so_far.names, name),
            is_on,
            answer_is_heard,
            needs_of(leg.sends_on, [repeater.rx]) + needs_of(leg.listens_on, [repeater.tx]),
            why_unheard(repeater.tx, leg.listens_on) if answer_is_heard is False else "",
            self._doubts_at(name, repeater.uses),
        )
        known = len(delivery.arrivals)
        onward = _Leg(repeater.tx, repeater.rx, leg.then(hearing), leg.refusals)
        delivery.steps.append(about(name, Reason("repeats", "repeats the call on {}", repeater.tx)))
        self._carry(copy, index, onward, delivery)
        if delivery.arrivals[known:] or delivery.doubts:
            delivery.passed.append((name, repeater.uses))
            delivery.presumptions |= repeater.presumptions

    def _doubt_clashes(self, delivery: Delivery) -> None:
        """Add a doubt if two devices transmit on the same frequency at the same time."""
        caller, senders = delivery.call.device, dict[Frequency, str]()
        for name, tx in delivery.transmitters:
            if not isinstance(tx, Frequency):
                continue
            # A base waits for the end of the caller's tones, but a repeater does not.
            is_repeater = any(name == repeater for repeater, _ in self._repeaters)
            is_over_caller = is_repeater and tx == delivery.sent[0].frequency
            first = caller if is_over_caller else senders.setdefault(tx, name)
            if first == name:
                continue
            why = Reason("two-transmitters", "{} and {} both transmit on {}", first, name, tx)
            delivery.hindrances += (why,)
            arrivals, delivery.arrivals = delivery.arrivals, []
            for arrival in arrivals:
                if isinstance(self.receivers[arrival.names[0]], SelcallRadio | PagerReceiver):
                    delivery.doubts.append(Doubt(arrival.names, why))
                else:  # a desk still rings
                    delivery.arrivals.append(arrival)
            return

    def _try_other_ways_back(self, delivery: Delivery) -> None:
        """Turn a failure into a doubt if the answer can reach the caller by another path."""
        ways_back = {delivery.call.listens_on}
        for _ in self._repeaters:  # each round adds one more repeater to the path
            ways_back |= {other.rx for _, other in self._repeaters if other.tx in ways_back}
        heard_on = {sent.frequency for sent in (*delivery.sent, *delivery.repeated)}

        def answers_on(receiver: Receiver) -> Iterable[Tuning]:
            if isinstance(receiver, SelcallRadio):
                return (channel.tx for channel in receiver.channels if channel.rx in heard_on)
            return (tx for name, tx in delivery.transmitters if name == receiver.device)

        ways_back = {way for way in ways_back if isinstance(way, Frequency)}
        names = tuple(
            name
            for name in delivery.unanswered
            if not ways_back.isdisjoint(answers_on(self.receivers[name]))
        )
        if names:
            why = Reason(
                "other-way-back", "the answer does not return by the same path as the call"
            )
            delivery.doubts.append(Doubt(names, why))

    def _try_undescribed_repeater(self, sent: Transmission, leg: _Leg, delivery: Delivery) -> None:
        """Add a doubt for receivers that a relay call would reach through an omitted repeater."""
        rx, tx = sent.frequency, sent.answer_on
        if not (rx and tx) or rx == tx:
            return
        if any(meets(rx, other) is not False for other in self._fixed_receivers):
            return
        why = Reason(
            "undescribed-repeater",
            "the call opens relay {}, and the site describes no repeater from {} to {}",
            delivery.call.opens_relay,
            rx,
            tx,
        )
        trial = Delivery(delivery.call)
        onward = _Leg(tx, rx, leg.so_far, leg.refusals)
        self._carry(replace(sent, frequency=tx, answer_on=rx), 0, onward, trial)
        delivery.doubts += (Doubt(names, why) for names in trial.audiences)
        delivery.doubts += (Doubt(doubt.who, why) for doubt in trial.doubts)
        delivery.doubts += trial.doubts

    def _doubts_at(self, device: str, uses: Uses) -> tuple[Reason, ...]:
        return tuple(about(device, why) for why in self.conditions.doubts(device, uses))

    def _decode(
        self, name: str, heard: Transmission, index: int, leg: _Leg, delivery: Delivery
    ) -> None:
        outcome = self._decoders[name].hear(heard)
        delivery.heard_by.append(name)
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
        # A doubt is shown with its receivers' names. For a mobile, add the base's name too.
        doubts_of = self._doubts_at if outcome.relayed else self.conditions.doubts
        doubts = doubts_of(name, outcome.uses)
        hearing = Hearing(tuple(outcome.reached), rings, answer_is_heard, needs, why, doubts)
        hearing = leg.then(hearing)
        refused = tuple(why for sent, why in leg.refusals if sent is outcome.call_return)
        delivery.add(replace(hearing, hindrances=hearing.hindrances + refused), index)
        delivery.passed.append((name, outcome.uses))
        # An omitted frequency is presumed to be the one on which the caller listens.
        is_omitted = isinstance(outcome.answers_on, Unstated)
        delivery.transmitters.append((name, leg.listens_on if is_omitted else outcome.answers_on))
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
                refusals = leg.refusals + outcome.refusals
                onward = _Leg(outcome.answers_on, outcome.heard_on, so_far, refusals)
                self._send(relayed, onward, delivery)
