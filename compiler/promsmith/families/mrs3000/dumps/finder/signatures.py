"""Places the long tables by their known values, even if some values were changed."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from promsmith.families.mrs3000.dumps.finder import tables
from promsmith.families.mrs3000.dumps.finder.stretches import Overlay, Stretch
from promsmith.families.mrs3000.dumps.finder.survey import (
    CONVINCING,
    TELLING,
    Spot,
    Survey,
    weights,
)
from promsmith.families.mrs3000.dumps.finder.tables import KnownTable
from promsmith.families.mrs3000.encoding.layout import value_in
from promsmith.families.mrs3000.settings.rows import Row, runs
from promsmith.prose import listed

IN_STRETCHES = (tables.TIMERS, tables.TEL_DIGITS, tables.ALARM_TEXTS, tables.TONE_LENGTHS)
"""The tables of which every row has a known value."""
TELEGRAMS = (tables.TRANSMITTERS, tables.RECEIVERS)


def find_signatures(survey: Survey, known: Mapping[int, int]) -> bool:
    """Place the tables that have a signature. Return whether the chip shows any at all."""
    seen = False
    for table in IN_STRETCHES:
        found = [
            stretch for way in table.packings for stretch in Overlay(survey, way, known).stretches()
        ]
        seen |= bool(found)
        found = [
            stretch
            for stretch in found
            if not any(_is_shifted_copy(stretch, other) for other in found)
        ]
        for stretch in sorted(found, key=lambda match: (-len(match.spot.tabs), match.spot.start)):
            if _shows_its_stride(survey, stretch.spot, known):
                _place(survey, stretch, found, known)
    return seen


def _shows_its_stride(survey: Survey, spot: Spot, known: Mapping[int, int]) -> bool:
    """Tell whether two TABs in a row are unchanged. At a wrong stride, only a few match."""
    if spot.packing.width == 1:
        return True
    rows_of = spot.packing.table.rows
    is_same = (
        all(_has_value(survey, row, known, spot) for row in rows_of([tab])) for tab in spot.tabs
    )
    return any(map(all, pairwise(is_same)))


def _is_shifted_copy(stretch: Stretch, better: Stretch) -> bool:
    """Tell whether a stretch is a shifted copy of a better one. Similar TABs cause such copies."""
    shared = stretch.spot.shared_bytes(better.spot)
    return better.score > stretch.score + TELLING and 2 * shared > len(stretch.spot.extent)


def _place(
    survey: Survey, stretch: Stretch, found: list[Stretch], known: Mapping[int, int]
) -> None:
    lost = {tab for other in found for tab in _lost_to(survey, stretch, other)}
    if len(lost) == len(stretch.spot.tabs) > 2:
        name, start = stretch.spot.packing.table.name, stretch.spot.extent.start
        survey.doubts.append(f"{name}: 0x{start:04X} is not the only match")
    for tabs in runs(stretch.scores.keys() - lost):
        # Once a stretch is broken, a changed value is placed only between two that match.
        if sure := [tab for tab in tabs if not lost or stretch.scores[tab] > 0]:
            spot = stretch.spot.only(sure[0], sure[-1])
            rows = spot.rows
            same = sum(_has_value(survey, row, known, spot) for row in rows)
            evidence = f"{same} of {len(rows)} rows have their known values"
            is_short = stretch.score < CONVINCING
            survey.place(spot, evidence + (", next to an extra byte" if is_short else ""))


def _has_value(survey: Survey, row: int, values: Mapping[int, int], spot: Spot) -> bool:
    bits = [(spot.start + at, bit) for at, bit in spot.packing.rows[row]]
    return bits[0][0] in survey.data and value_in(survey.data, bits) == values[row]


def _lost_to(survey: Survey, stretch: Stretch, other: Stretch) -> list[int]:
    """Return the TABs that another stretch puts elsewhere, unless this one clearly has them."""
    disputed = [
        tab
        for tab in stretch.scores.keys() & other.scores.keys()
        if stretch.spot.only(tab, tab).rows != other.spot.only(tab, tab).rows
    ]
    own, others = (sum(match.scores[tab] for tab in disputed) for match in (stretch, other))
    if min(own, others) >= CONVINCING:
        # Of two copies, the one nearer to the defaults need not be the one in use.
        return [] if _is_live(survey, stretch.spot) > _is_live(survey, other.spot) else disputed
    return [] if own >= CONVINCING and stretch.score > other.score else disputed


def _is_live(survey: Survey, spot: Spot) -> tuple[bool, bool]:
    """Tell whether a spot agrees with the display, and whether it changed between the dumps."""
    read = survey.read.keys() & spot.rows.keys()
    agrees = all(_has_value(survey, row, survey.read, spot) for row in read)
    return agrees, not survey.changes.keys().isdisjoint(spot.extent)


def find_telegrams(survey: Survey, table: KnownTable, known: Mapping[int, int]) -> None:
    """Place a table of telegrams. They resemble each other, so one alone does not show its TAB."""
    matches: dict[Spot, list[int]] = defaultdict(list)
    for packing in table.packings:
        for tab in table.tabs:
            rows = {row: known[row] for row in table.rows([tab]) if row in known}
            if Row(3, tab, 6).address in rows and (pattern := packing.pattern(rows)):
                # Receiver telegrams differ in their function digit alone, so they must be exact.
                slack = len(pattern) // 10 if table is tables.TRANSMITTERS else 0
                if sum(weights(pattern).values()) > 2 * TELLING:
                    for start in survey.starts(pattern, slack):
                        matches[Spot(packing, start, table.tabs)].append(tab)
    found = [
        spot
        for spot, tabs in matches.items()
        if (len(tabs) > 1 or (survey.adjoins(spot) and spot.packing.stride == spot.packing.width))
        and survey.is_free(spot)
        and _is_live(survey, spot)[0]
    ]
    if not found:
        return
    best, *others = sorted(found, key=lambda spot: -len(matches[spot]))
    if all(
        len(matches[other]) < len(matches[best]) and other.shared_bytes(best) for other in others
    ):
        beside = ", and the table is next to the neighbouring TAB" if survey.adjoins(best) else ""
        evidence = f"the known rows of TAB {listed(matches[best])} match{beside}"
        # The stride follows from a distance, and the TAB at the table's edge gives none.
        alone = best.only(matches[best][0], matches[best][0])
        survey.place(alone if len(matches[best]) == 1 and survey.adjoins(alone) else best, evidence)
    else:
        survey.doubts.append(f"{table.name}: 0x{best.start:04X} is not the only match")
