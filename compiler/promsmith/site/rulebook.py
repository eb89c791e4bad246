"""Lists the rules that belong to no family, for `allow` and for the reference."""

from functools import cache

from promsmith import diagnostics, limits, units
from promsmith.air import conflicts
from promsmith.kit import allowances, placed, roundtrip, scope
from promsmith.kit.family import AnyFamily
from promsmith.site import expectations, own_pages, verification
from promsmith.source.rulebook import SOURCE_RULES

READING_RULES = (
    *diagnostics.RULES, *units.RULES, *SOURCE_RULES, limits.LIMIT,
    scope.OVERLAP, placed.UNDOCUMENTED_VALUE, roundtrip.ROUND_TRIP, allowances.IDLE_ALLOW,
)  # fmt: skip
AIR_RULES = (*expectations.RULES, *conflicts.RULES, *verification.RULES, *own_pages.RULES)


@cache
def rules_for(family: AnyFamily) -> dict[str, diagnostics.Rule]:
    """Return, by name, every rule that a device of this family can break."""
    return {rule.name: rule for rule in (*READING_RULES, *AIR_RULES, *family.rules)}
