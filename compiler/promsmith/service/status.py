"""The output of `status`, as text and as JSON, and its summary in a diff."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from promsmith.diagnostics import InputError
from promsmith.prose import counted, listed, printable
from promsmith.review.diff.changes import Changes
from promsmith.review.render.text import as_text, work_as_json
from promsmith.service.calls import CallToday, expected_calls
from promsmith.service.comparison import Comparison
from promsmith.service.location import has_record
from promsmith.site.pipeline import Site

_MOST_NAMED = 12
_NO_RECORD = (
    "It is not known what is in service, since this site has no record.\n"
    "Start one with 'promsmith deployed', for the devices that already match the site."
)


class ServiceStatus:
    """The status of a site in service. The constructor and the methods may raise `InputError`."""

    def __init__(self, site: Site) -> None:
        self._comparison = Comparison(site) if has_record(Path(site.file)) else None

    @property
    def is_current(self) -> bool:
        return self._comparison is not None and not self._comparison.behind

    @cached_property
    def _calls(self) -> list[CallToday]:
        return expected_calls(self._comparison) if self._comparison else []

    def as_text(self) -> str:
        comparison, calls = self._comparison, self._calls
        if comparison is None:
            return _NO_RECORD
        unknown = dict.fromkeys(comparison.unknown)
        behind = [name for name in comparison.behind if name not in unknown]
        failing = [call for call in calls if _is_failing(call)]
        unsure = [call for call in calls if _result(call) != "proved" and not _is_failing(call)]
        blocks = [
            "" if comparison.behind else "Every device is current.",
            _chapter("Behind the site", [listed(behind, most=_MOST_NAMED)]),
            _chapter(
                "Not known, because they are not recorded", [listed(unknown, most=_MOST_NAMED)]
            ),
            _chapter("Expected calls that do not work today", _grouped(failing, _reason)),
            _chapter("Expected calls that are not verified today", _grouped(unsure, _reason)),
            "Every expected call works today." if calls and not (failing or unsure) else "",
            as_text(comparison.work, in_short=True) if comparison.work.work else "",
            _chapter("Last confirmed on the air", _grouped(calls, _confirmation)),
            "The record holds no secrets, so it cannot tell whether a code or key has changed."
            if _has_secrets(comparison)
            else "",
        ]
        return "\n\n".join(filter(None, blocks))

    def as_json(self) -> str:
        """Return the status as JSON. Values that need a record are null if there is none."""
        comparison, calls = self._comparison, self._calls
        found: dict[str, Any] = {"recorded": comparison is not None, "current": self.is_current}
        if comparison is None:
            keys = ("behind", "unknown", "failing", *work_as_json(Changes()), "calls")
            found |= dict.fromkeys(keys)
        else:
            failing = (str(call.written.delivery.call) for call in calls if _is_failing(call))
            found |= {
                "behind": list(comparison.behind),
                "unknown": comparison.unknown,
                "failing": list(dict.fromkeys(failing)),
                **work_as_json(comparison.work),
                "calls": list(map(_call_as_json, calls)),
            }
        return json.dumps(found, indent=2)


def _has_secrets(comparison: Comparison) -> bool:
    snapshots = set(comparison.wanted.values())
    return any("!env " in (snapshot.shared or snapshot).text for snapshot in snapshots)


def _result(call: CallToday) -> str:
    if call.today is None:
        return "failed"
    return "not verified" if call.is_unknown else call.today.result


def _is_failing(call: CallToday) -> bool:
    """Tell whether a call fails today, or is in doubt only because devices are behind."""
    is_doubted = not call.is_unknown and call.written.result == "proved"
    return _result(call) == "failed" or (_result(call) != "proved" and is_doubted)


def _reason(call: CallToday) -> str:
    if call.today is None:
        return "the devices in service cannot make this call"
    if call.is_unknown:
        return "the call depends on a device whose contents are not known"
    judgement = call.today.judgement
    faults = "; ".join(check.fault for check in judgement.faults)
    return faults or "; ".join(f"not verified: {why}" for why in judgement.unknowns[:1])


def _confirmation(call: CallToday) -> str:
    if not call.confirmed:
        return "never"
    stale = f", but stale: {listed(call.changed, most=6)} changed since" if call.changed else ""
    return call.confirmed.date + stale


def _call_as_json(call: CallToday) -> dict[str, Any]:
    return {
        "call": str(call.written.delivery.call),
        "level": call.level or None,
        "result": _result(call),
        "reason": _reason(call),
        "confirmed": call.confirmed.date if call.confirmed else None,
        "stale": bool(call.changed),
    }


def _grouped(calls: Iterable[CallToday], describe: Callable[[CallToday], str]) -> Iterator[str]:
    """Describe calls. Senders with the same call and the same description share one line."""
    senders: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for expected in calls:
        call = expected.written.delivery.call
        title = (
            f"{call.title_at(expected.level)}, {expected.level}" if expected.level else call.title
        )
        senders[title, describe(expected)][call.sender] = None
    for (title, description), names in senders.items():
        yield f"{listed(names, most=6)} {title}: {description}"


def _chapter(title: str, lines: Iterable[str]) -> str:
    indented = [f"  {printable(line)}" for line in lines if line]
    return "\n".join([title, *indented]) if indented else ""


def notices_for_diff(site: Site) -> list[str]:
    """Return the line that a diff shows if the record has devices that are behind the site."""
    try:
        comparison = Comparison(site)
        behind = comparison.behind
    except InputError:  # the change can still be reviewed
        return ["The record of what is in service cannot be read; 'promsmith status' says why."]
    if not behind:
        return []
    devices = f"{counted(len(behind), 'device')} {'is' if len(behind) == 1 else 'are'}"
    state = "behind the site or not recorded" if comparison.unknown else "behind the site"
    return [f"In service, {devices} {state}; see 'promsmith status'."]
