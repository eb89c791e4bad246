"""The chapters of a paging terminal's report."""

import string
from collections.abc import Iterator
from itertools import zip_longest

from promsmith.families.peoplefinder.air.signals import own_code
from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.encoding.entries import EntryLister, name_of
from promsmith.families.peoplefinder.settings.records import SETUP
from promsmith.families.peoplefinder.settings.terminal import Database, Erase, Group, Pager
from promsmith.kit.entries import words
from promsmith.kit.paging.inventory import Format, inventory_chapter
from promsmith.kit.report import Chapter, grid, paragraph, steps
from promsmith.prose import listed

_ERASING = {
    Erase.DATABASE: "An upload erases all pagers and groups first, so the unit holds just these.",
    Erase.GROUPS: "An upload erases the groups first. Pagers that are not listed here stay.",
    Erase.NONE: "An upload erases nothing. Pagers and groups that are not listed here stay.",
}
_ON_THE_KEYPAD = string.ascii_uppercase + string.digits + " -"
"""What the manual says that the unit's own keys can enter in an alarm's message."""


def chapters(database: Database, records: Records) -> list[Chapter]:
    return [
        Chapter("The terminal", _setup(database, records)),
        Chapter("Groups", [_group(n, group, database) for n, group in database.groups.items()]),
        Chapter("Pagers", _pagers(database)),
        inventory_chapter(database.inventory),
        Chapter("Key in at the terminal: alarms", _alarms(database)),
        Chapter("Key in at the terminal: call sign", _call_sign(database)),
    ]


def _setup(database: Database, records: Records) -> list[str]:
    rows = (
        (entry.where.partition(",")[0], words(entry.path), entry.value)
        for entry in EntryLister(records, database).setup()
    )
    blocks = [grid(("Record", "Setting", "Value"), rows), paragraph(_ERASING[database.erase])]
    if guarded := [name for name in SETUP if any(it.name == name for it in records)]:
        blocks.append(paragraph(f"The unit ignores {listed(guarded)} without its password."))
    return blocks


def _oddities(section: Pager | Group) -> list[str]:
    notes = [] if section.active else ["NOT ACTIVE"]
    notes += (f"raw field {column} is '{text}'" for column, text in section.raw.items())
    if section.field_count:
        notes.append(f"{section.field_count} fields")
    return notes


def _group(number: int, group: Group, database: Database) -> str:
    title = f"GROUP {number} {group.name}".rstrip()
    facts = [
        f"page it as pager {group.pager}",
        group.function or "NO PAGER RECORD",
        *_oddities(group),
    ]
    if group.spare:
        facts.append(f"spare field '{group.spare}'")
    rows = ((str(it), name_of(it, database), _member_note(it, database)) for it in group.members)
    members = grid((), (("-", *row) for row in rows)) or paragraph("NO MEMBERS")
    return f"{paragraph(title + ': ' + ', '.join(facts))}\n{members}"


def _member_note(number: int, database: Database) -> str:
    if pager := database.pagers.get(number):
        return "" if pager.active else "NOT ACTIVE"
    is_group = any(group.pager == number for group in database.groups.values())
    return "A GROUP" if is_group else "NOT IN THE SITE"


def _pagers(database: Database) -> list[str]:
    """Return a table for each kind of signal, since they have little in common."""
    coded = [
        (str(number), pager.name, pager.format or "", _function(pager), *_code_and_notes(pager))
        for number, pager in database.pagers.items()
        if not pager.tones
    ]
    blocks = [grid(("PAGER", "Name", "Format", "Function", "Capcode", "Notes"), coded)]
    for kind in (Format.TWO_TONE, Format.GROUP_TONE, Format.ONE_TONE):
        pagers = ((n, it) for n, it in database.pagers.items() if it.tones and it.format is kind)
        rows = (row for number, pager in pagers for row in _tone_rows(number, pager))
        if table := grid(("PAGER", "Name", "Function", "Sends", "Notes"), rows):
            blocks += [paragraph(f"Format {kind}:"), table]
    return blocks


def _function(pager: Pager) -> str:
    return f"{pager.function} {pager.alert_time}" if pager.alert_time else pager.function


def _notes(pager: Pager) -> list[str]:
    notes = [f"{pager.plan} {pager.capcode}"] if pager.plan else []
    if pager.plan_bits:
        notes.append(f"plan bits {pager.plan_bits}")
    if pager.frequency:
        notes.append(f"on {pager.frequency}")
    return notes + _oddities(pager)


def _code_and_notes(pager: Pager) -> tuple[str, str]:
    whose = ["unit's own code"] if own_code(pager) else []
    return pager.capcode or "", ", ".join(whose + _notes(pager))


def _tone_rows(number: int, pager: Pager) -> Iterator[tuple[str, ...]]:
    """Return a row for each tone."""
    timed = [
        f"{pitch} for {length}" for pitch, length in zip(pager.tones, pager.durations, strict=False)
    ]
    tones = timed or [str(pitch) for pitch in pager.tones]
    columns = ([str(number)], [pager.name], [_function(pager)], tones, _notes(pager))
    return zip_longest(*columns, fillvalue="")


def _alarms(database: Database) -> list[str]:
    if not database.alarms:
        return []
    how = [
        *_keyboard_step(database),
        "Press -, key in the Program Mode code 7531, press F1, and press 4.",
        "Key in the alarm's number and F1, then its pager and F1.",
        "Key in the low message and F1, then the high message and F1, without the quotes. F4 and "
        "F3 step through the letters, F2 moves right or makes a space, and DEL deletes.",
        "Erase the pager of any alarm that is not listed, which switches it off. Press - to leave.",
    ]
    rows = []
    for number, alarm in sorted(database.alarms.items()):
        rows.append((str(number), str(9 - number), str(alarm.pager), "low", f'"{alarm.low}"'))
        rows.append(("", "", "", "high", f'"{alarm.high}"'))
    wiring = (
        "An upload cannot set the alarms. An input is low while its pin of the alarm connector is "
        "joined to pin 15, ground."
    )
    table = grid(("Alarm", "Pin", "Pager", "Input", "Message"), rows)
    return [paragraph(wiring), steps(how), table]


def _keyboard_step(database: Database) -> list[str]:
    messages = [
        f"the {level} message of alarm {number}"
        for number, alarm in sorted(database.alarms.items())
        for level, text in (("low", alarm.low), ("high", alarm.high))
        if set(text).difference(_ON_THE_KEYPAD)
    ]
    if not messages:
        return []
    return [
        f"Connect the external keyboard (PS/2), which you need for {listed(messages)}. The unit's "
        "own keypad is known to enter only capital letters, digits, spaces and dashes."
    ]


def _call_sign(database: Database) -> list[str]:
    if not database.call_sign:
        return []
    how = [
        "Hold 1 while switching on, key in the configuration password, and press 5.",
        f"Key in {database.call_sign.strip()}. The arrow keys pick a letter, and F2 accepts it.",
        "Press F1, then - to leave. Nothing is saved until you have left.",
    ]
    return [paragraph("An upload cannot set the call sign."), steps(how)]
