"""Every rule, for `allow` and for the reference."""

from __future__ import annotations

from functools import cache

from promsmith import diagnostics, limits, units
from promsmith.devices import placed, roundtrip, scope
from promsmith.devices.family import AnyFamily
from promsmith.diagnostics import Rule, rules_in
from promsmith.memory import hex_reader
from promsmith.site.air import conflicts, expectations, verification
from promsmith.source import (
    document,
    files,
    nodes,
    scalars,
    secrets,
    sections,
    templates,
    validation,
    yaml_reader,
)

READING_RULES = rules_in(
    *(diagnostics, units, limits, files, yaml_reader, nodes, document, validation, scalars),
    *(templates, sections, secrets, hex_reader, scope, placed, roundtrip),
)
AIR_RULES = tuple(
    rule for rule in rules_in(expectations, conflicts, verification) if rule not in READING_RULES
)


@cache
def rules_for(family: AnyFamily) -> dict[str, Rule]:
    return {rule.name: rule for rule in (*READING_RULES, *AIR_RULES, *family.rules)}
