"""PAGER and GROUP records, both ways."""

from __future__ import annotations

from typing import Any

from promsmith.devices.paging import Chart, SameTone, planned_tones
from promsmith.devices.peoplefinder.columns import differing, lacks, oddities, with_raw
from promsmith.devices.peoplefinder.records import Dialect, Record
from promsmith.devices.peoplefinder.settings import Format, Function, Group, Pager
from promsmith.devices.scope import Scope
from promsmith.diagnostics import (
    CONFLICTING_KEYS,
    MISSING_KEY,
    OUT_OF_RANGE,
    InputError,
    KeyPath,
    counted,
)
from promsmith.memory.codecs import Steps, UndocumentedError
from promsmith.signals.pocsag import HIGHEST_CAPCODE
from promsmith.source.scalars import Hex
from promsmith.units import Pitch, ms, seconds

FUNCTION, CAPCODE, FORMAT, IS_GROUP, ACTIVE, DUR_A, DUR_B, DUR_C = range(2, 10)

_FORMATS = {kind: kind.upper().replace("POCSAG", "POC") for kind in Format}
_FORMAT_OF = {text: kind for kind, text in _FORMATS.items()}
_PITCH = Steps(Pitch(1), most=0xFFFF, least=Pitch.plausible[0])
_TONE_LENGTH = Steps(ms(50), least=1)
_SINGLE_LENGTH = Steps(ms(1), most=0xFFFF, least=1)
_ALERT = Steps(seconds(1), most=31)
_HIGHEST_OWN_CODE = 999
_SIGNAL_KEYS = ("capcode", "plan", "same_tone", "diagonal_tone", "plan_bits", "tones", "durations")


class _KeyError(InputError):
    """A fault at one of a pager's keys."""

    key = ""


def _at(key: str, error: InputError) -> _KeyError:
    located = _KeyError(error.rule, error.message, error.help)
    located.key = key
    return located


def _only(pager: Pager, way: str, *keys: str) -> None:
    for key in _SIGNAL_KEYS:
        if key not in keys and pager.states(key):
            message = f"'{key}' does not go with {way}"
            raise _at(key, InputError(CONFLICTING_KEYS, message, "remove one of the two"))


def _capcode(pager: Pager, highest: int, help: str) -> str:
    if pager.capcode is None:
        raise _at("capcode", InputError(MISSING_KEY, "'capcode' is missing", help))
    if not pager.capcode.isdigit() or int(pager.capcode) > highest:
        message = f"{pager.capcode} is not a capcode from 0 to {highest}"
        raise _at("capcode", InputError(OUT_OF_RANGE, message, help))
    return str(int(pager.capcode))


def resolve(pager: Pager, chart: Chart, path: KeyPath, scope: Scope) -> Pager:
    """With a plan's tones filled in and a capcode's zeros dropped. Raises `InputError`."""
    if CAPCODE in pager.raw and not (pager.capcode or pager.tones):
        return pager
    if pager.format is None:
        raise _at("format", InputError(MISSING_KEY, "'format' is missing", "add it"))
    if pager.format.baud:
        _only(pager, "POCSAG", "capcode")
        if pager.alert_time:
            message = "a POCSAG pager has no alert time"
            raise _at("alert_time", InputError(CONFLICTING_KEYS, message, "remove it"))
        capcode = _capcode(pager, HIGHEST_CAPCODE, "copy it from the pager's label")
        return pager if capcode == pager.capcode else pager.but(capcode=capcode)
    if pager.tones or pager.format is Format.ONE_TONE:
        _only(pager, "'tones'" if pager.tones else "one-tone", "tones", "durations")
        return pager
    if pager.plan:
        _only(pager, "'plan'", "capcode", "plan", "same_tone", "diagonal_tone", "durations")
        return _planned(pager, chart, path, scope)
    if pager.format is Format.GROUP_TONE:
        raise _at("tones", InputError(MISSING_KEY, "'tones' is missing", "add it, or a 'plan'"))
    _only(pager, "the unit's own code, which has no 'plan'", "capcode", "plan_bits")
    help = "give 'tones', or a 'plan' and its capcode, or the unit's own code"
    return pager.but(capcode=_capcode(pager, _HIGHEST_OWN_CODE, help))


