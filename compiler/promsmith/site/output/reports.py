"""The `.prt` reports: one for each device, and `site.prt`, which says who reaches whom."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from promsmith.air.station import PagerReceiver, TonePager
from promsmith.air.verdicts import USUAL_DIGITS
from promsmith.kit.family import AnyDevice, Output
from promsmith.kit.report import WIDTH, Chapter, bullets, grid, paragraph, steps
from promsmith.kit.scope import Assumption, Scope
from promsmith.site.checks.verification import PAGER_DECODERS, PAGER_SETTINGS, RADIO_PATH, Coverage
from promsmith.site.output.reach import (
    Reach,
    airtime,
    expected_rows,
    reaches,
    short_list,
    unverified_lines,
)
from promsmith.site.pipeline import Site

_SUM = "A programmer shows this sum of the bytes in hex, or only its last four digits."
_WHERE_TO_START = "To load a device, follow the first chapter of its own report, NAME.prt."
_SWITCHED_ON = "which the keypad procedure switches on"
_PAGE_AIRTIME = (
    f"Each page includes its preamble, and a message of {USUAL_DIGITS} digits if it has a message."
)


def render_report(heading: Iterable[str], chapters: Sequence[Chapter]) -> bytes:
    lines = ["=" * WIDTH, "\n".join(paragraph(line) for line in heading if line), "=" * WIDTH]
    for chapter in chapters:
        if text := "\n\n".join(filter(None, chapter.blocks)):
            lines += ("", chapter.title.upper(), "-" * len(chapter.title), text)
    return "\n".join([*lines, ""]).encode()


def device_report(site: Site, device: AnyDevice, outputs: Sequence[Output]) -> bytes:
    files = [
        (device.name + output.suffix, output.sum, "provisional layout" * output.provisional)
        for output in outputs
        if output.sum
    ]
    sums = [grid(("File", "Sum", "Note"), files), paragraph(_SUM)] if files else []
    chapters = [
        *device.family.loading(device),
        Chapter("Files for a programmer", sums),
        *device.family.report(device),
        Chapter("Rules that this device is allowed to break", [bullets(_excused(device.scope))]),
        Chapter("What no real device has confirmed", [bullets(device.scope.assumptions)]),
    ]
    return render_report([f"{device.name}: {device.family.title}", site.name], chapters)


def _excused(scope: Scope) -> dict[str, None]:
    lines: dict[str, None] = {}
    for entry, rule, finding, message in scope.excused:
        reason = scope.allowed[entry].reason
        lines[f"{rule}: {message} [{finding}]" + (f" Reason: {reason}" if reason else "")] = None
    return lines


def site_report(site: Site) -> bytes:
    coverage = site.coverage
    chapters = [
        Chapter("Devices", [paragraph(_WHERE_TO_START), _devices(site)]),
        *_expected_calls(coverage),
        Chapter("Not verified", [bullets(unverified_lines(coverage))]),
        Chapter("Who reaches whom", _other_calls(reaches(coverage))),
        Chapter("Airtime of groups", _airtimes(coverage)),
        Chapter("What no real device has confirmed", [_assumptions(site)]),
    ]
    return render_report(
        [site.name or "Site", "Who reaches whom, from the compiled bytes"], chapters
    )


def _devices(site: Site) -> str:
    groups = groupby(
        site.devices.values(), key=lambda device: (device.family.title, device.decoded.comment)
    )
    rows = ((short_list(device.name for device in group), *facts) for facts, group in groups)
    return grid(("Name", "Type", "Comment"), rows)


def _expected_calls(coverage: Coverage) -> list[Chapter]:
    """List the verdicts, and then each presumption once, with a number."""
    rows = list(expected_rows(coverage))
    width = max((len(row.first.result) for row in rows), default=0) + 2
    numbers: dict[str, int] = {}
    blocks = []
    for row in rows:
        first = row.first
        expectation, judgement = first.expectation, first.judgement
        comment = f": {expectation.comment}" if expectation.comment else ""
        blocks.append(paragraph(f"{row.calls}{comment}", f"{judgement.result:{width}}"))
        details = [f"reaches {short_list(row.receivers) or 'nobody'}{row.exception}"]
        if expectation.demands:
            details.append(f"and {', '.join(expectation.demands)}")
        if presumed := {numbers.setdefault(text, len(numbers) + 1) for text in judgement.presumed}:
            details[-1] += f"; presumes {', '.join(map(str, sorted(presumed)))}"
        details += (f"unknown: {why}" for why in judgement.unknowns)
        details += (f"needs {mode}, {_SWITCHED_ON}" for mode in first.delivery.switched_on)
        blocks += (paragraph(detail, " " * (width + 2)) for detail in details)
    presumptions = [
        paragraph("The numbers after 'presumes' above stand for these presumptions:"),
        steps(numbers),
    ]
    return [
        Chapter("Expected calls", ["\n".join(blocks)]),
        Chapter("Presumptions", presumptions if numbers else []),
    ]


def _other_calls(calls: Sequence[Reach]) -> list[str]:
    """List the calls that are not proved above. A sender's ordinary pages share one line."""
    pagers: dict[str, list[str]] = defaultdict(list)
    rows = []
    for reach in calls:
        if reach.is_plain_page:
            pagers[reach.senders[0]] += reach.reached
        elif not reach.is_proved:
            rows.append((short_list(reach.senders), reach.call, _audience(reach)))
    has_proofs = any(reach.is_proved and not reach.is_plain_page for reach in calls)
    return [
        paragraph("The calls that are proved above are not repeated here." if has_proofs else ""),
        grid(("From", "Call", "Reaches"), rows),
        *(
            paragraph(
                f"A page to one of these pagers reaches only that pager: {short_list(names)}."
            )
            for names in pagers.values()
        ),
    ]


def _audience(reach: Reach) -> str:
    if reach.unsure:
        return f"{short_list(reach.reached)} NOT VERIFIED".lstrip()
    return short_list(reach.reached) or f"NOBODY. {reach.why_nobody.capitalize()}".rstrip(". ")


def _airtimes(coverage: Coverage) -> list[str]:
    groups = [delivery for delivery in coverage.deliveries if delivery.call.is_group]
    rows = ((str(group.call), str(len(group.reached)), airtime(group)) for group in groups)
    has_pages = any(group.call.is_page for group in groups)
    table = grid(("Group", "Reached", "Airtime, rounded up"), rows)
    return [table, paragraph(_PAGE_AIRTIME if has_pages else "")]


def _assumptions(site: Site) -> str:
    """List every assumption behind the proofs, with the devices that depend on it."""
    receivers = site.coverage.model.receivers.values()
    assumed = [str(RADIO_PATH)]
    if any(isinstance(receiver, PagerReceiver) for receiver in receivers):
        assumed.append(str(PAGER_SETTINGS))
    if any(isinstance(receiver, TonePager) for receiver in receivers):
        assumed.append(f"{PAGER_DECODERS} The tolerance is {site.coverage.tolerance}.")
    devices: dict[Assumption, list[str]] = defaultdict(list)
    for name, device in site.devices.items():
        for assumption in device.scope.assumptions:
            devices[assumption].append(name)
    assumed += (f"{assumption} ({short_list(names)})" for assumption, names in devices.items())
    return bullets(assumed)
