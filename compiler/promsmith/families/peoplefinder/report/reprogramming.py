"""What a technician must do to change a terminal from one database to another."""

from dataclasses import replace

from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.report.loading import keyboard_step
from promsmith.families.peoplefinder.settings.records import READ_ONLY, SETUP, Record
from promsmith.families.peoplefinder.settings.terminal import AlarmInput, Database, Erase
from promsmith.kit.family import Device, Piece, Reprogramming
from promsmith.prose import listed

Compiled = Device[Database, Records]


def pieces(device: Compiled) -> dict[str, Piece]:
    found = {
        key: Piece(str(record), fields=record.fields)
        for key, record in _by_key(device.memory).items()
    }
    return found | {
        f"alarm {n}": Piece(_keyed(alarm)) for n, alarm in device.decoded.alarms.items()
    }


def reprogramming(old: Compiled | None, new: Compiled) -> Reprogramming | None:
    upload, staying = _upload(old.memory if old else [], new.memory, new.decoded.erase)
    keypad = _keypad(old.decoded if old else Database.from_values(), new.decoded)
    actions = [upload] if upload else []
    if keypad:
        actions.append(f"key in {listed(keypad)}")
    alarms = new.decoded.alarms.items()
    steps = keyboard_step({n: alarm for n, alarm in alarms if f"alarm {n}" in keypad})
    steps += (f"{what}: {step}" for what, step in keypad.items())
    steps += (
        f"{key} stays in the terminal, because the upload does not erase it" for key in staying
    )
    return Reprogramming(", and ".join(actions), steps) if actions else None


def _by_key(records: Records) -> dict[str, Record]:
    """Index records by key. KEY records use their position, because they may repeat."""
    presses = (record for record in records if record.name == "KEY")
    others = {record.key: record for record in records if record.name != "KEY"}
    return {f"KEY {place}": record for place, record in enumerate(presses, 1)} | others


def _keyed(alarm: AlarmInput) -> str:
    return f'pager {alarm.pager}, low "{alarm.low}", high "{alarm.high}"'


def _upload(old: Records, new: Records, erase: Erase) -> tuple[str, list[str]]:
    """Return the action, if any, and the records that the site drops but the terminal keeps."""
    before, after = (
        {
            key: replace(record, path=())
            for key, record in _by_key(side).items()
            if record.name not in READ_ONLY
        }
        for side in (old, new)
    )
    if before == after:
        return "", []
    guarded = any(
        record.name in SETUP and record != before.get(key) for key, record in after.items()
    )
    staying = [key for key, record in before.items() if key not in after and _stays(record, erase)]
    return "upload the database" + (" with the password" if guarded else ""), staying


def _stays(record: Record, erase: Erase) -> bool:
    if record.name in ("PAGER", "GROUP"):
        return not record.is_erased_by(f"ERASE{erase.upper()}")
    return record.name in SETUP and record.name != "KEY"


def _keypad(old: Database, new: Database) -> dict[str, str]:
    steps = {}
    if new.call_sign is not None and new.call_sign != old.call_sign:
        steps["the call sign"] = new.call_sign.strip() or "delete every character"
    for number in sorted(old.alarms.keys() | new.alarms.keys()):
        before, after = (
            _keyed(side.alarms[number]) if number in side.alarms else "erase its pager"
            for side in (old, new)
        )
        if before != after:
            steps[f"alarm {number}"] = after
    return steps
