"""The base's settings that are not known to be harmless."""

from collections.abc import Container, Iterator
from dataclasses import replace

from promsmith.air.conditions import Advice, Extent, Hindrance, Stage
from promsmith.families.mrs3000.air.readiness import TIME_FOR
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.rows import Row
from promsmith.kit.bearing import hindrances_in
from promsmith.reasons import Reason
from promsmith.source.sections import declaration_at
from promsmith.source.validation import Origin

_PULSE_TABLE = ("telephone", "pulse_table")
_PULSE_ROWS = declaration_at(Base, _PULSE_TABLE)[0].marker(Row)


def hindrances(base: Base, origin: Origin, dumped_rows: Container[int]) -> Iterator[Hindrance]:
    """`dumped_rows` are the panel's rows that come from a `base` dump, and so from a real unit."""
    for hindrance in hindrances_in(base, is_sparse=True):
        *owner, name = hindrance.path
        if name == "id":
            paste = ((hindrance.path, str(owner[-1])),)
            yield replace(hindrance, advice=replace(hindrance.advice, settings=paste))
        elif name not in TIME_FOR or _is_running(base, str(name)):
            yield hindrance
    yield from _duplex_on_one_frequency(base)
    is_default = base.telephone.states("pulse_table") and base.telephone.pulse_table == "swedish"
    assert _PULSE_ROWS
    is_dumped = all(row in dumped_rows for row in _PULSE_ROWS.addresses)
    if is_default and not (origin.states(_PULSE_TABLE) or is_dumped):
        why = Reason(
            "unstated-pulse-table",
            "the base dials with the factory's Swedish pulse table, and most exchanges read "
            "those pulses as other digits",
        )
        advice = Advice(
            "set how the base dials: telephone.pulse_table is 'international' or 'swedish' for "
            "pulses, and 'dtmf_out: yes' on unit 0 dials with tones",
            ((_PULSE_TABLE, "international"),),
        )
        yield Hindrance(Extent((Stage.DIALLING_PULSES,)), _PULSE_TABLE, why, advice)


def _duplex_on_one_frequency(base: Base) -> Iterator[Hindrance]:
    for number, channel in base.channels.items():
        if channel.duplex and channel.rx and channel.rx == channel.tx:
            why = Reason(
                "duplex-on-one-frequency",
                "channel {} is duplex, but a radio cannot receive on {} while it transmits there",
                number,
                channel.rx,
            )
            path = ("channels", number, "duplex")
            advice = Advice("make the channel simplex, or correct 'rx' or 'tx'", ((path, "no"),))
            yield Hindrance(Extent(item=f"channels.{number}"), path, why, advice)


def _is_running(base: Base, timer: str) -> bool:
    """Tell whether a timer is known and not 0 s. `readiness.has_time` reports the others."""
    return base.timers.states(timer) and getattr(base.timers, timer) != 0
