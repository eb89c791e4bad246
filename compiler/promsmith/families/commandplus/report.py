"""The chapters of a console's report."""

from promsmith.families.commandplus.encoding import Sheet, SheetLine
from promsmith.families.commandplus.settings import ConsoleSettings
from promsmith.kit.paging.inventory import inventory_chapter
from promsmith.kit.report import Chapter, bullets, grid, paragraph
from promsmith.signals.tones import in_words
from promsmith.source.scalars import spell

_HOW = (
    "For each page, program the prefix (Preset), the number of keypad digits that the console "
    "accepts (Digits), and the lengths of tone A and tone B. The operator keys in the rest of the "
    "capcode, if there is any, and presses TRANSMIT."
)
_HEADER = ("Page", "Plan", "Capcode", "Preset", "Digits", "Operator", "A", "B")


def chapters(console: ConsoleSettings, sheet: Sheet) -> list[Chapter]:
    radio = f"The console's radio sends on {console.frequency}." if console.frequency else ""
    rows = (_row(name, line) for name, line in sheet.items())
    comments = (f"{name}: {page.comment}" for name, page in console.pages.items() if page.comment)
    chart = ((group, spell(pitches)) for group, pitches in console.chart.items())
    return [
        Chapter("Programming sheet", [paragraph(_HOW), grid(_HEADER, rows), bullets(comments)]),
        Chapter("Check on the air", [_sent(console, sheet)]),
        Chapter("The console", [paragraph(console.comment), paragraph(radio)]),
        inventory_chapter(console.inventory),
        Chapter("This console's chart", [grid(("Group", "Digits 0 to 9"), chart)]),
    ]


def _row(name: str, page: SheetLine) -> tuple[str, ...]:
    digits = (page.preset + page.keyed, page.preset or "none", str(len(page.keyed)), page.keyed)
    return name, page.plan, *digits, *map(str, page.durations)


def _sent(console: ConsoleSettings, sheet: Sheet) -> str:
    rows = (
        (name, in_words(sheet[name].tones), page.same_tone or "", str(page.frequency or ""))
        for name, page in console.pages.items()
    )
    return grid(("Page", "Sends", "As", "On"), rows)
