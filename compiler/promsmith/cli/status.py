from enum import StrEnum
from typing import Annotated

import typer

from promsmith.cli.arguments import SitePath


class StatusFormat(StrEnum):
    TEXT = "text"
    JSON = "json"


def command(
    site: SitePath,
    form: Annotated[
        StatusFormat, typer.Option("--format", help="json is for programs.")
    ] = StatusFormat.TEXT,
    exit_code: Annotated[
        bool,
        typer.Option(
            "--exit-code", help="Exit with 1 unless every device is known to be up to date."
        ),
    ] = False,
) -> None:
    """Show which devices still need work, and which calls fail today."""
    from promsmith.service.status import ServiceStatus
    from promsmith.site.api import site_for_review

    status = ServiceStatus(site_for_review(site))
    print(status.as_json() if form is StatusFormat.JSON else status.as_text())
    if exit_code and not status.is_current:
        raise typer.Exit(1)
