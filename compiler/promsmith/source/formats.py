"""The `format` that a file states, and the formats that this promsmith reads."""

from promsmith.diagnostics import BAD_VALUE, MISSING_KEY, InputError, Rule
from promsmith.source.nodes import Node, Table, Text

SITE_FORMAT = 2
DATA_FORMAT = 1
"""Of a file beside a site, such as a memory layout."""

LATER_FORMAT = Rule("later-format", "A file is written for a later promsmith.", allowable=False)
MIXED_FORMATS = Rule(
    "mixed-formats",
    "An included file states another format than its site's, which is the one that counts.",
    "warning",
    allowable=False,
)
EARLIER_FORMAT = Rule(
    "earlier-format", "The latest format would compile the site to other bytes.", "note", False
)


def with_format(tree: Node, latest: int, required: bool = True) -> Table:
    """Return a file's tree if this promsmith reads its format, or raise `InputError`."""
    help = f"start the file with 'format: {latest}'"
    if not isinstance(tree, Table):
        raise InputError(BAD_VALUE, "this file holds no keys and values", help, tree.at)
    stated = tree.find("format")
    if stated is None:
        if required:
            raise InputError(MISSING_KEY, "this file does not say its format", help, tree.at)
        return tree
    version = stated.strip() if isinstance(stated, Text) else ""
    if not (version.isascii() and version.isdigit() and int(version) > 0):
        raise InputError(BAD_VALUE, "a format is a whole number from 1", help, stated.at)
    if int(version) > latest:
        message = f"this file is in format {version}, and this promsmith reads up to {latest}"
        raise InputError(LATER_FORMAT, message, "upgrade promsmith", stated.at)
    return tree


def stated_format(tree: Table) -> Text:
    """Return the number, as it is written, in a tree that `with_format` has required it of."""
    stated = tree.find("format")
    assert isinstance(stated, Text)
    return stated
