"""Rules between a terminal's pagers, groups, alarms and ports."""

from functools import partial

from promsmith.diagnostics import UNDEFINED, InputError, KeyPath, Rule
from promsmith.families.peoplefinder.air.signals import (
    lengths_in_plan,
    message_for,
    sets_top_bit,
    upper_half,
)
from promsmith.families.peoplefinder.air.transceiver import why_off_band, why_off_reference
from promsmith.families.peoplefinder.settings.setup import RadioSetup
from promsmith.families.peoplefinder.settings.terminal import (
    POCSAG_FUNCTIONS,
    TONE_FUNCTIONS,
    Database,
    Erase,
    Function,
    Group,
    Pager,
)
from promsmith.kit.paging.serial_port import Protocol
from promsmith.kit.scope import Scope
from promsmith.prose import listed, quoted
from promsmith.signals import morse

WRONG_FUNCTION = Rule("wrong-function", "A function cannot be used with the pager's format.")
NUMBER_IN_USE = Rule("number-in-use", "A group's number is also a pager's or another group's.")
GROUP_TOO_LARGE = Rule("group-too-large", "A group has more than 75 members.")
UNDEFINED_MEMBER = Rule(
    "undefined-member",
    "A group's member is not a pager in the site, and the upload erases the database.",
)
UNKNOWN_MEMBER = Rule(
    "unknown-member",
    "A group's member is not in the site, but may still be in the terminal.",
    "warning",
)
INACTIVE_MEMBER = Rule("inactive-member", "A group's member is inactive.", "warning")
REPEATED_MEMBER = Rule("repeated-member", "A group lists a pager twice.", "warning")
NESTED_GROUP = Rule("nested-group", "A group's member is itself a group.", "warning")
NUMERIC_MEMBER = Rule("numeric-member", "An alpha group has numeric members.", "warning")
EMPTY_GROUP = Rule("empty-group", "A group has no members.", "warning")
INACTIVE_TARGET = Rule(
    "inactive-target", "An alarm or a COMP1 port pages an inactive pager or group.", "warning"
)
OFF_FREQUENCY = Rule(
    "off-frequency", "The pagers' `frequency` is not the terminal's `radio.tx`.", "warning"
)
OFF_REFERENCE = Rule(
    "off-reference", "A frequency is not a multiple of its synthesiser's reference.", "warning"
)
ALARM_TEXT = Rule("alarm-text", "An alarm's pager cannot show its message.")
COMP1_PAGER = Rule("comp1-pager", "A port uses COMP1, but there is no pager 0.")
NO_MORSE = Rule("no-morse", "A call sign has a character that Morse code lacks.")
TOP_BIT = Rule("top-bit", "A CAPCODE has bit 31 set, which the terminal may not read.", "warning")
EMPTY_DATABASE = Rule("empty-database", "An upload erases all pagers and loads none.", "warning")
SHORT_TONES = Rule(
    "short-tones", "A page's tones are less than half as long as the tone plan gives.", "warning"
)
WRONG_BAND = Rule("wrong-band", "A frequency is outside the transceiver's band.", "warning")

MOST_MEMBERS = 75
_WITH_TEXT = (Function.ALPHA, Function.NUMERIC)


def check(database: Database, scope: Scope) -> None:
    """Report each rule that a terminal breaks. Its tone plans must already be resolved."""
    groups = database.groups_by_pager()
    _check_group_numbers(database, scope)
    for number, pager in database.pagers.items():
        _check_pager(("pagers", number), pager, number in database.inventory, scope)
    for number, group in database.groups.items():
        _check_group(("groups", number), group, database, scope)
    _check_alarms(database, groups, scope)
    _check_ports(database, groups, scope)
    if database.radio:
        _check_radio(database.radio, database, scope)
    sign = (database.call_sign or "").upper()
    if unsupported := [character for character in sign if character not in morse.ALPHABET]:
        message = f"Morse code has no {quoted(unsupported[0])}"
        scope.report(NO_MORSE, ("call_sign",), message, "use letters, digits and /")


