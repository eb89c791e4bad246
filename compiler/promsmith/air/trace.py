"""Says why a receiver did, or did not, alert."""

from collections.abc import Iterator

from promsmith.air.delivery import Delivery
from promsmith.air.pagers import needed
from promsmith.air.radios import is_in_time, sequences_in
from promsmith.air.station import (
    EVERYONE,
    PagerReceiver,
    PocsagPager,
    Receiver,
    SelcallRadio,
    TonePager,
)
from promsmith.air.tuning import Tuning, meets
from promsmith.prose import counted, listed
from promsmith.signals import selcall
from promsmith.signals.tones import in_words, within
from promsmith.signals.transmission import Transmission
from promsmith.units import Pitch, ms

_MOST_SHOWN = 6


def journey(delivery: Delivery) -> list[str]:
    own = delivery.call.transmissions
    lines = [f"sent: {transmission}" for transmission in own[:_MOST_SHOWN]]
    if len(own) > _MOST_SHOWN:
        lines.append(f"sent: {counted(len(own) - _MOST_SHOWN, 'more page')}")
    if EVERYONE in delivery.call.withheld:
        lines.append(f"nothing is sent: {delivery.call.withheld[EVERYONE]}")
    return lines + delivery.steps


def why_reached(receiver: Receiver, delivery: Delivery) -> str:
    if isinstance(receiver, PocsagPager):
        sent = {
            code
            for transmission in delivery.sent
            if transmission.page
            for code in transmission.page.capcodes()
        }
        shared = listed(capcode for capcode in receiver.capcodes if capcode in sent)
        return f"unexpected: {receiver} also listens on capcode {shared}"
    if isinstance(receiver, TonePager):
        return f"unexpected: {receiver} also alerts; its own page is {in_words(receiver.tones)}"
    if isinstance(receiver, SelcallRadio):
        return (
            f"unexpected: {receiver} also answers this call; its own number is {receiver.identity}"
        )
    return f"unexpected: the call goes to {receiver}"


def why_missed(receiver: Receiver, delivery: Delivery) -> str:
    reason: str | None = delivery.call.withheld.get(receiver.name)
    if receiver.name in delivery.unanswered:
        reason = f"it rings, but {delivery.unanswered[receiver.name]}"
    if reason is None and not delivery.sent:
        reason = "nothing is sent to this receiver"
    return f"lost: {receiver}: {reason or _mismatch(receiver, delivery)}"


def _is_on(sent: Transmission, frequencies: list[Tuning]) -> bool:
    return any(meets(sent.frequency, frequency) is not False for frequency in frequencies)


def _mismatch(receiver: Receiver, delivery: Delivery) -> str:
    frequencies: list[Tuning] = [None]
    if isinstance(receiver, PagerReceiver):
        frequencies = [receiver.frequency]
    elif isinstance(receiver, SelcallRadio):
        frequencies = list(dict.fromkeys(channel.rx for channel in receiver.channels))
    on_air = (*delivery.sent, *delivery.repeated)
    if not any(_is_on(sent, frequencies) for sent in on_air):
        used = dict.fromkeys(sent.frequency for sent in on_air)
        why = ", and no base passes the call on" if delivery.steps else ""
        if not why and any(sent.answer_on and sent.answer_on in frequencies for sent in on_air):
            why = "; if a repeater links these frequencies, add it as a device of 'type: repeater'"
        return (
            f"it listens on {listed(frequencies) or 'no channel'}, not on {listed(used, 'or')}"
            + why
        )
    if isinstance(receiver, PocsagPager):
        capcodes = listed(receiver.capcodes, "or")
        return f"no POCSAG {receiver.baud} page to its capcode {capcodes} is sent"
    if isinstance(receiver, TonePager):
        return _tone_mismatch(receiver)
    if isinstance(receiver, SelcallRadio):
        return _radio_mismatch(receiver, delivery)
    return "the call is not passed to this receiver"


def _tone_mismatch(pager: TonePager) -> str:
    if len(pager.tones) > len({tone.pitch for tone in pager.tones}):
        return "its two tones are the same, so they are sent as one tone"
    wanted = (f"{Pitch(tone.pitch)} for {ms(needed(tone))} or more" for tone in pager.tones)
    return f"it is assumed to need {', then '.join(wanted)}, which is not sent"


def _radio_mismatch(radio: SelcallRadio, delivery: Delivery) -> str:
    on_air = (*delivery.sent, *delivery.repeated)
    on_channel = (sent for sent in on_air if _is_on(sent, [rx for rx, *_ in radio.channels]))
    sequences = [sequence for sent in on_channel for sequence in sequences_in(sent.tones)]
    for sequence in sequences:
        if tuple(tone.pitch for tone in sequence) in radio.sequences and not is_in_time(
            radio, sequence
        ):
            return f"the tones last longer than the {ms(radio.longest_tone)} that it accepts"
    system = radio.systems[0]
    symbols = ([system.symbol(tone.pitch) for tone in sequence] for sequence in sequences)
    heard = (
        listed(selcall.text_of(selcall.without_repeats(digits)) for digits in symbols)
        or "no five tones"
    )
    return f"its number is {system.name} {radio.identity}, but it decodes {heard}"


def differing_fields(
    pager: PagerReceiver, sent: Transmission, tolerance: int
) -> Iterator[tuple[str, object, object]]:
    """Return each field in which a page does not fit the pager: key, sent value, needed value."""
    if not _is_on(sent, [pager.frequency]):
        yield "frequency", sent.frequency, pager.frequency
    tones = [tone for tone in sent.tones if tone.pitch]
    sent_as = f"POCSAG {sent.page.baud}" if sent.page else counted(len(tones), "tone")
    if isinstance(pager, PocsagPager):
        if not sent.page or sent.page.baud != pager.baud:
            yield "format", sent_as, f"POCSAG {pager.baud}"
        if sent.page and set(pager.capcodes).isdisjoint(sent.page.capcodes()):
            yield "capcode", listed(sent.page.capcodes()), listed(pager.capcodes, "or")
    elif isinstance(pager, TonePager):
        same_count = [page for page in pager.pages if len(page) == len(tones)]
        in_tune = [
            page
            for page in same_count
            if all(within(a.pitch, b.pitch, tolerance) for a, b in zip(tones, page, strict=True))
        ]
        if not same_count:
            yield "format", sent_as, counted(len(pager.tones), "tone")
        elif not in_tune:
            theirs, own = (
                listed(Pitch(tone.pitch) for tone in side) for side in (tones, same_count[0])
            )
            yield "tones", theirs, own
        elif any(a.length < needed(b) for a, b in zip(tones, in_tune[0], strict=True)):
            theirs, own = (listed(ms(tone.length) for tone in side) for side in (tones, in_tune[0]))
            yield "durations", theirs, own
