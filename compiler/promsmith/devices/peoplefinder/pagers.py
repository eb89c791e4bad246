"""A pager's PAGER record, both ways."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from promsmith.devices.paging import Chart, SettingError
from promsmith.devices.peoplefinder.columns import (
    Fields,
    differing,
    field_count,
    lacks,
    oddities,
    with_raw,
)
from promsmith.devices.peoplefinder.records import Dialect, Record
from promsmith.devices.peoplefinder.resolving import HIGHEST_OWN_CODE, allow_only, resolve
from promsmith.devices.peoplefinder.settings import Format, Function, Pager
from promsmith.devices.scope import Scope
from promsmith.diagnostics import MISSING_KEY, InputError, KeyPath, counted
from promsmith.memory.codecs import Steps, UndocumentedError
from promsmith.signals.pocsag import HIGHEST_CAPCODE
from promsmith.source.scalars import Hex
from promsmith.units import Pitch, ms, seconds

NUMBER, FUNCTION, CAPCODE, FORMAT, IS_GROUP, ACTIVE, DUR_A, DUR_B, DUR_C = range(1, 10)

_COLUMNS = {
    "function": FUNCTION,
    "format": FORMAT,
    "active": ACTIVE,
    "tones": CAPCODE,
    "capcode": CAPCODE,
    "alert_time": DUR_C,
}
_FORMATS = {kind: kind.upper().replace("POCSAG", "POC") for kind in Format}
_FORMAT_OF = {text: kind for kind, text in _FORMATS.items()}
_PITCH = Steps(Pitch(1), most=0xFFFF, least=Pitch.plausible[0])
_TONE_LENGTH = Steps(ms(50), least=1)
_SINGLE_LENGTH = Steps(ms(1), most=0xFFFF, least=1)
_ALERT = Steps(seconds(1), most=31)


def encode_pager(
    number: int, pager: Pager, chart: Chart, dialect: Dialect, scope: Scope
) -> tuple[Pager, Record] | None:
    """The resolved pager and its record, or None after a fault."""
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
    if pager.format and fields[FORMAT - 1] not in dialect.formats:
        lacks(dialect, f"{pager.format} pagers", (*path, "format"), scope)
    if pager.function.upper() not in dialect.functions:
        lacks(dialect, f"function {pager.function}", (*path, "function"), scope)
    if pager.alert_time and len(fields) < DUR_C:
        lacks(dialect, "alert_time (DUR-C)", (*path, "alert_time"), scope)
    return pager, pager_record(fields, pager, _COLUMNS, path, scope)


def pager_record(
    fields: Sequence[str], section: Fields, columns: Mapping[str, int], path: KeyPath, scope: Scope
) -> Record:
    """With the section's `raw`, which may not write a column of a stated setting."""
    record = Record("PAGER", tuple(fields), path)
    if not section.raw:
        return record
    owners = {column: f"'{key}'" for key, column in columns.items() if section.states(key)}
    owners[NUMBER] = "its number"
    return with_raw(record, dict(enumerate(fields, 1)), owners, section.raw, scope)


def _is_raw(pager: Pager) -> bool:
    return CAPCODE in pager.raw and not (pager.capcode or pager.tones)


def _fields(number: int, pager: Pager, dialect: Dialect) -> list[str]:
    """All nine, of a resolved pager."""
    capcode, length_a, length_b = _signal(pager, dialect)
    alert = _code(_ALERT, "alert_time", pager.alert_time)
    kind, active = _format_text(pager.format, dialect), "Y" if pager.active else "N"
    fields = (number, pager.function.upper(), capcode, kind, "N", active, length_a, length_b, alert)
    return [str(field) for field in fields]


def _format_text(kind: Format | None, dialect: Dialect) -> str:
    if kind is Format.GROUP_TONE and "GROUP-TONE" not in dialect.formats:
        return "TWO-TONE"
    return _FORMATS[kind] if kind else ""


