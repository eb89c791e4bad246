"""Column headings and cell values that users' tables have for settings common to families."""

from promsmith.source.tables.markers import RowWords, Spellings, Synonyms

CHANNEL = RowWords(
    "ch",
    "chan",
    telltales={
        "tx": r"dup(lex)?[-+]?|offset|shift|split|input|uplink|plus|minus|dir(ection)?"
        r"|\+|[-+][1-9](0|[0-9]?00)?|[-+][0-9]{1,2}[.,][0-9]{1,3}0*|[-+][0-9.,]+ ?[kM]Hz",
        "": r"(rx|receive|listen|monitor)[ -]only|no tx|inhibit(ed)?|prohibit(ed)?"
        r"|(tx|transmit) (off|disabled?|enabled?|allowed|permitted)|ctcss|dcs|dtcs|pl|tone"
        r"|rev(erse)?",
    },
)
FREQUENCY = Synonyms("freq")
TX = Synonyms("tx freq", "tx frequency", "transmit", "transmit freq", "transmit frequency")
RX = Synonyms("rx freq", "rx frequency", "receive", "receive freq", "receive frequency")

PAGER = RowWords(
    "pager",
    "bleep",
    "bleeper",
    "beeper",
    telltales={
        "active": "inactive|disabled|deactivated|suspended|retired|withdrawn|lost"
        "|out of (use|service)|not in (use|service)",
        "format": "baud",
    },
)
CAPCODE = Synonyms("ric")
FORMAT = Synonyms("protocol")
PLAN = Synonyms("tone plan")
PLAN_NAMES = Spellings(
    dict.fromkeys(["quick call 2", "quick call ii", "qc2", "qcii"], "quickcall2")
)
CONTENT_NAMES = Spellings({"alphanumeric": "alpha", "alphanum": "alpha", "tone only": "tone"})
FORMAT_NAMES = Spellings(
    {"2 tone": "two-tone", "1 tone": "one-tone", "single tone": "one-tone"}
    | {
        spelling.format(baud): f"pocsag{baud}"
        for baud in (512, 1200, 2400)
        for spelling in ("poc {}", "pocsag {} baud", "pocsag {} bps")
    }
)
