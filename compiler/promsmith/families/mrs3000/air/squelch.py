"""The squelch-controlled repeater: a base with no control unit repeats any carrier."""

from collections.abc import Iterator

from promsmith.air.answers import Answer, Unknown, all_of
from promsmith.air.conditions import Stage, using
from promsmith.air.station import Repeater
from promsmith.families.mrs3000.air import readiness
from promsmith.families.mrs3000.air.channels import presumed_patterns, tuning_of
from promsmith.families.mrs3000.air.scanning import Round, round_of
from promsmith.families.mrs3000.settings.base import Base
from promsmith.reasons import Reason

_FLAGS = ("exists", "open_traffic", "squelch_controlled_repeater")


def repeaters(name: str, base: Base, is_documented: Answer) -> Iterator[Repeater]:
    if base.control_units:
        return
    scan = round_of(base)
    for number, channel in base.channels.items():
        if any(channel.states(flag) and not getattr(channel, flag) for flag in _FLAGS):
            continue
        unknown = [(f"channels.{number}.", flag) for flag in _FLAGS if not channel.states(flag)]
        if not base.timers.states("sq_debounce_on"):
            unknown.append(("timers.", "sq_debounce_on"))
        is_on = all_of(
            *(Unknown(Reason("unknown-setting", "{}{} is not known", *key)) for key in unknown),
            not base.keeps()
            or Unknown(Reason("unlisted-units", "the base may have control units")),
            readiness.repeater_is_on(base),
            readiness.carries_speech(number, channel),
            scan if isinstance(scan, Unknown) else True,
            is_documented,
        )
        yield Repeater(
            tuning_of(name, base, [number], "rx"),
            tuning_of(name, base, [number], "tx"),
            is_on=is_on,
            start_time=base.timers.sq_debounce_on + (scan.length if isinstance(scan, Round) else 0),
            uses=using(Stage.REPEATING_A_CARRIER, ("channels", number)),
            presumptions=presumed_patterns(channel),
        )
