"""What an idle base does with each call type of a receiver telegram."""

from promsmith.air.answers import Answer, Unknown
from promsmith.families.mrs3000.settings.calls import Kind
from promsmith.families.mrs3000.settings.telegrams import CALL_TYPE
from promsmith.reasons import Reason

NO_ACTION = (0x00, 0x1F)
_SPOKEN = (Kind.TELEPHONE, Kind.FREE_DIALLING, Kind.NORMAL, Kind.MULTILINE, Kind.TELEPHONE_ALARM)
_KINDS_STARTED = {
    "icallinda": _SPOKEN,
    "icallindb": _SPOKEN,
    "statreq": (Kind.LAC_ALARM, Kind.STATUS, Kind.PRIORITY_STATUS, Kind.ALARM),
    "call-et": (Kind.ALARM_TRANSMITTER,),
}
"""The kinds of call that each call type starts, from the manual's list of always-decoded
telegrams."""
_WITHIN_A_CALL = {
    *map(CALL_TYPE.to_code, ("stat-ack", "stat-1", "tstat-1", "dstat-1", "rcptcall-ack")),
    *map(CALL_TYPE.to_code, ("teldig", "discon", "discon-rel")),
    *map(CALL_TYPE.to_code, ("busy-tone", "warn-tone", "wait-tone")),
    0x09,  # the manual's own telegrams have these two for STAT_ACK and STAT_1
    0x0A,
}


def rings_nobody(call_type: int) -> bool:
    """Tell whether a call type only answers, ends or dials within a call that is under way."""
    return call_type in _WITHIN_A_CALL


def starts(call_type: int, kind: Kind) -> Answer:
    """Tell whether a call type that may ring someone starts a call of this kind."""
    name = CALL_TYPE.from_code(call_type)
    if kind in _KINDS_STARTED.get(name, ()):
        return True
    return Unknown(
        Reason(
            "unknown-call-type",
            "the manual does not say what the call type {} does as a {} call",
            name,
            kind,
        )
    )
