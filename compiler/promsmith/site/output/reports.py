"""The `.prt` reports: one for each device, and `site.prt`, which says who reaches whom."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from promsmith.air.station import TonePager
from promsmith.air.verdicts import USUAL_DIGITS
from promsmith.kit.family import AnyDevice, Output
from promsmith.kit.report import WIDTH, Chapter, bullets, grid, paragraph
from promsmith.kit.scope import Assumption, Scope
from promsmith.site.checks.verification import PAGER_DECODERS, RADIO_PATH, Coverage
from promsmith.site.output.reach import Reach, airtime, expected_rows, reaches, short_list
from promsmith.site.pipeline import Site

_SUM = "A programmer shows the sum of the bytes in hex, or its last four digits."
_SWITCHED_ON = "which the keypad procedure switches on"
_AIRTIME = (
    f"Rounded up, with a message of {USUAL_DIGITS} digits where one is sent, and a preamble "
    "before each page."
)


def render_report(heading: Iterable[str], chapters: Sequence[Chapter]) -> bytes:
    lines = ["=" * WIDTH, "\n".join(paragraph(line) for line in heading if line), "=" * WIDTH]
    for chapter in chapters:
        if text := "\n\n".join(filter(None, chapter.blocks)):
            lines += ("", chapter.title.upper(), "-" * len(chapter.title), text)
    return "\n".join([*lines, ""]).encode()


def device_report(site: Site, device: AnyDevice, outputs: Sequence[Output]) -> bytes:
    files = (
        (device.name + it.suffix, it.sum, "provisional layout" if it.provisional else "")
        for it in outputs
    )
    blocks = [grid(("File", "Sum", "Note"), files)]
    if any(it.sum for it in outputs):
        blocks.append(paragraph(_SUM))
    chapters = [
        Chapter("Files", blocks),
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
    every = reaches(coverage)
    calls = (
        (short_list(it.senders), it.call, _audience(it)) for it in every if not it.is_plain_page
    )
    pages = ((it.senders[0], it.call, it.reached[0]) for it in every if it.is_plain_page)
    header = ("From", "Call", "Reaches")
    chapters = [
        Chapter("Devices", [_devices(site)]),
        Chapter("Expected calls", [_verdicts(coverage)]),
        Chapter("Not verified", [_unverified(coverage)]),
        Chapter("Who reaches whom", [grid(header, calls)]),
        Chapter("Airtime of groups", _airtimes(coverage)),
        Chapter("Pages that reach just their own pager", [grid(header, pages)]),
        Chapter("What no real device has confirmed", [_assumptions(site)]),
    ]
    return render_report(
        [site.name or "Site", "Who reaches whom, from the compiled bytes"], chapters
    )


def _devices(site: Site) -> str:
    alike = groupby(site.devices.values(), key=lambda it: (it.family.title, it.decoded.comment))
    rows = ((short_list(it.name for it in devices), *facts) for facts, devices in alike)
    return grid(("Name", "Type", "Comment"), rows)


def _verdicts(coverage: Coverage) -> str:
    blocks = []
    for row in expected_rows(coverage):
        first = row.first
        expectation, delivery, judgement = first.expectation, first.delivery, first.judgement
        comment = f": {expectation.comment}" if expectation.comment else ""
        blocks.append(paragraph(f"{row.calls}{comment}", f"{judgement.result:14}"))
        details = [("reaches", (short_list(row.receivers) or "nobody") + row.exception)]
        details += [("and", ", ".join(expectation.demands))]
        details += (("unknown:", why) for why in judgement.unknowns)
        details += (("needs", f"{mode}, {_SWITCHED_ON}") for mode in delivery.switched_on)
        details += (("presumes that", what) for what in judgement.presumed)
        blocks += (paragraph(text, f"{'':16}{word} ") for word, text in details if text)
    return "\n".join(blocks)


def _unverified(coverage: Coverage) -> str:
    """List what the model cannot tell. A doubt that several senders have alike stands once."""
    senders: dict[str, dict[str, None]] = defaultdict(dict)
    for sender, text in coverage.unknowns():
        senders[text][sender] = None
    return bullets(f"{short_list(names)} {text}".lstrip() for text, names in senders.items())


def _audience(reach: Reach) -> str:
    if reach.unsure:
        return f"{short_list(reach.reached)} NOT VERIFIED".lstrip()
    return short_list(reach.reached) or f"NOBODY. {reach.why_nobody.capitalize()}".rstrip(". ")


def _airtimes(coverage: Coverage) -> list[str]:
    groups = [it for it in coverage.deliveries if it.call.is_group]
    rows = ((str(it.call), str(len(it.reached)), airtime(it)) for it in groups)
    return [grid(("Group", "Reached", "Airtime"), rows), paragraph(_AIRTIME)] if groups else []


def _assumptions(site: Site) -> str:
    """Return all that the proofs rest on, each with the devices that rely on it."""
    assumed = [str(RADIO_PATH)]
    if any(isinstance(it, TonePager) for it in site.coverage.model.receivers.values()):
        assumed.append(f"{PAGER_DECODERS} The tolerance is {site.coverage.tolerance}.")
    relying: dict[Assumption, list[str]] = defaultdict(list)
    for name, device in site.devices.items():
        for assumption in device.scope.assumptions:
            relying[assumption].append(name)
    return bullets([*assumed, *(f"{it} ({short_list(names)})" for it, names in relying.items())])