def check_not_empty(database: Database, scope: Scope) -> None:
    is_empty = not (database.pagers or database.groups)
    # A table with refused rows is also empty, but that has already been reported.
    if is_empty and database.erase is Erase.DATABASE and not scope.log.errors:
        message = "an upload of this database erases every pager, and loads none"
        help = "list the pagers, or write 'erase: none' to keep the pagers that are in the terminal"
        at = "pagers" if scope.origin.states(("pagers",)) else "erase"
        scope.report(EMPTY_DATABASE, (at,), message, help)


def _check_group_numbers(database: Database, scope: Scope) -> None:
    numbers: dict[int, int] = {}
    for number, group in database.groups.items():
        first = numbers.setdefault(group.pager, number)
        if first != number or group.pager in database.pagers:
            kind, key = ("pager", group.pager) if first == number else ("group", first)
            at = scope.origin.locate((f"{kind}s", key))
            message = f"the number {group.pager} belongs to {kind} {key} ({at})"
            scope.report(NUMBER_IN_USE, ("groups", number, "pager"), message, "use a free number")


def _check_function(path: KeyPath, function: Function, kind: str, scope: Scope) -> None:
    allowed = TONE_FUNCTIONS if kind.endswith("-tone") else POCSAG_FUNCTIONS
    if function not in allowed:
        message = f"the function {function} cannot be used with {kind}"
        scope.report(WRONG_FUNCTION, (*path, "function"), message, f"write {listed(allowed, 'or')}")


def _check_pager(path: KeyPath, pager: Pager, is_listed: bool, scope: Scope) -> None:
    if pager.format:
        _check_function(path, pager.function, pager.format, scope)
    if sets_top_bit(pager):
        key, value = upper_half(pager)
        message = (
            f"{value} sets bit 31 of CAPCODE, and whether the terminal reads this bit is unknown"
        )
        scope.report(TOP_BIT, (*path, key), message, "send a test page, then allow this rule")
    usual = lengths_in_plan(pager)
    if not is_listed and any(0 < 2 * a < b for a, b in zip(pager.durations, usual, strict=False)):
        message = f"{listed(pager.durations)} is short: {pager.plan} tones last {listed(usual)}"
        help = "make the tones longer, or list the pager under 'inventory' with its own 'durations'"
        scope.report(SHORT_TONES, (*path, "durations"), message, help)


def _check_group(path: KeyPath, group: Group, database: Database, scope: Scope) -> None:
    if group.function:
        _check_function(path, group.function, "a group", scope)
    if len(group.members) > MOST_MEMBERS:
        message = f"this group has {len(group.members)} members, but the maximum is {MOST_MEMBERS}"
        scope.report(GROUP_TOO_LARGE, (*path, "members", MOST_MEMBERS), message, "split the group")
    if not group.members:
        message = "this group has no members, so it pages nobody"
        scope.report(EMPTY_GROUP, (*path, "members"), message, "add members, or remove the group")
    _check_members(path, group, database, scope)


