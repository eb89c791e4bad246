"""Words that people's lists use for the settings which several families have."""

from promsmith.source.tables.markers import Spellings, Synonyms

CHANNEL = Synonyms("ch", "chan")
FREQUENCY = Synonyms("freq")
TX = Synonyms("tx freq", "tx frequency", "transmit", "transmit freq", "transmit frequency")
RX = Synonyms("rx freq", "rx frequency", "receive", "receive freq", "receive frequency")

PAGER = Synonyms("pager", "bleep", "bleeper", "beeper")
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
