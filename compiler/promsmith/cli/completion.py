"""What the Tab key offers, beyond the commands, options and choices that typer knows."""

import os
from pathlib import Path

import typer

from promsmith.diagnostics import InputError, SiteError


def device_names(ctx: typer.Context) -> list[str]:
    """Offer the devices of the site that the command line names, if it compiles."""
    from promsmith.site.api import site_for_review

    # While an option still lacks its value, the arguments before it are not yet assigned.
    site = ctx.params.get("site") or next(iter(ctx.args), None)
    if not site:
        return []
    try:
        # The shell has not expanded `~` yet. pathlib would raise an error for an unknown user.
        path = Path(os.path.expanduser(site))  # noqa: PTH111
        return list(site_for_review(path).devices)
    except (SiteError, InputError):
        return []


def device_types() -> list[str]:
    from promsmith.families.registry import TYPES

    return list(TYPES)


def plan_names() -> list[str]:
    from promsmith.signals.plans import all_plans

    return list(all_plans())
