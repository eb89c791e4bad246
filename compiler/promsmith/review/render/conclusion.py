"""The verdict on a whole site, which the overview shows first."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from promsmith.diagnostics import Diagnostic
from promsmith.prose import counted
from promsmith.site.pipeline import Site


@dataclass(frozen=True)
class Conclusion:
    level: Literal["good", "doubt", "bad"]
    headline: str
    counts: dict[str, int]
    """What else needs attention, and how many there are of each. No count is zero."""


def conclusion_of(site: Site, findings: Sequence[Diagnostic]) -> Conclusion:
    """Sum up a site. The verdict is good only if calls are proved and nothing is in doubt."""
    verdicts = site.coverage.verdicts
    results = Counter(verdict.result for verdict in verdicts)
    severities = Counter(finding.severity for finding in findings)
    expected = {id(verdict.delivery) for verdict in verdicts}
    others = [delivery for delivery in site.coverage.deliveries if id(delivery) not in expected]
    doubted = sum(bool(delivery.doubts) for delivery in others)
    counts = {
        "Expected calls that fail": results["failed"],
        "Expected calls that are not verified": results["not verified"],
        "Other calls that are not verified": doubted,
        "Errors": severities["error"],
        "Warnings": severities["warning"],
    }
    counts = {name: count for name, count in counts.items() if count}
    total = counted(len(verdicts), "expected call")
    if failed := results["failed"]:
        return Conclusion("bad", f"Failed: {failed} of {total} will not work as required", counts)
    if severities["error"]:
        return Conclusion("bad", "Failed: the site has errors", counts)
    if not verdicts:
        return Conclusion("doubt", "Not verified: the site lists no expected calls", counts)
    if unknown := results["not verified"]:
        return Conclusion("doubt", f"Not verified: {unknown} of {total} cannot be proved", counts)
    proved = f"{results['proved']} of {total} proved"
    if counts:
        return Conclusion("doubt", f"Needs review: {proved}, but some questions remain", counts)
    return Conclusion("good", f"Passed: {proved}, with no errors or warnings", counts)
