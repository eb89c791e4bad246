"""From a dump to the settings of a site, with what a technician should know about them."""

from __future__ import annotations

from collections.abc import Iterator

from promsmith.devices.brevity import without_defaults
from promsmith.devices.family import Draft
from promsmith.devices.peoplefinder.capture import Dump
from promsmith.devices.peoplefinder.database import SINGLE_RECORDS, Records, decode
from promsmith.devices.peoplefinder.pagers import CAPCODE, IS_GROUP
from promsmith.devices.peoplefinder.records import PAGE_CENTER, PEOPLE_FINDER, Dialect
from promsmith.devices.peoplefinder.settings import Database, Erase, Format
from promsmith.diagnostics import KeyPath, listed

_NEEDS_PASSWORD = "An upload with the password sends this; remove it to leave the unit as it is."


def draft(dump: Dump, dialect: Dialect) -> Draft:
    held = decode(dump.records, dialect, Database.of())
    # A set-up record is sent whole, so the site shows all of it, defaults too.
    setup = {key: value for key in (*SINGLE_RECORDS, "serial") if (value := getattr(held, key))}
    findings = [*dump.findings, *_other_dialect(dump.records, dialect), *_oddities(held)]
    return Draft(without_defaults(held).but(**setup), _comments(held), findings)


def _comments(held: Database) -> dict[KeyPath, str]:
    pagers = "The unit stores no names. Add a 'name' to each pager and group."
    if any(it.format is Format.TWO_TONE and it.capcode for it in held.pagers.values()):
        pagers += (
            " A two-tone capcode with no 'plan' is the unit's own code, whose tones only the unit "
            "knows: calls to it are not verified."
        )
    comments = {
        "pagers": pagers,
        "version": "For the record. An upload does not change it.",
        "call_sign": "An upload does not change it; the report has the keypad steps.",
        "key_presses": "Keys that an upload presses. Do not commit them if they spell a password.",
        **dict.fromkeys(("serial", "mode", "radio", "autodial"), _NEEDS_PASSWORD),
    }
    if held.erase is Erase.NONE:
        comments["erase"] = (
            "An upload only adds, so a pager that you remove here stays in the unit. Once this "
            "file lists every pager, remove this line."
        )
    return {(key,): comment for key, comment in comments.items()}


def _other_dialect(records: Records, dialect: Dialect) -> Iterator[str]:
    other = PAGE_CENTER if dialect is PEOPLE_FINDER else PEOPLE_FINDER
    lengths = {len(record.fields) for record in records if record.name == "PAGER"}
    if lengths == {other.lengths["PAGER"]}:
        yield f"the PAGER records have as many fields as a {other.title}'s; check --type"


def _oddities(held: Database) -> Iterator[str]:
    for number, group in held.groups.items():
        if capcode := group.raw.get(CAPCODE):
            yield f"group {number} has the capcode {capcode}, not {number - 1}; it is kept"
        if not group.pager_record:
            yield f"group {number} has no PAGER record of its own"
    for number, pager in held.pagers.items():
        if pager.raw.get(IS_GROUP) == "Y":
            yield f"pager {number} is marked as a group, and no GROUP record names it; it is kept"
    if odd := [n for n, pager in held.pagers.items() if pager.raw and IS_GROUP not in pager.raw]:
        numbers = listed(odd, most=8)
        yield f"fields that the manual does not explain are kept under 'raw' of pager {numbers}"
