"""`expect_all`: every call has an `expect` entry, and every listed pager's own page rings it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from promsmith.air.delivery import Delivery
from promsmith.air.station import EVERYONE, Call, PagerReceiver
from promsmith.diagnostics import Diagnostic, KeyPath, Location, Rule, diagnose
from promsmith.families.registry import CallKeys
from promsmith.kit.family import AnyDevice
from promsmith.prose import counted
from promsmith.site.checks.expectations import Prover, scope_of
from promsmith.site.checks.judging import Verdict
from promsmith.site.checks.offered_entries import entries_for
from promsmith.site.checks.own_pages import UNHEARD_PAGE
from promsmith.source.sections import declarations

UNCOVERED_CALL = Rule(
    "uncovered-call", "The site has `expect_all`, and no entry covers a call.", "warning"
)
UNPAGED_PAGER = Rule(
    "unpaged-pager",
    "The site has `expect_all`, and an inventory pager's own page does not ring it.",
    "warning",
)


def check_all_is_expected(prover: Prover, verdicts: Sequence[Verdict]) -> None:
    deliveries = list(prover.deliveries.values())
    in_doubt = _check_pagers(prover, deliveries)
    if not prover.understands_all:  # a faulty entry may be meant for any call
        return
    covered = {_identity(verdict.delivery.call) for verdict in verdicts}
    uncovered = [
        delivery
        for delivery in deliveries
        if _identity(delivery.call) not in covered
        and (_needs_entry(delivery.call) or id(delivery) in in_doubt)
        and not _is_allowed(delivery.call, prover.devices)
    ]
    if uncovered:
        _report_calls(uncovered, prover)


def _identity(call: Call) -> tuple[str, KeyPath]:
    """Identify a call by its setting, so that `keyed: 1` covers short number 1."""
    return call.sender, call.path


def _is_page_of_one_record(call: Call) -> bool:
    return call.path[0] == "pagers"


def _needs_entry(call: Call) -> bool:
    """A pager's own page needs no entry, because it is compared with the inventory."""
    return call.kind in declarations(CallKeys) and not _is_page_of_one_record(call)


def _is_allowed(call: Call, devices: Mapping[str, AnyDevice]) -> bool:
    message = f"no 'expect' entry covers {call}"
    return scope_of(call.sender, devices).excuses(UNCOVERED_CALL, call.path, message)


def _report_calls(uncovered: Sequence[Delivery], prover: Prover) -> None:
    """Warn once at each place that defines such calls. The last warning has all the entries."""
    by_place: dict[tuple[Location, str], list[Call]] = defaultdict(list)
    for call in (delivery.call for delivery in uncovered):
        origin = scope_of(call.sender, prover.devices).origin
        by_place[origin.locate(call.path), call.title].append(call)
    warnings: list[tuple[Diagnostic, list[Call]]] = []
    for (at, title), calls in by_place.items():
        message = f"no 'expect' entry covers {title if calls[1:] else calls[0]}"
        help = "add an entry under 'expect'; the last warning of this kind suggests one"
        warnings.append((diagnose(UNCOVERED_CALL, at, message, help), calls))
    warnings.sort(key=lambda pair: (pair[0].file, pair[0].sheet, pair[0].line, pair[0].column))
    entries = entries_for(uncovered, prover.by_name, prover.templates)
    help = (
        f"add {'these entries' if entries[1:] else 'this entry'} under 'expect' for the "
        f"{counted(len(uncovered), 'uncovered call')}. Check first that the right people are "
        "listed, because this only shows who is reached today:"
    )
    last, calls = warnings.pop()
    warnings.append((replace(last, help=help, paste=tuple(entries)), calls))
    for warning, calls in warnings:
        for call in calls:
            prover.scope.log.add(warning, call.device)


def _check_pagers(prover: Prover, deliveries: Sequence[Delivery]) -> set[int]:
    """Warn about listed pagers that are not rung. Return the ids of pages that may ring one."""
    in_doubt: set[int] = set()
    for pager, pages in _own_pages(prover, deliveries):
        if any(pager.name in names for page in pages for names in page.audiences):
            continue
        unsure = {id(page) for page in pages if page.may_reach(pager)}
        in_doubt |= unsure
        scope = scope_of(pager.name, prover.devices)
        is_reported = any(page.call.meant_for == pager.name for page in pages) and all(
            entry.rule != UNHEARD_PAGE.name for entry in scope.allowed
        )
        if not (unsure or is_reported):
            message = f"{pager} is in the inventory, but {_why_not_rung(pager, pages)}"
            help = "correct its page, or add 'spare: yes' to this entry if nobody carries the pager"
            scope.report(UNPAGED_PAGER, pager.path, message, help)
    return in_doubt


def _own_pages(
    prover: Prover, deliveries: Sequence[Delivery]
) -> Iterator[tuple[PagerReceiver, list[Delivery]]]:
    """Return each listed pager that is not a spare, with the pages that should ring it.

    On a terminal, this is the page with the pager's number. A console has no numbers, so any of its
    pages counts.
    """
    by_record: dict[str, dict[str, list[Delivery]]] = defaultdict(dict)
    by_device: dict[str, list[Delivery]] = defaultdict(list)
    for delivery in deliveries:
        call = delivery.call
        if _is_page_of_one_record(call):
            by_record[call.device][f"{call.sender}/{call.key}"] = [delivery]
        elif call.is_page:
            by_device[call.device].append(delivery)
    for pager in prover.by_name.values():
        if isinstance(pager, PagerReceiver) and pager.is_listed and not pager.is_spare:
            records = by_record.get(pager.device)
            yield pager, records.get(pager.name, []) if records else by_device[pager.device]


def _why_not_rung(pager: PagerReceiver, pages: Sequence[Delivery]) -> str:
    if not (pages and _is_page_of_one_record(pages[0].call)):
        return f"{pager.device} has no page for it"
    withheld = pages[0].call.withheld
    return withheld.get(pager.name) or withheld.get(EVERYONE) or "its own page does not ring it"
