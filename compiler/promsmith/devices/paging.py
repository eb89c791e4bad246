"""Two-tone pages by plan and capcode, as terminals and consoles both take them."""

from __future__ import annotations

import re
from typing import Annotated

from promsmith.devices.scope import Assumption, Scope
from promsmith.diagnostics import (
    BAD_VALUE,
    CONFLICTING_KEYS,
    MISSING_KEY,
    InputError,
    KeyPath,
    Rule,
    listed,
    quoted,
)
from promsmith.signals.plans import UNKNOWN_TONE as UNKNOWN_TONE
from promsmith.signals.plans import Plan, plan_named
from promsmith.source.scalars import Choice, Digits, Many, Scalar
from promsmith.source.sections import Section
from promsmith.units import Pitch

SAME_TONE = Rule(
    "same-tone", "A capcode gives one tone twice, and nothing says what to send.", allowable=False
)
DOUBTFUL_TONE = Rule("doubtful-tone", "A tone chart's cell is inferred or disputed.", "warning")

DOUBTFUL_CELLS = Assumption(
    "inferred", "some tones come from chart cells that no source, or only a doubtful one, gives."
)


class PlanName(Scalar):
    def parse(self, text: str) -> str:
        return plan_named(text).name

    def describe(self) -> str:
        return "quickcall2, quickcall2-b to quickcall2-y, ge99, reach or plectron"


class Capcode(Scalar):
    """Kept as written: leading zeros count in a plan, and not in POCSAG."""

    def parse(self, text: str) -> str:
        capcode = text.strip().upper()
        if re.fullmatch(r"A[0-9]{2}|[0-9]{1,12}", capcode):
            return capcode
        return Digits(1, 12).parse(text)

    def describe(self) -> str:
        return "digits"


class ChartGroup(Scalar):
    def parse(self, text: str) -> str:
        if not re.fullmatch("P[1-6]", text.upper()):
            raise InputError(BAD_VALUE, f"{quoted(text)} is no tone group", "write P1 to P6")
        return text.upper()

    def describe(self) -> str:
        return "P1 to P6"


Chart = dict[Annotated[str, ChartGroup()], Many[Pitch]]


class SameTone(Choice):
    GROUP_CALL = "group-call"
    DIAGONAL_FIRST = "diagonal-first"
    DIAGONAL_SECOND = "diagonal-second"


class Planned(Section):
    plan: Annotated[str | None, PlanName()] = None
    """The tone plan that turns `capcode` into tones."""
    same_tone: SameTone | None = None
    """What a capcode means that gives one tone twice: one long tone, or the diagonal tone in
    place of the first or the second."""
    diagonal_tone: Pitch | None = None
    """The diagonal tone, where the plan has none or more than one."""


def check_chart(chart: Chart, scope: Scope) -> None:
    for group, pitches in chart.items():
        if len(pitches) != 10:
            message = f"group {group} has {len(pitches)} tones"
            scope.report(BAD_VALUE, ("chart", group), message, "give ten, for the digits 0 to 9")


def planned_tones(
    page: Planned, capcode: str, chart: Chart, path: KeyPath, scope: Scope
) -> tuple[Plan, list[Pitch]]:
    """Two tones, or one for a group call. Raises `InputError`."""
    plan = plan_named(page.plan or "").with_chart(chart)
    cells = plan.lookup(capcode)
    for cell in dict.fromkeys(cells):
        if cell.doubt:
            scope.assume(DOUBTFUL_CELLS)
            message = f"{cell.pitch}, {cell} of the {plan.name} chart, is doubtful: {cell.doubt}"
            help = "measure it with 'promsmith listen', then give the tones or the 'chart'"
            scope.report(DOUBTFUL_TONE, (*path, "capcode"), message, help)
    first, second = (cell.pitch for cell in cells)
    assert first and second
    if first != second:
        if page.same_tone or page.diagonal_tone:
            message = (
                f"capcode {capcode} has two different tones, so it is no group call or diagonal"
            )
            raise InputError(CONFLICTING_KEYS, message, "check the capcode")
        return plan, [first, second]
    if page.same_tone is None:
        help = f"add same_tone: {listed(SameTone, 'or')}"
        raise InputError(SAME_TONE, f"capcode {capcode} gives {first} twice", help)
    if page.same_tone is SameTone.GROUP_CALL:
        return plan, [first]
    if page.diagonal_tone is None and len(plan.diagonals) != 1:
        usual = f"; {listed(plan.diagonals)} are usual" if plan.diagonals else ""
        raise InputError(MISSING_KEY, "'diagonal_tone' is missing", f"read it off the pager{usual}")
    diagonal = page.diagonal_tone or plan.diagonals[0]
    if diagonal == first:
        raise InputError(SAME_TONE, f"the diagonal is {first} too", "use another diagonal tone")
    return plan, [diagonal, first] if page.same_tone is SameTone.DIAGONAL_FIRST else [
        first,
        diagonal,
    ]
