"""Suggests the radio setting that would resolve a doubt about a call."""

from promsmith.air.conditions import Advice
from promsmith.air.station import Question
from promsmith.diagnostics import KeyPath, dotted
from promsmith.families.alcatel420.encoding import firmware
from promsmith.families.alcatel420.encoding.boards import usual_offset
from promsmith.families.alcatel420.settings.radio import Head, Radio
from promsmith.reasons import Reason
from promsmith.source.scalars import spell

_GROUP_TONE_BIT = ("raw", "0x469.6")
_AS_DOCUMENTED = "give that part of the PROM a value that the manual explains"
_GENERAL_ADVICE = {
    "undocumented-code": _AS_DOCUMENTED,
    "odd-bytes": _AS_DOCUMENTED,
    "unknown-options": "give those bytes the values of a PROM that is known to work",
    "unknown-number": "give the radio an 'id', a 'head' and a 'tone_system'",
    "no-own-number": "give the radio an 'id'",
    "no-number": "give the line a 'call'",
    "empty-relay": "list the relay under 'relays'",
    "unknown-standard": "remove the line's 'standard_code'",
    "out-of-band": "correct the channel's frequency, or the radio's 'band'",
    "unknown-cell": "put the scanned lines in one cell, or remove their 'cell'",
    "scanning": "give the caller the same 'diva' settings as the radio that it calls",
}


def advise(radio: Radio, question: Question) -> Advice | None:
    advise_for_role = _as_caller if question.is_caller else _as_called
    if advice := advise_for_role(radio, question) or _as_either(radio, question.why):
        return advice
    return (
        Advice(_GENERAL_ADVICE[question.why.kind]) if question.why.kind in _GENERAL_ADVICE else None
    )


def _setting(path: KeyPath, value: object, condition: str = "") -> Advice:
    text = f"set {dotted(path)} to {spell(value)}{condition}"
    return Advice(text, ((path, spell(value)),))


def _as_caller(radio: Radio, question: Question) -> Advice | None:
    why = question.why
    match why.kind:
        case "no-call-return" | "other-call-return":
            return _setting(("options", "decode_call_return"), False)
        case "long-return-tones":
            return _setting(("options", "decode_call_return"), False, ", or allow longer tones")
        case "own-number-too":
            return _setting(("options", "send_id_both_ways"), False)
        case "unknown-tone-length":
            return _setting(("timers", "tone_length_code"), 0)
        case "unknown-rally-tone":
            return _setting(("diva", "rally_tone"), 9, ", or to the network's rally tone")
        case "scanning" if isinstance(lead_in := why.facts[0], Reason):
            length, what, _ = lead_in.facts
            if isinstance(what, Reason) and what.kind == "carrier":
                return _setting(("timers", "carrier_before_call"), length)
        case "no-own-channel" if 0 in radio.lines:
            path = (*question.call.path, "channel")
            return _setting(path, radio.lines[0].channel, ", or to the line's real channel")
    return None


def _as_called(radio: Radio, question: Question) -> Advice | None:
    why = question.why
    match why.kind:
        case "no-acknowledgement":
            base = ", or give that channel 'signal_system_a: yes' and 'ack_required: no'"
            return _setting(("options", "send_call_return"), True, base)
        case "no-call-return" | "other-call-return":
            settings = {"send_call_return": True, "six_tone_return": why.facts[0] == "6"}
            paste = tuple((("options", name), spell(on)) for name, on in settings.items())
            return Advice(f"make the called radio return {why.facts[0]} tones", paste)
        case "unknown-return-length":
            return _setting(("timers", "tone_length_code"), 0)
        case "unaccepted-return" if radio.options.six_tone_return:
            return _setting(("options", "six_tone_return"), False)
        case "group-by-firmware" | "group-by-manual":
            return _group_call(radio, why, question.is_wanted)
        case "other-line":
            channel = radio.lines[int(why.facts[0])].channel
            meant = " if the radio should listen there; line 0 then calls on that channel too"
            return _setting(("lines", 0, "channel"), channel, meant)
        case "unscanned-line" | "unknown-scan-lines":
            return _setting(("diva", "scanned_lines"), radio.line_count)
        case "short-call-wait":
            return _setting(("diva", "call_wait"), why.facts[0])
        case "unknown-stop-tone":
            return _setting(("diva", "rally_tone"), 9, ", or to the network's rally tone")
    return None


def _group_call(radio: Radio, why: Reason, is_wanted: bool) -> Advice:
    """Suggest how to make the manual and the firmware both give the result that is expected."""
    if why.kind == "group-by-firmware" and is_wanted:
        places = "[4, 5]" if radio.head is Head.MINI10 else "[2, 3, 4, 5]"
        text = "list the places of the group tone under group_call.places"
        return Advice(text, ((("group_call", "places"), places),))
    if is_wanted:
        return Advice("switch on the firmware's group tones at 469H.6", ((_GROUP_TONE_BIT, "1"),))
    if why.kind == "group-by-manual":
        return Advice("remove that place from group_call.places")
    if radio.group_call.places:
        return Advice("give the radio a group_call.tone that this call does not send")
    return Advice("switch off the firmware's group tones at 469H.6", ((_GROUP_TONE_BIT, "0"),))


def _as_either(radio: Radio, why: Reason) -> Advice | None:
    """Advise on a doubt that may be about either radio, if the doubt applies to this radio."""
    match why.kind:
        case "deaf" if radio.band and radio.rx_offset != usual_offset(radio.band):
            otherwise = ", or allow unusual-offset if the board really has this offset"
            return _setting(("rx_offset",), usual_offset(radio.band), otherwise)
        case "unstated-prescaler" if radio.prescaler == "20":
            return _setting(("prescaler",), 40, ", or to 20: check the board, or import its PROM")
        case "shortened-scan" if radio.diva.shortened:
            return _setting(("diva", "shortened"), False)
        case "lost-field" if firmware.lost_fields(radio):
            return _setting(firmware.COPIES_LINES, True)
        case "cut-field":
            for field in firmware.cut_fields(radio):
                if dotted(field.path) == why.facts[0]:
                    return _setting(("modifiable", field.length_key), len(str(field.value)))
    return None
