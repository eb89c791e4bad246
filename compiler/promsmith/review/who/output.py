"""Writes contacts as text, CSV or JSON. Only the answer to a search shows capcodes."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from promsmith.air.station import Call
from promsmith.kit.report import grid, paragraph
from promsmith.prose import listed, printable
from promsmith.review.who.contacts import Contact, Kind
from promsmith.site.output.reach import short_list
from promsmith.site.pipeline import Site

_TITLES: dict[Kind, str] = {
    "group": "Groups",
    "pager": "Pagers",
    "page": "Pages",
    "desk": "Desks",
    "radio": "Radios",
    "spare": "Spare pagers",
}
_COLUMNS = ("kind", "device", "number", "name", "function", "status", "groups", "members")
_NOT_TEXT_IN_A_SPREADSHEET = re.compile(
    r"\s*[-=+@'].*|[\W\d_]+(?:e[-+]?\d+)?|true|false", re.IGNORECASE
)
_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]*")


@dataclass(frozen=True)
class Directory:
    """The directory of the whole site, for printing."""

    site: Site
    contacts: list[Contact]
    free_numbers: dict[str, list[int]]

    def text(self) -> str:
        blocks = [printable(self.site.name)]
        for kind, title in _TITLES.items():
            by_device: dict[str, list[Contact]] = {}
            for contact in self.contacts:
                if contact.kind == kind:
                    owner = "" if kind == "radio" else f" ({contact.device})"
                    by_device.setdefault(owner, []).append(contact)
            blocks += (f"{title}{owner}\n{_table(rows)}" for owner, rows in by_device.items())
        for device, numbers in self.free_numbers.items():
            blocks.append(f"Next free numbers ({device})\n{paragraph(listed(numbers) or 'none')}")
        return "\n\n".join(filter(None, blocks))

    def records(self) -> list[dict[str, Any]]:
        """Return one record for each contact, and then one for each free number."""
        spares_last = sorted(self.contacts, key=lambda contact: contact.kind == "spare")
        free = [
            _record(Contact("pager", device, str(number), "")) | {"kind": "free"}
            for device, numbers in self.free_numbers.items()
            for number in numbers
        ]
        return [*map(_record, spares_last), *free]


def _table(contacts: list[Contact]) -> str:
    header = ("Number", "Radio", "Name", "Message", "Format", "Serial", "Members", "Note")
    rows = (
        (
            contact.number,
            contact.device if contact.kind == "radio" else "",
            contact.name,
            contact.function,
            contact.own_format if contact.kind == "spare" else "",
            contact.serial if contact.kind == "spare" else "",
            ", ".join(member.number for member in contact.members),
            "" if contact.kind == "spare" else contact.status,
        )
        for contact in contacts
    )
    return grid(header, rows)


def _record(contact: Contact) -> dict[str, Any]:
    record = {column: getattr(contact, column) for column in _COLUMNS}
    for column in ("groups", "members"):
        record[column] = [other.number for other in record[column]]
    return record | {"serial": contact.serial if contact.kind == "spare" else ""}


@dataclass(frozen=True)
class Matches:
    """The result of a search, with everything that is known about each contact."""

    site: Site
    contacts: list[Contact]

    def text(self) -> str:
        return "\n\n".join(map(self._card, self.contacts))

    def records(self) -> list[dict[str, Any]]:
        return [
            _record(contact)
            | {
                "serial": contact.serial,
                "sent_format": contact.sent_format,
                "sent_codes": contact.sent_codes,
                "own_format": contact.own_format,
                "own_codes": contact.own_codes,
                "rings": self._rings(contact),
                "also_rung_by": self._also_rung_by(contact),
            }
            for contact in self.contacts
        ]

    def _card(self, contact: Contact) -> str:
        kind = "spare pager" if contact.kind == "spare" else contact.kind
        title = f"{kind} {contact.device}" if kind == "radio" else f"{kind} {_label(contact)}"
        facts: dict[str, Iterable[str]] = {
            "Number": [contact.number] if kind == "radio" else [],
            "Comment": [contact.name] if kind == "radio" else [],
            "Device": [] if kind == "radio" else [contact.device],
            "Control unit": [contact.unit],
            "Message": [contact.function],
            "Sent as": [_signal(contact.sent_format, contact.sent_codes)],
            "Set to": [_signal(contact.own_format, contact.own_codes)],
            "Serial": [contact.serial],
            "Groups": map(_label, contact.groups),
            "Members": map(_label, contact.members),
            "Rings": [short_list(self._rings(contact))],
            "Rung by" if kind == "desk" else "Also rung by": self._also_rung_by(contact),
            "Calls": self._calls(contact),
        }
        rows = [
            ("" if index else heading, value)
            for heading, values in facts.items()
            for index, value in enumerate(filter(None, values))
        ]
        return f"{printable(title)}\n{grid((), rows)}".rstrip()

    def _rings(self, contact: Contact) -> list[str]:
        """Return who rings for a page, if that is not simply the pager or the group's members."""
        expected = {member.address for member in contact.members} or {contact.address}
        for delivery in self.site.coverage.deliveries:
            is_own_page = _address_paged(delivery.call) == contact.address
            if is_own_page and set(delivery.reached) != expected:
                unknown = ["not verified"] if delivery.doubts else []
                return [*delivery.reached, *unknown] or ["nobody"]
        return []

    def _also_rung_by(self, contact: Contact) -> list[str]:
        """Return the calls that reach a contact, except its own page and its groups' pages."""
        known = {contact.address, *(group.address for group in contact.groups)}
        senders: dict[str, list[str]] = {}
        for call in self._calls_reaching[contact.address]:
            if _address_paged(call) not in known and call.sender != contact.address:
                senders.setdefault(call.title, []).append(call.sender)
        return [f"{title} from {short_list(names)}" for title, names in senders.items()]

    @cached_property
    def _calls_reaching(self) -> dict[str, list[Call]]:
        calls: dict[str, list[Call]] = {contact.address: [] for contact in self.contacts}
        for delivery in self.site.coverage.deliveries:
            for address in calls.keys() & chain.from_iterable(delivery.audiences):
                calls[address].append(delivery.call)
        return calls

    def _calls(self, contact: Contact) -> Iterator[str]:
        for delivery in self.site.coverage.deliveries:
            if delivery.call.sender == contact.address and delivery.call.key:
                reached = short_list(delivery.reached) or "nobody at this site"
                yield f"{delivery.call.title}: {'not verified' if delivery.doubts else reached}"


def _address_paged(call: Call) -> str:
    return f"{call.sender}/{call.key}" if call.is_keyed_page else ""


def _label(contact: Contact) -> str:
    status = contact.status and f"({contact.status})"
    return " ".join(filter(None, (contact.number, contact.name, status)))


def _signal(signal_format: str, codes: tuple[str, ...]) -> str:
    return ", ".join(filter(None, (signal_format, *codes)))


def as_json(site: Site, records: list[dict[str, Any]]) -> str:
    return json.dumps({"site": site.name, "entries": records}, indent=2)


def as_csv(records: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(records[0] if records else _COLUMNS)
    writer.writerows([_cell(*pair) for pair in record.items()] for record in records)
    return text.getvalue().removesuffix("\n")


def _cell(column: str, value: str | list[str]) -> str:
    """Prefix an apostrophe if a spreadsheet would read the text as a formula, number or date."""
    if not isinstance(value, str):
        return printable(", ".join(value))
    text = printable(value)
    is_number = column == "number" and _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if _NOT_TEXT_IN_A_SPREADSHEET.fullmatch(text) and not is_number else text
