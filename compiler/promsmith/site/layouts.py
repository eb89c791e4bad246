"""From dumps of a real chip to a layout file."""

import os
from collections.abc import Sequence
from pathlib import Path

from promsmith.families.registry import TYPES, family_of
from promsmith.kit.layouts import FoundLayout, LayoutFinder
from promsmith.site.output.folder import check_writable, write_file
from promsmith.source.files import read_file


def write_layout(dumps: Sequence[Path], readings: Sequence[Path], out: Path) -> FoundLayout:
    """Find a layout and write it to `out`, adding to the one that is there already."""
    dumped, read = ([read_file(path) for path in paths] for paths in (dumps, readings))
    check_writable(out)
    earlier = read_file(out, is_input=False) if os.path.lexists(out) else None
    finder = next(family for family in map(family_of, TYPES) if isinstance(family, LayoutFinder))
    found = finder.find_layout(dumped, read, earlier if earlier and earlier.data else None)
    write_file(out, found.text.encode())
    return found
