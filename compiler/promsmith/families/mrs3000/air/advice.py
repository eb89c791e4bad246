"""Advises which setting of a base to change when a call is not verified."""

from promsmith.air.conditions import Advice
from promsmith.air.station import Question
from promsmith.diagnostics import KeyPath, dotted
from promsmith.families.mrs3000.air.channels import frequencies_of
from promsmith.families.mrs3000.air.receiver import ToneReceiver
from promsmith.families.mrs3000.air.scanning import (
    Round,
    channels_that_may_exist,
    heard_late,
    round_of,
)
from promsmith.families.mrs3000.air.transmitter import FACTORY_TELEGRAMS
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.timers import SHORTEST_SCAN_STOP
from promsmith.source.scalars import spell
from promsmith.source.sections import declaration_at
from promsmith.units import Duration

_FROM_A_DUMP = "give a dump of the unit as 'base', or set the rows that are not known"
_SCAN_TIME = ("timers", "scan_tone_time")
_IN_WORDS = {
    "unlisted-call": _FROM_A_DUMP,
    "unlisted-calls": _FROM_A_DUMP,
    "unlisted-telephone-call": _FROM_A_DUMP,
    "unknown-receiver-rows": _FROM_A_DUMP,
    "unknown-scanned-channel": _FROM_A_DUMP,
    "unknown-short-number": _FROM_A_DUMP,
    "unlisted-units": "list the base's control units, or remove 'unlisted: keep' if it has none",
    "all-units": "list the units one by one under the call's 'to'",
    "unknown-unit": "list the unit under 'control_units'",
    "unknown-route": "list the route under 'routes'",
    "unknown-channel": "list the channel under 'channels'",
    "dead-keys": "make this call from another unit",
    "last-number": "give the digits of the call that you mean, instead of 0",
    "unknown-fill-address": "set the unit's 'fill_addresses' for that many digits",
    "unfit-fill-address": "write one x in the fill address for each digit that is keyed",
    "no-cu210": "list a CU210 as unit 0 under 'control_units'",
    "no-lac-number": "set telephone.lac_numbers",
    "unknown-telephone-number": "set telephone.lac_numbers",
    "desk-and-telephone": "move the calls and numbers of unit 0 to another unit",
    "shared-pattern": "give each channel the pattern that selects it in the radio",
    "channels-differ": "set each channel's 'rx' and 'tx'",
    "overlapping-calls": "list addresses under 'calls' that do not overlap",
    "undescribed-entry": "replace the entry in 'raw_calls' with one under 'calls'",
    "kind-not-repeated": "give the call 'kind: normal'",
    "address-length": "define receiver telegrams with as many address tones as the call table has",
    "unknown-alarm-telegram": "define receive_telegrams.9 to match the telegram in the unit",
    "unknown-call-type": "give the receiver telegram a call type that starts such a call",
    "unknown-relb": "define transmit_telegrams.relb",
    "partial-telegram": "define the whole telegram under 'transmit_telegrams'",
    "unknown-digit": "give the unit an 'address', or remove that digit from the telegram",
    "no-such-tone": "remove that tone from the telegram",
    "unaccepted-return": "check receive_telegrams.17, 'tone_lengths' and 'last_disc_call'",
    "unacknowledged-group": "send the call as a group number, or as a call to 'mobile-group'",
    "unfinished-number": "end the telephone number with a digit, or use 'kind: free-dialling'",
    "odd-rows": "give those rows a value that the manual explains",
    "same-pulses": "use each count from 1 to 10 once in telephone.pulse_table",
    "slow-repeater": "scan fewer channels, or give the caller more carrier before its tones",
}
_SWITCHED_ON: dict[str, KeyPath] = {
    "repeater-off": ("repeater_at_start",),
    "unknown-repeater-start": ("repeater_at_start",),
    "no-pulses": ("control_units", 0, "dtmf_out"),
    "unknown-dtmf-out": ("control_units", 0, "dtmf_out"),
}


