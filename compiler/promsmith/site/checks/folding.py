"""Merges findings with the same cause into one message, just before they are shown.

Until then each finding is separate, so `allow` and the Python API still see every one.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace

from promsmith.diagnostics import Diagnostic
from promsmith.prose import in_ranges

_FEWEST_SIMILAR = 3
"""Two similar findings may well be two separate mistakes."""
_MOST_QUOTED = 4
_ROW_VALUES = re.compile(r"'.*?'(?!\w)|\(.*?\)|[0-9][0-9.,E+]*")
_ALLOW_ENTRY = re.compile(r"\{rule: .*reason: WHY\}")
_SEVERITIES = ("error", "warning", "note")


def folded(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Return one message for each cause, in the order of the first finding of each."""
    groups: dict[Hashable, list[Diagnostic]] = defaultdict(list)
    keyed = [(_cause_key(diagnostic), diagnostic) for diagnostic in diagnostics]
    for key, diagnostic in keyed:
        groups[key].append(diagnostic)
    messages = []
    for key, diagnostic in keyed:
        group = groups[key]
        if diagnostic.cause is None and len(group) < _FEWEST_SIMILAR:
            messages.append(diagnostic)
        elif diagnostic is group[0]:
            messages.append(_one_message(diagnostic.cause or diagnostic, group))
    return messages


def _cause_key(finding: Diagnostic) -> Hashable:
    """If no cause is known, findings with the same text in the same file count as one cause."""
    if finding.cause or finding.folded:
        return finding.cause or id(finding)
    if finding.in_table:
        return finding.rule, finding.file, finding.sheet, _ROW_VALUES.sub("", finding.message)
    return finding.rule, finding.file, finding.message, finding.help, finding.notes


def _one_message(cause: Diagnostic, group: list[Diagnostic]) -> Diagnostic:
    findings = sorted(
        (replace(finding, cause=None) for finding in group),
        key=lambda finding: _SEVERITIES.index(finding.severity),
    )
    worst = findings[0]
    others = [finding for finding in findings if finding != cause]
    distinct = list({(finding.place, finding.message): finding for finding in others}.values())
    shown = distinct if len(distinct) <= _MOST_QUOTED else distinct[: _MOST_QUOTED - 1]
    start, rule = ("also", cause.rule) if cause in findings else ("so", worst.rule)
    notes = [
        f"{start} at {finding.place}: {finding.message}"
        + f" [{finding.rule}]" * (finding.rule != rule)
        for finding in shown
    ]
    if rest := distinct[len(shown) :]:
        notes.append(f"and {len(rest)} more, at {_places(rest)}")
    help, paste = cause.help, cause.paste
    entries = [entry for finding in others for entry in _ALLOW_ENTRY.findall(finding.help)]
    if entries and worst.severity == "warning" and not paste:
        help += "; to allow the findings in the notes, list these under 'allow':"
        paste = tuple(f"- {entry}" for entry in dict.fromkeys(entries))
    return replace(
        cause,
        severity=worst.severity,
        rule=rule,
        notes=(*cause.notes, *notes),
        help=help,
        paste=paste,
        devices=tuple(dict.fromkeys(name for finding in findings for name in finding.devices)),
        folded=tuple(findings),
    )


def _places(findings: list[Diagnostic]) -> str:
    lines: dict[str, list[int]] = defaultdict(list)
    for finding in findings:
        lines[finding.file].append(finding.line)
    return "; ".join(f"{file}:{in_ranges(numbers)}" for file, numbers in lines.items())
