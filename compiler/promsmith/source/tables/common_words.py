"""Words that any table may use. A family's own words are `Synonyms` and `Spellings` markers.

Headings and values are compared in lower case, without spaces or punctuation.
"""

NUMBER_WORDS = ("number", "no", "nr", "num", "#")
NOTE_HEADINGS = ("comment", "comments", "note", "notes", "remark", "remarks")
QUALIFIERS = (
    *NUMBER_WORDS,
    *("id", "code", "new", "real", "actual", "alt", "alternate", "second", "nd", "extra", "group"),
    *("freq", "frequency", "device"),
)
"""Words that may appear next to a setting's name in the heading of that setting's column."""
TOTALS = ("total", "totals", "subtotal", "grandtotal", "sum", "count")
HEADINGS = {"comment": NOTE_HEADINGS, "extends": ("template",)}

VALUES = {
    # A spreadsheet saves TRUE and FALSE in its own language.
    "yes": ("active", "enabled", "ja", "wahr", "oui", "vrai"),
    "no": ("inactive", "disabled", "nein", "falsch", "non", "faux"),
}
"""Other spellings of a value. One is used only if the setting accepts the value but not the
spelling.
"""