def _signal(pager: Pager, dialect: Dialect) -> tuple[int, int, int]:
    """CAPCODE, DUR-A and DUR-B."""
    if _is_raw(pager):
        return 0, 0, 0
    if pager.capcode and not pager.tones:
        return pager.plan_bits << 16 | int(pager.capcode), 0, 0
    if pager.format is Format.TWO_TONE:
        first, second = _codes(_PITCH, pager, "tones", 2)
        length_a, length_b = _codes(_TONE_LENGTH, pager, "durations", 2)
        return second << 16 | first, length_a, length_b
    (pitch,) = _codes(_PITCH, pager, "tones", 1)
    if pager.format is Format.ONE_TONE:
        (length,) = _codes(_SINGLE_LENGTH, pager, "durations", 1)
        return length << 16 | pitch, 0, 0
    has_own_length = "GROUP-TONE" in dialect.formats and not pager.durations
    (length,) = [0] if has_own_length else _codes(_TONE_LENGTH, pager, "durations", 1)
    return pager.plan_bits << 16 | pitch, length, 0


def _codes(codec: Steps, pager: Pager, key: str, count: int) -> list[int]:
    values = getattr(pager, key)
    if len(values) != count:
        message = f"{pager.format} takes {counted(count, key.removesuffix('s'))}, not {len(values)}"
        raise SettingError(key, MISSING_KEY, message, f"give '{key}' as a list of {count}")
    return [_code(codec, key, value) for value in values]


def _code(codec: Steps, key: str, value: int) -> int:
    try:
        return codec.to_code(value)
    except InputError as error:
        raise SettingError.at_key(key, error) from None


def decode_pager(record: Record, dialect: Dialect) -> Pager:
    """What has no documented meaning goes under `raw`."""
    values: dict[str, Any] = {"function": Function(record.field(FUNCTION).lower())}
    if record.field(ACTIVE) != "Y":
        values["active"] = False
    kind = _FORMAT_OF.get(record.field(FORMAT))
    if kind and _format_text(kind, dialect) == record.field(FORMAT):
        values["format"] = kind
    try:
        values |= _decode_signal(record, values.get("format"), dialect)
    except UndocumentedError:
        values["raw"] = {CAPCODE: record.field(CAPCODE)}
    else:
        values |= _decode_alert_time(record, values["format"], dialect)
    pager = Pager.of(**values)
    built = _fields(int(record.field(NUMBER)), pager, dialect)[: dialect.lengths["PAGER"]]
    raw = pager.raw | differing(built, record)
    odd = oddities(record, dict(sorted(raw.items())), dialect)
    return pager.but(**odd) if odd else pager


def _integer(record: Record, column: int) -> int:
    """-1, which no codec knows, for what is no number."""
    text = record.field(column)
    return int(text) if text.isdigit() and len(text) <= 12 else -1


def _decode_signal(record: Record, kind: Format | None, dialect: Dialect) -> dict[str, Any]:
    capcode = _integer(record, CAPCODE)
    if kind is None or record.field(IS_GROUP) != "N" or capcode < 0:
        raise UndocumentedError
    if capcode > (HIGHEST_CAPCODE if kind.baud else 0xFFFF_FFFF):
        raise UndocumentedError
    return {"capcode": str(capcode)} if kind.baud else _decode_tones(record, kind, dialect)


def _decode_tones(record: Record, kind: Format, dialect: Dialect) -> dict[str, Any]:
    high, low = divmod(_integer(record, CAPCODE), 1 << 16)
    length_a, length_b = _integer(record, DUR_A), _integer(record, DUR_B)
    spare_bits = {"plan_bits": Hex(high)} if high else {}
    if kind is Format.ONE_TONE:
        return {"tones": [_PITCH.from_code(low)], "durations": [_SINGLE_LENGTH.from_code(high)]}
    if kind is Format.TWO_TONE and not length_a and low <= HIGHEST_OWN_CODE:
        return {"capcode": str(low), **spare_bits}
    if kind is Format.TWO_TONE and length_b:
        durations = [_TONE_LENGTH.from_code(length_a), _TONE_LENGTH.from_code(length_b)]
        return {"tones": [_PITCH.from_code(low), _PITCH.from_code(high)], "durations": durations}
    if record.field(FORMAT) != _format_text(Format.GROUP_TONE, dialect):
        raise UndocumentedError
    signal = {"format": Format.GROUP_TONE, "tones": [_PITCH.from_code(low)], **spare_bits}
    if length_a or kind is Format.TWO_TONE:
        signal["durations"] = [_TONE_LENGTH.from_code(length_a)]
    return signal


def _decode_alert_time(record: Record, kind: Format, dialect: Dialect) -> dict[str, Any]:
    if kind.baud or dialect.lengths["PAGER"] < DUR_C:
        return {}
    code = _integer(record, DUR_C)
    return {"alert_time": _ALERT.from_code(code)} if 0 < code <= _ALERT.most else {}
