"""The overview: one page about a site, for the person who approves the site."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from promsmith.air.station import SelcallRadio
from promsmith.prose import counted
from promsmith.review.render import pictures
from promsmith.review.render.conclusion import conclusion_of
from promsmith.site.checks.folding import folded
from promsmith.site.output.reach import (
    airtime,
    expected_rows,
    reaches,
    short_list,
    unverified_lines,
)
from promsmith.site.pipeline import Site

_WORST_FIRST = ("failed", "not verified", "proved")
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.globals.update(
    counted=counted,
    short_list=short_list,
    tone_position=pictures.tone_position,
    map_columns=pictures.MAP_COLUMNS,
)


def overview(site: Site) -> str:
    """Return the overview as an HTML page that needs no other file."""
    return _TEMPLATES.get_template("overview.html.j2").render(_contents(site))


def picture(site: Site) -> str:
    """Draw the overview's main parts as one SVG, for a page that cannot show HTML."""
    return _TEMPLATES.get_template("overview.svg.j2").render(_contents(site))


def _contents(site: Site) -> dict[str, Any]:
    fleets, coverage = pictures.fleets(site), site.coverage
    receivers = coverage.model.receivers
    radios = (radio for radio in receivers.values() if isinstance(radio, SelcallRadio))
    all_calls = reaches(coverage)
    findings = [finding for finding in folded(site.diagnostics) if finding.severity != "note"]
    expected = list(expected_rows(coverage))
    presumptions = dict.fromkeys(text for row in expected for text in row.first.judgement.presumed)
    group_calls = (delivery for delivery in coverage.deliveries if delivery.call.is_group)
    return {
        "site": site,
        "receivers": receivers,
        "conclusion": conclusion_of(site, findings),
        "findings": findings,
        "allowed": _allowed_findings(site),
        "expected": sorted(expected, key=lambda row: _WORST_FIRST.index(row.first.result)),
        "presumptions": {text: number for number, text in enumerate(presumptions, start=1)},
        "unverified": unverified_lines(coverage),
        "graph": pictures.reach_graph(site, fleets, all_calls),
        "calls": [reach for reach in all_calls if not reach.is_plain_page],
        "silent_calls": sum(
            not (delivery.is_heard or delivery.doubts) for delivery in coverage.deliveries
        ),
        "pages": [reach for reach in all_calls if reach.is_plain_page],
        "airtimes": {str(delivery.call): airtime(delivery) for delivery in group_calls},
        "channel_plan": pictures.channel_plan(fleets),
        "dots": pictures.tone_plan(site),
        "frames": pictures.pocsag_frames(site),
        "systems": list(dict.fromkeys(system for radio in radios for system in radio.systems)),
        "maps": pictures.memory_maps(fleets, site),
    }


def _allowed_findings(site: Site) -> dict[tuple[str, str], dict[str, None]]:
    """Return the devices whose `allow` entries hide a finding, by the rule and the reason given."""
    devices: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for name, device in site.devices.items():
        for excused in device.scope.excused:
            devices[excused.rule, device.scope.allowed[excused.entry].reason][name] = None
    return devices
