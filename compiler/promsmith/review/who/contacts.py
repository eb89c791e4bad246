"""Gathers everyone who can be called at a site, from its compiled devices."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from promsmith.air.station import SelcallRadio, UnknownRadio
from promsmith.diagnostics import KeyPath
from promsmith.kit.family import AnyDevice
from promsmith.kit.paging.inventory import Inventory, RealPager
from promsmith.kit.paging.terminal import Listing, Terminal
from promsmith.site.pipeline import Site

_PAGER_NUMBERS = range(1000)

Kind = Literal["group", "pager", "page", "desk", "radio", "spare"]


@dataclass
class Contact:
    """A group, a pager, a console's page, a base's desk, a radio or a spare pager."""

    kind: Kind
    device: str
    number: str
    name: str
    status: str = ""
    """The reason why this number pages nobody, or empty if the number works."""
    function: str = ""
    serial: str = ""
    unit: str = ""
    """A desk's control unit, such as `cu1`."""
    groups: list["Contact"] = field(default_factory=list, repr=False, compare=False)
    members: list["Contact"] = field(default_factory=list, repr=False, compare=False)
    sent_format: str = ""
    sent_codes: tuple[str, ...] = ()
    """The capcode and tones of the terminal's record."""
    own_format: str = ""
    own_codes: tuple[str, ...] = ()
    """The capcodes or tones of the inventory entry."""

    @property
    def address(self) -> str:
        """Return the contact's name in the air model, such as `paging/101` or `van-1`."""
        if self.kind == "radio":
            return self.device
        if self.kind == "desk":
            return f"{self.device}/{self.unit}"
        return f"{self.device}/{self.number or self.name}"


def contacts_of(site: Site) -> list[Contact]:
    return [contact for device in site.devices.values() for contact in _contacts(device)]


def _contacts(device: AnyDevice) -> Iterator[Contact]:
    inventory: Inventory = getattr(device.decoded, "inventory", {})
    recorded: list[Contact] = []

    @cache
    def settings() -> dict[KeyPath, str]:
        return {entry.path: entry.value for entry in device.family.entries(device)}

    if isinstance(device.family, Terminal):
        recorded = _from_database(device.name, device.family.listings(device))
    else:
        pages = (call for call in device.station.calls if call.is_keyed_page)
        for page in pages:
            codes = tuple(filter(None, [settings().get((*page.path, "capcode"))]))
            yield Contact("page", device.name, "", page.key, sent_codes=codes)
    pagers = {contact.number: contact for contact in recorded if contact.kind == "pager"}
    for number, entry in inventory.items():
        if (pager := pagers.get(str(number))) is None:
            pager = Contact("pager", device.name, str(number), "", status="no record")
            recorded.append(pager)
        _add_inventory_entry(pager, entry)
    yield from sorted(recorded, key=lambda contact: int(contact.number))
    for receiver in device.station.receivers:
        if isinstance(receiver, SelcallRadio | UnknownRadio):
            own_number = getattr(device.decoded, "id", None) or ""
            yield Contact("radio", device.name, own_number, receiver.label)
        elif receiver.path[:1] == ("control_units",):
            address = settings().get((*receiver.path, "address"), "")
            if address or receiver.label:
                unit = receiver.name.partition("/")[2]
                yield Contact("desk", device.name, address, receiver.label, unit=unit)


def _from_database(device: str, listings: list[Listing]) -> list[Contact]:
    contacts = [
        Contact(
            "pager" if listing.members is None else "group",
            device,
            str(listing.number),
            listing.name,
            status="" if listing.is_active else "not active",
            function=str(listing.function),
            sent_format=str(listing.format),
            sent_codes=listing.codes,
        )
        for listing in listings
    ]
    by_number = {contact.number: contact for contact in reversed(contacts)}
    unrecorded = []
    for group, listing in zip(contacts, listings, strict=True):
        for number in map(str, dict.fromkeys(listing.members or ())):
            if number not in by_number:
                by_number[number] = Contact("pager", device, number, "", status="no record")
                unrecorded.append(by_number[number])
            group.members.append(by_number[number])
            by_number[number].groups.append(group)
    return contacts + unrecorded


def _add_inventory_entry(pager: Contact, entry: RealPager) -> None:
    pager.name, pager.serial = pager.name or entry.name, entry.serial
    pager.own_format = str(entry.format)
    pager.own_codes = (*entry.codes, *map(str, entry.tones))
    if entry.spare:
        pager.kind = "spare"


def free_numbers(site: Site, contacts: list[Contact]) -> dict[str, list[int]]:
    """Return, for each terminal, the next free number in each hundred that it uses."""
    used: dict[str, set[int]] = defaultdict(set)
    for contact in contacts:
        if contact.kind not in ("radio", "page", "desk"):
            used[contact.device].add(int(contact.number))
    terminals = (
        name for name, device in site.devices.items() if isinstance(device.family, Terminal)
    )
    return {name: _next_free(used[name]) for name in terminals}


def _next_free(used: set[int]) -> list[int]:
    # Pager 0 is never offered, because a COMP1 port pages it for any line of input.
    free = [number for number in _PAGER_NUMBERS[1:] if number not in used]
    first_of_hundred = {number // 100: number for number in sorted(used, reverse=True)}
    following = (next((n for n in free if n > first), 0) for first in first_of_hundred.values())
    return sorted(set(following) - {0}) or free[:1]
