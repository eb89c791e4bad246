"""A diff as text and as JSON."""

import json
from collections.abc import Sequence
from typing import Any

from promsmith.prose import counted, printable
from promsmith.review.diff.changes import Changes, Effect, LostCall, SiteChanges
from promsmith.review.render.items import chapters

NO_CHANGES = "No changes."


def as_text(changes: Changes, with_bytes: bool = False, in_short: bool = False) -> str:
    blocks = []
    for title, items in chapters(changes, with_bytes, in_short).items():
        lines = [title]
        for item in items:
            lines.append(f"  {item.who}: {item.text}".rstrip() if item.who else f"  {item.text}")
            lines += (f"      {detail}" for detail in item.lines)
        blocks.append("\n".join(map(printable, lines)))
    return "\n\n".join([*map(printable, changes.notices), *(blocks or [NO_CHANGES])])


def not_compared(site: SiteChanges) -> str:
    return f"Not compared: {counted(len(errors_of(site)), 'error')}"


def errors_of(site: SiteChanges) -> list[str]:
    return [str(fault) for fault in site.faults if fault.severity == "error"]


def sites_as_text(sites: Sequence[SiteChanges], with_bytes: bool) -> str:
    blocks = []
    for site in sites:
        text = not_compared(site) if site.faults else as_text(site.changes, with_bytes)
        if site.name:
            blocks.append(f"== {printable(site.name)} ==\n\n{text}")
        elif not site.faults:  # the errors have already gone to standard error
            blocks.append(text)
    return "\n\n".join(blocks)


def sites_as_json(sites: Sequence[SiteChanges], with_bytes: bool) -> str:
    """Return one site's diff, or several under `sites`. `changed` is null if not known."""
    found = [_site_as_json(site, with_bytes) for site in sites]
    if not sites[0].name:
        return json.dumps(found[0], indent=2)
    is_unknown = any(site.faults for site in sites)
    changed = any(site.changes for site in sites) or (None if is_unknown else False)
    named = [{"site": site.name, **fields} for site, fields in zip(sites, found, strict=True)]
    return json.dumps({"changed": changed, "sites": named}, indent=2)


def _effect_as_json(effect: Effect) -> dict[str, list[str]]:
    return {kind: list(map(str, named)) for kind, named in vars(effect).items()}


def work_as_json(changes: Changes) -> dict[str, Any]:
    """Return the jobs and their order."""
    return {
        "reprogram": [
            {"action": job.action, "steps": job.steps, "devices": list(map(str, job.devices))}
            for job in changes.work
        ],
        "order": [
            {
                "devices": list(map(str, step.devices)),
                "actions": step.actions,
                "any_time": step.is_free,
                "lost": list(map(_lost_as_json, step.lost)),
            }
            for step in changes.order
        ],
        "ways_round": changes.ways_round,
    }


def _lost_as_json(lost: LostCall) -> dict[str, Any]:
    return {
        "call": lost.call,
        "senders": lost.senders,
        "receivers": list(map(str, lost.receivers)),
        "result": "fails" if lost.is_sure else "not verified",
        "until_step": lost.until,
    }


def _site_as_json(site: SiteChanges, with_bytes: bool) -> dict[str, Any]:
    changes = site.changes
    found = {
        "changed": None if site.faults else bool(changes),
        "reach": [
            {
                "call": change.call,
                **_effect_as_json(change.effect),
                "note": change.note,
                "senders": change.senders,
            }
            for change in changes.reach
        ],
        "errors": changes.broken + errors_of(site),
        **work_as_json(changes),
        "settings": [
            {key: getattr(change, key) for key in ("setting", "old", "new", "text", "devices")}
            for change in changes.settings
        ],
        "notices": changes.notices,
    }
    return found | ({"bytes": [vars(piece) for piece in changes.pieces]} if with_bytes else {})
