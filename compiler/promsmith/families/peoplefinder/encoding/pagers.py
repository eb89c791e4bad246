"""Encodes and decodes a pager's PAGER record."""

from typing import Any

from promsmith.diagnostics import InputError
from promsmith.families.peoplefinder.encoding.fields import (
    differing,
    field_count,
    lacks,
    oddities,
    pager_fields,
    pager_record,
    worded_values,
)
from promsmith.families.peoplefinder.encoding.resolving import HIGHEST_OWN_CODE, allow_only, resolve
from promsmith.families.peoplefinder.settings.codecs import ALERT, PITCH, SINGLE_LENGTH, TONE_LENGTH
from promsmith.families.peoplefinder.settings.records import Dialect, PagerField, Record
from promsmith.families.peoplefinder.settings.terminal import Pager
from promsmith.kit.paging.inventory import Format
from promsmith.kit.paging.two_tone import Chart, SettingError, check_count
from promsmith.kit.scope import Scope
from promsmith.memory.codecs import Steps, UndocumentedError
from promsmith.signals.pocsag import HIGHEST_CAPCODE
from promsmith.source.scalars import Hex

_FORMATS = {kind: kind.upper().replace("POCSAG", "POC") for kind in Format}
_FORMAT_OF = {text: kind for kind, text in _FORMATS.items()}


def encode_pager(
    number: int, pager: Pager, chart: Chart, dialect: Dialect, scope: Scope
) -> tuple[Pager, Record] | None:
    """Return the resolved pager and its record, or None after a fault."""
    path = ("pagers", number)
    try:
        if _is_raw(pager):
            allow_only(pager, "a raw CAPCODE")
        else:
            pager = resolve(pager, chart, path, scope)
        fields = _fields(number, pager, dialect)[
            : field_count(pager, "PAGER", dialect, path, scope)
        ]
    except SettingError as error:
        error.report(path, scope)
        return None
    if pager.format and fields[PagerField.FORMAT - 1] not in dialect.formats:
        lacks(dialect, f"{pager.format} pagers", (*path, "format"), scope)
    if pager.function.upper() not in dialect.functions:
        lacks(dialect, f"function {pager.function}", (*path, "function"), scope)
    if pager.alert_time and len(fields) < PagerField.DUR_C:
        lacks(dialect, "alert_time (DUR-C)", (*path, "alert_time"), scope)
    return pager, pager_record(fields, pager, path, scope)


def _is_raw(pager: Pager) -> bool:
    return PagerField.CAPCODE in pager.raw and not (pager.capcode or pager.tones)


def _fields(number: int, pager: Pager, dialect: Dialect) -> list[str]:
    """Return all nine fields of a resolved pager."""
    capcode, length_a, length_b = _signal(pager, dialect)
    fields = {
        PagerField.CAPCODE: capcode,
        PagerField.FORMAT: format_text(pager.format, dialect),
        PagerField.DUR_A: length_a,
        PagerField.DUR_B: length_b,
        PagerField.DUR_C: _code(ALERT, "alert_time", pager.alert_time),
    }
    return pager_fields(number, pager, fields)


def format_text(kind: Format | None, dialect: Dialect) -> str:
    if kind is Format.GROUP_TONE and "GROUP-TONE" not in dialect.formats:
        return "TWO-TONE"
    return _FORMATS[kind] if kind else ""


def _signal(pager: Pager, dialect: Dialect) -> tuple[int, int, int]:
    """Return CAPCODE, DUR-A and DUR-B."""
    if _is_raw(pager):
        return 0, 0, 0
    if pager.capcode and not pager.tones:
        return pager.plan_bits << 16 | int(pager.capcode), 0, 0
    if pager.format is Format.TWO_TONE:
        first, second = _codes(PITCH, pager, "tones", 2)
        length_a, length_b = _codes(TONE_LENGTH, pager, "durations", 2)
        return second << 16 | first, length_a, length_b
    (pitch,) = _codes(PITCH, pager, "tones", 1)
    if pager.format is Format.ONE_TONE:
        (length,) = _codes(SINGLE_LENGTH, pager, "durations", 1)
        return length << 16 | pitch, 0, 0
    has_own_length = "GROUP-TONE" in dialect.formats and not pager.durations
    (length,) = [0] if has_own_length else _codes(TONE_LENGTH, pager, "durations", 1)
    return pager.plan_bits << 16 | pitch, length, 0


