"""Two-tone pages by plan and capcode, for both terminals and consoles."""

import re
from collections.abc import Sized
from typing import Annotated, Self

from promsmith.air.answers import Answer, Unknown
from promsmith.diagnostics import (
    BAD_VALUE,
    CONFLICTING_KEYS,
    MISSING_KEY,
    OUT_OF_RANGE,
    InputError,
    KeyPath,
    Rule,
)
from promsmith.kit import column_words as words
from promsmith.kit.bearing import READ
from promsmith.kit.image.storage import BY_FAMILY, DIRECTIVE
from promsmith.kit.scope import Assumption, Scope
from promsmith.prose import counted, listed, quoted
from promsmith.reasons import Reason
from promsmith.signals.plans import ChartCell, Plan, all_plans, plan_named
from promsmith.signals.pocsag import HIGHEST_CAPCODE
from promsmith.source.scalars import Digits, Many, Scalar, any_of, text_like
from promsmith.source.sections import Section
from promsmith.units import Choice, Pitch, Schema

SAME_TONE = Rule(
    "same-tone", "A capcode gives the same tone twice, and `same_tone` is missing.", allowable=False
)
DOUBTFUL_TONE = Rule("doubtful-tone", "A tone chart's cell is inferred or disputed.", "warning")

DOUBTFUL_CELLS = Assumption(
    "inferred", "some tones come from chart cells that have no source, or only a doubtful one."
)


class SettingError(InputError):
    """A fault at one key of a pager or page."""

    def __init__(self, key: str, rule: Rule, message: str, help: str) -> None:
        super().__init__(rule, message, help)
        self.key = key

    @classmethod
    def at_key(cls, key: str, error: InputError) -> Self:
        return cls(key, error.rule, error.message, error.help)

    @classmethod
    def missing(cls, key: str, help: str) -> Self:
        return cls(key, MISSING_KEY, f"'{key}' is missing", help)

    @classmethod
    def conflicting(cls, key: str, way: str) -> Self:
        message = f"'{key}' cannot be used with {way}"
        return cls(key, CONFLICTING_KEYS, message, "remove one of the two")

    def report(self, owner: KeyPath, scope: Scope) -> None:
        # `about` hides this finding if another key of the owner is unreadable.
        scope.report(self.rule, (*owner, self.key), self.message, self.help, about=[owner])


class PlanName(Scalar):
    def parse(self, text: str) -> str:
        return plan_named(text).name

    def describe(self) -> str:
        return "quickcall2, quickcall2-b to quickcall2-y, ge99, reach or plectron"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        names = list(all_plans())
        forms = (name.replace("quickcall2-", "(?:quickcall2-)?") for name in names)
        form = "|".join(forms).replace("-", r"[\s_-]+")
        return {"enum": names, "x-form": rf"[\s_]*(?:{form})[\s_]*"}


_CAPCODE = re.compile(r"A[0-9]{2}|[0-9]{1,12}")


class Capcode(Scalar):
    """A capcode, kept as written. Leading zeros matter in a tone plan, but not in POCSAG."""

    def parse(self, text: str) -> str:
        capcode = text.strip().upper()
        if _CAPCODE.fullmatch(capcode):
            return capcode
        return Digits(1, 12).parse(text)

    def describe(self) -> str:
        return "digits"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        number = {"type": "integer", "minimum": 0, "maximum": HIGHEST_CAPCODE}
        return any_of(number, text_like("a[0-9]{2}") | {"type": "string"})


class ChartGroup(Scalar):
    def parse(self, text: str) -> str:
        if not re.fullmatch("P[1-6]", text.upper()):
            raise InputError(BAD_VALUE, f"{quoted(text)} is not a tone group", "write P1 to P6")
        return text.upper()

    def describe(self) -> str:
        return "P1 to P6"

    def __get_pydantic_json_schema__(self, *_: object) -> Schema:
        return {"enum": [f"P{group}" for group in range(1, 7)]}


Chart = Annotated[dict[Annotated[str, ChartGroup()], Many[Pitch]], DIRECTIVE, READ]


class SameTone(Choice):
    GROUP_CALL = "group-call"
    DIAGONAL_FIRST = "diagonal-first"
    DIAGONAL_SECOND = "diagonal-second"


class Planned(Section):
    plan: Annotated[str | None, PlanName(), BY_FAMILY, words.PLAN, words.PLAN_NAMES, READ] = None
    """The tone plan that turns `capcode` into tones."""
    same_tone: Annotated[SameTone | None, BY_FAMILY, READ] = None
    """Required if the capcode gives the same tone twice. `group-call` sends one long tone.
    `diagonal-first` or `diagonal-second` replaces that tone with the diagonal tone."""
    diagonal_tone: Annotated[Pitch | None, BY_FAMILY, READ] = None
    """The diagonal tone. Only `ge99` has a default, 742.5 Hz."""


