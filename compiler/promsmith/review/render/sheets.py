"""The work sheet that a technician follows to make a change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from promsmith.kit.report import Chapter, bullets, paragraph
from promsmith.prose import listed
from promsmith.review.diff.changes import Changes, SiteChanges
from promsmith.review.render.items import ORDER, order_items
from promsmith.site.output.reports import render_report


def change_sheet(sites: Sequence[SiteChanges]) -> bytes:
    """Return each family's own procedure for its changes, as a `.prt`."""
    pages = [page for site in sites for page in _pages(site.name, site.changes)]
    return b"\n".join(pages) or render_report(["Nothing has to be reprogrammed"], [])


def _pages(site: str, changes: Changes) -> Iterator[bytes]:
    names_by_procedure = defaultdict(list)
    steps = {device: n for n, step in enumerate(changes.order) for device in step.devices}
    for old, new in sorted(changes.reprogrammed, key=lambda pair: steps.get(pair[1].name, 0)):
        procedure = tuple(
            Chapter(chapter.title, (*chapter.blocks,)) for chapter in new.family.sheet(old, new)
        )
        names_by_procedure[new.family.title, procedure].append(new.name)
    if changes.work:
        summary = bullets(f"{listed(job.devices)}: {job.action}" for job in changes.work)
        chapters = [Chapter("To reprogram", [summary]), Chapter(ORDER, list(_order(changes)))]
        yield render_report(["All the work to be done", site], chapters)
    for (title, procedure), names in names_by_procedure.items():
        if procedure:
            yield render_report([f"{listed(names)}: {title}", site], procedure)


def _order(changes: Changes) -> Iterator[str]:
    for item in order_items(changes, listed):
        sentence = paragraph(f"{item.who}: {item.text}" if item.who else item.text)
        yield "\n".join(filter(None, [sentence, bullets(item.lines)]))