def _codes(codec: Steps, pager: Pager, key: str, count: int) -> list[int]:
    values = getattr(pager, key)
    check_count(key, values, count, pager.format)
    return [_code(codec, key, value) for value in values]


def _code(codec: Steps, key: str, value: int) -> int:
    try:
        return codec.to_code(value)
    except InputError as error:
        raise SettingError.at_key(key, error) from None


def decode_pager(record: Record, dialect: Dialect) -> Pager:
    """Decode a PAGER record. Undocumented values go under `raw`."""
    values = worded_values(Pager, record)
    kind = _FORMAT_OF.get(record.field(PagerField.FORMAT))
    if kind and format_text(kind, dialect) == record.field(PagerField.FORMAT):
        values["format"] = kind
    try:
        values |= _decode_signal(record, values.get("format"), dialect)
    except UndocumentedError:
        values["raw"] = {PagerField.CAPCODE: record.field(PagerField.CAPCODE)}
    else:
        values |= _decode_alert_time(record, values["format"], dialect)
    pager = Pager.from_values(**values)
    built = _fields(int(record.field(PagerField.NUMBER)), pager, dialect)[
        : dialect.lengths["PAGER"]
    ]
    raw = pager.raw | differing(built, record)
    odd = oddities(record, dict(sorted(raw.items())), dialect)
    return pager.replace(**odd) if odd else pager


def _integer(record: Record, column: int) -> int:
    """Read a field as a number. Otherwise return -1, which no codec accepts."""
    text = record.field(column)
    return int(text) if text.isdigit() and len(text) <= 12 else -1


def _decode_signal(record: Record, kind: Format | None, dialect: Dialect) -> dict[str, Any]:
    capcode = _integer(record, PagerField.CAPCODE)
    if kind is None or record.field(PagerField.IS_GROUP) != "N" or capcode < 0:
        raise UndocumentedError
    if capcode > (HIGHEST_CAPCODE if kind.baud else 0xFFFF_FFFF):
        raise UndocumentedError
    return {"capcode": str(capcode)} if kind.baud else _decode_tones(record, kind, dialect)


def _decode_tones(record: Record, kind: Format, dialect: Dialect) -> dict[str, Any]:
    high, low = divmod(_integer(record, PagerField.CAPCODE), 1 << 16)
    length_a, length_b = _integer(record, PagerField.DUR_A), _integer(record, PagerField.DUR_B)
    spare_bits = {"plan_bits": Hex(high)} if high else {}
    if kind is Format.ONE_TONE:
        return {"tones": [PITCH.from_code(low)], "durations": [SINGLE_LENGTH.from_code(high)]}
    if kind is Format.TWO_TONE and not length_a and low <= HIGHEST_OWN_CODE:
        return {"capcode": str(low), **spare_bits}
    if kind is Format.TWO_TONE and length_b:
        durations = [TONE_LENGTH.from_code(length_a), TONE_LENGTH.from_code(length_b)]
        return {"tones": [PITCH.from_code(low), PITCH.from_code(high)], "durations": durations}
    if record.field(PagerField.FORMAT) != format_text(Format.GROUP_TONE, dialect):
        raise UndocumentedError
    signal = {"format": Format.GROUP_TONE, "tones": [PITCH.from_code(low)], **spare_bits}
    if length_a or kind is Format.TWO_TONE:
        signal["durations"] = [TONE_LENGTH.from_code(length_a)]
    return signal


def _decode_alert_time(record: Record, kind: Format, dialect: Dialect) -> dict[str, Any]:
    if kind.baud or dialect.lengths["PAGER"] < PagerField.DUR_C:
        return {}
    code = _integer(record, PagerField.DUR_C)
    return {"alert_time": ALERT.from_code(code)} if 0 < code <= ALERT.most else {}
