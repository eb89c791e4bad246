"""What the Tab key offers, beyond the commands, options and choices that click knows."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from promsmith.cli import lazy
from promsmith.diagnostics import InputError, SiteError


def device_names(ctx: click.Context, _: click.Parameter, typed: str) -> list[str]:
    """Offer the devices of the site that the command line names, if it compiles."""
    # While an option still lacks its value, the arguments before it are not yet assigned.
    site = ctx.params.get("site") or next(iter(ctx.args), None)
    if not site:
        return []
    try:
        # The shell has not expanded a `~` yet. pathlib would raise for an unknown user's.
        path = Path(os.path.expanduser(site))  # noqa: PTH111
        return _starting(typed, lazy.api.site_for_review(path).devices)
    except (SiteError, InputError):
        return []


def device_types(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
    return _starting(typed, lazy.registry.TYPES)


def plan_names(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
    return _starting(typed, lazy.plans.all_plans())


def _starting(typed: str, names: Iterable[str]) -> list[str]:
    return [name for name in names if name.startswith(typed)]
