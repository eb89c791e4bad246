"""Places the tables that have no long signature: by rows read off the display, and by changes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from promsmith.families.mrs3000.dumps.finder import tables
from promsmith.families.mrs3000.dumps.finder.checksums import may_be_checksum
from promsmith.families.mrs3000.dumps.finder.strides import Spacings, spacings_that_match
from promsmith.families.mrs3000.dumps.finder.survey import (
    CONVINCING,
    TELLING,
    Spot,
    Survey,
    weights,
)
from promsmith.families.mrs3000.dumps.finder.tables import KnownTable, Packing, Pattern
from promsmith.prose import listed

_DISTINCTIVE = (tables.LAC_TIMERS, tables.PULSES)
"""The short tables whose defaults are found nowhere else."""
_CHECKSUM_BYTES = 8
"""The most that a change can alter besides its rows: two bytes for each of four error codes."""


@dataclass(frozen=True)
class Candidate:
    """A spot that agrees with all that is known of its table."""

    spot: Spot
    pattern: Pattern
    read: Pattern
    """The part of the pattern that was read off the display."""
    spacings: Spacings
    """Every stride that also matches. `spot` has only the first stride that fits."""


Pick = tuple[Candidate, str]
"""The only candidate that fits some evidence, and that evidence."""


def find_by_readings(
    survey: Survey, wanted: Sequence[KnownTable], defaults: Mapping[int, int]
) -> None:
    """Place tables one at a time, since each takes bytes away from the others' candidates."""
    candidates = {table: _candidates(survey, table, defaults) for table in wanted}
    while True:
        candidates = {
            table: [candidate for candidate in found if survey.is_free(candidate.spot)]
            for table, found in candidates.items()
        }
        choices = (_by_content(survey, table, found) for table, found in candidates.items())
        choice = next(filter(None, choices), None) or next(_by_change(survey, candidates), None)
        if choice is None:
            break
        _place(survey, *choice)
        del candidates[choice[0].spot.packing.table]
    _note_doubts(survey, candidates)


def _place(survey: Survey, candidate: Candidate, evidence: str) -> None:
    """Place as much of a table as does not depend on a guess at its stride."""
    table = candidate.spot.packing.table
    spot, why = candidate.spacings.singled_out(survey)
    survey.place(spot, f"{evidence}; {why}" if why else evidence)
    if len(spot.tabs) == 1 < len(table.tabs):
        survey.doubts.append(
            f"{table.name}: the distance between its TABs is not known; give TAB {table.tabs[0]} "
            f"and TAB {table.tabs[-1]} different values, and read all rows of both"
        )


def _note_doubts(survey: Survey, candidates: Mapping[KnownTable, list[Candidate]]) -> None:
    vague: list[str] = []
    absent: list[str] = []
    for table, found in candidates.items():
        rows = set(table.rows()) - survey.rows.keys()
        if not rows.isdisjoint(survey.read):
            (vague if found else absent).append(table.name)
    if vague:
        advice = "read more of their rows, or change a row between two dumps"
        survey.doubts.append(
            f"{listed(vague)}: the rows that were read are not enough to find the address; {advice}"
        )
    if absent:
        survey.doubts.append(
            f"{listed(absent)}: the rows that were read match no address, in any packing"
        )


def _candidates(survey: Survey, table: KnownTable, defaults: Mapping[int, int]) -> list[Candidate]:
    samples = [defaults]
    if table is tables.PULSES:
        samples.append(tables.INTERNATIONAL_PULSES)
    for slack in range(3 if table is tables.PULSES else 1):
        found = {
            candidate.spot: candidate
            for packing in table.packings
            for sample in samples
            for candidate in _matches(survey, packing, sample, slack)
        }
        # A few flags match in many places; a whole table within its limits outweighs those.
        whole = [candidate for candidate in found.values() if candidate.spot.tabs == table.tabs]
        if found:
            return whole or list(found.values())
    return []


