"""Spells out a channel plan: its shifts, its runs, and the names that lines give for channels."""

from collections.abc import Mapping
from dataclasses import replace

from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    MISSING_KEY,
    OUT_OF_RANGE,
    UNDEFINED,
    InputError,
)
from promsmith.families.alcatel420.settings.channels import FORBIDDEN, LAST_CHANNEL, RadioChannel
from promsmith.families.alcatel420.settings.radio import Radio
from promsmith.kit.entries import Entry
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.units import Frequency, Offset

_SPELT_OUT = {"tx", "rx"}
_Plan = dict[int, RadioChannel]


def spelt_out(stated: _Plan, dumped: Mapping[int, RadioChannel], scope: Scope) -> _Plan:
    """Return each channel with no more than `name`, `tx` and `rx`.

    One that has only a name or a shift takes its frequencies from a run, or else from the dump.
    """
    if all(channel.model_fields_set <= _SPELT_OUT for channel in stated.values()):
        return stated
    plan: _Plan = {}
    made_from = scope.origin.made_from
    for number, channel in sorted(stated.items()):
        try:
            if number in plan and (channel.tx or channel.rx or channel.frequency or channel.count):
                raise _inside_run(number, scope)
            plan[number] = _with_both_ways(channel, plan.get(number) or dumped.get(number))
            if channel.model_fields_set - _SPELT_OUT - {"name"}:
                made_from["channels", number] = ("channels", number)
            for later, member in _rest_of_run(number, channel, plan[number]).items():
                plan[later] = member
                made_from["channels", later] = ("channels", number)
        except InputError as error:
            scope.leave_out(error, ("channels", number))
    return plan


def _inside_run(number: int, scope: Scope) -> InputError:
    first = scope.origin.made_from.pop(("channels", number))[1]
    message = f"channel {number} is in the run that starts at channel {first}"
    return InputError(
        CONFLICTING_KEYS, message, "end the run before it, or give only a name or shift"
    )


def _with_both_ways(channel: RadioChannel, under: RadioChannel | None) -> RadioChannel:
    tx, rx, shift = channel.tx, channel.rx, channel.shift
    if channel.frequency:
        if isinstance(tx, Frequency) or isinstance(rx, Frequency):
            message = "'frequency' stands for 'tx' and 'rx', and one of them is stated too"
            raise InputError(CONFLICTING_KEYS, message, "keep either; null removes a template's")
        rx = rx or channel.frequency
        tx = tx or (channel.frequency if shift is None else None)
    elif under and not (tx or rx):
        tx, rx = under.tx if shift is None else None, under.rx
    if not (tx or rx) and channel.model_fields_set:
        help = f"add 'frequency', or 'tx' and 'rx'; a spare channel's is {FORBIDDEN}"
        raise InputError(MISSING_KEY, "this channel has no frequency", help)
    if shift is not None:
        tx, rx = _shifted(tx, rx, shift)
    found = {"name": channel.name, "tx": tx, "rx": rx}
    return RadioChannel.from_values(**{key: value for key, value in found.items() if value})


def _shifted(tx: object, rx: object, shift: Offset) -> tuple[Frequency, Frequency]:
    if isinstance(rx, Frequency) and tx in (None, rx + shift):
        return Frequency(rx + shift), rx
    if isinstance(tx, Frequency) and rx is None:
        return tx, Frequency(tx - shift)
    message = f"a shift of {shift} does not lead from rx {rx or FORBIDDEN} to tx {tx or FORBIDDEN}"
    raise InputError(CONFLICTING_KEYS, message, "state the shift with just one of the two")


def _rest_of_run(number: int, stated: RadioChannel, first: RadioChannel) -> _Plan:
    count, every = stated.count, stated.every
    if count is None and every is None:
        return {}
    if count is None or every is None:
        help = "write both, as in {frequency: 144.8 MHz, count: 80, every: 12.5 kHz}"
        raise InputError(MISSING_KEY, "a run needs 'count' and 'every'", help)
    if number + count - 1 > LAST_CHANNEL:
        message = f"this run ends at channel {number + count - 1}, and {LAST_CHANNEL} is the last"
        raise InputError(OUT_OF_RANGE, message, f"{LAST_CHANNEL + 1 - number} channels fit")
    ways = {way: at for way in _SPELT_OUT if (at := getattr(first, way))}
    return {
        number + n: RadioChannel.from_values(
            **{
                way: at if at == FORBIDDEN else Frequency(at + n * every)
                for way, at in ways.items()
            }
        )
        for n in range(1, count)
    }


def as_written(entries: list[Entry], scope: Scope) -> list[Entry]:
    """Point each frequency that comes of a run or a shift to the row of the site that makes it."""
    rows = scope.origin.made_from
    if not rows:
        return entries
    return [
        replace(it, written_at=rows[it.path[:2]]) if it.path[:2] in rows and it.places else it
        for it in entries
    ]


def with_channel_numbers(radio: Radio, scope: Scope) -> Radio:
    """Replace each name that a line gives for its channel by that channel's number."""
    lines = {}
    for number, line in radio.lines.items():
        if isinstance(line.channel, str):
            try:
                lines[number] = line.replace(channel=_channel_named(line.channel, radio.channels))
            except InputError as error:
                scope.leave_out(error, ("lines", number, "channel"), about=[("channels",)])
                lines[number] = line.replace(channel=None)
    return radio.replace(lines=radio.lines | lines) if lines else radio


def _channel_named(name: str, plan: _Plan) -> int:
    names = {number: channel.name for number, channel in plan.items() if channel.name}
    found = [number for number, it in names.items() if it.casefold() == name.casefold()]
    if not found:
        help = did_you_mean(name, names.values()) or "give its number, or a 'name' to the channel"
        raise InputError(UNDEFINED, f"no channel is named {quoted(name)}", help)
    if len(found) > 1:
        message = f"the channels {listed(found, most=6)} are all named {quoted(name)}"
        raise InputError(CONFLICTING_KEYS, message, "give the number of the one that is meant")
    return found[0]