def _check_members(path: KeyPath, group: Group, database: Database, scope: Scope) -> None:
    group_numbers = {other.pager for other in database.groups.values()}
    numeric = []
    for index, member in enumerate(group.members):
        pager = database.pagers.get(member)
        report = partial(scope.report, path=(*path, "members", index), subject=f"pager {member}")
        if member in group.members[:index]:
            report(
                REPEATED_MEMBER,
                message=f"pager {member} is listed twice",
                help="remove one of the entries",
            )
        elif pager is None and member in group_numbers:
            message = f"{member} is a group, and whether the terminal pages its members is unknown"
            report(NESTED_GROUP, message=message, help="list that group's members here")
        elif pager is None:
            rule = UNDEFINED_MEMBER if database.erase is Erase.DATABASE else UNKNOWN_MEMBER
            help = "add the pager under 'pagers', or remove it from this group"
            about = [("pagers", member)]
            report(rule, message=f"there is no pager {member}", help=help, about=about)
        elif not pager.active:
            message = f"pager {member} is inactive, so this group does not page it"
            report(
                INACTIVE_MEMBER,
                message=message,
                help="activate the pager, or remove it from this group",
            )
        elif group.function is Function.ALPHA and pager.function is Function.NUMERIC:
            numeric.append(member)
    if numeric:
        numbers = listed(numeric, most=8)
        message = f"this alpha group has numeric pagers, which cannot show letters: {numbers}"
        subject, help = " ".join(map(str, ["with", *numeric])), "make the group numeric"
        scope.report(NUMERIC_MEMBER, (*path, "function"), message, help, subject=subject)


def _check_alarms(database: Database, groups: dict[int, Group], scope: Scope) -> None:
    for number, alarm in database.alarms.items():
        path = ("alarms", number)
        target = database.pagers.get(alarm.pager) or groups.get(alarm.pager)
        if target is None:
            about: list[KeyPath] = [("pagers", alarm.pager), ("groups",)]
            message = f"there is no pager or group {alarm.pager}"
            help = "add the pager or group, or use another number"
            scope.report(UNDEFINED, (*path, "pager"), message, help, about)
            continue
        if not target.active:
            message = f"{alarm.pager} is inactive, so this alarm pages nobody"
            help = "activate the pager or group, or use another number"
            scope.report(INACTIVE_TARGET, (*path, "pager"), message, help)
        group = target if isinstance(target, Group) else None
        members = group.members if group else [alarm.pager]
        pagers = {
            member: database.pagers[member] for member in members if member in database.pagers
        }
        _check_text((*path, "low"), alarm.low, pagers, group, scope)
        _check_text((*path, "high"), alarm.high, pagers, group, scope)


def _check_text(
    path: KeyPath, text: str, pagers: dict[int, Pager], group: Group | None, scope: Scope
) -> None:
    for number, pager in pagers.items():
        try:
            # A group member without a display is not an error: that pager only needs to beep.
            message_for(pager, text, None if pager.function in _WITH_TEXT else group)
        except InputError as error:
            scope.report(ALARM_TEXT, path, f"for pager {number}, {error.message}", error.help)
            return


def _check_ports(database: Database, groups: dict[int, Group], scope: Scope) -> None:
    target = database.pagers.get(0) or groups.get(0)
    for port, serial in database.serial.items():
        if serial.protocol is not Protocol.COMP1:
            continue
        path = ("serial", port, "protocol")
        if target is None:
            message = "COMP1 sends every line to pager 0, but there is no pager 0"
            scope.report(COMP1_PAGER, path, message, "add pager 0, or use comp2", [("pagers", 0)])
        elif not target.active:
            message = "COMP1 sends every line to pager 0, which is inactive"
            scope.report(INACTIVE_TARGET, path, message, "activate pager 0, or use comp2")


def _check_radio(radio: RadioSetup, database: Database, scope: Scope) -> None:
    if database.frequency and radio.tx and database.frequency != radio.tx:
        message = f"the pagers listen on {database.frequency}, but the terminal sends on {radio.tx}"
        scope.report(OFF_FREQUENCY, ("frequency",), message, "correct one of the two")
    sides = {"tx": (radio.tx, radio.tx_reference), "rx": (radio.rx, radio.rx_reference)}
    if message := why_off_band(radio):
        help = "compare 'transceiver' with a download, and the frequencies with the licence"
        scope.report(WRONG_BAND, ("radio", "transceiver"), message, help)
    for key, (frequency, reference) in sides.items():
        if message := why_off_reference(frequency, reference):
            help = f"check '{key}' and '{key}_reference'"
            scope.report(OFF_REFERENCE, ("radio", key), message, help)
