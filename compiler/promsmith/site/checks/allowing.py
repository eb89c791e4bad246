"""Checks each device's `allow`: every entry must be valid, and must silence something."""

from collections import defaultdict
from collections.abc import Iterable

from promsmith.diagnostics import BAD_VALUE, MISSING_KEY, UNDEFINED, Location, Log, diagnose
from promsmith.kit.allowances import IDLE_ALLOW
from promsmith.kit.family import AnyFamily
from promsmith.kit.scope import Scope
from promsmith.prose import did_you_mean, quoted
from promsmith.site.rulebook import rule_named, rules_for


def check_allow(family: AnyFamily, scope: Scope) -> None:
    for index, entry in enumerate(scope.allowed):
        name, rule = entry.rule, rule_named(entry.rule, family)
        at = scope.origin.locate(("allow", index, "rule"))
        if rule is None:
            help = did_you_mean(
                name, rules_for(family), "a rule's name is shown in brackets after its message"
            )
            scope.log.report(UNDEFINED, at, f"this device has no rule {quoted(name)}", help)
        elif not rule.allowable:
            message = (
                f"{name} cannot be allowed, because the compiler would have to guess the result"
            )
            scope.log.report(BAD_VALUE, at, message, "fix the fault instead")
        elif entry.finding and not entry.reason.strip():
            help = "say why this finding is not a fault, for the next person who reads the site"
            scope.log.report(MISSING_KEY, at, "'reason' is missing", help)


def report_idle_entries(scopes: Iterable[Scope], log: Log) -> None:
    """Warn about each entry whose finding occurs in none of the devices that inherit the entry."""
    idle: dict[tuple[Location, str, str], list[str]] = defaultdict(list)
    used = set()
    for scope in scopes:
        silencing = {excused.entry for excused in scope.excused}
        for index, entry in enumerate(scope.allowed):
            if entry.finding:
                key = (scope.origin.locate(("allow", index, "finding")), entry.rule, entry.finding)
                idle[key].append(scope.device)
                if index in silencing:
                    used.add(key)
    for key in idle.keys() - used:
        at, rule, finding = key
        message = f"this entry silences nothing: {rule} has no finding {quoted(finding)}"
        for device in idle[key]:
            log.add(diagnose(IDLE_ALLOW, at, message, "remove the entry"), device)
