"""Rules for the call table, area 4."""

from collections import defaultdict
from collections.abc import Iterator

from promsmith.diagnostics import KeyPath, Rule
from promsmith.families.mrs3000.air.standby import listened_for
from promsmith.families.mrs3000.rules.shadowing import shadowed
from promsmith.families.mrs3000.rules.topic import Topic
from promsmith.families.mrs3000.settings.calls import (
    TELEPHONE_KINDS,
    CallEntry,
    Destination,
    Kind,
    decode_call,
    overlap,
)
from promsmith.families.mrs3000.settings.codecs import NONE
from promsmith.families.mrs3000.settings.control_unit import Model
from promsmith.prose import listed

NO_SUCH_UNIT = Rule("no-such-unit", "A call goes to a control unit that is not listed.")
WRONG_DESTINATION = Rule("wrong-destination", "A call that is not `normal` goes to mobiles.")
ALL_CUS = Rule("all-cus-with-telephone", "`all-cus` is used while unit 0 is a CU210.")
NO_TELEPHONE = Rule("no-telephone", "A call needs the telephone line, and unit 0 is not a CU210.")
NO_LAC_NUMBER = Rule("no-lac-number", "A `lac-alarm` call has no LAC number to dial.")
CALL_TABLE_FULL = Rule("call-table-full", "Area 4 has more calls than fit.")
OVERLAPPING_CALLS = Rule(
    "overlapping-calls", "Two calls of one kind match the same tones.", "warning"
)
SHADOWED_CALL = Rule(
    "shadowed-call", "A call is never taken, because a call of another kind always wins.", "warning"
)

_CallWithPath = tuple[KeyPath, CallEntry]


class CallChecks(Topic):
    def check(self) -> None:
        records, capacity = self.memory.calls, self.memory.sizes.capacity
        if len(records) > capacity:
            message = f"area 4 has space for {capacity} calls, but there are {len(records)}"
            help = "combine addresses with x, or lower call_table.field_digits"
            self.scope.report(CALL_TABLE_FULL, records[capacity].path, message, help)
        calls = [(record.path, call) for record in records if (call := decode_call(record))]
        for path, call in calls:
            self._destinations(path, call)
            if call.kind in TELEPHONE_KINDS:
                self._needs_telephone(path, call)
        for (first_path, first), (path, call) in _overlapping(calls):
            where = self.scope.origin.locate(first_path)
            message = f"{call.kind} calls {call.address} and {first.address} ({where}) overlap"
            help = "the base may take either call; list addresses that do not overlap"
            self.scope.report(OVERLAPPING_CALLS, (*path, "address"), message, help)
        self._shadows(calls)

    def _shadows(self, calls: list[_CallWithPath]) -> None:
        paths = {(call.kind, call.address): path for path, call in calls}
        presumes = any(telegram.presumed for telegram in listened_for(self.base))
        notes = (
            ["telegrams that the site does not define are assumed to have factory settings"]
            if presumes
            else []
        )
        for call, winners in shadowed(self.base):
            names = listed(
                (f"the {winner.kind} call {winner.address}" for winner in winners), most=3
            )
            where = self.scope.origin.locate(paths[winners[0].kind, winners[0].address])
            message = f"the {call.kind} call {call.address} always loses to {names} ({where})"
            help = "change an address, or give this kind's receiver telegram a higher 'priority'"
            path = (*paths[call.kind, call.address], "address")
            self.scope.report(SHADOWED_CALL, path, message, help, notes=notes)

    def _destinations(self, path: KeyPath, call: CallEntry) -> None:
        units, report = self.base.control_units, self.scope.report
        for index, destination in enumerate(call.to):
            here, unit = (*path, "to", index), destination.unit
            if unit is not None and unit not in units and not self.base.keeps():
                help = "add the unit under 'control_units'"
                report(
                    NO_SUCH_UNIT, here, f"there is no unit {unit}", help, [("control_units", unit)]
                )
            if destination is Destination.ALL_CUS and 0 in units and units[0].model is Model.CU210:
                message = (
                    "all-cus must not be used when unit 0 is a CU210, which serves the telephone "
                    "line"
                )
                report(ALL_CUS, here, message, "list the units one by one")
            if destination.is_mobile and call.kind is not Kind.NORMAL:
                message = f"a {call.kind} call cannot go to {destination}"
                report(WRONG_DESTINATION, here, message, "only a normal call reaches mobiles")

    def _needs_telephone(self, path: KeyPath, call: CallEntry) -> None:
        unit, here = self.base.control_units.get(0), (*path, "kind")
        if (unit.model is Model.CU200) if unit else not self.base.keeps():
            message = f"a {call.kind} call needs a CU210 as unit 0"
            help = "add 0: {model: cu210} under 'control_units'"
            self.scope.report(NO_TELEPHONE, here, message, help, [("control_units", 0)])
        if call.kind is Kind.LAC_ALARM and self.base.telephone.lac_numbers[:1] == [NONE]:
            message, about = "there is no first LAC number to dial", [("telephone", "lac_numbers")]
            self.scope.report(NO_LAC_NUMBER, here, message, "add telephone.lac_numbers", about)


def _overlapping(calls: list[_CallWithPath]) -> Iterator[tuple[_CallWithPath, _CallWithPath]]:
    """Pair each call with the first earlier call that it overlaps. One of them must have an x."""
    every: dict[Kind, list[_CallWithPath]] = defaultdict(list)
    wild: dict[Kind, list[_CallWithPath]] = defaultdict(list)
    for entry in calls:
        kind, address = entry[1].kind, entry[1].address
        earlier = (every if "x" in address else wild)[kind]
        if first := next((other for other in earlier if overlap(other[1].address, address)), None):
            yield first, entry
        every[kind].append(entry)
        if "x" in address:
            wild[kind].append(entry)
