"""A file's `format` key, and the formats that this version of promsmith reads."""

from promsmith.diagnostics import BAD_VALUE, MISSING_KEY, InputError, Rule
from promsmith.source.nodes import Node, Table, Text

SITE_FORMAT = 2
DATA_FORMAT = 1
"""The format of other YAML files that a site uses, such as a memory layout."""

LATER_FORMAT = Rule("later-format", "A file needs a later version of promsmith.", allowable=False)
MIXED_FORMATS = Rule(
    "mixed-formats",
    "An included file gives a different format from its site. The site's format is used.",
    "warning",
    allowable=False,
)
EARLIER_FORMAT = Rule(
    "earlier-format", "The latest format would compile the site to different bytes.", "note", False
)


def with_format(tree: Node, latest: int, required: bool = True) -> Table:
    """Return a file's tree if this promsmith reads its format, or raise `InputError`."""
    help = f"start the file with 'format: {latest}'"
    if not isinstance(tree, Table):
        raise InputError(BAD_VALUE, "this file has no keys and values", help, tree.at)
    stated = tree.find("format")
    if stated is None:
        if required:
            raise InputError(MISSING_KEY, "this file has no 'format' key", help, tree.at)
        return tree
    version = stated.strip() if isinstance(stated, Text) else ""
    if not (version.isascii() and version.isdigit() and int(version) > 0):
        raise InputError(
            BAD_VALUE, "the format must be a whole number, 1 or higher", help, stated.at
        )
    if int(version) > latest:
        message = f"this file is in format {version}, but this promsmith reads only up to {latest}"
        raise InputError(LATER_FORMAT, message, "upgrade promsmith", stated.at)
    return tree


def stated_format(tree: Table) -> Text:
    """Return the format number as written. `with_format` must have checked that it is there."""
    stated = tree.find("format")
    assert isinstance(stated, Text)
    return stated
