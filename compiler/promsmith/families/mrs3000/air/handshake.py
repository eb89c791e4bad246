"""The acknowledgements that the base expects from a mobile and sends to a mobile."""

from promsmith.air.conditions import Stage, Uses, using
from promsmith.air.station import CallReturn, Refusals
from promsmith.families.mrs3000.air.readiness import awaits_answer
from promsmith.families.mrs3000.air.receiver import ToneReceiver
from promsmith.families.mrs3000.air.transmitter import calling_telegram, system_of
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.telegram_tones import HEARD
from promsmith.families.mrs3000.settings.telegrams import (
    CALL_TYPE,
    DEFAULT,
    ReceiveTelegram,
    Sent,
    is_fully_known,
)
from promsmith.reasons import Reason
from promsmith.sharing import CacheKey, shared
from promsmith.signals.tones import Tones

_STATUS_TELEGRAM, _RECEIPT_TELEGRAM = 17, 20
_STATUS_TYPES = {0x09, CALL_TYPE.to_code("stat-ack")}
"""The manual's telegram 17 has 09 where its list of call types has 0B."""
_RECEIPT_TYPE = CALL_TYPE.to_code("rcptcall-ack")
_PRINTED = {
    _STATUS_TELEGRAM: ReceiveTelegram.from_values(
        call_types=["stat-ack"], tones="C1 C2 C3 C4 C5 PAUSE:E=1"
    )
}


def sending_uses(base: Base, number: int, is_group: bool) -> Uses:
    """Return what the base uses to send a call on a channel."""
    channel = base.channels[number]
    start = Sent.RELB if channel.five_tone_repeater else Sent.RELA
    telegrams = (
        ("transmit_telegrams", name) for name in (calling_telegram(channel, is_group), start)
    )
    awaiting = [Stage.AWAITING_AN_ANSWER] if awaits_answer(channel, is_group) else []
    return using(Stage.CALLING, ("channels", number), *telegrams, *awaiting)


def refusals(base: Base, number: int, called: str, is_group: bool) -> Refusals:
    """Return the call returns that the base would not accept as an acknowledgement."""
    channel = base.channels[number]
    if not awaits_answer(channel, is_group):
        return ()
    silent = Reason(
        "no-acknowledgement",
        "the base's channel {} needs an acknowledgement, but the radio sends none",
        number,
    )
    of_group = Reason(
        "unacknowledged-group",
        "the base's channel {} needs an acknowledgement, but no radio answers a group address",
        number,
    )
    found = [(CallReturn.NONE, silent), (CallReturn.OF_A_GROUP, of_group)]
    system, digits = system_of(base, calling_telegram(channel, is_group)), list(map(int, called))
    for kind in (CallReturn.FIVE_TONES, CallReturn.SIX_TONES):
        answer = system.tones([*digits, digits[-1]][: kind.value])
        if not base.states("last_disc_call"):
            why = Reason("unknown-setting", "{}{} is not known", "", "last_disc_call")
            found.append((kind, why))
        elif not _acknowledges(base, number, digits, answer):
            why = Reason(
                "unaccepted-return",
                "the radio answers with {} tones, which no handshake telegram of the base accepts",
                kind.value,
            )
            found.append((kind, why))
    wait = base.timers.wait_ack_time
    late = Reason("late-return", "the radio may take over {} to acknowledge (wait_ack_time)", wait)
    return (*found, (wait, late)) if wait else tuple(found)  # `can_await_answer` reports 0 s


def _acknowledges(base: Base, number: int, called: list[int], answer: Tones) -> bool:
    """Tell whether a handshake telegram accepts an answer.

    Alternative C takes the first half of TSTAT_2 alone, which is the called number. The manual does
    not print the telegram for RCPTCALL_ACK, so no answer is known to conflict with that one.
    """
    channel = base.channels[number]
    wanted = set() if channel.signal_system_a else set(_STATUS_TYPES)
    if channel.signal_system_a or channel.short_ack_accepted:
        wanted.add(_RECEIPT_TYPE)
        is_factory = _RECEIPT_TELEGRAM not in base.receive_telegrams
        if is_factory and base.last_disc_call < _RECEIPT_TELEGRAM:
            return True
    receiver = _receiver_of(CacheKey(base, id(base)))
    for place, telegram in (_PRINTED | base.receive_telegrams).items():
        is_known = place not in base.receive_telegrams or is_fully_known(telegram)
        if place > base.last_disc_call and is_known:
            types = [*map(CALL_TYPE.to_code, telegram.call_types), 0, 0, 0]
            accepts = receiver.accept_codes(HEARD.steps(telegram.tones or ""), answer, called)
            if any(types[accept] in wanted for accept in accepts):
                return True
    return False


@shared
def _receiver_of(base: CacheKey[Base]) -> ToneReceiver:
    return ToneReceiver(base.value)


def own_return(base: Base) -> CallReturn:
    """Return the base's answer to a five-tone call. The factory setting is one audible tone."""
    telegram = base.transmit_telegrams.get(Sent.RCPTCALL_ACK)
    if not (telegram and is_fully_known(telegram)):
        return CallReturn.NONE
    # A radio decodes only tones of its own system and of normal length, which follow some carrier.
    is_same_system = telegram.tone_system in (DEFAULT, base.tone_system)
    if not is_same_system or telegram.prolonged_tone or telegram.preamble == 0:
        return CallReturn.NONE
    tones = (telegram.tones or "").split()
    is_number = tones[:5] == ["B1", "B2", "B3", "B4", "B5"] and len(tones) <= 6
    return CallReturn(len(tones)) if is_number else CallReturn.NONE
