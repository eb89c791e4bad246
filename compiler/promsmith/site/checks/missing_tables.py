"""Reports a missing table as the one cause of all failed references to its rows."""

import re

from promsmith.diagnostics import MISSING_KEY, Diagnostic, Log, diagnose
from promsmith.source.sections import Section, declarations
from promsmith.source.validation import Origin


def link_missing_tables(section: type[Section], origin: Origin, log: Log, device: str) -> None:
    tables = [key for key, setting in declarations(section).items() if setting.shape.key]
    references = {
        finding: {key for key in tables if _refers_to(key, finding)}
        for finding in log.findings_of(device)
        if finding.severity == "error"
    }
    for key in tables:
        if not origin.states((key,)) and {key} in references.values():
            findings = [finding for finding, named in references.items() if key in named]
            if len(findings) > 1:
                message = f"this device has no '{key}', although other settings refer to them"
                help = f"add '{key}', or check its spelling and indentation"
                # Devices that share a template share its findings, and so their cause.
                earlier = next((finding.cause for finding in findings if finding.cause), None)
                log.set_cause(findings, earlier or diagnose(MISSING_KEY, origin.at, message, help))


def _refers_to(table: str, finding: Diagnostic) -> bool:
    """Tell whether a finding is about a missing row of this table, such as a pager."""
    noun = table.rpartition("_")[2].removesuffix("s")
    names_row = finding.rule.startswith("undefined-") and re.search(rf"\b{noun}\b", finding.message)
    return bool(names_row) or f"under '{table}'" in finding.help
