"""What a call needs besides the right tones: time, the repeater, and unit 0 in the right mode."""

from collections.abc import Iterator

from promsmith.air.answers import Answer, Unknown, all_of, unknown_if
from promsmith.families.mrs3000.settings.base import Base, BaseChannel
from promsmith.families.mrs3000.settings.calls import TELEPHONE_KINDS, Destination
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.control_unit import Model
from promsmith.reasons import MaybeReason, Reason

TIME_FOR = {
    "inc_call_wait_time": "a call to ring",
    "max_conv_time": "a conversation",
    "max_tx_time": "an operator to talk",
    "max_repeat_time": "mobiles to talk through the repeater",
    "wait_ack_time": "a mobile to acknowledge",
    "max_dial_tone_wait_time": "a dial tone",
    "dtmf_on_time": "a DTMF digit",
    "dtmf_off_time": "the pause between DTMF digits",
    "pulse_oc_time": "the break of a dial pulse",
    "pulse_sc_time": "the make of a dial pulse",
    "pulse_pause_time": "the pause between pulsed digits",
    "lac_1_time": "the alarm centre to ring",
    "lac_2_time": "the alarm centre to answer",
    "lac_3_time": "the alarm centre to acknowledge",
}


def why_no_time(base: Base, timer: str) -> MaybeReason:
    if getattr(base.timers, timer) != 0:
        return ""
    return Reason(f"zero-{timer}", f"{timer} is 0 s, which leaves no time for {TIME_FOR[timer]}")


def has_time(base: Base, *timers: str) -> Answer:
    """Tell whether these timers let a call proceed. The manual does not say what 0 does."""
    known = base.timers.states
    return all_of(
        *(
            unknown_if(why_no_time(base, timer))
            if known(timer)
            else Unknown(Reason("unknown-timer", "timers.{} is not known", timer))
            for timer in timers
        )
    )


def awaits_answer(channel: BaseChannel, is_group: bool) -> bool:
    """Tell whether the base may need a mobile's acknowledgement."""
    is_waived = channel.states("ack_required") and not channel.ack_required
    return not (is_group or (channel.signal_system_a and is_waived))


def can_await_answer(base: Base, channel: BaseChannel, is_group: bool) -> Answer:
    """Tell whether the base has time for a mobile's acknowledgement, if it needs one."""
    return has_time(base, "wait_ack_time") if awaits_answer(channel, is_group) else True


def repeats(base: Base) -> Answer:
    is_on = repeater_is_on(base)
    return has_time(base, "max_repeat_time") if is_on is True else is_on


def repeater_is_on(base: Base) -> Answer:
    """Tell whether the repeater is on when the base starts, as it does after each programming."""
    if not base.states("repeater_at_start"):
        return Unknown(Reason("unknown-repeater-start", "repeater_at_start is not known"))
    if not base.repeater_at_start:
        return Unknown(
            Reason("repeater-off", "the repeater is off until an operator switches it on")
        )
    return True


def why_simplex_repeats_nothing(number: int, channel: BaseChannel) -> MaybeReason:
    if channel.duplex or not channel.states("duplex"):
        return ""
    return Reason(
        "simplex",
        "channel {} is simplex, so the base cannot pass speech from mobile to mobile",
        number,
    )


def carries_speech(number: int, channel: BaseChannel) -> Answer:
    """Tell whether mobiles hear each other. By the manual, a simplex channel passes no speech."""
    if not channel.states("duplex"):
        return Unknown(Reason("unknown-duplex", "channels.{}.duplex is not known", number))
    return unknown_if(why_simplex_repeats_nothing(number, channel))


def telephone_use(base: Base) -> MaybeReason:
    """Name something that needs unit 0 in automatic telephone connection, if anything does."""
    for call in base.calls:
        if call.kind in TELEPHONE_KINDS:
            return Reason("listed-call", "the {} call {}", call.kind, call.address)
    return (
        ""
        if base.telephone.automatic_call.address == OFF
        else Reason("automatic-call", "the automatic call")
    )


def desk_uses(base: Base) -> Iterator[str]:
    """Name what needs an operator at unit 0."""
    for call in base.calls:
        if Destination.CU0 in call.to or Destination.ALL_CUS in call.to:
            yield Reason("listed-call", "the {} call {}", call.kind, call.address)
    if unit := base.control_units.get(0):
        shorts = unit.short_numbers.items()
        yield from (
            Reason("short-number", "short number {}", key)
            for key, short in shorts
            if short.address not in (None, OFF)
        )
        yield from (Reason("group-number", "group number {}", key) for key in unit.group_numbers)


def unit_0_role_conflict(base: Base) -> MaybeReason:
    telephone, desk = telephone_use(base), next(desk_uses(base), "")
    if not (telephone and desk and 0 in base.control_units):
        return ""
    return Reason(
        "desk-and-telephone",
        "unit 0 is a desk for {} and the telephone connection for {}, but cannot be both at the "
        "same time",
        desk,
        telephone,
    )


def unit_0_is_desk(base: Base, all_calls: bool) -> Answer:
    if not all_calls:
        return Unknown(
            Reason(
                "unlisted-telephone-call",
                "a call that the site does not list may need unit 0 for the telephone",
            )
        )
    return unknown_if(unit_0_role_conflict(base))


def unit_0_is_telephone(base: Base) -> Answer:
    unit = base.control_units.get(0)
    if unit is None or unit.model is Model.CU200:
        return Unknown(
            Reason(
                "no-cu210",
                "the base is not known to have a CU210 as unit 0, for the telephone line",
            )
        )
    return unknown_if(unit_0_role_conflict(base))
