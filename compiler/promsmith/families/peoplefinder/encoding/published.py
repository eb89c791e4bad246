"""The DB1 records as data, for schemas/layouts/people-finder.json and page-center.json."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from promsmith.families.peoplefinder.encoding import pagers
from promsmith.families.peoplefinder.encoding.database import SINGLE_RECORDS
from promsmith.families.peoplefinder.encoding.fields import columns_of
from promsmith.families.peoplefinder.encoding.resolving import HIGHEST_OWN_CODE
from promsmith.families.peoplefinder.settings import codecs
from promsmith.families.peoplefinder.settings.columns import Fields, pager_columns
from promsmith.families.peoplefinder.settings.records import (
    NUMBERED,
    ORDER,
    PAGE_CENTER,
    YES_NO,
    Dialect,
    GroupField,
    PagerField,
    Record,
)
from promsmith.families.peoplefinder.settings.setup import Serial
from promsmith.families.peoplefinder.settings.terminal import NONE, Database, Erase, Group, Pager
from promsmith.kit.paging.inventory import Format
from promsmith.kit.paging.serial_port import END, START
from promsmith.kit.published import Field, Json, coding_of, condition, fixed, layout, table
from promsmith.memory.codecs import Codec, Count
from promsmith.memory.places import Place
from promsmith.signals.pocsag import HIGHEST_CAPCODE

_VERBATIM = {"kind": "verbatim"}
_LOW_HALF, _HIGH_HALF = {"bits": [15, 0]}, {"bits": [31, 16]}
_UPPER_BITS = "Inferred: these bits are not part of the code or the tone."
_LIKE_PEOPLE_FINDER = "Inferred: a Page Center does this as a People Finder II does."


def published_layout(dialect: Dialect) -> Json:
    fields = [*_setup(dialect), *_pagers(dialect), *_groups(dialect)]
    fields.sort(key=lambda field: ORDER.index(field.place["record"]))
    memory = {"kind": "records", "first_line": START, "last_line": END, "line_end": "\r"}
    bare = [name for name in ORDER if not str(Record(name, ("0",))).endswith(",")]
    return layout(Database, memory | {"no_final_comma": bare}, fields)


def _at(record: str, field: int) -> Json:
    return {"record": record, "field": int(field)}


def _coding(codec: Codec) -> Json:
    return coding_of(codec, Place(0))


def _numbers(values: range) -> Json:
    return _coding(Count(values[0], values[-1]))


def _numbered(record: str, field: int = 1, key_offset: int = 0, code_offset: int = 0) -> list[Json]:
    """Describe records that a field tells apart. The offsets are from the record's own numbers."""
    numbers = NUMBERED[record]
    keys = [number + key_offset for number in numbers]
    return [{"keys": keys, "by": "field", "field": int(field), "first": numbers[0] + code_offset}]


def _borrowed(dialect: Dialect) -> str:
    return _LIKE_PEOPLE_FINDER if dialect is PAGE_CENTER else ""


def _setup(dialect: Dialect) -> Iterator[Field]:
    for erase in (Erase.DATABASE, Erase.GROUPS):
        place = {"record": f"ERASE{erase.upper()}"}
        coding = {"kind": "present", "value": erase, "otherwise": Erase.NONE}
        yield Field("erase", place, coding, description=_borrowed(dialect))
    codes = {"kind": "each", "item": _numbers(range(256))}
    yield Field("key_presses.N", _at("KEY", 1), codes, [{"by": "entry"}])
    for key, section in SINGLE_RECORDS.items():
        yield from _declared(key, section, key.upper(), dialect)
    ports = _numbered("SERIAL", key_offset=1)
    yield from (
        replace(field, repeat=ports) for field in _declared("serial.N", Serial, "SERIAL", dialect)
    )
    number = _VERBATIM | {"special": {"": NONE}}
    yield Field("autodial.N", _at("AUTODIAL", 2), number, _numbered("AUTODIAL"))
    if "ID" in dialect.lengths:
        yield Field("call_sign", _at("ID", 1), _VERBATIM)


def _declared(key: str, section: type[Fields], record: str, dialect: Dialect) -> Iterator[Field]:
    for name, number, codec in columns_of(section, record, dialect):
        if number:
            yield Field(
                f"{key}.{name}", _at(record, number), _coding(codec) if codec else _VERBATIM
            )


def _is(field: PagerField, *texts: str, negated: bool = False) -> Json:
    return condition(_at("PAGER", field), *texts, negated=negated)


def _worded(key: str, section: type[Fields], dialect: Dialect) -> Iterator[Field]:
    """Describe the fields of a PAGER record that contain a word."""
    for name, column in pager_columns(section).items():
        values = {word: value for value, word in (column.words or {}).items()}
        if column.number is PagerField.FUNCTION:
            values = {word: values[word] for word in dialect.functions}
        if values:
            yield Field(f"{key}.{name}", _at("PAGER", column.number), table(values))


def _constant(field: PagerField, text: str, description: str) -> Field:
    return Field(None, _at("PAGER", field), fixed(text), description=description)


