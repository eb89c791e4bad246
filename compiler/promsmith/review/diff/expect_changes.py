"""How two sites differ in what `expect` promises, and in what is proved of that."""

from collections import defaultdict
from collections.abc import Iterator

from promsmith.prose import listed
from promsmith.review.diff.changes import SettingChange
from promsmith.review.diff.reach_changes import CallKey, call_key
from promsmith.review.diff.renames import Renamed, current_name
from promsmith.site.checks.expectations import Verdict
from promsmith.site.pipeline import Site

_WORST_FIRST = ("failed", "not verified", "proved")


def expectation_changes(old: Site, new: Site, renamed: Renamed) -> Iterator[SettingChange]:
    before, after = _by_call(old, renamed), _by_call(new, {})
    for key, verdicts in (before | after).items():
        was = _promises(before[key], renamed) if key in before else None
        now = _promises(after[key], {}) if key in after else None
        if now is None:
            said = [f"is NO LONGER checked for {listed(was or ['reaching nobody'], most=12)}"]
        elif was is None:
            said = [f"is now checked for {listed(now or ['reaching nobody'], most=12)}"]
        else:
            edits = {"drops": was.keys() - now.keys(), "adds": now.keys() - was.keys()}
            said = [f"{verb} {listed(sorted(what))}" for verb, what in edits.items() if what]
            # A failure has a chapter of its own.
            if _result(before[key]) != (result := _result(after[key])) != "failed":
                said.append(f"is now {result}")
        if said:
            text = f"expect: {key[0]} {verdicts[0].delivery.call.title} {' and '.join(said)}"
            had, has = (it if it is None else listed(it) for it in (was, now))
            yield SettingChange("expect", had, has, text)


def _by_call(site: Site, renamed: Renamed) -> dict[CallKey, list[Verdict]]:
    found = defaultdict(list)
    for verdict in site.coverage.verdicts:
        found[call_key(verdict.delivery.call, renamed)].append(verdict)
    return dict(found)


def _promises(verdicts: list[Verdict], renamed: Renamed) -> dict[str, None]:
    """Return a call's receivers, and then all else that its entries say."""
    receivers = {current_name(name, renamed) for it in verdicts for name in it.receivers}
    demands = {", ".join(it.expectation.demands) for it in verdicts} - {""}
    comments = {f'the comment "{text}"' for it in verdicts if (text := it.expectation.comment)}
    return dict.fromkeys((*sorted(receivers), *sorted(demands), *sorted(comments)))


def _result(verdicts: list[Verdict]) -> str:
    return min((it.result for it in verdicts), key=_WORST_FIRST.index)