def advise(base: Base, question: Question) -> Advice | None:
    kind, facts = question.why.kind, question.why.facts
    if kind in _SWITCHED_ON:
        return Advice(f"switch on {dotted(_SWITCHED_ON[kind])}", ((_SWITCHED_ON[kind], "yes"),))
    match kind:
        case "long-first-tone":
            return _short_first_tone(base, question)
        case "slow-scan" | "late-scan":
            return _one_channel(base, question)
        case "not-harmless" if facts[0] == dotted(_SCAN_TIME):
            return _longer_scan_stop(base, question)
        case "unwritten-route" | "no-auto-channel" | "several-auto-channels" if question.is_caller:
            return _default_route(base, question)
        case "unknown-fill-address" if facts[0] == "5":
            return Advice("let the operator key all five digits", ((question.call.path, "xxxxx"),))
        case "simplex" | "unknown-duplex":
            channel = base.channels.get(int(facts[0]))
            if channel and channel.rx and channel.rx == channel.tx:
                return Advice("give the channel two different frequencies, and make it duplex")
            text = f"make channel {facts[0]} duplex, if the radio sends while it receives"
            return Advice(text, ((("channels", int(facts[0]), "duplex"), "yes"),))
        case "short-dial-tone-wait":
            wait = Duration(base.timers.dial_tone_min_time // 1000 * 1000 + 3000)
            text = "make max_dial_tone_wait_time longer than dial_tone_min_time"
            return Advice(text, ((("timers", "max_dial_tone_wait_time"), str(wait)),))
    if path := _unknown_setting(question):
        return _set_to_default(path)
    return Advice(_IN_WORDS[kind]) if kind in _IN_WORDS else None


def _unknown_setting(question: Question) -> KeyPath:
    """Return the unknown or too short setting that a reason names, if there is one."""
    kind, facts = question.why.kind, question.why.facts
    match kind:
        case "unknown-timer" | "unknown-scan-time":
            return ("timers", facts[0])
        case "late-return":
            return ("timers", "wait_ack_time")
        case "unknown-dial-tone-time":
            return ("timers", "dial_tone_min_time")
        case "unknown-pulse-table":
            return ("telephone", "pulse_table")
        case "unknown-setting":
            path = tuple(int(key) if key.isdigit() else key for key in "".join(facts).split("."))
            is_of_unit = declaration_at(Base, path)[1] is None
            return (*question.call.path[:2], *path) if is_of_unit else path
    return ("timers", kind.removeprefix("zero-")) if kind.startswith("zero-") else ()


def _set_to_default(path: KeyPath) -> Advice:
    setting = declaration_at(Base, path)[1]
    paste = ((path, spell(setting.default)),) if setting and setting.default is not None else ()
    return Advice(f"set {dotted(path)}, for example to its default", paste)


def _short_first_tone(base: Base, question: Question) -> Advice | None:
    summaries = " ".join(sent.summary for sent in question.sent)
    name = next((name for name in FACTORY_TELEGRAMS if f"({name})" in summaries), None)
    if name is None:
        return None
    text, path = "make the base send a first tone of normal length", ("transmit_telegrams", name)
    if name in base.transmit_telegrams:
        return Advice(text, (((*path, "prolonged_tone"), "0"),))
    settings = [((*path, "tones"), str(FACTORY_TELEGRAMS[name].tones))]
    if any(route.repeater_start for route in base.routes.values()):
        settings.append(((*path, "repeater_start"), "yes"))
    return Advice(text, tuple(settings))


def _longer_scan_stop(base: Base, question: Question) -> Advice:
    """Lengthen each stop. Scan fewer channels too, if the longer round would miss the call."""
    text = f"give {dotted(_SCAN_TIME)} a value of at least {SHORTEST_SCAN_STOP}"
    settings = ((_SCAN_TIME, spell(SHORTEST_SCAN_STOP)),)
    scan = round_of(base.replace(timers=base.timers.replace(scan_tone_time=SHORTEST_SCAN_STOP)))
    receiver = ToneReceiver(base)
    if not isinstance(scan, Round) or any(
        receiver.receive(heard_late(sent.tones, scan.length)).accepted for sent in question.sent
    ):
        return Advice(text, settings)
    fewer = _one_channel(base, question)
    return Advice(f"{text}, and {fewer.text}", settings + fewer.settings)


def _one_channel(base: Base, question: Question) -> Advice:
    channels, sent_on = channels_that_may_exist(base), question.sent[0].frequency
    scanned = [number for number, channel in channels.items() if channel.tone_scanned]
    own = [number for number in scanned if sent_on in frequencies_of(base, number, "rx")]
    kept = next(iter(own or scanned), None)
    settings = tuple(
        (("channels", number, flag), "no")
        for number, channel in channels.items()
        for flag in ("tone_scanned", "open_traffic")
        if number != kept and (getattr(channel, flag) or not channel.states(flag))
    )
    return Advice(f"scan only channel {kept}, if no call comes in on the others", settings)


def _default_route(base: Base, question: Question) -> Advice:
    channels = {number: channel for number, channel in base.channels.items() if channel.exists}
    routes = [number for number, route in base.routes.items() if route.channel in channels]
    automatic = (n for n in routes if channels[int(base.routes[n].channel)].auto_select)
    route = next(automatic, next(iter(routes), None))
    if route is None:
        return Advice("list a route under 'routes', and make it the unit's 'default_route'")
    path = (*question.call.path[:2], "default_route")
    return Advice("set the route that the unit uses at power on", ((path, str(route)),))
