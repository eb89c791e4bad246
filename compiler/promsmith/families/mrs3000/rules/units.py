"""Rules for the control units and the telephone interface."""

from promsmith.diagnostics import CONFLICTING_KEYS, KeyPath, Rule
from promsmith.families.mrs3000.air.dialling import obstacles
from promsmith.families.mrs3000.air.readiness import telephone_use, unit_0_role_conflict
from promsmith.families.mrs3000.rules.topic import (
    BFS_MISMATCH,
    DIGIT_COUNT,
    INCOMPLETE,
    WRONG_MODEL,
    Topic,
)
from promsmith.families.mrs3000.settings.calls import TELEPHONE_KINDS, Destination, Kind, overlap
from promsmith.families.mrs3000.settings.codecs import OFF
from promsmith.families.mrs3000.settings.control_unit import ONLY_CU210, ControlUnit, Model
from promsmith.families.mrs3000.settings.telephone import TEL_DIGITS
from promsmith.prose import counted

UNIT_NOT_CALLED = Rule("unit-not-called", "A unit's address is missing from `calls`.", "warning")
SAME_ADDRESS = Rule("same-address", "Two control units have the same address.", "warning")
DESK_AND_TELEPHONE = Rule(
    "desk-and-telephone", "Unit 0 is used as a desk and as the telephone connection.", "warning"
)
CANNOT_DIAL = Rule(
    "cannot-dial", "A telephone call cannot be dialled with the base's settings.", "warning"
)


class UnitChecks(Topic):
    def check(self) -> None:
        for number, unit in self.base.control_units.items():
            self._unit(number, unit)
        self._addresses()
        if message := unit_0_role_conflict(self.base):
            help = (
                "move unit 0's calls and numbers to another unit; in automatic telephone "
                "connection, unit 0 accepts no call and its keys do not work"
            )
            self.scope.report(DESK_AND_TELEPHONE, ("control_units", 0), message, help)
        self._telephone()
        self._outside_calls()

    def _unit(self, number: int, unit: ControlUnit) -> None:
        path, report = ("control_units", number), self.scope.report
        if unit.id not in (number, None):
            message = f"unit {number} cannot have the ID {unit.id}"
            report(CONFLICTING_KEYS, (*path, "id"), message, "remove 'id'")
        if unit.model is Model.CU200:
            self._cu200(number, unit)
        if unit.states("bfs") and self.base.states("bfs") and unit.bfs != self.base.bfs:
            message = f"unit {number} and the panel disagree on whether this is a BFS system"
            report(BFS_MISMATCH, (*path, "bfs"), message, "set 'bfs' on all or on none", [("bfs",)])
        elif unit.bfs_master and unit.states("bfs") and not unit.bfs:
            message = f"unit {number} is BFS master outside a BFS system"
            report(BFS_MISMATCH, (*path, "bfs_master"), message, "set 'bfs'", [(*path, "bfs")])
        self.uses_route((*path, "default_route"), unit.default_route)
        self._dialling(path, unit)
        if unit.address and self.memory.all_calls and number in self.source.control_units:
            self._is_answered(number, unit.address)

    def _addresses(self) -> None:
        """Warn of a shared address, unless a call to it goes to both units."""
        holders: dict[str, int] = {}
        for number, unit in self.base.control_units.items():
            if not unit.address or (first := holders.setdefault(unit.address, number)) == number:
                continue
            calls = (call for call in self.base.calls if overlap(unit.address, call.address))
            called = {to for call in calls for to in call.to}
            if Destination.ALL_CUS not in called and {first, number} - {to.unit for to in called}:
                message = f"units {first} and {number} have the same address, {unit.address}"
                path = ("control_units", number, "address")
                self.scope.report(SAME_ADDRESS, path, message, "give each unit its own address")

    def _is_answered(self, number: int, address: str) -> None:
        if number == 0 and telephone_use(self.base):
            return  # the telephone connection takes no call
        ringing = (call for call in self.base.calls if call.kind in (Kind.NORMAL, Kind.MULTILINE))
        if not any(overlap(address, call.address) for call in ringing):
            help = f"add {{address: {address}, kind: normal, to: [cu{number}]}} under 'calls'"
            message = f"the base does not answer {address}, the address of unit {number}"
            self.scope.report(UNIT_NOT_CALLED, ("control_units", number, "address"), message, help)

    def _cu200(self, number: int, unit: ControlUnit) -> None:
        path, report = ("control_units", number), self.scope.report
        written = self.source.control_units.get(number, unit)
        names = [name for name in ONLY_CU210 if getattr(unit, name)]
        if written.states("four_wire"):
            names.append("four_wire")
        for name in names:
            message = f"only a CU210 has '{name}'"
            report(WRONG_MODEL, (*path, name), message, f"remove '{name}', or change the model")
        if number == 0:
            message = "unit 0 is reserved for the CU210 at the telephone line"
            report(WRONG_MODEL, (*path, "model"), message, "give a CU200 a number from 1 to 6")

    def _dialling(self, path: KeyPath, unit: ControlUnit) -> None:
        written = self.source.control_units.get(int(path[1]), unit)
        for key, short in unit.short_numbers.items():
            here = (*path, "short_numbers", key)
            if short.address is None and not self.base.keeps(written):
                self.scope.report(
                    INCOMPLETE, (*here, "address"), "'address' is missing", "add 'address'"
                )
            if short.address != OFF:
                self.uses_route((*here, "route"), short.route)
        for count, pattern in unit.fill_addresses.items():
            if 2 <= count <= 4 and pattern != OFF and pattern.count("x") != count:
                message = f"{count} dialled digits cannot fill {pattern}"
                here = (*path, "fill_addresses", count)
                self.scope.report(DIGIT_COUNT, here, message, f"write x {count} times")

    def _outside_calls(self) -> None:
        calls = (call for call in self.base.calls if call.kind in TELEPHONE_KINDS)
        found = {
            obstacle.path: obstacle for call in calls for obstacle in obstacles(self.base, call)
        }
        for path, message, help in found.values():
            self.scope.report(CANNOT_DIAL, path, message, help)

    def _telephone(self) -> None:
        telephone = self.base.telephone
        if telephone.automatic_call.address != OFF:
            self.uses_route(
                ("telephone", "automatic_call", "route"), telephone.automatic_call.route
            )
        for code, call in telephone.tel_digits.items():
            path = ("telephone", "tel_digits", code)
            if call.route and call.address and call.digits not in (None, call.dialled):
                dialled = f"route {call.route} and address {call.address}"
                message = f"{dialled} take {counted(call.dialled, 'digit')}, not {call.digits}"
                self.scope.report(DIGIT_COUNT, (*path, "digits"), message, f"write {call.dialled}")
            written = self.source.telephone.tel_digits.get(code)
            if written and call.digits is None and self.base.keeps():
                message = (
                    "the number of dialled digits is not changed in the unit, so it may not match"
                )
                self.scope.report(DIGIT_COUNT, path, message, "add 'digits', the number of x")
            # The factory's own entries use route 12, whether or not a system has one.
            route = written.route if written and call != TEL_DIGITS[code] else None
            if route and route.isdigit():
                self.uses_route((*path, "route"), int(route))
