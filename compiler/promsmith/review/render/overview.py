"""One self-contained page about a site."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from promsmith.air.station import SelcallRadio
from promsmith.review.render import pictures
from promsmith.site.output.reach import airtime, expected_rows, reaches, short_list
from promsmith.site.pipeline import Site

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def overview(site: Site) -> str:
    return _render(site, "overview.html.j2")


def picture(site: Site) -> str:
    """Draw the overview's main parts as one SVG, for a page that cannot show HTML."""
    return _render(site, "overview.svg.j2")


def _render(site: Site, template_name: str) -> str:
    fleets, coverage = pictures.fleets(site), site.coverage
    receivers = coverage.model.receivers
    maps = pictures.memory_maps(fleets, site)
    radios = (it for it in receivers.values() if isinstance(it, SelcallRadio))
    every = reaches(coverage)
    template = _TEMPLATES.get_template(template_name)
    return template.render(
        site=site,
        findings=[it for it in site.diagnostics if it.severity != "note"],
        fleets=fleets,
        expected=list(expected_rows(coverage)),
        graph=pictures.reach_graph(site, fleets, every),
        calls=[reach for reach in every if not reach.is_plain_page],
        pages=[reach for reach in every if reach.is_plain_page],
        airtimes={str(it.call): airtime(it) for it in coverage.deliveries if it.call.is_group},
        unverified=list(coverage.unverified()),
        plan=pictures.channel_plan(fleets),
        dots=pictures.tone_plan(site),
        tone_position=pictures.tone_position,
        frames=pictures.pocsag_frames(site),
        systems=list(dict.fromkeys(system for radio in radios for system in radio.systems)),
        maps=maps,
        map_columns=pictures.MAP_COLUMNS,
        receivers=receivers,
        short_list=short_list,
    )