def _matches(
    survey: Survey, packing: Packing, sample: Mapping[int, int], slack: int
) -> Iterator[Candidate]:
    values = {**sample, **survey.read}
    pattern = packing.pattern(values)
    if not pattern or 5 * slack > len(pattern) or packing.stride > packing.width:
        return
    if _is_too_short(pattern) and survey.read.keys().isdisjoint(packing.rows):
        return
    for spacings in spacings_that_match(survey, packing, values, slack):
        # The other TABs are placed only where their limits could have ruled the spot out.
        spots = chain(spacings.wholes() if packing.guards else (), spacings.known_parts())
        fitting = (spot for spot in spots if survey.is_within_limits(spot) and survey.is_free(spot))
        if spot := next(fitting, None):
            yield Candidate(spot, *spacings.patterns[spot.packing], spacings)


def _by_content(survey: Survey, table: KnownTable, found: list[Candidate]) -> Pick | None:
    beside = [
        candidate
        for candidate in found
        if survey.adjoins(candidate.spot) and _stands_out(survey, candidate)
    ]
    if len(beside) == 1:
        return beside[0], "its known values match, directly next to the neighbouring TAB"
    if table is tables.PULSES:
        found = [candidate for candidate in found if not _may_be_routes(survey, candidate.spot)]
    if len(found) != 1:
        return None
    if _attested(found[0]) >= CONVINCING and max(weights(found[0].read).values(), default=0) > 1:
        return found[0], "the rows read off the display match here and nowhere else"
    if table in _DISTINCTIVE:
        return found[0], "its known values match here and nowhere else"
    return None


def _is_too_short(pattern: Pattern) -> bool:
    """Tell whether a pattern is one byte or a few equal bytes, which match almost anywhere."""
    return len(pattern) < 4 and len({value for _, value in pattern.values()}) == 1


def _stands_out(survey: Survey, candidate: Candidate) -> bool:
    """Tell whether a pattern is more than a short piece of what lies around it."""
    values = {value for _, value in candidate.pattern.values()}
    if len(values) > 1:
        return sum(weights(candidate.pattern).values()) >= 2 * TELLING
    extent = candidate.spot.extent
    around = {survey.data.get(extent.start - 1), survey.data.get(extent.stop)}
    return not _is_too_short(candidate.pattern) and values.isdisjoint({*around, 0})


def _may_be_routes(survey: Survey, spot: Spot) -> bool:
    """Tell whether a pulse table may be routes 1 to 10, which often lead to channels 1 to 10."""
    routes = Spot(tables.ROUTES.packings[0], spot.start, tables.ROUTES.tabs)
    return spot.packing.width == 10 and survey.is_free(routes) and survey.is_within_limits(routes)


def _by_change(survey: Survey, candidates: Mapping[KnownTable, list[Candidate]]) -> Iterator[Pick]:
    """Return each spot that is the only explanation of a changed byte, best evidence first."""
    changed = survey.unexplained()
    if len(changed) > len(survey.read) + _CHECKSUM_BYTES:
        return
    claims = {
        at: [
            candidate
            for found in candidates.values()
            for candidate in found
            if _explains(survey, candidate, at)
        ]
        for at in changed
    }
    sole = [(at, found[0]) for at, found in claims.items() if len(found) == 1]
    for at, candidate in sorted(sole, key=lambda claim: -_attested(claim[1])):
        table, attested = candidate.spot.packing.table, _attested(candidate)
        if any(other.spot.packing.table is table and other is not candidate for _, other in sole):
            continue
        if attested >= 16 or (attested >= 8 and not may_be_checksum(survey, at)):
            yield (
                candidate,
                f"only the rows that were read from this table explain the change at 0x{at:04X}",
            )


def _explains(survey: Survey, candidate: Candidate, address: int) -> bool:
    mask, _ = candidate.read.get(address - candidate.spot.start, (0, 0))
    return not survey.changes[address] & ~mask


def _attested(candidate: Candidate) -> int:
    """Count the bits that agree with the display, and one for each byte within its limits."""
    bits = sum(mask.bit_count() for mask, _ in candidate.read.values())
    return bits + sum(guard.tab in candidate.spot.tabs for guard in candidate.spot.packing.guards)
