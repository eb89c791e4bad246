"""The parts of a `.prt` report. Each part fits within 80 columns."""

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from promsmith.kit.entries import Entry, words
from promsmith.prose import printable
from promsmith.sharing import shared

WIDTH = 80
_INDENT = "  "
_GAP = "  "
_CHANGED = "*"
CHANGED_LEGEND = f"In this report, {_CHANGED} marks a setting that differs from its default."
SITE_LEGEND = "SITE is the site's folder or YAML file."


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[str]
    """Finished text from the functions below. Empty blocks, and empty chapters, are left out."""


def _wrap(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    # textwrap takes ten times as long, and is needed only to cut a word or to keep runs of spaces.
    lines = re.findall(rf"(\S.{{0,{width - 1}}})(?: |$)", text) if width > 1 else []
    if "  " not in text and " ".join(lines) == text.strip() == text:
        return lines
    return textwrap.wrap(text, width, break_on_hyphens=False)


@shared
def paragraph(text: str, marker: str = "") -> str:
    lines = _wrap(printable(text), WIDTH - len(_INDENT + marker)) if text else []
    return _INDENT + marker + f"\n{_INDENT}{' ' * len(marker)}".join(lines) if lines else ""


def bullets(items: Iterable[object]) -> str:
    return "\n".join(paragraph(str(item), "- ") for item in items)


def steps(items: Iterable[str]) -> str:
    return "\n".join(paragraph(item, f"{number}. ") for number, item in enumerate(items, 1))


def command(text: str) -> str:
    """Lay out a shell command. A command that is too long continues after a backslash."""
    indent = _INDENT * 2
    return indent + f" \\\n{indent}{_INDENT}".join(_wrap(text, WIDTH - len(indent + _INDENT) - 2))


def mark(is_changed: bool) -> str:
    """Return the first cell of a table row, which marks a setting that is not at its default."""
    return _CHANGED if is_changed else ""


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Lay out a table. Cells wrap where they must, and an empty column is left out."""
    return _grid(tuple(header), tuple(map(tuple, rows)))


def settings_grid(
    entries: Iterable[Entry],
    place_title: str,
    skip: int = 0,
    is_changed: Callable[[Entry], bool] = lambda entry: False,
) -> str:
    """Lay out entries, and mark each one that `is_changed` from its default.

    `skip` leaves out the first steps of each path, where the chapter's title already gives them.
    """
    rows = (
        (mark(is_changed(entry)), entry.where, entry.data, words(entry.path[skip:]), entry.value)
        for entry in entries
    )
    return grid(("", place_title, "Data", "Setting", "Value"), rows)


@shared
def _grid(header: tuple[str, ...], rows: tuple[tuple[str, ...], ...]) -> str:
    if not rows:
        return ""
    skip = bool(header)
    columns = [
        column if "".join(column).isprintable() else tuple(map(printable, column))
        for column in zip(*[header] * skip, *rows, strict=True)
        if any(column[skip:])
    ]
    widths = [max(map(len, column)) for column in columns]
    lines = list(zip(*columns, strict=True))
    while sum(widths) + len(_GAP) * (len(widths) - 1) > WIDTH - len(_INDENT):
        widths[widths.index(max(widths))] -= 1
    if header:
        lines.insert(
            1,
            tuple("-" * width * bool(title) for title, width in zip(lines[0], widths, strict=True)),
        )
    pattern = _INDENT + _GAP.join(f"%-{width}s" for width in widths)
    full = len(pattern % (("",) * len(widths)))
    text = []
    for cells in lines:
        line = pattern % cells
        if len(line) == full:
            text.append(line.rstrip())
        else:
            parts = zip_longest(*map(_wrap, cells, widths), fillvalue="")
            text += [(pattern % part).rstrip() for part in parts]
    return "\n".join(text)
