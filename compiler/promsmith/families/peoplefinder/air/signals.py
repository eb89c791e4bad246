"""What one PAGER record puts on the air, and how much of that is known."""

from promsmith.air.answers import Answer, Unknown
from promsmith.air.messages import fits
from promsmith.diagnostics import TOO_LONG, InputError
from promsmith.families.peoplefinder.settings.terminal import Function, Group, Pager
from promsmith.kit.paging.inventory import Format
from promsmith.reasons import Reason
from promsmith.signals import pocsag
from promsmith.signals.plans import plan_named
from promsmith.signals.tones import Tone, Tones
from promsmith.units import Duration, seconds

LONGEST_MESSAGE = 250
CONTENT: dict[Function | None, pocsag.Content] = {
    Function.ALPHA: "alpha",
    Function.NUMERIC: "numeric",
}
_DEFAULT_GROUP_TONE = seconds(8)
_TOP_BIT = 1 << 15
_OWN_PLAN = Reason(
    "own-plan", "the pager's tones are in the terminal's own plan, which is not documented"
)
_RAW = Reason("raw-record", "the pager's record has fields that the manual does not explain")
_HIGH = Reason(
    "top-bit",
    "the pager's CAPCODE has bit 31 set, and whether the terminal reads this bit is unknown",
)


def content_of(pager: Pager) -> pocsag.Content:
    is_pocsag = pager.format and pager.format.baud
    return CONTENT.get(pager.function, "tone") if is_pocsag else "tone"


def message_for(pager: Pager, message: str, group: Group | None = None) -> str:
    """Return what the pager is sent, or raise `InputError` for a message that it cannot show."""
    if len(message) > LONGEST_MESSAGE:
        fault = f"the message has {len(message)} characters, but the maximum is {LONGEST_MESSAGE}"
        raise InputError(TOO_LONG, fault, f"end the message before character {LONGEST_MESSAGE + 1}")
    message = message.replace("\t", "\r")  # the terminal's way to break a line
    if group:
        pocsag.check_message("alpha", message)
        # A group may mix pager types, and a member is paged even if it cannot show the text.
        return message if fits(content_of(pager), message) else ""
    pocsag.check_message(content_of(pager), message)
    return message


def tones_of(pager: Pager) -> Tones:
    return tuple(map(Tone, pager.tones, pager.durations or [_DEFAULT_GROUP_TONE]))


def lengths_in_plan(pager: Pager) -> tuple[Duration, ...]:
    """Return the tone lengths of the pager's plan, if it has a plan that gives them."""
    if not pager.plan:
        return ()
    plan = plan_named(pager.plan)
    return plan.durations if len(pager.tones) == 2 else tuple(filter(None, [plan.group_call]))


def own_code(pager: Pager) -> str:
    """Return the pager's code in the terminal's own plan, or an empty string."""
    if pager.format is Format.TWO_TONE and pager.capcode and not pager.tones:
        return str(pager.plan_bits << 16 | int(pager.capcode))
    return ""


def is_modelled(pager: Pager) -> bool:
    return bool(pager.tones or (pager.format and pager.format.baud and pager.capcode))


def upper_half(pager: Pager) -> tuple[str, int]:
    """Return the setting that fills bits 16 to 31 of CAPCODE, and its value."""
    if pager.format is Format.ONE_TONE and pager.durations:
        return "durations", pager.durations[0]
    if len(pager.tones) == 2:
        return "capcode" if pager.plan else "tones", pager.tones[1]
    return "plan_bits", pager.plan_bits


def sets_top_bit(pager: Pager) -> bool:
    return _TOP_BIT <= upper_half(pager)[1] < 2 * _TOP_BIT


def is_sent_as_modelled(pager: Pager) -> Answer:
    if own_code(pager):
        return Unknown(_OWN_PLAN)
    if pager.raw or not is_modelled(pager):
        return Unknown(_RAW)
    return Unknown(_HIGH) if sets_top_bit(pager) else True
