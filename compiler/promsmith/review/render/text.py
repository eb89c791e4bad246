"""A diff as text and as JSON."""

import json
from collections.abc import Sequence
from typing import Any

from promsmith.prose import counted, printable
from promsmith.review.diff.changes import Changes, Effect, SiteChanges
from promsmith.review.render.items import chapters

NO_CHANGES = "No changes."


def as_text(changes: Changes, with_bytes: bool = False) -> str:
    blocks = []
    for title, items in chapters(changes, with_bytes, in_short=False).items():
        lines = [title]
        for who, text, details in items:
            lines.append(f"  {who}: {text}".rstrip() if who else f"  {text}")
            lines += (f"      {detail}" for detail in details)
        blocks.append("\n".join(map(printable, lines)))
    return "\n\n".join(blocks) or NO_CHANGES


def not_compared(site: SiteChanges) -> str:
    return f"Not compared: {counted(len(errors_of(site)), 'error')}"


def errors_of(site: SiteChanges) -> list[str]:
    return [str(it) for it in site.faults if it.severity == "error"]


def sites_as_text(sites: Sequence[SiteChanges], with_bytes: bool) -> str:
    blocks = []
    for site in sites:
        said = not_compared(site) if site.faults else as_text(site.changes, with_bytes)
        if site.name:
            blocks.append(f"== {printable(site.name)} ==\n\n{said}")
        elif not site.faults:  # which have gone to standard error
            blocks.append(said)
    return "\n\n".join(blocks)


def sites_as_json(sites: Sequence[SiteChanges], with_bytes: bool) -> str:
    """Spell one site's diff, or a list of them under `sites`. `changed` is null if unknown."""
    found = [_site_as_json(site, with_bytes) for site in sites]
    if not sites[0].name:
        return json.dumps(found[0], indent=2)
    is_unknown = any(site.faults for site in sites)
    changed = any(site.changes for site in sites) or (None if is_unknown else False)
    named = [{"site": site.name, **it} for site, it in zip(sites, found, strict=True)]
    return json.dumps({"changed": changed, "sites": named}, indent=2)


def _effect_as_json(effect: Effect) -> dict[str, list[str]]:
    return {kind: list(map(str, named)) for kind, named in vars(effect).items()}


def _site_as_json(site: SiteChanges, with_bytes: bool) -> dict[str, Any]:
    changes = site.changes
    found = {
        "changed": None if site.faults else bool(changes),
        "reach": [
            {"call": it.call, **_effect_as_json(it.effect), "note": it.note, "senders": it.senders}
            for it in changes.reach
        ],
        "errors": changes.broken + errors_of(site),
        "reprogram": [vars(it) | {"devices": list(map(str, it.devices))} for it in changes.work],
        "settings": [
            {key: value for key, value in vars(it).items() if key != "path"}
            for it in changes.settings
        ],
    }
    return found | ({"bytes": [vars(it) for it in changes.pieces]} if with_bytes else {})
