"""The `.prt` reports: one for each device, and `site.prt`, which says who reaches whom."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from promsmith.devices.family import AnyDevice, Output
from promsmith.devices.report import WIDTH, Chapter, bullets, grid, paragraph
from promsmith.devices.station import TonePager
from promsmith.diagnostics import InputError, listed
from promsmith.site.air.ether import Delivery
from promsmith.site.air.verification import PAGER_DECODERS, RADIO_PATH, Coverage
from promsmith.site.pipeline import Site

if TYPE_CHECKING:
    from jinja2 import Environment

_AIRTIME_MESSAGE = "0" * 20


@cache
def templates(folder: Path, escape: bool = False) -> Environment:
    from jinja2 import Environment, FileSystemLoader

    return Environment(
        loader=FileSystemLoader(folder),
        autoescape=escape,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


_TEMPLATES = Path(__file__).with_name("templates")


def _render(heading: Iterable[str], chapters: Sequence[Chapter]) -> bytes:
    template = templates(_TEMPLATES).get_template("report.prt.j2")
    lines = "\n".join(paragraph(line) for line in heading if line)
    return template.render(width=WIDTH, heading=lines, chapters=chapters).encode()


def device_report(site: Site, device: AnyDevice, outputs: Sequence[Output]) -> bytes:
    files = [
        (device.name + it.suffix, it.sum, "provisional layout" * it.provisional) for it in outputs
    ]
    sums = "A programmer shows the sum of the file's bytes, in hex; some show its last four digits."
    chapters = [
        Chapter(
            "Files",
            [grid(("File", "Sum", "Note"), files), paragraph(sums * any(it.sum for it in outputs))],
        ),
        *device.family.report(device),
        Chapter("Rules that this device is allowed to break", [bullets(device.scope.excused)]),
        Chapter("What no real device has confirmed", [bullets(device.scope.assumptions)]),
    ]
    return _render([f"{device.name}: {device.family.title}", site.name], chapters)


class Reach(NamedTuple):
    """Calls of one name that reach the same receivers."""

    senders: list[str]
    call: str
    reached: list[str]
    unsure: bool


def reaches(coverage: Coverage) -> list[Reach]:
    alike: dict[tuple[object, ...], list[Delivery]] = defaultdict(list)
    for delivery in coverage.deliveries:
        call = delivery.call
        if call.key:
            # Long audiences are shared, so their identity stands for them.
            heard = (
                id(it) if len(it) > 8 else it for it in delivery.audiences if it != (call.sender,)
            )
            alike[call.title, bool(delivery.unverified), *heard].append(delivery)
    rows = []
    for (_, unsure, *_), (first, *others) in alike.items():
        # One sender does not ring itself, but it does ring when another sends.
        reached = list(
            dict.fromkeys(first.reached + [name for it in others[:1] for name in it.reached])
        )
        senders = [it.call.sender for it in (first, *others)]
        rows.append(Reach(senders, first.call.title, reached, bool(unsure)))
    return rows


def short_list(names: Iterable[str]) -> str:
    """`paging/2, 3, van-1`."""
    words, last = [], ""
    for name in names:
        device, _, part = name.partition("/")
        words.append(part if part and device == last else name)
        last = device
    return ", ".join(words)


def airtime(delivery: Delivery) -> str:
    try:
        sent = delivery.call.saying(_AIRTIME_MESSAGE)
    except InputError:
        sent = delivery.call.transmissions
    tenths = math.ceil(sum(transmission.length for transmission in sent) / 100)
    return f"{'over ' * bool(delivery.unverified)}{tenths / 10} s"


def site_report(site: Site) -> bytes:
    coverage = site.coverage
    devices = ((name, it.family.title, it.held.comment) for name, it in site.devices.items())
    expected = (
        (
            it.result,
            str(it.delivery.call),
            short_list(it.receivers) or "nobody",
            it.expectation.comment,
        )
        for it in coverage.verdicts
    )
    rows = ((", ".join(it.senders), it.call, _audience(it)) for it in reaches(coverage))
    groups = [
        (str(it.call), str(len(it.reached)), airtime(it))
        for it in coverage.deliveries
        if it.call.is_group
    ]
    method = (
        "Rounded up, with a message of 20 digits where one is sent, and a preamble to each page."
    )
    has_tones = any(isinstance(it, TonePager) for it in coverage.ether.receivers.values())
    limits = [
        RADIO_PATH,
        *[PAGER_DECODERS, f"The tone tolerance is {coverage.tolerance}."] * has_tones,
    ]
    chapters = [
        Chapter("Devices", [grid(("Name", "Type", "Comment"), devices)]),
        Chapter("Expected calls", [grid(("Result", "Call", "Reaches", "Comment"), expected)]),
        Chapter("Who reaches whom", [grid(("From", "Call", "Reaches"), rows)]),
        Chapter(
            "Airtime of groups",
            [grid(("Group", "Reached", "Airtime"), groups), paragraph(method * bool(groups))],
        ),
        Chapter("Not verified", [bullets(coverage.unverified())]),
        Chapter(
            "What the air model assumes",
            [bullets(limits), paragraph("Each device's report has more.")],
        ),
    ]
    return _render([site.name or "Site", "Who reaches whom, from the compiled bytes"], chapters)


def _audience(reach: Reach) -> str:
    parts = [short_list(reach.reached)] * bool(reach.reached) + ["NOT VERIFIED"] * reach.unsure
    return listed(parts) or "NOBODY"
