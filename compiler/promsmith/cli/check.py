from collections import Counter
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.arguments import SitesPath, Strict
from promsmith.cli.messages import as_annotation, as_json, print_diagnostics, say, tally
from promsmith.cli.progress import ProgressBar
from promsmith.diagnostics import Diagnostic
from promsmith.prose import counted
from promsmith.site.checks.folding import folded

if TYPE_CHECKING:
    from promsmith.site.api import Attempt
    from promsmith.site.pipeline import Site


class CheckFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    GITHUB = "github"


def command(
    site: SitesPath,
    strict: Strict = False,
    form: Annotated[
        CheckFormat,
        typer.Option("--format", help="json is for editors; github annotates a pull request."),
    ] = CheckFormat.TEXT,
) -> None:
    """Check a site and prove its calls, without writing files."""
    from promsmith.site.api import check_each

    passed: dict[str, bool] = {}
    diagnostics: dict[Diagnostic, None] = {}  # once each, although sites may share a file
    for attempt in check_each(site, strict, progress=ProgressBar()):
        passed[attempt.name] = attempt.site is not None
        diagnostics |= dict.fromkeys(attempt.diagnostics)
        if form is CheckFormat.TEXT:
            print_attempt(attempt)
    if form is CheckFormat.JSON:
        print(as_json(diagnostics, passed))
    elif form is CheckFormat.GITHUB:
        say(*map(as_annotation, folded(diagnostics)))
    if not all(passed.values()):
        raise typer.Exit(1)


def print_attempt(attempt: "Attempt") -> None:
    """Print a site's diagnostics and its summary, with the site's name if there are several."""
    start = f"{attempt.name}: " if attempt.name else ""
    print_diagnostics(attempt.diagnostics, summary=attempt.site is None, start=start)
    if attempt.site:
        say(start + _summary(attempt.site))


def _summary(site: "Site") -> str:
    results = Counter(verdict.result for verdict in site.coverage.verdicts)
    parts = [
        counted(len(site.devices), "device"),
        f"{counted(len(site.coverage.deliveries), 'call')} modelled",
    ]
    if results:
        parts.append(f"{results['proved']} of {results.total()} expected calls proved")
    verdicts, deliveries = site.coverage.verdicts, site.coverage.deliveries
    unverified = {id(delivery) for delivery in deliveries if delivery.doubts}
    unverified |= {id(verdict.delivery) for verdict in verdicts if verdict.result == "not verified"}
    if unverified:
        parts.append(f"{len(unverified)} not verified")
    return f"ok: {', '.join(parts)}, {tally(site.diagnostics) or 'no warnings'}"
