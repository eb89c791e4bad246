"""The two relay tables: a code gives a slot, and the slot gives five tones."""

from collections.abc import Mapping

from promsmith.diagnostics import Rule
from promsmith.families.alcatel420.settings.radio import Relay
from promsmith.kit.entries import Entry, stored
from promsmith.kit.image.bindings import Slot
from promsmith.kit.image.placed import Writer
from promsmith.memory.codecs import DIGITS, Count, Lookup
from promsmith.memory.image import Image
from promsmith.memory.places import Place

RELAY_SLOTS = Rule(
    "relay-slots", "Relays need more than 16 slots, or two need the same slot.", allowable=False
)

SLOT_TABLE = 0x400
TONE_TABLE = 0x4B0
SLOT_COUNT = 16
SLOT_NUMBER = Count(0, SLOT_COUNT - 1)
_TONE = Lookup(DIGITS)


def _tone_places(slot: int) -> tuple[Place, ...]:
    return tuple(Place(TONE_TABLE + SLOT_COUNT * tone + slot) for tone in range(5))


def with_slots(relays: Mapping[int, Relay]) -> dict[int, Relay]:
    """Give each relay a slot. Relays with equal tones share a slot. None means no slot is free."""
    taken = {relay.slot: relay.tones for relay in relays.values() if relay.slot is not None}
    allotted = {}
    for code, relay in sorted(relays.items()):
        shared = (slot for slot, tones in sorted(taken.items()) if tones == relay.tones)
        free = (slot for slot in range(SLOT_COUNT) if slot not in taken)
        allotted[code] = relay = relay.with_defaults(slot=next(shared, next(free, None)))
        if relay.slot is not None:
            taken.setdefault(relay.slot, relay.tones)
    return allotted


def write_relays(relays: Mapping[int, Relay], writer: Writer) -> None:
    scope = writer.scope
    owners: dict[int, int] = {}
    for code, relay in relays.items():
        path = ("relays", code)
        if relay.slot is None:
            message = f"there is no slot for relay {code}: all {SLOT_COUNT} slots are in use"
            scope.report(
                RELAY_SLOTS, path, message, "remove a relay; codes with the same tones share a slot"
            )
            continue
        writer.slot(Slot((*path, "slot"), Place(SLOT_TABLE + code), SLOT_NUMBER), relay.slot)
        owner = owners.setdefault(relay.slot, code)
        if owner == code:
            for place, tone in zip(_tone_places(relay.slot), relay.tones, strict=True):
                writer.slot(Slot((*path, "tones"), place, _TONE), tone)
        elif relays[owner].tones != relay.tones:
            message = (
                f"slot {relay.slot} is already used by relay {owner}, which has different tones"
            )
            scope.report(RELAY_SLOTS, (*path, "slot"), message, "remove or change 'slot'")


def read_relays(image: Image) -> dict[int, Relay]:
    relays = {}
    for code, slot in enumerate(image.data[SLOT_TABLE + 1 : SLOT_TABLE + 100].rstrip(b"\xff"), 1):
        if slot < SLOT_COUNT:
            tones = [image.data[place.address] for place in _tone_places(slot)]
            if max(tones) <= 9:
                relays[code] = Relay.from_values(tones="".join(map(str, tones)), slot=slot)
    return relays


def relay_entries(relays: Mapping[int, Relay], image: Image) -> list[Entry]:
    entries = []
    for code, relay in relays.items():
        assert relay.slot is not None
        places = _tone_places(relay.slot)
        data = b"".join(map(image.read, places)).hex(" ").upper()
        entries += [
            stored(
                ("relays", code, "slot"), relay.slot, Place(SLOT_TABLE + code), bytes([relay.slot])
            ),
            Entry(("relays", code, "tones"), relay.tones, f"{places[0]} every 10H", data, places),
        ]
    return entries
