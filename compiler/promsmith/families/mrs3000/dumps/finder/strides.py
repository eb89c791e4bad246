"""Finds the distance between a table's TABs. One TAB cannot show it: spare bytes may follow."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from promsmith.families.mrs3000.dumps.finder.survey import Spot, Survey, weights
from promsmith.families.mrs3000.dumps.finder.tables import Packing, Pattern
from promsmith.families.mrs3000.settings.rows import parts_of


@dataclass(frozen=True)
class Spacings:
    """The strides at which a table has its known rows, with one TAB at a given address."""

    tab: int
    address: int
    packings: list[Packing]
    known: range
    """From the first TAB with a known row to the last."""
    patterns: Mapping[Packing, tuple[Pattern, Pattern]]
    """By packing, all that is known, and the part of it that was read off the display."""

    def wholes(self) -> Iterator[Spot]:
        return (
            Spot(packing, self.address - packing.offset(self.tab), packing.table.tabs)
            for packing in self.packings
        )

    def known_parts(self) -> Iterator[Spot]:
        return (replace(spot, tabs=self.known) for spot in self.wholes())

    def singled_out(self, survey: Survey) -> tuple[Spot, str]:
        """Return the TABs whose address is certain, and the evidence for those with no known
        row."""
        free = [spot for spot in self.wholes() if survey.is_free(spot)]
        possible = [spot for spot in free if survey.is_within_limits(spot)]
        # A TAB that is switched off may contain anything, but is unlikely to contain noise.
        tidy = [spot for spot in possible if survey.is_within_limits(spot, even_if_off=True)]
        best = tidy or possible
        if len(best) == 1 and best[0].packing.guards:
            is_known = best[0].tabs == self.known and len(self.packings) == 1
            return best[
                0
            ], "" if is_known else "only this stride gives valid values in all its TABs"
        part = next(self.known_parts())
        return part if len(self.packings) == 1 else part.only(self.tab, self.tab), ""


def spacings_that_match(
    survey: Survey, packing: Packing, values: Mapping[int, int], slack: int
) -> Iterator[Spacings]:
    """Find where the known rows match, by the address of the TAB with the most evidence."""
    by_tab: dict[int, dict[int, int]] = defaultdict(dict)
    for row in sorted(values.keys() & packing.rows.keys()):
        by_tab[parts_of(row)[1]][row] = values[row]
    tab = max(
        by_tab, key=lambda number: sum(weights(packing.pattern(by_tab[number]) or {}).values())
    )
    # Defaults alone place a table only as one unbroken run, which shows its stride.
    is_run = survey.read.keys().isdisjoint(packing.rows) and len(by_tab) == len(packing.table.tabs)
    patterns = {
        way: (way.pattern(values) or {}, way.pattern(survey.read) or {})
        for way in ([packing] if is_run else packing.spacings)
    }
    found: dict[int, list[Packing]] = defaultdict(list)
    addresses: list[int] | None = None
    for way, (pattern, read) in patterns.items():
        if addresses is None or len(by_tab) > 1:  # one TAB lies where it does at any stride
            exact = set(survey.starts(read)) if slack and read else None
            starts = (
                start for start in survey.starts(pattern, slack) if exact is None or start in exact
            )
            addresses = [start + way.offset(tab) for start in starts]
        for address in addresses:
            found[address].append(way)
    known = range(min(by_tab), max(by_tab) + 1)
    return (Spacings(tab, address, ways, known, patterns) for address, ways in found.items())
