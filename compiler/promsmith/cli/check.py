from collections import Counter
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from promsmith.cli.arguments import SitePath, Strict
from promsmith.cli.messages import as_annotation, as_json, print_diagnostics, say, tally
from promsmith.cli.progress import ProgressBar
from promsmith.diagnostics import SiteError, counted

if TYPE_CHECKING:
    from promsmith.site.pipeline import Site


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    GITHUB = "github"


def command(
    site: SitePath,
    strict: Strict = False,
    form: Annotated[
        Format,
        typer.Option("--format", help="json serves editors; github annotates a pull request."),
    ] = Format.TEXT,
) -> None:
    """Check, compile and verify a site, writing nothing."""
    from promsmith.site.api import checked_site

    checked = None
    try:
        checked = checked_site(site, strict, progress=ProgressBar())
        diagnostics = checked.diagnostics
    except SiteError as error:
        diagnostics = list(error.diagnostics)
    if form is Format.JSON:
        print(as_json(diagnostics, ok=checked is not None))
    elif form is Format.GITHUB:
        say(*map(as_annotation, diagnostics))
    else:
        print_diagnostics(diagnostics, summary=checked is None)
    if checked is None:
        raise typer.Exit(1)
    if form is Format.TEXT:
        say(summary(checked))


def summary(site: "Site") -> str:
    results = Counter(verdict.result for verdict in site.coverage.verdicts)
    parts = [
        counted(len(site.devices), "device"),
        f"{counted(len(site.coverage.deliveries), 'call')} modelled",
    ]
    if results:
        parts.append(f"{results['proved']} of {results.total()} expected calls proved")
    if unverified := sum(bool(delivery.unverified) for delivery in site.coverage.deliveries):
        parts.append(f"{unverified} not verified")
    return f"ok: {', '.join(parts)}, {tally(site.diagnostics) or 'no warnings'}"
