"""Compares the `expect` entries of two sites, and their results."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from promsmith.air.station import CallKey
from promsmith.prose import listed
from promsmith.review.diff.changes import SettingChange
from promsmith.review.diff.reach_changes import call_key
from promsmith.review.diff.renames import Renamed, current_name
from promsmith.review.diff.setting_changes import value_change
from promsmith.site.checks.expectations import Verdict
from promsmith.site.output.reach import short_list
from promsmith.site.pipeline import Site
from promsmith.source.scalars import spell

_WORST_FIRST = ("failed", "not verified", "proved")


def expectation_changes(old: Site, new: Site, renamed: Renamed) -> Iterator[SettingChange]:
    """List the changes. Calls that have the same entries and results are compared once."""
    if old.settings.expect_all != new.settings.expect_all:
        flags = (spell(site.settings.expect_all) for site in (old, new))
        yield value_change(("expect_all",), *flags)
    before, after = _by_call(old, renamed), _by_call(new, {})
    equal_calls: dict[Hashable, list[CallKey]] = defaultdict(list)
    for key, verdicts in (before | after).items():
        entries = (
            tuple((verdict.wanted, verdict.result) for verdict in side.get(key, ()))
            for side in (before, after)
        )
        equal_calls[verdicts[0].delivery.call.title, *entries].append(key)
    for keys in equal_calls.values():
        senders = [sender for sender, _, _ in keys]
        yield from _change(senders, before.get(keys[0], []), after.get(keys[0], []), renamed)


def _change(
    senders: list[str], before: list[Verdict], after: list[Verdict], renamed: Renamed
) -> Iterator[SettingChange]:
    lone_sender = "" if senders[1:] else senders[0]
    was = _promises(before, renamed, lone_sender) if before else None
    now = _promises(after, {}, lone_sender) if after else None
    if now is None:
        phrases = [f"is NO LONGER checked for {listed(was or ['reaching nobody'], most=12)}"]
    elif was is None:
        phrases = [f"is now checked for {listed(now or ['reaching nobody'], most=12)}"]
    else:
        edits = {"drops": was.keys() - now.keys(), "adds": now.keys() - was.keys()}
        phrases = [f"{verb} {listed(sorted(what))}" for verb, what in edits.items() if what]
        # A failure has a chapter of its own.
        if _result(before) != (result := _result(after)) != "failed":
            phrases.append(f"is now {result}")
    if phrases:
        title = (after or before)[0].delivery.call.title
        had, has = (promises if promises is None else listed(promises) for promises in (was, now))
        text = f"expect: {short_list(senders)} {title} {' and '.join(phrases)}"
        yield SettingChange("expect", had, has, text)


def _by_call(site: Site, renamed: Renamed) -> dict[CallKey, list[Verdict]]:
    found = defaultdict(list)
    for verdict in site.coverage.verdicts:
        found[call_key(verdict.delivery.call, renamed)].append(verdict)
    return dict(found)


def _promises(verdicts: list[Verdict], renamed: Renamed, sender: str) -> dict[str, None]:
    """Return a call's expected receivers, followed by the other details of its entries."""
    receivers = {
        current_name(name, renamed) for verdict in verdicts for name in verdict.wanted.receivers
    }
    receivers.discard(sender)
    demands = {", ".join(verdict.expectation.demands) for verdict in verdicts} - {""}
    comments = {
        f'the comment "{text}"' for verdict in verdicts if (text := verdict.expectation.comment)
    }
    return dict.fromkeys((*sorted(receivers), *sorted(demands), *sorted(comments)))


def _result(verdicts: list[Verdict]) -> str:
    return min((verdict.result for verdict in verdicts), key=_WORST_FIRST.index)