def _pagers(dialect: Dialect) -> Iterator[Field]:
    is_pager = YES_NO[False]
    fields = [
        *_worded("pagers.N", Pager, dialect),
        _constant(PagerField.IS_GROUP, is_pager, "This record is a pager, and not a group."),
        *_signals(dialect),
    ]
    if dialect.lengths["PAGER"] >= PagerField.DUR_C:
        place = _at("PAGER", PagerField.DUR_C)
        fields.append(Field("pagers.N.alert_time", place, _coding(codecs.ALERT)))
    for field in fields:
        when = [_is(PagerField.IS_GROUP, is_pager), *field.when]
        yield replace(field, repeat=_numbered("PAGER"), when=when)


def _signals(dialect: Dialect) -> Iterator[Field]:
    """Describe FORMAT, CAPCODE, DUR-A and DUR-B, whose meanings depend on each other."""
    capcode, length_a, length_b = (
        _at("PAGER", field) for field in (PagerField.CAPCODE, PagerField.DUR_A, PagerField.DUR_B)
    )
    low, high = capcode | _LOW_HALF, capcode | _HIGH_HALF
    pitch, length = _coding(codecs.PITCH), _coding(codecs.TONE_LENGTH)
    plan_bits = ("plan_bits", high, _numbers(range(0x10000)))
    no_a, no_b = (_is(field, "0") for field in (PagerField.DUR_A, PagerField.DUR_B))
    has_a, has_b = (_is(field, "0", negated=True) for field in (PagerField.DUR_A, PagerField.DUR_B))
    signal = partial(_signal, dialect)

    pocsag = [kind for kind in Format if kind.baud]
    yield from signal(pocsag, [], ("capcode", capcode, _numbers(range(HIGHEST_CAPCODE + 1))))
    own_code = ("capcode", low, _numbers(range(HIGHEST_OWN_CODE + 1)))
    yield from signal([Format.TWO_TONE], [no_a], own_code, plan_bits)
    tones = [("tones.0", low, pitch), ("tones.1", high, pitch)]
    lengths = [("durations.0", length_a, length), ("durations.1", length_b, length)]
    yield from signal([Format.TWO_TONE], [has_a, has_b], *tones, *lengths)
    single_length = ("durations.0", high, _coding(codecs.SINGLE_LENGTH))
    yield from signal([Format.ONE_TONE], [], tones[0], single_length)
    if dialect is PAGE_CENTER:
        optional_length = ("durations.0", length_a, length | {"special": {"0": None}})
        yield from signal([Format.GROUP_TONE], [], tones[0], plan_bits, optional_length)
    else:
        yield from signal([Format.GROUP_TONE], [has_a, no_b], tones[0], plan_bits, lengths[0])


def _signal(
    dialect: Dialect, kinds: Sequence[Format], when: list[Json], *parts: tuple[str, Json, Json]
) -> Iterator[Field]:
    """Describe one paging format. Each part is a setting with its place and coding."""
    formats = {pagers.format_text(kind, dialect): kind for kind in kinds}
    if not formats.keys() <= set(dialect.formats):
        return
    when = [_is(PagerField.FORMAT, *formats), *when]
    doubt = "" if kinds[0].baud else _borrowed(dialect)
    if Format.GROUP_TONE in kinds and dialect is PAGE_CENTER:
        doubt = "Inferred: a group tone is in the low half of CAPCODE, and its length is in DUR-A."
    yield Field("pagers.N.format", _at("PAGER", PagerField.FORMAT), table(formats), when=when)
    for key, place, coding in parts:
        note = _UPPER_BITS if key == "plan_bits" else doubt
        yield Field(f"pagers.N.{key}", place, coding, when=when, description=note)
    for unused in (PagerField.DUR_A, PagerField.DUR_B):
        if all(place["field"] != unused for _, place, _ in parts):
            yield replace(
                _constant(unused, "0", "This paging format does not use this length."), when=when
            )


def _groups(dialect: Dialect) -> Iterator[Field]:
    """Describe a group's two records. CAPCODE in its PAGER record is its number minus 1."""
    is_group, number = YES_NO[True], _numbers(NUMBERED["PAGER"])
    usual = "The value that the manual's example has in a group's PAGER record."
    in_pager_record = [
        Field("groups.N.pager", _at("PAGER", PagerField.NUMBER), number),
        *_worded("groups.N", Group, dialect),
        _constant(PagerField.IS_GROUP, is_group, "This record gives a group its number."),
        *(_constant(field, text, usual) for field, text in dialect.group_line.items()),
    ]
    repeat = _numbered("GROUP", PagerField.CAPCODE, code_offset=-1)
    when = [_is(PagerField.IS_GROUP, is_group)]
    yield from (replace(field, repeat=repeat, when=when) for field in in_pager_record)
    field = partial(Field, repeat=_numbered("GROUP"))
    yield field("groups.N.pager", _at("GROUP", GroupField.PAGER), number)
    count = _numbers(range(len(NUMBERED["PAGER"]) + 1))
    yield field(None, _at("GROUP", GroupField.COUNT), count, description="How many members follow.")
    yield field("groups.N.spare", _at("GROUP", GroupField.SPARE), _VERBATIM)
    members = {"kind": "each", "item": number}
    yield field("groups.N.members", _at("GROUP", GroupField.MEMBERS), members)
