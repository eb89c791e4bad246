"""The terminal's settings that are not known to be harmless, and advice to resolve doubts."""

from collections.abc import Iterator

from promsmith.air.conditions import Advice, Hindrance
from promsmith.air.station import Question
from promsmith.families.peoplefinder.settings.columns import Column
from promsmith.families.peoplefinder.settings.terminal import Database
from promsmith.kit.bearing import hindrances_in, raw_over
from promsmith.source.sections import declarations

TRANSMITTER_FIELDS = {1, 2, 4, 9}
"""RADIO's reference, frequency, bandwidth and polarity. With `raw` there, no call is verified."""

_NAMED_SETTINGS = "give the record's settings by name instead of under 'raw'"
_ADVICE = {
    "raw-radio-record": _NAMED_SETTINGS,
    "raw-group-record": _NAMED_SETTINGS,
    "wrong-group-record": _NAMED_SETTINGS,
    "raw-record": _NAMED_SETTINGS,
    "no-group-record": "remove the group's 'pager_record', and give it a 'function'",
    "transceiver-band": "compare radio.transceiver with a download, and check the frequencies",
    "off-reference": "compare radio.tx and radio.tx_reference with a download",
    "member-is-group": "list that group's members instead of the group",
    "nested-group": "list that group's members instead of the group",
    "unknown-member": "add the member under 'pagers', or remove it from the group",
}


def hindrances(database: Database) -> Iterator[Hindrance]:
    yield from hindrances_in(database)
    for name, record in (("mode", database.mode), ("radio", database.radio)):
        if record is None:
            continue
        fields = record.raw.keys() - (TRANSMITTER_FIELDS if name == "radio" else set())
        for key, setting in declarations(type(record)).items():
            column = setting.shape.marker(Column)
            if column and column.number in fields:
                yield from raw_over(Database, (name, key))


def advise(question: Question) -> Advice | None:
    if question.why.facts[:1] == ("radio.transceiver",):  # a factory setting
        return Advice(
            "compare radio.transceiver with a download; with an external transmitter, "
            "remove 'radio' and give that transmitter's 'frequency'"
        )
    return Advice(_ADVICE[question.why.kind]) if question.why.kind in _ADVICE else None
