"""What the telephone interface needs in order to dial a number."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from promsmith.air.answers import Answer, Unknown, all_of, unknown_if
from promsmith.air.conditions import Stage, Uses, using
from promsmith.diagnostics import KeyPath
from promsmith.families.mrs3000.air.readiness import has_time
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import CallEntry, Kind
from promsmith.families.mrs3000.settings.codecs import PulseTable
from promsmith.reasons import Reason

_DTMF_TIMERS = ("dtmf_on_time", "dtmf_off_time")
_PULSE_TIMERS = ("pulse_oc_time", "pulse_sc_time", "pulse_pause_time")
_LAC_TIMERS = ("lac_1_time", "lac_2_time", "lac_3_time")


class Obstacle(NamedTuple):
    """A setting that prevents dialling."""

    path: KeyPath
    why: Reason
    help: str


def number_of(base: Base, call: CallEntry) -> str | None:
    if call.kind is Kind.LAC_ALARM:
        return next(iter(base.telephone.lac_numbers), None)
    return call.dial


def _uses_dtmf(base: Base) -> Answer:
    unit = base.control_units.get(0)
    return (
        unit.dtmf_out
        if unit and unit.states("dtmf_out")
        else Unknown(Reason("unknown-dtmf-out", "dtmf_out is not known"))
    )


def dialling_uses(base: Base, call: CallEntry) -> Uses:
    stages, uses_dtmf = [Stage.DIALLING], _uses_dtmf(base)
    if uses_dtmf is not False:
        stages.append(Stage.DIALLING_DTMF)
    if uses_dtmf is not True:
        stages.append(Stage.DIALLING_PULSES)
    if call.kind is Kind.LAC_ALARM:
        stages.append(Stage.DIALLING_THE_ALARM_CENTRE)
    return using(*stages, ("control_units", 0))


def obstacles(base: Base, call: CallEntry) -> Iterator[Obstacle]:
    """Return the settings that prevent dialling, apart from timers of 0 s."""
    timers = base.timers
    wait, tone = timers.max_dial_tone_wait_time, timers.dial_tone_min_time
    is_known = timers.states("max_dial_tone_wait_time") and timers.states("dial_tone_min_time")
    if is_known and 0 < wait <= tone:
        why = Reason(
            "short-dial-tone-wait",
            "the base waits only {} for a dial tone, but the tone must last {}",
            wait,
            tone,
        )
        help = "make max_dial_tone_wait_time longer than dial_tone_min_time"
        yield Obstacle(("timers", "max_dial_tone_wait_time"), why, help)
    if _uses_dtmf(base) is False:
        yield from _obstacles_to_pulses(base, call)


def _obstacles_to_pulses(base: Base, call: CallEntry) -> Iterator[Obstacle]:
    if not {"*", "#"}.isdisjoint(number := number_of(base, call) or ""):
        why = Reason("no-pulses", "{} has * or #, which cannot be dialled with pulses", number)
        yield Obstacle(("control_units", 0, "dtmf_out"), why, "set 'dtmf_out: yes' on unit 0")
    if len(set(PulseTable().encode(base.telephone.pulse_table))) < 10:
        why = Reason("same-pulses", "the pulse table gives several digits the same pulses")
        yield Obstacle(("telephone", "pulse_table"), why, "use each count from 1 to 10 once")


def _unfinished(number: str) -> Iterator[Reason]:
    """Report a number that ends at a dial tone, or waits for a dial tone that never comes."""
    if not re.search(r"[0-9*#](?!\))", number.rpartition("wait")[2]):
        yield Reason("unfinished-number", "the number '{}' has no digit after a dial tone", number)


def can_dial(base: Base, call: CallEntry) -> Answer:
    """Tell whether the number can be dialled. If `dtmf_out` is unknown, both ways must work."""
    uses_dtmf = _uses_dtmf(base)
    timers = ["max_dial_tone_wait_time", *_LAC_TIMERS * (call.kind is Kind.LAC_ALARM)]
    doubts = [obstacle.why for obstacle in obstacles(base, call)]
    if not base.timers.states("dial_tone_min_time"):
        doubts.append(Reason("unknown-dial-tone-time", "timers.dial_tone_min_time is not known"))
    if (number := number_of(base, call)) and call.kind is not Kind.FREE_DIALLING:
        doubts += _unfinished(number)
    if uses_dtmf is not False:
        timers += _DTMF_TIMERS
    if uses_dtmf is not True:
        timers += _PULSE_TIMERS
        if not base.telephone.states("pulse_table"):
            doubts.append(Reason("unknown-pulse-table", "telephone.pulse_table is not known"))
    if isinstance(uses_dtmf, Unknown):
        doubts += (
            Reason("if-pulses", "{}, and {}", uses_dtmf, obstacle.why)
            for obstacle in _obstacles_to_pulses(base, call)
        )
    return all_of(*map(unknown_if, doubts), has_time(base, *timers))
