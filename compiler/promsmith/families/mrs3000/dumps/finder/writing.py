"""Writes a layout file with the evidence for each entry, and reads that evidence back."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

from promsmith.diagnostics import KeyPath, Log
from promsmith.families.mrs3000.dumps.finder.survey import LayoutItem, span
from promsmith.families.mrs3000.encoding.layout import Calls, Checksum, ChipLayout, Layout, Tables
from promsmith.source.document import read_data_file
from promsmith.source.encodings import source_file
from promsmith.source.files import File
from promsmith.source.formats import DATA_FORMAT
from promsmith.source.sections import declarations
from promsmith.source.validation import Origin

CommentedItems = Sequence[tuple[LayoutItem, str]]
"""A chip's entries, each with its comment."""

_STATUS = "## "
"""Starts the comments that each search replaces. All other comments are kept."""
_COMMENT = re.compile(r"(?:^|\s)# ?(.*)")
_ADDRESSES = ("address", "first", "last", "sizes")
_KINDS = {"tables": Tables, "calls": Calls, "checksums": Checksum}


def layout_text(
    name: str, chips: Mapping[str, tuple[int, CommentedItems]], status: Sequence[str]
) -> str:
    """Return a layout's text. `chips` has the size and the entries of `panel` and of `unit`."""
    lines = [_STATUS + line for text in status for line in textwrap.wrap(text, 96)]
    lines += [f"format: {DATA_FORMAT}", f"name: {name}"]
    for chip, (size, items) in chips.items():
        lines += ["", f"{chip}:", f"  size: 0x{size:04X}"]
        for key, kind in _KINDS.items():
            chosen = [(item, comment) for item, comment in items if isinstance(item, kind)]
            lines += [f"  {key}:"] if chosen else []
            for item, comment in chosen:
                for paragraph in comment.splitlines():
                    lines += (f"    # {line}" for line in textwrap.wrap(paragraph, 94))
                lines.append(f"    {'' if kind is Calls else '- '}{_entry_text(item)}")
    return "".join(f"{line}\n" for line in lines)


def _entry_text(item: LayoutItem) -> str:
    """Format an entry on one line, without the keys that have their default."""
    values = (
        (key, getattr(item, key), setting.default)
        for key, setting in declarations(type(item)).items()
    )
    parts = (f"{key}: {_value(key, value)}" for key, value, default in values if value != default)
    return "{" + ", ".join(parts) + "}"


def _value(key: str, value: object) -> str:
    if isinstance(value, range):
        return span(value)
    if isinstance(value, list) and len(value) == 1:
        return str(value[0])
    return f"0x{int(value):04X}" if key in _ADDRESSES and isinstance(value, int) else str(value)


def commented_items(file: File, layout: Layout) -> dict[str, list[tuple[LayoutItem, str]]]:
    """Return each chip's entries. A comment goes with the entry on or after its line."""
    tree = read_data_file(file, Log())
    origin = Origin(tree, tree.at)
    chips = {"panel": layout.panel.chip, "unit": layout.unit.chip}
    entries = [entry for key, chip in chips.items() for entry in _entries(key, chip)]
    lines = [origin.locate(path).line for path, _ in entries]
    comments: dict[int, list[str]] = {line: [] for line in lines}
    for number, text in enumerate(source_file(*file).lines, 1):
        if lines and not text.startswith(_STATUS) and (comment := _COMMENT.search(text)):
            owner = min((line for line in lines if line >= number), default=max(lines))
            comments[owner].append(comment[1])
    found: dict[str, list[tuple[LayoutItem, str]]] = {key: [] for key in chips}
    for line, (path, item) in zip(lines, entries, strict=True):
        found[str(path[0])].append((item, "\n".join(comments.pop(line, []))))
    return found


def _entries(key: str, chip: ChipLayout) -> Iterator[tuple[KeyPath, LayoutItem]]:
    yield from (((key, "tables", index), table) for index, table in enumerate(chip.tables))
    if chip.calls:
        yield (key, "calls"), chip.calls
    yield from (
        ((key, "checksums", index), checksum) for index, checksum in enumerate(chip.checksums)
    )
