"""The chapters of a paging terminal's report that list its settings."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from promsmith.families.peoplefinder.air.signals import own_code
from promsmith.families.peoplefinder.encoding.database import Records
from promsmith.families.peoplefinder.encoding.entries import EntryLister
from promsmith.families.peoplefinder.settings.terminal import Database, Group, Pager
from promsmith.kit.entries import Entry, words
from promsmith.kit.paging.inventory import (
    Format,
    inventory_chapter,
    listed_facts,
)
from promsmith.kit.report import CHANGED_LEGEND, Chapter, bullets, grid, mark, paragraph
from promsmith.prose import in_ranges
from promsmith.source.scalars import spell
from promsmith.source.sections import declaration_at


def chapters(database: Database, records: Records) -> list[Chapter]:
    without_record = {
        number: pager
        for number, pager in database.inventory.items()
        if number not in database.pagers
    }
    others = inventory_chapter(without_record).blocks
    return [
        Chapter("The terminal", _setup(database, records)),
        Chapter("Groups", [_groups(database)]),
        Chapter("Pagers", _pagers(database)),
        Chapter("Inventory: how the pagers are set", _inventory(database)),
        Chapter("Inventory: pagers that have no record in the terminal", others),
    ]


def _setup(database: Database, records: Records) -> list[str]:
    rows = [
        (mark(_is_changed(entry)), entry.where.partition(",")[0], words(entry.path), entry.value)
        for entry in EntryLister(records, database).setup()
    ]
    legend = CHANGED_LEGEND if any(row[0] for row in rows) else ""
    return [paragraph(legend), grid(("", "Record", "Setting", "Value"), rows)]


def _is_changed(entry: Entry) -> bool:
    _, setting = declaration_at(Database, entry.path)
    is_uploaded = bool(entry.where) or entry.path == ("erase",)
    return is_uploaded and not (setting and spell(setting.default) == entry.value)


def _special_notes(section: Pager | Group) -> list[str]:
    notes = [] if section.active else ["NOT ACTIVE"]
    notes += (f"raw field {column} is '{text}'" for column, text in section.raw.items())
    if section.field_count:
        notes.append(f"{section.field_count} fields")
    return notes


def _groups(database: Database) -> str:
    rows = []
    for number, group in database.groups.items():
        notes = _special_notes(group) + ([f"spare field '{group.spare}'"] if group.spare else [])
        members = ", ".join(
            f"{member} ({note})" if (note := _member_note(member, database)) else str(member)
            for member in group.members
        )
        facts = (group.name, str(group.pager), group.function or "NO PAGER RECORD")
        rows.append((str(number), *facts, members or "NO MEMBERS", ", ".join(notes)))
    return grid(("GROUP", "Name", "As pager", "Function", "Members", "Notes"), rows)


def _member_note(number: int, database: Database) -> str:
    if pager := database.pagers.get(number):
        return "" if pager.active else "NOT ACTIVE"
    is_group = any(group.pager == number for group in database.groups.values())
    return "A GROUP" if is_group else "NOT IN THE SITE"


def _pagers(database: Database) -> list[str]:
    """Return a table for each kind of signal, because the kinds need different columns."""
    serials = {number: pager.serial for number, pager in database.inventory.items()}
    coded = []
    for number, pager in database.pagers.items():
        if not pager.tones:
            facts = (pager.name, pager.format or "", _function(pager), pager.capcode or "")
            notes = (["terminal's own code"] if own_code(pager) else []) + _notes(pager)
            coded.append((str(number), *facts, serials.get(number, ""), ", ".join(notes)))
    blocks = [grid(("PAGER", "Name", "Format", "Function", "Capcode", "S/N", "Notes"), coded)]
    for kind in (Format.TWO_TONE, Format.GROUP_TONE, Format.ONE_TONE):
        rows = (
            row
            for number, pager in database.pagers.items()
            if pager.tones and pager.format is kind
            for row in _tone_rows(number, pager, serials.get(number, ""))
        )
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
    return notes + _special_notes(pager)


def _tone_rows(number: int, pager: Pager, serial: str) -> Iterator[tuple[str, ...]]:
    """Return a row for each tone."""
    timed = [
        f"{pitch} for {length}" for pitch, length in zip(pager.tones, pager.durations, strict=False)
    ]
    tones = timed or [str(pitch) for pitch in pager.tones]
    notes = _notes(pager) + ([f"S/N {serial}"] if serial else [])
    columns = ([str(number)], [pager.name], [_function(pager)], tones, notes)
    return zip_longest(*columns, fillvalue="")


def _inventory(database: Database) -> list[str]:
    """List what the inventory adds to the pagers' records, so that no pager is listed twice."""
    both = {
        number: pager for number, pager in database.inventory.items() if number in database.pagers
    }
    if not both:
        return []
    recorded = {number: _as_in_inventory(database.pagers[number], database) for number in both}
    differences: dict[int, list[str]] = defaultdict(list)
    for number, pager in both.items():
        for key, value in listed_facts(pager).items():
            if key not in ("serial", "spare") and value != recorded[number].get(key):
                differences[number].append(f"{words((key,))} {value}")
    lines = [f"Pager {number} has {'; '.join(facts)}." for number, facts in differences.items()]
    for title, numbers in (
        ("Spare, and carried by nobody", [number for number in both if both[number].spare]),
        ("Not in the inventory", list(database.pagers.keys() - both.keys())),
    ):
        if numbers:
            lines.append(f"{title}: {in_ranges(numbers, most=len(numbers))}.")
    text = "Only what the inventory adds to the records above is listed here."
    return [
        paragraph(text if lines else "The inventory agrees with the records above."),
        bullets(lines),
    ]


def _as_in_inventory(pager: Pager, database: Database) -> dict[str, str]:
    """Return a record's values under the keys that an inventory entry uses."""
    values = vars(pager) | {
        "display": "tone" if pager.tones else pager.function,
        "capcodes": pager.capcode,
        "frequency": pager.frequency or database.frequency,
    }
    return {key: spell(value) for key, value in values.items() if value}
