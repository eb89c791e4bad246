"""Turns a dump into a site's settings, with remarks for the technician."""

from collections.abc import Iterator

from promsmith.diagnostics import KeyPath
from promsmith.families.peoplefinder.dumps.capture import Dump
from promsmith.families.peoplefinder.encoding.database import SINGLE_RECORDS, Records, decode
from promsmith.families.peoplefinder.settings.records import (
    PAGE_CENTER,
    PEOPLE_FINDER,
    Dialect,
    PagerField,
)
from promsmith.families.peoplefinder.settings.terminal import Database, Erase
from promsmith.kit.family import Draft
from promsmith.kit.minimise import without_defaults
from promsmith.kit.paging.inventory import Format
from promsmith.prose import listed

_NO_ALARMS = (
    "no alarms, because a dump never contains them; read them on the terminal's display, and add "
    "them under 'alarms'"
)
_NEEDS_PASSWORD = (
    "An upload with the password sends these settings. Remove them to keep the terminal's own."
)


def draft(dump: Dump, dialect: Dialect) -> Draft:
    decoded = decode(dump.records, dialect, Database.from_values())
    # All fields of a set-up record are sent, so the site also shows the default values.
    setup = {key: value for key in (*SINGLE_RECORDS, "serial") if (value := getattr(decoded, key))}
    findings = [*dump.findings, *_other_dialect(dump.records, dialect), *_oddities(decoded)]
    findings.append(_NO_ALARMS)
    return Draft(without_defaults(decoded).replace(**setup), _comments(decoded), findings)


def _comments(decoded: Database) -> dict[KeyPath, str]:
    pagers = "The terminal stores no names. Add a 'name' to each pager and group, or use a roster."
    if any(pager.format is Format.TWO_TONE and pager.capcode for pager in decoded.pagers.values()):
        pagers += (
            " A two-tone capcode with no 'plan' is the terminal's own code. Only the terminal "
            "knows its tones, so calls to such a pager are not verified."
        )
    comments = {
        "type": "The terminal's alarms are not in its dump. Add them under 'alarms'.",
        "pagers": pagers,
        "version": "For information only. An upload does not change the version.",
        "call_sign": "An upload does not change the call sign; the report has the keypad steps.",
        "key_presses": "Keys that an upload presses. Do not commit them if they spell a password.",
        **dict.fromkeys(("serial", "mode", "radio", "autodial"), _NEEDS_PASSWORD),
    }
    if decoded.erase is Erase.NONE:
        comments["erase"] = (
            "An upload only adds, so a pager that you remove here stays in the terminal. Once this "
            "file lists every pager, remove this line."
        )
    return {(key,): comment for key, comment in comments.items()}


def _other_dialect(records: Records, dialect: Dialect) -> Iterator[str]:
    other = PAGE_CENTER if dialect is PEOPLE_FINDER else PEOPLE_FINDER
    lengths = {len(record.fields) for record in records if record.name == "PAGER"}
    if lengths == {other.lengths["PAGER"]}:
        yield f"the PAGER records have as many fields as a {other.title}'s; check --type"


def _oddities(decoded: Database) -> Iterator[str]:
    for number, group in decoded.groups.items():
        if capcode := group.raw.get(PagerField.CAPCODE):
            yield f"group {number} has the capcode {capcode}, not {number - 1}; the capcode is kept"
        if not group.pager_record:
            yield f"group {number} has no PAGER record of its own"
    for number, pager in decoded.pagers.items():
        if pager.raw.get(PagerField.IS_GROUP) == "Y":
            yield (
                f"pager {number} is marked as a group, but no GROUP record names it; the record "
                "is kept"
            )
    if odd := [
        n
        for n, pager in decoded.pagers.items()
        if pager.raw and PagerField.IS_GROUP not in pager.raw
    ]:
        numbers = listed(odd, most=8)
        yield f"fields that the manual does not explain are kept under 'raw' of pager {numbers}"