def _planned(pager: Pager, chart: Chart, path: KeyPath, scope: Scope) -> Pager:
    if pager.capcode is None:
        raise _at("capcode", InputError(MISSING_KEY, "'capcode' is missing", "add it"))
    capcode = pager.capcode
    if pager.format is Format.GROUP_TONE:
        pager = pager.but(same_tone=SameTone.GROUP_CALL)
    try:
        plan, tones = planned_tones(pager, capcode, chart, path, scope)
    except InputError as error:
        raise _at("capcode", error) from None
    if len(tones) == 2:
        return pager.but(tones=tones, durations=pager.durations or list(plan.durations))
    usual = [plan.group_call] if plan.group_call else []
    return pager.but(format=Format.GROUP_TONE, tones=tones, durations=pager.durations or usual)


def _codes(codec: Steps, pager: Pager, key: str, count: int) -> list[int]:
    values = getattr(pager, key)
    try:
        if len(values) != count:
            message = f"{pager.format} takes {counted(count, key[:-1])}, not {len(values)}"
            raise InputError(MISSING_KEY, message, f"give '{key}' as a list of {count}")
        return [codec.to_code(value) for value in values]
    except InputError as error:
        raise _at(key, error) from None


def _signal(pager: Pager, dialect: Dialect) -> tuple[int, int, int]:
    """CAPCODE, DUR-A and DUR-B."""
    if not pager.tones and pager.capcode is not None:
        return pager.plan_bits << 16 | int(pager.capcode), 0, 0
    if not pager.tones and CAPCODE in pager.raw:
        return 0, 0, 0
    if pager.format is Format.TWO_TONE:
        first, second = _codes(_PITCH, pager, "tones", 2)
        length_a, length_b = _codes(_TONE_LENGTH, pager, "durations", 2)
        return second << 16 | first, length_a, length_b
    (pitch,) = _codes(_PITCH, pager, "tones", 1)
    if pager.format is Format.ONE_TONE:
        return _codes(_SINGLE_LENGTH, pager, "durations", 1)[0] << 16 | pitch, 0, 0
    if not pager.durations and "GROUP-TONE" in dialect.formats:
        return pitch, 0, 0
    return pitch, _codes(_TONE_LENGTH, pager, "durations", 1)[0], 0


def _format_text(kind: Format | None, dialect: Dialect) -> str:
    if kind is Format.GROUP_TONE and "GROUP-TONE" not in dialect.formats:
        return "TWO-TONE"
    return _FORMATS[kind] if kind else ""


def _pager_fields(number: int, pager: Pager, dialect: Dialect) -> list[str]:
    capcode, length_a, length_b = _signal(pager, dialect)
    try:
        alert = _ALERT.to_code(pager.alert_time)
    except InputError as error:
        raise _at("alert_time", error) from None
    kind, active = _format_text(pager.format, dialect), "NY"[pager.active]
    fields = (number, pager.function.upper(), capcode, kind, "N", active, length_a, length_b, alert)
    return [str(field) for field in fields[: pager.field_count or dialect.lengths["PAGER"]]]


def encode_pager(
    number: int, pager: Pager, chart: Chart, dialect: Dialect, scope: Scope
) -> tuple[Pager, Record] | None:
    """The resolved pager and its record, or None after a fault."""
    path = ("pagers", number)
    try:
        pager = resolve(pager, chart, path, scope)
        fields = _pager_fields(number, pager, dialect)
    except _KeyError as error:
        scope.fault(error, (*path, error.key))
        return None
    if pager.format and fields[FORMAT - 1 : FORMAT] not in ([it] for it in dialect.formats):
        lacks(dialect, f"{pager.format} pagers", (*path, "format"), scope)
    if pager.function.upper() not in dialect.functions:
        lacks(dialect, f"function {pager.function}", (*path, "function"), scope)
    if pager.alert_time and len(fields) < DUR_C:
        lacks(dialect, "alert_time (DUR-C)", (*path, "alert_time"), scope)
    keys = {
        CAPCODE: ("tones", "capcode"),
        FORMAT: ("format",),
        DUR_A: ("durations",),
        DUR_C: ("alert_time",),
    }
    return pager, _record(fields, pager, keys, path, scope)


def _record(
    fields: list[str],
    section: Pager | Group,
    keys: dict[int, tuple[str, ...]],
    path: KeyPath,
    scope: Scope,
) -> Record:
    record = Record("PAGER", tuple(fields), path)
    if not section.raw:
        return record
    keys |= {FUNCTION: ("function",), ACTIVE: ("active",)}
    owners = {column: key for column in keys for key in keys[column] if section.states(key)}
    return with_raw(
        record, dict(enumerate(fields, 1)), {1: "its number"} | owners, section.raw, scope
    )


