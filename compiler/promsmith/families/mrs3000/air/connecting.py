"""Where the line panel passes a call that its receiver has accepted."""

from dataclasses import replace

from promsmith.air.answers import Answer, Unknown, all_of, unknown_if
from promsmith.air.conditions import Stage, using
from promsmith.air.station import Dialled, Outcome, Remark
from promsmith.diagnostics import Rule
from promsmith.families.mrs3000.air import handshake, readiness
from promsmith.families.mrs3000.air.call_types import starts
from promsmith.families.mrs3000.air.dialling import can_dial, dialling_uses, number_of
from promsmith.families.mrs3000.air.receiver import Accepted
from promsmith.families.mrs3000.air.transmitter import (
    UnknownError,
    presumed_telegrams,
    require,
    transmit,
)
from promsmith.families.mrs3000.settings.base import Base
from promsmith.families.mrs3000.settings.calls import TELEPHONE_KINDS, CallEntry, Destination, Kind
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.families.mrs3000.settings.control_unit import UNITS, unit_name
from promsmith.prose import listed
from promsmith.reasons import Reason

SILENT_GROUP_CALL = Rule(
    "silent-group-call",
    "A `normal` call has several destinations, so the units do not beep.",
    "warning",
)
_ANSWERED_AT_A_DESK = (Kind.NORMAL, Kind.MULTILINE, Kind.ALARM)


