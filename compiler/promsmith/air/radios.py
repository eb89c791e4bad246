"""Which radios answer a transmission, and whether the caller hears them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from promsmith.air.answers import Unknown, all_of, any_of
from promsmith.air.conditions import Conditions, Stage, using
from promsmith.air.delivery import Hearing
from promsmith.air.station import CallReturn, Refusals, SelcallRadio, Standby, UnknownRadio
from promsmith.air.tuning import Tuning, meets, needs_of
from promsmith.prose import listed
from promsmith.reasons import MaybeReason, Reason
from promsmith.signals.selcall import LAST_TONE_EXTRA
from promsmith.signals.tones import Tone, Tones
from promsmith.units import Duration, ms

_OWN_NUMBER = using(Stage.HEARING, Stage.HEARING_OWN_NUMBER)
_GROUP = using(Stage.HEARING, Stage.HEARING_A_GROUP)


class Radios:
    """Every radio of a site, indexed by the sequences that it answers."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._by_sequence: dict[tuple[int, ...], list[SelcallRadio]] = defaultdict(list)
        self._any_scans = False
        self._unknown: list[UnknownRadio] = []
        # The radios of a fleet make the same calls.
        self._on_sequence = cache(self._hearings)
        self.of_unknown_number = cache(self._unknown_on)

    def add(self, radio: SelcallRadio | UnknownRadio) -> None:
        if isinstance(radio, UnknownRadio):
            self._unknown.append(radio)
        else:
            self._any_scans |= any(channel.lead_in for channel in radio.channels)
            for sequence in radio.sequences:
                self._by_sequence[sequence].append(radio)

    def on_tones(
        self, tones: Tones, sent_on: Tuning, caller_on: Tuning, refusals: Refusals
    ) -> Iterator[Hearing]:
        for start, run in _placed_runs(tones):
            before = tones[:start] if self._any_scans else ()
            yield from self._on_sequence(before, run[:6], sent_on, caller_on, refusals)

    def _unknown_on(self, sent_on: Tuning) -> Hearing:
        names = (
            radio.name
            for radio in self._unknown
            if any(meets(sent_on, frequency) is not False for frequency in radio.frequencies)
        )
        return Hearing(
            tuple(names),
            Unknown(Reason("unknown-number", "it is unknown which calls this radio answers")),
        )

    def _hearings(
        self, before: Tones, run: Tones, sent_on: Tuning, caller_on: Tuning, refusals: Refusals
    ) -> list[Hearing]:
        sequence, more = run[:5], using(Stage.HEARING_MORE_TONES) if run[5:] else using()
        pitches = tuple(tone.pitch for tone in sequence)
        by_effect: dict[Hearing, list[str]] = defaultdict(list)
        for radio in self._by_sequence.get(pitches, ()):
            if is_in_time(radio, sequence):
                effect = _effect(radio, before, pitches, sent_on, caller_on)
                if effect.rings is False:
                    continue
                doubts = (
                    *_long_first_tone(radio, sequence[0]),
                    *self._conditions.doubts(radio.name, radio.uses | effect.uses),
                )
                if refusals:
                    doubts += tuple(_refused(radio, effect.uses is _GROUP, refusals))
                if doubts or more:
                    effect = replace(effect, hindrances=doubts, uses=effect.uses | more)
                by_effect[effect].append(radio.name)
        return [replace(effect, names=tuple(names)) for effect, names in by_effect.items()]


def _effect(
    radio: SelcallRadio, before: Tones, pitches: tuple[int, ...], sent_on: Tuning, caller_on: Tuning
) -> Hearing:
    hears = {
        channel: all_of(
            meets(sent_on, channel.rx),
            channel.listens,
            not channel.lead_in or channel.lead_in.is_in(before),
        )
        for channel in radio.channels
    }
    tuned = [channel for channel, answer in hears.items() if answer is not False]
    rings = all_of(radio.sequences[pitches], any_of(hears.values()))
    own = (system.pitches(map(int, radio.identity)) for system in radio.systems)
    if pitches not in own:  # nobody answers a group call
        return Hearing(
            (), rings, needs=needs_of(sent_on, (channel.rx for channel in tuned)), uses=_GROUP
        )
    answered = {channel: all_of(hears[channel], meets(channel.tx, caller_on)) for channel in tuned}
    both_ways = [channel for channel, answer in answered.items() if answer is True]
    needs = needs_of(sent_on, (channel.rx for channel in both_ways))
    needs += needs_of(caller_on, (channel.tx for channel in both_ways))
    why: MaybeReason = "" if both_ways else why_unheard(_transmit_frequencies(tuned), caller_on)
    return Hearing((), rings, any_of(answered.values()), needs, why, uses=_OWN_NUMBER)


def _refused(radio: SelcallRadio, is_group: bool, refusals: Refusals) -> Iterator[Reason]:
    """Say why a caller that waits for this radio's call return may not get it."""
    answer = CallReturn.OF_A_GROUP if is_group else radio.call_return
    yield from (why for refused, why in refusals if refused is answer)
    if answer in (CallReturn.FIVE_TONES, CallReturn.SIX_TONES):
        yield from radio.return_doubts
        limits = ((limit, why) for limit, why in refusals if isinstance(limit, Duration))
        yield from (why for limit, why in limits if radio.return_time > limit)


def _long_first_tone(radio: SelcallRadio, first: Tone) -> Iterator[Reason]:
    """Doubt a long first tone. The manual sets a limit, but no real radio has confirmed it."""
    if first.length > radio.longest_tone:
        yield Reason(
            "long-first-tone",
            "the first tone probably lasts {}, and the radio's PROM allows {}",
            ms(first.length),
            ms(radio.longest_tone),
        )


def _transmit_frequencies(channels: Sequence[Standby]) -> Reason:
    """List the channels' transmit frequencies, each as a fact of its own."""
    return Reason("", listed(["{}"] * len(channels), "or"), *(channel.tx for channel in channels))


def why_unheard(answers_on: object, caller_on: Tuning) -> Reason:
    return Reason(
        "answer-elsewhere", "it answers on {}, and the caller listens on {}", answers_on, caller_on
    )


def sequences_in(tones: Tones) -> Iterator[Tones]:
    """Return the first five tones after each pause."""
    return (run[:5] for _, run in _placed_runs(tones))


def _placed_runs(tones: Tones) -> Iterator[tuple[int, Tones]]:
    start = 0
    for sounds, grouped in groupby(tones, key=lambda tone: bool(tone.pitch)):
        run = tuple(grouped)
        if sounds and len(run) >= 5:
            yield start, run
        start += len(run)


def is_in_time(radio: SelcallRadio, sequence: Sequence[Tone]) -> bool:
    *middle, last = sequence[1:]
    longest = radio.longest_tone
    return last.length <= longest + LAST_TONE_EXTRA and all(
        tone.length <= longest for tone in middle
    )
