"""Compares each record with its pager, and a site's pagers with its inventory."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from promsmith.air import trace
from promsmith.air.delivery import Delivery
from promsmith.air.station import PagerReceiver, PocsagPager, Receiver
from promsmith.diagnostics import Rule
from promsmith.kit.family import AnyDevice
from promsmith.kit.scope import Scope
from promsmith.prose import counted, listed
from promsmith.site.checks.expectations import scope_of

UNHEARD_PAGE = Rule("unheard-page", "An active pager does not hear its own page.", "warning")
WRONG_DISPLAY = Rule(
    "wrong-display", "A record's function is not the display that the inventory gives.", "warning"
)
UNLISTED_PAGER = Rule(
    "unlisted-pager", "The site has an inventory, but an active pager is not in it.", "warning"
)


def check_own_page(delivery: Delivery, pager: PagerReceiver, tolerance: int, scope: Scope) -> None:
    call = delivery.call
    is_heard = any(pager.name in audience for audience in delivery.audiences)
    if not is_heard and not delivery.may_reach(pager):
        message, path = f"pager {call.key} does not hear its own page", call.path
        help = "fix the failing step shown above, or make the pager inactive"
        fields = list(trace.differing_fields(pager, call.transmissions[0], tolerance))
        if pager.is_listed and fields:
            said = (f"{key} {sent} sent, {own} in the inventory" for key, sent, own in fields)
            message, path = (
                f"{message}: {'; '.join(said)}",
                (*call.path, call.record_key(fields[0][0])),
            )
            help = "read the pager's label, and correct the record or the inventory"
        notes = [*_entry(pager, scope), *trace.journey(delivery), trace.why_missed(pager, delivery)]
        # A comma would end the name in an `allow` entry.
        cause = " and ".join(f"{key} {sent} for {own}" for key, sent, own in fields)
        scope.report(UNHEARD_PAGE, path, message, help, notes=notes, subject=cause.replace(",", ""))
    content, key = call.turns[0].content, call.record_key("content")
    if isinstance(pager, PocsagPager) and is_heard and pager.display not in (None, content):
        message = (
            f"pager {call.key} has the {key} {content}, and the inventory has the display "
            f"{pager.display}"
        )
        path, help = (*call.path, key), "correct the record or the inventory"
        subject = f"{content} for {pager.display}"
        scope.report(
            WRONG_DISPLAY, path, message, help, notes=_entry(pager, scope), subject=subject
        )


def _entry(pager: PagerReceiver, scope: Scope) -> list[str]:
    """Return the note that says where a pager is listed, if it is."""
    return [
        f"the pager's inventory entry is at {scope.origin.locate(pager.path)}"
    ] * pager.is_listed


def check_inventory_is_complete(
    receivers: Iterable[Receiver], devices: Mapping[str, AnyDevice]
) -> None:
    pagers = [receiver for receiver in receivers if isinstance(receiver, PagerReceiver)]
    if not any(pager.is_listed for pager in pagers):
        return
    lacking: dict[Scope, list[PagerReceiver]] = defaultdict(list)
    for pager in (pager for pager in pagers if pager.is_active and not pager.is_listed):
        scope = scope_of(pager.name, devices)
        if not scope.excuses(UNLISTED_PAGER, pager.path, f"the inventory lacks {pager}"):
            lacking[scope].append(pager)
    for scope, found in lacking.items():
        message = (
            f"the inventory lacks {counted(len(found), 'active pager')}: {listed(found, most=8)}"
        )
        help = "copy each pager's label into 'inventory'; until then, proofs trust the record"
        scope.report(UNLISTED_PAGER, found[0].path, message, help)