class Exchange:
    """Connects calls to the units, the telephone line and the mobiles."""

    def __init__(self, name: str, base: Base, all_calls: bool) -> None:
        self.name, self.base, self.all_calls = name, base, all_calls
        self._places = {(call.kind, call.address): index for index, call in enumerate(base.calls)}
        self._unit_0_is_desk = readiness.unit_0_is_desk(base, all_calls)
        self._unit_0_is_telephone = readiness.unit_0_is_telephone(base)

    def connect(self, accepted: Accepted, channel: int) -> Outcome:
        """Return where a call goes, or raise `UnknownError`."""
        call, address = _call_of(accepted), accepted.address
        if call.kind in TELEPHONE_KINDS:
            outcome = self._to_telephone(call)
        else:
            outcome = self._to_units(call)
            if any(to.is_mobile for to in call.to):
                outcome = self._to_mobiles(outcome, call, address, channel)
        is_listed = self.all_calls or Unknown(
            Reason("unlisted-call", "a call that the site does not list may match too")
        )
        steps = [
            Reason(
                "accepted",
                "telegram {} accepts {} as {}: {}",
                accepted.number,
                address,
                call.kind,
                call.target,
            )
        ]
        steps += (
            Reason("wins-over", "this call wins over the {} call {}", loser.kind, loser.address)
            for loser in accepted.beats
        )
        # A table that is too full is reported at the first call that does not fit.
        place = self._places[call.kind, call.address]
        entries = ("calls", place), ("calls", min(place, self.base.call_table.capacity))
        return replace(
            outcome,
            uses=outcome.uses | using(*entries),
            steps=[*steps, *outcome.steps],
            is_sure=all_of(is_listed, outcome.is_sure),
            has_no_other_effect=all_of(outcome.has_no_other_effect, is_listed),
        )

    def _to_telephone(self, call: CallEntry) -> Outcome:
        is_alarm, dialled = call.kind is Kind.LAC_ALARM, self._dialled(call)
        is_sure = all_of(
            self._unit_0_is_telephone,
            unknown_if(
                Reason("no-lac-number", "the base's LAC number is not known")
                if is_alarm and not dialled.number
                else ""
            ),
            readiness.has_time(self.base, "max_conv_time"),
            can_dial(self.base, call),
        )
        return Outcome(
            [f"{self.name}/{'lac' if is_alarm else 'telephone'}"],
            is_sure=is_sure,
            dialled=dialled,
            uses=dialling_uses(self.base, call),
            switched_on=[f"automatic telephone connection at {self.name}/{unit_name(0)}"],
        )

    def _to_units(self, call: CallEntry) -> Outcome:
        units = self._units(call)
        needs: list[Answer] = [
            Unknown(Reason("unknown-unit", "it is not known if unit {} exists", unit))
            for unit in units
            if unit not in self.base.control_units
        ]
        if 0 in units:
            needs.append(self._unit_0_is_desk)
        uses = using(*(("control_units", unit) for unit in units))
        if units and call.kind in _ANSWERED_AT_A_DESK:
            uses |= using(Stage.RINGING_A_DESK, Stage.TALKING_AT_A_DESK)
            timers = ("inc_call_wait_time", "max_conv_time", "max_tx_time")
            needs.append(readiness.has_time(self.base, *timers))
        names = list(map(unit_name, units))
        reached = [f"{self.name}/{name}" for name in names]
        return Outcome(
            reached, is_sure=all_of(*needs), remarks=self._silent(call, names), uses=uses
        )

    def _silent(self, call: CallEntry, units: list[str]) -> list[Remark]:
        """Warn about a group call, which the units show without a beep."""
        has_mobiles = any(to.is_mobile for to in call.to)
        is_group = len(units) > 1 or has_mobiles or Destination.ALL_CUS in call.to
        if not (units and is_group and call.kind is Kind.NORMAL):
            return []
        path = ("calls", self._places[call.kind, call.address], "kind")
        verb = "does" if len(units) == 1 else "do"
        message = f"{call.address} is a group call, so {listed(units)} {verb} not beep"
        help = "write 'kind: multiline', which rings until one unit answers"
        if has_mobiles:
            help = "to ring the units, give them an address of their own with 'kind: multiline'"
        return [Remark(SILENT_GROUP_CALL, self.name, path, message, help)]

    def _to_mobiles(self, so_far: Outcome, call: CallEntry, address: str, number: int) -> Outcome:
        channel = self.base.channels[number]
        is_group = Destination.MOBILE_GROUP in call.to
        try:
            if call.kind is not Kind.NORMAL:
                raise UnknownError(
                    Reason(
                        "kind-not-repeated",
                        "the manual does not say that a {} call is retransmitted",
                        call.kind,
                    )
                )
            require(channel, f"channels.{number}.", "repeater_traffic")
            if not channel.repeater_traffic:
                return replace(
                    so_far,
                    steps=[
                        Reason("no-repeater-traffic", "channel {} has no repeater_traffic", number)
                    ],
                )
            sent = transmit(self.base, number, address, is_group)
            refusals = handshake.refusals(self.base, number, address, is_group)
        except UnknownError as unknown:
            return replace(
                so_far,
                has_no_other_effect=Unknown(
                    Reason("for-mobiles", "the call is for mobiles, and {}", unknown)
                ),
            )
        can_wait = readiness.can_await_answer(self.base, channel, is_group)
        can_talk = readiness.carries_speech(number, channel)
        return replace(
            so_far,
            steps=[Reason("retransmits", "retransmits {}", sent)],
            relayed=[sent],
            refusals=refusals,
            uses=so_far.uses
            | using(Stage.REPEATING)
            | handshake.sending_uses(self.base, number, is_group),
            is_relayed=all_of(readiness.repeats(self.base), can_wait, can_talk),
            presumptions=presumed_telegrams(self.base),
        )

    def _dialled(self, call: CallEntry) -> Dialled:
        number = number_of(self.base, call)
        if number is None:
            return Dialled(
                "",
                Unknown(
                    Reason(
                        "unknown-telephone-number",
                        "{}: the telephone number is not known",
                        self.name,
                    )
                ),
            )
        number = "" if number == NONE else number
        if call.kind is Kind.FREE_DIALLING:
            return Dialled(
                number,
                Unknown(
                    Reason(
                        "free-dialling", "{}: the caller dials the rest of the number", self.name
                    )
                ),
            )
        return Dialled(number)

    def _units(self, call: CallEntry) -> list[int]:
        named = {to.unit for to in call.to}
        if self.base.keeps():
            if Destination.ALL_CUS in call.to:
                raise UnknownError(
                    Reason(
                        "all-units",
                        "the call goes to all units, and the base may have units that are not "
                        "listed",
                    )
                )
            return [unit for unit in UNITS if unit in named]
        everyone = Destination.ALL_CUS in call.to
        return [unit for unit in self.base.control_units if everyone or unit in named]


def _call_of(accepted: Accepted) -> CallEntry:
    entries, address = accepted.entries, accepted.address
    calls = [entry.call for entry in entries if entry.call]
    if isinstance(accepted.fits_table, Unknown):
        raise UnknownError(accepted.fits_table.why)
    if not entries:
        raise UnknownError(
            Reason(
                "no-address",
                "telegram {} accepts the tones, but has no address to look up",
                accepted.number,
            )
        )
    if len(calls) < len(entries):
        raise UnknownError(
            Reason(
                "undescribed-entry",
                "{} matches an entry that the manual does not describe",
                address,
            )
        )
    if not address.isdigit():
        raise UnknownError(
            Reason(
                "wildcard-tone",
                "{} matches {} if x also matches tones above 9",
                address,
                calls[0].address,
            )
        )
    if len(calls) > 1 and len({call.target for call in calls}) > 1:
        raise UnknownError(
            Reason(
                "overlapping-calls",
                "{} overlap, and the base may take any of them",
                listed(call.address for call in calls),
            )
        )
    if isinstance(is_started := starts(accepted.call_type, calls[0].kind), Unknown):
        raise UnknownError(
            Reason(
                "accepted-but",
                "telegram {} accepts {}, and {}",
                accepted.number,
                address,
                is_started,
            )
        )
    return calls[0]
