"""Rules between a terminal's pagers, groups, alarms and ports."""

from __future__ import annotations

from promsmith.devices.peoplefinder.air import message_for
from promsmith.devices.peoplefinder.settings import (
    POCSAG_FUNCTIONS,
    TONE_FUNCTIONS,
    Database,
    Erase,
    Format,
    Function,
    Group,
    Pager,
)
from promsmith.devices.peoplefinder.setup import Protocol
from promsmith.devices.scope import Scope
from promsmith.diagnostics import UNDEFINED, InputError, KeyPath, Rule, listed, quoted
from promsmith.signals import morse

WRONG_FUNCTION = Rule("wrong-function", "A function does not go with the pager's format.")
NUMBER_IN_USE = Rule("number-in-use", "A group's number is also a pager's or another group's.")
GROUP_TOO_LARGE = Rule("group-too-large", "A group has more than 75 members.")
UNDEFINED_MEMBER = Rule("undefined-member", "A group's member is no pager.")
UNKNOWN_MEMBER = Rule(
    "unknown-member", "A member is not in the site, but an upload leaves it in the unit.", "warning"
)
INACTIVE_MEMBER = Rule("inactive-member", "A group's member is inactive.", "warning")
REPEATED_MEMBER = Rule("repeated-member", "A group lists a pager twice.", "warning")
NESTED_GROUP = Rule("nested-group", "A group's member is itself a group.", "warning")
NUMERIC_MEMBER = Rule("numeric-member", "An alpha group has numeric members.", "warning")
ALARM_TEXT = Rule("alarm-text", "An alarm's pager cannot show its message.")
COMP1_PAGER = Rule("comp1-pager", "A port speaks COMP1, and there is no pager 0.")
NO_MORSE = Rule("no-morse", "A call sign has a character that Morse code lacks.")
TOP_BIT = Rule("top-bit", "A CAPCODE has bit 31 set, which the unit may not read.", "warning")

MOST_MEMBERS = 75
_TOP_BIT = 1 << 15


def check(database: Database, scope: Scope) -> None:
    """`database` has its plans resolved."""
    groups: dict[int, int] = {}
    for number, group in database.groups.items():
        first = groups.setdefault(group.pager, number)
        if first != number or group.pager in database.pagers:
            path = ("pagers", group.pager) if first == number else ("groups", first)
            owner = f"{path[0][:-1]} {path[1]} ({scope.origin.locate(path)})"
            message = f"the number {group.pager} belongs to {owner}"
            scope.report(NUMBER_IN_USE, ("groups", number, "pager"), message, "take a free one")
    for number, pager in database.pagers.items():
        _check_pager(("pagers", number), pager, scope)
    for number, group in database.groups.items():
        _check_group(("groups", number), group, database, scope)
    _check_alarms(database, groups, scope)
    for port, serial in database.serial.items():
        if serial.protocol is Protocol.COMP1 and 0 not in database.pagers.keys() | groups:
            message = "COMP1 sends every line to pager 0, and there is none"
            at = ("serial", port, "protocol")
            scope.report(COMP1_PAGER, at, message, "add it, or use comp2", [("pagers", 0)])
    if strangers := [it for it in (database.call_sign or "").upper() if it not in morse.ALPHABET]:
        message = f"Morse code has no {quoted(strangers[0])}"
        scope.report(NO_MORSE, ("call_sign",), message, "use letters, digits and /")


def _check_function(path: KeyPath, function: Function, kind: str, scope: Scope) -> None:
    allowed = TONE_FUNCTIONS if kind.endswith("-tone") else POCSAG_FUNCTIONS
    if function not in allowed:
        message = f"the function {function} does not go with {kind}"
        scope.report(WRONG_FUNCTION, (*path, "function"), message, f"write {listed(allowed, 'or')}")


def _check_pager(path: KeyPath, pager: Pager, scope: Scope) -> None:
    if pager.format:
        _check_function(path, pager.function, pager.format, scope)
    key, upper = (
        ("durations", pager.durations)
        if pager.format is Format.ONE_TONE
        else ("tones", pager.tones[1:])
    )
    if upper and _TOP_BIT <= upper[0] < 2 * _TOP_BIT:
        message = (
            f"{upper[0]} sets bit 31 of the CAPCODE, and whether the unit reads that is unknown"
        )
        scope.report(TOP_BIT, (*path, key), message, "send a test page, then allow this rule")


def _check_group(path: KeyPath, group: Group, database: Database, scope: Scope) -> None:
    if group.function:
        _check_function(path, group.function, "a group", scope)
    if len(group.members) > MOST_MEMBERS:
        message = f"this group has {len(group.members)} members, and {MOST_MEMBERS} fit"
        scope.report(GROUP_TOO_LARGE, (*path, "members", MOST_MEMBERS), message, "split it")
    group_numbers = {other.pager for other in database.groups.values()}
    numeric = []
    for index, member in enumerate(group.members):
        here, pager = (*path, "members", index), database.pagers.get(member)
        if member in group.members[:index]:
            scope.report(REPEATED_MEMBER, here, f"pager {member} is listed twice", "remove one")
        elif pager is None and member in group_numbers:
            message = f"{member} is a group, and whether the unit pages its members is unknown"
            scope.report(NESTED_GROUP, here, message, "list its members here")
        elif pager is None:
            rule = UNDEFINED_MEMBER if database.erase is Erase.DATABASE else UNKNOWN_MEMBER
            help = "add it under 'pagers', or remove it here"
            scope.report(rule, here, f"there is no pager {member}", help, [("pagers", member)])
        elif not pager.active:
            message = f"pager {member} is inactive, so this group does not page it"
            scope.report(INACTIVE_MEMBER, here, message, "activate it, or remove it here")
        elif group.function is Function.ALPHA and pager.function is Function.NUMERIC:
            numeric.append(member)
    if numeric:
        message = (
            f"this alpha group has numeric pagers, which show no letters: {listed(numeric, most=8)}"
        )
        scope.report(NUMERIC_MEMBER, (*path, "function"), message, "make the group numeric")


def _check_alarms(database: Database, groups: dict[int, int], scope: Scope) -> None:
    for number, alarm in database.alarms.items():
        path, target = ("alarms", number), alarm.pager
        group = database.groups[groups[target]] if target in groups else None
        if group is None and target not in database.pagers:
            about: list[KeyPath] = [("pagers", target), ("groups",)]
            message = f"there is no pager or group {target}"
            scope.report(UNDEFINED, (*path, "pager"), message, "add it, or change this", about)
            continue
        for level in ("low", "high"):
            for member in group.members if group else [target]:
                try:
                    if pager := database.pagers.get(member):
                        message_for(pager, getattr(alarm, level), group)
                except InputError as error:
                    message = f"for pager {member}, {error.message}"
                    scope.report(ALARM_TEXT, (*path, level), message, error.help)
                    break