def _group_fields(number: int, group: Group, dialect: Dialect) -> list[str]:
    kind, *lengths = dialect.group_line
    function, active = (group.function or "").upper(), "NY"[group.active]
    fields = [str(group.pager), function, str(number - 1), kind, "Y", active, *lengths]
    return fields[: group.field_count or dialect.lengths["PAGER"]]


def encode_group(number: int, group: Group, dialect: Dialect, scope: Scope) -> list[Record]:
    path = ("groups", number)
    head = (number, group.pager, len(group.members), group.spare)
    records = [Record("GROUP", tuple(map(str, (*head, *group.members))), path)]
    if group.pager_record:
        if group.function is None:
            help = "add alpha, numeric or tone"
            scope.report(MISSING_KEY, (*path, "function"), "'function' is missing", help)
        records.append(_record(_group_fields(number, group, dialect), group, {}, path, scope))
    return records


def _integer(record: Record, column: int) -> int:
    try:
        return int(record.field(column) or 0)
    except ValueError:
        return -1


def _decode_signal(record: Record, kind: Format, dialect: Dialect) -> dict[str, Any]:
    capcode, length_a, length_b = (_integer(record, n) for n in (CAPCODE, DUR_A, DUR_B))
    high, low = divmod(capcode, 1 << 16)
    if kind.baud and 0 <= capcode <= HIGHEST_CAPCODE:
        return {"capcode": str(capcode)}
    if kind.baud or not 0 <= high <= 0xFFFF:
        raise UndocumentedError
    if kind is Format.ONE_TONE:
        return {"tones": [_PITCH.from_code(low)], "durations": [_SINGLE_LENGTH.from_code(high)]}
    if kind is Format.TWO_TONE and not length_a and low <= _HIGHEST_OWN_CODE:
        return {"capcode": str(low)} | ({"plan_bits": Hex(high)} if high else {})
    if kind is Format.TWO_TONE and length_b:
        durations = [_TONE_LENGTH.from_code(length_a), _TONE_LENGTH.from_code(length_b)]
        return {"tones": [_PITCH.from_code(low), _PITCH.from_code(high)], "durations": durations}
    if high or record.field(FORMAT) != _format_text(Format.GROUP_TONE, dialect):
        raise UndocumentedError
    signal = {"format": Format.GROUP_TONE, "tones": [_PITCH.from_code(low)]}
    if length_a or kind is Format.TWO_TONE:
        signal["durations"] = [_TONE_LENGTH.from_code(length_a)]
    return signal


def decode_pager(record: Record, dialect: Dialect) -> Pager:
    """What has no documented meaning goes under `raw`."""
    values: dict[str, Any] = {"function": Function(record.field(FUNCTION).lower())}
    if record.field(ACTIVE) != "Y":
        values["active"] = False
    kind = _FORMAT_OF.get(record.field(FORMAT))
    if kind and _format_text(kind, dialect) == record.field(FORMAT):
        values["format"] = kind
    try:
        if "format" not in values or record.field(IS_GROUP) != "N":
            raise UndocumentedError
        values |= _decode_signal(record, values["format"], dialect)
        if (
            not values["format"].baud
            and dialect.lengths["PAGER"] >= DUR_C
            and 0 < (alert := _integer(record, DUR_C)) <= _ALERT.most
        ):
            values["alert_time"] = _ALERT.from_code(alert)
    except UndocumentedError:
        values["raw"] = {CAPCODE: record.field(CAPCODE)}
    pager = Pager.of(**values)
    raw = pager.raw | differing(_pager_fields(int(record.field(1)), pager, dialect), record)
    odd = oddities(record, dict(sorted(raw.items())), dialect)
    return pager.but(**odd) if odd else pager


def decode_group(record: Record, pager_record: Record | None, dialect: Dialect) -> Group:
    number, pager, _, spare, *members = record.fields
    group = Group.of(pager=int(pager), members=[int(member) for member in members], spare=spare)
    if pager_record is None:
        return group.but(pager_record=False)
    function = Function(pager_record.field(FUNCTION).lower())
    group = group.but(function=function, active=pager_record.field(ACTIVE) == "Y")
    raw = differing(_group_fields(int(number), group, dialect), pager_record)
    return group.but(**oddities(pager_record, raw, dialect))
