"""Reports a table's rows in other bands, which the device cannot tune to, in one message."""

from promsmith.diagnostics import OUT_OF_RANGE, Diagnostic, Location, Log, diagnose
from promsmith.prose import counted, in_lines
from promsmith.source.tables.bands import FREQUENCY_TEXT, FrequencyRange
from promsmith.source.tables.records import TableContents
from promsmith.units import WRONG_UNIT


def link_other_bands(table: TableContents, log: Log, device: str) -> None:
    if not table.frequencies or not table.vocabulary:
        return
    file = table.tree.at.file
    findings = [
        finding
        for finding in log.findings_of(device)
        if (finding.file, finding.sheet) == (file.name, file.sheet)
    ]
    refused = {finding.line for finding in findings if _refuses_frequency(finding)}
    usable = [
        hertz for line, row in table.frequencies.items() if line not in refused for hertz in row
    ]
    if not usable:
        return  # the device's own band is more likely to be wrong
    band = FrequencyRange.around(usable)
    lines = {line for line in refused if band.excludes(table.frequencies.get(line, ()))}
    if lines:
        findings = [finding for finding in findings if finding.line in lines]
        first = min(findings, key=lambda finding: finding.line)
        message = (
            f"this device cannot be tuned to {counted(len(lines), 'row')} of this table, "
            f"in {in_lines(lines)}"
        )
        help = "correct any mistyped frequency; to leave out other bands on purpose, write this:"
        at = Location(file, first.line, first.column, first.length, first.cell)
        paste = table.vocabulary.options.lines_with(band=str(band))
        log.set_cause(findings, diagnose(OUT_OF_RANGE, at, message, help, paste=paste))


def _refuses_frequency(finding: Diagnostic) -> bool:
    is_refusal = finding.rule in (OUT_OF_RANGE.name, WRONG_UNIT.name)
    return is_refusal and FREQUENCY_TEXT.match(finding.message) is not None
