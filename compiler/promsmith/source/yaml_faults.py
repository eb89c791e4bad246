"""Explains a YAML syntax error in plain words, at the line that has the mistake.

The parser often stops below the mistake. So this module tries other indentations for the lines near
that place, and names the line whose change makes the file readable.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

import yaml

from promsmith.diagnostics import Location, SourceFile
from promsmith.prose import counted

_ENTRY = re.compile(r""" *(?:-(?: |$)|(?:"[^"]*"|'[^']*'|[^\s#\[{"'][^#]*?):(?: |$))""")
_OPENS_BLOCK = re.compile(r"[^#]*:\s*(?:&\S+\s*)?(?:#.*)?")
_MOST_REREAD = 4_000_000
"""The most characters to parse in all tries together, so that a long file is refused quickly."""
_MOST_TRIES = 200
_QUOTE_IT = "put quotes around a text that has one of : # [ ] { } , or starts with a symbol"

Explanation = tuple[Location, str, str]


def explain(error: yaml.MarkedYAMLError, file: SourceFile, loader: Any) -> Explanation:
    """Return the location of the mistake, the message and the help."""
    stop, start = _place(error.problem_mark, file), _place(error.context_mark, file)
    problem, context = error.problem or "", error.context or ""
    if "\t" in stop.source_line[: max(stop.column, _indent(stop.source_line) + 1)]:
        return stop, "this line has a tab", "indent with spaces; YAML does not allow tabs"
    if "quoted scalar" in context:
        if "escape" in problem or "hexdecimal" in problem:
            return stop, "a \\ has a special meaning in double quotes", "use single quotes"
        return start, "this quote is never closed", "add the closing quote"
    if "flow" in context:
        return _in_brackets(stop, start if "flow node" not in context else stop)
    if "simple key" in context:
        return _no_colon(start)
    above = [number for number in _filled(file.lines) if number < stop.line - 1]
    if "mapping values" in problem and above and _is_bare_text(file.lines, above):
        return _no_colon(_start_of(file, above[-1]))
    if repair := _best_repair(file.lines, stop.line - 1, loader):
        index, wanted = repair
        found = counted(_indent(file.lines[index]), "space")
        message = f"this line is indented by {found}, which does not fit the lines around it"
        return _start_of(file, index), message, f"indent it by {counted(wanted, 'space')}"
    if "mapping values" in problem and stop.source_line[: stop.column - 1].count(": "):
        return stop, "this line has a second colon", "put each key on its own line, or " + _QUOTE_IT
    if "mapping values" in problem or stop.column == _indent(stop.source_line) + 1:
        help = "line up the keys of one block, and check that no key is missing above this line"
        return _start_of(file, stop.line - 1), "this line does not fit under the lines above", help
    return stop, "this is not valid YAML from here on", _QUOTE_IT


def _in_brackets(stop: Location, opening: Location) -> Explanation:
    bracket = opening.source_line[opening.column - 1 : opening.column]
    closing = {"[": "]", "{": "}"}.get(bracket)
    is_wrong_bracket = stop.source_line[stop.column - 1 : stop.column] in ("]", "}")
    is_new_entry = stop.line > opening.line and _ENTRY.match(stop.source_line)
    if closing and (is_wrong_bracket or is_new_entry or not stop.source_line):
        help = f"add the '{closing}', or the comma that is missing before line {stop.line}"
        return opening, f"this '{bracket}' is not closed", help
    help = f"look for a missing comma or bracket, or {_QUOTE_IT}"
    return stop, "this is not valid YAML between brackets", help


def _no_colon(at: Location) -> Explanation:
    return at, "this line has no key", "write 'key: value', with a colon and a space after the key"


def _is_bare_text(lines: list[str], above: list[int]) -> bool:
    """Tell whether the last line above is the first of a block, and lacks its colon."""
    is_first = len(above) == 1 or _OPENS_BLOCK.fullmatch(lines[above[-2]])
    return bool(is_first) and not _ENTRY.match(lines[above[-1]])


def _best_repair(lines: list[str], stop: int, loader: Any) -> tuple[int, int] | None:
    """Return a line's index and the indentation with which the parser gets past the fault."""
    entries = [index for index, line in enumerate(lines) if _ENTRY.match(line)]
    steps = Counter(
        _indent(lines[below]) - _indent(lines[above])
        for above, below in pairwise(entries)
        if _OPENS_BLOCK.fullmatch(lines[above]) and _indent(lines[below]) > _indent(lines[above])
    )
    step = max(steps, key=lambda size: (steps[size], size == 2), default=2)
    tries = min(_MOST_TRIES, _MOST_REREAD // (sum(map(len, lines)) + 1))
    before = _oddness(lines, entries, step)
    repairs: list[tuple[int, tuple[int, ...], int, int]] = []
    for index, wanted in islice(_candidates(lines, entries, stop, step), tries):
        changed = [*lines[:index], " " * wanted + lines[index].lstrip(" "), *lines[index + 1 :]]
        reached, oddness = _lines_read(changed, loader), _oddness(changed, entries, step)
        # A second mistake may stop the parser again, further down.
        if reached > len(lines) or (reached > stop + 1 and oddness < before):
            # If two repairs are equally good, a line that is off by half a step stays in the block
            # above it.
            is_half_out = _indent(lines[index]) % step != 0
            rank = (oddness, -wanted if is_half_out else 0, len(repairs))
            repairs.append((-reached, rank, index, wanted))
    return min(repairs)[-2:] if repairs else None


def _candidates(
    lines: list[str], entries: list[int], stop: int, step: int
) -> Iterator[tuple[int, int]]:
    """Return the lines near the fault and the keys above them, with each likely indentation."""
    places = [place for place, index in enumerate(entries) if index <= stop]
    suspects = places[:-4:-1]
    for place in places[-4::-1]:
        if _indent(lines[entries[place]]) < _indent(lines[entries[suspects[-1]]]):
            suspects.append(place)
    for place in suspects:
        own = _indent(lines[entries[place]])
        near = [_indent(lines[index]) for index in entries[max(place - 1, 0) : place + 2]]
        likely = {size + change for size in near for change in (-step, 0, step)}
        likely.update(range(0, max(near), step))
        for wanted in sorted(likely - {own}, key=lambda size: (abs(size - own), size)):
            if wanted >= 0:
                yield entries[place], wanted


def _oddness(lines: list[str], entries: list[int], step: int) -> int:
    """Count the lines whose indentation is unexpected after the line above."""
    count = 0
    for above, below in pairwise(lines[index] for index in entries):
        change, in_item = _indent(below) - _indent(above), above.lstrip().startswith("- ")
        if _OPENS_BLOCK.fullmatch(above):
            starts_list = change == 0 and below.lstrip().startswith("-")
            count += change != step + 2 * in_item and not starts_list
        else:
            count += change > 2 * in_item
    return count + _odd_keys([lines[index] for index in entries])


def _odd_keys(lines: list[str]) -> int:
    """Count the keys that look misplaced.

    These are words among numbers, numbers among words, and a key that appears at several depths.
    """
    keys = [(_indent(line), line.strip().partition(":")[0]) for line in lines]
    words = {(indent, key) for indent, key in keys if key.isidentifier()}
    count = len(words) - len({key for _, key in words})
    is_numbered: dict[int, bool] = {}
    for indent, key in keys:
        is_numbered = {depth: kind for depth, kind in is_numbered.items() if depth <= indent}
        count += is_numbered.setdefault(indent, key.isdigit()) != key.isdigit()
    return count


def _lines_read(lines: list[str], loader: Any) -> int:
    """Return the index of the line where the parser stops, or an index past the end."""
    try:
        for _ in yaml.parse("\n".join(lines), loader):
            pass
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        return int(mark.line) if mark else 0
    return len(lines) + 1


def _filled(lines: list[str]) -> list[int]:
    return [index for index, line in enumerate(lines) if line.strip()[:1] not in ("", "#")]


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _start_of(file: SourceFile, index: int) -> Location:
    line = Location(file, index + 1).source_line
    return Location(file, index + 1, _indent(line) + 1)


def _place(mark: Any, file: SourceFile) -> Location:
    return Location(file, mark.line + 1, mark.column + 1) if mark else Location(file)
