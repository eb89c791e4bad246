"""Expands a channel plan's shifts and series, and looks up the channel names used in lines."""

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

_DIRECTIONS = {"tx", "rx"}
_Plan = dict[int, RadioChannel]


def expand_plan(stated: _Plan, dumped: Mapping[int, RadioChannel], scope: Scope) -> _Plan:
    """Return each channel with only `name`, `tx` and `rx`.

    A channel with only a name or a shift gets its frequencies from a series, or else from the dump.
    """
    if all(channel.model_fields_set <= _DIRECTIONS for channel in stated.values()):
        return stated
    plan: _Plan = {}
    made_from = scope.origin.made_from
    for number, channel in sorted(stated.items()):
        try:
            if number in plan and (channel.tx or channel.rx or channel.frequency or channel.count):
                raise _inside_series(number, scope)
            plan[number] = _with_both_ways(channel, plan.get(number) or dumped.get(number))
            if channel.model_fields_set - _DIRECTIONS - {"name"}:
                made_from["channels", number] = ("channels", number)
            for later, member in _rest_of_series(number, channel, plan[number]).items():
                plan[later] = member
                made_from["channels", later] = ("channels", number)
        except InputError as error:
            scope.leave_out(error, ("channels", number))
    return plan


def _inside_series(number: int, scope: Scope) -> InputError:
    first = scope.origin.made_from.pop(("channels", number))[1]
    message = f"channel {number} is in the series that starts at channel {first}"
    return InputError(
        CONFLICTING_KEYS,
        message,
        "end the series before this channel, or give this channel only a name or a shift",
    )


def _with_both_ways(channel: RadioChannel, under: RadioChannel | None) -> RadioChannel:
    tx, rx, shift = channel.tx, channel.rx, channel.shift
    if channel.frequency:
        if isinstance(tx, Frequency) or isinstance(rx, Frequency):
            message = "'frequency' sets both 'tx' and 'rx', but one of them is also given"
            raise InputError(
                CONFLICTING_KEYS,
                message,
                "remove one of the two; use null to remove a value from a template",
            )
        rx = rx or channel.frequency
        tx = tx or (channel.frequency if shift is None else None)
    elif under and not (tx or rx):
        tx, rx = under.tx if shift is None else None, under.rx
    if not (tx or rx) and channel.model_fields_set:
        help = f"add 'frequency', or 'tx' and 'rx'; for a spare channel, write {FORBIDDEN}"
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
    message = f"a shift of {shift} does not match rx {rx or FORBIDDEN} and tx {tx or FORBIDDEN}"
    raise InputError(CONFLICTING_KEYS, message, "give the shift with only one of 'rx' and 'tx'")


def _rest_of_series(number: int, stated: RadioChannel, first: RadioChannel) -> _Plan:
    count, every = stated.count, stated.every
    if count is None and every is None:
        return {}
    if count is None or every is None:
        help = "write both, as in {frequency: 144.8 MHz, count: 80, every: 12.5 kHz}"
        raise InputError(MISSING_KEY, "a series of channels needs both 'count' and 'every'", help)
    if number + count - 1 > LAST_CHANNEL:
        message = (
            f"this series ends at channel {number + count - 1}, but the last channel is "
            f"{LAST_CHANNEL}"
        )
        raise InputError(OUT_OF_RANGE, message, f"only {LAST_CHANNEL + 1 - number} channels fit")
    ways = {way: at for way in _DIRECTIONS if (at := getattr(first, way))}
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
    """Point each frequency that comes from a series or a shift to its row in the site."""
    rows = scope.origin.made_from
    if not rows:
        return entries
    return [
        replace(entry, written_at=rows[entry.path[:2]])
        if entry.path[:2] in rows and entry.places
        else entry
        for entry in entries
    ]


def with_channel_numbers(radio: Radio, scope: Scope) -> Radio:
    """Replace the channel names in the lines by channel numbers."""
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
    found = [
        number for number, candidate in names.items() if candidate.casefold() == name.casefold()
    ]
    if not found:
        help = (
            did_you_mean(name, names.values())
            or "use the channel's number, or give the channel a 'name'"
        )
        raise InputError(UNDEFINED, f"no channel is named {quoted(name)}", help)
    if len(found) > 1:
        message = f"channels {listed(found, most=6)} are all named {quoted(name)}"
        raise InputError(CONFLICTING_KEYS, message, "use the channel's number instead")
    return found[0]
