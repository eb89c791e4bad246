"""How the line panel receives a call: on which channel, and whether the scan is in time."""

from dataclasses import replace

from promsmith.air.answers import Answer, Presumption, Unknown, all_of
from promsmith.air.conditions import Stage, using
from promsmith.air.station import Decoder, Outcome
from promsmith.families.mrs3000.air.channels import frequencies_of, presumed_patterns, tuning_of
from promsmith.families.mrs3000.air.connecting import Exchange
from promsmith.families.mrs3000.air.handshake import own_return
from promsmith.families.mrs3000.air.receiver import Accepted, Reception, ToneReceiver
from promsmith.families.mrs3000.air.scanning import channels_that_may_exist, heard_late, round_of
from promsmith.families.mrs3000.air.standby import (
    ALARM_TRANSMITTER_TELEGRAM,
    listened_for,
    unknown_settings,
)
from promsmith.families.mrs3000.air.transmitter import UnknownError
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason, about
from promsmith.sharing import shared
from promsmith.signals.tones import Tones
from promsmith.signals.transmission import Transmission
from promsmith.units import Frequency, ms


class Panel(Decoder):
    """The line panel as a receiver. An outcome says if it depends on an unknown row."""

    def __init__(self, name: str, base: Base, all_calls: bool, is_documented: Answer) -> None:
        self.name, self.base, self.all_calls = name, base, all_calls
        self._is_documented = is_documented
        self.receiver, self.exchange = ToneReceiver(base), Exchange(name, base, all_calls)
        self._round = round_of(base)
        self._unknown = listed(unknown_settings(base))
        is_presumed = any(telegram.presumed for telegram in listened_for(base))
        self._presumptions = frozenset([Presumption.TELEGRAMS] if is_presumed else [])

    def hear(self, transmission: Transmission) -> Outcome:
        return self._outcome(transmission.frequency, transmission.answer_on, transmission.tones)

    @shared
    def _outcome(
        self, sent_on: Frequency | None, caller_on: Frequency | None, tones: Tones
    ) -> Outcome:
        tuned = self._channels_for(sent_on)
        if isinstance(tuned, Outcome):
            return tuned
        sends = {number: frequencies_of(self.base, number, "tx") for number in tuned}
        answering = [n for n in tuned if caller_on in sends[n]]
        answering = answering or [n for n in tuned if not (sends[n] and caller_on)] or tuned
        first, *others = (self._outcome_on(number, tones) for number in answering)
        if any(_effect(other) != _effect(first) for other in others):
            which = listed(answering, "or", most=4)
            return self._unsure(
                Reason(
                    "channels-differ",
                    "channel {} may take the call, and these channels handle it differently",
                    which,
                )
            )
        if not (first.reached or first.relayed):
            return first
        answers_on = tuning_of(self.name, self.base, answering, "tx")
        if first.relayed and isinstance(answers_on, Unknown):
            first = replace(first, has_no_other_effect=answers_on)
        return replace(
            first,
            heard_on=tuning_of(self.name, self.base, answering, "rx"),
            answers_on=answers_on,
            presumptions=first.presumptions | presumed_patterns(self.base.channels[answering[0]]),
        )

    def _said(self, *steps: Reason) -> list[Reason]:
        return [about(self.name, step) for step in steps]

    def _named(self, answer: Answer) -> Answer:
        return Unknown(about(self.name, answer.why)) if isinstance(answer, Unknown) else answer

    def _unsure(self, why: Reason, steps: list[Reason] | None = None) -> Outcome:
        return Outcome(steps=steps or (), has_no_other_effect=self._named(Unknown(why)))

    @shared
    def _channels_for(self, sent_on: Frequency | None) -> list[int] | Outcome:
        """Return the channels that may hear a caller, or why there is none."""
        channels = channels_that_may_exist(self.base)
        receives = {number: frequencies_of(self.base, number, "rx") for number in channels}
        if any(sent_on in frequencies for frequencies in receives.values()):
            channels = {number: channel for number, channel in channels.items() if receives[number]}
        faults = {n: _why_deaf(channel, receives[n], sent_on) for n, channel in channels.items()}
        tuned = [number for number, fault in faults.items() if not fault]
        needed = {"exists", "tone_scanned"}
        if known := [number for number in tuned if needed <= channels[number].model_fields_set]:
            return known
        steps = self._said(
            *(
                Reason("deaf-channel", "channel {} {}", n, fault)
                for n, fault in faults.items()
                if fault
            )
        )
        if tuned:
            which = listed(tuned, "or", most=4)
            return self._unsure(
                Reason(
                    "unknown-scanned-channel",
                    "it is not known if channel {} exists and is scanned",
                    which,
                ),
                steps,
            )
        return Outcome(steps=steps or self._said(Reason("no-channel", "no channel exists")))

    def _outcome_on(self, channel: int, tones: Tones) -> Outcome:
        if self._unknown:
            return self._unsure(
                Reason(
                    "unknown-receiver-rows",
                    "the receiver depends on rows that are not known: {}",
                    self._unknown,
                )
            )
        reception = self.receiver.receive(tones)
        heard = reception.heard or Reason("no-known-tone", "no known tone")
        steps = self._said(
            Reason(
                "hears",
                "channel {} is set to {} and hears {}",
                channel,
                self.receiver.system.name,
                heard,
            )
        )
        try:
            is_in_time = self._is_in_time(tones, reception.accepted)
            if not reception.accepted:
                steps += self._said(*reception.misses)
                self._check_miss_is_certain(reception)
                return Outcome(steps=steps, has_no_other_effect=self._named(is_in_time))
            outcome = self.exchange.connect(reception.accepted, channel)
        except UnknownError as unknown:
            return self._unsure(unknown.why, steps)
        is_sure = all_of(outcome.is_sure, is_in_time, self._is_documented)
        # An operator starts BFS mode, and until it ends the base receives no tone call.
        modes = [f"{self.name} outside BFS mode"] if self.base.bfs else []
        stages = [Stage.HEARING] if self._round is None else [Stage.HEARING, Stage.SCANNING]
        if " " in reception.heard:
            stages.append(Stage.CHOOSING_A_SEQUENCE)
        return replace(
            outcome,
            uses=outcome.uses | using(*stages, ("channels", channel)),
            call_return=own_return(self.base),
            steps=steps + self._said(*outcome.steps),
            # A doubt names its receivers. A mobile's name does not include the base, so add it.
            is_sure=self._named(is_sure) if outcome.relayed else is_sure,
            has_no_other_effect=self._named(outcome.has_no_other_effect),
            is_relayed=self._named(outcome.is_relayed),
            presumptions=outcome.presumptions | self._presumptions,
            switched_on=[*outcome.switched_on, *modes],
        )

    def _is_in_time(self, tones: Tones, accepted: Accepted | None) -> Answer:
        """Tell whether the scan is in time. Raise `UnknownError` if it may decode another call."""
        if self._round is None:
            return True
        if isinstance(self._round, Unknown):
            return self._round
        late = self.receiver.receive(heard_late(tones, self._round.length)).accepted
        if late and not (accepted and late.is_same_call(accepted)):
            why = Reason(
                "late-scan",
                "{}, and if the scan reaches the tones late, the base accepts {}",
                self._round,
                late.address,
            )
            raise UnknownError(why)
        if late or not accepted:
            return True
        return Unknown(
            Reason(
                "slow-scan",
                "{}, so the base may miss a first tone of {}",
                self._round,
                ms(accepted.first_tone),
            )
        )

    def _check_miss_is_certain(self, reception: Reception) -> None:
        if not self.all_calls:
            raise UnknownError(
                Reason("unlisted-calls", "the base may contain calls that the site does not list")
            )
        defined = ALARM_TRANSMITTER_TELEGRAM in self.base.receive_telegrams
        if not defined and self.receiver.may_be_alarm_transmitter(reception):
            raise UnknownError(
                Reason(
                    "unknown-alarm-telegram",
                    "the tones of the alarm-transmitter telegram are not known",
                )
            )


def _effect(outcome: Outcome) -> tuple[object, ...]:
    return outcome.reached, outcome.relayed, outcome.is_relayed


def _why_deaf(
    channel: BaseChannel, receives: list[Frequency], sent_on: Frequency | None
) -> MaybeReason:
    if receives and sent_on and sent_on not in receives:
        return Reason("receives-on", "receives on {}", listed(receives, "or"))
    if channel.states("tone_scanned") and not channel.tone_scanned:
        return Reason("not-scanned", "is not tone scanned")
    return ""
