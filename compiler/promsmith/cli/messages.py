"""Diagnostics as text for people, JSON for editors, and annotations for GitHub."""

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TextIO

from promsmith.diagnostics import Diagnostic
from promsmith.prose import counted, listed, printable
from promsmith.site.checks.folding import folded

_WIDEST_LINE = 160


def say(*lines: str, file: TextIO | None = None) -> None:
    for line in lines:
        print(printable(line), file=file)


def print_diagnostics(
    diagnostics: Sequence[Diagnostic], summary: bool = False, start: str = ""
) -> None:
    blocks = [as_text(diagnostic) for diagnostic in folded(diagnostics)]
    if summary:
        blocks.append(f"{printable(start)}failed: {tally(diagnostics)}")
    if blocks:
        print("\n\n".join(blocks), file=sys.stderr)


def tally(diagnostics: Iterable[Diagnostic]) -> str:
    counts = Counter(diagnostic.severity for diagnostic in folded(diagnostics))
    return listed(counted(counts[kind], kind) for kind in ("error", "warning") if counts[kind])


def _details(diagnostic: Diagnostic) -> list[str]:
    lines = [f"note: {note}" for note in diagnostic.notes]
    if len(diagnostic.devices) > 1:
        lines.append(f"note: this concerns {listed(diagnostic.devices, most=6)}")
    if diagnostic.help:
        lines.append(f"help: {diagnostic.help}")
    return lines + [f"    {line}" for line in diagnostic.paste]


def as_text(diagnostic: Diagnostic) -> str:
    lines = [str(diagnostic)]
    if diagnostic.source_line.strip():
        lines += _excerpt(diagnostic)
    lines += (f"   {detail}" for detail in _details(diagnostic))
    return "\n".join(map(printable, lines))


def _excerpt(diagnostic: Diagnostic) -> list[str]:
    line, column = diagnostic.source_line.replace("\t", " "), diagnostic.column - 1
    start = 0 if len(line) <= _WIDEST_LINE else max(column - _WIDEST_LINE // 2, 0)
    before = ("..." if start else "") + printable(line[start:column])
    after = line[column : start + _WIDEST_LINE] + (
        "..." if len(line) > start + _WIDEST_LINE else ""
    )
    marks = "^" * max(min(diagnostic.length, len(after)), 1)
    number = f"{diagnostic.line:5}"
    return [f"{number} | {before}{after}", f"{' ' * len(number)} | {' ' * len(before)}{marks}"]


def as_json(diagnostics: Iterable[Diagnostic], passed: Mapping[str, bool]) -> str:
    """Return a check's result as JSON. `passed` is by site name, which is empty for one site.

    Released programs expect every finding under `diagnostics`, so only `messages` is folded.
    """
    import json
    from dataclasses import asdict, replace

    findings = list(diagnostics)
    found = {
        "ok": all(passed.values()),
        "diagnostics": [asdict(replace(finding, cause=None)) for finding in findings],
        "messages": [asdict(message) for message in folded(findings)],
    }
    sites = [{"site": name, "ok": ok} for name, ok in passed.items() if name]
    return json.dumps(found | ({"sites": sites} if sites else {}), indent=2)


def as_annotation(diagnostic: Diagnostic) -> str:
    """Return a diagnostic as a GitHub workflow command.

    Text from the site is escaped, so that it cannot end the command or start another.
    """
    properties: dict[str, object] = {"file": diagnostic.file}
    text = diagnostic.message
    if diagnostic.cell:  # a workbook has no lines to annotate
        text = f"{diagnostic.sheet}!{diagnostic.cell}: {text}"
    elif diagnostic.line:
        last = diagnostic.column + diagnostic.length - 1
        properties |= {"line": diagnostic.line, "col": diagnostic.column, "endColumn": last}
    properties["title"] = diagnostic.rule
    parameters = ",".join(
        f"{key}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    level = "notice" if diagnostic.severity == "note" else diagnostic.severity
    message = "%0A".join(map(_escaped, [text, *_details(diagnostic)]))
    return f"::{level} {parameters}::{message}"


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25")
