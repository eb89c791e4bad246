"""The chapters of a paging terminal's report."""

from __future__ import annotations

from promsmith.devices.entries import words
from promsmith.devices.peoplefinder.database import Records
from promsmith.devices.peoplefinder.listing import Listing, pager_title
from promsmith.devices.peoplefinder.records import SETUP
from promsmith.devices.peoplefinder.settings import Database, Erase, Group, Pager
from promsmith.devices.report import Chapter, grid, paragraph, steps
from promsmith.source.scalars import spell

_ERASING = {
    Erase.DATABASE: "An upload erases all pagers and groups first, so the unit holds just these.",
    Erase.GROUPS: "An upload erases the groups first. Pagers that are not listed here stay.",
    Erase.NONE: "An upload erases nothing. Pagers and groups that are not listed here stay.",
}


def chapters(database: Database, records: Records) -> list[Chapter]:
    setup = [(e.where, words(e.path), e.value) for e in Listing(records, database).setup()]
    guarded = sorted({record.name for record in records} & set(SETUP))
    password = f"The unit ignores {', '.join(guarded)} unless the upload gives its password."
    unit = [grid(("Record", "Setting", "Value"), setup), paragraph(_ERASING[database.erase])]
    return [
        Chapter("The terminal", [*unit, paragraph(password if guarded else "")]),
        Chapter("Groups", [_group(n, group, database) for n, group in database.groups.items()]),
        Chapter("Pagers", [_pagers(database)]),
        Chapter("Key in at the terminal: alarms", _alarms(database)),
        Chapter("Key in at the terminal: call sign", _call_sign(database)),
    ]


def _oddities(section: Pager | Group) -> list[str]:
    notes = [] if section.active else ["NOT ACTIVE"]
    notes += [f"raw field {column} is {text}" for column, text in section.raw.items()]
    return notes + [f"field count {section.field_count}"] * bool(section.field_count)


def _group(number: int, group: Group, database: Database) -> str:
    facts = [f"GROUP {number}", *filter(None, [group.name]), f"key in {group.pager}"]
    facts += [group.function or "no PAGER record", *_oddities(group)]
    facts += [f"spare {group.spare}"] * bool(group.spare)
    members = "; ".join(pager_title(member, database) for member in group.members) or "none"
    return f"{paragraph(', '.join(facts))}\n{paragraph(members, '  members: ')}"


def _signal(pager: Pager) -> str:
    parts = [
        f"{pitch} for {length}" for pitch, length in zip(pager.tones, pager.durations, strict=False)
    ]
    parts = parts or [spell(pager.tones)] * bool(pager.tones)
    if pager.plan:
        parts.append(f"{pager.plan} {pager.capcode}")
    elif pager.capcode:
        own = pager.format and not pager.format.baud
        parts.append(f"unit's own code {pager.capcode}" if own else pager.capcode)
    if pager.plan_bits:
        parts.append(f"plan bits {pager.plan_bits}")
    if pager.alert_time:
        parts.append(f"alert time {pager.alert_time}")
    if pager.frequency:
        parts.append(f"on {pager.frequency}")
    return ", ".join(parts + _oddities(pager))


def _pagers(database: Database) -> str:
    rows = (
        (str(number), pager.name, pager.format or "", pager.function, _signal(pager))
        for number, pager in database.pagers.items()
    )
    return grid(("PAGER", "Name", "Format", "Function", "Capcode or tones"), rows)


def _alarms(database: Database) -> list[str]:
    if not database.alarms:
        return []
    how = [
        "Press -, key in the password 7531, press F1, and press 4.",
        "Key in the alarm's number and F1, then its pager and F1.",
        "Key in the low message and F1, then the high message and F1. F4 and F3 step through the "
        "letters, F2 moves right or makes a space, and DEL deletes.",
        "Erase the pager of any alarm that is not listed, which switches it off. Press - to leave.",
    ]
    rows = ((str(n), str(it.pager), it.low, it.high) for n, it in sorted(database.alarms.items()))
    table = grid(("Alarm", "Pager", "Low message", "High message"), rows)
    return [paragraph("An upload cannot set the alarms."), steps(how), table]


def _call_sign(database: Database) -> list[str]:
    if not database.call_sign:
        return []
    how = [
        "Hold 1 while switching on, key in the configuration password, and press 5.",
        f"Key in {database.call_sign.strip()}. The arrow keys pick a letter, and F2 accepts it.",
        "Press F1, then - to leave. Nothing is saved until you have left.",
    ]
    return [paragraph("An upload cannot set the call sign."), steps(how)]
