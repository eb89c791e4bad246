"""Two-tone paging plans: from a capcode to its tones, and back. The figures are in plans.toml."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, Literal

from promsmith.diagnostics import OUT_OF_RANGE, UNDEFINED, InputError, Rule
from promsmith.prose import did_you_mean, listed, quoted
from promsmith.signals.tones import within
from promsmith.units import Duration, Pitch, plain_dashes

UNKNOWN_TONE = Rule(
    "unknown-tone", "No source gives the frequency of this tone in a chart.", allowable=False
)


@dataclass(frozen=True)
class ChartCell:
    group: str
    digit: int
    pitch: Pitch | None
    doubt: str = ""

    def __str__(self) -> str:
        return f"group {self.group} digit {self.digit}"

    def doubted(self, doubt: str) -> ChartCell:
        return replace(self, doubt=f"{self.doubt}; {doubt}" if self.doubt else doubt)


@dataclass(frozen=True)
class Plan:
    name: str
    title: str
    confidence: str
    sources: tuple[str, ...]
    prefixes: Mapping[str, Sequence[str]]
    """The groups of tone A and tone B, by a capcode's leading digits."""
    cells: Mapping[tuple[str, int], ChartCell]
    durations: tuple[Duration, ...]
    group_call: Duration | None
    diagonals: tuple[Pitch, ...]
    prefix_doubts: Mapping[str, str]
    note: str

    @property
    def width(self) -> int:
        return len(next(iter(self.prefixes))) + 2

    @property
    def groups(self) -> list[str]:
        return sorted({group for pair in self.prefixes.values() for group in pair})

    def lookup(self, capcode: str) -> tuple[ChartCell, ChartCell]:
        """Return a capcode's two cells. Raise `InputError` if the capcode or a tone is unknown."""
        prefix, digits = capcode[:-2].upper(), capcode[-2:]
        if prefix not in self.prefixes or not (digits.isascii() and digits.isdigit()):
            known = sorted(self.prefixes)
            starts = f"{known[0]} to {known[-1]}" if len(known) > 11 else listed(known, "or")
            help = f"write {self.width} digits, including leading zeros, that start with {starts}"
            raise InputError(OUT_OF_RANGE, f"{quoted(capcode)} is not a {self.name} capcode", help)
        first, second = (
            self.cells[group, int(digit)]
            for group, digit in zip(self.prefixes[prefix], digits, strict=True)
        )
        for cell in (first, second):
            if cell.pitch is None:
                message = f"capcode {capcode} needs {cell}, whose frequency is unknown"
                help = (
                    f"read the tones of group {cell.group} from your equipment, and give them "
                    "under 'chart'"
                )
                raise InputError(UNKNOWN_TONE, message, help)
        if doubt := self.prefix_doubts.get(prefix):
            return first.doubted(doubt), second.doubted(doubt)
        return first, second

    def with_chart(self, chart: Mapping[str, Sequence[Pitch]]) -> Plan:
        """Replace groups with the tones that a site has read from its equipment."""
        own = {
            (group, digit): ChartCell(group, digit, pitch)
            for group, pitches in chart.items()
            for digit, pitch in enumerate(pitches)
        }
        return replace(self, cells={**self.cells, **own}) if own else self

    def capcodes(self, first: float, second: float, tolerance: int) -> Iterator[str]:
        near_first, near_second = self._near(first, tolerance), self._near(second, tolerance)
        for prefix, groups in self.prefixes.items():
            for a, b in product(near_first, near_second):
                if (a.group, b.group) == tuple(groups):
                    yield f"{prefix}{a.digit}{b.digit}"

    def _near(self, pitch: float, tolerance: int) -> list[ChartCell]:
        return [
            cell
            for cell in self.cells.values()
            if cell.pitch and within(pitch, cell.pitch, tolerance)
        ]


@dataclass(frozen=True)
class Match:
    plan: Plan
    capcode: str
    cells: tuple[ChartCell, ChartCell]


def find(first: float, second: float, tolerance: int) -> list[Match]:
    """Return the capcodes of two pitches, nearest first. Equal pitches find a group call.

    Pitches are in tenths of a hertz, and `tolerance` in hundredths of a percent.
    """
    matches = [
        Match(plan, capcode, plan.lookup(capcode))
        for plan in all_plans().values()
        for capcode in plan.capcodes(first, second, tolerance)
    ]

    def error(match: Match) -> float:
        a, b = (cell.pitch or 0 for cell in match.cells)
        return abs(a - first) / first + abs(b - second) / second

    return sorted(matches, key=error)


def find_diagonals(
    first: float, second: float, tolerance: int
) -> Iterator[tuple[Match, Literal["first", "second"], Pitch]]:
    """Find the capcodes with two equal tones, if one of these pitches is the diagonal tone."""
    positions: dict[Literal["first", "second"], tuple[float, float]]
    positions = {"first": (first, second), "second": (second, first)}
    for position, (heard, own) in positions.items():
        for match in find(own, own, tolerance):
            pitch, other = (cell.pitch for cell in match.cells)
            for diagonal in match.plan.diagonals:
                if pitch == other != diagonal and within(heard, diagonal, tolerance):
                    yield match, position, diagonal


def plan_named(name: str) -> Plan:
    plans = all_plans()
    word = "-".join(plain_dashes(name).lower().replace("_", " ").split())
    if plan := plans.get(word) or plans.get(f"quickcall2-{word}"):
        return plan
    # Lettered plans differ in one character, so a suggestion could give the wrong tones.
    unlettered = (known for known in plans if "-" not in known and not word.startswith(f"{known}-"))
    help = did_you_mean(word, unlettered, "'promsmith tones' lists the plans")
    raise InputError(UNDEFINED, f"there is no tone plan {quoted(name)}", help)


@cache
def all_plans() -> dict[str, Plan]:
    import tomllib

    data = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    cells = {name: _cells(chart) for name, chart in data["charts"].items()}
    plans = {}
    for name, plan in data["plans"].items():
        chart = data["charts"][plan["chart"]]
        plans[name] = Plan(
            name,
            plan["title"],
            f"tones: {chart['confidence']}; numbering: {plan['confidence']}",
            tuple(chart["sources"]),
            {prefix: groups for prefix, *groups in map(str.split, plan["prefixes"])},
            cells[plan["chart"]],
            tuple(map(Duration, chart["durations"])),
            Duration(chart["group_call"]) if "group_call" in chart else None,
            tuple(map(_pitch, chart.get("diagonals", ()))),
            dict.fromkeys(plan.get("doubtful_prefixes", ()), plan.get("prefix_doubt", "")),
            plan.get("note", ""),
        )
    return plans


def _pitch(hertz: float) -> Pitch:
    return Pitch.parse(f"{hertz} Hz")


def _cells(chart: dict[str, Any]) -> dict[tuple[str, int], ChartCell]:
    cells = {}
    for group, row in chart["groups"].items():
        for digit, hertz in enumerate(row):
            key = f"{group} {digit}"
            inferred = chart["confidence"] == "inferred" and key not in chart["attested"]
            doubt = chart.get("doubts", {}).get(
                key, "it is inferred from the series of tones" if inferred else ""
            )
            cells[group, digit] = ChartCell(group, digit, _pitch(hertz) if hertz else None, doubt)
    return cells