def check_chart(chart: Chart, scope: Scope) -> None:
    for group, pitches in chart.items():
        if len(pitches) != 10:
            message = f"group {group} has {len(pitches)} tones"
            scope.report(
                BAD_VALUE, ("chart", group), message, "give ten tones, for the digits 0 to 9"
            )


def capcode_number(key: str, capcode: str, highest: int, help: str) -> int:
    """Read a capcode that belongs to no plan, or raise `SettingError`."""
    if not capcode.isdigit() or int(capcode) > highest:
        message = f"{capcode} is not a capcode from 0 to {highest}"
        raise SettingError(key, OUT_OF_RANGE, message, help)
    return int(capcode)


def check_count(key: str, values: Sized, count: int, pager_format: str | None) -> None:
    """Raise `SettingError` unless there are as many tones or durations as the format takes."""
    if len(values) != count:
        message = f"{pager_format} takes {counted(count, key.removesuffix('s'))}, not {len(values)}"
        raise SettingError(key, MISSING_KEY, message, f"give '{key}' as a list of {count}")


def chart_cells(page: Planned, capcode: str, chart: Chart) -> tuple[ChartCell, ChartCell]:
    """Look up a capcode in the page's plan, or raise `SettingError`."""
    plan = plan_named(page.plan or "").with_chart(chart)
    try:
        return plan.lookup(capcode)
    except InputError as error:
        raise SettingError.at_key("capcode", error) from None


def planned_tones(
    page: Planned, capcode: str, chart: Chart, path: KeyPath, scope: Scope
) -> tuple[Plan, list[Pitch]]:
    """Return two tones, or one for a group call, or raise `SettingError`."""
    plan, cells = plan_named(page.plan or ""), chart_cells(page, capcode, chart)
    for cell in dict.fromkeys(cells):
        if cell.doubt:
            _warn_of_doubt(cell, plan, (*path, "capcode"), scope)
    first, second = (cell.pitch for cell in cells)
    assert first and second
    if first == second:
        return plan, _instead_of_twice(first, capcode, page, plan)
    if page.same_tone or page.diagonal_tone:
        message = (
            f"capcode {capcode} has two different tones, so it needs no group call or diagonal tone"
        )
        raise SettingError("capcode", CONFLICTING_KEYS, message, "check the capcode")
    return plan, [first, second]


def tones_are_sure(page: Planned, capcode: str | None, chart: Chart) -> Answer:
    """Tell whether the tones of a capcode that has compiled are certain."""
    if not (page.plan and capcode):
        return True
    cells = chart_cells(page, capcode, chart)
    doubted = listed(dict.fromkeys(cell for cell in cells if cell.doubt))
    return (
        Unknown(Reason("doubtful-chart", "the {} chart is doubtful at {}", page.plan, doubted))
        if doubted
        else True
    )


def _warn_of_doubt(cell: ChartCell, plan: Plan, path: KeyPath, scope: Scope) -> None:
    scope.assume(DOUBTFUL_CELLS)
    message = f"{cell.pitch}, {cell} of the {plan.name} chart, is doubtful: {cell.doubt}"
    remedy = f"give {cell.group} under 'chart'" if plan.name == "plectron" else "give 'tones'"
    help = f"measure the tone with 'promsmith listen', then {remedy}"
    scope.report(DOUBTFUL_TONE, path, message, help)


def _instead_of_twice(pitch: Pitch, capcode: str, page: Planned, plan: Plan) -> list[Pitch]:
    if page.same_tone is None:
        help = f"add same_tone: {listed(SameTone, 'or')}"
        raise SettingError("capcode", SAME_TONE, f"capcode {capcode} gives {pitch} twice", help)
    if page.same_tone is SameTone.GROUP_CALL:
        if page.diagonal_tone:
            message = "a group call has no diagonal tone"
            raise SettingError("diagonal_tone", CONFLICTING_KEYS, message, "remove 'diagonal_tone'")
        return [pitch]
    if page.diagonal_tone is None and len(plan.diagonals) != 1:
        usual = f"; {listed(plan.diagonals)} are usual" if plan.diagonals else ""
        help = f"read the tone from the pager's label{usual}"
        raise SettingError("same_tone", MISSING_KEY, "'diagonal_tone' is missing", help)
    diagonal = page.diagonal_tone or plan.diagonals[0]
    if diagonal == pitch:
        message = f"the diagonal tone is also {pitch}"
        raise SettingError("diagonal_tone", SAME_TONE, message, "use another diagonal tone")
    return [diagonal, pitch] if page.same_tone is SameTone.DIAGONAL_FIRST else [pitch, diagonal]
